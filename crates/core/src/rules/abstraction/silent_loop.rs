//! A11, at a silent self-loop or at any step of a silent cycle.

use indexmap::IndexMap;

use super::silence::{silent, silent_transitions};
use crate::behaviour::Property::{DeadlockFree, Live, NeverStuck, QuasiLive, Sound};
use crate::net::{ArcKind, Node, PlaceId, TransitionId};
use crate::rules::conditions::{no_arcs_of, not_final, plain};
use crate::rules::draft::{Draft, Link};
use crate::rules::rule::{Definition, Plan, Planner};
use crate::rules::study::{Aim, Study};
use crate::rules::{About, Effect, Refusal};

pub(in crate::rules) static RULE: Definition = Definition {
    about: About {
        code: "A11",
        name: "Remove a silent loop",
        term: "elimination of self-loop transitions",
        explanation: "A silent transition that puts back what it takes is dropped, and places that \
                      silent steps join in a circle become one.",
        effect: Effect::Abstracts,
        example: ("a: s > p; t/: p > q; u/: q > p; b: q > e; init s", &["t"]),
    },
    candidates,
    plan: Planner::Transition(plan),
};

/// A way back is looked for among this many places.
const FARTHEST: usize = 1_000;

fn candidates(draft: &Draft) -> Vec<Vec<Node>> {
    silent_transitions(draft, |it| puts_back(draft, it) || draft.move_of(it).is_some())
}

fn puts_back(draft: &Draft, step: TransitionId) -> bool {
    let ends = |link: &Link| (link.other, link.weight);
    draft.inputs(step).iter().map(ends).eq(draft.outputs(step).iter().map(ends))
}

fn plan(study: &mut Study, step: TransitionId, _: &[Node]) -> Result<Plan, Refusal> {
    let (net, draft) = (study.net, &study.draft);
    silent(study, step)?;
    if let Some(first) = draft.links(step).first().filter(|_| puts_back(draft, step)) {
        let home = first.other;
        no_arcs_of(study, step, &[ArcKind::Reset])?;
        keeps_verdict(study, &[step])?;
        return Ok(Plan::new(move |draft| draft.hide(step, home)));
    }
    let Some(circle) = circle(draft, step) else {
        return Err(Refusal::of(net, &[step], "lies on no circle of silent steps"));
    };
    let (places, steps): (Vec<PlaceId>, Vec<TransitionId>) = circle.into_iter().unzip();
    for place in &places {
        plain(study, *place)?;
        if matches!(study.aim, Aim::Verdict(_)) {
            not_final(study, *place)?;
        }
    }
    keeps_verdict(study, &steps)?;
    Ok(Plan::new(move |draft| {
        steps.iter().for_each(|step| draft.hide(*step, places[0]));
        places[1..].iter().for_each(|place| draft.pour(*place, places[0]));
    }))
}

/// The places of a shortest circle through the step, each with the step that leads to it.
fn circle(draft: &Draft, step: TransitionId) -> Option<Vec<(PlaceId, TransitionId)>> {
    let [from, to] = draft.move_of(step)?;
    let mut reached =
        IndexMap::<_, _, foldhash::fast::RandomState>::from_iter([(to, (from, step))]);
    let mut next = 0;
    while !reached.contains_key(&from) {
        let place = *reached.get_index(next).filter(|_| next < FARTHEST)?.0;
        next += 1;
        for way in draft.consumers(place).iter().map(Link::transition) {
            if let Some([_, after]) = draft.move_of(way).filter(|_| draft.is_silent(way)) {
                reached.entry(after).or_insert((place, way));
            }
        }
    }
    let back = std::iter::successors(Some(from), |it| Some(reached[it].0).filter(|it| *it != from));
    Some(back.map(|place| (place, reached[&place].1)).collect())
}

/// A loop keeps a net from being stuck, and may itself be dead. Either is safe to lose only if a
/// transition that stays tells the same.
fn keeps_verdict(study: &Study, steps: &[TransitionId]) -> Result<(), Refusal> {
    let draft = &study.draft;
    let needs = |it| draft.links(it).iter().filter(|link| link.kind != ArcKind::Output);
    let needs_no_more = |a, b| needs(a).all(|need| draft.links(b).contains(need));
    let has_room =
        |it| draft.outputs(it).iter().all(|to| draft.place(to.place()).place.capacity.is_none());
    let is_ordinary = draft.semantics == crate::net::Semantics::PlaceTransition;
    let beside = |step: TransitionId| {
        let around = draft.inputs(step).iter().flat_map(|it| draft.links(it.place()));
        around.filter(|it| !steps.contains(&it.transition()))
    };
    let is_shadowed = |step: &TransitionId| {
        beside(*step).any(|it| needs_no_more(it.transition(), *step) && has_room(it.transition()))
    };
    let is_vouched_for = |step: &TransitionId| {
        let is_fed = matches!(needs(*step).collect::<Vec<_>>()[..], [only] if only.weight == 1
            && (beside(*step).any(|it| it.kind == ArcKind::Output)
                || draft.place(only.place()).tokens > 0 && !study.keeps(&[Live])));
        let is_implied = beside(*step).any(|it| needs_no_more(*step, it.transition()));
        !draft.inputs(*step).is_empty() && (is_fed || is_implied) && has_room(*step)
    };
    if study.keeps(&[DeadlockFree, NeverStuck]) && !(is_ordinary && steps.iter().any(is_shadowed))
        || study.keeps(&[Sound, QuasiLive, Live])
            && !(is_ordinary && steps.iter().any(is_vouched_for))
    {
        return Err(Refusal::of(study.net, steps, "may decide the verdict"));
    }
    Ok(())
}
