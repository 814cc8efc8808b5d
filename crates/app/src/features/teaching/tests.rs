use egui::{Key, Modifiers, vec2};
use refinet_core::Budget;
use refinet_document::exercise::Mark;
use refinet_document::formats;

use super::LESSONS;
use crate::canvas::Side;
use crate::driver::Driver;
use crate::editor::Mode;
use crate::tab::Tab;

fn in_lesson(number: usize) -> Driver {
    let mut driver = Driver::blank();
    driver.click(&format!("{number}.  {}", LESSONS[number - 1].action.label()));
    driver
}

/// Each action must be what the lesson waits for, and must move it on by one step.
fn follow(driver: &mut Driver, number: usize, actions: &[&dyn Fn(&mut Driver)]) {
    let lesson = &LESSONS[number - 1];
    assert_eq!(actions.len(), lesson.steps.len());
    for (step, action) in lesson.steps.iter().zip(actions) {
        driver.expect(step.text);
        action(driver);
    }
    driver.expect(lesson.moral);
}

fn fire(driver: &mut Driver, transitions: &str) {
    transitions.split(' ').for_each(|id| driver.click_node(id));
}

fn connect(driver: &mut Driver, from: &str, to: &str) {
    let (from, to) = (driver.node(from), driver.node(to));
    let zoom = driver.editor().viewports[&Side::Main].zoom as f32;
    driver.drag(from + (to - from).normalized() * 18.5 * zoom, to);
}

fn click_part(driver: &mut Driver, part: &str) {
    let name = driver.texts().into_iter().rfind(|text| text.starts_with(part));
    driver.click(&name.unwrap_or_else(|| panic!("no {part:?} among {:#?}", driver.texts())));
}

#[test]
fn the_first_net_is_drawn_step_by_step() {
    let extend = |driver: &mut Driver, from, by| {
        driver.drag(driver.node(from) + vec2(0.0, 17.0), driver.node(from) + by)
    };
    follow(
        &mut in_lesson(1),
        1,
        &[
            &|it| it.double_click(it.on_screen(Side::Main, (0.0, -100.0))),
            &|it| extend(it, "p1", vec2(-80.0, 100.0)),
            &|it| extend(it, "t1", vec2(80.0, 100.0)),
            &|it| connect(it, "p2", "p1"),
            &|it| {
                it.click_node("p1");
                it.key(Key::Plus);
            },
            &|it| {
                it.click("Play");
                it.click_node("t1");
            },
        ],
    );
}

#[test]
fn the_token_game_is_played_step_by_step() {
    let mut driver = in_lesson(2);
    follow(
        &mut driver,
        2,
        &[
            &|it| it.click("Play"),
            &|it| fire(it, "accept"),
            &|it| fire(it, "bill pack"),
            &|it| fire(it, "ship"),
            &|it| {
                it.click("To the start");
                fire(it, "reject");
            },
        ],
    );
    driver.click("Next lesson");
    driver.expect(LESSONS[2].steps[0].text);
}

#[test]
fn the_deadlock_is_found_and_mended_step_by_step() {
    let mut driver = in_lesson(3);
    let finish = |it: &mut Driver| {
        let first = it.model().net.id(it.editor().game(&"n1".into()).unwrap().run()[0]).to_owned();
        fire(
            it,
            if first.starts_with("Ann") {
                "Ann_signs Bo_takes_paper Bo_signs"
            } else {
                "Bo_signs Ann_takes_pen Ann_signs"
            },
        );
    };
    follow(
        &mut driver,
        3,
        &[
            &|it| it.click("Deadlock-free: fails"),
            &|it| it.key(Key::ArrowLeft),
            &finish,
            &|it| {
                it.click("Draw");
                it.double_click(it.on_screen(Side::Main, (0.0, 200.0)));
                it.key(Key::Enter);
                it.key(Key::Plus);
                for (from, to) in [
                    ("p9", "Ann_takes_pen"),
                    ("p9", "Bo_takes_paper"),
                    ("Ann_signs", "p9"),
                    ("Bo_signs", "p9"),
                ] {
                    connect(it, from, to);
                }
            },
            &|it| {
                it.right_click(it.node("p9"));
                it.click("Final place");
            },
        ],
    );
    driver.expect("Sound: holds");
}

#[test]
fn the_first_refinement_is_made_step_by_step() {
    let silent = |it: &Driver| {
        it.model()
            .sheet
            .transitions
            .iter()
            .find(|(_, it)| it.action().is_none())
            .unwrap()
            .0
            .to_string()
    };
    follow(
        &mut in_lesson(4),
        4,
        &[
            &|it| it.click("Rules"),
            &|it| it.click_node("in_review"),
            &|it| click_part(it, "R3"),
            &|it| {
                it.click_node(&silent(it));
                click_part(it, "R2");
                it.expect("R2 τ after in review");
            },
            &|it| {
                it.click("Play");
                fire(it, &format!("submit {} publish", silent(it)));
            },
        ],
    );
}

fn after_the_first_bubble() -> Driver {
    let mut driver = in_lesson(5);
    follow(
        &mut driver,
        5,
        &[
            &|it| it.click("Bubbles"),
            &|it| it.drag(it.node("baked"), it.node("raw")),
            &|it| it.drag(it.node("sliced"), it.node("baked")),
            &|it| it.double_click(it.node("raw").lerp(it.node("bake"), 0.5) + vec2(12.0, 0.0)),
        ],
    );
    driver
}

#[test]
fn the_first_bubble_is_made_step_by_step_and_left_without_a_question() {
    let mut driver = after_the_first_bubble();
    driver.click("On to the examples");
    driver.expect("New net");
}

#[test]
fn work_done_after_a_lesson_is_not_dropped_unasked() {
    let mut driver = after_the_first_bubble();
    driver.command("Add a net");
    driver.click("On to the examples");
    driver.expect("Discard changes");
}

#[test]
fn a_lesson_does_not_move_on_after_another_rule_than_it_asked_for() {
    let mut driver = in_lesson(4);
    driver.click("Rules");
    driver.click_node("in_review");
    click_part(&mut driver, "R1");
    driver.expect(LESSONS[3].steps[2].text);
}

#[test]
fn a_lecturer_presents_exports_hands_out_and_marks() {
    let mut lecturer = in_lesson(2);
    lecturer.key(Key::F5);
    assert!(!lecturer.sees("Search commands"));
    assert!(lecturer.editor().viewports[&Side::Main].zoom > 1.3);
    (0..3).for_each(|_| lecturer.key(Key::PageDown));
    lecturer.key(Key::PageUp);
    lecturer.expect("2  bill");
    lecturer.key(Key::Escape);

    lecturer.command("Copy as TikZ");
    assert!(
        lecturer.clipboard.contains("\\begin{tikzpicture}")
            && lecturer.clipboard.contains("to pack")
    );

    lecturer.command("Make an exercise…");
    lecturer.click("Task");
    lecturer.type_text("Be paid before anything is packed.");
    lecturer.click("Hide the automatic verdicts");
    lecturer.click("Make the exercise");
    lecturer.expect("Sound");
    lecturer.command("Hand out or print the sheet…");
    lecturer.click("Save…");
    let handout = lecturer.path("exercise.ron");
    lecturer.choose_file(&handout);

    let mut student = Driver::blank();
    student.open(&handout);
    student.expect("Be paid before anything is packed.");
    assert!(!student.sees("Sound"));
    assert_eq!(student.editor().mode(), Mode::Play);
    student.editor().show_tab(Tab::MarkingGraph);
    student.settle();
    student.expect("This exercise hides the analyses.");
    fire(&mut student, "accept");
    student.click("Check this run");
    student.expect("After this run “paid” holds 0 tokens, and should hold 1.");
    fire(&mut student, "bill");
    assert!(!student.sees("Not yet"), "the mark of an earlier run is still shown");
    student.command("Save as…");
    student.choose_file(&student.path("answer.ron"));
    student.click("Check this run");
    student.expect("Right: holds");

    let read = |path| formats::read(path, &Budget::default()).unwrap().project;
    let (exercise, answer) = (read(&handout), student.path("answer.ron"));
    let mark = |answer| exercise.exercise.as_ref().unwrap().mark(answer, &Budget::default());
    assert!(matches!(mark(&exercise), Mark::Wrong(_)));
    assert_eq!(mark(&read(&answer)), Mark::Right);
}

#[test]
fn an_invariant_is_typed_and_a_wrong_one_refuted() {
    let mut driver = Driver::with_example("exercises/10-invariant-with-weights.ron");
    let weigh = |driver: &mut Driver, place: &str, weight: &str| {
        driver.click_at(driver.input(&format!("Weight of {place}")));
        driver.keys(Modifiers::COMMAND, Key::A);
        driver.type_text(weight);
        driver.click("Check my answer");
    };
    ["seats", "reading", "writing"].into_iter().for_each(|place| weigh(&mut driver, place, "1"));
    driver.expect("“start writing” takes 3 from the weighted sum, and adds 1 to it.");
    weigh(&mut driver, "writing", "3");
    driver.expect("Right: holds");
}

#[test]
fn every_check_leads_to_the_glossary() {
    let mut driver = Driver::with_example("two-reviewers.ron");
    driver.click("Bubbles");
    let outcomes = [": holds", ": fails", ": does not hold"];
    let checks: Vec<String> = driver
        .texts()
        .into_iter()
        .filter(|text| outcomes.iter().any(|it| text.ends_with(it)))
        .collect();
    assert!(checks.len() > 6);
    for check in checks {
        if driver.widget(&check).bottom() < 860.0 {
            driver.right_click(driver.widget(&check).center());
            assert!(driver.sees("Look up a term"), "{check}");
            driver.key(Key::Escape);
        }
    }
}

#[test]
fn sentences_and_tables_lead_to_the_glossary_too() {
    let mut driver = in_lesson(2);
    driver.right_click(driver.widget(LESSONS[1].steps[0].text).center());
    driver.expect("A square. It stands for something that can happen.");
    driver.key(Key::Escape);
    driver.click("Structure");
    driver.right_click(driver.widget("Pure").center());
    driver.expect("A net without self-loops");
}

#[test]
fn every_class_of_nets_is_in_the_glossary() {
    for class in refinet_core::structure::Class::ALL {
        assert!(!crate::glossary::Term::all_in(class.name()).is_empty(), "{}", class.name());
    }
}

#[test]
fn a_sheet_is_made_handed_out_solved_and_marked() {
    let mut lecturer = Driver::with_net("work: a > b; rest: b > a; leak: b > c; init a");
    for (kind, button) in [
        ("Classify", "Make the exercise"),
        ("Find a trap", "Add one on a copy of the net"),
        ("Write a formula", "Add one on a copy of the net"),
    ] {
        lecturer.command("Make an exercise…");
        lecturer.click(kind);
        lecturer.click("Task");
        lecturer.type_text("Do it. ");
        if kind == "Write a formula" {
            lecturer.click("Formulas");
            lecturer.type_text("always possibly c");
        }
        lecturer.click(button);
    }
    lecturer.command("Hand out or print the sheet…");
    lecturer.click("Save…");
    let copy = lecturer.path("class/Ann.ron");
    std::fs::create_dir(lecturer.path("class")).unwrap();
    lecturer.choose_file(&copy);

    let mut student = Driver::blank();
    student.open(&copy);
    assert!(
        !student.sees("Deadlock")
            && !student.sees("Check my answer")
            && !student.sees("Show the solution")
    );
    student.click("not live");
    fire(&mut student, "work leak");
    student.click("Use the run in Play");
    student.click("2. Net 2");
    student.click("c");
    student.click("Check my answer");
    student.expect("Right: holds");
    student.click("3. Net 2 2");
    student.click_at(student.input("Your formula"));
    student.type_text("AG EF C");
    student.keys(Modifiers::COMMAND, Key::S);

    lecturer.command("Mark answers…");
    lecturer.choose_file(&copy);
    lecturer.expect("1 answer in");
    lecturer.click("Write feedback and marks.csv");
    let page = std::fs::read_to_string(lecturer.path("class-feedback/Ann.html")).unwrap();
    assert!(
        page.contains("2.25 of 3 points") && page.contains("Whether it is bounded is left open.")
    );
}

#[test]
fn a_graph_is_drawn_beside_its_net_and_a_learner_may_see_the_solution() {
    let mut driver = Driver::with_example("course/3-marking-graphs.ron");
    assert!(driver.editor().system().is_some() && !driver.sees("Minimal regions"));
    driver.expect("The net of the exercise");
    driver.click("Check my answer");
    driver.expect("No arrow has been drawn.");
    driver.click("Show the solution");
    driver.expect("state home");
    driver.click("Check my answer");
    driver.expect("Right: holds");
}
