//! Finds an N̂-, θ-, Ĝ- or Γ-morphism, or shows that there is none, by stating its clauses to a SAT
//! solver. Among the morphisms it prefers one that keeps the pairs given, and then equal names.

use indexmap::IndexMap;

use super::arrow::{event, state};
use super::shared_clauses::is_marked;
use super::translate::not_applicable;
use super::{Arrow, Family, G_HAT, GAMMA, N_HAT, NodeRelation, Object, THETA};
use crate::graph::TransitionSystem;
use crate::net::{Net, Node};
use crate::solve::{Lit, Sat};
use crate::unfolding::{Causality, Relation};
use crate::{Budget, Method, Reason, Stopped, Verdict};

/// The key and the symbol of each family that can be searched.
pub const BETWEEN_NETS: [(&str, &str); 2] = [("n-hat", "N̂"), ("theta", "θ")];
pub const BETWEEN_SYSTEMS: [(&str, &str); 2] = [("gamma", "Γ"), ("g-hat", "Ĝ")];

/// What the solver holds for a pair of nodes or of steps, roughly.
const BYTES_A_PAIR: usize = 150;

type Found = Result<Option<NodeRelation>, Reason>;

/// That there is a morphism, from whether a search found one.
pub fn verdict(found: Result<bool, &Reason>) -> Verdict<()> {
    match found {
        Ok(found) => Verdict::from_search(Method::SAT, Ok((!found).then_some(()))),
        Err(reason) => Verdict::Undecided(reason.clone()),
    }
}

pub fn between_nets(arrow: &Arrow<Net>, key: &str, budget: &Budget) -> Found {
    let Arrow { source, target, .. } = arrow;
    let family = family_of([&N_HAT, &THETA], key, arrow, budget)?;
    let size = |net: &Net| net.node_count() + net.arcs().len();
    budget.check_size(0, size(source).saturating_mul(size(target)).saturating_mul(BYTES_A_PAIR))?;
    let label =
        |net: &Net, node: Node| node.transition().and_then(|it| net.label(it)).map(str::to_owned);
    let are_namesakes = |node: Node, image: Node| {
        source.name(node) == target.name(image)
            || label(source, node).is_some_and(|it| Some(it) == label(target, image))
    };
    if family.key == N_HAT.key {
        let fits = |node: Node, image: Node| {
            node.is_place() == image.is_place()
                && is_marked(source, node) == is_marked(target, image)
        };
        let mut grid = Grid::new(arrow, fits, budget);
        grid.state_n_hat(source, target);
        return grid.best(family, arrow, are_namesakes, |_, _| false, budget);
    }
    let mut grid = Grid::new(arrow, |node, image| image.is_place() || !node.is_place(), budget);
    grid.state_theta(source, target);
    let [ours, theirs] = [source, target]
        .map(|net| Vec::from_iter(net.nodes().map(|it| Causality::around(net, it))));
    let may_coexist = |a: Node, b: Node| {
        matches!(theirs[target.node_index(a)].of(b), Relation::Concurrent | Relation::Same)
    };
    // Concurrency is stated only for the nodes at which a proposal loses it.
    let object = |grid: &mut Grid, map: &NodeRelation| {
        let lost = map.pairs().flat_map(|one| {
            let is_lost = |other: &(Node, Node)| {
                ours[source.node_index(one.0)].of(other.0) == Relation::Concurrent
                    && !may_coexist(one.1, other.1)
            };
            map.pairs().find(is_lost).map(|other| (one.0, other.0))
        });
        let lost: Vec<_> = lost.collect();
        for (node, other) in &lost {
            for image in target.nodes() {
                grid.implies(
                    &[(*node, image)],
                    target.nodes().filter(|it| may_coexist(image, *it)).map(|it| (*other, it)),
                );
            }
        }
        !lost.is_empty()
    };
    grid.best(family, arrow, are_namesakes, object, budget)
}

pub fn between_systems(arrow: &Arrow<TransitionSystem>, key: &str, budget: &Budget) -> Found {
    let Arrow { source, target, .. } = arrow;
    let family = family_of([&GAMMA, &G_HAT], key, arrow, budget)?;
    let size = |it: &TransitionSystem| it.states.len() + it.graph.edge_count();
    budget.check_size(0, size(source).saturating_mul(size(target)).saturating_mul(BYTES_A_PAIR))?;
    let mut grid = Grid::new(arrow, |node, image| node.is_place() == image.is_place(), budget);
    grid.implies(&[], [(state(0), state(0))]);
    for own in source.graph.states() {
        grid.implies(&[], target.graph.states().map(|it| (state(own), state(it))));
    }
    let images = |own: usize| (0..target.events.len()).map(move |it| (event(own), event(it)));
    let is_seen: Vec<Lit> = (0..source.events.len()).map(|own| grid.any(images(own))).collect();
    for (from, own, to) in source.graph.steps() {
        budget.check()?;
        for at in target.graph.states() {
            let (here, edges) = ((state(from), state(at)), target.graph.edges(at));
            let (start, stays) = (grid.pairs[&here], grid.pairs[&(state(to), state(at))]);
            grid.sat.require([!start, is_seen[own], stays]);
            let enabled = grid.literals(edges.iter().map(|it| (event(own), event(it.event()))));
            grid.sat.require([!start, !is_seen[own]].into_iter().chain(enabled));
            for edge in edges {
                grid.implies(
                    &[here, (event(own), event(edge.event()))],
                    [(state(to), state(edge.target()))],
                );
            }
        }
    }
    for (at, label, _) in target.graph.steps().filter(|_| family.key == GAMMA.key) {
        budget.check()?;
        let over = source.graph.steps().map(|(from, own, _)| {
            let both = grid.literals([(state(from), state(at)), (event(own), event(label))]);
            grid.sat.all(&both)
        });
        let over: Vec<Lit> = over.collect();
        grid.sat.require(over);
    }
    // The images of the states follow from those of the events.
    let are_namesakes =
        |node: Node, image| !node.is_place() && source.node_name(node) == target.node_name(image);
    grid.best(family, arrow, are_namesakes, |_, _| false, budget)
}

fn family_of<T: Object>(
    families: [&'static Family<T>; 2],
    key: &str,
    arrow: &Arrow<T>,
    budget: &Budget,
) -> Result<&'static Family<T>, Reason> {
    let family = families.into_iter().find(|it| it.key == key);
    let family = family.ok_or_else(|| not_applicable("no map of this family is searched for"))?;
    family.domain.admits(arrow, budget).map(|()| family)
}

/// A variable for each pair that may be related. No node has two images, and each node of the
/// target is one.
struct Grid {
    sat: Sat,
    pairs: IndexMap<(Node, Node), Lit, foldhash::fast::RandomState>,
}

impl Grid {
    fn new<T: Object>(
        arrow: &Arrow<T>,
        fits: impl Fn(Node, Node) -> bool,
        budget: &Budget,
    ) -> Self {
        let mut grid = Self { sat: Sat::new(budget), pairs: IndexMap::default() };
        for node in arrow.source.every_node() {
            let images: Vec<Node> =
                arrow.target.every_node().filter(|it| fits(node, *it)).collect();
            let row = grid.sat.variables(images.len(), true);
            grid.sat.at_most_one(&row);
            grid.pairs.extend(images.into_iter().map(|it| (node, it)).zip(row));
        }
        for image in arrow.target.every_node() {
            grid.implies(&[], arrow.source.every_node().map(|it| (it, image)));
        }
        grid
    }

    fn literals(&self, pairs: impl IntoIterator<Item = (Node, Node)>) -> Vec<Lit> {
        pairs.into_iter().filter_map(|it| self.pairs.get(&it).copied()).collect()
    }

    fn any(&mut self, pairs: impl IntoIterator<Item = (Node, Node)>) -> Lit {
        let none: Vec<Lit> = self.literals(pairs).into_iter().map(|it| !it).collect();
        !self.sat.all(&none)
    }

    /// If all of `given` are related, so is one of the others.
    fn implies(&mut self, given: &[(Node, Node)], one_of: impl IntoIterator<Item = (Node, Node)>) {
        let (premises, one_of) = (self.literals(given.iter().copied()), self.literals(one_of));
        if premises.len() == given.len() {
            self.sat.require(premises.into_iter().map(|it| !it).chain(one_of));
        }
    }

    /// If the two are related, each neighbour of either is related to one of the other, on each side.
    fn match_neighbours(&mut self, nets: [&Net; 2], (node, image): (Node, Node), of_ours: bool) {
        for side in [before, after] {
            let (ours, theirs) = (side(nets[0], node), side(nets[1], image));
            if of_ours {
                ours.iter().for_each(|own| {
                    self.implies(&[(node, image)], theirs.iter().map(|it| (*own, *it)))
                });
            } else {
                theirs.iter().for_each(|other| {
                    self.implies(&[(node, image)], ours.iter().map(|it| (*it, *other)))
                });
            }
        }
    }

    fn state_n_hat(&mut self, source: &Net, target: &Net) {
        for image in target.places() {
            let column = self.literals(source.places().map(|it| (it.into(), image.into())));
            self.sat.at_most_one(&column);
        }
        for pair in Vec::from_iter(self.pairs.keys().copied()) {
            self.match_neighbours([source, target], pair, pair.0.is_place());
        }
    }

    /// All but concurrency. That causes stay causes follows from the arcs.
    fn state_theta(&mut self, source: &Net, target: &Net) {
        for node in source.nodes() {
            self.implies(&[], target.nodes().map(|it| (node, it)));
        }
        for pair @ (node, image) in Vec::from_iter(self.pairs.keys().copied()) {
            if !image.is_place() {
                self.match_neighbours([source, target], pair, true);
                self.match_neighbours([source, target], pair, false);
            } else if !node.is_place() {
                source
                    .preset(node)
                    .chain(source.postset(node))
                    .for_each(|it| self.implies(&[pair], [(it, image)]));
            } else {
                for side in [before, after] {
                    let events = side(source, node);
                    for wanted in side(target, image) {
                        self.implies(
                            &[pair],
                            events.iter().flat_map(|it| [(*it, wanted), (*it, image)]),
                        );
                    }
                    // All its events on one side lie in the bubble, or none does.
                    for (one, next) in events.iter().zip(events.iter().cycle().skip(1)) {
                        self.implies(&[pair, (*one, image)], [(*next, image)]);
                    }
                }
            }
        }
    }

    /// `object` adds clauses that a proposal breaks, and says whether there were any.
    fn best<T: Object>(
        mut self,
        family: &Family<T>,
        arrow: &Arrow<T>,
        are_namesakes: impl Fn(Node, Node) -> bool,
        object: impl Fn(&mut Self, &NodeRelation) -> bool,
        budget: &Budget,
    ) -> Found {
        let named = self
            .pairs
            .keys()
            .copied()
            .filter(|(a, b)| a.is_place() == b.is_place() && are_namesakes(*a, *b));
        let wishes =
            arrow.relation.pairs().chain(named).filter_map(|it| Some((it, *self.pairs.get(&it)?)));
        let wishes: Vec<((Node, Node), Lit)> = wishes.collect();
        let mut solve = |demands: &[Lit]| -> Result<Option<NodeRelation>, Stopped> {
            while self.sat.solve(demands)? {
                let map = self
                    .pairs
                    .iter()
                    .filter(|(_, it)| self.sat.is_true(**it))
                    .map(|(pair, _)| *pair)
                    .collect();
                if !object(&mut self, &map) {
                    return Ok(Some(map));
                }
            }
            Ok(None)
        };
        let mut best = solve(&Vec::from_iter(wishes.iter().map(|it| it.1)))?;
        if best.is_none() {
            best = solve(&[])?;
        }
        let Some(mut map) = best else { return Ok(None) };
        let mut granted = Vec::new();
        for (pair, wish) in &wishes {
            granted.push(*wish);
            if !map.relates(pair.0, pair.1) {
                match solve(&granted)? {
                    Some(better) => map = better,
                    None => _ = granted.pop(),
                }
            }
        }
        family.require(
            &Arrow::new(arrow.source.clone(), arrow.target.clone(), map.clone()),
            budget,
        )?;
        Ok(Some(map))
    }
}

fn before(net: &Net, node: Node) -> Vec<Node> {
    net.preset(node).collect()
}

fn after(net: &Net, node: Node) -> Vec<Node> {
    net.postset(node).collect()
}
