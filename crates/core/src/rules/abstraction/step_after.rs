//! A9: Berthelot’s post-agglomeration, of which Murata’s two fusions in series are cases.

use super::silence::{drains, only_way_on, passes_on, silent, silent_transitions};
use crate::behaviour::Property::{Bounded, Safe, Sound};
use crate::net::{ArcKind, Node, TransitionId};
use crate::rules::conditions::{SPECIAL, countable, no_arcs_of, plain, unlimited, unweighted};
use crate::rules::draft::Draft;
use crate::rules::rule::{Definition, Plan, Planner};
use crate::rules::study::Study;
use crate::rules::{About, Effect, Refusal};

pub(in crate::rules) static RULE: Definition = Definition {
    about: About {
        code: "A9",
        name: "Fold a silent step into the one before",
        term: "post-agglomeration",
        explanation: "A silent transition that is the only way on from its one input place might as \
                      well fire at once, so what fills that place does its work.",
        effect: Effect::Abstracts,
        example: ("a: s > p; t/: p > q r; b: q r > e; init s", &["t"]),
    },
    candidates,
    plan: Planner::Transition(plan),
};

fn candidates(draft: &Draft) -> Vec<Vec<Node>> {
    silent_transitions(
        draft,
        |it| matches!(draft.inputs(it), [from] if draft.consumers(from.place()).len() == 1),
    )
}

fn plan(study: &mut Study, step: TransitionId, _: &[Node]) -> Result<Plan, Refusal> {
    let (net, draft) = (study.net, &study.draft);
    silent(study, step)?;
    no_arcs_of(study, step, SPECIAL)?;
    unweighted(study, step, &[ArcKind::Input])?;
    let [from] = draft.inputs(step) else {
        return Err(Refusal::of(net, &[step], "does not have just one input place"));
    };
    let from = from.place();
    only_way_on(study, from, step)?;
    if let Some([_, to]) = draft.move_of(step) {
        // The start keeps its name, and so does the end.
        let [gone, kept] = if draft.place(from).tokens > 0 { [to, from] } else { [from, to] };
        passes_on(study, from, to)?;
        return Ok(Plan::new(move |draft| {
            draft.hide(step, kept);
            draft.pour(gone, kept);
        }));
    }
    if draft.weight(from, step, ArcKind::Output) > 0 {
        return Err(Refusal::of(net, &[Node::from(from), step.into()], "form a self-loop"));
    }
    let (fillers, outputs) = (draft.producers(from).to_vec(), draft.outputs(step).to_vec());
    if draft.place(from).tokens > 0 || fillers.is_empty() {
        return Err(Refusal::of(net, &[from], "must start empty, and be filled by a transition"));
    }
    if let Some(source) = fillers.iter().find(|it| draft.inputs(it.transition()).is_empty()) {
        return Err(Refusal::of(net, &[source.other], "has no input place"));
    }
    let ends_empty = net.final_marking().is_some_and(|marking| marking.total() == 0);
    if outputs.is_empty() && (study.keeps(&[Bounded, Safe]) || study.keeps(&[Sound]) && !ends_empty)
    {
        return Err(Refusal::of(net, &[step], "takes away tokens that the verdict counts"));
    }
    drains(study, from)?;
    plain(study, from)?;
    for place in outputs.iter().map(|it| it.place()) {
        no_arcs_of(study, place, &[ArcKind::Inhibitor, ArcKind::Reset])?;
        countable(study, place)?;
        unlimited(study, place)?;
    }
    Ok(Plan::new(move |draft| {
        for (filler, output) in fillers.iter().flat_map(|a| outputs.iter().map(move |b| (a, b))) {
            let weight = filler.weight * output.weight;
            draft.link(output.place(), filler.transition(), ArcKind::Output, weight);
        }
        let home = match (&fillers[..], outputs.first()) {
            ([_, _, ..], Some(output)) => output.other,
            _ => fillers[0].other,
        };
        draft.hide(step, home);
        draft.hide(from, home);
    }))
}
