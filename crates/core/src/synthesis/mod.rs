//! Regions of a transition system, and the elementary net that they form.

mod axioms;
mod net;
mod region;
mod solver;
mod system;
#[cfg(test)]
pub(crate) mod tests;

pub use axioms::{Axioms, Inseparable, NotClosed};
pub use net::{Places, Synthesis, SynthesisError, synthesize};
pub use region::{Crossing, Inconsistency, Region};
pub use solver::{Listed, minimal_regions};
pub use system::case_graph;
