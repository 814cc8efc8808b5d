//! Maps and relations between any two sheets.

mod addition;
mod linked;
mod mapping;

pub use addition::Addition;
pub(crate) use linked::Objects;
pub use linked::{End, Linked, UnknownPair};
pub(crate) use mapping::mend;

pub use crate::model::attachments::{Element, Mapping, Maps};
