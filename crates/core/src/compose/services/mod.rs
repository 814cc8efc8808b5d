//! Open nets and trees of them, after van der Aalst, van Hee, Massuthe, Sidorova and van der Werf,
//! "Compositional Service Trees".

mod blocks;
mod construct;
mod link;
#[doc(hidden)]
pub mod matched;
mod open;
#[cfg(test)]
mod tests;
mod tree;

pub use blocks::SynchronisedPair;
pub use construct::{
    Host, caller, place_flaw, provider, refine_place, synchronised_pairs, workflow_ends,
};
pub use link::{Denied, Letdown, LinkCheck};
pub use open::{Channel, by_places, channels, closed, port_flaw, skeleton};
pub use tree::{Link, TreeCheck, TreeMemory};
