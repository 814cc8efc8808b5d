//! The edits that are worth trying.

use indexmap::{IndexMap, IndexSet};

use super::edit::Edit;
use super::patch::Wire;
use super::rehearsal::Snag;
use crate::diagnosis::faults::distances;
use crate::morphism::NodeMap;
use crate::net::ArcKind::{Input, Output};
use crate::net::{Net, Node, PlaceId, TransitionId};

/// Pairs are tried among this many arcs of a node.
const MOST_PAIRED: usize = 8;

fn wires(net: &Net) -> impl Iterator<Item = Wire> {
    net.transitions().flat_map(|it| Wire::at_transition(net, it))
}

fn pairs<T: Copy>(all: &[T]) -> impl Iterator<Item = [T; 2]> {
    let all = &all[..all.len().min(MOST_PAIRED)];
    (0..all.len()).flat_map(move |a| all[a + 1..].iter().map(move |b| [all[a], *b]))
}

/// What a modeller would think of: turning a join into a merge, a fork into a choice and the other
/// way round, and making up on one way of a choice for what rehearsals have found amiss.
/// Places that `map` sends to one node of the reduced net are edited together.
pub(super) fn natural(net: &Net, map: &NodeMap, focus: &[Node], snags: &[Snag]) -> Vec<Edit> {
    let is_in_focus = |node: Node| focus.binary_search(&node).is_ok();
    let mut edits: IndexSet<Edit> = wires(net).map(Edit::Remove).collect();
    edits.extend(focus.iter().filter_map(|it| it.place()).map(Edit::Drop));
    if net.arcs().iter().any(|arc| arc.weight > 1) {
        for wire in wires(net) {
            let near = [1, wire.weight(net) - 1, wire.weight(net).saturating_add(1)];
            let near = near.into_iter().filter(|it| ![0, wire.weight(net)].contains(it));
            edits.extend(near.map(|weight| Edit::Reweigh(wire, weight)));
        }
    }
    net.transitions().for_each(|at| at_transition(net, at, &mut edits));
    focus
        .iter()
        .filter_map(|it| it.transition())
        .for_each(|at| by_branch(net, map, at, &mut edits));
    net.places().for_each(|at| at_place(net, at, &mut edits));
    if let (Some(goal), None) = (net.goal(), net.final_marking()) {
        let sinks: Vec<PlaceId> = goal.marked().map(|(place, _)| place).collect();
        let all = (0..sinks.len()).flat_map(|a| (a + 1..sinks.len()).map(move |b| [a, b]));
        edits.extend(all.take(400).map(|pair| Edit::FuseEnds(pair.map(|it| sinks[it]).to_vec())));
        edits.extend((sinks.len() > 2).then_some(Edit::FuseEnds(sinks)));
    }
    let is_a_way =
        |it: &TransitionId| net.inputs(*it).iter().any(|at| net.consumers(*at).len() > 1);
    let mut make_up = IndexSet::new();
    for snag in snags {
        match snag {
            Snag::Waits { at, lacking } => {
                edits.insert(Edit::Split { at: *at, side: Input, places: lacking.clone() });
                edits.insert(Edit::Bypass { at: *at, places: lacking.clone() });
                make_up.extend(lacking.iter().map(|it| (vec![*it], Output)));
                let mut held = net.inputs(*at).to_vec();
                held.retain(|it| !lacking.contains(it));
                make_up.extend(held.iter().map(|it| (vec![*it], Input)));
                make_up.extend([(lacking.clone(), Output), (held, Input)]);
            }
            Snag::Surplus(place) => _ = make_up.insert((vec![*place], Input)),
            Snag::Short(place) => _ = make_up.insert((vec![*place], Output)),
            Snag::Doubled(_) => {}
        }
    }
    let doubled = snags.iter().filter_map(|it| match it {
        Snag::Doubled(place) if net.producers(*place).len() > 1 => Some(*place),
        _ => None,
    });
    doubled.take(MOST_PAIRED).for_each(|meeting| before_meeting(net, meeting, &mut edits));
    for at in net.transitions().filter(is_a_way).filter(|it| is_in_focus((*it).into())) {
        for &(ref places, side) in &make_up {
            let is_new = places.iter().all(|it| Wire::new(*it, at, side).weight(net) == 0);
            edits.extend(match places[..] {
                [only] if is_new => Some(Edit::Add(Wire::new(only, at, side))),
                [_, _, ..] if is_new => Some(Edit::AddAll { at, side, places: places.clone() }),
                _ => None,
            });
        }
    }
    edits.into_iter().collect()
}

fn at_transition(net: &Net, at: TransitionId, edits: &mut IndexSet<Edit>) {
    for (side, places) in [(Input, net.inputs(at)), (Output, net.outputs(at))] {
        if places.len() < 2 {
            continue;
        }
        let sets = pairs(places).map(Vec::from).chain([places.to_vec()]);
        edits.extend(sets.map(|places| Edit::Fuse { at, side, places }));
        let beyond =
            |it: PlaceId| if side == Input { net.producers(it) } else { net.consumers(it) };
        for place in places {
            let alike: Vec<PlaceId> =
                places.iter().copied().filter(|it| beyond(*it) == beyond(*place)).collect();
            if alike.len() < places.len() {
                edits.insert(Edit::Split { at, side, places: alike });
            }
        }
    }
}

/// A branch may be drawn as several arcs side by side, and then no edit of one of them gains.
fn by_branch(net: &Net, map: &NodeMap, at: TransitionId, edits: &mut IndexSet<Edit>) {
    for (side, places) in [(Input, net.inputs(at)), (Output, net.outputs(at))] {
        if places.len() < 2 {
            continue;
        }
        let mut branches: IndexMap<_, Vec<PlaceId>> = IndexMap::new();
        places.iter().for_each(|it| branches.entry(map.get(*it)).or_default().push(*it));
        let branches: Vec<&Vec<PlaceId>> = branches.values().collect();
        for [a, b] in pairs(&branches).filter(|[a, b]| side == Input && a.len() + b.len() > 2) {
            let either =
                |stay: &[_], go: &[_]| Edit::Either { at, stay: stay.into(), go: go.into() };
            edits.extend([either(a, b), either(b, a)]);
        }
        let round = match side {
            Input => distances(net, [at.into()], |_| true, |it| net.postset(it)),
            _ => distances(net, [at.into()], |_| true, |it| net.preset(it)),
        };
        let looping = places.iter().copied().filter(|it| round[net.node_index(*it)] < usize::MAX);
        let sets = branches.into_iter().cloned().chain([looping.collect()]);
        let proper = sets.filter(|it| (1..places.len()).contains(&it.len()));
        edits.extend(proper.map(|places| Edit::Split { at, side, places }));
    }
}

/// Makes a choice of each fork that has some of its outputs on one way to the place.
fn before_meeting(net: &Net, meeting: PlaceId, edits: &mut IndexSet<Edit>) {
    for way in net.producers(meeting).iter().take(MOST_PAIRED) {
        let back = distances(net, [(*way).into()], |it| it != meeting.into(), |it| net.preset(it));
        for at in net.transitions().filter(|it| net.outputs(*it).len() > 2) {
            let mut places = net.outputs(at).to_vec();
            places.retain(|it| back[net.node_index(*it)] < usize::MAX);
            if (1..net.outputs(at).len()).contains(&places.len()) {
                edits.insert(Edit::Split { at, side: Output, places });
            }
        }
    }
}

fn at_place(net: &Net, at: PlaceId, edits: &mut IndexSet<Edit>) {
    let (fillers, takers) = (net.producers(at), net.consumers(at));
    if takers.len() > 1 && net.initial()[at] == 0 {
        edits.extend(takers.iter().map(|taker| Edit::Also { choice: at, taker: *taker }));
    }
    for &early in fillers.iter().filter(|_| fillers.len() > 1).take(4 * MOST_PAIRED) {
        let rest: Vec<TransitionId> = fillers.iter().copied().filter(|it| *it != early).collect();
        let each = rest.iter().take(MOST_PAIRED).map(|it| vec![*it]).collect::<Vec<_>>();
        let sets = [takers.to_vec(), rest].into_iter().chain(each).filter(|it| !it.is_empty());
        edits.extend(sets.map(|others| Edit::Await { meeting: at, early, others }));
    }
}

/// Every new arc between two of the nodes.
pub(super) fn additions<'a>(net: &'a Net, among: &'a [Node]) -> impl Iterator<Item = Edit> + 'a {
    let transitions = move || among.iter().filter_map(|it| it.transition());
    let wires = among.iter().filter_map(|it| it.place()).flat_map(move |place| {
        transitions().flat_map(move |it| [Input, Output].map(|kind| Wire::new(place, it, kind)))
    });
    wires.filter(|it| it.weight(net) == 0).map(Edit::Add)
}

/// Every way to move one end of an arc at one of the nodes, which are sorted, to another of them.
pub(super) fn moves<'a>(net: &'a Net, among: &'a [Node]) -> impl Iterator<Item = Edit> + 'a {
    let is_among = |node: Node| among.binary_search(&node).is_ok();
    let old =
        wires(net).filter(move |it| is_among(it.place.into()) && is_among(it.transition.into()));
    old.flat_map(move |from| {
        let moved = among.iter().map(move |node| match *node {
            Node::Place(place) => Wire { place, ..from },
            Node::Transition(transition) => Wire { transition, ..from },
        });
        moved.filter(|to| to.weight(net) == 0).map(move |to| Edit::Move(from, to))
    })
}
