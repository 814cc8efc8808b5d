//! Typing a name, a weight or a note in place.

use egui::{Align2, Key, KeyboardShortcut, Margin, Modifiers, TextEdit, Ui, vec2};
use refinet_document::model::{ArcStyle, Item, Project};
use refinet_document::scene::{Ink, text_size};

use crate::editor::{Editor, Model, Pane};
use crate::theme::{self, Theme};
use crate::widgets;

pub(super) struct Rename {
    item: Item,
    draft: String,
    has_started: bool,
    /// The revision that added the item: its first name belongs to that undo step.
    added_in: Option<(u64, u64)>,
}

impl Rename {
    pub(super) fn of(editor: &Editor, item: Item, is_new: bool) -> Option<Self> {
        let sheet = editor.sheet()?;
        let draft = match &item {
            Item::Node(id) if editor.is_folded(id) => return None,
            Item::Node(id) => sheet.node_name(id)?.to_owned(),
            Item::Arc(id) => sheet
                .arcs
                .get(id)
                .filter(|arc| arc.style != ArcStyle::Reset && !sheet.is_coloured())?
                .weight
                .to_string(),
            Item::Note(id) => sheet.notes.get(id)?.text.clone(),
        };
        editor.ctx().request_repaint();
        Some(Self { item, draft, has_started: false, added_in: is_new.then(|| editor.revision()) })
    }

    /// Returns itself for as long as the typing goes on.
    pub(super) fn show(mut self, ui: &mut Ui, editor: &mut Editor, pane: &Pane) -> Option<Self> {
        let (at, pivot) = self.position(&editor.model()?, pane)?;
        let id = egui::Id::unique("rename");
        let is_first_frame = !std::mem::replace(&mut self.has_started, true);
        if is_first_frame {
            widgets::focus_field(ui, id, &self.draft);
        }
        let (theme, is_note) = (Theme::of(ui.ctx()), matches!(self.item, Item::Note(_)));
        let entered = !is_first_frame
            && ui.input_mut(|input| !input.modifiers.shift && input.key_pressed(Key::Enter));
        let width = (text_size(&self.draft, theme::TEXT.into()).width as f32 + 12.0)
            .clamp(if is_note { 160.0 } else { 44.0 }, 420.0);
        let frame = egui::Frame::new()
            .fill(theme.surface)
            .stroke((1.5, theme.ink(Ink::Accent)))
            .corner_radius(5)
            .inner_margin(Margin::symmetric(5, 2));
        let edit = if is_note {
            TextEdit::multiline(&mut self.draft)
                .desired_rows(1)
                .return_key(KeyboardShortcut::new(Modifiers::SHIFT, Key::Enter))
        } else {
            TextEdit::singleline(&mut self.draft)
        };
        // In the canvas's own layer, where it has the keyboard from its first frame on.
        let rect = pivot.anchor_size(at, vec2(width + 13.0, 24.0));
        let room = pane.canvas.view.rect;
        let corner = rect.min.min(room.max - rect.size()).max(room.min);
        let mut field = ui.new_child(
            egui::UiBuilder::new().max_rect(egui::Rect::from_min_size(corner, rect.size())),
        );
        let response = field
            .add(edit.id(id).frame(frame).desired_width(width + 13.0))
            .accessible_name("Rename");
        let pressed_elsewhere =
            ui.input(|input| input.pointer.any_pressed()) && !response.contains_pointer();
        let is_cancelled = ui.input(|input| input.key_pressed(Key::Escape));
        if is_first_frame
            || (response.has_focus() && !entered && !pressed_elsewhere && !is_cancelled)
        {
            if response.changed() {
                editor.enter(widgets::Typed::Unfinished(&self), |editor, it| it.commit(editor));
            }
            return Some(self);
        }
        response.surrender_focus();
        if !is_cancelled {
            self.commit(editor);
        }
        None
    }

    fn position(&self, model: &Model, pane: &Pane) -> Option<(egui::Pos2, Align2)> {
        let view = pane.canvas.view;
        Some(match &self.item {
            Item::Node(id) => {
                let node = model.drawing.find(id)?;
                let (body, name) = (
                    view.rect_to_screen(node.outline.bounds()).expand(6.0),
                    view.rect_to_screen(node.caption.rect()),
                );
                match () {
                    () if node.caption.is_empty() => (body.right_center(), Align2::LEFT_CENTER),
                    () if name.left() > body.center().x => {
                        (name.left_center() - vec2(1.0, 0.0), Align2::LEFT_CENTER)
                    }
                    () if name.right() < body.center().x => {
                        (name.right_center() + vec2(1.0, 0.0), Align2::RIGHT_CENTER)
                    }
                    () if name.center().y > body.center().y => {
                        (name.center_top(), Align2::CENTER_TOP)
                    }
                    () => (name.center_bottom(), Align2::CENTER_BOTTOM),
                }
            }
            Item::Arc(id) => (
                view.to_screen(model.drawing.find_arc(id)?.route.along(0.5).0),
                Align2::CENTER_CENTER,
            ),
            Item::Note(id) => {
                (view.to_screen(model.drawing.find_note(id)?.rect().origin()), Align2::LEFT_TOP)
            }
        })
    }

    fn commit(&self, editor: &mut Editor) {
        if let Item::Arc(id) = &self.item {
            match self.draft.trim().parse() {
                Ok(weight @ 1..) => super::changes::set_weight(editor, id, weight),
                _ => editor.tell("A weight is a whole number from 1 up."),
            }
            return;
        }
        let open = editor.open_id().clone();
        let change = |project: &mut Project| {
            project.net_mut(&open).map(|sheet| sheet.set_text(&self.item, &self.draft))
        };
        if self.added_in == Some(editor.revision()) {
            editor.amend(change)
        } else {
            editor.edit("Rename", change)
        };
    }
}
