//! Folded parts on the canvas, in every mode and in either pane: opening them, and playing them.

mod header;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use egui::{CursorIcon, Key, Ui};
use refinet_core::net::TransitionId;
use refinet_core::words::{counted, quoted};
use refinet_document::model::{Id, Part, Sheet};

use crate::action::Action;
use crate::canvas::{Camera, Side};
use crate::command::{Command, Menu, Subject};
use crate::editor::{Editor, Meaning, Mode, Model, Pane};
use crate::feature::Feature;
use crate::job::Job;

/// A smaller net needs no folding.
const FEWEST_NODES: usize = 30;
const MOST_NODES: usize = 5_000;
/// A click on a folded part plays it once it is clear that no second click follows.
const SECOND_CLICK: f64 = 0.35;

#[derive(Default)]
pub(crate) struct Folds {
    /// How many parts can be found in the open net.
    blocks: Job<Meaning, usize>,
    /// The parts of the open net that were opened, each inside the one before.
    opened: Vec<Part>,
    subject: Option<(u64, Id)>,
    /// The face that was clicked in Play, and when.
    clicked: Option<(Id, f64)>,
}

impl Feature for Folds {
    fn commands() -> Vec<Command<Self>> {
        let command = |name, run: fn(&mut Self, &mut Editor)| {
            Command::new(name, run).submenu(Menu::View, "Folding").on(Subject::Net)
        };
        vec![
            command(Action::FoldParts, |_, editor| {
                refold_all(editor, Side::Main, editor.open_id().clone(), Sheet::fold_blocks)
            })
            .when(|this, editor| editor.model().is_some_and(|it| this.foldable(&it) > 0)),
            command(Action::UnfoldAll, |_, editor| {
                refold_all(editor, Side::Main, editor.open_id().clone(), Sheet::unfold_everything)
            })
            .when(|_, editor| editor.sheet().is_some_and(|sheet| sheet.has_folds())),
        ]
    }

    fn update(&mut self, editor: &mut Editor) {
        let subject = Some((editor.revision().0, editor.open_id().clone()));
        if self.subject != subject {
            *self = Self { subject, ..Self::default() };
        }
        self.opened.retain(|part| part.nodes.iter().any(|node| !editor.is_folded(node)));
        let sizes = FEWEST_NODES..=MOST_NODES;
        match editor
            .model()
            .filter(|it| sizes.contains(&it.net.node_count()) && it.sheet.parts.is_empty())
        {
            Some(model) => {
                let sheet = Arc::clone(&model.sheet);
                self.blocks.ensure(editor, model.meaning, move |_| sheet.foldable().len());
            }
            None => self.blocks.clear(),
        }
        let now = editor.ctx().time();
        if let Some((face, _)) = self.clicked.take_if(|(_, since)| now >= *since + SECOND_CLICK) {
            play_through(editor, &face);
        } else if self.clicked.is_some() {
            editor.ctx().request_repaint();
        }
    }

    fn gesture(&mut self, ui: &mut Ui, editor: &mut Editor, pane: &mut Pane) {
        self.header(ui, editor, pane);
        let is_idle =
            editor.selection.is_empty() && editor.keys_are_free() && !editor.is_presenting;
        if pane.side == Side::Main
            && is_idle
            && ui.input(|it| it.key_pressed(Key::Escape) && !it.pointer.any_down())
        {
            self.go_up_to(editor, self.opened.len().saturating_sub(1));
        }
        let Some((sheet, face, id, part)) = pointed(editor, pane) else { return };
        let (size, name) = (counted(part.nodes.len(), "node"), quoted(&part.name));
        let plays = editor.mode() == Mode::Play && pane.side == Side::Main;
        if pane.canvas.double_clicked().is_some() {
            self.clicked = None;
            editor.selection.clear();
            editor.refold(&sheet, |sheet| sheet.open_part(&id));
            if pane.side == Side::Main {
                editor
                    .area_of(&part.nodes)
                    .into_iter()
                    .for_each(|it| editor.main_camera().attend(it));
                self.opened.retain(|outer| outer.nodes.is_superset(&part.nodes));
                self.opened.push(part);
            }
        } else if plays {
            editor.hint(format!("Click to play {name} through · double-click to open its {size}"));
            editor.ctx().set_cursor_icon(CursorIcon::PointingHand);
            if pane.canvas.clicked().is_some() {
                self.clicked = Some((face, editor.ctx().time()));
            }
        } else {
            editor.hint(format!("Double-click to open {name}, of {size} · Esc folds it again"));
            if !plays && pane.side == Side::Main {
                return;
            }
        }
        pane.canvas.claim();
    }
}

impl Folds {
    /// How many parts "Fold the parts" would fold.
    fn foldable(&self, model: &Model) -> usize {
        let open = model.sheet.parts.values().filter(|part| !part.is_folded()).count();
        open + self.blocks.value_for(&model.meaning).unwrap_or(&0)
    }

    /// Folds the opened parts again, but for the first `depth`.
    fn go_up_to(&mut self, editor: &mut Editor, depth: usize) {
        let parts = self.opened.split_off(depth.min(self.opened.len()));
        let Some(outermost) = parts.first() else { return };
        editor.refold(&editor.open_id().clone(), |sheet| {
            parts.iter().for_each(|it| sheet.fold_again(it))
        });
        let around = self.opened.last().unwrap_or(outermost);
        editor.area_of(&around.nodes).into_iter().for_each(|it| editor.main_camera().attend(it));
    }
}

fn refold_all(editor: &mut Editor, side: Side, sheet: Id, change: fn(&mut Sheet)) {
    editor.refold(&sheet, change);
    Camera::reopen(editor.camera(side, &sheet));
}

/// The sheet, and the face and the id of the folded part under the pointer.
fn pointed(editor: &Editor, pane: &Pane) -> Option<(Id, Id, Id, Part)> {
    let at =
        pane.canvas.clicked().or(pane.canvas.pointer()).filter(|_| pane.canvas.drag().is_none())?;
    let model = pane.model(editor).filter(|it| editor.project().net(&it.sheet.id).is_some())?;
    let face = model.drawing.node(pane.hit(editor, at)?.node()?);
    let id = &face.fold.as_ref()?.part;
    Some((model.sheet.id.clone(), face.id.clone(), id.clone(), model.sheet.parts.get(id)?.clone()))
}

/// Fires the steps of a folded part until none is enabled, each time one that has fired least.
/// A part that goes round for ever is left once each of its steps has had its turns. A step
/// with several bindings is the user's to choose.
fn play_through(editor: &mut Editor, face: &Id) {
    const MOST_TURNS: u32 = 3;
    let Some(model) = editor.model() else { return };
    let members = model.drawing.find(face).into_iter().flat_map(|it| model.drawing.members(it));
    let mut turns: Vec<(u32, TransitionId)> =
        members.filter_map(|it| Some((0, it.node.transition()?))).collect();
    let Some(game) = editor.game_mut(&model.sheet.id) else { return };
    let start = game.at();
    while let Some((taken, _)) = turns
        .iter_mut()
        .find(|(taken, step)| *taken < MOST_TURNS && game.ways(*step) == 1 && game.fire(*step))
    {
        *taken += 1;
        turns.sort_unstable();
    }
    if game.at() == start {
        let must_choose = turns.iter().any(|(_, step)| game.ways(*step) > 1);
        editor.tell(match must_choose {
            true => "A step in that part has several bindings. Open the part to choose one.",
            false => "Nothing in that part can fire now.",
        });
    }
}
