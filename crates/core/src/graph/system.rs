//! A transition system: a graph of states whose states and events have names.

use super::StateGraph;

/// A graph of states with an initial one, whose states and events have names.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TransitionSystem {
    /// The ids of the states; the initial one comes first.
    pub states: Vec<String>,
    /// The names of the events.
    pub events: Vec<String>,
    /// The steps, by the positions of states and events.
    pub graph: StateGraph,
}

impl TransitionSystem {
    /// From `(source, event, target)` triples that index `states` and `events`.
    pub fn new(
        states: Vec<String>,
        events: Vec<String>,
        steps: impl IntoIterator<Item = (usize, usize, usize)>,
    ) -> Self {
        let graph = StateGraph::from_steps(states.len(), steps);
        Self { states, events, graph }
    }
}
