//! Changes that cure a net. None is handed out before it has been checked.

mod candidates;
mod chain;
mod control;
mod edit;
mod partial;
mod patch;
mod rehearsal;
mod search;
mod separation;
mod stage;
mod stepwise;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

pub use control::mend_by_control;
pub use partial::mend_one_fault;
pub use search::mends_by_edits;

use crate::Stopped;
use crate::net::{Marking, Net};
use crate::words::{counted, listed, sentence};

/// A changed net that has been checked.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mend {
    /// Nodes that stay keep their ids.
    pub net: Net,
    /// Each edit as an instruction, or each monitor as its inequality, in the user's names.
    pub changes: Vec<String>,
    /// What the check has shown, as a sentence.
    pub outcome: String,
    /// What it leaves to be desired, as a sentence.
    pub drawback: Option<String>,
    /// How many arcs are added or removed. One that moves, or gets another weight, counts twice.
    pub arcs_changed: usize,
    /// How much is added and removed, as a sentence.
    pub extent: String,
}

/// Why there is no mend. Each text is a clause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NoMend {
    /// The net has the property already.
    #[error("there is nothing to mend")]
    NotNeeded,
    /// The search came to its end, or cannot start.
    #[error("{0}")]
    NotFound(String),
    /// The budget ended first.
    #[error("no mend was found before {0}")]
    Stopped(#[from] Stopped),
}

impl Mend {
    fn new(given: &Net, net: Net, changes: Vec<String>, outcome: String) -> Self {
        let arcs = |net: &Net| -> BTreeSet<_> {
            let ids =
                |it: &crate::net::Arc| [net.id(it.place), net.id(it.transition)].map(str::to_owned);
            net.arcs().iter().map(|it| (ids(it), it.kind, it.weight)).collect()
        };
        let (old, new) = (arcs(given), arcs(&net));
        let (removed, added) = (old.difference(&new).count(), new.difference(&old).count());
        let moved = removed.min(added);
        let only_in = |net: &Net, other: &Net, arcs: usize| {
            let nodes = net.nodes().filter(|it| other.find(net.id(*it)).is_none());
            let places = nodes.clone().filter(|it| it.is_place()).count();
            [(places, "place"), (nodes.count() - places, "transition"), (arcs, "arc")].to_vec()
        };
        let parts = [
            ("moves", vec![(moved, "arc")]),
            ("adds", only_in(&net, given, added - moved)),
            ("removes", only_in(given, &net, removed - moved)),
        ];
        let told = parts.into_iter().filter_map(|(verb, mut things)| {
            things.retain(|(count, _)| *count > 0);
            let things = things.into_iter().map(|(count, noun)| counted(count, noun));
            (things.len() > 0).then(|| format!("{verb} {}", listed(things)))
        });
        let extent = sentence(told.collect::<Vec<_>>().join(", "));
        Self { net, changes, outcome, drawback: None, arcs_changed: removed + added, extent }
    }
}

/// The changed net with these ends, which are declared unless its shape implies them, as that of
/// the given net did.
fn ending_in(given: &Net, changed: Net, ends: Vec<Marking>) -> Net {
    let is_implied = given.final_marking().is_none() && changed.ends() == ends;
    if is_implied { changed } else { changed.with_ends(ends) }
}

fn fresh_ids<'a>(net: &'a Net, stem: &'a str) -> impl Iterator<Item = String> + 'a {
    (1..).map(move |number| format!("{stem}{number}")).filter(|id| net.find(id).is_none())
}
