//! Putting another project in the place of the open one, once the user agrees to lose nothing.

use egui::ViewportCommand;
use refinet_core::Budget;
use refinet_document::Document;

use super::disk::{self, Opened, Origin};
use super::loading::Loading;
use super::questions::{self, Question};
use super::recovery::Orphan;
use super::{Files, Revision};
use crate::editor::{Editor, Opening};

/// What would discard the open project.
pub(super) enum Next {
    /// With the work left behind that it was read from, if it was.
    Install(Box<Opened>, Option<Orphan>),
    Quit,
}

/// What is being read.
pub(super) struct Source {
    name: String,
    orphan: Option<Orphan>,
    progress: Loading,
    /// The revision that the user gives up for it, once it has been read.
    replaces: Option<Revision>,
}

impl Files {
    /// A file is read first, so that one that cannot be read costs no question.
    pub(super) fn open(&mut self, editor: &mut Editor, opening: Opening) {
        match opening {
            Opening::File(path) => {
                let name = path.file_name().unwrap_or_default().display().to_string();
                let work = move |budget: &_, loading: &_| disk::open(&path, budget, loading);
                self.load(editor, name, None, work);
            }
            Opening::Project(project) => match Document::new(*project) {
                Ok(document) => {
                    let (document, origin) = (document.into(), Origin::default());
                    let opened = Opened { document, origin, warnings: Vec::new() };
                    self.attempt(editor, Next::Install(opened.into(), None));
                }
                Err(flaw) => editor.fail(format!("It cannot be opened, because {flaw}.")),
            },
        }
    }

    /// Takes what is on disk in place of the changes. They stay if it cannot be read.
    pub(super) fn reload(&mut self, editor: &mut Editor) {
        self.abandon_next();
        if let Some(path) = self.origin.source() {
            self.open(editor, Opening::File(path.to_owned()));
            self.source.iter_mut().for_each(|source| source.replaces = Some(editor.kept().1));
        }
    }

    pub(super) fn restore(&mut self, editor: &Editor, orphan: Orphan) {
        let work = orphan.opening();
        self.load(editor, orphan.name(), Some(orphan), work);
    }

    fn load(
        &mut self,
        editor: &Editor,
        name: String,
        orphan: Option<Orphan>,
        work: impl FnOnce(&Budget, &Loading) -> Result<Opened, String> + Send + 'static,
    ) {
        self.stop_loading();
        let progress = Loading::default();
        self.source = Some(Source { name, orphan, progress: progress.clone(), replaces: None });
        self.loading.start(editor, (), move |budget| work(budget, &progress));
    }

    fn stop_loading(&mut self) {
        self.loading.clear();
        self.orphans.extend(self.source.take().and_then(|source| source.orphan));
    }

    pub(super) fn show_loading(&mut self, editor: &Editor) {
        if self.source.as_ref().is_some_and(|it| it.progress.show(editor, &it.name)) {
            self.stop_loading();
        }
    }

    pub(super) fn collect_loaded(&mut self, editor: &mut Editor) {
        let ended = self.loading.take(editor);
        let source = self.source.take_if(|_| self.loading.key().is_none());
        match ended {
            Some(((), Ok(opened))) => {
                self.discardable = source.as_ref().and_then(|it| it.replaces).or(self.discardable);
                self.attempt(editor, Next::Install(opened.into(), source.and_then(|it| it.orphan)));
            }
            Some(((), Err(message))) => editor.fail(message),
            None => {}
        }
    }

    /// Does it, or first asks about unsaved work.
    pub(super) fn attempt(&mut self, editor: &mut Editor, next: Next) {
        match next {
            next if self.would_lose_work(editor) => {
                (self.next, self.question) = (Some(next), Some(Question::Unsaved))
            }
            Next::Install(opened, orphan) => self.install(editor, *opened, orphan),
            Next::Quit => editor.ctx().send_viewport_cmd(ViewportCommand::Close),
        }
    }

    /// Gives up what waited for an answer. Work that was to be restored is offered again.
    pub(super) fn abandon_next(&mut self) {
        if let Some(Next::Install(_, orphan)) = self.next.take() {
            self.orphans.extend(orphan);
        }
    }

    fn install(&mut self, editor: &mut Editor, opened: Opened, orphan: Option<Orphan>) {
        self.stop_loading();
        editor.replace_document(opened.document);
        opened.origin.source().into_iter().for_each(|path| editor.settings.remember(path));
        (self.origin, self.saved) = (opened.origin, orphan.is_none().then(|| editor.revision()));
        if let Some((keeper, orphan)) = self.keeper.as_mut().zip(orphan) {
            keeper.replaces(orphan);
        }
        if !opened.warnings.is_empty() {
            editor.warn(questions::summary(&opened.warnings));
        }
    }
}
