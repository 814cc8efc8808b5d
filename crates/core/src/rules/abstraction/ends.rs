//! A4.

use super::{alike, fused_places, no_common_neighbour};
use crate::net::{ArcKind, Node, PlaceId};
use crate::rules::conditions::{no_arcs_of, same_role};
use crate::rules::draft::Draft;
use crate::rules::rule::{Definition, Plan, Planner};
use crate::rules::study::Study;
use crate::rules::{About, Effect, Refusal};

pub(in crate::rules) static RULE: Definition = Definition {
    about: About {
        code: "A4",
        name: "Fuse two ends",
        term: "postset-empty place simplification",
        explanation: "Two places that nothing takes from, and that are alternative ends for the \
                      same tokens, become one.",
        effect: Effect::Abstracts,
        example: ("a: s > p; b: s > q; init s", &["p", "q"]),
    },
    candidates,
    plan: Planner::TwoPlaces(plan),
};

pub(super) fn candidates(draft: &Draft) -> Vec<Vec<Node>> {
    let ends = draft.places().filter(|place| draft.consumers(*place).is_empty());
    alike(ends.map(|place| (place, draft.place(place).final_tokens > 0)))
}

fn plan(study: &mut Study, ends: [PlaceId; 2], _: &[Node]) -> Result<Plan, Refusal> {
    require_separate_ends(study, ends)?;
    if study.is_in_theory()? && are_told_apart(study, ends)? {
        let why = "are told apart by a token’s path (a sequential component) that holds only one";
        return Err(Refusal::of(study.net, &ends, why));
    }
    fused_places(study, &[ends], Vec::new())
}

pub(super) fn require_separate_ends(study: &Study, ends: [PlaceId; 2]) -> Result<(), Refusal> {
    let net = study.net;
    for place in ends {
        if let Some(next) = study.draft.consumers(place).first() {
            let why = format!("is no end, since {} takes from it", net.names([next.other]));
            return Err(Refusal::of(net, &[place], why));
        }
        no_arcs_of(study, place, &[ArcKind::Read])?;
    }
    no_common_neighbour(study, ends)?;
    same_role(study, ends)
}

pub(super) fn are_told_apart(study: &mut Study, [a, b]: [PlaceId; 2]) -> Result<bool, Refusal> {
    Ok(study.has_component(&[a], &[b])? || study.has_component(&[b], &[a])?)
}
