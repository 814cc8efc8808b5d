//! Whether a net has been put right in few enough edits.

use std::collections::BTreeMap;

use petgraph::graph::UnGraph;
use refinet_core::behaviour::{Property, decide};
use refinet_core::graph::marking_graph;
use refinet_core::net::{ArcKind, Net, Node};
use refinet_core::words::counted;
use refinet_core::{Budget, Verdict};

use super::marking::{Check, Mark, lacking, wrong};
use super::mending::{MOST_MARKINGS, keeps_behaviour};
use super::modelling::renamed;
use super::names;
use crate::diagnosis::SavedRun;
use crate::model::Id;

/// What a net must become.
pub(super) fn aim(given: &Net) -> &'static [Property] {
    if given.goal().is_some() { &[Property::Sound] } else { &[Property::Bounded, Property::Live] }
}

/// A mend that takes too many edits earns half.
pub(super) fn check(
    given: &Net,
    runs: &[SavedRun],
    most: usize,
    drawn: &Net,
    budget: &Budget,
) -> Check {
    let mended = with_old_ids(given, drawn)?;
    let as_drawn = |id: &mut Id| {
        let at = mended.find(id.as_str()).map(|node| mended.node_index(node));
        at.and_then(|at| drawn.nodes().nth(at))
            .into_iter()
            .for_each(|node| *id = drawn.id(node).into());
    };
    judge(given, runs, most, mended.clone(), budget).map_err(|mut mark| {
        if let Mark::Wrong(why) = &mut mark {
            why.nodes.iter_mut().chain(why.run.iter_mut().flatten()).for_each(as_drawn);
        }
        mark
    })
}

fn judge(given: &Net, runs: &[SavedRun], most: usize, mut mended: Net, budget: &Budget) -> Check {
    if given.semantics() != mended.semantics() {
        return Err(lacking("the firing rule was changed"));
    }
    for old in given.transitions() {
        let Some(new) = mended.find(given.id(old)).and_then(Node::transition) else {
            return Err(lacking(format!(
                "{} was deleted; every transition must stay",
                given.names([old])
            )));
        };
        let sides = |net: &Net, it| [net.inputs(it).is_empty(), net.outputs(it).is_empty()];
        if sides(&mended, new).into_iter().zip(sides(given, old)).any(|(now, was)| now && !was) {
            let why = format!("{} must keep an arc in and an arc out", mended.names([new]));
            return Err(wrong(&mended, why, None, [new.into()]));
        }
    }
    let mut ends = Vec::new();
    for end in given.ends() {
        if let Some((place, _)) =
            end.marked().find(|(it, _)| !mended.find(given.id(*it)).is_some_and(Node::is_place))
        {
            return Err(lacking(format!(
                "{}, where the net ends, was deleted",
                given.names([place])
            )));
        }
        let tokens =
            |place| given.find(mended.id(place)).and_then(Node::place).map_or(0, |it| end[it]);
        ends.push(mended.places().map(tokens).collect());
    }
    mended = mended.with_ends(ends);
    for property in aim(given) {
        match decide(&mended, *property, budget) {
            Verdict::Holds(_) => {}
            Verdict::Undecided(why) => return Err(Mark::Undecided(why)),
            Verdict::Fails(_, evidence) => {
                let why = format!("it is not {property}. {}", evidence.describe(&mended));
                return Err(wrong(
                    &mended,
                    why.trim_end_matches('.'),
                    evidence.run(),
                    evidence.nodes(),
                ));
            }
        }
    }
    if !runs.is_empty() {
        let after =
            marking_graph(&mended, mended.initial(), &budget.clone().with_states(MOST_MARKINGS));
        // Every transition is known to fire, so nothing need be listed of the net as it was.
        let before = marking_graph(given, given.initial(), &budget.clone().with_states(1));
        keeps_behaviour(given, &before, runs, &mended, &after.whole()?)?;
    }
    match edits(given, &mended) {
        count if count <= most => Ok(()),
        count => {
            let why =
                format!("it is mended, but in {} where {most} will do", counted(count, "edit"));
            Err(lacking(why).earning(1, 2))
        }
    }
}

/// A node that was deleted and drawn again under its name is the old one.
fn with_old_ids(given: &Net, drawn: &Net) -> Check<Net> {
    let mut ids = BTreeMap::new();
    for old in given.nodes().filter(|it| drawn.find(given.id(*it)).is_none()) {
        let is_new = |it: &Node| {
            it.is_place() == old.is_place()
                && given.find(drawn.id(*it)).is_none()
                && !ids.contains_key(it)
        };
        let new = Vec::from_iter(drawn.nodes().filter(is_new));
        let found =
            names::nearest(given.name(old), &Vec::from_iter(new.iter().map(|it| drawn.name(*it))));
        ids.extend(found.map(|at| (new[at], given.id(old))));
    }
    let id = |node| ids.get(&node).copied().unwrap_or(drawn.id(node)).to_owned();
    renamed(drawn, |node| (id(node), drawn.name(node).to_owned(), None))
}

/// To add, delete or reweigh an arc is one edit, and so is moving one end of it, or changing a
/// place's tokens or capacity. Nodes count by their arcs alone.
fn edits(given: &Net, mended: &Net) -> usize {
    fn arcs(net: &Net) -> BTreeMap<(&str, &str, ArcKind), u64> {
        net.arcs()
            .iter()
            .map(|it| ((net.id(it.place), net.id(it.transition), it.kind), it.weight))
            .collect()
    }
    let (before, after) = (arcs(given), arcs(mended));
    let gone = Vec::from_iter(before.iter().filter(|(key, _)| !after.contains_key(*key)));
    let new = Vec::from_iter(after.iter().filter(|(key, _)| !before.contains_key(*key)));
    let reweighed = after.iter().filter(|(key, now)| before.get(*key).is_some_and(|it| it != *now));
    let moves = gone.iter().zip(0..).flat_map(|((old, was), from)| {
        let ends = new.iter().zip(gone.len() as u32..).filter(move |((it, now), _)| {
            now == was && it.2 == old.2 && (it.0 == old.0 || it.1 == old.1)
        });
        ends.map(move |(_, to)| (from, to))
    });
    let moved = petgraph::algo::maximum_matching(&UnGraph::<(), ()>::from_edges(moves)).len();
    let places = mended.places().map(|place| {
        let old = given.find(mended.id(place)).and_then(Node::place);
        let (tokens, room) =
            old.map_or((0, None), |it| (given.initial()[it], given.place(it).capacity));
        usize::from(tokens != mended.initial()[place])
            + usize::from(room != mended.place(place).capacity)
    });
    gone.len() + new.len() - moved + reweighed.count() + places.sum::<usize>()
}
