//! `morphism` and `compare`.

use serde_json::json;

use crate::program::Scratch;

fn line() -> Scratch {
    let scratch = Scratch::new();
    scratch.net("fine.ron", "i: s > p; a/: p > q; o: q > e; init s");
    scratch.net("coarse.ron", "i: x > y; o: y > z; init x");
    scratch
}

const MAP: &str = r#"{"s": "x", "i": "i", "p": "y", "a": "y", "q": "y", "o": "o", "e": "z"}"#;
const CHECK: &str = "morphism fine.ron coarse.ron --map map.json";

#[test]
fn the_map_that_is_found_passes_when_it_is_given() {
    let scratch = line();
    let found = scratch.json("morphism fine.ron coarse.ron");
    assert_eq!(found["map"], serde_json::from_str::<serde_json::Value>(MAP).unwrap());
    let checked = scratch.file("map.json", found["map"].to_string()).json(CHECK);
    let properties = checked["properties"].as_object().unwrap();
    assert_eq!(properties.values().filter(|it| it["holds"] == true).count(), 8);
    assert_eq!(scratch.json("morphism coarse.ron fine.ron")["properties"]["alpha"]["holds"], false);
}

#[test]
fn a_broken_clause_is_named_with_its_nodes_and_its_mend() {
    let scratch = line();
    scratch.file("map.json", MAP.replace(r#""q": "y""#, r#""q": "z""#));
    let first = &scratch.json(CHECK)["properties"]["alpha"]["violations"][0];
    assert_eq!((&first["clause"], &first["nodes"]), (&json!("4"), &json!(["a", "q"])));
    assert!(scratch.text(CHECK).contains("Try: Map “q” onto “y”."));
    assert_eq!(scratch.run(&format!("{CHECK} --require alpha,bisimilar")).status.code(), Some(1));
}

#[test]
fn a_bad_map_or_net_is_refused_with_the_cause() {
    let scratch = line();
    let refusal = |map: &str| scratch.file("map.json", map).refusal(CHECK);
    assert!(refusal(&MAP.replace(r#""a""#, r#""b""#)).contains("map.json: the map names “b”"));
    assert!(refusal(&MAP.replace(r#""z""#, r#""w""#)).contains("sends “e” to “w”"));
    assert!(refusal(&MAP.replace(r#""a": "y","#, "")).contains("misses “a”"));
    assert!(refusal(&MAP.replace('}', r#", "s": "y"}"#)).contains("gives “s” two images"));
    assert!(refusal("[1]").contains("not a JSON object"));
    scratch.net("fine.ron", "i: s > p*2; a/: p > q; o: q > e; init s");
    assert!(scratch.refusal("morphism fine.ron coarse.ron").contains("has a weight"));
}

#[test]
fn outside_the_theory_a_map_is_still_judged_by_behaviour() {
    let scratch = line();
    scratch.file("map.json", MAP).net("fine.ron", "i: s > p*2; a/: p > q; o: q > e; init s");
    let found = &scratch.json(CHECK)["properties"];
    assert!(found["omega"]["holds"].is_null() && found["alpha"]["holds"].is_null());
    assert!(found["alpha"]["reason"].as_str().unwrap().contains("has a weight"));
    assert_eq!(found["bisimilar"]["holds"], false);
    scratch.net("coarse.ron", "i: x > y*2; o: y > z; init x");
    assert_eq!(scratch.json(CHECK)["properties"]["bisimilar"]["holds"], true);
}

#[test]
fn compare_gives_both_runs_of_a_difference() {
    let scratch = line();
    scratch.net("early.ron", "i: x > y; j/i: x > w; o: y > z; init x");
    let same = &scratch.json("compare fine.ron coarse.ron")["properties"];
    assert_eq!(
        (&same["isomorphic"]["holds"], &same["weakly-bisimilar"]["holds"]),
        (&json!(false), &json!(true))
    );
    let other = &scratch.json("compare coarse.ron early.ron")["properties"]["weakly-bisimilar"];
    assert_eq!((&other["trace"], &other["other-trace"]), (&json!(["i"]), &json!(["j"])));
}

#[test]
fn a_net_is_compared_with_a_transition_system_by_its_marking_graph() {
    let scratch = line();
    scratch.file("system.aut", "des (0, 2, 3)\n(0, \"i\", 1)\n(1, \"o\", 2)\n");
    let holds = |net: &str| {
        let found = scratch.json(&format!("compare {net} system.aut"));
        ["isomorphic", "weakly-bisimilar"].map(|name| found["properties"][name]["holds"].clone())
    };
    assert_eq!(holds("coarse.ron"), [true, true]);
    assert_eq!(holds("fine.ron"), [false, true]);
}

#[test]
fn the_examples_are_what_they_claim_to_be() {
    let scratch = Scratch::new();
    scratch.file("reviewers.ron", include_str!("../../examples/two-reviewers.ron"));
    scratch.file("office.ron", include_str!("../../examples/secretariat.ron"));
    let failing = |pair: &str| -> Vec<String> {
        let found = scratch.json(&format!("morphism {pair} --stored"));
        let properties = found["properties"].as_object().unwrap().iter();
        properties.filter(|(_, it)| it["holds"] != true).map(|(name, _)| name.clone()).collect()
    };
    assert_eq!(failing("reviewers.ron reviewers.ron#Agreement"), ["non-interfering", "bisimilar"]);
    for pair in
        ["office.ron office.ron#n2", "office.ron#n2 office.ron#n3", "office.ron office.ron#n3"]
    {
        assert_eq!(failing(pair), [""; 0], "{pair}");
    }
    assert!(
        scratch.refusal("morphism office.ron#n3 office.ron --stored").contains("stores no map")
    );
}

#[test]
fn finals_are_honoured_for_nets_and_refused_for_what_has_none() {
    let scratch = line();
    scratch
        .net("done.ron", "t: a > b; init a; final b")
        .net("open.ron", "t: a > b; init a; final a");
    let holds = |flag: &str| {
        let found = scratch.json(&format!("compare done.ron open.ron {flag}"));
        found["properties"]["weakly-bisimilar"]["holds"].clone()
    };
    assert_eq!([holds(""), holds("--finals")], [true, false]);
    scratch.net("loop.ron", "t: a > b; u: b > a; init a");
    assert!(scratch.text("compare done.ron loop.ron --finals").contains("no final marking"));
    scratch.file("system.aut", "des (0, 1, 2)\n(0, t, 1)\n");
    assert!(scratch.refusal("compare done.ron system.aut --finals").contains("--finals"));
}

#[test]
fn the_stored_map_is_the_same_one_with_and_without_kind() {
    let scratch = Scratch::new();
    let text = include_str!("../../examples/two-reviewers.ron");
    let mut project = refinet_document::formats::native::from_text(text).unwrap();
    let [from, to] = [0, 1].map(|at| project.nets[at].id.clone());
    let mut edited = project.mapping(&from, &to).unwrap();
    let places = &project.nets[0].places;
    let [first, idle] = [true, false].map(|is_marked| {
        let (id, _) = places.iter().find(|(_, it)| (it.tokens > 0) == is_marked).unwrap();
        refinet_document::maps::Element::Node(id.clone())
    });
    let (_, image) = edited.related().find(|(it, _)| *it == idle).unwrap();
    edited.forget(&first);
    edited.relate(&first, &image);
    project.maps.set(edited);
    scratch.file("p.ron", refinet_document::formats::native::to_text(&project)).file("q.ron", text);
    for kind in ["", "--kind alpha"] {
        let call = |pair: &str| format!("morphism {pair}#Agreement --stored {kind}");
        let found = scratch.json(&call("p.ron p.ron"));
        assert_eq!(found["properties"]["alpha"]["holds"], false, "{kind}");
        assert!(found["warnings"].to_string().contains("the bubbles differ"));
        assert_eq!(scratch.json(&call("q.ron q.ron"))["properties"]["alpha"]["holds"], true);
        assert!(scratch.refusal(&call("p.ron q.ron")).contains("not in one project"));
    }
}
