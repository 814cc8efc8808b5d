//! Colour sets: which values they hold, and how those are written.

use std::hash::BuildHasher;
use std::sync::{Arc, OnceLock};

use super::types::Head;
use super::value::Constructor;
use super::{Fault, Machine, Name, Truth, Type, Value, mix};

#[derive(Debug)]
pub(in crate::colour) struct ColourSet {
    pub(in crate::colour) name: Name,
    pub(in crate::colour) ty: Type,
    pub(in crate::colour) shape: Shape,
    /// How many values it has; `None` if they cannot be counted.
    size: Option<u64>,
    /// Whether every value of its type belongs to it.
    is_total: bool,
    /// How deeply it is built from other sets.
    pub(super) depth: usize,
    /// Equal for sets of one type, whose type may be too large to walk.
    pub(in crate::colour) type_digest: u64,
    pub(super) listed: OnceLock<Arc<[Value]>>,
}

pub(in crate::colour) type Bounds = Option<(i64, i64)>;

#[derive(Debug)]
pub(in crate::colour) enum Shape {
    Unit(Option<Name>),
    Bool(Option<[Name; 2]>),
    /// Without bounds, the real numbers too.
    Int(Bounds),
    /// Bounds on its characters and on its length.
    Text(Bounds, Bounds),
    /// An enumeration, an index or a union.
    Constructors(Vec<(Arc<Constructor>, Option<Arc<ColourSet>>)>),
    Product(Vec<Arc<ColourSet>>),
    /// The labels and their sets in sorted order, and the positions of the fields as declared.
    Record(Arc<[Name]>, Vec<Arc<ColourSet>>, Vec<usize>),
    List(Arc<ColourSet>, Bounds),
    Alias(Arc<ColourSet>),
    /// The members, sorted.
    Listed(Arc<ColourSet>, Vec<Value>),
    /// A subset of a set that is too large to list, by its test.
    Tested(Arc<ColourSet>, Value),
}

fn within(bounds: Bounds, number: i64) -> bool {
    bounds.is_none_or(|(low, high)| (low..=high).contains(&number))
}

fn width(bounds: Bounds) -> Option<u64> {
    bounds.and_then(|(low, high)| high.abs_diff(low).checked_add(1))
}

/// How many sequences of these lengths there are over so many letters.
fn sequences(letters: Option<u64>, lengths: Bounds) -> Option<u64> {
    let (shortest, longest) = lengths.filter(|(_, longest)| *longest <= 1000)?;
    (shortest.max(0)..=longest)
        .try_fold(0_u64, |sum, n| sum.checked_add(letters?.checked_pow(n as u32)?))
}

impl ColourSet {
    pub(super) fn new(name: Name, ty: Type, shape: Shape) -> Arc<Self> {
        let parts = shape.parts();
        let (size, is_unrestricted) = match &shape {
            Shape::Unit(_) => (Some(1), true),
            Shape::Bool(_) => (Some(2), true),
            Shape::Int(bounds) => (width(*bounds), bounds.is_none()),
            Shape::Text(letters, length) => {
                (sequences(width(*letters), *length), letters.or(*length).is_none())
            }
            Shape::Constructors(all) => {
                let mut sizes =
                    all.iter().map(|(_, set)| set.as_ref().map_or(Some(1), |set| set.size));
                (sizes.try_fold(0_u64, |sum, size| sum.checked_add(size?)), true)
            }
            Shape::Product(_) | Shape::Record(..) | Shape::Alias(_) => {
                (parts.iter().try_fold(1_u64, |product, set| product.checked_mul(set.size?)), true)
            }
            Shape::List(of, length) => (sequences(of.size, *length), length.is_none()),
            Shape::Listed(_, members) => (Some(members.len() as u64), false),
            Shape::Tested(..) => (None, false),
        };
        let is_total = is_unrestricted && parts.iter().all(|set| set.is_total);
        let depth = parts.iter().map(|set| set.depth + 1).max().unwrap_or(0);
        let type_digest = match (&shape, &ty) {
            (Shape::Alias(of) | Shape::Listed(of, _) | Shape::Tested(of, _), _) => of.type_digest,
            (_, Type::Known(head, _)) => {
                let own = foldhash::quality::FixedState::default().hash_one(head);
                parts.iter().fold(own, |digest, part| mix(digest, part.type_digest))
            }
            _ => 0,
        };
        Arc::new(Self {
            name,
            ty,
            shape,
            size,
            is_total,
            depth,
            type_digest,
            listed: OnceLock::new(),
        })
    }

    pub(in crate::colour) fn unit() -> Arc<Self> {
        Self::new("unit".into(), Type::tuple([]), Shape::Unit(None))
    }

    pub(in crate::colour) fn size(&self) -> Option<u64> {
        self.size
    }

    pub(in crate::colour) fn has_at_most(&self, values: u64) -> bool {
        self.size.is_some_and(|size| size <= values)
    }

    /// The set whose form it has, past aliases and subsets.
    pub(in crate::colour) fn base(&self) -> &Self {
        match &self.shape {
            Shape::Alias(base) | Shape::Listed(base, _) | Shape::Tested(base, _) => base.base(),
            _ => self,
        }
    }

    /// The set of the part of `value` at this position.
    pub(in crate::colour) fn part(&self, value: &Value, index: usize) -> Option<&Arc<Self>> {
        match &self.base().shape {
            Shape::Constructors(all) => all.get(value.tag()?)?.1.as_ref(),
            Shape::Product(sets) | Shape::Record(_, sets, _) => sets.get(index),
            Shape::List(of, _) => Some(of),
            _ => None,
        }
    }

    /// For a value of its type.
    pub(in crate::colour) fn contains(
        &self,
        value: &Value,
        machine: &mut Machine,
    ) -> Result<bool, Fault> {
        if value.is_vague() || self.is_total {
            return Ok(!value.is_vague());
        }
        machine.spend(1)?;
        Ok(match &self.shape {
            Shape::Int(bounds) => within(*bounds, value.int()),
            Shape::Text(letters, length) => {
                machine.spend(value.size())?;
                within(*length, value.text().chars().count() as i64)
                    && value.text().chars().all(|letter| within(*letters, u32::from(letter).into()))
            }
            Shape::List(_, length) if !within(*length, value.items().len() as i64) => false,
            Shape::Alias(base) => base.contains(value, machine)?,
            Shape::Listed(_, members) => members.binary_search(value).is_ok(),
            Shape::Tested(base, test) => {
                base.contains(value, machine)? && machine.apply(test, value.clone())?.is_true()?
            }
            _ => {
                for (index, item) in value.items().iter().enumerate() {
                    if !self
                        .part(value, index)
                        .map_or(Ok(false), |set| set.contains(item, machine))?
                    {
                        return Ok(false);
                    }
                }
                true
            }
        })
    }

    /// The value as an expression, in the names that this set gives to `()`, `true` and `false`.
    pub(in crate::colour) fn show(&self, value: &Value) -> String {
        let mut text = String::new();
        self.write(value, &mut text);
        text
    }

    /// For a sentence: each part after its set's name or its label.
    pub(in crate::colour) fn describe(&self, value: &Value) -> String {
        let parts = self.varying_parts(value).into_iter();
        parts.map(|(name, text)| format!("{name} {text}")).collect::<Vec<_>>().join(", ")
    }

    /// As [`show`](Self::show), but a tuple leaves out the parts that cannot vary.
    pub(in crate::colour) fn show_briefly(&self, value: &Value) -> String {
        let parts: Vec<String> = self.varying_parts(value).into_iter().map(|it| it.1).collect();
        match (&self.base().shape, &parts[..]) {
            (Shape::Product(_), [only]) => only.clone(),
            (Shape::Product(_), _) => format!("({})", parts.join(", ")),
            _ => self.show(value),
        }
    }

    /// The name and the text of each part of a tuple or a record; any other value is its own part.
    fn varying_parts(&self, value: &Value) -> Vec<(&Name, String)> {
        let (names, sets): (Vec<&Name>, _) = match &self.base().shape {
            Shape::Product(sets) => (sets.iter().map(|set| &set.name).collect(), sets),
            Shape::Record(labels, sets, _) => (labels.iter().collect(), sets),
            _ => return vec![(&self.name, self.show(value))],
        };
        let parts = names.into_iter().zip(sets).zip(value.items());
        let varying = parts.filter(|((_, set), _)| !set.has_at_most(1));
        varying.map(|((name, set), item)| (name, set.show(item))).collect()
    }

    fn write(&self, value: &Value, out: &mut String) {
        match &self.base().shape {
            Shape::Unit(Some(name)) => out.push_str(name),
            Shape::Int(_)
                if matches!((&self.ty, value), (Type::Known(Head::Real, _), Value::Int(_))) =>
            {
                out.extend([&value.to_string(), ".0"]);
            }
            Shape::Bool(Some(names)) if !value.is_vague() => {
                out.push_str(&names[usize::from(value.truth() == Truth::True)]);
            }
            _ => value.write(out, &|index, item, out| match self.part(value, index) {
                Some(set) => set.write(item, out),
                None => out.push_str(&item.to_string()),
            }),
        }
    }
}

impl Shape {
    pub(in crate::colour) fn parts(&self) -> Vec<&Arc<ColourSet>> {
        match self {
            Self::Unit(_) | Self::Bool(_) | Self::Int(_) | Self::Text(..) => Vec::new(),
            Self::Constructors(all) => all.iter().filter_map(|(_, set)| set.as_ref()).collect(),
            Self::Product(sets) | Self::Record(_, sets, _) => sets.iter().collect(),
            Self::List(of, _) | Self::Alias(of) | Self::Listed(of, _) | Self::Tested(of, _) => {
                vec![of]
            }
        }
    }
}
