//! Panels that float above the window without blocking it.

use egui::{Align2, Context, Key, Modifiers, RichText, Ui};

use super::{Icon, button, icon_button, paragraph};
use crate::theme::{self, Theme};

/// A titled panel that can be dragged. Its cross and Escape set `open` to false.
pub(crate) fn dialog<R>(
    ctx: &Context,
    title: &str,
    open: &mut bool,
    width: f32,
    contents: impl FnOnce(&mut Ui) -> R,
) -> Option<R> {
    if !*open {
        return None;
    }
    let screen = ctx.content_rect();
    let area = egui::Area::new(egui::Id::unique(("dialog", title)))
        .pivot(Align2::CENTER_TOP)
        .default_pos(screen.center_top() + egui::vec2(0.0, 70.0));
    let shown = area.movable(true).show(ctx, |ui| {
        let frame = Theme::of(ctx).floating().corner_radius(12).inner_margin(16);
        frame.show(ui, |ui| {
            ui.set_width(width.min(screen.width() - 64.0));
            ui.set_max_height(screen.height() - 130.0);
            let heading = |ui: &mut Ui| ui.label(RichText::new(title).font(theme::bold(15.0)));
            *open &= !egui::Sides::new()
                .show(ui, heading, |ui| icon_button(ui, Icon::Close, "Close", false))
                .1
                .clicked();
            ui.add_space(4.0);
            egui::ScrollArea::vertical().auto_shrink([false, true]).show(ui, contents).inner
        })
    });
    if !egui::Popup::is_any_open(ctx)
        && ctx.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape))
    {
        *open = false;
    }
    Some(shown.inner.inner)
}

/// Whether the dialog with this title was shown on the last frame.
pub(crate) fn is_dialog_open(ctx: &Context, title: &str) -> bool {
    let layer = egui::LayerId::new(egui::Order::Middle, egui::Id::unique(("dialog", title)));
    ctx.memory(|memory| memory.areas().visible_last_frame(&layer))
}

/// The heading of a view that stands in for the panes. Returns true on its button, and on Escape.
pub(crate) fn back_bar(ui: &mut Ui, text: &str, back: &str) -> bool {
    let bar = egui::Frame::new().fill(Theme::of(ui.ctx()).surface);
    let panel =
        egui::Panel::top("back bar").frame(bar.inner_margin(egui::Margin::symmetric(16, 10)));
    let sides = egui::Sides::new().shrink_left().wrap();
    let shown =
        panel.show(ui, |ui| sides.show(ui, |ui| paragraph(ui, text), |ui| button(ui, back)));
    // An open menu or palette has the first claim on Escape.
    let is_free = !egui::Popup::is_any_open(ui.ctx()) && !ui.ctx().text_edit_focused();
    shown.inner.1.clicked()
        || is_free && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape))
}

/// Widgets on the canvas, with their `pivot` at `at` and kept inside `within`.
pub(crate) fn floating<R>(
    ui: &Ui,
    name: &str,
    at: egui::Pos2,
    pivot: Align2,
    within: egui::Rect,
    contents: impl FnOnce(&mut Ui) -> R,
) -> R {
    let area = egui::Area::new(ui.scope_id().with(name))
        .fixed_pos(at)
        .pivot(pivot)
        .constrain_to(within)
        .fade_in(false);
    let shown = area.order(egui::Order::Background).show(ui.ctx(), contents);
    ui.ctx().set_sublayer(ui.layer_id(), shown.response.layer_id);
    shown.inner
}
