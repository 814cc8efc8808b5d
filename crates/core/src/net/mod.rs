//! Elementary and place/transition nets, and their firing rule.

mod builder;
mod firing;
mod index;
mod marking;
mod notation;
mod parts;
mod shape;

use std::sync::Arc as Shared;

use foldhash::HashMap;
use indexmap::IndexSet;

pub use builder::{NetBuilder, NetError};
pub use firing::{Obstacle, Run};
pub use marking::Marking;
pub use parts::{Arc, ArcKind, Node, Place, PlaceId, Port, Semantics, Transition, TransitionId};
pub use shape::NotElementary;

use self::index::{Key, Lists};
use crate::words;

/// A net with its initial marking. It never changes; a [`NetBuilder`] makes another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Net {
    semantics: Semantics,
    /// Shared with the nets before and after an edit, which makes those quick to build.
    places: Vec<Shared<Place>>,
    transitions: Vec<Shared<Transition>>,
    /// Sorted by transition, kind and place; no two agree in all three.
    arcs: Vec<Arc>,
    /// Where each transition's arcs start, and where the last one's end.
    first_arc: Vec<usize>,
    initial: Marking,
    final_marking: Option<Marking>,
    /// Further markings that count as finishing. There are none unless a final one is declared.
    other_ends: Vec<Marking>,
    producers: Lists<TransitionId>,
    consumers: Lists<TransitionId>,
    inputs: Lists<PlaceId>,
    outputs: Lists<PlaceId>,
    by_id: HashMap<Key, Node>,
}

impl Net {
    /// Its firing rule.
    pub fn semantics(&self) -> Semantics {
        self.semantics
    }

    /// The same net under another firing rule.
    #[must_use]
    pub fn with_semantics(mut self, semantics: Semantics) -> Self {
        self.semantics = semantics;
        self
    }

    /// How many places it has.
    pub fn place_count(&self) -> usize {
        self.places.len()
    }

    /// How many transitions it has.
    pub fn transition_count(&self) -> usize {
        self.transitions.len()
    }

    /// How many places and transitions it has.
    pub fn node_count(&self) -> usize {
        self.places.len() + self.transitions.len()
    }

    /// Every place, in order.
    pub fn places(
        &self,
    ) -> impl ExactSizeIterator<Item = PlaceId> + DoubleEndedIterator + Clone + use<> {
        (0..self.places.len()).map(PlaceId::new)
    }

    /// Every transition, in order.
    pub fn transitions(
        &self,
    ) -> impl ExactSizeIterator<Item = TransitionId> + DoubleEndedIterator + Clone + use<> {
        (0..self.transitions.len()).map(TransitionId::new)
    }

    /// The places, then the transitions.
    pub fn nodes(&self) -> impl Iterator<Item = Node> + Clone + use<> {
        self.places().map(Node::Place).chain(self.transitions().map(Node::Transition))
    }

    /// The node's position in [`nodes`](Self::nodes).
    pub fn node_index(&self, node: impl Into<Node>) -> usize {
        match node.into() {
            Node::Place(place) => place.index(),
            Node::Transition(transition) => self.places.len() + transition.index(),
        }
    }

    /// A place's id, name, capacity and port.
    pub fn place(&self, place: PlaceId) -> &Place {
        &self.places[place.index()]
    }

    /// A transition's id, name and label.
    pub fn transition(&self, transition: TransitionId) -> &Transition {
        &self.transitions[transition.index()]
    }

    /// The node that has this id in its file.
    pub fn find(&self, id: &str) -> Option<Node> {
        self.by_id.get(id).copied()
    }

    /// The id by which files and maps refer to a node.
    pub fn id(&self, node: impl Into<Node>) -> &str {
        match node.into() {
            Node::Place(place) => &self.place(place).id,
            Node::Transition(transition) => &self.transition(transition).id,
        }
    }

    /// What to call the node in a message: its name, or its id if it has none.
    pub fn name(&self, node: impl Into<Node>) -> &str {
        let node = node.into();
        let name = match node {
            Node::Place(place) => &self.place(place).name,
            Node::Transition(transition) => &self.transition(transition).name,
        };
        if name.is_empty() { self.id(node) } else { name }
    }

    /// The names for a sentence: “a”, “b” and “c”.
    pub fn names(&self, nodes: impl IntoIterator<Item = impl Into<Node>>) -> String {
        let named = |node: Node| {
            (node, if node.is_place() { "place" } else { "transition" }, self.name(node))
        };
        words::listed_names(nodes.into_iter().map(Into::into).map(named))
    }

    /// `None` for a silent transition.
    pub fn label(&self, transition: TransitionId) -> Option<&str> {
        self.transition(transition).label.as_deref()
    }

    /// The initial marking.
    pub fn initial(&self) -> &Marking {
        &self.initial
    }

    /// The declared one; see also [`goal`](Self::goal).
    pub fn final_marking(&self) -> Option<&Marking> {
        self.final_marking.as_ref()
    }

    /// The declared ends besides the final marking.
    pub fn other_ends(&self) -> &[Marking] {
        &self.other_ends
    }

    /// Every marking that counts as finishing: the [goal](Self::goal), then the other ends.
    pub fn ends(&self) -> Vec<Marking> {
        self.goal().into_iter().chain(self.other_ends.iter().cloned()).collect()
    }

    /// Whether it is the final marking or another declared end.
    pub fn is_declared_end(&self, marking: &Marking) -> bool {
        self.final_marking.as_ref() == Some(marking) || self.other_ends.contains(marking)
    }

    /// Declares just these ends, of which the first is the final marking. Places that a marking
    /// has no count for are empty in it.
    #[must_use]
    pub fn with_ends(mut self, ends: impl IntoIterator<Item = Marking>) -> Self {
        let fitted = |end: Marking| {
            self.places().map(|it| end.counts().get(it.index()).copied().unwrap_or(0)).collect()
        };
        let mut ends = ends.into_iter().map(fitted).collect::<IndexSet<Marking>>().into_iter();
        (self.final_marking, self.other_ends) = (ends.next(), ends.collect());
        self
    }

    /// Every arc.
    pub fn arcs(&self) -> &[Arc] {
        &self.arcs
    }

    /// In the order of [`ArcKind`], which is the order in which firing applies them.
    pub fn arcs_of(&self, transition: TransitionId) -> &[Arc] {
        &self.arcs[self.first_arc[transition.index()]..self.first_arc[transition.index() + 1]]
    }

    /// •t, sorted. This and the next three follow input and output arcs only.
    pub fn inputs(&self, transition: TransitionId) -> &[PlaceId] {
        self.inputs.get(transition.index())
    }

    /// t•, sorted.
    pub fn outputs(&self, transition: TransitionId) -> &[PlaceId] {
        self.outputs.get(transition.index())
    }

    /// •p, sorted.
    pub fn producers(&self, place: PlaceId) -> &[TransitionId] {
        self.producers.get(place.index())
    }

    /// p•, sorted.
    pub fn consumers(&self, place: PlaceId) -> &[TransitionId] {
        self.consumers.get(place.index())
    }

    /// •x, for a node of either kind.
    pub fn preset(&self, node: Node) -> impl Iterator<Item = Node> + Clone + '_ {
        match node {
            Node::Place(place) => as_nodes(&[], self.producers(place)),
            Node::Transition(transition) => as_nodes(self.inputs(transition), &[]),
        }
    }

    /// x•, for a node of either kind.
    pub fn postset(&self, node: Node) -> impl Iterator<Item = Node> + Clone + '_ {
        match node {
            Node::Place(place) => as_nodes(&[], self.consumers(place)),
            Node::Transition(transition) => as_nodes(self.outputs(transition), &[]),
        }
    }
}

fn as_nodes<'a>(
    places: &'a [PlaceId],
    transitions: &'a [TransitionId],
) -> impl Iterator<Item = Node> + Clone + 'a {
    places.iter().copied().map(Node::Place).chain(transitions.iter().copied().map(Node::Transition))
}
