//! Bubbles, subprocesses and parts as the one thing that is outlined, listed and folded.

use std::collections::BTreeSet;
use std::sync::Arc;

use refinet_core::net::{Net, Node};

use super::Abstraction;
use crate::model::{Id, Origin, Part, Project, Sheet};
use crate::scene::{Drawing, DrawnNode, Ink};

/// Some nodes of a net under one name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Region {
    /// That of its image, or of its part.
    pub id: Id,
    pub name: String,
    /// Sorted.
    pub members: Vec<Node>,
    /// Tells bubbles apart; the image has the same.
    pub hue: usize,
    pub kind: RegionKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum RegionKind {
    /// It stands for an abstract place.
    Bubble,
    /// It stands for an abstract transition, and has places.
    Subprocess,
    /// Transitions that stand for one.
    Group,
    /// A part that is none of these.
    Part,
}

impl Region {
    pub fn ink(&self) -> Ink {
        if self.kind == RegionKind::Part { Ink::Muted } else { Ink::Hue(self.hue) }
    }

    pub fn holds(&self, node: Node) -> bool {
        self.members.binary_search(&node).is_ok()
    }

    /// What is drawn of it, sorted: its nodes, and the faces of the folds that hide some.
    pub fn shapes(&self, drawing: &Drawing) -> Vec<Node> {
        let mut shapes: Vec<Node> = self.members.iter().map(|it| drawing.shown(*it).node).collect();
        shapes.sort_unstable();
        shapes.dedup();
        shapes
    }

    /// The shape that it is folded to, unless a larger fold hides that.
    pub fn fold<'a>(&self, drawing: &'a Drawing) -> Option<&'a DrawnNode> {
        let face = drawing.shown(*self.members.first()?);
        let is_its = face.fold.as_ref()?.members.len() == self.members.len();
        (is_its && drawing.members(face).all(|it| self.holds(it.node))).then_some(face)
    }

    fn ids(&self, net: &Net) -> BTreeSet<Id> {
        self.members.iter().map(|node| net.id(*node).into()).collect()
    }
}

impl Sheet {
    /// The parts, but for those that are just one of the bubbles of `seen`. `net` is this sheet's.
    pub fn part_regions(&self, net: &Net, seen: Option<&Abstraction>) -> Vec<Region> {
        let region = |(id, part): (&Id, &Part)| {
            let mut members: Vec<Node> =
                part.nodes.iter().filter_map(|node| net.find(node.as_str())).collect();
            members.sort_unstable();
            let first = *members.first()?;
            let is_a_bubble =
                seen.and_then(|it| it.bubble_of(first)).is_some_and(|it| it.members == members);
            let (id, name) = (id.clone(), part.name.clone());
            (!is_a_bubble).then_some(Region { id, name, members, hue: 0, kind: RegionKind::Part })
        };
        self.parts.iter().filter_map(region).collect()
    }

    /// The part that has just these nodes.
    pub fn part_of(&self, nodes: &BTreeSet<Id>) -> Option<&Id> {
        self.parts.iter().find(|(_, part)| part.nodes == *nodes).map(|(id, _)| id)
    }

    /// The folded parts, hidden ones too.
    pub fn folded_parts(&self) -> BTreeSet<Id> {
        self.parts.iter().filter(|it| it.1.folded).map(|it| it.0.clone()).collect()
    }

    /// Folds the regions, which are of `net`, this sheet's.
    pub fn fold_regions<'a>(&mut self, regions: impl IntoIterator<Item = &'a Region>, net: &Net) {
        let mut folded = self.folded_parts();
        for region in regions {
            let nodes = region.ids(net);
            let known = self.part_of(&nodes).cloned();
            folded.insert(known.unwrap_or_else(|| {
                let is_place = region.kind == RegionKind::Bubble;
                self.add_part(Part {
                    is_place,
                    origin: Origin::Bubble,
                    ..Part::new(&region.name, nodes)
                })
            }));
        }
        self.fold_only(&folded);
    }

    /// Folds a part that was opened, even if it has been forgotten since.
    pub fn fold_again(&mut self, part: &Part) {
        let (mut folded, known) = (self.folded_parts(), self.part_of(&part.nodes).cloned());
        if part.nodes.iter().all(|node| self.has_node(node)) {
            folded.insert(
                known.unwrap_or_else(|| self.add_part(Part { folded: false, ..part.clone() })),
            );
            self.fold_only(&folded);
        }
    }

    /// Opens the part. Those inside it stay as they are.
    pub fn open_part(&mut self, part: &Id) {
        let mut folded = self.folded_parts();
        if folded.remove(part) {
            self.fold_only(&folded);
        }
    }

    /// Opens whatever hides one of the nodes.
    pub fn uncover(&mut self, nodes: &[Id]) {
        let mut folded = self.folded_parts();
        let count = folded.len();
        let hides = |part: &Part| nodes.iter().any(|node| part.nodes.contains(node));
        folded.retain(|id| !self.parts.get(id).is_some_and(hides));
        if folded.len() < count {
            self.fold_only(&folded);
        }
    }

    /// Opens every part, and forgets those that were only offered.
    pub fn unfold_everything(&mut self) {
        self.unfold();
        self.parts.retain(|_, part| part.origin != Origin::Found);
    }

    /// The part no longer follows another net.
    pub fn cut_loose(&mut self, part: &Id) {
        if let Some(part) = self.parts.get_mut(part) {
            (part.origin, part.originals) = (Origin::Named, Default::default());
        }
    }

    fn forget_lost_members(&mut self) {
        let mut parts = self.parts.clone();
        for (id, part) in self.parts.iter() {
            let kept = || part.nodes.iter().filter(|node| self.has_node(node));
            if kept().count() < 2.min(part.nodes.len()).max(1)
                || part.origin == Origin::Bubble && !part.folded
            {
                parts.remove(id);
            } else if kept().count() < part.nodes.len() {
                let mut part = Part { nodes: kept().cloned().collect(), ..part.clone() };
                part.originals.retain(|node, _| self.has_node(node));
                parts.insert(id.clone(), part);
            }
        }
        let mut unfolding = std::mem::take(&mut self.unfolding);
        unfolding.offsets.retain(|node, _| self.has_node(node));
        unfolding.bends.retain(|arc, _| self.arcs.contains(arc));
        unfolding.note_offsets.retain(|note, _| self.notes.contains(note));
        self.unfolding = unfolding;
        let is_lost = |id: &Id| !parts.contains(id);
        if self.folded_parts().iter().any(is_lost) {
            self.while_unfolded(|sheet| sheet.parts = parts);
        } else {
            self.parts = parts;
        }
    }

    /// A folded bubble keeps the name and the nodes of the one that holds most of it.
    fn follow_bubbles(&mut self, seen: &Abstraction) {
        let mut parts = self.parts.clone();
        for (id, part) in self.parts.iter().filter(|(_, part)| part.origin == Origin::Bubble) {
            let nodes: Vec<Node> =
                part.nodes.iter().filter_map(|node| seen.refined.find(node.as_str())).collect();
            let shared = |it: &&super::Bubble| nodes.iter().filter(|node| it.holds(**node)).count();
            match seen.titled().max_by_key(shared).filter(|it| 2 * shared(it) >= nodes.len()) {
                Some(bubble) => {
                    let (name, nodes) = (bubble.name.clone(), bubble.ids(&seen.refined));
                    let is_place = bubble.kind == RegionKind::Bubble;
                    parts.insert(id.clone(), Part { name, nodes, is_place, ..part.clone() });
                }
                None => _ = parts.remove(id),
            }
        }
        if parts != self.parts {
            self.while_unfolded(|sheet| sheet.parts = parts);
        }
    }
}

impl Project {
    pub fn rename_part(&mut self, sheet: &Id, part: &Id, name: &str) {
        if let Some(sheet) = self.net_mut(sheet) {
            sheet.while_unfolded(|it| {
                it.parts.get_mut(part).map(|part| name.clone_into(&mut part.name))
            });
        }
    }

    /// Forgets the part, and keeps its nodes.
    pub fn dissolve_part(&mut self, sheet: &Id, part: &Id) {
        if let Some(sheet) = self.net_mut(sheet) {
            sheet.while_unfolded(|sheet| sheet.parts.remove(part));
        }
    }

    /// Format 1 had folded bubbles in the map.
    pub(crate) fn fold_collapsed_bubbles(&mut self) {
        let old = self.nets.iter().filter(|sheet| !sheet.refinement.collapsed.is_empty());
        for id in old.map(|sheet| sheet.id.clone()).collect::<Vec<_>>() {
            let seen = self.abstraction(&id);
            let Some(sheet) = self.net_mut(&id) else { continue };
            let collapsed = std::mem::take(&mut sheet.refinement.collapsed);
            if let Some(seen) = seen {
                let folded = seen.titled().filter(|bubble| collapsed.contains(&bubble.id));
                sheet.fold_regions(folded.map(|bubble| &bubble.region), &seen.refined);
            }
        }
    }
}

/// Runs after every edit, once the maps are up to date.
pub(super) fn mend(project: &mut Project, before: &Project) {
    for index in 0..project.nets.len() {
        let sheet = &project.nets[index];
        let is_alike = |id: &Id| {
            project.net(id).zip(before.net(id)).is_some_and(|(new, old)| {
                Arc::ptr_eq(new, old)
                    || (&new.parts, &new.refinement) == (&old.parts, &old.refinement)
                        && new.is_only_redrawn_from(old)
            })
        };
        if sheet.parts.is_empty() && sheet.unfolding.offsets.is_empty()
            || is_alike(&sheet.id) && sheet.refinement.target().is_none_or(is_alike)
        {
            continue;
        }
        let mut mended = Sheet::clone(sheet);
        mended.forget_lost_members();
        let has_bubbles = mended.parts.values().any(|part| part.origin == Origin::Bubble);
        if let Some(seen) = has_bubbles.then(|| project.abstraction(&sheet.id)).flatten() {
            mended.follow_bubbles(&seen);
        }
        if !mended.has_folds() {
            mended.unfold();
        }
        if mended != **sheet {
            project.nets[index] = Arc::new(mended);
        }
    }
}
