//! N̂_O-morphisms between occurrence nets (Definition 41). Clause 7a asks for finite bubbles, which
//! a finite net always has.

use super::family::{Clauses, Judge};
use super::occurrence_clauses::{
    causality, conditions, entries, exits, hidden_events, in_bubbles, inner_events, middle,
    outer_events, partial_and_onto,
};
use super::{Family, domain};
use crate::Stopped;
use crate::morphism::Clause;
use crate::net::{Net, Node};
use crate::solve::{Lit, Sat};

pub(super) static N_O_HAT: Family<Net> = Family {
    key: "n-o-hat",
    symbol: "N̂ₒ",
    guarantee: "Causality is kept, and each cause in the target has one in the source. Conflict \
        may be lost.",
    domain: domain::OCCURRENCE,
    clauses: Clauses::Listed(
        None,
        &[
            partial_and_onto("1"),
            causality("2"),
            conditions("3"),
            hidden_events("4"),
            inner_events("5"),
            outer_events("6"),
            entries("7b"),
            middle("7c"),
            exits("7d"),
            (
                Clause::new("7e", "Each way out of a bubble can find it holding nothing else"),
                emptied,
            ),
        ],
    ),
};

fn emptied(judge: &mut Judge<Net>) -> Result<(), Stopped> {
    let (source, relation) = (judge.source, judge.relation);
    let (mut sat, in_cut) = cuts(judge);
    for (exit, bubble) in in_bubbles(judge) {
        let is_exit = |place: Node| !source.postset(place).any(|it| relation.relates(it, bubble));
        for event in source.postset(exit).filter(|_| is_exit(exit)) {
            let is_taken =
                |place: Node| is_exit(place) && source.preset(event).any(|it| it == place);
            let others: Vec<Node> =
                relation.preimages(bubble).filter(|it| it.is_place() && !is_taken(*it)).collect();
            let absent = others.iter().map(|other| !in_cut[source.node_index(*other)]);
            let demands: Vec<Lit> = absent.chain([in_cut[source.node_index(exit)]]).collect();
            if !others.is_empty() && !sat.solve(&demands)? {
                let (held, onto, name) =
                    (judge.name(exit), judge.image_name(bubble), judge.name(event));
                let sentence = format!(
                    "whenever {held} holds, the bubble {onto} has a token that {name} does not take"
                );
                judge.object(sentence, &[exit, event], &[bubble]);
            }
        }
    }
    Ok(())
}

/// Clauses whose solutions are the runs of the source; for each node, that the event has happened
/// or that the condition holds.
fn cuts(judge: &Judge<Net>) -> (Sat, Vec<Lit>) {
    let (net, mut sat) = (judge.source, Sat::new(judge.budget));
    let literals = sat.variables(net.node_count(), true);
    let of = |node: Node| literals[net.node_index(node)];
    for place in net.places().map(Node::from) {
        let takers: Vec<Lit> = net.postset(place).map(of).collect();
        let uses: Vec<Lit> = takers.into_iter().chain([of(place)]).collect();
        // Once it is produced, a condition holds or is taken by exactly one event.
        sat.require(net.preset(place).map(|it| !of(it)).chain(uses.iter().copied()));
        for (index, &one) in uses.iter().enumerate() {
            net.preset(place).for_each(|producer| sat.require([!one, of(producer)]));
            uses[..index].iter().for_each(|other| sat.require([!one, !*other]));
        }
    }
    (sat, literals)
}
