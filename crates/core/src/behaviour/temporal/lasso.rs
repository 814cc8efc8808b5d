//! Fair loops in a listed part of a space, or of its product with an automaton.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use foldhash::HashMap;

use super::Fairness;
use super::space::Space;
use crate::Stopped;
use crate::graph::{Edge, StateGraph};

/// The transitions that are to be treated fairly.
pub(crate) type Demands = BTreeMap<usize, Fairness>;

#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) to: usize,
    /// The event in the space; none where a dead marking repeats.
    pub(super) event: Option<u32>,
    /// The promises that this step puts off. A loop must put none off all the time.
    pub(super) postponed: u128,
}

/// Nodes are numbered breadth first from 0, and those without a list of links are not expanded.
#[derive(Default)]
pub(super) struct Listed {
    /// For each node, its state in the space.
    pub(super) states: Vec<usize>,
    pub(super) links: Vec<Vec<Link>>,
}

/// What a loop, or a component, lacks.
#[derive(Clone, Copy)]
enum Lack {
    Promise(u128),
    Turn(usize, Fairness),
}

impl Listed {
    fn links(&self, node: usize) -> &[Link] {
        self.links.get(node).map_or(&[], Vec::as_slice)
    }

    fn edge(&self, link: &Link) -> Option<Edge> {
        Some(Edge::new(link.event? as usize, self.states[link.to]))
    }

    pub(super) fn edges(&self, links: &[Link]) -> Vec<Edge> {
        links.iter().filter_map(|link| self.edge(link)).collect()
    }

    pub(super) fn path_to(&self, node: usize) -> Vec<Link> {
        if node == 0 { Vec::new() } else { self.path(0, |_| true, |link| link.to == node) }
    }

    /// A shortest path whose last link is wanted; there must be one.
    fn path(
        &self,
        from: usize,
        is_inside: impl Fn(usize) -> bool,
        mut is_wanted: impl FnMut(&Link) -> bool,
    ) -> Vec<Link> {
        let (mut arrivals, mut queue) =
            (HashMap::<usize, (usize, &Link)>::default(), VecDeque::from([from]));
        while let Some(mut node) = queue.pop_front() {
            for link in self.links(node).iter().filter(|link| is_inside(link.to)) {
                if is_wanted(link) {
                    let mut path = vec![*link];
                    while let Some(&(source, link)) = arrivals.get(&node) {
                        path.push(*link);
                        node = source;
                    }
                    path.reverse();
                    return path;
                } else if link.to != from && !arrivals.contains_key(&link.to) {
                    arrivals.insert(link.to, (node, link));
                    queue.push_back(link.to);
                }
            }
        }
        unreachable!("a component holds the links that made it fair")
    }

    /// The nearest set of nodes, sorted, that a fair loop can stay in.
    pub(super) fn fair_component(
        &self,
        space: &mut impl Space,
        demands: &Demands,
    ) -> Result<Option<Vec<usize>>, Stopped> {
        let (mut open, mut best) = (vec![Vec::from_iter(0..self.links.len())], None::<Vec<usize>>);
        let mut positions = vec![usize::MAX; self.states.len()];
        while let Some(nodes) = open.pop() {
            nodes.iter().enumerate().for_each(|(at, node)| positions[*node] = at);
            let position = |node: usize| Some(positions[node]).filter(|at| *at != usize::MAX);
            let mut graph = StateGraph::default();
            for &node in &nodes {
                space.spend(1 + self.links(node).len())?;
                let targets = self.links(node).iter().filter_map(|link| position(link.to));
                graph.push_state(targets.map(|target| Edge::new(0, target)));
            }
            let components = graph.components();
            for (component, members) in components.members().into_iter().enumerate() {
                let mut members: Vec<usize> = members.into_iter().map(|at| nodes[at]).collect();
                let stays = |link: &&Link| {
                    position(link.to).is_some_and(|it| components.of(it) == component)
                };
                let inner = || members.iter().flat_map(|node| self.links(*node)).filter(stays);
                if inner().next().is_none() || best.as_ref().is_some_and(|it| it[0] < members[0]) {
                    continue;
                }
                let (mut starved, mut is_lost) = (BTreeSet::new(), false);
                for lack in self.lacks(space, demands, &members, inner())? {
                    match lack {
                        Lack::Turn(transition, Fairness::Strong) => _ = starved.insert(transition),
                        _ => is_lost = true,
                    }
                }
                // A fair loop may still avoid the markings that enable what never fires here.
                if !is_lost && starved.is_empty() {
                    best = Some(members);
                } else if !is_lost {
                    members.retain(|it| enabled(space, self.states[*it]).is_disjoint(&starved));
                    open.push(members);
                }
            }
            nodes.iter().for_each(|node| positions[*node] = usize::MAX);
        }
        Ok(best)
    }

    /// A stem from node 0, and a fair loop within the component.
    pub(super) fn lasso(
        &self,
        space: &mut impl Space,
        demands: &Demands,
        component: &[usize],
    ) -> Result<(Vec<Edge>, Vec<Edge>), Stopped> {
        let (entry, is_inside) = (component[0], |node| component.binary_search(&node).is_ok());
        let mut outward = Vec::<Link>::new();
        loop {
            let end = outward.last().map_or(entry, |link| link.to);
            let mut cycle = outward.clone();
            if end != entry || cycle.is_empty() {
                cycle.extend(self.path(end, is_inside, |link| link.to == entry));
            }
            let nodes: Vec<usize> = cycle.iter().map(|link| link.to).collect();
            let Some(&lack) = self.lacks(space, demands, &nodes, cycle.iter())?.first() else {
                return Ok(tightened(self.edges(&self.path_to(entry)), self.edges(&cycle), self));
            };
            space.spend(component.len())?;
            outward.extend(self.path(end, is_inside, |link| match lack {
                Lack::Promise(bit) => link.postponed & bit == 0,
                Lack::Turn(transition, fairness) => {
                    self.edge(link).is_some_and(|edge| space.transition(edge) == transition)
                        || fairness == Fairness::Weak
                            && !enabled(space, self.states[link.to]).contains(&transition)
                }
            }));
        }
    }

    fn lacks<'l>(
        &self,
        space: &mut impl Space,
        demands: &Demands,
        nodes: &[usize],
        links: impl Iterator<Item = &'l Link>,
    ) -> Result<Vec<Lack>, Stopped> {
        let (mut postponed, mut owed) = (u128::MAX, demands.clone());
        for link in links {
            postponed &= link.postponed;
            self.edge(link).inspect(|edge| _ = owed.remove(&space.transition(*edge)));
        }
        if postponed != 0 {
            return Ok(vec![Lack::Promise(1 << postponed.trailing_zeros())]);
        }
        let mut times_enabled = BTreeMap::<usize, usize>::new();
        for node in nodes.iter().filter(|_| !owed.is_empty()) {
            space.spend(16)?;
            for transition in enabled(space, self.states[*node]) {
                *times_enabled.entry(transition).or_default() += 1;
            }
        }
        let lacks = times_enabled.into_iter().filter_map(|(transition, times)| {
            let fairness = *owed.get(&transition)?;
            (fairness == Fairness::Strong || times == nodes.len())
                .then_some(Lack::Turn(transition, fairness))
        });
        Ok(lacks.collect())
    }
}

/// Of a state that has been expanded.
fn enabled(space: &mut impl Space, state: usize) -> BTreeSet<usize> {
    let edges = space.expand(state).ok().flatten().unwrap_or_default();
    edges.map(|position| space.transition(space.edge(state, position))).collect()
}

/// The same endless run, with its loop as short and as early as can be.
fn tightened(mut stem: Vec<Edge>, mut cycle: Vec<Edge>, listed: &Listed) -> (Vec<Edge>, Vec<Edge>) {
    let len = cycle.len();
    let repeats =
        |period: &usize| len.is_multiple_of(*period) && cycle[*period..] == cycle[..len - period];
    let period = (1..len).find(repeats).unwrap_or(len);
    cycle.truncate(period);
    let before =
        |path: &[Edge], start: usize| path.iter().rev().nth(1).map_or(start, |it| it.target());
    while let Some(last) = cycle.last().filter(|last| stem.last() == Some(last))
        && before(&stem, listed.states[0]) == before(&cycle, last.target())
    {
        stem.pop();
        cycle.rotate_right(1);
    }
    (stem, cycle)
}
