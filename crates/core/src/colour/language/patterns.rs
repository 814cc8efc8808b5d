//! Patterns: of functions and cases, and those that input arcs and guards bind variables with.

use super::checker::Checked;
use super::inference::literal_type;
use super::types::{Demands, Head};
use super::value::Form;
use super::{Checker, Diagnostic, Entry, Expr, Fault, Kind, Name, Span, Type, Value};

#[derive(Clone, Debug)]
pub(in crate::colour) enum Pattern {
    Any,
    Bind,
    Equal(Value),
    /// A tuple, or a list of just this length.
    Items(Vec<Pattern>),
    Fields(Vec<(Name, Pattern)>),
    /// A head and a tail.
    Cons(Box<[Pattern; 2]>),
    Constructed(usize, Box<Pattern>),
    /// Binds the whole, and matches it too.
    Layered(Box<Pattern>),
}

impl Pattern {
    /// Whether what it binds settles the whole value.
    pub(in crate::colour) fn is_exact(&self) -> bool {
        match self {
            Self::Any => false,
            Self::Bind | Self::Equal(_) | Self::Layered(_) => true,
            Self::Items(parts) => parts.iter().all(Self::is_exact),
            Self::Fields(fields) => fields.iter().all(|(_, it)| it.is_exact()),
            Self::Cons(parts) => parts.iter().all(Self::is_exact),
            Self::Constructed(_, inner) => inner.is_exact(),
        }
    }

    /// Pushes what it binds, from left to right, and adds the work done to `steps`.
    pub(in crate::colour) fn matches(
        &self,
        value: &Value,
        bound: &mut Vec<Value>,
        steps: &mut usize,
    ) -> Result<bool, Fault> {
        let items = value.items();
        *steps += 1;
        Ok(match self {
            Self::Any => true,
            Self::Bind => {
                bound.push(value.clone());
                true
            }
            Self::Equal(Value::Truth(_)) if value.is_vague() => return Err(Fault::Vague),
            Self::Equal(constant) => constant == value,
            Self::Items(patterns) if patterns.len() != items.len() => false,
            Self::Items(patterns) => {
                for (pattern, item) in patterns.iter().zip(items) {
                    if !pattern.matches(item, bound, steps)? {
                        return Ok(false);
                    }
                }
                true
            }
            Self::Fields(fields) => {
                for (label, pattern) in fields {
                    if !value
                        .field(label)
                        .map_or(Ok(false), |it| pattern.matches(it, bound, steps))?
                    {
                        return Ok(false);
                    }
                }
                true
            }
            Self::Cons(parts) => {
                let Some((head, tail)) = items.split_first() else { return Ok(false) };
                parts[0].matches(head, bound, steps)?
                    && (matches!(parts[1], Self::Any) || {
                        *steps += tail.len();
                        parts[1].matches(
                            &Value::compound(Form::List, tail.to_vec())?,
                            bound,
                            steps,
                        )?
                    })
            }
            Self::Constructed(tag, inner) => {
                value.tag() == Some(*tag)
                    && items.first().map_or(Ok(false), |it| inner.matches(it, bound, steps))?
            }
            Self::Layered(inner) => {
                bound.push(value.clone());
                inner.matches(value, bound, steps)?
            }
        })
    }
}

impl Checker<'_> {
    /// Checks a pattern and adds the names that it binds to the locals; its own start at `first`.
    pub(super) fn pattern(&mut self, expr: &Expr, ty: &Type, first: usize) -> Checked<Pattern> {
        let span = &expr.span;
        Ok(match &expr.kind {
            Kind::Wildcard => Pattern::Any,
            Kind::Literal(value) => {
                self.expect(&literal_type(value), ty, span)?;
                Pattern::Equal(value.clone())
            }
            Kind::Name(name) => match self.program.constructor(name, span)? {
                Some(Entry::Constructor(scheme, value, None)) => {
                    let found = self.instantiate(&scheme, span)?;
                    self.expect(&found, ty, span)?;
                    Pattern::Equal(value)
                }
                Some(_) => {
                    return Err(Diagnostic::new(span, format!("“{name}” needs an argument")));
                }
                None => self.introduce(name, ty, first, span).map(|()| Pattern::Bind)?,
            },
            Kind::Layered(name, inner) => {
                self.introduce(name, ty, first, span)?;
                Pattern::Layered(self.pattern(inner, ty, first)?.into())
            }
            Kind::Typed(inner, written) => {
                let written = self.type_of(written, &mut Vec::new())?;
                self.expect(&written, ty, span)?;
                self.pattern(inner, ty, first)?
            }
            _ => self.compound_pattern(expr, ty, first)?,
        })
    }

    fn compound_pattern(&mut self, expr: &Expr, ty: &Type, first: usize) -> Checked<Pattern> {
        let (span, part) = (&expr.span, self.fresh());
        Ok(match &expr.kind {
            Kind::Tuple(items) => {
                let parts: Vec<Type> = items.iter().map(|_| self.fresh()).collect();
                self.expect(&Type::of(Head::Tuple, parts.clone()), ty, span)?;
                let items =
                    items.iter().zip(&parts).map(|(item, part)| self.pattern(item, part, first));
                Pattern::Items(items.collect::<Checked<_>>()?)
            }
            Kind::List(items) => {
                self.expect(&part.list(), ty, span)?;
                Pattern::Items(
                    items
                        .iter()
                        .map(|it| self.pattern(it, &part, first))
                        .collect::<Checked<_>>()?,
                )
            }
            Kind::Infix("::", parts) => {
                self.expect(&part.list(), ty, span)?;
                Pattern::Cons(
                    [self.pattern(&parts[0], &part, first)?, self.pattern(&parts[1], ty, first)?]
                        .into(),
                )
            }
            Kind::Record(written, is_open) => {
                let fields: Vec<_> =
                    written.iter().map(|(label, _)| (label.clone(), self.fresh())).collect();
                let record = match is_open {
                    true => {
                        self.solver.fresh(Demands { fields: fields.clone(), ..Demands::default() })
                    }
                    false => Type::record(fields.clone()),
                };
                self.expect(&record, ty, span)?;
                let pairs = written.iter().zip(fields);
                let pairs = pairs
                    .map(|((_, it), (label, part))| Ok((label, self.pattern(it, &part, first)?)));
                Pattern::Fields(pairs.collect::<Checked<_>>()?)
            }
            Kind::Apply(parts)
                if let Kind::Name(name) = &parts[0].kind
                    && let Some(Entry::Constructor(scheme, _, Some(tag))) =
                        self.program.constructor(name, span)? =>
            {
                let (constructor, result) = (self.instantiate(&scheme, span)?, self.fresh());
                self.expect(&constructor, &part.to(&result), span)?;
                self.expect(&result, ty, span)?;
                Pattern::Constructed(tag, self.pattern(&parts[1], &part, first)?.into())
            }
            _ => return Err(Diagnostic::new(span, "this is no pattern")),
        })
    }

    fn introduce(&mut self, name: &Name, ty: &Type, first: usize, span: &Span) -> Checked<()> {
        if &**name == "TOP" || name.contains('.') {
            return Err(Diagnostic::new(span, format!("“{name}” cannot stand in a pattern")));
        }
        if self.locals[first..].iter().any(|(it, _)| it == name) {
            return Err(Diagnostic::new(span, format!("“{name}” occurs twice in one pattern")));
        }
        self.locals.push((name.clone(), ty.clone().into()));
        Ok(())
    }

    /// Reads an expression that has been checked as a pattern for the transition's variables, whose
    /// positions it pushes. A part that is computed matches anything, so a match is only a candidate.
    pub(in crate::colour) fn binder(&self, expr: &Expr, binds: &mut Vec<usize>) -> Pattern {
        let constructor = |name| self.program.constructor(name, &expr.span).ok().flatten();
        match &expr.kind {
            Kind::Literal(value) => Pattern::Equal(value.clone()),
            Kind::Name(name) => match self.variables().iter().position(|it| it.name == *name) {
                Some(index) => {
                    binds.push(index);
                    Pattern::Bind
                }
                None if let Some(Entry::Constructor(_, value, None)) = constructor(name) => {
                    Pattern::Equal(value)
                }
                None => Pattern::Any,
            },
            Kind::Tuple(items) | Kind::List(items) => {
                Pattern::Items(items.iter().map(|item| self.binder(item, binds)).collect())
            }
            Kind::Record(fields, _) => Pattern::Fields(
                fields.iter().map(|(label, it)| (label.clone(), self.binder(it, binds))).collect(),
            ),
            Kind::Infix("::", parts) => {
                Pattern::Cons(parts.each_ref().map(|it| self.binder(it, binds)).into())
            }
            Kind::Apply(parts)
                if let Kind::Name(name) = &parts[0].kind
                    && let Some(Entry::Constructor(_, _, Some(tag))) = constructor(name) =>
            {
                Pattern::Constructed(tag, self.binder(&parts[1], binds).into())
            }
            Kind::Typed(inner, _) => self.binder(inner, binds),
            _ => Pattern::Any,
        }
    }
}
