use egui::{Key, Modifiers};
use refinet_document::colour::Spot;

use super::Colour;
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
    let game = &driver.feature::<Colour>().games[&driver.model().sheet.id];
    (game.run.steps.iter().map(|(step, _)| game.net.describe_step(step)).collect(), game.at)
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
