//! A6, the inverse of R4. A component that holds one of the places holds an output transition, its
//! partner and so the other place; no solver is needed.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::{alike, entered_alike, fused_places, no_common_neighbour};
use crate::net::{ArcKind, Node, PlaceId, TransitionId};
use crate::rules::conditions::{is_watching, same_role, takers, unweighted};
use crate::rules::draft::{Draft, Link};
use crate::rules::fingerprint::hash;
use crate::rules::rule::{Definition, Plan, Planner};
use crate::rules::study::{Aim, Study};
use crate::rules::{About, Effect, Refusal};

pub(in crate::rules) static RULE: Definition = Definition {
    about: About {
        code: "A6",
        name: "Merge places",
        term: "merge, the inverse of a place split",
        explanation: "Two places after which the same things can happen become one, and their \
                      output transitions are fused in pairs.",
        effect: Effect::Abstracts,
        example: ("a: s > p; b: s > q; c/x: p > e; d/x: q > e; init s", &["p", "q"]),
    },
    candidates,
    plan: Planner::TwoPlaces(plan),
};

/// A label, and the arcs that the transition has once the two places are one.
type Effects<'a> = (Option<&'a str>, Vec<Link>);

fn ways_out<'a>(
    draft: &'a Draft,
    place: PlaceId,
    kept: PlaceId,
    gone: PlaceId,
) -> Vec<(Effects<'a>, TransitionId)> {
    let effects = |it: TransitionId| {
        let mut links = draft.links(it).to_vec();
        links.iter_mut().filter(|it| it.place() == gone).for_each(|it| it.other = kept.into());
        links.sort_unstable();
        ((draft.label(it), links), it)
    };
    let mut ways: Vec<_> = takers(draft, place).into_iter().map(effects).collect();
    ways.sort_unstable();
    ways
}

/// A way out may lead back to either of the two places, which are then neighbours. Other pairs have
/// the very same ways out.
fn candidates(draft: &Draft) -> Vec<Vec<Node>> {
    let itself = PlaceId::new(draft.places.len());
    let key = |place: PlaceId| {
        let way = |(effects, _): (Effects, _)| {
            let links = effects.1.into_iter().filter(|it| !is_watching(it.kind));
            hash((effects.0, links.collect::<Vec<_>>()))
        };
        ways_out(draft, place, itself, place).into_iter().map(way).reduce(u64::wrapping_add)
    };
    let keys: HashMap<PlaceId, u64> =
        draft.places().filter_map(|place| Some((place, key(place)?))).collect();
    let mut found = alike(draft.places().filter_map(|place| Some((place, keys.get(&place)?))));
    let mut neighbours = BTreeSet::new();
    let labels = |place| {
        let labels = takers(draft, place).into_iter().map(|it| hash(draft.label(it)));
        labels.fold(0, u64::wrapping_add)
    };
    let labels: HashMap<PlaceId, u64> = keys.keys().map(|it| (*it, labels(*it))).collect();
    for place in draft.places() {
        for taker in takers(draft, place) {
            let next = draft.outputs(taker).iter().map(Link::place);
            let next = next.filter(|it| labels.get(it) == labels.get(&place));
            let next = next.filter(|it| keys.get(it) != keys.get(&place));
            neighbours.extend(next.map(|it| [place.min(it), place.max(it)]));
        }
    }
    found.extend(neighbours.into_iter().map(|pair| pair.map(Node::Place).to_vec()));
    found
}

fn plan(study: &mut Study, places: [PlaceId; 2], _: &[Node]) -> Result<Plan, Refusal> {
    let (net, draft) = (study.net, &study.draft);
    if study.aim == Aim::Alpha {
        no_common_neighbour(study, places)?;
    }
    let [ours, mut theirs] = places.map(|place| ways_out(draft, place, places[0], places[1]));
    if ours.is_empty() && theirs.is_empty() {
        return Err(Refusal::of(net, &places, "have no output transition"));
    }
    if let Some((_, both)) = ours.iter().find(|way| theirs.iter().any(|it| it.1 == way.1)) {
        return Err(Refusal::of(net, &[*both], format!("needs {} at once", net.names(places))));
    }
    let unmatched = |way: TransitionId, other: PlaceId| {
        let why = format!(
            "has no counterpart after {} with the same label, other inputs and outputs",
            net.names([other])
        );
        Refusal::of(net, &[way], why)
    };
    let mut twins = Vec::new();
    for (effects, way) in ours {
        let partner = theirs.iter().position(|it| it.0 == effects);
        let partner = partner.ok_or_else(|| unmatched(way, places[1]))?;
        twins.push([way, theirs.remove(partner).1]);
    }
    if let Some((_, way)) = theirs.first() {
        return Err(unmatched(*way, places[0]));
    }
    for place in places {
        unweighted(study, place, &[ArcKind::Input, ArcKind::Read])?;
    }
    entered_alike(study, places)?;
    same_role(study, places)?;
    fused_places(study, &[places], twins)
}
