//! End to end: `compose`, `services`, `visibility`, and the examples that go with them.

use serde_json::{Value, json};

use crate::program::Scratch;

fn holds(report: &Value, property: &str) -> Option<bool> {
    report["properties"][property]["holds"].as_bool()
}

#[test]
fn three_nets_compose_by_labels_and_a_loose_channel_is_named() {
    let scratch = Scratch::new();
    scratch
        .net("a.ron", "t/x!: i > m; u/lost!: m > o; init i; final o")
        .net("b.ron", "t/x?: i > m; u/y!: m > o; init i; final o")
        .net("c.ron", "t/y?: i > o; init i; final o");
    for out in ["whole.pnml", "whole.ron"] {
        let report = scratch.json(&format!("compose a.ron b.ron c.ron --by labels -o {out}"));
        assert_eq!(
            report["warnings"][0],
            "channel “lost” has no receiver, so “lost!” sends nothing"
        );
        assert_eq!(scratch.json(&format!("info {out}"))["places"], 10);
        assert_eq!(holds(&scratch.json(&format!("check {out}")), "sound"), Some(true));
    }
}

#[test]
fn composition_on_an_interface_reports_its_square_and_refuses_a_wrong_map() {
    let scratch = Scratch::new();
    scratch
        .net("i.ron", "t: a > b; u: b > c; init a")
        .net("p.ron", "t: a > b; v: b > d; u: d > c; init a")
        .file("p.json", r#"{"a":"a","b":"b","v":"b","d":"b","c":"c","t":"t","u":"u"}"#)
        .file("bad.json", r#"{"a":"a","b":"b","v":"b","d":"c","c":"c","t":"t","u":"u"}"#);
    let call = |map| {
        format!(
            "compose p.ron p.ron --by interface --interface i.ron --map p.json --map {map} -o o.pnml"
        )
    };
    assert!(scratch.refusal(&call("bad.json")).contains("is no α-morphism"));
    assert!(!scratch.path("o.pnml").exists());
    let report = scratch.json(&call("p.json"));
    for property in ["onto-first", "onto-second", "commutes", "bisimilar-to-second"] {
        assert_eq!(holds(&report, property), Some(true), "{property}");
    }
    assert_eq!((&report["maps"][0]["v"], &report["maps"][1]["v"]), (&json!("v"), &json!("b_r")));
}

#[test]
fn what_is_no_place_cannot_be_observed() {
    let scratch = Scratch::new();
    scratch.net("n.ron", "t: a > b; init a");
    assert!(scratch.refusal("visibility n.ron --observed t").contains("“t” is no place"));
    assert!(scratch.text("visibility n.ron").contains("No place is observed"));
    scratch.file("t.ron", include_str!("../../examples/travel-agency.ron"));
    assert!(scratch.refusal("visibility t.ron#Bank --observed debit").contains("interface place"));
}

#[test]
fn the_time_limit_of_compose_holds_for_the_layout_of_its_parts() {
    let scratch = Scratch::new();
    scratch.net("a.ron", "t: i > o; init i; final o");
    let call = "compose a.ron a.ron --by labels -o whole.pnml";
    assert!(!scratch.text(call).contains("not laid out"));
    assert!(scratch.text(&format!("{call} --time-limit 0")).contains("the time limit ran out"));
}

#[test]
fn the_online_shop_is_sound() {
    let scratch = Scratch::new();
    scratch.file("shop.ron", include_str!("../../examples/online-shop.ron"));
    assert_eq!(holds(&scratch.json("check shop.ron"), "sound"), Some(true));
}

#[test]
fn the_travel_agency_fails_at_the_bank_until_it_stops_forgetting() {
    let (scratch, text) = (Scratch::new(), include_str!("../../examples/travel-agency.ron"));
    let call = "services t.ron#Agency t.ron#Hotel t.ron#Payment t.ron#Bank";
    let report = scratch.file("t.ron", text).json(call);
    let links: Vec<_> = report["links"].as_array().unwrap().iter().map(|it| &it["holds"]).collect();
    assert_eq!(links, [true, true, false]);
    assert_eq!(report["links"][2]["trace"], json!(["forward", "check", "forget"]));
    assert_eq!(
        (holds(&report, "by-links"), holds(&report, "weakly-terminating")),
        (None, Some(false))
    );
    let mended: Vec<_> = text.lines().filter(|line| !line.contains("\"forget\"")).collect();
    let report = scratch.file("t.ron", mended.join("\n")).json(call);
    assert_eq!(holds(&report, "by-links"), Some(true));
}

#[test]
fn the_key_server_hides_its_key_and_nothing_else() {
    let scratch = Scratch::new();
    let report = scratch
        .file("k.ron", include_str!("../../examples/key-server.ron"))
        .json("visibility k.ron");
    assert_eq!(report["invisible"], json!(["fresh", "old"]));
    assert_eq!(report["covers"]["idle"], json!(["received", "signed"]));
    assert_eq!(
        report["entropy"][0]["places"],
        json!({"fresh": 1, "old": 1, "received": 0, "signed": 0})
    );
}
