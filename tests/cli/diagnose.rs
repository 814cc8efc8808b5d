//! `reduce`, `mend`.

use serde_json::json;

use crate::program::Scratch;

const SLIP: &str = "go: s > o; card: o > c; pay: c > paid; bill: o > billed; \
    ship: paid billed > d; close: d > e; init s";
const LOCKS: &str = "a1: a x > ax; a2: ax y > a x y; b1: b y > by; b2: by x > b x y; init a b x y";

#[test]
fn a_reduced_net_keeps_the_verdict_and_the_fault_is_named() {
    let scratch = Scratch::new();
    scratch.net("net.ron", SLIP);
    let found = scratch.json("reduce net.ron --for sound -o small.pnml");
    assert_eq!(found["properties"]["sound"]["holds"], false);
    assert_eq!(found["faults"][0]["nodes"], json!(["o", "ship"]));
    assert_eq!(scratch.json("info small.pnml")["transitions"], 3);
    assert_eq!(scratch.json("check small.pnml")["properties"]["sound"]["holds"], false);
    assert!(scratch.refusal("reduce net.ron --for nice -o x.pnml").contains("the properties are"));
}

#[test]
fn a_mended_net_passes_its_check() {
    let scratch = Scratch::new();
    scratch.net("slip.ron", SLIP).net("locks.ron", LOCKS);
    scratch.json("mend slip.ron --by edits -o sound.pnml");
    assert_eq!(scratch.json("check sound.pnml")["properties"]["sound"]["holds"], true);
    let found = scratch.json("mend locks.ron --by control -o live.pnml");
    assert_eq!(found["mends"][0]["changes"], json!(["“ax” + “by” ≤ 1"]));
    assert_eq!(scratch.json("check live.pnml")["properties"]["live"]["holds"], true);
}

#[test]
fn without_a_mend_nothing_is_written_and_the_report_says_why() {
    let scratch = Scratch::new();
    scratch.net("slip.ron", SLIP);
    assert!(scratch.text("mend slip.ron --by control -o out.pnml").contains("No run finishes"));
    assert!(
        scratch.text("mend slip.ron --time-limit 0 -o out.pnml").contains("time limit ran out")
    );
    assert!(!scratch.path("out.pnml").exists());
}
