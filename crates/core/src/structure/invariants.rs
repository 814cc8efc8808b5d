//! Minimal place and transition invariants.

use num_bigint::BigUint;
use num_traits::One;

use super::semiflows::{self, Sparse};
use super::{Incidence, Listing};
use crate::net::{Marking, Net, Node, PlaceId, TransitionId};
use crate::{Budget, Reason};

/// Positive weights on places or on transitions, with greatest common divisor 1.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Invariant<N>(Vec<(N, BigUint)>);

impl<N: Copy + Into<Node>> Invariant<N> {
    fn new(solution: Sparse, node: fn(usize) -> N) -> Self {
        Self(solution.into_iter().map(|(at, weight)| (node(at), weight.into_parts().1)).collect())
    }

    /// Sorted by node.
    pub fn weights(&self) -> &[(N, BigUint)] {
        &self.0
    }

    /// The nodes whose weight is not zero.
    pub fn support(&self) -> impl ExactSizeIterator<Item = N> + Clone + '_ {
        self.0.iter().map(|(node, _)| *node)
    }

    /// In the user's names: `2·a + b`.
    pub fn sum(&self, net: &Net) -> String {
        let term = |(node, weight): &(N, BigUint)| match weight.is_one() {
            true => net.name(*node).to_owned(),
            false => format!("{weight}·{}", net.name(*node)),
        };
        self.0.iter().map(term).collect::<Vec<_>>().join(" + ")
    }
}

impl Invariant<PlaceId> {
    /// The weighted count of tokens, which no firing changes.
    pub(crate) fn value(&self, marking: &Marking) -> BigUint {
        self.0.iter().map(|(place, weight)| weight * marking[*place]).sum()
    }

    /// What holds in every reachable marking: `2·a + b = 3`.
    pub fn equation(&self, net: &Net) -> String {
        format!("{} = {}", self.sum(net), self.value(net.initial()))
    }

    /// The most tokens that the equation allows on each of its places.
    pub(crate) fn bounds(&self, net: &Net) -> impl Iterator<Item = (PlaceId, BigUint)> + '_ {
        let value = self.value(net.initial());
        self.0.iter().map(move |(place, weight)| (*place, &value / weight))
    }
}

/// At most `limit` of the minimal ones, small supports first. A net with a reset arc is refused.
///
/// ```
/// use refinet_core::{Budget, net::Net};
/// use refinet_core::structure::place_invariants;
///
/// let net: Net = "enter: idle key > busy; leave: busy > idle key; init idle key".parse()?;
/// let found = place_invariants(&net, 10, &Budget::default())?;
/// assert_eq!((found.items.len(), found.cut), (2, None));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn place_invariants(
    net: &Net,
    limit: usize,
    budget: &Budget,
) -> Result<Listing<Invariant<PlaceId>>, Reason> {
    let found = semiflows::minimal(&rows_of_places(net)?, net.transition_count(), limit, budget);
    Ok(found.map(|solution| Invariant::new(solution, PlaceId::new)))
}

pub(super) fn rows_of_places(net: &Net) -> Result<Vec<Sparse>, Reason> {
    let incidence = Incidence::of(net)?;
    let mut rows = vec![Sparse::new(); net.place_count()];
    for transition in net.transitions() {
        for (place, change) in incidence.effect(transition) {
            rows[place.index()].push((transition.index(), (*change).into()));
        }
    }
    Ok(rows)
}

/// As [`place_invariants`], for the firing counts that bring any marking back.
pub fn transition_invariants(
    net: &Net,
    limit: usize,
    budget: &Budget,
) -> Result<Listing<Invariant<TransitionId>>, Reason> {
    let incidence = Incidence::of(net)?;
    let row = |transition| {
        let effect = incidence.effect(transition).iter();
        effect.map(|(place, change)| (place.index(), (*change).into())).collect()
    };
    let rows: Vec<Sparse> = net.transitions().map(row).collect();
    let found = semiflows::minimal(&rows, net.place_count(), limit, budget);
    Ok(found.map(|solution| Invariant::new(solution, TransitionId::new)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::structure::Cut;
    use crate::testing::{Kind, for_seeds, net, random_net};

    fn equations(net: &Net) -> Vec<String> {
        let found = place_invariants(net, 100, &Budget::default()).unwrap();
        found.items.iter().map(|invariant| invariant.equation(net)).collect()
    }

    #[test]
    fn weights_outgrow_machine_words() {
        let net = net("t: a > b*10000000000; u: b > c*10000000000; init a*3");
        assert_eq!(
            equations(&net),
            ["100000000000000000000·a + 10000000000·b + c = 300000000000000000000"]
        );
    }

    #[test]
    fn a_cycle_is_a_transition_invariant() {
        let net = net("t: a*2 > b; u: b > c*2; v: c > a");
        let found = transition_invariants(&net, 100, &Budget::default()).unwrap();
        assert_eq!(found.items.iter().map(|it| it.sum(&net)).collect::<Vec<_>>(), ["t + u + 2·v"]);
    }

    #[test]
    fn a_reset_arc_is_refused() {
        let refusal = place_invariants(&net("t: a ~b > c"), 100, &Budget::default()).unwrap_err();
        assert!(refusal.to_string().contains("reset arc from “b” to “t”"));
    }

    #[test]
    fn of_a_million_invariants_the_first_are_listed() {
        let forks: Vec<String> =
            (0..20).map(|i| format!("t{i}: a{i} b{i} > a{0} b{0}", (i + 1) % 20)).collect();
        let found = place_invariants(&net(&forks.join(";")), 5, &Budget::default()).unwrap();
        assert_eq!((found.items.len(), found.cut), (5, Some(Cut::TooMany)));
        assert!(found.items.iter().all(|invariant| invariant.support().len() == 20));
    }

    #[test]
    fn they_are_minimal_and_span_every_small_solution() {
        for_seeds(80, |rng| {
            let net = random_net(rng, Kind::Weighted);
            let matrix = Incidence::of(&net).unwrap();
            let solves = |weights: &[i128]| {
                net.transitions().all(|transition| {
                    let effect = matrix.effect(transition).iter();
                    effect.map(|(place, by)| weights[place.index()] * by).sum::<i128>() == 0
                })
            };
            let mut supports = Vec::new();
            for invariant in place_invariants(&net, 100, &Budget::default()).unwrap().items {
                let mut weights = vec![0; net.place_count()];
                for (place, weight) in invariant.weights() {
                    weights[place.index()] = weight.try_into().unwrap();
                }
                assert!(solves(&weights));
                supports.push(invariant.support().fold(0, |bits, place| bits | 1 << place.index()));
            }
            let places = 0..net.place_count() as u32;
            for code in 1..3_i128.pow(places.end) {
                let weights: Vec<_> = places.clone().map(|at| code / 3_i128.pow(at) % 3).collect();
                if solves(&weights) {
                    let used = places.clone().filter(|at| weights[*at as usize] > 0);
                    let support = used.fold(0, |bits, at| bits | 1 << at);
                    let inside = supports.iter().filter(|other| *other & !support == 0);
                    assert_eq!(inside.fold(0, |bits, other| bits | other), support);
                    assert!(supports.iter().all(|it| *it == support || support & !it != 0));
                }
            }
        });
    }
}
