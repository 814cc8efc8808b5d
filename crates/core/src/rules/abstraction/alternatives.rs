//! A5. The choice lists, for each input that only the first transition has, its partner.

use super::{alike, entered_alike, fused_places, same_label, same_links_where, stranding};
use crate::net::{ArcKind, Node, PlaceId, TransitionId};
use crate::rules::conditions::{no_arcs_of, same_role, unweighted};
use crate::rules::draft::{Draft, Link};
use crate::rules::rule::{Definition, Plan, Planner};
use crate::rules::study::{Aim, Study};
use crate::rules::{About, Effect, Refusal};

pub(in crate::rules) static RULE: Definition = Definition {
    about: About {
        code: "A5",
        name: "Fuse alternatives",
        term: "preset-disjoint transition simplification",
        explanation: "Two transitions with the same label and outputs, whose inputs exclude each \
                      other, become one, and the inputs that they do not share are fused in pairs.",
        effect: Effect::Abstracts,
        example: ("a: s > p; b: s > q; c/x: p > e; d/x: q > e; init s", &["c", "d"]),
    },
    candidates,
    plan: Planner::TwoTransitions(plan),
};

fn candidates(draft: &Draft) -> Vec<Vec<Node>> {
    let owns_an_input = |it: &TransitionId| {
        draft.inputs(*it).iter().any(|input| draft.consumers(input.place()).len() == 1)
    };
    let keyed = |it| {
        let inputs = draft.inputs(it).iter().map(Link::place);
        let shared: Vec<_> = inputs.filter(|it| draft.consumers(*it).len() > 1).collect();
        (it, (draft.label(it), draft.inputs(it).len(), shared, draft.outputs(it)))
    };
    alike(draft.transitions().filter(owns_an_input).map(keyed))
}

fn plan(study: &mut Study, both: [TransitionId; 2], choice: &[Node]) -> Result<Plan, Refusal> {
    let net = study.net;
    let inputs = both.map(|it| study.draft.inputs(it).iter().map(Link::place).collect::<Vec<_>>());
    let shared: Vec<PlaceId> =
        inputs[0].iter().copied().filter(|it| inputs[1].contains(it)).collect();
    let [ours, theirs] = &inputs.map(|mut places| {
        places.retain(|it| !shared.contains(it));
        places
    });
    same_label(study, both)?;
    same_links_where(study, both, |it| it.kind != ArcKind::Input || shared.contains(&it.place()))?;
    if let (Some(place), Aim::Alpha) = (shared.first(), study.aim) {
        return Err(Refusal::of(net, &[*place], "is an input of both"));
    }
    if ours.len() != theirs.len() {
        return Err(Refusal::of(net, &both, "have different numbers of input places"));
    }
    if ours.is_empty() {
        return Err(Refusal::of(net, &both, "are twins, which A2 fuses"));
    }
    // With one input each, it does not matter on which of the two a token lies.
    for (a, b) in ours.iter().flat_map(|a| theirs.iter().map(move |b| (*a, *b))) {
        if ours.len() > 1 && !study.has_component(&[a, b], &[])? {
            let why = "lie on no one token’s path (sequential component), so fusing could hide a \
                       deadlock";
            return Err(Refusal::of(net, &[a, b], why));
        }
    }
    for place in ours.iter().chain(theirs) {
        let mut consumers = study.draft.consumers(*place).iter();
        if let Some(other) = consumers.find(|it| !both.contains(&it.transition())) {
            let why = format!("also takes from {}, and not from its partner", net.names([*place]));
            return Err(Refusal::of(net, &[other.other], why));
        }
        no_arcs_of(study, *place, &[ArcKind::Read])?;
        unweighted(study, *place, &[ArcKind::Input])?;
    }
    let mut partners: Vec<PlaceId> = choice.iter().filter_map(|node| node.place()).collect();
    if choice.is_empty() {
        partners = theirs.to_vec();
        find_pairing(study, ours, &mut partners, 0)?;
    } else if choice.len() != theirs.len() || theirs.iter().any(|it| !partners.contains(it)) {
        let why = format!("the pairing must name each input of {} once", net.names([both[1]]));
        return Err(Refusal::at(net, theirs.iter().copied(), why));
    } else {
        ours.iter().zip(&partners).try_for_each(|(a, b)| can_pair(study, [*a, *b]))?;
        keeps_cover(study, ours, &partners)?;
    }
    let pairs: Vec<_> = ours.iter().zip(&partners).map(|(a, b)| [*a, *b]).collect();
    Ok(fused_places(study, &pairs, vec![both])?.having_chosen(partners))
}

/// Permutes `partners[from..]` until the pairing passes, or gives the last reason why none does.
fn find_pairing(
    study: &mut Study,
    ours: &[PlaceId],
    partners: &mut [PlaceId],
    from: usize,
) -> Result<(), Refusal> {
    study.budget.check()?;
    if from == ours.len() {
        return keeps_cover(study, ours, partners);
    }
    let mut result = Ok(());
    for pick in from..ours.len() {
        partners.swap(from, pick);
        result = can_pair(study, [ours[from], partners[from]])
            .and_then(|()| find_pairing(study, ours, partners, from + 1));
        if !matches!(result, Err(Refusal::Constraint { .. })) {
            break;
        }
        partners.swap(from, pick);
    }
    result
}

fn can_pair(study: &Study, pair: [PlaceId; 2]) -> Result<(), Refusal> {
    entered_alike(study, pair).and_then(|()| same_role(study, pair))
}

fn keeps_cover(study: &mut Study, ours: &[PlaceId], partners: &[PlaceId]) -> Result<(), Refusal> {
    // With one input each, a component that holds either holds both.
    if ours.len() == 1 || !study.is_in_theory()? {
        return Ok(());
    }
    let pairs: Vec<[PlaceId; 2]> = ours.iter().zip(partners).map(|(a, b)| [*a, *b]).collect();
    study.stranded_by(&pairs)?.map_or(Ok(()), |place| Err(stranding(study.net, place)))
}
