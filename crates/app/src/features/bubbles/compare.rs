//! Comparing the open net with any other.

use std::sync::Arc;

use egui::Ui;
use refinet_core::Verdict;
use refinet_core::morphism::{Comparison, Finals, compare};
use refinet_document::model::Id;
use refinet_document::scene::Ink;

use super::side_by_side::SideBySide;
use crate::editor::{Editor, Meaning, Model};
use crate::job::Job;
use crate::widgets::{self, Check, Outcome};

const ISOMORPHIC: [&str; 2] = [
    "The same net (isomorphic)",
    "The nodes can be paired so that arcs, labels and markings are kept. Names may differ.",
];
const BISIMILAR: [&str; 2] = [
    "Same behaviour (weakly bisimilar)",
    "Seen by their labels, with silent steps hidden, each net can follow all that the other does.",
];

#[derive(Default)]
pub(super) struct Compare {
    is_open: bool,
    other: Option<Id>,
    sees_finishing: bool,
    job: Job<([Meaning; 2], Finals), Comparison>,
}

impl Compare {
    pub(super) fn open(&mut self) {
        self.is_open = true;
    }

    pub(super) fn show(&mut self, editor: &mut Editor, stage: &mut SideBySide) {
        let Some(model) = self.is_open.then(|| editor.plain_model()).flatten() else {
            self.is_open = false;
            return self.job.clear();
        };
        let (ctx, mut is_open) = (editor.ctx().clone(), true);
        widgets::dialog(&ctx, "Compare", &mut is_open, 420.0, |ui| {
            match self.choose(ui, editor, &model) {
                Some(other) => self.verdicts(ui, editor, [model, other], stage),
                None => {
                    _ = widgets::muted(
                        ui,
                        "The project has no other net without colours. Add one first, from the Net menu.",
                    )
                }
            }
        });
        self.is_open &= is_open;
    }

    fn choose(&mut self, ui: &mut Ui, editor: &Editor, model: &Model) -> Option<Model> {
        let others =
            editor.project().nets.iter().filter(|it| it.id != model.sheet.id && !it.is_coloured());
        let kept = others.clone().find(|sheet| Some(&sheet.id) == self.other.as_ref());
        let chosen = &kept.or(others.clone().next())?.id;
        widgets::muted(ui, format!("{} against", model.sheet.name));
        ui.horizontal_wrapped(|ui| {
            for sheet in others {
                if widgets::chip(ui, &sheet.name, Ink::Accent, sheet.id == *chosen).clicked() {
                    self.other = Some(sheet.id.clone());
                }
            }
        });
        editor.model_of(chosen)
    }

    fn verdicts(
        &mut self,
        ui: &mut Ui,
        editor: &Editor,
        models: [Model; 2],
        stage: &mut SideBySide,
    ) {
        widgets::checkbox(ui, &mut self.sees_finishing, "Finishing counts as behaviour");
        let finals = if self.sees_finishing { Finals::Respected } else { Finals::Ignored };
        let [left, right] = models.each_ref().map(|model| Arc::clone(&model.net));
        let key = (models.each_ref().map(|model| model.meaning), finals);
        let found =
            self.job.ensure(editor, key, move |budget| compare(&left, &right, finals, budget));
        let [ours, theirs] = models.each_ref().map(|model| model.sheet.name.as_str());
        line(ui, ISOMORPHIC, found.map(|it| &it.isomorphic), |ui, mismatch| {
            let net = &models[0].net;
            widgets::paragraph(
                ui,
                mismatch.describe(ours, theirs, |at| net.names(net.nodes().nth(at))),
            );
        });
        line(ui, BISIMILAR, found.map(|it| &it.bisimilar), |ui, difference| {
            widgets::paragraph(ui, difference.describe(ours, theirs));
            if widgets::link(ui, "Replay the difference").clicked() {
                stage.open_difference(editor, models.clone(), difference.clone());
                self.is_open = false;
            }
        });
        if let Some(states) = self.job.progress()
            && widgets::link(
                ui,
                &format!("Stop after {}", refinet_core::words::counted(states, "marking")),
            )
            .clicked()
        {
            self.job.stop();
        }
    }
}

fn line<E>(
    ui: &mut Ui,
    [title, definition]: [&str; 2],
    verdict: Option<&Verdict<E>>,
    explain: impl FnOnce(&mut Ui, &E),
) {
    Check::new(Outcome::of(verdict), title).definition(definition).show(ui);
    match verdict {
        Some(Verdict::Fails(_, evidence)) => widgets::inset(ui, |ui| explain(ui, evidence)),
        Some(Verdict::Undecided(reason)) => {
            _ = widgets::inset(ui, |ui| widgets::muted(ui, format!("Undecided, because {reason}.")))
        }
        Some(Verdict::Holds(_)) | None => {}
    }
}
