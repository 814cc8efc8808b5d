//! θ-morphisms: the total Ñ_O-morphisms, numbered as for finite nets (Definition 45).

use super::family::Clauses;
use super::occurrence_clauses::{
    causality, concurrency, conditions, entries, exits, inner_events, middle, outer_events,
};
use super::shared_clauses::ANY;
use super::{Family, domain};
use crate::morphism::Clause;
use crate::net::Net;

pub(crate) static THETA: Family<Net> = Family {
    key: "theta",
    symbol: "θ",
    guarantee: "As Ñₒ, with nothing hidden: the target can serve as an interface for composing.",
    domain: domain::OCCURRENCE,
    clauses: Clauses::Listed(
        None,
        &[
            (
                Clause::new("1", "Every node has one image, and every node of the target is one"),
                |judge| judge.total(ANY).and(judge.functional(ANY)).and(judge.onto(ANY)),
            ),
            causality("2"),
            concurrency("3"),
            conditions("4"),
            inner_events("5"),
            outer_events("6"),
            entries("7a"),
            middle("7b"),
            exits("7c"),
        ],
    ),
};
