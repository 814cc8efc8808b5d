//! A folded part is drawn as one of its nodes, its face. The others lie hidden under it.

use kurbo::{Point, Rect, Size};
use refinet_core::net::Node;

use super::{Drawing, DrawnNode};
use crate::model::{Fold, Id, Part, Sheet};
use crate::scene::{Caption, Decor, NodeLook, Outline};

const RADIUS: f64 = 23.0;

/// What a face stands for.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DrawnFold {
    /// The id of the part.
    pub part: Id,
    /// The face too.
    pub members: Vec<Id>,
}

/// The size of a folded part's shape, and that of the caption beside it, if it has one there.
pub(crate) fn fold_size(sheet: &Sheet, part: &Part) -> (Size, Size) {
    let caption = Caption::of_fold(sheet, part).rect().size();
    match part.is_place {
        true => (Size::new(2.0 * RADIUS, 2.0 * RADIUS), caption),
        false => (Size::new((caption.width + 24.0).max(76.0), caption.height + 16.0), Size::ZERO),
    }
}

pub(super) fn fold_outline(sheet: &Sheet, fold: &Fold) -> Outline {
    let at: Point = sheet.position(fold.face).unwrap_or_default();
    match fold.part.is_place {
        true => Outline::Circle(at, RADIUS),
        false => Outline::Box(Rect::from_center_size(at, fold_size(sheet, fold.part).0)),
    }
}

impl Drawing {
    /// Draws the folded parts whose faces are `wanted`. Their nodes must have been drawn plainly.
    pub(super) fn fold(&mut self, sheet: &Sheet, wanted: impl Fn(&Id) -> bool) {
        for fold in sheet.folds().into_iter().filter(|fold| wanted(fold.face)) {
            let outline = fold_outline(sheet, &fold);
            let at = outline.centre();
            let mut members = Vec::from_iter(fold.part.nodes.iter().cloned());
            members.retain(|member| self.by_id.contains_key(member));
            let is_final = members.iter().any(|it| self.nodes[self.by_id[it]].is_final);
            for member in &members {
                let node = &mut self.nodes[self.by_id[member]];
                (node.outline, node.caption) = (outline, Caption::new());
                node.hidden_under = Some(fold.face.clone()).filter(|face| face != member);
            }
            let face = &mut self.nodes[self.by_id[fold.face]];
            (face.is_silent, face.is_final) = (false, is_final && fold.part.is_place);
            (face.caption, face.caption_is_pinned) =
                (Caption::of_fold(sheet, fold.part), !fold.part.is_place);
            face.caption.put(at, at);
            face.fold = Some(DrawnFold { part: fold.id.clone(), members });
        }
    }

    /// The node itself, or the face of the folded part that hides it.
    pub fn shown(&self, node: impl Into<Node>) -> &DrawnNode {
        let node = self.node(node);
        node.hidden_under.as_ref().and_then(|face| self.find(face)).unwrap_or(node)
    }

    /// All that the node stands for: itself, unless it is the face of a folded part.
    pub fn members<'a>(&'a self, node: &'a DrawnNode) -> impl Iterator<Item = &'a DrawnNode> {
        let members = node.fold.iter().flat_map(|fold| &fold.members);
        members.filter_map(|id| self.find(id)).chain(node.fold.is_none().then_some(node))
    }

    /// A face shows what is lit inside it, and the tokens there.
    pub(crate) fn look_of(&self, node: &DrawnNode, decor: &Decor) -> NodeLook {
        let mut look = decor.node_look(node.node).cloned().unwrap_or_default();
        if node.fold.is_some() {
            let mut tokens = 0_u64;
            for member in self.members(node) {
                tokens = tokens.saturating_add(decor.tokens(member.node, member.tokens));
                let Some(inner) = decor.node_look(member.node) else { continue };
                (look.glow, look.outline) =
                    (look.glow.or(inner.glow), look.outline.or(inner.outline));
                (look.tint, look.is_wanted) =
                    (look.tint.or(inner.tint), look.is_wanted || inner.is_wanted);
                look.badge = look.badge.take().or_else(|| inner.badge.clone());
            }
            (look.tokens, look.missing) = (look.tokens.or(Some(tokens)), 0);
        }
        look
    }
}
