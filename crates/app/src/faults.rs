//! A panic costs the part of the window in which it happens, and never the document.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use foldhash::HashSet;
use refinet_document::storage;

use crate::settings::Home;

/// Of older entries, the log keeps so many bytes.
const MOST_KEPT: usize = 200_000;

/// A feature, and what it was asked for.
pub(crate) type Part = (&'static str, &'static str);

thread_local! {
    /// Where this thread's last panic happened, which only the panic hook can see.
    static TRACE: Cell<String> = const { Cell::new(String::new()) };
}

/// From now on, the log says where in the source each panic happened.
pub(crate) fn trace_panics() {
    static ONCE: std::sync::Once = std::sync::Once::new();
    ONCE.call_once(|| {
        let usual = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            let trace = format!("{panic}\n{}", std::backtrace::Backtrace::force_capture());
            _ = TRACE.try_with(|last| last.set(trace));
            usual(panic);
        }));
    });
}

/// Clones share one record.
#[derive(Clone, Default)]
pub(crate) struct Faults(Arc<Mutex<Record>>);

#[derive(Default)]
struct Record {
    log: Option<PathBuf>,
    /// Each message that has been logged.
    logged: HashSet<String>,
    news: Vec<String>,
    /// The parts that are left out, since they would fail again on every frame.
    resting: HashSet<Part>,
}

impl Faults {
    pub(crate) fn logged_in(home: &Home) -> Self {
        Self(Arc::new(Mutex::new(Record { log: home.join("crash.log"), ..Record::default() })))
    }

    /// The error is the message of a panic, which has then been reported.
    pub(crate) fn catch<T>(&self, what: &str, work: impl FnOnce() -> T) -> Result<T, String> {
        catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
            let text = panic.downcast_ref::<&str>().copied();
            let text = text.or(panic.downcast_ref::<String>().map(String::as_str));
            let message = text.unwrap_or("no reason was given").to_owned();
            self.report(what, &message);
            message
        })
    }

    /// For work that is done on every frame. After a panic it is left out until [`retry`](Self::retry).
    pub(crate) fn guard<T>(&self, part: Part, work: impl FnOnce() -> T) -> Option<T> {
        if self.record().resting.contains(&part) {
            return None;
        }
        self.catch("A part of the window", work)
            .map_err(|_| self.record().resting.insert(part))
            .ok()
    }

    pub(crate) fn retry(&self) {
        self.record().resting.clear();
    }

    /// Logs it once, and has the user told.
    pub(crate) fn report(&self, what: &str, message: &str) {
        let (mut record, trace) = (self.record(), TRACE.take());
        let is_new = record.logged.insert(message.to_owned());
        let log = record.log.clone().filter(|path| !is_new || append(path, message, &trace));
        let details = log.map(|path| format!(" The details are in {}.", path.display()));
        record.news.push(format!(
            "{what} failed, through a fault in Refinet: {message}. No work is lost.{}",
            details.unwrap_or_default()
        ));
    }

    /// What the user has yet to be told.
    pub(crate) fn take_news(&self) -> Vec<String> {
        std::mem::take(&mut self.record().news)
    }

    #[cfg(test)]
    pub(crate) fn messages(&self) -> Vec<String> {
        self.record().logged.iter().cloned().collect()
    }

    fn record(&self) -> MutexGuard<'_, Record> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Whether the entry was written.
fn append(path: &std::path::Path, message: &str, trace: &str) -> bool {
    let old = std::fs::read_to_string(path).unwrap_or_default();
    let old = &old[old.ceil_char_boundary(old.len().saturating_sub(MOST_KEPT))..];
    let time = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
    let version = env!("CARGO_PKG_VERSION");
    let text = format!("{old}Refinet {version}, at Unix time {time}: {message}\n{trace}\n");
    path.parent().is_some_and(|folder| std::fs::create_dir_all(folder).is_ok())
        && storage::save(path, text.as_bytes()).is_ok()
}
