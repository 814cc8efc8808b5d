use fastrand::Rng;
use indexmap::IndexSet;

use super::*;
use crate::Budget;
use crate::graph::TransitionSystem;
use crate::net::Semantics;
use crate::testing::{Kind, for_seeds, random_net, random_smd};

/// From steps such as `0 a 1, 1 b 2`; the first state named is the initial one.
pub(crate) fn system(steps: &str) -> TransitionSystem {
    let (mut states, mut events) = (IndexSet::new(), IndexSet::new());
    let steps: Vec<_> = steps
        .split(',')
        .map(|step| {
            let words: Vec<String> = step.split_whitespace().map(str::to_owned).collect();
            let [from, event, to] = words.try_into().unwrap();
            (states.insert_full(from).0, events.insert_full(event).0, states.insert_full(to).0)
        })
        .collect();
    TransitionSystem::new(states.into_iter().collect(), events.into_iter().collect(), steps)
}

pub(super) fn random_system(rng: &mut Rng) -> TransitionSystem {
    let (states, events) = (rng.usize(2..8), rng.usize(2..7));
    let steps = (0..rng.usize(states..2 * states)).map(|at| {
        let from = rng.usize(0..states.min(at + 1));
        format!("{from} e{} {}", rng.usize(0..events), (from + rng.usize(1..states)) % states)
    });
    system(&steps.collect::<Vec<_>>().join(",")).reachable_part()
}

fn regions_by_trying_every_set(system: &TransitionSystem) -> Vec<Region> {
    let sets = 1..(1usize << system.states.len()) - 1;
    let members = |set: usize| system.graph.states().filter(move |state| set >> state & 1 == 1);
    let mut regions: Vec<_> = sets.filter_map(|it| Region::of(system, members(it)).ok()).collect();
    Region::sort(&mut regions);
    regions
}

#[test]
fn the_solver_agrees_with_trying_every_set_of_states() {
    let (budget, mut outcomes) = (Budget::default(), IndexSet::new());
    for_seeds(400, |rng| {
        let system = random_system(rng);
        let all = regions_by_trying_every_set(&system);
        assert_eq!(solver::all_regions(&system, 999, &budget).unwrap().regions, all);
        let is_minimal = |it: &&Region| {
            !all.iter().any(|other| other != *it && other.states.is_subset(&it.states))
        };
        let minimal: Vec<Region> = all.iter().filter(is_minimal).cloned().collect();
        assert_eq!(minimal_regions(&system, 999, &budget).unwrap().regions, minimal);

        let states = system.graph.states();
        let alike =
            |a: usize, b: usize| a != b && all.iter().all(|r| r.contains(a) == r.contains(b));
        let is_gap = |event: usize, state: usize| {
            all.iter().all(|r| r.crossing(event) != Crossing::Leaves || r.contains(state))
                && system.graph.edges(state).iter().all(|edge| edge.event() != event)
        };
        let separated = !states.clone().any(|a| states.clone().any(|b| alike(a, b)));
        let closed = !(0..system.events.len()).any(|e| states.clone().any(|s| is_gap(e, s)));
        let axioms = Axioms::check(&system, &budget);
        assert_eq!(axioms.state_separation.holds(), Some(separated));
        assert_eq!(axioms.forward_closure.holds(), Some(closed));
        assert!(
            axioms.state_separation.evidence().is_none_or(|it| alike(it.states[0], it.states[1]))
        );
        assert!(axioms.forward_closure.evidence().is_none_or(|it| is_gap(it.event, it.state)));
        assert!(axioms.witnesses.iter().all(|region| minimal.contains(region)));
        let made = synthesize(&system, &axioms, Places::Minimal, &budget);
        assert_eq!(
            made.ok().and_then(|it| it.isomorphic.holds()),
            (separated && closed).then_some(true)
        );
        outcomes.insert((separated, closed));
    });
    assert_eq!(outcomes.len(), 4);
}

#[test]
fn synthesis_from_a_marking_graph_gives_that_graph_back() {
    let budget = Budget::default();
    for_seeds(100, |rng| {
        for net in [random_net(rng, Kind::Elementary), random_smd(rng)] {
            let (system, _) = case_graph(&net, &budget).unwrap();
            let axioms = Axioms::check(&system, &budget);
            for places in [Places::Minimal, Places::All] {
                let made = synthesize(&system, &axioms, places, &budget).unwrap();
                assert_eq!(made.isomorphic.holds(), Some(true));
                assert_eq!(made.net.elementary_flaw(), None);
                // Both are listed breadth first, and the net is free of contact.
                let plain = made.net.with_semantics(Semantics::PlaceTransition);
                assert_eq!(case_graph(&plain, &budget).unwrap().0, system);
            }
        }
    });
}

#[test]
fn a_net_from_too_few_regions_is_not_called_isomorphic() {
    let (chain, budget) = (system("0 a 1, 1 b 2"), Budget::default());
    let mut axioms = Axioms::check(&chain, &budget);
    axioms.witnesses.retain(|region| !region.contains(1));
    let made = synthesize(&chain, &axioms, Places::Minimal, &budget).unwrap();
    assert_eq!(made.isomorphic.holds(), Some(false));
}

#[test]
fn a_set_that_is_no_region_names_the_event_that_crosses_it_unevenly() {
    let diamond = system("0 a 1, 0 b 2, 1 b 3, 2 a 3");
    assert_eq!(
        Region::of(&diamond, [0, 2]).unwrap().describe(&diamond),
        "entered by nothing and left by “a”"
    );
    assert_eq!(
        Region::of(&diamond, [3]).unwrap_err().describe(&diamond),
        "“b” enters it from “1” to “3”, but does not cross its border from “0” to “2”"
    );
}

#[test]
fn the_reachable_part_drops_what_cannot_happen() {
    assert_eq!(system("0 a 1, 2 b 0, 0 a 1, 1 c 3").reachable_part(), system("0 a 1, 1 c 3"));
}

#[test]
fn places_can_be_named_as_the_regions_are_listed() {
    let (system, budget) = (system("0 a 1, 1 b 2"), Budget::default());
    let made =
        synthesize(&system, &Axioms::check(&system, &budget), Places::Minimal, &budget).unwrap();
    let net = made.named_after(&system, &made.regions[2..]).unwrap();
    assert_eq!(net.places().map(|it| net.name(it)).collect::<Vec<_>>(), ["r2", "r3", "r1"]);
}

#[test]
fn events_may_have_the_names_that_places_would_get() {
    let (system, budget) = (system("0 r1 1, 1 r2 0"), Budget::default());
    let made = synthesize(&system, &Axioms::check(&system, &budget), Places::Minimal, &budget);
    let net = made.unwrap().net;
    assert_eq!(net.nodes().map(|it| net.id(it)).collect::<Vec<_>>(), ["r3", "r4", "r1", "r2"]);
}
