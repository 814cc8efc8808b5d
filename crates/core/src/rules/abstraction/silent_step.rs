//! A3.

use super::silence::{only_way_on, passes_on, silent, silent_transitions};
use crate::net::{ArcKind, Node, TransitionId};
use crate::rules::draft::Draft;
use crate::rules::rule::{Definition, Plan, Planner};
use crate::rules::study::{Aim, Study};
use crate::rules::{About, Effect, Refusal};

pub(in crate::rules) static RULE: Definition = Definition {
    about: About {
        code: "A3",
        name: "Remove a silent step",
        term: "local transition elimination",
        explanation: "A silent transition that is the only way from one place to the next becomes \
                      one place with them.",
        effect: Effect::Abstracts,
        example: ("a: s > p; t/: p > q; b: q > e; init s", &["t"]),
    },
    candidates,
    plan: Planner::Transition(plan),
};

fn candidates(draft: &Draft) -> Vec<Vec<Node>> {
    silent_transitions(draft, |it| {
        draft.move_of(it).is_some_and(|[from, to]| {
            draft.consumers(from).len() == 1 && draft.producers(to).len() == 1
        })
    })
}

fn plan(study: &mut Study, step: TransitionId, _: &[Node]) -> Result<Plan, Refusal> {
    let (net, draft) = (study.net, &study.draft);
    silent(study, step)?;
    let Some([from, to]) = draft.move_of(step) else {
        let why = match (draft.inputs(step), draft.outputs(step)) {
            ([from], [to]) if from.other == to.other => "is a self-loop",
            ([_], [_]) => "has a weighted, read, inhibitor or reset arc",
            _ => "has more than one input or output place, or none",
        };
        return Err(Refusal::of(net, &[step], why));
    };
    only_way_on(study, from, step)?;
    if let Some(rival) = draft.producers(to).iter().find(|it| it.transition() != step) {
        return Err(Refusal::of(net, &[rival.other], format!("also leads to {}", net.names([to]))));
    }
    let mut before = draft.producers(from).iter().map(|it| it.transition());
    if let Some(back) = before.find(|it| draft.weight(to, *it, ArcKind::Input) > 0)
        && study.aim == Aim::Alpha
    {
        return Err(Refusal::of(net, &[back], "would become a self-loop"));
    }
    passes_on(study, from, to)?;
    Ok(Plan::new(move |draft| {
        draft.hide(step, from);
        draft.pour(to, from);
    }))
}
