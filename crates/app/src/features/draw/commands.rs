//! Adding, renaming and nudging by keys and menus.

use kurbo::{Point, Vec2};
use refinet_document::edits::snapped;
use refinet_document::model::{Item, NodeKind};
use refinet_document::scene::GRID;

use super::rename::Rename;
use super::{Draw, is_editable, only_node};
use crate::action::Action;
use crate::canvas::Side;
use crate::command::{Command, Menu, Subject};
use crate::editor::{DIRECTIONS, Editor, Mode, select_towards};

pub(super) fn drawing(
    name: Action,
    run: impl Fn(&mut Draw, &mut Editor) + 'static,
) -> Command<Draw> {
    Command::new(name, run)
        .on(Subject::Net)
        .in_mode(Mode::Draw)
        .when(|_, editor| is_editable(editor))
}

pub(super) fn all() -> Vec<Command<Draw>> {
    let add = |name, run: fn(&mut Draw, &mut Editor)| drawing(name, run).submenu(Menu::Edit, "Add");
    let here = |name, run: fn(&mut Draw, &mut Editor, Point)| {
        let run = move |draw: &mut Draw, editor: &mut Editor| {
            draw.menu_spot.take().into_iter().for_each(|at| run(draw, editor, at))
        };
        drawing(name, run).in_context_menu().when(|draw, _| draw.menu_spot.is_some())
    };
    let mut commands = vec![
        add(Action::AddPlace, |draw, editor| add_node(draw, editor, NodeKind::Place))
            .starts_group(),
        add(Action::AddTransition, |draw, editor| add_node(draw, editor, NodeKind::Transition)),
        add(Action::AddArc, |draw, editor| draw.linking = only_node(editor))
            .when(|_, editor| is_editable(editor) && only_node(editor).is_some()),
        add(Action::AddNote, |draw, editor| draw.add_note(editor, spot(draw, editor))),
        here(Action::AddPlaceHere, |draw, editor, at| draw.add_node(editor, NodeKind::Place, at)),
        here(Action::AddTransitionHere, |draw, editor, at| {
            draw.add_node(editor, NodeKind::Transition, at)
        }),
        here(Action::AddNoteHere, Draw::add_note),
        Command::new(Action::Rename, rename)
            .on(Subject::Net)
            .submenu(Menu::Edit, "Change")
            .in_context_menu()
            .when(|_, editor| is_editable(editor) && !editor.selection.is_empty()),
        drawing(Action::RenameOrLink, rename)
            .only_when(|_, editor| is_editable(editor) && editor.selection.len() == 1),
    ];
    let nudges = [Action::NudgeLeft, Action::NudgeRight, Action::NudgeUp, Action::NudgeDown]
        .into_iter()
        .zip(DIRECTIONS);
    commands.extend(nudges.map(|(name, direction)| {
        drawing(name, move |draw, editor| nudge(draw, editor, direction)).when(|_, _| true)
    }));
    commands
}

/// At the pointer, or else in the middle of the view.
pub(super) fn spot(draw: &Draw, editor: &Editor) -> Point {
    let middle =
        || editor.viewports.get(&Side::Main).map_or(Point::ZERO, |view| snapped(view.centre));
    draw.hover.as_ref().map_or_else(middle, |(_, at)| *at)
}

/// After the selected node and joined to it, if one is selected.
fn add_node(draw: &mut Draw, editor: &mut Editor, kind: NodeKind) {
    const STRIDE: f64 = 4.0 * GRID;
    let Some(sheet) = editor.sheet().cloned() else { return };
    let Some((from, start)) =
        only_node(editor).and_then(|from| sheet.position(&from).map(|at| (from, at)))
    else {
        return draw.add_node(editor, kind, sheet.free_spot(spot(draw, editor)));
    };
    let arrival = editor.model().and_then(|model| {
        let drawing = &model.drawing;
        let node = drawing.find(&from)?.node;
        drawing.arcs_at(node).find(|arc| arc.to == node).map(|arc| start - drawing.centre(arc.from))
    });
    let heading = match arrival {
        Some(way) if way.x.abs() > way.y.abs() => Vec2::new(way.x.signum(), 0.0),
        Some(way) => Vec2::new(0.0, way.y.signum()),
        None => Vec2::new(0.0, 1.0),
    };
    let strides = if sheet.kind(&from) == Some(kind) { 2.0 } else { 1.0 };
    let added = editor.edit_sheet("Add a node and an arc", |sheet| {
        let node = sheet.add_node(kind, sheet.free_spot(start + heading * STRIDE * strides));
        sheet.connect(&from, &node);
        node
    });
    if let Some(node) = added {
        draw.introduce(editor, Item::Node(node.clone()));
        editor.go_to_node(&node);
    }
}

/// While an arc's target is being chosen, Enter makes the arc.
fn rename(draw: &mut Draw, editor: &mut Editor) {
    if editor.selection.len() > 1 {
        return editor.run(Action::RenameBubble);
    }
    let Some((from, to)) = draw.linking.take().zip(only_node(editor)) else {
        draw.rename =
            editor.selection.first().and_then(|item| Rename::of(editor, item.clone(), false));
        return;
    };
    if let Some(Some(new @ Item::Node(_))) =
        editor.edit_sheet("Add an arc", |sheet| sheet.connect(&from, &to))
    {
        draw.introduce(editor, new);
    }
}

fn nudge(draw: &Draw, editor: &mut Editor, direction: Vec2) {
    if draw.linking.is_some() || editor.selection.is_empty() {
        return select_towards(editor, direction, false);
    }
    let (items, is_fine) =
        (editor.selection.clone(), editor.ctx().input(|input| input.modifiers.shift));
    editor.main_camera().hold();
    editor.edit_sheet("Nudge", |sheet| {
        sheet.shift(&items, direction * if is_fine { 1.0 } else { GRID })
    });
}
