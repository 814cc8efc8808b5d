//! Occurrence nets, and the causality, conflict and concurrency between their nodes.

use crate::net::{Net, Node, NotElementary, PlaceId};
use crate::words::quoted;
use crate::{Budget, Stopped};

/// How a node stands to a chosen one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// It is the chosen one.
    Same,
    /// It comes before.
    Past,
    /// It comes after.
    Future,
    /// No run has both.
    Conflict,
    /// A run can have both, and neither comes first.
    Concurrent,
}

/// Why a net is no occurrence net.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NotOccurrenceNet {
    /// It is not elementary.
    Shape(NotElementary),
    /// The place has several input transitions.
    TwoProducers(PlaceId),
    /// The node lies on a cycle.
    Cycle(Node),
    /// The node is in conflict with itself.
    SelfConflict(Node),
}

impl NotOccurrenceNet {
    /// The first reason, if there is one. Tokens do not count: the minimal places are the marking.
    pub(crate) fn find(net: &Net, budget: &Budget) -> Result<Option<Self>, Stopped> {
        let open_ended = net.transitions().find_map(|it| match (net.inputs(it), net.outputs(it)) {
            ([], _) => Some(NotElementary::NoInput(it)),
            (_, []) => Some(NotElementary::NoOutput(it)),
            _ => None,
        });
        let of_arcs = net.elementary_flaw().filter(|flaw| {
            !matches!(flaw, NotElementary::Isolated(_) | NotElementary::SeveralTokens(_))
        });
        if let Some(flaw) = of_arcs.or(open_ended) {
            return Ok(Some(Self::Shape(flaw)));
        }
        if let Some(place) = net.places().find(|place| net.producers(*place).len() > 1) {
            return Ok(Some(Self::TwoProducers(place)));
        }
        for event in net.transitions().map(Node::from) {
            budget.check()?;
            let before = reach(net, net.preset(event), |node| net.preset(node));
            if before[net.node_index(event)] {
                return Ok(Some(Self::Cycle(event)));
            }
            let in_history = |it: Node| it == event || before[net.node_index(it)];
            let is_taken_twice =
                |place: PlaceId| net.postset(place.into()).filter(|it| in_history(*it)).count() > 1;
            if net.places().any(is_taken_twice) {
                return Ok(Some(Self::SelfConflict(event)));
            }
        }
        Ok(None)
    }

    /// A clause in the user's names.
    pub fn describe(self, net: &Net) -> String {
        match self {
            Self::Shape(flaw) => flaw.describe(net),
            Self::TwoProducers(place) => {
                format!("{} has several input transitions", quoted(net.name(place)))
            }
            Self::Cycle(node) => format!("{} lies on a cycle", quoted(net.name(node))),
            Self::SelfConflict(node) => {
                format!("{} needs both branches of a choice", quoted(net.name(node)))
            }
        }
    }
}

/// How each node of an occurrence net stands to one of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Causality {
    places: usize,
    relations: Vec<Relation>,
}

impl Causality {
    /// The net must be an occurrence net.
    pub fn around(net: &Net, chosen: Node) -> Self {
        let past = reach(net, [chosen], |node| net.preset(node));
        let future = reach(net, [chosen], |node| net.postset(node));
        let in_past = |node: Node| past[net.node_index(node)];
        let taken =
            net.transitions().filter(|it| in_past((*it).into())).flat_map(|it| net.inputs(it));
        let rivals =
            taken.flat_map(|place| net.postset((*place).into())).filter(|it| !in_past(*it));
        let conflict = reach(net, rivals, |node| net.postset(node));
        let relation = |at: usize| match (past[at], future[at], conflict[at]) {
            (true, true, _) => Relation::Same,
            (true, false, _) => Relation::Past,
            (false, true, _) => Relation::Future,
            (false, false, true) => Relation::Conflict,
            (false, false, false) => Relation::Concurrent,
        };
        Self { places: net.place_count(), relations: (0..net.node_count()).map(relation).collect() }
    }

    /// How the node stands to the chosen one.
    pub fn of(&self, node: impl Into<Node>) -> Relation {
        match node.into() {
            Node::Place(place) => self.relations[place.index()],
            Node::Transition(transition) => self.relations[self.places + transition.index()],
        }
    }
}

/// For each node, whether `next` leads to it from one of `starts` in any number of steps.
pub(crate) fn reach<I: Iterator<Item = Node>>(
    net: &Net,
    starts: impl IntoIterator<Item = Node>,
    next: impl Fn(Node) -> I,
) -> Vec<bool> {
    let mut reached = vec![false; net.node_count()];
    let mut open: Vec<Node> = starts.into_iter().collect();
    while let Some(node) = open.pop() {
        if !std::mem::replace(&mut reached[net.node_index(node)], true) {
            open.extend(next(node));
        }
    }
    reached
}
