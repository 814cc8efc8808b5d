//! Regions of a transition system, and the nets that they form.

mod axioms;
#[doc(hidden)]
pub mod counting;
mod counting_solver;
mod net;
mod region;
mod solver;
#[doc(hidden)]
pub mod splitting;
mod system;
#[cfg(test)]
pub(crate) mod tests;

pub use axioms::{Axioms, Inseparable, NotClosed};
pub use net::{Places, Synthesis, SynthesisError, synthesize};
pub use region::{Crossing, Inconsistency, Region};
pub use solver::{Listed, minimal_regions};
pub use system::case_graph;
