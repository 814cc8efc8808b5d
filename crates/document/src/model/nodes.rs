//! The things drawn on a sheet. A position is a node's centre, with y growing downwards.

use std::collections::BTreeMap;

use kurbo::{Point, Vec2};
use refinet_core::net::Port;
use serde::{Deserialize, Serialize};

use super::{Id, coordinates, is_default};

/// A drawn place.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Place {
    /// It may be empty, or shared with other nodes.
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    /// Its centre.
    #[serde(with = "coordinates")]
    pub at: Point,
    /// In the initial marking.
    #[serde(skip_serializing_if = "is_default")]
    pub tokens: u64,
    /// Counts only if the sheet declares a final marking.
    #[serde(skip_serializing_if = "is_default")]
    pub final_tokens: u64,
    /// The most tokens that it can hold; `None` for no limit.
    #[serde(skip_serializing_if = "is_default")]
    pub capacity: Option<u64>,
    /// Its role in the interface of an open net.
    #[serde(skip_serializing_if = "is_default")]
    pub port: Option<Port>,
    /// Whether an observer sees it.
    #[serde(skip_serializing_if = "is_default")]
    pub observed: bool,
    /// In a coloured net; if it is empty, the tokens are plain.
    #[serde(skip_serializing_if = "is_default")]
    pub colour_set: String,
    /// The initial marking of a coloured place, as an expression.
    #[serde(skip_serializing_if = "is_default")]
    pub coloured_tokens: String,
    /// From the node's centre to its name's, where the user has put the name.
    #[serde(with = "coordinates", skip_serializing_if = "is_default")]
    pub name_offset: Option<Vec2>,
    /// What messages call it if it has no name. It is not drawn.
    #[serde(skip_serializing_if = "is_default")]
    pub alias: String,
    /// What its file said of it that has no part in the token game.
    #[serde(skip_serializing_if = "is_default")]
    pub aside: BTreeMap<Aside, String>,
}

/// A kind of fact that is kept with a node, and that verdicts ignore.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Aside {
    /// How long firing takes.
    Delay,
    /// When a transition may fire, or how old tokens may be.
    Interval,
    /// How often a transition fires in a stochastic net.
    Rate,
    /// How likely a transition is among its rivals.
    Weight,
    /// Its rank, in a net without colours.
    Priority,
    /// A program that runs when the transition fires, and gives no value to the net.
    Code,
}

impl Aside {
    pub(crate) const ALL: [Self; 6] =
        [Self::Delay, Self::Interval, Self::Rate, Self::Weight, Self::Priority, Self::Code];

    /// What one of them is called.
    pub fn title(self) -> &'static str {
        match self {
            Self::Delay => "delay",
            Self::Interval => "interval",
            Self::Rate => "rate",
            Self::Weight => "weight",
            Self::Priority => "priority",
            Self::Code => "code",
        }
    }

    /// What a verdict says that it ignores.
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Delay | Self::Interval => "time",
            Self::Rate => "rates",
            Self::Weight => "probabilities",
            Self::Priority => "priorities",
            Self::Code => "the side effects of code segments",
        }
    }
}

impl Place {
    /// Without tokens.
    pub fn new(name: impl Into<String>, at: Point) -> Self {
        Self { name: name.into(), at, ..Self::default() }
    }
}

/// What an observer sees when a transition fires.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Label {
    /// The transition's name; nothing, if it has none.
    #[default]
    Name,
    /// It is not seen: τ.
    Silent,
    /// It is seen as this action.
    Action(String),
}

impl Label {
    /// The shortest way to give a transition of this name this label.
    pub fn of(name: &str, label: Option<&str>) -> Self {
        match label {
            None | Some("") => Self::Silent,
            Some(label) if label == name => Self::Name,
            Some(label) => Self::Action(label.to_owned()),
        }
    }
}

/// A drawn transition.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Transition {
    /// It may be empty, or shared with other nodes.
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    /// Its centre.
    #[serde(with = "coordinates")]
    pub at: Point,
    /// What is seen when it fires.
    #[serde(skip_serializing_if = "is_default")]
    pub label: Label,
    /// In a coloured net; if it is empty, it is true.
    #[serde(skip_serializing_if = "is_default")]
    pub guard: String,
    /// In a coloured net, an expression for its rank. The smallest number goes first.
    #[serde(skip_serializing_if = "is_default")]
    pub priority: String,
    /// Where the user has put its name; `None` to place it automatically.
    #[serde(with = "coordinates", skip_serializing_if = "is_default")]
    pub name_offset: Option<Vec2>,
    /// What messages call it if it has no name. It is not drawn.
    #[serde(skip_serializing_if = "is_default")]
    pub alias: String,
    /// What its file said of it that has no part in the token game.
    #[serde(skip_serializing_if = "is_default")]
    pub aside: BTreeMap<Aside, String>,
}

impl Transition {
    /// Labelled by its name.
    pub fn new(name: impl Into<String>, at: Point) -> Self {
        Self { name: name.into(), at, ..Self::default() }
    }

    /// `None` if it is silent.
    pub fn action(&self) -> Option<&str> {
        let action = match &self.label {
            Label::Name => &self.name,
            Label::Silent => return None,
            Label::Action(action) => action,
        };
        (!action.is_empty()).then_some(action)
    }
}

/// All but `Plain` lead from a place to a transition.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ArcStyle {
    /// Takes or puts tokens.
    #[default]
    Plain,
    /// Needs the tokens, and leaves them.
    Read,
    /// Needs fewer tokens than its weight.
    Inhibitor,
    /// Empties the place.
    Reset,
}

/// A drawn arc between a place and a transition. Only a plain one may start at the transition.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Arc {
    /// The node at which it starts.
    pub from: Id,
    /// The node at which it ends.
    pub to: Id,
    /// What it does with its place.
    #[serde(default, skip_serializing_if = "is_default")]
    pub style: ArcStyle,
    /// At least 1.
    #[serde(default = "one", skip_serializing_if = "is_one")]
    pub weight: u64,
    /// What it carries in a coloured net.
    #[serde(default, skip_serializing_if = "is_default")]
    pub expression: String,
    /// The points that it passes, from its start on.
    #[serde(default, with = "coordinates", skip_serializing_if = "Vec::is_empty")]
    pub bends: Vec<Point>,
    /// Whether it passes its bends in a curve.
    #[serde(default, skip_serializing_if = "is_default")]
    pub curved: bool,
}

impl Arc {
    /// A straight, plain arc of weight 1.
    pub fn new(from: Id, to: Id) -> Self {
        Self {
            from,
            to,
            style: ArcStyle::Plain,
            weight: 1,
            expression: String::new(),
            bends: Vec::new(),
            curved: false,
        }
    }
}

fn one() -> u64 {
    1
}

fn is_one(weight: &u64) -> bool {
    *weight == 1
}

/// Free text; `at` is its top left corner.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Note {
    /// It may have several lines.
    pub text: String,
    /// Its top left corner.
    #[serde(with = "coordinates")]
    pub at: Point,
}

impl Note {
    /// With this text at this position.
    pub fn new(text: impl Into<String>, at: Point) -> Self {
        Self { text: text.into(), at }
    }
}

/// Place or transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NodeKind {
    /// A place.
    Place,
    /// A transition.
    Transition,
}

impl NodeKind {
    /// The kind that an arc from this one leads to.
    #[must_use]
    pub fn other(self) -> Self {
        match self {
            Self::Place => Self::Transition,
            Self::Transition => Self::Place,
        }
    }
}

/// Something that can be selected. Nodes, arcs and notes each have ids of their own.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    /// A place or a transition.
    Node(Id),
    /// An arc.
    Arc(Id),
    /// A note.
    Note(Id),
}

impl Item {
    /// `None` for an arc or a note.
    pub fn node(&self) -> Option<&Id> {
        match self {
            Self::Node(id) => Some(id),
            Self::Arc(_) | Self::Note(_) => None,
        }
    }
}
