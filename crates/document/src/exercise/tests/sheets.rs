//! Sheets, the copies that students get, and their variants.

use std::collections::BTreeSet;

use super::*;

const RING: &str = "a: p q > r; b: r > p s; c: s > q; d: s > t; e: t > q; init p*2 q";

fn sheet_of(goals: impl IntoIterator<Item = Goal>) -> Project {
    let mut project = Project::default();
    for goal in goals {
        let id = project.add(sheet("Net", RING));
        project.set_exercise(&id, None, goal, "task").unwrap().varies = true;
    }
    project.worksheet.holder = Holder::Lecturer;
    project
}

#[test]
fn variants_differ_stay_the_same_for_a_name_and_can_be_solved() {
    let set = sheet_of([
        Goal::Reach(counts(&[("p", 2), ("t", 1)])),
        Goal::Graph,
        Goal::Classify(vec![Quality::Bounded, Quality::Live]),
        Goal::Siphon(Vec::new()),
        Goal::Trap(Vec::new()),
        Goal::Invariant(vec!["q".into()]),
    ]);
    let (budget, mut wirings) = (Budget::default(), BTreeSet::new());
    assert!(!set.hides_verdicts());
    for student in ["Ann", "Bo", "Cy", "Di"] {
        let mut copy = set.student_copy(student, &budget);
        assert!(copy.hides_verdicts() && copy == set.student_copy(student, &budget));
        for exercise in set.exercises().map(|it| it.variant(student)) {
            assert_ne!(exercise.mark(&copy, &budget), Mark::Right);
            copy.solve(&exercise.given.id, &budget).unwrap();
            assert_eq!(
                exercise.mark(&copy, &budget),
                Mark::Right,
                "{student}: {:?}",
                exercise.goal
            );
            let net = exercise.given.to_net().unwrap();
            assert_eq!((net.node_count(), net.arcs().len()), (10, 12));
            wirings.insert(format!("{} {:?} {:?}", exercise.given.id, net.arcs(), net.initial()));
        }
    }
    assert!(wirings.len() >= 20, "{}", wirings.len());
}

#[test]
fn a_copy_holds_no_answer_and_no_other_net() {
    let (mut set, budget) = (sheet_of([Goal::Graph, Goal::Siphon(Vec::new())]), Budget::default());
    let blank = set.student_copy("", &budget);
    set.add(sheet("My notes", "secret: a > b"));
    ["n1", "n2"].into_iter().for_each(|id| set.solve(&id.into(), &budget).unwrap());
    assert_eq!(set.student_copy("", &budget), blank);
    set.remove_exercise(&"n1".into());
    assert_eq!(Vec::from_iter(set.exercises().map(|it| it.given.id.as_str())), ["n2"]);
}

#[test]
fn a_lecturers_words_stay_words_on_paper() {
    let mut set = sheet_of([Goal::Graph]);
    set.worksheet.title = r"<b>50% & \input{x}".to_owned();
    let paper = set.paper("", true, &mut Vec::new(), &Budget::default());
    let render = |name: &str| paper.render(name.as_ref(), &mut Vec::new()).unwrap();
    let text = |name| String::from_utf8(render(name)).unwrap();
    assert!(text("a.html").contains("&lt;b&gt;50% &amp;"));
    assert!(text("a.tex").contains(r"50\% \& \textbackslash{}input\{x\}"));
    assert!(render("a.pdf").starts_with(b"%PDF"));
}
