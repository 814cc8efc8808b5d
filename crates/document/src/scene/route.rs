//! The course of an arc from one outline to another, and its head.

use kurbo::{
    Affine, BezPath, CubicBez, Line, ParamCurve, ParamCurveNearest, PathEl, PathSeg, Point,
    QuadBez, Rect, Vec2,
};

use super::{Ink, Outline, Shape, Stroke};
use crate::model::ArcStyle;

const HEAD_LENGTH: f64 = 9.0;
const HEAD_HALF_WIDTH: f64 = 3.9;
/// Between a head and the outline that it points at.
const GAP: f64 = 2.0;
const BEND_RADIUS: f64 = 12.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    /// From the source's outline to the base of the head.
    segments: Vec<PathSeg>,
    /// The same as straight pieces, and then the tip.
    points: Vec<Point>,
    bounds: Rect,
}

impl Route {
    /// Through the bends, as one curve or as straight pieces with rounded corners.
    pub fn new(from: Outline, bends: &[Point], to: Outline, curved: bool) -> Self {
        let mut stops: Vec<Point> =
            [from.centre()].into_iter().chain(bends.iter().copied()).chain([to.centre()]).collect();
        stops.dedup();
        let segments = if curved && stops.len() > 2 { spline(&stops) } else { rounded(&stops) };
        Self::between(from, segments, to)
    }

    /// An even curve that passes `bow` to the right of the straight line, at its middle.
    pub fn bowed(from: Outline, to: Outline, bow: f64) -> Self {
        let (start, end) = (from.centre(), to.centre());
        if bow == 0.0 || start == end {
            return Self::new(from, &[], to, false);
        }
        let control = start.midpoint(end) + (end - start).normalize().turn_90() * 2.0 * bow;
        Self::between(from, vec![QuadBez::new(start, control, end).into()], to)
    }

    fn between(from: Outline, segments: Vec<PathSeg>, to: Outline) -> Self {
        let outside_source = cut_start(segments, |point| from.distance(point) < 0.0);
        let backwards = cut_start(reversed(outside_source), |point| to.distance(point) < GAP);
        let Some(tip) = backwards.first().map(ParamCurve::start) else {
            // The nodes overlap, and hide the arc.
            return Self::of(Vec::new(), vec![from.centre(), to.centre()]);
        };
        let start = backwards.last().map_or(tip, ParamCurve::end);
        let segments =
            reversed(cut_start(backwards, |point| point.distance(tip) < HEAD_LENGTH - 0.5));
        let mut points = vec![start];
        for segment in &segments {
            let pieces = if matches!(segment, PathSeg::Line(_)) { 1 } else { 10 };
            points.extend(
                (1..=pieces).map(|piece| segment.eval(f64::from(piece) / f64::from(pieces))),
            );
        }
        points.push(tip);
        Self::of(segments, points)
    }

    fn of(segments: Vec<PathSeg>, points: Vec<Point>) -> Self {
        let start = Rect::from_points(points[0], points[0]);
        let bounds = points.iter().fold(start, |all, point| all.union_pt(*point));
        Self { segments, points, bounds: bounds.inflate(HEAD_HALF_WIDTH, HEAD_HALF_WIDTH) }
    }

    pub(super) fn shift(&mut self, by: Vec2) {
        self.segments.iter_mut().for_each(|segment| *segment = Affine::translate(by) * *segment);
        self.points.iter_mut().for_each(|point| *point += by);
        self.bounds = self.bounds + by;
    }

    pub fn start(&self) -> Point {
        self.points[0]
    }

    pub fn tip(&self) -> Point {
        self.points[self.points.len() - 1]
    }

    pub fn pieces(&self) -> impl Iterator<Item = Line> + Clone + '_ {
        self.points.windows(2).map(|pair| Line::new(pair[0], pair[1]))
    }

    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    pub(crate) fn distance(&self, point: Point) -> f64 {
        self.pieces()
            .map(|piece| piece.nearest(point, 0.1).distance_sq)
            .fold(f64::INFINITY, f64::min)
            .sqrt()
    }

    /// The point at this share of the way, and the direction there.
    pub fn along(&self, share: f64) -> (Point, Vec2) {
        let mut left =
            share.clamp(0.0, 1.0) * self.pieces().map(|piece| piece.length()).sum::<f64>();
        for piece in self.pieces().filter(|piece| piece.length() > 0.0) {
            if left <= piece.length() {
                return (piece.eval(left / piece.length()), (piece.p1 - piece.p0).normalize());
            }
            left -= piece.length();
        }
        (self.tip(), self.heading())
    }

    fn heading(&self) -> Vec2 {
        let last = self.tip() - self.points[self.points.len() - 2];
        if last.length() > 0.0 { last.normalize() } else { Vec2::new(1.0, 0.0) }
    }

    /// The line without its head.
    pub fn line(&self, stroke: Stroke) -> Shape {
        match self.segments[..] {
            [PathSeg::Line(line)] => Shape::Line { from: line.p0, to: line.p1, stroke },
            _ => {
                let steps = self.segments.iter().map(PathSeg::as_path_el);
                Shape::curve(
                    [PathEl::MoveTo(self.start())].into_iter().chain(steps).collect::<BezPath>(),
                    stroke,
                )
            }
        }
    }

    /// The line and its head: an arrow, a dot for a read arc, a ring for an inhibitor arc, and two
    /// arrows for a reset arc.
    pub fn draw(&self, style: ArcStyle, stroke: Stroke, shapes: &mut Vec<Shape>) {
        let (tip, heading) = (self.tip(), self.heading());
        let arrow = |tip: Point| {
            let (base, side) = (tip - heading * HEAD_LENGTH, heading.turn_90() * HEAD_HALF_WIDTH);
            Shape::polygon([tip, base + side, base - side], Some(stroke.colour), None)
        };
        let centre = tip - heading * 4.0;
        shapes.push(self.line(stroke));
        match style {
            ArcStyle::Plain => shapes.push(arrow(tip)),
            ArcStyle::Reset => {
                shapes.extend([arrow(tip), arrow(tip - heading * (HEAD_LENGTH - 1.5))])
            }
            ArcStyle::Read => shapes.push(Shape::disc(centre, 4.6, stroke.colour)),
            ArcStyle::Inhibitor => {
                shapes.push(Shape::Circle {
                    centre,
                    radius: 4.4,
                    fill: Some(Ink::Surface.into()),
                    stroke: Some(stroke.dashed(false)),
                });
            }
        }
    }
}

fn rounded(stops: &[Point]) -> Vec<PathSeg> {
    let (mut segments, mut at) = (Vec::new(), stops[0]);
    for turn in stops.windows(3) {
        let (back, on) = (turn[0] - turn[1], turn[2] - turn[1]);
        let radius = BEND_RADIUS.min(back.length() / 2.0).min(on.length() / 2.0);
        let (enter, leave) =
            (turn[1] + back.normalize() * radius, turn[1] + on.normalize() * radius);
        segments.extend([
            PathSeg::from(Line::new(at, enter)),
            QuadBez::new(enter, turn[1], leave).into(),
        ]);
        at = leave;
    }
    segments.push(Line::new(at, stops[stops.len() - 1]).into());
    segments
}

/// Each handle is a third of its own piece long, so that a short piece beside a long one makes no loop.
fn spline(stops: &[Point]) -> Vec<PathSeg> {
    let tangent = |at: usize| {
        let across = stops[(at + 1).min(stops.len() - 1)] - stops[at.saturating_sub(1)];
        if across.length() > 0.0 { across.normalize() } else { Vec2::ZERO }
    };
    let piece = |at: usize| {
        let (from, to) = (stops[at], stops[at + 1]);
        let reach = from.distance(to) / 3.0;
        CubicBez::new(from, from + tangent(at) * reach, to - tangent(at + 1) * reach, to).into()
    };
    (0..stops.len() - 1).map(piece).collect()
}

fn reversed(mut segments: Vec<PathSeg>) -> Vec<PathSeg> {
    segments.reverse();
    segments.iter_mut().for_each(|segment| *segment = segment.reverse());
    segments
}

/// What is left from the point where the path first leaves the region.
fn cut_start(mut segments: Vec<PathSeg>, is_inside: impl Fn(Point) -> bool) -> Vec<PathSeg> {
    let inside = segments.iter().take_while(|segment| is_inside(segment.end())).count();
    segments.drain(..inside);
    if let Some(first) = segments.first_mut() {
        let (mut low, mut high) = (0.0, 1.0);
        let precision = 0.05 / first.start().distance(first.end()).max(1.0);
        while high - low > precision {
            let middle = (low + high) / 2.0;
            if is_inside(first.eval(middle)) { low = middle } else { high = middle }
        }
        *first = first.subsegment(high..1.0);
    }
    segments
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::NodeKind;

    #[test]
    fn a_route_runs_from_rim_to_rim_whatever_its_bends() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let mut point = |x: f64| Point::new(x + rng.f64() * 100.0, rng.f64() * 300.0);
            let (from, to) = (
                Outline::of(NodeKind::Place, point(0.0)),
                Outline::of(NodeKind::Transition, point(400.0)),
            );
            let bends = [point(200.0), point(200.0)];
            let routes = [
                Route::new(from, &bends, to, true),
                Route::new(from, &bends[..1], to, false),
                Route::bowed(from, to, 12.0),
            ];
            for route in routes {
                assert!(from.distance(route.start()).abs() < 0.3);
                assert!((to.distance(route.tip()) - GAP).abs() < 0.3);
            }
        }
    }

    #[test]
    fn nodes_on_one_spot_give_finite_shapes() {
        let (from, to) = (
            Outline::of(NodeKind::Place, Point::ZERO),
            Outline::of(NodeKind::Transition, Point::ZERO),
        );
        let mut shapes = Vec::new();
        Route::bowed(from, to, 10.0).draw(ArcStyle::Plain, Stroke::new(Ink::Arc, 1.0), &mut shapes);
        assert!(shapes.iter().all(|shape| shape.bounds().is_finite()));
    }
}
