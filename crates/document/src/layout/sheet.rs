//! The layout of a net.

use foldhash::{HashMap, HashSet};
use kurbo::{Point, Rect, Size, Vec2};
use refinet_core::{Budget, Stopped};

use super::part::covered;
use super::room::{area, push_aside};
use super::wrap::Strip;
use super::{Direction, Drawing, Graph, PANE, draw, snapped};
use crate::model::{Id, NodeKind, Sheet};
use crate::scene::{PLACE_RADIUS, TRANSITION_SIDE, caption_size};

/// How to lay a net out.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Which way it is to flow.
    pub direction: Direction,
    /// The nodes to lay out, if not all. They stay where they were as a whole, and others make room.
    pub only: Option<Vec<Id>>,
    /// Nodes to keep together, such as a bubble's.
    pub groups: Vec<Vec<Id>>,
    /// Whether a long net stays one line, rather than being wound to and fro to suit a window.
    pub is_straight: bool,
}

/// Moves nodes, routes the arcs between them and lets their names fall back into place. If it is
/// stopped, the sheet is unchanged.
///
/// ```
/// use refinet_document::layout::{Options, lay_out};
/// use refinet_document::model::Sheet;
///
/// let mut sheet = Sheet::from_net("Net", &"t: a > b; init a".parse()?);
/// lay_out(&mut sheet, &Options::default(), &refinet_core::Budget::default())?;
/// let height = |id: &str| sheet.position(&id.into()).map(|at| at.y);
/// assert!(height("a") < height("t") && height("t") < height("b"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn lay_out(sheet: &mut Sheet, options: &Options, budget: &Budget) -> Result<(), Stopped> {
    if sheet.has_folds() {
        let mut open = sheet.clone();
        open.while_unfolded(|open| lay_out(open, options, budget))?;
        *sheet = open;
        return Ok(());
    }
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
    let mut groups: Vec<Vec<usize>> =
        options.groups.iter().map(|it| it.iter().filter_map(number).collect()).collect();
    if groups.is_empty() {
        groups.extend(sheet.parts.values().map(|it| it.nodes.iter().filter_map(number).collect()));
        groups.sort_by_key(Vec::len);
    }
    let graph = Graph {
        sizes: nodes.iter().map(|node| body(sheet, node)).collect(),
        labels: nodes.iter().map(|node| caption_size(sheet, node)).collect(),
        edges,
        roots: marked.filter_map(|(id, _)| number(id)).collect(),
        groups,
        room: (!options.is_straight && only.is_none()).then_some(PANE),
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

impl Sheet {
    /// Lays a net out that nobody has drawn: in the direction `wished`, unless that leaves it small
    /// in a window and the other direction does not.
    #[doc(hidden)]
    pub fn lay_out_to_suit(&mut self, wished: Direction, budget: &Budget) -> Result<(), Stopped> {
        const MOST_TRIED_TWICE: usize = 300;
        let scale = |sheet: &Self| {
            crate::scene::Drawing::new(sheet).bounds().map_or(1.0, |it| super::fitting(it, PANE))
        };
        lay_out(self, &Options { direction: wished, ..Options::default() }, budget)?;
        if self.node_count() <= MOST_TRIED_TWICE && scale(self) < 0.45 {
            let direction = wished.turned();
            let mut turned = self.clone();
            lay_out(&mut turned, &Options { direction, ..Options::default() }, budget)?;
            if scale(&turned) > 1.15 * scale(self) {
                *self = turned;
            }
        }
        Ok(())
    }

    /// The direction in which the drawing is longer.
    pub(crate) fn direction(&self) -> Direction {
        let spots = self.positions().map(|at| Rect::from_points(at, at));
        let area = spots.reduce(|all, next| all.union(next)).unwrap_or_default();
        if area.width() > area.height() { Direction::LeftRight } else { Direction::TopDown }
    }
}

/// Winds the drawing as it is to and fro, until it fits `room` at the scale `enough` or as large
/// as it can. `groups` had better stay in one row each.
pub(crate) fn wind(sheet: &mut Sheet, groups: &[Vec<Id>], room: Size, enough: f64) {
    let drawn = crate::scene::Drawing::new(sheet);
    let numbers: HashMap<&Id, usize> = drawn.nodes().iter().map(|it| &it.id).zip(0..).collect();
    let covers = |node: &crate::scene::DrawnNode| {
        let name = Rect::from_center_size(node.outline.centre(), node.caption.rect().size());
        let covers = node.outline.bounds().union(name) - node.outline.centre().to_vec2();
        covers.inflate(0.0, name.height() / 2.0)
    };
    let number = |node| numbers[&drawn.node(node).id];
    let members =
        |group: &Vec<Id>| group.iter().filter_map(|it| numbers.get(it).copied()).collect();
    let strip = Strip {
        boxes: &drawn.nodes().iter().map(covers).collect::<Vec<_>>(),
        edges: &drawn.arcs().iter().map(|it| (number(it.from), number(it.to))).collect::<Vec<_>>(),
        groups: &groups.iter().map(members).collect::<Vec<_>>(),
        most_passing: 3,
    };
    let straight = Drawing {
        centres: drawn.nodes().iter().map(|node| node.outline.centre()).collect(),
        bends: drawn.arcs().iter().map(|arc| arc.bends.clone()).collect(),
    };
    let Some(wound) = strip.wound(&straight, room, enough) else { return };
    for (node, at) in drawn.nodes().iter().zip(wound.centres) {
        sheet.set_position(&node.id, at);
    }
    sheet.places.change_all(|_, place| place.name_offset = None);
    sheet.transitions.change_all(|_, transition| transition.name_offset = None);
    for (arc, bends) in drawn.arcs().iter().zip(wound.bends) {
        if let Some(arc) = sheet.arcs.get_mut(&arc.id) {
            (arc.bends, arc.curved) = (bends, false);
        }
    }
}

fn middle(points: impl Iterator<Item = Point>) -> Point {
    let bounds = points.map(|at| Rect::from_points(at, at)).reduce(|a, b| a.union(b));
    bounds.unwrap_or_default().center()
}

pub(super) fn body(sheet: &Sheet, node: &Id) -> Size {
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
