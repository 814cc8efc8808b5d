//! The open net beside its abstract net, derived again after each edit.

use std::rc::Rc;
use std::sync::Arc;

use foldhash::HashMap;
use refinet_core::morphism::Violation;
use refinet_core::net::Node;
use refinet_document::levels::Abstraction;
use refinet_document::model::Id;
use refinet_document::scene::{Decor, Ink};

use crate::canvas::Side;
use crate::editor::{Editor, Meaning, Mode, Model, Pane};

/// Changes when either net or the map does, and not when something is moved or folded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Stamp(u64);

pub(super) struct View {
    pub(super) seen: Arc<Abstraction>,
    pub(super) stamp: Stamp,
    /// The refined net's id, name and meaning.
    pub(super) sheet: Id,
    pub(super) name: String,
    pub(super) meaning: Meaning,
    pub(super) above: Model,
    /// Whether the map is the sheet's own, rather than a composite, which cannot be edited.
    pub(super) is_direct: bool,
    /// The abstract nodes onto which nothing is mapped.
    bare: Vec<Node>,
}

#[derive(PartialEq)]
struct Key {
    revision: (u64, u64),
    open: Id,
    level: Option<Id>,
    is_bubbling: bool,
}

#[derive(Default)]
pub(super) struct Views {
    /// For each sheet, the level further up its chain that the user chose to see.
    pub(super) levels: HashMap<Id, Id>,
    key: Option<Key>,
    view: Option<Rc<View>>,
    stamps: u64,
}

impl Views {
    /// `None` where the open net has no abstraction to show.
    pub(super) fn current(&mut self, editor: &Editor) -> Option<Rc<View>> {
        let key = self.key_now(editor);
        if self.key.as_ref() != Some(&key) {
            self.view = self.derive(editor, &key).map(Rc::new);
            self.key = Some(key);
        }
        self.view.clone()
    }

    /// As [`current`](Self::current), but `None` also after an edit earlier in this frame.
    pub(super) fn peek(&self, editor: &Editor) -> Option<&View> {
        self.view.as_deref().filter(|_| self.key.as_ref() == Some(&self.key_now(editor)))
    }

    fn key_now(&self, editor: &Editor) -> Key {
        let open = editor.open_id().clone();
        let level = self.levels.get(&open).cloned();
        Key {
            revision: editor.revision(),
            open,
            level,
            is_bubbling: editor.mode() == Mode::Bubbles,
        }
    }

    fn derive(&mut self, editor: &Editor, key: &Key) -> Option<View> {
        let (project, model) = (editor.project(), editor.plain_model()?);
        let stored = &model.sheet.refinement;
        if stored.is_empty() && !key.is_bubbling {
            return None;
        }
        let level = key.level.as_ref().filter(|level| stored.target() != Some(level));
        let composite = level.and_then(|level| project.abstraction_onto(&key.open, level));
        let is_direct = composite.is_none();
        let seen = composite.or_else(|| project.abstraction(&key.open))?;
        if seen.sheet.is_coloured() {
            return None;
        }
        let old = self.view.take();
        let above = match &old {
            _ if !seen.is_live => editor.model_of(&seen.sheet.id)?,
            Some(old) if old.seen.is_live => old.above.clone().updated(&seen.sheet),
            _ => Model::of(Arc::clone(&seen.sheet)),
        };
        let is_same = |old: &Rc<View>| {
            (old.meaning, old.above.meaning) == (model.meaning, above.meaning)
                && (&old.seen.map, &old.seen.added) == (&seen.map, &seen.added)
        };
        self.stamps += u64::from(!old.as_ref().is_some_and(is_same));
        let morphism = seen.morphism();
        let bare = seen.net.nodes().filter(|image| morphism.preimage(*image).is_empty()).collect();
        Some(View {
            bare,
            seen: Arc::new(seen),
            stamp: Stamp(self.stamps),
            sheet: key.open.clone(),
            name: model.sheet.name.clone(),
            meaning: model.meaning,
            above,
            is_direct,
        })
    }
}

impl View {
    /// Whether there is a map to judge: not so a quotient without bubbles, which is the net itself.
    pub(super) fn has_map(&self) -> bool {
        !self.seen.is_live || !self.seen.bubbles.is_empty()
    }

    /// What a sentence calls the abstract net.
    pub(super) fn abstract_name(&self) -> &str {
        if self.seen.is_live { "the quotient" } else { &self.above.sheet.name }
    }

    /// Another feature may have taken the second pane.
    pub(super) fn is_shown_in(&self, pane: &Pane) -> bool {
        pane.shown.as_ref().is_some_and(|shown| shown.meaning == self.above.meaning)
    }

    pub(super) fn ids(&self, nodes: impl IntoIterator<Item = Node>) -> Vec<Id> {
        nodes.into_iter().map(|node| self.seen.id(node)).collect()
    }

    pub(super) fn preimage(&self, image: Node) -> Vec<Node> {
        self.seen.map.pairs().filter(|(_, other)| *other == image).map(|(node, _)| node).collect()
    }

    pub(super) fn light(&self, editor: &mut Editor, nodes: &[Node], images: &[Node], ink: Ink) {
        if let Some(model) = editor.model().filter(|model| model.meaning == self.meaning) {
            editor.light(&model, nodes.iter().copied(), ink);
            editor.light(&self.above, images.iter().copied(), ink);
        }
    }

    /// Moves the second pane to the abstract node, unless that is on view.
    pub(super) fn reveal_above(&self, editor: &mut Editor, image: Node) {
        let area = self.above.drawing.node(image).outline.bounds();
        if editor.viewports.get(&Side::Second).is_some_and(|it| !it.visible().contains_rect(area)) {
            editor.camera(Side::Second, &self.above.sheet.id).reveal(area.inflate(90.0, 20.0));
        }
    }

    pub(super) fn decorate_net(&self, decor: &mut Decor, objection: Option<&Violation>) {
        for node in self.seen.map.unmapped().filter(|node| !self.seen.added.contains(node)) {
            let look = decor.node(node);
            (look.dashed, look.outline) = (true, look.outline.or(Some(Ink::Warning)));
        }
        self.seen.mark_added(decor);
        decor.light(objection.into_iter().flat_map(|it| it.nodes.iter().copied()), Ink::Bad);
    }

    pub(super) fn decorate_abstract_net(&self, decor: &mut Decor, objection: Option<&Violation>) {
        self.seen.tint_images(decor);
        for image in &self.bare {
            let look = decor.node(*image);
            (look.dashed, look.outline) = (true, Some(Ink::Warning));
        }
        decor.light(objection.into_iter().flat_map(|it| it.images.iter().copied()), Ink::Bad);
    }
}
