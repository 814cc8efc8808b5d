//! Taking unused room out of a drawing, while everything keeps its order along both axes.

use kurbo::{Point, Rect, Size};

/// The widest gap that is kept between two nodes that face each other.
const ELBOW_ROOM: f64 = 100.0;
/// Between a large shape and what faces it.
const ARC_ROOM: f64 = 46.0;
/// Nodes face each other across less than this.
const ROW: f64 = 60.0;

/// Narrows the gaps to `widest`: all of them, or those that one of `freed` spans. A point with a
/// size is a shape that is larger than a node, and gets room.
pub(crate) fn squeeze(points: &mut [(Point, Size)], widest: Size, freed: Option<&[Rect]>) {
    let spans = |pick: fn(&Rect) -> (f64, f64)| freed.map(|it| it.iter().map(pick).collect());
    let columns =
        points.iter().map(|(at, size)| Spot::new([at.x, at.y], [size.width, size.height]));
    let xs = along(columns.collect(), widest.width, spans(|it| (it.x0, it.x1)));
    let rows = points.iter().zip(&xs).map(|((at, size), x)| {
        Spot::new([at.y, if freed.is_some() { *x } else { at.x }], [size.height, size.width])
    });
    let ys = along(rows.collect(), widest.height, spans(|it| (it.y0, it.y1)));
    for ((at, _), new) in points.iter_mut().zip(xs.into_iter().zip(ys)) {
        *at = new.into();
    }
}

/// Coordinates and half sizes: along the axis, then across it.
struct Spot {
    at: [f64; 2],
    half: [f64; 2],
}

impl Spot {
    fn new(at: [f64; 2], size: [f64; 2]) -> Self {
        Self { at, half: size.map(|it| it / 2.0) }
    }

    /// How far along the axis it must stay behind `earlier`.
    fn distance_from(&self, earlier: &Self) -> f64 {
        const NODE: f64 = 18.0;
        let reach = |axis: usize| self.half[axis].max(NODE) + earlier.half[axis].max(NODE);
        let (along, across) = (self.at[0] - earlier.at[0], (self.at[1] - earlier.at[1]).abs());
        match self.half[0].max(earlier.half[0]) > 0.0 {
            true if across < reach(1) + 12.0 => reach(0) + ARC_ROOM,
            false if across < ROW => along.min(ELBOW_ROOM),
            _ => 0.0,
        }
    }
}

fn along(spots: Vec<Spot>, widest: f64, freed: Option<Vec<(f64, f64)>>) -> Vec<f64> {
    /// In a pile of nodes, only so many are asked whether they are in the way.
    const MOST_ASKED: usize = 400;
    let mut order: Vec<usize> = (0..spots.len()).collect();
    order.sort_by(|a, b| spots[*a].at[0].total_cmp(&spots[*b].at[0]));
    let largest = spots.iter().map(|spot| 2.0 * spot.half[0]).fold(ELBOW_ROOM, f64::max);
    let (mut placed, mut done) = (vec![0.0; spots.len()], 0_usize);
    for column in order.chunk_by(|a, b| spots[*a].at[0] == spots[*b].at[0]) {
        let old = spots[column[0]].at[0];
        let least = done.checked_sub(1).map_or(old, |last| {
            let was = spots[order[last]].at[0];
            let spans = |spans: &Vec<(f64, f64)>| spans.iter().any(|it| it.0 <= old && it.1 >= was);
            let is_freed = freed.as_ref().is_none_or(spans);
            placed[order[last]] + if is_freed { widest.min(old - was) } else { old - was }
        });
        let near = order[..done].iter().rev().take(MOST_ASKED);
        let near = near.take_while(|it| placed[**it] + largest + ARC_ROOM > least);
        let wishes = near.flat_map(|earlier| {
            let (spots, from) = (&spots, placed[*earlier]);
            column.iter().map(move |it| from + spots[*it].distance_from(&spots[*earlier]))
        });
        let new = wishes.fold(least, f64::max).round();
        column.iter().for_each(|at| placed[*at] = new);
        done += column.len();
    }
    placed
}
