//! What a project holds.

#[doc(hidden)]
pub mod attachments;
mod changes;
pub(crate) mod coordinates;
mod id;
mod lookup;
pub(crate) mod meter;
mod nodes;
mod parts;
mod project;
mod rebuilding;
mod sheet;
mod system;
mod table;
mod translate;
mod validity;

pub(crate) use changes::Changes;
pub use id::Id;
pub use nodes::{Arc, ArcStyle, Aside, Item, Label, NodeKind, Note, Place, Transition};
pub use parts::Part;
pub(crate) use parts::{Fold, HiddenNote, Origin, Unfolding};
pub use project::Project;
pub(crate) use sheet::Lettering;
pub use sheet::Sheet;
pub use system::{State, Step, SystemSheet};
pub(crate) use table::Change;
pub use table::Table;
pub use validity::Flaw;

/// For serde: what has its default value is left out of the file.
pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
