//! The parts of a flat net that have one way in and one way out.
//!
//! Two nodes bound such a part if every cycle, whatever the direction of its arcs, passes both or
//! neither (Johnson, Pearson and Pingali, *The program structure tree*, 1994). Here each cycle
//! gets a random number, and each node the exclusive or of those that pass it.

use std::collections::BTreeSet;
use std::hash::BuildHasher;

use indexmap::IndexMap;
use refinet_core::net::{Net, Node};

use super::branches::branches;
use crate::model::{Id, Origin, Part, Sheet};

/// A smaller part takes no less room when it is folded.
const SMALLEST: usize = 5;
/// A longer sequence is cut into about this many parts.
const MOST_IN_A_ROW: usize = 6;
/// A net of fewer nodes can be read on a laptop as it is.
const READ_WHOLE: usize = 90;
/// Where folding leaves more shapes than this, branches are folded too.
const AT_A_GLANCE: usize = 45;
const MOST_FOLDED_UNASKED: usize = 5_000;

impl Sheet {
    /// Adds the parts that can be [found](Self::foldable), and folds all parts.
    pub fn fold_blocks(&mut self) {
        for block in self.foldable() {
            let is_clear = |it: &Part| {
                it.nodes.is_disjoint(&block.nodes)
                    || it.nodes != block.nodes
                        && (it.nodes.is_subset(&block.nodes) || it.nodes.is_superset(&block.nodes))
            };
            if self
                .parts
                .values()
                .filter(|it| it.origin != Origin::Found || it.nodes == block.nodes)
                .all(is_clear)
            {
                self.add_part(block);
            }
        }
        self.fold_only(&self.parts.ids().cloned().collect());
    }

    /// For a net that nobody has drawn: folds it if it is too large to read, and folding helps.
    pub fn fold_if_large(&mut self) {
        if self.parts.is_empty() && (READ_WHOLE..=MOST_FOLDED_UNASKED).contains(&self.node_count())
        {
            let mut folded = self.clone();
            folded.fold_blocks();
            if 3 * folded.shape_count() <= 2 * self.node_count() {
                *self = folded;
            }
        }
    }

    /// How many nodes and folded parts are drawn.
    pub fn shape_count(&self) -> usize {
        let hidden = self.folds().into_iter().map(|fold| fold.part.nodes.len().saturating_sub(1));
        self.node_count().saturating_sub(hidden.sum())
    }

    /// Those with one way in and one way out, at transitions. Any two are nested or apart.
    pub(super) fn blocks(&self) -> Vec<Part> {
        let Ok(net) = self.to_net() else { return Vec::new() };
        blocks(&net).iter().map(|block| self.found(&net, &block.nodes)).collect()
    }

    /// The parts with one way in and one way out, and if those leave too many shapes, others with
    /// one way in. Any two are nested or apart.
    pub fn foldable(&self) -> Vec<Part> {
        let Ok(net) = self.to_net() else { return Vec::new() };
        let blocks = blocks(&net);
        let outer: Vec<Vec<Node>> =
            blocks.iter().filter(|it| it.is_outermost).map(|it| it.nodes.clone()).collect();
        let shapes = net.node_count() - outer.iter().map(|it| it.len() - 1).sum::<usize>();
        let branches = if shapes > AT_A_GLANCE { branches(&net, &outer) } else { Vec::new() };
        let all = branches.iter().chain(blocks.iter().map(|it| &it.nodes));
        all.map(|nodes| self.found(&net, nodes)).collect()
    }

    fn found(&self, net: &Net, nodes: &[Node]) -> Part {
        let ids: Vec<Id> = nodes.iter().map(|it| net.id(*it).into()).collect();
        Part { origin: Origin::Found, ..Part::new(self.name_for(&ids), ids) }
    }

    /// After its first step with a name.
    fn name_for(&self, nodes: &[Id]) -> String {
        let step = nodes
            .iter()
            .find(|it| self.transitions.get(it).is_some_and(|it| it.action().is_some()));
        let named = || nodes.iter().find(|it| self.node_name(it).is_some_and(|it| !it.is_empty()));
        format!("{} …", self.title(step.or_else(named).unwrap_or(&nodes[0])))
    }
}

struct Block {
    nodes: Vec<Node>,
    is_outermost: bool,
}

/// The largest first.
fn blocks(net: &Net) -> Vec<Block> {
    let mut found: Vec<Vec<Node>> = chains(net).iter().flat_map(|it| pieces(net, it)).collect();
    found.retain(|nodes| nodes.len() >= SMALLEST && 5 * nodes.len() <= 4 * net.node_count());
    found.sort_by_key(|nodes| std::cmp::Reverse(nodes.len()));
    // The smallest block so far round each node, and its size.
    let mut homes = vec![(0, usize::MAX); net.node_count()];
    let mut blocks = Vec::new();
    for (number, nodes) in (1..).zip(found) {
        let home = homes[net.node_index(nodes[0])];
        if nodes.len() + 4 < home.1 && nodes.iter().all(|it| homes[net.node_index(*it)] == home) {
            nodes.iter().for_each(|it| homes[net.node_index(*it)] = (number, nodes.len()));
            blocks.push(Block { nodes, is_outermost: home.0 == 0 });
        }
    }
    blocks
}

pub(super) fn is_start(net: &Net, node: Node) -> bool {
    net.preset(node).next().is_none() || node.place().is_some_and(|it| net.initial()[it] > 0)
}

fn is_end(net: &Net, node: Node) -> bool {
    net.postset(node).next().is_none()
}

/// The nodes that the same cycles pass, each set in the order of the flow.
fn chains(net: &Net) -> Vec<Vec<Node>> {
    // A node is an edge between two points, and the outside a point from ends back to starts.
    let (count, outside) = (net.node_count(), 2 * net.node_count());
    let mut edges: Vec<(usize, usize)> = (0..count).map(|at| (2 * at, 2 * at + 1)).collect();
    for node in net.nodes() {
        let at = 2 * net.node_index(node);
        edges.extend(net.postset(node).map(|next| (at + 1, 2 * net.node_index(next))));
        edges.extend(is_start(net, node).then_some((outside, at)));
        edges.extend(is_end(net, node).then_some((at + 1, outside)));
    }
    let mut touching = vec![Vec::new(); outside + 1];
    for (edge, (from, to)) in edges.iter().enumerate() {
        touching[*from].push((edge, *to));
        touching[*to].push((edge, *from));
    }
    let (mut tree, mut is_seen) = (Vec::new(), vec![false; outside + 1]);
    let mut cycles: Vec<u64> =
        (0..edges.len()).map(|it| foldhash::quality::FixedState::default().hash_one(it)).collect();
    let mut open = vec![outside];
    is_seen[outside] = true;
    while let Some(point) = open.pop() {
        for &(edge, next) in &touching[point] {
            if !std::mem::replace(&mut is_seen[next], true) {
                tree.push((edge, next));
                open.push(next);
            }
        }
    }
    for (edge, point) in tree.into_iter().rev() {
        let others = touching[point].iter().filter(|it| it.0 != edge);
        cycles[edge] = others.fold(0, |sum, it| sum ^ cycles[it.0]);
    }
    let mut chains: IndexMap<u64, Vec<Node>> = IndexMap::new();
    let mut open: Vec<Node> = net.nodes().filter(|it| is_start(net, *it)).collect();
    let mut is_met = vec![false; count];
    while let Some(node) = open.pop() {
        if !std::mem::replace(&mut is_met[net.node_index(node)], true) {
            chains.entry(cycles[net.node_index(node)]).or_default().push(node);
            open.extend(net.postset(node));
        }
    }
    chains.into_values().filter(|chain| chain.len() > 1).collect()
}

/// What lies between each two places of the chain, and longer stretches of these.
fn pieces(net: &Net, chain: &[Node]) -> Vec<Vec<Node>> {
    let last = chain.len() - 1;
    let cuts: Vec<Node> = (0..=last)
        .filter(|at| chain[*at].is_place() || [0, last].contains(at))
        .map(|at| chain[at])
        .collect();
    let steps = cuts.len() - 1;
    let stride = if steps > MOST_IN_A_ROW { steps.div_ceil(MOST_IN_A_ROW) } else { 1 };
    let strides = BTreeSet::from([1, stride, steps]);
    let spans = strides
        .into_iter()
        .flat_map(|by| (0..steps).step_by(by).map(move |at| (at, steps.min(at + by))));
    spans.filter_map(|(from, to)| between(net, cuts[from], cuts[to])).collect()
}

/// The nodes from one to the other, without those two if they are places, provided that nothing
/// else leads in or out.
fn between(net: &Net, first: Node, last: Node) -> Option<Vec<Node>> {
    let mut nodes = indexmap::IndexSet::from([first]);
    let mut at = 0;
    while let Some(&node) = nodes.get_index(at) {
        if node != last {
            (!is_end(net, node) && (node == first || !is_start(net, node))).then_some(())?;
            nodes.extend(net.postset(node));
        }
        at += 1;
    }
    let is_closed = |node: &Node| {
        *node == first || net.preset(*node).all(|it| it != last && nodes.contains(&it))
    };
    (nodes.contains(&last) && nodes.iter().all(is_closed)).then_some(())?;
    Some(nodes.into_iter().filter(|it| !it.is_place() || ![first, last].contains(it)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn blocks(net: &str) -> Vec<String> {
        let parts = Sheet::from_net("", &net.parse().unwrap()).blocks();
        let ids = |part: &Part| part.nodes.iter().map(Id::as_str).collect::<Vec<_>>().join(" ");
        parts.iter().map(ids).collect()
    }

    #[test]
    fn a_fork_with_its_join_is_a_block_until_something_else_leads_into_it() {
        let net = "a: i > p; f: p > q r; x: q > s; y: r > u; j: s u > v; z: v > w; \
            b: w > k; c: w > k; e: k > o; init i";
        assert_eq!(blocks(net), ["f j q r s u x y"]);
        let around_the_loop = "b back c e f j k q r s u v w x y z";
        assert_eq!(blocks(&format!("{net}; back: k > q")), [around_the_loop, "b c j v w z"]);
    }
}
