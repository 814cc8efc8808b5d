//! The edits behind the gestures of the Bubbles mode.

use std::collections::BTreeSet;
use std::sync::Arc;

use kurbo::{Point, Rect};
use refinet_core::morphism::{Destination, Mend};
use refinet_core::net::NetError;

use super::abstraction::{around, middle};
use super::evident::Around;
use super::{Abstraction, Refinement};
use crate::model::{Id, NodeKind, Part, Place, Project, Sheet};

impl Project {
    /// Gives the nodes the image `image`: a node of the abstract sheet or of the live quotient.
    pub fn map_onto(&mut self, sheet: &Id, nodes: &[Id], image: &Id) {
        self.rearrange(sheet, nodes, |sheet| sheet.assign(nodes, image));
    }

    /// Puts the nodes with `host`. Onto a fixed net this needs `host` to have an image.
    pub fn bubble_with(&mut self, sheet: &Id, nodes: &[Id], host: &Id) {
        let Some(stored) = self.net(sheet).map(|sheet| &sheet.refinement) else { return };
        if let Some(image) = stored.image(host).or(stored.onto.is_none().then_some(host)).cloned() {
            self.map_onto(sheet, nodes, &image);
        }
    }

    /// Makes one bubble of the nodes. It takes over the image that most of them have, unless that
    /// would draw in other nodes of a quotient. Onto a fixed net one of them must have an image.
    pub fn bubble(&mut self, sheet: &Id, nodes: &[Id]) {
        let Some(drawn) = self.net(sheet) else { return };
        let chosen: BTreeSet<&Id> = nodes.iter().collect();
        let is_live = drawn.refinement.onto.is_none();
        let is_place = |node: &Id| drawn.kind(node) == Some(NodeKind::Place);
        let wants_place = nodes.iter().any(is_place);
        let candidates = drawn.refinement.classes().into_iter().filter_map(|(image, members)| {
            let inside = members.iter().filter(|member| chosen.contains(*member)).count();
            let fits = members.iter().any(|it| is_place(it)) == wants_place;
            (fits && inside > 0 && (!is_live || inside == members.len())).then_some((inside, image))
        });
        let taken_over = candidates.rev().max_by_key(|(inside, _)| *inside).map(|it| it.1.clone());
        let fresh = || is_live.then(|| drawn.fresh_bubble_id(if wants_place { "b" } else { "g" }));
        if let Some(image) = taken_over.or_else(fresh) {
            self.net_mut(sheet).map(|sheet| sheet.refinement.subprocesses.remove(&image));
            self.map_onto(sheet, nodes, &image);
        }
    }

    /// Makes the nodes the sub-steps of one transition, without the places through which the rest
    /// of the net reaches them. Returns those that it took: none, unless that leaves several.
    /// Inside a bubble or another subprocess they become a part of their own.
    pub fn make_subprocess(&mut self, sheet: &Id, nodes: &[Id]) -> Vec<Id> {
        let Some(drawn) = self.net(sheet).cloned() else { return Vec::new() };
        let (around, stored) = (Around::new(&drawn), &drawn.refinement);
        let mut chosen: BTreeSet<Id> = nodes.iter().cloned().collect();
        chosen.retain(|node| drawn.transitions.contains(node));
        let is_inner = |(id, place): &(&Id, &Place)| {
            let is_enclosed = |side: &BTreeSet<Id>| !side.is_empty() && side.is_subset(&chosen);
            place.tokens == 0 && around.sides(id).iter().all(is_enclosed)
        };
        let inner: Vec<Id> = drawn.places.iter().filter(is_inner).map(|it| it.0.clone()).collect();
        chosen.extend(inner);
        let is_entry = |node: &&Id| around.sides(node)[0].is_disjoint(&chosen);
        let mut steps = chosen.iter().filter(|node| drawn.transitions.contains(node));
        let entry = steps.clone().find(is_entry).or_else(|| steps.next());
        let Some(entry) = entry.filter(|_| chosen.len() > 1) else { return Vec::new() };
        let members = Vec::from_iter(chosen.iter().cloned());
        let home = stored.image(entry);
        let fellows = || stored.pairs().filter(|(_, image)| Some(*image) == home).count();
        if members.iter().all(|it| stored.image(it) == home) && fellows() > members.len() {
            let part = Part::new(drawn.title(entry), members.clone());
            self.net_mut(sheet).map(|sheet| sheet.add_part(part));
            return members;
        }
        let target = stored.target().and_then(|target| self.net(target));
        let is_step = |image: &&Id| target.is_some_and(|it| it.transitions.contains(image));
        let image = match target {
            Some(_) => [entry]
                .into_iter()
                .chain(&members)
                .filter_map(|it| stored.image(it))
                .find(is_step)
                .cloned(),
            None => Some(drawn.fresh_bubble_id("s")),
        };
        let (Some(image), Some(sheet)) = (image, self.net_mut(sheet)) else { return Vec::new() };
        sheet.refinement.subprocesses.extend(stored.onto.is_none().then(|| image.clone()));
        sheet.assign(&members, &image);
        members
    }

    /// Takes the nodes out of their bubbles; onto a fixed net they are then left to place.
    pub fn release(&mut self, sheet: &Id, nodes: &[Id]) {
        self.rearrange(sheet, nodes, |sheet| {
            nodes.iter().for_each(|node| _ = sheet.refinement.map.remove(node));
        });
    }

    /// Makes exactly the moves of a mend that was found for `seen`.
    pub fn apply_mend(&mut self, sheet: &Id, seen: &Abstraction, mend: &Mend) {
        let Some(sheet) = self.net_mut(sheet) else { return };
        for (node, destination) in &mend.moves {
            let node = Id::from(seen.refined.id(*node));
            match destination {
                Destination::Onto(image) => sheet.assign(&[node], &seen.net.id(*image).into()),
                Destination::Alone => _ = sheet.refinement.map.remove(&node),
            }
        }
    }

    /// Names a bubble of the live quotient, or else its place on the abstract sheet.
    pub fn rename_bubble(&mut self, sheet: &Id, image: &Id, name: &str) {
        let target = self.net(sheet).and_then(|sheet| sheet.refinement.onto.clone());
        let Some(sheet) = self.net_mut(target.as_ref().unwrap_or(sheet)) else { return };
        if let Some(place) = sheet.places.get_mut(image) {
            name.clone_into(&mut place.name);
        } else if let Some(transition) = sheet.transitions.get_mut(image) {
            name.clone_into(&mut transition.name);
        } else if name.is_empty() {
            sheet.refinement.names.remove(image);
        } else {
            sheet.refinement.names.insert(image.clone(), name.to_owned());
        }
    }

    /// Adds the live quotient as a sheet that `sheet` refines, so that it can be edited, or be given
    /// bubbles of its own.
    pub fn keep_quotient(&mut self, sheet: &Id) -> Option<Id> {
        let seen = self.abstraction(sheet).filter(|seen| seen.is_live)?;
        let kept = self.add(Arc::unwrap_or_clone(seen.sheet));
        self.net_mut(sheet)?.refinement =
            Refinement::from_map(kept.clone(), &seen.map, &seen.refined, &seen.net);
        Some(kept)
    }

    /// Starts a map onto `target`, with the nodes placed whose name only one abstract node has.
    pub fn start_map(&mut self, sheet: &Id, target: &Id) {
        let Some(above) = self.net(target).filter(|_| self.may_refine(sheet, target)).cloned()
        else {
            return;
        };
        let Some(sheet) = self.net_mut(sheet) else { return };
        let mut named = foldhash::HashMap::default();
        for image in above.node_ids() {
            let key = (above.kind(image), above.node_name(image));
            named.entry(key).and_modify(|only| *only = None).or_insert(Some(image));
        }
        let namesake = |node: &Id| {
            let name = sheet.node_name(node).filter(|name| !name.is_empty())?;
            Some((node.clone(), (*named.get(&(sheet.kind(node), Some(name)))?)?.clone()))
        };
        let pairs: Vec<(Id, Id)> = sheet.node_ids().filter_map(namesake).collect();
        sheet.refinement = Refinement::onto(target.clone(), pairs);
    }

    /// Goes on with the map onto `target`, or starts it, as far as ids, names and arcs leave no doubt.
    pub fn map_by_names(&mut self, sheet: &Id, target: &Id) {
        let begun = self.net(sheet).map(|it| it.refinement.clone());
        let begun = begun.filter(|it| it.target() == Some(target)).unwrap_or_default();
        self.start_map(sheet, target);
        let above = self.net(target).filter(|_| self.may_refine(sheet, target)).cloned();
        let (Some(above), Some(sheet)) = (above, self.net_mut(sheet)) else { return };
        let is_twin = |node: &&Id| {
            (sheet.kind(node), sheet.node_name(node)) == (above.kind(node), above.node_name(node))
        };
        for node in sheet.node_ids().filter(is_twin).cloned().collect::<Vec<_>>() {
            sheet.refinement.map.insert(node.clone(), node);
        }
        begun
            .pairs()
            .for_each(|(node, image)| sheet.refinement.map.insert(node.clone(), image.clone()));
        sheet.place_the_rest(&above);
    }

    /// Keeps the bubbles as a live quotient, and lets go of the abstract sheet.
    pub fn detach(&mut self, sheet: &Id) {
        let target = self.net(sheet).and_then(|it| self.net(it.refinement.target()?)).cloned();
        if let (Some(target), Some(sheet)) = (target, self.net_mut(sheet)) {
            sheet.detach_from(&target);
        }
    }

    /// Gives each bubble exactly one place that mirrors its abstract place.
    pub fn make_canonical(&mut self, sheet: &Id) -> Result<(), NetError> {
        let Some(seen) = self.abstraction(sheet) else { return Ok(()) };
        let (net, map) = seen.morphism().canonical()?;
        let Some(sheet) = self.net_mut(sheet) else { return Ok(()) };
        let (old, morphism) = (sheet.clone(), seen.morphism());
        let centre = middle(old.node_ids().filter_map(|node| old.position(node)));
        let new = sheet.adopt(&net);
        for node in &new {
            let Some(image) = net.find(node.as_str()).and_then(|it| map.get(it)) else { continue };
            let members = morphism.preimage(image).iter();
            let members = members.filter_map(|member| old.position(&seen.id(*member)));
            sheet.set_position(node, beside(around(members), centre));
            sheet.refinement.map.insert(node.clone(), seen.net.id(image).into());
        }
        crate::layout::make_room(sheet, &new);
        Ok(())
    }

    /// Makes a change, then settles the transitions round the places that it moved.
    fn rearrange(&mut self, sheet: &Id, moved: &[Id], change: impl FnOnce(&mut Sheet)) {
        let target = self.net(sheet).and_then(|it| self.net(it.refinement.target()?)).cloned();
        let Some(sheet) = self.net_mut(sheet) else { return };
        let before = sheet.refinement.clone();
        change(sheet);
        let around = Around::new(sheet);
        let moved: BTreeSet<&Id> = moved.iter().collect();
        let places = moved.iter().filter(|node| sheet.places.contains(node));
        let touched: BTreeSet<&Id> = places
            .flat_map(|place| [before.image(place), sheet.refinement.image(place), Some(*place)])
            .flatten()
            .collect();
        let in_touched =
            |place: &&Id| touched.contains(sheet.refinement.image(place).unwrap_or(place));
        let loose: BTreeSet<Id> = (sheet.places.ids().filter(in_touched))
            .flat_map(|place| around.neighbours(place))
            .filter(|transition| !moved.contains(transition))
            .cloned()
            .collect();
        sheet.settle(&around, &loose, target.as_deref());
    }
}

impl Sheet {
    /// In a quotient, an image that is a node of this sheet starts a bubble with it.
    fn assign(&mut self, nodes: &[Id], image: &Id) {
        let mut image = image.clone();
        if self.refinement.onto.is_none() && self.has_node(&image) {
            let host = image;
            image = self.refinement.image(&host).cloned().unwrap_or_else(|| {
                let has_place = nodes.iter().chain([&host]).any(|it| self.places.contains(it));
                self.fresh_bubble_id(if has_place { "b" } else { "g" })
            });
            self.refinement.map.insert(host, image.clone());
        }
        for node in nodes {
            self.refinement.set_image(node, Some(image.clone()), false);
        }
    }

    pub(super) fn detach_from(&mut self, target: &Sheet) {
        let old = std::mem::take(&mut self.refinement);
        for (image, members) in old.classes().into_iter().filter(|(_, members)| members.len() > 1) {
            let is_place = target.places.contains(image);
            let is_subprocess = !is_place && members.iter().any(|it| self.places.contains(it));
            let id = self.fresh_bubble_id(if is_place {
                "b"
            } else if is_subprocess {
                "s"
            } else {
                "g"
            });
            let stored = &mut self.refinement;
            members.into_iter().for_each(|node| stored.map.insert(node.clone(), id.clone()));
            stored.subprocesses.extend(is_subprocess.then(|| id.clone()));
            if let Some(name) = target.node_name(image).filter(|name| !name.is_empty()) {
                stored.names.insert(id, name.to_owned());
            }
        }
    }
}

/// Next to the long side of a bubble that faces away from the centre of its net.
fn beside(bubble: Rect, centre: Point) -> Point {
    let (middle, outer) = (bubble.center(), bubble.inflate(80.0, 80.0));
    if bubble.height() >= bubble.width() {
        Point::new(if middle.x < centre.x { outer.x0 } else { outer.x1 }, middle.y)
    } else {
        Point::new(middle.x, if middle.y < centre.y { outer.y0 } else { outer.y1 })
    }
}
