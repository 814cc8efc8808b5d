//! Opening and saving, and never losing work on the way.

mod browser;
mod chooser;
mod disk;
mod loading;
mod opening;
mod questions;
mod recovery;
#[cfg(test)]
mod tests;

use egui::ViewportCommand;
use refinet_document::formats::Format;
use refinet_document::model::{Project, Sheet};

use self::chooser::Chooser;
use self::disk::{Opened, Origin, SaveFailure};
use self::opening::{Next, Source};
use self::questions::{Answer, Question};
use self::recovery::{Keeper, Orphan};
use crate::action::Action;
use crate::command::{Command, Menu, Subject};
use crate::desktop;
use crate::editor::{Editor, PathRequest, Purpose};
use crate::feature::Feature;
use crate::job::Job;

type Revision = (u64, u64);

#[derive(Default)]
pub(crate) struct Files {
    origin: Origin,
    /// The revision that is on disk, or that nobody would miss; `None` for restored work.
    saved: Option<Revision>,
    /// The revision at which the user agreed to discard their changes.
    discardable: Option<Revision>,
    /// Waits for an answer, or for a save.
    next: Option<Next>,
    question: Option<Question>,
    loading: Job<(), Result<Opened, String>>,
    source: Option<Source>,
    saving: Job<Revision, Result<Origin, SaveFailure>>,
    chooser: Chooser,
    /// Started on the first frame.
    keeper: Option<Keeper>,
    /// Unsaved work that other windows left behind.
    orphans: Vec<Orphan>,
    title: String,
}

impl Feature for Files {
    fn commands() -> Vec<Command<Self>> {
        let command = |name, run: fn(&mut Self, &mut Editor)| {
            Command::new(name, run).menu(Menu::File).on(Subject::Nothing)
        };
        vec![
            command(Action::New, |_, editor| editor.open_project(Project::of(Sheet::new("Net")))),
            command(Action::Open, |_, editor| ask_file_to_open(editor)),
            command(Action::Save, Self::save).on(Subject::Anything).starts_group(),
            Command::new(Action::SaveAs, |files: &mut Self, editor| files.save_as(editor))
                .menu(Menu::File)
                .on(Subject::Anything),
            command(Action::Close, |_, editor| editor.open_project(Project::default()))
                .on(Subject::Anything)
                .starts_group(),
            command(Action::Quit, |files, editor| files.attempt(editor, Next::Quit)),
        ]
    }

    fn update(&mut self, editor: &mut Editor) {
        let ctx = editor.ctx().clone();
        if self.keeper.is_none() {
            (self.orphans, self.keeper) =
                (recovery::orphans(&editor.home), Some(Keeper::start(&editor.home)));
            self.saved = Some(editor.revision());
        }
        if let Some(path) = desktop::file_to_open(&ctx) {
            editor.open_file(path);
        }
        if let Some(opening) = editor.requests.opening.take() {
            self.open(editor, opening);
        }
        if let Some(path) = editor.requests.save_to.take() {
            self.write(editor, Origin::file(path));
        }
        self.collect_jobs(editor);
    }

    fn closing(&mut self, editor: &mut Editor) {
        if self.would_lose_work(editor) {
            use ViewportCommand::{CancelClose, Focus, Minimized};
            for command in [CancelClose, Minimized(false), Focus] {
                editor.ctx().send_viewport_cmd(command);
            }
            editor.run(Action::Quit);
        }
    }

    fn windows(&mut self, editor: &mut Editor) {
        if self.chooser.show(editor) == chooser::Outcome::Cancelled {
            self.abandon_next();
        }
        if let Some(answer) =
            self.question.and_then(|question| question.ask(editor.ctx(), &self.origin.name(editor)))
        {
            self.answer(editor, answer);
        }
        if let Some(index) = questions::offer(editor, &mut self.orphans) {
            let orphan = self.orphans.remove(index);
            self.restore(editor, orphan);
        }
        self.show_loading(editor);
        // Last in the frame, so that it sees every edit of it.
        self.reflect(editor);
    }
}

impl Files {
    fn is_modified(&self, editor: &Editor) -> bool {
        self.saved != Some(editor.kept().1) || editor.draft().is_some()
    }

    fn would_lose_work(&self, editor: &Editor) -> bool {
        let now = Some(editor.kept().1);
        let is_expendable = editor.requests.expendable == now && self.origin.source().is_none();
        self.is_modified(editor) && self.discardable != now && !is_expendable
            || editor.draft().is_some()
    }

    fn answer(&mut self, editor: &mut Editor, answer: Answer) {
        self.question = None;
        match answer {
            Answer::Save => self.save(editor),
            Answer::SaveAs => self.save_as(editor),
            Answer::Overwrite => self.write(editor, self.origin.unguarded()),
            Answer::Discard => {
                self.discardable = Some(editor.kept().1);
                self.next.take().into_iter().for_each(|next| self.attempt(editor, next));
            }
            Answer::Reload => self.reload(editor),
            Answer::Cancel => self.abandon_next(),
        }
    }

    fn save(&mut self, editor: &mut Editor) {
        if self.origin.is_project_file() {
            self.write(editor, self.origin.clone())
        } else {
            self.save_as(editor)
        }
    }

    fn save_as(&self, editor: &mut Editor) {
        editor.ask_path(PathRequest {
            purpose: Purpose::Save,
            title: "Save the project".to_owned(),
            file_name: format!("{}.ron", self.origin.stem(editor)),
            extensions: &["ron"],
            then: Box::new(|editor, path| editor.requests.save_to = Some(path)),
        });
    }

    fn write(&mut self, editor: &Editor, target: Origin) {
        if self.saving.key().is_none() {
            let (project, revision) = (editor.kept().0.clone(), editor.kept().1);
            self.saving.start(editor, revision, move |_| disk::save(&project, target));
        }
    }

    fn collect_jobs(&mut self, editor: &mut Editor) {
        self.collect_loaded(editor);
        match self.saving.take(editor) {
            Some((revision, Ok(origin))) => {
                origin.source().into_iter().for_each(|path| editor.settings.remember(path));
                // Another project may have been opened while the disk was slow.
                if revision.0 == editor.revision().0 {
                    (self.origin, self.saved) = (origin, Some(revision));
                }
                self.next.take().into_iter().for_each(|next| self.attempt(editor, next));
            }
            Some((_, Err(SaveFailure::ChangedOnDisk))) => {
                self.question = Some(Question::ChangedOnDisk)
            }
            Some((_, Err(SaveFailure::Refused(message)))) => {
                self.abandon_next();
                editor.fail(message);
            }
            None => {}
        }
    }

    /// Brings the title, the status line and the copy kept aside up to date.
    fn reflect(&mut self, editor: &mut Editor) {
        let (is_open, is_modified) =
            (editor.project().contents().next().is_some(), self.is_modified(editor));
        let title = match (is_open, is_modified) {
            (false, _) => "Refinet".to_owned(),
            (true, false) => format!("{} — Refinet", self.origin.name(editor)),
            (true, true) => format!("• {} — Refinet", self.origin.name(editor)),
        };
        if title != self.title {
            editor.ctx().send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
        editor.messages.file_state = match () {
            () if self.saving.key().is_some() => "Saving…",
            () if is_modified => "Unsaved changes",
            () if self.origin.is_project_file() => "Saved",
            () if self.origin.source().is_some() => "Imported",
            () => "",
        };
        let (kept, revision) = editor.kept();
        let (project, draft) = editor.draft().unwrap_or((kept, 0));
        let at_risk =
            self.would_lose_work(editor).then_some(((revision, draft), project, &self.origin));
        desktop::guard_work(at_risk.is_some());
        if let Some(trouble) = self.keeper.as_mut().and_then(|keeper| keeper.follow(at_risk)) {
            editor.warn(format!(
                "Unsaved work cannot be kept aside for a crash, so save often: {trouble}"
            ));
        }
    }
}

fn ask_file_to_open(editor: &mut Editor) {
    editor.ask_path(PathRequest {
        purpose: Purpose::Open,
        title: "Open a net or a project".to_owned(),
        file_name: String::new(),
        extensions: Format::READABLE_EXTENSIONS,
        then: Box::new(Editor::open_file),
    });
}
