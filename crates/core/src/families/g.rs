//! G-morphisms between transition systems, of Nielsen, Rozenberg and Thiagarajan (Definition 48).

use foldhash::HashSet;

use super::arrow::{state, steps};
use super::family::{Clauses, Judge};
use super::shared_clauses::{ANY, PLACES, TRANSITIONS};
use super::{Family, domain};
use crate::Stopped;
use crate::graph::TransitionSystem;
use crate::morphism::Clause;

pub(crate) static G: Family<TransitionSystem> = Family {
    key: "g",
    symbol: "G",
    guarantee: "The target can follow every run of the source, and each of its regions gives one \
        of the source.",
    domain: domain::SYSTEMS,
    clauses: Clauses::Listed(
        None,
        &[
            (
                Clause::new(
                    "function",
                    "A state maps onto one state, an event onto at most one event",
                ),
                function,
            ),
            (Clause::new("1", "The initial state maps onto the initial state"), initial),
            (
                Clause::new("2", "An event without an image leaves the image of the state alone"),
                hidden,
            ),
            (Clause::new("3", "Any other step maps onto a step"), followed),
        ],
    ),
};

fn function(judge: &mut Judge<TransitionSystem>) -> Result<(), Stopped> {
    judge.total(PLACES)?;
    judge.functional(ANY)?;
    judge.keeps(PLACES)?;
    judge.keeps(TRANSITIONS)
}

fn initial(judge: &mut Judge<TransitionSystem>) -> Result<(), Stopped> {
    let start = state(0);
    for image in judge.relation.images(start).filter(|image| *image != start) {
        let (name, onto, wanted) =
            (judge.name(start), judge.image_name(image), judge.image_name(start));
        let sentence =
            format!("the initial state {name} is mapped onto {onto}, and not onto {wanted}");
        judge.object(sentence, &[start], &[image, start]);
    }
    Ok(())
}

fn hidden(judge: &mut Judge<TransitionSystem>) -> Result<(), Stopped> {
    for step in steps(judge.source) {
        if let [Some(from), None, Some(to)] = step.map(|node| judge.relation.image(node))
            && from != to
        {
            let (event, start, end) =
                (judge.name(step[1]), judge.image_name(from), judge.image_name(to));
            let sentence =
                format!("{event} has no image, yet moves the target from {start} to {end}");
            judge.object(sentence, &step, &[from, to]);
        }
    }
    Ok(())
}

fn followed(judge: &mut Judge<TransitionSystem>) -> Result<(), Stopped> {
    let possible: HashSet<_> = steps(judge.target).collect();
    for step in steps(judge.source) {
        if let [Some(from), Some(event), Some(to)] = step.map(|node| judge.relation.image(node))
            && !possible.contains(&[from, event, to])
        {
            let [a, name, b] = step.map(|node| judge.name(node));
            let [start, image, end] = [from, event, to].map(|node| judge.image_name(node));
            let sentence = format!(
                "{name} leads from {a} to {b}, but {image} does not lead from {start} to {end}"
            );
            judge.object(sentence, &step, &[from, event, to]);
        }
    }
    Ok(())
}
