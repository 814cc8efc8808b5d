//! What someone who sees only some places can tell of the others (Mangioni's thesis, chapter 6).

mod attack;
#[doc(hidden)]
pub mod distinguishing;
mod inference;
#[cfg(test)]
mod tests;
mod views;

pub use attack::{Attack, Exposure};
pub use inference::{Deduction, Inference};
pub use views::{Knowledge, View, Views};
