//! The net that a grouping of nodes defines (Definition 8).

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;

use super::NodeMap;
use crate::net::{
    ArcKind, Marking, Net, NetBuilder, NetError, Node, Place, PlaceId, Semantics, Transition,
};

/// Nodes that become one: a transition if they are all transitions or a subprocess, or else a place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Group {
    /// The id of the node that the group becomes.
    pub id: String,
    /// That node's name.
    pub name: String,
    /// The nodes that it stands for.
    pub members: Vec<Node>,
    /// Whether they become a transition although there are places among them.
    pub is_subprocess: bool,
}

impl Group {
    /// The members, to become one node with this id and name.
    pub fn new(id: impl Into<String>, name: impl Into<String>, members: Vec<Node>) -> Self {
        Self { id: id.into(), name: name.into(), members, is_subprocess: false }
    }

    /// The same nodes as the sub-steps of one transition. Without a transition they stay a place.
    #[must_use]
    pub fn into_subprocess(self) -> Self {
        Self { is_subprocess: true, ..self }
    }
}

/// The quotient and the map onto it. A node in no group stays as it is, and one in several counts
/// for the last. A grouped transition takes the first label among its members. An arc that would
/// join two places is left out, and clause 4 then fails. Only a repeated id is an error.
///
/// Tokens and weights add up over the places of a bubble between which one token moves; of places
/// that lie side by side, the one with most counts.
pub fn quotient(net: &Net, groups: &[Group]) -> Result<(Net, NodeMap), NetError> {
    let mut group_of = vec![None; net.node_count()];
    for (index, group) in groups.iter().enumerate() {
        group.members.iter().for_each(|node| group_of[net.node_index(*node)] = Some(index));
    }
    let mut members = vec![Vec::new(); groups.len()];
    for (node, group) in net.nodes().zip(&group_of) {
        group.iter().for_each(|group| members[*group].push(node));
    }
    let mut builder = NetBuilder::new(net.semantics());
    if net.final_marking().is_some() {
        builder.finish_with([]);
    }
    let (mut map, threads) = (NodeMap::empty(net), threads(net, &group_of));
    for (node, group) in net.nodes().zip(&group_of) {
        if map.get(node).is_none() {
            let members = group.map_or(std::slice::from_ref(&node), |group| &members[group]);
            let group = group.map(|group| &groups[group]);
            let image = add_class(&mut builder, net, &threads, members, group);
            members.iter().for_each(|member| map.set(*member, Some(image)));
        }
    }
    let mut arcs: BTreeMap<_, u64> = BTreeMap::new();
    for own in net.transitions() {
        let Some(Node::Transition(transition)) = map.get(own) else { continue };
        let mut parts: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for arc in net.arcs_of(own) {
            if let Some(Node::Place(place)) = map.get(arc.place) {
                parts.entry((place, arc.kind)).or_default().push((arc.place, arc.weight));
            }
        }
        for ((place, kind), parts) in parts {
            let weight = match kind {
                ArcKind::Input | ArcKind::Output | ArcKind::Read => total(&threads, parts),
                ArcKind::Inhibitor | ArcKind::Reset => {
                    parts.into_iter().map(|(_, weight)| weight).max().unwrap_or(1)
                }
            };
            let kept = arcs.entry((place, transition, kind)).or_default();
            *kept = weight.max(*kept);
        }
    }
    for ((place, transition, kind), weight) in arcs {
        builder.arc(place, transition, kind, weight);
    }
    Ok((builder.build()?, map))
}

/// Joins the places of a bubble between which a step inside it moves a token. Markings of an
/// elementary net are sets, so there nothing adds up.
fn threads(net: &Net, group_of: &[Option<usize>]) -> UnionFind<usize> {
    let mut threads = UnionFind::new(net.place_count());
    for step in net.transitions().filter(|_| net.semantics() != Semantics::Elementary) {
        let group = group_of[net.node_index(step)];
        if let ([from], [to]) = (net.inputs(step), net.outputs(step))
            && group.is_some()
            && [from, to].iter().all(|place| group_of[place.index()] == group)
        {
            threads.union(from.index(), to.index());
        }
    }
    threads
}

fn total(threads: &UnionFind<usize>, counts: impl IntoIterator<Item = (PlaceId, u64)>) -> u64 {
    let mut sums: BTreeMap<usize, u64> = BTreeMap::new();
    for (place, count) in counts {
        let sum = sums.entry(threads.find(place.index())).or_default();
        *sum = sum.saturating_add(count);
    }
    sums.into_values().max().unwrap_or(0)
}

/// `members` has its places first.
fn add_class(
    builder: &mut NetBuilder,
    net: &Net,
    threads: &UnionFind<usize>,
    members: &[Node],
    group: Option<&Group>,
) -> Node {
    let is_subprocess = group.is_some_and(|group| group.is_subprocess);
    let steps = members.iter().copied().find(|node| is_subprocess && !node.is_place());
    match steps.unwrap_or(members[0]) {
        Node::Place(first) => {
            let places = || members.iter().filter_map(|node| node.place());
            let held = |marking: &Marking| total(threads, places().map(|it| (it, marking[it])));
            let mut place =
                group.map_or(net.place(first).clone(), |it| Place::new(&it.id, &it.name));
            let capacities = places().map(|it| Some((it, net.place(it).capacity?)));
            place.capacity = capacities.collect::<Option<Vec<_>>>().map(|it| total(threads, it));
            let place = builder.place(place, held(net.initial()));
            if let Some(marking) = net.final_marking() {
                builder.finish_with([(place, held(marking))]);
            }
            place.into()
        }
        Node::Transition(first) => {
            let transition = group.map_or(net.transition(first).clone(), |group| {
                let own = (is_subprocess && !group.name.is_empty()).then_some(group.name.as_str());
                let label =
                    own.or_else(|| members.iter().find_map(|it| net.label(it.transition()?)));
                Transition::new(&group.id, &group.name, label.map(str::to_owned))
            });
            builder.transition(transition).into()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::morphism::fixtures::{Case, two_reviewers};
    use crate::testing::{net, node};

    #[test]
    fn tokens_add_up_along_a_bubble_and_not_across_it() {
        let along = Case::bubbled("t: a > b; u: b*2 > c; init a*2 b", "B: a t b").target;
        assert_eq!(along, net("u: B*2 > c; init B*3"));
        let across = Case::bubbled("u: a b > c; init a*2 b*2", "B: a b").target;
        assert_eq!(across, net("u: B > c; init B*2"));
    }

    #[test]
    fn a_subprocess_becomes_one_transition() {
        let fine = net("s: a*2 > m; e: m > b*3; init a*2");
        let members = ["s", "m", "e"].map(|id| node(&fine, id)).into();
        let (coarse, _) =
            quotient(&fine, &[Group::new("T", "T", members).into_subprocess()]).unwrap();
        assert_eq!(coarse, net("T: a*2 > b*3; init a*2"));
    }

    #[test]
    fn the_quotient_of_two_reviewers_is_their_agreement() {
        let agreement = net("go: s > L R; F/f: L R > e; init s; final e; elementary");
        assert_eq!(two_reviewers().target, agreement);
    }
}
