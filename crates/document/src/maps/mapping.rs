//! Finding, setting and mending the map between two sheets.

use std::sync::Arc;

use foldhash::HashSet;
use refinet_core::morphism::{MapError, NodeMap};
use refinet_core::net::Net;

use super::{Element, Mapping, Maps};
use crate::model::{Id, Project};

impl Mapping {
    /// As a function between the two nets, without the pairs of nodes that they no longer have.
    pub fn function(&self, source: &Net, target: &Net) -> Result<NodeMap, MapError> {
        let pairs: Vec<_> = self.related().collect();
        let ids = pairs.iter().filter_map(|pair| match pair {
            (Element::Node(id), Element::Node(image)) => Some((id.as_str(), image.as_str())),
            _ => None,
        });
        let exist = |(id, image): &(&str, &str)| source.find(id).and(target.find(image)).is_some();
        NodeMap::from_ids(source, target, ids.filter(exist))
    }
}

impl Project {
    /// The stored map between two sheets, or else the one that the bubbles of a refinement give.
    pub fn mapping(&self, from: &Id, to: &Id) -> Option<Mapping> {
        self.maps.get(from, to).cloned().or_else(|| self.mapping_of_bubbles(from, to))
    }

    /// The map of a refinement, over as many levels as lie between the two sheets.
    pub fn mapping_of_bubbles(&self, from: &Id, to: &Id) -> Option<Mapping> {
        Some(Mapping { from: from.clone(), ..self.composite(from, to)? })
    }

    /// Stores a map where [`mapping`](Self::mapping) finds it, so the bubbles follow if it is theirs.
    pub fn set_mapping(&mut self, mapping: Mapping) {
        let (from, to) = (mapping.from(), mapping.to());
        let is_theirs = self.maps.get(from, to).is_none() && self.has_bubbles_onto(from, to);
        if is_theirs && let Some(sheet) = self.net_mut(from) {
            sheet.refinement = Mapping { from: Id::default(), ..mapping };
        } else {
            self.maps.set(mapping);
        }
    }

    /// Whether the bubbles of one sheet are its map onto the other.
    pub fn has_bubbles_onto(&self, from: &Id, to: &Id) -> bool {
        self.net(from).is_some_and(|sheet| sheet.refinement.target() == Some(to))
    }

    /// The sheets onto which this one has a map.
    pub fn mapped_onto(&self, from: &Id) -> Vec<Id> {
        let stored = self.maps.0.iter().filter(|it| it.from == *from).map(Mapping::to);
        let refined = self.net(from).and_then(|sheet| sheet.refinement.target());
        let mut seen = HashSet::default();
        stored.chain(refined).filter(|to| seen.insert(*to)).cloned().collect()
    }

    /// The sheets of the same kind as this one, with their names; itself excepted.
    pub fn peers<'a>(&'a self, of: &'a Id) -> impl Iterator<Item = (&'a Id, &'a str)> {
        let is_net = self.net(of).is_some();
        self.contents().filter(move |(id, _)| *id != of && self.net(id).is_some() == is_net)
    }

    /// A first guess, which relates what has the same name in both sheets.
    pub fn mapping_by_names(&self, from: &Id, to: &Id) -> Mapping {
        let theirs: foldhash::HashMap<_, _> = self
            .elements(to)
            .into_iter()
            .map(|(element, kind, name)| ((kind, name), element))
            .collect();
        let pairs = self.elements(from).into_iter().filter_map(|(element, kind, name)| {
            Some((element, theirs.get(&(kind, name))?.clone()))
        });
        Mapping::new(from.clone(), to.clone(), pairs)
    }

    /// Each element of a sheet, whether it is a place or a state, and its name.
    fn elements(&self, sheet: &Id) -> Vec<(Element, bool, &str)> {
        let node = |id: &Id| Element::Node(id.clone());
        if let Some(net) = self.net(sheet) {
            return net
                .node_ids()
                .map(|id| (node(id), net.places.contains(id), net.title(id)))
                .collect();
        }
        let Some(system) = self.system(sheet) else { return Vec::new() };
        let events = system.steps.values().map(|step| step.event.as_str());
        (system.states.ids().map(|id| (node(id), true, system.title(id))))
            .chain(events.map(|event| (Element::Event(event.into()), false, event)))
            .collect()
    }
}

/// Bubbles that are put onto a net take over the map that led there, where they say nothing else.
fn merge_into_bubbles(project: &mut Project, before: &Project) {
    for mapping in project.maps.0.clone() {
        let (from, to) = (mapping.from(), mapping.to());
        if project.has_bubbles_onto(from, to)
            && !before.has_bubbles_onto(from, to)
            && let Some(sheet) = project.net_mut(from)
        {
            let placed: HashSet<Element> = sheet.refinement.related().map(|it| it.0).collect();
            let open = mapping.related().filter(|(element, _)| !placed.contains(element));
            open.for_each(|(element, image)| sheet.refinement.relate(&element, &image));
            project.maps.remove(from, to);
        }
    }
}

pub(crate) fn mend(project: &mut Project, before: &Project) {
    let is_unchanged = |id: &Id| match (project.net(id), project.system(id)) {
        (Some(net), _) => before.net(id).is_some_and(|old| Arc::ptr_eq(old, net)),
        (_, Some(system)) => before.system(id).is_some_and(|old| Arc::ptr_eq(old, system)),
        _ => false,
    };
    let exists = |id: &Id| project.contents().any(|(other, _)| other == id);
    let mended = |mapping: &Mapping| {
        if is_unchanged(&mapping.from) && is_unchanged(mapping.to()) {
            return mapping.clone();
        }
        let [ours, theirs] = [&mapping.from, mapping.to()]
            .map(|id| project.elements(id).into_iter().map(|it| it.0).collect::<HashSet<_>>());
        let is_kept = |(element, image): &(Element, Element)| {
            ours.contains(element) && theirs.contains(image)
        };
        if mapping.related().all(|pair| is_kept(&pair)) {
            return mapping.clone();
        }
        Mapping::new(mapping.from.clone(), mapping.to().clone(), mapping.related().filter(is_kept))
    };
    let kept = project.maps.0.iter().filter(|it| exists(&it.from) && exists(it.to()));
    project.maps = Maps(kept.map(mended).collect());
    merge_into_bubbles(project, before);
}
