//! The right answers and the usual wrong ones to each kind of goal.

use refinet_core::graph::TransitionSystem;

use super::*;
use crate::model::SystemSheet;

fn set_with(notation: &str, goal: Goal, formulas: &[&str]) -> Project {
    let mut project = Project::of(sheet("Net", notation));
    let formulas = formulas.iter().map(|it| (*it).to_owned()).collect();
    project.set_exercise_with((&"n1".into(), None), goal, "task", formulas).unwrap();
    assert_eq!(native::from_text(&native::to_text(&project)).unwrap(), project);
    project
}

/// The credit and the sentence.
fn judged(exercise: &Project, answer: impl FnOnce(&mut Project)) -> (u8, String) {
    let mut copy = exercise.student_copy("", &Budget::default());
    answer(&mut copy);
    let mark = exercise.exercise.as_ref().unwrap().mark(&copy, &Budget::default());
    (mark.credit(), mark.explanation())
}

fn filled(exercise: &Project, answer: impl FnOnce(&mut Exercise)) -> (u8, String) {
    judged(exercise, |copy| answer(copy.exercise.as_mut().unwrap()))
}

fn drawn(exercise: &Project, notation: &str) -> (u8, String) {
    judged(exercise, |copy| {
        _ = copy.net_mut(&"n1".into()).unwrap().adopt(&notation.parse().unwrap())
    })
}

fn ids(text: &str) -> Vec<Id> {
    text.split_whitespace().map(Id::from).collect()
}

fn graphed(exercise: &Project, states: &[&str], steps: &[(usize, &str, usize)]) -> (u8, String) {
    let mut events = Vec::from_iter(steps.iter().map(|it| it.1.to_owned()));
    events.sort();
    events.dedup();
    let steps = steps
        .iter()
        .map(|(from, event, to)| (*from, events.iter().position(|it| it == event).unwrap(), *to));
    let system = TransitionSystem::new(
        states.iter().map(|it| (*it).to_owned()).collect(),
        events.clone(),
        steps,
    );
    judged(exercise, |copy| {
        let own = copy.system_mut(&"s1".into()).unwrap();
        *own = SystemSheet { id: own.id.clone(), ..SystemSheet::from_system("Graph", &system) };
    })
}

#[test]
fn a_marking_graph_is_right_whatever_its_names() {
    let exercise = set_with("pack: a > b; bill: c > d; init a c", Goal::Graph, &[]);
    let diamond = |pack, bill| [(0, pack, 1), (0, bill, 2), (1, bill, 3), (2, pack, 3)];
    for (states, steps) in [
        (["a, c", "b+c", "a, d", "(0,1,0,1)"], diamond("pack", "bill")),
        (["w", "x", "y", "z"], diamond("Pakc", "BILL")),
        (["a", "b", "c", "d"], diamond("one", "two")),
    ] {
        assert_eq!(graphed(&exercise, &states, &steps).0, 100, "{states:?}");
    }
    let (states, mut steps) = (["s0", "s1", "s2", "s3", "s4"], diamond("pack", "bill"));
    let missing = "In {a, d}, “pack” can fire, and has no arrow.".to_owned();
    assert_eq!(graphed(&exercise, &states, &steps[..3]), (75, missing));
    steps[3].2 = 4;
    assert!(graphed(&exercise, &states, &steps).1.contains("{b, d}, which has a state already"));
    steps[3].2 = 0;
    assert!(graphed(&exercise, &states, &steps).1.contains("leads to {b, d}, not to {a, c}"));
}

#[test]
fn an_omega_may_come_late_but_not_without_cause() {
    let exercise = set_with("make: a > a b; stop: a > c; init a", Goal::Graph, &[]);
    let steps = [(0, "make", 1), (1, "make", 1), (0, "stop", 2), (1, "stop", 3)];
    assert_eq!(graphed(&exercise, &["a", "a, w b", "c", "ω·b, c"], &steps).0, 100);
    let late = [(0, "make", 4), (4, "make", 1), (4, "stop", 5), steps[1], steps[2], steps[3]];
    assert_eq!(
        graphed(&exercise, &["a", "a, b: omega", "c", "wb, c", "a, b", "b, c"], &late).0,
        100
    );
    for states in [
        ["a", "a, b", "c", "b, c"],
        ["a", "a, w b", "w c", "w b, c"],
        ["a", "w a, w b", "c", "w b, c"],
    ] {
        assert!(graphed(&exercise, &states, &steps).0 < 100, "{states:?}");
    }
}

#[test]
fn a_claim_earns_half_without_its_evidence() {
    use Quality::{Bounded, FreeChoice, Live, Reversible};
    let exercise =
        set_with(LOCKS, Goal::Classify(vec![Bounded, Live, Reversible, FreeChoice]), &[]);
    let with = |bound, run: &str, nodes: &str| {
        let no = Claim { run: ids(run), nodes: ids(nodes), ..Claim::default() };
        let yes = Claim { holds: true, bound, ..Claim::default() };
        filled(&exercise, |it| {
            it.claims =
                [(Bounded, yes), (Live, no.clone()), (Reversible, no.clone()), (FreeChoice, no)]
                    .into()
        })
    };
    assert_eq!(with(Some(1), "b1 a1", "y").0, 100);
    assert_eq!(with(Some(2), "a1", "a").0, 50);
    assert!(
        with(Some(1), "a1", "x")
            .1
            .starts_with("It is not live, but after the run every transition can still fire.")
    );
    let live = filled(&exercise, |it| {
        it.claims = [(Live, Claim { holds: true, ..Claim::default() })].into()
    });
    assert!(live.0 == 0 && live.1.contains("It is not live. After 2 steps"), "{live:?}");

    let credit = |notation, quality, run: &str, nodes: &str| {
        let claim = Claim { run: ids(run), nodes: ids(nodes), ..Claim::default() };
        filled(&set_with(notation, Goal::Classify(vec![quality]), &[]), |it| {
            it.claims = [(quality, claim)].into()
        })
        .0
    };
    let pump = "t: a > b; u: b > a c; init a";
    assert_eq!(["t u", "t u t", "t"].map(|run| credit(pump, Bounded, run, "")), [100, 100, 50]);
    let stuck = "l: i > a; r: i > b; x: a > o; y: a b > o; z: b > o; init i";
    assert_eq!(["y", "x"].map(|dead| credit(stuck, Quality::Sound, "l", dead)), [100, 50]);
}

#[test]
fn a_siphon_and_a_trap_have_no_place_to_spare() {
    let net = "work: a > b; rest: b > a; leak: b > c; init a";
    let with = |goal, places| filled(&set_with(net, goal, &[]), |it| it.places = ids(places));
    assert_eq!(with(Goal::Siphon(ids("")), "a b").0, 100);
    assert_eq!(with(Goal::Siphon(ids("c")), "a b c").0, 100);
    assert_eq!(
        with(Goal::Siphon(ids("")), "a b c"),
        (50, "It is a siphon, but stays one without “c”.".to_owned())
    );
    let leak = "“leak” takes a token from “b”, and puts none into the set.";
    assert_eq!(with(Goal::Trap(ids("")), "a b"), (0, leak.to_owned()));
    let mut none = Project::of(sheet("Net", "t: > a"));
    assert!(matches!(
        none.set_exercise(&"n1".into(), None, Goal::Siphon(ids("")), ""),
        Err(Unfit::Unsolvable(_))
    ));
}

#[test]
fn a_model_is_marked_by_its_behaviour_alone() {
    let exercise = set_with(
        "coin: idle > paid; tea: paid > idle; coffee: paid > idle; init idle",
        Goal::Model,
        &[],
    );
    let handed = native::to_text(&exercise.student_copy("", &Budget::default()));
    assert!(handed.contains("coffee") && !handed.contains("paid") && !handed.contains("from:"));
    for right in [
        "Coin: x > y; tee/Tea: y > z; cofee: y > z; tidy_up: z > x; init x",
        "coin: x > y cash; tea: y > x; coffee: y > x; init x",
        "pay: x > y; first: y > x; second: y > x; init x",
    ] {
        assert_eq!(drawn(&exercise, right).0, 100, "{right}");
    }
    let early = "c1/coin: x > y; c2/coin: x > z; tea: y > x; coffee: z > x; init x";
    assert_eq!(drawn(&exercise, early).0, 0);
    let free = drawn(&exercise, "coin: x > y; tea: x > x; coffee: y > x; init x");
    assert_eq!(free.1, "At the start your net can “tea”, and the system described cannot.");
}

#[test]
fn a_model_earns_a_share_for_each_formula() {
    let mutex = "e1: i1 k > one; l1: one > i1 k; e2: i2 k > two; l2: two > i2 k; init i1 i2 k";
    let exercise = set_with(
        mutex,
        Goal::Model,
        &["never (one and two)", "AG EF one", "AG EF two", "AG EF not one"],
    );
    assert_eq!(drawn(&exercise, "a: k > left; b: left > k; c: k > Two; d: Two > k; init k").0, 100);
    let endless = drawn(&exercise, "a: > one; b: one > k; c: k > two; d: two > k; init k");
    assert!(endless.0 < 100 && endless.1.starts_with("Your net"), "{endless:?}");
    let apart = drawn(&exercise, "a: k > one; b: one > k; c: m > two; d: two > m; init k m");
    assert_eq!(apart, (75, "Your net does not meet “never (one and two)”.".to_owned()));
}

#[test]
fn a_formula_must_say_the_same_and_not_just_hold() {
    let exercise = set_with(
        "t: waits > inside; u: inside > waits; init waits",
        Goal::Formula,
        &["whenever waits, later inside"],
    );
    let with = |formula: &str| filled(&exercise, |it| it.formula = formula.to_owned());
    assert_eq!(with("AG (Waits -> AF insde)").0, 100);
    assert_eq!(
        with("true").1,
        "On the run {waits} for ever, your formula is true and the statement false."
    );
    assert_eq!(with("AG (waits -> EF inside)").0, 0);
    assert!(with("G (nobody)").1.contains("column 4"));
}

#[test]
fn edits_are_counted_and_a_moved_arc_is_one() {
    let exercise =
        set_with("go: i > a b; x: a > c; y: b > c; end: c > o; init i", Goal::Repair(2), &[]);
    assert_eq!(drawn(&exercise, "go: i > a b; x: a > c; y: b > d; end: c d > o; init i").0, 100);
    assert_eq!(drawn(&exercise, "go: i > a b; x: a > c; y: b > c; end: c*2 > o; init i").0, 100);
    let long = drawn(&exercise, "go: i > a; x: a > b; y: b > d; end: d > o; init i");
    assert_eq!(long, (50, "It is mended, but in 4 edits where 2 will do.".to_owned()));
    assert!(
        drawn(&exercise, "go: i > a b; x: a > c; y: b > c; end: c > o; init i")
            .1
            .starts_with("It is not sound.")
    );
    assert!(
        drawn(&exercise, "go: i > a; x: a > c; end: c > o; init i").1.contains("“y” was deleted")
    );
}
