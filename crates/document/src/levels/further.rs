//! Making the next level, below or above.

use std::collections::BTreeSet;

use super::Refinement;
use super::evident::Around;
use crate::model::{Id, Origin, Part, Project, Sheet};

impl Sheet {
    /// The whole drawing, with nothing attached to it.
    pub fn bare_copy(&self, name: String) -> Self {
        self.unfolded().drawn_copy(name)
    }

    fn drawn_copy(&self, name: String) -> Self {
        let mut copy = Self::new(name);
        (copy.semantics, copy.declares_final) = (self.semantics, self.declares_final);
        copy.other_ends.clone_from(&self.other_ends);
        (copy.places, copy.transitions) = (self.places.clone(), self.transitions.clone());
        (copy.arcs, copy.ignored) = (self.arcs.clone(), self.ignored.clone());
        copy
    }

    /// A copy that looks the same, and is mapped onto this sheet node by node.
    pub(super) fn next_level(&self) -> Self {
        let mut below =
            self.drawn_copy(format!("{} refined", self.name.trim_end_matches(" refined")));
        let identity = self.node_ids().map(|node| (node.clone(), node.clone()));
        below.refinement = Refinement::onto(self.id.clone(), identity);
        (below.parts, below.unfolding) = (self.parts.clone(), self.unfolding.clone());
        for (id, _) in self.parts.iter().filter(|(_, part)| part.origin != Origin::Found) {
            below.cut_loose(id);
        }
        below
    }
}

impl Project {
    /// Adds a level below the sheet, the same as it so far.
    pub fn refine_further(&mut self, sheet: &Id) -> Option<Id> {
        let mut below = self.net(sheet)?.next_level();
        // Its bubbles are parts down there, so that they can still be folded.
        let seen = self.abstraction(sheet)?;
        for bubble in seen.titled() {
            let part = Part::new(&bubble.name, bubble.members.iter().map(|it| seen.id(*it)));
            if below.part_of(&part.nodes).is_none() {
                below.add_part(Part { is_place: bubble.image.is_place(), ..part });
            }
        }
        Some(self.add(below))
    }

    /// Adds a level above the topmost of the sheet's chain: the quotient by that one's bubbles,
    /// or else by its outermost parts, or else by those that have one way in and one way out.
    /// Returns the sheet that was the topmost, or `None` if it has none of these.
    pub fn abstract_further(&mut self, sheet: &Id) -> Option<Id> {
        let top = self.chain(sheet).pop().filter(|it| it.refinement.target().is_none())?.clone();
        if top.refinement.is_empty() {
            let mut parts: Vec<Part> = top.parts.values().cloned().collect();
            if parts.is_empty() {
                parts = top.blocks();
            }
            parts.sort_by_key(|part| std::cmp::Reverse(part.nodes.len()));
            let (around, mut taken, mut sheet) =
                (Around::new(&top), BTreeSet::new(), Sheet::clone(&top));
            for part in parts.into_iter().filter(|it| it.nodes.len() < top.node_count()) {
                let is_border =
                    |node: &&Id| around.neighbours(node).any(|it| !part.nodes.contains(it));
                let border: Vec<bool> =
                    part.nodes.iter().filter(is_border).map(|it| top.places.contains(it)).collect();
                let (is_place, is_step) = (!border.contains(&false), !border.contains(&true));
                if is_place != is_step && part.nodes.is_disjoint(&taken) {
                    let id = sheet.fresh_bubble_id(if is_place { "b" } else { "s" });
                    let stored = &mut sheet.refinement;
                    part.nodes.iter().for_each(|node| stored.map.insert(node.clone(), id.clone()));
                    stored.subprocesses.extend(is_step.then(|| id.clone()));
                    stored.names.insert(id, part.name);
                    taken.extend(part.nodes);
                }
            }
            (!sheet.refinement.is_empty()).then_some(())?;
            *self.net_mut(&top.id)? = sheet;
        }
        self.keep_quotient(&top.id).map(|_| top.id.clone())
    }
}
