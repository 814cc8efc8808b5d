//! The solvers from other crates, each wrapped once so that it keeps to a [`Budget`](crate::Budget).

mod linear;
mod sat;

pub(crate) use batsat::Lit;
pub(crate) use linear::{Compare, LinearProgram, Unsolved, Variable, in_whole_numbers};
pub(crate) use sat::Sat;
