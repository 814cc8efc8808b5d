//! The user's own questions: a marking to reach, or a temporal formula. They are saved with the net
//! and answered again after each edit.

mod answers;
mod card;
mod draft;
mod patterns;
mod subject;
#[cfg(test)]
mod tests;
mod tokens;

use egui::Ui;
use refinet_core::words::counted;
use refinet_document::model::Id;
use refinet_document::scene::{Decor, Ink};

use self::answers::Answers;
use self::draft::Draft;
use self::subject::Subject;
use crate::action::Action;
use crate::canvas::Side;
use crate::command::{self, Command, Menu};
use crate::editor::{Editor, Limit, Meaning, Model, Pane};
use crate::feature::Feature;
use crate::job::{Job, Status};
use crate::widgets;

#[derive(Default)]
pub(crate) struct Questions {
    job: Job<(Meaning, Vec<String>), Answers>,
    /// The net on which the user has asked, so that the work need not pause.
    asked_of: Option<Meaning>,
    /// Whether the open questions are to be tried again.
    is_due: bool,
    draft: Option<Draft>,
    /// The document and the net that `draft` and `open` are about.
    sheet: Option<(u64, Id)>,
    open: Option<usize>,
    /// The reason of the open question that was last gone to.
    reason: Option<usize>,
    /// Whether the open card is to be brought into view once it has its answer.
    awaits_answer: bool,
}

fn asked(editor: &Editor) -> Vec<String> {
    editor.sheet().map(|sheet| sheet.debugging.questions.clone()).unwrap_or_default()
}

impl Feature for Questions {
    fn commands() -> Vec<Command<Self>> {
        let begin = |this: &mut Self, _: &mut Editor| {
            (this.draft, this.open) = (Some(Draft::new(None)), None)
        };
        vec![
            Command::new(Action::AskQuestion, begin)
                .on(command::Subject::Net)
                .menu(Menu::Play)
                .only_when(|_, editor| !editor.project().hides_verdicts()),
            Command::new(Action::StopQuestions, |this: &mut Self, _| this.job.stop())
                .on(command::Subject::Net)
                .menu(Menu::Play)
                .only_when(|this, _| this.job.progress().is_some()),
        ]
    }

    fn update(&mut self, editor: &mut Editor) {
        let sheet = Some((editor.revision().0, editor.open_id().clone()));
        if self.sheet != sheet {
            *self = Self { sheet, ..Self::default() };
        }
        let Some(subject) = Subject::of(editor).filter(|_| !editor.project().hides_verdicts())
        else {
            self.draft = None;
            return self.job.clear();
        };
        self.draft.iter_mut().for_each(|draft| draft.follow(editor, &subject));
        let key = (subject.meaning, asked(editor));
        if key.1.is_empty() {
            return self.job.clear();
        } else if !std::mem::take(&mut self.is_due) && self.job.key() == Some(&key) {
            self.job.poll(editor);
            return;
        }
        let earlier =
            self.job.key().filter(|it| it.0 == key.0).and_then(|it| self.job.value_for(it));
        let work = answers::Work::new(editor, &subject, &key.1, earlier);
        let limit = if self.asked_of == Some(key.0) { Limit::NONE } else { editor.unasked };
        self.job.clear();
        self.job.ensure_in_steps(editor, key, move |budget, publish| {
            work.run(&limit.on(budget), publish);
        });
    }

    fn cards(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let Some(subject) = Subject::of(editor) else { return };
        let key = (subject.meaning, asked(editor));
        if key.1.is_empty() && self.draft.is_none() {
            return;
        }
        widgets::section(ui, "Questions");
        let answers = self.job.value_for(&key).cloned().unwrap_or_default();
        for (index, text) in key.1.iter().enumerate() {
            ui.push_id(("question", index), |ui| {
                self.card(ui, editor, &subject, (index, text), answers.get(text));
            });
        }
        self.footer(ui, &subject, &answers);
        let Some(draft) = &mut self.draft else { return };
        match widgets::inset(ui, |ui| draft.show(ui, editor, &subject)) {
            draft::Ending::NotYet => {}
            draft::Ending::Cancelled => self.draft = None,
            draft::Ending::Asked(text) => {
                let replaced = self.draft.take().and_then(|draft| draft.replaces);
                self.ask(editor, &subject, text, replaced.as_deref());
            }
        }
    }

    fn gesture(&mut self, _: &mut Ui, editor: &mut Editor, pane: &mut Pane) {
        if let Some((draft, subject)) = self.draft.as_mut().zip(Subject::of(editor))
            && pane.side == Side::Main
        {
            draft.gesture(editor, &subject, pane);
        }
    }

    fn decorate(&mut self, editor: &Editor, _: &Model, side: Side, decor: &mut Decor) {
        if let Some((draft, subject)) = self.draft.as_ref().zip(Subject::of(editor))
            && side == Side::Main
        {
            draft.decorate(&subject, decor);
        }
    }
}

impl Questions {
    /// Saves the question, in the place of another or at the end, and opens its card.
    fn ask(&mut self, editor: &mut Editor, subject: &Subject, text: String, old: Option<&str>) {
        let label = if old.is_some() { "Change a question" } else { "Ask a question" };
        self.open = editor.edit_sheet(label, |sheet| {
            let questions = &mut sheet.debugging.questions;
            let old = questions.iter().position(|it| Some(it.as_str()) == old);
            let at = old.unwrap_or(questions.len());
            old.map(|old| questions.remove(old));
            questions.iter().position(|it| *it == text).unwrap_or_else(|| {
                questions.insert(at, text);
                at
            })
        });
        (self.asked_of, self.is_due, self.reason) = (Some(subject.meaning), true, None);
        self.awaits_answer = true;
    }

    /// Progress, or a way to go on.
    fn footer(&mut self, ui: &mut Ui, subject: &Subject, answers: &Answers) {
        let is_unfinished = answers.values().any(|it| it.is_unfinished());
        let progress = self.job.progress().filter(|_| is_unfinished);
        let id = ui.scope_id().with("answering");
        let has_waited = ui.ctx().animate_bool_with_time(id, progress.is_some(), 0.5) == 1.0;
        if let Status::Crashed(message) = self.job.status() {
            let text = format!("The answers ended through a fault in Refinet: {message}");
            widgets::inset(ui, |ui| widgets::inked(ui, text, Ink::Warning));
        } else if let Some(states) = progress.filter(|_| has_waited) {
            let seen = (states > 0).then(|| format!(" {} so far", counted(states, "marking")));
            let text = format!("Answering…{}", seen.unwrap_or_default());
            if widgets::offer(ui, "Stop answering", &text).clicked() {
                self.job.stop();
            }
        } else if is_unfinished && *self.job.status() == Status::Done {
            let is_paused = self.asked_of != Some(subject.meaning);
            let (action, why) = if is_paused { widgets::KEEP_GOING } else { ("Ask again", "") };
            if widgets::offer(ui, action, why).clicked() {
                (self.asked_of, self.is_due) = (Some(subject.meaning), true);
            }
        }
    }
}
