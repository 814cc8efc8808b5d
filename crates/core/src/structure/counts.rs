//! Proofs by weighted token counts. By Farkas's lemma, the state equation rules out a set of
//! markings exactly if some count that no firing raises is higher in all of them than at the start.
//! A linear program proposes the weights, and they are checked in whole numbers.

use std::time::Duration;

use num_bigint::BigInt;
use num_traits::Signed;

use crate::Budget;
use crate::net::PlaceId;
use crate::solve::{Compare, LinearProgram, Variable, in_whole_numbers};

/// The least, and if there is one the most, that a place holds.
pub(crate) type Range = (u64, Option<u64>);

/// That a weighted count of tokens is at least so much.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Inequality {
    pub(crate) terms: Vec<(PlaceId, i32)>,
    pub(crate) least: i128,
}

impl Inequality {
    pub(crate) fn sum(&self, tokens: impl Fn(PlaceId) -> u64) -> i128 {
        self.terms.iter().map(|(place, by)| i128::from(*by) * i128::from(tokens(*place))).sum()
    }

    pub(crate) fn negated(&self) -> Self {
        let terms = self.terms.iter().map(|(place, by)| (*place, -by)).collect();
        Self { terms, least: 1 - self.least }
    }
}

/// What the state equation knows of a net. Places are given by their indices.
pub(crate) struct Counts<'a> {
    pub(crate) initial: &'a [u64],
    /// For each transition, what it adds to the places that it changes.
    pub(crate) effects: Vec<Vec<(usize, i128)>>,
    /// The places from which a firing can take more than its effect says.
    pub(crate) emptied: Vec<usize>,
    /// Whether only counts that no firing changes are wanted.
    pub(crate) constant: bool,
    /// How long the solver may take.
    pub(crate) time: Duration,
}

/// With y the weights and λ the multipliers of the rows a·m ≥ k: y·C ≤ 0, and every m within the
/// ranges has (y − Σλa)·m + Σλk > y·m₀. One that also met the rows would have y·m > y·m₀.
pub(crate) struct Certificate {
    pub(crate) weights: Vec<i64>,
    pub(crate) multipliers: Vec<i64>,
}

type Sum = Vec<(Variable, f64)>;

impl Counts<'_> {
    /// Whether the net is bounded from any initial marking.
    pub(crate) fn is_structurally_bounded(&self, budget: &Budget) -> bool {
        let mut program = LinearProgram::new();
        let weights: Vec<Sum> =
            self.initial.iter().map(|_| vec![(program.variable(1.0, 1.0), 1.0)]).collect();
        self.propose(program, &weights, budget).is_some_and(|proposed| {
            in_whole_numbers(&proposed)
                .any(|weights| weights.iter().all(|it| *it > 0) && self.never_rises(&weights))
        })
    }

    /// Why no reachable marking lies within the ranges and meets all the rows. The first `dear`
    /// rows are used least.
    pub(crate) fn refute(
        &self,
        ranges: &[Range],
        rows: &[&Inequality],
        dear: usize,
        budget: &Budget,
    ) -> Option<Certificate> {
        let mut program = LinearProgram::new();
        let (mut gap, mut from_rows) = (Sum::new(), vec![Sum::new(); ranges.len()]);
        let mut multipliers = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            let times = program.variable(if index < dear { 3.0 } else { 0.01 }, 0.0);
            gap.push((times, row.least as f64));
            row.terms.iter().for_each(|(at, by)| from_rows[at.index()].push((times, (*by).into())));
            multipliers.push(vec![(times, 1.0)]);
        }
        let mut weights = Vec::new();
        for ((&(least, most), &initial), mut weight) in
            ranges.iter().zip(self.initial).zip(from_rows)
        {
            // Small weights are easier to read, and positive ones easier than negative ones.
            let mut cost = 1.0;
            let size = (!weight.is_empty()).then(|| {
                cost = 0.0;
                [(program.variable(1.0, 0.0), -1.0), (program.variable(2.0, 0.0), 1.0)]
            });
            for (sign, dearer, count) in [(1.0, 1.0, Some(least)), (-1.0, 2.0, most)] {
                let Some(count) = count else { continue };
                let part = program.variable(cost * dearer, 0.0);
                gap.push((part, sign * count as f64));
                weight.push((part, sign));
            }
            if let Some(size) = size {
                program.require(weight.iter().copied().chain(size), Compare::Eq, 0.0);
                weight = size.map(|(part, sign)| (part, -sign)).to_vec();
            }
            gap.extend(weight.iter().map(|(part, by)| (*part, -by * initial as f64)));
            weights.push(weight);
        }
        program.require(gap, Compare::Ge, 1.0);
        weights.extend(multipliers);
        let proposed = self.propose(program, &weights, budget)?;
        in_whole_numbers(&proposed).find_map(|mut weights| {
            let certificate = Certificate { multipliers: weights.split_off(ranges.len()), weights };
            self.accepts(&certificate, ranges, rows).then_some(certificate)
        })
    }

    /// The values of the sums, of which the first are the weights of the places.
    fn propose(
        &self,
        mut program: LinearProgram,
        sums: &[Sum],
        budget: &Budget,
    ) -> Option<Vec<f64>> {
        let compare = if self.constant { Compare::Eq } else { Compare::Le };
        for effect in self.effects.iter().filter(|effect| !effect.is_empty()) {
            let terms = effect.iter().flat_map(|&(place, change)| {
                sums[place].iter().map(move |(part, by)| (*part, by * change as f64))
            });
            program.require(terms, compare, 0.0);
        }
        for place in &self.emptied {
            program.require(sums[*place].iter().copied(), Compare::Ge, 0.0);
        }
        let solution = program.solve(self.time, budget).ok()?;
        let value = |sum: &Sum| sum.iter().map(|(part, by)| by * solution.value(*part)).sum();
        Some(sums.iter().map(value).collect())
    }

    /// By how much each transition changes the count.
    pub(crate) fn changes(&self, weights: &[i64]) -> impl Iterator<Item = BigInt> {
        self.effects.iter().map(|effect| {
            let weighted = effect.iter().filter(|(place, _)| weights[*place] != 0);
            weighted.map(|(place, by)| BigInt::from(*by) * weights[*place]).sum()
        })
    }

    fn never_rises(&self, weights: &[i64]) -> bool {
        self.emptied.iter().all(|place| weights[*place] >= 0)
            && self.changes(weights).all(|change| !change.is_positive())
    }

    /// Checks a certificate exactly.
    pub(crate) fn accepts(&self, it: &Certificate, ranges: &[Range], rows: &[&Inequality]) -> bool {
        let mut rest: Vec<BigInt> = it.weights.iter().map(|weight| (*weight).into()).collect();
        let mut gap: BigInt = rest.iter().zip(self.initial).map(|(by, held)| -(by * held)).sum();
        for (row, times) in rows.iter().zip(&it.multipliers) {
            row.terms.iter().for_each(|(at, by)| rest[at.index()] -= BigInt::from(*by) * times);
            gap += BigInt::from(row.least) * times;
        }
        for (by, &(least, most)) in rest.iter().zip(ranges) {
            let Some(count) = (if by.is_negative() { most } else { Some(least) }) else {
                return false;
            };
            gap += by * count;
        }
        gap.is_positive()
            && it.multipliers.iter().all(|it| *it >= 0)
            && self.never_rises(&it.weights)
    }
}
