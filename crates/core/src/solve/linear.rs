//! Linear programs, with or without integer variables. The solver computes in floating point, so
//! what it answers is a proposal, which the caller checks in whole numbers.

use std::collections::BTreeMap;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

pub(crate) use microlp::{ComparisonOp as Compare, Variable};
use microlp::{Error, OptimizationDirection, Problem};

use crate::Budget;

const POLL: Duration = Duration::from_millis(2);

/// A sum of costs to be made least.
pub(crate) struct LinearProgram(Problem);

pub(crate) struct Solution(microlp::Solution);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unsolved {
    /// As far as floating point can tell, so it proves nothing.
    Infeasible,
    /// The time or the budget ended, the cost has no least value, or the numbers were too hard.
    GaveUp,
}

impl LinearProgram {
    pub(crate) fn new() -> Self {
        Self(Problem::new(OptimizationDirection::Minimize))
    }

    /// A real number of at least `least`.
    pub(crate) fn variable(&mut self, cost: f64, least: f64) -> Variable {
        self.0.add_var(cost, (least, f64::INFINITY))
    }

    /// A whole number from `least` to `most`.
    pub(crate) fn integer(&mut self, cost: f64, least: i32, most: i32) -> Variable {
        self.0.add_integer_var(cost, (least, most))
    }

    /// A variable may come in several terms.
    pub(crate) fn require(
        &mut self,
        terms: impl IntoIterator<Item = (Variable, f64)>,
        compare: Compare,
        bound: f64,
    ) {
        let mut sum = BTreeMap::new();
        terms.into_iter().for_each(|(variable, by)| *sum.entry(variable).or_insert(0.0) += by);
        self.0.add_constraint(sum.into_iter().collect::<Vec<_>>(), compare, bound);
    }

    /// The solver cannot be cancelled, so it runs on a thread of its own, for `time` at most, and
    /// is left behind if the budget ends sooner.
    pub(crate) fn solve(mut self, time: Duration, budget: &Budget) -> Result<Solution, Unsolved> {
        let go_on = || budget.check().map_err(|_| Unsolved::GaveUp);
        go_on()?;
        self.0.set_time_limit(budget.time_left().map_or(time, |left| left.min(time)));
        let (done, solved) = channel();
        let work = move || {
            done.send(match self.0.solve() {
                Ok(outcome) => outcome.into_solution().map(Solution).map_err(|_| Unsolved::GaveUp),
                Err(Error::Infeasible) => Err(Unsolved::Infeasible),
                Err(_) => Err(Unsolved::GaveUp),
            })
            .ok()
        };
        std::thread::Builder::new().spawn(work).map_err(|_| Unsolved::GaveUp)?;
        loop {
            match solved.recv_timeout(POLL) {
                Err(RecvTimeoutError::Timeout) => go_on()?,
                ended => return ended.unwrap_or(Err(Unsolved::GaveUp)),
            }
        }
    }
}

impl Solution {
    /// An integer variable's value is near a whole number, and has to be rounded.
    pub(crate) fn value(&self, variable: Variable) -> f64 {
        self.0.var_value(variable)
    }
}

/// Vectors of whole numbers in about the proportions of `values`, the smallest first.
pub(crate) fn in_whole_numbers(values: &[f64]) -> impl Iterator<Item = Vec<i64>> {
    let sizes = values.iter().map(|value| value.abs());
    let noise = sizes.clone().fold(0.0, f64::max) * 1e-9;
    let unit = sizes.filter(|size| *size > noise).reduce(f64::min).unwrap_or(1.0);
    (1..=60).map(move |scale| {
        let whole = |value: &f64| (value / unit * f64::from(scale)).round() as i64;
        values.iter().map(|value| if value.abs() > noise { whole(value) } else { 0 }).collect()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn least_with_twice(compare: Compare, is_whole: bool) -> Result<f64, Unsolved> {
        let mut program = LinearProgram::new();
        let x = if is_whole { program.integer(1.0, 0, 9) } else { program.variable(1.0, 0.0) };
        program.require([(x, 1.0), (x, 1.0)], compare, 3.0);
        Ok(program.solve(Duration::from_secs(60), &Budget::default())?.value(x))
    }

    #[test]
    fn integer_variables_take_whole_values() {
        assert_eq!(least_with_twice(Compare::Ge, false), Ok(1.5));
        assert_eq!(least_with_twice(Compare::Ge, true).map(f64::round), Ok(2.0));
        assert_eq!(least_with_twice(Compare::Eq, true), Err(Unsolved::Infeasible));
    }

    #[test]
    fn fractions_become_whole_numbers_and_noise_becomes_zero() {
        assert!(in_whole_numbers(&[0.5, -0.75, 1e-13]).any(|whole| whole == [2, -3, 0]));
    }
}
