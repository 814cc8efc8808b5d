//! ω- and α-morphisms (Definitions 34 and 40), whose checker is in [`crate::morphism`].

use super::family::Clauses;
use super::{Arrow, Family, domain};
use crate::morphism::{AlphaReport, Clause, Morphism, Violation};
use crate::net::{Net, Node};
use crate::{Budget, Verdict};

const FUNCTION: Clause = Clause::new("function", "No node has two images");

const CLAUSES: &[Clause] = &[
    FUNCTION,
    Clause::TOTAL,
    Clause::ONTO,
    Clause::PLACES,
    Clause::MARKING,
    Clause::ARCS,
    Clause::INNER,
    Clause::ACYCLIC,
    Clause::ENTRIES,
    Clause::EXITS,
    Clause::MIDDLE,
    Clause::ONE_TOKEN,
];

pub(crate) static OMEGA: Family<Net> = Family {
    key: "omega",
    symbol: "ω",
    guarantee: "The target is the source with each bubble shrunk to a place. Nothing follows for runs.",
    domain: domain::COVERED,
    clauses: Clauses::Delegated(CLAUSES.split_at(7).0, |arrow, budget| {
        judged(arrow, budget, |report| report.omega)
    }),
};

pub(crate) static ALPHA: Family<Net> = Family {
    key: "alpha",
    symbol: "α",
    guarantee: "As ω, and the target can follow every run of the source; sequential components \
        carry back to the source.",
    domain: domain::COVERED,
    clauses: Clauses::Delegated(CLAUSES, |arrow, budget| {
        judged(arrow, budget, |report| report.alpha)
    }),
};

fn judged(
    arrow: &Arrow<Net>,
    budget: &Budget,
    pick: fn(AlphaReport) -> Verdict<Vec<Violation>>,
) -> Verdict<Vec<Violation>> {
    let Arrow { source, target, relation } = arrow;
    let report = Morphism::new(source, target, &arrow.to_map()).check(budget);
    let several = source.nodes().find(|node| relation.images(*node).count() > 1);
    let Some(node) = several.filter(|_| report.outside.is_none()) else { return pick(report) };
    let images: Vec<Node> = relation.images(node).collect();
    let sentence =
        format!("{} is mapped onto {}", source.names([node]), target.names(images.clone()));
    Violation::verdict(vec![Violation::new(FUNCTION, sentence).at([node]).over(images)])
}
