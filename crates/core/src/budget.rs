//! Limits on a search, and the means to watch and stop it from another thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// Why a search ended before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stopped {
    /// [`Budget::cancel`] was called.
    #[error("it was stopped")]
    Cancelled,
    /// The time limit ran out.
    #[error("the time limit ran out")]
    Time,
    /// The memory limit was reached.
    #[error("the memory limit was reached")]
    Memory,
    /// There are more states than this limit.
    #[error("there are more than {0} states")]
    States(usize),
    /// A place would hold more tokens than can be counted.
    #[error("a place would hold more tokens than can be counted")]
    Overflow,
}

/// Clones share their progress and are cancelled together.
#[derive(Clone, Debug)]
pub struct Budget {
    /// Our own flag comes last, after those of the budgets that we are a part of.
    cancelled: Vec<Arc<AtomicBool>>,
    progress: Arc<AtomicU64>,
    /// The most bytes that a search has reported.
    peak: Arc<AtomicUsize>,
    deadline: Option<Instant>,
    memory: usize,
    states: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Self {
            cancelled: vec![Arc::default()],
            progress: Arc::default(),
            peak: Arc::default(),
            deadline: None,
            memory: Self::DEFAULT_MEMORY,
            states: usize::MAX,
        }
    }
}

impl Budget {
    /// In bytes, the limit of a budget that was given none.
    pub const DEFAULT_MEMORY: usize = 2 << 30;

    /// Ends `time` from now, unless it already ends sooner.
    #[must_use]
    pub fn with_time(mut self, time: Duration) -> Self {
        self.deadline = self.deadline.into_iter().chain(Instant::now().checked_add(time)).min();
        self
    }

    /// With this limit on memory.
    #[must_use]
    pub fn with_memory(mut self, bytes: usize) -> Self {
        self.memory = bytes;
        self
    }

    /// Lowers the number of states that one search may list.
    #[must_use]
    pub fn with_states(mut self, states: usize) -> Self {
        self.states = self.states.min(states);
        self
    }

    /// A budget that ends with this one, and can also be cancelled alone.
    #[must_use]
    pub fn part(&self) -> Self {
        let mut part = self.clone();
        part.cancelled.push(Arc::default());
        part
    }

    /// Stops the searches that keep to this budget or to a clone of it, from any thread.
    pub fn cancel(&self) {
        if let Some(own) = self.cancelled.last() {
            own.store(true, Relaxed);
        }
    }

    /// Reads the clock, so a tight loop calls it every few hundred turns.
    pub fn check(&self) -> Result<(), Stopped> {
        if self.cancelled.iter().any(|flag| flag.load(Relaxed)) {
            Err(Stopped::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stopped::Time)
        } else {
            Ok(())
        }
    }

    /// As [`check`](Self::check), for a search that holds this much; it also reports the progress.
    pub(crate) fn check_size(&self, states: usize, bytes: usize) -> Result<(), Stopped> {
        self.progress.fetch_max(states as u64, Relaxed);
        self.peak.fetch_max(bytes, Relaxed);
        if states > self.states {
            Err(Stopped::States(self.states))
        } else if bytes > self.memory {
            Err(Stopped::Memory)
        } else {
            self.check()
        }
    }

    /// Whether a search under this budget has reported more states or memory than it allows.
    #[doc(hidden)]
    pub fn is_outgrown(&self) -> bool {
        self.progress() > self.states as u64 || self.peak.load(Relaxed) > self.memory
    }

    /// The most states that a search under this budget has reported.
    pub fn progress(&self) -> u64 {
        self.progress.load(Relaxed)
    }

    /// The limit on memory, in bytes.
    pub fn memory(&self) -> usize {
        self.memory
    }

    pub(crate) fn states(&self) -> usize {
        self.states
    }

    /// `None` if there is no limit on time.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_ends_with_the_whole_but_not_the_whole_with_a_part() {
        let whole = Budget::default();
        let (first, second) = (whole.part(), whole.part());
        first.cancel();
        assert_eq!(
            (first.check(), second.check(), whole.check()),
            (Err(Stopped::Cancelled), Ok(()), Ok(()))
        );
        whole.cancel();
        assert_eq!(second.check(), Err(Stopped::Cancelled));
    }

    #[test]
    fn each_limit_is_named_when_it_is_reached() {
        let budget = Budget::default().with_states(10).with_memory(100);
        assert_eq!(budget.check_size(10, 100), Ok(()));
        assert!(!budget.is_outgrown());
        assert_eq!(budget.check_size(11, 0), Err(Stopped::States(10)));
        assert!(budget.is_outgrown());
        assert_eq!(budget.check_size(0, 101), Err(Stopped::Memory));
        assert_eq!(budget.with_time(Duration::ZERO).check(), Err(Stopped::Time));
    }
}
