//! Synchronised places: one waits while the other works, with a message each way.

use crate::graph::MarkingGraph;
use crate::net::{ArcKind, Net, Node, PlaceId, TransitionId};

/// The block structure `t1 > p s; u1: s > q; u2: q > r; t2: p r >`, with `p` and `q` safe.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SynchronisedPair {
    /// `p`.
    pub waiting: PlaceId,
    /// `q`.
    pub working: PlaceId,
    /// The two places, the two channels and the four transitions.
    pub(crate) block: [Node; 8],
}

/// None if the list of markings is not whole, since safety is part of the definition.
pub(super) fn synchronised_in(net: &Net, markings: &MarkingGraph) -> Vec<SynchronisedPair> {
    if markings.stopped().is_some() {
        return Vec::new();
    }
    let is_safe = |place: PlaceId| markings.states().all(|marking| marking[place] <= 1);
    let blocks = net.places().filter_map(|place| block_at(net, place));
    blocks.filter(|pair| is_safe(pair.waiting) && is_safe(pair.working)).collect()
}

fn block_at(net: &Net, p: PlaceId) -> Option<SynchronisedPair> {
    let (t1, t2) = passage(net, p)?;
    let (s, r) = (other(net.outputs(t1), p)?, other(net.inputs(t2), p)?);
    let ((_, u1), (u2, _)) = (passage(net, s)?, passage(net, r)?);
    let (&[q], &[taken]) = (net.outputs(u1), net.inputs(u2)) else { return None };
    let is_block = q == taken && q != p && passage(net, q)? == (u1, u2);
    let block =
        [p.into(), q.into(), s.into(), r.into(), t1.into(), t2.into(), u1.into(), u2.into()];
    is_block.then_some(SynchronisedPair { waiting: p, working: q, block })
}

/// The one producer and the one consumer of a place that is empty at the start and at the end.
fn passage(net: &Net, place: PlaceId) -> Option<(TransitionId, TransitionId)> {
    let (&[before], &[after]) = (net.producers(place), net.consumers(place)) else { return None };
    let is_plain = |transition| {
        let mut arcs = net.arcs_of(transition).iter().filter(|arc| arc.place == place);
        arcs.all(|arc| arc.weight == 1 && matches!(arc.kind, ArcKind::Input | ArcKind::Output))
    };
    let is_empty = net.initial()[place] == 0 && net.final_marking().is_none_or(|it| it[place] == 0);
    (is_empty && before != after && is_plain(before) && is_plain(after)).then_some((before, after))
}

fn other(two: &[PlaceId], one: PlaceId) -> Option<PlaceId> {
    let &[first, second] = two else { return None };
    Some(if first == one { second } else { first })
}
