//! Moving all markings to a new store: for wider fields, or for another number of threads.

use super::expand::Batch;
use super::firing::Firing;
use super::layout::{Field, Layout};
use super::queue::Queue;
use super::search::{BATCH_WORDS, Search, fill_round};
use super::store::{Arrival, Store};
use crate::Stopped;
use crate::behaviour::index::hash;
use crate::behaviour::pace::Pace;

/// Fewer markings are packed again in less time than invariants take.
const LEAST_FITTED: usize = if cfg!(test) { 16 } else { 1 << 13 };

impl Search<'_> {
    /// Packs everything again, with room for the results of these firings.
    pub(super) fn widen(
        &mut self,
        overflows: &[Arrival],
        parts: usize,
        pace: &mut Pace,
    ) -> Result<(), Stopped> {
        let (old, narrow) = (&self.listing.store, &self.firing.layout);
        let mut outgrown = Vec::new();
        for &[parent, rank] in overflows {
            for touch in &self.model.touches[self.ranked[rank as usize]] {
                let after = touch.apply(narrow.tokens(old.state(parent as usize), touch.place));
                let after = after.ok_or(Stopped::Overflow)?;
                self.floor[touch.place] |= after;
                outgrown.extend((after > narrow.fields[touch.place].most()).then_some(touch.place));
            }
        }
        self.note_counts();
        // Where one place after another overflows, it is cheaper to give all of them room at once.
        self.repacked += self.len() + self.floor.len();
        if self.repacked > 4 * self.len() + (1 << 14) {
            let narrowest =
                self.firing.layout.fields.iter().map(|field| field.most()).min().unwrap_or(1);
            self.floor.iter_mut().for_each(|floor| *floor |= narrowest << 1);
            self.repacked = 0;
        }
        self.raise_to_bounds(outgrown);
        self.repack(Layout::holding(&self.floor), parts, pace)
    }

    /// Packs by the bounds that invariants prove, as soon as finding those costs little beside
    /// what has been listed. One bit a place needs no proof to be the best.
    pub(super) fn fit_to_bounds(&mut self, parts: usize, pace: &mut Pace) -> Result<(), Stopped> {
        let is_due = self.len() >= LEAST_FITTED.max(self.model.places() * self.ranked.len());
        if self.bounds.is_some() || !is_due || self.floor.iter().all(|floor| *floor <= 1) {
            return Ok(());
        }
        self.bounds = Some(pace.board.bounds().to_vec());

        let is_tight = |(field, floor): (&Field, &u64)| field.most() < *floor;

        self.note_counts();
        self.raise_to_bounds(0..self.model.places());
        if self.firing.layout.fields.iter().zip(&self.floor).any(is_tight) {
            self.repack(Layout::holding(&self.floor), parts, pace)?;
        }
        Ok(())
    }

    /// Whether invariants are known to bound every place.
    pub(super) fn is_bounded(&self) -> bool {
        self.bounds.as_ref().is_some_and(|bounds| !bounds.contains(&None))
    }

    /// Raises the floor to hold every marking that has been found.
    fn note_counts(&mut self) {
        let (store, mut used) = (&self.listing.store, vec![0; self.listing.store.words]);
        for state in store.states(0..store.len()).chunks_exact(store.words) {
            used.iter_mut().zip(state).for_each(|(used, word)| *used |= word);
        }
        let used = self.firing.layout.unpack(&used);
        self.floor.iter_mut().zip(used).for_each(|(floor, used)| *floor |= used);
    }

    /// Gives these places all the room that they can need, unless a marking takes more words for it.
    fn raise_to_bounds(&mut self, places: impl IntoIterator<Item = usize>) {
        let Some(bounds) = &self.bounds else { return };
        let mut floor = self.floor.clone();
        places.into_iter().for_each(|place| floor[place] |= bounds[place].unwrap_or(0));
        if Layout::holding(&floor).words() <= Layout::holding(&self.floor).words() {
            self.floor = floor;
        }
    }

    /// The layout must hold every marking that has been found.
    pub(super) fn repack(
        &mut self,
        layout: Layout,
        parts: usize,
        pace: &mut Pace,
    ) -> Result<(), Stopped> {
        let (old, words) = (&self.listing.store, layout.words());
        let moves = self.firing.layout.moves_to(&layout);
        let mut store = Store::new(words, parts);
        store.reserve(old.len().div_ceil(store.shards.len()), old.bytes(), pace)?;
        let (mut batches, stride) = (Vec::new(), (BATCH_WORDS / words).max(1));
        for start in (0..old.len()).step_by(stride * parts) {
            let round = start..old.len().min(start + stride * parts);
            let round = fill_round(&mut batches, round, parts, |batch: &mut Batch, range| {
                batch.count = range.len();
                batch.children.clear();
                batch.children.resize(range.len() * words, 0);
                let from = old.states(range.clone()).chunks_exact(old.words);
                for (from, to) in from.zip(batch.children.chunks_exact_mut(words)) {
                    for (source, target) in &moves {
                        to[target.word] |= source.get(from) << target.shift;
                    }
                }
                batch.hashes.clear();
                batch.hashes.extend(batch.children.chunks_exact(words).map(hash));
                batch.arrivals.clear();
                batch.arrivals.extend_from_slice(&old.arrivals[range]);
            });
            store.add(round, &mut Queue::new(0), old.bytes(), pace)?;
        }
        let goal = pace.board.goal.as_ref().map(|goal| layout.pack(goal.counts()));
        (self.listing.store, self.listing.goal) = (store, goal);
        self.batches.clear();
        self.firing = Firing::new(self.model, &self.ranked, layout);
        Ok(())
    }
}
