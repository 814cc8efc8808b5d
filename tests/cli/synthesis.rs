//! Place/transition nets from transition systems, and split labels.

use serde_json::json;

use crate::program::Scratch;

fn with_systems() -> Scratch {
    let scratch = Scratch::new();
    scratch.file("twice.aut", "des (0,2,3)\n(0,\"a\",1)\n(1,\"a\",2)\n");
    scratch.file("counting.ron", include_str!("../../examples/counting.ron"));
    scratch
}

#[test]
fn a_net_that_counts_is_offered_and_made_on_request() {
    let scratch = with_systems();
    let offered = scratch.json("synthesize twice.aut -o net.pnml");
    assert_eq!(offered["place-transition-net-exists"], true);
    assert!(!scratch.path("net.pnml").exists());
    let made = scratch.json("synthesize twice.aut --pt -o net.pnml");
    assert_eq!(made["tokens"], json!({"r1": {"0": 2, "1": 1}}));
    assert_eq!(
        scratch.json("compare net.pnml twice.aut")["properties"]["weakly-bisimilar"]["holds"],
        true
    );
}

#[test]
fn each_restriction_shows_what_it_cannot_separate() {
    let scratch = with_systems();
    let holds = |options: &str| {
        scratch.json(&format!("synthesize counting.ron {options}"))["properties"]["isomorphic"]["holds"].clone()
    };
    assert_eq!(
        ["--pure", "--bound 3", "--bound 2", "--plain"].map(holds),
        [json!(true), json!(true), json!(null), json!(null)]
    );
    let word = scratch.json("synthesize counting.ron#s2 --pt");
    assert_eq!(
        word["properties"]["forward-closure"]["failures"],
        json!([{"event": "left", "state": "s2"}])
    );
}

#[test]
fn split_labels_keep_their_names() {
    let scratch = with_systems();
    for (options, copies) in [("--pt", 1), ("", 2)] {
        let made = scratch
            .json(&format!("synthesize counting.ron#s2 {options} --split-labels -o net.pnml"));
        assert_eq!(
            (&made["transitions"], &made["split-is-least"]),
            (&json!(2 + copies), &json!(true))
        );
        assert_eq!(
            scratch.json("compare net.pnml counting.ron#s2")["properties"]["weakly-bisimilar"]["holds"],
            true
        );
    }
}
