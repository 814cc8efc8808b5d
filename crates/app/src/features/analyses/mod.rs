//! The analyses of a Petri net course, as tabs that light their nodes on the canvas.

mod graph;
mod matrix;
mod states;
mod table;
#[cfg(test)]
mod tests;
mod topics;

use egui::Ui;
use refinet_document::figure::Figure;

use super::checks::Judged;
use crate::command::{Command, Menu};
use crate::editor::Editor;
use crate::feature::Feature;
use topics::Topic;

const GRAPH: &str = "Marking graph";
const INVARIANTS: &str = "Invariants";
const STRUCTURE: &str = "Structure";

pub(crate) struct Analyses {
    graph: graph::GraphTab,
    invariants: table::TableTab,
    structure: table::TableTab,
    /// The tab that the last frame showed.
    shown: Option<&'static str>,
}

impl Default for Analyses {
    fn default() -> Self {
        Self {
            graph: graph::GraphTab::default(),
            invariants: table::TableTab::new(&[
                Topic::PlaceInvariants,
                Topic::TransitionInvariants,
                Topic::Incidence,
            ]),
            structure: table::TableTab::new(&[
                Topic::Classes,
                Topic::Bounds,
                Topic::Siphons,
                Topic::Traps,
                Topic::Components,
            ]),
            shown: None,
        }
    }
}

impl Feature for Analyses {
    fn commands() -> Vec<Command<Self>> {
        let table = |topic: Topic| {
            Command::new(topic.title(), move |analyses: &mut Self, editor| {
                editor.show_tab(if analyses.invariants.choose(topic) {
                    INVARIANTS
                } else {
                    STRUCTURE
                });
                analyses.structure.choose(topic);
            })
        };
        let graph = Command::new("Draw the marking graph", |_, editor| editor.show_tab(GRAPH));
        let tabs = Self::default();
        let topics = tabs.invariants.topics.iter().chain(tabs.structure.topics).copied();
        [graph]
            .into_iter()
            .chain(topics.map(table))
            .map(|it| {
                it.submenu(Menu::Net, "Analyses")
                    .only_when(|_, editor| !editor.project().hides_verdicts())
            })
            .collect()
    }

    /// A tab that is out of sight stops its search.
    fn update(&mut self, _: &mut Editor) {
        let shown = self.shown.take();
        for (name, tab) in [(INVARIANTS, &mut self.invariants), (STRUCTURE, &mut self.structure)] {
            if shown != Some(name) {
                tab.rest();
            }
        }
    }

    fn tabs(&self, editor: &Editor) -> Vec<&'static str> {
        editor.plain_model().into_iter().flat_map(|_| [GRAPH, INVARIANTS, STRUCTURE]).collect()
    }

    fn tab(&mut self, name: &str, ui: &mut Ui, editor: &mut Editor) {
        let Some(judged) = Judged::of(editor) else { return };
        self.shown = [GRAPH, INVARIANTS, STRUCTURE].into_iter().find(|it| *it == name);
        match name {
            GRAPH => self.graph.show(ui, editor, &judged),
            INVARIANTS => self.invariants.show(ui, editor, &judged),
            _ => self.structure.show(ui, editor, &judged),
        }
    }

    fn figures(&mut self, editor: &Editor) -> Vec<Figure> {
        let judged = Judged::of(editor).filter(|_| self.shown == Some(GRAPH));
        judged.and_then(|judged| self.graph.figure(&judged)).into_iter().collect()
    }
}
