//! Data refinement (Kouchnarenko, Sidorova and Trčka, Def. 7 and 8): two nets of one shape, and a
//! function from the colours of the one to those of the other.

mod abstraction;
mod derive;
mod deriver;
mod preimages;
mod safety;
mod signs;
mod tables;
#[cfg(test)]
mod tests;

pub use abstraction::{Abstraction, AbstractionError, SetRule};
pub use derive::derive;
pub use safety::{Breach, BreachKind, DataReport};
pub use signs::{has_integers, signs};
