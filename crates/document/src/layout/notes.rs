//! A note belongs to the nearest node: it moves along when that does in folding, and is put away
//! with a named part.

use foldhash::HashSet;
use kurbo::{Point, Vec2};

use crate::model::{HiddenNote, Id, Origin, Sheet, Unfolding};

/// Notes times nodes. Beyond it notes have no owners, and stay where they are.
const MOST_PAIRS: usize = 20_000_000;

impl Sheet {
    pub(crate) fn owner_of_note(&self, at: Point) -> Option<&Id> {
        self.nearest(at, |_| true).map(|it| it.0)
    }

    fn nearest(&self, at: Point, counts: impl Fn(&Id) -> bool) -> Option<(&Id, Point)> {
        if self.notes.len().saturating_mul(self.node_count()) > MOST_PAIRS {
            return None;
        }
        let nodes = self.node_ids().zip(self.positions()).filter(|it| counts(it.0));
        nodes.min_by(|a, b| a.1.distance_squared(at).total_cmp(&b.1.distance_squared(at)))
    }

    /// The nodes have not moved yet, and `unfolding` tells how they will.
    pub(super) fn fold_notes(&mut self, unfolding: &mut Unfolding) {
        if self.notes.is_empty() {
            return;
        }
        let whole = self.clone();
        let (mut hidden, mut named) = (HashSet::default(), HashSet::default());
        for fold in whole.folds() {
            hidden.extend(&fold.part.nodes);
            named.extend(fold.part.nodes.iter().filter(|_| fold.part.origin == Origin::Named));
        }
        for (id, note) in whole.notes.iter() {
            let owner = whole.nearest(note.at, |it| named.contains(it) || !hidden.contains(it));
            let Some((owner, owner_at)) = owner else { continue };
            if named.contains(owner) {
                let (note, owner, owner_at) = (note.clone(), owner.clone(), owner_at.into());
                unfolding.hidden_notes.insert(id.clone(), HiddenNote { note, owner, owner_at });
                self.notes.remove(id);
            } else if let Some((note, offset)) =
                self.notes.get_mut(id).zip(unfolding.offsets.get(owner))
            {
                note.at -= Vec2::from(*offset);
                unfolding.note_offsets.insert(id.clone(), *offset);
            }
        }
    }

    /// The nodes are back already.
    pub(super) fn unfold_notes(&mut self, unfolding: &Unfolding) {
        let tidy = |at: Point| ((at.to_vec2() * 1e3).round() / 1e3).to_point();
        for (id, offset) in unfolding.note_offsets.iter() {
            if let Some(note) = self.notes.get_mut(id) {
                note.at = tidy(note.at + Vec2::from(*offset));
            }
        }
        for (id, hidden) in unfolding.hidden_notes.iter() {
            let (mut note, was) = (hidden.note.clone(), Point::from(hidden.owner_at));
            note.at = tidy(note.at + (self.position(&hidden.owner).unwrap_or(was) - was));
            let is_taken = self.notes.contains(id);
            self.notes
                .insert(if is_taken { self.notes.fresh_id("note") } else { id.clone() }, note);
        }
    }
}
