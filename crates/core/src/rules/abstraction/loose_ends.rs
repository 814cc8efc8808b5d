//! A7: the inverse of R4 at an end, where the split has made new components and A4 refuses.

use super::ends::{are_told_apart, candidates, require_separate_ends};
use super::{fused_places, stranding};
use crate::net::{Node, PlaceId};
use crate::rules::rule::{Definition, Plan, Planner};
use crate::rules::study::Study;
use crate::rules::{About, Effect, Refusal};

pub(in crate::rules) static RULE: Definition = Definition {
    about: About {
        code: "A7",
        name: "Merge two ends",
        term: "guarded merge of ends",
        explanation: "Two ends that A4 tells apart still become one if some token’s path holds \
                      both, and no other place loses its path.",
        effect: Effect::Abstracts,
        example: ("a: s > p x; b: s > q y; init s", &["p", "q"]),
    },
    candidates,
    plan: Planner::TwoPlaces(plan),
};

fn plan(study: &mut Study, ends: [PlaceId; 2], _: &[Node]) -> Result<Plan, Refusal> {
    let net = study.net;
    require_separate_ends(study, ends)?;
    if !study.is_in_theory()? {
        return Err(Refusal::of(net, &ends, "are fused by A4 already"));
    }
    if !study.has_component(&ends, &[])? {
        return Err(Refusal::of(net, &ends, "lie on no one token’s path (sequential component)"));
    }
    if !are_told_apart(study, ends)? {
        return Err(Refusal::of(net, &ends, "are fused by A4 already"));
    }
    match study.stranded_by(&[ends])? {
        Some(place) => Err(stranding(net, place)),
        None => fused_places(study, &[ends], Vec::new()),
    }
}
