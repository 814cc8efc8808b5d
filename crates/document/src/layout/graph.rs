//! The layout of any directed graph.

use kurbo::{Point, Rect, Size, Vec2};
use refinet_core::{Budget, Stopped};

use super::layered::{self, Flow};
use super::part::{self, Part};
use super::wrap::{Strip, fitting};
use super::{GRID, STEP, quality, round_up, snapped, stress};
use crate::model::coordinates::LIMIT;

/// Which way most arcs are to point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Direction {
    /// Downwards.
    #[default]
    TopDown,
    /// To the right.
    LeftRight,
}

impl Direction {
    pub(crate) fn turned(self) -> Self {
        if self == Self::TopDown { Self::LeftRight } else { Self::TopDown }
    }
}

/// Nodes are indices into `sizes`; an index beyond them is passed over.
#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    pub(crate) sizes: Vec<Size>,
    /// Room kept for a node's label: right of it from the top down, below it from left to right.
    pub(crate) labels: Vec<Size>,
    pub(crate) edges: Vec<(usize, usize)>,
    /// Where the flow starts.
    pub(crate) roots: Vec<usize>,
    /// Sets of nodes that are kept together, with no other node among them.
    pub(crate) groups: Vec<Vec<usize>>,
    /// A long drawing is wound to and fro, to suit a room of this size.
    pub(crate) room: Option<Size>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Drawing {
    /// For each node.
    pub(crate) centres: Vec<Point>,
    /// For each edge, from its source to its target.
    pub(crate) bends: Vec<Vec<Point>>,
}

impl Drawing {
    pub(super) fn points_mut(&mut self) -> impl Iterator<Item = &mut Point> {
        self.centres.iter_mut().chain(self.bends.iter_mut().flatten())
    }

    pub(super) fn flipped(mut self) -> Self {
        self.points_mut().for_each(|point| *point = Point::new(point.y, point.x));
        self
    }

    fn bounds(&self, part: &Part) -> Rect {
        Strip { boxes: &part.boxes, edges: &[], groups: &[], most_passing: 0 }.bounds(self)
    }
}

/// No two nodes or labels overlap, and the same graph always gives the same drawing.
pub(crate) fn draw(
    graph: &Graph,
    direction: Direction,
    budget: &Budget,
) -> Result<Drawing, Stopped> {
    let parts = part::split(graph, direction);
    let room = graph.room.map(|room| match direction {
        Direction::TopDown => room,
        Direction::LeftRight => Size::new(room.height, room.width),
    });
    let drawings: Vec<Drawing> =
        parts.iter().map(|part| best_drawing(part, room, budget)).collect::<Result<_, _>>()?;
    let bounds: Vec<Rect> = parts.iter().zip(&drawings).map(|(part, it)| it.bounds(part)).collect();
    let mut whole = Drawing {
        centres: vec![Point::ZERO; graph.sizes.len()],
        bends: vec![Vec::new(); graph.edges.len()],
    };
    for ((part, mut drawing), shift) in parts.iter().zip(drawings).zip(shelve(&bounds)) {
        drawing.points_mut().for_each(|point| *point += shift);
        for (node, centre) in part.nodes.iter().zip(drawing.centres) {
            whole.centres[*node] = centre;
        }
        for (edge, bends) in part.edge_numbers.iter().zip(drawing.bends) {
            whole.bends[*edge] = bends;
        }
    }
    Ok(if direction == Direction::LeftRight { whole.flipped() } else { whole })
}

/// Beyond this many edges, comparing drawings costs more than it gains.
const MOST_EDGES_COMPARED: usize = 6000;

fn best_drawing(part: &Part, room: Option<Size>, budget: &Budget) -> Result<Drawing, Stopped> {
    budget.check()?;
    let deep = Flow::depth_first(part);
    let is_cyclic = deep.turned_count() > 0;
    let broad = is_cyclic.then(|| Flow::breadth_first(part)).filter(|broad| *broad != deep);
    let mut candidates = Vec::new();
    if part.edges.len() > MOST_EDGES_COMPARED {
        candidates.push((layered::draw(part, broad.as_ref().unwrap_or(&deep), budget)?, 1.0));
    } else {
        let neck = Flow::from_neck(part).filter(|it| it.turned_count() < deep.turned_count());
        for flow in [Some(deep), broad, neck].iter().flatten() {
            candidates.push((layered::draw(part, flow, budget)?, 1.0));
        }
        if is_cyclic && part.group_count == 0 && part.len() > 2 {
            // Layers show which way things go, which is worth most where there is a clear start.
            let handicap = if part.has_source() { 4.0 } else { 1.15 };
            candidates.extend(stress::drawings(part, budget)?.into_iter().map(|it| (it, handicap)));
        }
    }
    let in_layers = room.map(|_| candidates[0].0.clone());
    let has_choice = candidates.len() > 1;
    let costed = candidates.into_iter().map(|(drawing, handicap)| {
        (if has_choice { handicap * quality::cost(part, &drawing) } else { 0.0 }, drawing)
    });
    let best = costed.min_by(|a, b| a.0.total_cmp(&b.0)).map(|it| it.1).unwrap_or_default();
    let fits = best.bounds(part).size().max_side() < LIMIT / 2.0;
    Ok(match room.zip(in_layers) {
        _ if !fits => folded(part, &best),
        Some((room, in_layers)) => wound(part, [&best, &in_layers], room).unwrap_or(best),
        None => best,
    })
}

/// The winding of either drawing that suits the room much better than the first does, if that
/// would be too small to read.
fn wound(part: &Part, drawings: [&Drawing; 2], room: Size) -> Option<Drawing> {
    // Few shapes have room for their names in full only at a larger scale.
    let readable = if part.len() <= 24 { 0.56 } else { 0.42 };
    const COMFORTABLE: f64 = 0.7;
    let mut groups = vec![Vec::new(); part.group_count];
    for (node, group) in part.groups.iter().enumerate() {
        group.iter().for_each(|group| groups[*group].push(node));
    }
    let scale = |drawing: &Drawing| fitting(drawing.bounds(part), room);
    let now = Some(scale(drawings[0])).filter(|now| *now < readable)?;
    let wind = |(drawing, most_passing): (&Drawing, usize)| {
        let strip = Strip { boxes: &part.boxes, edges: &part.edges, groups: &groups, most_passing };
        strip.wound(drawing, room, COMFORTABLE).filter(|it| scale(it) > 1.4 * now)
    };
    drawings.into_iter().zip([5, 2]).filter_map(wind).max_by(|a, b| scale(a).total_cmp(&scale(b)))
}

/// A drawing too long for the drawing area, wound to and fro into a square.
fn folded(part: &Part, long: &Drawing) -> Drawing {
    let mut order: Vec<usize> = (0..part.len()).collect();
    order.sort_by(|a, b| {
        let (a, b) = (long.centres[*a], long.centres[*b]);
        a.y.total_cmp(&b.y).then(a.x.total_cmp(&b.x))
    });
    let cell = part.boxes.iter().fold(Rect::ZERO, |all, it| all.union(*it)).size();
    let [width, height] = [cell.width, cell.height].map(|it| round_up(it + GRID, STEP));
    let rows = part.len().isqrt() + 1;
    let mut centres = vec![Point::ZERO; part.len()];
    for (index, node) in order.into_iter().enumerate() {
        let (column, row) = (index / rows, index % rows);
        let row = if column % 2 == 0 { row } else { rows - 1 - row };
        centres[node] = Point::new(column as f64 * width, row as f64 * height);
    }
    Drawing { centres, bends: vec![Vec::new(); part.edges.len()] }
}

/// How far to move each box so that they stand in rows, filling roughly a screen's shape.
fn shelve(boxes: &[Rect]) -> Vec<Vec2> {
    const GAP: f64 = 3.0 * GRID;
    let area: f64 = boxes.iter().map(|it| (it.width() + GAP) * (it.height() + GAP)).sum();
    let width = 1.6 * area.sqrt();
    let (mut corner, mut bottom) = (Point::new(GRID, GRID), GRID);
    let shifts = boxes.iter().map(|it| {
        if corner.x > width {
            corner = Point::new(GRID, bottom + GAP);
        }
        let shift = snapped((corner - it.origin()).to_point()).to_vec2();
        (corner.x, bottom) = (it.x1 + shift.x + GAP, bottom.max(it.y1 + shift.y));
        shift
    });
    shifts.collect()
}
