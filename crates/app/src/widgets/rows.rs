//! A line of a list.

use egui::{Align2, Response, Role, Sense, Ui, WidgetInfo, vec2};
use refinet_document::scene::Ink;

use super::{INSET, focus_ring, paint_line};
use crate::theme::{self, Theme};

#[must_use]
pub(crate) struct Row<'a> {
    text: &'a str,
    ink: Ink,
    selected: bool,
    depth: usize,
    is_open: Option<bool>,
    trailing: Option<(&'a str, Ink)>,
}

impl<'a> Row<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, ink: Ink::Text, selected: false, depth: 0, is_open: None, trailing: None }
    }

    pub(crate) fn ink(self, ink: Ink) -> Self {
        Self { ink, ..self }
    }

    pub(crate) fn selected(self, selected: bool) -> Self {
        Self { selected, ..self }
    }

    pub(crate) fn depth(self, depth: usize) -> Self {
        Self { depth, ..self }
    }

    /// Puts a triangle before the text, for something that opens and shuts.
    pub(crate) fn opens(self, is_open: bool) -> Self {
        Self { is_open: Some(is_open), ..self }
    }

    /// A short text at the right end; bold unless it is muted.
    pub(crate) fn trailing(self, text: &'a str, ink: Ink) -> Self {
        Self { trailing: Some((text, ink)), ..self }
    }

    pub(crate) fn indent(depth: usize) -> f32 {
        13.0 * depth.min(5) as f32
    }

    pub(crate) fn show(self, ui: &mut Ui) -> Response {
        let theme = Theme::of(ui.ctx());
        let (rect, response) =
            ui.allocate_exact_size(vec2(ui.available_width(), 27.0), Sense::click());
        response.widget_info(|| {
            WidgetInfo::selected(Role::Button, ui.is_enabled(), self.selected, self.text)
        });
        if !ui.is_rect_visible(rect) {
            return response;
        }
        if self.selected || response.hovered() {
            ui.painter().rect_filled(
                rect,
                6.0,
                if self.selected { theme.ink(Ink::Accent.tint(15)) } else { theme.sunken },
            );
        }
        let inner = rect.shrink2(vec2(INSET, 0.0));
        let end = self.trailing.map_or(inner.right(), |(text, ink)| {
            let font = if ink == Ink::Muted {
                theme::regular(theme::SMALL)
            } else {
                theme::bold(theme::TEXT)
            };
            paint_line(
                ui,
                inner.right_center(),
                Align2::RIGHT_CENTER,
                text,
                font,
                ink,
                inner.width() / 2.0,
            )
            .left()
                - 6.0
        });
        let mut start = inner.left_center() + vec2(Self::indent(self.depth), 0.0);
        if let Some(is_open) = self.is_open {
            let corners = [vec2(-2.0, -3.5), vec2(3.0, 0.0), vec2(-2.0, 3.5)];
            let corners = corners
                .map(|it| start + vec2(3.0, 0.0) + if is_open { vec2(-it.y, it.x) } else { it });
            ui.painter().add(egui::Shape::convex_polygon(
                corners.into(),
                theme.ink(self.ink),
                egui::Stroke::NONE,
            ));
            start.x += 12.0;
        }
        let (font, ink) = if self.selected {
            (theme::bold(theme::TEXT), Ink::Accent)
        } else {
            (theme::regular(theme::TEXT), self.ink)
        };
        let shown = paint_line(ui, start, Align2::LEFT_CENTER, self.text, font, ink, end - start.x);
        focus_ring(ui, &response, 6.0);
        if shown.right() > end - 12.0 { response.on_hover_text(self.text) } else { response }
    }
}
