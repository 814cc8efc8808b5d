use egui::{Key, Modifiers};
use refinet_document::colour::Spot;
use refinet_document::scene::Ink;

use super::rules::Coloured;
use crate::canvas::Side;
use crate::driver::Driver;
use crate::editor::Mode;

fn agency(net: &str) -> Driver {
    let mut driver = Driver::with_example("letting-agency.ron");
    driver.editor().open(&net.into());
    driver.settle();
    driver
}

/// The steps of the open net's run, and how many of them have been played.
fn run(driver: &Driver) -> (Vec<String>, usize) {
    let game = driver.harness.state().editor.playing().unwrap();
    let net = &game.rules_of_kind::<Coloured>().unwrap().net;
    let steps = game.stops().iter().filter_map(|stop| stop.colours.as_ref()?.0.as_ref());
    (steps.map(|step| net.describe_step(step)).collect(), game.at())
}

fn guard(driver: &Driver, transition: &str) -> String {
    Spot::Guard(transition.into()).text(&driver.model().sheet).unwrap().to_owned()
}

#[test]
fn a_top_guard_changes_the_verdict_and_its_run_replays() {
    let mut driver = Driver::with_net("ask: i > p; grant: p > o; init i");
    driver.command("Add colours");
    driver.expect("Sound however the data is refined: holds");
    driver.double_click(driver.node("grant"));
    driver.type_text("TO");
    driver.expect("“TO” is not declared.");
    driver.type_text("P");
    driver.key(Key::Enter);
    driver.expect("Soundness depends on the data: undecided");
    driver.click("Replay the run");
    assert_eq!((driver.editor().mode(), run(&driver)), (Mode::Play, (vec!["“ask”".to_owned()], 1)));
    driver.expect("place p, 1 token");
    driver.hover(driver.node("grant"));
    driver.expect("“grant” may be enabled");
    driver.click_node("grant");
    driver.expect("place o, 1 token");
    driver.keys(Modifiers::COMMAND, Key::Z);
    assert_eq!(guard(&driver, "grant"), "");
    driver.expect("Sound however the data is refined: holds");
}

#[test]
fn the_user_picks_among_bindings_and_an_edit_keeps_what_still_fires() {
    let mut driver = agency("n2");
    driver.editor().set_mode(Mode::Play);
    driver.settle();
    driver.click_node("bring");
    driver.click("y = low");
    driver.hover(driver.node("enough"));
    driver.expect("“sufficient salary” has a guard that is false with y = low.");
    driver.click_node("short");
    assert_eq!(run(&driver).1, 2);
    driver
        .editor()
        .edit_sheet("Change", |sheet| Spot::Guard("short".into()).set_text(sheet, "false"));
    driver.settle();
    assert_eq!(run(&driver), (vec!["“bring salary slips” with y = low".to_owned()], 1));
}

#[test]
fn a_step_without_a_match_replays_side_by_side() {
    let mut driver = agency("n4");
    driver.expect("Unsound however it is refined: fails");
    driver.expect("No safe data refinement: fails");
    driver.click("Replay side by side");
    assert!(driver.editor().viewports.contains_key(&Side::Second));
    assert_eq!(run(&driver).1, 6);
    driver.expect("promises “find a guarantor” with c = 2");
}

#[test]
fn the_abstract_net_is_derived_in_one_undo_step() {
    let mut driver = agency("n3");
    driver.command("Derive the abstract net");
    assert_eq!(driver.model().sheet.name, "Rents and salaries abstracted");
    assert!(guard(&driver, "enough").contains("TOP"));
    driver.expect("Soundness depends on the data");
    driver.keys(Modifiers::COMMAND, Key::Z);
    assert_eq!(driver.editor().project().nets.len(), 4);
}

#[test]
fn finishing_is_no_deadlock_in_the_unfolding_of_a_workflow() {
    let mut driver = agency("n2");
    driver.command("Unfold the colours");
    assert_eq!(driver.model().sheet.name, "Salary bands unfolded");
    driver.expect("Deadlock-free: holds");
}

#[test]
fn an_error_in_the_declarations_is_shown_as_it_is_typed() {
    let mut driver = agency("n1");
    driver.command("Edit the declarations");
    driver.click("Declarations field");
    driver.type_text("val n = 1 + true;");
    driver.expect("This has the type bool, where int is needed.");
    driver.expect("No inscription needs these");
}

#[test]
fn a_guard_is_typed_in_the_inspector() {
    let mut driver = agency("n2");
    driver.click_node("find");
    driver.click_at(driver.input("Guard"));
    driver.keys(Modifiers::COMMAND, Key::A);
    driver.type_text("c < 2");
    driver.key(Key::Enter);
    assert_eq!(guard(&driver, "find"), "c < 2");
    driver.expect("(TRIES 2)");
}

/// In Play. Two numbers move from “a” to “b”, and the net is stuck once a 2 has been dropped.
fn numbers() -> Driver {
    let mut driver = Driver::with_net("move: a > b; back: b > a; drop: b > c");
    driver.editor().edit_sheet("Colour", |sheet| {
        sheet.declarations = Some("colset N = int with 1..2; var n : N;".to_owned());
        sheet.places.change_all(|_, place| place.colour_set = "N".to_owned());
        sheet.arcs.change_all(|_, arc| arc.expression = "n".to_owned());
        Spot::Tokens("a".into()).set_text(sheet, "1`1 ++ 1`2");
        Spot::Guard("back".into()).set_text(sheet, "n = 2");
    });
    driver.settle();
    driver.click("Play");
    driver
}

#[test]
fn random_play_with_one_seed_gives_one_run() {
    let mut driver = numbers();
    driver.click("Fast");
    driver.click_at(driver.input("Seed"));
    driver.type_text("7");
    driver.key(Key::Enter);
    let runs = [(); 2].map(|()| {
        driver.key(Key::Space);
        while driver.sees("Pause") {
            driver.settle();
        }
        run(&driver).0
    });
    assert!(runs[0].len() >= 4 && runs[0] == runs[1], "{runs:?}");
}

#[test]
fn a_run_is_played_by_keyboard_saved_with_its_values_and_presented() {
    let mut driver = numbers();
    for key in [Key::Enter, Key::ArrowDown, Key::Enter] {
        driver.key(key);
    }
    driver.click_node("back");
    driver.click("Copy");
    assert_eq!(driver.clipboard, "1. move with n = 2\n2. back with n = 2\n");
    driver.click("Save run");
    driver.key(Key::Enter);
    let played = run(&driver).0;
    driver.click("Clear");
    driver.key(Key::F5);
    driver.key(Key::PageDown);
    assert_eq!(run(&driver), (played, 1));
    driver.expect("1  move");
    for _ in 0..2 {
        driver.key(Key::PageDown);
    }
    assert_eq!(run(&driver).1, 3);
    driver.key(Key::Escape);
    driver
        .editor()
        .edit_sheet("Guard", |sheet| Spot::Guard("move".into()).set_text(sheet, "n = 1"));
    driver.settle();
    driver.expect("It breaks at step 1: “move” cannot fire with the same values.");
}

#[test]
fn bindings_fire_together_fatal_ones_are_marked_and_the_marking_is_kept() {
    let mut driver = numbers();
    driver.modifiers = Modifiers::SHIFT;
    driver.click_node("move");
    driver.modifiers = Modifiers::NONE;
    driver.click("n = 1");
    driver.click_node("move");
    driver.click("n = 2");
    assert_eq!(run(&driver).1, 2);
    driver.modifiers = Modifiers::SHIFT;
    driver.click_node("back");
    driver.modifiers = Modifiers::NONE;
    driver.click_node("drop");
    driver.click("n = 2");
    driver.expect("are in conflict over “b”, so they cannot fire together.");
    driver.key(Key::Escape);
    driver.click_node("drop");
    driver.click("n = 1");
    assert!(driver.drawn_with(|look| look.glow == Some(Ink::Warning)).is_empty());
    driver.click("Warn of fatal steps");
    assert_eq!(driver.drawn_with(|look| look.glow == Some(Ink::Warning)), ["drop"]);
    driver.command("Make this the initial marking");
    let sheet = driver.model().sheet;
    assert_eq!(
        Vec::from_iter(sheet.places.values().map(|it| &it.coloured_tokens)),
        ["", "1`2", "1`1"]
    );
}

#[test]
fn the_marking_graph_steers_the_game() {
    let mut driver = numbers();
    driver.click("Marking graph");
    driver.double_click(
        driver.widget("Drawing of the marking graph").right_bottom() - egui::vec2(4.0, 4.0),
    );
    driver.click("marking “b” (1`1 ++ 1`2)");
    assert_eq!(run(&driver).1, 2);
}

#[test]
fn backspace_in_an_inscription_edits_the_text_whatever_was_clicked() {
    let mut driver = agency("n2");
    let nodes = driver.model().sheet.node_count();
    driver.double_click(driver.node("find"));
    for _ in 0..2 {
        driver.key(Key::Backspace);
    }
    assert_eq!(guard(&driver, "find"), "");
    driver.click("⊤, to be decided later");
    assert_eq!(guard(&driver, "find"), "⊤");
    driver.key(Key::End);
    driver.key(Key::Backspace);
    driver.type_text("c < 2");
    assert_eq!(
        (guard(&driver, "find").as_str(), driver.model().sheet.node_count()),
        ("c < 2", nodes)
    );
}

#[test]
fn a_deadlock_has_its_cause_and_ends_one_colour_at_a_time() {
    let mut driver = Driver::with_net("draw: s > p; take: p > s; init s");
    driver.command("Add colours");
    driver.editor().edit_sheet("Inscribe", |sheet| {
        sheet.declarations = Some("var b : BOOL;".to_owned());
        Spot::ColourSet("p".into()).set_text(sheet, "BOOL");
        Spot::Guard("take".into()).set_text(sheet, "false");
        let at_p = |arc: &refinet_document::model::Arc| [&arc.from, &arc.to].contains(&&"p".into());
        sheet
            .arcs
            .change_all(|_, arc| arc.expression = if at_p(arc) { "b" } else { "" }.to_owned());
    });
    driver.settle();
    driver.expect("No guard lets a token pass");
    driver.expect("Nothing takes the token on “p” (BOOL false)");
    driver.click("This is an end");
    driver.expect("Nothing takes the token on “p” (BOOL true)");
    driver.expect("It may also end with 1`false on “p”.");
    driver.click("…in any colours");
    driver.expect("Deadlock-free: holds");
}

#[test]
fn an_exercise_asks_for_a_marking_with_its_colours() {
    let mut driver = agency("n2");
    let bring = |driver: &mut Driver, binding| {
        driver.editor().playing_mut().unwrap().load([]);
        driver.editor().set_mode(Mode::Play);
        driver.settle();
        driver.click_node("bring");
        driver.click(binding);
    };
    bring(&mut driver, "y = low");
    driver.editor().run(crate::action::Action::MakeExercise);
    driver.settle();
    driver.click("Task");
    driver.type_text("Bring a low salary.");
    driver.click("Make the exercise");
    bring(&mut driver, "y = high");
    driver.click("Check this run");
    driver.expect("Not yet");
    bring(&mut driver, "y = low");
    driver.click("Check this run");
    driver.expect("Right");
}
