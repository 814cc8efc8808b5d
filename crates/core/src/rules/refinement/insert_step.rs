//! R3.

use crate::net::{ArcKind, Node, PlaceId};
use crate::rules::conditions::{divisible, is_watching, takers};
use crate::rules::rule::{Definition, Plan, Planner};
use crate::rules::study::Study;
use crate::rules::{About, Effect, Refusal};

pub(in crate::rules) static RULE: Definition = Definition {
    about: About {
        code: "R3",
        name: "Insert a silent step",
        term: "local transition introduction",
        explanation: "The place becomes two in a row, with a silent transition between them: work \
                      that no observer sees.",
        effect: Effect::Refines,
        example: ("a: s > p; b: p > e; init s", &["p"]),
    },
    candidates: super::all_places,
    plan: Planner::Place(plan),
};

fn plan(study: &mut Study, first: PlaceId, _: &[Node]) -> Result<Plan, Refusal> {
    divisible(study, first)?;
    Ok(Plan::new(move |draft| {
        let second = draft.add_part_of(first);
        draft.place_mut(second).final_tokens =
            std::mem::take(&mut draft.place_mut(first).final_tokens);
        for taker in takers(draft, first) {
            draft.redirect(taker, ArcKind::Input, first, &[second]);
            draft.redirect(taker, ArcKind::Read, first, &[second]);
        }
        draft.copy_links(first, second, is_watching);
        draft.add_silent_step(first, second, Some(first));
    }))
}
