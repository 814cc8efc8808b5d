//! "Same behaviour?", for any total map between any two nets.
//!
//! Under a map each abstract transition is its own label and none is silent, so the abstract net is
//! deterministic. The nets are therefore weakly bisimilar unless a run of the refined one leads to
//! a marking in which the two offer different abstract transitions.

mod labelled;
mod parts;
mod simplify;
#[cfg(test)]
mod tests;
mod walk;

use super::Morphism;
use crate::behaviour::{Property, decide};
use crate::graph::bisimulation::Difference;
use crate::graph::explore;
use crate::net::{ArcKind, Marking, Node, PlaceId, Run, Semantics, TransitionId};
use crate::{Budget, Method, Reason, Stopped, Verdict};

const BY_PARTS: Method = Method("a local comparison of the parts that differ");
const SIMPLIFIED: Method = Method("explicit search, with inert silent steps taken out");
const WALK: Method = Method("a search along runs");

impl Morphism<'_> {
    /// The abstract transition that a refined one stands for, or `None` if it is silent. Steps in a
    /// bubble are silent. In a subprocess, which has places too, so are those that take from
    /// inside it alone.
    pub fn stands_for(&self, transition: TransitionId) -> Option<TransitionId> {
        let image = self.map.get(transition)?.transition()?;
        let inputs = self.source.inputs(transition);
        let is_inside = |place: &PlaceId| self.map.get(*place) == Some(image.into());
        (inputs.is_empty() || !inputs.iter().all(is_inside)).then_some(image)
    }

    /// The abstract run that a refined one stands for.
    pub fn follow(&self, run: &[TransitionId]) -> Run {
        run.iter().filter_map(|step| self.stands_for(*step)).collect()
    }

    /// Whether the nets are weakly bisimilar under the map, each with its own firing rule; see
    /// [`stands_for`](Self::stands_for). The refined net is on the left of a difference.
    ///
    /// ```
    /// use refinet_core::morphism::{Morphism, NodeMap};
    /// use refinet_core::{Budget, net::Net};
    ///
    /// let coarse: Net = "work: todo*2 > done; init todo*6".parse()?;
    /// let fine: Net = "work: todo*2 > busy; end: busy > done; init todo*6".parse()?;
    /// let pairs = [("todo", "todo"), ("done", "done"), ("work", "work"), ("busy", "work"), ("end", "work")];
    /// let map = NodeMap::from_ids(&fine, &coarse, pairs)?;
    /// let verdict = Morphism::new(&fine, &coarse, &map).same_behaviour(&Budget::default());
    /// assert_eq!(verdict.holds(), Some(true));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn same_behaviour(&self, budget: &Budget) -> Verdict<Difference> {
        if let Some(flaw) = self.source.firing_flaw().or_else(|| self.target.firing_flaw()) {
            return Verdict::Undecided(Reason::NotApplicable(flaw));
        }
        // About a millisecond for each thousand of this.
        let first_look = (400_000 / self.source.node_count().max(1)).clamp(100, 20_000);
        match self.bisimilar_by_listing(&budget.clone().with_states(first_look)) {
            Verdict::Undecided(_) => {
                self.without_listing(budget).unwrap_or_else(Verdict::Undecided)
            }
            decided => decided,
        }
    }

    fn without_listing(&self, budget: &Budget) -> Result<Verdict<Difference>, Reason> {
        let pair = labelled::Pair::of(self, budget)?;
        if pair.agrees_part_by_part(budget)? {
            return Ok(Verdict::Holds(BY_PARTS));
        }
        if let Some(difference) = self.difference_along_runs(budget)? {
            return Ok(Verdict::Fails(WALK, difference));
        }
        if decide(self.target, Property::Bounded, budget).holds() == Some(false) {
            let why = "the abstract net is unbounded, the parts that differ do not settle it, and \
                the runs that were tried show no difference";
            return Err(Reason::NotShown(why.to_owned()));
        }
        if pair.agrees_as_a_whole(budget)? {
            return Ok(Verdict::Holds(SIMPLIFIED));
        }
        Ok(self.bisimilar_by_listing(budget))
    }

    /// A shortest run from `from` that stands for one firing of `image`, if there is any: silent
    /// steps, then a transition that stands for it.
    pub fn realise(
        &self,
        from: &Marking,
        image: TransitionId,
        budget: &Budget,
    ) -> Result<Option<Run>, Stopped> {
        self.approach(image).shortest(self, from, budget)
    }

    /// The bubbles and subprocesses whose silent steps form a loop, which a run might never leave.
    pub fn silent_loops(&self) -> Vec<Node> {
        let has_loop = |image: &Node| {
            let is_visible = |it: TransitionId| self.stands_for(it).is_some();
            let mut members = self.preimage(*image).to_vec();
            members.retain(|member| !member.transition().is_some_and(is_visible));
            self.cycle_among(&members).is_some()
        };
        self.target.nodes().filter(|it| self.preimage(*it).len() > 1).filter(has_loop).collect()
    }

    fn approach(&self, image: TransitionId) -> Approach {
        let net = self.source;
        let mut ways = self.lifted(&[image]);
        ways.retain(|it| self.stands_for(*it).is_some());
        let silent = || net.transitions().filter(|it| self.stands_for(*it).is_none());
        // Taking tokens away helps only where they can be in the way.
        let mut blocks: Vec<bool> = (net.places())
            .map(|it| net.semantics() == Semantics::Elementary || net.place(it).capacity.is_some())
            .collect();
        let inhibitors = net.arcs().iter().filter(|arc| arc.kind == ArcKind::Inhibitor);
        inhibitors.for_each(|arc| blocks[arc.place.index()] = true);
        let mut helpers = vec![Vec::new(); net.place_count()];
        for arc in silent().flat_map(|it| net.arcs_of(it)) {
            let takes = matches!(arc.kind, ArcKind::Input | ArcKind::Reset);
            if arc.kind == ArcKind::Output || takes && blocks[arc.place.index()] {
                helpers[arc.place.index()].push(arc.transition);
            }
        }
        let (mut open, mut steps) = (ways.clone(), std::collections::BTreeSet::new());
        while let Some(transition) = open.pop() {
            for arc in net.arcs_of(transition) {
                if arc.kind != ArcKind::Output || blocks[arc.place.index()] {
                    let helping = std::mem::take(&mut helpers[arc.place.index()]);
                    open.extend(helping.into_iter().filter(|it| steps.insert(*it)));
                }
            }
        }
        Approach { ways, steps: steps.into_iter().collect() }
    }
}

/// The transitions that stand for one abstract transition, and the silent steps that can help
/// to enable them.
struct Approach {
    ways: Vec<TransitionId>,
    steps: Vec<TransitionId>,
}

impl Approach {
    fn shortest(
        &self,
        morphism: &Morphism,
        from: &Marking,
        budget: &Budget,
    ) -> Result<Option<Run>, Stopped> {
        let net = morphism.source;
        let way_out = |at: &Marking| self.ways.iter().copied().find(|it| net.is_enabled(at, *it));
        if let Some(way) = way_out(from) {
            return Ok(Some(vec![way]));
        }
        let (heap_bytes, mut is_found) = (|it: &Marking| size_of_val(it.counts()), false);
        let listed = explore(from.clone(), budget, heap_bytes, |marking, steps| {
            is_found = is_found || way_out(marking).is_some();
            for step in self.steps.iter().filter(|_| !is_found) {
                steps.extend(net.fire(marking, *step)?.map(|after| (step.index(), after)));
            }
            Ok::<(), Stopped>(())
        });
        let found = listed.states().enumerate().find_map(|(state, it)| Some((state, way_out(it)?)));
        match found {
            Some((state, last)) => Ok(Some([listed.run_to(state), vec![last]].concat())),
            None => listed.whole().map(|_| None),
        }
    }
}
