//! R2.

use crate::net::{Node, TransitionId};
use crate::rules::rule::{Definition, Plan, Planner};
use crate::rules::study::Study;
use crate::rules::{About, Effect, Refusal};

pub(in crate::rules) static RULE: Definition = Definition {
    about: About {
        code: "R2",
        name: "Duplicate the transition",
        term: "transition duplication",
        explanation: "The transition gets a twin with the same label: two ways to do one thing.",
        effect: Effect::Refines,
        example: ("t: s > e; init s", &["t"]),
    },
    candidates: super::all_transitions,
    plan: Planner::Transition(plan),
};

fn plan(_: &mut Study, transition: TransitionId, _: &[Node]) -> Result<Plan, Refusal> {
    Ok(Plan::new(move |draft| _ = draft.copy_transition(transition)))
}
