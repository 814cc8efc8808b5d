//! Every kind of evidence, on random nets, against the literal firing rule and the whole graph.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::*;
use crate::Budget;
use crate::behaviour::{OmegaMarking, Request, check, coverability_graph};
use crate::graph::{Edge, MarkingGraph, marking_graph};
use crate::logic::Condition;
use crate::net::{Marking, Net, NetBuilder, Obstacle, PlaceId, Transition, TransitionId};
use crate::structure::{Class, place_invariants, siphons, transition_invariants, traps};
use crate::testing::{Kind, for_seeds, random_net, random_smd};

fn small() -> Budget {
    Budget::default().with_states(120)
}

fn any_net(rng: &mut Rng) -> Net {
    match [Kind::Elementary, Kind::Weighted, Kind::Extended].get(rng.usize(0..4)) {
        Some(kind) => random_net(rng, *kind),
        None => leaking(&random_smd(rng), rng),
    }
}

/// The net with a transition that loses a token, which makes for deadlocks that can be avoided.
fn leaking(net: &Net, rng: &mut Rng) -> Net {
    let mut builder = net.to_builder();
    let leak = builder.transition(Transition::new("leak", "", None));
    builder.input(PlaceId::new(rng.usize(0..net.place_count())), leak);
    builder.build().unwrap()
}

/// Runs the test on those random nets whose markings can all be listed.
fn for_listed_nets(seeds: u64, mut test: impl FnMut(&Net, &MarkingGraph)) {
    for_seeds(seeds, |rng| {
        let net = any_net(rng);
        if let Ok(listed) = marking_graph(&net, net.initial(), &small()).whole() {
            test(&net, &listed);
        }
    });
}

fn random_question(rng: &mut Rng, net: &Net) -> String {
    let mut comparison = || {
        let [a, b] = [(); 2].map(|()| net.id(PlaceId::new(rng.usize(0..net.place_count()))));
        let (sum, sign) =
            (["+", "-", "+ 2 *"][rng.usize(0..3)], [">", "=", "<", "!="][rng.usize(0..4)]);
        format!("{a} {sum} {b} {sign} {}", rng.u8(0..4))
    };
    let (first, second) = (comparison(), comparison());
    format!("{first} {} {second}", ["and", "or", "and not"][rng.usize(0..3)])
}

#[test]
fn every_deadlock_is_found_by_a_shortest_run_and_explained() {
    let mut explained = 0;
    for_listed_nets(300, |net, listed| {
        let is_deadlock = |it: &&Marking| net.is_deadlock(it) && net.goal().as_ref() != Some(it);
        let found = deadlocks(net, 1000, &small()).items;
        assert!(found.iter().map(|it| &it.marking).eq(listed.states().filter(is_deadlock)));
        for Witness { run, marking } in found {
            assert_eq!(net.replay(&run).as_ref(), Ok(&marking));
            assert_eq!(run.len(), listed.run_to(listed.index_of(&marking).unwrap()).len());
            let stuck = Stuck::explain(net, &marking, &small()).unwrap().unwrap();
            assert!(stuck.waiting.iter().all(|waiting| !waiting.obstacles.is_empty()));
            for place in &stuck.siphon {
                assert_eq!(marking[*place], 0);
                for producer in net.producers(*place) {
                    let mut obstacles = net.obstacles(&marking, *producer);
                    assert!(obstacles.any(
                        |it| matches!(it, Obstacle::Lacks(p, _) if stuck.siphon.contains(&p))
                    ));
                }
            }
            for (transition, place) in &stuck.circle {
                assert!(net.obstacles(&marking, *transition).any(|it| it.place() == *place));
            }
            explained += usize::from(!stuck.siphon.is_empty());
        }
    });
    assert!(explained > 20);
}

#[test]
fn foresight_agrees_with_the_whole_graph() {
    let mut turning_points = 0;
    for_listed_nets(300, |net, listed| {
        let (graph, budget) = (listed.graph(), small());
        let fates = match net.goal() {
            Some(goal) => Fates::of_finishing(graph, listed.index_of(&goal)),
            None => Fates::of_deadlock(graph),
        };
        let mut foresight = Foresight::new(net, &budget);
        for state in graph.states().take(12) {
            let path: Vec<Edge> = graph.shortest_path(0, |at| at == state).unwrap();
            let run: Vec<_> = path.iter().map(|edge| TransitionId::new(edge.event())).collect();
            let found = foresight.no_return(&run);
            assert_eq!(found, fates.no_return(graph, 0, &path));
            turning_points += usize::from(found.is_some_and(|it| it.step > 0));
        }
    });
    assert!(turning_points > 20);
}

#[test]
fn an_ending_replays_and_can_never_be_left() {
    for_listed_nets(200, |net, listed| {
        let Ending { lead_in, cycle } = ending(net, net.initial(), &small()).unwrap();
        let entered = net.replay(&lead_in).unwrap();
        assert_eq!(cycle.is_empty(), net.enabled(&entered).next().is_none());
        assert_eq!(net.replay(&[lead_in, cycle].concat()).as_ref(), Ok(&entered));
        let (graph, state) = (listed.graph(), listed.index_of(&entered).unwrap());
        let (onward, back) = (graph.reached_from([state]), graph.reaching([state]));
        assert!(graph.states().all(|other| !onward[other] || back[other]));
    });
}

#[test]
fn contact_is_where_the_two_firing_rules_part() {
    for_seeds(200, |rng| {
        let net = if rng.bool() { random_smd(rng) } else { random_net(rng, Kind::Elementary) };
        let plain = net.clone().with_semantics(Default::default());
        let listed = marking_graph(&net, net.initial(), &small()).whole().unwrap();
        let agree = listed.states().all(|it| net.enabled(it).eq(plain.enabled(it)));
        let verdict = contact_free(&net, &small());
        assert_eq!(verdict.holds(), Some(agree));
        if let Some(Contact { run, transition, place }) = verdict.evidence() {
            let marking = net.replay(run).unwrap();
            assert!(plain.is_enabled(&marking, *transition));
            assert!(marking[*place] > 0 && net.outputs(*transition).contains(place));
        }
    });
}

#[test]
fn the_coverability_graph_stands_for_every_marking_and_bounds_are_right() {
    let mut unbounded = 0;
    for_seeds(250, |rng| {
        let net = any_net(rng);
        let listed = marking_graph(&net, net.initial(), &small());
        let Ok(covering) = coverability_graph(&net, net.initial(), &small()).whole() else {
            return;
        };
        assert!(listed.states().all(|marking| covering.states().any(|it| it.stands_for(marking))));
        assert_eq!(covering.states().any(OmegaMarking::has_omega), listed.stopped().is_some());
        for (place, bound) in net.places().zip(place_bounds(&net, &small())) {
            let seen = listed.states().map(|marking| marking[place]).max().unwrap();
            match bound {
                Bound::Exactly(most) => {
                    assert!(seen == most || (seen < most && listed.stopped().is_some()))
                }
                _ => unbounded += 1,
            }
        }
    });
    assert!(unbounded > 20);
}

#[test]
fn an_answer_to_a_question_is_never_wrong() {
    let (mut reached, mut proved) = (0, 0);
    for_seeds(300, |rng| {
        let net = any_net(rng);
        let condition = Condition::parse(&random_question(rng, &net), &net).unwrap();
        let listed = marking_graph(&net, net.initial(), &small());
        let nearest = listed.states().position(|marking| condition.holds(marking));
        match reach(&net, &condition, &small()) {
            Reach::Reached { witness, is_shortest } => {
                assert!(condition.holds(&net.replay(&witness.run).unwrap()));
                assert!(!is_shortest || witness.run.len() == listed.run_to(nearest.unwrap()).len());
                reached += 1;
            }
            Reach::Unreachable(why) => {
                assert_eq!(nearest, None);
                let Unreachable::Facts(facts) = why else { return };
                assert!(facts.iter().all(|fact| listed.states().all(|it| is_true(fact, &net, it))));
                proved += 1;
            }
            Reach::Undecided(_) => assert!(listed.stopped().is_some()),
        }
    });
    assert!(reached > 50 && proved > 50);
}

fn is_true(fact: &Fact, net: &Net, marking: &Marking) -> bool {
    let rise = |terms: &[(PlaceId, i64)]| -> i64 {
        terms.iter().map(|(at, by)| by * (marking[*at] as i64 - net.initial()[*at] as i64)).sum()
    };
    match fact {
        Fact::Constant(terms) => rise(terms) == 0,
        Fact::NeverRises(terms) => rise(terms) <= 0,
        Fact::MarkedTrap(places) => places.iter().any(|place| marking[*place] > 0),
        Fact::EmptySiphon(places) => places.iter().all(|place| marking[*place] == 0),
        Fact::Capacity(place, most) => marking[*place] <= *most,
    }
}

fn shuffled(net: &Net, rng: &mut Rng) -> Net {
    let mut builder = NetBuilder::new(net.semantics());
    let (mut places, mut transitions): (Vec<_>, Vec<_>) =
        (net.places().collect(), net.transitions().collect());
    let mut arcs = net.arcs().to_vec();
    rng.shuffle(&mut places);
    rng.shuffle(&mut transitions);
    rng.shuffle(&mut arcs);
    places.iter().for_each(|it| _ = builder.place(net.place(*it).clone(), net.initial()[*it]));
    transitions.iter().for_each(|it| _ = builder.transition(net.transition(*it).clone()));
    let moved = |place| PlaceId::new(places.iter().position(|it| *it == place).unwrap());
    for arc in arcs {
        let transition = transitions.iter().position(|it| *it == arc.transition).unwrap();
        builder.arc(moved(arc.place), TransitionId::new(transition), arc.kind, arc.weight);
    }
    if let Some(marking) = net.final_marking() {
        builder.finish_with(marking.marked().map(|(place, tokens)| (moved(place), tokens)));
    }
    builder.build().unwrap()
}

/// Every answer about a net, in a form that does not mention positions.
fn answers(net: &Net, question: &str) -> String {
    let budget = small();
    let sets = |sets: Vec<Vec<PlaceId>>| {
        let ids = |set: Vec<PlaceId>| set.into_iter().map(|it| net.id(it)).collect::<BTreeSet<_>>();
        sets.into_iter().map(ids).collect::<BTreeSet<_>>()
    };
    let supports = place_invariants(net, 999, &budget).ok().map(|found| {
        sets(found.items.iter().map(|invariant| invariant.support().collect()).collect())
    });
    let cycles = transition_invariants(net, 999, &budget).ok().map(|found| found.items.len());
    let closed = (
        sets(siphons(net, 999, &budget).items),
        traps(net, 999, &budget).ok().map(|it| sets(it.items)),
    );
    let classes: Vec<_> = Class::ALL.iter().map(|class| class.judge(net).holds()).collect();
    let runs: Vec<usize> =
        deadlocks(net, 999, &budget).items.iter().map(|it| it.run.len()).collect();
    let bounds: BTreeSet<_> = net
        .places()
        .zip(place_bounds(net, &budget))
        .map(|(at, it)| (net.id(at), it.to_string()))
        .collect();
    let verdicts = (
        reach(net, &Condition::parse(question, net).unwrap(), &budget).verdict().holds(),
        contact_free(net, &budget).holds(),
        Foresight::new(net, &budget).is_doomed(net.initial()),
    );
    let checked = check(net, &Request::all(), &Budget::default(), |_| {});
    let standard: Vec<_> = checked.verdicts().map(|(_, verdict)| verdict.holds()).collect();
    format!("{:?}", (supports, cycles, closed, classes, runs, bounds, verdicts, standard))
}

#[test]
fn no_answer_depends_on_the_order_of_nodes_or_arcs() {
    for_seeds(100, |rng| {
        let net = any_net(rng);
        if marking_graph(&net, net.initial(), &small()).stopped().is_none() {
            let question = random_question(rng, &net);
            assert_eq!(answers(&net, &question), answers(&shuffled(&net, rng), &question));
        }
    });
}
