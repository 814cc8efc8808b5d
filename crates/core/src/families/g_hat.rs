//! Ĝ-morphisms: the G-morphisms that reach every state and event (Definition 49).

use super::family::Clauses;
use super::shared_clauses::{PLACES, TRANSITIONS};
use super::{Family, G, domain};
use crate::graph::TransitionSystem;
use crate::morphism::Clause;

pub(crate) static G_HAT: Family<TransitionSystem> = Family {
    key: "g-hat",
    symbol: "Ĝ",
    guarantee: "As G, and the source reaches every state of the target. It may still order events \
        that the target does not.",
    domain: domain::SYSTEMS,
    clauses: Clauses::Listed(
        Some(&G),
        &[
            (Clause::new("states", "Each state of the target is an image"), |it| it.onto(PLACES)),
            (Clause::new("events", "Each event of the target is an image"), |it| {
                it.onto(TRANSITIONS)
            }),
        ],
    ),
};
