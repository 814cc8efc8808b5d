//! Marking a class, and the exercises that come with Refinet.

use std::path::Path;

use refinet_core::Budget;
use refinet_core::rules::{Rule, Step};
use refinet_document::exercise::Mark;
use refinet_document::formats::native;
use refinet_document::levels::Refinement;
use refinet_document::model::{Id, NodeKind, Project};

use crate::program::Scratch;

fn exercise(number: usize) -> Project {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/exercises");
    let mut files = folder.read_dir().unwrap().map(|file| file.unwrap().path());
    let file = files.find(|file| {
        file.file_name().unwrap().to_str().unwrap().starts_with(&format!("{number}-"))
    });
    native::from_text(&std::fs::read_to_string(file.unwrap()).unwrap()).unwrap()
}

fn solved(number: usize) -> Project {
    let mut project = exercise(number);
    let (first, words) =
        (Id::from("n1"), |text: &str| text.split(' ').map(Id::from).collect::<Vec<_>>());
    let run = |project: &mut Project, steps| project.exercise.as_mut().unwrap().run = words(steps);
    let weigh = |project: &mut Project, places, weights: [u64; 3]| {
        project.exercise.as_mut().unwrap().weights =
            words(places).into_iter().zip(weights).collect();
    };
    let add = |project: &mut Project, inputs, outputs| {
        let sheet = project.net_mut(&first).unwrap();
        let new = sheet.add_node(NodeKind::Transition, Default::default());
        words(inputs).iter().for_each(|place| drop(sheet.connect(place, &new)));
        words(outputs).iter().for_each(|place| drop(sheet.connect(&new, place)));
    };
    let bubble = |project: &mut Project| {
        let sheet = project.net_mut(&first).unwrap();
        let image = |id: &Id| match id.as_str().trim_end_matches(['1', '2']) {
            kept @ ("draft" | "submit" | "publish" | "published") => kept.into(),
            _ => "in_review".into(),
        };
        sheet.refinement =
            Refinement::onto("n2".into(), sheet.node_ids().map(|id| (id.clone(), image(id))));
    };
    // Each rule is applied to all the nodes of its kind that the review has by then.
    let derive = |project: &mut Project, rules: [Rule; 2]| {
        let mut open = first.clone();
        for rule in rules {
            let sheet = project.net(&open).unwrap().clone();
            let of_kind: Vec<&Id> = if rule == Rule::R2 {
                sheet.transitions.ids().collect()
            } else {
                sheet.places.ids().collect()
            };
            for node in of_kind
                .into_iter()
                .filter(|id| !words("draft submit publish published").contains(id))
            {
                let change = project.propose(
                    &open,
                    &Step::new(rule, [node.to_string()]),
                    &Budget::default(),
                );
                open = project.take(&change.unwrap());
            }
        }
    };
    match number {
        1 => run(&mut project, "Ann_asks Bo_asks Bo_enters"),
        2 => run(&mut project, "buy sell buy sell sell sell buy sell"),
        3 => add(&mut project, "Ann_has_pen", "Ann_idle pen"),
        4 => add(&mut project, "packed unpaid", "closed"),
        5 | 6 => bubble(&mut project),
        7 => derive(&mut project, [Rule::R3, Rule::R2]),
        8 => derive(&mut project, [Rule::R1, Rule::R3]),
        9 => weigh(&mut project, "key Ann_inside Bo_inside", [1, 1, 1]),
        _ => weigh(&mut project, "seats reading writing", [1, 1, 3]),
    }
    project
}

#[test]
fn each_of_the_ten_exercises_starts_unsolved_and_can_be_solved() {
    for number in 1..=10 {
        let set = exercise(number);
        let mark = |answer| set.exercise.as_ref().unwrap().mark(answer, &Budget::default());
        assert!(matches!(mark(&set), Mark::Wrong(_)), "exercise {number}");
        assert_eq!(mark(&solved(number)), Mark::Right, "exercise {number}");
    }
}

fn class() -> Scratch {
    let (scratch, set) = (Scratch::new(), native::to_text(&exercise(4)));
    scratch
        .file("set.ron", &set)
        .file("right.ron", native::to_text(&solved(4)))
        .file("cut.ron", &set[..200]);
    scratch.file("=1+1.ron", &set).file("own-goal.ron", native::to_text(&solved(9)));
    scratch
}

#[test]
fn a_class_is_marked_row_by_row_against_the_lecturers_copy() {
    let report = class().json("grade set.ron right.ron =1+1.ron cut.ron missing.ron own-goal.ron");
    let rows = report["answers"].as_array().unwrap();
    let results: Vec<_> = rows.iter().map(|row| row["result"].as_str().unwrap()).collect();
    assert_eq!(results, ["right", "wrong", "unreadable", "unreadable", "wrong"]);
    assert_eq!((&report["passed"], &report["failed"]), (&1.into(), &4.into()));
    assert_eq!(rows[1]["trace"], serde_json::json!(["accept", "fail", "pack"]));
}

#[test]
fn an_answer_that_takes_too_long_is_a_failed_row() {
    let report = class().json("grade set.ron right.ron --time-limit 0");
    assert_eq!(report["answers"][0]["result"], "undecided");
    assert_eq!(report["failed"], 1);
}

#[test]
fn a_name_is_no_formula_in_a_spreadsheet() {
    let table = class().text("grade set.ron right.ron =1+1.ron --csv");
    let lines: Vec<&str> = table.lines().collect();
    assert_eq!(lines[1], "\"right.ron\",1,right,\"\"");
    assert!(lines[2].starts_with("\"'=1+1.ron\",0,wrong,\"After 3 steps"), "{table}");
}

#[test]
fn a_project_that_is_no_exercise_is_refused() {
    assert!(
        Scratch::new()
            .net("net.ron", "t: a > b")
            .refusal("grade net.ron net.ron")
            .contains("no exercise")
    );
}
