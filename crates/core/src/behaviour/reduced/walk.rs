//! Random walks, which find in an instant many failures that lie too deep for a search.

use std::collections::VecDeque;

use fastrand::Rng;

use super::stroll::{Stroll, Taste, WALK, walk_length};
use crate::Stopped;
use crate::behaviour::board::{Board, Questions};
use crate::behaviour::pace::Pace;
use crate::behaviour::{Property, dying};

/// How many transitions one walk steers for.
const MOST_STEERED: usize = 128;
const MOST_LEADS: usize = 16;

pub(in crate::behaviour) struct Walker<'a> {
    board: &'a Board<'a>,
    stroll: Stroll<'a>,
    rng: Rng,
    walks: usize,
    /// The steps of the last walk.
    run: Vec<usize>,
    /// For each transition, whether some walk has enabled it.
    was_enabled: Vec<bool>,
    /// The others, and some that have been enabled lately.
    awaited: Vec<usize>,
    /// Runs that were the first to enable something, the latest last. More may lie just beyond.
    leads: VecDeque<Vec<usize>>,
    /// How far the present run had come when it last did so.
    news_at: Option<usize>,
    marked_goal: Option<&'a [u64]>,
    /// How many places hold less, and how many more, than the goal has.
    off_goal: [usize; 2],
}

impl<'a> Walker<'a> {
    pub(in crate::behaviour) fn new(board: &'a Board<'a>) -> Self {
        let stroll = Stroll::new(&board.model);
        Self {
            board,
            was_enabled: (0..board.model.transitions()).map(|it| stroll.is_enabled(it)).collect(),
            awaited: (0..board.model.transitions()).collect(),
            leads: VecDeque::new(),
            news_at: None,
            stroll,
            rng: Rng::with_seed(0),
            walks: 0,
            run: Vec::new(),
            marked_goal: board.marked_goal().map(|goal| goal.counts()),
            off_goal: [0; 2],
        }
    }

    /// The transitions that no walk has enabled.
    pub(super) fn unfired(&self) -> Vec<usize> {
        (0..self.board.model.transitions()).filter(|it| !self.was_enabled[*it]).collect()
    }

    /// Walks for about this many elementary operations.
    pub(in crate::behaviour) fn run(
        &mut self,
        work: usize,
        pace: &mut Pace,
    ) -> Result<(), Stopped> {
        let (board, end) = (self.board, self.stroll.work + work);
        while self.stroll.work < end {
            let taste = Taste::of_walk(self.walks, &mut self.rng);
            let length = walk_length(&board.model, 2 * self.walks, &mut self.rng);
            self.walks += 1;
            let start = self.stroll.work;
            self.restart();
            self.walk(taste, length, &mut Vec::new(), pace)?;
            if board.wants(Property::Live) {
                self.stroll.work += 8 * board.model.transitions();
                dying::judge(board, &self.stroll.tokens, || self.run.clone());
            }
            // As much again goes into steering for the transitions that have not been enabled,
            // and more while that succeeds, up to a limit at which the proofs get their turn.
            let mut steered_end = 2 * self.stroll.work - start;
            while board.wants(Property::QuasiLive) && self.stroll.work < steered_end {
                let start = self.stroll.work;
                self.restart();
                if !self.leads.is_empty() && self.rng.bool() {
                    let lead = self.leads[self.rng.usize(0..self.leads.len())].clone();
                    // It has fired before.
                    lead.into_iter().for_each(|step| _ = self.fire(step));
                }
                let length = length + self.run.len();
                let lead_in =
                    if self.rng.bool() { 0 } else { 1 << self.rng.u32(0..=length.max(1).ilog2()) };
                self.walk(Taste::Even, self.run.len() + lead_in, &mut Vec::new(), pace)?;
                if self.steer(length, pace)? && self.stroll.work < end + 2 * work {
                    steered_end += 4 * (self.stroll.work - start);
                }
            }
        }
        Ok(())
    }

    /// Takes this run, and steers on from its end.
    pub(super) fn follow(&mut self, run: &[usize], pace: &mut Pace) -> Result<(), Stopped> {
        self.restart();
        if run.iter().all(|step| self.fire(*step).is_some()) {
            self.steer(run.len() + 2 * self.board.model.transitions(), pace)?;
        }
        Ok(())
    }

    /// Walks towards transitions that have not been enabled. Whether there are fewer than last time.
    fn steer(&mut self, length: usize, pace: &mut Pace) -> Result<bool, Stopped> {
        let before = self.awaited.len();
        self.awaited.retain(|it| !self.was_enabled[*it]);
        self.stroll.work += self.awaited.len() / 4;
        let pick = |_| self.rng.choice(&self.awaited).copied();
        let mut wanted = Vec::from_iter((0..before.min(MOST_STEERED)).filter_map(pick));
        if wanted.is_empty() {
            self.board.holds(Property::QuasiLive, WALK);
        } else {
            self.walk(Taste::Even, length, &mut wanted, pace)?;
        }
        Ok(self.awaited.len() < before)
    }

    /// A long run, and a transition that it has tried in vain to fire at its end.
    pub(super) fn suspect(
        &mut self,
        pace: &mut Pace,
    ) -> Result<Option<(Vec<usize>, usize)>, Stopped> {
        let model = &self.board.model;
        let taste = Taste::of_walk(2 + self.walks, &mut self.rng);
        let length = walk_length(model, 2 * self.walks, &mut self.rng);
        self.walks += 1;
        self.restart();
        self.walk(taste, length, &mut Vec::new(), pace)?;
        let before = self.stroll.times_fired.clone();
        let rarest = Taste::LeastFired(self.rng.u32(..));
        self.walk(rarest, 2 * length, &mut Vec::new(), pace)?;
        let idle = |stroll: &Stroll| {
            Vec::from_iter((0..before.len()).filter(|it| stroll.times_fired[*it] == before[*it]))
        };
        let mut wanted = idle(&self.stroll);
        self.rng.shuffle(&mut wanted);
        self.walk(Taste::Even, 3 * length, &mut wanted, pace)?;
        Ok(self.rng.choice(idle(&self.stroll)).map(|it| (model.without_loops(&self.run), it)))
    }

    /// Goes on until the run has this length, or until the wanted transitions, if there are any,
    /// have each fired or been given up.
    fn walk(
        &mut self,
        taste: Taste,
        length: usize,
        wanted: &mut Vec<usize>,
        pace: &mut Pace,
    ) -> Result<(), Stopped> {
        let (board, model) = (self.board, &self.board.model);
        let (is_steered, mut patience) = (!wanted.is_empty(), 0);
        while self.run.len() < length {
            self.stroll.keep_pace(pace)?;
            if self.stroll.is_dead() {
                if board.wants_dead_end(board.is_goal(&self.stroll.tokens)) {
                    board.dead_end(WALK, &model.without_loops(&self.run), false);
                }
                break;
            }
            let transition = match wanted.last().copied() {
                None if is_steered => break,
                Some(target) if patience % 16 != 15 => {
                    let step = self.stroll.towards(&[target], &mut self.rng);
                    if step.is_none_or(|step| step == target) || patience > 64 + length / 4 {
                        (patience, _) = (0, wanted.pop());
                    }
                    let Some(step) = step else { continue };
                    step
                }
                _ => self.stroll.pick(taste, &mut self.rng),
            };
            patience += 1;
            if self.fire(transition).is_none() {
                self.restart();
                break;
            }
            if board.wants(Property::Safe)
                && model.touches[transition].iter().any(|it| self.stroll.tokens[it.place] > 1)
            {
                board.crowded(WALK, &model.without_loops(&self.run));
            }
            if self.off_goal[0] == 0 && self.off_goal[1] > 0 && board.wants(Questions::CLEAN) {
                board.left_behind(WALK, &model.without_loops(&self.run));
            }
        }
        Ok(())
    }

    fn restart(&mut self) {
        if let Some(steps) = self.news_at.take() {
            self.leads.push_back(self.board.model.without_loops(&self.run[..steps]));
            self.leads.drain(..self.leads.len().saturating_sub(MOST_LEADS));
        }
        self.stroll.restart();
        self.run.clear();
        let pairs = self.stroll.tokens.iter().zip(self.marked_goal.unwrap_or_default());
        self.off_goal = [
            pairs.clone().filter(|(has, due)| has < due).count(),
            pairs.filter(|(has, due)| has > due).count(),
        ];
    }

    fn fire(&mut self, transition: usize) -> Option<()> {
        self.stroll.fire(transition)?;
        self.run.push(transition);
        // One that is switched on may be switched off again by the same firing.
        for &(other, _) in &self.stroll.switched {
            if !self.was_enabled[other] && self.stroll.is_enabled(other) {
                self.was_enabled[other] = true;
                self.news_at = self.board.wants(Property::QuasiLive).then_some(self.run.len());
            }
        }
        let Some(goal) = self.marked_goal else { return Some(()) };
        for &(place, before) in &self.stroll.changed {
            let (after, due, [less, more]) =
                (self.stroll.tokens[place], goal[place], &mut self.off_goal);
            *less = *less + usize::from(after < due) - usize::from(before < due);
            *more = *more + usize::from(after > due) - usize::from(before > due);
        }
        Some(())
    }
}
