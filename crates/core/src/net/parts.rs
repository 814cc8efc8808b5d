//! What a net is made of.

use serde::{Deserialize, Serialize};

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The one at this position, counted from 0.
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// Its position, counted from 0.
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

index_type! {
    /// A place's position in one net. Only its id in the file outlives an edit.
    PlaceId
}
index_type! {
    /// A transition's position in one net. Only its id in the file outlives an edit.
    TransitionId
}

/// A place or a transition of a net.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Node {
    /// A place.
    Place(PlaceId),
    /// A transition.
    Transition(TransitionId),
}

impl Node {
    /// `None` for a transition.
    pub fn place(self) -> Option<PlaceId> {
        match self {
            Self::Place(place) => Some(place),
            Self::Transition(_) => None,
        }
    }

    /// `None` for a place.
    pub fn transition(self) -> Option<TransitionId> {
        match self {
            Self::Transition(transition) => Some(transition),
            Self::Place(_) => None,
        }
    }

    /// Whether it is a place.
    pub fn is_place(self) -> bool {
        matches!(self, Self::Place(_))
    }
}

impl From<PlaceId> for Node {
    fn from(place: PlaceId) -> Self {
        Self::Place(place)
    }
}

impl From<TransitionId> for Node {
    fn from(transition: TransitionId) -> Self {
        Self::Transition(transition)
    }
}

/// The firing rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Semantics {
    /// Markings are sets, and a marked output place blocks a transition.
    Elementary,
    /// A place holds any number of tokens, up to its capacity.
    #[default]
    PlaceTransition,
}

/// The direction of an open net's interface place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Port {
    /// Other nets put tokens on it.
    Input,
    /// Other nets take tokens from it.
    Output,
}

/// What a net knows of a place, besides its tokens and arcs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// No other node of the net has it.
    pub id: String,
    /// It may be empty, or shared with other nodes.
    pub name: String,
    /// The most tokens that a firing may leave here.
    pub capacity: Option<u64>,
    /// Its role in the interface of an open net.
    pub port: Option<Port>,
    /// Whether it holds no tokens of its own, and only lets a question speak of colours.
    pub(crate) is_gauge: bool,
}

impl Place {
    /// One that is no port, and has no capacity.
    pub fn new(id: impl Into<String>, name: impl Into<String>) -> Self {
        Self { id: id.into(), name: name.into(), capacity: None, port: None, is_gauge: false }
    }
}

/// What a net knows of a transition, besides its arcs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transition {
    /// No other node of the net has it.
    pub id: String,
    /// It may be empty, or shared with other nodes.
    pub name: String,
    /// `None` is silent.
    pub label: Option<String>,
}

impl Transition {
    /// Without a label it is silent.
    pub fn new(id: impl Into<String>, name: impl Into<String>, label: Option<String>) -> Self {
        Self { id: id.into(), name: name.into(), label }
    }
}

/// What an arc does, as its transition sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ArcKind {
    /// Needs as many tokens as its weight, and leaves them.
    Read,
    /// Needs fewer tokens than its weight.
    Inhibitor,
    /// Takes tokens from the place.
    Input,
    /// Empties the place, after the inputs are taken and before the outputs are put.
    Reset,
    /// Puts tokens on the place.
    Output,
}

/// What one transition does with one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Arc {
    /// Its transition.
    pub transition: TransitionId,
    /// What it does.
    pub kind: ArcKind,
    /// Its place.
    pub place: PlaceId,
    /// With how many tokens; at least 1.
    pub weight: u64,
}
