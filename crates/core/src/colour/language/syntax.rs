//! Parsed expressions. Patterns share their form, since an input arc's inscription is both.

use super::{Name, Span, Value};

#[derive(Clone, Debug)]
pub(in crate::colour) struct Expr {
    pub(in crate::colour) kind: Kind,
    pub(in crate::colour) span: Span,
}

#[derive(Clone, Debug)]
pub(in crate::colour) enum Kind {
    Literal(Value),
    /// A literal whose value alone may not tell its type.
    Real(Value),
    Name(Name),
    /// `#label`.
    Selector(Name),
    Tuple(Vec<Expr>),
    List(Vec<Expr>),
    /// The fields in the order of their labels, and whether `...` stands for others.
    Record(Vec<(Name, Expr)>, bool),
    Apply(Box<[Expr; 2]>),
    Infix(&'static str, Box<[Expr; 2]>),
    /// `a ++ b ++ …`, kept flat because initial markings have thousands of terms.
    Sum(Vec<Expr>),
    If(Box<[Expr; 3]>),
    Case(Box<Expr>, Vec<Clause>),
    Function(Vec<Clause>),
    Let(Vec<Binding>, Box<Expr>),
    Typed(Box<Expr>, Box<TypeExpr>),
    Raise(Name),
    Wildcard,
    /// `name as pattern`.
    Layered(Name, Box<Expr>),
}

#[derive(Clone, Debug)]
pub(in crate::colour) struct Clause {
    /// A tuple of the parameters, in a function that has several.
    pub(super) pattern: Expr,
    pub(super) body: Expr,
}

#[derive(Clone, Debug)]
pub(in crate::colour) enum Binding {
    Value(Clause),
    /// Functions that may call each other.
    Functions(Vec<Function>),
    /// `local … in … end`: the first part is seen only by the second.
    Local(Vec<Binding>, Vec<Binding>),
}

#[derive(Clone, Debug)]
pub(in crate::colour) struct Function {
    pub(super) name: Name,
    pub(super) span: Span,
    pub(super) parameters: usize,
    pub(super) clauses: Vec<Clause>,
}

#[derive(Clone, Debug)]
pub(in crate::colour) enum TypeExpr {
    Variable(Name),
    Named(Name, Span, Option<Box<TypeExpr>>),
    Tuple(Vec<TypeExpr>),
    Record(Vec<(Name, TypeExpr)>),
    Function(Box<[TypeExpr; 2]>),
}

impl Expr {
    pub(super) fn new(kind: Kind, span: Span) -> Self {
        Self { kind, span }
    }

    /// Whether it is written as a multiset, which decides where a list could also be one token.
    pub(in crate::colour) fn looks_like_multiset(&self) -> bool {
        match &self.kind {
            Kind::Sum(_) | Kind::Infix("`" | "--" | "**", _) => true,
            Kind::Name(name) => &**name == "empty",
            Kind::If(parts) => parts[1..].iter().any(Self::looks_like_multiset),
            Kind::Case(_, clauses) => clauses.iter().any(|it| it.body.looks_like_multiset()),
            Kind::Let(_, body) => body.looks_like_multiset(),
            _ => false,
        }
    }
}
