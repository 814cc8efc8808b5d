//! Sequential components: connected state machines that hold one initial token and every
//! transition that touches their places. There can be exponentially many, so a solver is asked.

use crate::net::{ArcKind, Net, Node, PlaceId};
use crate::solve::{Lit, Sat};
use crate::{Budget, Method, Stopped, Verdict};

/// Answers many questions about one net, and learns from each.
pub struct SequentialComponents<'a> {
    net: &'a Net,
    solver: Sat,
    /// For each node, that it belongs to the component.
    chosen: Vec<Lit>,
}

/// Components that hold every place that any component holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cover {
    /// The places of each component.
    pub components: Vec<Vec<PlaceId>>,
    /// The places that lie in no component.
    pub uncovered: Vec<PlaceId>,
}

impl Cover {
    /// Whether the net is state machine decomposable; the evidence is the places left out.
    pub(crate) fn verdict(cover: Result<&Self, Stopped>) -> Verdict<Vec<PlaceId>> {
        Verdict::from_search(
            Method::SAT,
            cover.map(|cover| Some(cover.uncovered.clone()).filter(|out| !out.is_empty())),
        )
    }
}

impl<'a> SequentialComponents<'a> {
    /// Every later question keeps to this budget.
    pub fn new(net: &'a Net, budget: &Budget) -> Self {
        let mut solver = Sat::new(budget);
        let chosen = net.nodes().map(|_| solver.variable()).collect();
        let mut this = Self { net, solver, chosen };
        for arc in net.arcs() {
            let (place, transition) = (this.lit(arc.place), this.lit(arc.transition));
            match arc.kind {
                ArcKind::Read | ArcKind::Inhibitor => {}
                ArcKind::Input | ArcKind::Output if arc.weight == 1 => {
                    this.clause(vec![!place, transition])
                }
                // A place that can gain or lose several tokens at once is in no state machine.
                _ => this.clause(vec![!place]),
            }
        }
        for transition in net.transitions() {
            for side in [net.inputs(transition), net.outputs(transition)] {
                let places: Vec<Lit> = side.iter().map(|place| this.lit(*place)).collect();
                this.solver.at_most_one(&places);
                this.clause(places.into_iter().chain([!this.lit(transition)]).collect());
            }
        }
        let mut marked = Vec::new();
        for (place, tokens) in net.initial().marked() {
            if tokens == 1 {
                marked.push(this.lit(place))
            } else {
                this.clause(vec![!this.lit(place)])
            }
        }
        this.solver.at_most_one(&marked);
        this.clause(marked);
        this
    }

    /// The sorted places of a component that contains all these nodes.
    pub(crate) fn containing(&mut self, nodes: &[Node]) -> Result<Option<Vec<PlaceId>>, Stopped> {
        self.find(nodes, &[])
    }

    /// The sorted places of a component that contains all of `with` and none of `without`.
    pub(crate) fn find(
        &mut self,
        with: &[Node],
        without: &[Node],
    ) -> Result<Option<Vec<PlaceId>>, Stopped> {
        let wanted = with.iter().map(|node| self.lit(*node));
        let assumptions: Vec<Lit> =
            wanted.chain(without.iter().map(|node| !self.lit(*node))).collect();
        while self.solver.solve(&assumptions)? {
            let token = self
                .net
                .initial()
                .marked()
                .map(|(place, _)| place)
                .find(|place| self.is_chosen(*place));
            let Some(token) = token else { return Ok(None) };
            let (places, reached) = self.piece_around(token.into());
            let Some(stray) = with.iter().find(|node| !reached[self.net.node_index(**node)]) else {
                return Ok(Some(places));
            };
            // The clauses allow closed pieces without a token beside the component; none is ever needed.
            let (empty_piece, _) = self.piece_around(*stray);
            self.clause(empty_piece.into_iter().map(|place| !self.lit(place)).collect());
        }
        Ok(None)
    }

    /// Covers as many places as can be covered.
    pub fn cover(&mut self) -> Result<Cover, Stopped> {
        let mut cover = Cover::default();
        let mut covered = vec![false; self.net.place_count()];
        for place in self.net.places() {
            if covered[place.index()] {
                continue;
            }
            match self.containing(&[place.into()])? {
                Some(component) => {
                    component.iter().for_each(|member| covered[member.index()] = true);
                    cover.components.push(component);
                }
                None => cover.uncovered.push(place),
            }
        }
        Ok(cover)
    }

    /// The chosen places that are connected to `start`, and a flag for each node that is.
    fn piece_around(&self, start: Node) -> (Vec<PlaceId>, Vec<bool>) {
        let mut reached = vec![false; self.net.node_count()];
        let (mut places, mut open) = (Vec::new(), vec![start]);
        while let Some(node) = open.pop() {
            if self.is_chosen(node)
                && !std::mem::replace(&mut reached[self.net.node_index(node)], true)
            {
                places.extend(node.place());
                open.extend(self.net.preset(node).chain(self.net.postset(node)));
            }
        }
        places.sort_unstable();
        (places, reached)
    }

    fn lit(&self, node: impl Into<Node>) -> Lit {
        self.chosen[self.net.node_index(node)]
    }

    fn is_chosen(&self, node: impl Into<Node>) -> bool {
        self.solver.is_true(self.lit(node))
    }

    fn clause(&mut self, literals: Vec<Lit>) {
        self.solver.require(literals);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Kind, for_seeds, net, place, random_net, random_smd};

    /// Every component, by trying every set of places against the definition.
    fn all_components(net: &Net) -> Vec<Vec<PlaceId>> {
        let is_component = |set: &Vec<PlaceId>| {
            let inside = |side: &[PlaceId]| {
                side.iter().copied().filter(|place| set.contains(place)).collect::<Vec<_>>()
            };
            let moves: Vec<_> = net
                .transitions()
                .map(|t| (inside(net.inputs(t)), inside(net.outputs(t))))
                .collect();
            let mut connected = vec![set[0]];
            for (from, to) in std::iter::repeat_n(&moves, set.len()).flatten() {
                if from.iter().chain(to).any(|place| connected.contains(place)) {
                    connected.extend(from.iter().chain(to));
                }
            }
            moves.iter().all(|(from, to)| from.len() == to.len() && from.len() <= 1)
                && set.iter().map(|place| net.initial()[*place]).sum::<u64>() == 1
                && set.iter().all(|place| connected.contains(place))
        };
        let subset =
            |bits: u32| net.places().filter(|place| bits >> place.index() & 1 == 1).collect();
        (1..1 << net.place_count()).map(subset).filter(is_component).collect()
    }

    #[test]
    fn the_solver_agrees_with_the_definition() {
        for_seeds(150, |rng| {
            let net =
                if rng.u8(0..4) == 0 { random_smd(rng) } else { random_net(rng, Kind::Elementary) };
            let all = all_components(&net);
            let mut solver = SequentialComponents::new(&net, &Budget::default());
            for (a, b) in net.places().flat_map(|a| net.places().map(move |b| (a, b))) {
                let found = solver.containing(&[a.into(), b.into()]).unwrap();
                assert_eq!(
                    found.is_some(),
                    all.iter().any(|set| set.contains(&a) && set.contains(&b))
                );
                assert!(
                    found.is_none_or(|set| all.contains(&set)
                        && set.contains(&a)
                        && set.contains(&b))
                );
            }
        });
    }

    #[test]
    fn a_cycle_without_a_token_is_not_covered() {
        let net = net("t: a > b; u: x > y; v: y > x; init a");
        let cover = SequentialComponents::new(&net, &Budget::default()).cover().unwrap();
        assert_eq!(cover.uncovered, [place(&net, "x"), place(&net, "y")]);
    }
}
