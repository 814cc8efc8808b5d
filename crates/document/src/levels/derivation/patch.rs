//! The difference between a sheet before and after a step.
//!
//! It holds the version that the sheet does not have, so one exchange walks either way, and no
//! position is stored twice. Moves, names and labels are no part of it: they outlast a walk.

use crate::model::attachments::{Image, Patch};
use crate::model::{Arc, Id, Place, Sheet, Table};

impl Image {
    pub(super) fn of(sheet: &Sheet, node: &Id) -> Self {
        match sheet.refinement.image(node) {
            Some(image) => Self::Onto(image.clone()),
            None if sheet.refinement.added().contains(node) => Self::Added,
            None => Self::Unmapped,
        }
    }

    pub(super) fn give(self, sheet: &mut Sheet, node: &Id) {
        match self {
            Self::Onto(image) => sheet.refinement.set_image(node, Some(image), false),
            other => sheet.refinement.set_image(node, None, other == Self::Added),
        }
    }
}

fn marks(place: &Place) -> (u64, u64, Option<u64>) {
    (place.tokens, place.final_tokens, place.capacity)
}

impl Patch {
    /// What leads from `new` back to `old`.
    pub(super) fn between(old: &Sheet, new: &Sheet) -> Self {
        let same_arc = |a: &Arc, b: &Arc| {
            (&a.from, &a.to, a.style, a.weight) == (&b.from, &b.to, b.style, b.weight)
        };
        let nodes = old.node_ids().chain(new.node_ids().filter(|node| !old.has_node(node)));
        let images = nodes.map(|node| (node.clone(), Image::of(old, node)));
        let mut places = differences(&old.places, &new.places, |a, b| marks(a) == marks(b));
        places.change_all(|id, place| {
            if let Some(place) = place.as_mut().filter(|_| new.places.contains(id)) {
                *place = with_marks_of(Place::default(), place);
            }
        });
        Self {
            places,
            transitions: differences(&old.transitions, &new.transitions, |_, _| true),
            arcs: differences(&old.arcs, &new.arcs, same_arc),
            images: images.filter(|(node, image)| *image != Image::of(new, node)).collect(),
            declares_final: Some(old.declares_final).filter(|it| *it != new.declares_final),
            semantics: Some(old.semantics).filter(|it| *it != new.semantics),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub(super) fn nodes(&self) -> impl Iterator<Item = &Id> {
        self.places.ids().chain(self.transitions.ids()).chain(self.images.ids())
    }

    pub(super) fn set_image(&mut self, node: Id, image: Image) {
        self.images.insert(node, image);
    }

    /// Takes the sheet to the other side of the step, and keeps what it had for the way back.
    /// Returns the nodes that have appeared.
    pub(super) fn exchange(&mut self, sheet: &mut Sheet) -> Vec<Id> {
        let absent: Vec<Id> = self.nodes().filter(|it| !sheet.has_node(it)).cloned().collect();
        self.places.change_all(|id, kept| match (sheet.places.get_mut(id), kept) {
            (Some(drawn), Some(kept)) => {
                let old = with_marks_of(Place::default(), drawn);
                *drawn = with_marks_of(drawn.clone(), kept);
                *kept = old;
            }
            (_, kept) => exchange(&mut sheet.places, id, kept),
        });
        self.transitions.change_all(|id, kept| exchange(&mut sheet.transitions, id, kept));
        self.arcs.change_all(|id, kept| exchange(&mut sheet.arcs, id, kept));
        self.images.change_all(|node, kept| {
            std::mem::replace(kept, Image::of(sheet, node)).give(sheet, node);
        });
        self.declares_final.iter_mut().for_each(|it| std::mem::swap(it, &mut sheet.declares_final));
        self.semantics.iter_mut().for_each(|it| std::mem::swap(it, &mut sheet.semantics));
        absent
    }
}

fn with_marks_of(mut place: Place, other: &Place) -> Place {
    (place.tokens, place.final_tokens, place.capacity) = marks(other);
    place
}

fn differences<T: Clone>(
    old: &Table<T>,
    new: &Table<T>,
    same: impl Fn(&T, &T) -> bool,
) -> Table<Option<T>> {
    let changed = old.iter().filter(|(id, was)| new.get(id).is_none_or(|is| !same(was, is)));
    let added = new.ids().filter(|id| !old.contains(id)).map(|id| (id.clone(), None));
    changed.map(|(id, was)| (id.clone(), Some(was.clone()))).chain(added).collect()
}

fn exchange<T: Clone>(table: &mut Table<T>, id: &Id, kept: &mut Option<T>) {
    match std::mem::replace(kept, table.get(id).cloned()) {
        Some(value) => table.insert(id.clone(), value),
        None => _ = table.remove(id),
    }
}
