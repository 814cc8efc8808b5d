//! Temporal questions on a coloured net. A place alone stands for its tokens of all colours, and a
//! transition is enabled, or treated fairly, under any binding.

use std::ops::Range;

use super::{ColouredNet, ColouredRun, Gauged, StateSpace};
use crate::behaviour::temporal::{Atom, Local, Meter, Space, Task, Terms};
use crate::graph::Edge;
use crate::logic::{self, Query, Remark, Reply, Trace};
use crate::net::{Marking, Net, PlaceId};
use crate::{Budget, Method, Reason, Stopped};

struct Listing<'a> {
    space: &'a StateSpace,
    /// For each set of colours that is named, the tokens that count.
    gauges: &'a [Result<Vec<bool>, String>],
    goal: Option<&'a Marking>,
    terms: &'a Terms,
    budget: &'a Budget,
    meter: Meter,
    /// The state that was last looked at.
    counts: (usize, Vec<u64>),
}

impl StateSpace {
    /// As [`logic::ask`], for queries that were read in `gauged`. Where the space is not whole, only what
    /// its listed part settles is decided.
    pub fn ask(
        &self,
        net: &ColouredNet,
        gauged: &Gauged,
        queries: &[Query],
        with_remarks: bool,
        budget: &Budget,
    ) -> Vec<Reply> {
        let (wide, goal) = (gauged.net(), net.goal());
        let gauges =
            Vec::from_iter(gauged.named.iter().map(|it| self.tokens_among(net, it, budget)));
        let decide = |terms: &Terms, tasks: &[Task], budget: &Budget| {
            let decide = |task| {
                let (meter, counts) = (Meter::default(), (usize::MAX, Vec::new()));
                let (space, gauges, goal) = (self, &gauges[..], goal.as_ref());
                let mut listing = Listing { space, gauges, goal, terms, budget, meter, counts };
                let found = listing.decide(wide, task);
                let unfinished = || self.unfinished().unwrap_or(Stopped::Cancelled.into());
                found.map_or_else(Reply::undecided, |it| {
                    it.unwrap_or_else(|| Reply::undecided(unfinished()))
                })
            };
            tasks.iter().map(decide).collect()
        };
        let is_last = |place: PlaceId| u64::from(place.index() + 1 == wide.place_count());
        let at_an_end = net.has_an_end().then(|| wide.places().map(is_last).collect::<Marking>());
        let mut replies =
            logic::answer(wide, at_an_end.as_ref(), queries, with_remarks, budget, decide);
        for (query, reply) in queries.iter().zip(&mut replies) {
            let named = query.nodes().into_iter().filter_map(|it| gauged.position(it.place()?));
            if let Some(why) = named.filter_map(|it| gauges.get(it)?.as_ref().err()).next() {
                *reply = Reply::undecided(Reason::NotApplicable(why.clone()));
            }
        }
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
    fn decide(&mut self, net: &Net, task: &Task) -> Result<Option<Reply>, Stopped> {
        let (terms, mut local) = (self.terms, Local::default());
        for round in [0, 2, 4, Local::ROUNDS] {
            let reply = match task {
                Task::Ctl(root, demands) => local.ctl(self, (terms, *root, demands), net, round)?,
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
            let counts = self.counts(state);
            most = most.max(sum.sum(|place| counts[place.index()]));
        }
        Ok(Some(Reply::bounded(Method::EXPLICIT, Some(most))))
    }

    /// Of the places, and then of the gauges.
    fn counts(&mut self, state: usize) -> &[u64] {
        let space = self.space;
        if self.counts.0 != state {
            let measure = |gauge: &Result<Vec<bool>, _>| {
                let counted =
                    space.held(state).filter(|it| gauge.as_ref().is_ok_and(|is| is[it.0]));
                counted.map(|it| it.1).sum::<u64>()
            };
            let mut counts = space.counts(state).counts().to_vec();
            counts.extend(self.gauges.iter().map(measure));
            counts.push(space.is_end(state, self.goal).into());
            self.counts = (state, counts);
        }
        &self.counts.1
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
                let counts = self.counts(state);
                Some(sum.sum(|place| counts[place.index()]) >= sum.least)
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
