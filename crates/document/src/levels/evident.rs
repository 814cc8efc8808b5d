//! What follows from a gesture without the user having to say it.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;

use crate::model::{Arc, Id, NodeKind, Sheet};

/// The nodes before and after each node of a sheet.
pub(super) struct Around(HashMap<Id, [BTreeSet<Id>; 2]>);

impl Around {
    pub(super) fn new(sheet: &Sheet) -> Self {
        Self::of(sheet.arcs.values())
    }

    pub(super) fn of<'a>(arcs: impl Iterator<Item = &'a Arc>) -> Self {
        let mut around: HashMap<Id, [BTreeSet<Id>; 2]> = HashMap::default();
        for arc in arcs {
            around.entry(arc.to.clone()).or_default()[0].insert(arc.from.clone());
            around.entry(arc.from.clone()).or_default()[1].insert(arc.to.clone());
        }
        Self(around)
    }

    pub(super) fn sides(&self, node: &Id) -> &[BTreeSet<Id>; 2] {
        static NONE: [BTreeSet<Id>; 2] = [BTreeSet::new(), BTreeSet::new()];
        self.0.get(node).unwrap_or(&NONE)
    }

    /// Gives a new node the neighbours of another.
    pub(super) fn copy(&mut self, node: &Id, new: &Id) {
        self.0.insert(new.clone(), self.sides(node).clone());
    }

    pub(super) fn neighbours(&self, node: &Id) -> impl Iterator<Item = &Id> {
        self.sides(node).iter().flatten()
    }
}

impl Sheet {
    /// The images of a node's inputs and outputs, if it has both and all have an image.
    fn images_around(&self, around: &Around, node: &Id) -> Option<[BTreeSet<Id>; 2]> {
        let is_live = self.refinement.onto.is_none();
        let images = |side: &BTreeSet<Id>| {
            let image = |it| self.refinement.image(it).or(is_live.then_some(it)).cloned();
            side.iter().map(image).collect::<Option<BTreeSet<Id>>>().filter(|it| !it.is_empty())
        };
        let [before, after] = around.sides(node);
        Some([images(before)?, images(after)?])
    }

    /// The bubble that holds all the inputs and outputs of the node, which then belongs there too.
    pub(super) fn enclosing(&self, around: &Around, node: &Id) -> Option<Id> {
        let [before, after] = self.images_around(around, node)?;
        let image = before.first().filter(|_| before.len() == 1 && before == after)?;
        around.neighbours(node).all(|it| self.refinement.image(it).is_some()).then(|| image.clone())
    }

    /// Settles transitions whose places have changed bubble: each goes into the bubble that encloses
    /// it, or with the transitions that have its label and join the same bubbles.
    pub(super) fn settle(&mut self, around: &Around, loose: &BTreeSet<Id>, target: Option<&Sheet>) {
        let mut between = BTreeSet::new();
        for transition in loose {
            let own = self.refinement.image(transition);
            let is_step = |image: &&Id| match target {
                Some(target) => target.transitions.contains(image),
                None => self.refinement.subprocesses.contains(*image),
            };
            let is_fellow = |place: &Id| self.refinement.image(place) == own;
            if own.filter(is_step).is_some() && around.neighbours(transition).any(is_fellow) {
                continue;
            }
            match self.enclosing(around, transition) {
                Some(bubble) => self.refinement.map.insert(transition.clone(), bubble),
                None => drop(between.insert(transition)),
            }
        }
        match target {
            Some(target) => self.match_with(around, between, target),
            None => self.group_alike(around, between),
        }
    }

    fn match_with(&mut self, around: &Around, loose: BTreeSet<&Id>, target: &Sheet) {
        let above = Around::new(target);
        for transition in loose {
            let Some(sides) = self.images_around(around, transition) else { continue };
            let fits = |image: &Id| *above.sides(image) == sides;
            if self.refinement.image(transition).is_some_and(fits) {
                continue;
            }
            let action = self.transitions.get(transition).and_then(|it| it.action());
            let mut fitting: Vec<_> = target.transitions.iter().filter(|it| fits(it.0)).collect();
            if fitting.len() > 1 {
                fitting.retain(|(_, image)| image.action() == action);
            }
            if let [(image, _)] = fitting[..] {
                self.refinement.map.insert(transition.clone(), image.clone());
            }
        }
    }

    fn group_alike(&mut self, around: &Around, loose: BTreeSet<&Id>) {
        let stored = self.refinement.clone();
        let classes = stored.classes();
        let mut alike: BTreeMap<_, Vec<Id>> = BTreeMap::new();
        for transition in loose {
            let sides = self.images_around(around, transition);
            let fellows = stored.image(transition).and_then(|group| classes.get(group));
            let agrees = |it: &&Id| {
                self.kind(it) == Some(NodeKind::Transition)
                    && self.images_around(around, it) == sides
            };
            if !fellows.is_some_and(|fellows| fellows.iter().all(agrees)) {
                self.refinement.map.remove(transition);
            }
            let in_a_bubble = |place: &Id| stored.image(place).is_some();
            if sides.is_some() && around.neighbours(transition).any(in_a_bubble) {
                let action = self.transitions.get(transition).and_then(|it| it.action());
                let key = (sides, action.map(str::to_owned));
                alike.entry(key).or_default().push(transition.clone());
            }
        }
        for members in alike.into_values().filter(|members| members.len() > 1) {
            let group = members.iter().find_map(|it| self.refinement.image(it)).cloned();
            let group = group.unwrap_or_else(|| self.fresh_bubble_id("g"));
            members
                .into_iter()
                .for_each(|member| self.refinement.map.insert(member, group.clone()));
        }
    }

    pub(crate) fn fresh_bubble_id(&self, prefix: &str) -> Id {
        let used: BTreeSet<&Id> = self.refinement.map.values().collect();
        Id::fresh(prefix, 1, |id| self.has_node(id) || used.contains(id))
    }
}
