//! The convex hull of some points, and the same hull grown by a radius.

use std::f64::consts::TAU;

use kurbo::{Arc, BezPath, Circle, Line, Point, Shape, Vec2};

/// Corners in the order of growing angle; one or two if the points coincide or lie in a line.
pub(super) struct Hull(Vec<Point>);

pub(super) fn distance_to(line: Line, point: Point) -> f64 {
    let (along, away) = (line.p1 - line.p0, point - line.p0);
    let share = (away.dot(along) / along.hypot2().max(f64::EPSILON)).clamp(0.0, 1.0);
    (away - along * share).length()
}

impl Hull {
    /// By Andrew's monotone chain.
    pub(super) fn of(mut points: Vec<Point>) -> Self {
        points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        points.dedup();
        if points.len() < 3 {
            return Self(points);
        }
        let half = |points: &mut dyn Iterator<Item = &Point>| {
            let mut chain: Vec<Point> = Vec::new();
            for point in points {
                while matches!(chain[..], [.., a, b] if (b - a).cross(*point - b) <= 1e-6) {
                    chain.pop();
                }
                chain.push(*point);
            }
            chain.pop();
            chain
        };
        Self([half(&mut points.iter()), half(&mut points.iter().rev())].concat())
    }

    fn sides(&self) -> impl Iterator<Item = Line> + Clone + '_ {
        self.0.iter().zip(self.0.iter().cycle().skip(1)).map(|(from, to)| Line::new(*from, *to))
    }

    /// 0 inside.
    pub(super) fn distance(&self, point: Point) -> f64 {
        let faces =
            |side: &Line| self.0.len() < 3 || (side.p1 - side.p0).cross(point - side.p0) < 0.0;
        let facing = self.sides().filter(faces).map(|side| distance_to(side, point));
        facing.reduce(f64::min).unwrap_or(0.0)
    }

    pub(super) fn rounded(&self, radius: f64) -> BezPath {
        const TOLERANCE: f64 = 0.05;
        if let [only] = self.0[..] {
            return Circle::new(only, radius).to_path(TOLERANCE);
        }
        let outward = |side: Line| (side.p1 - side.p0).angle() - TAU / 4.0;
        let mut path = BezPath::new();
        for (side, next) in self.sides().zip(self.sides().cycle().skip(1)) {
            let shift = Vec2::from_angle(outward(side)) * radius;
            if path.is_empty() {
                path.move_to(side.p0 + shift);
            }
            path.line_to(side.p1 + shift);
            let turn = (outward(next) - outward(side)).rem_euclid(TAU);
            path.extend(
                Arc::new(side.p1, (radius, radius), outward(side), turn, 0.0)
                    .append_iter(TOLERANCE),
            );
        }
        if !path.is_empty() {
            path.close_path();
        }
        path
    }
}
