use refinet_core::Budget;
use refinet_core::rules::{Rule, Step};

mod kinds;
mod sheets;

use super::*;
use crate::diagnosis::SavedRun;
use crate::formats::native;
use crate::levels::Refinement;
use crate::model::{Id, Project, Sheet, Table};

const LOCKS: &str = "a1: a x > a_; a2: a_ y > a x y; b1: b y > b_; b2: b_ x > b x y; init a b x y";

fn sheet(name: &str, notation: &str) -> Sheet {
    Sheet::from_net(name, &notation.parse().unwrap())
}

fn set(notation: &str, target: Option<&str>, goal: Goal) -> Project {
    let mut project = Project::of(sheet("Net", notation));
    let target = target.map(|target| project.add(sheet("Goal", target)));
    project.set_exercise(&"n1".into(), target.as_ref(), goal, "task").unwrap();
    assert_eq!(native::from_text(&native::to_text(&project)).unwrap(), project);
    project
}

/// "right", or the sentence of the counterexample.
fn marked(exercise: &Project, answer: impl FnOnce(&mut Project)) -> String {
    let mut copy = exercise.clone();
    answer(&mut copy);
    match exercise.exercise.as_ref().unwrap().mark(&copy, &Budget::default()) {
        Mark::Right => "right".to_owned(),
        Mark::Wrong(why) => why.sentence,
        Mark::Undecided(why) => format!("undecided: {why}"),
    }
}

fn counts(entries: &[(&str, u64)]) -> Table<u64> {
    entries.iter().map(|(id, count)| ((*id).into(), *count)).collect()
}

#[test]
fn a_run_is_tried_on_the_lecturers_net_against_the_lecturers_goal() {
    let exercise = set(LOCKS, None, Goal::Reach(counts(&[("a_", 1), ("b_", 1)])));
    let with_run = |steps: &[&str]| {
        marked(&exercise, |answer| {
            let own = answer.exercise.as_mut().unwrap();
            (own.run, own.goal) = (
                steps.iter().map(|id| (*id).into()).collect(),
                Goal::Reach(counts(&[("a_", 1), ("b", 1), ("y", 1)])),
            );
        })
    };
    assert_eq!(with_run(&["b1", "a1"]), "right");
    assert_eq!(with_run(&["a1"]), "After this run “b” holds 1 token, and should hold 0.");
    assert_eq!(
        with_run(&["a1", "a1"]),
        "It breaks at step 2: “a1” lacks a token on “a” and lacks a token on “x”."
    );
    assert_eq!(with_run(&[]), "No run has been handed in.");
    let with_saved = |runs: &[&[&str]]| {
        marked(&exercise, |answer| {
            let saved = |steps: &&[&str]| SavedRun {
                steps: steps.iter().map(|id| (*id).into()).collect(),
                ..Default::default()
            };
            answer.net_mut(&"n1".into()).unwrap().debugging.runs = runs.iter().map(saved).collect();
        })
    };
    assert_eq!(with_saved(&[&["a1"], &["b1", "a1"]]), "right");
    assert_eq!(with_saved(&[&["a1"]]), with_run(&["a1"]));
}

#[test]
fn a_deadlock_is_not_mended_by_the_cheap_ways() {
    let mut exercise = set(LOCKS, None, Goal::Mend);
    let with = |exercise: &Project, notation: &str| {
        marked(exercise, |answer| {
            drop(answer.net_mut(&"n1".into()).unwrap().adopt(&notation.parse().unwrap()))
        })
    };
    let taking_turns =
        "a1: a x m > a_; a2: a_ y > a x y n; b1: b y n > b_; b2: b_ x > b x y m; init a b x y m";
    assert_eq!(with(&exercise, &format!("{LOCKS}; back: a_ > a x")), "right");
    assert_eq!(with(&exercise, taking_turns), "right");
    for (notation, why) in [
        (LOCKS.to_owned(), "After 2 steps nothing can fire"),
        (format!("{LOCKS}; final a_ b_"), "After 2 steps nothing can fire"),
        (format!("{LOCKS}; idle: s > s; init s"), "only the new transitions"),
        (format!("{LOCKS}; gift: a_ b_ > a_ b_ x y"), "which they never could"),
        (format!("{LOCKS}; init x*2"), "The tokens on “x” were changed"),
        (LOCKS.replace("b1: b y", "b1: b y never"), "“b1” can no longer fire at all"),
        (
            LOCKS.replace("a2: a_ y > a x y", "a2: a_ > a x"),
            "An arc between “y” and “a2” was changed",
        ),
        ("a1: a x > a_; a2: a_ y > a x y; init a x y".to_owned(), "“b” was deleted"),
    ] {
        assert!(
            with(&exercise, &notation).contains(why),
            "{notation}: {}",
            with(&exercise, &notation)
        );
    }

    let twice = SavedRun {
        name: "twice".to_owned(),
        steps: ["a1", "a2", "a1"].map(Id::from).into(),
        ..SavedRun::default()
    };
    exercise.net_mut(&"n1".into()).unwrap().debugging.runs.push(twice);
    exercise.set_exercise(&"n1".into(), None, Goal::Mend, "task").unwrap();
    assert_eq!(
        with(&exercise, taking_turns),
        "The run “twice” is lost: “a1” cannot fire as its step 3."
    );
}

#[test]
fn a_map_must_be_an_alpha_morphism_between_the_lecturers_nets() {
    let exercise = set(
        "go: i > a; s/: a > b; end: b > o; init i",
        Some("go: i > w; end: w > o; init i"),
        Goal::Bubble,
    );
    let with = |image_of_b: &str| {
        marked(&exercise, |answer| {
            let pairs = [
                ("i", "i"),
                ("go", "go"),
                ("a", "w"),
                ("s", "w"),
                ("b", image_of_b),
                ("end", "end"),
                ("o", "o"),
            ];
            answer.net_mut(&"n1".into()).unwrap().refinement =
                Refinement::onto("n2".into(), pairs.map(|(a, b)| (a.into(), b.into())));
        })
    };
    assert_eq!(with("w"), "right");
    assert_eq!(with("o"), "“end” takes from “b”, but its image “end” does not take from “o”.");
    assert_ne!(marked(&exercise, |_| {}), "right");
}

#[test]
fn a_derivation_is_applied_afresh() {
    let exercise = set(
        "go: i > w; end: w > o; init i",
        Some("go: i > a; s/: a > b; end: b > o; init i"),
        Goal::Derive,
    );
    let with = |rule| {
        marked(&exercise, |answer| {
            let change = answer
                .propose(&"n1".into(), &Step::new(rule, ["w".to_owned()]), &Budget::default())
                .unwrap();
            answer.take(&change);
        })
    };
    assert_eq!(with(Rule::R3), "right");
    assert!(with(Rule::R1).contains("derived net"), "{}", with(Rule::R1));
    assert_eq!(marked(&exercise, |_| {}), "No rule has been applied.");
}

#[test]
fn weights_must_be_kept_by_every_transition() {
    let exercise =
        set("t: a*2 > b; u: b > a*2; v: c > d; init a*2", None, Goal::Invariant(vec!["a".into()]));
    let with = |weights: &[(&str, u64)]| {
        marked(&exercise, |answer| answer.exercise.as_mut().unwrap().weights = counts(weights))
    };
    assert_eq!(with(&[("a", 1), ("b", 2)]), "right");
    assert_eq!(with(&[("a", 1), ("b", 1)]), "“t” takes 2 from the weighted sum, and adds 1 to it.");
    assert_eq!(with(&[("c", 1), ("d", 1)]), "“a” must count, and has weight 0.");
    assert_eq!(with(&[]), "No place has been given a weight.");
}
