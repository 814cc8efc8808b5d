//! One graph of states for markings, coloured markings and drawn transition systems, so that
//! searching, strongly connected components and bisimulation are written once.

pub mod bisimulation;
mod components;
mod explore;
mod markings;
mod system;

use std::collections::VecDeque;

pub use components::Components;
pub use explore::Explored;
pub(crate) use explore::explore;
pub use markings::{MarkingGraph, marking_graph};
pub use system::TransitionSystem;

/// A step to the state `target`. What `event` numbers is up to the graph's maker.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge {
    event: u32,
    target: u32,
}

impl Edge {
    pub(crate) fn new(event: usize, target: usize) -> Self {
        Self { event: event as u32, target: target as u32 }
    }

    /// The number of what happens; in a marking graph, a transition's position.
    pub fn event(self) -> usize {
        self.event as usize
    }

    /// The state that it leads to.
    pub fn target(self) -> usize {
        self.target as usize
    }
}

/// States are numbered from 0, which is the initial one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StateGraph {
    /// Where each state's edges end.
    ends: Vec<usize>,
    edges: Vec<Edge>,
}

impl StateGraph {
    /// From `(source, event, target)` triples in any order.
    pub fn from_steps(
        states: usize,
        steps: impl IntoIterator<Item = (usize, usize, usize)>,
    ) -> Self {
        let mut steps: Vec<(u32, Edge)> = steps
            .into_iter()
            .map(|(source, event, target)| (source as u32, Edge::new(event, target)))
            .collect();
        steps.sort_by_key(|(source, _)| *source);
        let ends = (0..states)
            .map(|state| steps.partition_point(|(source, _)| *source as usize <= state))
            .collect();
        Self { ends, edges: steps.into_iter().map(|(_, edge)| edge).collect() }
    }

    /// Adds the next state, with the edges that leave it.
    pub(crate) fn push_state(&mut self, edges: impl IntoIterator<Item = Edge>) {
        self.edges.extend(edges);
        self.ends.push(self.edges.len());
    }

    /// How many states it has.
    pub fn state_count(&self) -> usize {
        self.ends.len()
    }

    /// How many edges it has.
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// The numbers of its states.
    pub fn states(&self) -> std::ops::Range<usize> {
        0..self.ends.len()
    }

    /// Those that leave the state.
    pub fn edges(&self, state: usize) -> &[Edge] {
        let start = state.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.edges[start..self.ends[state]]
    }

    /// Every `(source, event, target)`.
    pub fn steps(&self) -> impl Iterator<Item = (usize, usize, usize)> + '_ {
        self.states().flat_map(|state| {
            self.edges(state).iter().map(move |edge| (state, edge.event(), edge.target()))
        })
    }

    #[must_use]
    pub(crate) fn reversed(&self) -> Self {
        Self::from_steps(
            self.state_count(),
            self.steps().map(|(source, event, target)| (target, event, source)),
        )
    }

    /// For each state, whether a path leads to it from one of `starts`.
    pub fn reached_from(&self, starts: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let mut reached = vec![false; self.state_count()];
        let mut open: Vec<usize> = starts.into_iter().collect();
        while let Some(state) = open.pop() {
            if !std::mem::replace(&mut reached[state], true) {
                open.extend(
                    self.edges(state)
                        .iter()
                        .map(|edge| edge.target())
                        .filter(|target| !reached[*target]),
                );
            }
        }
        reached
    }

    /// For each state, whether a path leads from it to one of `goals`.
    pub fn reaching(&self, goals: impl IntoIterator<Item = usize>) -> Vec<bool> {
        self.reversed().reached_from(goals)
    }

    /// The edges of a shortest path from `start` to a goal; none if `start` is one.
    pub fn shortest_path(
        &self,
        start: usize,
        is_goal: impl Fn(usize) -> bool,
    ) -> Option<Vec<Edge>> {
        let mut arrival: Vec<Option<(u32, Edge)>> = vec![None; self.state_count()];
        let mut queue = VecDeque::from([start]);
        while let Some(mut state) = queue.pop_front() {
            if is_goal(state) {
                let mut path = Vec::new();
                while let Some((source, edge)) = arrival[state] {
                    path.push(edge);
                    state = source as usize;
                }
                path.reverse();
                return Some(path);
            }
            for edge in self.edges(state) {
                if edge.target() != start && arrival[edge.target()].is_none() {
                    arrival[edge.target()] = Some((state as u32, *edge));
                    queue.push_back(edge.target());
                }
            }
        }
        None
    }
}
