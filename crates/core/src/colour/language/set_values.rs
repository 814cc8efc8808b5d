//! Listing the values of a colour set, where they are few.

use std::sync::Arc;

use super::sets::Bounds;
use super::value::{Form, LARGEST};
use super::{ColourSet, Fault, Shape, Value};
use crate::words::grouped;

/// The most values of one colour set that are ever listed.
pub(in crate::colour) const MOST_VALUES: u64 = 100_000;

impl ColourSet {
    /// All its values, in the order of its declaration.
    pub(in crate::colour) fn values(&self) -> Result<Arc<[Value]>, Fault> {
        if let Some(listed) = self.listed.get() {
            return Ok(listed.clone());
        }
        if !self.has_at_most(MOST_VALUES) {
            let (name, most) = (&self.name, grouped(MOST_VALUES));
            return Err(Fault::Other(format!(
                "the colour set “{name}” has more than {most} values"
            )));
        }
        let listed = if self.size() == Some(0) { Vec::new() } else { self.list()? };
        Ok(self.listed.get_or_init(|| listed.into()).clone())
    }

    fn list(&self) -> Result<Vec<Value>, Fault> {
        let range = |bounds: &Bounds| {
            bounds.iter().flat_map(|(low, high)| *low..=*high).collect::<Vec<_>>()
        };
        let mut all = Vec::new();
        match &self.shape {
            Shape::Unit(_) => all.push(Value::Unit),
            Shape::Bool(_) => all.extend([false.into(), true.into()]),
            Shape::Int(bounds) => all.extend(range(bounds).into_iter().map(Value::Int)),
            Shape::Text(letters, lengths) => {
                let letters = range(letters).into_iter().filter_map(|it| char::from_u32(it as u32));
                let letters: Vec<Value> = letters.map(Value::Char).collect();
                for length in range(lengths) {
                    let words = combinations(&vec![&*letters; length as usize])?.into_iter();
                    all.extend(words.map(|it| {
                        Value::Text(it.iter().map(Value::char).collect::<String>().into())
                    }));
                }
                all.sort();
            }
            Shape::Constructors(constructors) => {
                for (constructor, payload) in constructors {
                    let Some(payload) = payload else {
                        all.push(Value::constant(constructor));
                        continue;
                    };
                    for value in payload.values()?.iter() {
                        all.push(Value::compound(
                            Form::Constructed(constructor.clone()),
                            vec![value.clone()],
                        )?);
                    }
                }
            }
            Shape::Product(_) | Shape::Record(..) => {
                let factors =
                    self.factors().iter().map(|set| set.values()).collect::<Result<Vec<_>, _>>()?;
                all = self.multiply(&factors.iter().map(|it| &**it).collect::<Vec<_>>())?;
            }
            Shape::List(of, lengths) => {
                for length in range(lengths) {
                    let values = if length == 0 { Arc::default() } else { of.values()? };
                    for items in combinations(&vec![&*values; length as usize])? {
                        all.push(Value::compound(Form::List, items)?);
                    }
                }
                all.sort();
            }
            Shape::Alias(base) | Shape::Tested(base, _) => all.extend_from_slice(&base.values()?),
            Shape::Listed(_, members) => all.extend_from_slice(members),
        }
        Ok(all)
    }

    /// The sets of a product or a record, as declared.
    pub(super) fn factors(&self) -> Vec<&Arc<Self>> {
        match &self.base().shape {
            Shape::Product(sets) => sets.iter().collect(),
            Shape::Record(_, sets, declared) => {
                declared.iter().map(|index| &sets[*index]).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Every tuple or record with one value from each of these lists, one for each factor.
    pub(super) fn multiply(&self, factors: &[&[Value]]) -> Result<Vec<Value>, Fault> {
        let assemble = |items: Vec<Value>| match &self.base().shape {
            Shape::Record(labels, _, declared) => {
                let mut sorted = vec![Value::Unit; items.len()];
                declared.iter().zip(items).for_each(|(index, item)| sorted[*index] = item);
                Value::compound(Form::Record(labels.clone()), sorted)
            }
            _ => Value::tuple(items),
        };
        combinations(factors)?.into_iter().map(assemble).collect()
    }
}

/// The last position changes fastest.
fn combinations(choices: &[&[Value]]) -> Result<Vec<Vec<Value>>, Fault> {
    let count = choices.iter().fold(1_usize, |count, it| count.saturating_mul(it.len()));
    if count.saturating_mul(choices.len()) > 2 * LARGEST {
        return Err(Fault::TooLarge);
    }
    let nth = |mut rest: usize| {
        let mut items = vec![Value::Unit; choices.len()];
        for (item, choice) in items.iter_mut().zip(choices).rev() {
            (*item, rest) = (choice[rest % choice.len()].clone(), rest / choice.len());
        }
        items
    };
    Ok((0..count).map(nth).collect())
}
