//! How many tokens each place holds.

use std::ops::{Index, IndexMut};

use super::{Net, PlaceId};
use crate::words;

/// How many tokens each place of a net holds. Index it by [`PlaceId`].
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Marking(Box<[u64]>);

impl Marking {
    /// With no token on any of so many places.
    pub fn empty(places: usize) -> Self {
        Self(vec![0; places].into())
    }

    /// The counts, in the order of the places.
    pub fn counts(&self) -> &[u64] {
        &self.0
    }

    /// The places that hold a token, with how many.
    pub fn marked(&self) -> impl Iterator<Item = (PlaceId, u64)> + Clone + '_ {
        self.0
            .iter()
            .enumerate()
            .filter(|(_, tokens)| **tokens > 0)
            .map(|(index, tokens)| (PlaceId::new(index), *tokens))
    }

    /// The tokens on all places together.
    pub fn total(&self) -> u128 {
        self.0.iter().map(|tokens| u128::from(*tokens)).sum()
    }

    /// Whether each place holds at least what it holds in `other`.
    pub fn covers(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(ours, theirs)| ours >= theirs)
    }

    /// To follow "with": a token on “a”; no token left.
    pub fn in_words(&self, net: &Net) -> String {
        match self.total() {
            0 => "no token left".to_owned(),
            1 => format!("a token on {}", self.describe(net)),
            _ => format!("tokens on {}", self.describe(net)),
        }
    }

    /// For a sentence: “a” and 2 × “b”.
    pub fn describe(&self, net: &Net) -> String {
        words::listed(self.marked().map(|(place, tokens)| match tokens {
            1 => words::quoted(net.name(place)),
            _ => format!("{tokens} × {}", words::quoted(net.name(place))),
        }))
    }
}

impl FromIterator<u64> for Marking {
    fn from_iter<I: IntoIterator<Item = u64>>(counts: I) -> Self {
        Self(counts.into_iter().collect())
    }
}

impl Index<PlaceId> for Marking {
    type Output = u64;

    fn index(&self, place: PlaceId) -> &u64 {
        &self.0[place.index()]
    }
}

impl IndexMut<PlaceId> for Marking {
    fn index_mut(&mut self, place: PlaceId) -> &mut u64 {
        &mut self.0[place.index()]
    }
}
