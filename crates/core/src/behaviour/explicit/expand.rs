//! The successors of a batch of markings. This reads nothing that changes, so any thread can do it.
//!
//! Breadth-first search reaches each marking first by the least of its shortest runs. A run that
//! ends in `t u` is not that one if `u t` leads to the same marking and `u` ranks before `t`, or if
//! the run was already beaten with `u` in the place of `t`. Such a `u` is asleep, and is counted as
//! an edge without being fired. That spares most visits to markings that are already known.

use super::firing::{Firing, members};
use super::store::Arrival;
use super::stubborn::Stubborn;
use crate::behaviour::index::hash;
use crate::behaviour::model::{Model, Touch};

/// Beyond this the table of swaps, which is quadratic, costs more than it saves.
const MOST_SWAPPED: usize = 4096;

#[derive(Default)]
#[repr(align(128))]
pub(super) struct Batch {
    /// The number of the first parent.
    pub(super) first: usize,
    pub(super) parents: Vec<u64>,
    pub(super) parents_asleep: Vec<u64>,
    /// How many children there are; the next four may be longer.
    pub(super) count: usize,
    pub(super) children: Vec<u64>,
    pub(super) asleep: Vec<u64>,
    pub(super) hashes: Vec<u32>,
    pub(super) arrivals: Vec<Arrival>,
    pub(super) edges: u64,
    pub(super) fired: Vec<u64>,
    /// The parents that enable nothing.
    pub(super) dead: Vec<usize>,
    /// Firings whose result does not fit the layout. If there is one, the batch is void.
    pub(super) overflows: Vec<Arrival>,
    /// Where threads share the round: for each shard, the hash and position of its children.
    pub(super) dealt: Vec<Vec<[u32; 2]>>,
}

impl Batch {
    /// The marking where a search starts.
    pub(super) fn only(initial: Vec<u64>, sleep_words: usize) -> Self {
        let (hashes, arrivals) = (vec![hash(&initial)], vec![[0; 2]]);
        Self {
            count: 1,
            children: initial,
            asleep: vec![0; sleep_words],
            hashes,
            arrivals,
            ..Self::default()
        }
    }

    #[inline(always)]
    pub(super) fn copy_asleep(&self, child: usize, sleep_words: usize, to: &mut Vec<u64>) {
        match sleep_words {
            1 => to.push(self.asleep[child]),
            2 => to.extend(self.asleep.as_chunks::<2>().0[child]),
            _ => to.extend(&self.asleep[child * sleep_words..][..sleep_words]),
        }
    }
}

/// For each `t`, the set of those `u` for which, if both `u` and `t u` can fire, `u t` can fire
/// to the same effect. Empty if nothing is to be put to sleep.
pub(super) fn swaps(model: &Model, ranked: &[usize]) -> Vec<u64> {
    if ranked.len() > MOST_SWAPPED {
        return Vec::new();
    }
    let words = ranked.len().div_ceil(64);
    let mut rank = vec![0; ranked.len()];
    ranked.iter().enumerate().for_each(|(at, transition)| rank[*transition] = at);
    let mut swaps = vec![u64::MAX; ranked.len() * words];
    let clash = |t: &Touch, u: &Touch| {
        let may_starve = t.needs() && u.lowers() && (t.least > t.take || u.reset);
        may_starve || t.limits() && u.raises() || (t.reset || u.reset) && t.changes() && u.changes()
    };
    for around in &model.around {
        for (t, of_t) in around {
            for (u, _) in around.iter().filter(|(_, of_u)| clash(of_t, of_u)) {
                swaps[rank[*t] * words + rank[*u] / 64] &= !(1 << (rank[*u] % 64));
            }
        }
    }
    swaps
}

#[derive(Clone, Copy)]
pub(super) struct Expander<'a> {
    pub(super) firing: &'a Firing,
    pub(super) swaps: &'a [u64],
}

impl Expander<'_> {
    /// The number of words in a marking's set of sleeping transitions.
    pub(super) fn sleep_words(&self) -> usize {
        if self.swaps.is_empty() { 0 } else { self.firing.set_words() }
    }

    pub(super) fn expand(&self, batch: &mut Batch, stubborn: Option<&mut Stubborn>) {
        match (self.firing.layout.words(), self.sleep_words()) {
            (1, 1) => self.expand_sized::<1, 1>(batch, stubborn),
            (2, 1) => self.expand_sized::<2, 1>(batch, stubborn),
            (1, 2) => self.expand_sized::<1, 2>(batch, stubborn),
            (2, 2) => self.expand_sized::<2, 2>(batch, stubborn),
            (1, _) => self.expand_sized::<1, 0>(batch, stubborn),
            (2, _) => self.expand_sized::<2, 0>(batch, stubborn),
            (3, _) => self.expand_sized::<3, 0>(batch, stubborn),
            (4, _) => self.expand_sized::<4, 0>(batch, stubborn),
            _ => self.expand_sized::<0, 0>(batch, stubborn),
        }
    }

    /// `W` words to a marking and `S` to a set of transitions, or 0 for any number.
    fn expand_sized<const W: usize, const S: usize>(
        &self,
        batch: &mut Batch,
        mut stubborn: Option<&mut Stubborn>,
    ) {
        let words = if W == 0 { self.firing.layout.words() } else { W };
        let (set_words, sleep_words) =
            if S == 0 { (self.firing.set_words(), self.sleep_words()) } else { (S, S) };
        batch.fired.clear();
        batch.fired.resize(set_words, 0);
        batch.dead.clear();
        batch.overflows.clear();
        let mut sets = vec![0; 2 * set_words];
        let (enabled, beaten) = sets.split_at_mut(set_words);
        let (mut count, mut edges) = (0, 0);
        for (index, parent) in batch.parents.chunks_exact(words).enumerate() {
            self.firing.enabled::<W>(parent, enabled);
            let mut degree = 0;
            for (fired, enabled) in batch.fired[..set_words].iter_mut().zip(&*enabled) {
                *fired |= enabled;
                degree += enabled.count_ones() as usize;
            }
            edges += degree as u64;
            if degree == 0 {
                batch.dead.push(batch.first + index);
            }
            if let Some(stubborn) = &mut stubborn {
                stubborn.narrow(&self.firing.layout, parent, enabled);
            }
            let asleep = &batch.parents_asleep[index * sleep_words..][..sleep_words];
            for word in 0..sleep_words {
                beaten[word] = asleep[word] & enabled[word];
                enabled[word] &= !asleep[word];
            }
            let room = count + degree;
            if room > batch.hashes.len() {
                batch.children.resize(2 * room * words, 0);
                batch.asleep.resize(2 * room * sleep_words, 0);
                batch.hashes.resize(2 * room, 0);
                batch.arrivals.resize(2 * room, [0; 2]);
            }
            for word in 0..set_words {
                let mut awake = enabled[word];
                while awake != 0 {
                    let bit = awake & awake.wrapping_neg();
                    let rank = word * 64 + awake.trailing_zeros() as usize;
                    awake ^= bit;
                    let arrival = [(batch.first + index) as u32, rank as u32];
                    let child = &mut batch.children[count * words..][..words];
                    child.copy_from_slice(parent);
                    if !self.firing.fire::<W>(child, rank) {
                        batch.overflows.push(arrival);
                    }
                    batch.hashes[count] = hash(&*child);
                    batch.arrivals[count] = arrival;
                    let swaps = &self.swaps[rank * sleep_words..][..sleep_words];
                    let asleep = &mut batch.asleep[count * sleep_words..][..sleep_words];
                    for ((asleep, beaten), swaps) in asleep.iter_mut().zip(&*beaten).zip(swaps) {
                        *asleep = beaten & swaps;
                    }
                    beaten[word] |= bit;
                    count += 1;
                }
            }
        }
        (batch.count, batch.edges) = (count, edges);
    }

    /// All successors of a marking whose successors are known to fit.
    pub(super) fn successors(&self, state: &[u64], enabled: &mut [u64], children: &mut Vec<u64>) {
        self.firing.enabled::<0>(state, enabled);
        children.clear();
        for rank in members(enabled) {
            let start = children.len();
            children.extend(state.iter().copied());
            self.firing.fire::<0>(&mut children[start..], rank);
        }
    }
}
