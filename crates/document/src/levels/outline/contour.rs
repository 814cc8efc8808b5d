//! A sampled field, and the curves along which it is zero, by marching squares.

use std::collections::BTreeMap;
use std::ops::Index;

use kurbo::{BezPath, Point, Rect, Vec2};

/// Loops that enclose less than this are specks, not parts of a bubble.
const LEAST_AREA: f64 = 500.0;

#[derive(Clone)]
pub(super) struct Grid {
    origin: Point,
    step: f64,
    columns: usize,
    values: Vec<f64>,
}

impl Index<usize> for Grid {
    type Output = f64;

    fn index(&self, at: usize) -> &f64 {
        &self.values[at]
    }
}

impl Grid {
    /// It reaches past the area on every side, so that each curve closes. Its samples lie on
    /// multiples of the step, so that they hold still while the area changes.
    pub(super) fn new(area: Rect, step: f64, value: f64) -> Self {
        let origin = ((area.origin().to_vec2() / step).floor() - Vec2::new(1.0, 1.0)) * step;
        let (columns, rows) =
            ((area.width() / step) as usize + 5, (area.height() / step) as usize + 5);
        Self { origin: origin.to_point(), step, columns, values: vec![value; columns * rows] }
    }

    fn point(&self, at: usize) -> Point {
        self.origin + Vec2::new((at % self.columns) as f64, (at / self.columns) as f64) * self.step
    }

    /// Within the area, lowers each sample to at most `value` there.
    pub(super) fn lower(&mut self, area: Rect, value: impl Fn(Point) -> f64) {
        let span = |from: f64, to: f64, count: usize| {
            (from / self.step) as usize..((to / self.step + 1.0) as usize).min(count)
        };
        let area = area - self.origin.to_vec2();
        let columns = span(area.x0, area.x1, self.columns);
        for row in span(area.y0, area.y1, self.values.len() / self.columns) {
            for at in columns.clone().map(|column| row * self.columns + column) {
                self.values[at] = self.values[at].min(value(self.point(at)));
            }
        }
    }

    pub(super) fn map(mut self, value: impl Fn(usize, Point, f64) -> f64) -> Self {
        for at in 0..self.values.len() {
            self.values[at] = value(at, self.point(at), self.values[at]);
        }
        self
    }

    pub(super) fn contours(&self) -> BezPath {
        // A crossing is a pair of neighbouring samples, the one inside first.
        let mut next: BTreeMap<[usize; 2], [usize; 2]> = BTreeMap::new();
        let cells = (0..self.values.len() - self.columns).filter(|at| (at + 1) % self.columns != 0);
        for at in cells {
            let corners = [at, at + 1, at + 1 + self.columns, at + self.columns];
            let is_inside = |corner: usize| self[corners[corner % 4]] < 0.0;
            for leaving in (0..4).filter(|it| is_inside(*it) && !is_inside(it + 1)) {
                let back =
                    (leaving + 2..leaving + 5).find(|it| is_inside(*it)).unwrap_or(leaving + 4);
                let from = [corners[leaving], corners[(leaving + 1) % 4]];
                next.insert(from, [corners[back % 4], corners[(back - 1) % 4]]);
            }
        }
        let mut path = BezPath::new();
        while let Some((&start, _)) = next.first_key_value() {
            let crossings = std::iter::successors(next.remove(&start), |last| next.remove(last));
            let points: Vec<Point> = crossings.map(|crossing| self.zero(crossing)).collect();
            add_loop(&mut path, &points);
        }
        path
    }

    fn zero(&self, [inside, outside]: [usize; 2]) -> Point {
        self.point(inside).lerp(self.point(outside), self[inside] / (self[inside] - self[outside]))
    }
}

/// A smooth curve that rounds off the corners of the polygon.
fn add_loop(path: &mut BezPath, points: &[Point]) {
    let sides = points.iter().zip(points.iter().cycle().skip(1));
    let area: f64 = sides.clone().map(|(a, b)| (*a - points[0]).cross(*b - points[0]) / 2.0).sum();
    if let (Some(last), true) = (points.last(), area.abs() >= LEAST_AREA) {
        path.move_to(last.midpoint(points[0]));
        sides.for_each(|(corner, next)| path.quad_to(*corner, corner.midpoint(*next)));
        path.close_path();
    }
}
