//! Cut, copy, paste, duplicate and delete. The clipboard holds a project file's text, so it carries
//! between windows.

use egui::{Event, ViewportCommand};
use kurbo::Vec2;
use refinet_document::edits::snapped;
use refinet_document::formats::native;
use refinet_document::model::{Item, Project, Sheet};
use refinet_document::scene::GRID;

use super::commands::{drawing, spot};
use super::deletion::Deletion;
use super::{Draw, is_editable};
use crate::action::Action;
use crate::command::{Command, Menu, Subject};
use crate::editor::{Editor, Mode};

pub(super) fn commands() -> Vec<Command<Draw>> {
    let can_take = |_: &Draw, editor: &Editor| is_editable(editor) && can_copy(editor);
    let commands = [
        drawing(Action::Cut, |draw, editor| {
            copy(editor);
            draw.deletion = Deletion::start(editor, "Cut");
        })
        .when(can_take),
        Command::new(Action::Copy, |_, editor| copy(editor))
            .on(Subject::Net)
            .when(|_, editor| can_copy(editor)),
        // The window system answers the keys and this request alike, with the clipboard's text.
        drawing(Action::Paste, |_, editor| {
            editor.ctx().send_viewport_cmd(ViewportCommand::RequestPaste)
        }),
        drawing(Action::Duplicate, |_, editor| duplicate(editor)).when(can_take),
        drawing(Action::Delete, |draw, editor| draw.deletion = Deletion::start(editor, "Delete"))
            .when(|_, editor| is_editable(editor) && !editor.selection.is_empty()),
    ];
    commands.map(|command| command.menu(Menu::Edit).in_context_menu()).into()
}

fn can_copy(editor: &Editor) -> bool {
    editor.selection.iter().any(|item| !matches!(item, Item::Arc(_)))
}

fn copy(editor: &Editor) {
    if let Some(sheet) = editor.sheet() {
        editor
            .ctx()
            .copy_text(native::to_text(&Project::of(sheet.unfolded().fragment(&editor.selection))));
    }
}

fn duplicate(editor: &mut Editor) {
    if let Some(part) = editor.sheet().map(|sheet| sheet.unfolded().fragment(&editor.selection)) {
        insert(editor, "Duplicate", &part, Vec2::ZERO);
    }
}

pub(super) fn take_paste(draw: &Draw, editor: &mut Editor) {
    if editor.mode() != Mode::Draw || !is_editable(editor) || editor.ctx().text_edit_focused() {
        return;
    }
    let text = editor.ctx().input(|input| {
        input.events.iter().find_map(|event| {
            if let Event::Paste(text) = event { Some(text.clone()) } else { None }
        })
    });
    let Some(text) = text else { return };
    match native::from_text(&text).ok().and_then(|project| project.nets.into_iter().next()) {
        Some(part) => {
            let by =
                part.extent().map_or(Vec2::ZERO, |extent| spot(draw, editor) - extent.center());
            insert(editor, "Paste", &part, snapped(by.to_point()).to_vec2());
        }
        None => editor.tell("The clipboard holds no nodes."),
    }
}

/// Slides the copy on until none of its nodes lies on an old one.
fn insert(editor: &mut Editor, label: &str, part: &Sheet, by: Vec2) {
    const MOST_TRIES: u32 = 40;
    let Some(model) = editor.model() else { return };
    let is_free = |by: &Vec2| {
        let mut spots = part
            .node_ids()
            .filter_map(|id| part.position(id))
            .map(|at| kurbo::Rect::from_center_size(at + *by, (44.0, 44.0)));
        spots.all(|spot| model.drawing.nodes_in(spot).next().is_none())
            && (*by != Vec2::ZERO || part.node_count() > 0)
    };
    let slides = (0..MOST_TRIES).map(|step| by + Vec2::new(3.0, 1.0) * GRID * f64::from(step));
    let by = slides.clone().find(is_free).unwrap_or(by + Vec2::new(GRID, GRID));
    drop(model);
    if let Some(pasted) = editor.edit_sheet(label, |sheet| sheet.paste(part, by)) {
        editor.selection = pasted;
        part.extent()
            .into_iter()
            .for_each(|extent| editor.main_camera().reveal((extent + by).inflate(30.0, 30.0)));
    }
}
