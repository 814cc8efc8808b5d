//! What rules ask of a place's arcs, capacity and marks.

use super::Refusal;
use super::draft::{Draft, Link};
use super::study::Study;
use crate::net::{ArcKind, Net, Node, PlaceId, TransitionId};

pub(super) const SPECIAL: &[ArcKind] = &[ArcKind::Read, ArcKind::Inhibitor, ArcKind::Reset];

/// Sums and products of counts up to this cannot overflow.
const MOST_COUNTED: u64 = 1 << 31;

/// Whether such an arc concerns all of a place's tokens, and so goes to each of its parts.
pub(super) fn is_watching(kind: ArcKind) -> bool {
    matches!(kind, ArcKind::Inhibitor | ArcKind::Reset)
}

/// The transitions that need tokens on the place, sorted.
pub(super) fn takers(draft: &Draft, place: PlaceId) -> Vec<TransitionId> {
    let links = draft.links_of(place, ArcKind::Read).iter().chain(draft.consumers(place));
    let mut takers: Vec<_> = links.map(Link::transition).collect();
    takers.sort_unstable();
    takers.dedup();
    takers
}

/// "the read arc from “p” to “t”".
pub(super) fn arc_between(net: &Net, node: Node, link: &Link) -> String {
    let kind = match link.kind {
        ArcKind::Read => "read ",
        ArcKind::Inhibitor => "inhibitor ",
        ArcKind::Reset => "reset ",
        ArcKind::Input | ArcKind::Output => "",
    };
    let leaves = (link.kind == ArcKind::Output) != node.is_place();
    let [from, to] = if leaves { [node, link.other] } else { [link.other, node] };
    format!("the {kind}arc from {} to {}", net.names([from]), net.names([to]))
}

fn refuse_arc(study: &Study, node: Node, link: Option<&Link>, why: &str) -> Result<(), Refusal> {
    let Some(link) = link else { return Ok(()) };
    let why = format!("{} {why}", arc_between(study.net, node, link));
    Err(Refusal::at(study.net, [node, link.other], why))
}

pub(super) fn no_arcs_of(
    study: &Study,
    node: impl Into<Node>,
    kinds: &[ArcKind],
) -> Result<(), Refusal> {
    let node = node.into();
    let found = kinds.iter().find_map(|kind| study.draft.links_of(node, *kind).first());
    refuse_arc(study, node, found, "is in the way")
}

pub(super) fn unweighted(
    study: &Study,
    node: impl Into<Node>,
    kinds: &[ArcKind],
) -> Result<(), Refusal> {
    let node = node.into();
    let mut links = kinds.iter().flat_map(|kind| study.draft.links_of(node, *kind));
    let why = "has a weight, and the tokens that it counts may lie on different places";
    refuse_arc(study, node, links.find(|link| link.weight > 1), why)
}

pub(super) fn not_relied_on(net: &Net, place: PlaceId) -> Result<(), Refusal> {
    match net.place(place).port {
        Some(_) => {
            Err(Refusal::of(net, &[place], "is an interface place, which other nets rely on"))
        }
        None if net.other_ends().iter().any(|end| end[place] > 0) => {
            Err(Refusal::of(net, &[place], "is marked in one of the net’s several ends"))
        }
        None => Ok(()),
    }
}

pub(super) fn unlimited(study: &mut Study, place: PlaceId) -> Result<(), Refusal> {
    if !study.is_limited(place)? {
        return Ok(());
    }
    let why = match study.draft.place(place).place.capacity {
        Some(_) => "has a capacity, which may block a transition that fills it",
        None => "may block a transition that fills it, by the elementary firing rule",
    };
    Err(Refusal::of(study.net, &[place], why))
}

pub(super) fn countable(study: &Study, place: PlaceId) -> Result<(), Refusal> {
    let drafted = study.draft.place(place);
    let weights = study.draft.links(place).iter().map(|link| link.weight);
    if weights.chain([drafted.tokens, drafted.final_tokens]).any(|count| count > MOST_COUNTED) {
        return Err(Refusal::of(study.net, &[place], "has counts that are too large to add up"));
    }
    Ok(())
}

pub(super) fn not_final(study: &Study, place: PlaceId) -> Result<(), Refusal> {
    if study.draft.place(place).final_tokens > 0 {
        return Err(Refusal::of(study.net, &[place], "is in the final marking"));
    }
    Ok(())
}

/// The place's tokens may be spread over several: nothing depends on their sum, except on whether
/// it is 0.
pub(super) fn divisible(study: &mut Study, place: PlaceId) -> Result<(), Refusal> {
    not_relied_on(study.net, place)?;
    unweighted(study, place, &[ArcKind::Inhibitor])?;
    unlimited(study, place)
}

/// The two can be the parts of one place.
pub(super) fn fusible(study: &mut Study, places: [PlaceId; 2]) -> Result<(), Refusal> {
    for (place, other) in [(places[0], places[1]), (places[1], places[0])] {
        let (draft, kinds) = (&study.draft, [ArcKind::Inhibitor, ArcKind::Reset]);
        let mut links = kinds.into_iter().flat_map(|kind| draft.links_of(place, kind));
        let odd = links.find(|it| draft.weight(other, it.transition(), it.kind) == 0);
        refuse_arc(study, place.into(), odd, "tells the two places apart")?;
        countable(study, place)?;
        divisible(study, place)?;
    }
    Ok(())
}

/// Tokens only come and go here, and nothing else looks at them.
pub(super) fn plain(study: &mut Study, place: PlaceId) -> Result<(), Refusal> {
    not_relied_on(study.net, place)?;
    no_arcs_of(study, place, SPECIAL)?;
    countable(study, place)?;
    unlimited(study, place)
}

/// The two mean the same to the outside: both final or neither, and no interface place.
pub(super) fn same_role(study: &Study, places: [PlaceId; 2]) -> Result<(), Refusal> {
    places.into_iter().try_for_each(|place| not_relied_on(study.net, place))?;
    let is_final = |place| study.draft.place(place).final_tokens > 0;
    one_sided(study.net, places, is_final, "is in the final marking")
}

pub(super) fn one_sided(
    net: &Net,
    [a, b]: [PlaceId; 2],
    holds: impl Fn(PlaceId) -> bool,
    predicate: &str,
) -> Result<(), Refusal> {
    let (is, is_not) = match (holds(a), holds(b)) {
        (true, false) => (a, b),
        (false, true) => (b, a),
        _ => return Ok(()),
    };
    let why = format!("{} {predicate} and {} is not", net.names([is]), net.names([is_not]));
    Err(Refusal::at(net, [a, b], why))
}
