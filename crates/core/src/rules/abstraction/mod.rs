//! The rules that fuse nodes, and the constraints that they share.
//!
//! Each plan asks just enough, given a net covered by sequential components, for the result to be
//! covered too and for the map to be an α-morphism. So matches are found without building a net.

pub(super) mod alternatives;
pub(super) mod ends;
pub(super) mod loose_ends;
pub(super) mod merge;
pub(super) mod silent_step;
pub(super) mod twin_places;
pub(super) mod twin_transitions;

use std::hash::Hash;

use foldhash::HashMap;

use super::Refusal;
use super::study::is_final;
use crate::net::{Net, Node, PlaceId, TransitionId};

/// The sets of two or more nodes that share a key, in the net's order.
fn alike<K: Hash + Eq>(keyed: impl Iterator<Item = (impl Into<Node>, K)>) -> Vec<Vec<Node>> {
    let mut classes: HashMap<K, Vec<Node>> = HashMap::default();
    keyed.for_each(|(node, key)| classes.entry(key).or_default().push(node.into()));
    let mut classes: Vec<Vec<Node>> = classes.into_values().filter(|it| it.len() > 1).collect();
    classes.sort_unstable();
    classes
}

fn class(nodes: [impl Into<Node>; 2]) -> Vec<Node> {
    nodes.map(Into::into).to_vec()
}

/// The two have the same preset, or the same postset, as `side` selects.
fn same_side<'a, I: Iterator<Item = Node> + 'a>(
    net: &'a Net,
    [a, b]: [Node; 2],
    side: fn(&'a Net, Node) -> I,
    verb: &str,
) -> Result<(), Refusal> {
    for (has, lacks) in [(a, b), (b, a)] {
        let others: Vec<Node> = side(net, lacks).collect();
        if let Some(odd) = side(net, has).find(|node| others.binary_search(node).is_err()) {
            let [odd_name, has_name, lacks_name] = [odd, has, lacks].map(|it| net.names([it]));
            let why = format!("{odd_name} {verb} {has_name} but not {lacks_name}");
            return Err(Refusal::at(net, [odd], why));
        }
    }
    Ok(())
}

fn same_preset(net: &Net, nodes: [impl Into<Node>; 2]) -> Result<(), Refusal> {
    same_side(net, nodes.map(Into::into), Net::preset, "leads to")
}

fn same_postset(net: &Net, nodes: [impl Into<Node>; 2]) -> Result<(), Refusal> {
    same_side(net, nodes.map(Into::into), Net::postset, "follows")
}

fn same_label(net: &Net, [a, b]: [TransitionId; 2]) -> Result<(), Refusal> {
    if net.label(a) == net.label(b) {
        return Ok(());
    }
    Err(Refusal::of(net, &[a, b], "have different labels"))
}

/// The two mean the same to the outside: both final or neither, and no interface place.
fn same_role(net: &Net, places: [PlaceId; 2]) -> Result<(), Refusal> {
    for place in places {
        no_port(net, place)?;
    }
    one_sided(net, places, |place| is_final(net, place), "is in the final marking")
}

pub(super) fn no_port(net: &Net, place: PlaceId) -> Result<(), Refusal> {
    match net.place(place).port {
        Some(_) => {
            Err(Refusal::of(net, &[place], "is an interface place, which other nets rely on"))
        }
        None => Ok(()),
    }
}

/// Clause 5b: a bubble that can be entered can be entered at each of its entries.
fn entered_alike(net: &Net, places: [PlaceId; 2]) -> Result<(), Refusal> {
    one_sided(net, places, |place| !net.producers(place).is_empty(), "is filled by a transition")
}

fn one_sided(
    net: &Net,
    [a, b]: [PlaceId; 2],
    holds: impl Fn(PlaceId) -> bool,
    predicate: &str,
) -> Result<(), Refusal> {
    let (is, is_not) = match (holds(a), holds(b)) {
        (true, false) => (a, b),
        (false, true) => (b, a),
        _ => return Ok(()),
    };
    let why = format!("{} {predicate} and {} is not", net.names([is]), net.names([is_not]));
    Err(Refusal::at(net, [a, b], why))
}

fn no_common_neighbour(net: &Net, [a, b]: [PlaceId; 2]) -> Result<(), Refusal> {
    let touches = |it: &&TransitionId| {
        net.producers(b).binary_search(it).is_ok() || net.consumers(b).binary_search(it).is_ok()
    };
    match net.producers(a).iter().chain(net.consumers(a)).find(touches) {
        Some(shared) => {
            Err(Refusal::of(net, &[*shared], format!("is joined to {} alike", net.names([a, b]))))
        }
        None => Ok(()),
    }
}

fn stranding(net: &Net, place: PlaceId) -> Refusal {
    Refusal::of(net, &[place], "would be left on no token’s path (in no sequential component)")
}
