//! The controls that give every panel the same look.

mod buttons;
mod check;
mod dialog;
mod fields;
mod icons;
mod rows;
mod timeline;

use egui::{Response, RichText, Ui};
use refinet_document::scene::Ink;

pub(crate) use buttons::{button, checkbox, chip, icon_button, link, primary_button, segmented};
pub(crate) use check::{Caveat, Check, Outcome};
pub(crate) use dialog::{back_bar, dialog, floating, is_dialog_open};
pub(crate) use fields::{Typed, focus_field, number_field, text_area, text_field};
pub(crate) use icons::Icon;
pub(crate) use rows::Row;
pub(crate) use timeline::Timeline;

use crate::glossary;
use crate::theme::{self, Theme};

/// How far text stands in from the edge of a row or a card.
pub(crate) const INSET: f32 = 8.0;

/// The heading of a part of a side panel.
pub(crate) fn section(ui: &mut Ui, title: &str) -> Response {
    ui.add_space(14.0);
    let text = RichText::new(upper_case(title))
        .font(theme::bold(11.0))
        .color(Theme::of(ui.ctx()).ink(Ink::Muted));
    inset(ui, |ui| ui.add(egui::Label::new(text.extra_letter_spacing(0.3)).truncate()))
}

/// Greek letters are names here, which a capital would change.
fn upper_case(title: &str) -> String {
    let upper = |letter: char| {
        if ('α'..='ω').contains(&letter) {
            letter.to_string()
        } else {
            letter.to_uppercase().collect()
        }
    };
    title.chars().map(upper).collect()
}

/// Lines its contents up with the text of rows and checks.
pub(crate) fn inset<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let frame = egui::Frame::new().inner_margin(egui::Margin::symmetric(INSET as i8, 2));
    frame
        .show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 6.0;
            contents(ui)
        })
        .inner
}

/// What to [`offer`] when work that nobody asked for has reached its limit.
pub(crate) const KEEP_GOING: (&str, &str) = ("Keep going?", "Paused, to spare the computer.");

/// A link, and beside it why it is there.
pub(crate) fn offer(ui: &mut Ui, action: &str, why: &str) -> Response {
    let row = |ui: &mut Ui| {
        let link = link(ui, action);
        (!why.is_empty()).then(|| muted(ui, why));
        link
    };
    inset(ui, |ui| ui.horizontal(row).inner)
}

/// A wrapped sentence.
pub(crate) fn paragraph(ui: &mut Ui, text: impl Into<String>) -> Response {
    inked(ui, text, Ink::Text)
}

/// A wrapped sentence of lesser weight.
pub(crate) fn muted(ui: &mut Ui, text: impl Into<String>) -> Response {
    inked(ui, text, Ink::Muted)
}

pub(crate) fn inked(ui: &mut Ui, text: impl Into<String>, ink: Ink) -> Response {
    let text = text.into();
    let styled =
        RichText::new(&text).size(12.5).line_height(Some(18.0)).color(Theme::of(ui.ctx()).ink(ink));
    let response = ui.add(egui::Label::new(styled).wrap());
    glossary::offer(&response, &text);
    response
}

/// Paints one line, cut with an ellipsis at `width`, and returns where it lies.
pub(crate) fn paint_line(
    ui: &Ui,
    at: egui::Pos2,
    align: egui::Align2,
    text: &str,
    font: egui::FontId,
    ink: Ink,
    width: f32,
) -> egui::Rect {
    let colour = Theme::of(ui.ctx()).ink(ink);
    let mut job = egui::text::LayoutJob::simple_singleline(text.replace('\n', " "), font, colour);
    job.wrap = egui::text::TextWrapping::truncate_at_width(width.max(0.0));
    let galley = ui.painter().layout_job(job);
    let rect = align.anchor_size(at, galley.size());
    ui.painter().galley(rect.min, galley, colour);
    rect
}

/// Shows where the keyboard is.
fn focus_ring(ui: &Ui, response: &Response, corner: f32) {
    if response.has_focus() {
        let stroke = (1.5, Theme::of(ui.ctx()).ink(Ink::Accent));
        ui.painter().rect_stroke(response.rect, corner, stroke, egui::StrokeKind::Outside);
    }
}
