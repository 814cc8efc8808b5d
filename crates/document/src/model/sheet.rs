//! One net with its drawing and all that is attached to it.

use kurbo::Point;
use refinet_core::net::Semantics;
use serde::{Deserialize, Serialize};

use super::attachments::{Composition, DataRefinement, Debugging, Derivation, Refinement};
use super::{Arc, Id, NodeKind, Note, Place, Table, Transition, is_default};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Sheet {
    /// How other sheets refer to this one; [`Project::add`](super::Project::add) gives it.
    pub id: Id,
    pub name: String,
    #[serde(skip_serializing_if = "is_default")]
    pub description: String,
    pub semantics: Semantics,
    #[serde(skip_serializing_if = "is_default")]
    pub declares_final: bool,
    /// Colour sets, variables and functions. A net is coloured if it has these, even if empty.
    #[serde(skip_serializing_if = "is_default")]
    pub declarations: Option<String>,
    /// What the file that it came from had and the net lacks, such as time; verdicts mention it.
    #[serde(skip_serializing_if = "is_default")]
    pub ignored: Vec<String>,
    pub places: Table<Place>,
    pub transitions: Table<Transition>,
    pub arcs: Table<Arc>,
    #[serde(skip_serializing_if = "Table::is_empty")]
    pub notes: Table<Note>,
    /// Pages, subprocesses and whatever else can be folded. While one is, the positions of the nodes
    /// are those of the folded drawing.
    #[serde(skip_serializing_if = "Table::is_empty")]
    pub parts: Table<super::Part>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) unfolding: super::Unfolding,
    #[serde(skip)]
    pub(crate) lettering: Lettering,
    #[serde(skip_serializing_if = "is_default")]
    pub refinement: Refinement,
    #[serde(skip_serializing_if = "is_default")]
    pub derivation: Derivation,
    #[serde(skip_serializing_if = "is_default")]
    pub debugging: Debugging,
    #[serde(skip_serializing_if = "is_default")]
    pub composition: Composition,
    #[serde(skip_serializing_if = "is_default")]
    pub data_refinement: DataRefinement,
}

/// How large names are beside the nodes. A figure that is printed small has larger ones.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Lettering {
    #[default]
    Usual,
    Large,
    Larger,
    Largest,
}

impl Lettering {
    pub(crate) fn scale(self) -> f64 {
        [1.0, 1.33, 1.6, 1.92][self as usize]
    }
}

impl Sheet {
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    pub fn is_coloured(&self) -> bool {
        self.declarations.is_some()
    }

    pub fn node_count(&self) -> usize {
        self.places.len() + self.transitions.len()
    }

    /// The places, then the transitions: the order of the nodes in [`to_net`](Self::to_net).
    pub fn node_ids(&self) -> impl Iterator<Item = &Id> {
        self.places.ids().chain(self.transitions.ids())
    }

    pub fn kind(&self, node: &Id) -> Option<NodeKind> {
        let place = self.places.contains(node).then_some(NodeKind::Place);
        place.or_else(|| self.transitions.contains(node).then_some(NodeKind::Transition))
    }

    pub fn has_node(&self, node: &Id) -> bool {
        self.kind(node).is_some()
    }

    pub fn position(&self, node: &Id) -> Option<Point> {
        self.places.get(node).map(|place| place.at).or_else(|| Some(self.transitions.get(node)?.at))
    }

    /// In the order of [`node_ids`](Self::node_ids).
    pub(crate) fn positions(&self) -> impl Iterator<Item = Point> {
        self.places.values().map(|it| it.at).chain(self.transitions.values().map(|it| it.at))
    }

    /// In the order of [`node_ids`](Self::node_ids).
    pub(crate) fn node_names(&self) -> impl Iterator<Item = &str> {
        let places = self.places.values().map(|it| it.name.as_str());
        places.chain(self.transitions.values().map(|it| it.name.as_str()))
    }

    pub fn set_position(&mut self, node: &Id, at: Point) {
        if let Some(place) = self.places.get_mut(node) {
            place.at = at;
        } else if let Some(transition) = self.transitions.get_mut(node) {
            transition.at = at;
        }
    }

    /// The name as the user typed it, which may be empty.
    pub fn node_name(&self, node: &Id) -> Option<&str> {
        let name = self.places.get(node).map(|place| &place.name);
        name.or_else(|| Some(&self.transitions.get(node)?.name)).map(String::as_str)
    }

    /// What to call the node in a message: its name, or else its alias, or else its id.
    pub fn title<'a>(&'a self, node: &'a Id) -> &'a str {
        let place = self.places.get(node).map(|it| spoken(&it.name, &it.alias));
        let name =
            place.or_else(|| self.transitions.get(node).map(|it| spoken(&it.name, &it.alias)));
        name.filter(|name| !name.is_empty()).unwrap_or(node.as_str())
    }

    /// Whether it wants a layout: it has several nodes, and all on one spot.
    pub fn lacks_positions(&self) -> bool {
        let mut positions = self.positions();
        let first = positions.next();
        self.node_count() > 1
            && self.unfolding.offsets.is_empty()
            && positions.all(|at| Some(at) == first)
    }

    pub(crate) fn fresh_node_id(&self, kind: NodeKind) -> Id {
        let (prefix, count) = match kind {
            NodeKind::Place => ("p", self.places.len()),
            NodeKind::Transition => ("t", self.transitions.len()),
        };
        Id::fresh(prefix, count + 1, |id| self.has_node(id))
    }

    pub fn add_arc(&mut self, arc: Arc) -> Id {
        let id = self.arcs.fresh_id("a");
        self.arcs.insert(id.clone(), arc);
        id
    }
}

pub(super) fn spoken<'a>(name: &'a str, alias: &'a str) -> &'a str {
    if name.is_empty() { alias } else { name }
}
