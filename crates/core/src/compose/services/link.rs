//! Condition Ω on one link, and the simulation condition.
//!
//! Ω speaks of all the parent's runs to its end, but by induction on the run it is enough that, in
//! each marking of the pair, the child alone can make possible each next step of such a run, and
//! can finish alone once the parent has. Simulation asks the same for every next step of the parent.

use fixedbitset::FixedBitSet;

use super::blocks::{SynchronisedPair, synchronised_in};
use super::open::closed;
use crate::compose::assembly::{ComposeError, Composed, Part};
use crate::compose::listing::Listing;
use crate::graph::{MarkingGraph, StateGraph};
use crate::net::{Marking, PlaceId, Run, TransitionId};
use crate::words::{counted, quoted};
use crate::{Budget, Method, Reason, Stopped, Verdict};

/// What the parent is kept from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Denied {
    /// Alone it could fire this transition now.
    Step(TransitionId),
    /// It has finished, and the child cannot finish with all channels empty.
    CleanEnd,
    /// The two never finish together.
    AnyEnd,
}

/// A run of [`LinkCheck::pair`] after which the child lets the parent down.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Letdown {
    /// The steps so far.
    pub run: Run,
    /// What the parent is then kept from.
    pub denied: Denied,
}

/// Every verdict on one link.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LinkCheck {
    /// The parent and the child, without their other ports.
    pub pair: Composed,
    /// Condition Ω.
    pub omega: Verdict<Letdown>,
    /// The simulation condition.
    pub simulation: Verdict<Letdown>,
    /// How many markings of the pair were listed.
    pub markings: usize,
    /// Those that have one place in the child and the other outside it.
    pub synchronised: Vec<SynchronisedPair>,
}

impl LinkCheck {
    /// The letdown in words, with these names for the two services.
    pub fn describe(&self, letdown: &Letdown, parent: &str, child: &str) -> String {
        let when = match letdown.run.len() {
            0 => "at the start".to_owned(),
            steps => format!("after {}", counted(steps, "step")),
        };
        match letdown.denied {
            Denied::Step(step) => {
                let step = quoted(self.pair.net.name(step));
                format!("{when} “{parent}” may choose {step}, but “{child}” cannot supply it")
            }
            Denied::CleanEnd => format!(
                "{when} “{parent}” has finished, but “{child}” cannot finish with all channels empty"
            ),
            Denied::AnyEnd => format!("“{parent}” and “{child}” never finish together"),
        }
    }
}

/// The last part is the child; the others, composed, are the parent.
pub(super) fn check_link(parts: &[Part], budget: &Budget) -> Result<LinkCheck, ComposeError> {
    let child = parts.len() - 1;
    let (parent, pair) = (closed(&parts[..child])?, closed(parts)?);
    let Some((parent_goal, goal)) = parent.net.final_marking().zip(pair.net.final_marking()) else {
        let lacking = parts.iter().find(|part| super::open::goal(part.net).is_none());
        let name = lacking.map_or("", |part| part.name);
        let omega =
            Verdict::Undecided(Reason::NotApplicable(format!("“{name}” has no final marking")));
        let simulation = omega.clone();
        return Ok(LinkCheck { pair, omega, simulation, markings: 0, synchronised: Vec::new() });
    };
    let listing = Listing::new(&pair.net, 2048, budget);
    let search = Search::new(&parent, &pair, &listing.markings, goal, parent_goal);
    let verdict = |found: Result<Option<Letdown>, Stopped>, gap: Option<Reason>| match (found, gap)
    {
        (Ok(None), Some(gap)) => Verdict::Undecided(gap),
        (found, _) => Verdict::from_search(Method::EXPLICIT, found),
    };
    let gap = listing.gap(&pair.net);
    let mut simulation = verdict(search.letdown(|_| true, budget), gap.clone());
    let omega = if simulation.evidence().is_none() {
        simulation.clone()
    } else {
        let alone = Listing::new(&parent.net, 2048, budget);
        let finishing = alone.markings.graph().reaching(alone.markings.index_of(parent_goal));
        let can_finish =
            |marking: &Marking| alone.markings.index_of(marking).is_some_and(|it| finishing[it]);
        verdict(search.letdown(can_finish, budget), gap.or_else(|| alone.gap(&parent.net)))
    };
    if simulation.holds() == Some(true) && listing.markings.index_of(goal).is_none() {
        let never = Letdown { run: Run::new(), denied: Denied::AnyEnd };
        simulation = Verdict::Fails(Method::EXPLICIT, never);
    }
    let mut synchronised = synchronised_in(&pair.net, &listing.markings);
    let in_child = |place: PlaceId| pair.origin_in(child, place).is_some();
    synchronised.retain(|it| in_child(it.waiting) != in_child(it.working));
    let markings = listing.markings.states().len();
    Ok(LinkCheck { pair, omega, simulation, markings, synchronised })
}

struct Search<'a> {
    parent: &'a Composed,
    parent_goal: &'a Marking,
    markings: &'a MarkingGraph,
    /// For each place of the parent, that place in the pair.
    places: Vec<PlaceId>,
    /// For each marking, its component under the child's steps.
    components: crate::graph::Components,
    /// For each component, the parent's steps that the child alone can lead to; one more bit
    /// stands for the end. The parent's transitions come first in the pair, in their own order.
    offers: Vec<FixedBitSet>,
}

impl<'a> Search<'a> {
    fn new(
        parent: &'a Composed,
        pair: &Composed,
        markings: &'a MarkingGraph,
        goal: &Marking,
        parent_goal: &'a Marking,
    ) -> Self {
        let mut in_pair = foldhash::HashMap::default();
        for place in pair.net.places() {
            in_pair.extend(pair.origins(place).iter().map(|it| ((it.part, it.node), place)));
        }
        let origins = parent.net.places().filter_map(|place| parent.origins(place).first());
        let places = origins.filter_map(|it| in_pair.get(&(it.part, it.node)).copied()).collect();

        let (graph, end) = (markings.graph(), parent.net.transition_count());
        let childs_steps = graph.steps().filter(|(_, event, _)| *event >= end);
        let components = StateGraph::from_steps(graph.state_count(), childs_steps).components();
        let mut offers: Vec<FixedBitSet> = Vec::with_capacity(components.count());
        for members in components.members() {
            let mut offer = FixedBitSet::with_capacity(end + 1);
            for state in members {
                if state >= markings.expanded() {
                    // Anything may follow a marking whose successors are unknown.
                    offer.insert_range(..);
                }
                if markings.state(state) == goal {
                    offer.insert(end);
                }
                for edge in graph.edges(state) {
                    if edge.event() < end {
                        offer.insert(edge.event());
                    } else if let Some(later) = offers.get(components.of(edge.target())) {
                        offer.union_with(later);
                    }
                }
            }
            offers.push(offer);
        }
        Self { parent, parent_goal, markings, places, components, offers }
    }

    /// The earliest one, among the parent's steps that lead to a marking that `counts`.
    fn letdown(
        &self,
        counts: impl Fn(&Marking) -> bool,
        budget: &Budget,
    ) -> Result<Option<Letdown>, Stopped> {
        let net = &self.parent.net;
        for (state, marking) in self.markings.states().enumerate() {
            if state % 256 == 255 {
                budget.check()?;
            }
            let own: Marking = self.places.iter().map(|place| marking[*place]).collect();
            let offer = &self.offers[self.components.of(state)];
            let letdown = |denied| Some(Letdown { run: self.markings.run_to(state), denied });
            for step in net.transitions().filter(|step| !offer.contains(step.index())) {
                if net.fire(&own, step)?.is_some_and(|after| counts(&after)) {
                    return Ok(letdown(Denied::Step(step)));
                }
            }
            if own == *self.parent_goal && !offer.contains(net.transition_count()) {
                return Ok(letdown(Denied::CleanEnd));
            }
        }
        Ok(None)
    }
}
