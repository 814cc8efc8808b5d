//! A path that is drawn by hand from a bubble, a subprocess or a part back into it joins it.

use std::collections::BTreeSet;

use kurbo::Rect;

use super::abstraction::around as box_round;
use super::evident::Around;
use crate::layout::STEP;
use crate::model::{Id, Sheet};

/// A longer stretch is the rest of the net rather than a path.
const LONGEST: usize = 60;

/// Free nodes that hang together, and the others that lead to them and follow them.
struct Path {
    nodes: BTreeSet<Id>,
    ends: [BTreeSet<Id>; 2],
}

impl Path {
    /// `None` unless it has both a way in and a way out.
    fn through(start: &Id, around: &Around, is_free: impl Fn(&Id) -> bool) -> Option<Self> {
        is_free(start).then_some(())?;
        let mut path = Self { nodes: [start.clone()].into(), ends: Default::default() };
        let mut open = vec![start];
        while let Some(node) = open.pop() {
            for (side, ends) in around.sides(node).iter().zip(&mut path.ends) {
                ends.extend(side.iter().filter(|it| !is_free(it)).cloned());
                open.extend(
                    side.iter().filter(|it| is_free(it) && path.nodes.insert((*it).clone())),
                );
            }
            (path.nodes.len() <= LONGEST).then_some(())?;
        }
        path.ends.iter().all(|ends| !ends.is_empty()).then_some(path)
    }

    fn ends(&self) -> impl Iterator<Item = &Id> {
        self.ends.iter().flatten()
    }
}

impl Sheet {
    /// Where nothing says which nodes are new, those count that are drawn among the members.
    fn lies_among<'a>(&self, path: &Path, members: impl Iterator<Item = &'a Id>) -> bool {
        let area: Rect = box_round(members.filter_map(|it| self.position(it)));
        let is_near = |at| area.inflate(1.6 * STEP, 1.6 * STEP).contains(at);
        let is_marked = |node: &Id| self.places.get(node).is_some_and(|place| place.tokens > 0);
        path.nodes.iter().all(|node| !is_marked(node) && self.position(node).is_some_and(is_near))
    }

    pub(super) fn join_bubbles(&mut self, around: &Around, rewired: &[Id], target: Option<&Sheet>) {
        let above = std::cell::LazyCell::new(|| target.map(Around::new));
        for start in rewired.iter().take(LONGEST) {
            let stored = &self.refinement;
            let Some(path) = Path::through(start, around, |it| stored.leaves_open(it)) else {
                continue;
            };
            let members = |image: &Id| {
                let image = image.clone();
                stored.pairs().filter(move |it| *it.1 == image).map(|it| it.0)
            };
            // A subprocess may also gain a way in from its own inputs, or out to its outputs.
            let is_home = |image: &&Id| {
                let fits = |side: usize, end: &Id| {
                    let is_beside = |it: &Id| {
                        let sides = above.as_ref().map(|above| above.sides(image));
                        self.places.contains(end)
                            && sides.is_some_and(|sides| sides[side].contains(it))
                    };
                    stored.image(end).is_some_and(|it| it == *image || is_beside(it))
                };
                (0..2).all(|side| path.ends[side].iter().all(|end| fits(side, end)))
                    && members(image).nth(1).is_some()
                    && members(image).any(|member| self.places.contains(member))
                    && (target.is_some() || self.lies_among(&path, members(image)))
            };
            let home = path.ends().filter_map(|end| stored.image(end)).find(is_home).cloned();
            if let Some(image) = home {
                path.nodes
                    .into_iter()
                    .for_each(|node| self.refinement.map.insert(node, image.clone()));
            }
        }
    }

    /// A path of nodes without an image stands for a node of `target` that fits between its ends:
    /// the one that it starts from, or else the next.
    pub(super) fn place_the_rest(&mut self, target: &Self) {
        let (around, above) = (Around::new(self), Around::new(target));
        for start in self.clone().node_ids() {
            let stored = &self.refinement;
            let Some(path) = Path::through(start, &around, |it| stored.leaves_open(it)) else {
                continue;
            };
            let ends = path.ends.each_ref().map(|ends| {
                ends.iter().filter_map(|end| stored.image(end)).collect::<BTreeSet<&Id>>()
            });
            let fits = |image: &&Id| {
                let mut sides = ends.iter().zip(above.sides(image));
                sides.all(|(ends, side)| ends.iter().all(|end| end == image || side.contains(*end)))
            };
            let next = ends[0].iter().flat_map(|end| &above.sides(end)[1]);
            if let Some(image) = ends[0].iter().copied().chain(next).find(fits).cloned() {
                path.nodes
                    .into_iter()
                    .for_each(|node| self.refinement.map.insert(node, image.clone()));
            }
        }
        let open = self.transitions.ids().filter(|it| self.refinement.leaves_open(it));
        self.settle(&around, &open.cloned().collect(), Some(target));
    }

    pub(super) fn join_paths_to_parts(&mut self, old: &Self) {
        if self.parts.is_empty() || self.arcs == old.arcs {
            return;
        }
        let changes = crate::model::Changes::between(old, self);
        let is_rewired = |change: &&crate::model::Change<crate::model::Arc>| {
            change.old.map(|it| (&it.from, &it.to)) != change.new.map(|it| (&it.from, &it.to))
        };
        let arcs = changes.arcs.iter().filter(is_rewired).filter_map(|change| change.new);
        let rewired: Vec<Id> =
            arcs.take(LONGEST).flat_map(|arc| [arc.from.clone(), arc.to.clone()]).collect();
        let around = std::cell::LazyCell::new(|| Around::new(self));
        let mut parts = self.parts.clone();
        for (id, part) in self.parts.iter().filter(|(id, it)| !it.folded && old.parts.contains(id))
        {
            // A net of several copies or pages has them side by side, and none takes in another.
            let is_taken = |node: &Id| {
                self.parts
                    .values()
                    .any(|it| it.nodes.contains(node) && !it.nodes.is_superset(&part.nodes))
            };
            for start in &rewired {
                let path = Path::through(start, &around, |it| !part.nodes.contains(it));
                let path = path.filter(|it| self.lies_among(it, part.nodes.iter()));
                if let Some(path) = path.filter(|it| !it.nodes.iter().any(is_taken))
                    && part.nodes.len() + path.nodes.len() < self.node_count()
                    && let Some(part) = parts.get_mut(id)
                {
                    part.nodes.extend(path.nodes);
                }
            }
        }
        self.parts = parts;
    }
}
