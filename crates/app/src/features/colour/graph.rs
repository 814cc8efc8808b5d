//! The tab of the marking graph, with must-steps solid and may-steps dashed.

use std::sync::Arc;

use egui::Ui;
use refinet_core::colour::ColouredNet;
use refinet_core::words::{counted, listed};
use refinet_document::figure::Figure;
use refinet_document::graphs::{ColouredStates, GraphDrawing, Link, StateLook};
use refinet_document::layout::Direction;
use refinet_document::scene::{ArcLook, Ink};

use super::Colour;
use super::rules::values;
use crate::editor::{Editor, Game, Meaning, Mode, Stop, Trail};
use crate::job::Job;
use crate::tab::Tab;
use crate::views::state_graph::{Graph, GraphView, Spot};
use crate::widgets;

const MOST_DRAWN: usize = 120;
/// How much of a long run is traced in the graph.
const MOST_TRACED: usize = 100;

#[derive(Default)]
pub(super) struct GraphTab {
    drawn: Job<Meaning, Option<Drawn>>,
    view: GraphView,
    shown_in_frame: Option<u64>,
}

struct Drawn {
    net: Arc<ColouredNet>,
    states: ColouredStates,
}

impl GraphTab {
    pub(super) fn figure(&self, editor: &Editor) -> Option<Figure> {
        let drawn = self.drawn.value_for(&editor.model()?.meaning)?.as_ref()?;
        let is_on_view = self.shown_in_frame == Some(editor.ctx().cumulative_frame_nr());
        is_on_view.then(|| drawn.figure(Tab::MarkingGraph.label()))
    }
}

impl Colour {
    pub(super) fn show_graph(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let Some((net, game)) = self.net(editor).zip(editor.playing()) else {
            let why = "There is no marking graph while an inscription has an error.";
            return drop(widgets::muted(ui, why));
        };
        let tab = &mut self.graph;
        if tab.drawn.key() != Some(&game.meaning) {
            tab.view = GraphView::default();
        }
        let Some(Some(drawn)) = tab.drawn.ensure(editor, game.meaning, move |budget| {
            let states = ColouredStates::lay_out(&net, MOST_DRAWN, Direction::LeftRight, budget);
            Some(Drawn { states: states.ok()?, net })
        }) else {
            return drop(widgets::muted(ui, "Drawing…"));
        };
        tab.shown_in_frame = Some(editor.ctx().cumulative_frame_nr());
        let passed = game.stops()[..=game.at()].iter().rev().take(MOST_TRACED);
        let states = passed.map_while(|stop| drawn.states.space.state_of(values(stop)?));
        let mut path: Vec<usize> =
            states.take_while(|state| *state < drawn.looks().len()).collect();
        path.reverse();
        let current = path.last().copied();
        if let Some(spot) = tab.view.show(ui, editor, drawn, (&path, current)) {
            editor.playing_mut().into_iter().for_each(|game| drawn.play_to(game, spot, current));
            editor.set_mode(Mode::Play);
        }
    }
}

impl Drawn {
    /// A step from the marking in play extends the run; anything else is reached by a shortest one.
    fn play_to(&self, game: &mut Game, spot: Spot, current: Option<usize>) {
        let (space, (goal, last)) = (&self.states.space, spot.state_and_event());
        let take = |game: &mut Game, event: usize, target: usize| {
            let step = space.step(event);
            game.take(step.transition(), Stop::coloured(Some(step), &space.marking(target)));
        };
        let edges = |from| space.graph().edges(from).iter();
        match current.and_then(|from| edges(from).find(|edge| edge.target() == goal)) {
            _ if current == Some(goal) => {}
            Some(edge) => take(game, edge.event(), goal),
            None => game.load_trail(Trail::coloured(&space.run_to(goal))),
        }
        if let Some(edge) = edges(goal).find(|edge| Some(edge.event()) == last) {
            take(game, edge.event(), edge.target());
        }
    }
}

impl Graph for Drawn {
    const MOST_AT_A_GLANCE: usize = 3;

    fn drawing(&self) -> &GraphDrawing {
        &self.states.drawing
    }

    fn looks(&self) -> &[StateLook] {
        &self.states.looks
    }

    fn link_look(&self, link: &Link) -> ArcLook {
        self.states.link_look(link)
    }

    fn caption(&self) -> String {
        let part = if self.states.space.failure().is_some() { "The first " } else { "" };
        let count = counted(self.looks().len(), "marking");
        format!("{part}{count}. Must-steps are solid, may-steps dashed.")
    }

    fn state_text(&self, state: usize) -> String {
        self.net.describe(&self.states.space.marking(state))
    }

    fn link_text(&self, link: &Link) -> String {
        let steps = link.events.iter().map(|event| self.states.space.step(*event));
        listed(steps.map(|it| self.net.describe_step(it) + if it.is_must() { "" } else { " (⊤)" }))
    }

    fn light(&self, editor: &mut Editor, spot: Spot) {
        let (Some(model), space) = (editor.model(), &self.states.space) else { return };
        match spot {
            Spot::State(state) => {
                let counts = space.marking(state).counts();
                editor.light(&model, counts.marked().map(|(place, _)| place), Ink::Accent);
            }
            Spot::Link(link) => {
                let transitions = link.events.iter().map(|event| space.step(*event).transition());
                editor.light(&model, transitions, Ink::Accent);
            }
        }
    }
}
