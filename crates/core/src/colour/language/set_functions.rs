//! The functions that come with a colour set, such as `PH.all`.

use std::cmp::Ordering;
use std::sync::Arc;

use super::code::{Body, Primitive};
use super::{ColourSet, Entry, Fault, Machine, Shape, Type, Value};

#[derive(Clone, Copy, Debug)]
enum SetFunction {
    All,
    Any,
    Size,
    Ord,
    Col,
    Less,
    Legal,
    Show,
    Mult,
    /// Replaces the field at this position.
    Set(usize),
    /// Tests for the constructor with this tag.
    Of(usize),
}

pub(super) fn find(set: &Arc<ColourSet>, name: &str) -> Option<Entry> {
    let (own, unit, factors) = (&set.ty, Type::tuple([]), set.factors());
    let (function, ty) = match (name, &set.base().shape) {
        ("all", _) => (SetFunction::All, unit.to(&own.list())),
        ("ran", _) => (SetFunction::Any, unit.to(own)),
        ("size", _) => (SetFunction::Size, unit.to(&Type::int())),
        ("ord", _) => (SetFunction::Ord, own.to(&Type::int())),
        ("col", _) => (SetFunction::Col, Type::int().to(own)),
        ("lt", _) => (SetFunction::Less, Type::tuple([own.clone(), own.clone()]).to(&Type::bool())),
        ("legal", _) => (SetFunction::Legal, own.to(&Type::bool())),
        ("mkstr", _) => (SetFunction::Show, own.to(&Type::text())),
        ("mult", Shape::Product(_)) => {
            (SetFunction::Mult, Type::tuple(factors.iter().map(|it| it.ty.list())).to(&own.list()))
        }
        ("mult", Shape::Record(labels, sets, _)) => {
            let fields = labels.iter().cloned().zip(sets.iter().map(|it| it.ty.list()));
            (SetFunction::Mult, Type::record(fields).to(&own.list()))
        }
        (_, Shape::Product(sets)) => {
            let index = name.strip_prefix("set_")?.parse::<usize>().ok()?.checked_sub(1)?;
            (SetFunction::Set(index), own.to(&sets.get(index)?.ty.to(own)))
        }
        (_, Shape::Record(labels, sets, _)) => {
            let index = labels.iter().position(|it| name.strip_prefix("set_") == Some(it))?;
            (SetFunction::Set(index), own.to(&sets[index].ty.to(own)))
        }
        (_, Shape::Constructors(all)) => {
            let tag = all.iter().position(|(it, _)| name.strip_prefix("of_") == Some(&it.name))?;
            (SetFunction::Of(tag), own.to(&Type::bool()))
        }
        _ => return None,
    };
    Some(Entry::Value(
        ty.into(),
        Body::Primitive(Arc::new(OfSet(set.clone(), function))).into_value(),
    ))
}

#[derive(Debug)]
struct OfSet(Arc<ColourSet>, SetFunction);

impl Primitive for OfSet {
    fn parameters(&self) -> usize {
        if let SetFunction::Set(_) = self.1 { 2 } else { 1 }
    }

    fn call(
        &self,
        machine: &mut Machine,
        earlier: &[Value],
        argument: &Value,
    ) -> Result<Value, Fault> {
        let set = &self.0;
        if argument.is_vague() {
            return Err(Fault::Vague);
        }
        machine.spend(argument.size())?;
        let missing = || {
            Fault::Other(format!(
                "“{}” has no value {}",
                set.name,
                crate::colour::shortened(argument.to_string())
            ))
        };
        match self.1 {
            SetFunction::All => machine.list(set.values()?.iter().cloned()),
            SetFunction::Any => {
                let values = set.values()?;
                Ok(values[machine.choose(values.len() as u64)? as usize].clone())
            }
            SetFunction::Size => match set.size().and_then(|size| i64::try_from(size).ok()) {
                Some(size) => Ok(Value::Int(size)),
                None => {
                    Err(Fault::Other(format!("the values of “{}” cannot be counted", set.name)))
                }
            },
            SetFunction::Ord => {
                let position =
                    set.values()?.iter().position(|it| it == argument).ok_or_else(missing)?;
                machine.spend(position).map(|()| Value::Int(position as i64))
            }
            SetFunction::Col => {
                let values = set.values()?;
                usize::try_from(argument.int())
                    .ok()
                    .and_then(|it| values.get(it))
                    .cloned()
                    .ok_or_else(missing)
            }
            SetFunction::Less => {
                Ok(matches!(argument.items(), [a, b] if compare(set, a, b).is_lt()).into())
            }
            SetFunction::Legal => Ok(set.contains(argument, machine)?.into()),
            SetFunction::Show => machine.text(set.show(argument).replace(", ", ",")),
            SetFunction::Mult => {
                let lists = declared_order(set, argument).into_iter();
                let factors: Vec<&[Value]> =
                    lists.map(|index| argument.items()[index].items()).collect();
                let all = set.multiply(&factors)?;
                machine.spend(all.len() * factors.len())?;
                machine.list(all)
            }
            SetFunction::Set(index) => {
                let whole = earlier.first().ok_or_else(missing)?;
                let mut items = whole.items().to_vec();
                *items.get_mut(index).ok_or_else(missing)? = argument.clone();
                whole.with_items(items)
            }
            SetFunction::Of(tag) => Ok((argument.tag() == Some(tag)).into()),
        }
    }
}

fn declared_order(set: &ColourSet, value: &Value) -> Vec<usize> {
    match &set.base().shape {
        Shape::Record(_, _, declared) => declared.clone(),
        _ => (0..value.items().len()).collect(),
    }
}

/// The order of values, but with a record's fields as they are declared.
fn compare(set: &ColourSet, a: &Value, b: &Value) -> Ordering {
    let mut by_parts =
        declared_order(set, a).into_iter().filter(|_| a.tag() == b.tag()).map_while(|index| {
            Some(compare(set.part(a, index)?, a.items().get(index)?, b.items().get(index)?))
        });
    by_parts.find(|order| order.is_ne()).unwrap_or_else(|| a.cmp(b))
}
