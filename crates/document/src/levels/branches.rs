//! The branches of a flat net: parts with one way in, which may end by themselves or lead out in
//! several ways. Each is a transition with all the nodes that it dominates.

use petgraph::algo::dominators;
use petgraph::graph::{DiGraph, NodeIndex};
use refinet_core::net::{Net, Node};

use super::blocks::is_start;

/// A branch takes the place of at least this many shapes, and of at most this share of all.
const FEWEST_SHAPES: f64 = 3.5;
const LARGEST_SHARE: f64 = 0.3;

/// The largest branches, which lie apart and cut through none of the `blocks`. Those lie apart too,
/// and count as one shape each. A place that leads out of a branch stays outside it.
pub(super) fn branches(net: &Net, blocks: &[Vec<Node>]) -> Vec<Vec<Node>> {
    let nodes: Vec<Node> = net.nodes().collect();
    let below = dominated(net);
    let mut shares = vec![1.0; nodes.len()];
    let mut homes = vec![None; nodes.len()];
    for block in blocks {
        for at in block.iter().map(|it| net.node_index(*it)) {
            (shares[at], homes[at]) = (1.0 / block.len() as f64, Some(block));
        }
    }
    let subtree = |top: usize| {
        let (mut all, mut next) = (vec![top], 0);
        while let Some(&at) = all.get(next) {
            all.extend(&below[at]);
            next += 1;
        }
        all
    };
    let (outside, most) = (nodes.len(), LARGEST_SHARE * shares.iter().sum::<f64>());
    let mut shapes = shares.clone();
    for at in subtree(outside).into_iter().skip(1).rev() {
        shapes[at] += below[at].iter().map(|it| shapes[*it]).sum::<f64>();
    }
    let branch = |top: usize| {
        let all: indexmap::IndexSet<Node> = subtree(top).into_iter().map(|at| nodes[at]).collect();
        let is_whole = homes[top].is_none_or(|block| block.iter().all(|it| all.contains(it)));
        let stays = |it: &Node| !it.is_place() || net.postset(*it).any(|next| all.contains(&next));
        let kept = all.iter().copied().filter(|it| stays(it) || net.postset(*it).next().is_none());
        let kept: Vec<Node> = kept.collect();
        let saved: f64 = kept.iter().map(|it| shares[net.node_index(*it)]).sum();
        (is_whole && saved >= FEWEST_SHAPES).then_some(kept)
    };
    let (mut found, mut open) = (Vec::new(), below[outside].clone());
    while let Some(top) = open.pop() {
        let may_be = !nodes[top].is_place() && (FEWEST_SHAPES..=most).contains(&shapes[top]);
        match may_be.then(|| branch(top)).flatten() {
            Some(branch) => found.push(branch),
            None => open.extend(&below[top]),
        }
    }
    found
}

/// The nodes that each node dominates at once, and last those that the outside does.
fn dominated(net: &Net) -> Vec<Vec<usize>> {
    let outside = net.node_count();
    let mut graph = DiGraph::<(), (), usize>::default();
    (0..=outside).for_each(|_| _ = graph.add_node(()));
    for (at, node) in net.nodes().enumerate() {
        graph.extend_with_edges(net.postset(node).map(|next| (at, net.node_index(next))));
        graph.extend_with_edges(is_start(net, node).then_some((outside, at)));
    }
    let dominators = dominators::simple_fast(&graph, NodeIndex::new(outside));
    let mut below = vec![Vec::new(); outside + 1];
    for at in 0..outside {
        if let Some(above) = dominators.immediate_dominator(NodeIndex::new(at)) {
            below[above.index()].push(at);
        }
    }
    below
}

#[cfg(test)]
mod tests {
    use crate::model::{Project, Sheet};

    #[test]
    fn a_choice_among_ways_with_ends_of_their_own_folds_to_one_shape_a_way() {
        let way = |n| {
            format!(
                "a{n}: i > p{n}; b{n}: p{n} > q{n}; c{n}: p{n} > r{n}; d{n}: r{n} > s{n}; \
                 e{n}: r{n} > o;"
            )
        };
        let net = (0..8).map(way).collect::<String>() + "init i";
        let mut sheet = Sheet::from_net("", &net.parse().unwrap());
        assert!(sheet.blocks().is_empty());
        sheet.fold_blocks();
        assert_eq!((sheet.node_count(), sheet.shape_count()), (74, 10));
        assert!(sheet.parts.values().all(|part| part.nodes.len() == 9));
        let mut project = Project::of(sheet);
        let id = project.nets[0].id.clone();
        assert_eq!(project.abstract_further(&id), None, "a branch is no subprocess");
    }
}
