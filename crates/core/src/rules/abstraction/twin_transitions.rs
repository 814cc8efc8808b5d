//! A2.

use super::{alike, same_label, same_links};
use crate::net::{Node, TransitionId};
use crate::rules::draft::Draft;
use crate::rules::rule::{Definition, Plan, Planner};
use crate::rules::study::Study;
use crate::rules::{About, Effect, Refusal};

pub(in crate::rules) static RULE: Definition = Definition {
    about: About {
        code: "A2",
        name: "Fuse twin transitions",
        term: "transition simplification",
        explanation: "Two transitions with the same label, inputs and outputs become one.",
        effect: Effect::Abstracts,
        example: ("a/x: s > e; b/x: s > e; init s", &["a", "b"]),
    },
    candidates,
    plan: Planner::TwoTransitions(plan),
};

fn candidates(draft: &Draft) -> Vec<Vec<Node>> {
    alike(draft.transitions().map(|it| (it, (draft.label(it), draft.links(it)))))
}

fn plan(study: &mut Study, twins: [TransitionId; 2], _: &[Node]) -> Result<Plan, Refusal> {
    same_label(study, twins)?;
    same_links(study, twins)?;
    Ok(Plan::new(move |draft| draft.drop_twin(twins[1], twins[0])))
}
