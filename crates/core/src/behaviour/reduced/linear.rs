//! The state equation of a model.

use std::time::Duration;

use crate::Budget;
use crate::behaviour::model::{Model, Touch};
use crate::structure::Counts;
pub(super) use crate::structure::Range;

/// The solver cannot be cancelled, so this is how long it may go on once nobody waits for it.
const SOLVER_TIME: Duration = Duration::from_millis(250);

/// Whether the net is bounded from any initial marking.
pub(super) fn is_structurally_bounded(model: &Model, budget: &Budget) -> bool {
    counts(model).is_structurally_bounded(budget)
}

/// Weights by which every marking within the ranges counts for more than the initial one.
pub(super) fn refute(model: &Model, ranges: &[Range], budget: &Budget) -> Option<Vec<i128>> {
    let certificate = counts(model).refute(ranges, &[], 0, budget)?;
    Some(certificate.weights.into_iter().map(i128::from).collect())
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
