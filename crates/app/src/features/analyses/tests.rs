//! The analysis tabs, through real pointer events.

use egui::Key;

use crate::driver::Driver;

#[test]
fn the_marking_graph_follows_play_and_steers_it() {
    let mut driver = Driver::with_net("t: a > b; u: b > c; v: b > a; init a");
    driver.click("Marking graph");
    driver.expect("3 markings and 3 steps.");
    driver.click("marking c");
    assert_eq!(driver.played(), ["t", "u"]);
    driver.click("marking a");
    driver.click_node("t");
    driver.click("marking a");
    assert_eq!(driver.played(), ["t", "v"]);
}

#[test]
fn a_large_graph_is_drawn_outward_and_an_unbounded_one_with_omega() {
    let mut driver = Driver::with_net("t: a > b; init a*500");
    driver.click("Marking graph");
    driver.click("marking 487·a, 13·b");
    assert_eq!(driver.played().len(), 13);
    driver.expect("marking 480·a, 20·b");
    let mut driver = Driver::with_net("t: a > a b; init a");
    driver.click("Marking graph");
    driver.expect("coverability graph");
    driver.expect("marking a, ω·b");
}

#[test]
fn each_table_lists_its_entries_or_says_why_it_has_none() {
    let mut driver = Driver::with_net("t: a*2 > b; u: b > a*2; init a*4");
    for (click, told) in [
        ("Invariants", "a + 2·b = 4"),
        ("Transition invariants", "t + u"),
        ("Structure", "“a” and “t” are joined by an arc of weight 2."),
        ("Siphons", "{a, b}"),
        ("Sequential components", "in none"),
    ] {
        driver.click(click);
        driver.expect(told);
    }
    driver.command("Incidence matrix");
    driver.hover(driver.widget("Matrix").min + egui::vec2(160.0, 34.0));
    driver.expect("“t” changes “a” by -2.");
    let mut driver = Driver::with_net("t: a ~b > c; init a");
    driver.click("Invariants");
    driver.expect("There is no answer, because the reset arc");
}

#[test]
fn a_level_of_liveness_plays_its_witness() {
    let mut driver = Driver::with_net("t: a > b; u: b > a; v: b > c; init a");
    driver.command("Levels of liveness");
    driver.expect("L1   v");
    driver.click("L3   u");
    assert_eq!(driver.played(), ["t", "u", "t", "u", "t"]);
    driver.click("The run after which it is dead.");
    assert_eq!(driver.played(), ["t", "v"]);
}

#[test]
fn the_state_equation_follows_play_and_points_out_a_solution_that_is_no_run() {
    let mut driver = Driver::with_net("t: a b > c; u: c > b d; v: a > e; init a");
    driver.command("State equation");
    driver.click("Find a solution that is no run");
    driver.expect("x solves the equation, but is no run");
    driver.click("Follow Play");
    driver.click("Play");
    driver.click_node("v");
    driver.expect("x counts the 1 step played");
}

#[test]
fn the_projector_shows_each_second_view_as_the_clicker_goes() {
    let mut driver = Driver::with_net("t: a > b; u: b > a; init a");
    [Key::F5, Key::V].into_iter().for_each(|key| driver.key(key));
    assert!(driver.sees("marking a") && !driver.sees("marking b"));
    driver.key(Key::PageDown);
    driver.expect("marking b");

    let mut driver = Driver::with_net("t: a > a b; init a");
    [Key::F5, Key::V, Key::V].into_iter().for_each(|key| driver.key(key));
    assert!(!driver.sees("ω·b"));
    driver.key(Key::PageDown);
    driver.expect("so “b” becomes ω");
    driver.key(Key::PageDown);
    driver.expect("was seen before");
    driver.key(Key::V);
    driver.expect("Matrix");
    driver.key(Key::V);
    driver.expect("2 steps in the order of their causes");
}

#[test]
fn a_difference_that_never_changes_is_listed_and_a_redundant_place_named() {
    let mut driver = Driver::with_example("gloves.ron");
    driver.command("Place invariants");
    driver.expect("left − right − sewn = 0");
    driver.command("Redundant places");
    driver.expect("It follows from “right” and “sewn”.");
}
