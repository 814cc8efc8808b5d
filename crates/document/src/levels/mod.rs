//! A net's bubbles, and its map onto an abstract net.
//!
//! The abstract net is either another sheet, or the live quotient, which is derived from the
//! bubbles and never stored.

mod abstraction;
mod chain;
pub mod derivation;
mod evident;
mod gestures;
mod live;
mod outline;
mod picture;
#[cfg(test)]
mod tests;
mod upkeep;

pub use abstraction::{Abstraction, Bubble};
pub(crate) use outline::soft_outline;
pub use picture::{Outlines, draw_bubbles};
pub(crate) use upkeep::mend;

pub use crate::model::attachments::Refinement;
