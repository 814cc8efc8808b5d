//! What a net can do: its markings, and the properties decided from them.
//!
//! [`check`] is the one way in. Its engines post what they find to one board, which draws the
//! conclusions and hands each answer to the caller as soon as it is known.

mod answer;
mod board;
mod coverability;
mod dying;
mod evidence;
mod explicit;
mod facts;
mod home;
mod index;
pub(crate) mod inquiring;
mod model;
mod pace;
mod pages;
mod pairs;
mod property;
mod pumping;
mod race;
mod reduced;
mod symbolic;
pub(crate) mod temporal;
#[cfg(test)]
mod tests;
mod unbounded;

use std::sync::{Mutex, PoisonError};

pub use answer::{Answer, Answers, Size};
pub use coverability::{Count, CoverabilityGraph, OmegaMarking, coverability_graph};
pub use evidence::Evidence;
pub use num_bigint::BigUint;
pub use property::Property;
pub(crate) use pumping::{pumps, sensitive_places};

use crate::net::Net;
use crate::{Budget, Reason};
use board::Board;
use race::Race;

/// Which engines may answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// All of them, in a race.
    #[default]
    Auto,
    /// Markings are listed one by one.
    Explicit,
    /// Sets of markings are held as decision diagrams.
    Symbolic,
}

/// What to find out, and how.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Request {
    /// The properties to decide.
    pub properties: Vec<Property>,
    /// Whether to count the states and edges.
    pub size: bool,
    /// Which engine is to decide them.
    pub engine: Engine,
    /// The most threads that work at once; 0 is one for each core.
    pub threads: usize,
}

impl Request {
    /// These properties, and no count.
    pub fn only(properties: impl IntoIterator<Item = Property>) -> Self {
        let properties = properties.into_iter().collect();
        Self { properties, size: false, engine: Engine::Auto, threads: 0 }
    }

    /// Every property, and the count.
    pub fn all() -> Self {
        Self { size: true, ..Self::only(Property::ALL.iter().copied()) }
    }
}

/// Answers every question of the request. Each answer goes to `deliver` exactly once, from any
/// thread, as soon as it is known; what is open when the budget ends is undecided.
pub fn check(
    net: &Net,
    request: &Request,
    budget: &Budget,
    deliver: impl FnMut(&Answer) + Send,
) -> Answers {
    let deliver = Mutex::new(deliver);
    let deliver = |answer: &Answer| deliver.lock().unwrap_or_else(PoisonError::into_inner)(answer);
    let board = Board::new(net, request, budget, &deliver);
    if let Some(flaw) = net.firing_flaw() {
        board.give_up(&Reason::NotApplicable(flaw));
    }
    Race::new(&board, request.threads).run(request.engine);
    board.finish()
}

/// The verdict on one property.
pub fn decide(net: &Net, property: Property, budget: &Budget) -> crate::Verdict<Evidence> {
    let answers = check(net, &Request::only([property]), budget, |_| {});
    let unanswered = || crate::Verdict::Undecided(crate::Stopped::Cancelled.into());
    answers.verdict(property).cloned().unwrap_or_else(unanswered)
}
