use egui::{Key, Modifiers, Pos2, vec2};

use crate::canvas::Side;
use crate::driver::Driver;

fn played(driver: &mut Driver) -> Vec<String> {
    let model = driver.model();
    let game = driver.editor().game(&model.sheet.id).unwrap();
    game.run().iter().map(|step| model.net.name(*step).to_owned()).collect()
}

fn centre(driver: &Driver, name: &str) -> Pos2 {
    driver.widget(name).center()
}

#[test]
fn clicking_an_event_tells_how_it_stands_to_the_others_and_plays_its_history() {
    let mut driver = Driver::with_example("unfolding.ron");
    driver.click("Unfolding");
    driver.expect("Complete prefix: 6 events (2 cut-offs)");
    driver.click("event Ann starts");
    driver.expect("“Ann starts” comes after “Ann sends”.");
    driver.expect("It excludes (#) “Bo starts” and “Bo collects”.");
    driver.expect("It is concurrent (co) with “Bo sends”.");
    assert_eq!(played(&mut driver), ["Ann sends", "Ann starts"]);
    driver.click("This run");
    driver.expect("2 steps in the order of their causes");
}

#[test]
fn the_prefix_grows_on_request_and_with_the_run() {
    let mut driver = Driver::with_net("t: a > b; u: b > a; init a");
    driver.click("Unfolding");
    driver.click("Unfold deeper");
    driver.expect("Complete prefix: 3 events");
    let model = driver.model();
    driver
        .editor()
        .game_mut(&model.sheet.id)
        .unwrap()
        .load(model.net.transitions().cycle().take(5));
    driver.settle();
    driver.expect("Complete prefix: 5 events");
    driver.click("Keep as a net");
    assert_eq!(driver.model().net.transition_count(), 5);
}

#[test]
fn an_unbounded_net_is_said_to_be_cut() {
    let mut driver = Driver::with_net("t: a > a b; init a");
    driver.click("Unfolding");
    driver.expect("Prefix cut at depth 8, as “b” is unbounded");
    driver.click("Unfold deeper");
    driver.expect("Prefix cut at depth 9");
}

#[test]
fn a_transition_system_is_drawn_one_undo_step_to_a_gesture() {
    let mut driver = Driver::blank();
    driver.command("Add a transition system");
    for (from, to) in [((17.0, 0.0), (160.0, 0.0)), ((160.0, 17.0), (160.0, 120.0))] {
        driver.drag(driver.on_screen(Side::Main, from), driver.on_screen(Side::Main, to));
        driver.type_text("coin");
        driver.key(Key::Enter);
    }
    driver.expect("States can be told apart: fails");
    driver.keys(Modifiers::COMMAND, Key::Z);
    driver.expect("States can be told apart: holds");
    let sheet = driver.editor().system().unwrap().clone();
    assert_eq!(sheet.steps.values().map(|step| step.event.as_str()).collect::<Vec<_>>(), ["coin"]);

    driver.double_click(driver.on_screen(Side::Main, (0.0, 120.0)));
    driver.expect("“s2” cannot be reached");
    driver.key(Key::Delete);
    driver.drag(centre(&driver, "state s1"), driver.on_screen(Side::Main, (200.0, 60.0)));
    let sheet = driver.editor().system().unwrap().clone();
    assert_eq!(sheet.states.values().map(|it| it.at.y).collect::<Vec<_>>(), [0.0, 60.0]);
}

#[test]
fn a_lasso_is_judged_as_a_region_and_the_net_is_synthesised() {
    let mut driver = Driver::with_example("synthesis.ron");
    let mut lasso = |corners: &[(f64, f64)]| {
        let path: Vec<Pos2> = corners.iter().map(|it| driver.on_screen(Side::Main, *it)).collect();
        driver.drag_along(&path);
        driver.texts().join("\n")
    };
    let uneven = lasso(&[(150.0, 250.0), (250.0, 250.0), (250.0, 350.0), (150.0, 350.0)]);
    assert!(uneven.contains("“grind” enters it from “s1” to “s3”, but does not cross"), "{uneven}");
    let region = lasso(&[(200.0, 10.0), (250.0, 60.0), (80.0, 230.0), (30.0, 180.0)]);
    assert!(region.contains("It is entered by “drink” and left by “grind”."), "{region}");
    driver.click("Synthesise a net");
    driver.expect("The net has 6 places, and its marking graph is isomorphic");
    driver.command("Make its transition system");
    assert_eq!(driver.editor().system().unwrap().steps.len(), 7);
}

#[test]
fn a_file_of_states_is_laid_out_when_it_is_opened() {
    let mut driver = Driver::blank();
    let path = driver.path("line.aut");
    std::fs::write(&path, "des (0, 2, 3)\n(0, a, 1)\n(1, b, 2)\n").unwrap();
    driver.open(&path);
    driver.expect("3 regions");
    assert!(!driver.editor().system().unwrap().lacks_positions());
}

#[test]
fn editing_a_map_changes_its_families_and_names_the_clause() {
    let mut driver = Driver::with_example("families.ron");
    driver.click("Families");
    ["α: yes", "N: fails clause 1", "θ: does not apply"].iter().for_each(|row| driver.expect(row));
    driver.drag(centre(&driver, "source checked"), centre(&driver, "target idle"));
    driver.expect("“check” is inside the bubble “busy”, but touches “checked” outside it.");
    driver.modifiers = Modifiers::SHIFT;
    driver.drag(centre(&driver, "source checked"), centre(&driver, "target busy"));
    driver.modifiers = Modifiers::NONE;
    driver.expect("“checked” is mapped onto “busy” and “idle”.");
    let empty = driver.widget("Second canvas").right_bottom() - vec2(10.0, 10.0);
    driver.drag(centre(&driver, "source checked"), empty);
    driver.expect("α: fails total");
    (0..3).for_each(|_| driver.keys(Modifiers::COMMAND, Key::Z));
    driver.expect("α: yes");
}

#[test]
fn a_translated_map_is_judged_in_turn_and_can_be_composed() {
    let mut driver = Driver::with_example("families.ron");
    driver.click("Families");
    driver.click("To the marking graphs (H)");
    driver.expect("Γ: yes");
    driver.click("Compose with…");
    driver.click("A copy of itself");
    driver.expect("Γ: yes");
    assert_eq!(driver.editor().system().unwrap().states.len(), 5);
}

#[test]
fn the_families_tab_waits_until_it_is_asked_for() {
    let mut driver = Driver::with_example("two-reviewers.ron");
    assert!(!driver.sees("Families"));
    driver.command("Compare the families of morphisms");
    driver.expect("α: yes");
}

#[test]
fn a_translated_map_opens_at_a_family_that_it_belongs_to() {
    let mut driver = Driver::with_example("families.ron");
    driver.click("Families");
    driver.expect("α-morphism");
    driver.click("To N̂ and Winskel");
    driver.expect("Π-morphism");
}

#[test]
fn where_no_elementary_net_exists_one_that_counts_is_offered_or_split_labels() {
    let mut driver = Driver::with_example("counting.ron");
    driver.click("Plain");
    driver.expect("A place/transition net: does not hold");
    driver.click("Plain");
    driver.click("Synthesise it");
    assert_eq!(driver.model().net.arcs().iter().map(|arc| arc.weight).max(), Some(2));
    driver.click("Drum roll");
    driver.expect("“left” cannot happen in “s2”");
    driver.click("Split labels for it");
    driver.expect("became 2 transitions, and no fewer will do");
    assert_eq!(driver.model().net.transition_count(), 3);
}

#[test]
fn a_map_is_searched_for_from_the_menu_of_targets() {
    let mut driver = Driver::with_example("parcels.ron");
    driver.command("Compare the families of morphisms");
    driver.click("Map onto…");
    driver.click("New map onto “Parcel”");
    assert!(!driver.sees("θ: yes"));
    driver.click("Onto “Parcel” ▾");
    driver.click("Search the θ-morphisms");
    driver.expect("θ: yes");
}

#[test]
fn a_selected_aquarium_is_taken_off() {
    let mut driver = Driver::with_example("handles.ron");
    driver.editor().select_nodes(["dirty", "wet", "rack"].map(Into::into));
    driver.command("Take off this handle or aquarium");
    driver.expect("It is an aquarium on “clear”.");
    driver.click("Families");
    driver.expect("N̂: yes");
}
