//! The net whose places are regions (the functor J).

use foldhash::HashSet;

use super::axioms::irredundant;
use super::solver::all_regions;
use super::{Axioms, Crossing, Region};
use crate::graph::{TransitionSystem, marking_graph};
use crate::morphism::isomorphic_graphs;
use crate::net::{Net, NetBuilder, NetError, Place, Semantics, Transition, TransitionId};
use crate::words::grouped;
use crate::{Budget, Method, Stopped, Verdict};

/// Which regions become places.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Places {
    /// Minimal regions, none of which can be left out.
    #[default]
    Minimal,
    /// Every non-trivial region: the saturated net.
    All,
}

const MOST_REGIONS: usize = 10_000;

/// Why no net was made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SynthesisError {
    /// An axiom is not known to hold; the text says which.
    #[error("{0}")]
    NotElementary(String),
    /// The transition system has no state.
    #[error("the transition system has no state")]
    Empty,
    /// There are too many regions for a saturated net.
    #[error(
        "there are more than {} regions; a net can be made from the minimal ones",
        grouped(MOST_REGIONS)
    )]
    TooManyRegions,
    /// The budget ended first.
    #[error(transparent)]
    Stopped(#[from] Stopped),
    /// The result is no valid net.
    #[error(transparent)]
    Net(#[from] NetError),
}

/// What [`synthesize`] makes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Synthesis {
    /// Its places are the regions and its transitions the events, each in order.
    pub net: Net,
    /// One for each place.
    pub regions: Vec<Region>,
    /// Whether the net's marking graph is the system, found by listing it.
    pub isomorphic: Verdict<()>,
}

/// `axioms` are those of `system`, which is its own reachable part.
///
/// ```
/// use refinet_core::{Budget, net::Net};
/// use refinet_core::synthesis::{Axioms, Places, case_graph, synthesize};
///
/// let (net, budget): (Net, _) = ("t: a > b; u: c > d; init a c".parse()?, Budget::default());
/// let (diamond, _) = case_graph(&net, &budget)?;
/// let made = synthesize(&diamond, &Axioms::check(&diamond, &budget), Places::Minimal, &budget)?;
/// assert_eq!(made.isomorphic.holds(), Some(true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn synthesize(
    system: &TransitionSystem,
    axioms: &Axioms,
    places: Places,
    budget: &Budget,
) -> Result<Synthesis, SynthesisError> {
    if system.states.is_empty() {
        return Err(SynthesisError::Empty);
    }
    if let Some(objection) = axioms.objection(system) {
        return Err(SynthesisError::NotElementary(objection));
    }
    let regions = match places {
        Places::Minimal => irredundant(system, axioms.witnesses.clone(), budget)?,
        Places::All => {
            let listed = all_regions(system, MOST_REGIONS, budget)?;
            listed.is_whole.then_some(listed.regions).ok_or(SynthesisError::TooManyRegions)?
        }
    };
    let net = net_of(system, &regions, &[])?;
    let isomorphic = has_graph(&net, system, budget);
    Ok(Synthesis { net, regions, isomorphic })
}

/// Whether the marking graph is the system, whose events are the net's transitions in order.
pub(super) fn has_graph(net: &Net, system: &TransitionSystem, budget: &Budget) -> Verdict<()> {
    let limited = budget.clone().with_states(system.states.len());
    let label = |event: usize| Some(system.events[event].as_str());
    match marking_graph(net, net.initial(), &limited).whole() {
        Ok(markings) => {
            isomorphic_graphs([(&system.graph, &label), (markings.graph(), &label)], budget)
                .map(drop)
        }
        Err(Stopped::States(most)) if most == system.states.len() => {
            Verdict::Fails(Method::EXPLICIT, ())
        }
        Err(stopped) => Verdict::Undecided(stopped.into()),
    }
}

impl Synthesis {
    /// The same net, in which the place of the first of `listed` is named r1, and so on.
    pub fn named_after(
        &self,
        system: &TransitionSystem,
        listed: &[Region],
    ) -> Result<Net, NetError> {
        net_of(system, &self.regions, listed)
    }
}

/// A net with a transition for each event, and ids for its places.
pub(super) fn with_events(
    system: &TransitionSystem,
    semantics: Semantics,
) -> (NetBuilder, impl Iterator<Item = String>) {
    let taken: HashSet<&str> = system.events.iter().map(String::as_str).collect();
    let mut ids = (1..).map(|it| format!("r{it}")).filter(move |id| !taken.contains(id.as_str()));
    let mut builder = NetBuilder::new(semantics);
    for event in &system.events {
        let label = (!event.is_empty()).then(|| event.clone());
        let id = label.clone().or_else(|| ids.next()).unwrap_or_default();
        builder.transition(Transition::new(id, event, label));
    }
    (builder, ids)
}

fn net_of(
    system: &TransitionSystem,
    regions: &[Region],
    listed: &[Region],
) -> Result<Net, NetError> {
    let (mut builder, ids) = with_events(system, Semantics::Elementary);
    let mut unlisted = listed.len()..;
    for (region, id) in regions.iter().zip(ids) {
        let position = listed.iter().position(|it| it == region).or_else(|| unlisted.next());
        let name = format!("r{}", position.unwrap_or_default() + 1);
        let place = builder.place(Place::new(id, name), region.contains(0).into());
        let events = |crossing| region.events(crossing).map(TransitionId::new);
        events(Crossing::Leaves).for_each(|event| builder.input(place, event));
        events(Crossing::Enters).for_each(|event| builder.output(event, place));
    }
    builder.build()
}
