//! The coverability graph of Karp and Miller, in which ω stands for as many tokens as one likes.

use std::fmt;
use std::sync::Arc;

use indexmap::IndexMap;

use super::{pumps, sensitive_places};
use crate::graph::{Explored, explore};
use crate::net::{Marking, Net, PlaceId, TransitionId};
use crate::{Budget, Stopped};

/// How many tokens a place holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Count {
    /// Exactly so many.
    Finite(u64),
    /// As many as one likes.
    Omega,
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(tokens) => tokens.fmt(f),
            Self::Omega => f.write_str("ω"),
        }
    }
}

/// A marking in which places may hold ω.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct OmegaMarking(Arc<[Count]>);

impl OmegaMarking {
    /// What the place holds.
    pub fn count(&self, place: PlaceId) -> Count {
        self.0[place.index()]
    }

    /// Whether the marking agrees with this one wherever there is no ω.
    pub fn stands_for(&self, marking: &Marking) -> bool {
        let mut places = self.0.iter().zip(marking.counts());
        places.all(|(count, tokens)| [Count::Omega, Count::Finite(*tokens)].contains(count))
    }

    /// Whether some place holds ω.
    pub fn has_omega(&self) -> bool {
        self.0.contains(&Count::Omega)
    }

    /// One count for each place.
    #[doc(hidden)]
    pub fn of_counts(counts: impl IntoIterator<Item = Count>) -> Self {
        Self(counts.into_iter().collect())
    }

    /// What firing makes of it, before any new ω. `None` if the transition is not enabled.
    #[doc(hidden)]
    pub fn after(&self, net: &Net, transition: TransitionId) -> Result<Option<Self>, Stopped> {
        Ok(self.fire(net, &mut self.finite(), transition)?.map(Self::of_counts))
    }

    /// Whether each place holds at least what it holds in `other`.
    #[doc(hidden)]
    pub fn covers(&self, other: &Self) -> bool {
        self.0.iter().zip(other.0.iter()).all(|(ours, theirs)| ours >= theirs)
    }

    /// One term for each marked place, such as `a`, `2·b` and `ω·c`; or else `∅`.
    #[doc(hidden)]
    pub fn terms(&self, net: &Net) -> Vec<String> {
        let term = |place| match self.count(place) {
            Count::Finite(0) => None,
            Count::Finite(1) => Some(net.name(place).to_owned()),
            count => Some(format!("{count}·{}", net.name(place))),
        };
        let terms: Vec<String> = net.places().filter_map(term).collect();
        if terms.is_empty() { vec!["∅".to_owned()] } else { terms }
    }

    /// With no token where it has ω.
    fn finite(&self) -> Marking {
        self.0.iter().map(|it| if let Count::Finite(tokens) = it { *tokens } else { 0 }).collect()
    }

    /// Lends each ω place what the transition needs, so that the net's own firing rule decides.
    fn fire(
        &self,
        net: &Net,
        lent: &mut Marking,
        transition: TransitionId,
    ) -> Result<Option<Vec<Count>>, Stopped> {
        let arcs = net.arcs_of(transition);
        for arc in arcs.iter().filter(|arc| self.count(arc.place) == Count::Omega) {
            let on_place = arcs.iter().filter(|other| other.place == arc.place);
            lent[arc.place] = on_place.map(|other| other.weight).max().unwrap_or_default();
        }
        let keep_omega = |(before, after): (&Count, &u64)| match before {
            Count::Omega => Count::Omega,
            Count::Finite(_) => Count::Finite(*after),
        };
        let after = net.fire(lent, transition)?;
        Ok(after.map(|after| self.0.iter().zip(after.counts()).map(keep_omega).collect()))
    }
}

impl From<&Marking> for OmegaMarking {
    fn from(marking: &Marking) -> Self {
        Self(marking.counts().iter().map(|tokens| Count::Finite(*tokens)).collect())
    }
}

/// Its events are the positions of transitions. For a bounded net it is the marking graph.
pub type CoverabilityGraph = Explored<OmegaMarking>;

/// A place with a capacity, an inhibitor arc or a reset arc never gets an ω; if such a place grows
/// without end, so does the graph, until the budget ends.
///
/// ```
/// use refinet_core::{Budget, net::Net};
/// use refinet_core::behaviour::coverability_graph;
///
/// let net: Net = "make: a > a b; init a".parse()?;
/// let graph = coverability_graph(&net, net.initial(), &Budget::default()).whole()?;
/// assert!(graph.states().any(|state| state.has_omega()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn coverability_graph(net: &Net, from: &Marking, budget: &Budget) -> CoverabilityGraph {
    let sensitive = sensitive_places(net);
    // The states in the order in which `explore` numbers them, each with its parent.
    let mut parents: IndexMap<OmegaMarking, Option<usize>, foldhash::fast::RandomState> =
        IndexMap::from_iter([(from.into(), None)]);
    let heap_bytes = |state: &OmegaMarking| size_of_val(&*state.0) + 96;
    explore(from.into(), budget, heap_bytes, |state: &OmegaMarking, steps| {
        let source = parents.get_index_of(state);
        let mut lent = state.finite();
        for transition in net.transitions() {
            let Some(mut next) = state.fire(net, &mut lent, transition)? else { continue };
            for ancestor in std::iter::successors(source, |at| parents[*at]) {
                let Some((OmegaMarking(earlier), _)) = parents.get_index(ancestor) else { break };
                if pumps(earlier, &next, &sensitive) {
                    let grown =
                        next.iter_mut().zip(earlier.iter()).filter(|(now, was)| **now > **was);
                    grown.for_each(|(now, _)| *now = Count::Omega);
                }
            }
            let next = OmegaMarking(next.into());
            parents.entry(next.clone()).or_insert(source);
            steps.push((transition.index(), next));
        }
        Ok(())
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{net, place};

    #[test]
    fn a_producer_gives_its_buffer_an_omega() {
        let net = net("make: p > p buffer; take: buffer*3 c > done; init p c");
        let graph = coverability_graph(&net, net.initial(), &Budget::default()).whole().unwrap();
        let buffer: Vec<_> = graph.states().map(|it| it.count(place(&net, "buffer"))).collect();
        assert_eq!(buffer, [Count::Finite(0), Count::Omega, Count::Omega]);
    }

    #[test]
    fn an_inhibitor_arc_keeps_its_place_exact() {
        let net = net("make: !buffer*3 > buffer");
        let graph = coverability_graph(&net, net.initial(), &Budget::default()).whole().unwrap();
        assert_eq!(graph.states().len(), 4);
        assert!(!graph.states().any(OmegaMarking::has_omega));
    }
}
