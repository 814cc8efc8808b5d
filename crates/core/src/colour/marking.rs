//! Multisets of values, and markings made of them.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::language::{ColourSet, Fault, Value, mix};
use crate::net::{Marking, PlaceId};

/// Values with how often each occurs.
pub(super) type Entries = Vec<(Value, u64)>;

/// Sorts the entries and adds up those of one value.
pub(super) fn normalise(entries: &mut Entries) -> Result<(), Fault> {
    entries.retain(|(_, count)| *count > 0);
    if entries.len() > 1 {
        entries
            .iter()
            .try_fold(0_u64, |sum, (_, count)| sum.checked_add(*count))
            .ok_or(Fault::Overflow)?;
        entries.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        entries.dedup_by(|later, earlier| {
            let is_repeat = later.0 == earlier.0;
            earlier.1 += if is_repeat { later.1 } else { 0 };
            is_repeat
        });
    }
    Ok(())
}

/// The hash and the number of normalised entries. Both add up, so a step changes them by its own.
fn sums(entries: &[(Value, u64)]) -> (u64, u64) {
    entries.iter().fold((0, 0), |(hash, total), (value, count)| {
        (hash.wrapping_add(mix(mix(0, value.digest()), 0).wrapping_mul(*count)), total + count)
    })
}

/// Takes off the first entry if it is that of this value, and gives its count.
fn split_count(entries: &mut &[(Value, u64)], value: &Value) -> u64 {
    match entries.split_first() {
        Some(((first, count), rest)) if first == value => {
            *entries = rest;
            *count
        }
        _ => 0,
    }
}

/// A multiset. Markings share those that a step leaves alone.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Bag(Option<Arc<Held>>);

#[derive(Debug, PartialEq, Eq)]
struct Held {
    hash: u64,
    total: u64,
    entries: Entries,
}

impl Hash for Bag {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.digest());
    }
}

impl Bag {
    pub(super) fn new(mut entries: Entries) -> Result<Self, Fault> {
        normalise(&mut entries)?;
        let (hash, total) = sums(&entries);
        Ok(Self((total > 0).then(|| Arc::new(Held { hash, total, entries }))))
    }

    /// Both are normalised, and it holds all of `taken`.
    pub(super) fn changed(
        &self,
        mut taken: &[(Value, u64)],
        mut given: &[(Value, u64)],
    ) -> Result<Self, Fault> {
        if taken == given {
            return Ok(self.clone());
        }
        let ((lost, fewer), (gained, more)) = (sums(taken), sums(given));
        let total = (self.total() - fewer).checked_add(more).ok_or(Fault::Overflow)?;
        if total == 0 {
            return Ok(Self(None));
        }
        let hash = self.digest().wrapping_sub(lost).wrapping_add(gained);
        let (mut rest, mut entries) =
            (self.entries(), Vec::with_capacity(self.entries().len() + given.len()));
        while let Some(value) =
            taken.first().into_iter().chain(given.first()).map(|(it, _)| it).min()
        {
            let (before, after) = rest.split_at(rest.partition_point(|(it, _)| it < value));
            entries.extend_from_slice(before);
            rest = after;
            let count = split_count(&mut rest, value) - split_count(&mut taken, value)
                + split_count(&mut given, value);
            entries.extend((count > 0).then(|| (value.clone(), count)));
        }
        entries.extend_from_slice(rest);
        Ok(Self(Some(Arc::new(Held { hash, total, entries }))))
    }

    fn digest(&self) -> u64 {
        self.0.as_ref().map_or(0, |held| held.hash)
    }

    pub(super) fn entries(&self) -> &[(Value, u64)] {
        self.0.as_ref().map_or(&[], |held| &held.entries)
    }

    pub(super) fn total(&self) -> u64 {
        self.0.as_ref().map_or(0, |held| held.total)
    }

    /// The first of these normalised entries that it has too few of.
    pub(super) fn lacks<'a>(&self, wanted: &'a [(Value, u64)]) -> Option<&'a (Value, u64)> {
        let held = self.entries();
        wanted.iter().find(|(value, count)| {
            !held.binary_search_by(|(it, _)| it.cmp(value)).is_ok_and(|at| held[at].1 >= *count)
        })
    }

    /// Each value as a term of a multiset expression.
    pub(super) fn terms<'a>(&'a self, set: &'a ColourSet) -> impl Iterator<Item = String> + 'a {
        self.entries().iter().map(|(value, count)| format!("{count}`{}", set.show(value)))
    }

    /// As an expression, which is just the value if that is all and cannot be taken for a multiset.
    pub(super) fn show(&self, set: &ColourSet) -> String {
        match self.entries() {
            [] => "empty".to_owned(),
            [(value, 1)] if !set.show(value).starts_with('[') => set.show(value),
            _ => self.terms(set).collect::<Vec<_>>().join(" ++ "),
        }
    }

    /// What it holds on the heap that nothing else shares.
    pub(super) fn own_bytes(&self) -> usize {
        self.0.as_ref().filter(|held| Arc::strong_count(held) == 1).map_or(0, |held| {
            80 + held.entries.capacity() * size_of::<(Value, u64)>()
                + held.entries.iter().map(|(value, _)| value.own_bytes()).sum::<usize>()
        })
    }
}

/// Which tokens each place holds.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct ColouredMarking(pub(super) Box<[Bag]>);

impl ColouredMarking {
    /// How many tokens each place holds, whatever their colours.
    pub fn counts(&self) -> Marking {
        self.0.iter().map(Bag::total).collect()
    }

    pub(super) fn on(&self, place: PlaceId) -> &Bag {
        &self.0[place.index()]
    }

    /// Each value on each place, with its count.
    pub(super) fn tokens(&self) -> impl Iterator<Item = (PlaceId, &Value, u64)> {
        self.0.iter().enumerate().flat_map(|(place, bag)| {
            bag.entries().iter().map(move |(value, count)| (PlaceId::new(place), value, *count))
        })
    }

    pub(super) fn own_bytes(&self) -> usize {
        16 + size_of_val(&*self.0) + self.0.iter().map(Bag::own_bytes).sum::<usize>()
    }
}
