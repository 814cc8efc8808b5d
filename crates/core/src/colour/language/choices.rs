//! A random choice is read as any of its outcomes: an evaluation is repeated until it has gone
//! every way.

use super::{Fault, MOST_VALUES, Machine};
use crate::words::grouped;

/// The way that the present evaluation goes.
#[derive(Default)]
pub(super) struct Trail {
    /// At each choice, the alternative to take and how many there are.
    forks: Vec<(u64, u64)>,
    passed: usize,
    ways: u64,
    is_open: bool,
    has_refused: bool,
}

impl Machine<'_> {
    /// One of so many alternatives.
    pub(super) fn choose(&mut self, alternatives: u64) -> Result<u64, Fault> {
        let trail = &mut self.trail;
        if alternatives == 0 {
            return Err(Fault::Other("a random choice has nothing to choose from".to_owned()));
        }
        if !trail.is_open {
            trail.has_refused = true;
            return Err(Fault::Other(
                "a random choice stands where one value is needed".to_owned(),
            ));
        }
        if alternatives > MOST_VALUES || trail.ways >= MOST_VALUES {
            return Err(Fault::Other(format!(
                "its random choices have more than {} outcomes",
                grouped(MOST_VALUES)
            )));
        }
        if trail.passed == trail.forks.len() {
            trail.forks.push((0, alternatives));
        }
        trail.passed += 1;
        Ok(trail.forks[trail.passed - 1].0)
    }

    /// Whether a choice has been met where none is allowed.
    pub(in crate::colour) fn has_met_choice(&self) -> bool {
        self.trail.has_refused
    }

    /// Allows choices, and sets out on the first way through them.
    pub(in crate::colour) fn first_way(&mut self) {
        self.trail.forks.clear();
        (self.trail.passed, self.trail.ways, self.trail.is_open) = (0, 0, true);
    }

    /// Sets out on the next way, if there is one.
    pub(in crate::colour) fn next_way(&mut self) -> bool {
        let trail = &mut self.trail;
        while trail.forks.pop_if(|(taken, all)| *taken + 1 == *all).is_some() {}
        (trail.passed, trail.ways) = (0, trail.ways + 1);
        trail.is_open = trail.forks.last_mut().map(|(taken, _)| *taken += 1).is_some();
        trail.is_open
    }

    /// The number of the present way from 1, if a choice has been made on it.
    pub(in crate::colour) fn way(&self) -> Option<u64> {
        (self.trail.passed > 0).then_some(self.trail.ways + 1)
    }

    /// Gives `see` each result, for as long as it answers true.
    pub(in crate::colour) fn each_way<T>(
        &mut self,
        evaluate: impl Fn(&mut Self) -> Result<T, Fault>,
        mut see: impl FnMut(T) -> bool,
    ) -> Result<(), Fault> {
        self.first_way();
        let mut outcome = evaluate(self).map(&mut see);
        while outcome == Ok(true) && self.next_way() {
            outcome = evaluate(self).map(&mut see);
        }
        self.trail.is_open = false;
        outcome.map(drop)
    }
}
