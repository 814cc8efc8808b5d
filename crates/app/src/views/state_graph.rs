//! The one view of a graph of states, which follows the token game and steers it.

use egui::{CursorIcon, Ui, UiBuilder};
use kurbo::{Point, Rect, Size};
use refinet_document::figure::Figure;
use refinet_document::graphs::{GraphDrawing, Link, StateLook};
use refinet_document::scene::{ArcLook, Detail, Ink, Scene, Shape};

use crate::canvas::{Camera, Canvas};
use crate::editor::Editor;
use crate::theme::Theme;
use crate::widgets;

const READABLE_ZOOM: f64 = 0.75;

/// A drawn graph, and what its states and steps stand for.
pub(crate) trait Graph {
    /// With more states it opens at the one in play, since all of it could not be read.
    const MOST_AT_A_GLANCE: usize;

    fn drawing(&self) -> &GraphDrawing;

    /// One for each state.
    fn looks(&self) -> &[StateLook];

    fn link_look(&self, _link: &Link) -> ArcLook {
        ArcLook::default()
    }

    /// What to keep in view, if not just what is shown.
    fn bounds(&self) -> Option<Rect> {
        None
    }

    fn caption(&self) -> String;

    fn state_text(&self, state: usize) -> String;

    fn link_text(&self, link: &Link) -> String;

    /// Lights its places or transitions on the net.
    fn light(&self, editor: &mut Editor, spot: Spot);

    fn figure(&self, name: &str) -> Figure {
        let (state, link) = (|it: usize| self.looks()[it].clone(), |it: &Link| self.link_look(it));
        Figure::of_graph(name, self.drawing(), state, link, Scene::default())
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Spot<'a> {
    State(usize),
    Link(&'a Link),
}

impl Spot<'_> {
    /// The state to play to, and the event to play from there.
    pub(crate) fn state_and_event(self) -> (usize, Option<usize>) {
        match self {
            Self::State(state) => (state, None),
            Self::Link(link) => (link.source, link.events.iter().copied().min()),
        }
    }
}

#[derive(Default)]
pub(crate) struct GraphView {
    camera: Camera,
    /// The state in play on the last frame; `None` before the first.
    followed: Option<Option<usize>>,
}

impl GraphView {
    /// `path` is the states that the game has passed. Returns what was clicked.
    pub(crate) fn show<'a, G: Graph>(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        graph: &'a G,
        (path, current): (&[usize], Option<usize>),
    ) -> Option<Spot<'a>> {
        let (drawing, area) = (graph.drawing(), ui.max_rect());
        let mut scene = scene(graph, path, current);
        let (bounds, followed) =
            (graph.bounds().or(scene.bounds()), self.followed.replace(current));
        self.camera.magnifies = editor.is_presenting;
        if let Some(all) =
            bounds.filter(|_| followed.is_none() && graph.looks().len() > G::MOST_AT_A_GLANCE)
        {
            self.camera.reveal(around(
                drawing.outline(current.unwrap_or(0)).centre(),
                all,
                area.size(),
            ));
        }
        let canvas =
            Canvas::show(ui, "Drawing of the marking graph", &mut self.camera, bounds, false);
        if canvas.view.detail() < Detail::Full {
            // Labels are too small to be drawn, and the paper behind them would break the arrows.
            scene.shapes.retain(|shape| !matches!(shape, Shape::Rect { stroke: None, .. }));
        }
        canvas.paint(&scene);
        // A projector shows the whole graph, and goes on doing so as it grows.
        let has_moved = followed.is_some_and(|before| before != current) && !editor.is_presenting;
        let spot = current.map(|state| drawing.outline(state).bounds().inflate(30.0, 20.0));
        if let Some(spot) = spot.filter(|it| has_moved && !canvas.view.visible().contains_rect(*it))
        {
            self.camera.reveal(spot);
        }
        if canvas.double_clicked().is_some_and(|at| drawing.state_at(at).is_none()) {
            self.camera.fit();
        }
        let corner = UiBuilder::new().max_rect(area.shrink2(egui::vec2(8.0, 4.0)));
        let paper = egui::Frame::new().fill(Theme::of(ui.ctx()).ink(Ink::Paper)).corner_radius(4);
        if !editor.is_presenting {
            paper.show(&mut ui.new_child(corner), |ui| widgets::muted(ui, graph.caption()));
        }
        let is_named = |state: &usize| canvas.is_read_aloud() && !graph.looks()[*state].hidden;
        for state in (0..graph.looks().len()).filter(is_named) {
            let name = format!("marking {}", graph.state_text(state));
            canvas.name(ui, state, drawing.outline(state).bounds(), current == Some(state), &name);
        }
        point(editor, graph, canvas.pointer()?).filter(|_| canvas.clicked().is_some())
    }
}

fn scene(graph: &impl Graph, path: &[usize], current: Option<usize>) -> Scene {
    let state_look = |state: usize| {
        let mut look = graph.looks()[state].clone();
        look.glow = (current == Some(state)).then_some(Ink::Accent);
        look
    };
    let link_look = |link: &Link| {
        let mut look = graph.link_look(link);
        let is_played = path.windows(2).any(|pair| pair == [link.source, link.target]);
        let is_next = current == Some(link.source) && !look.dashed;
        look.ink = is_next.then_some(Ink::Good).or(is_played.then_some(Ink::Accent)).or(look.ink);
        look
    };
    graph.drawing().scene(state_look, link_look)
}

fn point<'a>(editor: &mut Editor, graph: &'a impl Graph, at: Point) -> Option<Spot<'a>> {
    let drawing = graph.drawing();
    let spot =
        drawing.state_at(at).map(Spot::State).or_else(|| drawing.link_at(at).map(Spot::Link));
    let spot = spot.filter(|spot| match spot {
        Spot::State(state) => !graph.looks()[*state].hidden,
        Spot::Link(link) => !graph.link_look(link).hidden,
    });
    editor.hint(match spot {
        Some(Spot::State(state)) => format!("{} · a click plays a run to it", graph.state_text(state)),
        Some(Spot::Link(link)) => format!("{} · a click plays this step", graph.link_text(link)),
        None => "Click a marking to play a run to it, or an arrow to play its step · the wheel zooms · a double click fits".to_owned(),
    });
    graph.light(editor, spot?);
    editor.ctx().set_cursor_icon(CursorIcon::PointingHand);
    spot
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
