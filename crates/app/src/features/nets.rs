//! Adding, renaming, duplicating and deleting the nets of a project.

use refinet_core::words::quoted;
use refinet_document::model::{Id, Project, Sheet, SystemSheet};

use crate::action::Action;
use crate::command::{Command, Menu, Subject};
use crate::editor::{Editor, Mode};
use crate::feature::Feature;

#[derive(Default)]
pub(super) struct Nets;

impl Feature for Nets {
    fn commands() -> Vec<Command<Self>> {
        let command = |name, run: fn(&mut Editor)| {
            Command::new(name, move |_, editor| run(editor)).menu(Menu::Net).on(Subject::Anything)
        };
        vec![
            command(Action::AddNet, add),
            command(Action::RenameNet, |editor| editor.requests.views.push(Action::RenameNet)),
            command(Action::DuplicateNet, duplicate),
            command(Action::DeleteNet, delete),
        ]
    }
}

fn add(editor: &mut Editor) {
    if let Some(id) = editor.edit("Add a net", |project| project.add(Sheet::new("Net"))) {
        editor.open(&id);
        editor.set_mode(Mode::Draw);
    }
}

fn duplicate(editor: &mut Editor) {
    let open = editor.open_id().clone();
    let copy = |project: &mut Project| -> Option<Id> {
        match project.net(&open) {
            Some(sheet) => Some(project.add(Sheet::clone(sheet))),
            None => Some(project.add_system(SystemSheet::clone(project.system(&open)?))),
        }
    };
    if let Some(id) = editor.edit("Duplicate net", copy).flatten() {
        editor.open(&id);
    }
}

fn delete(editor: &mut Editor) {
    let open = editor.open_id().clone();
    let name = editor
        .project()
        .contents()
        .find(|(id, _)| **id == open)
        .map(|(_, name)| quoted(name))
        .unwrap_or_default();
    editor.edit("Delete net", |project| {
        project.remove(&open);
        if project.contents().next().is_none() {
            project.add(Sheet::new("Net"));
        }
    });
    editor.tell(format!("Deleted {name}. Undo brings it back."));
}
