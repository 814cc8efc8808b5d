//! A net's bubbles, and its map onto an abstract net.
//!
//! The abstract net is either another sheet, or the live quotient, which is derived from the
//! bubbles and never stored.

mod abstraction;
mod chain;
pub mod derivation;
mod evident;
mod gestures;
mod live;
mod outline;
mod picture;
#[cfg(test)]
mod tests;
mod upkeep;

use std::collections::{BTreeMap, BTreeSet};

use refinet_core::morphism::NodeMap;
use refinet_core::net::Net;
use serde::{Deserialize, Serialize};

pub use abstraction::{Abstraction, Bubble};
pub(crate) use outline::soft_outline;
pub use picture::{Outlines, draw_bubbles};
pub(crate) use upkeep::mend;

use crate::model::{Id, Table, is_default};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Refinement {
    /// The abstract sheet; without one the bubbles define a quotient.
    #[serde(skip_serializing_if = "is_default")]
    onto: Option<Id>,
    /// From a node to a node of the abstract sheet, or else to the id of its bubble.
    #[serde(skip_serializing_if = "is_default")]
    map: Table<Id>,
    /// What the user calls the bubbles of a quotient.
    #[serde(skip_serializing_if = "is_default")]
    names: Table<String>,
    /// Nodes that are meant to have no image.
    #[serde(skip_serializing_if = "is_default")]
    added: BTreeSet<Id>,
    /// The images whose bubbles are drawn as one place.
    #[serde(skip_serializing_if = "is_default")]
    collapsed: BTreeSet<Id>,
}

impl Refinement {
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

    pub fn pairs(&self) -> impl Iterator<Item = (&Id, &Id)> {
        self.map.iter()
    }

    pub fn added(&self) -> &BTreeSet<Id> {
        &self.added
    }

    pub fn is_collapsed(&self, image: &Id) -> bool {
        self.collapsed.contains(image)
    }

    pub fn set_collapsed(&mut self, image: &Id, collapsed: bool) {
        if collapsed {
            self.collapsed.insert(image.clone());
        } else {
            self.collapsed.remove(image);
        }
    }

    /// The map between the nets that the two sheets draw. Entries that name no node are left out.
    pub fn node_map(&self, refined: &Net, abstract_net: &Net) -> NodeMap {
        NodeMap::from_fn(refined, |node| {
            abstract_net.find(self.image(&refined.id(node).into())?.as_str())
        })
    }

    /// The nodes that are mapped onto each image.
    fn classes(&self) -> BTreeMap<&Id, Vec<&Id>> {
        let mut classes: BTreeMap<&Id, Vec<&Id>> = BTreeMap::new();
        self.pairs().for_each(|(node, image)| classes.entry(image).or_default().push(node));
        classes
    }
}
