//! Comparing only the parts in which two nets differ.
//!
//! A place that both nets have, with the same tokens and the same arcs to each label, does the
//! same in both. The other places fall into parts that meet only through labels. If each part
//! agrees with its abstract counterpart in any surroundings, the nets agree.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashSet;
use petgraph::unionfind::UnionFind;

use super::labelled::{ASIDE, Labelled, Pair};
use crate::behaviour::{Property, decide};
use crate::graph::{StateGraph, explore};
use crate::net::{ArcKind, Marking, Node, PlaceId, Semantics, TransitionId};
use crate::structure::place_invariants;
use crate::{Budget, Stopped};

const MOST_STATES_OF_A_PART: usize = 100_000;
const MOST_INVARIANTS: usize = 2_000;

/// All that decides what a place does, if labels alone decide it.
type Signature = (Semantics, u64, Option<u64>, BTreeMap<TransitionId, Vec<(ArcKind, u64)>>);

/// Sorted places of the refined net, and of the abstract one.
#[derive(Default)]
struct Part {
    below: Vec<PlaceId>,
    above: Vec<PlaceId>,
}

impl Labelled {
    /// For each of `count` labels, the steps that carry it.
    fn carriers(&self, count: usize) -> Vec<Vec<usize>> {
        let mut carriers = vec![Vec::new(); count];
        for (at, step) in self.steps.iter().enumerate() {
            step.label.into_iter().for_each(|label| carriers[label.index()].push(at));
        }
        carriers
    }

    /// Each place that a step touches. It has no signature if a silent step does, or if two steps
    /// with one label treat it differently.
    fn signatures(&self, labels: usize) -> Vec<(PlaceId, Option<Signature>)> {
        let carriers = self.carriers(labels);
        let signature = |place: PlaceId, steps: &BTreeSet<usize>| {
            let mut arcs = BTreeMap::new();
            for step in steps.iter().map(|it| &self.steps[*it]) {
                let same = |it: &usize| self.steps[*it].arcs_at(place).eq(step.arcs_at(place));
                let label = step.label.filter(|it| carriers[it.index()].iter().all(same))?;
                arcs.insert(label, step.arcs_at(place).collect());
            }
            let at = place.index();
            Some((self.semantics, self.tokens[at], self.capacities[at], arcs))
        };
        let places = (0..).map(PlaceId::new).zip(self.around());
        let touched = places.filter(|(_, steps)| !steps.is_empty());
        touched.map(|(place, steps)| (place, signature(place, &steps))).collect()
    }
}

impl Pair<'_> {
    /// `false` proves nothing.
    pub(super) fn agrees_part_by_part(&self, budget: &Budget) -> Result<bool, Stopped> {
        let carriers = self.below.carriers(self.above.steps.len());
        if carriers.iter().any(Vec::is_empty) {
            return Ok(false);
        }
        let parts = self.parts(&carriers);
        let open: Vec<PlaceId> = parts.iter().flat_map(|part| part.above.clone()).collect();
        let Some(bounds) = self.bounds(&open, budget) else { return Ok(false) };
        let limited = budget.clone().with_states(MOST_STATES_OF_A_PART);
        for part in &parts {
            match self.agrees_on(part, false, &bounds, &limited) {
                Ok(true) => {}
                Ok(false) | Err(_) => return budget.check().map(|()| false),
            }
        }
        Ok(true)
    }

    pub(super) fn agrees_as_a_whole(&self, budget: &Budget) -> Result<bool, Stopped> {
        let labels = self.above.steps.len();
        let places = |net: &Labelled| net.signatures(labels).into_iter().map(|it| it.0).collect();
        let whole = Part { below: places(&self.below), above: places(&self.above) };
        self.agrees_on(&whole, true, &vec![u64::MAX; self.above.tokens.len()], budget)
    }

    fn parts(&self, carriers: &[Vec<usize>]) -> Vec<Part> {
        let [ours, theirs] = [&self.below, &self.above].map(|net| net.signatures(carriers.len()));
        let unmatched = |own: &[(PlaceId, Option<Signature>)], other: &[(_, Option<Signature>)]| {
            let other: HashSet<&Signature> = other.iter().filter_map(|it| it.1.as_ref()).collect();
            let own = own.iter().filter(|(_, it)| it.as_ref().is_none_or(|it| !other.contains(it)));
            own.map(|(place, _)| *place).collect::<Vec<PlaceId>>()
        };
        let (below, above) = (unmatched(&ours, &theirs), unmatched(&theirs, &ours));
        let offset = self.below.tokens.len();
        let mut joined = UnionFind::new(offset + self.above.tokens.len());
        let mut join = |places: Vec<PlaceId>| {
            places.windows(2).for_each(|pair| _ = joined.union(pair[0].index(), pair[1].index()));
        };
        for step in self.below.steps.iter().filter(|step| step.label.is_none()) {
            join(step.places().collect());
        }
        // Which of several steps stands for a label is one choice, so one part must make it.
        for steps in carriers.iter().filter(|steps| steps.len() > 1) {
            let steps = || steps.iter().map(|it| &self.below.steps[*it]);
            let varies = |place: &PlaceId| {
                let mut pairs = steps().zip(steps().skip(1));
                pairs.any(|(one, next)| one.arcs_at(*place).ne(next.arcs_at(*place)))
            };
            join(steps().flat_map(|step| step.places()).filter(varies).collect());
        }
        for place in &below {
            if let Some(Node::Place(image)) = self.morphism.map.get(*place) {
                joined.union(place.index(), offset + image.index());
            }
        }
        let mut parts: BTreeMap<usize, Part> = BTreeMap::new();
        for place in below {
            parts.entry(joined.find(place.index())).or_default().below.push(place);
        }
        for place in above {
            parts.entry(joined.find(offset + place.index())).or_default().above.push(place);
        }
        parts.into_values().collect()
    }

    /// For each abstract place, a number of tokens that it never exceeds, if the wanted have one.
    fn bounds(&self, wanted: &[PlaceId], budget: &Budget) -> Option<Vec<u64>> {
        let net = self.morphism.target;
        let declared = |place| match net.semantics() {
            Semantics::Elementary => 1,
            Semantics::PlaceTransition => {
                net.place(place).capacity.map_or(u64::MAX, |most| most.max(net.initial()[place]))
            }
        };
        let mut bounds: Vec<u64> = net.places().map(declared).collect();
        let exceeds = |bounds: &[u64], most| wanted.iter().any(|it| bounds[it.index()] > most);
        let aside = || budget.clone().with_time(ASIDE);
        if exceeds(&bounds, 1) && decide(net, Property::Safe, &aside()).holds() == Some(true) {
            bounds.fill(1);
        }
        if exceeds(&bounds, u64::MAX - 1) {
            for invariant in place_invariants(net, MOST_INVARIANTS, &aside()).ok()?.items {
                for (place, most) in invariant.bounds(net) {
                    let bound = &mut bounds[place.index()];
                    *bound = u64::try_from(most).map_or(*bound, |most| most.min(*bound));
                }
            }
        }
        (!exceeds(&bounds, u64::MAX - 1)).then_some(bounds)
    }

    /// Plays both sides together. The surroundings may let any label happen, except one that would
    /// take an abstract place over its bound: the real surroundings never do.
    fn agrees_on(
        &self,
        part: &Part,
        is_whole: bool,
        bounds: &[u64],
        budget: &Budget,
    ) -> Result<bool, Stopped> {
        let touches = |net: &Labelled, places: &[PlaceId], at: usize| {
            is_whole || net.steps[at].places().any(|place| places.binary_search(&place).is_ok())
        };
        let mut labels = BTreeSet::new();
        for (net, places) in [(&self.below, &part.below), (&self.above, &part.above)] {
            let near = (0..net.steps.len()).filter(|at| touches(net, places, *at));
            labels.extend(near.filter_map(|at| Some(net.steps[at].label?.index())));
        }
        let labels = Vec::from_iter(labels);
        let label = |at: usize| {
            let local = labels.binary_search(&self.below.steps[at].label?.index());
            local.ok().map(TransitionId::new)
        };
        let takes_part =
            |at: &usize| label(*at).is_some() || touches(&self.below, &part.below, *at);
        let steps: Vec<usize> = (0..self.below.steps.len()).filter(takes_part).collect();
        let seen: Vec<Option<TransitionId>> = steps.iter().map(|at| label(*at)).collect();
        let below = self.below.restricted(&part.below, &steps);
        let above = self.above.restricted(&part.above, &labels);
        let is_possible = |marking: &Marking| {
            part.above.iter().zip(marking.counts()).all(|(it, held)| *held <= bounds[it.index()])
        };

        let mut disagrees = false;
        let start = [below.initial().clone(), above.initial().clone()];
        let bytes = |_: &[Marking; 2]| 8 * (part.below.len() + part.above.len());
        let listed = explore(start, budget, bytes, |[ours, theirs], next| {
            for step in below.transitions() {
                let Some(after) = below.fire(ours, step)? else { continue };
                let followed = match seen[step.index()] {
                    Some(label) => above.fire(theirs, label)?,
                    None => Some(theirs.clone()),
                };
                disagrees = followed.is_none();
                let followed = followed.ok_or(Stopped::Cancelled)?;
                next.extend(is_possible(&followed).then_some((step.index(), [after, followed])));
            }
            Ok::<(), Stopped>(())
        });
        if disagrees {
            return Ok(false);
        }
        let listed = listed.whole()?;
        let graph = listed.graph();
        let silent = graph.steps().filter(|(_, step, _)| seen[*step].is_none());
        let backwards = StateGraph::from_steps(graph.state_count(), silent).reversed();
        let mut offering = vec![Vec::new(); labels.len()];
        for (state, step, _) in graph.steps() {
            seen[step].into_iter().for_each(|label| offering[label.index()].push(state));
        }
        for (label, offering) in above.transitions().zip(offering) {
            budget.check()?;
            for (can, [_, theirs]) in
                backwards.reached_from(offering).into_iter().zip(listed.states())
            {
                if !can && above.fire(theirs, label)?.is_some_and(|after| is_possible(&after)) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
