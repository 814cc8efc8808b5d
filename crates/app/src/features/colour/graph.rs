//! The tab of the marking graph, with must-steps solid and may-steps dashed.

use egui::{CursorIcon, Ui};
use kurbo::{Point, Rect, Size};
use refinet_core::Budget;
use refinet_core::colour::ColouredNet;
use refinet_core::words::{counted, listed};
use refinet_document::figure::Figure;
use refinet_document::graphs::ColouredStates;
use refinet_document::layout::Direction;
use refinet_document::scene::{Ink, Scene};

use super::Colour;
use crate::canvas::{Camera, Canvas};
use crate::editor::{Editor, Meaning, Mode};
use crate::job::Job;
use crate::widgets;

const MOST_DRAWN: usize = 120;
const READABLE_ZOOM: f64 = 0.75;

#[derive(Default)]
pub(super) struct Graph {
    drawn: Job<Meaning, Option<Drawn>>,
    camera: Camera,
    shown_in_frame: Option<u64>,
    /// The state that was last brought into view.
    followed: Option<usize>,
}

struct Drawn {
    states: ColouredStates,
    bounds: Option<Rect>,
}

/// As much of `bounds` round the point as can be read in this room.
fn around(point: Point, bounds: Rect, room: egui::Vec2) -> Rect {
    let size = (Size::new(f64::from(room.x) - 60.0, f64::from(room.y) - 95.0) / READABLE_ZOOM)
        .max(Size::new(50.0, 50.0))
        .min(bounds.size());
    let x = (point.x - size.width / 2.0).min(bounds.x1 - size.width).max(bounds.x0);
    let y = (point.y - size.height / 2.0).min(bounds.y1 - size.height).max(bounds.y0);
    Rect::from_origin_size((x, y), size)
}

fn draw(net: &ColouredNet, budget: &Budget) -> Option<Drawn> {
    let states = ColouredStates::lay_out(net, MOST_DRAWN, Direction::LeftRight, budget).ok()?;
    Some(Drawn { bounds: scene(&states, None).bounds(), states })
}

fn scene(states: &ColouredStates, current: Option<usize>) -> Scene {
    states.drawing.scene(|state| states.state_look(state, current), |link| states.link_look(link))
}

impl Colour {
    fn current_state(&self, editor: &Editor) -> Option<usize> {
        let game = self.game(editor).filter(|_| editor.mode() == Mode::Play)?;
        let drawn = &self.graph.drawn.value_for(&game.meaning)?.as_ref()?.states;
        drawn.space.state_of(game.marking()).filter(|state| *state < drawn.looks.len())
    }

    pub(super) fn graph_figure(&self, editor: &Editor, name: &str) -> Option<Figure> {
        let drawn = self.graph.drawn.value_for(&editor.model()?.meaning)?.as_ref()?;
        let is_on_view = self.graph.shown_in_frame == Some(editor.ctx().cumulative_frame_nr());
        is_on_view.then(|| drawn.states.figure(name, self.current_state(editor)))
    }

    pub(super) fn show_graph(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let Some((net, model)) = self.net(editor).zip(editor.model()) else {
            return drop(widgets::muted(
                ui,
                "There is no marking graph while an inscription has an error.",
            ));
        };
        if self.graph.drawn.key() != Some(&model.meaning) {
            (self.graph.camera, self.graph.followed) = (Camera::default(), None);
        }
        let ours = net.clone();
        self.graph.drawn.ensure(editor, model.meaning, move |budget| draw(&ours, budget));
        let (current, graph) = (self.current_state(editor), &mut self.graph);
        let Some(Some(Drawn { states: drawn, bounds })) = graph.drawn.value_for(&model.meaning)
        else {
            return drop(widgets::muted(ui, "Drawing…"));
        };
        graph.shown_in_frame = Some(editor.ctx().cumulative_frame_nr());
        let part = if drawn.space.failure().is_some() { "The first " } else { "" };
        ui.horizontal(|ui| {
            let count = counted(drawn.looks.len(), "marking");
            widgets::muted(ui, format!("{part}{count} · must-steps are solid, may-steps dashed · a click goes to a marking"));
            if widgets::link(ui, "Show all").clicked() {
                graph.camera.fit();
            }
        });
        let state = current.or(graph.followed).unwrap_or(0);
        if graph.followed.replace(state) != Some(state)
            && let Some(bounds) = *bounds
        {
            graph.camera.reveal(around(
                drawn.drawing.outline(state).centre(),
                bounds,
                ui.available_size(),
            ));
        }
        let canvas = Canvas::show(ui, "Marking graph canvas", &mut graph.camera, *bounds, false);
        canvas.paint(&scene(drawn, current));
        if let Some(state) = canvas.pointer().and_then(|at| drawn.drawing.state_at(at)) {
            ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
            editor.hint(net.describe(&drawn.space.marking(state)));
            editor.light(
                &model,
                drawn.space.marking(state).counts().marked().map(|(place, _)| place),
                Ink::Accent,
            );
        } else if let Some(link) = canvas.pointer().and_then(|at| drawn.drawing.link_at(at)) {
            let steps = link.events.iter().map(|event| drawn.space.step(*event));
            editor.hint(listed(
                steps
                    .clone()
                    .map(|it| net.describe_step(it) + if it.is_must() { "" } else { " (⊤)" }),
            ));
            editor.light(&model, steps.map(|it| it.transition()), Ink::Accent);
        }
        if let Some(run) = canvas
            .clicked()
            .and_then(|at| drawn.drawing.state_at(at))
            .map(|state| drawn.space.run_to(state))
        {
            editor.set_mode(Mode::Play);
            self.game_mut(editor).into_iter().for_each(|game| game.load(run.clone()));
        }
    }
}
