//! The system's file dialogs.
//!
//! Where there is neither a desktop portal nor zenity, rfd answers as if for Cancel, and says why
//! only in its log. So that is listened to.

use std::cell::Cell;
use std::path::PathBuf;

use rfd::FileDialog;

thread_local! {
    static HAS_FAILED: Cell<bool> = const { Cell::new(false) };
}

pub(crate) enum Answer {
    Path(PathBuf),
    Cancelled,
    /// This system has no dialog.
    Missing,
}

/// Makes dialogs that belong to the window.
#[derive(Clone)]
pub(crate) struct NativeDialogs(FileDialog);

impl NativeDialogs {
    /// `None` where a missing dialog could not be told from Cancel, since the log is another's.
    pub(crate) fn of(window: &eframe::CreationContext<'_>) -> Option<Self> {
        if cfg!(not(any(windows, target_os = "macos"))) {
            log::set_logger(&Failures).ok()?;
            log::set_max_level(log::LevelFilter::Error);
        }
        Some(Self(FileDialog::new().set_parent(window)))
    }

    /// Waits for the user.
    pub(crate) fn ask(self, show: impl FnOnce(FileDialog) -> Option<PathBuf>) -> Answer {
        match (show(self.0), HAS_FAILED.take()) {
            (Some(path), _) => Answer::Path(path),
            (None, false) => Answer::Cancelled,
            (None, true) => Answer::Missing,
        }
    }
}

struct Failures;

impl log::Log for Failures {
    fn enabled(&self, about: &log::Metadata<'_>) -> bool {
        about.target().starts_with("rfd")
    }

    fn log(&self, record: &log::Record<'_>) {
        // zenity is the last that rfd tries.
        if self.enabled(record.metadata()) && record.args().to_string().contains("with zenity") {
            HAS_FAILED.set(true);
        }
    }

    fn flush(&self) {}
}
