//! The two nets of a map as an observer sees them: steps that carry abstract transitions as labels.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use crate::behaviour::{Property, decide};
use crate::morphism::Morphism;
use crate::net::{ArcKind, Net, NetBuilder, Place, PlaceId, Semantics, Transition, TransitionId};
use crate::{Budget, Stopped};

/// The time for a side question, whose answer only opens a shorter way.
pub(super) const ASIDE: Duration = Duration::from_secs(2);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Step {
    pub(super) label: Option<TransitionId>,
    pub(super) arcs: BTreeMap<(PlaceId, ArcKind), u64>,
}

impl Step {
    pub(super) fn places(&self) -> impl Iterator<Item = PlaceId> + '_ {
        self.arcs.keys().map(|(place, _)| *place)
    }

    pub(super) fn arcs_at(&self, place: PlaceId) -> impl Iterator<Item = (ArcKind, u64)> + '_ {
        let arcs = self.arcs.range((place, ArcKind::Read)..=(place, ArcKind::Output));
        arcs.map(|((_, kind), weight)| (*kind, *weight))
    }
}

/// A net that can be rewritten. Places keep their numbers; one that no step touches is gone.
pub(super) struct Labelled {
    pub(super) semantics: Semantics,
    pub(super) tokens: Vec<u64>,
    pub(super) capacities: Vec<Option<u64>>,
    pub(super) steps: Vec<Step>,
}

impl Labelled {
    fn of(net: &Net, label: impl Fn(TransitionId) -> Option<TransitionId>) -> Self {
        let step = |it| Step {
            label: label(it),
            arcs: net.arcs_of(it).iter().map(|arc| ((arc.place, arc.kind), arc.weight)).collect(),
        };
        Self {
            semantics: net.semantics(),
            tokens: net.initial().counts().to_vec(),
            capacities: net.places().map(|place| net.place(place).capacity).collect(),
            steps: net.transitions().map(step).collect(),
        }
    }

    /// For each place, the steps that touch it.
    pub(super) fn around(&self) -> Vec<BTreeSet<usize>> {
        let mut around = vec![BTreeSet::new(); self.tokens.len()];
        for (at, step) in self.steps.iter().enumerate() {
            step.places().for_each(|place| _ = around[place.index()].insert(at));
        }
        around
    }

    /// The net of these sorted places and these steps, in their order.
    pub(super) fn restricted(&self, places: &[PlaceId], steps: &[usize]) -> Net {
        let mut builder = NetBuilder::new(self.semantics);
        for at in places.iter().map(|place| place.index()) {
            let mut place = Place::new(format!("p{at}"), "");
            place.capacity = self.capacities[at];
            builder.place(place, self.tokens[at]);
        }
        for at in steps {
            let transition = builder.transition(Transition::new(format!("t{at}"), "", None));
            for ((place, kind), weight) in &self.steps[*at].arcs {
                if let Ok(kept) = places.binary_search(place) {
                    builder.arc(PlaceId::new(kept), transition, *kind, *weight);
                }
            }
        }
        builder.build().expect("the ids are numbered, and each arc is there once")
    }
}

/// The step of `above` at position `n` is the abstract transition `n`.
pub(super) struct Pair<'a> {
    pub(super) morphism: &'a Morphism<'a>,
    pub(super) below: Labelled,
    pub(super) above: Labelled,
}

impl<'a> Pair<'a> {
    pub(super) fn of(morphism: &'a Morphism<'a>, budget: &Budget) -> Result<Self, Stopped> {
        let mut below = Labelled::of(morphism.source, |it| morphism.stands_for(it));
        let mut above = Labelled::of(morphism.target, Some);
        for (labelled, net) in [(&mut below, morphism.source), (&mut above, morphism.target)] {
            if net.semantics() == Semantics::Elementary && is_contact_free(net, budget) {
                labelled.semantics = Semantics::PlaceTransition;
            }
        }
        below.simplify(budget)?;
        above.drop_idle_places();
        Ok(Self { morphism, below, above })
    }
}

/// Whether the elementary firing rule never holds a transition back.
fn is_contact_free(net: &Net, budget: &Budget) -> bool {
    // Safety does not rule contact out on a place that the transition itself empties.
    let refills = |it: TransitionId| {
        let mut takes = net.arcs_of(it).iter().filter(|arc| arc.kind != ArcKind::Output);
        takes.any(|arc| net.outputs(it).contains(&arc.place))
    };
    let free = || net.clone().with_semantics(Semantics::PlaceTransition);
    !net.transitions().any(refills)
        && decide(&free(), Property::Safe, &budget.clone().with_time(ASIDE)).holds() == Some(true)
}
