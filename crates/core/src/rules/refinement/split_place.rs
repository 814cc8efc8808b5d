//! R4. The choice is the input transitions that move to the new place; by default, the later half.

use crate::net::{ArcKind, Net, Node, PlaceId, TransitionId};
use crate::rules::conditions::{divisible, is_watching, takers, unweighted};
use crate::rules::rule::{Definition, Plan, Planner};
use crate::rules::study::Study;
use crate::rules::{About, Effect, Refusal};

pub(in crate::rules) static RULE: Definition = Definition {
    about: About {
        code: "R4",
        name: "Split the place",
        term: "place split",
        explanation: "Some of the transitions that fill the place fill a new one instead, which \
                      gets its own copy of each way out: the net remembers how it got here.",
        effect: Effect::Refines,
        example: ("a: s > p; b: s > p; c: p > e; init s", &["p"]),
    },
    candidates: super::all_places,
    plan: Planner::Place(plan),
};

fn plan(study: &mut Study, place: PlaceId, choice: &[Node]) -> Result<Plan, Refusal> {
    let net = study.net;
    let moved = moved_inputs(net, place, choice)?;
    divisible(study, place)?;
    unweighted(study, place, &[ArcKind::Input, ArcKind::Read])?;
    let is_read = !study.draft.links_of(place, ArcKind::Read).is_empty();
    if study.draft.place(place).final_tokens > 0 && (net.final_marking().is_some() || is_read) {
        let why = "is in the final marking, which cannot name one half or the other";
        return Err(Refusal::of(net, &[place], why));
    }
    let choice = moved.clone();
    let plan = Plan::new(move |draft| {
        let half = draft.add_part_of(place);
        moved.iter().for_each(|it| draft.redirect(*it, ArcKind::Output, place, &[half]));
        draft.copy_links(place, half, is_watching);
        for taker in takers(draft, place) {
            let copy = draft.copy_transition(taker);
            draft.redirect(copy, ArcKind::Input, place, &[half]);
            draft.redirect(copy, ArcKind::Read, place, &[half]);
        }
        let final_tokens = std::mem::take(&mut draft.place_mut(place).final_tokens);
        if final_tokens > 0 && draft.places().any(|it| draft.place(it).final_tokens > 0) {
            // One of several sinks is split as the paper has it, and the shape implies the end.
            draft.has_goal = false;
        } else if final_tokens > 0 {
            // A workflow keeps its one end, to which both halves lead.
            let end = draft.add_part_of(place);
            draft.place_mut(end).final_tokens = final_tokens;
            draft.copy_links(place, end, is_watching);
            [place, half].into_iter().for_each(|it| draft.add_silent_step(it, end, Some(place)));
        }
    });
    Ok(plan.having_chosen(choice))
}

fn moved_inputs(net: &Net, place: PlaceId, choice: &[Node]) -> Result<Vec<TransitionId>, Refusal> {
    let inputs = net.producers(place);
    if inputs.len() < 2 {
        let has = if inputs.is_empty() { "none" } else { "only one" };
        let why = format!("needs two input transitions to be split, and has {has}");
        return Err(Refusal::of(net, &[place], why));
    }
    if choice.is_empty() {
        return Ok(inputs[inputs.len().div_ceil(2)..].to_vec());
    }
    let name = net.names([place]);
    if let Some(stranger) = choice.iter().find(|it| !net.preset(place.into()).any(|of| of == **it))
    {
        return Err(Refusal::of(net, &[*stranger], format!("is no input transition of {name}")));
    }
    let moved: Vec<_> =
        inputs.iter().copied().filter(|it| choice.contains(&(*it).into())).collect();
    if moved.len() == inputs.len() {
        let why = format!("one input transition at least must stay with {name}");
        return Err(Refusal::at(net, moved, why));
    }
    Ok(moved)
}
