//! How racing engines share the cores and the memory.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::board::{Board, Questions};
use crate::Stopped;

/// How long an engine works before it lets one that waits have its core.
const TURN: Duration = Duration::from_millis(8);

/// The most engines that hold memory at once.
const ENGINES: usize = 3;

pub(super) struct Shared {
    /// Tickets drawn, and tickets that may work: a queue for the cores, first come first served.
    tickets: Mutex<(usize, usize)>,
    called: Condvar,
    bytes: AtomicUsize,
}

impl Shared {
    pub(super) fn new(threads: usize) -> Self {
        Self {
            tickets: Mutex::new((0, threads)),
            called: Condvar::new(),
            bytes: AtomicUsize::new(0),
        }
    }

    fn take_core(&self) {
        let mut tickets = self.tickets.lock().unwrap_or_else(PoisonError::into_inner);
        let ours = tickets.0;
        tickets.0 += 1;
        drop(self.called.wait_while(tickets, |(_, admitted)| ours >= *admitted));
    }

    fn leave_core(&self) {
        self.tickets.lock().unwrap_or_else(PoisonError::into_inner).1 += 1;
        self.called.notify_all();
    }
}

/// One engine's hold on a core and on its memory, given back when dropped.
pub(super) struct Pace<'a> {
    pub(super) board: &'a Board<'a>,
    shared: &'a Shared,
    /// The engine is stopped once none of these is open.
    pub(super) questions: Questions,
    since: Instant,
    turn: Duration,
    bytes: usize,
}

impl<'a> Pace<'a> {
    /// Waits for a core.
    pub(super) fn new(board: &'a Board<'a>, shared: &'a Shared, questions: Questions) -> Self {
        shared.take_core();
        Self { board, shared, questions, since: Instant::now(), turn: TURN, bytes: 0 }
    }

    /// To be called about once a millisecond.
    pub(super) fn check(&mut self) -> Result<(), Stopped> {
        if !self.board.wants(self.questions) {
            return Err(Stopped::Cancelled);
        }
        self.board.budget.check()?;
        let worked = self.since.elapsed();
        if worked > self.turn {
            // A solver cannot be interrupted, and makes up for a long turn by passing the next ones.
            self.pass(worked.div_duration_f32(self.turn) as u32);
        }
        Ok(())
    }

    /// Lets each of the others work for about so long, if they wait for the core.
    pub(super) fn rest(&mut self, time: Duration) -> Result<(), Stopped> {
        let start = Instant::now();
        self.pass(time.div_duration_f32(TURN) as u32);
        self.shared.leave_core();
        while start.elapsed() < time
            && self.board.wants(self.questions)
            && self.board.budget.check().is_ok()
        {
            std::thread::sleep(Duration::from_millis(1));
        }
        self.shared.take_core();
        self.since = Instant::now();
        self.check()
    }

    /// From now on the engine takes a third of the time that the others do.
    pub(super) fn yield_more(&mut self) {
        self.turn = TURN / 3;
    }

    /// A listing that cannot end is of use only for what lies near the start.
    pub(super) fn yield_if_vast(&mut self) {
        if self.board.is_vast() {
            self.turn = TURN / 8;
        }
    }

    fn pass(&mut self, turns: u32) {
        for _ in 0..turns.min(128) {
            self.shared.leave_core();
            self.shared.take_core();
        }
        self.since = Instant::now();
    }

    /// As [`check`](Self::check), for an engine that holds this much, or is about to. When the
    /// engines together hold too much, one of the larger has to go.
    pub(super) fn hold(&mut self, states: usize, bytes: usize) -> Result<(), Stopped> {
        let change = bytes.wrapping_sub(std::mem::replace(&mut self.bytes, bytes));
        let total = self.shared.bytes.fetch_add(change, Relaxed).wrapping_add(change);
        self.board.budget.check_size(states, if bytes >= total / ENGINES { total } else { 0 })?;
        self.check()
    }
}

impl Drop for Pace<'_> {
    fn drop(&mut self) {
        self.shared.bytes.fetch_sub(self.bytes, Relaxed);
        self.shared.leave_core();
    }
}
