//! The service tree as a diagram, in which services are wired by dragging.

use egui::{CursorIcon, Ui};
use kurbo::{Point, Rect};
use refinet_core::compose::services::Link;
use refinet_core::net::Port;
use refinet_core::words::{quoted, sentence};
use refinet_document::compose::{LinkSign, PortDot, TreeDiagram};
use refinet_document::figure::Figure;
use refinet_document::model::{Id, Sheet};
use refinet_document::scene::{Ink, Scene, Shape, Stroke};

use super::findings::TreeFindings;
use super::link_replay::LinkReplay;
use crate::canvas::{Camera, Canvas, Phase};
use crate::editor::Editor;

#[derive(Default)]
pub(super) struct TreeView {
    /// The tree and the revision that the diagram shows.
    drawn: (Id, (u64, u64)),
    diagram: TreeDiagram,
    camera: Camera,
}

fn checked<'a>(found: Option<&'a TreeFindings>, sign: &LinkSign) -> Option<&'a Link> {
    let ids = found?.services.ids();
    found?
        .check
        .links
        .iter()
        .find(|link| ids[link.parent] == sign.parent && ids[link.child] == sign.child)
}

fn verdict(found: Option<&TreeFindings>, sign: &LinkSign) -> (&'static str, Ink, &'static str) {
    match checked(found, sign).map(|link| link.check.omega.holds()) {
        Some(Some(true)) => ("Ω ✓", Ink::Good, "holds"),
        Some(Some(false)) => ("Ω ✗", Ink::Bad, "fails"),
        Some(None) => ("Ω ?", Ink::Warning, "is undecided"),
        None => ("Ω …", Ink::Muted, "is not checked"),
    }
}

fn look(found: Option<&TreeFindings>, sign: &LinkSign) -> (&'static str, Ink) {
    let (text, ink, _) = verdict(found, sign);
    (text, ink)
}

impl TreeView {
    fn follow(&mut self, editor: &Editor, tree: &Sheet) {
        if self.drawn != (tree.id.clone(), editor.revision()) {
            if self.drawn.0 != tree.id || self.drawn.1.0 != editor.revision().0 {
                self.camera = Camera::default();
            }
            self.drawn = (tree.id.clone(), editor.revision());
            self.diagram = TreeDiagram::new(editor.project(), tree);
        }
    }

    pub(super) fn figure(
        &mut self,
        editor: &Editor,
        tree: &Sheet,
        found: Option<&TreeFindings>,
    ) -> Figure {
        self.follow(editor, tree);
        Figure::of_tree(&tree.name, &self.diagram, |sign| look(found, sign))
    }

    /// Returns the replay that was asked for.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        tree: &Sheet,
        found: Option<&TreeFindings>,
    ) -> Option<LinkReplay> {
        let mut replay = None;
        self.follow(editor, tree);
        let mut scene = self.diagram.scene(editor.open_id(), |sign| look(found, sign));
        let fitted = scene.bounds().map(|all| self.readable_part(all, editor.open_id()));
        let canvas = Canvas::show(ui, "Service tree diagram", &mut self.camera, fitted, false);
        let diagram = &self.diagram;
        let dragged = canvas.drag().and_then(|drag| Some((diagram.port_at(drag.from)?, drag)));
        if let Some((from, drag)) = dragged {
            let target = self.target(from, drag.to);
            diagram
                .ports()
                .filter(|port| fits(from, port))
                .for_each(|port| scene.push(ring(port, 40)));
            scene.shapes.extend(target.map(|port| ring(port, 100)));
            let end = target.map_or(drag.to, |port| port.at);
            scene.push(from.wire_to(end, from.at.x < end.x, Ink::Accent));
            editor.hint("Drop on a port of the other direction to wire it · Drop on empty space to cut the wire");
            if drag.phase == Phase::Dropped {
                let is_nowhere =
                    diagram.service_at(drag.to).is_none() && diagram.port_at(drag.to).is_none();
                drop_wire(editor, tree, from, target, is_nowhere);
            }
        } else if let Some(at) = canvas.pointer() {
            self.point(ui, editor, found, at, &mut scene);
        }
        if let Some(at) = canvas.clicked() {
            let link = diagram.link_at(at).and_then(|sign| checked(found, sign));
            if let Some((found, link)) = found.zip(link) {
                replay = LinkReplay::start(editor, tree, found, link);
            } else {
                editor.open(diagram.service_at(at).map_or(&tree.id, |service| &service.id));
            }
        }
        canvas.paint(&scene);
        if canvas.is_read_aloud() {
            self.name(ui, &canvas, found);
        }
        replay
    }

    /// All of a small tree; of a large one, what lies around the open service or the root.
    fn readable_part(&self, all: Rect, open: &Id) -> Rect {
        let services = &self.diagram.services;
        let chosen = services.iter().find(|service| service.id == *open).or(services.first());
        let around = chosen.map_or(all.center(), |service| service.rect.center());
        let size = kurbo::Size::new(all.width().min(1300.0), all.height().min(480.0));
        let corner = around - size.to_vec2() / 2.0;
        let x = corner.x.min(all.x1 - size.width).max(all.x0);
        Rect::from_origin_size((x, corner.y.min(all.y1 - size.height).max(all.y0)), size)
    }

    /// The port that is pointed at, or else the first free one that fits of the service pointed at.
    fn target(&self, from: &PortDot, at: Point) -> Option<&PortDot> {
        let ports = self.diagram.service_at(at).into_iter().flat_map(|service| &service.ports);
        let mut free = ports.filter(|port| port.partner.is_none());
        self.diagram
            .port_at(at)
            .or_else(|| free.find(|port| fits(from, port)))
            .filter(|port| fits(from, port))
    }

    fn point(
        &self,
        ui: &Ui,
        editor: &mut Editor,
        found: Option<&TreeFindings>,
        at: Point,
        scene: &mut Scene,
    ) {
        let (cursor, hint) = if let Some(port) = self.diagram.port_at(at) {
            scene.push(ring(port, 100));
            (CursorIcon::Grab, format!("Drag {} to a port of another service", quoted(&port.name)))
        } else if let Some(sign) = self.diagram.link_at(at) {
            let word = verdict(found, sign).2;
            let action =
                if word == "fails" { "replay the run" } else { "play the two services alone" };
            (
                CursorIcon::PointingHand,
                format!("Condition Ω {word} on this link · Click to {action}"),
            )
        } else if let Some(service) = self.diagram.service_at(at) {
            (CursorIcon::PointingHand, format!("Click to edit {}", quoted(&service.name)))
        } else {
            (
                CursorIcon::Default,
                "Drag from port to port to wire services · Click a service to edit it".to_owned(),
            )
        };
        ui.ctx().set_cursor_icon(cursor);
        editor.hint(hint);
    }

    fn name(&self, ui: &Ui, canvas: &Canvas, found: Option<&TreeFindings>) {
        for service in &self.diagram.services {
            canvas.name(ui, &service.id, service.rect, false, &format!("service {}", service.name));
            for port in &service.ports {
                let kind = if port.direction == Port::Input { "input" } else { "output" };
                let name = format!("{kind} {} of {}", port.name, service.name);
                canvas.name(
                    ui,
                    (&service.id, &port.place),
                    Rect::from_center_size(port.at, (16.0, 16.0)),
                    false,
                    &name,
                );
            }
            for sign in self.diagram.links.iter().filter(|sign| sign.child == service.id) {
                let name = format!("link to {} {}", service.name, verdict(found, sign).2);
                canvas.name(ui, ("link", &service.id), sign.rect, false, &name);
            }
        }
    }
}

fn fits(from: &PortDot, to: &PortDot) -> bool {
    from.service != to.service && from.direction != to.direction
}

fn ring(port: &PortDot, strength: u8) -> Shape {
    let stroke = Some(Stroke::new(Ink::Accent.faded(strength), 1.5));
    Shape::Circle {
        centre: port.at,
        radius: 11.0,
        fill: Some(Ink::Accent.faded(strength / 8)),
        stroke,
    }
}

fn drop_wire(
    editor: &mut Editor,
    tree: &Sheet,
    from: &PortDot,
    to: Option<&PortDot>,
    is_nowhere: bool,
) {
    let start = (&from.service, &from.place);
    match to {
        Some(to) => {
            let wired = editor.edit("Wire services", |project| {
                project.wire(&tree.id, start, (&to.service, &to.place))
            });
            if let Some(Err(why)) = wired {
                editor.fail(sentence(why));
            }
        }
        None if !is_nowhere => {
            editor.tell("A channel joins an output of one service to an input of another.")
        }
        None if from.partner.is_some() => {
            editor.edit("Cut a wire", |project| project.unwire(start));
        }
        None => {}
    }
}
