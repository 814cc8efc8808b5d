//! Folded parts, as every feature meets them.

use kurbo::Rect;
use refinet_core::net::Node;
use refinet_document::model::{Id, Item, Sheet};

use super::{Editor, Model};

impl Editor {
    /// Folds or opens parts of a net. It is no edit, and nothing is left unsaved by it.
    pub(crate) fn refold(&mut self, sheet: &Id, change: impl FnOnce(&mut Sheet)) {
        let outcome = self.document.refold(sheet, change);
        self.after_edit(outcome);
    }

    /// Opens whatever hides these nodes of the open net.
    pub(crate) fn uncover(&mut self, nodes: &[Id]) {
        if nodes.iter().any(|node| self.is_folded(node)) {
            self.refold(&self.open.clone(), |sheet| sheet.uncover(nodes));
        }
    }

    /// Whether the node of the open net lies in a folded part.
    pub(crate) fn is_folded(&self, node: &Id) -> bool {
        let drawn = self.models.get(&self.open).and_then(|model| model.drawing.find(node));
        drawn.is_some_and(|it| it.fold.is_some() || it.hidden_under.is_some())
    }

    /// The room that these nodes of the open net take, with some air round them.
    pub(crate) fn area_of<'a>(&self, nodes: impl IntoIterator<Item = &'a Id>) -> Option<Rect> {
        let drawing = &self.models.get(&self.open)?.drawing;
        let bodies = nodes.into_iter().filter_map(|id| Some(drawing.find(id)?.outline.bounds()));
        Some(bodies.reduce(|a, b| a.union(b))?.inflate(60.0, 30.0))
    }

    /// A folded part is selected whole or not at all, as its face is.
    pub(crate) fn select_whole_folds(&mut self) {
        let Some(Model { sheet, drawing, .. }) = self.models.get(&self.open) else { return };
        if !sheet.has_folds() {
            return;
        }
        let drawn = |item: &Item| drawing.find(item.node()?);
        let faces: Vec<Node> = self
            .selection
            .iter()
            .filter_map(drawn)
            .filter(|it| it.fold.is_some())
            .map(|it| it.node)
            .collect();
        self.selection.retain(|item| drawn(item).is_none_or(|it| it.hidden_under.is_none()));
        let members = faces.into_iter().flat_map(|face| drawing.members(drawing.node(face)));
        self.selection.extend(members.map(|member| Item::Node(member.id.clone())));
    }
}
