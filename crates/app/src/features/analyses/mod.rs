//! The analyses of a Petri net course, as tabs that light their nodes on the canvas.

mod equation;
mod graph;
mod matrix;
mod projector;
mod slides;
mod states;
mod table;
#[cfg(test)]
mod tests;
mod topics;

use egui::Ui;
use refinet_document::figure::Figure;

use crate::action::Action;
use crate::command::{Command, Menu};
use crate::editor::{Editor, Judged};
use crate::feature::Feature;
use crate::tab::Tab;
use topics::Topic;

pub(crate) struct Analyses {
    graph: graph::GraphTab,
    invariants: table::TableTab,
    structure: table::TableTab,
    projector: projector::Projector,
    /// The tab that the last frame showed.
    shown: Option<Tab>,
}

impl Default for Analyses {
    fn default() -> Self {
        Self {
            graph: graph::GraphTab::default(),
            invariants: table::TableTab::new(&[
                Topic::PlaceInvariants,
                Topic::TransitionInvariants,
                Topic::Incidence,
                Topic::Equation,
            ]),
            structure: table::TableTab::new(&[
                Topic::Classes,
                Topic::Bounds,
                Topic::Liveness,
                Topic::Siphons,
                Topic::Traps,
                Topic::Components,
                Topic::Redundant,
            ]),
            projector: projector::Projector::default(),
            shown: None,
        }
    }
}

impl Feature for Analyses {
    fn commands() -> Vec<Command<Self>> {
        let table = |topic: Topic| {
            Command::new(topic.action(), move |analyses: &mut Self, editor| {
                editor.show_tab(if analyses.invariants.choose(topic) {
                    Tab::Invariants
                } else {
                    Tab::Structure
                });
                analyses.structure.choose(topic);
            })
        };
        let graph =
            Command::new(Action::MarkingGraph, |_, editor| editor.show_tab(Tab::MarkingGraph));
        let tabs = Self::default();
        let topics = tabs.invariants.topics.iter().chain(tabs.structure.topics).copied();
        let beside =
            Command::new(Action::PresentBeside, |this: &mut Self, _| this.projector.turn())
                .only_when(|_, editor| editor.is_presenting && !editor.project().hides_verdicts());
        [graph]
            .into_iter()
            .chain(topics.map(table))
            .map(|it| {
                it.submenu(Menu::Net, "Analyses")
                    .only_when(|_, editor| !editor.project().hides_verdicts())
            })
            .chain([beside])
            .collect()
    }

    /// A tab that is out of sight stops its search.
    fn update(&mut self, editor: &mut Editor) {
        self.projector.update(editor);
        let shown = self.shown.take();
        for (name, tab) in
            [(Tab::Invariants, &mut self.invariants), (Tab::Structure, &mut self.structure)]
        {
            if shown != Some(name) {
                tab.rest();
            }
        }
    }

    fn tabs(&self, editor: &Editor) -> Vec<Tab> {
        editor
            .plain_model()
            .into_iter()
            .flat_map(|_| [Tab::MarkingGraph, Tab::Invariants, Tab::Structure])
            .collect()
    }

    fn tab(&mut self, tab: Tab, ui: &mut Ui, editor: &mut Editor) {
        let Some(judged) = Judged::of(editor) else { return };
        self.shown = Some(tab);
        match tab {
            Tab::MarkingGraph => self.graph.show(ui, editor, &judged),
            Tab::Invariants => self.invariants.show(ui, editor, &judged),
            _ => self.structure.show(ui, editor, &judged),
        }
    }

    fn centre(&mut self, ui: &mut Ui, editor: &mut Editor) -> bool {
        self.projector.show(ui, editor);
        false
    }

    fn figures(&mut self, editor: &Editor) -> Vec<Figure> {
        let judged = Judged::of(editor).filter(|_| self.shown == Some(Tab::MarkingGraph));
        judged.and_then(|judged| self.graph.figure(&judged)).into_iter().collect()
    }
}
