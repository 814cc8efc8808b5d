//! What an edit did to a sheet, so that all that follows from it takes time in proportion to that.

use super::table::Change;
use super::{Arc, Id, Note, Place, Sheet, Transition};

pub(crate) struct Changes<'a> {
    pub(crate) places: Vec<Change<'a, Place>>,
    pub(crate) transitions: Vec<Change<'a, Transition>>,
    pub(crate) arcs: Vec<Change<'a, Arc>>,
    pub(crate) notes: Vec<Change<'a, Note>>,
}

impl<'a> Changes<'a> {
    pub(crate) fn between(old: &'a Sheet, new: &'a Sheet) -> Self {
        Self {
            places: new.places.changes_since(&old.places).collect(),
            transitions: new.transitions.changes_since(&old.transitions).collect(),
            arcs: new.arcs.changes_since(&old.arcs).collect(),
            notes: new.notes.changes_since(&old.notes).collect(),
        }
    }

    /// The arcs that may have lost an end: the changed ones, and those at a node that is gone.
    /// One may come twice.
    pub(super) fn arcs_in_doubt(&self, new: &'a Sheet) -> Vec<(&'a Id, &'a Arc)> {
        let places = self.places.iter().filter_map(Change::removed);
        let gone = places.chain(self.transitions.iter().filter_map(Change::removed));
        self.arcs.iter().filter_map(Change::present).chain(new.arcs_at(gone)).collect()
    }
}

impl Sheet {
    /// Whether it has the net and the inscriptions of `old`, with at most positions, bends and
    /// notes changed. It is quick for two versions of one sheet.
    pub fn is_only_redrawn_from(&self, old: &Self) -> bool {
        let place = |old: &Place, new: &Place| {
            *old == Place { at: old.at, name_offset: old.name_offset, ..new.clone() }
        };
        let transition = |old: &Transition, new: &Transition| {
            *old == Transition { at: old.at, name_offset: old.name_offset, ..new.clone() }
        };
        let arc = |old: &Arc, new: &Arc| {
            *old == Arc { bends: old.bends.clone(), curved: old.curved, ..new.clone() }
        };
        (self.semantics, self.declares_final) == (old.semantics, old.declares_final)
            && (&self.other_ends, &self.coloured_ends) == (&old.other_ends, &old.coloured_ends)
            && self.declarations == old.declarations
            && self.places.changes_since(&old.places).all(|it| it.keeps(place))
            && self.transitions.changes_since(&old.transitions).all(|it| it.keeps(transition))
            && self.arcs.changes_since(&old.arcs).all(|it| it.keeps(arc))
    }

    /// Removes the arcs that lack an end, given that `old` has none such.
    pub(crate) fn drop_loose_arcs(&mut self, old: &Self) {
        let in_doubt = Changes::between(old, self).arcs_in_doubt(self);
        let loose: Vec<Id> = in_doubt
            .into_iter()
            .filter(|(_, arc)| !self.has_node(&arc.from) || !self.has_node(&arc.to))
            .map(|(id, _)| id.clone())
            .collect();
        loose.iter().for_each(|id| _ = self.arcs.remove(id));
        self.reindex();
    }
}
