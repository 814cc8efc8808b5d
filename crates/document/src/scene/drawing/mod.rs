//! The geometry of a sheet: where each node, arc and caption lies, indexed by position.

mod building;
mod detours;
mod folds;
mod index;
mod placing;
mod preview;
mod splicing;
#[cfg(test)]
mod tests;
mod updating;

use foldhash::HashMap;
use indexmap::IndexMap;
use kurbo::{Point, Rect};
use refinet_core::net::{Node, PlaceId, TransitionId};

pub(crate) use self::detours::Bodies;
pub use self::folds::DrawnFold;
pub(crate) use self::folds::fold_size;
use self::index::Index;
use super::{Caption, Outline, Route};
use crate::model::{ArcStyle, Id};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DrawnNode {
    pub id: Id,
    pub node: Node,
    pub outline: Outline,
    pub caption: Caption,
    pub tokens: u64,
    pub is_final: bool,
    pub is_silent: bool,
    /// The folded part that it is drawn as.
    pub fold: Option<DrawnFold>,
    /// The face of the folded part that it is in. It has that one's outline, and is not drawn.
    pub hidden_under: Option<Id>,
    pub(crate) is_port: bool,
    pub(crate) is_observed: bool,
    /// Whether the user has placed it.
    caption_is_pinned: bool,
    /// In ascending order.
    arcs: Vec<usize>,
}

impl DrawnNode {
    fn is_in_a_fold(&self) -> bool {
        self.fold.is_some() || self.hidden_under.is_some()
    }
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DrawnArc {
    pub id: Id,
    pub from: Node,
    pub to: Node,
    pub style: ArcStyle,
    pub bends: Vec<Point>,
    pub route: Route,
    pub caption: Caption,
    curved: bool,
    bow: f64,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DrawnNote {
    pub id: Id,
    pub(crate) caption: Caption,
}

impl DrawnNote {
    pub fn rect(&self) -> Rect {
        self.caption.rect().inflate(9.0, 7.0)
    }
}

/// In the order of painting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Part {
    Note(usize),
    Arc(usize),
    Node(usize),
    ArcCaption(usize),
    NodeCaption(usize),
}

/// Its [`Node`]s are those of the sheet's [net](crate::model::Sheet::to_net).
#[derive(Clone, Debug, Default)]
pub struct Drawing {
    nodes: Vec<DrawnNode>,
    arcs: Vec<DrawnArc>,
    notes: Vec<DrawnNote>,
    places: usize,
    by_id: HashMap<Id, usize>,
    /// Each part under its [area](Self::area_of).
    index: Index,
    /// What a preview has moved, with the area under which it is indexed. A drag leaves the index
    /// alone, and so costs only as much as it moves.
    loose: IndexMap<Part, Rect, foldhash::fast::RandomState>,
    bodies: detours::Bodies,
    /// How many arcs of the sheet lie inside folded parts, and are left out.
    hidden_arcs: usize,
    bounds: Option<Rect>,
    pub(crate) lettering: crate::model::Lettering,
    has_ports: bool,
    has_observed_places: bool,
}

impl Drawing {
    pub fn nodes(&self) -> &[DrawnNode] {
        &self.nodes
    }

    pub fn arcs(&self) -> &[DrawnArc] {
        &self.arcs
    }

    pub(crate) fn notes(&self) -> &[DrawnNote] {
        &self.notes
    }

    pub fn node(&self, node: impl Into<Node>) -> &DrawnNode {
        &self.nodes[self.node_index(node.into())]
    }

    pub fn centre(&self, node: impl Into<Node>) -> Point {
        self.node(node).outline.centre()
    }

    pub fn find(&self, id: &Id) -> Option<&DrawnNode> {
        self.by_id.get(id).map(|at| &self.nodes[*at])
    }

    pub fn find_arc(&self, id: &Id) -> Option<&DrawnArc> {
        self.arc_index(id).map(|at| &self.arcs[at])
    }

    pub fn find_note(&self, id: &Id) -> Option<&DrawnNote> {
        self.note_index(id).map(|at| &self.notes[at])
    }

    /// The arcs that start or end at the node.
    pub fn arcs_at(&self, node: impl Into<Node>) -> impl Iterator<Item = &DrawnArc> {
        self.node(node).arcs.iter().map(|arc| &self.arcs[*arc])
    }

    /// `None` if nothing is drawn.
    pub fn bounds(&self) -> Option<Rect> {
        self.bounds
    }

    /// It takes no time, so what concerns only open nets can ask on every frame.
    pub fn has_ports(&self) -> bool {
        self.has_ports
    }

    pub fn has_observed_places(&self) -> bool {
        self.has_observed_places
    }

    fn measure(&mut self) {
        self.has_ports = self.nodes[..self.places].iter().any(|node| node.is_port);
        self.has_observed_places = self.nodes[..self.places].iter().any(|node| node.is_observed);
        self.bounds =
            self.parts().map(|part| self.rect_of(part)).reduce(|all, next| all.union(next));
    }

    fn node_index(&self, node: Node) -> usize {
        match node {
            Node::Place(place) => place.index(),
            Node::Transition(transition) => self.places + transition.index(),
        }
    }

    fn note_index(&self, id: &Id) -> Option<usize> {
        self.notes.binary_search_by(|note| note.id.cmp(id)).ok()
    }

    fn arc_index(&self, id: &Id) -> Option<usize> {
        self.arcs.binary_search_by(|arc| arc.id.cmp(id)).ok()
    }

    fn ends(&self, arc: usize) -> [usize; 2] {
        [self.arcs[arc].from, self.arcs[arc].to].map(|end| self.node_index(end))
    }

    fn node_parts(&self, at: usize) -> impl Iterator<Item = Part> + Clone + use<> {
        let caption = (!self.nodes[at].caption.is_empty()).then_some(Part::NodeCaption(at));
        self.nodes[at].hidden_under.is_none().then_some(Part::Node(at)).into_iter().chain(caption)
    }

    fn arc_parts(&self, at: usize) -> impl Iterator<Item = Part> + Clone + use<> {
        let caption = (!self.arcs[at].caption.is_empty()).then_some(Part::ArcCaption(at));
        [Part::Arc(at)].into_iter().chain(caption)
    }

    fn parts(&self) -> impl Iterator<Item = Part> + '_ {
        let (arcs, nodes) = (0..self.arcs.len(), 0..self.nodes.len());
        let arc_captions =
            arcs.clone().filter(|at| !self.arcs[*at].caption.is_empty()).map(Part::ArcCaption);
        let node_captions =
            nodes.clone().filter(|at| !self.nodes[*at].caption.is_empty()).map(Part::NodeCaption);
        let bodies = (0..self.notes.len())
            .map(Part::Note)
            .chain(arcs.map(Part::Arc))
            .chain(nodes.filter(|at| self.nodes[*at].hidden_under.is_none()).map(Part::Node));
        bodies.chain(arc_captions).chain(node_captions)
    }

    pub(super) fn rect_of(&self, part: Part) -> Rect {
        match part {
            Part::Note(at) => self.notes[at].rect(),
            Part::Arc(at) => self.arcs[at].route.bounds(),
            Part::Node(at) => self.nodes[at].outline.bounds(),
            Part::ArcCaption(at) => self.arcs[at].caption.rect(),
            Part::NodeCaption(at) => self.nodes[at].caption.rect(),
        }
    }

    /// Where the part is, or for a caption that finds its own spot, wherever it may go.
    fn area_of(&self, part: Part) -> Rect {
        match part {
            Part::NodeCaption(at) if !self.nodes[at].caption_is_pinned => {
                self.nodes[at].caption.area_beside(self.rect_of(Part::Node(at)))
            }
            Part::ArcCaption(at) => self.arcs[at].caption.area_along(self.rect_of(Part::Arc(at))),
            _ => self.rect_of(part),
        }
    }

    /// What may touch the area, or everything, in the order of painting.
    pub(super) fn parts_in(&self, area: Option<Rect>) -> Vec<Part> {
        let Some((area, all)) = area.zip(self.bounds) else { return self.parts().collect() };
        let shows = |part: &Part| self.rect_of(*part).overlaps(area);
        // For a good share of all the parts, asking each is quicker than searching and sorting.
        if area.intersect(all).area() > all.area() / 4.0 || self.loose.len() > self.nodes.len() {
            return self.parts().filter(shows).collect();
        }
        let indexed = self.index.touching(area).filter(|part| match part {
            _ if self.loose.contains_key(part) => false,
            Part::NodeCaption(_) | Part::ArcCaption(_) => shows(part),
            _ => true,
        });
        let mut parts: Vec<Part> =
            indexed.chain(self.loose.keys().copied().filter(shows)).collect();
        parts.sort_unstable();
        parts
    }
}

/// The node at this position in a list that starts with so many places.
fn node_at(at: usize, places: usize) -> Node {
    match at.checked_sub(places) {
        None => PlaceId::new(at).into(),
        Some(index) => TransitionId::new(index).into(),
    }
}

fn route(from: Outline, bends: &[Point], to: Outline, curved: bool, bow: f64) -> Route {
    if bends.is_empty() { Route::bowed(from, to, bow) } else { Route::new(from, bends, to, curved) }
}
