//! The soft outline of a bubble: the rounded hull of its members, giving way to other nodes.

mod contour;
mod field;
mod hull;

use kurbo::{BezPath, Line, Point, Rect};

use crate::scene::Outline;
use field::Field;
use hull::Hull;

/// The outline `radius` from the centres of `members`, clear of `strangers`.
pub(crate) fn soft_outline(members: Vec<Outline>, strangers: Vec<Outline>, radius: f64) -> BezPath {
    let mut plan = Plan { members, arms: Vec::new(), strangers, radius };
    let reach = plan.reach();
    plan.strangers.retain(|stranger| stranger.bounds().overlaps(reach));
    plan.trace()
}

/// All that an outline depends on, so that it need be traced again only when this changes.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Plan {
    pub(super) members: Vec<Outline>,
    /// From members towards the far ends of their names.
    pub(super) arms: Vec<Line>,
    pub(super) strangers: Vec<Outline>,
    /// From a member's centre to the outline.
    pub(super) radius: f64,
}

impl Plan {
    /// Strangers outside this have no effect.
    pub(super) fn reach(&self) -> Rect {
        let margin = self.radius + field::REACH;
        self.bounds().inflate(margin, margin)
    }

    pub(super) fn trace(&self) -> BezPath {
        let hull = Hull::of(self.points().collect());
        let field = Field::new(self, &hull);
        if field.leaves_hull_whole() { hull.rounded(self.radius) } else { field.outline() }
    }

    fn points(&self) -> impl Iterator<Item = Point> + '_ {
        let centres = self.members.iter().map(|member| member.centre());
        centres.chain(self.arms.iter().map(|arm| arm.p1))
    }

    fn bounds(&self) -> Rect {
        super::abstraction::around(self.points())
    }
}

#[cfg(test)]
mod tests {
    use kurbo::Shape;

    use super::*;
    use crate::model::NodeKind;

    #[test]
    fn an_outline_holds_its_members_and_no_other_node() {
        for seed in 0..40 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut spots: Vec<Point> = (0..20)
                .map(|at| Point::new(f64::from(at % 5) * 70.0, f64::from(at / 5) * 70.0))
                .collect();
            rng.shuffle(&mut spots);
            let kind = |rng: &mut fastrand::Rng| {
                if rng.bool() { NodeKind::Place } else { NodeKind::Transition }
            };
            let mut members: Vec<Outline> =
                spots.iter().map(|at| Outline::of(kind(&mut rng), *at)).collect();
            members.truncate(rng.usize(6..=20));
            let strangers = members.split_off(rng.usize(1..=6));
            let path = soft_outline(members.clone(), strangers.clone(), 38.0);
            for (nodes, is_member) in [(&members, true), (&strangers, false)] {
                for node in nodes {
                    for way in [(0.0, 0.0), (16.0, 0.1), (-16.0, 0.1), (0.1, 16.0), (0.1, -16.0)] {
                        let is_inside = path.winding(node.centre() + way) % 2 != 0;
                        assert_eq!(is_inside, is_member, "seed {seed}, {node:?}");
                    }
                }
            }
        }
    }
}
