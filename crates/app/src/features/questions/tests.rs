//! Questions, through real pointer and key events.

use std::time::Duration;

use egui::{Key, Modifiers};

use crate::driver::Driver;

const RETRY: &str =
    "send: start > wait; lose: wait > lost; again: lost > wait; answer: wait > done; init start";
const MUTEX: &str = "ask1: idle1 > wait1; in1: wait1 key > crit1; out1: crit1 > idle1 key; \
    ask2: idle2 > wait2; in2: wait2 key > crit2; out2: crit2 > idle2 key; init idle1 idle2 key";

impl Driver {
    fn ask(&mut self, text: &str) {
        self.click("Ask a question");
        self.type_text(text);
        self.key(Key::Enter);
    }

    fn questions(&self) -> Vec<String> {
        self.model().sheet.debugging.questions.clone()
    }
}

#[test]
fn a_question_is_typed_or_set_with_tokens_and_is_rechecked() {
    let mut driver = Driver::with_net("t: a > b; u: b > a; init a");
    driver.ask("a + c >= 2");
    driver.expect("No place is named “c”. (Column 5)");
    driver.click("can reach these tokens");
    driver.click_node("a");
    driver.click_node("b");
    driver.click("Ask");
    assert_eq!(driver.questions(), ["a >= 1 and b >= 1"]);
    driver.expect("No run reaches it: every marking has a + b = 1 (an invariant).");

    driver
        .editor()
        .edit_sheet("Add a token", |sheet| sheet.places.get_mut(&"a".into()).unwrap().tokens = 2);
    driver.settle();
    driver.click("a >= 1 and b >= 1: holds");
    assert_eq!(driver.played(), ["t"]);
}

#[test]
fn a_workflow_with_a_loop_finishes_once_fairness_is_assumed() {
    let mut driver = Driver::with_net(RETRY);
    driver.ask("eventually final");
    driver.expect("After 1 step it can go round “lose” and “again” for ever.");
    driver.click("Show the loop");
    assert_eq!(driver.played(), ["send", "lose", "again"]);
    driver.expect("Steps 2 to 3 repeat for ever");
    driver.click("One step forward");
    assert_eq!(driver.played(), ["send", "lose"]);
    driver.click("Assume strong fairness");
    assert_eq!(driver.questions(), ["eventually final assuming strong fairness"]);
    driver.expect("It holds under strong fairness");
    driver.keys(Modifiers::COMMAND, Key::Z);
    driver.expect("eventually final: fails");
}

#[test]
fn a_pattern_and_its_fairness_are_filled_by_clicking_and_follow_a_renaming() {
    let mut driver = Driver::with_net(MUTEX);
    driver.click("Ask a question");
    driver.click("whenever this, later that");
    driver.click_node("wait1");
    driver.key(Key::Enter);
    driver.expect("Click a place or a transition for each gap.");
    driver.click_node("out1");
    driver.click("Strongly fair");
    driver.click_node("in1");
    driver.key(Key::Enter);
    driver.expect("It holds under strong fairness of “in1”");
    driver.editor().edit_sheet("Rename", |sheet| {
        sheet.transitions.get_mut(&"in1".into()).unwrap().name = "go in".to_owned();
    });
    driver.settle();
    driver
        .expect("whenever wait1, later enabled(out1) assuming strong fairness of \"go in\": holds");
    driver.click("Change the question");
    driver.click("Weakly fair");
    driver.click("Ask");
    assert_eq!(driver.questions(), ["whenever wait1, later enabled(out1) assuming weak fairness"]);
    driver.expect("It fails under weak fairness");
}

#[test]
fn names_are_completed_and_an_idle_premise_is_remarked_on() {
    let mut driver = Driver::with_net(RETRY);
    driver.click("Ask a question");
    for typed in ["when", " sta", " and don", ", later los"] {
        driver.type_text(typed);
        driver.key(Key::Tab);
    }
    driver.key(Key::Enter);
    driver.expect("whenever start and done, later lost: holds");
    driver.expect("A premise is never reached");
}

#[test]
fn the_reasons_for_a_branching_formula_are_stepped_through() {
    let mut driver = Driver::with_net(MUTEX);
    driver.ask("AG (wait1 -> AF crit1)");
    driver.expect("2. After 1 step, “wait1” is marked and all along some run “crit1” is empty.");
    driver.click("Step through why");
    assert_eq!(driver.played().len(), 0);
    driver.click("Next reason");
    assert_eq!(driver.played(), ["ask1"]);
    driver.click("Next reason");
    assert_eq!(driver.played(), ["ask1", "ask2", "in2", "out2"]);
    driver.expect("Step through why");
}

#[test]
fn a_coloured_net_is_asked_and_its_loop_replays() {
    let mut driver = Driver::with_net(RETRY);
    driver.command("Add colours");
    driver.ask("lost >= 1");
    driver.expect("A run of 2 steps reaches it");
    driver.ask("eventually done");
    driver.click("Show the loop");
    driver.expect("Steps 2 to 3 repeat for ever");
    assert_eq!(driver.played(), ["send", "lose", "again"]);
}

#[test]
fn a_saved_question_pauses_and_one_that_is_asked_does_not() {
    let mut driver = Driver::with_net("t: a > b; u: b > a; init a*3000");
    driver.editor().unasked.time = Duration::ZERO;
    driver.ask("always possibly b = 3000");
    driver.expect("always possibly b = 3000: holds");
    driver
        .editor()
        .edit_sheet("Take", |sheet| sheet.places.get_mut(&"a".into()).unwrap().tokens = 2_999);
    driver.settle();
    driver.expect("always possibly b = 3000: undecided");
    driver.click("Keep going?");
    driver.expect("always possibly b = 3000: fails");
}
