//! N-morphisms, of Nielsen, Rozenberg and Thiagarajan (Definition 30).

use super::family::{Clauses, Judge, Rule};
use super::shared_clauses::{
    PLACES, TRANSITIONS, hidden_transitions_touch_hidden_places, is_marked,
    transitions_keep_their_arcs,
};
use super::{Family, domain};
use crate::Stopped;
use crate::morphism::Clause;
use crate::net::Net;

pub(crate) static N: Family<Net> = Family {
    key: "n",
    symbol: "N",
    guarantee: "The target can follow every run of the source.",
    domain: domain::ELEMENTARY,
    clauses: Clauses::Listed(
        None,
        &[
            ON_PLACES,
            ON_TRANSITIONS,
            (Clause::new("3", "Related places start alike"), start_alike),
            HIDDEN,
            ARCS,
        ],
    ),
};

pub(super) const ON_PLACES: (Clause, Rule<Net>) =
    (Clause::new("1", "Each place of the target stands for at most one place"), |judge| {
        judge.keeps(PLACES).and(judge.injective(PLACES))
    });
pub(super) const ON_TRANSITIONS: (Clause, Rule<Net>) =
    (Clause::new("2", "A transition maps onto at most one transition"), |judge| {
        judge.keeps(TRANSITIONS).and(judge.functional(TRANSITIONS))
    });
pub(super) const HIDDEN: (Clause, Rule<Net>) = (
    Clause::new("4", "A transition without an image touches no place that has one"),
    hidden_transitions_touch_hidden_places,
);
pub(super) const ARCS: (Clause, Rule<Net>) = (
    Clause::new("5", "A transition has the inputs and outputs of its image"),
    transitions_keep_their_arcs,
);

pub(super) fn start_alike(judge: &mut Judge<Net>) -> Result<(), Stopped> {
    for (place, image) in judge.relation.pairs().filter(|it| it.0.is_place() && it.1.is_place()) {
        let (name, onto) = (judge.name(place), judge.image_name(image));
        let sentence = match (is_marked(judge.source, place), is_marked(judge.target, image)) {
            (true, false) => format!("{name} starts with a token, but its image {onto} does not"),
            (false, true) => format!("{name} starts empty, but its image {onto} has a token"),
            _ => continue,
        };
        judge.object(sentence, &[place], &[image]);
    }
    Ok(())
}
