//! The solvers, each in one place and keeping to a [`Budget`](crate::Budget).

mod exact;
mod lattice;
mod linear;
mod sat;
mod tableau;

pub(crate) use batsat::Lit;
pub(crate) use exact::{Demand, ExactProgram, Point};
pub(crate) use linear::{Compare, LinearProgram, Unsolved, Variable, in_whole_numbers};
pub(crate) use sat::Sat;
pub(crate) use tableau::{Spend, Tableau};
