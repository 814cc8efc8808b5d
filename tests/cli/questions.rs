//! End to end: `check --ask` and `check --queries`.

use serde_json::{Value, json};

use crate::program::Scratch;

const RETRY: &str =
    "send: start > wait; lose: wait > lost; again: lost > wait; answer: wait > done; init start";

fn retry() -> Scratch {
    let scratch = Scratch::new();
    scratch.net("n.ron", RETRY);
    scratch
}

fn column(answer: &Value, key: &str) -> Value {
    answer["queries"].as_array().unwrap().iter().map(|row| row[key].clone()).collect()
}

/// Each formula is written `tag(…, …)`, with a bare word for text.
fn formula_file(kind: &str, formulas: &[&str]) -> String {
    let mut file = String::from("<property-set xmlns=\"http://mcc.lip6.fr/\">\n");
    for (number, formula) in formulas.iter().enumerate() {
        file += &format!("<property><id>Retry-{kind}-{number}</id><formula>");
        let mut open = Vec::new();
        for piece in formula.split_inclusive(['(', ',', ')']).map(str::trim) {
            file += &match piece.split_at(piece.len() - 1) {
                (tag, "(") => {
                    open.push(tag);
                    format!("<{tag}>")
                }
                (text, ")") => format!("{text}</{}>", open.pop().unwrap()),
                (text, _) => text.to_owned(),
            };
        }
        file += "</formula></property>\n";
    }
    file + "</property-set>\n"
}

#[test]
fn a_failure_on_an_unfair_run_has_its_loop_and_names_the_fairness_that_helps() {
    let answer = retry().json("check n.ron --ask eventually(final) --ask always(possibly(done))");
    assert_eq!(column(&answer, "holds"), json!([false, true]));
    let failure = &answer["queries"][0];
    assert_eq!(failure["id"], "eventually(final)");
    assert_eq!(
        [&failure["trace"], &failure["loop"]],
        [&json!(["send"]), &json!(["lose", "again"])]
    );
    assert!(failure["remarks"][0].as_str().unwrap().ends_with("holds under strong fairness."));
}

#[test]
fn queries_can_be_required_and_an_unknown_name_is_refused_with_its_column() {
    let scratch = retry();
    let status = |formula| {
        scratch.run(&format!("check n.ron --ask {formula} --require queries")).status.code()
    };
    assert_eq!([status("never(deadlock)"), status("never(lost)")], [Some(0), Some(1)]);
    let refusal = scratch.refusal("check n.ron --ask never(losst)");
    assert!(refusal.contains("at column 7: no place is named “losst”"), "{refusal}");
}

#[test]
fn contest_files_are_read_in_their_own_logic_by_every_engine() {
    let scratch = retry();
    let done = "integer-le(integer-constant(1), tokens-count(place(done)))";
    let then_nothing = format!("disjunction(negation({done}), all-paths(next(false())))");
    let branching = [
        &*format!("all-paths(globally({then_nothing}))"),
        &format!("all-paths(finally({done}))"),
        &format!("exists-path(until(before(negation({done})), reach(deadlock())))"),
        "exists-path(finally(conjunction(is-fireable(transition(lose)), is-fireable(transition(again)))))",
    ];
    let linear = [
        &*format!("all-paths(globally(disjunction(negation({done}), next({done}))))"),
        &format!("all-paths(globally(disjunction(negation({done}), next(false()))))"),
        "all-paths(next(is-fireable(transition(answer))))",
    ];
    scratch.file("ctl.xml", formula_file("CTL", &branching));
    scratch.file("ltl.xml", formula_file("LTL", &linear));
    scratch.file("most.xml", formula_file("Bounds", &["place-bound(place(wait), place(lost))"]));
    for engine in ["auto", "explicit", "symbolic"] {
        let ask = |file| scratch.json(&format!("check n.ron --queries {file} --engine {engine}"));
        assert_eq!(column(&ask("ctl.xml"), "holds"), json!([true, false, true, false]));
        assert_eq!(column(&ask("ltl.xml"), "holds"), json!([true, false, true]));
        assert_eq!(column(&ask("most.xml"), "bound"), json!([1]));
    }
}

/// Forty clients share two keys.
#[test]
fn each_kind_of_formula_is_answered_on_a_net_too_large_to_list() {
    let ring = |at| {
        format!(
            "ask{at}: idle{at} > wait{at}; enter{at}: wait{at} key > inside{at}; \
            leave{at}: inside{at} > idle{at} key; init idle{at}"
        )
    };
    let scratch = Scratch::new();
    scratch.net("n.ron", &format!("{}; init key*2", Vec::from_iter((0..40).map(ring)).join(";")));
    let inside = "place(inside0), place(inside1), place(inside39)";
    let at_least = |count| format!("integer-le(integer-constant({count}), tokens-count({inside}))");
    let [one, two, three] = [1, 2, 3].map(at_least);
    let fires = |name| format!("is-fireable(transition({name}))");
    let (ask, enter, leave) = (fires("ask0"), fires("enter0"), fires("leave0"));
    let branching = [
        (format!("exists-path(finally({two}))"), true),
        (format!("exists-path(finally({three}))"), false),
        (format!("all-paths(globally(negation(conjunction({enter}, {two}))))"), true),
        (format!("all-paths(globally(disjunction({ask}, {enter}, {leave})))"), false),
        (format!("all-paths(globally(exists-path(finally({leave}))))"), true),
        (format!("all-paths(finally({one}))"), false),
    ];
    let linear = [
        (format!("all-paths(globally(finally({ask})))"), false),
        (
            format!("all-paths(globally(disjunction(negation({ask}), next(negation({leave})))))"),
            true,
        ),
        (format!("all-paths(finally(globally(negation({three}))))"), true),
    ];
    for (kind, sample) in [("CTL", &branching[..]), ("LTL", &linear[..])] {
        let (formulas, truths): (Vec<&str>, Vec<bool>) =
            sample.iter().map(|(formula, holds)| (formula.as_str(), holds)).unzip();
        scratch.file("f.xml", formula_file(kind, &formulas));
        assert_eq!(column(&scratch.json("check n.ron --queries f.xml"), "holds"), json!(truths));
    }
    scratch.file("f.xml", formula_file("Bounds", &[&format!("place-bound({inside})")]));
    assert_eq!(column(&scratch.json("check n.ron --queries f.xml"), "bound"), json!([2]));
}

#[test]
fn a_formula_file_that_is_not_understood_is_refused_with_the_cause() {
    let scratch = retry();
    for (formula, cause) in [
        ("all-paths(finally(is-fireable(transition(wait))))", "no transition with the id “wait”"),
        ("all-paths(soon(true()))", "<soon> is not understood"),
        ("negation(true(), true())", "holds 2 elements, and takes 1"),
        ("exists-path(finally(globally(true())))", "neither CTL nor LTL"),
    ] {
        scratch.file("f.xml", formula_file("CTL", &[formula]));
        let refusal = scratch.refusal("check n.ron --queries f.xml");
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn a_coloured_net_is_asked_about_its_token_counts() {
    let scratch = Scratch::new();
    scratch.file("a.ron", include_str!("../../examples/letting-agency.ron"));
    let answer =
        scratch.json("check a.ron --ask eventually(closed) --ask always(possibly(closed))");
    assert_eq!(column(&answer, "holds"), json!([false, true]));
    assert_eq!(answer["queries"][0]["loop"], json!(["find", "fails"]));
}
