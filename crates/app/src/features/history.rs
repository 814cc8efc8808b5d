//! Undo and redo.

use crate::action::Action;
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
            command(Action::Undo, Editor::undo)
                .when(|_, editor| editor.document().undoable().is_some()),
            command(Action::Redo, Editor::redo)
                .when(|_, editor| editor.document().redoable().is_some()),
        ]
    }
}
