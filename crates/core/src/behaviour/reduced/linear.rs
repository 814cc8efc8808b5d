//! The state equation of a model.

use std::time::Duration;

use crate::Budget;
use crate::behaviour::model::{Model, Touch};
pub(super) use crate::structure::Range;
use crate::structure::{Counts, Inequality};

/// The solver cannot be cancelled, so this is how long it may go on once nobody waits for it.
const SOLVER_TIME: Duration = Duration::from_millis(250);

/// Whether the net is bounded from any initial marking.
pub(super) fn is_structurally_bounded(model: &Model, budget: &Budget) -> bool {
    counts(model).is_structurally_bounded(budget)
}

/// Why no reachable marking lies within the ranges and meets the rows: for each place, the sign of
/// its part in that, and for each row how often it is used.
pub(super) fn refute(
    model: &Model,
    ranges: &[Range],
    rows: &[&Inequality],
    budget: &Budget,
) -> Option<(Vec<i128>, Vec<i64>)> {
    let certificate = counts(model).refute(ranges, rows, 0, budget)?;
    let mut weights: Vec<i128> = certificate.weights.into_iter().map(i128::from).collect();
    for (row, times) in rows.iter().zip(&certificate.multipliers) {
        for (place, by) in &row.terms {
            weights[place.index()] -= i128::from(*by) * i128::from(*times);
        }
    }
    Some((weights, certificate.multipliers))
}

fn counts(model: &Model) -> Counts<'_> {
    // A reset takes at least the tokens that the transition needs.
    let change = |touch: &Touch| {
        let taken = if touch.reset { touch.least } else { touch.take };
        Some((touch.place, i128::from(touch.give) - i128::from(taken))).filter(|it| it.1 != 0)
    };
    let effects = model.touches.iter().map(|it| it.iter().filter_map(change).collect()).collect();
    let emptied = model.touches.iter().flatten().filter(|it| it.reset).map(|it| it.place).collect();
    Counts { initial: &model.initial, effects, emptied, constant: false, time: SOLVER_TIME }
}
