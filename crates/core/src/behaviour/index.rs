//! An open-addressed index to numbered things that are stored elsewhere.

use std::ops::Deref;

use super::pages::Pages;
use crate::Stopped;

#[inline(always)]
pub(super) fn hash<'a>(words: impl IntoIterator<Item = &'a u64>) -> u32 {
    let fold = |value: u64| {
        let product = u128::from(value) * 0x9E37_79B9_7F4A_7C15;
        (product >> 64) as u64 ^ product as u64
    };
    let mixed = words.into_iter().fold(0x243F_6A88_85A3_08D3, |sum, word| fold(sum ^ word));
    (mixed.wrapping_mul(0xD6E8_FEB8_6659_FD93) >> 32) as u32
}

/// A slot holds a hash above a number plus one, or 0. The hash alone fixes the home slot, so the
/// index grows in one sweep that reads nothing else.
#[derive(Default)]
pub(super) struct Index(Pages<u64>);

/// The slots of an index, borrowed for a stretch of work.
pub(super) struct Slots<S>(S);

impl Index {
    pub(super) const MOST: usize = 1 << 31;

    pub(super) fn bytes(&self) -> usize {
        8 * self.0.len()
    }

    pub(super) fn slots(&self) -> Slots<&[u64]> {
        Slots(&self.0)
    }

    pub(super) fn slots_mut(&mut self) -> Slots<&mut [u64]> {
        Slots(&mut self.0)
    }

    /// Makes room for this many in all. While it grows, `check` is told the bytes that it takes besides.
    pub(super) fn reserve(
        &mut self,
        len: usize,
        mut check: impl FnMut(usize) -> Result<(), Stopped>,
    ) -> Result<(), Stopped> {
        match self.size_for(len, 1)? {
            Some(size) => self.grow(size, || check(8 * size)),
            None => Ok(()),
        }
    }

    /// The size that it must grow to for this many, if it is one of so many equal shards.
    pub(super) fn size_for(&self, len: usize, shards: usize) -> Result<Option<usize>, Stopped> {
        if len * shards > Self::MOST {
            return Err(Stopped::States(Self::MOST));
        }
        // Growing is a large part of the work, and memory is cheap while there is little of it.
        let ample = if len * shards < 1 << 20 { len * 4 } else { len * 3 / 2 };
        Ok((len > self.0.len() / 4 * 3).then(|| ample.next_power_of_two()))
    }

    pub(super) fn grow(
        &mut self,
        size: usize,
        mut check: impl FnMut() -> Result<(), Stopped>,
    ) -> Result<(), Stopped> {
        check()?;
        let mut grown = Pages::<u64>::zeroed(size)?;
        // A page that is first read and then written is faulted in twice.
        for stretch in grown.chunks_mut(1 << 18) {
            check()?;
            stretch.iter_mut().step_by(512).for_each(|slot| *slot = std::hint::black_box(0));
        }
        let (slots, mut taken) = (Slots(&mut *grown), [0; 256]);
        for stretch in self.0.chunks(1 << 16) {
            check()?;
            for part in stretch.chunks(taken.len()) {
                // Gathering first spares a branch that cannot be predicted.
                let mut count = 0;
                for &slot in part {
                    taken[count % 256] = slot;
                    count += usize::from(slot != 0);
                }
                for &slot in &taken[..count] {
                    let (Ok(free) | Err(free)) = slots.find((slot >> 32) as u32, |_| false);
                    slots.0[free] = slot;
                }
            }
        }
        self.0 = grown;
        Ok(())
    }
}

impl<S: Deref<Target = [u64]>> Slots<S> {
    #[inline(always)]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.0.len() as u64) >> 32) as usize
    }

    /// The number of the thing, or the free slot where it belongs.
    #[inline(always)]
    pub(super) fn find(&self, hash: u32, is_it: impl Fn(usize) -> bool) -> Result<usize, usize> {
        let mut at = self.home(hash);
        loop {
            let slot = self.0[at];
            if slot == 0 {
                return Err(at);
            }
            let number = slot as u32 as usize - 1;
            if (slot >> 32) as u32 == hash && is_it(number) {
                return Ok(number);
            }
            at = (at + 1) & (self.0.len() - 1);
        }
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, hash: u32) {
        // A search goes on for a few slots, often into the next line of the cache.
        let home = self.home(hash);
        prefetch(&self.0[home]);
        prefetch(&self.0[(home + 5) & (self.0.len() - 1)]);
    }
}

#[inline(always)]
pub(super) fn prefetch(slot: &u64) {
    #[cfg(target_arch = "x86_64")]
    #[expect(unsafe_code, reason = "the intrinsic has no safe form")]
    // SAFETY: SSE is part of every x86-64 target, and a prefetch neither reads nor writes.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(slot).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    std::hint::black_box(*slot);
}

impl Slots<&mut [u64]> {
    #[inline(always)]
    pub(super) fn put(&mut self, free: usize, hash: u32, number: usize) {
        self.0[free] = u64::from(hash) << 32 | (number as u64 + 1);
    }
}
