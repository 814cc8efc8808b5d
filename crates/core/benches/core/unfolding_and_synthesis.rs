//! Unfolding against listing markings, and synthesis from a thousand states.

use divan::Bencher;
use refinet_core::Budget;
use refinet_core::graph::{TransitionSystem, marking_graph};
use refinet_core::net::Net;
use refinet_core::synthesis::{Axioms, Places, case_graph, synthesize};
use refinet_core::unfolding::{Options, unfold};

/// `count` copies of a part, whose notation has `#` for its number and `@` for the next one's.
fn ring(part: &str, count: usize) -> Net {
    let copy = |at: usize| {
        part.replace('#', &at.to_string()).replace('@', &((at + 1) % count).to_string()) + ";"
    };
    (0..count).map(copy).collect::<String>().parse().expect("the notation is valid")
}

const PROCESS: &str = "up#: low# > high#; down#: high# > low#; init low#";
const PHILOSOPHER: &str = "left#: think# fork# > one#; right#: one# fork@ > eat#; \
    done#: eat# > think# fork# fork@; init think# fork#";

#[divan::bench(args = [12, 40])]
fn unfold_processes(bencher: Bencher, count: usize) {
    let net = ring(PROCESS, count);
    bencher.bench(|| unfold(&net, &Options::default(), &Budget::default()));
}

#[divan::bench(args = [12], sample_count = 10)]
fn list_markings_of_processes(bencher: Bencher, count: usize) {
    let net = ring(PROCESS, count);
    bencher.bench(|| marking_graph(&net, net.initial(), &Budget::default()));
}

#[divan::bench(args = [100, 1000], sample_count = 10)]
fn unfold_philosophers(bencher: Bencher, count: usize) {
    let net = ring(PHILOSOPHER, count);
    bencher.bench(|| unfold(&net, &Options::default(), &Budget::default()));
}

/// 1,024, 1,154 and 1,000 states.
#[divan::bench(args = ["10 processes", "8 philosophers", "one cycle"], sample_count = 3)]
fn synthesize_from(bencher: Bencher, model: &str) {
    let net = match model {
        "10 processes" => ring(PROCESS, 10),
        "8 philosophers" => ring(PHILOSOPHER, 8),
        _ => {
            let mut cycle = ring("t#: p# > p@", 1000).to_builder();
            cycle.set_tokens(refinet_core::net::PlaceId::new(0), 1);
            cycle.build().expect("only a token was added")
        }
    };
    let budget = Budget::default();
    let system: TransitionSystem = case_graph(&net, &budget).expect("the net is small").0;
    bencher.bench(|| {
        let made = synthesize(&system, &Axioms::check(&system, &budget), Places::Minimal, &budget);
        assert!(made.is_ok_and(|made| made.isomorphic.holds() == Some(true)));
    });
}
