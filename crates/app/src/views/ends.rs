//! The list of a net's ends, for nets with colours and without.

use egui::Ui;
use refinet_core::net::Node;
use refinet_core::words::{listed, sentence};
use refinet_document::scene::Ink;

use crate::editor::{Editor, Model};
use crate::widgets;

/// Of the tokens on one place.
const MOST_LETTERS: usize = 24;

/// The ends besides the final marking, each of which can be taken back.
pub(crate) fn other_ends(ui: &mut Ui, editor: &mut Editor) {
    let Some(model) = editor.model() else { return };
    for (at, end) in model.net.other_ends().iter().enumerate() {
        let places = end.marked().map(|(place, _)| place.into());
        if is_taken_back(ui, editor, &model, &end.in_words(&model.net), places) {
            editor.edit_sheet("Take an end back", |sheet| sheet.forget_end(&model.net, at));
        }
    }
    for (at, end) in model.sheet.coloured_ends.iter().enumerate() {
        let tokens = end.iter().filter_map(|(id, it)| Some((model.net.find(id.as_str())?, it)));
        let tokens: Vec<_> = tokens.collect();
        let brief = |text: &str| match text.char_indices().nth(MOST_LETTERS) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text.to_owned(),
        };
        let told =
            tokens.iter().map(|it| format!("{} on {}", brief(it.1), model.net.names([it.0])));
        if is_taken_back(ui, editor, &model, &listed(told), tokens.iter().map(|it| it.0)) {
            editor.edit_sheet("Take an end back", |sheet| drop(sheet.coloured_ends.remove(at)));
        }
    }
}

fn is_taken_back(
    ui: &mut Ui,
    editor: &mut Editor,
    model: &Model,
    tokens: &str,
    places: impl Iterator<Item = Node>,
) -> bool {
    let (line, is_dropped) = widgets::inset(ui, |ui| {
        let line = widgets::muted(ui, sentence(format!("it may also end with {tokens}")));
        (line, editor.project().exercise.is_none() && widgets::link(ui, "That is no end").clicked())
    });
    editor.point(model, &line, places, Ink::Accent);
    is_dropped
}
