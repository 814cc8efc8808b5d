//! How hard a drawing is to read.

use kurbo::{Line, ParamCurveNearest, Point, Rect};

use super::part::Part;
use super::{Drawing, GRID, STEP};

const CROSSING: f64 = 1.5;
const THROUGH_A_NODE: f64 = 4.0;
const BEND: f64 = 0.5;
/// The first fault spoils a drawing more than any further one.
const FAULTY: f64 = 2.0;

/// In steps of edge length.
pub(super) fn cost(part: &Part, drawing: &Drawing) -> f64 {
    let mut lines: Vec<(Rect, Line)> = Vec::new();
    for (&(from, to), bends) in part.edges.iter().zip(&drawing.bends) {
        let path = [&drawing.centres[from]].into_iter().chain(bends).chain([&drawing.centres[to]]);
        let pairs = path.clone().zip(path.skip(1));
        lines.extend(pairs.map(|(a, b)| (Rect::from_points(*a, *b), Line::new(*a, *b))));
    }
    lines.sort_by(|a, b| a.0.y0.total_cmp(&b.0.y0));
    let mut nodes = drawing.centres.clone();
    nodes.sort_by(|a, b| a.y.total_cmp(&b.y));

    // In a large drawing, a sample of the lines stands for all.
    let stride = lines.len() / 1500 + 1;
    let mut faults = 0.0;
    for (index, (bounds, line)) in lines.iter().enumerate().step_by(stride) {
        let near = lines[index + 1..].iter().take_while(|other| other.0.y0 < bounds.y1);
        let crossings = near.filter(|other| bounds.overlaps(other.0) && cross(*line, other.1));
        let reach = bounds.inflate(GRID, GRID);
        let beside = nodes[nodes.partition_point(|at| at.y < reach.y0)..].iter();
        let hit = beside.take_while(|at| at.y < reach.y1).filter(|at| {
            reach.contains(**at)
                && ![line.p0, line.p1].contains(at)
                && line.nearest(**at, 0.1).distance_sq < GRID * GRID
        });
        faults += CROSSING * crossings.count() as f64 + THROUGH_A_NODE * hit.count() as f64;
    }
    let mut lengths: Vec<f64> = lines.iter().map(|(_, line)| line.length()).collect();
    lengths.sort_by(f64::total_cmp);
    // Long names stretch a drawing evenly, which is no fault of its shape.
    let unit = lengths.get(lengths.len() / 5).map_or(STEP, |it| it.clamp(STEP, 2.5 * STEP));
    let bends = lines.len() - part.edges.len();
    let cost = faults * stride as f64 + lengths.iter().sum::<f64>() / unit + BEND * bends as f64;
    if faults > 0.0 { FAULTY * cost } else { cost }
}

pub(super) fn cross(a: Line, b: Line) -> bool {
    let side = |line: Line, point: Point| (line.p1 - line.p0).cross(point - line.p0);
    side(a, b.p0) * side(a, b.p1) < 0.0 && side(b, a.p0) * side(b, a.p1) < 0.0
}
