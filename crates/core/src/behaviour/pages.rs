//! Large zeroed arrays. They come straight from the system, in huge pages where it has them, which
//! saves most page faults and address translations; a refusal is an error instead of an abort.

use std::ops::{Deref, DerefMut};

use bytemuck::Pod;
use memmap2::MmapMut;

use crate::Stopped;

const HUGE_PAGE: usize = 2 << 20;

pub(super) enum Pages<T> {
    Small(Vec<T>),
    Mapped(MmapMut),
}

impl<T> Default for Pages<T> {
    fn default() -> Self {
        Self::Small(Vec::new())
    }
}

impl<T: Pod> Pages<T> {
    pub(super) fn zeroed(len: usize) -> Result<Self, Stopped> {
        let bytes = len.checked_mul(size_of::<T>()).ok_or(Stopped::Memory)?;
        if bytes < HUGE_PAGE {
            return Ok(Self::Small(vec![T::zeroed(); len]));
        }
        let map = MmapMut::map_anon(bytes).map_err(|_| Stopped::Memory)?;
        // Only advice: ordinary pages do as well, more slowly.
        #[cfg(target_os = "linux")]
        let _ = map.advise(memmap2::Advice::HugePage);
        Ok(Self::Mapped(map))
    }

    /// Makes it at least this long. On Unix pages cost nothing until they are written, so there it
    /// grows by much.
    pub(super) fn grow(
        &mut self,
        len: usize,
        mut check: impl FnMut() -> Result<(), Stopped>,
    ) -> Result<(), Stopped> {
        if len > self.len() {
            let small = len * size_of::<T>() < HUGE_PAGE / 8;
            let ample =
                if small || !cfg!(unix) { 4 * len } else { (4 * len).max(lasting_len::<T>()) };
            let mut grown = Self::zeroed(ample).or_else(|_| Self::zeroed(len + len / 2))?;
            for (old, new) in self.chunks(1 << 18).zip(grown.chunks_mut(1 << 18)) {
                check()?;
                new[..old.len()].copy_from_slice(old);
            }
            *self = grown;
        }
        Ok(())
    }
}

/// So long that an array within the usual memory limit never moves again.
fn lasting_len<T>() -> usize {
    crate::Budget::DEFAULT_MEMORY / size_of::<T>()
}

impl<T: Pod> Deref for Pages<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Self::Small(items) => items,
            Self::Mapped(map) => bytemuck::cast_slice(map),
        }
    }
}

impl<T: Pod> DerefMut for Pages<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Self::Small(items) => items,
            Self::Mapped(map) => bytemuck::cast_slice_mut(map),
        }
    }
}

/// Giving back a gigabyte takes longer than a cancellation may, so much is freed by another thread.
pub(super) fn free_aside(bytes: usize, memory: impl Send + 'static) {
    if bytes >= 128 << 20 {
        // If there is no thread, the memory is freed here after all.
        let _ = std::thread::Builder::new().spawn(move || drop(memory));
    }
}
