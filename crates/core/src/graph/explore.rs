//! Breadth-first listing of any system of states.

use std::hash::Hash;

use indexmap::IndexSet;

use super::{Edge, StateGraph};
use crate::{Budget, Stopped};

/// The states that were found, in breadth-first order, and the steps between them.
#[derive(Clone, Debug)]
pub struct Explored<S, E = Stopped> {
    states: IndexSet<S, foldhash::fast::RandomState>,
    graph: StateGraph,
    /// For each state but the first, the state and the event that first led to it.
    arrivals: Vec<(u32, u32)>,
    expanded: usize,
    stopped: Option<E>,
}

impl<S: Hash + Eq, E> Explored<S, E> {
    /// States from [`expanded`](Self::expanded) on have no edges here, whatever they enable.
    pub fn graph(&self) -> &StateGraph {
        &self.graph
    }

    /// The state with this number.
    pub fn state(&self, index: usize) -> &S {
        &self.states[index]
    }

    /// In the order of their numbers.
    pub fn states(&self) -> impl ExactSizeIterator<Item = &S> + Clone {
        self.states.iter()
    }

    /// `None` if the state was not listed.
    pub fn index_of(&self, state: &S) -> Option<usize> {
        self.states.get_index_of(state)
    }

    /// How many states have had their successors listed.
    pub fn expanded(&self) -> usize {
        self.expanded
    }

    /// Why the graph is not whole, if it is not.
    pub fn stopped(&self) -> Option<&E> {
        self.stopped.as_ref()
    }

    /// For callers that have no use for a part of the graph.
    pub fn whole(mut self) -> Result<Self, E> {
        self.stopped.take().map_or(Ok(self), Err)
    }

    /// The state and the event that first led to this state.
    pub(crate) fn arrival(&self, state: usize) -> Option<(usize, usize)> {
        let (source, event) = self.arrivals[state.checked_sub(1)?];
        Some((source as usize, event as usize))
    }

    /// The events of a shortest path from the initial state.
    pub(crate) fn events_to(&self, state: usize) -> Vec<usize> {
        let back = std::iter::successors(self.arrival(state), |(source, _)| self.arrival(*source));
        let mut events: Vec<usize> = back.map(|(_, event)| event).collect();
        events.reverse();
        events
    }
}

/// Lists what `successors` reaches from `initial`. It pushes an event and a state for each step;
/// `heap_bytes` estimates what a state holds, for the memory limit.
pub(crate) fn explore<S: Hash + Eq, E: From<Stopped>>(
    initial: S,
    budget: &Budget,
    heap_bytes: impl Fn(&S) -> usize,
    mut successors: impl FnMut(&S, &mut Vec<(usize, S)>) -> Result<(), E>,
) -> Explored<S, E> {
    // The table's entry, the arrival and the edge offset, with room for the vectors to grow.
    let overhead = 2 * size_of::<S>() + 64;
    let budget = budget.clone().with_states(u32::MAX as usize / 2);
    let mut states = IndexSet::from_iter([initial]);
    let (mut graph, mut arrivals, mut steps) = (StateGraph::default(), Vec::new(), Vec::new());
    let (mut bytes, mut stopped) = (0, None);
    while let Some(state) = states.get_index(graph.state_count()) {
        let listed = budget
            .check_size(states.len(), bytes)
            .map_err(E::from)
            .and_then(|()| successors(state, &mut steps));
        if let Err(why) = listed {
            stopped = Some(why);
            break;
        }
        let source = graph.state_count() as u32;
        graph.push_state(steps.drain(..).map(|(event, state)| {
            let (target, is_new) = states.insert_full(state);
            if is_new {
                bytes += overhead + heap_bytes(&states[target]);
                arrivals.push((source, event as u32));
            }
            bytes += 2 * size_of::<Edge>();
            Edge::new(event, target)
        }));
    }
    let expanded = graph.state_count();
    (expanded..states.len()).for_each(|_| graph.push_state([]));
    Explored { states, graph, arrivals, expanded, stopped }
}
