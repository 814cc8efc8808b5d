//! `rules`, `apply`, `abstract`.

use serde_json::json;

use crate::program::Scratch;

const CHOICE: &str = "a: s > p; b: s > p; c: p > e; init s; final e";

#[test]
fn refinements_chain_through_a_project_and_are_abstracted_away_again() {
    let scratch = Scratch::new();
    scratch.net("net.ron", CHOICE);
    let split = scratch.json("apply net.ron --rule R4 --at p --part b -o split.ron");
    assert_eq!((&split["map"]["p4"], &split["map"]["t4"]), (&json!("p"), &json!("c")));
    scratch.json("apply split.ron --rule r3 --at p4 -o long.ron");
    let listed = scratch.json("rules long.ron");
    assert_eq!(listed["derivation"], json!(["R4 p", "R3 p 2"]));
    assert_eq!(listed["replays"], true);
    assert_eq!(listed["matches"][0], json!({"rule": "A3", "nodes": ["t5"], "part": []}));
    let text = scratch.text("abstract long.ron -o small.pnml");
    assert!(text.contains("from 10 nodes to 6; every order"), "{text}");
    assert!(!text.contains("warning"), "{text}");
    assert_eq!(scratch.json("info small.pnml")["places"], 3);
}

#[test]
fn what_is_not_kept_is_hidden_and_a_changed_verdict_is_told() {
    let scratch = Scratch::new();
    scratch.net("net.ron", "a: s > p q; b: p > x; again: x > p; c: x q > e; init s");
    scratch.net("hidden.ron", "a: s > p; c/: p > e; init s");
    assert_eq!(scratch.json("abstract net.ron --keep a -o small.pnml")["map"]["a"], "a");
    let compared = scratch.json("compare hidden.ron small.pnml");
    assert_eq!(compared["properties"]["weakly-bisimilar"]["holds"], true);
    assert_eq!(scratch.json("info small.pnml")["transitions"], 1);
    scratch.net("ends.ron", "a: s > x; b: s > y; init s");
    assert!(scratch.text("abstract ends.ron -o one.pnml").contains("from “not sound” to “sound”"));
}

#[test]
fn a_handle_names_its_added_nodes() {
    let scratch = Scratch::new();
    scratch.net("net.ron", "a: s > p; b: p > e; init s");
    let answer = scratch.json("apply net.ron --rule handle --at p -o out.pnml");
    assert_eq!(answer["added"], json!(["p4", "p5", "t3"]));
    assert_eq!(answer["properties"]["gamma"]["holds"], true);
}

#[test]
fn a_refusal_names_its_cause_and_writes_nothing() {
    let scratch = Scratch::new();
    scratch.net("net.ron", CHOICE).net("weights.ron", "t: a*2 > b; u: b > a; v: b > a; init a");
    for (arguments, cause) in [
        ("apply net.ron --rule R4 --at p", "some but not all of the input transitions"),
        ("apply net.ron --rule R4 --at p --part a,b", "one input transition at least must stay"),
        ("apply net.ron --rule R4 --at p --part c", "“c” is no input transition of “p”"),
        ("apply net.ron --rule R4 --at p --part nobody", "input"),
        ("apply net.ron --rule R1 --at p --part a", "nothing to choose"),
        ("apply net.ron --rule A2 --at a,b", "different labels"),
        ("apply net.ron --rule A1 --at p,p", "two different places"),
        ("apply net.ron --rule R1 --at nobody", "no node has the id “nobody”"),
        ("apply net.ron --rule R9 --at p", "no rule is called “R9”"),
        ("apply weights.ron --rule R4 --at a --part u", "from “a” to “t” has a weight"),
        ("abstract net.ron --keep p", "“p” is a place"),
        ("abstract net.ron --keep nobody", "no node has the id “nobody”"),
    ] {
        let message = scratch.refusal(&format!("{arguments} -o out.pnml"));
        assert!(message.contains(cause), "{arguments}: {message}");
        assert!(!scratch.path("out.pnml").exists());
    }
}
