//! Making the next level, below or above.

use std::collections::BTreeSet;

use kurbo::Rect;
use refinet_core::Budget;

use super::Refinement;
use super::evident::Around;
use crate::layout::{Direction, Options, PANE, fitting, lay_out};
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
            // A step in place of a branch would take all its ways out at once.
            let (blocks, found) = (top.blocks(), top.foldable());
            let has = |parts: &[Part], part: &Part| parts.iter().any(|it| it.nodes == part.nodes);
            let is_branch =
                |it: &Part| it.origin == Origin::Found && has(&found, it) && !has(&blocks, it);
            let mut parts = Vec::from_iter(top.parts.values().filter(|it| !is_branch(it)).cloned());
            if parts.is_empty() {
                parts = blocks;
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
        let above = self.keep_quotient(&top.id)?;
        make_readable(self.net_mut(&above)?, top.node_count());
        Some(top.id.clone())
    }
}

/// A few nodes left over from a large drawing lie far apart, and are better laid out afresh.
fn make_readable(sheet: &mut Sheet, nodes_below: usize) {
    const MOST_LAID_OUT: usize = 400;
    const READABLE: f64 = 0.42;
    let area = sheet.positions().map(|at| Rect::from_points(at, at)).reduce(|a, b| a.union(b));
    if sheet.node_count() <= MOST_LAID_OUT.min(nodes_below / 2)
        && fitting(area.unwrap_or_default(), PANE) < READABLE
    {
        let options = Options { direction: Direction::LeftRight, ..Options::default() };
        // With no limit on its budget, it is not stopped.
        _ = lay_out(sheet, &options, &Budget::default());
        sheet.fold_if_large();
    }
}
