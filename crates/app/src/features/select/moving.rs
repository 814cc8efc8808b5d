//! Dragging the selection, with snapping and alignment guides.

use std::collections::BTreeSet;

use kurbo::{Line, Point, Vec2};
use refinet_document::model::{Id, Item};
use refinet_document::scene::{Decor, Ink, Shape, Stroke};

use crate::canvas::{Canvas, Drag, Phase};
use crate::desktop::ALT;
use crate::editor::{Editor, Mode, Model, snap};

pub(super) struct Move {
    items: BTreeSet<Item>,
    /// Where the grabbed thing was.
    anchor: Point,
    /// How far the preview has moved it.
    shown: Vec2,
    guides: Vec<Line>,
    /// The arc that the one node which is moved would be inserted on.
    onto: Option<Id>,
}

impl Move {
    pub(super) fn new(items: BTreeSet<Item>, anchor: Point) -> Self {
        Self { items, anchor, shown: Vec2::ZERO, guides: Vec::new(), onto: None }
    }

    pub(super) fn follow(&mut self, editor: &mut Editor, canvas: &Canvas, drag: Drag) {
        let (target, guides) =
            snap(editor, canvas, self.anchor + (drag.to - drag.from), &self.items);
        let by = target - self.anchor;
        self.guides = guides;
        let insertion = self.insertion(editor, canvas, drag.to);
        self.onto = insertion.as_ref().map(|(_, arc)| arc.clone());
        if insertion.is_some() {
            editor.hint(format!("Let go to insert it into this arc · {ALT} only moves it"));
        }
        if let Some((node, arc)) = insertion.filter(|_| drag.phase == Phase::Dropped) {
            editor.edit_sheet("Insert into the arc", |sheet| {
                sheet.shift(&self.items, by);
                sheet.insert_on_arc(&node, &arc)
            });
        } else if drag.phase == Phase::Dropped {
            editor.edit_sheet("Move", |sheet| sheet.shift(&self.items, by));
        } else if by != self.shown {
            editor.preview(|drawing| drawing.shift(&self.items, by - self.shown));
            self.shown = by;
        }
        editor.ctx().set_cursor_icon(egui::CursorIcon::Grabbing);
        editor.hint(format!("{ALT} moves freely · Esc puts it back"));
    }

    fn insertion(&self, editor: &Editor, canvas: &Canvas, at: Point) -> Option<(Id, Id)> {
        let is_drawing = editor.mode() == Mode::Draw && !canvas.modifiers().alt;
        let node = self.items.first().filter(|_| is_drawing && self.items.len() == 1)?.node()?;
        let model = editor.model().filter(|it| !it.sheet.composition.is_live())?;
        // Asking the drawing first spares a large net the look at all its arcs.
        model.drawing.arcs_at(model.drawing.find(node)?.node).next().is_none().then_some(())?;
        let arc = model.drawing.arc_near(at, 2.0 * canvas.reach())?;
        let is_plain = [arc.from, arc.to].iter().all(|end| !editor.is_folded(&model.id(*end)));
        (is_plain && model.sheet.may_insert(node, &arc.id)).then(|| (node.clone(), arc.id.clone()))
    }

    pub(super) fn decorate(&self, model: &Model, decor: &mut Decor) {
        if let Some(arc) = self.onto.as_ref().and_then(|arc| model.drawing.find_arc(arc)) {
            decor.under.push(arc.route.line(Stroke::new(Ink::Accent.faded(30), 9.0)));
        }
        let stroke = Stroke::new(Ink::Accent.faded(60), 1.0).dashed(true);
        decor.under.extend(self.guides.iter().map(|guide| Shape::Line {
            from: guide.p0,
            to: guide.p1,
            stroke,
        }));
    }
}
