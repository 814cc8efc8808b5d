//! How every family of morphisms reports a broken clause.

use std::fmt;

use crate::net::Node;
use crate::{Method, Verdict};

/// One clause of a definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Clause {
    name: &'static str,
    demand: &'static str,
}

impl Clause {
    /// Both nets are elementary net systems.
    pub const ELEMENTARY: Self = Self::new("elementary", "Both nets are elementary net systems");
    /// Both nets are covered by sequential components.
    pub const COVERED: Self = Self::new("smd", "Both nets are covered by sequential components");
    /// Every node has an image.
    pub const TOTAL: Self = Self::new("total", "Every node has an image");
    /// Every abstract node is an image.
    pub const ONTO: Self = Self::new("onto", "Every abstract node is an image");
    /// 1: places map onto the places.
    pub const PLACES: Self = Self::new("1", "Places map onto the places");
    /// 2: the initial marking maps onto the initial marking.
    pub const MARKING: Self = Self::new("2", "The initial marking maps onto the initial marking");
    /// 3: a transition has the inputs and outputs of its image.
    pub const ARCS: Self = Self::new("3", "A transition has the inputs and outputs of its image");
    /// 4: a transition in a bubble touches nothing outside it.
    pub const INNER: Self = Self::new("4", "A transition in a bubble touches nothing outside it");
    /// 5a: a bubble has no cycle.
    pub const ACYCLIC: Self = Self::new("5a", "A bubble has no cycle");
    /// 5b: each entry of a bubble can be entered.
    pub const ENTRIES: Self = Self::new("5b", "Each entry of a bubble can be entered");
    /// 5c: each exit of a bubble offers all its choices.
    pub const EXITS: Self = Self::new("5c", "Each exit of a bubble offers all its choices");
    /// 5d: arcs cross a bubble's border only at entries and exits.
    pub const MIDDLE: Self =
        Self::new("5d", "Arcs cross a bubble's border only at entries and exits");
    /// 5e: a bubble fills and empties as a whole.
    pub const ONE_TOKEN: Self = Self::new("5e", "A bubble fills and empties as a whole");

    /// `name` is what the definition calls it, and `demand` what it asks for, in plain words.
    pub(crate) const fn new(name: &'static str, demand: &'static str) -> Self {
        Self { name, demand }
    }

    /// Its number in the definition, or a word: "5a", "total".
    pub fn name(self) -> &'static str {
        self.name
    }

    /// What it asks for, in a few words.
    pub fn demand(self) -> &'static str {
        self.demand
    }
}

impl fmt::Display for Clause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// One spot at which a map breaks a clause.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// The one that is broken.
    pub clause: Clause,
    /// The nodes to light in the map's source.
    pub nodes: Vec<Node>,
    /// The nodes to light in its target.
    pub images: Vec<Node>,
    /// One whole sentence, in the user's names.
    pub sentence: String,
    /// A change that removes the violation, if one was found.
    pub mend: Option<Mend>,
}

impl Violation {
    pub(crate) fn new(clause: Clause, sentence: impl fmt::Display) -> Self {
        let sentence = crate::words::sentence(sentence);
        Self { clause, nodes: Vec::new(), images: Vec::new(), sentence, mend: None }
    }

    /// Lights these nodes of the source too.
    pub(crate) fn at(mut self, nodes: impl IntoIterator<Item = impl Into<Node>>) -> Self {
        self.nodes.extend(nodes.into_iter().map(Into::into));
        self
    }

    /// Lights these nodes of the target too.
    pub(crate) fn over(mut self, images: impl IntoIterator<Item = impl Into<Node>>) -> Self {
        self.images.extend(images.into_iter().map(Into::into));
        self
    }

    /// Holds if there are none.
    pub(crate) fn verdict(violations: Vec<Self>) -> Verdict<Vec<Self>> {
        Verdict::from_search(Method::DEFINITION, Ok(Some(violations).filter(|it| !it.is_empty())))
    }
}

/// A small change to the map that removes a violation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mend {
    /// The text of its button: Take “check” into “review”.
    pub label: String,
    /// Nodes of the source, each with where it is to go.
    pub moves: Vec<(Node, Destination)>,
}

/// Where a [`Mend`] maps a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Destination {
    /// With whatever else is mapped onto this node of the target.
    Onto(Node),
    /// Onto a node of its own, where the target is a quotient.
    Alone,
}
