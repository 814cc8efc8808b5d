//! A relation between the nodes of two nets or transition systems.

use crate::morphism::NodeMap;
use crate::net::Node;

/// It refers to nodes by position. A node may have no image, one, or several.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct NodeRelation {
    /// Both are sorted; the second has each pair reversed.
    forward: Vec<(Node, Node)>,
    backward: Vec<(Node, Node)>,
}

impl FromIterator<(Node, Node)> for NodeRelation {
    fn from_iter<I: IntoIterator<Item = (Node, Node)>>(pairs: I) -> Self {
        let mut forward = Vec::from_iter(pairs);
        forward.sort_unstable();
        forward.dedup();
        let mut backward: Vec<_> = forward.iter().map(|&(node, image)| (image, node)).collect();
        backward.sort_unstable();
        Self { forward, backward }
    }
}

impl From<&NodeMap> for NodeRelation {
    fn from(map: &NodeMap) -> Self {
        map.pairs().collect()
    }
}

impl NodeRelation {
    /// Each node of the source with each of its images.
    pub fn pairs(&self) -> impl Iterator<Item = (Node, Node)> + Clone + '_ {
        self.forward.iter().copied()
    }

    /// The target's nodes that a node of the source is related to.
    pub fn images(&self, node: impl Into<Node>) -> impl Iterator<Item = Node> + Clone {
        partners(&self.forward, node.into())
    }

    /// The source's nodes that are related to a node of the target.
    pub fn preimages(&self, image: impl Into<Node>) -> impl Iterator<Item = Node> + Clone {
        partners(&self.backward, image.into())
    }

    /// The first, if there are several.
    pub(super) fn image(&self, node: impl Into<Node>) -> Option<Node> {
        self.images(node).next()
    }

    pub(super) fn relates(&self, node: impl Into<Node>, image: impl Into<Node>) -> bool {
        self.forward.binary_search(&(node.into(), image.into())).is_ok()
    }

    /// The composite: first this relation, then `next`.
    #[cfg(test)]
    pub(crate) fn then(&self, next: &Self) -> Self {
        let onward = |(node, middle): (Node, Node)| next.images(middle).map(move |it| (node, it));
        self.pairs().flat_map(onward).collect()
    }
}

fn partners(pairs: &[(Node, Node)], node: Node) -> impl Iterator<Item = Node> + Clone {
    let rest = &pairs[pairs.partition_point(|(first, _)| *first < node)..];
    rest.iter().take_while(move |(first, _)| *first == node).map(|(_, second)| *second)
}
