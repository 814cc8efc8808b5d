//! The net that questions are about, with or without colours.

use std::sync::Arc;

use refinet_core::compose::services::skeleton;
use refinet_core::net::{Net, Node};
use refinet_document::scene::Ink;

use crate::editor::{Editor, Judged, Meaning, Pane};

pub(super) struct Subject {
    pub(super) meaning: Meaning,
    /// `None` if it is coloured.
    pub(super) judged: Option<Judged>,
    drawn: Arc<Net>,
}

impl Subject {
    pub(super) fn of(editor: &Editor) -> Option<Self> {
        let model = editor.model()?;
        Some(Self { meaning: model.meaning, judged: Judged::of(editor), drawn: model.net })
    }

    pub(super) fn is_coloured(&self) -> bool {
        self.judged.is_none()
    }

    /// Under the names that sentences use.
    pub(super) fn spoken(&self) -> &Arc<Net> {
        self.judged.as_ref().map_or(&self.drawn, |judged| &judged.net)
    }

    /// Under the names on the drawing, which are those that a question uses.
    pub(super) fn named(&self) -> Arc<Net> {
        let is_open = self.spoken().place_count() < self.drawn.place_count();
        if is_open { Arc::new(skeleton(&self.drawn)) } else { Arc::clone(&self.drawn) }
    }

    pub(super) fn drawn(&self, node: impl Into<Node>) -> Node {
        let node = node.into();
        self.judged.as_ref().map_or(node, |judged| judged.drawn(node))
    }

    /// The node that was just clicked. No other feature sees the pointer.
    pub(super) fn clicked(&self, editor: &Editor, pane: &mut Pane) -> Option<Node> {
        let hit = pane.canvas.clicked().and_then(|at| pane.hit(editor, at)?.node());
        pane.canvas.claim();
        match (hit?, &self.judged) {
            (Node::Place(drawn), Some(judged)) => judged.place(drawn).map(Node::from),
            (node, _) => Some(node),
        }
    }

    pub(super) fn light(&self, editor: &mut Editor, nodes: &[Node], ink: Ink) {
        if let Some(model) = editor.model().filter(|model| model.meaning == self.meaning) {
            editor.light(&model, nodes.iter().map(|node| self.drawn(*node)), ink);
        }
    }
}
