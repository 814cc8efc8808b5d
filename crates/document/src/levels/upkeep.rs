//! Keeps each map as far as it can be kept when either of its nets is edited.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::Refinement;
use super::evident::Around;
use crate::model::{Id, Project, Sheet};

/// Runs after every edit, to drop or update what refers to nodes and nets that changed.
pub(crate) fn mend(project: &mut Project, before: &Project) {
    for index in 0..project.nets.len() {
        let sheet = &project.nets[index];
        let is_untouched = |id: &Id| {
            project.net(id).zip(before.net(id)).is_some_and(|(new, old)| Arc::ptr_eq(new, old))
        };
        let stored = &sheet.refinement;
        if *stored == Refinement::default()
            || is_untouched(&sheet.id) && stored.target().is_none_or(is_untouched)
        {
            continue;
        }
        let mut mended = Sheet::clone(sheet);
        mended.skip_lost_levels(project, before);
        let target = mended.refinement.target().and_then(|id| project.net(id)).map(Arc::as_ref);
        mended.forget_lost_nodes(target);
        if let Some(old) = before.net(&sheet.id).filter(|old| old.refinement == *stored) {
            mended.place_new_nodes(old, target);
        }
        mended.tidy_bubbles();
        if mended.refinement != *stored {
            Arc::make_mut(&mut project.nets[index]).refinement = mended.refinement;
        }
    }
    super::regions::mend(project, before);
}

impl Sheet {
    /// Maps past abstract sheets that were removed; with none left, the bubbles stay as a quotient.
    fn skip_lost_levels(&mut self, project: &Project, before: &Project) {
        let Some(target) = self.refinement.onto.clone() else { return };
        if project.may_refine(&self.id, &target) {
            return;
        }
        let chain = before.chain(&target);
        let kept = chain.iter().find(|level| project.may_refine(&self.id, &level.id));
        match (kept.and_then(|level| before.composite(&target, &level.id)), chain.first()) {
            (Some(onward), _) => self.refinement = self.refinement.then(&onward),
            (None, Some(lost)) => self.detach_from(lost),
            (None, None) => self.refinement = Refinement::default(),
        }
    }

    fn forget_lost_nodes(&mut self, target: Option<&Sheet>) {
        let mut stored = std::mem::take(&mut self.refinement);
        stored.map.retain(|node, image| {
            self.has_node(node) && target.is_none_or(|target| target.has_node(image))
        });
        for (node, images) in stored.several.clone().iter() {
            let is_kept =
                |image: &&Id| self.has_node(node) && target.is_some_and(|it| it.has_node(image));
            if stored.map.contains(node) {
                stored.several.remove(node);
            } else {
                stored.set_images(node, images.iter().filter(is_kept).cloned().collect());
            }
        }
        stored.added.retain(|node| self.has_node(node) && !stored.map.contains(node));
        self.refinement = stored;
    }

    /// Gives an image to the nodes whose new arcs leave no doubt about it.
    pub(super) fn place_new_nodes(&mut self, old: &Sheet, target: Option<&Sheet>) {
        if old.arcs == self.arcs {
            return;
        }
        let (then, now) = (Around::new(old), Around::new(self));
        let rewired = self.node_ids().filter(|node| then.sides(node) != now.sides(node));
        let mut rewired: Vec<Id> = rewired.cloned().collect();
        self.join_bubbles(&now, &rewired, target);
        rewired.retain(|it| self.refinement.leaves_open(it));
        let (places, transitions): (BTreeSet<Id>, BTreeSet<Id>) =
            rewired.into_iter().partition(|it| self.places.contains(it));
        for place in places {
            let in_a_bubble = |bubble: &Id| match target {
                Some(target) => target.places.contains(bubble),
                None if self.refinement.subprocesses.contains(bubble) => false,
                None => self.places.ids().any(|it| self.refinement.image(it) == Some(bubble)),
            };
            let images = now.neighbours(&place).filter_map(|it| self.refinement.image(it));
            let bubble = images.into_iter().find(|image| in_a_bubble(image)).cloned();
            if let Some(bubble) = bubble {
                self.refinement.map.insert(place, bubble);
            }
        }
        self.settle(&now, &transitions, target);
    }

    /// In a quotient, a bubble has two members at least, and an id that no node has.
    fn tidy_bubbles(&mut self) {
        let old = self.refinement.clone();
        for (id, members) in old.classes().into_iter().filter(|_| old.onto.is_none()) {
            if let [only] = members[..] {
                self.refinement.map.remove(only);
            } else if self.has_node(id) {
                let fresh = self.fresh_bubble_id("b");
                let stored = &mut self.refinement;
                members.into_iter().for_each(|node| stored.map.insert(node.clone(), fresh.clone()));
                stored.subprocesses.extend(old.subprocesses.contains(id).then(|| fresh.clone()));
                old.names
                    .get(id)
                    .iter()
                    .for_each(|it| stored.names.insert(fresh.clone(), (*it).clone()));
            }
        }
        let kept = self.refinement.clone();
        let classes = kept.classes();
        let is_bubble = |id: &Id| classes.get(id).is_some_and(|members| members.len() > 1);
        self.refinement.names.retain(|id, _| is_bubble(id));
        self.refinement.subprocesses.retain(is_bubble);
    }
}
