//! What differs from one desktop to the next.

mod dialogs;
#[cfg(target_os = "macos")]
mod macos;

use std::path::PathBuf;

pub(crate) use self::dialogs::{Answer, NativeDialogs};

/// What the keyboard calls that key.
pub(crate) const ALT: &str = if cfg!(target_os = "macos") { "Option" } else { "Alt" };

/// Before there is a window.
pub(crate) fn prepare(_events: &mut eframe::EventLoopBuilder<eframe::UserEvent>) {
    // winit 0.30 takes no dropped files under Wayland, so XWayland is used where there is one.
    #[cfg(target_os = "linux")]
    if std::env::var_os("DISPLAY").is_some_and(|display| !display.is_empty()) {
        winit::platform::x11::EventLoopBuilderExtX11::with_x11(_events);
    }
    #[cfg(target_os = "macos")]
    macos::listen();
}

/// A file that was dropped on the window, or that the Finder asks to have opened.
pub(crate) fn file_to_open(ctx: &egui::Context) -> Option<PathBuf> {
    #[cfg(target_os = "macos")]
    if let Some(path) = macos::file_to_open(ctx) {
        return Some(path);
    }
    ctx.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned()))
}

/// While work is at risk, the system's own Quit only asks the window to close.
pub(crate) fn guard_work(_is_at_risk: bool) {
    #[cfg(target_os = "macos")]
    macos::guard_work(_is_at_risk);
}
