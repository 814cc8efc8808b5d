//! Benchmarks: what the editor does after one drag in the Bubbles mode, on about 1,000 nodes.

use divan::Bencher;
use refinet_core::Budget;
use refinet_core::morphism::{Group, Morphism, NodeMap, Target, find_alpha, quotient};
use refinet_core::net::{Net, Semantics};

const STAGES: usize = 72;

/// A ring of stages, each a bubble of 13 nodes with a fork and a choice, and one way on.
fn ring() -> (Net, Vec<Group>) {
    let stage = |n: usize| {
        format!(
            "fork{n}/: a{n} > b{n} c{n}; u{n}/: b{n} > d{n}; v{n}/: c{n} > e{n}; w{n}/: c{n} > e{n}; \
             join{n}/: d{n} e{n} > f{n}; x{n}/: f{n} > g{n}; on{n}: g{n} > a{};",
            (n + 1) % STAGES
        )
    };
    let text = (0..STAGES).map(stage).collect::<String>() + "init a0; elementary";
    let net: Net = text.parse().expect("the notation is right");
    let group = |n: usize| {
        let stems = "a b c d e f g fork u v w join x".split(' ');
        Group::new(
            format!("B{n}"),
            "",
            stems.filter_map(|it| net.find(&format!("{it}{n}"))).collect(),
        )
    };
    let groups = (0..STAGES).map(group).collect();
    (net, groups)
}

fn recheck(net: &Net, groups: &[Group]) -> bool {
    let (target, map) = quotient(net, groups).expect("the ids differ");
    let (morphism, budget) = (Morphism::new(net, &target, &map), Budget::default());
    let mut report = morphism.check(&budget);
    morphism.offer_mends(&mut report, Target::Quotient, &budget).expect("there is no limit");
    report.is_alpha()
}

#[divan::bench(sample_count = 20)]
fn recheck_alpha(bencher: Bencher) {
    let (net, groups) = ring();
    bencher.bench(|| assert!(recheck(&net, &groups)));
}

#[divan::bench(sample_count = 20)]
fn recheck_a_wrong_bubble_and_find_its_mend(bencher: Bencher) {
    let (net, mut groups) = ring();
    groups[STAGES / 2].members.remove(3);
    bencher.bench(|| assert!(!recheck(&net, &groups)));
}

#[divan::bench(sample_count = 5)]
fn find_the_map(bencher: Bencher) {
    let (net, groups) = ring();
    let (target, _) = quotient(&net, &groups).expect("the ids differ");
    let search = || find_alpha(&net, &target, &NodeMap::empty(&net), &Budget::default());
    bencher.bench(|| assert!(matches!(search(), Ok(Some(_)))));
}

/// With 40 tokens in the ring, which gives more than 10²⁰ markings.
#[divan::bench(sample_count = 5)]
fn same_behaviour_with_many_tokens(bencher: Bencher) {
    let (net, groups) = ring();
    let mut crowded = net.to_builder();
    net.initial().marked().for_each(|(place, _)| crowded.set_tokens(place, 40));
    let net =
        crowded.build().expect("only tokens changed").with_semantics(Semantics::PlaceTransition);
    let (target, map) = quotient(&net, &groups).expect("the ids differ");
    let decide = || Morphism::new(&net, &target, &map).same_behaviour(&Budget::default());
    bencher.bench(|| assert_eq!(decide().holds(), Some(true)));
}
