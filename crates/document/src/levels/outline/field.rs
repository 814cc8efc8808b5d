//! A bubble as the negative part of a field. A point belongs to it if it lies in the rounded hull
//! and is nearer to the bubble's skeleton than to any stranger, so the shape changes smoothly as
//! nodes move.

use kurbo::{BezPath, Line, PathEl, Point, Rect};

use super::Plan;
use super::contour::Grid;
use super::hull::{Hull, distance_to};

/// A stranger clears at most this much round itself.
pub(super) const REACH: f64 = 90.0;
/// And at least this much.
const CLEARANCE: f64 = 7.0;
/// A member keeps this much, however close a stranger comes.
const SKIN: f64 = 4.0;
/// Half the width of the skeleton's bones, and the least margin between a member and the outline.
const BONE: f64 = 16.0;
/// Over what distance the corners of a cut are rounded.
const SOFTNESS: f64 = 14.0;
const FINEST_STEP: f64 = 5.0;
const MOST_SAMPLES: f64 = 30_000.0;

pub(super) struct Field<'a> {
    plan: &'a Plan,
    hull: &'a Hull,
    bones: Vec<Line>,
}

impl<'a> Field<'a> {
    pub(super) fn new(plan: &'a Plan, hull: &'a Hull) -> Self {
        let centres: Vec<Point> = plan.members.iter().map(|member| member.centre()).collect();
        let mut bones = if plan.strangers.is_empty() { Vec::new() } else { spanning_tree(centres) };
        bones.extend(&plan.arms);
        Self { plan, hull, bones }
    }

    /// Whether no stranger lies in the rounded hull or presses on its edge.
    pub(super) fn leaves_hull_whole(&self) -> bool {
        let Plan { strangers, radius, .. } = self.plan;
        let gaps = strangers.iter().map(|it| (it, self.hull.distance(it.centre()) - radius));
        let near: Vec<_> = gaps.filter(|(_, gap)| *gap < REACH + BONE).collect();
        if near.is_empty() || near.iter().any(|(_, gap)| *gap < BONE) {
            return near.is_empty();
        }
        let (mut is_whole, mut last) = (true, Point::ZERO);
        kurbo::flatten(self.hull.rounded(*radius), 0.5, |element| match element {
            PathEl::MoveTo(start) => last = start,
            PathEl::LineTo(to) => {
                let from = std::mem::replace(&mut last, to);
                let steps = (from.distance(to) / 20.0).ceil().clamp(1.0, 200.0);
                is_whole = is_whole
                    && (1..=steps as usize).all(|step| {
                        let point = from.lerp(to, step as f64 / steps);
                        let to_stranger =
                            near.iter().map(|it| it.0.distance(point)).fold(REACH, f64::min);
                        let to_bone = || {
                            self.bones
                                .iter()
                                .map(|it| distance_to(*it, point))
                                .fold(f64::MAX, f64::min)
                        };
                        to_stranger >= REACH || pressure(to_bone(), to_stranger) < 0.0
                    });
            }
            _ => {}
        });
        is_whole
    }

    pub(super) fn outline(&self) -> BezPath {
        let Plan { members, strangers, radius, .. } = self.plan;
        let area = self.plan.bounds().inflate(*radius, *radius);
        let step =
            (area.area() / MOST_SAMPLES).sqrt().max((area.width() + area.height()) / 2_000.0);
        let far = REACH + BONE + SOFTNESS;
        let blank = Grid::new(area, step.max(FINEST_STEP), far);
        let (mut to_bone, mut to_member, mut to_stranger) = (blank.clone(), blank.clone(), blank);
        for bone in &self.bones {
            let area = Rect::from_points(bone.p0, bone.p1).inflate(far, far);
            to_bone.lower(area, |point| distance_to(*bone, point));
        }
        for member in members {
            to_member.lower(member.bounds().inflate(BONE, BONE), |point| member.distance(point));
        }
        for stranger in strangers {
            to_stranger
                .lower(stranger.bounds().inflate(far, far), |point| stranger.distance(point));
        }
        let field = to_bone.map(|at, point, to_bone| {
            let outside = self.hull.distance(point) - radius;
            soft_max(outside, pressure(to_bone, to_stranger[at])).min(to_member[at] - SKIN)
        });
        field.contours()
    }
}

/// Positive where a stranger claims the point.
fn pressure(to_bone: f64, to_stranger: f64) -> f64 {
    (to_bone - BONE).clamp(CLEARANCE, REACH) - to_stranger
}

fn soft_max(a: f64, b: f64) -> f64 {
    let blend = (SOFTNESS - (a - b).abs()).max(0.0) / SOFTNESS;
    a.max(b) + blend * blend * SOFTNESS / 4.0
}

/// The shortest lines that join all the points, by Prim's algorithm.
fn spanning_tree(mut points: Vec<Point>) -> Vec<Line> {
    let Some(mut newest) = points.pop() else { return Vec::new() };
    let mut open: Vec<Line> = points.into_iter().map(|point| Line::new(newest, point)).collect();
    let mut tree = vec![Line::new(newest, newest)];
    let length = |line: &Line| line.p0.distance_squared(line.p1);
    loop {
        for line in open.iter_mut().filter(|it| newest.distance_squared(it.p1) < length(it)) {
            line.p0 = newest;
        }
        let shortest =
            (0..open.len()).min_by(|a, b| length(&open[*a]).total_cmp(&length(&open[*b])));
        let Some(line) = shortest.map(|at| open.swap_remove(at)) else { return tree };
        newest = line.p1;
        tree.push(line);
    }
}
