//! Aquariums (Definition 57 of the thesis), in their smallest form; other rules refine them.

use crate::net::{ArcKind, Node, TransitionId};
use crate::rules::rule::{Definition, Plan, Planner};
use crate::rules::study::Study;
use crate::rules::{About, Effect, Refusal};

pub(in crate::rules) static RULE: Definition = Definition {
    about: About {
        code: "aquarium",
        name: "Add a cycle",
        term: "aquarium",
        explanation: "A small live net is tied to the transition and to nothing else. It can delay \
                      the transition, but never block it for good.",
        effect: Effect::Extends,
        example: ("t: s > e; init s", &["t"]),
    },
    candidates: super::all_transitions,
    plan: Planner::Transition(plan),
};

fn plan(_: &mut Study, transition: TransitionId, _: &[Node]) -> Result<Plan, Refusal> {
    Ok(Plan::new(move |draft| {
        let (used, ready) = (draft.add_place("", None), draft.add_place("", None));
        draft.link(used, transition, ArcKind::Output, 1);
        draft.add_silent_step(used, ready, None);
        draft.link(ready, transition, ArcKind::Input, 1);
        let ready = draft.place_mut(ready);
        (ready.tokens, ready.final_tokens, ready.resting_tokens) = (1, 1, 1);
    }))
}
