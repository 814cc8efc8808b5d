//! Automatic layout, aligning and distributing.

use std::collections::BTreeMap;
use std::sync::Arc;

use egui::Key;
use refinet_core::Stopped;
use refinet_document::edits::Axis;
use refinet_document::layout::{self, Direction, Options};
use refinet_document::model::{Id, Item, Sheet};

use super::Draw;
use crate::action::Action;
use crate::command::{Command, Menu, Subject};
use crate::editor::Editor;
use crate::job::Job;

pub(super) fn commands() -> Vec<Command<Draw>> {
    let lay_out = |name, direction| {
        let command =
            Command::new(name, move |draw: &mut Draw, editor| draw.layout.start(editor, direction));
        command
            .menu(Menu::Net)
            .on(Subject::Net)
            .when(|_, editor| editor.sheet().is_some_and(|sheet| sheet.node_count() > 1))
    };
    let arrange = |name: Action, axis, change: fn(&mut Sheet, &[Id], Axis)| {
        let command = Command::new(name, move |_, editor| {
            let nodes = selected(editor);
            editor.edit_sheet(name.label(), |sheet| change(sheet, &nodes, axis));
        });
        command
            .submenu(Menu::Edit, "Arrange")
            .on(Subject::Net)
            .when(|_, editor| selected(editor).len() > 1)
    };
    vec![
        lay_out(Action::LayOutDown, Direction::TopDown),
        lay_out(Action::LayOutRight, Direction::LeftRight),
        arrange(Action::AlignRow, Axis::Horizontal, Sheet::align).in_context_menu(),
        arrange(Action::AlignColumn, Axis::Vertical, Sheet::align).in_context_menu(),
        arrange(Action::DistributeAcross, Axis::Horizontal, Sheet::distribute),
        arrange(Action::DistributeDown, Axis::Vertical, Sheet::distribute),
    ]
}

fn selected(editor: &Editor) -> Vec<Id> {
    editor.selection.iter().filter_map(Item::node).cloned().collect()
}

/// Keyed by the sheet that it started from, and by whether it is of the whole.
#[derive(Default)]
pub(super) struct Layout(Job<(Arc<Sheet>, bool), Result<Sheet, Stopped>>);

impl Layout {
    /// Of the selection if that is several nodes, or else of the net.
    fn start(&mut self, editor: &Editor, direction: Direction) {
        let Some(sheet) = editor.sheet().cloned() else { return };
        let only = Some(selected(editor)).filter(|nodes| nodes.len() > 1);
        let mut copy = Sheet::clone(&sheet);
        self.0.start(editor, (sheet, only.is_none()), move |budget| {
            let mut options = Options::default();
            (options.direction, options.only, options.groups) = (direction, only, bubbles(&copy));
            layout::lay_out(&mut copy, &options, budget).map(|()| copy)
        });
    }

    pub(super) fn update(&mut self, editor: &mut Editor) {
        if self.0.progress().is_some() {
            editor.hint("Laying out… · Esc stops");
            if editor.ctx().input(|input| input.key_pressed(Key::Escape)) {
                self.0.clear();
            }
        }
        let Some(((before, is_whole), outcome)) = self.0.take(editor) else { return };
        match outcome {
            Ok(after) if editor.project().net(&before.id) == Some(&before) => {
                editor.edit("Lay out", |project| {
                    project.net_mut(&before.id).map(|sheet| *sheet = after)
                });
                if is_whole {
                    editor.main_camera().reopen();
                }
            }
            Ok(_) => {
                editor.tell("The net was edited in the meantime, so its new layout was not used.")
            }
            Err(why) => editor.fail(format!("The net was not laid out, because {why}.")),
        }
    }
}

fn bubbles(sheet: &Sheet) -> Vec<Vec<Id>> {
    let mut groups: BTreeMap<&Id, Vec<Id>> = BTreeMap::new();
    sheet
        .refinement
        .pairs()
        .for_each(|(node, image)| groups.entry(image).or_default().push(node.clone()));
    groups
        .into_values()
        .filter(|members| {
            members.len() > 1 && members.iter().any(|node| sheet.places.contains(node))
        })
        .collect()
}
