//! A net's bubbles and subprocesses, its map onto an abstract net, and keeping the two in step.
//!
//! The abstract net is either another sheet, or the live quotient, which is derived from the
//! bubbles and never stored.

mod abstraction;
mod blocks;
mod branches;
mod chain;
mod copies;
pub mod derivation;
mod downward;
mod evident;
mod filling;
mod further;
mod gestures;
mod in_step;
mod joining;
mod live;
mod outline;
mod picture;
mod regions;
#[cfg(test)]
mod tests;
mod upkeep;
mod upward;

pub use abstraction::{Abstraction, Bubble};
pub use filling::{Filling, Pattern};
pub(crate) use in_step::keep_in_step;
pub(crate) use outline::soft_outline;
pub use picture::{Outlines, draw_bubbles};
pub use regions::{Region, RegionKind};
pub(crate) use upkeep::mend;
pub use upward::Difference;

pub use crate::model::attachments::Refinement;
