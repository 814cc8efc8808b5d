//! The checks that rerun after each edit, as cards that explain a failure and load it into Play.

mod contact;
mod deadlock;
mod evidence;
mod goal;
mod picking;
mod questions;
mod rows;
#[cfg(test)]
mod tests;

use egui::Ui;
use refinet_core::Verdict;
use refinet_core::behaviour::{self, Answers, Property, Request};
use refinet_core::diagnosis::{Contact, contact_free};
use refinet_core::net::Semantics;
use refinet_core::structure::SequentialComponents;
use refinet_core::words::counted;
use refinet_document::model::Id;
use refinet_document::scene::{Decor, Ink};

use crate::action::Action;
use crate::canvas::Side;
use crate::command::{Command, Menu};
use crate::editor::{Editor, Judged, Meaning, Model, Pane};
use crate::feature::Feature;
use crate::job::{Job, Status};
use crate::widgets;

/// Which card is open.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Opened {
    #[default]
    FirstFault,
    Property(Property),
    Nothing,
}

#[derive(Default)]
pub(crate) struct Checks {
    answers: Job<Meaning, Answers>,
    components: Job<Meaning, Option<usize>>,
    contact: Job<Meaning, Verdict<Contact>>,
    deadlock: deadlock::DeadlockCard,
    evidence: evidence::EvidenceCard,
    questions: questions::Questions,
    /// The document and the net that `opened` is about.
    sheet: Option<(u64, Id)>,
    opened: Opened,
    shows_all: bool,
    was_stopped: bool,
}

impl Feature for Checks {
    fn commands() -> Vec<Command<Self>> {
        let is_running = |checks: &Self, _: &Editor| checks.progress().is_some();
        let are_shown = |_: &Self, editor: &Editor| !editor.project().hides_verdicts();
        let can_declare = |_: &Self, editor: &Editor| {
            Judged::of(editor)
                .is_some_and(|it| it.goal.is_some() && it.net.final_marking().is_none())
        };
        vec![
            Command::new(Action::ShowAllChecks, |checks: &mut Self, _| checks.shows_all = true)
                .only_when(are_shown),
            Command::new(Action::ShowDeadlock, |checks: &mut Self, editor| {
                checks.deadlock.load(editor, 0)
            })
            .menu(Menu::Play)
            .only_when(|checks, _| checks.deadlock.count() > 0),
            Command::new(Action::NextDeadlock, |checks: &mut Self, editor| {
                checks.deadlock.load(editor, 1)
            })
            .menu(Menu::Play)
            .only_when(|checks, _| checks.deadlock.count() > 1),
            Command::new(Action::AskQuestion, |checks: &mut Self, _| checks.questions.begin())
                .menu(Menu::Play)
                .only_when(are_shown),
            Command::new(Action::DeclareFinalMarking, |_, editor| goal::declare(editor))
                .only_when(can_declare),
            Command::new(Action::StopChecks, |checks: &mut Self, _| checks.stop())
                .menu(Menu::Play)
                .only_when(is_running),
            Command::new(Action::CheckAgain, |checks: &mut Self, _| checks.forget())
                .menu(Menu::Play)
                .only_when(are_shown),
        ]
    }

    fn update(&mut self, editor: &mut Editor) {
        let sheet = Some((editor.revision().0, editor.open_id().clone()));
        if self.sheet != sheet {
            *self = Self { sheet, shows_all: self.shows_all, ..Self::default() };
        }
        let is_wanted = |it: &Judged| it.net.node_count() > 0 && !editor.project().hides_verdicts();
        let Some(judged) = Judged::of(editor).filter(is_wanted) else {
            return self.forget();
        };
        if self.answers.key().is_some_and(|key| *key != judged.meaning) {
            self.forget();
        }
        let net = judged.net.clone();
        let answers =
            self.answers.ensure_in_steps(editor, judged.meaning, move |budget, publish| {
                let mut request = Request::all();
                request.properties.retain(|property| *property != Property::DeadlockFree);
                let mut so_far = Answers::default();
                behaviour::check(&net, &request, budget, |answer| {
                    so_far.record(answer.clone());
                    publish(so_far.clone());
                });
            });
        let verdict = |property| answers?.verdict(property);
        self.deadlock.update(
            editor,
            &judged,
            verdict(Property::NeverStuck).and_then(Verdict::evidence),
        );
        let net = judged.net.clone();
        match verdict(Property::Smd).map(Verdict::holds) {
            Some(Some(true)) => {
                self.components.ensure(editor, judged.meaning, move |budget| {
                    Some(SequentialComponents::new(&net, budget).cover().ok()?.components.len())
                });
            }
            Some(_) if net.semantics() == Semantics::Elementary => {
                self.contact
                    .ensure(editor, judged.meaning, move |budget| contact_free(&net, budget));
            }
            _ => {}
        }
        self.questions.update(editor, &judged);
    }

    fn cards(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let Some(judged) = Judged::of(editor) else { return };
        widgets::section(ui, "Checks");
        if judged.net.node_count() == 0 {
            widgets::inset(ui, |ui| widgets::muted(ui, "They run by themselves as you draw."));
            return;
        }
        self.rows(ui, editor, &judged);
        self.footer(ui, editor, &judged);
        self.questions.show(ui, editor, &judged);
    }

    fn gesture(&mut self, _: &mut Ui, editor: &mut Editor, pane: &mut Pane) {
        self.questions.gesture(editor, pane);
    }

    fn decorate(&mut self, editor: &Editor, _: &Model, side: Side, decor: &mut Decor) {
        if side == Side::Main {
            self.questions.decorate(editor, decor);
        }
    }
}

impl Checks {
    fn progress(&self) -> Option<u64> {
        let jobs = [
            self.answers.progress(),
            self.contact.progress(),
            self.deadlock.progress(),
            self.questions.progress(),
        ];
        jobs.into_iter().flatten().max()
    }

    fn stop(&mut self) {
        self.was_stopped = true;
        self.answers.stop();
        self.contact.stop();
        self.components.stop();
        self.deadlock.stop();
        self.evidence.stop();
        self.questions.stop();
    }

    /// Drops every answer, so that the next frame asks again.
    fn forget(&mut self) {
        self.was_stopped = false;
        self.answers.clear();
        self.contact.clear();
        self.components.clear();
        self.deadlock = Default::default();
        self.evidence = Default::default();
        self.questions.forget();
    }

    /// Progress, and what the verdicts leave out.
    fn footer(&mut self, ui: &mut Ui, editor: &Editor, judged: &Judged) {
        /// Checks that end before they have seen this many would only make the line flicker.
        const WORTH_TELLING: u64 = 2_000;
        let has_waited = ui.ctx().animate_bool_with_time(
            ui.scope_id().with("busy"),
            self.progress().is_some(),
            0.5,
        ) == 1.0;
        let mut notes: Vec<String> =
            editor.sheet().and_then(|sheet| sheet.ignored_sentence()).into_iter().collect();
        if editor.model().is_some_and(|model| model.net.place_count() > judged.net.place_count()) {
            notes.push("An open net is judged without its ports (its skeleton).".to_owned());
        }
        if let Some(states) = self.progress().filter(|states| has_waited || *states > WORTH_TELLING)
        {
            widgets::inset(ui, |ui| {
                ui.horizontal(|ui| {
                    let seen = if states > 0 {
                        format!(" {} so far", counted(states, "marking"))
                    } else {
                        String::new()
                    };
                    if widgets::link(ui, "Stop").clicked() {
                        self.stop();
                    }
                    widgets::muted(ui, format!("Checking…{seen}"));
                });
            });
        } else if self.was_stopped
            && widgets::inset(ui, |ui| widgets::link(ui, "Check again")).clicked()
        {
            self.forget();
        }
        if let Status::Crashed(message) = self.answers.status() {
            let text = format!("The checks ended through a fault in Refinet: {message}");
            widgets::inset(ui, |ui| widgets::inked(ui, text, Ink::Warning));
        }
        notes.into_iter().for_each(|note| _ = widgets::inset(ui, |ui| widgets::muted(ui, note)));
    }
}
