//! The Refinet window.
//!
//! Data flows one way: a gesture or a command edits the document; checks run on it in the
//! background; each frame is derived from the document and the verdicts that have arrived.

#![warn(missing_docs)]

mod action;
mod app;
mod canvas;
mod command;
mod desktop;
#[cfg(test)]
mod driver;
mod editor;
mod faults;
mod feature;
mod features;
#[cfg(feature = "benchmark")]
#[doc(hidden)]
pub mod frames;
mod glossary;
mod icon;
mod job;
mod settings;
mod shell;
mod shortcuts;
#[cfg(test)]
mod sweep;
mod tab;
mod theme;
mod views;
mod widgets;

use std::path::PathBuf;

use app::App;
use settings::{Home, Settings};

/// The gallery: for each shelf its title, and the texts of the project files on it.
pub type Shelves = &'static [(&'static str, &'static [&'static str])];

/// The pages and the pictures of the manual, by their file names.
#[doc(hidden)]
pub type Manual = &'static [(&'static str, &'static [u8])];

/// Why the window could not be opened.
#[derive(Debug)]
pub struct NoWindow(String);

impl std::fmt::Display for NoWindow {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "cannot open a window: {}. The editor needs a display and OpenGL (on Debian and Ubuntu, \
             the packages libgl1, libegl1 and libxkbcommon-x11-0). The subcommands need neither: \
             see `refinet --help`",
            self.0
        )
    }
}

impl std::error::Error for NoWindow {}

/// Opens the editor, on a file or else on the gallery. Returns when the window is closed.
pub fn run(file: Option<PathBuf>, examples: Shelves) -> Result<(), NoWindow> {
    run_with_manual(file, examples, &[])
}

/// As [`run`], with a manual for `F1`.
#[doc(hidden)]
pub fn run_with_manual(
    file: Option<PathBuf>,
    examples: Shelves,
    manual: Manual,
) -> Result<(), NoWindow> {
    let home = Home::of_user();
    let (settings, faults) = (Settings::load(&home), faults::Faults::logged_in(&home));
    faults::trace_panics();
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("refinet")
        .with_icon(icon::picture())
        .with_inner_size(settings.window_size)
        .with_maximized(settings.maximized)
        .with_min_inner_size([900.0, 560.0]);
    let options = eframe::NativeOptions {
        viewport,
        renderer: eframe::Renderer::Glow,
        event_loop_builder: Some(Box::new(desktop::prepare)),
        ..Default::default()
    };
    let create: eframe::AppCreator<'_> = Box::new(move |context| {
        let mut app = App::new(&context.egui_ctx, home, settings, examples);
        app.editor.native_dialogs = desktop::NativeDialogs::of(context);
        app.editor.manual = manual;
        if let Some(file) = file {
            app.editor.open_file(file);
        }
        Ok(Box::new(app))
    });
    let ended = faults.catch("The window", || eframe::run_native("Refinet", options, create));
    let ended = ended.unwrap_or_else(|message| {
        eprintln!("{} Start Refinet again to restore it.", faults.take_news().concat());
        std::panic::resume_unwind(Box::new(message))
    });
    ended.map_err(|error| {
        // The windowing library starts its messages with a place in its own source.
        let text = error.to_string();
        NoWindow(text.rsplit(": ").next().unwrap_or(&text).trim_end_matches('.').to_owned())
    })
}
