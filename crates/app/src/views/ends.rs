//! The list of a net's ends, for nets with colours and without.

use egui::Ui;
use refinet_core::words::sentence;
use refinet_document::scene::Ink;

use crate::editor::Editor;
use crate::widgets;

/// The ends besides the final marking, each of which can be taken back.
pub(crate) fn other_ends(ui: &mut Ui, editor: &mut Editor) {
    let Some(model) = editor.model() else { return };
    for (at, end) in model.net.other_ends().iter().enumerate() {
        let (line, is_dropped) = widgets::inset(ui, |ui| {
            let text = sentence(format!("it may also end with {}", end.in_words(&model.net)));
            let line = widgets::muted(ui, text);
            (
                line,
                editor.project().exercise.is_none()
                    && widgets::link(ui, "That is no end").clicked(),
            )
        });
        if line.hovered() {
            editor.light(&model, end.marked().map(|(place, _)| place), Ink::Accent);
        }
        if is_dropped {
            editor.edit_sheet("Take an end back", |sheet| sheet.forget_end(&model.net, at));
        }
    }
}
