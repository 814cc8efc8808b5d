//! Why a CTL formula holds: one run, and what is true along it.

use foldhash::fast::RandomState;
use indexmap::IndexSet;

use super::Trace;
use super::ctl::Ctl;
use super::lasso::{Link, Listed};
use super::space::Space;
use super::terms::{Node, Term};
use crate::Stopped;
use crate::graph::Edge;
use crate::net::Net;

/// The work that may go into judging further states, for the sake of a shorter run.
const POLISH: u64 = 1 << 20;

/// Where a stretch of the run leads.
enum Stretch {
    Goal(Vec<Edge>),
    Dead(Vec<Edge>),
    Loop(Vec<Edge>, Vec<Edge>),
}

impl<S: Space> Ctl<'_, S> {
    /// For a term that has been found to hold at the start.
    pub(in crate::behaviour) fn why(
        &mut self,
        mut term: Term,
        net: &Net,
    ) -> Result<Trace, Stopped> {
        (self.effort.inner, self.effort.deepest) = (POLISH, usize::MAX);
        self.end = Some(self.space.spend(0)? + POLISH);
        let (mut stem, mut cycle, mut ends_dead) = (Vec::<Edge>::new(), Vec::new(), false);
        let mut stages = Vec::new();
        loop {
            let state = stem.last().map_or(0, |edge| edge.target());
            term = self.true_case(term, state)?;
            stages.push((stem.len(), self.terms.clause(term, net)));
            let Some(claim) = self.claim_of_a_run(term, state)? else { break };
            let stretch;
            (stretch, term) = match *self.terms.node(claim) {
                Node::SomeNext(then) => (self.step_to(then, state)?, then),
                Node::SomeUntil(_, goal) => (self.run_to(claim, goal, false, state)?, goal),
                Node::SomeUnless(_, goal) => (self.run_to(claim, goal, true, state)?, goal),
                _ => break,
            };
            match stretch {
                Stretch::Goal(edges) => {
                    stem.extend(edges);
                    if term == Term::TRUE {
                        break;
                    }
                }
                Stretch::Dead(edges) => {
                    stem.extend(edges);
                    ends_dead = true;
                    break;
                }
                Stretch::Loop(edges, round) => {
                    stem.extend(edges);
                    cycle = round;
                    break;
                }
            }
        }
        Ok(Trace { stages, ends_dead, ..self.space.trace(&stem, &cycle) })
    }

    /// Of a disjunction, a part that holds.
    fn true_case(&mut self, term: Term, state: usize) -> Result<Term, Stopped> {
        let terms = self.terms;
        if let Node::All(parts) = terms.node(term)
            && term.is_negated()
            && !terms.words.contains_key(&term)
        {
            for part in parts {
                if self.value(!*part, state)? == Some(true) {
                    return self.true_case(!*part, state);
                }
            }
        }
        Ok(term)
    }

    /// A part of the term that holds because some run exists.
    fn claim_of_a_run(&mut self, term: Term, state: usize) -> Result<Option<Term>, Stopped> {
        let (term, terms) = (self.true_case(term, state)?, self.terms);
        match terms.node(term) {
            _ if term.is_negated() || terms.is_plain(term) => Ok(None),
            Node::All(parts) => {
                let mut claims = parts.iter().map(|part| self.claim_of_a_run(*part, state));
                claims.find(|claim| *claim != Ok(None)).unwrap_or(Ok(None))
            }
            _ => Ok(Some(term)),
        }
    }

    fn step_to(&mut self, then: Term, state: usize) -> Result<Stretch, Stopped> {
        for position in self.space.expand(state)?.unwrap_or_default() {
            let edge = self.space.edge(state, position);
            if self.value(then, edge.target())? == Some(true) {
                return Ok(Stretch::Goal(vec![edge]));
            }
        }
        unreachable!("the search has found such a step")
    }

    /// Breadth first through the states in which the claim is known to hold.
    fn run_to(
        &mut self,
        claim: Term,
        goal: Term,
        may_stay: bool,
        start: usize,
    ) -> Result<Stretch, Stopped> {
        let (mut listed, mut states) =
            (Listed::default(), IndexSet::<usize, RandomState>::default());
        states.insert(start);
        listed.states.push(start);
        while let Some(&state) = listed.states.get(listed.links.len()) {
            let path = |listed: &Listed| listed.edges(&listed.path_to(listed.links.len()));
            if self.value(goal, state)? == Some(true) {
                return Ok(Stretch::Goal(path(&listed)));
            }
            let (edges, mut links) = (self.space.expand(state)?, Vec::new());
            if may_stay && edges.as_ref().is_some_and(|edges| edges.is_empty()) {
                return Ok(Stretch::Dead(path(&listed)));
            }
            for position in edges.unwrap_or_default() {
                self.space.spend(2)?;
                let edge = self.space.edge(state, position);
                if self.value(claim, edge.target())? == Some(true) {
                    let (to, is_new) = states.insert_full(edge.target());
                    listed.states.extend(is_new.then_some(edge.target()));
                    links.push(Link { to, event: Some(edge.event() as u32), postponed: 0 });
                }
            }
            listed.links.push(links);
        }
        let component = listed.fair_component(self.space, self.demands)?;
        let component = component.expect("the search has found the goal, an end or a loop");
        let (stem, cycle) = listed.lasso(self.space, self.demands, &component)?;
        Ok(Stretch::Loop(stem, cycle))
    }
}
