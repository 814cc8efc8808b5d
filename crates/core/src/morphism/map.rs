//! A partial map from the nodes of one net to those of another.

use crate::net::{Marking, Net, Node, PlaceId, TransitionId};

/// Why some pairs of ids are no map.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MapError {
    /// This id is no node of the source.
    #[error("the map names “{0}”, which is no node of the refined net")]
    UnknownNode(String),
    /// An image is no node of the target.
    #[error("the map sends “{node}” to “{image}”, which is no node of the abstract net")]
    UnknownImage {
        /// The id that is mapped.
        node: String,
        /// The unknown id.
        image: String,
    },
    /// This node has two images.
    #[error("the map gives “{0}” two images")]
    TwoImages(String),
    /// The map must be total, and misses the nodes that the text lists.
    #[error("the map misses {0}")]
    Missing(String),
}

/// It refers to nodes by position, so it means something only beside its two nets.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct NodeMap {
    places: Vec<Option<Node>>,
    transitions: Vec<Option<Node>>,
}

impl NodeMap {
    /// With the image that the function gives each node of the source.
    pub fn from_fn(source: &Net, mut image: impl FnMut(Node) -> Option<Node>) -> Self {
        Self {
            places: source.places().map(|place| image(place.into())).collect(),
            transitions: source.transitions().map(|it| image(it.into())).collect(),
        }
    }

    /// One that maps no node.
    pub fn empty(source: &Net) -> Self {
        Self::from_fn(source, |_| None)
    }

    pub(crate) fn identity(net: &Net) -> Self {
        Self::from_fn(net, Some)
    }

    /// From pairs of ids. The map may be partial; see [`require_total`](Self::require_total).
    pub fn from_ids(
        source: &Net,
        target: &Net,
        pairs: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    ) -> Result<Self, MapError> {
        let mut map = Self::empty(source);
        for (node, image) in pairs {
            let (id, image) = (node.as_ref(), image.as_ref());
            let node = source.find(id).ok_or_else(|| MapError::UnknownNode(id.to_owned()))?;
            let image = target.find(image).ok_or_else(|| MapError::UnknownImage {
                node: id.to_owned(),
                image: image.to_owned(),
            })?;
            if map.get(node).is_some_and(|earlier| earlier != image) {
                return Err(MapError::TwoImages(id.to_owned()));
            }
            map.set(node, Some(image));
        }
        Ok(map)
    }

    /// The error names the nodes without an image.
    pub fn require_total(&self, source: &Net) -> Result<(), MapError> {
        if self.is_total() {
            return Ok(());
        }
        let ids = self.unmapped().map(|node| crate::words::quoted(source.id(node)));
        Err(MapError::Missing(crate::words::listed(ids)))
    }

    /// The node's image, if it has one.
    pub fn get(&self, node: impl Into<Node>) -> Option<Node> {
        match node.into() {
            Node::Place(place) => self.places[place.index()],
            Node::Transition(transition) => self.transitions[transition.index()],
        }
    }

    pub(crate) fn set(&mut self, node: impl Into<Node>, image: Option<Node>) {
        match node.into() {
            Node::Place(place) => self.places[place.index()] = image,
            Node::Transition(transition) => self.transitions[transition.index()] = image,
        }
    }

    /// Each node that has an image, with it.
    pub fn pairs(&self) -> impl Iterator<Item = (Node, Node)> + '_ {
        self.nodes().filter_map(|node| Some((node, self.get(node)?)))
    }

    /// The id of each mapped node, with that of its image.
    pub fn id_pairs<'a>(
        &'a self,
        source: &'a Net,
        target: &'a Net,
    ) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.pairs().map(|(node, image)| (source.id(node), target.id(image)))
    }

    /// The nodes without an image.
    pub fn unmapped(&self) -> impl Iterator<Item = Node> + '_ {
        self.nodes().filter(|node| self.get(*node).is_none())
    }

    /// Whether every node has an image.
    pub fn is_total(&self) -> bool {
        self.unmapped().next().is_none()
    }

    /// The composite: first this map, then `next`.
    #[must_use]
    pub fn then(&self, next: &Self) -> Self {
        let onward = |images: &[Option<Node>]| {
            images.iter().map(|image| image.and_then(|image| next.get(image))).collect()
        };
        Self { places: onward(&self.places), transitions: onward(&self.transitions) }
    }

    /// The image of a marking as a set: one token on each place that has a marked preimage.
    pub fn marking(&self, marking: &Marking, target: &Net) -> Marking {
        let mut image = Marking::empty(target.place_count());
        for place in marking.marked().filter_map(|(place, _)| self.get(place)?.place()) {
            image[place] = 1;
        }
        image
    }

    /// The sorted set of the nodes' images.
    pub(crate) fn images(&self, nodes: impl IntoIterator<Item = impl Into<Node>>) -> Vec<Node> {
        let mut images: Vec<Node> = nodes.into_iter().filter_map(|node| self.get(node)).collect();
        images.sort_unstable();
        images.dedup();
        images
    }

    fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        let places = (0..self.places.len()).map(|index| PlaceId::new(index).into());
        places.chain((0..self.transitions.len()).map(|index| TransitionId::new(index).into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::net;

    #[test]
    fn a_composite_is_undefined_where_either_map_is() {
        let (a, b, c) = (net("t: p > q"), net("u: r > s"), net("v: x > y"));
        let first = NodeMap::from_ids(&a, &b, [("p", "r"), ("q", "s")]).unwrap();
        let second = NodeMap::from_ids(&b, &c, [("r", "y"), ("u", "v")]).unwrap();
        let both = first.then(&second);
        assert_eq!(both.id_pairs(&a, &c).collect::<Vec<_>>(), [("p", "y")]);
        assert_eq!(both.require_total(&a).unwrap_err().to_string(), "the map misses “q” and “t”");
    }
}
