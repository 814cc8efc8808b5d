//! What an α-morphism says of the two nets' runs.

use super::{LocalDifference, Morphism, Violation};
use crate::graph::bisimulation::{Action, Difference, Observed, weakly_bisimilar};
use crate::graph::{MarkingGraph, marking_graph};
use crate::net::{Marking, Run, TransitionId};
use crate::{Budget, Method, Reason, Verdict};

const LOCAL: Method = Method("the local criterion, as the marking graphs are too large");

/// When the local criterion has settled bisimilarity, it is confirmed on graphs up to this size.
const CONFIRMED_STATES: usize = 200_000;

/// Every verdict on an α-morphism.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Behaviour {
    /// Whether the refined net is well marked (Definition 10).
    pub well_marked: Verdict<Vec<Violation>>,
    /// Whether each abstract transition has at most one refined place among its neighbours.
    pub non_interfering: Verdict<Vec<Violation>>,
    /// Whether the unfolding of each S1 maps onto its S2 by an α-morphism (Lemma 3).
    pub unfolding_criterion: Verdict<Violation>,
    /// Whether each bubble behaves like its place.
    pub locally_bisimilar: Verdict<LocalDifference>,
    /// With the refined net on the left. Its actions are the names of abstract transitions.
    pub bisimilar: Verdict<Difference>,
    /// Whether each reachable abstract marking is the image of a reachable refined one.
    pub reflects_markings: Verdict<Unreflected>,
}

/// A reachable abstract marking that is the image of no reachable refined one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unreflected {
    /// A run of the abstract net.
    pub run: Run,
    /// Where it ends.
    pub marking: Marking,
}

impl Unreflected {
    /// One sentence.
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
        let limited = budget.clone().with_states(states);
        let mut bisimilar = self.same_behaviour(&limited);
        // The refined net then follows every abstract run, to a marking with the right image.
        let mut reflects_markings = match bisimilar {
            Verdict::Holds(method) => Verdict::Holds(method),
            _ => self.graphs(&limited).map_or_else(Verdict::Undecided, |it| self.reflected(&it)),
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
    /// own label, and a refined one has that of the transition that it [stands for](Self::stands_for).
    pub fn bisimilar_by_listing(&self, budget: &Budget) -> Verdict<Difference> {
        self.graphs(budget).map_or_else(Verdict::Undecided, |graphs| self.compared(&graphs, budget))
    }

    pub(super) fn graphs(&self, budget: &Budget) -> Result<[MarkingGraph; 2], Reason> {
        let whole = |net: &crate::net::Net| marking_graph(net, net.initial(), budget).whole();
        Ok([whole(self.source)?, whole(self.target)?])
    }

    fn compared(&self, [ours, theirs]: &[MarkingGraph; 2], budget: &Budget) -> Verdict<Difference> {
        let target = self.target;
        let ours = Observed::new(ours.graph(), |event| {
            Some(target.id(self.stands_for(TransitionId::new(event))?))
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
