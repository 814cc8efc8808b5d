//! Livelocks: markings from which a net goes on for ever, and can neither finish nor stop.

use super::{Counterexample, Flaw, Modal, StateSpace};
use crate::net::Marking;
use crate::{Reason, Verdict};

impl StateSpace {
    /// `must` fails if some way of deciding the ⊤ guards, marking by marking, leaves a livelock, and
    /// `may` if must-steps lead to markings that are one however they are decided.
    #[doc(hidden)]
    pub fn modal_livelock_free(&self, finish: Option<&Marking>) -> Modal {
        if finish.is_none() && self.exact_ends.is_none() {
            let why = "the net has no final marking, so going on for ever is no fault";
            let none = Verdict::Undecided(Reason::NotApplicable(why.to_owned()));
            return Modal { may: none.clone(), must: none };
        }
        let (may, must) = (self.graph(), &self.must_graph());
        let is_out = |state: usize| !self.is_expanded(state) || self.is_end(state, finish);
        let can_stop =
            may.reaching(may.states().filter(|it| is_out(*it) || must.edges(*it).is_empty()));

        // The largest set that no must-step leaves, and in which each marking has a step to stay by.
        let (may_before, must_before) = (may.reversed(), must.reversed());
        let mut staying: Vec<usize> = may.states().map(|it| may.edges(it).len()).collect();
        let mut open: Vec<usize> =
            may.states().filter(|it| is_out(*it) || staying[*it] == 0).collect();
        let mut escapes = vec![false; may.state_count()];
        while let Some(state) = open.pop() {
            if std::mem::replace(&mut escapes[state], true) {
                continue;
            }
            open.extend(must_before.edges(state).iter().map(|edge| edge.target()));
            for edge in may_before.edges(state) {
                staying[edge.target()] -= 1;
                open.extend((staying[edge.target()] == 0).then_some(edge.target()));
            }
        }
        let found = |path: Option<Vec<_>>| {
            self.verdict(
                path.map(|path| Counterexample::new(Flaw::Livelock, self.run_along(&path))),
            )
        };
        Modal {
            may: found(must.shortest_path(0, |it| !can_stop[it])),
            must: found(may.shortest_path(0, |it| !escapes[it])),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Budget;
    use crate::colour::testing::{assert_replays, random_workflow};
    use crate::graph::StateGraph;
    use crate::testing::for_seeds;

    #[test]
    fn the_verdicts_agree_with_deciding_the_open_guards_in_every_way() {
        let mut outcomes = std::collections::BTreeSet::new();
        for_seeds(600, |rng| {
            let net = random_workflow(rng);
            let (space, goal) = (StateSpace::of(&net, &Budget::default()), net.goal().unwrap());
            let (sure, unsure): (Vec<_>, Vec<_>) =
                space.graph().steps().partition(|it| space.step(it.1).is_must());
            if unsure.len() > 7 {
                return;
            }
            let has_livelock = |choice: usize| {
                let kept = unsure
                    .iter()
                    .enumerate()
                    .filter(|(at, _)| choice >> at & 1 == 1)
                    .map(|it| it.1);
                let graph = StateGraph::from_steps(
                    space.graph().state_count(),
                    sure.iter().chain(kept).copied(),
                );
                let stops =
                    graph.reaching(graph.states().filter(|it| {
                        graph.edges(*it).is_empty() || space.is_end(*it, Some(&goal))
                    }));
                graph
                    .reached_from([0])
                    .into_iter()
                    .zip(stops)
                    .any(|(is_reached, stops)| is_reached && !stops)
            };
            let found = space.modal_livelock_free(Some(&goal));
            assert_eq!(found.must.holds(), Some(!(0..1 << unsure.len()).any(has_livelock)));
            assert!(found.may.holds().unwrap() || (0..1 << unsure.len()).all(has_livelock));
            found.evidence().into_iter().for_each(|it| assert_replays(&net, &it.run));
            outcomes.insert((found.may.holds(), found.must.holds()));
        });
        assert_eq!(outcomes.len(), 3, "{outcomes:?}");
    }
}
