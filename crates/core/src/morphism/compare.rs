//! Weak bisimilarity of two nets, by their labels.

use super::{Mismatch, isomorphic_nets};
use crate::behaviour::{Property, decide};
use crate::graph::bisimulation::{Difference, Observed, trace_difference, weakly_bisimilar};
use crate::graph::{MarkingGraph, marking_graph};
use crate::net::{Net, TransitionId};
use crate::{Budget, Method, Reason, Verdict};

/// Nets with more markings than this are first given the chance of a cheaper answer.
const FIRST_LOOK: usize = 20_000;

/// Whether reaching the marking that counts as finishing is seen, as a label is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Finals {
    /// Only labels are seen.
    Ignored,
    /// Finishing is seen too.
    Respected,
}

/// What [`compare`] finds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// Whether they are the same net.
    pub isomorphic: Verdict<Mismatch>,
    /// Whether they are weakly bisimilar.
    pub bisimilar: Verdict<Difference>,
}

/// Isomorphism and weak bisimilarity of any two nets, unbounded ones included.
///
/// ```
/// use refinet_core::{Budget, net::Net};
/// use refinet_core::morphism::{Finals, compare};
///
/// let short: Net = "go: a > b; init a".parse()?;
/// let long: Net = "go: a > b; rest/: b > c; init a".parse()?;
/// let found = compare(&short, &long, Finals::Ignored, &Budget::default());
/// assert_eq!((found.isomorphic.holds(), found.bisimilar.holds()), (Some(false), Some(true)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn compare(left: &Net, right: &Net, finals: Finals, budget: &Budget) -> Comparison {
    let isomorphic = isomorphic_nets(left, right, budget);
    let declare_alike = left.final_marking().is_some() == right.final_marking().is_some();
    let is_copy = isomorphic.holds() == Some(true)
        && left.semantics() == right.semantics()
        && (finals == Finals::Ignored || declare_alike);
    let bisimilar = if is_copy {
        Verdict::Holds(Method("isomorphism"))
    } else {
        bisimilar_nets(left, right, finals, budget)
    };
    Comparison { isomorphic, bisimilar }
}

/// If a net is unbounded, only a difference in the labels of short runs can be found.
pub fn bisimilar_nets(
    left: &Net,
    right: &Net,
    finals: Finals,
    budget: &Budget,
) -> Verdict<Difference> {
    let nets = [left, right];
    let first_look = budget.clone().with_states(FIRST_LOOK);
    let mut listed = nets.map(|net| marking_graph(net, net.initial(), &first_look));
    if listed.iter().any(|it| it.stopped().is_some()) {
        let seen = [0, 1].map(|side| observed(nets[side], &listed[side], finals));
        let known = listed.each_ref().map(MarkingGraph::expanded);
        if let Ok(Some(difference)) = trace_difference(&seen[0], &seen[1], known, &first_look) {
            return Verdict::Fails(Method::EXPLICIT, difference);
        }
    }
    for (net, listed) in nets.iter().zip(&mut listed).filter(|(_, it)| it.stopped().is_some()) {
        if decide(net, Property::Bounded, budget).holds() == Some(false) {
            let why = "a net is unbounded, and its shortest runs show no difference";
            return Verdict::Undecided(Reason::NotShown(why.to_owned()));
        }
        match marking_graph(net, net.initial(), budget).whole() {
            Ok(whole) => *listed = whole,
            Err(why) => return Verdict::Undecided(why.into()),
        }
    }
    weakly_bisimilar(
        &observed(left, &listed[0], finals),
        &observed(right, &listed[1], finals),
        budget,
    )
}

fn observed<'a>(net: &'a Net, listed: &'a MarkingGraph, finals: Finals) -> Observed<'a> {
    let goal = net.goal().filter(|_| finals == Finals::Respected);
    let goal = goal.and_then(|goal| listed.index_of(&goal));
    Observed::new(listed.graph(), |event| net.label(TransitionId::new(event)))
        .with_final(|state| Some(state) == goal)
}
