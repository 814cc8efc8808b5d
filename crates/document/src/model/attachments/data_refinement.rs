//! What a coloured net keeps of its data refinement.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::model::{Id, is_default};

/// The net that a coloured net is compared with, and how its colours are abstracted.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct DataRefinement {
    /// The more abstract net.
    #[serde(skip_serializing_if = "is_default")]
    pub refines: Option<Id>,
    /// By the names of this net's colour sets.
    #[serde(skip_serializing_if = "is_default")]
    pub sets: BTreeMap<String, SetAbstraction>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct SetAbstraction {
    /// The set's definition in a derived net, such as `with low | high`.
    #[serde(skip_serializing_if = "is_default")]
    pub onto: String,
    /// A function, or a table such as `0 => low | _ => high`.
    #[serde(skip_serializing_if = "is_default")]
    pub by: String,
}
