//! The whole of a large net in a corner, with the part on view framed.

use egui::epaint::Mesh;
use egui::{Role, Sense, StrokeKind, Ui, WidgetInfo, vec2};
use refinet_document::scene::{Drawing, Ink};

use super::{Camera, Viewport};
use crate::theme::Theme;

const SIZE: egui::Vec2 = vec2(156.0, 104.0);
const FEWEST_NODES: usize = 30;
const MOST_DOTS: usize = 900;

/// Shows nothing while all is on view. A click or a drag moves the camera.
pub(crate) fn minimap(ui: &Ui, view: Viewport, drawing: &Drawing, camera: &mut Camera) {
    let is_large = drawing.nodes().len() >= FEWEST_NODES
        && view.rect.width() > 2.4 * SIZE.x
        && view.rect.height() > 3.5 * SIZE.y;
    let Some(all) = drawing.bounds().filter(|all| is_large && !view.visible().contains_rect(*all))
    else {
        return;
    };
    let rect = egui::Rect::from_min_size(view.rect.right_top() + vec2(-SIZE.x - 12.0, 46.0), SIZE);
    let response = ui.interact(rect, ui.scope_id().with("minimap"), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Minimap"));
    let (map, theme) = (Viewport::fitting(all, rect, vec2(8.0, 8.0)), Theme::of(ui.ctx()));
    if let Some(pointer) = response.interact_pointer_pos() {
        camera.jump_to(map.to_world(rect.clamp(pointer)));
        ui.ctx().request_repaint();
    }
    ui.painter().rect(rect, 8.0, theme.surface, theme.hairline(), StrokeKind::Inside);
    let (mut dots, count) = (Mesh::default(), drawing.nodes().len());
    // Among many dots the frame must still stand out.
    let colour = theme.ink(Ink::Muted.faded(if count > MOST_DOTS / 3 { 35 } else { 100 }));
    for dot in 0..count.min(MOST_DOTS) {
        // A prime stride, since every n-th node of a regular net would show as stripes.
        let node = &drawing.nodes()[if count > MOST_DOTS { dot * 104_729 % count } else { dot }];
        dots.add_colored_rect(
            egui::Rect::from_center_size(map.to_screen(node.outline.centre()), vec2(2.0, 2.0)),
            colour,
        );
    }
    let painter = ui.painter_at(rect.shrink(1.0));
    painter.add(dots);
    painter.rect(
        map.rect_to_screen(view.visible()),
        2.0,
        theme.ink(Ink::Accent.faded(12)),
        (1.5, theme.ink(Ink::Accent)),
        StrokeKind::Middle,
    );
}
