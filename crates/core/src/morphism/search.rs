//! Searching for an α-morphism. A solver proposes maps that meet every clause but 5a and 5e; the
//! checker judges those two, and each refusal teaches the solver a clause.

use foldhash::HashMap;

use super::components::Components;
use super::{Clause, Morphism, NodeMap, Violation};
use crate::net::{Net, Node, PlaceId, TransitionId};
use crate::solve::{Lit, Sat};
use crate::{Budget, Method, Reason, Stopped, Verdict};

/// What the solver takes for one pair of a node and a possible image, with its clauses.
const BYTES_A_PAIR: usize = 600;
/// How often a map that is closer to the names is asked for.
const MOST_TRIES: usize = 64;

/// An α-morphism that keeps labels and hides only silent transitions, or `None` if there is none.
/// One that agrees with `wished`, which may be empty, is preferred, and then one that takes nodes
/// to those of the same name or id.
///
/// ```
/// use refinet_core::{Budget, net::Net};
/// use refinet_core::morphism::{Morphism, NodeMap, find_alpha};
///
/// let refined: Net = "go: a > b; step/: b > c; back: c > a; init a".parse()?;
/// let abstracted: Net = "go: x > y; back: y > x; init x".parse()?;
/// let budget = Budget::default();
/// let map = find_alpha(&refined, &abstracted, &NodeMap::empty(&refined), &budget)?;
/// let map = map.ok_or("there is none")?;
/// assert!(Morphism::new(&refined, &abstracted, &map).check(&budget).is_alpha());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn find_alpha(
    source: &Net,
    target: &Net,
    wished: &NodeMap,
    budget: &Budget,
) -> Result<Option<NodeMap>, Reason> {
    let mut components = Components::new(source, budget);
    if let Some((_, why, _)) = components.outside_theory()? {
        return Err(Reason::NotApplicable(format!("in the refined net, {why}")));
    }
    if let Some((_, why, _)) = Components::new(target, budget).outside_theory()? {
        return Err(Reason::NotApplicable(format!("in the abstract net, {why}")));
    }
    if has_too_few(source, target) {
        return Ok(None);
    }
    let mut search = Search::new(source, target, budget)?;
    let wishes = wished.pairs().filter_map(|(node, image)| search.maps(node, image));
    let mut granted: Vec<Lit> = wishes.collect();
    let mut found = search.find(&granted, &mut components)?;
    if found.is_none() && !std::mem::take(&mut granted).is_empty() {
        found = search.find(&[], &mut components)?;
    }
    let Some(mut best) = found else { return Ok(None) };
    let mut likely = namesakes(source, target);
    likely.retain(|(node, image)| search.maps(*node, *image).is_some());
    // Wishes that cannot be granted together are halved, so a few that are wrong cost little.
    let mut open = vec![&likely[..]];
    for _ in 0..MOST_TRIES {
        let Some(pairs) = open.pop() else { break };
        let kept = granted.len();
        granted.extend(pairs.iter().filter_map(|(node, image)| search.maps(*node, *image)));
        if pairs.iter().all(|(node, image)| best.get(*node) == Some(*image)) {
            continue;
        }
        match search.find(&granted, &mut components) {
            Ok(Some(better)) => best = better,
            Ok(None) => {
                granted.truncate(kept);
                let (first, second) = pairs.split_at(pairs.len() / 2);
                open.extend([second, first].into_iter().filter(|_| pairs.len() > 1));
            }
            Err(_) => break,
        }
    }
    Ok(Some(best))
}

/// Each node with the one of its kind that it is called like, the surest first: by both id and
/// name, by a name that only one has, by id.
fn namesakes(source: &Net, target: &Net) -> Vec<(Node, Node)> {
    let mut named = HashMap::default();
    for image in target.nodes() {
        let entry = named.entry((image.is_place(), target.name(image)));
        entry.and_modify(|only| *only = None).or_insert(Some(image));
    }
    let ranked = source.nodes().filter_map(|node| {
        let by_id = target.find(source.id(node)).filter(|it| it.is_place() == node.is_place());
        let by_both = by_id.filter(|image| target.name(*image) == source.name(node));
        let by_name = named.get(&(node.is_place(), source.name(node))).copied().flatten();
        (0..).zip([by_both, by_name, by_id]).find_map(|(rank, image)| Some((rank, node, image?)))
    });
    let mut ranked: Vec<(u8, Node, Node)> = ranked.collect();
    ranked.sort_unstable();
    ranked.into_iter().map(|(_, node, image)| (node, image)).collect()
}

/// [`find_alpha`] as the answer to whether there is one: the map, or else the verdict.
pub fn search_verdict(source: &Net, target: &Net, budget: &Budget) -> Result<NodeMap, Verdict<()>> {
    let found = find_alpha(source, target, &NodeMap::empty(source), budget);
    found.map_err(Verdict::Undecided)?.ok_or(Verdict::Fails(Method::SAT, ()))
}

/// Counting is what a solver does worst.
fn has_too_few(source: &Net, target: &Net) -> bool {
    let mut spare: HashMap<Option<&str>, isize> = HashMap::default();
    source.transitions().for_each(|it| *spare.entry(source.label(it)).or_default() += 1);
    target.transitions().for_each(|it| *spare.entry(target.label(it)).or_default() -= 1);
    source.place_count() < target.place_count()
        || source.initial().total() < target.initial().total()
        || spare.values().any(|spare| *spare < 0)
}

struct Search<'a> {
    source: &'a Net,
    target: &'a Net,
    solver: Sat,
    /// For each node, its possible images of its own kind, sorted.
    choices: Vec<Vec<(Node, Lit)>>,
    /// For each transition, that it lies in a bubble, which is then that of its places.
    inner: Vec<Lit>,
}

impl<'a> Search<'a> {
    fn new(source: &'a Net, target: &'a Net, budget: &'a Budget) -> Result<Self, Stopped> {
        let solver = Sat::new(budget);
        let mut this = Self { source, target, solver, choices: Vec::new(), inner: Vec::new() };
        let mut pairs = 0;
        for node in source.nodes() {
            let images: Vec<Node> = target.nodes().filter(|it| this.may_map(node, *it)).collect();
            pairs += images.len();
            budget.check_size(0, pairs * BYTES_A_PAIR)?;
            let choices = images.into_iter().map(|image| (image, this.solver.variable())).collect();
            this.choices.push(choices);
        }
        this.inner = source.transitions().map(|_| this.solver.variable()).collect();
        for node in source.nodes() {
            budget.check()?;
            let mut options: Vec<Lit> = this.choices_of(node).iter().map(|it| it.1).collect();
            options.extend(node.transition().map(|it| this.inner[it.index()]));
            this.solver.exactly_one(&options);
            match node {
                Node::Place(place) => this.constrain_place(place),
                Node::Transition(transition) => this.constrain_transition(transition),
            }
        }
        for image in target.nodes() {
            // A marked place needs a marked preimage, and any node needs one.
            let tokens = |net: &Net, node: Node| node.place().map(|place| net.initial()[place]);
            let fitting = source.nodes().filter(|it| tokens(source, *it) == tokens(target, image));
            this.clause(fitting.filter_map(|node| this.maps(node, image)).collect());
        }
        Ok(this)
    }

    fn may_map(&self, node: Node, image: Node) -> bool {
        let (source, target) = (self.source, self.target);
        match (node, image) {
            (Node::Place(place), Node::Place(image)) => {
                source.initial()[place] <= target.initial()[image]
                    && (!source.producers(place).is_empty() || target.producers(image).is_empty())
                    && (!source.consumers(place).is_empty() || target.consumers(image).is_empty())
            }
            (Node::Transition(it), Node::Transition(image)) => {
                source.label(it) == target.label(image)
                    && source.inputs(it).len() >= target.inputs(image).len()
                    && source.outputs(it).len() >= target.outputs(image).len()
            }
            _ => false,
        }
    }

    /// Clauses 5c and 5d.
    fn constrain_place(&mut self, place: PlaceId) {
        let consumers = self.source.consumers(place);
        for pair in self.source.producers(place).windows(2).chain(consumers.windows(2)) {
            let (first, second) = (self.inner[pair[0].index()], self.inner[pair[1].index()]);
            self.clause(vec![!first, second]);
            self.clause(vec![first, !second]);
        }
        let goes_on = consumers.first().map(|it| self.inner[it.index()]);
        for (image, chosen) in self.choices_of(place).to_vec() {
            for way_out in self.target.postset(image) {
                let offered = consumers.iter().filter_map(|it| self.maps(*it, way_out));
                self.clause(offered.chain(goes_on).chain([!chosen]).collect());
            }
        }
    }

    /// Clauses 3 and 4.
    fn constrain_transition(&mut self, transition: TransitionId) {
        let (source, target) = (self.source, self.target);
        for (image, chosen) in self.choices_of(transition).to_vec() {
            let sides = [
                (source.inputs(transition), target.preset(image).collect::<Vec<_>>()),
                (source.outputs(transition), target.postset(image).collect()),
            ];
            for (ours, theirs) in sides {
                for place in ours {
                    let somewhere = theirs.iter().filter_map(|it| self.maps(*place, *it));
                    self.clause(somewhere.chain([!chosen]).collect());
                }
                for image in theirs {
                    let some_place = ours.iter().filter_map(|it| self.maps(*it, image));
                    self.clause(some_place.chain([!chosen]).collect());
                }
            }
        }
        let inner = self.inner[transition.index()];
        if source.label(transition).is_some() {
            return self.clause(vec![!inner]);
        }
        let around = [source.inputs(transition), source.outputs(transition)].concat();
        for (from, to) in around[1..].iter().flat_map(|it| [(around[0], *it), (*it, around[0])]) {
            for (image, chosen) in self.choices_of(from).to_vec() {
                self.clause([!inner, !chosen].into_iter().chain(self.maps(to, image)).collect());
            }
        }
    }

    fn find(
        &mut self,
        wishes: &[Lit],
        components: &mut Components,
    ) -> Result<Option<NodeMap>, Stopped> {
        while let Some(map) = self.propose(wishes)? {
            let morphism = Morphism::new(self.source, self.target, &map);
            let mut broken = morphism.shape_violations();
            for bubble in morphism.refined_places() {
                broken.extend(morphism.not_one_token(bubble, components)?);
            }
            if broken.is_empty() {
                return Ok(Some(map));
            }
            for violation in broken {
                self.forbid(&violation, &map, components)?;
            }
        }
        Ok(None)
    }

    fn propose(&mut self, wishes: &[Lit]) -> Result<Option<NodeMap>, Stopped> {
        if !self.solver.solve(wishes)? {
            return Ok(None);
        }
        let chosen = |node: Node| {
            let mut choices = self.choices_of(node).iter();
            choices.find(|it| self.solver.is_true(it.1)).map(|it| it.0)
        };
        let image = |node| chosen(node).or_else(|| chosen(self.source.preset(node).next()?));
        Ok(Some(NodeMap::from_fn(self.source, image)))
    }

    fn forbid(
        &mut self,
        violation: &Violation,
        map: &NodeMap,
        components: &mut Components,
    ) -> Result<(), Stopped> {
        let transitions = violation.nodes.iter().filter_map(|node| node.transition());
        if violation.clause == Clause::ACYCLIC {
            self.clause(transitions.map(|it| !self.inner[it.index()]).collect());
            return Ok(());
        }
        // Clause 5e: a place and as few of the ways in and out as share no component.
        let Some(&Node::Place(place)) = violation.nodes.first() else { return Ok(()) };
        let mut culprits: Vec<Node> = transitions.map(Node::from).chain([place.into()]).collect();
        for at in (0..culprits.len() - 1).rev() {
            let spared = culprits.remove(at);
            if components.has_one_with(place, &culprits)? {
                culprits.insert(at, spared);
            }
        }
        let as_mapped = culprits.iter().filter_map(|node| self.maps(*node, map.get(*node)?));
        self.clause(as_mapped.map(|lit| !lit).collect());
        Ok(())
    }

    fn choices_of(&self, node: impl Into<Node>) -> &[(Node, Lit)] {
        &self.choices[self.source.node_index(node)]
    }

    /// `None` where it cannot be so.
    fn maps(&self, node: impl Into<Node>, image: Node) -> Option<Lit> {
        let choices = self.choices_of(node);
        choices.binary_search_by_key(&image, |it| it.0).ok().map(|at| choices[at].1)
    }

    fn clause(&mut self, literals: Vec<Lit>) {
        self.solver.require(literals);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::net;

    #[test]
    fn where_shapes_tie_each_node_goes_to_its_namesake() {
        let branches = "a/: p > pa; b/: p > pb; c/: p > pc; x/: pa > e; y/: pb > e; z/: pc > e";
        let net = net(&format!("{branches}; init p; elementary"));
        let found = search_verdict(&net, &net, &Budget::default()).unwrap();
        assert!(net.nodes().all(|node| found.get(node) == Some(node)));
    }
}
