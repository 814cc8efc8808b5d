//! The markings that may-steps reach, and the steps between them.

use super::packed::{Change, Packed, Tokens};
use super::stepper::{Stepper, Steps};
use super::{ColouredMarking, ColouredNet, ColouredRun, Failure, Step};
use crate::graph::{Edge, Explored, StateGraph, explore};
use crate::net::Marking;
use crate::{Budget, Reason, Stopped};

/// After this many markings the search looks for a loop that piles up tokens.
const FIRST_LOOK: usize = 2_000;
/// Where there is such a loop, it lists this many, which may still hold a counterexample.
const WHEN_INFINITE: usize = 20_000;

/// An edge's event is a [`Step`]; [`step`](Self::step) tells which.
#[derive(Debug)]
pub struct StateSpace {
    /// The root is `None`.
    explored: Explored<Option<Packed>, Failure>,
    pub(super) tokens: Tokens,
    pub(super) steps: Steps,
    /// By event.
    pub(super) changes: Vec<Change>,
    /// With several first markings, state 0 is no marking but leads to each of them.
    has_root: bool,
    /// The token counts that mean finishing, besides the final marking.
    other_ends: Vec<Marking>,
    /// The states of the ends that are declared with their colours; `None` if there are no such ends.
    pub(super) exact_ends: Option<Vec<usize>>,
    /// A state, and a later one on its way that holds all its tokens and more.
    pub(super) pump: Option<(usize, usize)>,
}

impl StateSpace {
    /// From the initial marking, as far as the budget goes or an error allows.
    pub fn of(net: &ColouredNet, budget: &Budget) -> Self {
        Self::from_each(net, std::slice::from_ref(net.initial()), budget)
    }

    pub(super) fn from_each(
        net: &ColouredNet,
        starts: &[ColouredMarking],
        budget: &Budget,
    ) -> Self {
        let mut space = Self::list(net, starts, &budget.clone().with_states(FIRST_LOOK));
        if budget.states() > FIRST_LOOK
            && space.failure() == Some(&Stopped::States(FIRST_LOOK).into())
        {
            let most = if space.pump.is_some() { WHEN_INFINITE } else { usize::MAX };
            let pump = space.pump;
            space = Self::list(net, starts, &budget.clone().with_states(most));
            // Both searches number the states alike.
            space.pump =
                pump.filter(|(_, later)| *later < space.graph().state_count()).or(space.pump);
        }
        space
    }

    fn list(net: &ColouredNet, starts: &[ColouredMarking], budget: &Budget) -> Self {
        let mut stepper = Stepper::new(net, budget);
        let first = if let [only] = starts { Some(stepper.tokens.pack(only)) } else { None };
        let (has_root, bytes) =
            (first.is_none(), |it: &Option<Packed>| it.as_ref().map_or(0, Packed::bytes));
        let explored = explore(first, budget, bytes, |state, successors| match state {
            Some(packed) => stepper.successors(packed, |it, to| successors.push((it, Some(to)))),
            None => {
                successors.extend(starts.iter().map(|it| (0, Some(stepper.tokens.pack(it)))));
                Ok(())
            }
        });
        let (Stepper { tokens, steps, changes, .. }, pump) = (stepper, None);
        let (other_ends, exact_ends) = (net.skeleton().other_ends().to_vec(), None);
        let mut space =
            Self { explored, tokens, steps, changes, has_root, other_ends, exact_ends, pump };
        let states = net.exact_ends.iter().filter_map(|end| space.state_of(end)).collect();
        space.exact_ends = Some(states).filter(|_| !net.exact_ends.is_empty());
        if space.failure().is_some() && net.is_monotonic() {
            space.pump = space.find_pump();
        }
        space
    }

    fn find_pump(&self) -> Option<(usize, usize)> {
        let states = self.states();
        let sampled = states.clone().take(200).chain(states.clone().step_by(states.len() / 50 + 1));
        sampled.into_iter().find_map(|later| {
            let before = |state: &usize| self.explored.arrival(*state).map(|(source, _)| source);
            let mut earlier = std::iter::successors(before(&later), before)
                .take(2_000)
                .filter(|it| states.contains(it));
            let packed = |state| self.explored.state(state).as_ref();
            earlier
                .find(|it| {
                    packed(later).zip(packed(*it)).is_some_and(|(now, then)| now.covers(then))
                })
                .map(|earlier| (earlier, later))
        })
    }

    /// Of all may-steps.
    pub fn graph(&self) -> &StateGraph {
        self.explored.graph()
    }

    /// The marking that a state of the [graph](Self::graph) stands for.
    pub fn marking(&self, state: usize) -> ColouredMarking {
        self.tokens.unpack(self.explored.state(state).as_ref().unwrap_or(&Packed::default()))
    }

    /// As [`ColouredMarking::counts`], and much quicker than making the marking.
    pub(super) fn counts(&self, state: usize) -> Marking {
        self.tokens.counts(self.explored.state(state).as_ref().unwrap_or(&Packed::default()))
    }

    /// The numbers of its tokens, each with its count.
    pub(super) fn held(&self, state: usize) -> impl Iterator<Item = (usize, u64)> {
        self.explored.state(state).iter().flat_map(Packed::counts)
    }

    /// Whether it is a declared end, or has the token counts `finish`.
    pub(super) fn is_end(&self, state: usize, finish: Option<&Marking>) -> bool {
        self.exact_ends.iter().flatten().any(|it| *it == state)
            || finish.is_some_and(|finish| {
                let counts = self.counts(state);
                counts == *finish || self.other_ends.contains(&counts)
            })
    }

    /// `None` if the marking was not listed.
    pub fn state_of(&self, marking: &ColouredMarking) -> Option<usize> {
        self.explored.index_of(&Some(self.tokens.find(marking)?))
    }

    /// The step that an event of the [graph](Self::graph) stands for.
    pub fn step(&self, event: usize) -> &Step {
        &self.steps[event]
    }

    /// Why the graph is not whole, if it is not.
    pub fn failure(&self) -> Option<&Failure> {
        self.explored.stopped()
    }

    /// States from this one on have no edges here, whatever they enable.
    pub fn expanded(&self) -> usize {
        self.explored.expanded()
    }

    /// Why a question that needs the whole graph has no answer.
    pub fn unfinished(&self) -> Option<Reason> {
        Some(match self.failure()? {
            Failure::Stopped(_) if self.pump.is_some() => {
                Reason::NotShown("there are infinitely many markings".to_owned())
            }
            Failure::Stopped(why) => {
                Reason::Unfinished { why: *why, states: self.states().len() as u64 }
            }
            other => other.clone().into(),
        })
    }

    /// The run to the marking in which an inscription failed.
    pub fn run_to_error(&self) -> Option<ColouredRun> {
        matches!(self.failure()?, Failure::Error { .. }).then(|| self.run_to(self.expanded()))
    }

    /// A shortest run of may-steps.
    pub fn run_to(&self, state: usize) -> ColouredRun {
        self.run_along(&self.path_to(state))
    }

    pub(super) fn path_to(&self, mut state: usize) -> Vec<Edge> {
        let mut path = Vec::new();
        while let Some((source, event)) = self.explored.arrival(state) {
            path.push(Edge::new(event, state));
            state = source;
        }
        path.reverse();
        path
    }

    /// Splits a path from state 0 into its first marking and its true steps.
    pub(super) fn past_root<'a>(&self, path: &'a [Edge]) -> (usize, &'a [Edge]) {
        path.split_first()
            .filter(|_| self.has_root)
            .map_or((0, path), |(first, rest)| (first.target(), rest))
    }

    pub(super) fn run_along(&self, path: &[Edge]) -> ColouredRun {
        let (start, path) = self.past_root(path);
        let steps = path.iter().map(|edge| self.taken(*edge)).collect();
        ColouredRun { start: self.marking(start), steps }
    }

    pub(super) fn taken(&self, edge: Edge) -> (Step, ColouredMarking) {
        (self.step(edge.event()).clone(), self.marking(edge.target()))
    }

    /// The states that are markings.
    pub(super) fn states(&self) -> std::ops::Range<usize> {
        usize::from(self.has_root)..self.graph().state_count()
    }

    /// Whether all the steps of this marking are known.
    pub(super) fn is_expanded(&self, state: usize) -> bool {
        (self.states().start..self.expanded()).contains(&state)
    }

    pub(super) fn has_may_steps(&self) -> bool {
        self.steps.iter().any(|step| !step.is_must)
    }

    /// The graph of the must-steps alone.
    pub(super) fn must_graph(&self) -> StateGraph {
        let mut graph = StateGraph::default();
        for state in self.graph().states() {
            let is_root = state < self.states().start;
            graph.push_state(
                self.graph()
                    .edges(state)
                    .iter()
                    .copied()
                    .filter(|edge| is_root || self.step(edge.event()).is_must),
            );
        }
        graph
    }
}
