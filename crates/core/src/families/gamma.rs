//! Γ-morphisms: the Ĝ-morphisms that reach every step (Definition 50).

use foldhash::HashSet;

use super::arrow::steps;
use super::family::{Clauses, Judge};
use super::{Family, G_HAT, domain};
use crate::Stopped;
use crate::graph::TransitionSystem;
use crate::morphism::Clause;

/// The Γ-morphisms.
pub static GAMMA: Family<TransitionSystem> = Family {
    key: "gamma",
    symbol: "Γ",
    guarantee: "As Ĝ, and the target is the quotient of the source. The source may still deadlock \
        where the target does not.",
    domain: domain::SYSTEMS,
    clauses: Clauses::Listed(
        Some(&G_HAT),
        &[(Clause::new("steps", "Each step of the target is an image"), every_step)],
    ),
};

fn every_step(judge: &mut Judge<TransitionSystem>) -> Result<(), Stopped> {
    let reached: HashSet<_> =
        steps(judge.source).map(|step| step.map(|node| judge.relation.image(node))).collect();
    for step in steps(judge.target).filter(|step| !reached.contains(&step.map(Some))) {
        let [from, event, to] = step.map(|node| judge.image_name(node));
        let waiting: Vec<_> = judge.relation.preimages(step[0]).take(20).collect();
        judge.object(
            format!("no step is mapped onto {event} from {from} to {to}"),
            &waiting,
            &step,
        );
    }
    Ok(())
}
