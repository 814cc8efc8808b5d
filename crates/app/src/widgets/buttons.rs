//! Things to click.

use egui::{
    Align2, Color32, CursorIcon, FontId, Response, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo,
    vec2,
};
use refinet_document::scene::Ink;

use super::{Icon, focus_ring, paint_line};
use crate::theme::{self, Theme};

struct Look {
    font: FontId,
    text: Color32,
    fill: [Color32; 2],
    stroke: Stroke,
    padding: f32,
    height: f32,
    corner: f32,
}

fn painted(ui: &mut Ui, text: &str, look: Look, selected: Option<bool>) -> Response {
    let mut job = egui::text::LayoutJob::simple_singleline(text.to_owned(), look.font, look.text);
    job.wrap = egui::text::TextWrapping::truncate_at_width(
        if ui.layout().is_horizontal() && !ui.layout().main_wrap() {
            f32::INFINITY
        } else {
            ui.max_rect().width().max(120.0) - 2.0 * look.padding
        },
    );
    let galley = ui.painter().layout_job(job);
    let (rect, response) = ui.allocate_exact_size(
        vec2(galley.size().x + 2.0 * look.padding, look.height),
        Sense::click(),
    );
    response.widget_info(|| WidgetInfo {
        selected,
        ..WidgetInfo::labeled(Role::Button, ui.is_enabled(), text)
    });
    ui.painter().rect(
        rect,
        look.corner,
        look.fill[usize::from(response.hovered())],
        look.stroke,
        StrokeKind::Inside,
    );
    ui.painter().galley(rect.center() - galley.size() / 2.0, galley, look.text);
    focus_ring(ui, &response, look.corner);
    response.on_hover_cursor(CursorIcon::PointingHand)
}

fn plain(theme: Theme) -> Look {
    let (font, text) = (theme::regular(12.5), theme.ink(Ink::Text));
    Look {
        font,
        text,
        fill: [theme.surface, theme.sunken],
        stroke: theme.hairline(),
        padding: 14.0,
        height: 28.0,
        corner: 6.0,
    }
}

pub(crate) fn button(ui: &mut Ui, text: &str) -> Response {
    painted(ui, text, plain(Theme::of(ui.ctx())), None)
}

/// The one action that a card or a dialog leads to.
pub(crate) fn primary_button(ui: &mut Ui, text: &str) -> Response {
    let theme = Theme::of(ui.ctx());
    let fill = [theme.ink(Ink::Accent), theme.ink(Ink::Accent.tint(86))];
    painted(
        ui,
        text,
        Look {
            font: theme::bold(12.5),
            text: theme.on_accent,
            fill,
            stroke: Stroke::NONE,
            ..plain(theme)
        },
        None,
    )
}

/// An action as a line of text. It wraps in a column, and moves on whole in a row.
pub(crate) fn link(ui: &mut Ui, text: &str) -> Response {
    let text = egui::RichText::new(text).font(theme::bold(12.5));
    if !ui.layout().is_horizontal() {
        return ui.link(text);
    }
    let whole = egui::WidgetText::from(text).into_galley(
        ui,
        Some(egui::TextWrapMode::Extend),
        f32::INFINITY,
        egui::TextStyle::Body,
    );
    ui.link(whole)
}

/// A small pill, filled when it is on.
pub(crate) fn chip(ui: &mut Ui, text: &str, ink: Ink, on: bool) -> Response {
    let theme = Theme::of(ui.ctx());
    let look = Look {
        font: theme::bold(theme::SMALL),
        text: if on { theme.on_accent } else { theme.ink(ink) },
        fill: if on { [100, 86] } else { [9, 20] }.map(|percent| theme.ink(ink.tint(percent))),
        stroke: Stroke::new(1.0, theme.ink(ink.tint(if on { 100 } else { 40 }))),
        padding: 10.0,
        height: 24.0,
        corner: 12.0,
    };
    painted(ui, text, look, Some(on))
}

/// `name` is its tooltip and what a screen reader says.
pub(crate) fn icon_button(ui: &mut Ui, icon: Icon, name: &str, on: bool) -> Response {
    let (theme, side) = (Theme::of(ui.ctx()), ui.spacing().interact_size.y + 2.0);
    let (rect, response) = ui.allocate_exact_size(vec2(side, side), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, ui.is_enabled(), on, name));
    if on || response.hovered() {
        ui.painter().rect_filled(
            rect,
            6.0,
            if on { theme.ink(Ink::Accent.tint(15)) } else { theme.sunken },
        );
    }
    icon.paint(ui.painter(), rect.center(), theme.ink(if on { Ink::Accent } else { Ink::Text }));
    focus_ring(ui, &response, 6.0);
    response.on_hover_text(name)
}

/// One of a few choices, side by side in `width`. Returns the one that was clicked.
pub(crate) fn segmented<T: Copy + PartialEq>(
    ui: &mut Ui,
    choices: &[(T, &str)],
    current: T,
    width: f32,
) -> Option<T> {
    let theme = Theme::of(ui.ctx());
    let (rect, whole) = ui.allocate_exact_size(vec2(width, 30.0), Sense::hover());
    // The chosen one is raised, which is lighter in either theme.
    let (trough, raised) = if ui.visuals().dark_mode {
        (theme.ink(Ink::Paper), theme.sunken)
    } else {
        (theme.sunken, theme.surface)
    };
    ui.painter().rect_filled(rect, 8.0, trough);
    let (inner, mut clicked) = (rect.shrink(3.0), None);
    let size = vec2(inner.width() / choices.len() as f32, inner.height());
    for (index, (choice, text)) in choices.iter().enumerate() {
        let rect = egui::Rect::from_min_size(inner.min + vec2(size.x * index as f32, 0.0), size);
        let (response, on) =
            (ui.interact(rect, whole.id.with(index), Sense::click()), *choice == current);
        response.widget_info(|| WidgetInfo::selected(Role::RadioButton, ui.is_enabled(), on, text));
        if on || response.hovered() {
            ui.painter().rect_filled(
                rect,
                6.0,
                trough.lerp_to_gamma(raised, if on { 1.0 } else { 0.4 }),
            );
        }
        let text_size = if size.x < 80.0 { theme::SMALL } else { theme::TEXT };
        let (font, ink) = if on {
            (theme::bold(text_size), Ink::Accent)
        } else {
            (theme::regular(text_size), Ink::Text)
        };
        paint_line(ui, rect.center(), Align2::CENTER_CENTER, text, font, ink, size.x - 4.0);
        focus_ring(ui, &response, 6.0);
        clicked = clicked.or(response.clicked().then_some(*choice));
    }
    clicked
}

/// egui fills a checkbox as it does a slider's rail, which would make it look disabled.
pub(crate) fn checkbox(ui: &mut Ui, is_on: &mut bool, text: &str) -> Response {
    let theme = Theme::of(ui.ctx());
    let shown = ui.scope(|ui| {
        let looks = &mut ui.visuals_mut().widgets;
        for look in [&mut looks.inactive, &mut looks.hovered, &mut looks.active] {
            (look.bg_fill, look.corner_radius) = (theme.surface, 3.into());
            look.bg_stroke.color = theme.ink(Ink::Muted);
        }
        ui.checkbox(is_on, text)
    });
    shown.inner
}
