//! Selecting and moving, which work in every mode unless the mode has a use for the gesture.

mod moving;

use std::collections::BTreeSet;

use egui::{Key, Ui};
use kurbo::{Point, Rect};
use refinet_document::model::Item;
use refinet_document::scene::{Decor, Ink, Shape, Stroke};

use crate::action::Action;
use crate::canvas::{Drag, Phase, Side};
use crate::command::{Command, Menu, Subject};
use crate::desktop::ALT;
use crate::editor::{DIRECTIONS, Editor, Model, Pane, select_towards};
use crate::feature::Feature;
use moving::Move;

enum Gesture {
    Move(Move),
    /// A box, or with Alt a lasso, and what was selected before and stays so.
    Enclose {
        outline: Vec<Point>,
        is_lasso: bool,
        kept: BTreeSet<Item>,
    },
}

#[derive(Default)]
pub(crate) struct Select {
    gesture: Option<Gesture>,
}

impl Feature for Select {
    fn commands() -> Vec<Command<Self>> {
        let mut commands = vec![
            Command::new(Action::SelectAll, |_, editor| select_all(editor))
                .menu(Menu::Edit)
                .on(Subject::Net),
        ];
        let names =
            [Action::SelectLeft, Action::SelectRight, Action::SelectAbove, Action::SelectBelow];
        commands.extend(names.into_iter().zip(DIRECTIONS).map(|(name, direction)| {
            let run = move |_: &mut Self, editor: &mut Editor| {
                select_towards(editor, direction, editor.ctx().input(|input| input.modifiers.shift))
            };
            Command::new(name, run).on(Subject::Net)
        }));
        commands
    }

    fn gesture(&mut self, ui: &mut Ui, editor: &mut Editor, pane: &mut Pane) {
        if pane.side != Side::Main {
            return;
        }
        let adds = pane.canvas.modifiers().shift || pane.canvas.modifiers().command;
        if let Some(at) = pane.canvas.clicked() {
            let item = pane.item(editor, at);
            if !adds {
                editor.selection.clear();
            }
            if let Some(item) = item.filter(|item| !editor.selection.remove(item)) {
                editor.selection.insert(item);
            }
        } else if let Some(at) = pane.canvas.right_clicked() {
            let item = pane.item(editor, at);
            if item.as_ref().is_none_or(|item| !editor.selection.contains(item)) {
                editor.selection = item.into_iter().collect();
            }
        }
        match pane.canvas.drag() {
            Some(drag) => {
                if drag.phase == Phase::Started {
                    self.gesture = Some(begin(
                        editor,
                        pane.item(editor, drag.from),
                        drag,
                        adds,
                        pane.canvas.modifiers().alt,
                    ));
                }
                self.follow(editor, pane, drag);
            }
            None if self.gesture.take().is_some() => editor.end_preview(),
            None if ui.input(|input| input.key_pressed(Key::Escape)) && editor.keys_are_free() => {
                editor.selection.clear()
            }
            None => {}
        }
    }

    fn decorate(&mut self, _: &Editor, model: &Model, side: Side, decor: &mut Decor) {
        match &self.gesture {
            Some(Gesture::Move(moving)) if side == Side::Main => moving.decorate(model, decor),
            Some(Gesture::Enclose { outline, is_lasso, .. }) if side == Side::Main => {
                let stroke = Stroke::new(Ink::Accent, 1.0).dashed(*is_lasso);
                decor.over.push(Shape::polygon(
                    outline.iter().copied(),
                    Some(Ink::Accent.faded(8)),
                    Some(stroke),
                ));
            }
            _ => {}
        }
    }
}

impl Select {
    fn follow(&mut self, editor: &mut Editor, pane: &Pane, drag: Drag) {
        match &mut self.gesture {
            Some(Gesture::Move(moving)) => moving.follow(editor, &pane.canvas, drag),
            Some(Gesture::Enclose { outline, is_lasso, kept }) => {
                if !*is_lasso {
                    let Rect { x0, y0, x1, y1 } = Rect::from_points(drag.from, drag.to);
                    *outline = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Point::from).into();
                } else if outline
                    .last()
                    .is_none_or(|last| last.distance(drag.to) > pane.canvas.reach())
                {
                    outline.push(drag.to);
                }
                let inside = pane
                    .model(editor)
                    .map(|model| model.drawing.items_inside(outline))
                    .unwrap_or_default();
                editor.selection = kept.iter().cloned().chain(inside).collect();
                editor.hint(format!("Shift adds to the selection · start with {ALT} for a lasso"));
            }
            None => {}
        }
        if drag.phase == Phase::Dropped {
            self.gesture = None;
        }
    }
}

fn begin(
    editor: &mut Editor,
    item: Option<Item>,
    drag: Drag,
    adds: bool,
    is_lasso: bool,
) -> Gesture {
    let item = item.filter(|item| !matches!(item, Item::Arc(_)));
    if !adds && item.as_ref().is_none_or(|item| !editor.selection.contains(item)) {
        editor.selection.clear();
    }
    let Some(item) = item else {
        return Gesture::Enclose {
            outline: vec![drag.from],
            is_lasso,
            kept: editor.selection.clone(),
        };
    };
    let anchor = editor.sheet().and_then(|sheet| match &item {
        Item::Note(id) => sheet.notes.get(id).map(|note| note.at),
        _ => sheet.position(item.node()?),
    });
    editor.selection.insert(item);
    editor.select_whole_folds();
    Gesture::Move(Move::new(editor.selection.clone(), anchor.unwrap_or(drag.from)))
}

fn select_all(editor: &mut Editor) {
    let Some(sheet) = editor.sheet().cloned() else { return };
    let (nodes, arcs) =
        (sheet.node_ids().cloned().map(Item::Node), sheet.arcs.ids().cloned().map(Item::Arc));
    editor.selection =
        nodes.chain(arcs).chain(sheet.notes.ids().cloned().map(Item::Note)).collect();
}
