//! One end of a map on a canvas, whether it is a net or a transition system.

use std::sync::Arc;

use egui::{Ui, UiBuilder};
use kurbo::{Point, Rect, Vec2};
use refinet_core::net::Node;
use refinet_document::graphs::{Link, StateLook};
use refinet_document::maps::{Element, End};
use refinet_document::model::Id;
use refinet_document::scene::{ArcLook, Decor, Ink, Scene, Shape, Text};
use refinet_document::systems::SystemPicture;

use crate::canvas::{Canvas, Side};
use crate::editor::{Editor, Model};
use crate::features::theory::views::{self, Views};

enum Figure {
    Net(Model),
    System(Arc<SystemPicture>),
}

/// How a node shows its part in the map.
#[derive(Default)]
pub(super) struct Mark {
    /// The numbers of its images, or its own number; none if the map leaves it out.
    pub(super) badge: Option<(String, Ink)>,
    pub(super) glow: Option<Ink>,
}

pub(super) struct MapPane<'a> {
    pub(super) canvas: Canvas,
    ui: Ui,
    end: &'a End,
    figure: Option<Figure>,
}

impl<'a> MapPane<'a> {
    pub(super) fn show(
        ui: &mut Ui,
        editor: &mut Editor,
        views: &mut Views,
        (side, rect): (Side, egui::Rect),
        (sheet, end): (&Id, &'a End),
    ) -> Self {
        let mut ui = ui.new_child(UiBuilder::new().id_salt(side).max_rect(rect));
        ui.shrink_clip_rect(rect);
        let picture = views.of(editor, sheet).and_then(|view| view.picture.clone());
        let figure = editor.model_of(sheet).map(Figure::Net).or(picture.map(Figure::System));
        let bounds = figure.as_ref().and_then(|figure| match figure {
            Figure::Net(model) => model.drawing.bounds(),
            Figure::System(picture) => picture.bounds,
        });
        let (name, role) =
            if side == Side::Main { ("Canvas", "source") } else { ("Second canvas", "target") };
        let grid = editor.settings.show_grid;
        let canvas = Canvas::show(&mut ui, name, editor.camera(side, sheet), bounds, grid);
        editor.viewports.insert(side, canvas.view);
        let title = editor.project().contents().find(|(id, _)| *id == sheet).map(|(_, name)| name);
        views::title(&ui, rect, title.unwrap_or_default(), role);
        if let Some(system) = editor.project().system(sheet).filter(|_| figure.is_none()) {
            views::placeholder(&ui, rect, views::why_not_drawn(system));
        }
        Self { canvas, ui, end, figure }
    }

    fn events<'p>(
        &'p self,
        picture: &'p SystemPicture,
        link: &'p Link,
    ) -> impl Iterator<Item = Node> + 'p {
        link.events
            .iter()
            .filter_map(|it| self.end.node(&Element::Event(picture.events[*it].as_str().into())))
    }

    /// The nodes at a point of the screen: several if they are events that share an arrow.
    pub(super) fn nodes_at(&self, position: egui::Pos2) -> Vec<Node> {
        let point = self.canvas.view.to_world(position);
        match self.figure.as_ref().filter(|_| self.canvas.view.rect.contains(position)) {
            Some(Figure::Net(model)) => Vec::from_iter(
                model.drawing.hit(point, self.canvas.reach()).and_then(|it| it.node()),
            ),
            Some(Figure::System(picture)) => {
                match (picture.drawing.state_at(point), picture.drawing.link_at(point)) {
                    (Some(state), _) => {
                        Vec::from_iter(self.end.node(&Element::Node(picture.ids[state].clone())))
                    }
                    (None, link) => {
                        link.into_iter().flat_map(|link| self.events(picture, link)).collect()
                    }
                }
            }
            None => Vec::new(),
        }
    }

    /// Where the node is; for an event, one of its steps.
    pub(super) fn area(&self, node: Node) -> Option<Rect> {
        match (self.figure.as_ref()?, self.end.element(node)) {
            (Figure::Net(model), _) => Some(model.drawing.node(node).outline.bounds()),
            (Figure::System(picture), Element::Node(id)) => Some(picture.outline(id)?.bounds()),
            (Figure::System(picture), Element::Event(event)) => {
                let link = picture
                    .drawing
                    .links()
                    .iter()
                    .find(|link| picture.carries(link, event.as_str()))?;
                Some(Rect::from_center_size(link.route.along(0.5).0, (12.0, 12.0)))
            }
        }
    }

    pub(super) fn paint(&self, mark: impl Fn(Node) -> Mark, name: impl Fn(Node) -> String) {
        let (scene, nodes): (Scene, Vec<Node>) = match &self.figure {
            Some(Figure::Net(model)) => {
                let (view, mut decor) = (self.canvas.view, Decor::default());
                let nodes: Vec<Node> =
                    model.drawing.nodes_in(view.visible()).map(|it| it.node).collect();
                for &node in &nodes {
                    let (Mark { badge, glow }, look) = (mark(node), decor.node(node));
                    (look.tint, look.dashed) =
                        (badge.as_ref().map(|(_, ink)| *ink), badge.is_none());
                    (look.badge, look.glow, look.outline) = (badge, glow, glow);
                }
                (view.scene(&model.drawing, &decor), nodes)
            }
            Some(Figure::System(picture)) => {
                let states = picture.ids.iter().map(|id| Element::Node(id.clone()));
                let events =
                    picture.events.iter().map(|event| Element::Event(event.as_str().into()));
                let nodes = states.chain(events).filter_map(|it| self.end.node(&it));
                (self.system_scene(picture, mark), nodes.collect())
            }
            None => return,
        };
        self.canvas.paint(&scene);
        for node in nodes.into_iter().take(if self.canvas.is_read_aloud() { 300 } else { 0 }) {
            if let Some(area) = self.area(node) {
                self.canvas.name(&self.ui, node, area, false, &name(node));
            }
        }
    }

    fn system_scene(&self, picture: &SystemPicture, mark: impl Fn(Node) -> Mark) -> Scene {
        let of_state = |state: usize| {
            self.end.node(&Element::Node(picture.ids[state].clone())).map(&mark).unwrap_or_default()
        };
        let state_look = |state: usize| {
            let (Mark { badge, glow }, mut look) = (of_state(state), StateLook::default());
            (look.tint, look.dashed) = (badge.as_ref().map(|(_, ink)| *ink), badge.is_none());
            (look.glow, look.is_initial) = (glow, state == 0);
            look
        };
        let link_look = |link: &Link| {
            let (marks, mut look) =
                (Vec::from_iter(self.events(picture, link).map(&mark)), ArcLook::default());
            look.ink = marks.iter().find_map(|mark| mark.glow);
            look.dashed = marks.iter().all(|mark| mark.badge.is_none());
            look
        };
        let mut scene = picture.drawing.scene(state_look, link_look);
        for state in 0..picture.ids.len() {
            let bounds = picture.drawing.outline(state).bounds();
            scene.shapes.extend(badge(of_state(state), Point::new(bounds.x1, bounds.y0)));
        }
        for link in picture.drawing.links() {
            for (row, event) in self.events(picture, link).enumerate() {
                let at = link.route.along(0.2).0 + Vec2::new(0.0, 16.0 * row as f64);
                scene.shapes.extend(badge(mark(event), at));
            }
        }
        scene
    }
}

fn badge(mark: Mark, at: Point) -> impl Iterator<Item = Shape> {
    mark.badge.into_iter().flat_map(move |(text, ink)| {
        let text = Text::new(text, at).size(10.0).bold().colour(Ink::Surface);
        let rect = Rect::from_center_size(at, ((text.bounds().width() + 8.0).max(15.0), 15.0));
        [Shape::Rect { rect, corner: 7.5, fill: Some(ink.into()), stroke: None }, text.into()]
    })
}
