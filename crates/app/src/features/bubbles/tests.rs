use egui::{Key, Pos2};
use refinet_document::levels::Refinement;
use refinet_document::model::{Id, Project};

use super::*;
use crate::action::Action;
use crate::driver::Driver;
use crate::tab::Tab;

/// The two reviewers, changed before they are opened, in the Bubbles mode.
fn reviewers(change: impl FnOnce(&mut Project)) -> Driver {
    let text = include_str!("../../../../../examples/two-reviewers.ron");
    let mut project = refinet_document::formats::native::from_text(text).unwrap();
    change(&mut project);
    let mut driver = Driver::with_project(project);
    driver.editor().set_mode(Mode::Bubbles);
    driver.settle();
    driver
}

fn without_map(project: &mut Project) {
    project.net_mut(&"n1".into()).unwrap().refinement = Refinement::default();
}

fn view(driver: &Driver) -> &view::View {
    driver.feature::<Bubbles>().views.peek(&driver.harness.state().editor).unwrap()
}

fn abstract_node(driver: &Driver, id: &str) -> Pos2 {
    let drawn = view(driver).above.drawing.find(&id.into()).unwrap();
    driver.on_screen(Side::Second, drawn.outline.centre())
}

fn lasso(driver: &mut Driver, [left, top, right, bottom]: [f64; 4]) {
    let corners = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top + 20.0)];
    driver.drag_along(&corners.map(|corner| driver.on_screen(Side::Main, corner)));
}

fn sizes(driver: &Driver) -> Vec<usize> {
    view(driver).seen.bubbles.iter().map(|bubble| bubble.members.len()).collect()
}

fn run(driver: &mut Driver) -> Vec<Id> {
    let model = driver.model();
    driver
        .editor()
        .game(&model.sheet.id)
        .unwrap()
        .run()
        .iter()
        .map(|step| model.id(*step))
        .collect()
}

#[test]
fn journey_3_nodes_are_dragged_into_bubbles_and_a_wrong_one_is_mended() {
    let mut driver = reviewers(without_map);
    assert_eq!(view(&driver).above.net.node_count(), 15);
    lasso(&mut driver, [146.0, 180.0, 390.0, 470.0]);
    assert_eq!(sizes(&driver), [5]);
    driver.expect("α-morphism: fails");

    let before = driver.model().sheet.places.clone();
    driver.drag(driver.node("bo-yes"), driver.node("bo-reads"));
    assert_eq!((sizes(&driver), &driver.model().sheet.places), (vec![5, 3], &before));
    driver.expect("“bo-rejects” leaves the bubble “Bubble 2” halfway");
    let lit = driver.feature::<Bubbles>().verdicts.first_objection(view(&driver)).unwrap();
    assert!(lit.nodes.iter().any(|node| driver.model().id(*node) == "bo-rejects".into()));

    driver.click("Take “Bo: no” into “Bubble 2”");
    driver.expect("α-morphism: holds");
    driver.expect("Same behaviour: fails");
    assert_eq!((sizes(&driver), view(&driver).above.net.node_count()), (vec![5, 5, 2], 6));
    driver.editor().undo();
    driver.settle();
    assert_eq!(sizes(&driver), [5, 3]);
}

#[test]
fn a_node_is_dragged_out_of_a_bubble_and_in_again() {
    let mut driver = reviewers(|project| project.detach(&"n1".into()));
    let home = driver.node("ann-yes");
    driver.drag(home, driver.on_screen(Side::Main, (170.0, 450.0)));
    assert_eq!(sizes(&driver), [5, 5, 2]);
    driver.drag(driver.node("ann-yes"), driver.on_screen(Side::Main, (170.0, 620.0)));
    assert_eq!(sizes(&driver), [3, 5]);
    let before = driver.model().sheet.places.clone();
    driver.drag(driver.node("ann-yes"), driver.on_screen(Side::Main, (280.0, 300.0)));
    assert_eq!(driver.model().sheet.places, before);
    driver.expect("α-morphism: holds");
}

#[test]
fn a_double_click_folds_a_bubble_to_its_place_in_every_mode() {
    let mut driver = reviewers(|_| {});
    let drawn = driver.model().sheet;
    driver.double_click(driver.node("ann-accepts"));
    assert_eq!(driver.model().sheet.shape_count(), 11);
    driver.click("Play");
    driver.expect("folded part Ann reviews, 5 nodes");
    driver.double_click(driver.node("ann-no"));
    assert_eq!((driver.model().sheet, driver.editor().document().undoable()), (drawn, None));
}

#[test]
fn an_edit_outside_the_bubbles_is_carried_up_or_left() {
    let mut driver = Driver::with_net("go: a > b; init a");
    let above = driver.model().sheet.id.clone();
    driver.command("Refine further");
    driver.click("Draw");
    let mut rename = |place: &str, name: &str, answer: &str| {
        driver.editor().edit_sheet("Rename", |it| {
            it.places.get_mut(&place.into()).unwrap().name = name.into()
        });
        driver.settle();
        driver.expect(&format!("in the name “{name}”."));
        driver.click(answer);
        assert!(!driver.sees("Leave it"));
        driver.editor().project().net(&above).unwrap().title(&place.into()).to_owned()
    };
    assert_eq!(rename("a", "start", "Leave it"), "a");
    assert_eq!(rename("b", "end", "Carry this up"), "end");
}

#[test]
fn a_selection_becomes_a_subprocess_and_both_levels_play_with_weights() {
    let mut driver = Driver::with_net("start: a*2 > b; finish: b > c*3; init a*4");
    driver.editor().select_nodes(["start", "finish"].map(Id::from));
    driver.settle();
    driver.command("Make a subprocess");
    driver.expect("Same behaviour: holds");
    driver.click("Play");
    driver.click_node("start");
    driver.expect("place c, 3 tokens");
    driver.expect("place c, 0 tokens");
}

#[test]
fn a_map_onto_a_fixed_net_is_made_by_hand_and_finished_by_the_search() {
    let mut driver = reviewers(without_map);
    driver.click(Action::MapOnto.label());
    driver.click("Map by hand");
    assert_eq!(view(&driver).seen.map.unmapped().count(), 10);
    driver.drag(driver.node("ann-reads"), abstract_node(&driver, "bo"));
    driver.expect("and 4 more are left to place");
    lasso(&mut driver, [410.0, 180.0, 680.0, 470.0]);
    driver.click_at(abstract_node(&driver, "ann"));
    assert_eq!(view(&driver).seen.map.unmapped().count(), 4);
    driver.click(Action::FindMap.label());
    driver.expect("α-morphism: holds");
    assert_eq!(driver.model().sheet.refinement.image(&"ann-no".into()), Some(&"bo".into()));
}

#[test]
fn an_abstract_step_finds_its_refined_steps_or_shows_that_there_are_none() {
    let mut driver = reviewers(|_| {});
    driver.click("Replay side by side");
    assert_eq!((driver.editor().mode(), run(&mut driver).len()), (Mode::Play, 3));
    driver.expect("place Ann reviews, 1 token");
    driver.click_at(abstract_node(&driver, "decide"));
    driver.expect("no steps of Two reviewers lead to it from here");
    driver.editor().game_mut(&"n1".into()).unwrap().load([]);
    driver.settle();
    driver.click_at(abstract_node(&driver, "send"));
    driver.click_at(abstract_node(&driver, "decide"));
    assert_eq!(run(&mut driver), ["send", "ann-accepts", "bo-accepts", "accept"].map(Id::from));
}

#[test]
fn two_nets_are_compared_and_their_difference_is_replayed() {
    let mut driver = reviewers(|_| {});
    driver.command("Compare with another net…");
    driver.expect("The same net (isomorphic): fails");
    driver.click("Replay the difference");
    driver.expect("Back to the net");
    let at = |driver: &mut Driver| driver.editor().playing().unwrap().at();
    let end = at(&mut driver);
    driver.key(Key::ArrowLeft);
    assert_eq!(at(&mut driver), end - 1);
    driver.click("To the start");
    assert_eq!(at(&mut driver), 0);
    driver.key(Key::Escape);
    assert!(!driver.sees("Back to the net"));
}

#[test]
fn a_bubble_shows_its_local_nets_and_the_map_what_carries_over() {
    let mut driver = reviewers(|_| {});
    driver.click_node("ann-reads");
    driver.click(Action::CompareWithPlace.label());
    driver.expect("The bubble “Ann reviews” acts like its place");
    driver.click("Back to the net");
    driver.click(Tab::CarriesOver.label());
    driver.expect("“Ann: no” and “Bo: yes”: does not hold");
    driver.click(Action::MakeCanonical.label());
    assert!(view(&driver).seen.morphism().is_canonical());
}

#[test]
fn a_chain_shows_its_composite_map() {
    let mut driver = Driver::with_example("secretariat.ron");
    assert_eq!(sizes(&driver), [6]);
    driver.click("Show “Student and secretariat” beside");
    assert_eq!(
        (driver.model().sheet.name.as_str(), sizes(&driver)),
        ("Secretariat in detail", vec![6, 6, 2, 2])
    );
    driver.expect("Same behaviour: holds");
}

#[test]
fn the_checks_on_a_map_pause_until_told_to_keep_going() {
    let mut driver = Driver::with_net("start: a*2 > b; finish: b > c*3; init a*4");
    driver.editor().select_nodes(["start", "finish"].map(Id::from));
    driver.settle();
    driver.command("Make a subprocess");
    driver.editor().unasked.time = std::time::Duration::ZERO;
    for tokens in [60, 70] {
        driver.editor().edit_sheet("Add tokens", |sheet| {
            sheet.places.get_mut(&"a".into()).unwrap().tokens = tokens;
        });
        driver.settle();
        driver.expect("Same behaviour: undecided");
        driver.keep_going();
        assert!(!driver.sees("Same behaviour: undecided"));
    }
}
