//! A canvas that shows a net.

use kurbo::Point;
use refinet_document::model::Item;
use refinet_document::scene::Hit;

use super::{Editor, Model};
use crate::canvas::{Canvas, Side};

pub(crate) struct Pane {
    pub(crate) canvas: Canvas,
    pub(crate) side: Side,
    /// What it shows, unless that is the open net as the editor has it. A gesture may put another
    /// drawing of the same nodes here.
    pub(crate) shown: Option<Model>,
}

impl Pane {
    pub(crate) fn model(&self, editor: &Editor) -> Option<Model> {
        self.shown.clone().or_else(|| editor.model())
    }

    pub(crate) fn hit(&self, editor: &Editor, point: Point) -> Option<Hit> {
        self.model(editor)?.drawing.hit(point, self.canvas.reach())
    }

    pub(crate) fn item(&self, editor: &Editor, point: Point) -> Option<Item> {
        Some(self.model(editor)?.drawing.item(&self.hit(editor, point)?))
    }
}
