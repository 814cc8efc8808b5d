//! The edits that are worth trying.

use indexmap::IndexSet;

use super::edit::Edit;
use super::patch::Wire;
use super::rehearsal::Snag;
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
pub(super) fn natural(net: &Net, focus: &[Node], snags: &[Snag]) -> Vec<Edit> {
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
                make_up.extend(lacking.iter().map(|it| (*it, Output)));
                let held = net.inputs(*at).iter().filter(|it| !lacking.contains(it));
                make_up.extend(held.map(|it| (*it, Input)));
            }
            Snag::Surplus(place) => _ = make_up.insert((*place, Input)),
            Snag::Short(place) => _ = make_up.insert((*place, Output)),
        }
    }
    for way in net.transitions().filter(is_a_way).filter(|it| is_in_focus((*it).into())) {
        let wires = make_up.iter().map(|(place, kind)| Wire::new(*place, way, *kind));
        edits.extend(wires.filter(|it| it.weight(net) == 0).map(Edit::Add));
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
