//! Winskel morphisms (Definition 29, whose five points are numbered here in order).

use super::family::{Clauses, Judge};
use super::shared_clauses::is_marked;
use super::{Family, domain, n};
use crate::Stopped;
use crate::morphism::Clause;
use crate::net::{Net, Node};

pub(crate) static WINSKEL: Family<Net> = Family {
    key: "winskel",
    symbol: "Winskel",
    guarantee: "The target can follow every run of the source, and the image of a reachable \
        marking is reachable.",
    domain: domain::CONTACT_FREE,
    clauses: Clauses::Listed(
        None,
        &[
            n::ON_PLACES,
            n::ON_TRANSITIONS,
            (Clause::new("3", "The initial marking maps onto the initial marking"), marking),
            n::HIDDEN,
            n::ARCS,
        ],
    ),
};

fn marking(judge: &mut Judge<Net>) -> Result<(), Stopped> {
    n::start_alike(judge)?;
    for image in judge.target.nodes().filter(|image| is_marked(judge.target, *image)) {
        if !judge.relation.preimages(image).any(Node::is_place) {
            let onto = judge.image_name(image);
            judge.object(
                format!("{onto} starts with a token, but is no place's image"),
                &[],
                &[image],
            );
        }
    }
    Ok(())
}
