//! The inscription language, the common core of CPN ML. Text is parsed, checked and compiled to
//! code for a small machine that counts its steps and can reach nothing outside itself.

mod bindings;
mod checker;
mod choices;
mod code;
mod declarations;
mod definitions;
mod expressions;
mod functions;
mod inference;
mod lexer;
mod library;
mod machine;
mod merging;
mod outline;
mod parser;
mod patterns;
mod program;
mod references;
mod set_functions;
mod set_values;
mod sets;
mod solver;
mod syntax;
#[cfg(test)]
mod tests;
mod type_syntax;
mod types;
mod value;

use std::ops::Range;
use std::sync::Arc;

pub(super) use checker::Checker;
pub(super) use code::{Code, constant};
pub use declarations::SetForm;
pub use expressions::names_outside_delays;
pub(super) use expressions::{parse_expression, parse_function};
pub use lexer::{Highlight, highlights, is_free_name};
pub(super) use machine::{Fault, Machine};
pub use merging::{Declaring, merged_declarations, merged_guards};
pub use outline::{Declared, outline};
pub(super) use patterns::Pattern;
pub(super) use program::{Entry, Program, Variable};
pub(super) use set_values::MOST_VALUES;
pub(super) use sets::{ColourSet, Shape};
pub(super) use syntax::{Expr, Kind};
pub(super) use types::Type;
pub(super) use value::{Truth, Value, mix};

pub(super) type Name = Arc<str>;
/// Byte offsets into the text that was read.
pub(super) type Span = Range<usize>;

/// Why a text is not accepted.
#[derive(Clone, Debug)]
pub(super) struct Diagnostic {
    pub(super) span: Span,
    pub(super) message: String,
    /// The first error, where this one only follows from a faulty declaration.
    cause: Option<Name>,
}

impl Diagnostic {
    pub(super) fn new(span: &Span, message: impl Into<String>) -> Self {
        Self { span: span.clone(), message: message.into(), cause: None }
    }

    fn outside(span: &Span, construct: impl std::fmt::Display) -> Self {
        Self::new(span, format!("{construct} is outside Refinet’s language"))
    }
}

/// The line and the column of an offset, both from 1.
pub(super) fn position(text: &str, offset: usize) -> (usize, usize) {
    let before = text.get(..offset).unwrap_or(text);
    let line = before.rsplit('\n').next().unwrap_or_default();
    (before.matches('\n').count() + 1, line.chars().count() + 1)
}
