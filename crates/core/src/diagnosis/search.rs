//! What the debugger's searches share.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexSet;

use super::Witness;
use crate::net::{Marking, Net, Run, TransitionId};
use crate::{Budget, Stopped};

/// Visits the reachable markings, those of lowest `rank` first and breadth first among equals.
pub(super) struct Walk<'a, R> {
    net: &'a Net,
    budget: &'a Budget,
    rank: R,
    markings: IndexSet<Marking, foldhash::fast::RandomState>,
    /// For each marking but the first, where it was first reached from.
    arrivals: Vec<(usize, TransitionId)>,
    open: BinaryHeap<Reverse<(u64, usize)>>,
}

impl<'a, R: Fn(&Marking) -> u64> Walk<'a, R> {
    pub(super) fn new(net: &'a Net, budget: &'a Budget, rank: R) -> Self {
        let markings = IndexSet::from_iter([net.initial().clone()]);
        Self { net, budget, rank, markings, arrivals: Vec::new(), open: [Reverse((0, 0))].into() }
    }

    pub(super) fn seen(&self) -> usize {
        self.markings.len()
    }

    /// Goes on to the next marking that is `wanted`; `None` once all have been visited.
    pub(super) fn find(
        &mut self,
        wanted: impl Fn(&Marking) -> bool,
    ) -> Result<Option<Witness>, Stopped> {
        let bytes_each = size_of_val(self.net.initial().counts()) + 128;
        while let Some(Reverse((_, state))) = self.open.pop() {
            self.budget.check_size(self.seen(), self.seen() * bytes_each)?;
            for transition in self.net.transitions() {
                let Some(next) = self.net.fire(&self.markings[state], transition)? else {
                    continue;
                };
                if let (index, true) = self.markings.insert_full(next) {
                    self.arrivals.push((state, transition));
                    self.open.push(Reverse(((self.rank)(&self.markings[index]), index)));
                }
            }
            if wanted(&self.markings[state]) {
                let marking = self.markings[state].clone();
                return Ok(Some(Witness { run: self.run_to(state), marking }));
            }
        }
        Ok(None)
    }

    fn run_to(&self, state: usize) -> Run {
        let arrival = |state: usize| Some(self.arrivals[state.checked_sub(1)?]);
        let back = std::iter::successors(arrival(state), |(source, _)| arrival(*source));
        let mut run: Run = back.map(|(_, transition)| transition).collect();
        run.reverse();
        run
    }
}
