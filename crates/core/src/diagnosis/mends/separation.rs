//! As few linear inequalities as can be found, that all good points meet and each bad one breaks.
//!
//! Linear programs propose them, and each is then made whole and checked in whole numbers. Keeping
//! to the largest good and the smallest bad points is from Chen, Li, Khalgui and Mosbahi, *Design
//! of a maximally permissive liveness-enforcing Petri net supervisor for flexible manufacturing
//! systems*, 2011.

use std::time::Duration;

use fastrand::Rng;
use fixedbitset::FixedBitSet;

use crate::solve::{Compare, LinearProgram, Unsolved};
use crate::{Budget, Stopped};

/// A marking less the initial one, which is good.
pub(super) type Point = Vec<i64>;

/// The search for fewer ends after so many orders in a row that gained nothing.
const MOST_IDLE_ROUNDS: usize = 8;
/// How many bad points one inequality is tried on, besides those that it cuts off anyway.
const MOST_TRIED: usize = 150;
/// Of the good points that a proposal cuts off, so many are added to the next program.
const MOST_LEARNT: usize = 6;
const PATIENCE: Duration = Duration::from_secs(5);

/// `weights · point ≤ bound`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Inequality {
    pub(super) weights: Vec<i64>,
    pub(super) bound: i128,
}

impl Inequality {
    pub(super) fn sum(&self, point: &[i64]) -> i128 {
        self.weights.iter().zip(point).map(|(a, b)| i128::from(*a) * i128::from(*b)).sum()
    }

    pub(super) fn allows(&self, point: &[i64]) -> bool {
        self.sum(point) <= self.bound
    }
}

pub(super) struct Separator<'a> {
    /// The coordinates that may have a weight.
    support: &'a [usize],
    /// Whether a weight may be negative.
    is_signed: bool,
    good: Vec<&'a Point>,
    budget: &'a Budget,
}

impl<'a> Separator<'a> {
    pub(super) fn new(
        support: &'a [usize],
        is_signed: bool,
        good: &[&'a Point],
        budget: &'a Budget,
    ) -> Result<Self, Stopped> {
        let mut separator = Self { support, is_signed, good: Vec::new(), budget };
        separator.good = separator.extremes(good, 1)?;
        Ok(separator)
    }

    /// Those that no other exceeds in this direction, which speak for the rest if no weight is
    /// negative.
    fn extremes<'p>(
        &self,
        points: &[&'p Point],
        direction: i64,
    ) -> Result<Vec<&'p Point>, Stopped> {
        let mut points = points.to_vec();
        if self.is_signed {
            return Ok(points);
        }
        points.sort_by_cached_key(|it| {
            -direction * self.support.iter().map(|at| it[*at]).sum::<i64>()
        });
        let mut kept: Vec<&Point> = Vec::new();
        for point in points {
            self.budget.check()?;
            let exceeds =
                |it: &&Point| self.support.iter().all(|at| direction * (it[*at] - point[*at]) >= 0);
            if !kept.iter().any(exceeds) {
                kept.push(point);
            }
        }
        Ok(kept)
    }

    /// Inequalities for those of the points that one can cut off. If the budget ends once there
    /// are some, they are the fewest so far.
    pub(super) fn cover(&self, bad: &[&Point]) -> Result<Vec<Inequality>, Stopped> {
        let (mut bad, mut rng) = (self.extremes(bad, -1)?, Rng::with_seed(0));
        let mut pool: Vec<Inequality> = Vec::new();
        self.add_round(&mut bad, &mut pool)?;
        let (mut best, mut idle) = (fewest(&pool, &bad), 0);
        while best.len() > 1 && idle < MOST_IDLE_ROUNDS {
            rng.shuffle(&mut bad);
            if self.add_round(&mut bad, &mut pool).is_err() {
                break;
            }
            let found = fewest(&pool, &bad);
            (best, idle) = if found.len() < best.len() { (found, 0) } else { (best, idle + 1) };
        }
        Ok(best)
    }

    /// Cuts off the points in their order, each inequality as many as it can. Those that none can
    /// cut off are dropped.
    fn add_round(&self, bad: &mut Vec<&Point>, pool: &mut Vec<Inequality>) -> Result<(), Stopped> {
        let mut open = bad.clone();
        while let Some(first) = open.pop() {
            let (mut group, mut known) = (vec![first], Vec::new());
            let Some(mut found) = self.cut(&group, &mut known, false)? else {
                bad.retain(|it| *it != first);
                continue;
            };
            let mut failures = 0;
            for point in open.iter().rev() {
                if found.allows(point) && failures == MOST_TRIED {
                    continue;
                }
                group.push(point);
                if found.allows(point) {
                    match self.cut(&group, &mut known, false)? {
                        Some(wider) => found = wider,
                        None => {
                            group.pop();
                            failures += 1;
                        }
                    }
                }
            }
            open.retain(|it| found.allows(it));
            pool.push(found);
        }
        Ok(())
    }

    pub(super) fn can_cut(&self, bad: &Point) -> Result<bool, Stopped> {
        Ok(self.cut(&[bad], &mut Vec::new(), false)?.is_some())
    }

    /// An inequality that cuts off the point and keeps `core`, at the price of few good points.
    pub(super) fn cut_at_a_price(
        &self,
        bad: &Point,
        core: &[&'a Point],
    ) -> Result<Option<Inequality>, Stopped> {
        self.cut(&[bad], &mut core.to_vec(), true)
    }

    /// `known` are the good points that have stood in the way so far. Only they enter the program.
    fn cut(
        &self,
        bad: &[&Point],
        known: &mut Vec<&'a Point>,
        may_lose: bool,
    ) -> Result<Option<Inequality>, Stopped> {
        let mut lost: Vec<&Point> = Vec::new();
        let Some(mut proposal) = self.propose(bad, known)? else { return Ok(None) };
        loop {
            let (weights, bound) = &proposal;
            let excess = |it: &Point| {
                self.support.iter().zip(weights).map(|(at, by)| it[*at] as f64 * by).sum::<f64>()
                    - bound
            };
            let mut broken: Vec<(f64, &Point)> =
                self.good.iter().map(|it| (excess(it), *it)).filter(|it| it.0 > 1e-6).collect();
            broken.retain(|it| !lost.contains(&it.1) && !known.contains(&it.1));
            if broken.is_empty() {
                let kept = self.good.iter().copied().filter(|it| excess(it) <= 1e-6 || !may_lose);
                return Ok(self.made_whole(weights, &kept.collect::<Vec<_>>(), bad));
            }
            broken.sort_by(|a, b| b.0.total_cmp(&a.0));
            known.extend(broken.iter().take(if may_lose { 1 } else { MOST_LEARNT }).map(|it| it.1));
            match self.propose(bad, known)? {
                Some(next) => proposal = next,
                None if may_lose => lost.extend(known.pop()),
                None => return Ok(None),
            }
        }
    }

    /// The smallest weights, and the bound, that leave a gap of 1.
    fn propose(&self, bad: &[&Point], good: &[&Point]) -> Result<Option<(Vec<f64>, f64)>, Stopped> {
        let mut program = LinearProgram::new();
        let signs: &[(f64, f64)] =
            if self.is_signed { &[(1.0, 1.0), (-1.0, 2.0)] } else { &[(1.0, 1.0)] };
        let parts: Vec<_> = (0..self.support.len())
            .flat_map(|at| signs.iter().map(move |sign| (at, *sign)))
            .map(|(at, (sign, cost))| (at, sign, program.variable(cost, 0.0)))
            .collect();
        let bound = program.variable(0.5, 0.0);
        for (points, compare, gap) in [(good, Compare::Le, 0.0), (bad, Compare::Ge, 1.0)] {
            for point in points {
                let terms = parts
                    .iter()
                    .map(|(at, sign, it)| (*it, sign * point[self.support[*at]] as f64));
                program.require(
                    terms.filter(|it| it.1 != 0.0).chain([(bound, -1.0)]),
                    compare,
                    gap,
                );
            }
        }
        match program.solve(PATIENCE, self.budget) {
            Ok(solution) => {
                let mut weights = vec![0.0; self.support.len()];
                parts.iter().for_each(|(at, sign, it)| weights[*at] += sign * solution.value(*it));
                Ok(Some((weights, solution.value(bound))))
            }
            Err(Unsolved::Infeasible) => Ok(None),
            Err(Unsolved::GaveUp) => self.budget.check().map(|()| None),
        }
    }

    /// The first multiple that still parts the points when it is rounded.
    fn made_whole(&self, weights: &[f64], good: &[&Point], bad: &[&Point]) -> Option<Inequality> {
        (1..=16).chain((5..20).map(|power| 1 << power)).find_map(|scale| {
            let mut whole = Inequality { weights: vec![0; bad[0].len()], bound: 0 };
            for (at, weight) in self.support.iter().zip(weights) {
                whole.weights[*at] = (weight * f64::from(scale)).round() as i64;
            }
            whole.bound = good.iter().map(|it| whole.sum(it)).fold(0, i128::max);
            bad.iter().all(|it| !whole.allows(it)).then_some(whole)
        })
    }
}

/// A small part of the pool that cuts off all that the pool does: the best of a greedy choice from
/// each start.
pub(super) fn fewest(pool: &[Inequality], bad: &[&Point]) -> Vec<Inequality> {
    let cut = |it: &Inequality| (0..bad.len()).filter(|at| !it.allows(bad[*at])).collect();
    let sets: Vec<FixedBitSet> = pool.iter().map(cut).collect();
    let from = |start: usize| {
        let (mut chosen, mut covered) = (vec![start], sets[start].clone());
        while let Some((_, next)) = (0..sets.len())
            .map(|at| (sets[at].difference_count(&covered), at))
            .filter(|(gain, _)| *gain > 0)
            .max()
        {
            chosen.push(next);
            covered.union_with(&sets[next]);
        }
        for at in (0..chosen.len()).rev() {
            let others = || chosen.iter().filter(|it| **it != chosen[at]);
            if sets[chosen[at]].ones().all(|point| others().any(|it| sets[*it].contains(point))) {
                chosen.remove(at);
            }
        }
        chosen
    };
    let size =
        |at: &usize| pool[*at].weights.iter().map(|it| u128::from(it.unsigned_abs())).sum::<u128>();
    let best = (0..pool.len().min(200))
        .map(from)
        .min_by_key(|it| (it.len(), it.iter().map(size).sum::<u128>()));
    best.into_iter().flatten().map(|at| pool[at].clone()).collect()
}
