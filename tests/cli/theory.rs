//! The table in `docs/theory.md`: it has a row for each number of each paper, and every row is true.
//! Then what a row is too short to show.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::{Value, json};

use crate::program::Scratch;

/// For each paper, the numbers of its definitions, propositions, theorems, lemmas and corollaries.
const NUMBERS: [&str; 5] = [
    "Def. 1–11; Prop. 1–5; Lemma 1–3",
    "Def. 1–3; Prop. 1–6; Cor. 1, 2",
    "Def. 1–74; Prop. 1–52; Thm. 1–14; Lemma 1–5",
    "Def. 1–17; Thm. 1–7; Lemma 1–7; Cor. 1, 2",
    "Def. 1–5, 7, 8; Thm. 6, 9, 10",
];

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// For each paper its rows, and for each row its four cells.
fn tables() -> Vec<Vec<Vec<String>>> {
    let page = std::fs::read_to_string(root().join("docs/theory.md")).unwrap();
    let cells =
        |line: &str| line.split('|').skip(1).take(4).map(|it| it.trim().to_owned()).collect();
    let rows = |section: &str| {
        section.lines().filter(|it| it.starts_with('|')).skip(2).map(cells).collect()
    };
    page.split("\n### ").skip(1).map(rows).collect()
}

fn numbers(cell: &str) -> Vec<(&str, u32)> {
    let mut found = Vec::new();
    for (kind, ranges) in cell.split("; ").map(|it| it.split_once(' ').unwrap()) {
        for range in ranges.split(", ").filter(|_| kind != "Section") {
            let (first, last) = range.split_once('–').unwrap_or((range, range));
            found.extend((first.parse().unwrap()..=last.parse().unwrap()).map(|it| (kind, it)));
        }
    }
    found
}

#[test]
fn each_number_has_a_row() {
    let tables = tables();
    assert_eq!(tables.len(), NUMBERS.len());
    for (rows, all) in tables.iter().zip(NUMBERS) {
        let listed: BTreeSet<_> = rows.iter().flat_map(|row| numbers(&row[0])).collect();
        let all = BTreeSet::from_iter(numbers(all));
        assert_eq!(Vec::from_iter(all.symmetric_difference(&listed)), [] as [&(&str, u32); 0]);
    }
}

#[test]
fn each_command_says_what_its_row_claims() {
    let scratch = Scratch::new();
    for file in root().join("examples").read_dir().unwrap().map(|it| it.unwrap()) {
        if file.path().is_file() {
            scratch.file(file.file_name().to_str().unwrap(), std::fs::read(file.path()).unwrap());
        }
    }
    let mut wrong = Vec::new();
    for row in tables().concat() {
        let (commands, claim) = (row[2].split('`').skip(1).step_by(2), row[3].trim_matches('`'));
        let reports: Vec<String> = commands.map(|command| scratch.text(command)).collect();
        assert!(!row[2].is_empty() && reports.is_empty() == claim.is_empty(), "{row:?}");
        // A claim ends with a word, so that “✓ g” is not met by “✓ gamma”.
        let says = |report: &String| {
            let mut rests = report.match_indices(claim).map(|(at, _)| &report[at + claim.len()..]);
            rests.any(|rest| !rest.starts_with(|it: char| it.is_alphanumeric() || it == '-'))
        };
        wrong.extend(reports.last().filter(|it| !says(it)).map(|it| format!("{row:?}:\n{it}")));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

fn with_example(name: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.file("it.ron", std::fs::read(root().join(format!("examples/{name}.ron"))).unwrap());
    scratch
}

fn holds(report: &Value, property: &str) -> Option<bool> {
    report["properties"].get(property).unwrap_or_else(|| panic!("{property}: {report}"))["holds"]
        .as_bool()
}

#[test]
fn signed_invariants_and_redundant_places_are_listed() {
    let report = with_example("gloves").json("structure it.ron");
    assert_eq!(report["signed-place-invariants"], json!([{"left": 1, "right": -1, "sewn": -1}]));
    assert_eq!(
        report["redundant-places"],
        json!([{"place": "left", "implied-by": ["right", "sewn"]}])
    );
}

#[test]
fn a_map_that_was_found_can_be_given_back() {
    let scratch = with_example("parcels");
    for (ends, kind) in [("it.ron it.ron#n3", "theta"), ("it.ron#s1 it.ron#s3", "gamma")] {
        let found = scratch.json(&format!("morphism {ends} --kind {kind} --search"));
        scratch.file("map.json", found["map"].to_string());
        assert_eq!(
            holds(&scratch.json(&format!("morphism {ends} --kind {kind} --map map.json")), kind),
            Some(true)
        );
    }
    assert_eq!(
        holds(&scratch.json("morphism it.ron#n3 it.ron --kind theta --search"), "theta"),
        Some(false)
    );
    assert!(
        scratch.refusal("morphism it.ron it.ron#n3 --kind rho --search").contains("n-hat or theta")
    );
}

#[test]
fn what_is_no_handle_is_refused_with_the_reason() {
    let scratch = with_example("handles");
    assert_eq!(
        scratch.json("take-off it.ron --at raw,chopped,fried -o bare.pnml")["at"],
        "waiting"
    );
    assert_eq!(scratch.json("info bare.pnml")["places"], 6);
    assert!(scratch.refusal("take-off it.ron --at raw,chopped").contains("no place between them"));
    assert!(scratch.refusal("take-off it.ron --at raw,dirty").contains("all tie it to the rest"));
}

#[test]
fn a_poll_is_refined_and_becomes_a_pattern_itself() {
    let scratch = Scratch::new();
    assert_eq!(
        scratch.json("pattern poll --parties 6 -o poll.ron")["parts"].as_array().unwrap().len(),
        6
    );
    scratch.text("apply poll.ron#Chair --rule R3 --at p1 -o refined.ron");
    assert_eq!(holds(&scratch.json("by-pattern refined.ron#Poll"), "sound"), Some(true));
    scratch.text("pattern refined.ron#Poll -o again.ron");
    assert_eq!(
        scratch.json("info again.ron")["places"],
        scratch.json("info refined.ron#Poll")["places"]
    );

    scratch
        .net("a.ron", "t/x?: i > p; u/y!: p > o; init i")
        .net("b.ron", "t/y?: i > p; u/x!: p > o; init i");
    scratch.text("compose a.ron b.ron --by labels -o stuck.ron");
    assert!(scratch.refusal("pattern stuck.ron -o no.ron").contains("a pattern must be sound"));
    assert_eq!(
        holds(&scratch.json("by-pattern a.ron b.ron --like a.ron --like b.ron"), "sound"),
        None
    );
    assert!(scratch.refusal("pattern exchange --parties 4 -o no.ron").contains("--parties"));
}

#[test]
fn a_tree_grows_step_by_step_and_stays_in_the_class() {
    let scratch = with_example("claim");
    scratch.net("order.ron", "a: i > p; b: p > q; c: q > r; d: r > o; init i");
    scratch.text("grow order.ron --partner -o tree.ron");
    let refined = scratch.json("grow tree.ron --pair p -o tree.ron");
    assert_eq!(refined["links"][0]["by-construction"]["holds"], true);
    let grown = scratch.json("grow tree.ron --outsource q -o tree.ron");
    assert_eq!(
        (grown["services"].as_array().unwrap().len(), holds(&grown, "by-links")),
        (3, Some(true))
    );
    assert!(
        scratch
            .refusal("grow it.ron --pair filed -o no.ron")
            .contains("synchronised with no place")
    );
    assert!(scratch.refusal("grow it.ron --refine filed -o no.ron").contains("one --by"));
}

#[test]
fn an_attacker_is_named_on_the_command_line() {
    let (scratch, server) = (Scratch::new(), "ask: idle > busy; tell: busy > idle; init idle");
    scratch
        .net("i.ron", server)
        .net("once.ron", "ask: idle fresh > busy used; tell: busy > idle; init idle fresh");
    scratch.file("map.json", r#"{"ask": "ask", "tell": "tell", "idle": "idle", "busy": "busy"}"#);
    let glue = "--by interface --interface i.ron --morphisms n-hat --map map.json --map map.json";
    let composed = scratch.json(&format!("compose once.ron i.ron {glue} --attacker 2 -o it.ron"));
    for report in [composed, scratch.json("visibility it.ron")] {
        assert_eq!([holds(&report, "nnv"), holds(&report, "snnv")], [Some(true), Some(false)]);
        assert_eq!(report["properties"]["snnv"]["trace"], json!(["ask", "tell", "ask"]));
    }
}

#[test]
fn an_abstraction_on_the_command_line_overrides_the_stored_one() {
    let scratch = with_example("letting-agency");
    let is_safe = |by: &str| {
        holds(&scratch.json(&format!("compare it.ron#n3 it.ron#n2 {by}")), "safe-data-refinement")
    };
    assert_eq!([is_safe(""), is_safe("--by SALARY=y=>low")], [Some(true), Some(false)]);
}
