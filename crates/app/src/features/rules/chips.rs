//! The rules that fit the selection, as chips beside it.

use egui::{Align2, Pos2, Ui, pos2, vec2};
use refinet_core::rules::Refusal;
use refinet_document::scene::{Drawing, Ink};

use super::cards::{self, Book};
use super::offers::{Offer, Offers};
use crate::canvas::Viewport;
use crate::editor::{Editor, Pane};
use crate::theme::Theme;
use crate::widgets::{chip, floating, inset, muted, paragraph};

const GAP: f32 = 14.0;
/// About that of the column of chips.
const WIDTH: f32 = 190.0;

/// Returns the offer to preview.
pub(super) fn show(
    ui: &Ui,
    editor: &mut Editor,
    pane: &Pane,
    offers: &Offers,
    book: &mut Book,
) -> Option<usize> {
    let (all, model, view) = (offers.current(editor), pane.model(editor)?, pane.canvas.view);
    let selected = all.first()?.at.iter().filter_map(|id| model.drawing.find(id));
    let selected = selected.map(|node| node.outline.bounds()).reduce(|a, b| a.union(b))?;
    // With Shift the user is after a second node, which the chips might cover.
    let is_selecting = pane.canvas.modifiers().shift && ui.memory(|it| it.focused().is_none());
    if is_selecting || pane.canvas.response.dragged() || !view.visible().overlaps(selected) {
        return None;
    }
    let (at, pivot) = spot(&all, selected, &model.drawing, view)?;
    let frame = Theme::of(ui.ctx()).floating().corner_radius(14).inner_margin(8);
    let within = view.rect.shrink(6.0);
    let is_outside = |offer: &Offer| matches!(offer.change, Err(Refusal::Outside { .. }));
    if all.iter().all(is_outside) {
        floating(ui, "no rules", at, pivot, within, |ui| {
            frame.inner_margin(12).show(ui, |ui| {
                ui.set_width(230.0);
                paragraph(ui, all[0].refusal().unwrap_or_default());
            })
        });
        return Some(0);
    }

    let (mut previewed, mut clicked) = (None, None);
    let column = floating(ui, "rules", at, pivot, within, |ui| {
        let shown = frame.show(ui, |ui| {
            ui.set_max_width(240.0);
            ui.spacing_mut().item_spacing = vec2(0.0, 4.0);
            let mut all_fit = true;
            for (index, offer) in all.iter().enumerate() {
                let ink = offer.change.as_ref().map_or(Ink::Muted, |_| cards::ink(offer.rule));
                let is_chosen = offers.chosen.as_ref().is_some_and(|it| Some(it.0) == offer.rule);
                if offer.change.is_err() && !is_chosen && std::mem::take(&mut all_fit) {
                    inset(ui, |ui| muted(ui, "Not here:"));
                }
                let response = chip(ui, &offer.title, ink, is_chosen);
                previewed =
                    previewed.or((response.hovered() || response.has_focus()).then_some(index));
                clicked = clicked.or(response.clicked().then_some(offer));
            }
        });
        shown.response.rect
    });
    if let Some(offer) = clicked {
        offer.take(editor);
        return None;
    }
    if let Some(offer) = previewed.map(|index| &all[index]) {
        book.explain(ui, offer, column, pivot.x() == egui::Align::Min);
    }
    previewed
}

/// Where the column covers few nodes and no ghost, and is still close to the selection.
fn spot(
    offers: &[Offer],
    selected: kurbo::Rect,
    drawing: &Drawing,
    view: Viewport,
) -> Option<(Pos2, Align2)> {
    let reach = offers.iter().filter_map(|it| it.ghost.reach).fold(selected, |a, b| a.union(b));
    let (reach, y) =
        (view.rect_to_screen(reach.inflate(50.0, 0.0)), view.to_screen(selected.center()).y);
    let size = vec2(WIDTH, 28.0 * offers.len() as f32 + 40.0);
    let mut spots = Vec::new();
    for out in [0.0, 70.0, 140.0, 210.0] {
        for down in [0.0, 0.5, -0.5, 0.8, -0.8].map(|share| share * size.y) {
            spots.push((pos2(reach.right() + GAP + out, y + down), Align2::LEFT_CENTER));
            spots.push((pos2(reach.left() - GAP - out, y + down), Align2::RIGHT_CENTER));
        }
    }
    spots.into_iter().min_by_key(|(at, pivot)| {
        let area = pivot.anchor_size(*at, size);
        let cut_off = (size - area.intersect(view.rect).size()).max_elem();
        let covered = kurbo::Rect::from_points(view.to_world(area.min), view.to_world(area.max));
        let hidden = drawing.nodes_in(covered).take(6).count() as f32;
        (at.distance(view.to_screen(selected.center())) + 3.0 * cut_off + 70.0 * hidden) as usize
    })
}
