//! Where runs end up: the terminal components of a graph of states.

use crate::behaviour::{pumps, sensitive_places};
use crate::graph::{StateGraph, marking_graph};
use crate::net::{Marking, Net, Run, TransitionId};
use crate::{Budget, Stopped};

/// What is special about a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Landmark {
    /// It has no step.
    Dead,
    /// It can be reached from every state.
    Home,
    /// It lies in a component that no step leaves, which is not the only such.
    Terminal(usize),
}

/// The landmark of each state. Those from `expanded` on have steps that the graph lacks, and while
/// there are any, no state is known to be a home.
pub fn landmarks(graph: &StateGraph, expanded: usize) -> Vec<Option<Landmark>> {
    let components = graph.components();
    let is_terminal = |component: &usize| components.is_terminal(*component);
    let has_homes =
        expanded == graph.state_count() && (0..components.count()).filter(is_terminal).count() == 1;
    let landmark = |state| {
        let component =
            Some(components.of(state)).filter(is_terminal).filter(|_| state < expanded)?;
        Some(match graph.edges(state) {
            [] => Landmark::Dead,
            _ if has_homes => Landmark::Home,
            _ => Landmark::Terminal(component),
        })
    };
    graph.states().map(landmark).collect()
}

/// A run into a terminal component, and a loop in it, which is empty if nothing can fire there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ending {
    /// The steps into the component.
    pub lead_in: Run,
    /// One round of the loop.
    pub cycle: Run,
}

/// The nearest end that a run from this marking can come to: a dead marking, or a loop with no way out.
pub fn ending(net: &Net, from: &Marking, budget: &Budget) -> Result<Ending, Stopped> {
    let listed = marking_graph(net, from, budget);
    let graph = listed.graph();
    let Some(state) = landmarks(graph, listed.expanded()).iter().position(Option::is_some) else {
        // A whole graph has a terminal component.
        return Err(listed.stopped().copied().unwrap_or(Stopped::Cancelled));
    };
    let closing = |at: usize| graph.edges(at).iter().find(|edge| edge.target() == state);
    let mut cycle = graph.shortest_path(state, |at| closing(at).is_some()).unwrap_or_default();
    cycle.extend(closing(cycle.last().map_or(state, |edge| edge.target())));
    let cycle = cycle.into_iter().map(|edge| TransitionId::new(edge.event())).collect();
    Ok(Ending { lead_in: listed.run_to(state), cycle })
}

/// The end of a run that can fire again and again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repetition {
    /// How many steps come before it.
    pub start: usize,
    /// Whether each round leaves more tokens.
    pub grows: bool,
}

/// The shortest such end, if the run replays and has one.
pub fn repetition(net: &Net, run: &[TransitionId]) -> Option<Repetition> {
    let (last, sensitive) = (net.replay(run).ok()?, sensitive_places(net));
    let (mut marking, mut found) = (net.initial().clone(), None);
    for (start, transition) in run.iter().enumerate() {
        if pumps(marking.counts(), last.counts(), &sensitive) {
            found = Some(Repetition { start, grows: marking != last });
        }
        marking = net.fire(&marking, *transition).ok()??;
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{net, transition};

    #[test]
    fn a_livelock_is_a_lead_in_and_a_loop() {
        let net = net("enter: s > a; t: a > b; u: b > a; init s");
        let found = ending(&net, net.initial(), &Budget::default()).unwrap();
        assert_eq!(found.lead_in, [transition(&net, "enter")]);
        assert_eq!(found.cycle, ["t", "u"].map(|id| transition(&net, id)));
        assert_eq!(repetition(&net, &found.lead_in), None);
        let run = [found.lead_in, found.cycle].concat();
        assert_eq!(repetition(&net, &run), Some(Repetition { start: 1, grows: false }));
    }

    #[test]
    fn homes_are_the_one_terminal_component_of_a_whole_graph() {
        let graph = StateGraph::from_steps(2, [(0, 0, 1), (1, 0, 1)]);
        assert_eq!(landmarks(&graph, 2), [None, Some(Landmark::Home)]);
        let forked = StateGraph::from_steps(3, [(0, 0, 1), (1, 0, 1), (0, 1, 2)]);
        assert!(matches!(
            landmarks(&forked, 3)[..],
            [None, Some(Landmark::Terminal(_)), Some(Landmark::Dead)]
        ));
        assert!(matches!(landmarks(&forked, 2)[..], [None, Some(Landmark::Terminal(_)), None]));
    }
}
