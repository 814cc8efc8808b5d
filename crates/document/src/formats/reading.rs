//! What a reader is given, and what it has to tell.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use indexmap::IndexSet;
use refinet_core::{Budget, Stopped};

/// How far a file has been read. Clones share it, so another thread can watch.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<AtomicU32>);

impl Progress {
    /// From 0 to 1. It never falls.
    pub fn share(&self) -> f32 {
        f32::from_bits(self.0.load(Relaxed))
    }

    /// Floats from 0 up are ordered as their bits are.
    pub(super) fn reach(&self, share: f32) {
        self.0.fetch_max(share.clamp(0.0, 1.0).to_bits(), Relaxed);
    }
}

/// Reports the progress of a reader, and stops it when the budget ends.
#[derive(Clone)]
pub(super) struct Meter {
    pub(super) budget: Budget,
    progress: Progress,
    /// The part of all the work that the present stage makes up.
    stage: Range<f32>,
    steps: usize,
}

impl Meter {
    pub(super) fn new(budget: &Budget, progress: &Progress) -> Self {
        Self { budget: budget.clone(), progress: progress.clone(), stage: 0.0..0.0, steps: 0 }
    }

    /// Ends the present stage, and starts one that ends at this share of all the work.
    pub(super) fn stage(&mut self, until: f32) -> Result<(), Stopped> {
        self.stage = self.stage.end..until.max(self.stage.end);
        self.progress.reach(self.stage.start);
        self.budget.check()
    }

    /// Call it for each node or arc, with how much of the stage is done.
    pub(super) fn step(&mut self, (done, all): (usize, usize)) -> Result<(), Stopped> {
        self.steps += 1;
        if !self.steps.is_multiple_of(512) {
            return Ok(());
        }
        let share = (done as f32 / all.max(1) as f32).min(1.0);
        self.progress.reach(self.stage.start + share * (self.stage.end - self.stage.start));
        self.budget.check()
    }
}

pub(super) struct Reading {
    pub(super) meter: Meter,
    pub(super) warnings: IndexSet<String>,
    /// What has no bearing on behaviour, as noun phrases.
    pub(super) left_out: IndexSet<String>,
}

impl Reading {
    pub(super) fn new(budget: &Budget, progress: &Progress) -> Self {
        Self {
            meter: Meter::new(budget, progress),
            warnings: IndexSet::new(),
            left_out: IndexSet::new(),
        }
    }

    pub(super) fn warn(&mut self, sentence: impl Into<String>) {
        self.warnings.insert(sentence.into());
    }

    pub(super) fn leave_out(&mut self, what: impl Into<String>) {
        self.left_out.insert(what.into());
    }
}
