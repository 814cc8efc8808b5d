//! The bubbles of the open net, in the left panel.

use egui::Ui;
use refinet_core::words::{counted, quoted};
use refinet_document::levels::Bubble;
use refinet_document::scene::Ink;

use super::view::View;
use crate::action::Action;
use crate::editor::Editor;
use crate::widgets::{self, Row};

const NAME: &str = "Name of the bubble";

pub(super) fn show(ui: &mut Ui, editor: &mut Editor, view: &View, is_alpha: bool) {
    if view.bubbles.is_empty() {
        return;
    }
    widgets::section(ui, "Bubbles");
    let selected = view.selected_bubble(editor);
    let wants_name = editor.requests.take_view(Action::RenameBubble);
    for bubble in &view.bubbles {
        let is_selected = selected.is_some_and(|it| it.id == bubble.id);
        let (ink, size) = match bubble.image.is_place() {
            true => (bubble.ink(), bubble.members.len().to_string()),
            false => (Ink::Text, format!("× {}", bubble.members.len())),
        };
        let row = Row::new(&bubble.name).ink(ink).selected(is_selected).trailing(&size, Ink::Muted);
        let response = ui.push_id(&bubble.id, |ui| row.show(ui)).inner;
        if response.hovered() {
            view.light(editor, &bubble.members, &[bubble.image], Ink::Accent);
            editor.hint(format!(
                "{} stand for {} · click to select them",
                counted(bubble.members.len(), "node"),
                quoted(&bubble.name)
            ));
        }
        if response.clicked() {
            editor.select_nodes(view.ids(bubble.members.iter().copied()));
        }
        if is_selected && view.is_direct {
            let details = |ui: &mut Ui| details(ui, editor, view, bubble, (wants_name, is_alpha));
            ui.push_id((&view.sheet, &bubble.id), |ui| widgets::inset(ui, details));
        }
    }
}

fn details(
    ui: &mut Ui,
    editor: &mut Editor,
    view: &View,
    bubble: &Bubble,
    (wants_name, is_alpha): (bool, bool),
) {
    if wants_name {
        widgets::focus_field(ui, ui.scope_id().with(NAME), &bubble.name);
    }
    if let Some(name) = widgets::text_field(ui, NAME, &bubble.name, "Name") {
        editor.edit(Action::RenameBubble.label(), |project| {
            project.rename_bubble(&view.sheet, &bubble.id, name.trim())
        });
    }
    let is_place = bubble.image.is_place();
    let offered = [
        (if bubble.is_collapsed { "Expand" } else { "Collapse" }, Action::ToggleBubble, is_place),
        (Action::CompareWithPlace.label(), Action::CompareWithPlace, is_place && is_alpha),
        ("Dissolve", Action::DissolveBubble, true),
    ];
    for (text, command, _) in offered.into_iter().filter(|(.., applies)| *applies) {
        if widgets::link(ui, text).clicked() {
            editor.run(command);
        }
    }
    ui.add_space(2.0);
}
