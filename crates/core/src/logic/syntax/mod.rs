//! The one language in which conditions and temporal questions are typed.

mod complete;
mod names;
mod parse;
mod sums;
mod temporal;
mod tokens;
mod words;

use std::ops::Range;

pub use complete::{Completion, completions};
pub use names::spelling;
pub(super) use names::{Prefer, respelled};
pub(crate) use names::{colours_named, gauge_id};
pub(super) use parse::condition;
pub(super) use temporal::query;
pub use temporal::split_fairness;

/// Why a condition or a question cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct ConditionError {
    /// A clause.
    pub message: String,
    /// The bytes of the text that are at fault.
    pub span: Range<usize>,
}

impl ConditionError {
    fn new(message: impl Into<String>, span: &Range<usize>) -> Self {
        Self { message: message.into(), span: span.clone() }
    }

    /// Where the fault begins in the text that was read, counting characters from 1.
    pub fn column(&self, text: &str) -> usize {
        text.get(..self.span.start).unwrap_or(text).chars().count() + 1
    }
}
