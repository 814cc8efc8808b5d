//! The card that names each fault, and folds the net down to it.

use std::sync::Arc;

use egui::Ui;
use refinet_core::Verdict;
use refinet_core::behaviour::{Answers, Property};
use refinet_core::diagnosis::{Diagnosis, Fault, FaultKind};
use refinet_core::net::Node;
use refinet_core::words::{counted, grouped};
use refinet_document::scene::{Decor, Ink};

use super::goal;
use super::mends::Mends;
use crate::editor::{Editor, Judged, Meaning, Model};
use crate::job::{Job, Status, foresight_budget};
use crate::views::fault::{self as view, WORTH_FOLDING};
use crate::widgets::{self, Row};

#[derive(Default)]
pub(super) struct FaultCard {
    diagnosis: Job<(Meaning, Property), Option<Arc<Diagnosis>>>,
    chosen: usize,
    /// The nodes that were kept out of the folds, since the net was last folded to the fault.
    shown: Option<Vec<Node>>,
    /// Whether the fault's ends stay marked when the pointer leaves the card.
    is_pinned: bool,
    /// Whether the card was on view in this frame, and had the pointer.
    on_view: Option<bool>,
    mends: Mends,
}

impl FaultCard {
    pub(super) fn update(&mut self, editor: &Editor, judged: &Judged, answers: Option<&Answers>) {
        self.on_view = None;
        let holds = |property| answers?.verdict(property).and_then(Verdict::holds);
        let is_stuck = holds(Property::NeverStuck) == Some(false);
        let property = match judged.goal {
            _ if judged.has_no_tokens() => return,
            Some(_) if is_stuck || holds(Property::Sound) == Some(false) => Property::Sound,
            None if is_stuck => Property::NeverStuck,
            _ => return,
        };
        let net = judged.net.clone();
        self.diagnosis.ensure(editor, (judged.meaning, property), move |budget| {
            let found =
                refinet_core::diagnosis::diagnose(&net, property, &foresight_budget(budget));
            found.ok().filter(|it| !it.faults.is_empty()).map(Arc::new)
        });
        let found = self.found().cloned();
        let chosen = found.as_ref().and_then(|it| Some((self.chosen, it.faults.get(self.chosen)?)));
        self.mends.update(editor, judged, chosen);
    }

    pub(super) fn stop(&self) {
        self.diagnosis.stop();
        self.mends.stop();
    }

    fn found(&self) -> Option<&Arc<Diagnosis>> {
        self.diagnosis.value_for(self.diagnosis.key()?)?.as_ref()
    }

    fn fault(&self) -> Option<&Fault> {
        self.found()?.faults.get(self.chosen)
    }

    pub(super) fn count(&self) -> usize {
        self.found().map_or(0, |it| it.faults.len())
    }

    /// Whether it has something to say on the card of this property, or soon will.
    pub(super) fn explains(&self, property: Property) -> bool {
        let is_about = |(_, ours): &(_, Property)| match property {
            Property::NeverStuck | Property::Sound => true,
            Property::Bounded => self.fault().is_some_and(|it| it.kind == FaultKind::Pump),
            _ => property == *ours,
        };
        self.diagnosis.key().is_some_and(is_about)
            && (self.count() > 0 || *self.diagnosis.status() == Status::Running)
    }

    /// Folds away all that is not to blame, and looks for mends.
    pub(super) fn isolate(&mut self, editor: &mut Editor) {
        let Some(judged) = Judged::of(editor) else { return };
        self.mends.ask();
        self.is_pinned = true;
        self.shown = (judged.net.node_count() >= WORTH_FOLDING).then(Vec::new);
        self.follow(editor, &judged);
        judged.reveal(editor, self.ends().into_iter().filter(|_| self.shown.is_none()));
    }

    pub(super) fn find_mends(&mut self) {
        self.mends.ask();
    }

    fn ends(&self) -> Vec<Node> {
        self.fault().iter().flat_map(|it| &it.pointers).map(|(node, _)| *node).collect()
    }

    /// Brings the fault's ends into view, out of any part in which the net was opened folded.
    fn reveal(&self, editor: &mut Editor, judged: &Judged) {
        if self.shown.is_none() {
            editor.uncover(&Vec::from_iter(self.ends().iter().map(|it| judged.net.id(*it).into())));
        }
        judged.reveal(editor, self.ends());
    }

    /// Keeps the net folded to the chosen fault, and to what the chosen mend touches.
    fn follow(&mut self, editor: &mut Editor, judged: &Judged) {
        let (Some(shown), Some(found)) = (&self.shown, self.found()) else { return };
        let is_folded = editor.sheet().is_some_and(|sheet| sheet.has_folds());
        if !shown.is_empty() && !is_folded {
            self.shown = None;
            return;
        }
        let mut wanted = [self.ends(), self.mends.touched(judged)].concat();
        wanted.sort_unstable();
        wanted.dedup();
        if *shown == wanted || self.diagnosis.key().is_none_or(|it| it.0 != judged.meaning) {
            return;
        }
        let scope = &found.faults[self.chosen].scope;
        editor.refold(&editor.open_id().clone(), |sheet| {
            sheet.fold_to_fault(&judged.net, Some(&found.reduction), &wanted, scope);
        });
        editor.selection.clear();
        editor.main_camera().fit();
        self.shown = Some(wanted);
    }

    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor, judged: &Judged) {
        let Some(found) = self.found().cloned() else {
            widgets::muted(ui, "Looking for the cause…");
            return;
        };
        let card = ui.scope(|ui| {
            if found.faults.len() > 1 {
                self.list(ui, editor, judged, &found.faults);
            } else {
                view::title(ui, &found.faults[0]);
            }
            self.cause(ui, editor, judged, &found.faults[self.chosen]);
            self.mends.show(ui, editor, judged);
        });
        self.on_view = Some(card.response.contains_pointer());
        self.follow(editor, judged);
    }

    fn list(&mut self, ui: &mut Ui, editor: &mut Editor, judged: &Judged, faults: &[Fault]) {
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for (at, fault) in faults.iter().enumerate() {
                let title = format!("{}. {}", at + 1, fault.kind.title());
                let row = Row::new(&title).selected(at == self.chosen).show(ui);
                let ends = fault.pointers.iter().map(|(node, _)| *node);
                judged.point(editor, &row, ends, Ink::Bad);
                if row.clicked() {
                    (self.chosen, self.is_pinned) = (at, true);
                    self.reveal(editor, judged);
                }
            }
        });
    }

    fn cause(&mut self, ui: &mut Ui, editor: &mut Editor, judged: &Judged, fault: &Fault) {
        let sentence = widgets::paragraph(ui, &fault.sentence);
        if judged.point(editor, &sentence, self.ends(), Ink::Bad) {
            self.reveal(editor, judged);
        }
        if self.shown.is_some() {
            widgets::muted(ui, "The rest is folded. A double-click opens a part.");
        }
        ui.horizontal_wrapped(|ui| {
            if judged.net.node_count() >= WORTH_FOLDING && self.shown.is_none() {
                let hint = "Folds away what is not to blame, and looks for mends";
                if widgets::primary_button(ui, "Show only the fault").on_hover_text(hint).clicked()
                {
                    self.isolate(editor);
                }
            } else if self.mends.can_be_asked_for(editor, judged)
                && widgets::primary_button(ui, "Find a mend").clicked()
            {
                self.isolate(editor);
            }
            let go = format!("Go to step {}", grouped(fault.step));
            let hint =
                format!("Plays a run of {} up to the fault", counted(fault.run.len(), "step"));
            if fault.step > 0 && widgets::button(ui, &go).on_hover_text(hint).clicked() {
                self.is_pinned = true;
                judged.play(editor, &fault.run, fault.step);
                // In a net that is folded some other way, the fault may lie inside a part.
                if self.shown.is_none() && editor.sheet().is_some_and(|it| it.has_folds()) {
                    self.shown = Some(Vec::new());
                    self.follow(editor, judged);
                } else {
                    judged.reveal(editor, self.ends());
                }
            }
        });
        use FaultKind::{NeverTaken, OtherEnd, Starved};
        if matches!(fault.kind, NeverTaken | OtherEnd | Starved)
            && judged.is_deadlock(&fault.marking)
        {
            goal::offer_end(ui, editor, judged, &fault.marking);
        }
    }

    pub(super) fn decorate(&self, model: &Model, judged: &Judged, decor: &mut Decor) {
        let is_current = self.diagnosis.key().is_some_and(|it| it.0 == judged.meaning);
        if !is_current || !self.on_view.is_some_and(|is_hovered| is_hovered || self.is_pinned) {
            return;
        }
        if let Some(fault) = self.fault() {
            view::mark(decor, model, (fault, &judged.net), |node| judged.drawn(node));
        }
        self.mends.decorate(decor);
    }
}
