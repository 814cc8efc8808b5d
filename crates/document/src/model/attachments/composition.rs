//! The recipe of a net that is built from other nets.

use std::collections::BTreeSet;

use kurbo::Vec2;
use refinet_core::compose::Gluing;
use serde::{Deserialize, Serialize};

use crate::model::{Id, Table, coordinates, is_default};

/// How the parts are put together.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum By {
    Labels,
    /// ⊕. The first part is the root of the service tree.
    Places,
    Interface {
        net: Id,
        gluing: Gluing,
    },
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Composition {
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) by: Option<By>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) parts: Vec<Id>,
    /// The part whose places an observer sees, on an interface.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) attacker: Option<Id>,
    /// The places that an observer sees, where there is no attacker.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) observed: BTreeSet<Id>,
    /// The final marking, where it was declared on the whole and is not that of the parts.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) final_tokens: Option<Table<u64>>,
    /// The other ends that go with that final marking.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) other_ends: Vec<Table<u64>>,
    /// As those of a sheet.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) coloured_ends: Vec<Table<String>>,
    /// The sheet's own net was edited, so it no longer follows its parts.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) frozen: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) touches: Touches,
    #[serde(skip)]
    pub(crate) built: Built,
}

/// What the last build found.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Built {
    /// For each node that belongs to one part alone, that part's position.
    pub(crate) homes: Table<usize>,
    pub(crate) remarks: Vec<(String, Vec<Id>)>,
    pub(crate) trouble: Option<String>,
}

/// What the user did to the drawing of a live sheet, kept so that it outlasts a rebuild.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Touches {
    /// From where the build puts a node to where the user wants it.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) moves: Table<Offset>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) names: Table<Option<Offset>>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) routes: Vec<Route>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Offset(#[serde(with = "coordinates")] pub(crate) Vec2);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Route {
    pub(crate) from: Id,
    pub(crate) to: Id,
    /// Measured from the node at which the arc starts.
    pub(crate) bends: Vec<Offset>,
    pub(crate) curved: bool,
}
