//! A10: Berthelot’s pre-agglomeration.

use super::silence::{only_way_on, silent, silent_transitions};
use crate::behaviour::Property::{Reversible, Safe};
use crate::net::{ArcKind, Node, TransitionId};
use crate::rules::conditions::{SPECIAL, no_arcs_of, not_final, plain, unweighted};
use crate::rules::draft::Draft;
use crate::rules::rule::{Definition, Plan, Planner};
use crate::rules::study::Study;
use crate::rules::{About, Effect, Refusal};

pub(in crate::rules) static RULE: Definition = Definition {
    about: About {
        code: "A10",
        name: "Fold a silent step into the one after",
        term: "pre-agglomeration",
        explanation: "A silent transition that alone takes from its inputs, and alone fills its one \
                      output place, can wait until its token is needed.",
        effect: Effect::Abstracts,
        example: ("a: s > p q; t/: p q > r; b: r > e; init s", &["t"]),
    },
    candidates,
    plan: Planner::Transition(plan),
};

fn candidates(draft: &Draft) -> Vec<Vec<Node>> {
    silent_transitions(draft, |it| {
        matches!(draft.outputs(it), [to] if draft.producers(to.place()).len() == 1)
            && draft.inputs(it).iter().all(|from| draft.consumers(from.place()).len() == 1)
    })
}

fn plan(study: &mut Study, step: TransitionId, _: &[Node]) -> Result<Plan, Refusal> {
    let (net, draft) = (study.net, &study.draft);
    silent(study, step)?;
    no_arcs_of(study, step, SPECIAL)?;
    unweighted(study, step, &[ArcKind::Output])?;
    let (inputs @ [_, ..], [to]) = (draft.inputs(step), draft.outputs(step)) else {
        return Err(Refusal::of(net, &[step], "needs an input place, and just one output place"));
    };
    let (inputs, to) = (inputs.to_vec(), to.place());
    if inputs.iter().any(|it| it.place() == to) {
        return Err(Refusal::of(net, &[Node::from(to), step.into()], "form a self-loop"));
    }
    if let Some(rival) = draft.producers(to).iter().find(|it| it.transition() != step) {
        return Err(Refusal::of(net, &[rival.other], format!("also leads to {}", net.names([to]))));
    }
    let takers = draft.consumers(to).to_vec();
    if draft.place(to).tokens > 0 || takers.is_empty() {
        return Err(Refusal::of(net, &[to], "must start empty, and be emptied by a transition"));
    }
    if study.keeps(&[Safe, Reversible]) {
        return Err(Refusal::of(net, &[step], "moves tokens that the verdict counts"));
    }
    inputs.iter().try_for_each(|from| only_way_on(study, from.place(), step))?;
    for place in inputs.iter().map(|it| it.place()).chain([to]) {
        not_final(study, place)?;
        plain(study, place)?;
    }
    Ok(Plan::new(move |draft| {
        for (taker, input) in takers.iter().flat_map(|a| inputs.iter().map(move |b| (a, b))) {
            draft.link(
                input.place(),
                taker.transition(),
                ArcKind::Input,
                taker.weight * input.weight,
            );
        }
        draft.hide(step, inputs[0].other);
        draft.hide(to, inputs[0].other);
    }))
}
