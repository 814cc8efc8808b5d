//! `unfold`, `synthesize` and `morphism --kind`.

use serde_json::{Value, json};

use crate::program::Scratch;

const DIAMOND: &str = "des (0, 4, 4)\n(0, a, 1)\n(0, b, 2)\n(1, b, 3)\n(2, a, 3)\n";

/// The families whose verdict is `holds`.
fn with_verdict(report: &Value, holds: Value) -> Vec<&str> {
    let properties = report["properties"].as_object().unwrap();
    properties.iter().filter(|(_, it)| it["holds"] == holds).map(|(key, _)| key.as_str()).collect()
}

#[test]
fn a_prefix_is_counted_and_written_as_an_occurrence_net() {
    let scratch = Scratch::new();
    scratch.net("net.ron", "t: a > b; u: b > a; v: c > d; init a c");
    let report = scratch.json("unfold net.ron -o out.pnml");
    let counts = ["events", "conditions", "cutoffs", "complete"].map(|field| &report[field]);
    assert_eq!(json!(counts), json!([3, 5, 1, true]));
    assert_eq!(report["map"][report["cutoff-events"][0].as_str().unwrap()], "u");
    assert_eq!(scratch.json("info out.pnml")["places"], 5);
    scratch.net("heavy.ron", "t: a > b*2; init a");
    assert!(scratch.refusal("unfold heavy.ron --semantics elementary").contains("has a weight"));
}

#[test]
fn the_prefix_of_an_unbounded_net_says_where_it_is_cut() {
    let scratch = Scratch::new();
    scratch.net("net.ron", "t: a > a b; init a");
    assert!(scratch.text("unfold net.ron").contains("cut at depth 8, as “b” is unbounded"));
    let report = scratch.json("unfold net.ron --depth 3");
    assert_eq!(
        json!([report["events"], report["complete"], report["depth"]]),
        json!([3, false, 3])
    );
}

#[test]
fn a_synthesised_net_has_the_system_as_its_marking_graph() {
    let scratch = Scratch::new();
    scratch.file("ts.aut", DIAMOND);
    let report = scratch.json("synthesize ts.aut -o out.ron");
    assert_eq!(with_verdict(&report, json!(true)).len(), 3);
    assert_eq!(report["regions"]["r1"].as_array().unwrap().len(), 2);
    scratch.text("convert out.ron back.aut");
    assert_eq!(scratch.json("compare ts.aut back.aut")["properties"]["isomorphic"]["holds"], true);
    scratch.file("line.aut", "des (0, 2, 3)\n(0, a, 1)\n(1, b, 2)\n");
    let places =
        |flag: &str| scratch.json(&format!("synthesize line.aut {flag}"))["places"].clone();
    assert_eq!((places(""), places("--all-regions")), (json!(3), json!(6)));
}

#[test]
fn a_system_that_is_not_elementary_names_what_fails_and_writes_nothing() {
    let scratch = Scratch::new();
    scratch.file("ts.aut", "des (0, 3, 5)\n(0, a, 1)\n(1, a, 2)\n(3, b, 4)\n");
    let report = scratch.json("synthesize ts.aut -o out.pnml");
    let (separation, closure) =
        (&report["properties"]["state-separation"], &report["properties"]["forward-closure"]);
    assert_eq!(separation["states"].as_array().unwrap().len(), 2);
    assert_eq!(closure["event"], "a");
    assert!(report["warnings"].to_string().contains("cannot be reached"));
    assert!(!scratch.path("out.pnml").exists());
    assert_eq!(scratch.run("synthesize ts.aut --require isomorphic").status.code(), Some(3));
}

#[test]
fn a_relation_is_judged_against_every_family() {
    let scratch = Scratch::new();
    scratch.net("one.ron", "t: a > b; init a").net("two.ron", "t: a > b c; init a");
    scratch.file("map.json", r#"{"a": "a", "t": "t", "b": ["b", "c"]}"#);
    let report = scratch.json("morphism one.ron two.ron --map map.json --kind all");
    assert_eq!(with_verdict(&report, json!(true)), ["winskel", "n"]);
    let violation = &report["properties"]["n-hat"]["violations"][0];
    assert_eq!(
        json!([violation["clause"], violation["nodes"], violation["images"]]),
        json!(["places", ["b"], ["b", "c"]])
    );
    assert!(
        scratch.refusal("morphism one.ron two.ron --map map.json --kind gamma").contains("n-hat")
    );
    assert!(scratch.refusal("morphism one.ron two.ron --kind n").contains("--map"));
    assert!(scratch.refusal("morphism two.ron one.ron --map map.json --kind n").contains("“c”"));
}

#[test]
fn a_map_between_transition_systems_relates_states_and_events() {
    let scratch = Scratch::new();
    scratch.file("diamond.aut", DIAMOND).file("step.aut", "des (0, 1, 2)\n(0, a, 1)\n");
    let ids = scratch.json("synthesize step.aut")["regions"].clone();
    let (first, last) = (ids["r1"][0].as_str().unwrap(), ids["r2"][0].as_str().unwrap());
    let state = |number: u8| first.replace('0', &number.to_string());
    let map = json!({state(0): first, state(2): first, state(1): last, state(3): last, "a": "a", "b": null});
    scratch.file("map.json", map.to_string());
    let report = scratch.json("morphism diamond.aut step.aut --map map.json --kind all");
    assert_eq!(with_verdict(&report, json!(true)), ["g", "g-hat", "gamma"]);
}
