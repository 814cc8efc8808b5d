//! The rules that made a net or its bubbles, step by step.

use refinet_core::net::Semantics;
use refinet_core::rules::Step;
use serde::{Deserialize, Serialize};

use crate::model::{Arc, Id, Place, Table, Transition, is_default};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Derivation {
    pub(crate) steps: Vec<Entry>,
    /// How many of the last steps have been walked back.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) taken_back: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    pub(crate) action: Action,
    /// The names that its nodes had at the time.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) subject: String,
    /// What the sheet has on the other side of this step.
    #[serde(default)]
    pub(crate) other: Patch,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Action {
    /// A rule that changed the sheet's net.
    Rule(Step),
    /// A rule that changed the live quotient. A bubble is named by any of its members.
    Bubble(Step),
    Replace,
    ByHand,
}

/// The difference between a sheet before and after a step.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Patch {
    #[serde(skip_serializing_if = "Table::is_empty")]
    pub(crate) places: Table<Option<Place>>,
    #[serde(skip_serializing_if = "Table::is_empty")]
    pub(crate) transitions: Table<Option<Transition>>,
    #[serde(skip_serializing_if = "Table::is_empty")]
    pub(crate) arcs: Table<Option<Arc>>,
    #[serde(skip_serializing_if = "Table::is_empty")]
    pub(crate) images: Table<Image>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) declares_final: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) semantics: Option<Semantics>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Image {
    Unmapped,
    Added,
    Onto(Id),
}
