//! The checks of a coloured net, and of it against its abstract net.

use std::sync::Arc;

use egui::Ui;
use refinet_core::colour::ColouredNet;
use refinet_core::net::Port;
use refinet_core::words::counted;
use refinet_document::colour::{Case, Finding, Spot, Standing};
use refinet_document::model::Item;
use refinet_document::scene::Ink;

use super::cause::{Shown, offer_end};
use super::in_place::InPlace;
use super::play::Partner;
use super::{Colour, abstract_model};
use crate::action::Action;
use crate::canvas::Side;
use crate::editor::{Editor, Mode, Model, Remark, Trail};
use crate::job::{Job, Status};
use crate::tab::Tab;
use crate::widgets::{self, Check, Outcome};

const MOST_ERRORS: usize = 6;

/// A case to load, and the step to stand at if that is not the last.
type Replay = (Case, Option<usize>);

impl Colour {
    pub(super) fn show_cards(&mut self, ui: &mut Ui, editor: &mut Editor, model: &Model) {
        if editor.project().hides_verdicts() {
            return self.show_errors(ui, editor);
        }
        widgets::section(ui, "Checks");
        self.show_errors(ui, editor);
        let Some(net) = self.net(editor) else {
            return pending(ui, &self.checked, self.complaints.is_empty());
        };
        let (found, is_all) = self
            .findings
            .value_for(&model.meaning)
            .map_or((&[][..], false), |(found, is_all)| (found, *is_all));
        let mut replay = show_findings(ui, editor, (model, &net), found, &mut self.cause);
        crate::views::ends::other_ends(ui, editor);
        pending(ui, &self.findings, !is_all);
        let compared = self.comparison(editor).into_iter().flat_map(|it| &it.findings);
        if found.iter().chain(compared).any(|it| it.was_cut_short)
            && self.resumed != Some(model.meaning)
            && widgets::offer(ui, widgets::KEEP_GOING.0, widgets::KEEP_GOING.1).clicked()
        {
            self.resumed = Some(model.meaning);
            self.findings.clear();
            self.compared.clear();
        }
        if widgets::offer(ui, "Ask a question", "").clicked() {
            editor.run(Action::AskQuestion);
        }
        if model.sheet.places.values().any(|it| it.port == Some(Port::Input)) {
            let note = "This net is checked alone, so nothing arrives on its input places.";
            widgets::inset(ui, |ui| widgets::muted(ui, note));
        }
        if let Some(ignored) = model.sheet.ignored_sentence() {
            widgets::inset(ui, |ui| widgets::muted(ui, ignored));
        }
        if let Some(above) = abstract_model(editor) {
            widgets::section(ui, &format!("Against {}", above.sheet.name));
            match self.comparison(editor) {
                Some(found) if found.abstracted.is_none() => drop(widgets::inset(ui, |ui| {
                    widgets::muted(ui, "That net has an error in an inscription.")
                })),
                Some(found) => {
                    replay = replay.or(ui
                        .push_id("comparison", |ui| {
                            show_findings(
                                ui,
                                editor,
                                (model, &net),
                                &found.findings,
                                &mut Shown::default(),
                            )
                        })
                        .inner);
                    if widgets::inset(ui, |ui| widgets::link(ui, "Edit the abstraction")).clicked()
                    {
                        editor.show_tab(Tab::Abstraction);
                    }
                }
                None => pending(ui, &self.compared, true),
            }
        }
        if let Some((case, step)) = replay {
            self.replay(editor, case, step);
        }
    }

    fn show_errors(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let (unused, fatal): (Vec<_>, Vec<_>) =
            self.complaints.iter().partition(|it| it.spot == Spot::Declarations);
        let mut chosen = None;
        if !fatal.is_empty() {
            let detail = counted(fatal.len(), "error");
            Check::new(Outcome::Fails, "Inscriptions").detail(&detail).show_folding(
                ui,
                true,
                |ui| {
                    for (index, complaint) in fatal.iter().take(MOST_ERRORS).enumerate() {
                        widgets::paragraph(ui, &complaint.sentence);
                        chosen = chosen.take().or(ui
                            .push_id(index, |ui| widgets::link(ui, "Mend it"))
                            .inner
                            .clicked()
                            .then(|| complaint.spot.clone()));
                    }
                },
            );
        }
        if !unused.is_empty() {
            let detail = format!("{} left out", unused.len());
            let check = Check::new(Outcome::Absent, "Declarations").detail(&detail);
            if check.definition("A declaration with an error, or outside the language, harms only the inscriptions that need it.").show(ui).clicked() {
                editor.show_tab(Tab::Declarations);
            }
        }
        if let Some(spot) = chosen {
            editor.set_mode(Mode::Draw);
            match spot.item() {
                Some(Item::Node(id)) => editor.go_to_node(&id),
                Some(Item::Arc(id))
                    if let Some(area) = editor
                        .model()
                        .and_then(|it| Some(it.drawing.find_arc(&id)?.route.bounds())) =>
                {
                    editor.main_camera().reveal(area);
                }
                _ => {}
            }
            self.in_place = InPlace::at(spot);
        }
    }

    fn replay(&mut self, editor: &mut Editor, case: Case, step: Option<usize>) {
        let above = self
            .comparison(editor)
            .and_then(|it| it.abstracted.clone())
            .zip(abstract_model(editor));
        let Some(game) = editor.playing_mut() else { return };
        if let Some((mismatch, (net, model))) = case.mismatch.zip(above) {
            game.load_trail(Trail::coloured(&mismatch.refined_run));
            game.remark(game.at(), Remark::Parting("they differ"));
            let partner = Partner { meaning: model.meaning, net, mismatch, explanation: case.text };
            self.play.partner = Some(Arc::new(partner));
            editor.main_camera().fit();
            editor.camera(Side::Second, &model.sheet.id).fit();
        } else if let Some(run) = case.run {
            game.load_trail(Trail::coloured(&run));
            case.no_return.into_iter().for_each(|stop| game.remark(stop, Remark::NoReturn));
            game.go_to(step.unwrap_or(usize::MAX));
        }
        editor.set_mode(Mode::Play);
        editor.show_tab(Tab::Run);
    }
}

fn pending<K: PartialEq, T: Send + 'static>(ui: &mut Ui, job: &Job<K, T>, is_awaited: bool) {
    if let Status::Crashed(message) = job.status() {
        widgets::inset(ui, |ui| {
            widgets::inked(
                ui,
                format!("The check failed, through a fault in Refinet: {message}"),
                Ink::Bad,
            )
        });
    } else if is_awaited && *job.status() == Status::Done {
        Check::new(Outcome::Undecided, "Not checked")
            .definition("It was stopped, or reached the memory limit.")
            .show(ui);
    } else if is_awaited {
        let detail = job
            .progress()
            .filter(|it| *it > 0)
            .map(|it| counted(it, "marking"))
            .unwrap_or_default();
        if Check::new(Outcome::Pending, "Checking")
            .detail(&detail)
            .definition("Click to stop.")
            .show(ui)
            .clicked()
        {
            job.stop();
        }
    }
}

fn show_findings(
    ui: &mut Ui,
    editor: &mut Editor,
    (model, net): (&Model, &ColouredNet),
    findings: &[Finding],
    shown: &mut Shown,
) -> Option<Replay> {
    let wants_attention = |it: &Finding| matches!(it.standing, Standing::Fails | Standing::Open);
    let (first, mut replay) = (findings.iter().position(wants_attention), None);
    for (index, finding) in findings.iter().enumerate() {
        let outcome = match finding.standing {
            Standing::Holds => Outcome::Holds,
            Standing::Fails => Outcome::Fails,
            Standing::Absent => Outcome::Absent,
            Standing::Open => Outcome::Undecided,
        };
        let check = Check::new(outcome, finding.title)
            .detail(&finding.detail)
            .definition(finding.definition);
        let id = ui.scope_id().with((finding.title, model.meaning));
        let number = ui.data(|data| data.get_temp::<usize>(id)).unwrap_or(0);
        let Some(case) = finding.cases.get(number).or(finding.cases.first()) else {
            check.show(ui);
            continue;
        };
        let response = check.show_folding(ui, first == Some(index), |ui| {
            if let Some(cause) = &case.cause {
                shown.show(ui, editor, model, cause);
                widgets::muted(ui, &case.text);
            } else {
                widgets::paragraph(ui, &case.text);
            }
            ui.horizontal_wrapped(|ui| {
                replay = replay.take().or(offer(ui, case));
                if finding.cases.len() > 1
                    && case.run.is_some()
                    && widgets::button(ui, "Next").clicked()
                {
                    let next = (number + 1) % finding.cases.len();
                    ui.data_mut(|data| data.insert_temp(id, next));
                    replay = Some((finding.cases[next].clone(), None));
                }
            });
            let may_end = case.is_dead_end && editor.project().exercise.is_none();
            if let Some(run) = case.run.as_ref().filter(|_| may_end) {
                offer_end(ui, editor, net, run.end());
            }
        });
        if response.contains_pointer() {
            editor.light(
                model,
                case.nodes.iter().copied(),
                if finding.standing == Standing::Fails { Ink::Bad } else { Ink::Warning },
            );
        }
    }
    replay
}

fn offer(ui: &mut Ui, case: &Case) -> Option<Replay> {
    let label = case
        .mismatch
        .as_ref()
        .map(|_| "Replay side by side")
        .or(case.run.as_ref().map(|_| "Replay the run"))?;
    let whole = widgets::primary_button(ui, label).clicked().then_some(None);
    let doomed = case
        .no_return
        .filter(|step| case.run.as_ref().is_some_and(|run| *step < run.steps.len()))
        .filter(|step| widgets::button(ui, &format!("Go to step {step}")).clicked())
        .map(Some);
    whole.or(doomed).map(|step| (case.clone(), step))
}
