//! What can be read from a net's arcs without firing it.

mod classes;
mod counts;
mod incidence;
mod invariants;
mod listing;
#[doc(hidden)]
pub mod redundant;
mod semiflows;
mod sequential;
#[doc(hidden)]
pub mod signed;
mod siphons;

pub use classes::{Breach, Class};
pub(crate) use counts::{Counts, Inequality, Range};
pub use incidence::Incidence;
pub use invariants::{Invariant, place_invariants, transition_invariants};
pub use listing::{Cut, Listing};
pub use sequential::{Cover, SequentialComponents};
pub(crate) use siphons::Closure;
pub use siphons::{siphons, traps};
