//! Temporal questions on a coloured net. They count tokens whatever their colours, and a transition
//! is enabled, or treated fairly, under any binding.

use std::ops::Range;

use super::{ColouredNet, ColouredRun, StateSpace};
use crate::behaviour::temporal::{Atom, Local, Meter, Space, Task, Terms};
use crate::graph::Edge;
use crate::logic::{self, Query, Remark, Reply, Trace};
use crate::net::Marking;
use crate::{Budget, Method, Stopped};

struct Listing<'a> {
    space: &'a StateSpace,
    terms: &'a Terms,
    budget: &'a Budget,
    meter: Meter,
    /// The state that was last looked at.
    counts: (usize, Marking),
}

impl StateSpace {
    /// As [`logic::ask`], for queries on the net's skeleton. Where the space is not whole, only what
    /// its listed part settles is decided.
    pub fn ask(
        &self,
        net: &ColouredNet,
        queries: &[Query],
        with_remarks: bool,
        budget: &Budget,
    ) -> Vec<Reply> {
        let (skeleton, goal) = (net.skeleton(), net.goal());
        let decide = |terms: &Terms, tasks: &[Task], budget: &Budget| {
            let decide = |task| {
                let (meter, counts) = (Meter::default(), (0, self.counts(0)));
                let found = Listing { space: self, terms, budget, meter, counts }.decide(net, task);
                let unfinished = || self.unfinished().unwrap_or(Stopped::Cancelled.into());
                found.map_or_else(Reply::undecided, |it| {
                    it.unwrap_or_else(|| Reply::undecided(unfinished()))
                })
            };
            tasks.iter().map(decide).collect()
        };
        let mut replies =
            logic::answer(skeleton, goal.as_ref(), queries, with_remarks, budget, decide);
        if self.has_may_steps() {
            replies.iter_mut().for_each(|reply| reply.remarks.push(Remark::MaySteps));
        }
        replies
    }

    /// The stem and one round of the cycle, with their bindings, for a trace that [`ask`](Self::ask) gave.
    pub fn run_of(&self, trace: &Trace) -> ColouredRun {
        self.run_along(&trace.edges)
    }
}

impl Listing<'_> {
    fn decide(&mut self, net: &ColouredNet, task: &Task) -> Result<Option<Reply>, Stopped> {
        let (terms, mut local) = (self.terms, Local::default());
        for round in [0, 2, 4, Local::ROUNDS] {
            let reply = match task {
                Task::Ctl(root, demands) => {
                    local.ctl(self, (terms, *root, demands), net.skeleton(), round)?
                }
                Task::Ltl(root, demands) => local.ltl(self, (terms, *root, demands), round)?,
                Task::Bound(atom) => return self.bound(*atom),
            };
            if reply.is_some() {
                return Ok(reply);
            }
        }
        Ok(None)
    }

    fn bound(&mut self, atom: usize) -> Result<Option<Reply>, Stopped> {
        let (Atom::AtLeast(sum), None) = (self.terms.atom(atom), self.space.failure()) else {
            return Ok(None);
        };
        let mut most = 0;
        for state in self.space.states() {
            self.spend(16)?;
            let counts = self.space.counts(state);
            most = most.max(sum.sum(|place| counts[place]));
        }
        Ok(Some(Reply::bounded(Method::EXPLICIT, Some(most))))
    }

    fn edges(&self, state: usize) -> Option<&[Edge]> {
        self.space.is_expanded(state).then(|| self.space.graph().edges(state))
    }
}

impl Space for Listing<'_> {
    fn expand(&mut self, state: usize) -> Result<Option<Range<usize>>, Stopped> {
        Ok(self.edges(state).map(|edges| 0..edges.len()))
    }

    fn edge(&self, state: usize, position: usize) -> Edge {
        self.space.graph().edges(state)[position]
    }

    fn transition(&self, edge: Edge) -> usize {
        self.space.step(edge.event()).transition().index()
    }

    fn meets(&mut self, atom: usize, state: usize) -> Option<bool> {
        match self.terms.atom(atom) {
            Atom::AtLeast(sum) => {
                if self.counts.0 != state {
                    self.counts = (state, self.space.counts(state));
                }
                Some(sum.sum(|place| self.counts.1[place]) >= sum.least)
            }
            Atom::Enabled(named) => {
                let mut edges = self.edges(state)?.iter();
                Some(edges.any(|edge| named.binary_search(&self.transition(*edge)).is_ok()))
            }
        }
    }

    fn meter(&mut self) -> &mut Meter {
        &mut self.meter
    }

    fn beat(&mut self) -> Result<(), Stopped> {
        self.budget.check_size(0, self.meter.bytes)
    }
}
