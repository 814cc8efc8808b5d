//! A straight arc that would run through a node, and so seem to end there, bows round it.

use kurbo::{Line, ParamCurve, ParamCurveNearest, Point, QuadBez, Rect};
use rstar::primitives::Rectangle;
use rstar::{AABB, RTree};

use crate::scene::Outline;

/// A longer arc passes too much to go round.
const LONGEST: f64 = 900.0;
const BOWS: [f64; 5] = [30.0, 42.0, 56.0, 74.0, 96.0];
/// No node further than this from the straight line has a say.
pub(super) const REACH: f64 = 110.0;
const MOST_NEAR: usize = 48;

/// Where the nodes are.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bodies(RTree<Rectangle<[f64; 2]>>);

fn rectangle(it: Rect) -> Rectangle<[f64; 2]> {
    Rectangle::from_corners([it.x0, it.y0], [it.x1, it.y1])
}

fn distance(line: Line, body: Rect) -> f64 {
    line.nearest(body.center(), 0.1).distance_sq.sqrt() - body.size().max_side() / 2.0
}

/// Whether a node there could change the course of a straight arc.
pub(super) fn may_bend(chord: Line, body: Rect) -> bool {
    chord.length() <= LONGEST && distance(chord, body) <= REACH
}

impl Bodies {
    pub(crate) fn new(bodies: impl Iterator<Item = Rect>) -> Self {
        Self(RTree::bulk_load(bodies.map(rectangle).collect()))
    }

    pub(super) fn insert(&mut self, body: Rect) {
        self.0.insert(rectangle(body));
    }

    pub(super) fn remove(&mut self, body: Rect) {
        self.0.remove(&rectangle(body));
    }

    fn within(&self, area: Rect, ends: [Rect; 2]) -> impl Iterator<Item = Rect> + '_ {
        let area = AABB::from_corners([area.x0, area.y0], [area.x1, area.y1]);
        let found = self.0.locate_in_envelope_intersecting(area).map(|it| {
            let ([x0, y0], [x1, y1]) = (it.lower(), it.upper());
            Rect::new(x0, y0, x1, y1)
        });
        found.filter(move |body| ends.iter().all(|end| !end.overlaps(*body)))
    }

    /// How far to the right of the straight line an arc should pass; 0 if nothing is in its way.
    pub(crate) fn bow(&self, from: Outline, to: Outline) -> f64 {
        let (chord, ends) = (Line::new(from.centre(), to.centre()), [from.bounds(), to.bounds()]);
        let span = Rect::from_points(chord.p0, chord.p1);
        let is_hit = |body: Rect| crate::scene::captions::crosses(chord, body.inset(-3.0));
        if !(60.0..=LONGEST).contains(&chord.length()) || !self.within(span, ends).any(is_hit) {
            return 0.0;
        }
        let near = self.within(span.inflate(REACH, REACH), ends).filter(|it| may_bend(chord, *it));
        let near: Vec<Rect> = near.take(MOST_NEAR + 1).collect();
        let hits = |bow: &f64| {
            let aside = (chord.p1 - chord.p0).normalize().turn_90() * 2.0 * *bow;
            let curve = QuadBez::new(chord.p0, chord.midpoint() + aside, chord.p1);
            let points: Vec<Point> = (0..=12).map(|it| curve.eval(f64::from(it) / 12.0)).collect();
            let is_met = |body: &&Rect| {
                let mut pieces = points.windows(2).map(|it| Line::new(it[0], it[1]));
                pieces.any(|piece| crate::scene::captions::crosses(piece, body.inflate(5.0, 5.0)))
            };
            near.iter().filter(is_met).count()
        };
        let bows =
            BOWS.into_iter().filter(|bow| 2.0 * bow < chord.length() && near.len() <= MOST_NEAR);
        [0.0].into_iter().chain(bows.flat_map(|bow| [bow, -bow])).min_by_key(hits).unwrap_or(0.0)
    }
}
