//! Nets put together from parts, and what an observer sees of them.

mod argument;
mod assembly;
mod facts;
#[cfg(test)]
mod fixtures;
mod interface;
mod labels;
mod listing;
mod pattern;
pub mod services;
#[cfg(test)]
mod tests;
pub mod visibility;

pub use argument::{Argument, Hypothesis};
pub use assembly::{ComposeError, Composed, Origin, Part, Remark};
pub use interface::{Gluing, Side, Square, SquareCheck};
pub use labels::by_labels;
pub use pattern::Ground;
#[doc(hidden)]
pub use pattern::by_pattern;
