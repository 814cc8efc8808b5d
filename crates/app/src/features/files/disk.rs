//! The reading and writing, which happen off the UI thread.

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use refinet_core::Budget;
use refinet_core::words::sentence;
use refinet_document::formats::{self, native};
use refinet_document::model::Project;
use refinet_document::{Document, layout, storage};
use serde::{Deserialize, Serialize};

use super::loading::{Loading, Stage};
use crate::editor::{Editor, Prepared};

/// Where the open project came from.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) enum Origin {
    #[default]
    Nowhere,
    /// Another tool's file, which saving must not replace with ours.
    Imported(PathBuf),
    /// With the fingerprint of what we last read or wrote there.
    File(PathBuf, Option<u64>),
}

impl Origin {
    pub(super) fn file(path: PathBuf) -> Self {
        Self::File(path, None)
    }

    /// The same file, whatever it holds by now.
    pub(super) fn unguarded(&self) -> Self {
        self.source().map_or(Self::Nowhere, |path| Self::file(path.to_owned()))
    }

    pub(super) fn is_project_file(&self) -> bool {
        matches!(self, Self::File(..))
    }

    pub(super) fn source(&self) -> Option<&Path> {
        match self {
            Self::Nowhere => None,
            Self::Imported(path) | Self::File(path, _) => Some(path),
        }
    }

    pub(super) fn name(&self, editor: &Editor) -> String {
        self.source()
            .and_then(Path::file_name)
            .map_or_else(|| self.stem(editor), |name| name.to_string_lossy().into_owned())
    }

    pub(super) fn stem(&self, editor: &Editor) -> String {
        let of_net = || {
            editor
                .project()
                .leading_net()
                .map_or("Untitled", |sheet| &sheet.name)
                .replace(['/', '\\', ':'], "-")
        };
        self.source()
            .and_then(Path::file_stem)
            .map_or_else(of_net, |stem| stem.to_string_lossy().into_owned())
    }
}

pub(super) struct Opened {
    pub(super) document: Prepared,
    pub(super) origin: Origin,
    pub(super) warnings: Vec<String>,
}

pub(super) enum SaveFailure {
    ChangedOnDisk,
    Refused(String),
}

pub(super) fn open(path: &Path, budget: &Budget, loading: &Loading) -> Result<Opened, String> {
    let stamp = || path.metadata().and_then(|file| file.modified()).ok();
    let before = stamp();
    let mut loaded = formats::read_with_progress(path, budget, &loading.reading)
        .map_err(|error| error.to_string())?;
    let failed = |cause: &dyn std::fmt::Display| format!("{}: {cause}", path.display());
    let absolute = std::path::absolute(path).map_err(|error| failed(&error))?;
    let origin = if loaded.is_native {
        // If it changed while it was read, no fingerprint must match.
        Origin::File(absolute, Some(on_disk(path).filter(|_| stamp() == before).unwrap_or(0)))
    } else {
        Origin::Imported(absolute)
    };
    for sheet in loaded.project.nets.iter_mut().filter(|sheet| sheet.lacks_positions()) {
        loading.enter(Stage::LayingOut);
        Arc::make_mut(sheet)
            .lay_out_to_suit(layout::Direction::TopDown, budget)
            .map_err(|why| failed(&why))?;
        Arc::make_mut(sheet).fold_if_large();
    }
    for system in loaded.project.systems.iter_mut().filter(|system| system.lacks_positions()) {
        loading.enter(Stage::LayingOut);
        Arc::make_mut(system).lay_out(budget).map_err(|why| failed(&why))?;
    }
    if loaded.project.contents().next().is_none() {
        return Err(failed(&"it holds no net"));
    }
    loading.enter(Stage::Checking);
    let document = Document::new(loaded.project).map_err(|flaw| failed(&flaw))?;
    budget.check().map_err(|why| failed(&why))?;
    loading.enter(Stage::Drawing);
    Ok(Opened { document: document.into(), origin, warnings: loaded.warnings })
}

pub(super) fn save(project: &Project, target: Origin) -> Result<Origin, SaveFailure> {
    let Origin::File(path, expected) = target else {
        return Err(SaveFailure::Refused("No file was chosen.".to_owned()));
    };
    if expected.zip(on_disk(&path)).is_some_and(|(expected, found)| expected != found) {
        return Err(SaveFailure::ChangedOnDisk);
    }
    let text = native::to_text(project);
    storage::save(&path, text.as_bytes()).map_err(|error| SaveFailure::Refused(sentence(error)))?;
    Ok(Origin::File(path, Some(fingerprint(text.as_bytes()))))
}

fn on_disk(path: &Path) -> Option<u64> {
    path.is_file().then(|| std::fs::read(path).ok()).flatten().map(|bytes| fingerprint(&bytes))
}

fn fingerprint(bytes: &[u8]) -> u64 {
    foldhash::quality::FixedState::default().hash_one(bytes)
}
