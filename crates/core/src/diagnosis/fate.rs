//! The point of no return, on any graph of states.

use crate::graph::{Edge, StateGraph};
use crate::words;

/// What it means that there is no way back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doom {
    /// Every run ends in a state that has no step.
    Deadlock,
    /// No run reaches a final state.
    CannotFinish,
}

/// The first step of a run after which the worst is certain.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NoReturn {
    /// What is certain from then on.
    pub doom: Doom,
    /// Counted from 1; 0 if the run was doomed before it began.
    pub step: usize,
    /// The events that compete with that step, and are known to keep a way out.
    pub alternatives: Vec<usize>,
    /// False if the search could not tell whether an earlier step was already too late.
    pub is_first: bool,
}

impl NoReturn {
    /// Walks back from the end of a run of so many steps; `is_doomed` judges the state after a step.
    pub(super) fn locate(
        doom: Doom,
        steps: usize,
        mut is_doomed: impl FnMut(usize) -> Option<bool>,
    ) -> Option<Self> {
        let mut step = is_doomed(steps)?.then_some(steps)?;
        let is_first = loop {
            match step.checked_sub(1).map_or(Some(false), &mut is_doomed) {
                Some(true) => step -= 1,
                known => break known.is_some(),
            }
        };
        Some(Self { doom, step, alternatives: Vec::new(), is_first })
    }

    /// One sentence, which leaves out the alternatives.
    pub fn summary(&self) -> String {
        let step = words::grouped(self.step);
        match (self.step, self.doom) {
            (0, Doom::Deadlock) => "Every run ends in a deadlock.".to_owned(),
            (0, Doom::CannotFinish) => "No run can finish.".to_owned(),
            _ if self.is_first => format!("Step {step} was the point of no return."),
            _ => format!("The point of no return was step {step} or earlier."),
        }
    }
}

/// For each state of a whole graph, whether it is past the point of no return.
#[derive(Clone, Debug)]
pub(crate) struct Fates {
    doom: Doom,
    has_way_out: Vec<bool>,
}

impl Fates {
    /// A state is doomed if it leads to no cycle.
    pub(crate) fn of_deadlock(graph: &StateGraph) -> Self {
        let components = graph.components();
        let on_cycles =
            graph.steps().filter(|(from, _, to)| components.of(*from) == components.of(*to));
        Self { doom: Doom::Deadlock, has_way_out: graph.reaching(on_cycles.map(|(from, ..)| from)) }
    }

    /// A state is doomed if it leads to none of `finals`.
    pub(crate) fn of_finishing(
        graph: &StateGraph,
        finals: impl IntoIterator<Item = usize>,
    ) -> Self {
        Self { doom: Doom::CannotFinish, has_way_out: graph.reaching(finals) }
    }

    pub(crate) fn is_doomed(&self, state: usize) -> bool {
        !self.has_way_out[state]
    }

    /// `None` if the path from `start` ends in a state that still has a way out.
    pub(crate) fn no_return(
        &self,
        graph: &StateGraph,
        start: usize,
        path: &[Edge],
    ) -> Option<NoReturn> {
        let after = |step: usize| step.checked_sub(1).map_or(start, |at| path[at].target());
        let mut found =
            NoReturn::locate(self.doom, path.len(), |step| Some(self.is_doomed(after(step))))?;
        if let Some(before) = found.step.checked_sub(1) {
            let hopeful =
                graph.edges(after(before)).iter().filter(|it| !self.is_doomed(it.target()));
            // One that can come before or after the fatal step, to the same end, is no rival.
            let fatal = path[before];
            let then = |first: Edge, event: usize| {
                graph
                    .edges(first.target())
                    .iter()
                    .find(|it| it.event() == event)
                    .map(|it| it.target())
            };
            let competes = |it: &&Edge| {
                then(**it, fatal.event()).is_none_or(|end| then(fatal, it.event()) != Some(end))
            };
            found.alternatives = hopeful.filter(competes).map(|edge| edge.event()).collect();
        }
        Some(found)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_step_that_leaves_the_last_cycle_is_the_point_of_no_return() {
        let graph = StateGraph::from_steps(4, [(0, 0, 1), (1, 1, 0), (1, 2, 2), (2, 3, 3)]);
        let path = graph.shortest_path(0, |state| state == 3).unwrap();
        let found = Fates::of_deadlock(&graph).no_return(&graph, 0, &path).unwrap();
        assert_eq!((found.step, &found.alternatives[..]), (2, &[1][..]));
        assert_eq!(found.summary(), "Step 2 was the point of no return.");
        assert_eq!(Fates::of_finishing(&graph, [3]).no_return(&graph, 0, &path), None);
        let hopeless = Fates::of_finishing(&graph, []).no_return(&graph, 0, &path).unwrap();
        assert_eq!(hopeless.summary(), "No run can finish.");
    }
}
