//! Showing the nodes that a card speaks of.

use refinet_core::net::Node;
use refinet_document::scene::Ink;

use super::{Editor, Model};
use crate::canvas::Side;

const LEGIBLE_ZOOM: f64 = 0.5;
/// After so many seconds a pointer is no longer just passing.
const REST: f32 = 0.5;

impl Editor {
    /// Lights the nodes while the pointer is on the widget, and brings them into view once it
    /// rests there. Returns whether it has just come to rest.
    pub(crate) fn point(
        &mut self,
        model: &Model,
        widget: &egui::Response,
        nodes: impl IntoIterator<Item = Node>,
        ink: Ink,
    ) -> bool {
        if !widget.contains_pointer() {
            return false;
        }
        let nodes: Vec<Node> = nodes.into_iter().collect();
        self.light(model, nodes.iter().copied(), ink);
        let (moved, clicked) = widget.ctx.input(|it| {
            (it.pointer.time_since_last_movement(), it.pointer.time_since_last_click())
        });
        // A pointer that was left lying on a button must not steer the view.
        let rests = moved < clicked && (REST..3.0 * REST).contains(&moved);
        if moved < REST {
            widget.ctx.request_repaint_after_secs(REST - moved);
        } else if rests {
            self.reveal(model, nodes);
        }
        rests
    }

    /// Brings these nodes of the open net into view.
    pub(crate) fn reveal(&mut self, model: &Model, nodes: impl IntoIterator<Item = Node>) {
        let areas = nodes.into_iter().map(|node| model.drawing.node(node).outline.bounds());
        // A camera that need not move is left alone, so that it goes on fitting the whole net.
        let is_on_view = |area: &_| {
            let view = self.viewports.get(&Side::Main);
            view.is_some_and(|view| {
                view.visible().contains_rect(*area) && view.zoom >= LEGIBLE_ZOOM
            })
        };
        if let Some(area) = areas.reduce(|all, next| all.union(next)).filter(|it| !is_on_view(it)) {
            self.main_camera().reveal(area.inflate(50.0, 30.0));
        }
    }
}
