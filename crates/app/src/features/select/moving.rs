//! Dragging the selection, with snapping and alignment guides.

use std::collections::BTreeSet;

use kurbo::{Line, Point, Vec2};
use refinet_document::model::Item;
use refinet_document::scene::{Decor, Ink, Shape, Stroke};

use crate::canvas::{Canvas, Drag, Phase};
use crate::editor::{Editor, snap};

pub(super) struct Move {
    items: BTreeSet<Item>,
    /// Where the grabbed thing was.
    anchor: Point,
    /// How far the preview has moved it.
    shown: Vec2,
    guides: Vec<Line>,
}

impl Move {
    pub(super) fn new(items: BTreeSet<Item>, anchor: Point) -> Self {
        Self { items, anchor, shown: Vec2::ZERO, guides: Vec::new() }
    }

    pub(super) fn follow(&mut self, editor: &mut Editor, canvas: &Canvas, drag: Drag) {
        let (target, guides) =
            snap(editor, canvas, self.anchor + (drag.to - drag.from), &self.items);
        let by = target - self.anchor;
        self.guides = guides;
        if drag.phase == Phase::Dropped {
            editor.edit_sheet("Move", |sheet| sheet.shift(&self.items, by));
        } else if by != self.shown {
            editor.preview(|drawing| drawing.shift(&self.items, by - self.shown));
            self.shown = by;
        }
        editor.ctx().set_cursor_icon(egui::CursorIcon::Grabbing);
        editor.hint("Alt moves freely · Esc puts it back");
    }

    pub(super) fn decorate(&self, decor: &mut Decor) {
        let stroke = Stroke::new(Ink::Accent.faded(60), 1.0).dashed(true);
        decor.under.extend(self.guides.iter().map(|guide| Shape::Line {
            from: guide.p0,
            to: guide.p1,
            stroke,
        }));
    }
}
