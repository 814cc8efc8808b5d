//! The net cut into levels. A level holds one place or a few, and numbers their joint counts as it
//! meets them. A transition is a chain of steps, one for each level that it touches, from the top
//! down; transitions that end alike share those steps, and with them the results that are cached.

use std::mem::take;

use foldhash::fast::RandomState;
use indexmap::IndexSet;
use smallvec::SmallVec;

use crate::behaviour::model::{Model, Touch};
use crate::behaviour::pages::free_aside;

pub(super) type StepId = u32;
/// The end of every chain.
pub(super) const NOTHING: StepId = 0;
/// Changes nothing, and goes through every level all the same.
pub(super) const THROUGH: StepId = 1;

const UNKNOWN: u32 = u32::MAX;
const DISABLED: u32 = u32::MAX - 1;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Step {
    /// Levels count from 1 at the bottom.
    level: usize,
    action: usize,
    below: StepId,
}

/// A transition that can fire from some value of its top level.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub(super) to: u32,
    pub(super) below: StepId,
    pub(super) transition: u32,
}

#[derive(Default)]
pub(super) struct Level {
    pub(super) places: Vec<usize>,
    /// Millions of them must be quick to free, and those are of single places.
    pub(super) values: IndexSet<SmallVec<[u64; 2]>, RandomState>,
    /// The transitions that touch no higher level.
    pub(super) transitions: Vec<usize>,
    /// For each value, where its moves are, once they are known.
    moves_of: Vec<Option<(u32, u32)>>,
}

pub(super) struct Events {
    pub(super) levels: Vec<Level>,
    /// For each transition, its first step.
    pub(super) chains: Vec<StepId>,
    pub(super) moves: Vec<Move>,
    /// Whether a count outgrew 64 bits, which leaves the diagram incomplete.
    pub(super) overflowed: bool,
    pub(super) bytes: usize,
    changes: Vec<bool>,
    steps: Vec<Step>,
    /// What a step does to its level, whose places it numbers from 0, and to each of its values.
    actions: Vec<(Vec<Touch>, Vec<u32>)>,
}

impl Events {
    /// The groups of places are the levels, from the lowest up.
    pub(super) fn new(model: &Model, groups: &[Vec<usize>]) -> Self {
        let mut levels = vec![Level::default()];
        let mut homes = vec![(0, 0); model.places()];
        for places in groups {
            places
                .iter()
                .enumerate()
                .for_each(|(offset, place)| homes[*place] = (levels.len(), offset));
            levels.push(Level { places: places.clone(), ..Level::default() });
        }
        let reserved = [NOTHING, THROUGH].map(|below| Step { level: 0, action: 0, below });
        let mut steps = IndexSet::<Step, RandomState>::from_iter(reserved);
        let mut actions = IndexSet::<(usize, Vec<Touch>), RandomState>::default();
        let mut chains = Vec::new();
        for (transition, touches) in model.touches.iter().enumerate() {
            let local = |touch: &Touch| {
                (homes[touch.place].0, Touch { place: homes[touch.place].1, ..*touch })
            };
            let mut touches: Vec<(usize, Touch)> = touches.iter().map(local).collect();
            touches.sort_unstable();
            chains.push(touches.chunk_by(|a, b| a.0 == b.0).fold(NOTHING, |below, touches| {
                let level = touches[0].0;
                let (action, _) =
                    actions.insert_full((level, touches.iter().map(|it| it.1).collect()));
                steps.insert_full(Step { level, action, below }).0 as StepId
            }));
            levels[touches.last().map_or(0, |top| top.0)].transitions.push(transition);
        }
        Self {
            levels,
            chains,
            moves: Vec::new(),
            overflowed: false,
            bytes: 0,
            changes: model
                .touches
                .iter()
                .map(|touches| touches.iter().any(Touch::changes))
                .collect(),
            steps: steps.into_iter().collect(),
            actions: actions.into_iter().map(|(_, touches)| (touches, Vec::new())).collect(),
        }
    }

    pub(super) fn top(&self) -> usize {
        self.levels.len() - 1
    }

    /// The highest level that the transition touches.
    pub(super) fn level_of(&self, transition: usize) -> usize {
        self.steps[self.chains[transition] as usize].level
    }

    /// The marking as one value for each level, from the lowest up.
    pub(super) fn values_of(&mut self, counts: &[u64]) -> Vec<u32> {
        let value = |level: &mut Level| {
            level.values.insert_full(level.places.iter().map(|it| counts[*it]).collect()).0 as u32
        };
        self.levels[1..].iter_mut().map(value).collect()
    }

    /// Each place of the level with its count.
    pub(super) fn counts(
        &self,
        level: usize,
        value: u32,
    ) -> impl Iterator<Item = (usize, u64)> + '_ {
        let level = &self.levels[level];
        level.places.iter().copied().zip(level.values[value as usize].iter().copied())
    }

    /// The value that a chain makes of this one, and the chain's rest; `None` if it is not enabled.
    #[inline]
    pub(super) fn follow(
        &mut self,
        step: StepId,
        level: usize,
        value: u32,
    ) -> Option<(u32, StepId)> {
        let Step { level: ours, action, below } = self.steps[step as usize];
        if ours != level {
            return Some((value, step));
        }
        let next = match self.actions[action].1.get(value as usize) {
            None | Some(&UNKNOWN) => self.learn(action, level, value as usize),
            Some(&next) => next,
        };
        (next != DISABLED).then_some((next, below))
    }

    #[cold]
    fn learn(&mut self, action: usize, level: usize, value: usize) -> u32 {
        let ((touches, known), values) =
            (&mut self.actions[action], &mut self.levels[level].values);
        if known.len() <= value {
            self.bytes += 8 * (value + 1 - known.len());
            known.resize(value + 1, UNKNOWN);
        }
        known[value] = DISABLED;
        if touches.iter().all(|touch| touch.accepts(values[value][touch.place])) {
            let mut counts = values[value].clone();
            for touch in &*touches {
                let after = touch.apply(counts[touch.place]);
                self.overflowed |= after.is_none();
                counts[touch.place] = after.unwrap_or(u64::MAX);
            }
            let bytes = 96 + size_of_val(&*counts);
            let (next, is_new) = values.insert_full(counts);
            self.bytes += bytes * usize::from(is_new);
            known[value] = next as u32;
        }
        known[value]
    }

    /// The positions in `moves` of what can happen from this value.
    #[inline]
    pub(super) fn moves_from(&mut self, level: usize, value: u32) -> std::ops::Range<usize> {
        let known = self.levels[level].moves_of.get(value as usize).copied().flatten();
        let (start, end) = known.unwrap_or_else(|| self.learn_moves(level, value));
        start as usize..end as usize
    }

    #[cold]
    fn learn_moves(&mut self, level: usize, value: u32) -> (u32, u32) {
        let start = self.moves.len();
        for index in 0..self.levels[level].transitions.len() {
            let transition = self.levels[level].transitions[index];
            if self.changes[transition]
                && let Some((to, below)) = self.follow(self.chains[transition], level, value)
            {
                self.moves.push(Move { to, below, transition: transition as u32 });
            }
        }
        self.bytes += size_of_val(&self.moves[start..]);
        let known = &mut self.levels[level].moves_of;
        known.resize(known.len().max(value as usize + 1), None);
        *known[value as usize].insert((start as u32, self.moves.len() as u32))
    }
}

impl Drop for Events {
    fn drop(&mut self) {
        let tables = (take(&mut self.levels), take(&mut self.moves), take(&mut self.actions));
        free_aside(self.bytes, tables);
    }
}
