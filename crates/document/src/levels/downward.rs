//! Makes an edit to a coarse net in a finer one. What the finer net has already is left alone, so
//! an edit that came up from there changes nothing on its way down.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};
use kurbo::{Point, Vec2};

use super::abstraction::middle;
use super::evident::Around;
use crate::layout::{snapped, step_aside};
use crate::model::attachments::Mapping;
use crate::model::{Arc, ArcStyle, Changes, Id, Label, NodeKind, Place, Sheet, Transition};

const BEFORE: usize = 0;
const AFTER: usize = 1;

/// An arc's ends and style.
pub(super) type Link = (Id, Id, ArcStyle);

pub(super) fn link(arc: &Arc) -> Link {
    (arc.from.clone(), arc.to.clone(), arc.style)
}

struct Descent<'a> {
    sheet: &'a mut Sheet,
    map: &'a mut Mapping,
    classes: HashMap<Id, Vec<Id>>,
    /// By the plain arcs as they were.
    around: Around,
    /// Each with the node that it is a twin of, if any.
    added: Vec<(Id, Option<Id>)>,
}

/// `map` leads from `sheet` onto the net that has changed from `old` to `new`. Returns the new nodes.
pub(super) fn descend(sheet: &mut Sheet, map: &mut Mapping, old: &Sheet, new: &Sheet) -> Vec<Id> {
    let mut classes: HashMap<Id, Vec<Id>> = HashMap::default();
    for (node, image) in map.pairs().filter(|(node, _)| sheet.has_node(node)) {
        classes.entry(image.clone()).or_default().push(node.clone());
    }
    let around = Around::of(sheet.arcs.values().filter(|arc| arc.style == ArcStyle::Plain));
    let (changes, was) = (Changes::between(old, new), sheet.clone());
    let mut descent = Descent { sheet, map, classes, around, added: Vec::new() };
    for change in &changes.places {
        match (change.old, change.new) {
            (Some(old), Some(new)) => descent.change_place(change.id, old, new),
            (None, Some(_)) => descent.add_node(change.id, new),
            (_, None) => {}
        }
    }
    for change in &changes.transitions {
        match (change.old, change.new) {
            (Some(old), Some(new)) => descent.change_transition(change.id, old, new),
            (None, Some(_)) => descent.add_node(change.id, new),
            (_, None) => {}
        }
    }
    descent.change_arcs(&changes, old, new);
    descent.place_added(new);
    let places = changes.places.iter().filter(|it| it.new.is_none()).map(|it| it.id);
    let transitions = changes.transitions.iter().filter(|it| it.new.is_none()).map(|it| it.id);
    let Descent { sheet, map, classes, added, .. } = descent;
    for node in places.chain(transitions).filter_map(|image| classes.get(image)).flatten() {
        _ = sheet.places.remove(node) || sheet.transitions.remove(node);
        map.set_image(node, None, false);
    }
    sheet.drop_loose_arcs(&was);
    follow(&mut sheet.semantics, &old.semantics, &new.semantics);
    follow(&mut sheet.declares_final, &old.declares_final, &new.declares_final);
    added.into_iter().map(|(node, _)| node).collect()
}

/// What was set otherwise below on purpose stays.
fn follow<T: Clone + PartialEq>(own: &mut T, old: &T, new: &T) {
    if own == old {
        own.clone_from(new);
    }
}

impl Descent<'_> {
    fn class(&self, image: &Id) -> Vec<Id> {
        self.classes.get(image).cloned().unwrap_or_default()
    }

    fn members(&self, image: &Id, kind: NodeKind) -> Vec<Id> {
        let mut members = self.class(image);
        members.retain(|it| self.sheet.kind(it) == Some(kind));
        members
    }

    fn is_in(&self, node: &Id, image: &Id) -> bool {
        self.map.image(node) == Some(image)
    }

    /// The sets of places by which a bubble is entered, or left: one for each way.
    fn doors(&self, image: &Id, side: usize) -> Vec<Vec<Id>> {
        let places = self.members(image, NodeKind::Place);
        let beyond = places.iter().flat_map(|place| &self.around.sides(place)[side]);
        let door = |transition: &Id| {
            let places = self.around.sides(transition)[1 - side].iter();
            places.filter(|it| self.is_in(it, image)).cloned().collect::<Vec<Id>>()
        };
        let doors: BTreeSet<Vec<Id>> =
            beyond.filter(|it| !self.is_in(it, image)).map(door).collect();
        if !doors.is_empty() || places.is_empty() {
            return doors.into_iter().collect();
        }
        let is_end = |place: &&Id| self.around.sides(place)[side].is_empty();
        let ends: Vec<Id> = places.iter().filter(is_end).cloned().collect();
        vec![if ends.is_empty() { places[..1].to_vec() } else { ends }]
    }

    /// The transitions with which a subprocess starts, or ends. Of a group, that is all.
    fn outer_steps(&self, image: &Id, side: usize) -> Vec<Id> {
        let steps = self.members(image, NodeKind::Transition);
        let is_outer = |step: &&Id| {
            let places = &self.around.sides(step)[side];
            places.is_empty() || !places.iter().all(|place| self.is_in(place, image))
        };
        let outer: Vec<Id> = steps.iter().filter(is_outer).cloned().collect();
        if outer.is_empty() { steps.into_iter().take(1).collect() } else { outer }
    }

    fn change_place(&mut self, image: &Id, old: &Place, new: &Place) {
        self.rename_parts(image, &old.name, &new.name);
        let places = self.members(image, NodeKind::Place);
        for node in &places {
            self.change(node, |place| {
                follow(&mut place.name, &old.name, &new.name);
                follow(&mut place.capacity, &old.capacity, &new.capacity);
                follow(&mut place.port, &old.port, &new.port);
                follow(&mut place.observed, &old.observed, &new.observed);
            });
        }
        type Count = fn(&mut Place) -> &mut u64;
        let counts: [(usize, Count); 2] =
            [(BEFORE, |it| &mut it.tokens), (AFTER, |it| &mut it.final_tokens)];
        for (side, count) in counts {
            let read = |place: &Place| *count(&mut place.clone());
            if read(old) == read(new) {
                continue;
            }
            let held = |node: &Id| self.sheet.places.get(node).map_or(0, read);
            let mut marked: Vec<Id> = places.iter().filter(|it| held(it) > 0).cloned().collect();
            if marked.is_empty() || marked.iter().any(|it| held(it) != read(old)) {
                marked = self.doors(image, side).into_iter().next().unwrap_or_default();
            }
            for node in &places {
                let tokens = if marked.contains(node) { read(new) } else { 0 };
                self.change(node, |place| *count(place) = tokens);
            }
        }
    }

    fn change(&mut self, place: &Id, change: impl FnOnce(&mut Place)) {
        self.sheet.places.get_mut(place).map(change);
    }

    fn change_transition(&mut self, image: &Id, old: &Transition, new: &Transition) {
        self.rename_parts(image, &old.name, &new.name);
        for node in self.outer_steps(image, BEFORE) {
            let Some(step) = self.sheet.transitions.get_mut(&node) else { continue };
            let is_alike = (&step.name, &step.label) == (&old.name, &old.label);
            let acts_alike = step.action() == old.action();
            follow(&mut step.name, &old.name, &new.name);
            if is_alike {
                step.label.clone_from(&new.label);
            } else if acts_alike && step.action() != new.action() {
                step.label = Label::of(&step.name, new.action());
            }
        }
    }

    fn rename_parts(&mut self, image: &Id, old: &str, new: &str) {
        for (id, part) in self.sheet.parts.clone().iter().filter(|_| old != new) {
            if part.name == old
                && part.nodes.iter().all(|node| self.is_in(node, image))
                && let Some(part) = self.sheet.parts.get_mut(id)
            {
                new.clone_into(&mut part.name);
            }
        }
    }

    fn add_node(&mut self, image: &Id, above: &Sheet) {
        if !self.classes.contains_key(image)
            && let Some(node) = self.sheet.copy_node(above, image)
        {
            self.enter(node, image, None);
        }
    }

    fn enter(&mut self, node: Id, image: &Id, twin: Option<Id>) {
        self.map.set_image(&node, Some(image.clone()), false);
        self.classes.entry(image.clone()).or_default().push(node.clone());
        self.added.push((node, twin));
    }

    fn change_arcs(&mut self, changes: &Changes, old: &Sheet, new: &Sheet) {
        let versions = changes.arcs.iter().flat_map(|change| [change.old, change.new]).flatten();
        let links: indexmap::IndexSet<Link> = versions.map(link).collect();
        let [then, now] = [old, new].map(|sheet| {
            let mut weights: HashMap<Link, u64> = HashMap::default();
            for arc in sheet.arcs.values().filter(|arc| links.contains(&link(arc))) {
                let weight = weights.entry(link(arc)).or_default();
                *weight = weight.saturating_add(arc.weight);
            }
            weights
        });
        let present: HashSet<Link> =
            self.sheet.arcs.values().filter_map(|arc| self.above(arc)).collect();
        for link in links.iter().filter(|it| !then.contains_key(*it) && !present.contains(*it)) {
            if let Some(weight) = now.get(link) {
                self.add_arcs(link, *weight, new.places.contains(&link.0));
            }
        }
        for (id, arc) in self.sheet.arcs.clone().iter() {
            let Some(link) = self.above(arc) else { continue };
            match (then.get(&link), now.get(&link), self.sheet.arcs.get_mut(id)) {
                (Some(old), Some(new), Some(arc)) => follow(&mut arc.weight, old, new),
                (Some(_), None, _) => _ = self.sheet.arcs.remove(id),
                _ => {}
            }
        }
    }

    fn above(&self, arc: &Arc) -> Option<Link> {
        Some((self.map.image(&arc.from)?.clone(), self.map.image(&arc.to)?.clone(), arc.style))
    }

    fn add_arcs(&mut self, (from, to, style): &Link, weight: u64, leaves_a_place: bool) {
        let (image, step, side) =
            if leaves_a_place { (from, to, AFTER) } else { (to, from, BEFORE) };
        let mut doors = match style {
            ArcStyle::Plain | ArcStyle::Read => self.doors(image, side),
            ArcStyle::Inhibitor | ArcStyle::Reset => vec![self.members(image, NodeKind::Place)],
        };
        // Any way in will do, but each way out needs a transition of its own.
        doors.truncate(if leaves_a_place { doors.len() } else { 1 });
        for first in self.outer_steps(step, 1 - side) {
            let twins: Vec<Id> =
                doors.iter().skip(1).filter_map(|_| self.twin(&first, step)).collect();
            for (transition, door) in [first].iter().chain(&twins).zip(&doors) {
                for place in door {
                    let (from, to) =
                        if leaves_a_place { (place, transition) } else { (transition, place) };
                    self.sheet.add_arc(Arc {
                        style: *style,
                        weight,
                        ..Arc::new(from.clone(), to.clone())
                    });
                }
            }
        }
    }

    fn twin(&mut self, transition: &Id, image: &Id) -> Option<Id> {
        let was = self.sheet.clone();
        let twin = self.sheet.copy_node(&was, transition)?;
        for arc in was.arcs.values().filter(|arc| [&arc.from, &arc.to].contains(&transition)) {
            let [from, to] =
                [&arc.from, &arc.to].map(|it| if it == transition { &twin } else { it }.clone());
            self.sheet.add_arc(Arc { from, to, bends: Vec::new(), ..arc.clone() });
        }
        self.around.copy(transition, &twin);
        self.sheet.join_parts(&twin, transition);
        self.enter(twin.clone(), image, Some(transition.clone()));
        Some(twin)
    }

    /// A new node lies to its nearest old neighbour as it does above.
    fn place_added(&mut self, above: &Sheet) {
        let nodes: Vec<Id> = self.added.iter().map(|(node, _)| node.clone()).collect();
        let new: HashSet<&Id> = nodes.iter().collect();
        let shift = |(image, members): (&Id, &Vec<Id>)| {
            let (at, old) = (above.position(image)?, members.iter().filter(|it| !new.contains(it)));
            let spots: Vec<Point> = old.filter_map(|it| self.sheet.position(it)).collect();
            (!spots.is_empty()).then(|| (at, middle(spots) - at))
        };
        let mut shifts: Vec<(Point, Vec2)> = self.classes.iter().filter_map(shift).collect();
        shifts.sort_by(|a, b| a.0.x.total_cmp(&b.0.x).then(a.0.y.total_cmp(&b.0.y)));
        for (node, twin) in &self.added {
            let beside = twin.as_ref().and_then(|twin| self.sheet.position(twin));
            let at = self.sheet.position(node).unwrap_or_default();
            self.sheet.set_position(node, beside.unwrap_or_else(|| shifted(at, &shifts)));
        }
        step_aside(self.sheet, &nodes);
    }
}

/// The point, moved as the nearest of the others was.
pub(super) fn shifted(at: Point, shifts: &[(Point, Vec2)]) -> Point {
    let nearest = shifts.iter().min_by(|a, b| a.0.distance(at).total_cmp(&b.0.distance(at)));
    at + snapped(nearest.map_or(Vec2::ZERO, |it| it.1).to_point()).to_vec2()
}

impl Sheet {
    /// Adds a node like that of `other`, under its id if that is free.
    pub(super) fn copy_node(&mut self, other: &Self, node: &Id) -> Option<Id> {
        let kind = other.kind(node)?;
        let id = if self.has_node(node) { self.fresh_node_id(kind) } else { node.clone() };
        match kind {
            NodeKind::Place => self.places.insert(id.clone(), other.places.get(node)?.clone()),
            NodeKind::Transition => {
                self.transitions.insert(id.clone(), other.transitions.get(node)?.clone())
            }
        }
        Some(id)
    }
}
