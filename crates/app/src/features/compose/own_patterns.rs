//! The user's own patterns, each a small project among the settings.

use std::path::PathBuf;

use refinet_core::words::{quoted, sentence};
use refinet_document::formats::native;
use refinet_document::model::{Project, Sheet};
use refinet_document::storage;

use crate::editor::Editor;

const FOLDER: &str = "patterns";

pub(super) struct OwnPattern {
    pub(super) file: PathBuf,
    pub(super) name: String,
    pub(super) sides: Vec<Sheet>,
}

/// By name. A file that holds no pattern is passed over.
pub(super) fn all(editor: &Editor) -> Vec<OwnPattern> {
    let files = editor.home.join(FOLDER).and_then(|it| it.read_dir().ok()).into_iter().flatten();
    let read = |file: PathBuf| {
        let project: Project = native::from_text(&std::fs::read_to_string(&file).ok()?).ok()?;
        let whole = project.nets.first()?;
        Some(OwnPattern { file, name: whole.name.clone(), sides: project.sides_of(whole).ok()? })
    };
    let mut patterns: Vec<OwnPattern> = files.filter_map(|it| read(it.ok()?.path())).collect();
    patterns.sort_by(|a, b| (&a.name, &a.file).cmp(&(&b.name, &b.file)));
    patterns
}

pub(super) fn save(editor: &mut Editor, whole: &Sheet) {
    let saved = || {
        let folder = editor.home.join(FOLDER).ok_or("this system names no folder for settings")?;
        let pattern = editor.project().as_pattern(whole).map_err(|why| why.to_string())?;
        std::fs::create_dir_all(&folder).map_err(|why| why.to_string())?;
        let file = (1..)
            .map(|it| folder.join(format!("{it}.ron")))
            .find(|it| !it.exists())
            .unwrap_or_default();
        storage::save(&file, native::to_text(&pattern).as_bytes()).map_err(|why| why.to_string())
    };
    match saved() {
        Ok(()) => editor
            .tell(format!("{} is now offered under “Start from a pattern…”.", quoted(&whole.name))),
        Err(why) => editor.fail(sentence(format!("the pattern was not saved: {why}"))),
    }
}
