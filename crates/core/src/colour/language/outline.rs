//! Declarations as a file format sees them: their kinds and their parts, as text.

use std::ops::Range;

use super::declarations::{Declaration, Definition, parse_declarations};
use super::{Expr, Name, SetForm, Span};

/// One declaration, as far as another tool's file format tells them apart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Declared {
    /// A `colset`.
    Set {
        /// Its name.
        name: String,
        /// Its definition.
        form: SetForm,
        /// Whether it is declared `timed`.
        is_timed: bool,
    },
    /// A `var`.
    Variables {
        /// The variables' names.
        names: Vec<String>,
        /// Their colour set.
        set: String,
    },
    /// Anything else, such as a value or a function.
    Other,
}

/// The declarations in a text, each with its byte range.
pub fn outline(text: &str) -> Vec<(Range<usize>, Declared)> {
    let outlined = |declaration| match declaration {
        Declaration::Set { name, definition, timed } => Declared::Set {
            name: name.to_string(),
            form: as_text(definition, text),
            is_timed: timed.is_some(),
        },
        Declaration::Variables(names, (set, _)) => Declared::Variables {
            names: names.iter().map(Name::to_string).collect(),
            set: set.to_string(),
        },
        _ => Declared::Other,
    };
    parse_declarations(text).into_iter().map(|it| (it.span, outlined(it.declaration))).collect()
}

fn as_text(definition: Definition, text: &str) -> SetForm {
    let source = |expr: Expr| text[expr.span].to_owned();
    let range = |range: Option<[Expr; 2]>| range.map(|ends| ends.map(source));
    let set = |(name, _): (Name, Span)| name.to_string();
    match definition {
        SetForm::Unit(name) => SetForm::Unit(name),
        SetForm::Bool(names) => SetForm::Bool(names),
        SetForm::Int(ends) => SetForm::Int(range(ends)),
        SetForm::String(letters, length) => SetForm::String(range(letters), range(length)),
        SetForm::Enumeration(names) => SetForm::Enumeration(names),
        SetForm::Index(name, ends) => SetForm::Index(name, ends.map(source)),
        SetForm::Product(sets) => SetForm::Product(sets.into_iter().map(set).collect()),
        SetForm::Record(all) => {
            SetForm::Record(all.into_iter().map(|(l, s)| (l, set(s))).collect())
        }
        SetForm::Union(all) => {
            SetForm::Union(all.into_iter().map(|(l, s)| (l, s.map(set))).collect())
        }
        SetForm::List(of, length) => SetForm::List(set(of), range(length)),
        SetForm::SubsetBy(of, test) => SetForm::SubsetBy(set(of), source(test)),
        SetForm::SubsetWith(of, list) => SetForm::SubsetWith(set(of), source(list)),
        SetForm::Alias(of) => SetForm::Alias(set(of)),
    }
}
