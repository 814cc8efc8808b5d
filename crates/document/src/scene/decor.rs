//! What is shown on a net besides the net: tokens in play, lights, bubbles.

use foldhash::HashMap;
use refinet_core::net::{Marking, Node};

use super::{Ink, Shape};

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct NodeLook {
    /// Tints the inside, and the outline unless that has an ink of its own.
    pub tint: Option<Ink>,
    pub outline: Option<Ink>,
    /// A halo round the node.
    pub glow: Option<Ink>,
    pub dashed: bool,
    pub faded: bool,
    /// Neither it nor its caption is drawn.
    pub hidden: bool,
    /// Its name is the last to give way.
    pub is_wanted: bool,
    /// Shown in place of what the marking says.
    pub tokens: Option<u64>,
    /// Tokens that are wanted here, drawn as dashed rings.
    pub missing: u64,
    /// A short text in a pill at the node's corner.
    pub badge: Option<(String, Ink)>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ArcLook {
    pub ink: Option<Ink>,
    /// Neither it nor its caption is drawn.
    pub hidden: bool,
    pub dashed: bool,
    pub faded: bool,
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Decor {
    /// Shown in place of the initial marking.
    pub marking: Option<Marking>,
    /// Painted before the net.
    pub under: Vec<Shape>,
    /// Painted after it.
    pub over: Vec<Shape>,
    nodes: HashMap<Node, NodeLook>,
    arcs: HashMap<(Node, Node), ArcLook>,
}

impl Decor {
    pub fn node(&mut self, node: impl Into<Node>) -> &mut NodeLook {
        self.nodes.entry(node.into()).or_default()
    }

    /// The look of every arc from one node to the other.
    pub fn arc(&mut self, from: impl Into<Node>, to: impl Into<Node>) -> &mut ArcLook {
        self.arcs.entry((from.into(), to.into())).or_default()
    }

    /// Gives the nodes a halo and an outline of one ink.
    pub fn light(&mut self, nodes: impl IntoIterator<Item = impl Into<Node>>, ink: Ink) {
        for node in nodes {
            let look = self.node(node);
            (look.glow, look.outline) = (Some(ink), Some(ink));
        }
    }

    pub fn node_look(&self, node: Node) -> Option<&NodeLook> {
        self.nodes.get(&node)
    }

    pub(crate) fn arc_look(&self, from: Node, to: Node) -> ArcLook {
        self.arcs.get(&(from, to)).copied().unwrap_or_default()
    }

    /// The tokens to show on a node that initially holds `initial`.
    pub fn tokens(&self, node: Node, initial: u64) -> u64 {
        let in_play = || self.marking.as_ref()?.counts().get(node.place()?.index()).copied();
        self.node_look(node).and_then(|look| look.tokens).or_else(in_play).unwrap_or(initial)
    }
}
