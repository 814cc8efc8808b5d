//! A map from ids whose copies share their memory, which makes an undo step cheap.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use imbl::OrdMap;
use imbl::ordmap::DiffItem;
use serde::de::{Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Id;

/// Iterates in the order of its ids.
#[derive(Clone)]
pub struct Table<T>(OrdMap<Id, Arc<T>>);

/// `Arc` would ask more of `T`, though what is shared never changes.
impl<T: std::panic::UnwindSafe> std::panic::UnwindSafe for Table<T> {}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self(OrdMap::new())
    }
}

impl<T> Table<T> {
    /// How many entries it has.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether it has no entry.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether it has an entry with this id.
    pub fn contains(&self, id: &Id) -> bool {
        self.0.contains_key(id)
    }

    /// The value with this id.
    pub fn get(&self, id: &Id) -> Option<&T> {
        self.0.get(id).map(Arc::as_ref)
    }

    /// Its entries, in the order of their ids.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Id, &T)> + DoubleEndedIterator {
        self.0.iter().map(|(id, value)| (id, &**value))
    }

    /// Its ids, in order.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = &Id> + DoubleEndedIterator {
        self.0.keys()
    }

    /// Its values, in the order of their ids.
    pub fn values(&self) -> impl ExactSizeIterator<Item = &T> + DoubleEndedIterator {
        self.0.values().map(Arc::as_ref)
    }

    /// Adds the entry, in place of any with that id.
    pub fn insert(&mut self, id: Id, value: T) {
        self.0.insert(id, Arc::new(value));
    }

    /// Whether it was there.
    pub fn remove(&mut self, id: &Id) -> bool {
        self.0.remove(id).is_some()
    }

    /// Removes the entries that `keep` refuses.
    pub fn retain(&mut self, mut keep: impl FnMut(&Id, &T) -> bool) {
        let gone: Vec<Id> =
            self.iter().filter(|(id, value)| !keep(id, value)).map(|(id, _)| id.clone()).collect();
        for id in &gone {
            self.remove(id);
        }
    }

    pub(crate) fn fresh_id(&self, prefix: &str) -> Id {
        Id::fresh(prefix, self.len() + 1, |id| self.contains(id))
    }
}

impl<T: Clone> Table<T> {
    /// The value with this id, copied first if another table shares it.
    pub fn get_mut(&mut self, id: &Id) -> Option<&mut T> {
        self.0.get_mut(id).map(Arc::make_mut)
    }

    /// Changes every value, which ends all sharing with other tables.
    pub fn change_all(&mut self, mut change: impl FnMut(&Id, &mut T)) {
        for id in self.ids().cloned().collect::<Vec<_>>() {
            if let Some(value) = self.get_mut(&id) {
                change(&id, value);
            }
        }
    }
}

/// An entry that two tables do not share.
pub(crate) struct Change<'a, T> {
    pub(crate) id: &'a Id,
    pub(crate) old: Option<&'a T>,
    pub(crate) new: Option<&'a T>,
}

impl<'a, T> Change<'a, T> {
    pub(super) fn present(&self) -> Option<(&'a Id, &'a T)> {
        Some((self.id, self.new?))
    }

    pub(super) fn removed(&self) -> Option<&'a Id> {
        self.new.is_none().then_some(self.id)
    }

    /// Whether it is there before and after, and the two values are alike.
    pub(super) fn keeps(&self, are_alike: impl Fn(&T, &T) -> bool) -> bool {
        self.old.zip(self.new).is_some_and(|(old, new)| are_alike(old, new))
    }
}

impl<T: PartialEq> Table<T> {
    /// In the order of the ids. Entries that the two share in memory are passed over unread.
    pub(super) fn changes_since<'a>(
        &'a self,
        old: &'a Self,
    ) -> impl Iterator<Item = Change<'a, T>> {
        old.0.diff(&self.0).map(|difference| match difference {
            DiffItem::Add(id, new) => Change { id, old: None, new: Some(&**new) },
            DiffItem::Remove(id, old) => Change { id, old: Some(&**old), new: None },
            DiffItem::Update { old: (_, old), new: (id, new) } => {
                Change { id, old: Some(&**old), new: Some(&**new) }
            }
        })
    }
}

impl<T: PartialEq> PartialEq for Table<T> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.changes_since(other).next().is_none()
    }
}

impl<T> FromIterator<(Id, T)> for Table<T> {
    fn from_iter<I: IntoIterator<Item = (Id, T)>>(entries: I) -> Self {
        Self(entries.into_iter().map(|(id, value)| (id, Arc::new(value))).collect())
    }
}

impl<T: fmt::Debug> fmt::Debug for Table<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

impl<T: Serialize> Serialize for Table<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Table<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(DistinctIds(PhantomData))
    }
}

/// The usual maps let a repeated key overwrite the first, which would lose a node in silence.
struct DistinctIds<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for DistinctIds<T> {
    type Value = Table<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map from ids")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Table<T>, A::Error> {
        let mut table = Table::default();
        while let Some(id) = entries.next_key::<Id>()? {
            super::meter::entry_read().map_err(A::Error::custom)?;
            if table.contains(&id) {
                return Err(A::Error::custom(format_args!("the id “{id}” is used twice")));
            }
            table.insert(id, entries.next_value()?);
        }
        Ok(table)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_two_versions_are_compared_as_if_entry_by_entry() {
        // Enough for a tree of three levels.
        const IDS: u16 = 700;
        let (mut rng, mut versions) = (fastrand::Rng::with_seed(1), vec![Table::<u8>::default()]);
        for _ in 0..300 {
            let mut table =
                versions[rng.usize(versions.len().saturating_sub(3)..versions.len())].clone();
            for _ in 0..rng.usize(..40) {
                let id = Id::from(format!("p{}", rng.u16(..IDS)));
                match rng.u8(..4) {
                    0 | 3 => table.insert(id, rng.u8(..3)),
                    1 => _ = table.remove(&id),
                    _ => table.get_mut(&id).into_iter().for_each(|it| *it = rng.u8(..3)),
                }
            }
            let other = &versions[rng.usize(versions.len().saturating_sub(40)..versions.len())];
            let ids = (0..IDS).map(|number| Id::from(format!("p{number}")));
            let differing: Vec<Id> = ids.filter(|id| table.get(id) != other.get(id)).collect();
            assert_eq!(
                Vec::from_iter(table.changes_since(other).map(|it| it.id.clone())),
                differing
            );
            versions.push(table);
        }
    }
}
