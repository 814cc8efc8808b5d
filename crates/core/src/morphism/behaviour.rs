//! What an α-morphism says of the two nets' runs.

use super::{LocalDifference, Morphism, Violation};
use crate::graph::bisimulation::{Action, Difference, Observed, weakly_bisimilar};
use crate::graph::{MarkingGraph, explore, marking_graph};
use crate::net::{Marking, Run, TransitionId};
use crate::{Budget, Method, Reason, Stopped, Verdict};

const LOCAL: Method = Method("the local criterion, as the marking graphs are too large");

/// When the local criterion has settled bisimilarity, it is confirmed on graphs up to this size.
const CONFIRMED_STATES: usize = 200_000;

/// Every verdict on an α-morphism.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Behaviour {
    pub well_marked: Verdict<Vec<Violation>>,
    pub non_interfering: Verdict<Vec<Violation>>,
    pub unfolding_criterion: Verdict<Violation>,
    pub locally_bisimilar: Verdict<LocalDifference>,
    /// With the refined net on the left. Its actions are the names of abstract transitions.
    pub bisimilar: Verdict<Difference>,
    pub reflects_markings: Verdict<Unreflected>,
}

/// A reachable abstract marking that is the image of no reachable refined one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unreflected {
    pub run: Run,
    pub marking: Marking,
}

impl Unreflected {
    pub fn describe(&self, abstract_net: &crate::net::Net) -> String {
        let marking = self.marking.describe(abstract_net);
        format!("The abstract net can mark {marking}, and no run of the refined net does so.")
    }
}

impl Morphism<'_> {
    /// The map must be an α-morphism.
    pub fn behaviour(&self, budget: &Budget) -> Behaviour {
        let (well_marked, non_interfering) = (self.well_marked(), self.non_interfering());
        let locally_bisimilar = self.locally_bisimilar(budget);
        let is_settled = [well_marked.holds(), non_interfering.holds(), locally_bisimilar.holds()]
            == [Some(true); 3];
        let unfolding_criterion = self.unfolding_criterion(budget);
        let states = if is_settled { CONFIRMED_STATES } else { usize::MAX };
        let (mut bisimilar, mut reflects_markings) =
            match self.graphs(&budget.clone().with_states(states)) {
                Ok(graphs) => (self.compared(&graphs, budget), self.reflected(&graphs)),
                Err(why) => (Verdict::Undecided(why.clone()), Verdict::Undecided(why)),
            };
        if is_settled && bisimilar.holds().is_none() {
            bisimilar = Verdict::Holds(LOCAL);
        }
        if is_settled && reflects_markings.holds().is_none() {
            reflects_markings = Verdict::Holds(LOCAL);
        }
        Behaviour {
            well_marked,
            non_interfering,
            unfolding_criterion,
            locally_bisimilar,
            bisimilar,
            reflects_markings,
        }
    }

    /// Weak bisimilarity under the map, on the two marking graphs: each abstract transition is its
    /// own label, and a transition mapped onto a place is silent.
    pub fn bisimilar_by_listing(&self, budget: &Budget) -> Verdict<Difference> {
        self.graphs(budget).map_or_else(Verdict::Undecided, |graphs| self.compared(&graphs, budget))
    }

    /// The abstract run that a refined one stands for.
    #[cfg(test)]
    pub(crate) fn follow(&self, run: &[TransitionId]) -> Run {
        run.iter().filter_map(|step| self.map.get(*step)?.transition()).collect()
    }

    /// A shortest run from `from` that stands for one firing of `image`, if there is any: steps
    /// inside the bubbles that it leaves, then a transition mapped onto it.
    pub fn realise(
        &self,
        from: &Marking,
        image: TransitionId,
        budget: &Budget,
    ) -> Result<Option<Run>, Stopped> {
        let inner = self.target.inputs(image).iter().flat_map(|bubble| self.preimage(*bubble));
        let inner: Vec<TransitionId> = inner.filter_map(|node| node.transition()).collect();
        let ways = self.lifted(&[image]);
        let way_out =
            |at: &Marking| ways.iter().copied().find(|it| self.source.is_enabled(at, *it));
        let (heap_bytes, mut is_found) = (|it: &Marking| size_of_val(it.counts()), false);
        let listed = explore(from.clone(), budget, heap_bytes, |marking, steps| {
            is_found = is_found || way_out(marking).is_some();
            for step in inner.iter().filter(|_| !is_found) {
                steps.extend(self.source.fire(marking, *step)?.map(|after| (step.index(), after)));
            }
            Ok::<(), Stopped>(())
        });
        let found = listed.states().enumerate().find_map(|(state, it)| Some((state, way_out(it)?)));
        match found {
            Some((state, last)) => Ok(Some([listed.run_to(state), vec![last]].concat())),
            None => listed.whole().map(|_| None),
        }
    }

    pub(super) fn graphs(&self, budget: &Budget) -> Result<[MarkingGraph; 2], Reason> {
        let whole = |net: &crate::net::Net| marking_graph(net, net.initial(), budget).whole();
        Ok([whole(self.source)?, whole(self.target)?])
    }

    fn compared(&self, [ours, theirs]: &[MarkingGraph; 2], budget: &Budget) -> Verdict<Difference> {
        let target = self.target;
        let ours = Observed::new(ours.graph(), |event| {
            Some(target.id(self.map.get(TransitionId::new(event))?.transition()?))
        });
        let theirs =
            Observed::new(theirs.graph(), |event| Some(target.id(TransitionId::new(event))));
        weakly_bisimilar(&ours, &theirs, budget).map(|mut difference| {
            let rounds = difference.rounds.iter_mut().map(|round| &mut round.action);
            for action in rounds.chain([&mut difference.action]) {
                if let Action::Label(id) = action
                    && let Some(image) = target.find(id)
                {
                    target.name(image).clone_into(id);
                }
            }
            difference
        })
    }

    fn reflected(&self, [ours, theirs]: &[MarkingGraph; 2]) -> Verdict<Unreflected> {
        let mut is_image = vec![false; theirs.graph().state_count()];
        for marking in ours.states() {
            let image = theirs.index_of(&self.map.marking(marking, self.target));
            image.into_iter().for_each(|state| is_image[state] = true);
        }
        let missed = is_image.iter().position(|is_image| !is_image).map(|state| Unreflected {
            run: theirs.run_to(state),
            marking: theirs.state(state).clone(),
        });
        Verdict::from_search(Method::EXPLICIT, Ok(missed))
    }
}
