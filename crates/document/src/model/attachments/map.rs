//! The one kind of map: a relation between two nets, or between two transition systems. A net's
//! bubbles are the case in which no node has several images.

use std::collections::{BTreeMap, BTreeSet};

use refinet_core::morphism::NodeMap;
use refinet_core::net::Net;
use serde::{Deserialize, Serialize};

use crate::model::{Id, Table, is_default};

/// What a map can relate.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Element {
    /// A place, a transition or a state.
    Node(Id),
    /// All the steps of a transition system that carry this name.
    Event(Id),
}

/// The map that a net holds itself, and shows as its bubbles.
pub type Refinement = Mapping;

/// It may be partial, and may give a node several images.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Mapping {
    /// Empty while a net holds the map.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) from: Id,
    /// In a file, that the net `from` holds the map.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) bubbles: bool,
    /// The abstract sheet; without one the bubbles define a quotient.
    #[serde(skip_serializing_if = "is_default", alias = "to")]
    pub(crate) onto: Option<Id>,
    /// From a node to a node of the abstract sheet, or else to the id of its bubble.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) map: Table<Id>,
    /// The nodes that have more than one image, and so are not in `map`.
    #[serde(skip_serializing_if = "is_default", alias = "nodes")]
    pub(crate) several: Table<BTreeSet<Id>>,
    /// Between transition systems.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) events: Table<BTreeSet<Id>>,
    /// What the user calls the bubbles of a quotient.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) names: Table<String>,
    /// Nodes that are meant to have no image.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) added: BTreeSet<Id>,
    /// The bubbles of a quotient that stand for a transition, though they hold places.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) subprocesses: BTreeSet<Id>,
    /// Format 1's folded bubbles. Reading a file makes parts of them.
    #[serde(skip_serializing)]
    pub(crate) collapsed: BTreeSet<Id>,
}

impl Mapping {
    /// A map onto the sheet `target`, from pairs of a node and its image. Nodes that it does not
    /// mention are left to place.
    pub fn onto(target: Id, pairs: impl IntoIterator<Item = (Id, Id)>) -> Self {
        Self { onto: Some(target), map: pairs.into_iter().collect(), ..Self::default() }
    }

    /// The same, from a map between the nets that the two sheets draw.
    pub fn from_map(target: Id, map: &NodeMap, refined: &Net, abstract_net: &Net) -> Self {
        let pairs = map.id_pairs(refined, abstract_net);
        Self::onto(target, pairs.map(|(node, image)| (node.into(), image.into())))
    }

    /// Marks nodes as added by a partial map, rather than as left to place.
    #[must_use]
    pub fn with_added(mut self, nodes: impl IntoIterator<Item = Id>) -> Self {
        self.added.extend(nodes);
        self
    }

    /// The abstract sheet, if there is one.
    pub fn target(&self) -> Option<&Id> {
        self.onto.as_ref()
    }

    /// Whether there is neither an abstract sheet nor a bubble.
    pub fn is_empty(&self) -> bool {
        self.onto.is_none() && self.map.is_empty()
    }

    /// The node's image on the abstract sheet, or else the id of its bubble.
    pub fn image(&self, node: &Id) -> Option<&Id> {
        self.map.get(node)
    }

    /// `added` says that having no image is meant.
    pub(crate) fn set_image(&mut self, node: &Id, image: Option<Id>, added: bool) {
        self.several.remove(node);
        match image {
            Some(image) => self.map.insert(node.clone(), image),
            None => _ = self.map.remove(node),
        }
        if added {
            self.added.insert(node.clone());
        } else {
            self.added.remove(node);
        }
    }

    /// Whether the node has no image, and that is not meant.
    pub(crate) fn leaves_open(&self, node: &Id) -> bool {
        !self.map.contains(node) && !self.several.contains(node) && !self.added.contains(node)
    }

    pub fn pairs(&self) -> impl Iterator<Item = (&Id, &Id)> {
        self.map.iter()
    }

    pub fn added(&self) -> &BTreeSet<Id> {
        &self.added
    }

    /// The map between the nets that the two sheets draw. Entries that name no node are left out.
    pub fn node_map(&self, refined: &Net, abstract_net: &Net) -> NodeMap {
        NodeMap::from_fn(refined, |node| {
            abstract_net.find(self.image(&refined.id(node).into())?.as_str())
        })
    }

    /// The nodes that are mapped onto each image.
    pub(crate) fn classes(&self) -> BTreeMap<&Id, Vec<&Id>> {
        let mut classes: BTreeMap<&Id, Vec<&Id>> = BTreeMap::new();
        self.pairs().for_each(|(node, image)| classes.entry(image).or_default().push(node));
        classes
    }
}

impl Mapping {
    pub(crate) fn new(
        from: Id,
        to: Id,
        pairs: impl IntoIterator<Item = (Element, Element)>,
    ) -> Self {
        let mut mapping = Self { from, onto: Some(to), ..Self::default() };
        pairs.into_iter().for_each(|(element, image)| mapping.relate(&element, &image));
        mapping
    }

    pub(crate) fn from(&self) -> &Id {
        &self.from
    }

    /// A quotient is a net's map onto itself.
    pub(crate) fn to(&self) -> &Id {
        self.onto.as_ref().unwrap_or(&self.from)
    }

    /// Each element with each of its images.
    pub fn related(&self) -> impl Iterator<Item = (Element, Element)> + '_ {
        fn all(table: &Table<BTreeSet<Id>>) -> impl Iterator<Item = (&Id, &Id)> {
            table.iter().flat_map(|(id, images)| images.iter().map(move |image| (id, image)))
        }
        let both = |kind: fn(Id) -> Element| {
            move |(id, image): (&Id, &Id)| (kind(id.clone()), kind(image.clone()))
        };
        let nodes = self.pairs().chain(all(&self.several)).map(both(Element::Node));
        nodes.chain(all(&self.events).map(both(Element::Event)))
    }

    /// Whether the two relate the same elements, however they are drawn.
    pub fn agrees_with(&self, other: &Self) -> bool {
        self.related().eq(other.related())
    }

    /// Adds an image to those that the element has. A state and an event cannot be related.
    pub fn relate(&mut self, element: &Element, image: &Element) {
        let (table, id, image) = match (element, image) {
            (Element::Node(id), Element::Node(image)) => (&mut self.several, id, image),
            (Element::Event(id), Element::Event(image)) => (&mut self.events, id, image),
            _ => return,
        };
        let mut images = table.get(id).cloned().unwrap_or_default();
        images.insert(image.clone());
        if matches!(element, Element::Event(_)) {
            return table.insert(id.clone(), images);
        }
        images.extend(self.image(id).cloned());
        self.set_images(id, images);
    }

    pub(crate) fn set_images(&mut self, node: &Id, mut images: BTreeSet<Id>) {
        let only = if images.len() == 1 { images.pop_first() } else { None };
        self.set_image(node, only, false);
        if !images.is_empty() {
            self.several.insert(node.clone(), images);
        }
    }

    /// Leaves the element without an image.
    pub fn forget(&mut self, element: &Element) {
        match element {
            Element::Node(id) => self.set_image(id, None, false),
            Element::Event(id) => _ = self.events.remove(id),
        }
    }
}

/// The maps that are no net's bubbles; at most one from any sheet to any other.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Maps(pub(crate) Vec<Mapping>);

impl Maps {
    /// Replaces the map between the same two sheets.
    pub fn set(&mut self, mapping: Mapping) {
        match self.0.iter_mut().find(|it| (&it.from, it.to()) == (&mapping.from, mapping.to())) {
            Some(old) => *old = mapping,
            None => self.0.push(mapping),
        }
    }

    pub fn remove(&mut self, from: &Id, to: &Id) {
        self.0.retain(|it| (&it.from, it.to()) != (from, to));
    }

    pub fn get(&self, from: &Id, to: &Id) -> Option<&Mapping> {
        self.0.iter().find(|it| (&it.from, it.to()) == (from, to))
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Mapping> {
        self.0.iter()
    }
}
