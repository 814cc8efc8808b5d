//! Coloured nets: `check`, `compare`, `unfold-colours` and `abstract-colours`.

use serde_json::{Value, json};

use crate::program::Scratch;

const AGENCY: &str = include_str!("../../examples/letting-agency.ron");

fn agency() -> Scratch {
    let scratch = Scratch::new();
    scratch.file("a.ron", AGENCY);
    scratch
}

fn holds<const N: usize>(answer: &Value, names: [&str; N]) -> Value {
    names.iter().map(|name| answer["properties"][name]["holds"].clone()).collect()
}

#[test]
fn the_letting_agency_has_its_verdicts_at_each_level() {
    let scratch = agency();
    for (net, expected, words) in [
        ("n1", [true, false], "Soundness depends on the data."),
        ("n2", [true, false], "Soundness depends on the data."),
        ("n3", [true, true], "Sound however the data is refined."),
        ("n4", [false, false], "Unsound however it is refined."),
    ] {
        let answer = scratch.json(&format!("check a.ron#{net}"));
        assert_eq!(holds(&answer, ["may-sound", "must-sound"]), json!(expected), "{net}");
        assert!(
            scratch.text(&format!("check a.ron#{net} --only may-sound")).contains(words),
            "{net}"
        );
    }
    let stuck = &scratch.json("check a.ron#n4")["properties"]["never-stuck"];
    assert_eq!(stuck["trace"], json!(["bring", "short", "find", "fails", "find", "fails"]));
    assert_eq!(
        (&stuck["bindings"][0], &stuck["marking"]),
        (&json!({"x": "20", "y": "1"}), &json!({"needs": "1`(20, 2)"}))
    );
}

#[test]
fn each_level_refines_the_one_above_but_for_the_slip() {
    let scratch = agency();
    let names = ["refines", "termination-preserving", "safe-data-refinement", "onto"];
    for pair in ["a.ron#n2 a.ron#n1", "a.ron#n3 a.ron#n2", "a.ron#n3 a.ron#n1"] {
        let answer = scratch.json(&format!("compare {pair}"));
        assert_eq!(
            (holds(&answer, names), &answer["soundness-carries-over"]),
            (json!([true, true, true, true]), &json!(true)),
            "{pair}"
        );
    }
    let slip = scratch.json("compare a.ron#n4 a.ron#n2");
    assert_eq!(holds(&slip, names), json!([false, false, false, true]));
    assert_eq!(slip["properties"]["refines"]["unmatched"]["transition"], "find");
    assert!(
        slip["properties"]["safe-data-refinement"]["explanation"]
            .as_str()
            .unwrap()
            .contains("false with c = 2, x = 19")
    );
}

#[test]
fn the_derived_net_is_the_level_above() {
    let scratch = agency();
    scratch.text("abstract-colours a.ron#n3 -o derived.ron");
    for pair in ["derived.ron a.ron#n2", "a.ron#n2 derived.ron", "derived.ron#n2 derived.ron"] {
        assert_eq!(
            holds(&scratch.json(&format!("compare {pair}")), ["refines", "safe-data-refinement"]),
            json!([true, true]),
            "{pair}"
        );
    }
    let refusal = scratch
        .refusal("abstract-colours a.ron#n3 --onto DEPOSIT=bool --by DEPOSIT=d=>d>20 -o no.ron");
    assert!(
        refusal.contains("does not settle the arc from “sufficient salary” to “approved”"),
        "{refusal}"
    );
}

#[test]
fn the_unfolding_and_the_cpn_file_have_the_same_state_space() {
    let scratch = agency();
    scratch.text("unfold-colours a.ron#n2 -o plain.pnml");
    scratch.text("convert a.ron#n2 bands.cpn");
    let size = |file: &str| {
        let answer = scratch.json(&format!("check {file} --only states"));
        json!([answer["states"], answer["edges"]])
    };
    assert_eq!(
        [size("a.ron#n2"), size("plain.pnml"), size("bands.cpn")],
        [(); 3].map(|()| json!(["13", "18"]))
    );
}

#[test]
fn an_error_in_an_inscription_is_refused_with_its_place() {
    let scratch = Scratch::new();
    scratch
        .file("type.ron", AGENCY.replace("c < 3", "c < true"))
        .file("zero.ron", AGENCY.replace("c < 3", "3 div c > 0"));
    assert!(
        scratch
            .refusal("check type.ron#n3")
            .contains("the guard of “find a guarantor”, line 1, column 5")
    );
    let refusal = scratch.refusal("check zero.ron#n3");
    assert!(
        refusal.contains("“find a guarantor” with c = 0, x = 20")
            && refusal.contains("division by zero"),
        "{refusal}"
    );
}

#[test]
fn a_flag_is_honoured_or_refused() {
    let scratch = agency();
    let counted = scratch.json("check a.ron#n2 --only states --semantics pt --engine explicit");
    assert_eq!(
        json!([counted["states"], counted["states-method"]]),
        json!(["13", "explicit search"])
    );
    for (call, cause) in [
        ("check a.ron --semantics elementary", "--semantics elementary does not apply"),
        ("check a.ron --engine symbolic", "--engine symbolic does not apply"),
        ("compare a.ron#n2 a.ron --finals", "--finals does not apply"),
        ("abstract-colours a.ron#n3 --by WAGE=x=>x -o no.ron", "“WAGE”, which is none of"),
        ("abstract-colours a.ron#n3 --onto RENT=unit --onto RENT=bool -o no.ron", "“RENT” twice"),
    ] {
        assert!(scratch.refusal(call).contains(cause), "{call}");
    }
}
