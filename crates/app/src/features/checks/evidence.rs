//! The card of a failure other than a deadlock.

use egui::Ui;
use refinet_core::behaviour::Evidence;
use refinet_core::diagnosis::{Ending, Foresight, NoReturn, ending};
use refinet_core::net::{Run, TransitionId};
use refinet_core::words::counted;
use refinet_document::scene::Ink;

use crate::editor::{Editor, Judged, Meaning};
use crate::job::{Job, foresight_budget};
use crate::widgets;

/// For a pump, with one round of its loop.
pub(super) fn whole_run(evidence: &Evidence) -> Option<Run> {
    match evidence {
        Evidence::Pump { run, cycle, .. } => Some([&run[..], cycle].concat()),
        _ => evidence.run().map(<[_]>::to_vec),
    }
}

/// What comes before and after a marking from which the net cannot finish.
#[derive(Default)]
struct Sequel {
    no_return: Option<NoReturn>,
    ending: Option<Ending>,
}

#[derive(Default)]
pub(super) struct EvidenceCard {
    sequel: Job<(Meaning, Run), Sequel>,
}

impl EvidenceCard {
    pub(super) fn stop(&self) {
        self.sequel.stop();
    }

    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        judged: &Judged,
        evidence: &Evidence,
    ) {
        let net = &judged.net;
        judged.point(
            editor,
            &widgets::paragraph(ui, evidence.describe(net)),
            evidence.nodes(),
            Ink::Bad,
        );
        let Some(mut run) = whole_run(evidence) else { return };
        let mut action = if matches!(evidence, Evidence::Pump { .. }) {
            "Play the loop"
        } else {
            "Show the run"
        };
        let mut no_return = None;
        if let Evidence::CannotFinish { marking, .. } | Evidence::Deadlock { marking, .. } =
            evidence
        {
            let (owned, marking, before) = (net.clone(), marking.clone(), run.clone());
            let sequel = self.sequel.ensure(editor, (judged.meaning, run.clone()), move |budget| {
                let budget = foresight_budget(budget);
                let no_return = Foresight::new(&owned, &budget).no_return(&before);
                Sequel { no_return, ending: ending(&owned, &marking, &budget).ok() }
            });
            if let Some(Ending { lead_in, cycle, .. }) = sequel.and_then(|it| it.ending.as_ref()) {
                run.extend(lead_in.iter().chain(cycle));
                if !cycle.is_empty() {
                    action = "Play the loop";
                    let names = net.names(cycle.iter().copied());
                    let text = format!("It goes round {names} for ever (a livelock).");
                    judged.point(
                        editor,
                        &widgets::paragraph(ui, text),
                        cycle.iter().copied(),
                        Ink::Bad,
                    );
                } else if !lead_in.is_empty() {
                    widgets::paragraph(
                        ui,
                        format!("It is stuck {} later.", counted(lead_in.len(), "step")),
                    );
                }
            }
            no_return = sequel.and_then(|it| it.no_return.as_ref());
        }
        if let Some(found) = no_return {
            widgets::paragraph(ui, found.summary());
            alternatives(ui, editor, judged, &run, found);
        }
        ui.horizontal_wrapped(|ui| {
            if widgets::primary_button(ui, action).clicked() {
                judged.play(editor, &run, run.len());
            }
            if let Some(step) = no_return.map(|it| it.step).filter(|step| *step > 0)
                && widgets::button(ui, "Go to the point of no return").clicked()
            {
                judged.play(editor, &run, step);
            }
        });
    }
}

/// What could have fired at the point of no return. A click plays the run up to just before it.
pub(super) fn alternatives(
    ui: &mut Ui,
    editor: &mut Editor,
    judged: &Judged,
    run: &[TransitionId],
    found: &NoReturn,
) {
    let others = found.alternatives.iter().copied().map(TransitionId::new);
    let Some(before) = found.step.checked_sub(1).filter(|_| others.len() > 0) else { return };
    let (fatal, names) = (judged.net.names([run[before]]), judged.net.names(others.clone()));
    let line = widgets::muted(ui, format!("{names} could have fired instead of {fatal}."));
    let line = line.interact(egui::Sense::click()).on_hover_cursor(egui::CursorIcon::PointingHand);
    judged.light(editor, others.filter(|_| line.hovered()), Ink::Good);
    judged.point(editor, &line, [run[before]], Ink::Bad);
    if line.clicked() {
        judged.play(editor, run, before);
    }
}
