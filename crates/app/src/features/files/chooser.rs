//! Asking for a path: by the system's dialog where there is one, and by our own where not.

use std::path::{Path, PathBuf};

use super::browser::{Browser, Choice};
use crate::desktop::Answer;
use crate::editor::{Editor, PathRequest, Purpose};
use crate::job::Job;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    Nothing,
    Cancelled,
}

#[derive(Default)]
pub(super) struct Chooser {
    request: Option<PathRequest>,
    native: Job<(), Answer>,
    browser: Option<Browser>,
    last_folder: Option<PathBuf>,
}

impl Chooser {
    pub(super) fn show(&mut self, editor: &mut Editor) -> Outcome {
        if let Some(request) = editor.requests.path.take().filter(|_| self.native.key().is_none()) {
            self.begin(editor, request);
        }
        let folder = self.folder(editor);
        let Some(request) = &self.request else { return Outcome::Nothing };
        let choice = match (self.native.take(editor), &mut self.browser) {
            (Some((_, Answer::Missing)), _) => {
                editor.native_dialogs = None;
                self.browser = Some(Browser::new(folder, &request.file_name));
                editor.ctx().request_repaint();
                Choice::Open
            }
            (Some((_, Answer::Cancelled)), _) => Choice::Cancelled,
            (Some((_, Answer::Path(chosen))), _) => match completed(request, chosen.clone()) {
                // The system's dialog asked about another name than the one that would be replaced.
                path if path != chosen && path.exists() => {
                    self.browser = Some(Browser::confirming(path));
                    Choice::Open
                }
                path => Choice::Path(path),
            },
            (None, Some(browser)) => browser.show(editor.ctx(), request),
            (None, None) => Choice::Open,
        };
        match (choice, &mut self.request) {
            (Choice::Open, _) => Outcome::Nothing,
            (Choice::Path(path), request) => {
                (self.browser, self.last_folder) = (None, path.parent().map(Path::to_owned));
                if let Some(request) = request.take() {
                    (request.then)(editor, path);
                }
                editor.ctx().request_repaint();
                Outcome::Nothing
            }
            (Choice::Cancelled, request) => {
                (self.browser, *request) = (None, None);
                Outcome::Cancelled
            }
        }
    }

    fn begin(&mut self, editor: &Editor, request: PathRequest) {
        let folder = self.folder(editor);
        if let Some(dialogs) = editor.native_dialogs.clone() {
            let (purpose, extensions, title, name) = (
                request.purpose,
                request.extensions,
                request.title.clone(),
                request.file_name.clone(),
            );
            self.native.start(editor, (), move |_| {
                dialogs.ask(|dialog| {
                    let dialog = dialog.set_title(title).set_directory(folder);
                    match purpose {
                        Purpose::Open => dialog
                            .add_filter("Nets and projects", extensions)
                            .add_filter("All files", &["*"])
                            .pick_file(),
                        Purpose::Save => dialog
                            .add_filter(extensions.join(", "), extensions)
                            .set_file_name(name)
                            .save_file(),
                    }
                })
            });
        } else {
            self.browser = Some(Browser::new(folder, &request.file_name));
        }
        self.request = Some(request);
    }

    fn folder(&self, editor: &Editor) -> PathBuf {
        let recent = || Some(editor.settings.recent.first()?.parent()?.to_owned());
        self.last_folder
            .clone()
            .or_else(recent)
            .or_else(|| std::env::current_dir().ok())
            .unwrap_or_default()
    }
}

/// With the first of the request's extensions, if it is to be saved and has none of them.
pub(super) fn completed(request: &PathRequest, mut path: PathBuf) -> PathBuf {
    if let Some(first) = request
        .extensions
        .first()
        .filter(|_| request.purpose == Purpose::Save && !has_extension(&path, request.extensions))
    {
        path.add_extension(first);
    }
    path
}

pub(super) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension()
        .is_some_and(|found| extensions.iter().any(|wanted| found.eq_ignore_ascii_case(wanted)))
}
