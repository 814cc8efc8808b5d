//! Place invariants that need a negative weight.

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::invariants::rows_of_places;
use super::{Invariant, Listing, semiflows};
use crate::net::{Net, PlaceId};
use crate::{Budget, Reason};

/// Weights of both signs, sorted by place, of which the first is positive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SignedInvariant(pub Vec<(PlaceId, BigInt)>);

impl SignedInvariant {
    /// What holds in every reachable marking: `left − 2·right = 0`.
    pub fn equation(&self, net: &Net) -> String {
        let term = |(place, weight): &(PlaceId, BigInt)| {
            let times =
                if weight.abs().is_one() { String::new() } else { format!("{}·", weight.abs()) };
            format!(" {} {times}{}", if weight.is_negative() { '−' } else { '+' }, net.name(*place))
        };
        let sum: String = self.0.iter().map(term).collect();
        let value: BigInt =
            self.0.iter().map(|(place, weight)| weight * net.initial()[*place]).sum();
        format!(
            "{} = {}",
            sum.strip_prefix(" + ").unwrap_or(&sum),
            value.to_string().replace('-', "−")
        )
    }
}

/// As few as it takes for every place invariant to be a combination of these and the minimal
/// non-negative ones, which are `known`. Those span all that lie within their places, so only a
/// place outside them adds one. If `known` is cut, none is listed.
pub fn signed_invariants(
    net: &Net,
    known: &Listing<Invariant<PlaceId>>,
    limit: usize,
    budget: &Budget,
) -> Result<Listing<SignedInvariant>, Reason> {
    if known.cut.is_some() {
        return Ok(Listing::new(Vec::new(), limit, known.cut));
    }
    let mut is_covered = vec![false; net.place_count()];
    known
        .items
        .iter()
        .flat_map(Invariant::support)
        .for_each(|place| is_covered[place.index()] = true);
    let mut order = Vec::from_iter(0..net.place_count());
    order.sort_by_key(|place| !is_covered[*place]);
    if is_covered.iter().all(|it| *it) {
        order.clear();
    }
    let mut found = match semiflows::dependences(&rows_of_places(net)?, &order, budget) {
        Ok(found) => found,
        Err(stopped) => {
            return Ok(Listing::new(Vec::new(), limit, Some(super::Cut::Stopped(stopped))));
        }
    };
    found.retain(|(place, weights)| {
        !is_covered[*place] && weights.iter().any(|it| it.1.is_negative())
    });
    found.sort_by_key(|(_, weights)| weights.len());
    let invariant = |(_, weights): (usize, semiflows::Sparse)| {
        let sign = weights[0].1.signum();
        SignedInvariant(
            weights.into_iter().map(|(at, by)| (PlaceId::new(at), by * &sign)).collect(),
        )
    };
    Ok(Listing::new(found.into_iter().map(invariant).collect(), limit, None))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::structure::{Incidence, place_invariants};
    use crate::testing::{Kind, for_seeds, net, random_net};

    fn rank(mut rows: Vec<Vec<i128>>) -> usize {
        let Some(row) = rows.pop() else { return 0 };
        let Some(at) = row.iter().position(|it| *it != 0) else { return rank(rows) };
        let cleared = |other: Vec<i128>| {
            other.iter().zip(&row).map(|(a, b)| a * row[at] - b * other[at]).collect()
        };
        1 + rank(rows.into_iter().map(cleared).collect())
    }

    #[test]
    fn a_fork_and_a_join_keep_two_places_level() {
        let net = net("fork: > left right; join: left right >");
        let found =
            signed_invariants(&net, &Listing::new(Vec::new(), 9, None), 9, &Budget::default())
                .unwrap();
        assert_eq!(
            Vec::from_iter(found.items.iter().map(|it| it.equation(&net))),
            ["left − right = 0"]
        );
    }

    #[test]
    fn they_complete_the_others_to_all_invariants_and_none_is_spare() {
        let mut count = 0;
        for_seeds(800, |rng| {
            let (net, budget) = (random_net(rng, Kind::Weighted), Budget::default());
            let matrix = Incidence::of(&net).unwrap();
            let columns: Vec<Vec<i128>> = net
                .transitions()
                .map(|t| net.places().map(|p| matrix.entry(p, t)).collect())
                .collect();
            let dense = |weights: Vec<(PlaceId, BigInt)>| {
                let mut row = vec![0_i128; net.place_count()];
                weights.into_iter().for_each(|(at, by)| row[at.index()] = by.try_into().unwrap());
                row
            };
            let known = place_invariants(&net, 999, &budget).unwrap();
            let signed = signed_invariants(&net, &known, 999, &budget).unwrap().items;
            let signed: Vec<_> = signed.into_iter().map(|it| dense(it.0)).collect();
            let known: Vec<_> = known
                .items
                .iter()
                .map(|it| {
                    dense(it.weights().iter().map(|(at, by)| (*at, by.clone().into())).collect())
                })
                .collect();
            for (row, column) in
                signed.iter().flat_map(|row| columns.iter().map(move |it| (row, it)))
            {
                assert_eq!(row.iter().zip(column).map(|(a, b)| a * b).sum::<i128>(), 0);
            }
            let all = net.place_count() - rank(columns);
            assert_eq!(rank(known.clone()) + signed.len(), all);
            count += signed.len();
            assert_eq!(rank([known, signed].concat()), all);
        });
        assert!(count > 50, "{count}");
    }
}
