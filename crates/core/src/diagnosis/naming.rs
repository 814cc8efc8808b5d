//! What to call a place that has no name. Its id is not on the drawing, and its neighbours are.

use crate::net::{Net, Node, PlaceId, TransitionId};
use crate::words::listed;

/// As [`Net::names`], with a nameless place called after a transition beside it where that is clear.
pub(super) fn called(net: &Net, nodes: impl IntoIterator<Item = impl Into<Node>>) -> String {
    let nodes: Vec<Node> = nodes.into_iter().map(Into::into).collect();
    let position = |node: &Node| by_position(net, node.place()?);
    if nodes.iter().all(|node| position(node).is_none()) {
        return net.names(nodes);
    }
    listed(nodes.iter().map(|node| position(node).unwrap_or_else(|| net.names([*node]))))
}

fn by_position(net: &Net, place: PlaceId) -> Option<String> {
    if !net.place(place).name.is_empty() {
        return None;
    }
    let is_named = |it: &&TransitionId| !net.transition(**it).name.is_empty();
    let fillers = net.producers(place).iter().filter(is_named);
    let takers = net.consumers(place).iter().filter(is_named);
    let name = |it: &TransitionId| net.names([*it]);
    let after = fillers.clone().find(|it| net.outputs(**it).len() == 1);
    let before = takers.clone().find(|it| net.inputs(**it).len() == 1);
    let shared = |from: &TransitionId, to: &TransitionId| {
        net.outputs(*from).iter().filter(|it| net.inputs(*to).contains(it)).count()
    };
    let mut pairs = fillers.flat_map(|from| takers.clone().map(move |to| (from, to)));
    Some(match (after, before) {
        (Some(filler), _) if before.is_none() || net.producers(place).len() == 1 => {
            format!("the place after {}", name(filler))
        }
        (_, Some(taker)) => format!("the place before {}", name(taker)),
        _ => {
            let (from, to) = pairs.find(|(from, to)| shared(from, to) == 1)?;
            format!("the place from {} to {}", name(from), name(to))
        }
    })
}
