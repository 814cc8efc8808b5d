//! Deadlocks, bounds and liveness, read off a state space.

use super::{ColouredNet, ColouredRun, Counterexample, Flaw, Modal, StateSpace};
use crate::diagnosis::Fates;
use crate::graph::{Edge, StateGraph};
use crate::net::{Marking, TransitionId};
use crate::{Method, Verdict};

impl StateSpace {
    /// Whether some step may happen in every marking but the ends: those that are declared, and
    /// those with the token counts `finish`.
    pub fn deadlock_free(&self, finish: Option<&Marking>) -> Verdict<Counterexample> {
        self.verdict(self.deadlocks(finish, 1).pop())
    }

    /// Shortest runs to the nearest deadlocks.
    pub fn deadlocks(&self, finish: Option<&Marking>, most: usize) -> Vec<Counterexample> {
        let dead: Vec<usize> = self
            .states()
            .filter(|it| self.is_stuck(self.graph(), *it, finish))
            .take(most)
            .collect();
        let fates = if dead.is_empty() { None } else { self.fates(finish) };
        dead.into_iter()
            .map(|it| self.counterexample(Flaw::Deadlock, &self.path_to(it), fates.as_ref()))
            .collect()
    }

    /// `may` fails if must-steps lead to a deadlock, and `must` if may-steps lead to a marking
    /// without a must-step.
    pub fn modal_deadlock_free(&self, finish: Option<&Marking>) -> Modal {
        let possible = self.deadlock_free(finish);
        if !self.has_may_steps() {
            return Modal { may: possible.clone(), must: possible };
        }
        let must = self.must_graph();
        let certain = must.shortest_path(0, |it| self.is_stuck(self.graph(), it, finish));
        let certain = certain
            .map(|path| self.counterexample(Flaw::Deadlock, &path, self.fates(finish).as_ref()));
        let unsure = || self.states().find(|it| self.is_stuck(&must, *it, finish));
        let unsure = || unsure().map(|it| Counterexample::new(Flaw::NoMustStep, self.run_to(it)));
        Modal {
            may: self.verdict(certain),
            must: self.verdict(possible.evidence().cloned().or_else(unsure)),
        }
    }

    /// Whether there is a number of tokens that no place ever exceeds.
    pub fn bounded(&self) -> Verdict<Counterexample> {
        self.verdict(self.pump.and_then(|(earlier, later)| {
            let before = self.counts(earlier);
            let (place, _) =
                self.counts(later).marked().find(|(place, now)| *now > before[*place])?;
            Some(Counterexample::new(
                Flaw::Pump(self.run_to(earlier).steps.len(), place),
                self.run_to(later),
            ))
        }))
    }

    /// Whether no place ever holds two tokens, of whatever colours.
    pub fn safe(&self) -> Verdict<Counterexample> {
        self.verdict(self.states().find_map(|state| {
            let (place, _) = self.counts(state).marked().find(|(_, tokens)| *tokens > 1)?;
            Some(Counterexample::new(Flaw::Unsafe(place), self.run_to(state)))
        }))
    }

    /// Whether each transition may fire in some run.
    pub fn quasi_live(&self, net: &ColouredNet) -> Verdict<Counterexample> {
        let never = self.never_fired(net, self.graph());
        if never.is_empty() {
            return Verdict::Holds(Method::EXPLICIT);
        }
        let found =
            Counterexample::new(Flaw::NeverFire(never), ColouredRun::from(net.initial().clone()));
        self.verdict(self.failure().is_none().then_some(found))
    }

    /// Whether each transition can always fire again, under some binding.
    pub fn live(&self, net: &ColouredNet) -> Verdict<Counterexample> {
        let components = self.graph().components();
        let mut closed: Vec<Vec<usize>> = components.members();
        closed.retain(|states| {
            components.is_terminal(components.of(states[0]))
                && states.iter().all(|it| self.is_expanded(*it))
        });
        closed.sort_by_key(|states| states[0]);
        self.verdict(closed.iter().find_map(|states| {
            let edges = states.iter().flat_map(|state| self.graph().edges(*state));
            let dead = *self.absent(net, edges).first()?;
            Some(Counterexample::new(Flaw::Dies(dead), self.run_to(states[0])))
        }))
    }

    /// Whether may-steps lead back to the start from every marking.
    pub fn reversible(&self) -> Verdict<Counterexample> {
        let may_return = self
            .graph()
            .reaching([0].into_iter().chain(self.expanded()..self.graph().state_count()));
        self.verdict(
            may_return
                .iter()
                .position(|it| !it)
                .map(|it| Counterexample::new(Flaw::NoWayBack, self.run_to(it))),
        )
    }

    pub(super) fn verdict(&self, found: Option<Counterexample>) -> Verdict<Counterexample> {
        match (found, self.unfinished()) {
            (Some(found), _) => Verdict::Fails(Method::EXPLICIT, found),
            (None, Some(reason)) => Verdict::Undecided(reason),
            (None, None) => Verdict::Holds(Method::EXPLICIT),
        }
    }

    fn is_stuck(&self, graph: &StateGraph, state: usize, finish: Option<&Marking>) -> bool {
        self.is_expanded(state) && graph.edges(state).is_empty() && !self.is_end(state, finish)
    }

    /// For each state, whether no run of may-steps leads from it to the token counts `finish`, or
    /// without those, past every deadlock. `None` unless the graph is whole.
    #[doc(hidden)]
    pub fn doomed(&self, finish: Option<&Marking>) -> Option<Vec<bool>> {
        let fates = self.fates(finish)?;
        Some(self.graph().states().map(|state| fates.is_doomed(state)).collect())
    }

    fn fates(&self, finish: Option<&Marking>) -> Option<Fates> {
        let ends = self.states().filter(|it| self.is_end(*it, finish));
        self.failure().is_none().then(|| match finish.is_some() || self.exact_ends.is_some() {
            true => Fates::of_finishing(self.graph(), ends),
            false => Fates::of_deadlock(self.graph()),
        })
    }

    /// The path starts in state 0.
    pub(super) fn counterexample(
        &self,
        flaw: Flaw,
        path: &[Edge],
        fates: Option<&Fates>,
    ) -> Counterexample {
        let (start, steps) = self.past_root(path);
        let no_return = fates
            .filter(|_| self.failure().is_none())
            .and_then(|it| it.no_return(self.graph(), start, steps));
        let alternatives = no_return
            .iter()
            .flat_map(|it| &it.alternatives)
            .map(|it| self.step(*it).clone())
            .collect();
        Counterexample { flaw, run: self.run_along(path), no_return, alternatives }
    }

    /// The transitions that are in no run of this graph's steps.
    pub(super) fn never_fired(&self, net: &ColouredNet, graph: &StateGraph) -> Vec<TransitionId> {
        let reached = graph.reached_from([0]);
        self.absent(net, self.states().filter(|it| reached[*it]).flat_map(|it| graph.edges(it)))
    }

    fn absent<'a>(
        &self,
        net: &ColouredNet,
        edges: impl Iterator<Item = &'a Edge>,
    ) -> Vec<TransitionId> {
        let mut fires = vec![false; net.skeleton().transition_count()];
        edges.for_each(|edge| fires[self.step(edge.event()).transition.index()] = true);
        net.skeleton().transitions().filter(|it| !fires[it.index()]).collect()
    }
}
