//! Threads that share the rounds of a search.
//!
//! A round's steps take some tens of microseconds, which is as long as waking a thread does. So
//! between steps the threads stay awake, and each starts on the same parts, which are in its cache.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use rayon_core::{ThreadPool, ThreadPoolBuilder, Yield, current_thread_index};

const MOST_THREADS: usize = 16;

/// How long a thread without work stays awake.
const PATIENCE: Duration = Duration::from_millis(1);

pub(in crate::behaviour) struct Team(ThreadPool);

impl Team {
    /// `None` for a single thread, and where the system gives no more.
    pub(in crate::behaviour) fn of(threads: usize) -> Option<Self> {
        let pool = ThreadPoolBuilder::new().num_threads(threads.min(MOST_THREADS));
        (threads > 1).then(|| pool.build().ok()).flatten().map(Self)
    }

    /// Does the work, on one of the threads. It is told how many parts to make: a power of two, and
    /// two for each thread, since one may be slower than another.
    pub(super) fn lead<T: Send>(&self, work: impl FnOnce(usize) -> T + Send) -> T {
        self.0.install(|| work(2 * self.0.current_num_threads().next_power_of_two()))
    }
}

/// Works on all parts: at once under [`Team::lead`], and otherwise one after another.
pub(super) fn share<T: Send>(parts: impl IntoIterator<Item = T>, work: impl Fn(T) + Sync) {
    let Some(leader) = current_thread_index() else {
        return parts.into_iter().for_each(work);
    };
    let parts: Vec<_> = parts.into_iter().map(|part| Mutex::new(Some(part))).collect();
    let busy = AtomicUsize::new(rayon_core::current_num_threads());
    rayon_core::scope(|scope| {
        scope.spawn_broadcast(|_, thread| {
            let (others, own) = parts.split_at(parts.len() * thread.index() / thread.num_threads());
            let (own, later) = own.split_at(own.len().min(parts.len() / thread.num_threads()));
            for part in own.iter().chain(later.iter().chain(others).rev()) {
                let part = part.lock().unwrap_or_else(PoisonError::into_inner).take();
                part.map(&work);
            }
            if thread.index() != leader {
                linger();
            }
            busy.fetch_sub(1, Relaxed);
        });
        stay_awake(|| busy.load(Relaxed) > 0);
    });
}

/// Has this thread look out for the next step, once it is done with this one.
fn linger() {
    thread_local!(static LINGERS: Cell<bool> = const { Cell::new(false) });
    let own = current_thread_index();
    if !LINGERS.get() {
        rayon_core::spawn(move || {
            if current_thread_index() == own && !LINGERS.replace(true) {
                stay_awake(|| true);
                LINGERS.set(false);
            }
        });
    }
}

fn stay_awake(waits: impl Fn() -> bool) {
    let mut since = Instant::now();
    while waits() && since.elapsed() < PATIENCE {
        match rayon_core::yield_local() {
            Some(Yield::Executed) => since = Instant::now(),
            _ => std::thread::yield_now(),
        }
    }
}
