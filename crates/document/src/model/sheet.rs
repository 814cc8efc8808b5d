//! One net with its drawing and all that is attached to it.

use kurbo::Point;
use refinet_core::net::Semantics;
use serde::{Deserialize, Serialize};

use super::attachments::{Composition, DataRefinement, Debugging, Derivation, Refinement};
use super::{Arc, Id, NodeKind, Note, Place, Table, Transition, is_default};

/// One net with its drawing and all that is attached to it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Sheet {
    /// How other sheets refer to this one; [`Project::add`](super::Project::add) gives it.
    pub id: Id,
    /// What the list of nets calls it.
    pub name: String,
    /// What it models, in its author's words.
    #[serde(skip_serializing_if = "is_default")]
    pub description: String,
    /// Its firing rule.
    pub semantics: Semantics,
    /// Whether the places' final tokens are a declared final marking.
    #[serde(skip_serializing_if = "is_default")]
    pub declares_final: bool,
    /// The tokens of each further marking that counts as finishing, if a final one is declared.
    #[serde(skip_serializing_if = "is_default")]
    pub other_ends: Vec<Table<u64>>,
    /// In a coloured net, the markings that count as finishing with just these colours.
    #[serde(skip_serializing_if = "is_default")]
    pub coloured_ends: Vec<Table<String>>,
    /// Colour sets, variables and functions. A net is coloured if it has these, even if empty.
    #[serde(skip_serializing_if = "is_default")]
    pub declarations: Option<String>,
    /// What the file that it came from had and the net lacks, such as time; verdicts mention it.
    #[serde(skip_serializing_if = "is_default")]
    pub ignored: Vec<String>,
    /// No transition has the id of one of them.
    pub places: Table<Place>,
    /// No place has the id of one of them.
    pub transitions: Table<Transition>,
    /// Its arcs.
    pub arcs: Table<Arc>,
    /// The texts on its drawing.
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
    #[serde(skip)]
    pub(crate) lookup: super::lookup::Lookup,
    /// Its bubbles: the map onto the net that it refines.
    #[serde(skip_serializing_if = "is_default")]
    pub refinement: Refinement,
    /// The rules by which it was made.
    #[serde(skip_serializing_if = "is_default")]
    pub derivation: Derivation,
    /// Its saved questions and runs.
    #[serde(skip_serializing_if = "is_default")]
    pub debugging: Debugging,
    /// The parts from which it is built, if it is.
    #[serde(skip_serializing_if = "is_default")]
    pub composition: Composition,
    /// For a coloured net, how its data refines that of another.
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
    /// An empty net.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// Whether its inscriptions count.
    pub fn is_coloured(&self) -> bool {
        self.declarations.is_some()
    }

    /// How many places and transitions it has.
    pub fn node_count(&self) -> usize {
        self.places.len() + self.transitions.len()
    }

    /// The places, then the transitions: the order of the nodes in [`to_net`](Self::to_net).
    pub fn node_ids(&self) -> impl Iterator<Item = &Id> {
        self.places.ids().chain(self.transitions.ids())
    }

    /// `None` if it has no such node.
    pub fn kind(&self, node: &Id) -> Option<NodeKind> {
        let place = self.places.contains(node).then_some(NodeKind::Place);
        place.or_else(|| self.transitions.contains(node).then_some(NodeKind::Transition))
    }

    /// Whether a place or a transition has this id.
    pub fn has_node(&self, node: &Id) -> bool {
        self.kind(node).is_some()
    }

    /// A node's centre.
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

    /// Moves a node's centre, and nothing else.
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

    /// Gives it a new id, which is returned.
    pub fn add_arc(&mut self, arc: Arc) -> Id {
        let id = self.arcs.fresh_id("a");
        self.arcs.insert(id.clone(), arc);
        id
    }
}

pub(super) fn spoken<'a>(name: &'a str, alias: &'a str) -> &'a str {
    if name.is_empty() { alias } else { name }
}
