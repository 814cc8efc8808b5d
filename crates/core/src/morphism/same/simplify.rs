//! Rewriting that keeps weak bisimilarity whatever the number of tokens, so that most refinements
//! turn back into their abstract net with no marking listed.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::labelled::{Labelled, Step};
use crate::net::{ArcKind, PlaceId, Semantics};
use crate::{Budget, Stopped};

impl Labelled {
    pub(super) fn simplify(&mut self, budget: &Budget) -> Result<(), Stopped> {
        if self.semantics == Semantics::Elementary {
            return Ok(());
        }
        let size = |this: &Self| {
            let places = this.around().iter().filter(|steps| !steps.is_empty()).count();
            places + this.steps.len()
        };
        loop {
            budget.check()?;
            let before = size(self);
            self.drop_idle_places();
            self.drop_idle_steps();
            self.drop_twin_places();
            self.fire_inert_steps();
            self.fuse(self.silent_cycles());
            self.fuse(self.alike_places());
            if size(self) == before {
                return Ok(());
            }
        }
    }

    /// A place that holds no step back cannot be observed.
    pub(super) fn drop_idle_places(&mut self) {
        if self.semantics == Semantics::Elementary {
            return;
        }
        let mut matters: Vec<bool> = self.capacities.iter().map(Option::is_some).collect();
        for (place, kind) in self.steps.iter().flat_map(|step| step.arcs.keys()) {
            matters[place.index()] |= !matches!(kind, ArcKind::Output | ArcKind::Reset);
        }
        for step in &mut self.steps {
            step.arcs.retain(|(place, _), _| matters[place.index()]);
        }
    }

    /// Twins, and silent steps that change nothing.
    fn drop_idle_steps(&mut self) {
        let changes = |step: &Step| {
            step.arcs.iter().any(|((place, kind), weight)| match kind {
                ArcKind::Input => step.arcs.get(&(*place, ArcKind::Output)) != Some(weight),
                ArcKind::Output => step.arcs.get(&(*place, ArcKind::Input)) != Some(weight),
                ArcKind::Reset => true,
                ArcKind::Read | ArcKind::Inhibitor => false,
            })
        };
        let mut seen = HashSet::default();
        self.steps.retain(|it| (it.label.is_some() || changes(it)) && seen.insert(it.clone()));
    }

    fn drop_twin_places(&mut self) {
        let mut seen = HashSet::default();
        for (at, steps) in self.around().into_iter().enumerate() {
            let place = PlaceId::new(at);
            let arcs = steps
                .iter()
                .flat_map(|step| self.steps[*step].arcs_at(place).map(move |arc| (*step, arc)));
            if !seen.insert((self.tokens[at], self.capacities[at], arcs.collect::<Vec<_>>())) {
                steps.iter().for_each(|it| self.steps[*it].arcs.retain(|arc, _| arc.0 != place));
            }
        }
    }

    /// For each place, whether it has a capacity or an arc of one of these kinds.
    fn has(&self, kinds: &[ArcKind]) -> Vec<bool> {
        let mut has: Vec<bool> = self.capacities.iter().map(Option::is_some).collect();
        for (place, kind) in self.steps.iter().flat_map(|step| step.arcs.keys()) {
            has[place.index()] |= kinds.contains(kind);
        }
        has
    }

    fn special_places(&self) -> Vec<bool> {
        self.has(&[ArcKind::Read, ArcKind::Inhibitor, ArcKind::Reset])
    }

    /// A silent step that alone takes from its one input decides nothing, so it may as well fire
    /// at once: what fills that place then fills its outputs.
    fn fire_inert_steps(&mut self) {
        let (special, mut around) = (self.special_places(), self.around());
        let minds_tokens = self.has(&[ArcKind::Inhibitor, ArcKind::Reset]);
        for at in 0..self.steps.len() {
            let step = &self.steps[at];
            let (outputs, needs): (Vec<_>, Vec<_>) = (step.arcs.iter())
                .map(|((place, kind), weight)| (*place, *kind, *weight))
                .partition(|(_, kind, _)| *kind == ArcKind::Output);
            let (None, &[(from, ArcKind::Input, 1)]) = (step.label, &needs[..]) else { continue };
            let takes = |it: &&usize| self.steps[**it].arcs.contains_key(&(from, ArcKind::Input));
            let is_inert = !special[from.index()]
                && around[from.index()].iter().filter(takes).count() == 1
                && outputs.iter().all(|(to, ..)| *to != from && !minds_tokens[to.index()]);
            let weights = around[from.index()].iter().flat_map(|it| self.steps[*it].arcs.values());
            let tokens = step.places().map(|place| self.tokens[place.index()]);
            if !is_inert || !weights.copied().chain(tokens).all(is_modest) {
                continue;
            }
            self.steps[at].arcs.clear();
            let tokens = std::mem::take(&mut self.tokens[from.index()]);
            outputs.iter().for_each(|(to, _, weight)| self.tokens[to.index()] += tokens * weight);
            for filler in std::mem::take(&mut around[from.index()]) {
                let arcs = &mut self.steps[filler].arcs;
                let Some(times) = arcs.remove(&(from, ArcKind::Output)) else { continue };
                for (to, kind, weight) in &outputs {
                    *arcs.entry((*to, *kind)).or_default() += times * weight;
                    around[to.index()].insert(filler);
                }
            }
        }
    }

    /// Sets of places among which a token moves silently and freely.
    fn silent_cycles(&self) -> Vec<Vec<PlaceId>> {
        let special = self.special_places();
        let moves = self.steps.iter().filter(|it| it.label.is_none() && it.arcs.len() == 2);
        let moves = moves.filter_map(|step| {
            let end = |kind| {
                let is_end = |it: &PlaceId| step.arcs.get(&(*it, kind)) == Some(&1);
                step.places().find(is_end).filter(|place| !special[place.index()])
            };
            let [from, to] = [end(ArcKind::Input)?, end(ArcKind::Output)?];
            Some((NodeIndex::new(from.index()), NodeIndex::new(to.index())))
        });
        let cycles = kosaraju_scc(&DiGraph::<(), ()>::from_edges(moves)).into_iter();
        cycles.map(|cycle| cycle.iter().map(|it| PlaceId::new(it.index())).collect()).collect()
    }

    /// Sets of places whose tokens can do just the same.
    fn alike_places(&self) -> Vec<Vec<PlaceId>> {
        let special = self.special_places();
        let mut classes: HashMap<BTreeSet<Step>, Vec<PlaceId>> = HashMap::default();
        for (at, steps) in self.around().into_iter().enumerate().filter(|it| !special[it.0]) {
            let (place, mut futures, mut takes_one) = (PlaceId::new(at), BTreeSet::new(), true);
            for mut step in steps.iter().map(|it| self.steps[*it].clone()) {
                if let Some(weight) = step.arcs.remove(&(place, ArcKind::Input)) {
                    takes_one &= weight == 1;
                    futures.insert(step);
                }
            }
            if takes_one && !futures.is_empty() {
                classes.entry(futures).or_default().push(place);
            }
        }
        // Fusing one class can spoil the likeness in another, so only one is fused at a time
        // among those whose steps meet.
        let mut classes: Vec<_> = classes.into_iter().filter(|it| it.1.len() > 1).collect();
        classes.sort_unstable();
        let mut touched = HashSet::default();
        let is_apart = |(futures, class): &(BTreeSet<Step>, Vec<PlaceId>)| {
            let near = futures.iter().flat_map(Step::places).chain(class.iter().copied());
            let near: Vec<PlaceId> = near.collect();
            let is_apart = near.iter().all(|place| !touched.contains(place));
            touched.extend(near);
            is_apart
        };
        classes.into_iter().filter(is_apart).map(|(_, class)| class).collect()
    }

    /// The places have no special arcs, so weights and tokens add up.
    fn fuse(&mut self, classes: Vec<Vec<PlaceId>>) {
        let weights = self.steps.iter().flat_map(|step| step.arcs.values());
        if !weights.chain(&self.tokens).copied().all(is_modest) {
            return;
        }
        let mut home: Vec<PlaceId> = (0..self.tokens.len()).map(PlaceId::new).collect();
        for class in classes {
            for place in &class[1..] {
                home[place.index()] = class[0];
                self.tokens[class[0].index()] += std::mem::take(&mut self.tokens[place.index()]);
            }
        }
        for step in &mut self.steps {
            for ((place, kind), weight) in std::mem::take(&mut step.arcs) {
                *step.arcs.entry((home[place.index()], kind)).or_default() += weight;
            }
        }
    }
}

/// Sums and products of such numbers cannot overflow.
fn is_modest(number: u64) -> bool {
    number < 1 << 31
}
