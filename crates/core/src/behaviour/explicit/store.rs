//! The packed markings in the order of their discovery, and an open-addressed index to them.

use std::mem::take;
use std::sync::OnceLock;

use super::expand::Batch;
use super::queue::Queue;
use super::team::share;
use crate::Stopped;
use crate::behaviour::index::{Index, hash};
use crate::behaviour::pace::Pace;
use crate::behaviour::pages::{Pages, free_aside};

/// How a marking was first reached.
pub(super) type Arrival = [u32; 2];

/// How many markings ahead the index is prefetched.
pub(super) const AHEAD: usize = 48;

pub(super) struct Store {
    pub(super) words: usize,
    pub(super) len: usize,
    pub(super) states: Pages<u64>,
    /// For each marking its parent, and the rank of the transition between them.
    pub(super) arrivals: Pages<Arrival>,
    /// A power of two of them; the lowest bits of a marking's hash pick one.
    pub(super) shards: Vec<Shard>,
}

/// A part of the index, which one thread can fill without regard to the others.
#[derive(Default)]
#[repr(align(128))]
pub(super) struct Shard {
    pub(super) index: Index,
    pub(super) len: usize,
    /// What the last round found to be new: slot, hash and provisional number, and the same as bits.
    pub(super) filled: Vec<[u32; 3]>,
    pub(super) fresh: Vec<u64>,
}

impl Store {
    pub(super) fn new(words: usize, shards: usize) -> Self {
        Self {
            words,
            len: 0,
            states: Pages::default(),
            arrivals: Pages::default(),
            shards: (0..shards).map(|_| Shard::default()).collect(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn state(&self, index: usize) -> &[u64] {
        self.states(index..index + 1)
    }

    pub(super) fn states(&self, range: std::ops::Range<usize>) -> &[u64] {
        &self.states[range.start * self.words..range.end * self.words]
    }

    pub(super) fn arrival(&self, index: usize) -> Arrival {
        self.arrivals[index]
    }

    pub(super) fn bytes(&self) -> usize {
        8 * self.len * (self.words + 1) + self.shards.len() * self.shards[0].index.bytes()
    }

    /// Makes room for this many more markings; the caller holds `others` bytes besides.
    pub(super) fn reserve(
        &mut self,
        more: usize,
        others: usize,
        pace: &mut Pace,
    ) -> Result<(), Stopped> {
        let (known, len) = (self.len, self.len + more);
        let held = self.bytes() + others + 8 * more * (self.words + 1);
        pace.hold(known, held)?;
        // All shards grow together, so that no thread waits for another's turn to come.
        let fullest = self.shards.iter().map(|shard| shard.len).max().unwrap_or(0);
        let count = self.shards.len();
        if let Some(size) = self.shards[0].index.size_for(fullest + more, count)? {
            pace.hold(known, held + 8 * size * count)?;
            match self.shards.as_mut_slice() {
                [only] => only.index.grow(size, || pace.check())?,
                shards => {
                    let (budget, stopped) = (&pace.board.budget, OnceLock::new());
                    share(shards, |shard| {
                        let grown = shard.index.grow(size, || budget.check());
                        grown.unwrap_or_else(|why| _ = stopped.set(why));
                    });
                    stopped.into_inner().map_or(Ok(()), Err)?;
                }
            }
        }
        self.states.grow(len * self.words, || pace.check())?;
        self.arrivals.grow(len, || pace.check())
    }

    /// Adds the children that are new, and queues their sleeping transitions. The caller
    /// holds `others` bytes besides.
    pub(super) fn add(
        &mut self,
        batches: &[Batch],
        queue: &mut Queue,
        others: usize,
        pace: &mut Pace,
    ) -> Result<(), Stopped> {
        let more = batches.iter().map(|batch| batch.count).sum();
        self.reserve(more, others + queue.bytes(), pace)?;
        let add = match self.words {
            1 => Self::add_sized::<1>,
            2 => Self::add_sized::<2>,
            3 => Self::add_sized::<3>,
            4 => Self::add_sized::<4>,
            _ => Self::add_sized::<0>,
        };
        add(self, batches, queue);
        Ok(())
    }

    fn add_sized<const W: usize>(&mut self, batches: &[Batch], queue: &mut Queue) {
        match batches {
            [batch] if self.shards.len() == 1 => {
                self.add_alone::<W, true>(batch, queue);
            }
            [batch] => self.add_alone::<W, false>(batch, queue),
            _ => self.add_together::<W>(batches, queue),
        }
    }

    fn add_alone<const W: usize, const ONE_SHARD: bool>(
        &mut self,
        batch: &Batch,
        queue: &mut Queue,
    ) {
        let words = if W == 0 { self.words } else { W };
        let mask = if ONE_SHARD { 0 } else { self.shards.len() - 1 };
        let mut shards: Vec<_> =
            self.shards.iter_mut().map(|it| (it.index.slots_mut(), &mut it.len)).collect();
        let (states, arrivals, mut len) = (&mut *self.states, &mut *self.arrivals, self.len);
        let hashes = &batch.hashes[..batch.count];
        let mut asleep = Vec::with_capacity(batch.count * queue.words);
        hashes.iter().take(AHEAD).for_each(|hash| shards[*hash as usize & mask].0.prefetch(*hash));
        for (child, (state, &hash)) in batch.children.chunks_exact(words).zip(hashes).enumerate() {
            if let Some(&later) = hashes.get(child + AHEAD) {
                shards[later as usize & mask].0.prefetch(later);
            }
            let (slots, in_shard) = &mut shards[hash as usize & mask];
            if let Err(free) =
                slots.find(hash, |number| states[number * words..][..words].iter().eq(state))
            {
                states[len * words..][..words].copy_from_slice(state);
                arrivals[len] = batch.arrivals[child];
                slots.put(free, hash, len);
                len += 1;
                **in_shard += 1;
                batch.copy_asleep(child, queue.words, &mut asleep);
            }
        }
        asleep.shrink_to_fit();
        queue.push(asleep);
        self.len = len;
    }

    /// Appends the number of each of these markings that is stored.
    pub(super) fn find(&self, markings: &[u64], found: &mut Vec<u32>) {
        let slots = |hash: u32| self.shards[hash as usize & (self.shards.len() - 1)].index.slots();
        let states = &*self.states;
        markings.chunks_exact(self.words).map(hash).for_each(|hash| slots(hash).prefetch(hash));
        found.extend(markings.chunks_exact(self.words).filter_map(|state| {
            let is_it =
                |number: usize| states[number * self.words..][..self.words].iter().eq(state);
            let hash = hash(state);
            slots(hash).find(hash, is_it).ok().map(|number| number as u32)
        }));
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        let bytes = self.bytes();
        free_aside(
            bytes,
            (take(&mut self.states), take(&mut self.arrivals), take(&mut self.shards)),
        );
    }
}
