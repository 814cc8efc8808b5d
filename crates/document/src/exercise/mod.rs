//! Exercises: setting them, handing them out, solving and marking them.

mod class;
mod classifying;
mod coloured;
mod copies;
mod formulas;
mod graph;
mod marking;
mod mending;
mod modelling;
mod names;
mod paper;
mod place_sets;
mod repairing;
mod setting;
mod solving;
#[cfg(test)]
mod tests;
mod variants;

pub use class::{Class, Outcome, Row};
pub use copies::Handout;
pub use marking::{Counterexample, Mark};
pub use paper::points;

pub use crate::model::attachments::{Claim, Exercise, Goal, Holder, Quality, Unfit, Worksheet};
