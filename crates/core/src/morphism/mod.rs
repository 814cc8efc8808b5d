//! Maps between nets, and what they say of the two nets' behaviour.
//!
//! A [`NodeMap`] is any partial map. With its two nets it is a [`Morphism`], which can be judged
//! against the definitions of ω- and α-morphisms in Bernardinello, Mangioni and Pomello, *Local
//! state refinement on Elementary Net Systems: an approach based on morphisms*. Any total map, within
//! that theory or not, has an answer to [`Morphism::same_behaviour`].

mod alpha;
mod behaviour;
mod candidates;
mod canonical;
mod carry;
mod clause;
mod compare;
mod components;
#[cfg(test)]
pub(crate) mod fixtures;
mod isomorphism;
mod local;
mod map;
mod mend;
mod omega;
mod quotient;
mod same;
mod search;
#[cfg(test)]
mod tests;

pub use alpha::AlphaReport;
pub use behaviour::{Behaviour, Unreflected};
pub use carry::{Carried, CarriedOver, Trait};
pub use clause::{Clause, Destination, Mend, Violation};
pub use compare::{Comparison, Finals, bisimilar_nets, compare};
pub use isomorphism::{Mismatch, isomorphic_graphs, isomorphic_nets};
pub use local::{LocalDifference, LocalNets};
pub use map::{MapError, NodeMap};
pub use mend::Target;
pub use quotient::{Group, quotient};
pub use search::{find_alpha, search_verdict};

use crate::net::{Net, Node, PlaceId, TransitionId};
use crate::words::quoted;

/// A map with its two nets. Whether it is a morphism of any kind is for the checks to say.
#[derive(Clone, Debug)]
pub struct Morphism<'a> {
    source: &'a Net,
    target: &'a Net,
    map: &'a NodeMap,
    preimages: Vec<Vec<Node>>,
}

impl<'a> Morphism<'a> {
    /// `source` is the refined net and `target` the abstract one; `map` must be made for them.
    pub fn new(source: &'a Net, target: &'a Net, map: &'a NodeMap) -> Self {
        let mut preimages = vec![Vec::new(); target.node_count()];
        map.pairs().for_each(|(node, image)| preimages[target.node_index(image)].push(node));
        Self { source, target, map, preimages }
    }

    /// The refined net.
    pub fn source(&self) -> &'a Net {
        self.source
    }

    /// The abstract net.
    pub fn target(&self) -> &'a Net {
        self.target
    }

    /// From the source's nodes to the target's.
    pub fn map(&self) -> &'a NodeMap {
        self.map
    }

    /// The nodes mapped onto `image`, sorted, so with the places first.
    pub fn preimage(&self, image: impl Into<Node>) -> &[Node] {
        &self.preimages[self.target.node_index(image)]
    }

    /// The abstract places onto which more than one node is mapped.
    pub(crate) fn refined_places(&self) -> impl Iterator<Item = PlaceId> + '_ {
        self.target.places().filter(|place| self.preimage(*place).len() > 1)
    }

    fn places_of(&self, image: impl Into<Node>) -> impl Iterator<Item = PlaceId> + Clone + '_ {
        self.preimage(image).iter().filter_map(|node| node.place())
    }

    /// The transitions that are mapped onto one of these.
    fn lifted(&self, images: &[TransitionId]) -> Vec<TransitionId> {
        let nodes = images.iter().flat_map(|image| self.preimage(*image));
        nodes.filter_map(|node| node.transition()).collect()
    }

    /// Those of the transitions that lie in the place's bubble, and the others.
    fn inside_and_outside(
        &self,
        place: PlaceId,
        transitions: &[TransitionId],
    ) -> (Vec<TransitionId>, Vec<TransitionId>) {
        transitions.iter().partition(|it| self.map.get(**it) == self.map.get(place))
    }

    fn named(&self, node: impl Into<Node>) -> String {
        quoted(self.source.name(node))
    }

    fn named_image(&self, image: impl Into<Node>) -> String {
        quoted(self.target.name(image))
    }
}
