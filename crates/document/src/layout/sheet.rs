//! The layout of a net.

use foldhash::{HashMap, HashSet};
use kurbo::{Point, Rect, Size, Vec2};
use refinet_core::{Budget, Stopped};

use super::part::covered;
use super::room::{area, push_aside};
use super::{Direction, Graph, draw, snapped};
use crate::model::{Id, NodeKind, Sheet};
use crate::scene::{PLACE_RADIUS, TRANSITION_SIDE, caption_size};

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    pub direction: Direction,
    /// The nodes to lay out, if not all. They stay where they were as a whole, and others make room.
    pub only: Option<Vec<Id>>,
    /// Nodes to keep together, such as a bubble's.
    pub groups: Vec<Vec<Id>>,
}

/// Moves nodes, routes the arcs between them and lets their names fall back into place. If it is
/// stopped, the sheet is unchanged.
pub fn lay_out(sheet: &mut Sheet, options: &Options, budget: &Budget) -> Result<(), Stopped> {
    let only: Option<HashSet<&Id>> = options.only.as_ref().map(|only| only.iter().collect());
    let is_chosen = |node: &&Id| only.as_ref().is_none_or(|only| only.contains(node));
    let nodes: Vec<Id> = sheet.node_ids().filter(is_chosen).cloned().collect();
    let numbers: HashMap<&Id, usize> = nodes.iter().zip(0..).collect();
    let number = |node: &Id| numbers.get(node).copied();
    let (arcs, edges): (Vec<Id>, Vec<(usize, usize)>) = (sheet.arcs.iter())
        .filter_map(|(id, arc)| Some((id.clone(), (number(&arc.from)?, number(&arc.to)?))))
        .unzip();
    let marked =
        sheet.places.iter().filter(|(_, it)| it.tokens > 0 || !it.coloured_tokens.is_empty());
    let graph = Graph {
        sizes: nodes.iter().map(|node| body(sheet, node)).collect(),
        labels: nodes.iter().map(|node| caption_size(sheet, node)).collect(),
        edges,
        roots: marked.filter_map(|(id, _)| number(id)).collect(),
        groups: options.groups.iter().map(|it| it.iter().filter_map(number).collect()).collect(),
    };
    let mut drawing = draw(&graph, options.direction, budget)?;

    let is_partial = nodes.len() < sheet.node_count();
    if is_partial {
        let before = middle(nodes.iter().filter_map(|node| sheet.position(node)));
        let shift = snapped(before - middle(drawing.centres.iter().copied()).to_vec2());
        drawing.points_mut().for_each(|point| *point += shift.to_vec2());
    }
    for (node, at) in nodes.iter().zip(drawing.centres) {
        if let Some(place) = sheet.places.get_mut(node) {
            (place.at, place.name_offset) = (at, None);
        } else if let Some(transition) = sheet.transitions.get_mut(node) {
            (transition.at, transition.name_offset) = (at, None);
        }
    }
    let mut routes: HashMap<Id, Vec<Point>> = arcs.into_iter().zip(drawing.bends).collect();
    for (id, arc) in sheet.arcs.clone().iter() {
        let bends = routes.remove(id).unwrap_or_default();
        let is_moved = numbers.contains_key(&arc.from) || numbers.contains_key(&arc.to);
        if is_moved && let Some(arc) = sheet.arcs.get_mut(id) {
            (arc.bends, arc.curved) = (bends, false);
        }
    }
    if is_partial {
        push_aside(sheet, &nodes, area);
    }
    Ok(())
}

fn middle(points: impl Iterator<Item = Point>) -> Point {
    let bounds = points.map(|at| Rect::from_points(at, at)).reduce(|a, b| a.union(b));
    bounds.unwrap_or_default().center()
}

fn body(sheet: &Sheet, node: &Id) -> Size {
    let side = if sheet.kind(node) == Some(NodeKind::Place) {
        2.0 * PLACE_RADIUS
    } else {
        TRANSITION_SIDE
    };
    Vec2::splat(side).to_size()
}

/// What a node and its name cover, from the node's centre.
pub(super) fn footprint(sheet: &Sheet, node: &Id) -> Rect {
    covered(body(sheet, node), caption_size(sheet, node), Direction::TopDown)
}
