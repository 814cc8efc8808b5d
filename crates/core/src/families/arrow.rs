//! What the families judge: two nets, or two transition systems, and a relation between them.

use super::{
    ALPHA, Family, G, G_HAT, GAMMA, N, N_HAT, NodeRelation, OMEGA, THETA, WINSKEL, n_o_hat,
    n_o_tilde, pi, rho,
};
use crate::graph::TransitionSystem;
use crate::morphism::NodeMap;
use crate::net::{Net, Node, PlaceId, TransitionId};

/// A net or a transition system. The nodes of a transition system are its states, numbered as
/// places, and its events, numbered as transitions; so one report of clauses serves both.
pub trait Object: Clone + PartialEq + 'static {
    /// The families of morphisms between two of these.
    const FAMILIES: &'static [&'static Family<Self>];
    /// What its two kinds of node are called.
    const KINDS: [&'static str; 2];

    /// All of its nodes.
    fn every_node(&self) -> impl Iterator<Item = Node> + Clone;
    /// The id by which a map refers to a node.
    fn node_id(&self, node: Node) -> &str;
    /// What a sentence calls a node.
    fn node_name(&self, node: Node) -> &str;
}

impl Object for Net {
    const FAMILIES: &'static [&'static Family<Self>] = &[
        &WINSKEL,
        &N,
        &N_HAT,
        &pi::PI,
        &rho::RHO,
        &OMEGA,
        &ALPHA,
        &n_o_hat::N_O_HAT,
        &n_o_tilde::N_O_TILDE,
        &THETA,
    ];
    const KINDS: [&'static str; 2] = ["place", "transition"];

    fn every_node(&self) -> impl Iterator<Item = Node> + Clone {
        self.nodes()
    }

    fn node_id(&self, node: Node) -> &str {
        self.id(node)
    }

    fn node_name(&self, node: Node) -> &str {
        self.name(node)
    }
}

impl Object for TransitionSystem {
    const FAMILIES: &'static [&'static Family<Self>] = &[&G, &G_HAT, &GAMMA];
    const KINDS: [&'static str; 2] = ["state", "event"];

    fn every_node(&self) -> impl Iterator<Item = Node> + Clone {
        (0..self.states.len()).map(state).chain((0..self.events.len()).map(event))
    }

    fn node_id(&self, node: Node) -> &str {
        match node {
            Node::Place(state) => &self.states[state.index()],
            Node::Transition(event) => &self.events[event.index()],
        }
    }

    fn node_name(&self, node: Node) -> &str {
        self.node_id(node)
    }
}

pub(super) fn state(index: usize) -> Node {
    PlaceId::new(index).into()
}

pub(super) fn event(index: usize) -> Node {
    TransitionId::new(index).into()
}

/// Each step as its source, its event and its target.
pub(super) fn steps(system: &TransitionSystem) -> impl Iterator<Item = [Node; 3]> + '_ {
    system.graph.steps().map(|(from, label, to)| [state(from), event(label), state(to)])
}

/// A relation with its two ends. Whether it is a morphism is for a [`Family`] to say.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Arrow<T> {
    /// Where it starts.
    pub source: T,
    /// Where it leads.
    pub target: T,
    /// From the source's nodes to the target's.
    pub relation: NodeRelation,
}

impl<T: Object> Arrow<T> {
    /// `relation` must be made for these two.
    pub fn new(source: T, target: T, relation: impl Into<NodeRelation>) -> Self {
        Self { source, target, relation: relation.into() }
    }
}

impl Arrow<Net> {
    /// It keeps the first image of each node.
    pub(super) fn to_map(&self) -> NodeMap {
        NodeMap::from_fn(&self.source, |node| self.relation.image(node))
    }
}
