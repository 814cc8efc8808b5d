//! A surface that pans and zooms, shows a scene, and reports gestures in the scene's coordinates.

mod camera;
mod crowd;
mod fill;
mod minimap;
mod paint;
mod scrolling;
mod stamps;

use egui::{CursorIcon, Key, PointerButton, Response, Role, Sense, Ui, WidgetInfo};
use kurbo::{Point, Rect};
use refinet_document::scene::{Ink, Scene};

pub(crate) use camera::{Camera, Viewport};
pub(crate) use minimap::minimap;
pub(crate) use paint::{paint_fitted, to_shapes};
pub(crate) use scrolling::follow_scrolling;

use crate::theme::Theme;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    /// The open net.
    Main,
    /// The net beside it.
    Second,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phase {
    Started,
    Moving,
    Dropped,
}

/// A drag with the primary button. It goes on when the pointer leaves the canvas.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Drag {
    /// Where the button went down.
    pub(crate) from: Point,
    pub(crate) to: Point,
    pub(crate) phase: Phase,
}

pub(crate) struct Canvas {
    pub(crate) response: Response,
    pub(crate) view: Viewport,
    painter: egui::Painter,
    /// The scene goes here, below any widgets that are added in the meantime.
    slot: egui::layers::ShapeIdx,
    drag: Option<Drag>,
    is_claimed: bool,
}

impl Canvas {
    /// Fills the rest of the `Ui`. `content` is what fitting brings into view.
    pub(crate) fn show(
        ui: &mut Ui,
        name: &str,
        camera: &mut Camera,
        content: Option<Rect>,
        grid: bool,
    ) -> Self {
        let rect = ui.available_rect_before_wrap();
        ui.advance_cursor_after_rect(rect);
        let response = ui.interact(rect, ui.scope_id().with(name), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, name));
        let space_is_down =
            ui.input(|input| input.key_down(Key::Space)) && !ui.ctx().text_edit_focused();
        let is_panning = response.dragged_by(PointerButton::Middle)
            || (space_is_down && camera.drag_from.is_none());
        if is_panning && (response.hovered() || response.dragged()) {
            ui.ctx().set_cursor_icon(if response.dragged() {
                CursorIcon::Grabbing
            } else {
                CursorIcon::Grab
            });
        }
        let view = camera.steer(ui, &response, content, is_panning);
        let drag =
            if is_panning { None } else { track_drag(&response, view, &mut camera.drag_from) };
        let (painter, theme) = (ui.painter_at(rect), Theme::of(ui.ctx()));
        painter.rect_filled(rect, 0.0, theme.ink(Ink::Paper));
        if grid {
            painter.add(paint::grid(view, theme, ui.pixels_per_point()));
        }
        let slot = painter.add(egui::Shape::Noop);
        Self { response, view, painter, slot, drag, is_claimed: is_panning }
    }

    pub(crate) fn paint(&self, scene: &Scene) {
        self.painter.set(self.slot, to_shapes(&self.painter, self.view, scene));
    }

    /// Hides this frame's pointer input from whoever asks later.
    pub(crate) fn claim(&mut self) {
        self.is_claimed = true;
    }

    /// Where the pointer hovers.
    pub(crate) fn pointer(&self) -> Option<Point> {
        self.response.hover_pos().filter(|_| !self.is_claimed).map(|at| self.view.to_world(at))
    }

    /// The second click of a double click is a click too.
    pub(crate) fn clicked(&self) -> Option<Point> {
        self.position_if(self.response.clicked())
    }

    pub(crate) fn double_clicked(&self) -> Option<Point> {
        self.position_if(self.response.double_clicked())
    }

    pub(crate) fn right_clicked(&self) -> Option<Point> {
        self.position_if(self.response.secondary_clicked())
    }

    pub(crate) fn drag(&self) -> Option<Drag> {
        self.drag.filter(|_| !self.is_claimed)
    }

    pub(crate) fn modifiers(&self) -> egui::Modifiers {
        self.response.ctx.input(|input| input.modifiers)
    }

    /// How far the pointer may miss a line, in the scene's units.
    pub(crate) fn reach(&self) -> f64 {
        6.0 / self.view.zoom
    }

    /// Whether anything reads the names that [`name`](Self::name) gives.
    pub(crate) fn is_read_aloud(&self) -> bool {
        self.response.ctx.has_accesskit_node(self.response.id)
    }

    /// Names a painted thing for screen readers.
    pub(crate) fn name(
        &self,
        ui: &Ui,
        key: impl egui::AsIdSalt,
        area: Rect,
        selected: bool,
        name: &str,
    ) {
        let response =
            ui.interact(self.view.rect_to_screen(area), self.response.id.with(key), Sense::hover());
        response.widget_info(|| WidgetInfo::selected(Role::GraphicsSymbol, true, selected, name));
    }

    fn position_if(&self, happened: bool) -> Option<Point> {
        self.response
            .interact_pointer_pos()
            .filter(|_| happened && !self.is_claimed)
            .map(|at| self.view.to_world(at))
    }
}

fn track_drag(response: &Response, view: Viewport, from: &mut Option<Point>) -> Option<Drag> {
    let (origin, latest) =
        response.ctx.input(|input| (input.pointer.press_origin(), input.pointer.latest_pos()));
    let to = view.to_world(response.interact_pointer_pos().or(latest)?);
    if response.drag_started_by(PointerButton::Primary) {
        *from = Some(origin.map_or(to, |origin| view.to_world(origin)));
        from.map(|from| Drag { from, to, phase: Phase::Started })
    } else if response.dragged_by(PointerButton::Primary) {
        from.map(|from| Drag { from, to, phase: Phase::Moving })
    } else {
        // Escape ends a drag too, with the button still down; then nothing is dropped.
        let released = response.ctx.input(|input| input.pointer.primary_released());
        from.take().filter(|_| released).map(|from| Drag { from, to, phase: Phase::Dropped })
    }
}
