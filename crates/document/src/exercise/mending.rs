//! Whether a deadlock has been mended. The rules shut out the cheap ways: deleting behaviour,
//! allowing everything, an idle loop, and calling the deadlock the end.

use std::collections::BTreeSet;

use refinet_core::Budget;
use refinet_core::graph::{MarkingGraph, marking_graph};
use refinet_core::net::{Marking, Net, Node, TransitionId};
use refinet_core::words::{counted, quoted};

use super::marking::{Check, wrong};
use crate::diagnosis::SavedRun;

pub(super) const MOST_MARKINGS: usize = 500_000;

pub(super) fn check(given: &Net, runs: &[SavedRun], mended: &Net, budget: &Budget) -> Check {
    only_adds(given, mended)?;
    let budget = budget.clone().with_states(MOST_MARKINGS);
    let before = marking_graph(given, given.initial(), &budget).whole()?;
    let after = marking_graph(mended, mended.initial(), &budget);
    let old_places: Vec<_> =
        given.places().filter_map(|place| mended.find(given.id(place))?.place()).collect();
    let seen = |state: usize| {
        old_places.iter().map(|place| after.state(state)[*place]).collect::<Marking>()
    };
    let goal = given.goal();
    for state in after.graph().states() {
        budget.check()?;
        let marking = seen(state);
        if before.index_of(&marking).is_none()
            && !before.states().chain(&goal).any(|old| old.covers(&marking))
        {
            let why = format!(
                "now tokens can lie on {} at once, which they never could",
                marking.describe(given)
            );
            return Err(wrong(mended, why, Some(&after.run_to(state)), []));
        }
    }
    if let Some(why) = after.stopped() {
        return Err((*why).into());
    }

    let (graph, is_old) =
        (after.graph(), |event: usize| given.find(mended.id(TransitionId::new(event))).is_some());
    let is_well = |state: &usize| match &goal {
        Some(goal) => seen(*state) == *goal,
        None => graph.edges(*state).iter().any(|edge| is_old(edge.event())),
    };
    let hopeful = graph.reaching(graph.states().filter(is_well));
    if let Some(state) = graph
        .states()
        .filter(|state| !hopeful[*state])
        .min_by_key(|state| !graph.edges(*state).is_empty())
    {
        let (run, marking) = (after.run_to(state), after.state(state));
        let what = match () {
            () if graph.edges(state).is_empty() => "nothing can fire",
            () if goal.is_some() => "the net can no longer finish",
            () => "only the new transitions can ever fire",
        };
        let tokens = marking.in_words(mended);
        let why = format!("after {} {what}, with {tokens}", counted(run.len(), "step"));
        return Err(wrong(
            mended,
            why,
            Some(&run),
            marking.marked().map(|(place, _)| place.into()),
        ));
    }
    keeps_behaviour(given, &before, runs, mended, &after)
}

fn only_adds(given: &Net, mended: &Net) -> Check {
    let refuse = |what: String, nodes: &[Node]| {
        Err(wrong(
            mended,
            format!("{what}; a mend may only add places and transitions, with their arcs"),
            None,
            nodes.iter().copied(),
        ))
    };
    if given.semantics() != mended.semantics() {
        return refuse("the firing rule was changed".to_owned(), &[]);
    }
    for old in given.nodes() {
        match (old, mended.find(given.id(old))) {
            (Node::Place(old), Some(Node::Place(new)))
                if given.initial()[old] != mended.initial()[new] =>
            {
                return refuse(
                    format!("the tokens on {} were changed", mended.names([new])),
                    &[new.into()],
                );
            }
            (Node::Place(old), Some(Node::Place(new)))
                if given.place(old).capacity != mended.place(new).capacity =>
            {
                return refuse(
                    format!("the capacity of {} was changed", mended.names([new])),
                    &[new.into()],
                );
            }
            (_, Some(new)) if new.is_place() == old.is_place() => {}
            _ => return refuse(format!("{} was deleted", given.names([old])), &[]),
        }
    }
    let among_old = |net: &Net| -> BTreeSet<_> {
        let arcs = net.arcs().iter().map(|arc| {
            (net.id(arc.place).to_owned(), net.id(arc.transition).to_owned(), arc.kind, arc.weight)
        });
        arcs.filter(|(place, transition, ..)| {
            given.find(place).and(given.find(transition)).is_some()
        })
        .collect()
    };
    match among_old(given).symmetric_difference(&among_old(mended)).next() {
        None => Ok(()),
        Some((place, transition, ..)) => {
            let ends: Vec<Node> =
                [place, transition].into_iter().filter_map(|id| mended.find(id)).collect();
            refuse(
                format!("an arc between {} was changed", mended.names(ends.iter().copied())),
                &ends,
            )
        }
    }
}

/// Each transition that could fire still can, and so can each saved run, with new steps in between.
pub(super) fn keeps_behaviour(
    given: &Net,
    before: &MarkingGraph,
    runs: &[SavedRun],
    mended: &Net,
    after: &MarkingGraph,
) -> Check {
    let fired = |net: &Net, listed: &MarkingGraph| -> BTreeSet<String> {
        let events: BTreeSet<usize> = listed.graph().steps().map(|(_, event, _)| event).collect();
        events.into_iter().map(|event| net.id(TransitionId::new(event)).to_owned()).collect()
    };
    if let Some(lost) =
        fired(given, before).difference(&fired(mended, after)).find_map(|id| mended.find(id))
    {
        return Err(wrong(
            mended,
            format!("{} can no longer fire at all", mended.names([lost])),
            None,
            [lost],
        ));
    }
    let id_of = |event: usize| mended.id(TransitionId::new(event));
    let new_steps =
        after.graph().steps().filter(|(_, event, _)| given.find(id_of(*event)).is_none());
    let by_new_steps =
        refinet_core::graph::StateGraph::from_steps(after.graph().state_count(), new_steps);
    for run in runs {
        let mut states = vec![0];
        for (step, number) in run.steps.iter().zip(1..) {
            let near = by_new_steps.reached_from(states);
            let next = after
                .graph()
                .steps()
                .filter(|(from, event, _)| near[*from] && id_of(*event) == step.as_str());
            states = next.map(|(.., to)| to).collect();
            if states.is_empty() {
                let node = mended.find(step.as_str());
                let why = format!(
                    "the run {} is lost: {} cannot fire as its step {number}",
                    quoted(&run.name),
                    mended.names(node)
                );
                return Err(wrong(mended, why, None, node));
            }
        }
    }
    Ok(())
}
