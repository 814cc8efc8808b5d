//! Finding all matches, applying one rule and abstracting, on randomly refined nets.

use divan::Bencher;
use fastrand::Rng;
use refinet_core::Budget;
use refinet_core::net::{Net, PlaceId, Semantics};
use refinet_core::rules::{self, Rule, Step};

const STAGE_NODES: usize = 20;

/// A row of stages with about this many nodes. Each is refined by itself.
fn refined_net(nodes: usize) -> Net {
    let mut rng = Rng::with_seed(1);
    let row: String = (0..nodes / STAGE_NODES).map(|at| notation(&stage(&mut rng), at)).collect();
    format!("{row}init s0").parse().expect("the notation is valid")
}

/// A fork and a choice, refined at random between their two ends.
fn stage(rng: &mut Rng) -> Net {
    let plain = "fork: start > a b; yes: a > c; no: a > c; join: c b > end; init start";
    let mut net: Net = plain.parse().expect("the notation is valid");
    while net.node_count() <= STAGE_NODES {
        let rule = [Rule::R1, Rule::R2, Rule::R3, Rule::R4][rng.usize(..4)];
        let at = net.nodes().nth(rng.usize(..net.node_count())).map(|node| net.id(node));
        let step = Step::new(rule, at.filter(|id| !["start", "end"].contains(id)));
        if let Ok(outcome) = rules::apply(&net, &step, &Budget::default()) {
            net = outcome.net;
        }
    }
    net
}

fn notation(stage: &Net, at: usize) -> String {
    let place = |place: &PlaceId| match stage.id(*place) {
        "start" => format!("s{at} "),
        "end" => format!("s{} ", at + 1),
        id => format!("{id}_{at} "),
    };
    let statement = |it| {
        let label = stage.label(it).map(|label| format!("{label}{at}")).unwrap_or_default();
        let [inputs, outputs] = [stage.inputs(it), stage.outputs(it)]
            .map(|side| side.iter().map(place).collect::<String>());
        format!("{}_{at}/{label}: {inputs}> {outputs}; ", stage.id(it))
    };
    stage.transitions().map(statement).collect()
}

#[divan::bench(args = [100, 1000], sample_count = 10)]
fn all_matches(bencher: Bencher, nodes: usize) {
    let net = refined_net(nodes);
    bencher.bench(|| rules::matches(&net, &Budget::default()).expect("the net is covered"));
}

#[divan::bench(args = [100, 1000], sample_count = 10)]
fn apply_one(bencher: Bencher, nodes: usize) {
    let (net, step) = (refined_net(nodes), Step::new(Rule::R3, ["s1"]));
    bencher.bench(|| rules::apply(&net, &step, &Budget::default()).expect("R3 fits any place"));
}

#[divan::bench(args = [100, 1000], sample_count = 3)]
fn abstract_fully(bencher: Bencher, nodes: usize) {
    let net = refined_net(nodes);
    bencher.bench(|| rules::abstract_fully(&net, &Budget::default()).expect("the net is covered"));
}

/// At a place and at a transition, under the elementary firing rule, which costs the most.
#[divan::bench(args = [100, 1000], sample_count = 20)]
fn fitting_a_selection(bencher: Bencher, nodes: usize) {
    let net = refined_net(nodes).with_semantics(Semantics::Elementary);
    let budget = Budget::default();
    bencher.bench(|| ["s1", "fork_1"].map(|id| rules::fitting(&net, &[id.to_owned()], &budget)));
}

#[divan::bench(args = [100, 1000], sample_count = 5)]
fn keep_five(bencher: Bencher, nodes: usize) {
    let net = refined_net(nodes);
    let kept: Vec<String> = (0..5).map(|at| format!("fork_{at}")).collect();
    bencher.bench(|| rules::abstract_keeping(&net, &kept, &Budget::default()).expect("ids exist"));
}
