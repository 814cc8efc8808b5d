//! Types, and schemes of types with parameters.

use std::sync::Arc;

use super::Name;

#[derive(Clone, Debug)]
pub(in crate::colour) enum Type {
    Unknown(usize),
    /// A parameter of a [`Scheme`].
    Generic(usize),
    Known(Head, Arc<[Type]>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::colour) enum Head {
    Int,
    Real,
    Bool,
    Text,
    Char,
    List,
    Option,
    Function,
    Tuple,
    Record(Arc<[Name]>),
    /// A colour set with constructors: its name and a digest of its definition, so that two nets
    /// that declare it alike share it.
    Data(Name, u64),
}

impl Type {
    pub(super) fn of(head: Head, parts: impl IntoIterator<Item = Self>) -> Self {
        Self::Known(head, parts.into_iter().collect())
    }

    pub(in crate::colour) fn int() -> Self {
        Self::of(Head::Int, [])
    }

    pub(in crate::colour) fn bool() -> Self {
        Self::of(Head::Bool, [])
    }

    pub(super) fn text() -> Self {
        Self::of(Head::Text, [])
    }

    pub(super) fn tuple(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::of(Head::Tuple, parts)
    }

    pub(super) fn record(fields: impl IntoIterator<Item = (Name, Self)>) -> Self {
        let (labels, parts): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
        Self::of(Head::Record(labels.into()), parts)
    }

    pub(in crate::colour) fn list(&self) -> Self {
        Self::of(Head::List, [self.clone()])
    }

    pub(in crate::colour) fn to(&self, result: &Self) -> Self {
        Self::of(Head::Function, [self.clone(), result.clone()])
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Demands {
    pub(super) equality: bool,
    pub(super) order: bool,
    pub(super) number: bool,
    pub(super) fields: Vec<(Name, Type)>,
}

/// A type for all values of its parameters that meet their demands.
#[derive(Clone, Debug)]
pub(in crate::colour) struct Scheme {
    pub(super) parameters: Vec<Demands>,
    pub(super) body: Type,
}

impl From<Type> for Scheme {
    fn from(body: Type) -> Self {
        Self { parameters: Vec::new(), body }
    }
}
