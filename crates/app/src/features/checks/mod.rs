//! The checks that rerun after each edit, as cards that explain a failure and load it into Play.

mod contact;
mod deadlock;
mod evidence;
mod fault;
mod goal;
mod mends;
mod rows;
#[cfg(test)]
mod tests;

use egui::Ui;
use refinet_core::behaviour::{self, Answer, Answers, Property, Request, Size};
use refinet_core::diagnosis::{Contact, contact_free};
use refinet_core::net::Semantics;
use refinet_core::structure::SequentialComponents;
use refinet_core::words::counted;
use refinet_core::{Reason, Stopped, Verdict};
use refinet_document::model::Id;
use refinet_document::scene::{Decor, Ink};

use crate::action::Action;
use crate::canvas::Side;
use crate::command::{Command, Menu};
use crate::editor::{Editor, Judged, Limit, Meaning, Model};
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
    fault: fault::FaultCard,
    /// The document and the net that `opened` is about.
    sheet: Option<(u64, Id)>,
    opened: Opened,
    shows_all: bool,
    /// Whether a card that names a cause also goes through the runs.
    shows_runs: bool,
    was_stopped: bool,
    /// Once the user has said to keep going, what had been settled before the pause.
    resumed: Option<Answers>,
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
            Command::new(Action::ShowOnlyFault, |checks: &mut Self, editor| {
                checks.opened = Opened::FirstFault;
                checks.fault.isolate(editor)
            })
            .menu(Menu::Play)
            .only_when(|checks, _| checks.fault.count() > 0),
            Command::new(Action::FindMends, |checks: &mut Self, _| {
                checks.opened = Opened::FirstFault;
                checks.fault.find_mends()
            })
            .menu(Menu::Play)
            .only_when(|checks, editor| {
                checks.fault.count() > 0 && editor.project().exercise.is_none()
            }),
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
        let limit = if self.resumed.is_some() { Limit::NONE } else { editor.unasked };
        let is_new = self.answers.key().is_none();
        let (net, settled) =
            (judged.net.clone(), self.resumed.as_ref().filter(|_| is_new).cloned());
        let answers =
            self.answers.ensure_in_steps(editor, judged.meaning, move |budget, publish| {
                let (mut request, mut so_far) = (Request::all(), settled.unwrap_or_default());
                request
                    .properties
                    .retain(|it| *it != Property::DeadlockFree && so_far.verdict(*it).is_none());
                request.size = so_far.size().is_none();
                publish(so_far.clone());
                behaviour::check(&net, &request, &limit.on(budget), |answer| {
                    so_far.record(answer.clone());
                    publish(so_far.clone());
                });
            });
        self.fault.update(editor, &judged, answers);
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
                    let cover = SequentialComponents::new(&net, &limit.on(budget)).cover();
                    Some(cover.ok()?.components.len())
                });
            }
            Some(_) if net.semantics() == Semantics::Elementary => {
                self.contact.ensure(editor, judged.meaning, move |budget| {
                    contact_free(&net, &limit.on(budget))
                });
            }
            _ => {}
        }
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
    }

    fn decorate(&mut self, editor: &Editor, model: &Model, side: Side, decor: &mut Decor) {
        if side == Side::Main {
            Judged::of(editor).inspect(|judged| self.fault.decorate(model, judged, decor));
        }
    }
}

impl Checks {
    fn progress(&self) -> Option<u64> {
        let jobs = [self.answers.progress(), self.contact.progress(), self.deadlock.progress()];
        jobs.into_iter().flatten().max()
    }

    fn stop(&mut self) {
        self.was_stopped = true;
        self.answers.stop();
        self.contact.stop();
        self.components.stop();
        self.deadlock.stop();
        self.evidence.stop();
        self.fault.stop();
    }

    /// Drops every answer, so that the next frame asks again.
    fn forget(&mut self) {
        (self.was_stopped, self.resumed) = (false, None);
        self.answers.clear();
        self.contact.clear();
        self.components.clear();
        self.deadlock = Default::default();
        self.evidence = Default::default();
        self.fault = Default::default();
    }

    /// Whether something is undecided only because nobody had asked for it.
    fn is_paused(&self, judged: &Judged) -> bool {
        let Some(answers) = self.answers.value_for(&judged.meaning) else { return false };
        let verdicts = answers.verdicts().filter_map(|(_, verdict)| verdict.reason());
        let size =
            if let Some(Size::Undecided(reason)) = answers.size() { Some(reason) } else { None };
        let contact = self.contact.value_for(&judged.meaning).and_then(Verdict::reason);
        let mut causes = verdicts.chain(size).chain(contact).filter_map(Reason::stopped);
        self.resumed.is_none() && causes.any(|why| matches!(why, Stopped::Time | Stopped::Memory))
    }

    fn keep_going(&mut self, judged: &Judged) {
        let mut settled = Answers::default();
        if let Some(answers) = self.answers.value_for(&judged.meaning) {
            let verdicts = answers.verdicts().filter(|(_, verdict)| verdict.holds().is_some());
            verdicts
                .for_each(|(property, it)| settled.record(Answer::Verdict(property, it.clone())));
            let size = answers.size().filter(|size| !matches!(size, Size::Undecided(_)));
            size.into_iter().for_each(|size| settled.record(Answer::Size(size.clone())));
        }
        self.resumed = Some(settled);
        self.answers.clear();
        self.contact.clear();
        self.components.clear();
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
            let seen = (states > 0).then(|| format!(" {} so far", counted(states, "marking")));
            if widgets::offer(ui, "Stop", &format!("Checking…{}", seen.unwrap_or_default()))
                .clicked()
            {
                self.stop();
            }
        } else if self.was_stopped {
            if widgets::offer(ui, "Check again", "").clicked() {
                self.forget();
            }
        } else if self.is_paused(judged)
            && widgets::offer(ui, widgets::KEEP_GOING.0, widgets::KEEP_GOING.1).clicked()
        {
            self.keep_going(judged);
        }
        if let Status::Crashed(message) = self.answers.status() {
            let text = format!("The checks ended through a fault in Refinet: {message}");
            widgets::inset(ui, |ui| widgets::inked(ui, text, Ink::Warning));
        }
        notes.into_iter().for_each(|note| _ = widgets::inset(ui, |ui| widgets::muted(ui, note)));
    }
}
