//! N̂-morphisms: the N-morphisms that leave nothing of the target out (Definition 31).

use super::family::Clauses;
use super::shared_clauses::{PLACES, TRANSITIONS};
use super::{Family, N, domain};
use crate::morphism::Clause;
use crate::net::Net;

/// The N̂-morphisms.
pub static N_HAT: Family<Net> = Family {
    key: "n-hat",
    symbol: "N̂",
    guarantee: "As N, and the source contains the target: place invariants carry back to the \
        source, and transition invariants on to the target.",
    domain: domain::ELEMENTARY,
    clauses: Clauses::Listed(
        Some(&N),
        &[
            (Clause::new("places", "Each place of the target has a place of its own"), |judge| {
                judge.onto(PLACES).and(judge.functional(PLACES))
            }),
            (Clause::new("transitions", "Each transition of the target is an image"), |judge| {
                judge.onto(TRANSITIONS)
            }),
        ],
    ),
};
