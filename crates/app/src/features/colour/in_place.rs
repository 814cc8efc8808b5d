//! Editing the inscriptions of a node or an arc where it is drawn, and showing their errors there.

use egui::{Align2, Key, Ui, vec2};
use kurbo::Point;
use refinet_core::colour::{Declared, outline};
use refinet_core::words::sentence;
use refinet_document::colour::{Complaint, Spot};
use refinet_document::model::{Item, Sheet};
use refinet_document::scene::{Caption, Decor, Hit, Ink, Shape, Stroke, text_size};

use super::Colour;
use super::code::{self, CodeField};
use crate::editor::{Editor, Model, Pane};
use crate::theme::Theme;
use crate::views::inscriptions::{EDIT, name_and_hint, spots};
use crate::widgets;

const MOST_SUGGESTIONS: usize = 12;

pub(super) struct InPlace {
    item: Item,
    /// The text that gets the keyboard, until it has it.
    first: Option<Spot>,
    /// The field that had it last.
    focused: Option<egui::Id>,
}

impl InPlace {
    pub(super) fn at(spot: Spot) -> Option<Self> {
        Some(Self { item: spot.item()?, first: Some(spot), focused: None })
    }

    pub(super) fn of(sheet: &Sheet, item: &Item) -> Option<Self> {
        Self::at(spots(sheet, item).into_iter().next()?)
    }
}

/// The inscription that a double click here opens. A node's name is left to be renamed.
fn spot_at(model: &Model, hit: &Hit, at: Point) -> Option<Spot> {
    let mut spots = spots(&model.sheet, &model.drawing.item(hit));
    if let Hit::Name(node) = hit {
        let drawn = model.drawing.node(*node);
        let line = drawn
            .caption
            .texts()
            .min_by(|a, b| (a.at.y - at.y).abs().total_cmp(&(b.at.y - at.y).abs()))?;
        if line.colour == Ink::Text.into() {
            return None;
        }
        if line.colour == Ink::Good.into() {
            return spots.pop();
        }
    }
    spots.into_iter().next()
}

impl Colour {
    pub(super) fn edit_gesture(&mut self, ui: &mut Ui, editor: &mut Editor, pane: &mut Pane) {
        let Some(model) = editor.model() else { return };
        let spot = |at| spot_at(&model, &pane.hit(editor, at)?, at);
        let (opened, hovered) =
            (pane.canvas.double_clicked().and_then(spot), pane.canvas.pointer().and_then(spot));
        if let Some(opened) = opened {
            editor.selection = opened.item().into_iter().collect();
            self.in_place = InPlace::at(opened);
            pane.canvas.claim();
        }
        if let Some(open) = self.in_place.take() {
            editor.hint(
                "Enter closes · Shift+Enter starts a line · Esc takes it back · type TOP for ⊤",
            );
            self.in_place = self.show_editor(open, ui, editor, pane, &model);
        } else if let Some(spot) = hovered {
            let complaint = self.complaints.iter().find(|it| it.spot.item() == spot.item());
            editor.hint(match (complaint, spot) {
                (Some(complaint), _) => sentence(&complaint.message),
                (_, Spot::Guard(_)) => "Double-click for the guard · F2 renames · drag from the rim for an arc".to_owned(),
                (_, Spot::Arc(_)) => "Double-click for the expression · drag to bend".to_owned(),
                _ => "Double-click for the colour set and the tokens · F2 renames · drag from the rim for an arc".to_owned(),
            });
        }
    }

    /// Returns it for as long as it stays open.
    fn show_editor(
        &mut self,
        mut open: InPlace,
        ui: &mut Ui,
        editor: &mut Editor,
        pane: &Pane,
        model: &Model,
    ) -> Option<InPlace> {
        let view = pane.canvas.view;
        let anchor = match &open.item {
            Item::Node(id) => {
                view.rect_to_screen(model.drawing.find(id)?.outline.bounds()).center_bottom()
            }
            Item::Arc(id) => view.to_screen(model.drawing.find_arc(id)?.route.along(0.5).0),
            Item::Note(_) => return None,
        };
        let session = egui::Id::unique(("inscription", &open.item));
        let is_new = open.first.is_some();
        if is_new {
            self.typing.end();
        }
        let is_entered = !is_new
            && ui.input_mut(|input| {
                !input.modifiers.shift && input.consume_key(egui::Modifiers::NONE, Key::Enter)
            });
        // A click on a suggestion takes the keyboard away.
        let is_adrift = ui.memory(|memory| memory.focused().is_none());
        if let Some(field) = open.focused.filter(|_| is_adrift && !editor.is_finishing_text()) {
            ui.memory_mut(|memory| memory.request_focus(field));
        }
        let card = widgets::floating(
            ui,
            "inscription",
            anchor + vec2(0.0, 12.0),
            Align2::CENTER_TOP,
            view.rect,
            |ui| {
                Theme::of(ui.ctx()).floating().inner_margin(12).show(ui, |ui| {
                    ui.set_width(280.0);
                    ui.spacing_mut().item_spacing = vec2(4.0, 5.0);
                    for spot in spots(&model.sheet, &open.item) {
                        let id = session.with(&spot);
                        if open.first.as_ref() == Some(&spot) && !ui.is_sizing_pass() {
                            let text = spot.text(&model.sheet).unwrap_or_default();
                            code::select(ui, id, text, &(0..text.len()));
                            open.first = None;
                        }
                        if ui.memory(|memory| memory.has_focus(id)) {
                            open.focused = Some(id);
                        }
                        if let Some(text) = self.show_field(ui, id, &model.sheet, &spot) {
                            self.typing
                                .apply(editor, session, EDIT, |sheet| spot.set_text(sheet, &text));
                        }
                    }
                })
            },
        );
        let is_cancelled = ui.input(|input| input.key_pressed(Key::Escape));
        if is_cancelled && self.typing.is_in(session, editor) {
            editor.undo();
        }
        let pressed_elsewhere = !is_new
            && ui.input(|input| input.pointer.any_pressed())
            && !card.response.contains_pointer();
        if !is_entered && !is_cancelled && !pressed_elsewhere && !editor.is_finishing_text() {
            editor.claim_keys();
            return Some(open);
        }
        ui.memory_mut(|memory| {
            spots(&model.sheet, &open.item)
                .iter()
                .for_each(|it| memory.surrender_focus(session.with(it)))
        });
        ui.ctx().request_repaint();
        None
    }

    fn show_field(&self, ui: &mut Ui, id: egui::Id, sheet: &Sheet, spot: &Spot) -> Option<String> {
        let text = spot.text(sheet)?;
        let (name, hint) = name_and_hint(spot);
        ui.label(egui::RichText::new(name).size(crate::theme::SMALL).weak());
        let complaints: Vec<&Complaint> =
            self.complaints.iter().filter(|it| it.spot == *spot).collect();
        let errors = complaints.iter().map(|it| it.span.clone()).collect();
        let mut typed =
            CodeField { id, name: &format!("{name} field"), text, hint, errors, rows: 1 }.show(ui);
        let suggestions = suggestions(sheet, spot, text);
        if !suggestions.is_empty() {
            ui.horizontal_wrapped(|ui| {
                for (label, result) in suggestions {
                    if widgets::chip(ui, &label, Ink::Accent, result == text.trim()).clicked() {
                        typed = Some(result);
                    }
                }
            });
        }
        for complaint in complaints {
            widgets::inked(ui, sentence(&complaint.message), Ink::Bad);
        }
        typed
    }
}

/// What one click can write there, each with its label.
fn suggestions(sheet: &Sheet, spot: &Spot, text: &str) -> Vec<(String, String)> {
    let declared =
        || outline(sheet.declarations.as_deref().unwrap_or_default()).into_iter().map(|(_, it)| it);
    let names: Vec<String> = match spot {
        Spot::Guard(_) if text.trim().is_empty() => {
            return vec![("⊤, to be decided later".to_owned(), "⊤".to_owned())];
        }
        Spot::ColourSet(_) => declared()
            .filter_map(|it| if let Declared::Set { name, .. } = it { Some(name) } else { None })
            .collect(),
        Spot::Arc(id) if text.trim().is_empty() => {
            let place = sheet
                .arcs
                .get(id)
                .and_then(|arc| sheet.places.get(&arc.from).or(sheet.places.get(&arc.to)));
            let fitting = declared().flat_map(|it| match it {
                Declared::Variables { names, set }
                    if place.is_some_and(|it| it.colour_set.trim() == set) =>
                {
                    names
                }
                _ => Vec::new(),
            });
            fitting.collect()
        }
        _ => Vec::new(),
    };
    names.into_iter().rev().take(MOST_SUGGESTIONS).rev().map(|name| (name.clone(), name)).collect()
}

/// Marks each node and arc with an error, and underlines the error in its caption.
pub(super) fn underline(complaints: &[Complaint], model: &Model, decor: &mut Decor) {
    for complaint in complaints {
        let caption = match complaint.spot.item() {
            Some(Item::Node(id)) if let Some(node) = model.drawing.find(&id) => {
                decor.node(node.node).badge = Some(("!".to_owned(), Ink::Bad));
                &node.caption
            }
            Some(Item::Arc(id)) if let Some(arc) = model.drawing.find_arc(&id) => {
                decor.arc(arc.from, arc.to).ink = Some(Ink::Bad);
                &arc.caption
            }
            _ => continue,
        };
        decor.over.extend(underlining(complaint, &model.sheet, caption));
    }
}

/// Under the part of the error that is on its first line.
fn underlining(complaint: &Complaint, sheet: &Sheet, caption: &Caption) -> Option<Shape> {
    let text = complaint.spot.text(sheet)?;
    let start =
        text.floor_char_boundary(complaint.span.start.min(complaint.span.end.saturating_sub(1)));
    let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
    let line = text[line_start..].lines().next()?;
    let first = line_start + line.len() - line.trim_start().len();
    let shown = caption.texts().filter(|it| it.text.contains(line.trim())).last()?;
    let offset = shown.text.find(line.trim())?;
    let [from, to] = [start, complaint.span.end].map(|at| {
        let before =
            &shown.text[..shown.text.floor_char_boundary(offset + at.saturating_sub(first))];
        Point::new(shown.bounds().x0 + text_size(before, shown.size).width, shown.bounds().y1)
    });
    Some(Shape::Line { from, to, stroke: Stroke::new(Ink::Bad, 1.8) })
}
