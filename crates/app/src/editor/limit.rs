//! How far work may go before it pauses.

use std::time::Duration;

use refinet_core::Budget;

#[derive(Clone, Copy)]
pub(crate) struct Limit {
    pub(crate) time: Duration,
    memory: usize,
    states: usize,
}

impl Limit {
    /// For work that the user has asked for.
    pub(crate) const NONE: Self =
        Self { time: Duration::MAX, memory: usize::MAX, states: usize::MAX };
    /// For work that starts by itself. The window and what the searches do not count take the
    /// rest of 500 MB.
    pub(crate) const MODEST: Self =
        Self { time: Duration::from_secs(4), memory: 300 << 20, ..Self::NONE };

    pub(crate) fn with_states(self, states: usize) -> Self {
        Self { states, ..self }
    }

    /// The time runs from now.
    pub(crate) fn on(self, budget: &Budget) -> Budget {
        let memory = self.memory.min(budget.memory());
        budget.clone().with_time(self.time).with_memory(memory).with_states(self.states)
    }
}
