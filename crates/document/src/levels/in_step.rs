//! Takes every edit down through the levels below it, and to the copies of the net that it changed.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::downward::descend;
use crate::model::{Id, Project, Sheet};

/// Runs first after every edit.
pub(crate) fn keep_in_step(project: &mut Project, before: &Project) {
    for sheet in project.nets.iter_mut().filter(|sheet| !sheet.parts.is_empty()) {
        if let Some(old) = before.net(&sheet.id).filter(|old| !Arc::ptr_eq(old, sheet)) {
            Arc::make_mut(sheet).join_paths_to_parts(old);
        }
    }
    let order = project.top_down();
    order.iter().rev().for_each(|id| _ = project.raise_edits_of_copies(id, before));
    for id in &order {
        project.follow_abstract_net(id, before);
        project.follow_originals(id, before);
    }
}

impl Sheet {
    /// The nets whose edits reach this one directly.
    pub(super) fn followed(&self) -> impl Iterator<Item = &Id> {
        self.refinement.target().into_iter().chain(self.parts.values().filter_map(|it| it.source()))
    }

    /// A map that is still being made by hand carries nothing.
    fn is_mostly_placed(&self) -> bool {
        2 * (self.refinement.map.len() + self.refinement.added.len()) >= self.node_count()
    }
}

impl Project {
    /// The sheets that follow others, each after all that it follows. A circle is left out.
    fn top_down(&self) -> Vec<Id> {
        let mut waiting: Vec<&Arc<Sheet>> = self.nets.iter().collect();
        waiting.retain(|sheet| sheet.followed().next().is_some());
        let mut order = Vec::new();
        loop {
            let open: BTreeSet<&Id> = waiting.iter().map(|sheet| &sheet.id).collect();
            let (ready, later): (Vec<_>, Vec<_>) = waiting
                .iter()
                .partition(|sheet: &&&Arc<Sheet>| sheet.followed().all(|it| !open.contains(it)));
            if ready.is_empty() {
                return order;
            }
            order.extend(ready.into_iter().map(|sheet: &Arc<Sheet>| sheet.id.clone()));
            waiting = later;
        }
    }

    /// The sheet as it was and is, if more than its drawing has changed.
    pub(super) fn edited(&self, id: &Id, before: &Self) -> Option<[Arc<Sheet>; 2]> {
        let (old, new) = (before.net(id)?, self.net(id)?);
        let is_alike = Arc::ptr_eq(old, new) || new.is_only_redrawn_from(old);
        (!is_alike && !new.is_coloured()).then(|| [old.clone(), new.clone()])
    }

    fn follow_abstract_net(&mut self, id: &Id, before: &Self) -> Option<()> {
        let (was, sheet) = (before.net(id)?, self.net(id)?);
        let target = sheet.refinement.target().filter(|it| was.refinement.target() == Some(*it))?;
        let [old, new] = self.edited(target, before)?;
        // A composition is built from its parts, and an exercise's answer is the student's.
        let is_free =
            !sheet.composition.is_live() && !sheet.is_coloured() && self.exercise.is_none();
        (is_free && sheet.is_mostly_placed()).then_some(())?;
        let sheet = self.net_mut(id)?;
        let mut map = std::mem::take(&mut sheet.refinement);
        descend(sheet, &mut map, &old, &new);
        sheet.refinement = map;
        Some(())
    }

    /// Where a rule makes several nodes one, what stood for any of them stands for that one.
    pub(super) fn follow_fusions(&mut self, after: &Sheet, classes: &[Vec<Id>]) {
        let below = self.nets.iter_mut().filter(|it| it.refinement.target() == Some(&after.id));
        for sheet in below {
            for class in classes {
                let Some(kept) = class.iter().find(|node| after.has_node(node)) else { continue };
                let stored = sheet.refinement.clone();
                let lost =
                    stored.pairs().filter(|it| !after.has_node(it.1) && class.contains(it.1));
                lost.for_each(|it| {
                    Arc::make_mut(sheet).refinement.map.insert(it.0.clone(), kept.clone())
                });
            }
        }
    }

    /// For each level below the sheet, its name and how many nodes it would lose with these.
    pub fn standing_for(&self, sheet: &Id, nodes: &BTreeSet<Id>) -> Vec<(String, usize)> {
        let lost = |below: &Arc<Sheet>| {
            let map = self.composite(&below.id, sheet).filter(|_| below.is_mostly_placed())?;
            let count = map.pairs().filter(|(_, image)| nodes.contains(*image)).count();
            (count > 0 && self.exercise.is_none()).then(|| (below.name.clone(), count))
        };
        self.nets.iter().filter_map(lost).collect()
    }
}
