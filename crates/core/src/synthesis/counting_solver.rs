//! Finds one region that counts tokens, as a solution of a linear program.
//!
//! The variables are what each event takes and gives, and the first state's tokens. Those of any
//! other state follow along a spanning tree.

use super::counting::{CountingRegion, Restrictions};
use super::solver::RegionSolver;
use super::{Crossing, Inseparable, NotClosed};
use crate::graph::TransitionSystem;
use crate::solve::{Demand, ExactProgram, Point};
use crate::{Budget, Stopped};

pub(super) struct CountingSolver<'a> {
    system: &'a TransitionSystem,
    restrictions: Restrictions,
    budget: &'a Budget,
    /// The states after the first, each after the one that it is reached from.
    order: Vec<usize>,
    /// For each state, the state and the event before it in the tree.
    arrivals: Vec<Option<(usize, usize)>>,
    /// Regions that are sets of states are found much sooner by SAT.
    sets: Option<RegionSolver<'a>>,
}

const fn takes(event: usize) -> usize {
    2 * event
}

const fn gives(event: usize) -> usize {
    2 * event + 1
}

fn negated(terms: Vec<(usize, i64)>) -> impl Iterator<Item = (usize, i64)> {
    terms.into_iter().map(|(at, by)| (at, -by))
}

impl<'a> CountingSolver<'a> {
    pub(super) fn new(
        system: &'a TransitionSystem,
        restrictions: Restrictions,
        budget: &'a Budget,
    ) -> Result<Self, Stopped> {
        let (mut order, mut arrivals) = (vec![0], vec![None; system.states.len()]);
        for next in 0..system.states.len() {
            let Some(&from) = order.get(next) else { break };
            for edge in system.graph.edges(from) {
                if edge.target() != 0 && arrivals[edge.target()].is_none() {
                    arrivals[edge.target()] = Some((from, edge.event()));
                    order.push(edge.target());
                }
            }
        }
        order.remove(0);
        let are_sets = restrictions.pure && restrictions.bound == Some(1);
        let sets = are_sets.then(|| RegionSolver::new(system, budget)).transpose()?;
        Ok(Self { system, restrictions, budget, order, arrivals, sets })
    }

    /// The complement of a region is one of the same kind, so one order of the two is enough.
    pub(super) fn telling(&mut self, pair: Inseparable) -> Result<Option<CountingRegion>, Stopped> {
        let [one, other] = pair.states;
        if let Some(sets) = &mut self.sets {
            let found = sets.find(&[sets.holds[one], !sets.holds[other]])?;
            return Ok(found.map(|it| self.of_set(&it)));
        }
        let more = self.tokens_in(one).into_iter().chain(negated(self.tokens_in(other)));
        self.find(vec![Demand::at_least(more, 1)], None)
    }

    pub(super) fn forbidding(&mut self, gap: NotClosed) -> Result<Option<CountingRegion>, Stopped> {
        let NotClosed { event, state } = gap;
        if let Some(sets) = &mut self.sets {
            let found = sets.find(&[sets.left_by[event], !sets.holds[state]])?;
            return Ok(found.map(|it| self.of_set(&it)));
        }
        let lacking =
            Demand::at_least(negated(self.tokens_in(state)).chain([(takes(event), 1)]), 1);
        let no_loop = self.restrictions.pure.then(|| Demand::at_most([(gives(event), 1)], 0));
        self.find([lacking].into_iter().chain(no_loop).collect(), Some(event))
    }

    fn of_set(&self, region: &super::Region) -> CountingRegion {
        let crossing =
            |way| (0..self.system.events.len()).map(move |it| (region.crossing(it) == way).into());
        CountingRegion {
            takes: crossing(Crossing::Leaves).collect(),
            gives: crossing(Crossing::Enters).collect(),
            tokens: self.system.graph.states().map(|it| region.contains(it).into()).collect(),
        }
    }

    /// Only the event `held_back` keeps a self-loop.
    fn find(
        &self,
        demands: Vec<Demand>,
        held_back: Option<usize>,
    ) -> Result<Option<CountingRegion>, Stopped> {
        let events = 0..self.system.events.len();
        let critic = |point: &Point| self.objection(point);
        let program = ExactProgram { variables: takes(events.end) + 1, demands, critic: &critic };
        // Without a limit, any multiple of a solution is one.
        let found = match self.restrictions {
            Restrictions { bound: None, plain: false, .. } => program.least(self.budget)?,
            _ => program.whole(self.budget)?,
        };
        let Some(point) = found else { return Ok(None) };
        let weight = |variable: usize, event: usize| {
            let both = point.numerators[takes(event)].min(point.numerators[gives(event)]);
            (point.numerators[variable] - if held_back == Some(event) { 0 } else { both })
                .unsigned_abs()
        };
        let tokens = self.tokens(&point).into_iter().map(u64::try_from);
        Ok(Some(CountingRegion {
            takes: events.clone().map(|it| weight(takes(it), it)).collect(),
            gives: events.map(|it| weight(gives(it), it)).collect(),
            tokens: tokens.collect::<Result<_, _>>().map_err(|_| Stopped::Overflow)?,
        }))
    }

    fn tokens_in(&self, state: usize) -> Vec<(usize, i64)> {
        let way = std::iter::successors(self.arrivals[state], |(from, _)| self.arrivals[*from]);
        let changes = way.flat_map(|(_, event)| [(takes(event), -1), (gives(event), 1)]);
        changes.chain([(takes(self.system.events.len()), 1)]).collect()
    }

    /// In each state, times the point's denominator.
    fn tokens(&self, point: &Point) -> Vec<i128> {
        let value = |variable: usize| i128::from(point.numerators[variable]);
        let mut tokens = vec![value(takes(self.system.events.len())); self.arrivals.len()];
        for &state in &self.order {
            if let Some((from, event)) = self.arrivals[state] {
                tokens[state] = tokens[from] - value(takes(event)) + value(gives(event));
            }
        }
        tokens
    }

    /// What keeps the point from being a region of the kind that is asked for.
    fn objection(&self, point: &Point) -> Option<Demand> {
        let (tokens, value) = (self.tokens(point), |at: usize| i128::from(point.numerators[at]));
        let mut worst = (0, 0, 0);
        for (from, event, to) in self.system.graph.steps() {
            let left = tokens[from] - value(takes(event));
            let excess = left + value(gives(event)) - tokens[to];
            if excess != 0 {
                let round = self.tokens_in(from).into_iter().chain(negated(self.tokens_in(to)));
                let round = round.chain([(takes(event), -1), (gives(event), 1)]);
                let sign = if excess < 0 { 1 } else { -1 };
                return Some(Demand::raised_to_zero(round.map(|(at, by)| (at, by * sign))));
            }
            worst = worst.min((left, from, event));
        }
        if let (..0, from, event) = worst {
            return Some(Demand::at_least(
                self.tokens_in(from).into_iter().chain([(takes(event), -1)]),
                0,
            ));
        }
        let mut weights = 0..takes(self.system.events.len());
        if self.restrictions.plain
            && let Some(heavy) = weights.find(|at| point.numerators[*at] > point.denominator)
        {
            return Some(Demand::at_most([(heavy, 1)], 1));
        }
        let bound = i64::from(self.restrictions.bound?);
        let (most, fullest) = tokens.into_iter().zip(0..).max()?;
        (most > i128::from(bound) * i128::from(point.denominator))
            .then(|| Demand::at_most(self.tokens_in(fullest), bound))
    }
}
