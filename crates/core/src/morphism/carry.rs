//! Which invariants, sequential components and deadlocks carry over an α-morphism. Each is
//! computed on the other net, never taken from a theorem.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use super::Morphism;
use crate::graph::MarkingGraph;
use crate::graph::bisimulation::Side;
use crate::net::{Net, Node, PlaceId, Run};
use crate::structure::{SequentialComponents, place_invariants, transition_invariants};
use crate::{Budget, Reason, Stopped};

/// The most findings of one kind on one net.
const MOST: usize = 12;
/// The most invariants of the refined net that are searched for counterparts.
const MOST_SEARCHED: usize = 2_000;

/// A kind of thing that may carry over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Trait {
    /// A reachable marking that enables nothing.
    Deadlock,
    /// A connected state machine with one token.
    SequentialComponent,
    /// A weighted token count that no firing changes.
    PlaceInvariant,
    /// Firing counts that bring a marking back.
    TransitionInvariant,
}

impl Trait {
    /// For a sentence: "place invariant".
    pub fn name(self) -> &'static str {
        match self {
            Self::Deadlock => "deadlock",
            Self::SequentialComponent => "sequential component",
            Self::PlaceInvariant => "place invariant",
            Self::TransitionInvariant => "transition invariant",
        }
    }
}

/// Something that one net has, and whether the other has its counterpart.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Carried {
    /// What kind of thing it is.
    pub kind: Trait,
    /// The net that has it: the refined one is on the left.
    pub side: Side,
    /// Whether the other net has its counterpart.
    pub carries: bool,
    /// What it is, in the user's names.
    pub what: String,
    /// The nodes to light in the refined net.
    pub nodes: Vec<Node>,
    /// The nodes to light in the abstract net.
    pub images: Vec<Node>,
    /// For a deadlock, a run to it on its own net.
    pub run: Option<Run>,
}

/// What carries over one α-morphism, and what does not.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CarriedOver {
    /// The first few of each kind on each side.
    pub findings: Vec<Carried>,
    /// The kinds that could not be examined.
    pub undecided: Vec<(Trait, Reason)>,
}

impl Morphism<'_> {
    /// The map must be an α-morphism.
    pub fn carried_over(&self, budget: &Budget) -> CarriedOver {
        let mut all = CarriedOver::default();
        let mut add = |kind, found: Result<Vec<Carried>, Reason>| match found {
            Ok(found) => all.findings.extend(found),
            Err(reason) => all.undecided.push((kind, reason)),
        };
        add(Trait::SequentialComponent, self.carried_components(budget).map_err(Reason::from));
        add(Trait::PlaceInvariant, self.carried_place_invariants(budget));
        add(Trait::TransitionInvariant, self.carried_transition_invariants(budget));
        add(Trait::Deadlock, self.graphs(budget).map(|graphs| self.carried_deadlocks(&graphs)));
        all.findings.sort_by_key(|found| found.kind);
        all
    }

    fn finding(&self, kind: Trait, side: Side, own: Vec<Node>, carries: bool) -> Carried {
        let what = side.pick(self.source, self.target).names(own.iter().copied());
        let (nodes, images) = match side {
            Side::Left => (own.clone(), self.map.images(own)),
            Side::Right => (own.iter().flat_map(|it| self.preimage(*it)).copied().collect(), own),
        };
        Carried { kind, side, carries, what, nodes, images, run: None }
    }

    /// An abstract one carries over if components within its preimage cover that; a refined one, if
    /// its image is a component.
    fn carried_components(&self, budget: &Budget) -> Result<Vec<Carried>, Stopped> {
        let mut ours = SequentialComponents::new(self.source, budget);
        let mut theirs = SequentialComponents::new(self.target, budget);
        let mut found = Vec::new();
        for component in theirs.cover()?.components.into_iter().take(MOST) {
            let component = as_nodes(component);
            let is_within = |it: &Node| self.map.get(*it).is_some_and(|it| component.contains(&it));
            let (mut left, outside): (Vec<Node>, Vec<Node>) =
                self.source.places().map(Node::from).partition(is_within);
            while let Some(covered) =
                left.first().map_or(Ok(None), |it| ours.find(&[*it], &outside))?
            {
                left.retain(|it| it.place().is_some_and(|it| covered.binary_search(&it).is_err()));
            }
            found.push(self.finding(
                Trait::SequentialComponent,
                Side::Right,
                component,
                left.is_empty(),
            ));
        }
        for component in ours.cover()?.components.into_iter().take(MOST) {
            let images = self.map.images(component.iter().copied());
            let carries = theirs.containing(&images)?.is_some_and(|it| it.len() == images.len());
            found.push(self.finding(
                Trait::SequentialComponent,
                Side::Left,
                as_nodes(component),
                carries,
            ));
        }
        Ok(found)
    }

    /// An abstract one carries over if invariants within its preimage cover that.
    fn carried_place_invariants(&self, budget: &Budget) -> Result<Vec<Carried>, Reason> {
        let ours = place_invariants(self.source, MOST_SEARCHED, budget)?;
        let theirs = place_invariants(self.target, MOST, budget)?;
        let judge = |invariant: &crate::structure::Invariant<PlaceId>| {
            let support = as_nodes(invariant.support());
            let is_within = |it: PlaceId| self.map.get(it).is_some_and(|it| support.contains(&it));
            let mut covered = vec![false; self.source.place_count()];
            for within in ours.items.iter().filter(|it| it.support().all(is_within)) {
                within.support().for_each(|place| covered[place.index()] = true);
            }
            let carries = self.source.places().all(|it| !is_within(it) || covered[it.index()]);
            if let (false, Some(cut)) = (carries, ours.cut) {
                return Err(Reason::NotShown(format!("of the refined net's invariants, {cut}")));
            }
            let found = self.finding(Trait::PlaceInvariant, Side::Right, support, carries);
            Ok(Carried { what: invariant.equation(self.target), ..found })
        };
        theirs.items.iter().map(judge).collect()
    }

    /// A refined one carries over if its firing counts, added up by image, bring a marking back.
    fn carried_transition_invariants(&self, budget: &Budget) -> Result<Vec<Carried>, Reason> {
        let ours = transition_invariants(self.source, MOST, budget)?;
        let findings = ours.items.iter().map(|invariant| {
            let mut flows: BTreeMap<PlaceId, [BigUint; 2]> = BTreeMap::new();
            for (transition, count) in invariant.weights() {
                let Some(Node::Transition(image)) = self.map.get(*transition) else { continue };
                for (way, side) in
                    [self.target.inputs(image), self.target.outputs(image)].iter().enumerate()
                {
                    side.iter().for_each(|place| flows.entry(*place).or_default()[way] += count);
                }
            }
            let carries = !flows.is_empty() && flows.values().all(|[taken, put]| taken == put);
            let support = as_nodes(invariant.support());
            let found = self.finding(Trait::TransitionInvariant, Side::Left, support, carries);
            Carried { what: invariant.sum(self.source), ..found }
        });
        Ok(findings.collect())
    }

    /// A refined one carries over if its image is dead; an abstract one, if it is the image of a dead
    /// marking. Finishing is no deadlock.
    fn carried_deadlocks(&self, [ours, theirs]: &[MarkingGraph; 2]) -> Vec<Carried> {
        let dead = |listed: &MarkingGraph| -> Vec<usize> {
            listed
                .graph()
                .states()
                .filter(|state| listed.graph().edges(*state).is_empty())
                .collect()
        };
        let image =
            |state: usize| theirs.index_of(&self.map.marking(ours.state(state), self.target));
        let images: foldhash::HashSet<usize> = dead(ours).into_iter().filter_map(image).collect();
        let findings = |side, net: &Net, listed: &MarkingGraph, carries: &dyn Fn(usize) -> bool| {
            let goal = net.goal();
            let mut stuck = dead(listed);
            stuck.retain(|state| Some(listed.state(*state)) != goal.as_ref());
            stuck.sort_by_cached_key(|state| carries(*state));
            let finding = |state: usize| {
                let marked = as_nodes(listed.state(state).marked().map(|(place, _)| place));
                let found = self.finding(Trait::Deadlock, side, marked, carries(state));
                Carried { run: Some(listed.run_to(state)), ..found }
            };
            stuck.into_iter().take(MOST).map(finding).collect::<Vec<_>>()
        };
        let stays_dead = |state| image(state).is_some_and(|it| theirs.graph().edges(it).is_empty());
        let mut found = findings(Side::Left, self.source, ours, &stays_dead);
        found.extend(findings(Side::Right, self.target, theirs, &|state| images.contains(&state)));
        found
    }
}

fn as_nodes(nodes: impl IntoIterator<Item = impl Into<Node>>) -> Vec<Node> {
    nodes.into_iter().map(Into::into).collect()
}
