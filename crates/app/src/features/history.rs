//! Undo and redo.

use egui::{Key, Modifiers};

use crate::command::{Command, Menu, Subject};
use crate::editor::Editor;
use crate::feature::Feature;

#[derive(Default)]
pub(super) struct History;

impl Feature for History {
    fn commands() -> Vec<Command<Self>> {
        let command = |name, run: fn(&mut Editor)| {
            Command::new(name, move |_, editor| run(editor)).menu(Menu::Edit).on(Subject::Anything)
        };
        vec![
            command("Undo", Editor::undo)
                .keys(Modifiers::COMMAND, Key::Z)
                .when(|_, editor| editor.document().undoable().is_some()),
            command("Redo", Editor::redo)
                .keys(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z)
                .keys(Modifiers::COMMAND, Key::Y)
                .when(|_, editor| editor.document().redoable().is_some()),
        ]
    }
}
