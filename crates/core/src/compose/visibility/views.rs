//! The reachable markings, grouped by what the observer sees of them.

use std::collections::BTreeMap;

use indexmap::IndexMap;

use crate::compose::listing::Listing;
use crate::graph::MarkingGraph;
use crate::net::{Marking, Net, PlaceId, Run, TransitionId};
use crate::{Budget, Reason};

/// What one view tells of one hidden place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Knowledge {
    /// It holds this many tokens in every marking with this view.
    Certain(u64),
    /// The entropy of its number of tokens, each marking counting once.
    Uncertain {
        /// The entropy, in bits.
        bits: f64,
    },
}

impl Knowledge {
    /// The entropy, which is 0 where the number is certain.
    pub fn bits(self) -> f64 {
        match self {
            Self::Certain(_) => 0.0,
            Self::Uncertain { bits } => bits,
        }
    }

    fn of(tokens: impl ExactSizeIterator<Item = u64>) -> Self {
        let total = tokens.len() as f64;
        let mut counts: BTreeMap<u64, usize> = BTreeMap::new();
        tokens.for_each(|held| *counts.entry(held).or_default() += 1);
        match counts.first_key_value() {
            Some((held, _)) if counts.len() == 1 => Self::Certain(*held),
            _ => {
                let shares = counts.values().map(|count| *count as f64 / total);
                Self::Uncertain { bits: shares.map(|share| -share * share.log2()).sum() }
            }
        }
    }
}

/// What the observer knows on seeing certain tokens.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct View {
    /// How many reachable markings look like this.
    pub markings: usize,
    /// A shortest run to one of them.
    pub run: Run,
    /// One for each of [`Views::hidden`].
    pub knowledge: Vec<Knowledge>,
    /// The transitions that some of them enable, each with whether all do.
    pub enabled: Vec<(TransitionId, bool)>,
    /// The first of them in the marking graph.
    pub(super) state: usize,
}

/// Every view that the observer can have.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Views {
    /// The places that are not observed.
    pub hidden: Vec<PlaceId>,
    /// By the marking with its hidden places emptied; the initial view comes first.
    pub views: IndexMap<Marking, View>,
}

impl Views {
    /// Lists the reachable markings, and groups them by their tokens on `observed`.
    pub fn new(net: &Net, observed: &[PlaceId], budget: &Budget) -> Result<Self, Reason> {
        if let Some(flaw) = net.firing_flaw() {
            return Err(Reason::NotApplicable(flaw));
        }
        Self::of(net, &Listing::whole(net, budget)?, observed, budget)
    }

    pub(super) fn of(
        net: &Net,
        markings: &MarkingGraph,
        observed: &[PlaceId],
        budget: &Budget,
    ) -> Result<Self, Reason> {
        let hidden = net.places().filter(|place| !observed.contains(place)).collect();
        let mut this = Self { hidden, views: IndexMap::new() };
        let mut classes: IndexMap<Marking, Vec<usize>> = IndexMap::new();
        for (state, marking) in markings.states().enumerate() {
            classes.entry(this.seen(marking)).or_default().push(state);
            budget.check_size(state, classes.len() * (net.place_count() * 24 + 128))?;
        }
        for (seen, states) in classes {
            budget.check()?;
            let of = |place: &PlaceId| {
                Knowledge::of(states.iter().map(|state| markings.state(*state)[*place]))
            };
            let knowledge = this.hidden.iter().map(of).collect();
            let (state, run) = (states[0], markings.run_to(states[0]));
            let mut enabling: BTreeMap<usize, usize> = BTreeMap::new();
            for edge in states.iter().flat_map(|state| markings.graph().edges(*state)) {
                *enabling.entry(edge.event()).or_default() += 1;
            }
            let enabled =
                enabling.into_iter().map(|(it, n)| (TransitionId::new(it), n == states.len()));
            let enabled = enabled.collect();
            this.views
                .insert(seen, View { markings: states.len(), run, knowledge, enabled, state });
        }
        Ok(this)
    }

    /// The marking with its hidden places emptied.
    pub(crate) fn seen(&self, marking: &Marking) -> Marking {
        let mut seen = marking.clone();
        self.hidden.iter().for_each(|place| seen[*place] = 0);
        seen
    }

    /// The hidden places that no view gives away (Definition 68).
    pub fn invisible(&self) -> Vec<PlaceId> {
        let is_open = |index: usize| {
            self.views.values().all(|it| matches!(it.knowledge[index], Knowledge::Uncertain { .. }))
        };
        self.hidden.iter().enumerate().filter(|(at, _)| is_open(*at)).map(|(_, it)| *it).collect()
    }

    /// Whether no two markings look alike (Definition 67).
    pub fn distinguish_all(&self) -> bool {
        self.views.values().all(|view| view.markings == 1)
    }
}
