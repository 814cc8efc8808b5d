//! Several threads store a round of batches, and number the markings just as one thread would.
//!
//! Each shard of the index first goes through its own children in order, and enters the new ones
//! under a provisional number: their position in the round. Counting the new ones before a position
//! then gives its final number, so that all can be copied into the store at once.

use super::expand::Batch;
use super::firing::members;
use super::queue::Queue;
use super::store::{AHEAD, Shard, Store};
use super::team::share;
use crate::behaviour::index::{Index, prefetch};

/// A position is a batch above so many bits for a child, and the provisional number is that
/// added to one that no marking has.
const CHILD_BITS: u32 = 24;
const PROVISIONAL: usize = Index::MOST;

pub(super) const MOST_CHILDREN: usize = 1 << CHILD_BITS;

/// Which children of a round are new, as bits; each batch starts on a word of its own.
struct Fresh {
    starts: Vec<usize>,
    bits: Vec<u64>,
    /// For each word, and for the end, how many bits are set before it.
    before: Vec<usize>,
}

impl Fresh {
    fn gather(shards: &[Shard], starts: Vec<usize>) -> Self {
        let mut bits = shards[0].fresh.clone();
        for shard in &shards[1..] {
            bits.iter_mut().zip(&shard.fresh).for_each(|(all, own)| *all |= own);
        }
        let before = running_sums(bits.iter().map(|word| word.count_ones() as usize));
        Self { starts, bits, before }
    }

    fn rank(&self, provisional: usize) -> usize {
        let (batch, child) = position(provisional);
        let word = self.starts[batch] + child / 64;
        self.before[word] + (self.bits[word] & ((1 << (child % 64)) - 1)).count_ones() as usize
    }
}

fn position(provisional: usize) -> (usize, usize) {
    ((provisional - PROVISIONAL) >> CHILD_BITS, provisional % MOST_CHILDREN)
}

fn running_sums(counts: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut sum = 0;
    let later = counts.map(|count| {
        sum += count;
        sum
    });
    std::iter::once(0).chain(later).collect()
}

impl Batch {
    /// Sorts the children by shard.
    pub(super) fn deal(&mut self, shards: usize) {
        self.dealt.resize_with(shards, Vec::new);
        self.dealt.iter_mut().for_each(Vec::clear);
        for (child, &hash) in self.hashes[..self.count].iter().enumerate() {
            self.dealt[hash as usize & (shards - 1)].push([hash, child as u32]);
        }
    }
}

impl Store {
    /// There is a [dealt](Batch::deal) batch for each shard, and room for all their children.
    pub(super) fn add_together<const W: usize>(&mut self, batches: &[Batch], queue: &mut Queue) {
        let (words, len) = (if W == 0 { self.words } else { W }, self.len);
        let starts = running_sums(batches.iter().map(|batch| batch.count.div_ceil(64)));
        let known = &*self.states;
        share(self.shards.iter_mut().enumerate(), |(number, shard)| {
            shard.enter::<W>(number, batches, &starts, known, words);
        });
        let fresh = Fresh::gather(&self.shards, starts);
        let (mut states, mut arrivals) =
            (&mut self.states[len * words..], &mut self.arrivals[len..]);
        let (mut pieces, sleep_words) = (vec![Vec::new(); batches.len()], queue.words);
        let copies = fresh.starts.windows(2).zip(batches).map(|(span, batch)| {
            let count = fresh.before[span[1]] - fresh.before[span[0]];
            let room = (take(&mut states, count * words), take(&mut arrivals, count));
            (batch, &fresh.bits[span[0]..span[1]], room)
        });
        share(self.shards.iter_mut().zip(copies).zip(&mut pieces), |((shard, copy), piece)| {
            let mut slots = shard.index.slots_mut();
            for &[slot, hash, provisional] in &shard.filled {
                slots.put(slot as usize, hash, len + fresh.rank(provisional as usize));
            }
            let (batch, new, (states, arrivals)) = copy;
            let mut asleep = Vec::with_capacity(arrivals.len() * sleep_words);
            let words = if W == 0 { words } else { W };
            for (at, child) in members(new).enumerate() {
                states[at * words..][..words]
                    .copy_from_slice(&batch.children[child * words..][..words]);
                arrivals[at] = batch.arrivals[child];
                batch.copy_asleep(child, sleep_words, &mut asleep);
            }
            *piece = asleep;
        });
        pieces.into_iter().for_each(|piece| queue.push(piece));
        self.len += fresh.before[fresh.bits.len()];
    }
}

fn take<'a, T>(rest: &mut &'a mut [T], count: usize) -> &'a mut [T] {
    let front;
    (front, *rest) = std::mem::take(rest).split_at_mut(count);
    front
}

impl Shard {
    fn enter<const W: usize>(
        &mut self,
        shard: usize,
        batches: &[Batch],
        starts: &[usize],
        known: &[u64],
        words: usize,
    ) {
        let words = if W == 0 { words } else { W };
        self.filled.clear();
        self.fresh.clear();
        self.fresh.resize(starts[batches.len()], 0);
        let marking = |number: usize| match number < PROVISIONAL {
            true => &known[number * words..][..words],
            false => {
                let (batch, child) = position(number);
                &batches[batch].children[child * words..][..words]
            }
        };
        let mut slots = self.index.slots_mut();
        for (number, batch) in batches.iter().enumerate() {
            let (own, fresh) = (&batch.dealt[shard], &mut self.fresh[starts[number]..]);
            own.iter().take(AHEAD).for_each(|[hash, _]| slots.prefetch(*hash));
            for (at, &[hash, child]) in own.iter().enumerate() {
                if let Some(&[hash, child]) = own.get(at + AHEAD) {
                    slots.prefetch(hash);
                    prefetch(&batch.children[child as usize * words]);
                }
                let child = child as usize;
                let is_it =
                    |other| marking(other).iter().eq(&batch.children[child * words..][..words]);
                if let Err(free) = slots.find(hash, is_it) {
                    let provisional = PROVISIONAL + (number << CHILD_BITS) + child;
                    slots.put(free, hash, provisional);
                    self.filled.push([free as u32, hash, provisional as u32]);
                    fresh[child / 64] |= 1 << (child % 64);
                }
            }
        }
        self.len += self.filled.len();
    }
}
