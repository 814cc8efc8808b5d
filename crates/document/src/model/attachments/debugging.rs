//! The questions and runs saved with a net.

use serde::{Deserialize, Serialize};

use crate::model::{Id, is_default};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Debugging {
    /// Conditions and temporal formulas as the user typed them, for `Query::parse_by_names`.
    #[serde(skip_serializing_if = "is_default")]
    pub questions: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub runs: Vec<SavedRun>,
}

/// A run kept by the ids of its transitions, which outlive edits.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SavedRun {
    pub name: String,
    pub steps: Vec<Id>,
    /// In a coloured net, the values of each step's variables.
    #[serde(default, skip_serializing_if = "is_default")]
    pub bindings: Vec<Vec<(String, String)>>,
}
