//! A place gives way to a whole net. Entering the place marks all of that net's sources; each way in
//! which it can end gets its own copy of the place's output transitions.

use std::collections::BTreeSet;

use crate::net::{ArcKind, Marking, Net, PlaceId, Semantics};
use crate::rules::Refusal;
use crate::rules::conditions::not_relied_on;
use crate::rules::draft::Draft;
use crate::{Budget, Stopped};

/// More would bury the drawing under copies of the output transitions.
const MOST_ENDINGS: usize = 64;

pub(in crate::rules) fn draft<'a>(
    net: &'a Net,
    place: PlaceId,
    inner: &Net,
    budget: &Budget,
) -> Result<Draft<'a>, Refusal> {
    not_relied_on(net, place)?;
    if let Some(flaw) = inner.elementary_flaw() {
        return Err(Refusal::plain(format!("in the net to put in, {}", flaw.describe(inner))));
    }
    let sources: Vec<PlaceId> =
        inner.places().filter(|it| inner.producers(*it).is_empty()).collect();
    let Some(&entry) = sources.first() else {
        return Err(Refusal::plain(
            "the net to put in has no entry: a place that nothing leads to",
        ));
    };
    let endings = endings(inner, &sources, budget)?;
    if net.final_marking().is_some_and(|marking| marking[place] > 0) && endings.len() > 1 {
        let why = "is in the final marking, so the net to put in must have just one way to end";
        return Err(Refusal::of(net, &[place], why));
    }

    let mut draft = Draft::of(net);
    if !inner.place(entry).name.is_empty() {
        draft.rename(place, &inner.place(entry).name);
    }
    let copy =
        |it| if it == entry { place } else { draft.add_place(&inner.place(it).name, Some(place)) };
    let copies: Vec<PlaceId> = inner.places().map(copy).collect();
    let copied =
        |places: &[PlaceId]| places.iter().map(|it| copies[it.index()]).collect::<Vec<_>>();
    for it in inner.transitions() {
        let added =
            draft.add_transition(&inner.transition(it).name, inner.label(it), Some(place.into()));
        for arc in inner.arcs_of(it) {
            draft.link(copies[arc.place.index()], added, arc.kind, arc.weight);
        }
    }
    let entries = copied(&sources);
    entries.iter().for_each(|it| draft.place_mut(*it).tokens = net.initial()[place]);
    for producer in net.producers(place) {
        draft.redirect(*producer, ArcKind::Output, place, &entries);
    }
    let final_tokens = std::mem::take(&mut draft.place_mut(place).final_tokens);
    let mut ends = copied(&endings[0]);
    if final_tokens > 0 && endings.len() > 1 {
        // A workflow keeps its one end, to which each ending leads.
        ends = vec![draft.add_place("", Some(place))];
        for ending in &endings {
            let step = draft.add_transition("", None, Some(place.into()));
            copied(ending).into_iter().for_each(|it| draft.link(it, step, ArcKind::Input, 1));
            draft.link(ends[0], step, ArcKind::Output, 1);
        }
    }
    ends.iter().for_each(|it| draft.place_mut(*it).final_tokens = final_tokens);
    // The originals are changed last, since the copies are made from them.
    for (index, ending) in endings.iter().enumerate().rev() {
        for consumer in net.consumers(place) {
            let way_out = if index == 0 { *consumer } else { draft.copy_transition(*consumer) };
            draft.redirect(way_out, ArcKind::Input, place, &copied(ending));
        }
    }
    Ok(draft)
}

/// The sets of sinks in which `inner` can stop when it is started on its sources.
fn endings(
    inner: &Net,
    sources: &[PlaceId],
    budget: &Budget,
) -> Result<Vec<Vec<PlaceId>>, Refusal> {
    let inner = inner.clone().with_semantics(Semantics::Elementary);
    let start: Marking = inner.places().map(|place| u64::from(sources.contains(&place))).collect();
    let listed: Result<_, Stopped> = crate::graph::marking_graph(&inner, &start, budget).whole();
    let mut endings = BTreeSet::new();
    for marking in listed?.states().filter(|marking| inner.enabled(marking).next().is_none()) {
        let marked: Vec<PlaceId> = marking.marked().map(|(place, _)| place).collect();
        if marked.iter().any(|place| !inner.consumers(*place).is_empty()) {
            let why =
                format!("the net to put in can get stuck with tokens on {}", inner.names(marked));
            return Err(Refusal::plain(why));
        }
        endings.insert(marked);
    }
    match endings.len() {
        0 => Err(Refusal::plain("the net to put in never ends")),
        1..=MOST_ENDINGS => Ok(endings.into_iter().collect()),
        _ => Err(Refusal::plain(format!("the net to put in has over {MOST_ENDINGS} ways to end"))),
    }
}
