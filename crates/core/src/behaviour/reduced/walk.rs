//! Random walks, which find in an instant many failures that lie too deep for a search.

use fastrand::Rng;

use super::stroll::{Stroll, Taste, WALK, walk_length};
use crate::Stopped;
use crate::behaviour::board::{Board, Questions};
use crate::behaviour::pace::Pace;
use crate::behaviour::{Property, dying};

pub(in crate::behaviour) struct Walker<'a> {
    board: &'a Board<'a>,
    stroll: Stroll<'a>,
    rng: Rng,
    walks: usize,
    /// The steps of the last walk.
    run: Vec<usize>,
    marked_goal: Option<&'a [u64]>,
    /// How many places hold less, and how many more, than the goal has.
    off_goal: [usize; 2],
}

impl<'a> Walker<'a> {
    pub(in crate::behaviour) fn new(board: &'a Board<'a>) -> Self {
        let stroll = Stroll::new(&board.model);
        Self {
            board,
            stroll,
            rng: Rng::with_seed(0),
            walks: 0,
            run: Vec::new(),
            marked_goal: board.marked_goal().map(|goal| goal.counts()),
            off_goal: [0; 2],
        }
    }

    /// The transitions that no walk has fired.
    pub(super) fn unfired(&self) -> Vec<usize> {
        (0..self.board.model.transitions()).filter(|it| self.stroll.times_fired[*it] == 0).collect()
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
            // As much again goes into steering for the transitions that have not fired.
            let steered_end = 2 * self.stroll.work - start;
            while board.wants(Property::QuasiLive) && self.stroll.work < steered_end {
                let mut unfired = self.unfired();
                if unfired.is_empty() {
                    board.holds(Property::QuasiLive, WALK);
                    break;
                }
                self.rng.shuffle(&mut unfired);
                self.restart();
                let lead_in =
                    if self.rng.bool() { 0 } else { 1 << self.rng.u32(0..=length.max(1).ilog2()) };
                self.walk(Taste::Even, lead_in, &mut Vec::new(), pace)?;
                self.walk(Taste::Even, length, &mut unfired, pace)?;
            }
        }
        Ok(())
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
