//! End to end: check.

use serde_json::json;

use crate::program::Scratch;

const REVIEWERS: &str = "go: s > p q; a: p > pa; b: p > pb; c: q > qc; d: q > qd; \
    f1: pa qc > e; f2: pb qd > e; init s; final e";

#[test]
fn every_engine_finds_the_deadlock_and_the_count() {
    let scratch = Scratch::new();
    scratch.net("n.ron", REVIEWERS);
    for options in ["", "--engine explicit --threads 1", "--engine symbolic"] {
        let answer = scratch.json(&format!("check n.ron {options}"));
        assert_eq!((&answer["states"], &answer["edges"]), (&json!("11"), &json!("15")));
        let deadlock = &answer["properties"]["deadlock-free"];
        assert_eq!(deadlock["holds"], false);
        assert_eq!(deadlock["trace"].as_array().unwrap().len(), 3);
        assert_eq!(answer["properties"]["smd"]["holds"], true);
    }
}

#[test]
fn people_are_told_that_a_workflow_finishes_and_programs_that_it_stops() {
    let scratch = Scratch::new();
    scratch.net("n.ron", "t: i > o; init i");
    assert!(scratch.text("check n.ron").contains("✓ deadlock-free"));
    let properties = &scratch.json("check n.ron --only deadlock-free")["properties"];
    assert_eq!(properties["deadlock-free"]["holds"], false);
    assert_eq!(properties["never-stuck"]["holds"], true);
}

#[test]
fn an_unbounded_net_has_a_loop_and_no_count() {
    let answer = Scratch::new()
        .net("n.ron", "go: s > a; t: a > a b; init s")
        .json("check n.ron --only states,bounded");
    let bounded = &answer["properties"]["bounded"];
    assert_eq!(
        [&bounded["trace"], &bounded["loop"], &bounded["nodes"]],
        [&json!(["go"]), &json!(["t"]), &json!(["b"])]
    );
    assert!(answer["states"].is_null());
}

#[test]
fn the_exit_status_follows_what_is_required() {
    let scratch = Scratch::new();
    scratch.net("n.ron", REVIEWERS);
    let status = |options: &str| scratch.run(&format!("check n.ron {options}")).status.code();
    assert_eq!(status("--require safe"), Some(0));
    assert_eq!(status("--require safe,sound"), Some(1));
    assert_eq!(status("--require safe --time-limit 0"), Some(3));
    assert!(scratch.refusal("check n.ron --only save").contains("“save”"));
}

#[test]
fn a_condition_gets_a_run_or_a_reason() {
    let scratch = Scratch::new();
    scratch.net("n.ron", REVIEWERS);
    let reached = scratch.json("check n.ron --reach pa+qd>=2");
    assert_eq!(reached["properties"].as_object().unwrap().len(), 1);
    assert_eq!(reached["properties"]["reachable"]["marking"], json!({"pa": 1, "qd": 1}));
    assert!(
        scratch.text("check n.ron --reach pa+pb>=2").starts_with("✗ reachable: no run reaches it")
    );
    assert!(scratch.refusal("check n.ron --reach pa+nowhere>0").contains("at character 4"));
}

#[test]
fn an_open_net_is_judged_without_its_interface() {
    let open = "PLACE INTERNAL a, b; INPUT x; OUTPUT y; INITIALMARKING a; FINALMARKING b; \
        TRANSITION t CONSUME a, x; PRODUCE b, y;";
    let answer = Scratch::new().file("n.owfn", open).json("check n.owfn --only sound");
    assert_eq!(answer["properties"]["sound"]["holds"], true);
}

#[test]
fn a_composition_that_cannot_be_built_is_not_judged_as_an_empty_net() {
    let scratch = Scratch::new();
    let nets = r#"(id: "a", name: "a", places: {"p": (at: (0, 0), tokens: 1)}),
        (id: "b", name: "b", composition: (by: Labels, parts: ["a", "c"])),
        (id: "c", name: "c", composition: (by: Labels, parts: ["a", "b"]))"#;
    scratch.file("n.ron", format!("(version: 1, nets: [{nets}])"));
    assert!(scratch.refusal("check n.ron#b").contains("cannot be composed"));
}
