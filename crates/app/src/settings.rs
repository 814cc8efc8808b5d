//! What is remembered from one start to the next.

use std::path::{Path, PathBuf};

use refinet_core::Budget;
use refinet_document::storage;
use serde::{Deserialize, Serialize};

const MOST_RECENT: usize = 8;
const SIZES: [u16; 9] = [70, 80, 90, 100, 110, 125, 150, 175, 200];

/// The folder for settings and for unsaved work; `None` if the system names none.
#[derive(Clone, Debug)]
pub(crate) struct Home(pub(crate) Option<PathBuf>);

impl Home {
    pub(crate) fn of_user() -> Self {
        let usual = || {
            directories::ProjectDirs::from("", "", "Refinet")
                .map(|folders| folders.data_local_dir().to_owned())
        };
        Self(std::env::var_os("REFINET_HOME").map(PathBuf::from).or_else(usual))
    }

    pub(crate) fn join(&self, name: &str) -> Option<PathBuf> {
        self.0.as_ref().map(|folder| folder.join(name))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Appearance {
    System,
    Light,
    Dark,
}

/// What scrolling does on a canvas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Scrolling {
    ByDevice,
    Pans,
    Zooms,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Settings {
    pub(crate) appearance: Appearance,
    /// Of the whole interface; one of [`SIZES`].
    pub(crate) size_percent: u16,
    pub(crate) scrolling: Scrolling,
    pub(crate) show_grid: bool,
    pub(crate) snap: bool,
    pub(crate) show_minimap: bool,
    /// The side panels.
    pub(crate) show_nets: bool,
    pub(crate) show_checks: bool,
    /// The most that one search may take.
    pub(crate) memory_megabytes: usize,
    pub(crate) window_size: [f32; 2],
    pub(crate) maximized: bool,
    pub(crate) recent: Vec<PathBuf>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            appearance: Appearance::System,
            size_percent: 100,
            scrolling: Scrolling::ByDevice,
            show_grid: true,
            snap: true,
            show_minimap: true,
            show_nets: true,
            show_checks: true,
            memory_megabytes: Budget::DEFAULT_MEMORY >> 20,
            window_size: [1440.0, 900.0],
            maximized: false,
            recent: Vec::new(),
        }
    }
}

impl Settings {
    /// Settings that cannot be read are no reason not to start.
    pub(crate) fn load(home: &Home) -> Self {
        let text = home.join("settings.ron").and_then(|path| std::fs::read_to_string(path).ok());
        let mut settings: Self =
            text.and_then(|text| ron::from_str(&text).ok()).unwrap_or_default();
        if !settings.window_size.iter().all(|side| (300.0..16_000.0).contains(side)) {
            settings.window_size = Self::default().window_size;
        }
        settings.resize(0);
        settings
    }

    /// Enlarges the interface by so many steps, as far as that goes.
    pub(crate) fn resize(&mut self, steps: isize) {
        let now = SIZES.partition_point(|size| *size < self.size_percent);
        self.size_percent = SIZES[now.saturating_add_signed(steps).min(SIZES.len() - 1)];
    }

    /// Nor are settings that cannot be written a reason to interrupt.
    pub(crate) fn save(&self, home: &Home) {
        if let (Some(path), Ok(text)) =
            (home.join("settings.ron"), ron::ser::to_string_pretty(self, Default::default()))
        {
            let _ = path.parent().map(std::fs::create_dir_all);
            let _ = storage::save(&path, text.as_bytes());
        }
    }

    pub(crate) fn remember(&mut self, file: &Path) {
        let file = std::path::absolute(file).unwrap_or_else(|_| file.to_owned());
        // RON cannot write a path that is not Unicode, and would then write no settings at all.
        if file.to_str().is_some() {
            self.recent.retain(|other| *other != file);
            self.recent.insert(0, file);
            self.recent.truncate(MOST_RECENT);
        }
    }
}
