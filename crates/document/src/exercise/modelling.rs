//! A net drawn from a text, marked by what it does.

use refinet_core::behaviour::{Engine, Property, decide};
use refinet_core::graph::bisimulation::Side;
use refinet_core::logic::{Asking, Query, ask};
use refinet_core::morphism::{Finals, bisimilar_nets};
use refinet_core::net::{ArcKind, Net, NetBuilder, Node, PlaceId, Semantics, Transition};
use refinet_core::words::quoted;
use refinet_core::{Budget, Reason, Verdict};

use super::marking::{Check, Mark, lacking, net_of, wrong};
use super::names;
use crate::model::attachments::Key;

const FIRST_MARKINGS: usize = 2_000;

pub(super) fn check(key: &Key, answer: &Net, budget: &Budget) -> Check {
    let hidden =
        key.net.as_ref().ok_or_else(|| Mark::unfit("this copy lacks the lecturer's net"))?;
    if answer.arcs().is_empty() {
        return Err(lacking("no arc has been drawn"));
    }
    if let Some(flaw) = answer.firing_flaw() {
        return Err(lacking(flaw));
    }
    match &key.formulas[..] {
        [] => by_net(&net_of(hidden)?, answer, budget),
        formulas => by_formulas(&net_of(hidden)?, formulas, answer, budget),
    }
}

/// The same net, with the id, the name and the label that `call` gives each node.
pub(super) fn renamed(
    net: &Net,
    call: impl Fn(Node) -> (String, String, Option<String>),
) -> Check<Net> {
    let mut builder = NetBuilder::new(net.semantics());
    for at in net.places() {
        let mut place = net.place(at).clone();
        (place.id, place.name, _) = call(at.into());
        builder.place(place, net.initial()[at]);
    }
    for at in net.transitions() {
        let (id, name, label) = call(at.into());
        builder.transition(Transition::new(id, name, label));
    }
    net.arcs().iter().for_each(|arc| builder.arc(arc.place, arc.transition, arc.kind, arc.weight));
    let ends = net.final_marking().into_iter().chain(net.other_ends()).cloned();
    Ok(builder.build().map_err(lacking)?.with_ends(ends))
}

/// A place that only collects tokens, such as a count of cups sold, changes nothing that can be seen,
/// but makes the net unbounded. Here it gets none, unless it is `asked` about.
fn without_tallies(net: &Net, asked: impl Fn(PlaceId) -> bool) -> Check<Net> {
    let mut matters = Vec::from_iter(net.places().map(|place| {
        let is_limited =
            net.place(place).capacity.is_some() || net.semantics() == Semantics::Elementary;
        asked(place) || is_limited
    }));
    net.arcs().iter().for_each(|arc| matters[arc.place.index()] |= arc.kind != ArcKind::Output);
    let mut builder = NetBuilder::new(net.semantics());
    net.nodes().for_each(|node| _ = builder.share(net, node));
    for arc in net.arcs().iter().filter(|arc| matters[arc.place.index()]) {
        builder.arc(arc.place, arc.transition, arc.kind, arc.weight);
    }
    Ok(builder.build().map_err(lacking)?.with_ends(net.ends()))
}

fn labels(net: &Net) -> Vec<&str> {
    let mut labels = Vec::from_iter(net.transitions().filter_map(|it| net.label(it)));
    labels.sort_unstable();
    labels.dedup();
    labels
}

/// Steps that stand for none of the lecturer's are silent.
fn by_net(hidden: &Net, answer: &Net, budget: &Budget) -> Check {
    let (own, wanted) = (labels(answer), labels(hidden));
    names::best(names::readings(&own, &wanted), |reading| {
        budget.check()?;
        let label = |node: Node| {
            let at = own.binary_search(&answer.label(node.transition()?)?).ok()?;
            Some(wanted[reading[at]?].to_owned())
        };
        let read =
            renamed(answer, |node| (answer.id(node).to_owned(), String::new(), label(node)))?;
        match bisimilar_nets(&without_tallies(&read, |_| false)?, hidden, Finals::Ignored, budget) {
            Verdict::Holds(_) => Ok(()),
            Verdict::Undecided(why) => Err(Mark::Undecided(why)),
            Verdict::Fails(_, difference) => {
                let (run, why) = (
                    difference.run(Side::Left),
                    difference.describe("your net", "the system described"),
                );
                let last = difference.unmatched.last().filter(|_| difference.able == Side::Left);
                let last = last.and_then(|edge| answer.transitions().nth(edge.event()));
                Err(wrong(answer, why.trim_end_matches('.'), Some(&run), last.map(Node::from)))
            }
        }
    })
}

/// Each formula that holds earns its share.
fn by_formulas(hidden: &Net, formulas: &[String], answer: &Net, budget: &Budget) -> Check {
    let mut named = Vec::new();
    for formula in formulas {
        named.extend(
            Query::parse_by_names(formula, hidden).map_err(|why| Mark::unfit(why.message))?.nodes(),
        );
    }
    named.sort_unstable();
    named.dedup();
    // For one kind of node, each way to pair the student's with those that the formulas name.
    let pairings = |of_places: bool| {
        let of_kind = |node: &Node| node.is_place() == of_places;
        let own = Vec::from_iter(answer.nodes().filter(of_kind));
        let wanted = Vec::from_iter(named.iter().copied().filter(of_kind));
        let readings = names::readings(
            &Vec::from_iter(own.iter().map(|it| answer.name(*it))),
            &Vec::from_iter(wanted.iter().map(|it| hidden.name(*it))),
        );
        let pairs = |reading: names::Reading| {
            let pair = |(at, node): (usize, &Node)| {
                let fitting = || own.iter().zip(&reading).filter(|(_, read)| **read == Some(at));
                let exact = fitting().find(|(it, _)| answer.name(**it) == hidden.name(*node));
                Some((*exact.or(fitting().next())?.0, *node))
            };
            Vec::from_iter(wanted.iter().enumerate().filter_map(pair))
        };
        Vec::from_iter(readings.into_iter().map(pairs))
    };
    let (places, steps) = (pairings(true), pairings(false));
    let all = places
        .iter()
        .flat_map(|places| steps.iter().map(move |steps| [&places[..], steps].concat()));
    let speaks_of_all = formulas
        .iter()
        .any(|it| ["final", "deadlock", "tokens"].iter().any(|word| it.contains(word)));
    let mut asking = Asking::default();
    (asking.threads, asking.remarks) = (1, false);
    names::best(all, |pairs| {
        budget.check()?;
        let read = renamed(answer, |node| match pairs.iter().find(|(own, _)| *own == node) {
            Some((_, meant)) => {
                (hidden.id(*meant).to_owned(), hidden.name(*meant).to_owned(), None)
            }
            None => (format!("\0{}", answer.id(node)), String::new(), None),
        })?;
        let read = without_tallies(&read, |place| {
            speaks_of_all || pairs.iter().any(|(own, _)| *own == place.into())
        })?;
        // Few formulas can be decided of an unbounded net, and trying takes all the time there is.
        let (mut asking, mut budget) = (asking.clone(), budget.clone());
        let bounded = decide(&read, Property::Bounded, &budget);
        if bounded.evidence().is_some() {
            (asking.engine, budget) = (Engine::Explicit, budget.with_states(FIRST_MARKINGS));
        }
        let mut faults = Vec::new();
        for formula in formulas {
            let query = match Query::parse_by_names(formula, &read) {
                Ok(query) => query,
                Err(why) => {
                    faults.push(lacking(format!(
                        "{} cannot be asked of your net: {}",
                        quoted(formula),
                        why.message
                    )));
                    continue;
                }
            };
            for reply in ask(&read, &[query], &asking, &budget, |_, _| {}) {
                faults.push(match (&reply.verdict, bounded.evidence()) {
                    (Verdict::Holds(_), _) => continue,
                    (Verdict::Fails(..) | Verdict::Undecided(Reason::NotApplicable(_)), _) => {
                        let run = reply.trace().map(|trace| trace.run());
                        wrong(
                            answer,
                            format!("your net does not meet {}", quoted(formula)),
                            run.as_deref(),
                            [],
                        )
                    }
                    (_, Some(pump))
                        if decide(hidden, Property::Bounded, &budget).holds() == Some(true) =>
                    {
                        let why = format!(
                            "your net is unbounded, and the system described is not. {}",
                            pump.describe(answer)
                        );
                        wrong(answer, why.trim_end_matches('.'), pump.run(), pump.nodes())
                    }
                    (Verdict::Undecided(why), _) => return Err(Mark::Undecided(why.clone())),
                });
            }
        }
        let met = formulas.len() - faults.len();
        faults.into_iter().next().map_or(Ok(()), |first| Err(first.earning(met, formulas.len())))
    })
}
