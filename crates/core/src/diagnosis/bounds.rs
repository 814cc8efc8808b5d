//! The most tokens that each place can hold.

use std::fmt;

use crate::Budget;
use crate::behaviour::{Count, coverability_graph};
use crate::net::Net;
use crate::structure::place_invariants;
use crate::words::grouped;

/// How many invariants are asked for an upper bound.
const INVARIANTS: usize = 2_000;

/// The most tokens that one place ever holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bound {
    /// So many, and never more.
    Exactly(u64),
    /// There is no most.
    Unbounded,
    /// The search ended early: so many were seen, and no invariant allows more than `most`.
    Between {
        /// The most that were seen.
        seen: u64,
        /// `None` if no invariant sets a limit.
        most: Option<u64>,
    },
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exactly(tokens) => f.write_str(&grouped(tokens)),
            Self::Unbounded => f.write_str("unbounded"),
            Self::Between { seen, most: None } => write!(f, "at least {}", grouped(seen)),
            Self::Between { seen, most: Some(most) } => {
                write!(f, "{} to {}", grouped(seen), grouped(most))
            }
        }
    }
}

/// In the order of the places.
pub fn place_bounds(net: &Net, budget: &Budget) -> Vec<Bound> {
    let mut most: Vec<Option<u64>> = (net.places())
        .map(|place| net.place(place).capacity.map(|most| most.max(net.initial()[place])))
        .collect();
    for invariant in place_invariants(net, INVARIANTS, budget).iter().flat_map(|it| &it.items) {
        for (place, bound) in invariant.bounds(net) {
            let most = &mut most[place.index()];
            *most = most.iter().copied().chain(bound.try_into().ok()).min();
        }
    }
    let graph = coverability_graph(net, net.initial(), budget);
    let bound = |(place, most)| match graph.states().map(|state| state.count(place)).max() {
        Some(Count::Finite(seen)) if graph.stopped().is_none() || most == Some(seen) => {
            Bound::Exactly(seen)
        }
        Some(Count::Finite(seen)) => Bound::Between { seen, most },
        _ => Bound::Unbounded,
    };
    net.places().zip(most).map(bound).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::net;

    fn told(notation: &str, states: usize) -> Vec<String> {
        let bounds = place_bounds(&net(notation), &Budget::default().with_states(states));
        bounds.iter().map(Bound::to_string).collect()
    }

    #[test]
    fn a_bound_is_exact_unbounded_or_a_range() {
        assert_eq!(told("t: a > a b; u: a > c*2; init a", 100), ["1", "unbounded", "2"]);
        assert_eq!(told("t: a > b; init a*1000", 3), ["1,000", "3 to 1,000"]);
    }
}
