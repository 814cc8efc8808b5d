//! Coloured nets: their inscriptions, checks, token game and data refinement.

mod abstraction;
mod cards;
mod cause;
mod code;
mod commands;
mod declarations;
mod graph;
mod in_place;
mod play;
mod rules;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use egui::Ui;
use refinet_core::colour::{AbstractionError, ColouredNet};
use refinet_document::colour::{self, Checked, Complaint, Finding, Standing};
use refinet_document::figure::Figure;
use refinet_document::model::{Id, Sheet};
use refinet_document::scene::{Decor, Ink};

use crate::canvas::Side;
use crate::command::Command;
use crate::editor::{Editor, Limit, Meaning, Mode, Model, Pane, Trail};
use crate::feature::{Beside, Feature};
use crate::job::Job;
use crate::tab::Tab;

#[derive(Default)]
pub(crate) struct Colour {
    /// With what the edit has left of the run.
    checked: Job<Meaning, (Checked, Option<Trail>)>,
    /// Those of the open sheet, which stay on view while the next check runs.
    complaints: Vec<Complaint>,
    /// And whether that is all of them.
    findings: Job<Meaning, (Vec<Finding>, bool)>,
    /// The net on which the user has said to keep going.
    resumed: Option<Meaning>,
    compared: Job<ComparisonKey, Compared>,
    conversion: Job<commands::Conversion, commands::Converted>,
    play: play::Play,
    cause: cause::Shown,
    in_place: Option<in_place::InPlace>,
    typing: code::Typing,
    graph: graph::GraphTab,
    /// The file and the sheet that were open on the last frame.
    subject: (u64, Id),
}

/// The refined net and the abstract one, their names, and the abstraction.
type ComparisonKey = ([Meaning; 2], [String; 2], colour::DataRefinement);

#[derive(Default)]
struct Compared {
    abstracted: Option<Arc<ColouredNet>>,
    findings: Vec<Finding>,
    error: Option<AbstractionError>,
}

fn coloured_model(editor: &Editor) -> Option<Model> {
    editor.model().filter(|model| model.sheet.is_coloured())
}

fn abstract_model(editor: &Editor) -> Option<Model> {
    editor.model_of(editor.sheet()?.data_refinement.refines.as_ref()?)
}

fn comparison_key(editor: &Editor) -> Option<ComparisonKey> {
    let (ours, theirs) = (coloured_model(editor)?, abstract_model(editor)?);
    let names = [&ours, &theirs].map(|it| refinet_core::words::quoted(&it.sheet.name));
    Some(([ours.meaning, theirs.meaning], names, ours.sheet.data_refinement.clone()))
}

impl Colour {
    /// The open net, once it has been checked and found in order.
    fn net(&self, editor: &Editor) -> Option<Arc<ColouredNet>> {
        self.checked.value_for(&editor.model()?.meaning)?.0.net.clone()
    }

    fn comparison(&self, editor: &Editor) -> Option<&Compared> {
        self.compared.value_for(&comparison_key(editor)?)
    }

    fn check(&mut self, editor: &mut Editor, model: &Model) {
        let (sheet, meaning) = (Arc::clone(&model.sheet), model.meaning);
        let run =
            (self.checked.key() != Some(&meaning)).then(|| editor.last_game(&sheet.id)?.saved(""));
        let found = self.checked.ensure(editor, meaning, move |budget| {
            let (checked, run) = (colour::check(&sheet, budget).unwrap_or_default(), run.flatten());
            let carried = |net: &Arc<_>| colour::replay(&run.unwrap_or_default(), net, budget).0;
            let trail = checked.net.as_ref().map(|net| Trail::coloured(&carried(net)));
            (checked, trail)
        });
        let Some((checked, trail)) = found else { return };
        if self.complaints != checked.complaints {
            self.complaints.clone_from(&checked.complaints);
        }
        if let (Some(net), Some(trail), None) = (&checked.net, trail, editor.game(&model.sheet.id))
        {
            let rules = Arc::new(rules::Coloured::new(Arc::clone(net)));
            editor.renew_game((&model.sheet.id, meaning), rules, trail.clone());
        }
    }

    fn analyse(&mut self, editor: &Editor, model: &Model) {
        let Some(net) = self.net(editor).filter(|_| !editor.project().hides_verdicts()) else {
            self.findings.clear();
            return self.compared.clear();
        };
        let ours = Arc::clone(&net);
        let limit = if self.resumed == Some(model.meaning) { Limit::NONE } else { editor.unasked };
        self.findings.ensure_in_steps(editor, model.meaning, move |budget, publish| {
            colour::findings(&ours, &limit.on(budget), &|found, is_all| publish((found, is_all)));
        });
        let Some((key, above)) = comparison_key(editor).zip(abstract_model(editor)) else {
            return self.compared.clear();
        };
        let (sheet, names, rules) = (above.sheet, key.1.clone(), key.2.rules());
        self.compared.ensure(editor, key, move |budget| {
            compare(&net, &sheet, &names, &rules, &limit.on(budget))
        });
    }
}

fn compare(
    net: &ColouredNet,
    above: &Sheet,
    names: &[String; 2],
    rules: &[refinet_core::colour::SetRule],
    budget: &refinet_core::Budget,
) -> Compared {
    let Some(abstracted) = colour::check(above, budget).ok().and_then(|it| it.net) else {
        return Compared::default();
    };
    let found = colour::compare(net, &abstracted, rules, budget);
    Compared {
        findings: found.findings([&abstracted, net], [&names[1], &names[0]]),
        error: found.data.err(),
        abstracted: Some(abstracted),
    }
}

impl Feature for Colour {
    fn commands() -> Vec<Command<Self>> {
        commands::all()
    }

    fn update(&mut self, editor: &mut Editor) {
        let subject = (editor.revision().0, editor.open_id().clone());
        if subject.0 != self.subject.0 {
            *self = Self::default();
        }
        if subject != self.subject {
            (self.subject, self.in_place, self.play) = (subject, None, play::Play::default());
            self.complaints.clear();
        }
        self.finish_conversion(editor);
        self.cause.on_view = None;
        let Some(model) = coloured_model(editor) else {
            self.checked.clear();
            self.findings.clear();
            return self.compared.clear();
        };
        self.check(editor, &model);
        self.analyse(editor, &model);
        self.play.update(editor);
    }

    fn mark(&self, editor: &Editor, sheet: &Id) -> Option<(&'static str, Ink)> {
        match self
            .comparison(editor)
            .filter(|_| sheet == editor.open_id())?
            .findings
            .first()?
            .standing
        {
            Standing::Holds => Some(("⊑", Ink::Good)),
            Standing::Fails => Some(("⋢", Ink::Bad)),
            _ => None,
        }
    }

    /// An exercise that hides the verdicts must still show the declarations and the errors.
    fn tells_verdicts(&self) -> bool {
        false
    }

    fn cards(&mut self, ui: &mut Ui, editor: &mut Editor) {
        if let Some(model) = coloured_model(editor) {
            self.show_cards(ui, editor, &model);
        }
    }

    fn tabs(&self, editor: &Editor) -> Vec<Tab> {
        coloured_model(editor)
            .map_or(Vec::new(), |_| vec![Tab::Declarations, Tab::MarkingGraph, Tab::Abstraction])
    }

    fn tab(&mut self, tab: Tab, ui: &mut Ui, editor: &mut Editor) {
        match tab {
            Tab::Declarations => self.show_declarations(ui, editor),
            Tab::MarkingGraph => self.show_graph(ui, editor),
            _ => self.show_abstraction(ui, editor),
        }
    }

    fn beside(&mut self, editor: &Editor) -> Option<Beside> {
        Some(Beside { model: self.play.partner_model(editor)?, roles: ["refined", "abstract"] })
    }

    fn gesture(&mut self, ui: &mut Ui, editor: &mut Editor, pane: &mut Pane) {
        match editor.mode() {
            _ if coloured_model(editor).is_none() || pane.side != Side::Main => {}
            Mode::Play => {
                self.in_place = None;
                self.play_gesture(editor, pane);
            }
            _ => self.edit_gesture(ui, editor, pane),
        }
    }

    fn decorate(&mut self, editor: &Editor, model: &Model, side: Side, decor: &mut Decor) {
        if coloured_model(editor).is_none() {
            return;
        }
        if side == Side::Main {
            decor.marking = self.net(editor).map(|net| net.initial().counts());
            self.cause.decorate(model, decor);
            in_place::underline(&self.complaints, model, decor);
        }
        self.play.decorate(editor, model, side, decor);
    }

    fn figures(&mut self, editor: &Editor) -> Vec<Figure> {
        Vec::from_iter(self.graph.figure(editor))
    }
}
