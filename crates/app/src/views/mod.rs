//! Views that more than one feature shows.

pub(crate) mod inscriptions;
pub(crate) mod state_graph;
