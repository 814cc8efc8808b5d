//! R1.

use crate::net::{Node, PlaceId};
use crate::rules::conditions::not_relied_on;
use crate::rules::rule::{Definition, Plan, Planner};
use crate::rules::study::Study;
use crate::rules::{About, Effect, Refusal};

pub(in crate::rules) static RULE: Definition = Definition {
    about: About {
        code: "R1",
        name: "Duplicate the place",
        term: "place duplication",
        explanation: "The place gets a twin that is filled and emptied with it: the start of two \
                      things that happen side by side.",
        effect: Effect::Refines,
        example: ("a: s > p; b: p > e; init s", &["p"]),
    },
    candidates: super::all_places,
    plan: Planner::Place(plan),
};

fn plan(study: &mut Study, place: PlaceId, _: &[Node]) -> Result<Plan, Refusal> {
    not_relied_on(study.net, place)?;
    Ok(Plan::new(move |draft| {
        let twin = draft.add_part_of(place);
        draft.place_mut(twin).tokens = draft.place(place).tokens;
        draft.place_mut(twin).final_tokens = draft.place(place).final_tokens;
        draft.copy_links(place, twin, |_| true);
    }))
}
