//! Views that more than one feature shows.

pub(crate) mod ends;
pub(crate) mod fault;
pub(crate) mod ghost;
pub(crate) mod inscriptions;
pub(crate) mod state_graph;
