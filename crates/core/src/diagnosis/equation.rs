//! The state equation M = M₀ + C·x, and whether firing counts x are those of a run.

use std::time::Duration;

use indexmap::IndexMap;

use crate::graph::explore;
use crate::net::{Marking, Net, Run, TransitionId};
use crate::solve::{Compare, LinearProgram};
use crate::structure::Incidence;
use crate::{Budget, Reason, Stopped};

/// The state equation of one net.
pub struct StateEquation<'a> {
    net: &'a Net,
    incidence: Incidence,
}

impl<'a> StateEquation<'a> {
    /// A net with a reset arc has none.
    pub fn of(net: &'a Net) -> Result<Self, Reason> {
        Ok(Self { net, incidence: Incidence::of(net)? })
    }

    /// M₀ + C·x, place by place. It may be negative.
    pub fn result(&self, counts: &[u32]) -> Vec<i128> {
        let mut result =
            Vec::from_iter(self.net.initial().counts().iter().map(|it| i128::from(*it)));
        for (step, count) in self.net.transitions().zip(counts) {
            for (place, by) in self.incidence.effect(step) {
                result[place.index()] += by * i128::from(*count);
            }
        }
        result
    }

    /// A longest run that fires no transition more often than its count. The counts are those of a
    /// run just if this one uses them up.
    pub fn longest_run(&self, counts: &[u32], budget: &Budget) -> Result<Run, Stopped> {
        let (net, start) = (self.net, (counts.to_vec(), self.net.initial().clone()));
        let bytes = |_: &_| 4 * net.transition_count() + 8 * net.place_count();
        let listed =
            explore(start, budget, bytes, |(left, marking): &(Vec<u32>, Marking), steps| {
                for step in net.transitions().filter(|it| left[it.index()] > 0) {
                    if let Some(next) = net.fire(marking, step)? {
                        let mut left = left.clone();
                        left[step.index()] -= 1;
                        steps.push((step.index(), (left, next)));
                    }
                }
                Ok::<(), Stopped>(())
            })
            .whole()?;
        let events = listed.events_to(listed.states().len() - 1);
        Ok(events.into_iter().map(TransitionId::new).collect())
    }

    /// Few firings that give this result, if the solver finds any.
    pub fn solve(&self, result: &[i128], budget: &Budget) -> Option<Vec<u32>> {
        let (net, mut program) = (self.net, LinearProgram::new());
        let counts = Vec::from_iter(net.transitions().map(|_| program.integer(1.0, 0, 1_000_000)));
        let mut rows = vec![Vec::new(); net.place_count()];
        for (step, count) in net.transitions().zip(&counts) {
            for (place, by) in self.incidence.effect(step) {
                rows[place.index()].push((*count, *by as f64));
            }
        }
        for (place, row) in net.places().zip(rows).filter(|(_, row)| !row.is_empty()) {
            let change = result[place.index()] - i128::from(net.initial()[place]);
            program.require(row, Compare::Eq, change as f64);
        }
        let solution = program.solve(Duration::from_secs(3), budget).ok()?;
        let counts = Vec::from_iter(counts.iter().map(|it| solution.value(*it).round() as u32));
        (self.result(&counts) == result).then_some(counts)
    }

    /// The fewest firings that leave no place below zero and are no run, among the first `most`
    /// vectors of counts.
    pub fn spurious(&self, most: usize, budget: &Budget) -> Option<Vec<u32>> {
        let net = self.net;
        // Each vector of one total, with the marking that it reaches if it is a run.
        let mut level = IndexMap::<_, _>::from_iter([(
            vec![0_u32; net.transition_count()],
            Some(net.initial().clone()),
        )]);
        let mut seen = 0;
        while !level.is_empty() {
            let mut next = IndexMap::<Vec<u32>, Option<Marking>>::new();
            for (counts, marking) in &level {
                budget.check().ok().filter(|()| seen + next.len() < most)?;
                for step in net.transitions() {
                    let mut more = counts.clone();
                    more[step.index()] += 1;
                    let reached = marking.as_ref().map(|it| net.fire(it, step)).transpose().ok()?;
                    let known = next.entry(more).or_default();
                    *known = known.take().or(reached.flatten());
                }
            }
            let mut no_runs = next.iter().filter(|(_, run)| run.is_none()).map(|(it, _)| it);
            if let Some(found) = no_runs.find(|it| self.result(it).iter().all(|it| *it >= 0)) {
                return Some(found.clone());
            }
            (seen, level) = (seen + next.len(), next);
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_solution_that_borrows_a_token_is_no_run() {
        let net = crate::testing::net("t: a b > c; u: c > b d; v: a > e; init a");
        let (equation, budget) = (StateEquation::of(&net).unwrap(), Budget::default());
        assert_eq!(equation.spurious(1000, &budget), Some(vec![1, 1, 0]));
        assert_eq!(equation.result(&[1, 1, 0]), [0, 0, 0, 1, 0]);
        assert_eq!(equation.solve(&[0, 0, 0, 1, 0], &budget), Some(vec![1, 1, 0]));
        assert_eq!(equation.solve(&[0, 0, 0, 2, 0], &budget), None);
        assert_eq!(equation.longest_run(&[1, 1, 0], &budget).unwrap().len(), 0);
        assert_eq!(equation.longest_run(&[0, 0, 1], &budget).unwrap().len(), 1);
        let ring = crate::testing::net("t: a > b; u: b > c; init a*2");
        assert_eq!(StateEquation::of(&ring).unwrap().spurious(1000, &budget), None);
    }
}
