//! Places that never hold up a transition by themselves, so that the net has the same runs
//! without any one of them.

use super::{Cut, Incidence, Listing};
use crate::graph::marking_graph;
use crate::net::{ArcKind, Net, PlaceId, Semantics};
use crate::solve::{Demand, ExactProgram};
use crate::{Budget, Stopped};

/// Beyond this many markings only the arcs are asked.
const MOST_MARKINGS: usize = 20_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Redundant {
    pub place: PlaceId,
    /// The places whose tokens vouch for its own, where the arcs alone show it.
    pub implied_by: Option<Vec<PlaceId>>,
}

impl Redundant {
    /// A clause on why.
    pub fn describe(&self, net: &Net) -> String {
        match self.implied_by.as_deref() {
            Some([]) => "it always holds enough".to_owned(),
            Some(others) => format!("it follows from {}", net.names(others.iter().copied())),
            None => "no reachable marking needs it".to_owned(),
        }
    }
}

/// A place that no transition looks at only records, and is not listed; nor is a port. The list is
/// whole if the markings could be listed.
pub fn redundant_places(net: &Net, limit: usize, budget: &Budget) -> Listing<Redundant> {
    let (mut is_asked, mut is_special) =
        (vec![false; net.place_count()], vec![false; net.place_count()]);
    for arc in net.arcs() {
        is_asked[arc.place.index()] |= !matches!(arc.kind, ArcKind::Output | ArcKind::Reset);
        is_special[arc.place.index()] |= !matches!(arc.kind, ArcKind::Input | ArcKind::Output);
    }
    let markings = marking_graph(net, net.initial(), &budget.clone().with_states(MOST_MARKINGS));
    let mut stopped = markings.stopped().copied();
    for marking in markings.states() {
        if let Err(why) = budget.check() {
            stopped = Some(why);
            break;
        }
        for transition in net.transitions() {
            let mut places = net.obstacles(marking, transition).map(|it| it.place());
            if let Some(only) = places.next().filter(|first| places.all(|it| it == *first)) {
                is_asked[only.index()] = false;
            }
        }
    }
    // The inequalities know nothing of a token that blocks.
    let counts = net.semantics() == Semantics::PlaceTransition
        || super::SequentialComponents::new(net, budget)
            .cover()
            .is_ok_and(|it| it.uncovered.is_empty())
            && net.elementary_flaw().is_none();
    let incidence = Incidence::of(net).ok().filter(|_| counts);
    let redundant = |place: PlaceId| {
        let is_plain = !is_special[place.index()] && net.place(place).capacity.is_none();
        let incidence = incidence.as_ref().filter(|_| is_plain);
        let implied_by = incidence.and_then(|it| implying(net, it, place, budget).ok().flatten());
        (implied_by.is_some() || stopped.is_none()).then_some(Redundant { place, implied_by })
    };
    let places = net.places().filter(|it| is_asked[it.index()] && net.place(*it).port.is_none());
    let places: Vec<PlaceId> = places.collect();
    let found: Vec<Redundant> = places.iter().copied().filter_map(redundant).collect();
    let cut = stopped.filter(|_| found.len() < places.len()).map(Cut::Stopped);
    Listing::new(found, limit, cut)
}

/// Looks for a weighted sum of other places that no firing raises more than it raises this one,
/// and that leaves it enough whenever they enable a transition (Colom and Silva).
fn implying(
    net: &Net,
    incidence: &Incidence,
    place: PlaceId,
    budget: &Budget,
) -> Result<Option<Vec<PlaceId>>, Stopped> {
    let demand = |entries: &mut dyn Iterator<Item = (PlaceId, i128)>| {
        let (mut terms, mut bound) = (Vec::new(), 0);
        for (other, by) in entries {
            let by = i64::from(i32::try_from(by).map_err(|_| Stopped::Overflow)?);
            if other == place { bound += by } else { terms.push((other.index(), by)) }
        }
        Ok(Demand::at_least(terms, bound))
    };
    let enough = net.consumers(place).iter().map(|transition| {
        let inputs = net.arcs_of(*transition).iter().filter(|arc| arc.kind == ArcKind::Input);
        let start = net.initial().marked().map(|(it, tokens)| (it, -i128::from(tokens)));
        demand(&mut inputs.map(|arc| (arc.place, arc.weight.into())).chain(start))
    });
    let level = net
        .transitions()
        .map(|it| demand(&mut incidence.effect(it).iter().map(|(at, by)| (*at, -by))));
    let demands = enough.chain(level).collect::<Result<_, Stopped>>()?;
    let found =
        ExactProgram { variables: net.place_count(), demands, critic: &|_| None }.least(budget)?;
    Ok(found.map(|point| net.places().filter(|it| point.numerators[it.index()] > 0).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::net::NetBuilder;
    use crate::testing::{Kind, for_seeds, net, random_net};

    /// With the place's arcs gone, the same transitions are enabled in each of these markings.
    fn changes_nothing(net: &Net, place: PlaceId, markings: &crate::graph::MarkingGraph) -> bool {
        let mut builder = NetBuilder::new(net.semantics());
        net.nodes().for_each(|node| _ = builder.share(net, node));
        for arc in net.arcs().iter().filter(|arc| arc.place != place) {
            builder.arc(arc.place, arc.transition, arc.kind, arc.weight);
        }
        let without = builder.build().unwrap();
        markings.states().all(|it| net.enabled(it).eq(without.enabled(it)))
    }

    #[test]
    fn they_are_the_places_whose_removal_enables_nothing() {
        let mut by_arcs = 0;
        for_seeds(400, |rng| {
            let kind = rng.choice([Kind::Elementary, Kind::Weighted, Kind::Extended]).unwrap();
            let net = random_net(rng, kind);
            let markings = marking_graph(&net, net.initial(), &Budget::default().with_states(200));
            // With so few markings most answers come from the arcs.
            for most in [0, 200] {
                let found = redundant_places(&net, 99, &Budget::default().with_states(most));
                assert!(found.items.iter().all(|it| changes_nothing(&net, it.place, &markings)));
                by_arcs += if most == 0 { found.items.len() } else { 0 };
                for place in
                    net.places().filter(|it| found.cut.is_none() && !net.consumers(*it).is_empty())
                {
                    let is_listed = found.items.iter().any(|it| it.place == place);
                    assert_eq!(is_listed, changes_nothing(&net, place, &markings));
                }
            }
        });
        assert!(by_arcs > 50, "{by_arcs}");
    }

    #[test]
    fn a_short_cut_follows_from_the_long_way_in_an_unbounded_net() {
        let net = net("a: > p x; b: p > q; c: q x >");
        let found = redundant_places(&net, 99, &Budget::default().with_states(50));
        let told = found.items.iter().map(|it| (net.id(it.place), it.describe(&net)));
        assert_eq!(Vec::from_iter(told), [("x", "it follows from “p” and “q”".to_owned())]);
        assert_eq!(found.cut, None);
    }
}
