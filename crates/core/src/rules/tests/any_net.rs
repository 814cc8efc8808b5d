//! Nets with self-loops, weights, several tokens, special arcs and capacities.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::{applied, behave_alike, refusal};
use crate::Budget;
use crate::behaviour::{Property, decide};
use crate::graph::bisimulation::{Observed, weakly_bisimilar};
use crate::graph::{MarkingGraph, marking_graph};
use crate::morphism::{Finals, Morphism, isomorphic_nets};
use crate::net::{Net, Node, TransitionId};
use crate::rules::*;
use crate::testing::{for_seeds, net};

/// Mostly simple steps, so that rules fit often, with every other feature now and then.
pub(super) fn random_net(rng: &mut Rng) -> Net {
    let (places, is_elementary) = (rng.usize(3..=6), rng.u8(..8) == 0);
    let oddness = [0, 1, 3][rng.usize(..3)];
    let mut text = String::new();
    let count = |rng: &mut Rng| if !is_elementary && rng.u8(..16) < oddness { 2 } else { 1 };
    for index in 0..rng.usize(2..=6) {
        let side = |rng: &mut Rng, first: usize| {
            let mut chosen = vec![first, rng.usize(..places)];
            chosen.dedup();
            chosen.truncate([0, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 1, 1][rng.usize(..14)]);
            chosen.iter().map(|it| format!("p{it}*{} ", count(rng))).collect::<String>()
        };
        let next = if rng.bool() { (index + 1) % places } else { rng.usize(..places) };
        let (mut before, after) = (side(rng, index % places), side(rng, next));
        if rng.u8(..8) < oddness {
            let kind = ['?', '!', '~'][rng.usize(..3)];
            before += &format!("{kind}p{}*{}", rng.usize(..places), count(rng));
        }
        text += &format!("t{index}/{}: {before} > {after}; ", ["", "", "a", "b"][rng.usize(..4)]);
    }
    text += &format!("init p0*{}; ", count(rng));
    for statement in ["init", "final"] {
        if rng.u8(..3) == 0 {
            text += &format!("{statement} p{}; ", rng.usize(1..places));
        }
    }
    if rng.u8(..8) < oddness {
        text += &format!("capacity p{}*{}; ", rng.usize(..places), rng.u8(1..=2));
    }
    net(&(text + if is_elementary { "elementary" } else { "" }))
}

pub(super) fn listed(net: &Net, most: usize) -> Option<MarkingGraph> {
    marking_graph(net, net.initial(), &Budget::default().with_states(most)).whole().ok()
}

/// A bounded net after a few refinements.
pub(super) fn random_refined(rng: &mut Rng) -> Net {
    loop {
        let mut net = random_net(rng);
        for _ in 0..rng.usize(..4) {
            let step = random_step(rng, &net);
            let mut study = study::Study::new(&net, study::Aim::Behaviour, &BUDGET);
            let at = apply::find_all(&net, &step.at).unwrap();
            let plan = apply::plan_if_fits(&mut study, step.rule, &at).unwrap();
            let refined = plan.map(|it| apply::carry_out(&mut study, it, Effect::Refines).unwrap());
            drop(study);
            net = refined.map_or(net, |it| it.net);
        }
        if listed(&net, 60).is_some_and(|it| it.expanded() > 1) {
            return net;
        }
    }
}

static BUDGET: std::sync::LazyLock<Budget> = std::sync::LazyLock::new(Budget::default);

fn random_step(rng: &mut Rng, net: &Net) -> Step {
    let at = net.nodes().nth(rng.usize(..net.node_count())).unwrap();
    let rule =
        if at.is_place() { [Rule::R1, Rule::R3, Rule::R4][rng.usize(..3)] } else { Rule::R2 };
    Step::new(rule, [net.id(at)])
}

/// Weak bisimilarity under the map, as it is defined.
pub(super) fn same_behaviour(morphism: &Morphism) -> bool {
    let (source, target, map) = (morphism.source(), morphism.target(), morphism.map());
    let (ours, theirs) = (listed(source, 50_000).unwrap(), listed(target, 50_000).unwrap());
    let label = |event| {
        let transition = TransitionId::new(event);
        let image = map.get(transition).filter(|it| !it.is_place())?;
        let is_subprocess = morphism.preimage(image).iter().any(|it| it.is_place());
        let enters = source.inputs(transition).iter().any(|it| map.get(*it) != Some(image));
        (enters || !is_subprocess).then(|| target.id(image))
    };
    let theirs = Observed::new(theirs.graph(), |event| Some(target.id(TransitionId::new(event))));
    weakly_bisimilar(&Observed::new(ours.graph(), label), &theirs, &BUDGET).holds() == Some(true)
}

#[test]
fn every_rule_that_fits_keeps_the_behaviour() {
    let mut applications: BTreeMap<Rule, usize> = BTreeMap::new();
    for_seeds(700, |rng| {
        let net = random_refined(rng);
        let nodes: Vec<Node> = net.nodes().collect();
        let listed = matches(&net, &BUDGET).unwrap();
        let is_in_theory =
            study::Study::new(&net, study::Aim::Alpha, &BUDGET).is_in_theory().unwrap();
        for (a, b) in (0..nodes.len()).flat_map(|b| (0..=b).map(move |a| (a, b))) {
            let mut at = vec![net.id(nodes[a]).to_owned(), net.id(nodes[b]).to_owned()];
            at.dedup();
            for (rule, fits) in fitting(&net, &at, &BUDGET) {
                let is_listed = listed.iter().any(|it| it.rule == rule && it.at == at);
                if fits.is_err() {
                    assert!(!is_listed, "{rule} at {at:?}");
                    continue;
                }
                let outcome = apply(&net, &Step::new(rule, &at), &BUDGET).unwrap();
                assert!(same_behaviour(&outcome.morphism(&net)), "{rule} at {at:?}");
                assert!(behave_alike(&net, &outcome.net, Finals::Ignored), "{rule} at {at:?}");
                if outcome.effect == Effect::Abstracts && !is_in_theory {
                    assert!(listed.iter().any(|it| it.at == at), "{rule} at {at:?} is not listed");
                }
                *applications.entry(rule).or_default() += 1;
            }
        }
    });
    let is_tried = |rule: &Rule| *rule == Rule::A7 || applications.contains_key(rule);
    assert!(Rule::ALL.iter().all(is_tried), "{applications:?}");
}

#[test]
fn each_refinement_is_undone_by_an_abstraction() {
    for_seeds(600, |rng| {
        let net = random_net(rng).with_semantics(crate::net::Semantics::PlaceTransition);
        let step = random_step(rng, &net);
        let has_capacity = net.places().any(|it| net.place(it).capacity.is_some());
        let is_isolated = net.arcs().iter().all(|arc| net.id(arc.place) != step.at[0]);
        if net.goal().is_some() || has_capacity || is_isolated {
            return;
        }
        let Ok(Outcome { net: refined, map, .. }) = apply(&net, &step, &BUDGET) else { return };
        let origin = net.find(&step.at[0]);
        let mut parts: Vec<Node> = refined.nodes().filter(|it| map.get(*it) == origin).collect();
        parts.retain(|it| step.rule != Rule::R3 || !it.is_place());
        let at: Vec<String> = parts.iter().map(|it| refined.id(*it).to_owned()).collect();
        let undoes = |(rule, _): (Rule, _)| {
            apply(&refined, &Step::new(rule, &at), &BUDGET)
                .is_ok_and(|it| isomorphic_nets(&it.net, &net, &BUDGET).holds() == Some(true))
        };
        assert!(fitting(&refined, &at, &BUDGET).into_iter().any(undoes), "{step:?}");
    });
}

#[test]
fn abstraction_keeps_the_behaviour_of_what_is_kept() {
    let mut saved = 0;
    for_seeds(1_500, |rng| {
        let net = random_refined(rng);
        let full = abstract_fully(&net, &BUDGET).unwrap();
        assert!(same_behaviour(&Morphism::new(&net, &full.net, &full.map)));
        assert!(behave_alike(&net, &full.net, Finals::Ignored));
        let kept = net.transitions().filter(|it| net.label(*it) == Some("a"));
        let kept: Vec<String> = kept.map(|it| net.id(it).to_owned()).collect();
        let small = abstract_keeping(&net, &kept, &BUDGET).unwrap();
        assert!(
            small.map.is_total() && same_behaviour(&Morphism::new(&net, &small.net, &small.map))
        );
        let graphs = [&net, &small.net].map(|net| listed(net, 50_000).unwrap());
        let seen = |event| net.label(TransitionId::new(event)).filter(|it| *it == "a");
        let ours = Observed::new(graphs[0].graph(), seen);
        let theirs = Observed::new(graphs[1].graph(), |it| small.net.label(TransitionId::new(it)));
        assert_eq!(weakly_bisimilar(&ours, &theirs, &BUDGET).holds(), Some(true));
        saved += net.node_count() - small.net.node_count();
    });
    assert!(saved > 4_000, "{saved}");
}

#[test]
fn a_refusal_names_the_arc_or_place_in_the_way() {
    let told =
        |extra: &str, rule| refusal(&format!("a: s > p; b: s > p; init s*2; {extra}"), rule, "p");
    assert!(told("c: p*2 > e", Rule::R4).starts_with("the arc from “p” to “c” has a weight"));
    assert!(told("c: !p*2 > e", Rule::R3).starts_with("the inhibitor arc from “p” to “c” has a"));
    assert!(told("c: p > e; capacity p", Rule::R3).starts_with("“p” has a capacity"));
    assert!(told("c: p > e; init s p; elementary", Rule::R4).contains("elementary firing rule"));
    assert_eq!(refusal("t: a > b; init a", Rule::R1, "t"), "it takes one place");
}

#[test]
fn an_implied_final_marking_is_carried_over() {
    let join = net("a: i > p; b: p > o; c: i > o; init i");
    for (rule, at) in [(Rule::R4, "o"), (Rule::Aquarium, "a"), (Rule::CounterHandle, "p")] {
        let outcome = applied(&join, rule, at).unwrap();
        assert_eq!(decide(&outcome.net, Property::Sound, &BUDGET).holds(), Some(true), "{rule}");
        assert_eq!(outcome.warnings, []);
    }
    assert_eq!(applied(&join, Rule::R3, "o").unwrap().net.final_marking(), None);
}

#[test]
fn a_verdict_that_changes_is_warned_of() {
    let two_ends = net("a: i > x; b: i > y; init i");
    let becomes_sound = Warning::Changed { property: Property::Sound, holds: true };
    assert!(applied(&two_ends, Rule::A4, "x y").unwrap().warnings.contains(&becomes_sound));
    assert!(abstract_fully(&two_ends, &BUDGET).unwrap().warnings.contains(&becomes_sound));
}

#[test]
fn a_silent_skip_goes_by_an_alpha_morphism() {
    let skip = net("a: i > p; t/: p > q; u/: q > r; v/: p > r; c: r > o; init i");
    let found = abstract_fully(&skip, &BUDGET).unwrap();
    assert_eq!(found.net, net("a: i > p; c: p > o; init i"));
    assert!(Morphism::new(&skip, &found.net, &found.map).check(&BUDGET).is_alpha());
}

#[test]
fn a5_fuses_transitions_that_share_an_input() {
    let shared = net("a: s > p; b: s > q; t/x: p r > e; u/x: q r > e; init s r");
    let fused = applied(&shared, Rule::A5, "t u").unwrap().net;
    assert_eq!(fused, net("a: s > p; b: s > p; t/x: p r > e; init s r"));
}
