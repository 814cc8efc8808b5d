//! Proofs from the state equation. By Farkas's lemma each is a weighted token count that no firing
//! raises. A linear program proposes the weights, and they are checked in whole numbers.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use microlp::{ComparisonOp, OptimizationDirection, Problem, Solution, Variable};

use crate::Budget;
use crate::behaviour::model::Model;

/// The solver cannot be cancelled, so this is how long it may go on once nobody waits for it.
const SOLVER_TIME: Duration = Duration::from_millis(250);
const POLL: Duration = Duration::from_millis(2);

/// The least, and if there is one the most, that a place holds.
pub(super) type Range = (u64, Option<u64>);

/// Whether the net is bounded from any initial marking.
pub(super) fn is_structurally_bounded(model: &Model, budget: &Budget) -> bool {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let terms: Vec<_> = (0..model.places())
        .map(|_| vec![(problem.add_var(1.0, (1.0, f64::INFINITY)), 1.0)])
        .collect();
    solve(model, problem, &terms, budget, |weights| weights.iter().all(|weight| *weight > 0))
        .is_some()
}

/// Weights by which every marking within the ranges counts for more than the initial one.
pub(super) fn refute(model: &Model, ranges: &[Range], budget: &Budget) -> Option<Vec<i128>> {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let (mut terms, mut gap) = (Vec::new(), Vec::new());
    for (&(least, most), &initial) in ranges.iter().zip(&model.initial) {
        let parts = [Some((1.0, least)), most.map(|most| (-1.0, most))].into_iter().flatten();
        let parts = parts.map(|(sign, count)| {
            let variable = problem.add_var(1.0, (0.0, f64::INFINITY));
            gap.push((variable, sign * (count as f64 - initial as f64)));
            (variable, sign)
        });
        terms.push(parts.collect());
    }
    problem.add_constraint(gap, ComparisonOp::Ge, 1.0);
    solve(model, problem, &terms, budget, |weights| {
        let mut places = weights.iter().zip(ranges).zip(&model.initial);
        let gap = places.try_fold(0i128, |gap, ((weight, (least, most)), initial)| {
            let count = if *weight < 0 { (*most)? } else { *least };
            gap.checked_add(weight.checked_mul(i128::from(count) - i128::from(*initial))?)
        });
        gap.is_some_and(|gap| gap > 0)
    })
}

/// Each place's weight is the sum of its `terms`.
fn solve(
    model: &Model,
    mut problem: Problem,
    terms: &[Vec<(Variable, f64)>],
    budget: &Budget,
    serves: impl Fn(&[i128]) -> bool,
) -> Option<Vec<i128>> {
    // A reset takes at least the tokens that the transition needs.
    let change = |touch: &crate::behaviour::model::Touch| {
        i128::from(touch.give) - i128::from(if touch.reset { touch.least } else { touch.take })
    };
    for touches in &model.touches {
        let changed = touches.iter().filter(|touch| change(touch) != 0);
        let sum: Vec<_> = changed
            .flat_map(|touch| {
                terms[touch.place].iter().map(|(it, sign)| (*it, sign * change(touch) as f64))
            })
            .collect();
        if !sum.is_empty() {
            problem.add_constraint(sum, ComparisonOp::Le, 0.0);
        }
    }
    let solution = solve_aside(problem, budget)?;
    let weight = |terms: &Vec<(Variable, f64)>| {
        terms.iter().map(|(it, sign)| sign * solution.var_value(*it)).sum()
    };
    let proposed: Vec<f64> = terms.iter().map(weight).collect();
    let noise = proposed.iter().fold(0.0, |most, weight| weight.abs().max(most)) * 1e-9;
    let unit =
        proposed.iter().map(|it| it.abs()).filter(|it| *it > noise).reduce(f64::min).unwrap_or(1.0);
    let never_rises = |weights: &[i128]| {
        model.touches.iter().all(|touches| {
            let rise = touches.iter().try_fold(0i128, |rise, touch| {
                let weight =
                    Some(weights[touch.place]).filter(|weight| !touch.reset || *weight >= 0)?;
                rise.checked_add(weight.checked_mul(change(touch))?)
            });
            rise.is_some_and(|rise| rise <= 0)
        })
    };
    (1..=60).find_map(|scale| {
        let weights: Vec<i128> =
            proposed.iter().map(|it| (it / unit * f64::from(scale)).round() as i128).collect();
        (serves(&weights) && never_rises(&weights)).then_some(weights)
    })
}

/// On a thread of its own, which is left behind if the budget ends.
fn solve_aside(mut problem: Problem, budget: &Budget) -> Option<Solution> {
    problem.set_time_limit(SOLVER_TIME);
    let (done, solved) = channel();
    let work = move || done.send(problem.solve().ok()?.into_solution().ok()?).ok();
    budget.check().ok()?;
    std::thread::Builder::new().spawn(work).ok()?;
    loop {
        match solved.recv_timeout(POLL) {
            Err(RecvTimeoutError::Timeout) => budget.check().ok()?,
            ended => return ended.ok(),
        }
    }
}
