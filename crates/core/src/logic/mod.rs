//! Statements about what a net can reach.

mod condition;

pub use condition::{Condition, ConditionError};
