//! A map from ids whose copies share their memory, which makes an undo step cheap.

use std::cmp::Ordering;
use std::fmt;
use std::marker::PhantomData;

use rpds::RedBlackTreeMapSync;
use serde::de::{Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Id;
use super::journal::Journal;

/// Iterates in the order of its ids.
#[derive(Clone)]
pub struct Table<T>(RedBlackTreeMapSync<Id, T>, Journal);

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self(RedBlackTreeMapSync::new_sync(), Journal::default())
    }
}

impl<T> Table<T> {
    /// How many entries it has.
    pub fn len(&self) -> usize {
        self.0.size()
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
        self.0.get(id)
    }

    /// Its entries, in the order of their ids.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Id, &T)> + DoubleEndedIterator {
        self.0.iter()
    }

    /// Its ids, in order.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = &Id> + DoubleEndedIterator {
        self.0.keys()
    }

    /// Its values, in the order of their ids.
    pub fn values(&self) -> impl ExactSizeIterator<Item = &T> + DoubleEndedIterator {
        self.0.values()
    }

    /// Adds the entry, in place of any with that id.
    pub fn insert(&mut self, id: Id, value: T) {
        self.1.note(&id);
        self.0.insert_mut(id, value);
    }

    /// Whether it was there.
    pub fn remove(&mut self, id: &Id) -> bool {
        self.1.note(id);
        self.0.remove_mut(id)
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
        self.1.note(id);
        self.0.get_mut(id)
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
        let noted = self.1.since(&old.1);
        let is_shared = noted.is_some() || self.0.ptr_eq(&old.0);
        let noted = noted.into_iter().flatten().map(|id| Change {
            id,
            old: old.get(id),
            new: self.get(id),
        });
        let (mut olds, mut news) = (old.iter().peekable(), self.iter().peekable());
        let next = move || {
            let order = match (olds.peek(), news.peek()) {
                _ if is_shared => return None,
                (Some((old, _)), Some((new, _))) if std::ptr::eq(*old, *new) => Ordering::Equal,
                (Some((old, _)), Some((new, _))) => old.cmp(new),
                (Some(_), None) => Ordering::Less,
                (None, _) => Ordering::Greater,
            };
            let (old, new) = (olds.next_if(|_| order.is_le()), news.next_if(|_| order.is_ge()));
            Some(Change { id: old.or(new)?.0, old: old.map(|it| it.1), new: new.map(|it| it.1) })
        };
        (noted.filter(|change| change.old.or(change.new).is_some()))
            .chain(std::iter::from_fn(next))
            .filter(|change| !change.keeps(|old, new| std::ptr::eq(old, new) || old == new))
    }
}

impl<T: PartialEq> PartialEq for Table<T> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.changes_since(other).next().is_none()
    }
}

impl<T> FromIterator<(Id, T)> for Table<T> {
    fn from_iter<I: IntoIterator<Item = (Id, T)>>(entries: I) -> Self {
        Self(entries.into_iter().collect(), Journal::fresh())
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
        let (mut rng, mut versions) = (fastrand::Rng::with_seed(1), vec![Table::<u8>::default()]);
        for _ in 0..300 {
            let mut table =
                versions[rng.usize(versions.len().saturating_sub(3)..versions.len())].clone();
            for _ in 0..rng.usize(..12) {
                let id = Id::from(format!("p{}", rng.u8(..20)));
                match rng.u8(..3) {
                    0 => table.insert(id, rng.u8(..3)),
                    1 => _ = table.remove(&id),
                    _ => table.get_mut(&id).into_iter().for_each(|it| *it = rng.u8(..3)),
                }
            }
            let other = &versions[rng.usize(versions.len().saturating_sub(40)..versions.len())];
            let ids = (0..20).map(|number| Id::from(format!("p{number}")));
            let differing: Vec<Id> = ids.filter(|id| table.get(id) != other.get(id)).collect();
            assert_eq!(
                Vec::from_iter(table.changes_since(other).map(|it| it.id.clone())),
                differing
            );
            versions.push(table);
        }
    }
}
