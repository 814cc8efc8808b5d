//! From a colour set's definition to its type and its shape.

use std::hash::BuildHasher;
use std::sync::Arc;

use super::checker::Checked;
use super::declarations::Definition;
use super::expressions::by_label;
use super::program::failed;
use super::sets::Bounds;
use super::types::Head;
use super::value::Constructor;
use super::{
    Checker, ColourSet, Diagnostic, Expr, Fault, MOST_VALUES, Machine, Name, Program, SetForm,
    Shape, Span, Type, Value,
};

impl Program {
    /// The value of an expression without variables.
    fn constant(&self, expr: &Expr, ty: &Type, machine: &mut Machine) -> Checked<Value> {
        let (code, _) = Checker::new(self).compile(expr, ty)?;
        machine.evaluate(&code).map_err(failed(&expr.span))
    }

    fn bounds(
        &self,
        ends: Option<&[Expr; 2]>,
        ty: &Type,
        least: i64,
        machine: &mut Machine,
    ) -> Checked<Bounds> {
        let Some([low, high]) = ends else { return Ok(None) };
        let span = low.span.start..high.span.end;
        let mut number = |expr| match self.constant(expr, ty, machine)? {
            Value::Text(text) if text.chars().count() == 1 => {
                Ok(text.chars().map(|it| i64::from(u32::from(it))).sum())
            }
            Value::Int(number) => Ok(number),
            _ => Err(Diagnostic::new(&span, "each end of this range must be one letter")),
        };
        let (low, high) = (number(low)?.max(least), number(high)?);
        if low > high {
            Err(Diagnostic::new(&span, "this range is empty"))
        } else {
            Ok(Some((low, high)))
        }
    }

    pub(super) fn shape(
        &self,
        name: &Name,
        definition: &Definition,
        span: &Span,
        machine: &mut Machine,
    ) -> Checked<(Type, Shape)> {
        let set = |(name, span): &(Name, Span)| self.set(name, span);
        let (int, named) = (Type::int(), |name: &String| Name::from(name.as_str()));
        Ok(match definition {
            SetForm::Unit(name) => (Type::tuple([]), Shape::Unit(name.as_ref().map(named))),
            SetForm::Bool(names) => {
                (Type::bool(), Shape::Bool(names.as_ref().map(|it| it.each_ref().map(named))))
            }
            SetForm::Int(ends) => {
                (Type::int(), Shape::Int(self.bounds(ends.as_ref(), &int, i64::MIN, machine)?))
            }
            SetForm::String(letters, length) => {
                let letters = self.bounds(letters.as_ref(), &Type::text(), 0, machine)?;
                (
                    Type::text(),
                    Shape::Text(letters, self.bounds(length.as_ref(), &int, 0, machine)?),
                )
            }
            SetForm::Enumeration(names) => {
                data(name, names.iter().map(|it| (named(it), None)).collect(), span)?
            }
            SetForm::Index(constructor, ends) => {
                let range = Shape::Int(self.bounds(Some(ends), &int, i64::MIN, machine)?);
                data(
                    name,
                    vec![(named(constructor), Some(ColourSet::new("".into(), int, range)))],
                    span,
                )?
            }
            SetForm::Union(all) => {
                let all =
                    all.iter().map(|(it, of)| Ok((named(it), of.as_ref().map(set).transpose()?)));
                data(name, all.collect::<Checked<_>>()?, span)?
            }
            SetForm::Product(sets) if sets.len() < 2 => {
                return Err(Diagnostic::new(span, "a product needs two sets or more"));
            }
            SetForm::Product(sets) => {
                let sets = sets.iter().map(set).collect::<Checked<Vec<_>>>()?;
                (Type::tuple(sets.iter().map(|it| it.ty.clone())), Shape::Product(sets))
            }
            SetForm::Record(fields) => {
                let sorted = fields.iter().map(|(label, of)| Ok((named(label), set(of)?)));
                let (labels, sets): (Vec<_>, Vec<_>) =
                    by_label(sorted.collect::<Checked<_>>()?, span)?.into_iter().unzip();
                let declared = fields
                    .iter()
                    .filter_map(|(label, _)| labels.binary_search(&named(label)).ok())
                    .collect();
                let ty =
                    Type::record(labels.iter().cloned().zip(sets.iter().map(|it| it.ty.clone())));
                (ty, Shape::Record(labels.into(), sets, declared))
            }
            SetForm::List(of, length) => (
                set(of)?.ty.list(),
                Shape::List(set(of)?, self.bounds(length.as_ref(), &int, 0, machine)?),
            ),
            SetForm::Alias(of) => (set(of)?.ty.clone(), Shape::Alias(set(of)?)),
            SetForm::SubsetBy(of, test) => {
                let base = set(of)?;
                let function = self.constant(test, &base.ty.to(&Type::bool()), machine)?;
                (base.ty.clone(), subset_by(base, function, machine).map_err(failed(&test.span))?)
            }
            SetForm::SubsetWith(of, list) => {
                let base = set(of)?;
                let mut members = self.constant(list, &base.ty.list(), machine)?.items().to_vec();
                for member in &members {
                    if !base.contains(member, machine).map_err(failed(&list.span))? {
                        return Err(Diagnostic::new(
                            &list.span,
                            format!("{member} is not in “{}”", base.name),
                        ));
                    }
                }
                members.sort();
                members.dedup();
                (base.ty.clone(), Shape::Listed(base, members))
            }
        })
    }
}

fn data(
    name: &Name,
    constructors: Vec<(Name, Option<Arc<ColourSet>>)>,
    span: &Span,
) -> Checked<(Type, Shape)> {
    by_label(constructors.clone(), span)?;
    let described: Vec<_> =
        constructors.iter().map(|(it, of)| (it, of.as_ref().map(|of| of.type_digest))).collect();
    let digest = foldhash::quality::FixedState::default().hash_one(described);
    let all = constructors
        .into_iter()
        .enumerate()
        .map(|(tag, (name, of))| (Arc::new(Constructor { tag, name }), of));
    Ok((Type::of(Head::Data(name.clone(), digest), []), Shape::Constructors(all.collect())))
}

fn subset_by(base: Arc<ColourSet>, test: Value, machine: &mut Machine) -> Result<Shape, Fault> {
    if !base.has_at_most(MOST_VALUES) {
        return Ok(Shape::Tested(base, test));
    }
    let mut members = Vec::new();
    for value in base.values()?.iter() {
        if machine.apply(&test, value.clone())?.is_true()? {
            members.push(value.clone());
        }
    }
    members.sort();
    Ok(Shape::Listed(base, members))
}

pub(super) fn constructor_names(definition: &Definition) -> Vec<&str> {
    match definition {
        SetForm::Unit(Some(name)) | SetForm::Index(name, _) => vec![name],
        SetForm::Bool(Some([no, yes])) => vec![no, yes],
        SetForm::Enumeration(names) => names.iter().map(String::as_str).collect(),
        SetForm::Union(all) => all.iter().map(|(name, _)| name.as_str()).collect(),
        _ => Vec::new(),
    }
}
