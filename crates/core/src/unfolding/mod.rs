//! Unfoldings and their complete finite prefixes.
//!
//! A place that never holds two tokens unfolds as usual, one condition for each token. Any other
//! place, and one with weights or special arcs, is *counted*: a condition says how many tokens it
//! holds, and each transition that touches it replaces that condition. So every net unfolds as a
//! safe one, for which the order on histories is total.

mod causality;
mod history;
mod id_set;
mod prefix;
#[cfg(test)]
mod tests;
mod unfolder;

pub(crate) use causality::reach;
pub use causality::{Causality, NotOccurrenceNet, Relation};
pub use prefix::{Companion, Condition, Event, Extent, Prefix};

use crate::net::{ArcKind, Net, Run, Semantics};
use crate::{Budget, Stopped};
use unfolder::{Outcome, Unfolder};

/// How far to unfold. The default asks for a complete prefix.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Options {
    /// The longest chain of events. An unbounded net gets a limit even if there is none here.
    pub depth: Option<usize>,
    /// How many events a chain may go on for after a cut-off.
    pub past_cutoffs: usize,
    /// The most events, besides those of `run`.
    pub events: Option<usize>,
    /// A run whose events are added wherever the prefix lacks them.
    pub run: Run,
}

impl Options {
    const DEFAULT_DEPTH: usize = 8;
    /// The depth for a net that counts tokens for long without being shown to be unbounded.
    const DEEPEST_COUNT: usize = 1_000;
}

/// A prefix of the net's unfolding, which is complete unless the options or the net rule that out.
///
/// ```
/// use refinet_core::{Budget, net::Net};
/// use refinet_core::unfolding::{Extent, Options, unfold};
///
/// let net: Net = "work: a > b; rest: b > a; init a".parse()?;
/// let prefix = unfold(&net, &Options::default(), &Budget::default())?;
/// assert_eq!((prefix.extent(), prefix.cutoffs().count()), (Extent::Complete, 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn unfold(net: &Net, options: &Options, budget: &Budget) -> Result<Prefix, Stopped> {
    let mut counted = counted_by_shape(net);
    let mut options = options.clone();
    let mut unbounded = None;
    loop {
        match Unfolder::new(net, &counted, &options, unbounded, budget).run()? {
            Outcome::Done(prefix) => return Ok(*prefix),
            Outcome::Crowded(places) => places.iter().for_each(|it| counted[it.index()] = true),
            Outcome::TooDeep => options.depth = Some(Options::DEEPEST_COUNT),
            Outcome::Unbounded(place) => {
                unbounded = Some(place);
                options.depth.get_or_insert(Options::DEFAULT_DEPTH);
            }
        }
    }
}

/// The places that must be counted, whatever the net does.
fn counted_by_shape(net: &Net) -> Vec<bool> {
    let mut counted: Vec<bool> = net
        .places()
        .map(|place| net.initial()[place] > 1 || net.place(place).capacity == Some(0))
        .collect();
    for arc in net.arcs() {
        let inputs = net.inputs(arc.transition);
        let blocks_itself =
            || net.semantics() == Semantics::Elementary && inputs.contains(&arc.place);
        counted[arc.place.index()] |= arc.weight > 1
            || match arc.kind {
                ArcKind::Input => false,
                ArcKind::Output => inputs.is_empty() || blocks_itself(),
                ArcKind::Read | ArcKind::Inhibitor | ArcKind::Reset => true,
            };
    }
    counted
}
