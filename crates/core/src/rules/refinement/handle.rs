//! Handles (Definition 56 of the thesis), in their shortest form; R3 lengthens them.

use crate::net::{ArcKind, Node, PlaceId, Semantics};
use crate::rules::conditions::{no_arcs_of, not_relied_on, unweighted};
use crate::rules::draft::DraftPlace;
use crate::rules::rule::{Definition, Plan, Planner};
use crate::rules::study::Study;
use crate::rules::{About, Effect, Refusal};

pub(in crate::rules) static ALONG: Definition = Definition {
    about: About {
        code: "handle",
        name: "Add a side path",
        term: "handle, directed as the place",
        explanation: "A new path runs beside the place, from the transition that fills it to the \
                      one that empties it. It holds a token just when the place does.",
        effect: Effect::Extends,
        example: ("a: s > p; b: p > e; init s", &["p"]),
    },
    candidates: super::all_places,
    plan: Planner::Place(along),
};

pub(in crate::rules) static AGAINST: Definition = Definition {
    about: About {
        code: "counter-handle",
        name: "Add a return path",
        term: "handle, directed against the place",
        explanation: "A new path runs back from the transition that empties the place to the one \
                      that fills it. It holds a token just when the place does not.",
        effect: Effect::Extends,
        example: ("a: s > p; b: p > e; init s", &["p"]),
    },
    candidates: super::all_places,
    plan: Planner::Place(against),
};

fn along(study: &mut Study, place: PlaceId, _: &[Node]) -> Result<Plan, Refusal> {
    plan(study, place, true)
}

fn against(study: &mut Study, place: PlaceId, _: &[Node]) -> Result<Plan, Refusal> {
    plan(study, place, false)
}

fn plan(study: &mut Study, place: PlaceId, is_along: bool) -> Result<Plan, Refusal> {
    let net = study.net;
    not_relied_on(net, place)?;
    let (&[filler], &[emptier]) = (net.producers(place), net.consumers(place)) else {
        let why = "must have exactly one transition that fills it and one that empties it";
        return Err(Refusal::of(net, &[place], why));
    };
    if filler == emptier {
        return Err(Refusal::of(net, &[Node::from(place), filler.into()], "form a self-loop"));
    }
    no_arcs_of(study, place, &[ArcKind::Reset])?;
    unweighted(study, place, &[ArcKind::Input, ArcKind::Output])?;
    let DraftPlace { tokens, final_tokens, .. } = *study.draft.place(place);
    let is_bound = net.semantics() == Semantics::Elementary || net.place(place).capacity == Some(1);
    let is_safe = |study: &mut Study| {
        Ok::<_, Refusal>(tokens <= 1 && (is_bound || study.has_component(&[place], &[])?))
    };
    if !is_along && (final_tokens > 1 || !is_safe(study)?) {
        let why = "may hold several tokens, and a return path would let in only one";
        return Err(Refusal::of(net, &[place], why));
    }
    let (start, end) = if is_along { (filler, emptier) } else { (emptier, filler) };
    let held = move |tokens: u64| if is_along { tokens } else { 1 - tokens };
    Ok(Plan::new(move |draft| {
        let (first, last) = (draft.add_place("", None), draft.add_place("", None));
        draft.link(first, start, ArcKind::Output, 1);
        draft.add_silent_step(first, last, None);
        draft.link(last, end, ArcKind::Input, 1);
        let last = draft.place_mut(last);
        (last.tokens, last.final_tokens) = (held(tokens), held(final_tokens));
        last.resting_tokens = held(0);
    }))
}
