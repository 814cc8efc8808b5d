//! A1.

use super::{alike, same_links};
use crate::net::{Node, PlaceId};
use crate::rules::conditions::{one_sided, same_role};
use crate::rules::draft::Draft;
use crate::rules::rule::{Definition, Plan, Planner};
use crate::rules::study::Study;
use crate::rules::{About, Effect, Refusal};

pub(in crate::rules) static RULE: Definition = Definition {
    about: About {
        code: "A1",
        name: "Fuse twin places",
        term: "place simplification",
        explanation: "Two places that are filled and emptied by the same transitions become one.",
        effect: Effect::Abstracts,
        example: ("a: s > p q; b: p q > e; init s", &["p", "q"]),
    },
    candidates,
    plan: Planner::TwoPlaces(plan),
};

fn candidates(draft: &Draft) -> Vec<Vec<Node>> {
    alike(draft.places().map(|place| (place, (draft.links(place), draft.place(place).tokens))))
}

fn plan(study: &mut Study, places: [PlaceId; 2], _: &[Node]) -> Result<Plan, Refusal> {
    let net = study.net;
    same_links(study, places)?;
    one_sided(net, places, |place| study.draft.place(place).tokens > 0, "is marked")?;
    same_role(study, places)?;
    let [a, b] = places.map(|place| study.draft.place(place));
    if (a.tokens, a.final_tokens) != (b.tokens, b.final_tokens) {
        return Err(Refusal::of(net, &places, "start or finish with different numbers of tokens"));
    }
    if a.place.capacity != b.place.capacity
        && (study.is_limited(places[0])? || study.is_limited(places[1])?)
    {
        return Err(Refusal::of(net, &places, "have different capacities"));
    }
    Ok(Plan::new(move |draft| draft.drop_twin(places[1], places[0])))
}
