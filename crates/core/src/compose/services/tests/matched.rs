use fastrand::Rng;

use super::{open, random_tree};
use crate::behaviour::{Property, decide};
use crate::compose::Part;
use crate::compose::fixtures::{Draft, parts};
use crate::compose::services::link::check_link;
use crate::compose::services::matched::{in_class, with_partner};
use crate::compose::services::refine_place;
use crate::net::Net;
use crate::testing::for_seeds;
use crate::{Budget, Verdict};

fn part(net: &Net) -> Part<'_> {
    Part { name: "service", net }
}

fn verdict(nets: &[Net]) -> Verdict<String> {
    in_class([part(&nets[0]), part(&nets[1])], &Budget::default()).unwrap()
}

#[track_caller]
fn assert_right(nets: &[Net]) {
    let link = check_link(&parts(nets), &Budget::default()).unwrap();
    assert_eq!([link.omega.holds(), link.simulation.holds()], [Some(true); 2], "{nets:?}");
    for property in [Property::Safe, Property::WeaklyTerminating] {
        assert_eq!(decide(&link.pair.net, property, &Budget::default()).holds(), Some(true));
    }
}

/// A chain with further choices and loops, or with further branches side by side.
fn random_workflow(rng: &mut Rng) -> Net {
    let (length, has_choices) = (rng.usize(2..=4), rng.bool());
    let mut draft =
        Draft { initial: vec!["s0".into()], rest: format!("final s{length}"), steps: Vec::new() };
    for at in 0..length {
        draft.step(&format!("t{at}"), "", &[&format!("s{at}")], &[&format!("s{}", at + 1)]);
    }
    for extra in 0..rng.usize(0..=2) {
        let (from, id) = (rng.usize(0..length - usize::from(!has_choices)), format!("u{extra}"));
        if has_choices {
            draft.step(&id, "", &[&format!("s{from}")], &[&format!("s{}", rng.usize(1..=length))]);
        } else {
            let [first, last] = ["a", "b"].map(|it| format!("{it}{extra}"));
            draft.step(&id, "", &[&first], &[&last]);
            draft.steps[from].3.push(first);
            draft.steps[rng.usize(from + 1..length)].2.push(last);
        }
    }
    draft.net()
}

fn random_base(rng: &mut Rng, others: &[Net]) -> [Net; 2] {
    let is_taken =
        |name: &str| others.iter().any(|net| net.places().any(|it| net.name(it) == name));
    let mut tries = std::iter::repeat_with(|| {
        with_partner(part(&random_workflow(rng)), &is_taken, &Budget::default())
    });
    tries.find_map(Result::ok).unwrap()
}

#[test]
fn what_the_rules_build_is_recognised_and_right() {
    let mut methods = std::collections::BTreeSet::new();
    for_seeds(150, |rng| {
        let mut nets = random_base(rng, &[]);
        for _ in 0..3 {
            let Verdict::Holds(method) = verdict(&nets) else { panic!("{:?}", verdict(&nets)) };
            methods.insert(method.to_string());
            assert_right(&nets);
            let link = check_link(&parts(&nets), &Budget::default()).unwrap();
            let Some(pair) = rng.choice(&link.synchronised) else { break };
            let guests = random_base(rng, &nets);
            for place in [pair.waiting, pair.working] {
                let origin = link.pair.origins(place)[0];
                let (host, guest) = (part(&nets[origin.part]), part(&guests[origin.part]));
                nets[origin.part] =
                    refine_place(host, origin.node.place().unwrap(), guest).unwrap().net;
            }
        }
    });
    assert_eq!(methods.len(), 4, "{methods:?}");
}

#[test]
fn whatever_is_recognised_is_right() {
    let mut recognised = [0, 0];
    for_seeds(400, |rng| {
        let mut turned = random_base(rng, &[]);
        turned.reverse();
        for nets in [random_tree(rng, 2, ""), turned.into()] {
            let holds = verdict(&nets).holds().unwrap();
            recognised[usize::from(holds)] += 1;
            if holds {
                assert_right(&nets);
            }
        }
    });
    assert!(recognised.iter().all(|it| *it > 100), "{recognised:?}");
}

#[test]
fn each_requirement_is_needed() {
    for (parent, child, flaw) in [
        (
            "f: i > a b; s: a > c m1; r: b m2 > d; j: c d > o; init i; final o",
            "r: i m1 > p; s: p > o m2; init i; final o",
            "the child makes “r” wait for “s”",
        ),
        (
            "a: i m1 > o; b: i m2 > o; init i; final o",
            "a: i > o m1; b: i > o m2; init i; final o",
            "does not tell the child that it chose",
        ),
        (
            "g: i > p; a: p > q m1; c: q > p; b: p > o m2; init i; final o",
            "g: i > p; a: p m1 > q; c: q > p; b: p m2 > o; init i; final o",
            "receives nothing on some cycle",
        ),
    ] {
        let nets = [open(parent), open(child)];
        assert!(verdict(&nets).evidence().unwrap().contains(flaw), "{:?}", verdict(&nets));
        let link = check_link(&parts(&nets), &Budget::default()).unwrap();
        assert_eq!(link.simulation.holds(), Some(false));
    }
}
