//! Isomorphism of nets and of graphs of states. Colour refinement tells most nodes apart, and
//! petgraph's VF2 matches the rest.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::hash::Hash;

use indexmap::IndexSet;
use petgraph::algo::is_isomorphic_matching;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::unionfind::UnionFind;

use crate::graph::StateGraph;
use crate::net::{Net, Node};
use crate::words::counted;
use crate::{Budget, Method, Stopped, Verdict};

const MATCHING: Method = Method("graph matching");

/// Why two nets or graphs are not isomorphic.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mismatch {
    /// They have different numbers of what the noun names.
    Count(&'static str, [usize; 2]),
    /// The first has more nodes like the one at this position than the second has.
    NoCounterpart(usize),
    /// No one-to-one map between them keeps the structure.
    NoMatching,
}

impl Mismatch {
    /// A sentence, given what to call the two sides and a node of the first.
    pub fn describe(&self, left: &str, right: &str, node: impl Fn(usize) -> String) -> String {
        match self {
            Self::Count(noun, [ours, theirs]) => {
                format!("{left} has {}, and {right} has {theirs}.", counted(ours, noun))
            }
            Self::NoCounterpart(at) => {
                format!("{} of {left} has no counterpart in {right}.", node(*at))
            }
            Self::NoMatching => "No pairing of their nodes keeps every arc.".to_owned(),
        }
    }
}

/// Arcs with their kinds and weights, labels, capacities and the initial marking must be kept, and
/// the final marking if both nets declare one. Names need not be. Positions are those of
/// [`Net::nodes`].
pub fn isomorphic_nets(left: &Net, right: &Net, budget: &Budget) -> Verdict<Mismatch> {
    let nets = [left, right];
    let counts = [
        ("place", nets.map(Net::place_count)),
        ("transition", nets.map(Net::transition_count)),
        ("arc", nets.map(|net| net.arcs().len())),
    ];
    let both_finish = nets.iter().all(|net| net.final_marking().is_some());
    let colours = nets.iter().flat_map(|net| {
        net.nodes().map(move |node| match node {
            Node::Place(place) => {
                let finish = net.final_marking().filter(|_| both_finish).map(|it| it[place]);
                (Some((net.initial()[place], finish, net.place(place).capacity)), None)
            }
            Node::Transition(transition) => (None, net.label(transition)),
        })
    });
    let arcs = nets.iter().zip([0, left.node_count()]).flat_map(|(net, offset)| {
        net.arcs().iter().map(move |arc| {
            let ends =
                (offset + net.node_index(arc.place), offset + net.node_index(arc.transition));
            (ends, (arc.kind, arc.weight))
        })
    });
    decide(&counts, || Both::new(colours, arcs), budget)
}

/// The label of each event, or `None` for a silent one.
type Labels<'a, 'f> = &'f dyn Fn(usize) -> Option<&'a str>;

/// Labels and the initial state must be kept.
pub fn isomorphic_graphs<'a>(
    sides: [(&StateGraph, Labels<'a, '_>); 2],
    budget: &Budget,
) -> Verdict<Mismatch> {
    let counts = [
        ("state", sides.map(|(graph, _)| graph.state_count())),
        ("edge", sides.map(|(graph, _)| graph.edge_count())),
    ];
    let colours = sides.iter().flat_map(|(graph, _)| graph.states().map(|state| state == 0));
    let edges = sides.iter().zip([0, counts[0].1[0]]).flat_map(|((graph, label), offset)| {
        graph.steps().map(move |(from, event, to)| ((offset + from, offset + to), label(event)))
    });
    decide(&counts, || Both::new(colours, edges), budget)
}

fn decide(
    counts: &[(&'static str, [usize; 2])],
    both: impl FnOnce() -> Both,
    budget: &Budget,
) -> Verdict<Mismatch> {
    match counts.iter().find(|(_, [ours, theirs])| ours != theirs) {
        Some((noun, counts)) => Verdict::Fails(Method::DEFINITION, Mismatch::Count(noun, *counts)),
        None => Verdict::from_search(MATCHING, both().mismatch(budget)),
    }
}

/// Two graphs of one size side by side, with numbers for colours and no parallel edges.
struct Both {
    colours: Vec<usize>,
    edges: Vec<(usize, usize, usize)>,
}

fn numbered<T: Hash + Eq>(items: impl IntoIterator<Item = T>) -> Vec<usize> {
    let mut seen = IndexSet::with_hasher(foldhash::fast::RandomState::default());
    items.into_iter().map(|item| seen.insert_full(item).0).collect()
}

impl Both {
    fn new<C: Hash + Eq, E: Hash + Ord>(
        colours: impl Iterator<Item = C>,
        edges: impl Iterator<Item = ((usize, usize), E)>,
    ) -> Self {
        let mut bundles: BTreeMap<(usize, usize), Vec<E>> = BTreeMap::new();
        edges.for_each(|(ends, edge)| bundles.entry(ends).or_default().push(edge));
        bundles.values_mut().for_each(|bundle| bundle.sort());
        let kinds = numbered(bundles.values());
        let edges =
            bundles.keys().zip(kinds).map(|((from, to), kind)| (*from, *to, kind)).collect();
        Self { colours: numbered(colours), edges }
    }

    fn mismatch(mut self, budget: &Budget) -> Result<Option<Mismatch>, Stopped> {
        let half = self.colours.len() / 2;
        let mut count = 0;
        let mut parts_are_coloured = false;
        loop {
            budget.check()?;
            let mut surplus = vec![0_isize; self.colours.len()];
            for (at, colour) in self.colours.iter().enumerate() {
                surplus[*colour] += if at < half { 1 } else { -1 };
            }
            if let Some(at) = (0..half).find(|at| surplus[self.colours[*at]] > 0) {
                return Ok(Some(Mismatch::NoCounterpart(at)));
            }
            let now = self.colours.iter().max().map_or(0, |most| most + 1);
            if std::mem::replace(&mut count, now) != now {
                self.refine();
            } else if !std::mem::replace(&mut parts_are_coloured, true) {
                self.colour_by_part();
            } else {
                break;
            }
        }
        // With one node of each colour on each side, the stable colours are the isomorphism.
        Ok((count < half && !self.matches(budget)?).then_some(Mismatch::NoMatching))
    }

    fn refine(&mut self) {
        let mut around = vec![Vec::new(); self.colours.len()];
        for (from, to, kind) in &self.edges {
            around[*from].push((true, *kind, self.colours[*to]));
            around[*to].push((false, *kind, self.colours[*from]));
        }
        around.iter_mut().for_each(|edges| edges.sort_unstable());
        self.colours = numbered(self.colours.iter().zip(around));
    }

    /// Refinement cannot tell one long cycle from two short ones, and the matcher takes ages to.
    fn colour_by_part(&mut self) {
        let mut parts = UnionFind::new(self.colours.len());
        self.edges.iter().for_each(|(from, to, _)| _ = parts.union(*from, *to));
        let (parts, mut sizes) = (parts.into_labeling(), vec![0; self.colours.len()]);
        parts.iter().for_each(|part| sizes[*part] += 1);
        self.colours = numbered(self.colours.iter().zip(parts.iter().map(|part| sizes[*part])));
    }

    fn matches(&self, budget: &Budget) -> Result<bool, Stopped> {
        let half = self.colours.len() / 2;
        // The matcher keeps an adjacency matrix of each graph.
        budget.check_size(0, half.saturating_mul(half) / 4)?;
        let [left, right] = [0, half].map(|offset| {
            let mut graph = DiGraph::<usize, usize>::new();
            self.colours[offset..][..half].iter().for_each(|colour| _ = graph.add_node(*colour));
            for (from, to, kind) in self.edges.iter().filter(|it| (it.0 < half) == (offset == 0)) {
                graph.add_edge(NodeIndex::new(from - offset), NodeIndex::new(to - offset), *kind);
            }
            graph
        });
        // It has no way to be stopped but to be told that no nodes match, when it soon runs out.
        let stopped = Cell::new(None);
        let alike = |ours: &usize, theirs: &usize| {
            if ours == theirs && stopped.get().is_none() {
                stopped.set(budget.check().err());
            }
            ours == theirs && stopped.get().is_none()
        };
        let is_matched =
            is_isomorphic_matching(&left, &right, alike, |ours, theirs| ours == theirs);
        stopped.get().filter(|_| !is_matched).map_or(Ok(is_matched), Err)
    }
}
