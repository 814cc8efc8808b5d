//! Draw mode.

mod arrange;
mod changes;
mod clipboard;
mod commands;
mod deletion;
mod dragging;
mod inspector;
mod rename;
#[cfg(test)]
mod tests;
mod tools;

use std::collections::BTreeSet;

use egui::{CursorIcon, Key, Ui};
use kurbo::Point;
use refinet_document::model::{Id, Item, NodeKind};
use refinet_document::scene::{Decor, Hit, Ink, Outline, Stroke};

use self::dragging::Dragging;
use self::rename::Rename;
use self::tools::Tool;
use crate::canvas::{Phase, Side};
use crate::command::Command;
use crate::editor::{Editor, Mode, Model, Pane, snap};
use crate::feature::Feature;
use crate::widgets;

#[derive(Default)]
pub(crate) struct Draw {
    tool: Tool,
    dragging: Option<Dragging>,
    rename: Option<Rename>,
    /// The source of an arc whose target is being chosen by keys.
    linking: Option<Id>,
    /// What the pointer is over, and where a node put there would lie.
    hover: Option<(Option<Hit>, Point)>,
    /// The empty spot on which the context menu was opened.
    menu_spot: Option<Point>,
    /// The sheet and the file that the state above is about.
    subject: Option<(Id, u64, Mode)>,
    /// A deletion that waits for the user's word, since it reaches the levels below.
    deletion: Option<deletion::Deletion>,
    layout: arrange::Layout,
}

/// A composition is rebuilt from its parts, so only its drawing is the user's.
fn is_editable(editor: &Editor) -> bool {
    editor.sheet().is_some_and(|sheet| !sheet.composition.is_live())
}

impl Feature for Draw {
    fn commands() -> Vec<Command<Self>> {
        [clipboard::commands(), commands::all(), changes::commands(), arrange::commands()]
            .into_iter()
            .flatten()
            .collect()
    }

    fn update(&mut self, editor: &mut Editor) {
        let subject = Some((editor.open_id().clone(), editor.revision().0, editor.mode()));
        if subject != self.subject {
            *self = Self { subject, layout: std::mem::take(&mut self.layout), ..Self::default() };
        }
        self.layout.update(editor);
        clipboard::take_paste(self, editor);
    }

    fn sidebar(&mut self, ui: &mut Ui, editor: &mut Editor) {
        if editor.mode() == Mode::Draw && is_editable(editor) {
            inspector::show(ui, editor);
        } else if let Some(sheet) = editor.sheet().filter(|sheet| !sheet.description.is_empty()) {
            widgets::section(ui, "This net");
            widgets::inset(ui, |ui| widgets::muted(ui, &sheet.description));
        }
    }

    fn gesture(&mut self, ui: &mut Ui, editor: &mut Editor, pane: &mut Pane) {
        if pane.side != Side::Main {
            return;
        }
        self.rename = self.rename.take().and_then(|rename| rename.show(ui, editor, pane));
        if editor.mode() != Mode::Draw {
            return self.rename_on_double_click(editor, pane);
        }
        if !is_editable(editor) {
            return editor.hint("This net is built from its parts: edit a part, and it follows");
        }
        tools::palette(ui, pane, &mut self.tool);
        if ui.input(|input| input.key_pressed(Key::Escape)) && editor.keys_are_free() {
            (self.tool, self.linking) = (Tool::Select, None);
        }
        let pointer = pane.canvas.pointer().filter(|_| pane.canvas.drag().is_none());
        self.hover = pointer
            .map(|at| (pane.hit(editor, at), snap(editor, &pane.canvas, at, &BTreeSet::new()).0));
        if pane.canvas.right_clicked().is_some() {
            self.menu_spot =
                self.hover.as_ref().filter(|(hit, _)| hit.is_none()).map(|(_, at)| *at);
        } else if !egui::Popup::is_any_open(ui.ctx()) {
            self.menu_spot = None;
        }
        if self.drag(editor, pane) || self.click(editor, pane) {
            pane.canvas.claim();
        } else if pane.canvas.drag().is_none() {
            self.guide(editor);
        }
    }

    fn decorate(&mut self, editor: &Editor, model: &Model, side: Side, decor: &mut Decor) {
        if editor.mode() != Mode::Draw || side != Side::Main || !is_editable(editor) {
            return;
        }
        dragging::show_handles(editor, model, decor);
        if let Some(dragging) = &self.dragging {
            return dragging.decorate(model, decor);
        }
        if let Some((from, to)) = self.linking.as_ref().zip(only_node(editor)) {
            dragging::show_link(model, from, &to, decor);
        }
        match (&self.hover, self.tool) {
            (Some((None, at)), Tool::Node(kind)) => {
                decor.over.push(dragging::ghost(Outline::of(kind, *at)))
            }
            (Some((Some(hit), _)), _) => {
                let node = self
                    .tool
                    .starts_arc(hit)
                    .and_then(|node| model.drawing.nodes().get(model.net.node_index(node)));
                decor.under.extend(node.map(|node| {
                    node.outline.shape(3.0, None, Some(Stroke::new(Ink::Accent.faded(40), 5.0)))
                }));
            }
            _ => {}
        }
    }

    fn windows(&mut self, editor: &mut Editor) {
        self.deletion = self.deletion.take().and_then(|deletion| deletion.ask(editor));
    }
}

impl Draw {
    fn rename_on_double_click(&mut self, editor: &mut Editor, pane: &mut Pane) {
        let at = pane.canvas.double_clicked().filter(|_| is_editable(editor));
        if let Some(item @ Item::Node(_)) = at.and_then(|at| pane.item(editor, at)) {
            self.rename = Rename::of(editor, item, false);
            pane.canvas.claim();
        }
    }

    /// Whether the drag is ours.
    fn drag(&mut self, editor: &mut Editor, pane: &Pane) -> bool {
        let Some(drag) = pane.canvas.drag() else {
            if self.dragging.take().is_some() {
                editor.end_preview();
            }
            return false;
        };
        if drag.phase == Phase::Started {
            self.dragging = Dragging::begin(editor, pane, drag.from, self.tool);
        }
        let Some(dragging) = &mut self.dragging else { return false };
        dragging.follow(editor, pane, drag);
        if let Some(new) = self
            .dragging
            .take_if(|_| drag.phase == Phase::Dropped)
            .and_then(|dragging| dragging.finish(editor))
        {
            self.introduce(editor, new);
        }
        true
    }

    /// Whether the click is ours.
    fn click(&mut self, editor: &mut Editor, pane: &Pane) -> bool {
        let Some(at) = pane.canvas.clicked() else { return false };
        editor.main_camera().hold();
        let (item, shift) = (pane.item(editor, at), pane.canvas.modifiers().shift);
        let spot = snap(editor, &pane.canvas, at, &BTreeSet::new()).0;
        match (self.tool, item, pane.canvas.double_clicked().is_some()) {
            (Tool::Node(kind), None, _) => self.add_node(editor, kind, spot),
            (Tool::Note, None, _) => self.add_note(editor, spot),
            (Tool::Token, Some(item), _) => {
                changes::add_tokens(editor, &[item].into(), if shift { -1 } else { 1 })
            }
            (Tool::Select | Tool::Arc, None, true) => self.add_node(
                editor,
                if shift { NodeKind::Transition } else { NodeKind::Place },
                spot,
            ),
            (Tool::Select, Some(Item::Arc(arc)), true)
                if dragging::remove_bend(editor, &arc, at, pane.canvas.reach()) => {}
            (Tool::Select, Some(item), true) => self.rename = Rename::of(editor, item, false),
            _ => return false,
        }
        true
    }

    fn add_node(&mut self, editor: &mut Editor, kind: NodeKind, at: Point) {
        let label = if kind == NodeKind::Place { "Add a place" } else { "Add a transition" };
        if let Some(id) = editor.edit_sheet(label, |sheet| sheet.add_node(kind, at)) {
            self.introduce(editor, Item::Node(id));
        }
    }

    fn add_note(&mut self, editor: &mut Editor, at: Point) {
        self.tool = Tool::Select;
        if let Some(id) = editor.edit_sheet("Add a note", |sheet| sheet.add_note("Note", at)) {
            self.introduce(editor, Item::Note(id));
        }
    }

    /// Selects what was just drawn; a node or a note starts in rename.
    fn introduce(&mut self, editor: &mut Editor, item: Item) {
        editor.main_camera().hold();
        editor.selection = [item.clone()].into();
        if !matches!(item, Item::Arc(_)) {
            self.rename = Rename::of(editor, item, true);
        }
    }

    /// The cursor and the hint line follow from the state.
    fn guide(&self, editor: &mut Editor) {
        let hit = self.hover.as_ref().and_then(|(hit, _)| hit.as_ref());
        let (cursor, hint) = match (self.tool, hit) {
            _ if self.rename.is_some() && hit.is_none() => {
                (CursorIcon::Default, "Type a name, then Enter, or just draw on")
            }
            _ if self.linking.is_some() => (
                CursorIcon::Default,
                "Choose the arc’s target with the arrow keys · Enter connects · Esc cancels",
            ),
            (tool, Some(hit)) if tool.starts_arc(hit).is_some() => (
                CursorIcon::Crosshair,
                "Drag to another node for an arc, or to empty canvas for a new node too",
            ),
            (Tool::Select, Some(Hit::Node(node))) if node.is_place() => (
                CursorIcon::Grab,
                "Drag to move · drag from the rim for an arc · select, then + and − for tokens · double-click to rename",
            ),
            (Tool::Select, Some(Hit::Node(_))) => (
                CursorIcon::Grab,
                "Drag to move · drag from the rim for an arc · double-click to rename",
            ),
            (Tool::Select, Some(Hit::Arc(_))) => (
                CursorIcon::PointingHand,
                "Drag to bend · select, then drag an end to reconnect · double-click for the weight",
            ),
            (Tool::Select, Some(_)) => (CursorIcon::Grab, "Drag to move · double-click to edit"),
            (tool, _) => tool.guidance(),
        };
        if self.hover.is_some() && !editor.ctx().input(|input| input.key_down(Key::Space)) {
            editor.ctx().set_cursor_icon(cursor);
        }
        editor.hint(hint);
    }
}

/// The selected node, if it is all that is selected.
fn only_node(editor: &Editor) -> Option<Id> {
    editor.selection.first().filter(|_| editor.selection.len() == 1)?.node().cloned()
}
