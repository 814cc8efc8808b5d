//! The rules that fit the selection, as chips beside it.

use egui::{Align2, Pos2, Ui, vec2};
use refinet_core::rules::Refusal;
use refinet_document::scene::Ink;

use super::cards::{self, Book};
use super::offers::{Offer, Offers};
use crate::canvas::Viewport;
use crate::editor::{Editor, Model, Pane};
use crate::theme::Theme;
use crate::widgets::{chip, floating, inset, muted, paragraph};

const GAP: f32 = 14.0;
const WIDTH: f32 = 224.0;

#[derive(Clone, Copy, PartialEq)]
enum Group {
    Fitting,
    Filling,
    Refused,
}

impl Group {
    fn of(offer: &Offer, offers: &Offers) -> Self {
        match offer.rule {
            None => Self::Filling,
            Some(_) if offer.change.is_ok() || offers.is_chosen(offer) => Self::Fitting,
            Some(_) => Self::Refused,
        }
    }

    fn heading(self) -> Option<&'static str> {
        match self {
            Self::Fitting => None,
            Self::Filling => Some("Fill it with:"),
            Self::Refused => Some("Not here:"),
        }
    }
}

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
    // A low pane lends the room of the one above it.
    let within =
        editor.viewports.values().fold(view.rect, |all, it| all.union(it.rect)).shrink(6.0);
    let (at, pivot) = spot(&all, selected, &model, (view, within))?;
    let frame = Theme::of(ui.ctx()).floating().corner_radius(14).inner_margin(8);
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
            ui.set_width(WIDTH);
            ui.spacing_mut().item_spacing = vec2(4.0, 4.0);
            for group in [Group::Fitting, Group::Filling, Group::Refused] {
                let mut members =
                    all.iter().enumerate().filter(|it| Group::of(it.1, offers) == group).peekable();
                if let Some(heading) = group.heading().filter(|_| members.peek().is_some()) {
                    inset(ui, |ui| muted(ui, heading));
                }
                let chips = |ui: &mut Ui| {
                    for (index, offer) in members {
                        let ink = match &offer.change {
                            Ok(change) if change.warnings.is_empty() => cards::ink(offer.rule),
                            Ok(_) => Ink::Warning,
                            Err(_) => Ink::Muted,
                        };
                        let response = chip(ui, &offer.title, ink, offers.is_chosen(offer));
                        previewed = previewed
                            .or((response.hovered() || response.has_focus()).then_some(index));
                        clicked = clicked.or(response.clicked().then_some(offer));
                    }
                };
                if group == Group::Filling {
                    ui.horizontal_wrapped(chips)
                } else {
                    ui.vertical(chips)
                };
            }
        });
        shown.response.rect
    });
    let is_on_right = column.center().x > view.to_screen(selected.center()).x;
    drop(model);
    if let Some(offer) = clicked {
        offer.take(editor);
        return None;
    }
    if let Some(offer) = previewed.map(|index| &all[index]) {
        book.explain(ui, offer, column, is_on_right);
    }
    previewed
}

/// Next to the selection, where the column covers the fewest nodes, old or new.
fn spot(
    offers: &[Offer],
    selected: kurbo::Rect,
    model: &Model,
    (view, room): (Viewport, egui::Rect),
) -> Option<(Pos2, Align2)> {
    let rules = offers.iter().filter(|offer| offer.rule.is_some());
    let rows =
        rules.clone().count() + if offers.iter().any(|it| it.rule.is_none()) { 4 } else { 1 };
    let size = vec2(WIDTH + 16.0, 28.0 * rows as f32 + 16.0);
    let near = view.rect_to_screen(selected).expand(GAP);
    let mut spots = Vec::new();
    for out in [0.0, 50.0, 100.0] {
        for along in [0.0, 0.4, -0.4, 0.6, -0.6].map(|share| share * size) {
            spots.push((near.right_center() + vec2(out, along.y), Align2::LEFT_CENTER));
            spots.push((near.left_center() + vec2(-out, along.y), Align2::RIGHT_CENTER));
            spots
                .push((near.center_bottom() + vec2(along.x - size.x / 2.0, out), Align2::LEFT_TOP));
            spots.push((
                near.center_top() + vec2(along.x - size.x / 2.0, -out),
                Align2::LEFT_BOTTOM,
            ));
        }
    }
    // New nodes appear within a few steps of the selection.
    let growth = view.rect_to_screen(selected.inflate(110.0, 70.0));
    spots.into_iter().min_by_key(|(at, pivot)| {
        let area = pivot.anchor_size(*at, size);
        let cut_off = (size - area.intersect(room).size()).max_elem();
        let covered = kurbo::Rect::from_points(view.to_world(area.min), view.to_world(area.max));
        let hidden = model.drawing.nodes_in(covered).take(6).count() as f32;
        let in_the_way = area.intersect(growth).size().max(egui::Vec2::ZERO);
        let away = area.distance_to_pos(near.center());
        (away + 3.0 * cut_off + 40.0 * hidden + in_the_way.x * in_the_way.y / 100.0) as usize
    })
}
