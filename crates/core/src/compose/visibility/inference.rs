//! What the observer can tell from the place invariants alone, without listing a marking.

use num_bigint::BigUint;
use num_traits::{CheckedSub, One, Zero};

use crate::net::{Marking, Net, PlaceId};
use crate::structure::{Invariant, place_invariants};
use crate::{Budget, Reason};

const MOST_INVARIANTS: usize = 2000;

/// The minimal invariants that hold both an observed and a hidden place.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inference {
    /// Those that were found.
    pub invariants: Vec<Invariant<PlaceId>>,
    /// Whether these are all of them.
    pub is_complete: bool,
    /// Each invariant's count of tokens.
    totals: Vec<BigUint>,
    is_observed: Vec<bool>,
}

/// What one invariant says in one view.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Deduction {
    /// Its position among [`Inference::invariants`].
    pub invariant: usize,
    /// The invariant's hidden places.
    pub hidden: Vec<PlaceId>,
    /// Whether one of them at least is marked; if not, all are empty.
    pub is_marked: bool,
}

impl Deduction {
    /// A clause in the user's names.
    pub fn describe(&self, net: &Net) -> String {
        let names = net.names(self.hidden.iter().copied());
        match (self.is_marked, self.hidden.len()) {
            (true, 1) => format!("{names} is marked"),
            (true, _) => format!("one of {names} is marked"),
            (false, 1) => format!("{names} is empty"),
            (false, _) => format!("{names} are empty"),
        }
    }
}

impl Inference {
    /// Finds the invariants that join these places to the others.
    pub fn new(net: &Net, observed: &[PlaceId], budget: &Budget) -> Result<Self, Reason> {
        let mut is_observed = vec![false; net.place_count()];
        observed.iter().for_each(|place| is_observed[place.index()] = true);
        let listing = place_invariants(net, MOST_INVARIANTS, budget)?;
        let mut invariants = listing.items;
        invariants.retain(|invariant| {
            let has = |seen| invariant.support().any(|place| is_observed[place.index()] == seen);
            has(true) && has(false)
        });
        let totals = invariants.iter().map(|it| it.value(net.initial())).collect();
        Ok(Self { invariants, is_complete: listing.cut.is_none(), totals, is_observed })
    }

    /// `seen` is a reachable marking with its hidden places emptied.
    pub fn deductions<'a>(&'a self, seen: &'a Marking) -> impl Iterator<Item = Deduction> + 'a {
        self.invariants.iter().enumerate().filter_map(|(index, invariant)| {
            let unseen = self.totals[index].checked_sub(&invariant.value(seen))?;
            let hidden = invariant.support().filter(|it| !self.is_observed[it.index()]).collect();
            Some(Deduction { invariant: index, hidden, is_marked: !unseen.is_zero() })
        })
    }

    /// The hidden places that share a minimal invariant with this observed one (Definition 70).
    pub fn weakly_covered_by(&self, place: PlaceId) -> Vec<PlaceId> {
        self.partners(place, |_| true)
    }

    /// The same, for invariants that hold one token.
    pub fn covered_by(&self, place: PlaceId) -> Vec<PlaceId> {
        self.partners(place, BigUint::is_one)
    }

    fn partners(&self, place: PlaceId, counts: impl Fn(&BigUint) -> bool) -> Vec<PlaceId> {
        let all = self.invariants.iter().zip(&self.totals);
        let chosen = all.filter(|(it, total)| counts(total) && it.support().any(|it| it == place));
        let members = chosen.flat_map(|(invariant, _)| invariant.support());
        let mut partners: Vec<_> = members.filter(|it| !self.is_observed[it.index()]).collect();
        partners.sort_unstable();
        partners.dedup();
        partners
    }
}
