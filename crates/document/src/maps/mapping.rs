//! The maps that a project stores. They may be partial, and may give a node several images.

use std::collections::BTreeSet;
use std::sync::Arc;

use foldhash::HashSet;
use refinet_core::morphism::{MapError, NodeMap};
use refinet_core::net::Net;
use serde::{Deserialize, Serialize};

use crate::model::{Id, Project, Table};

/// What a map can relate.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Element {
    /// A place, a transition or a state.
    Node(Id),
    /// All the steps of a transition system that carry this name.
    Event(Id),
}

/// A relation between two nets, or between two transition systems.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Mapping {
    from: Id,
    to: Id,
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    nodes: Table<BTreeSet<Id>>,
    #[serde(default, skip_serializing_if = "Table::is_empty")]
    events: Table<BTreeSet<Id>>,
}

impl Mapping {
    pub(crate) fn new(
        from: Id,
        to: Id,
        pairs: impl IntoIterator<Item = (Element, Element)>,
    ) -> Self {
        let mut mapping = Self { from, to, ..Self::default() };
        pairs.into_iter().for_each(|(element, image)| mapping.relate(&element, &image));
        mapping
    }

    pub(crate) fn from(&self) -> &Id {
        &self.from
    }

    pub(crate) fn to(&self) -> &Id {
        &self.to
    }

    pub fn pairs(&self) -> impl Iterator<Item = (Element, Element)> + '_ {
        fn all(
            table: &Table<BTreeSet<Id>>,
            kind: fn(Id) -> Element,
        ) -> impl Iterator<Item = (Element, Element)> {
            table.iter().flat_map(move |(id, images)| {
                images.iter().map(move |image| (kind(id.clone()), kind(image.clone())))
            })
        }
        all(&self.nodes, Element::Node).chain(all(&self.events, Element::Event))
    }

    /// As a function between the two nets, without the pairs of nodes that they no longer have.
    pub fn node_map(&self, source: &Net, target: &Net) -> Result<NodeMap, MapError> {
        let pairs = self
            .nodes
            .iter()
            .flat_map(|(id, images)| images.iter().map(move |image| (id.as_str(), image.as_str())));
        let exist = |(id, image): &(&str, &str)| source.find(id).and(target.find(image)).is_some();
        NodeMap::from_ids(source, target, pairs.filter(exist))
    }

    /// Adds an image to those that the element has. A state and an event cannot be related.
    pub fn relate(&mut self, element: &Element, image: &Element) {
        let (table, id, image) = match (element, image) {
            (Element::Node(id), Element::Node(image)) => (&mut self.nodes, id, image),
            (Element::Event(id), Element::Event(image)) => (&mut self.events, id, image),
            _ => return,
        };
        let mut images = table.get(id).cloned().unwrap_or_default();
        images.insert(image.clone());
        table.insert(id.clone(), images);
    }

    /// Leaves the element without an image.
    pub fn forget(&mut self, element: &Element) {
        match element {
            Element::Node(id) => self.nodes.remove(id),
            Element::Event(id) => self.events.remove(id),
        };
    }
}

/// At most one from any sheet to any other.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Maps(Vec<Mapping>);

impl Maps {
    /// Replaces the map between the same two sheets.
    pub fn set(&mut self, mapping: Mapping) {
        match self.0.iter_mut().find(|it| (&it.from, &it.to) == (&mapping.from, &mapping.to)) {
            Some(old) => *old = mapping,
            None => self.0.push(mapping),
        }
    }

    pub fn remove(&mut self, from: &Id, to: &Id) {
        self.0.retain(|it| (&it.from, &it.to) != (from, to));
    }

    pub fn get(&self, from: &Id, to: &Id) -> Option<&Mapping> {
        self.0.iter().find(|it| (&it.from, &it.to) == (from, to))
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Mapping> {
        self.0.iter()
    }
}

impl Project {
    /// The stored map between two sheets, or else the one that the bubbles of a refinement give.
    pub fn mapping(&self, from: &Id, to: &Id) -> Option<Mapping> {
        self.maps.get(from, to).cloned().or_else(|| self.mapping_of_bubbles(from, to))
    }

    /// The map of a refinement, over as many levels as lie between the two sheets.
    pub fn mapping_of_bubbles(&self, from: &Id, to: &Id) -> Option<Mapping> {
        let (refinement, node) = (self.composite(from, to)?, |id: &Id| Element::Node(id.clone()));
        let pairs = refinement.pairs().map(|(id, image)| (node(id), node(image)));
        Some(Mapping::new(from.clone(), to.clone(), pairs))
    }

    /// The sheets onto which this one has a map.
    pub fn mapped_onto(&self, from: &Id) -> Vec<Id> {
        let stored = self.maps.0.iter().filter(|it| it.from == *from).map(|it| &it.to);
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

pub(crate) fn mend(project: &mut Project, before: &Project) {
    let is_unchanged = |id: &Id| match (project.net(id), project.system(id)) {
        (Some(net), _) => before.net(id).is_some_and(|old| Arc::ptr_eq(old, net)),
        (_, Some(system)) => before.system(id).is_some_and(|old| Arc::ptr_eq(old, system)),
        _ => false,
    };
    let exists = |id: &Id| project.contents().any(|(other, _)| other == id);
    let mended = |mapping: &Mapping| {
        if is_unchanged(&mapping.from) && is_unchanged(&mapping.to) {
            return mapping.clone();
        }
        let [ours, theirs] = [&mapping.from, &mapping.to]
            .map(|id| project.elements(id).into_iter().map(|it| it.0).collect::<HashSet<_>>());
        let is_kept = |(element, image): &(Element, Element)| {
            ours.contains(element) && theirs.contains(image)
        };
        if mapping.pairs().all(|pair| is_kept(&pair)) {
            return mapping.clone();
        }
        Mapping::new(mapping.from.clone(), mapping.to.clone(), mapping.pairs().filter(is_kept))
    };
    let kept = project.maps.0.iter().filter(|it| exists(&it.from) && exists(&it.to));
    project.maps = Maps(kept.map(mended).collect());
}
