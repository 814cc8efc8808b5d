//! The marking graph with every marking at hand, for analyses that look at them.

use super::{Explored, explore};
use crate::Budget;
use crate::net::{Marking, Net, Run, TransitionId};

/// Its events are the positions of transitions.
pub type MarkingGraph = Explored<Marking>;

/// Lists markings until the budget ends, so give it a limit on states if the net may be unbounded.
///
/// ```
/// use refinet_core::{Budget, net::Net};
/// use refinet_core::graph::marking_graph;
///
/// let net: Net = "t: a > b; u: c > d; init a c".parse()?;
/// let markings = marking_graph(&net, net.initial(), &Budget::default()).whole()?;
/// assert_eq!((markings.graph().state_count(), markings.graph().edge_count()), (4, 4));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn marking_graph(net: &Net, from: &Marking, budget: &Budget) -> MarkingGraph {
    let heap_bytes = |marking: &Marking| size_of_val(marking.counts());
    explore(from.clone(), budget, heap_bytes, |marking, steps| {
        for transition in net.transitions() {
            steps.extend(net.fire(marking, transition)?.map(|after| (transition.index(), after)));
        }
        Ok(())
    })
}

impl MarkingGraph {
    /// A shortest run from the first marking.
    pub fn run_to(&self, state: usize) -> Run {
        self.events_to(state).into_iter().map(TransitionId::new).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Stopped;
    use crate::testing::{Kind, TWO_REVIEWERS, for_seeds, net, random_net};

    #[test]
    fn two_reviewers_have_eleven_markings() {
        let net = net(TWO_REVIEWERS);
        let listed = marking_graph(&net, net.initial(), &Budget::default()).whole().unwrap();
        assert_eq!((listed.graph().state_count(), listed.graph().edge_count()), (11, 15));
    }

    #[test]
    fn an_unbounded_net_ends_at_the_limit() {
        let net = net("t: > a");
        let listed = marking_graph(&net, net.initial(), &Budget::default().with_states(50));
        assert_eq!(listed.stopped(), Some(&Stopped::States(50)));
    }

    #[test]
    fn every_marking_has_a_run_that_replays() {
        for_seeds(100, |rng| {
            let net = random_net(rng, Kind::Extended);
            let listed = marking_graph(&net, net.initial(), &Budget::default().with_states(60));
            for (state, marking) in listed.states().enumerate() {
                assert_eq!(net.replay(&listed.run_to(state)).as_ref(), Ok(marking));
            }
        });
    }
}
