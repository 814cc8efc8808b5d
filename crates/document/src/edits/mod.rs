//! The changes that drawing makes to a sheet. Each is meant to run inside
//! [`Document::edit`](crate::Document::edit), which then mends whatever referred to the old nodes.

mod arcs;
mod arrange;
mod fragment;
mod nodes;
#[cfg(test)]
pub(crate) mod tests;

pub use arcs::End;
pub use arrange::{Axis, snapped};
