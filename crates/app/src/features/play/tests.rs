//! The token game, through real pointer and key events.

use egui::{Key, Modifiers};
use refinet_core::net::Port;
use refinet_document::scene::Ink;

use crate::driver::Driver;

const FORK: &str = "go: s > p q; a: p > pa; b: p > pb; c: q > qc; end: pa qc > e; init s; final e";

fn playing(notation: &str) -> Driver {
    let mut driver = Driver::with_net(notation);
    driver.click("Play");
    driver
}

#[test]
fn a_click_fires_and_a_disabled_transition_says_what_it_lacks() {
    let mut driver = playing(FORK);
    assert_eq!(driver.drawn_with(|look| look.glow == Some(Ink::Good)), ["go"]);
    driver.click_node("go");
    driver.click_node("a");
    driver.click_node("end");
    driver.expect("“end” lacks a token on “qc”.");
    assert_eq!(driver.drawn_with(|look| look.missing == 1), ["qc"]);
    driver.click("Draw");
    driver.expect("place s, 1 token");
    driver.click("Play");
    assert_eq!(driver.played(), ["go", "a"]);
    assert_eq!(driver.editor().document().undoable(), None);
    driver.command("Make this the initial marking");
    assert_eq!(driver.model().net.initial().describe(&driver.model().net), "“pa” and “q”");
}

#[test]
fn tokens_travel_before_they_arrive() {
    let mut driver = playing(FORK);
    let (at, button) = (driver.node("go"), egui::PointerButton::Primary);
    driver.send([
        egui::Event::PointerMoved(at),
        driver.button(at, button, true),
        driver.button(at, button, false),
    ]);
    assert_eq!(driver.drawn_with(|look| look.tokens == Some(0)), ["p", "q"]);
    assert_ne!(driver.decor().over, driver.decor().over);
    driver.settle();
    driver.expect("place p, 1 token");
}

#[test]
fn a_net_is_played_by_keyboard_alone() {
    let mut driver = Driver::with_net("t: a > b; u: b > c; v: b > d; init a");
    driver.keys(Modifiers::COMMAND, Key::Num2);
    driver.key(Key::Enter);
    driver.key(Key::Enter);
    let first = driver.played();
    for key in [Key::ArrowLeft, Key::ArrowDown, Key::ArrowDown, Key::Enter] {
        driver.key(key);
    }
    let mut choices = [first.join(" "), driver.played().join(" ")];
    choices.sort();
    assert_eq!(choices, ["t u", "t v"]);
}

#[test]
fn a_concurrent_step_refuses_a_conflict_and_a_warning_shows_the_fatal_choice() {
    let mut driver = playing(FORK);
    driver.click_node("go");
    driver.click("Warn of fatal steps");
    assert_eq!(driver.drawn_with(|look| look.glow == Some(Ink::Warning)), ["b"]);
    driver.modifiers = Modifiers::SHIFT;
    driver.click_node("a");
    driver.click_node("b");
    driver.expect("“a” and “b” are in conflict over “p”, so they cannot fire together.");
    driver.modifiers = Modifiers::NONE;
    driver.click_node("c");
    assert_eq!(driver.played(), ["go", "a", "c"]);
}

#[test]
fn random_play_with_one_seed_gives_one_run() {
    let mut driver = playing("t: s > a b c; u: a >; v: b >; w: c >; init s");
    driver.click("Fast");
    driver.click_at(driver.input("Seed"));
    driver.type_text("7");
    driver.key(Key::Enter);
    let runs = [(); 2].map(|()| {
        driver.key(Key::Space);
        driver.harness.run_steps(16);
        driver.played()
    });
    assert_eq!((runs[0].len(), &runs[0]), (4, &runs[1]));
}

#[test]
fn after_an_edit_the_game_and_a_saved_run_say_where_they_break() {
    let mut driver = playing(FORK);
    driver.click_node("go");
    driver.click_node("a");
    driver.click("Save run");
    driver.type_text("agree");
    driver.key(Key::Enter);
    assert_eq!(driver.model().sheet.debugging.runs[0].name, "agree");
    driver.editor().edit_sheet("Cut", |sheet| sheet.arcs.retain(|_, arc| arc.to.as_str() != "p"));
    driver.settle();
    driver.expect("The run now ends after 1 step");
    driver.expect("It breaks at step 2: “a” lacks a token on “p”.");
    driver.editor().undo();
    driver.settle();
    driver.click("agree");
    assert_eq!(driver.played(), ["go", "a"]);
}

#[test]
fn an_input_port_keeps_nothing_waiting() {
    let mut driver = playing("t: ask i > o; init i; final o");
    driver.expect("Deadlock-free: fails");
    driver.editor().edit_sheet("Port", |sheet| {
        sheet.places.get_mut(&"ask".into()).unwrap().port = Some(Port::Input)
    });
    driver.settle();
    driver.expect("Sound: holds");
    driver.click_node("t");
    driver.expect("place o, 1 token");
}

#[test]
fn a_transition_that_has_just_fired_is_not_shown_as_lacking() {
    let mut driver = playing(FORK);
    driver.click_node("go");
    assert!(driver.drawn_with(|look| look.outline == Some(Ink::Bad)).is_empty());
    assert!(!driver.sees("“go” lacks"));
    driver.hover(driver.node("s"));
    driver.hover(driver.node("go"));
    assert_eq!(driver.drawn_with(|look| look.outline == Some(Ink::Bad)), ["go"]);
}
