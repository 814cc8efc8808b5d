//! Which verdicts are shown for a net, and the line of each.

use egui::Ui;
use refinet_core::Verdict;
use refinet_core::behaviour::{Answers, Evidence, Property, Size};
use refinet_core::net::Semantics;
use refinet_core::words::{counted, grouped};
use refinet_document::scene::Ink;

use super::{Checks, Opened, goal};
use crate::action::Action;
use crate::editor::{Editor, Judged, Mode};
use crate::job::Status;
use crate::tab::Tab;
use crate::widgets::{self, Check, Outcome};

/// Any other property follows these.
const ORDER: [Property; 9] = [
    Property::Safe,
    Property::Bounded,
    Property::Smd,
    Property::NeverStuck,
    Property::Sound,
    Property::WeaklyTerminating,
    Property::QuasiLive,
    Property::Live,
    Property::Reversible,
];

fn title(property: Property) -> &'static str {
    match property {
        Property::Safe => "Safe",
        Property::Bounded => "Bounded",
        Property::NeverStuck => "Deadlock-free",
        Property::QuasiLive => "No dead transitions",
        Property::Live => "Live",
        Property::Reversible => "Reversible",
        _ => property.headline(true),
    }
}

/// Whether it is worth a line without being asked for: it applies, and no other line implies it.
fn is_foremost(property: Property, judged: &Judged, answers: &Answers) -> bool {
    let holds = |property| answers.verdict(property).and_then(Verdict::holds);
    let has_goal = judged.goal.is_some();
    match property {
        _ if judged.has_no_tokens() => property == Property::NeverStuck,
        Property::Bounded => holds(Property::Safe) == Some(false),
        Property::Smd => holds(Property::Safe) != Some(false),
        Property::WeaklyTerminating => {
            holds(Property::Sound) == Some(false) && holds(property) == Some(true)
        }
        Property::QuasiLive => holds(property) == Some(false),
        Property::Live | Property::Reversible => !has_goal,
        _ => true,
    }
}

/// Many good nets lack some of the properties, and that is not shown as a fault.
fn is_expected(property: Property, judged: &Judged) -> bool {
    match property {
        Property::Safe | Property::Smd => judged.net.semantics() == Semantics::Elementary,
        Property::Live => judged.goal.is_none(),
        Property::Reversible => false,
        _ => true,
    }
}

impl Checks {
    pub(super) fn rows(&mut self, ui: &mut Ui, editor: &mut Editor, judged: &Judged) {
        let answers = self.answers.value_for(&judged.meaning).cloned().unwrap_or_default();
        // The strict meaning of deadlock freedom is for programs.
        let rest =
            Property::ALL.iter().filter(|it| !ORDER.contains(it) && **it != Property::DeadlockFree);
        let applicable = ORDER
            .iter()
            .chain(rest)
            .copied()
            .filter(|it| judged.goal.is_some() || !it.needs_goal());
        let (mut shown, others): (Vec<_>, Vec<_>) =
            applicable.partition(|it| is_foremost(*it, judged, &answers));
        let is_fault = |it: &Property| {
            is_expected(*it, judged) && answers.verdict(*it).and_then(Verdict::holds) == Some(false)
        };
        let open = match self.opened {
            // There the room is needed for the faults of the map, further down.
            Opened::FirstFault if editor.mode() == Mode::Bubbles => None,
            Opened::FirstFault => {
                [Property::NeverStuck].iter().chain(&shown).copied().find(is_fault)
            }
            Opened::Property(property) => Some(property),
            Opened::Nothing => None,
        };
        shown.extend(others.iter().filter(|_| self.shows_all));
        for property in shown {
            ui.push_id(property, |ui| {
                self.row(ui, editor, judged, &answers, property, open == Some(property))
            });
        }
        self.contact_row(ui, editor, judged);
        goal::note(ui, editor, judged, &answers);
        crate::views::ends::other_ends(ui, editor);
        widgets::inset(ui, |ui| {
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 16.0;
                let more = if self.shows_all {
                    "Fewer checks".to_owned()
                } else {
                    counted(others.len(), "more check")
                };
                self.shows_all ^= !others.is_empty() && widgets::link(ui, &more).clicked();
                if widgets::link(ui, "Ask a question").clicked() {
                    editor.run(Action::AskQuestion);
                }
            });
        });
    }

    fn detail(&self, property: Property, judged: &Judged, answers: &Answers) -> String {
        let verdict = answers.verdict(property);
        match (property, verdict.and_then(Verdict::evidence), answers.size()) {
            _ if matches!(verdict, Some(Verdict::Undecided(_))) => "undecided".to_owned(),
            (Property::NeverStuck, Some(_), _) => self.deadlock.detail(judged),
            (Property::Sound, Some(_), _) if self.fault.count() > 0 => {
                counted(self.fault.count(), "cause")
            }
            (Property::NeverStuck, None, _)
                if judged.goal.is_some() && verdict.and_then(Verdict::holds) == Some(true) =>
            {
                let finishes =
                    answers.verdict(Property::WeaklyTerminating).and_then(Verdict::holds);
                if finishes == Some(true) { "finishes".to_owned() } else { String::new() }
            }
            (Property::Safe | Property::Bounded, None, Some(Size::Finite { states, .. })) => {
                match states.to_string() {
                    digits if digits.len() > 12 => {
                        format!("{}.{}e{} markings", &digits[..1], &digits[1..2], digits.len() - 1)
                    }
                    _ => counted(states, "marking"),
                }
            }
            (Property::Smd, ..) => self
                .components
                .value_for(&judged.meaning)
                .copied()
                .flatten()
                .map(grouped)
                .unwrap_or_default(),
            (Property::QuasiLive, Some(Evidence::NeverFires { transitions }), _) => {
                format!("{} dead", grouped(transitions.len()))
            }
            _ => String::new(),
        }
    }

    /// The cause if one is known, and what else the runs tell.
    fn failure(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        judged: &Judged,
        property: Property,
        evidence: &Evidence,
    ) {
        if self.fault.explains(property) {
            self.fault.show(ui, editor, judged);
            let toggle =
                if self.shows_runs { "Less about the runs" } else { "More about the runs" };
            self.shows_runs ^= widgets::link(ui, toggle).clicked();
            if !self.shows_runs {
                return;
            }
        }
        match property {
            Property::NeverStuck => self.deadlock.show(ui, editor, judged),
            _ => self.evidence.show(ui, editor, judged, evidence),
        }
    }

    fn row(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        judged: &Judged,
        answers: &Answers,
        property: Property,
        is_open: bool,
    ) {
        let verdict = answers.verdict(property);
        let outcome = match Outcome::of(verdict) {
            Outcome::Fails if !is_expected(property, judged) => Outcome::Absent,
            Outcome::Pending if matches!(self.answers.status(), Status::Crashed(_)) => {
                Outcome::Undecided
            }
            outcome => outcome,
        };
        let detail = self.detail(property, judged, answers);
        let check =
            Check::new(outcome, title(property)).detail(&detail).definition(property.definition());
        let (evidence, is_deadlock) =
            (verdict.and_then(Verdict::evidence), property == Property::NeverStuck);
        let line = match verdict.filter(|_| is_open) {
            None => check.show(ui),
            Some(verdict) => {
                check
                    .show_open(ui, |ui| match verdict {
                        Verdict::Fails(_, evidence) => {
                            self.failure(ui, editor, judged, property, evidence)
                        }
                        Verdict::Undecided(reason) => {
                            _ = widgets::paragraph(ui, format!("Undecided, because {reason}."))
                        }
                        Verdict::Holds(method) => {
                            widgets::paragraph(ui, property.definition());
                            widgets::muted(ui, format!("Method: {method}."));
                        }
                    })
                    .0
            }
        };
        let nodes = || {
            self.deadlock
                .nodes()
                .filter(|_| is_deadlock)
                .or(evidence.map(Evidence::nodes))
                .unwrap_or_default()
        };
        if line.hovered() {
            let ink = if outcome == Outcome::Fails { Ink::Bad } else { Ink::Accent };
            judged.point(editor, &line, nodes(), ink);
        }
        if line.clicked() {
            let run = self
                .deadlock
                .run()
                .filter(|_| is_deadlock)
                .or(evidence.and_then(super::evidence::whole_run));
            let in_play = editor.game(editor.open_id()).filter(|_| editor.mode() == Mode::Play);
            let is_shown = run.as_ref().is_none_or(|run| {
                in_play.is_some_and(|it| it.run() == run && it.at() == run.len())
            });
            let nodes = nodes();
            self.opened =
                if is_open && is_shown { Opened::Nothing } else { Opened::Property(property) };
            if let Some(run) = run.filter(|_| !is_shown) {
                judged.play(editor, &run, run.len());
                editor.show_tab(Tab::Run);
            }
            judged.reveal(editor, nodes);
        }
    }
}
