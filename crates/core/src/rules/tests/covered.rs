//! Elementary nets that sequential components cover, where the maps are α-morphisms.

use fastrand::Rng;

use super::{applied, behave_alike, refusal};
use crate::Budget;
use crate::morphism::{Finals, Group, Morphism, NodeMap, quotient};
use crate::net::{Net, Node};
use crate::rules::fingerprint::fingerprint;
use crate::rules::search::KEEPING_ALPHA;
use crate::rules::study::{Aim, Study};
use crate::rules::*;
use crate::testing::{TWO_REVIEWERS, for_seeds, net, node, random_smd};

const REFINEMENTS: [Rule; 4] = [Rule::R1, Rule::R2, Rule::R3, Rule::R4];

/// A small net that is covered; half of them have ends.
fn random_base(rng: &mut Rng) -> Net {
    const WITH_ENDS: [&str; 4] = [
        "a: s > p x; b/: s > p y; init s",
        "a/: s > p q; b: s > u v; c/x: p q > e; d/x: u v > e; init s",
        "a: s > p; b/: s > p; c/: p > q; d/: p > e; f: q > e; init s",
        TWO_REVIEWERS,
    ];
    // With an empty final marking, R4 splits an end as it does any place.
    let with_ends = format!("{}; final", WITH_ENDS[rng.usize(..WITH_ENDS.len())]);
    if rng.bool() { random_smd(rng) } else { net(&with_ends) }
}

fn random_refinement(rng: &mut Rng, net: &Net) -> Outcome {
    loop {
        let at = net.nodes().nth(rng.usize(..net.node_count())).unwrap();
        let rule = if at.is_place() { REFINEMENTS[[0, 2, 3, 3][rng.usize(..4)]] } else { Rule::R2 };
        let part = net.preset(at).filter(|_| rule == Rule::R4 && rng.bool()).map(|it| net.id(it));
        let step = Step::new(rule, [net.id(at)]).choosing(part);
        let budget = Budget::default();
        if let Ok(outcome) = apply(net, &step, &budget)
            && Study::new(&outcome.net, Aim::Alpha, &budget).is_in_theory().unwrap()
        {
            return outcome;
        }
    }
}

fn refined(rng: &mut Rng, base: &Net, steps: usize) -> Net {
    (0..steps).fold(base.clone(), |net, _| random_refinement(rng, &net).net)
}

#[test]
fn each_rule_applies_to_its_own_example_and_keeps_its_behaviour() {
    for &rule in Rule::ALL {
        let (notation, at) = rule.about().example;
        let outcome = applied(&net(notation), rule, &at.join(" ")).unwrap();
        assert!(behave_alike(&net(notation), &outcome.net, Finals::Ignored), "{rule}");
        assert_eq!(rule.to_string().parse::<Rule>().unwrap(), rule);
    }
}

#[test]
fn refinements_compose_and_each_is_undone_by_an_abstraction() {
    for_seeds(60, |rng| {
        let (base, budget) = (random_base(rng), Budget::default());
        let (mut net, mut map) = (base.clone(), NodeMap::identity(&base));
        for _ in 0..3 {
            let outcome = random_refinement(rng, &net);
            let undoes = |step: &Step| {
                fingerprint(&apply(&outcome.net, step, &budget).unwrap().net) == fingerprint(&net)
            };
            assert!(matches(&outcome.net, &budget).unwrap().iter().any(undoes));
            (net, map) = (outcome.net, outcome.map.then(&map));
        }
        assert!(Morphism::new(&net, &base, &map).check(&budget).is_alpha());
        assert!(behave_alike(&net, &base, Finals::Ignored));
    });
}

#[test]
fn the_matches_are_just_the_nodes_at_which_a_rule_applies() {
    for_seeds(25, |rng| {
        let (base, budget) = (random_base(rng), Budget::default());
        let net = refined(rng, &base, 3);
        let ids: Vec<String> = net.nodes().map(|node| net.id(node).to_owned()).collect();
        let pairs = (0..ids.len()).flat_map(|b| (0..=b).map(move |a| (a, b)));
        let mut expected = Vec::new();
        for (a, b) in pairs {
            let at =
                if a == b { vec![ids[a].clone()] } else { vec![ids[a].clone(), ids[b].clone()] };
            for rule in KEEPING_ALPHA {
                let nodes: Vec<Node> = at.iter().map(|id| node(&net, id)).collect();
                let mut study = Study::new(&net, Aim::Alpha, &budget);
                if apply::plan_if_fits(&mut study, rule, &nodes).unwrap().is_some() {
                    let outcome = applied(&net, rule, &at.join(" ")).unwrap();
                    assert!(behave_alike(&net, &outcome.net, Finals::Ignored));
                    assert!(outcome.morphism(&net).check(&budget).is_alpha(), "{rule}");
                    expected.push((rule, at.clone()));
                }
            }
        }
        let mut found: Vec<_> = matches(&net, &budget).unwrap();
        found.retain(|it| KEEPING_ALPHA.contains(&it.rule));
        found.sort_by(|a, b| (a.rule, &a.at).cmp(&(b.rule, &b.at)));
        expected.sort();
        assert_eq!(found.into_iter().map(|it| (it.rule, it.at)).collect::<Vec<_>>(), expected);
    });
}

#[test]
fn the_search_undoes_random_refinements() {
    for_seeds(60, |rng| {
        let (base, budget) = (random_base(rng), Budget::default());
        let steps = rng.usize(3..=8);
        let net = refined(rng, &base, steps);
        let found = abstract_fully(&net, &budget).unwrap();
        assert!(found.net.node_count() <= base.node_count());
        assert!(behave_alike(&net, &found.net, Finals::Ignored));
        let replayed =
            found.steps.iter().fold(net, |net, it| apply(&net, &it.step, &budget).unwrap().net);
        assert_eq!(replayed, found.net);
    });
}

/// Whether fusing these classes, as the printed rule would, gives an α-morphism.
fn printed_fusion_is_alpha(notation: &str, classes: &[&str]) -> bool {
    let net = net(notation);
    let group =
        |ids: &&str| Group::new(*ids, "", ids.split(' ').map(|id| node(&net, id)).collect());
    let (fused, map) = quotient(&net, &classes.iter().map(group).collect::<Vec<_>>()).unwrap();
    Morphism::new(&net, &fused, &map).check(&Budget::default()).is_alpha()
}

#[test]
fn a5_as_printed_can_give_no_alpha_morphism() {
    let other_outputs = "a/: q > r; b/: p > r; c/: s > p; d/: s > q; f: p > r; init s";
    assert!(!printed_fusion_is_alpha(other_outputs, &["a b", "p q"]));
    assert_eq!(
        refusal(other_outputs, Rule::A5, "a b"),
        "“f” also takes from “p”, and not from its partner"
    );
    let one_entered = "a/: q > r; b/: p > r; c/: s > q; init s";
    assert!(!printed_fusion_is_alpha(one_entered, &["a b", "p q"]));
    assert_eq!(
        refusal(one_entered, Rule::A5, "a b"),
        "“q” is filled by a transition and “p” is not"
    );
}

#[test]
fn a5_does_not_hide_a_deadlock() {
    assert!(refusal(TWO_REVIEWERS, Rule::A5, "f1 f2").contains("could hide a deadlock"));
}

#[test]
fn a1_needs_both_twins_marked_or_neither() {
    let twins = "a: p q > x y; b: y > z; c: w > z; init p w";
    assert_eq!(refusal(twins, Rule::A1, "p q"), "“p” is marked and “q” is not");
}

#[test]
fn r4_can_cut_a_dead_part_off_from_the_token() {
    let whole = net("a: s > e; b: dead > e; init s");
    let outcome = applied(&whole, Rule::R4, "e").unwrap();
    assert!(!outcome.morphism(&whole).check(&Budget::default()).is_alpha());
    assert!(behave_alike(&whole, &outcome.net, Finals::Ignored));
}

#[test]
fn a_split_end_can_need_a7() {
    let split = applied(&net("a: s > p x; b: s > p y; init s; final"), Rule::R4, "p").unwrap().net;
    assert!(applied(&split, Rule::A4, "p p5").unwrap_err().to_string().contains("told apart"));
    assert_eq!(applied(&split, Rule::A7, "p p5").unwrap().net.place_count(), 4);
}

#[test]
fn marks_go_where_they_belong() {
    let ring = net("a: p > q; b: q > p; c: q > p; init p; final p");
    let longer = applied(&ring, Rule::R3, "p").unwrap().net;
    assert_eq!(longer.initial().counts(), [1, 0, 0]);
    assert_eq!(longer.final_marking().unwrap().counts(), [0, 0, 1]);
    assert_eq!(applied(&longer, Rule::A3, "t4").unwrap().net, ring);
    let twins = applied(&ring, Rule::R1, "p").unwrap().net;
    assert_eq!((twins.initial().total(), twins.final_marking().unwrap().total()), (2, 2));
    assert!(applied(&ring, Rule::R4, "p").unwrap_err().to_string().contains("final marking"));
    assert_eq!(
        refusal("a: s > p; b: s > q; init s; final p", Rule::A4, "p q"),
        "“p” is in the final marking and “q” is not"
    );
}

#[test]
fn a_place_gives_way_to_a_net_with_a_choice_and_a_fork() {
    let outer = net("go: s > p; stop: p > e; init s; final e");
    let replaced = |inner| replace_place(&outer, "p", &net(inner), &Budget::default());
    let outcome = replaced("yes/: in > x y; no/: in > z").unwrap();
    assert_eq!((outcome.net.place_count(), outcome.net.transition_count()), (6, 5));
    assert!(behave_alike(&outer, &outcome.net, Finals::Respected));
    assert!(replaced(TWO_REVIEWERS).unwrap_err().to_string().contains("can get stuck"));
    let circling = replaced("a: i > x; b: x > y; c: y > x; d: y > o").unwrap_err();
    assert!(circling.to_string().contains("circle for ever"));
}

#[test]
fn handles_and_aquariums_give_gamma_morphisms() {
    let mut tried = 0;
    for_seeds(12, |rng| {
        let base = random_base(rng);
        for rule in [Rule::Handle, Rule::CounterHandle, Rule::Aquarium] {
            for outcome in base.nodes().filter_map(|at| applied(&base, rule, base.id(at)).ok()) {
                assert_eq!(outcome.is_gamma(&base, &Budget::default()).holds(), Some(true));
                assert!(behave_alike(&base, &outcome.net, Finals::Ignored));
                tried += 1;
            }
        }
    });
    assert!(tried > 50);
}
