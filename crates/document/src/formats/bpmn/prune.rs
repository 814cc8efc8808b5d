//! Where the markings are few enough to list, drops the special arcs that never matter. A tidy
//! diagram so becomes a plain net, to which all the theory applies.

use foldhash::HashSet;
use refinet_core::Budget;
use refinet_core::graph::marking_graph;
use refinet_core::net::{Marking, Net, NetBuilder, Place, PlaceId, Semantics, Transition};

use super::plan::{Plan, Step};
use crate::formats::ReadError;

/// Markings times nodes, which bounds the time and the memory of listing them.
const MOST_WORK: usize = 1_000_000;

pub(super) fn prune(plan: &mut Plan, budget: &Budget) -> Result<(), ReadError> {
    for step in &mut plan.steps {
        for places in [&mut step.inhibitors, &mut step.resets] {
            places.sort_unstable();
            places.dedup();
        }
    }
    let is_plain = |it: &Step| it.inhibitors.is_empty() && it.resets.is_empty();
    if plan.entrances.is_empty() && plan.steps.iter().all(is_plain) {
        return Ok(());
    }
    let net = net(plan)?;
    let most = (MOST_WORK / net.node_count()).max(1);
    let listed = marking_graph(&net, net.initial(), &budget.clone().with_states(most)).whole();
    budget.check()?;
    let Ok(listed) = listed else {
        plan.caveats.extend(plan.entrances.drain(..).map(|it| it.caveat));
        return Ok(());
    };
    let ready = |step: &Step| Vec::from_iter(listed.states().filter(|it| has_tokens(step, it)));
    for entrance in &plan.entrances {
        let markings = ready(&plan.steps[entrance.step]);
        if markings.iter().any(|it| entrance.signs.iter().any(|place| held(it, *place) > 0)) {
            plan.caveats.push(entrance.caveat.clone());
        }
    }
    let fires = Vec::from_iter(plan.steps.iter_mut().map(|step| trim(step, &ready(step))));
    // A selection of flows that never arrives at a join is no fault of the diagram.
    let join = |step: &Step| step.joins.as_ref().map(|it| it.0);
    let used: HashSet<_> =
        plan.steps.iter().zip(&fires).filter(|it| *it.1).filter_map(|it| join(it.0)).collect();
    let mut fires = fires.into_iter();
    plan.steps.retain(|step| {
        fires.next() == Some(true) || !join(step).is_some_and(|it| used.contains(&it))
    });
    Ok(())
}

fn held(marking: &Marking, place: usize) -> u64 {
    marking[PlaceId::new(place)]
}

fn taken(step: &Step, place: usize) -> u64 {
    step.takes.iter().filter(|it| it.0 == place).count() as u64
}

fn has_tokens(step: &Step, marking: &Marking) -> bool {
    step.takes.iter().all(|(place, _)| held(marking, *place) >= taken(step, *place))
        && step.reads.iter().all(|place| held(marking, *place) > 0)
}

/// Keeps enough arcs to do the same in all of these markings, and tells whether it fires in any.
fn trim(step: &mut Step, markings: &[&Marking]) -> bool {
    let (mut inhibitors, mut enabling) = (Vec::new(), Vec::new());
    for &marking in markings {
        let is_marked = |place: &usize| held(marking, *place) > 0;
        match step.inhibitors.iter().copied().find(is_marked) {
            None => enabling.push(marking),
            Some(place) if !inhibitors.iter().any(is_marked) => inhibitors.push(place),
            Some(_) => {}
        }
    }
    let empties = |place: &usize| enabling.iter().any(|it| held(it, *place) > taken(step, *place));
    (step.resets, step.inhibitors) =
        (step.resets.iter().copied().filter(empties).collect(), inhibitors);
    !enabling.is_empty()
}

fn net(plan: &Plan) -> Result<Net, ReadError> {
    let mut builder = NetBuilder::new(Semantics::PlaceTransition);
    for (index, place) in plan.places.iter().enumerate() {
        builder.place(Place::new(format!("p{index}"), ""), place.is_marked.into());
    }
    for (index, step) in plan.steps.iter().enumerate() {
        let transition = builder.transition(Transition::new(format!("t{index}"), "", None));
        for (place, kind, _) in step.arcs() {
            builder.arc(PlaceId::new(place), transition, kind, 1);
        }
    }
    builder.build().map_err(ReadError::new)
}
