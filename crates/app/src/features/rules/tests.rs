use egui::{Key, Modifiers};
use refinet_core::Budget;
use refinet_core::rules::{Rule, Step};
use refinet_document::levels::{Abstraction, RegionKind};
use refinet_document::model::{Id, Sheet};
use refinet_document::scene::{Decor, Shape};

use super::Rules;
use crate::canvas::Side;
use crate::driver::Driver;
use crate::views::ghost::Ghost;

const ORDER: &str = "accept: ordered > busy; ship: busy > done; init ordered; final done";

fn in_rules_mode(mut driver: Driver) -> Driver {
    driver.click("Rules");
    driver
}

fn abstraction(driver: &mut Driver) -> Abstraction {
    let editor = driver.editor();
    editor.project().abstraction(editor.open_id()).unwrap()
}

fn is_alpha(driver: &mut Driver) -> bool {
    abstraction(driver).morphism().check(&Budget::default()).is_alpha()
}

fn select_two(driver: &mut Driver, first: &str, second: &str) {
    driver.click_node(first);
    driver.modifiers = Modifiers::SHIFT;
    driver.click_node(second);
    driver.modifiers = Modifiers::NONE;
}

fn click_arc(driver: &mut Driver, from: &str, to: &str) {
    let model = driver.model();
    let ends = (model.net.find(from).unwrap(), model.net.find(to).unwrap());
    let arc = model.drawing.arcs().iter().find(|arc| (arc.from, arc.to) == ends).unwrap();
    driver.click_at(driver.on_screen(Side::Main, arc.route.along(0.45).0));
}

#[test]
fn journey_refine_a_place_beside_its_unchanged_abstract_net() {
    let mut driver = in_rules_mode(Driver::with_net(ORDER));
    let original = driver.model().sheet;
    driver.click_node("busy");
    let chip = driver.widget("R3 Insert a silent step").center();
    driver.hover(chip);
    driver.expect("The place becomes two in a row");
    assert!(driver.feature::<Rules>().previewed.is_some());
    assert_eq!(driver.model().sheet, original);

    driver.click_at(chip);
    let seen = abstraction(&mut driver);
    assert_eq!(seen.sheet, original);
    assert_eq!((seen.bubbles[0].name.as_str(), seen.bubbles[0].members.len()), ("busy", 3));
    driver.expect("R3 busy");
    driver.expect("Second canvas");
    driver.expect("α-morphism: holds");

    driver.keys(Modifiers::COMMAND, Key::Z);
    assert_eq!(driver.editor().project().nets, [original]);
}

#[test]
fn a_rule_that_does_not_fit_says_why_and_changes_nothing() {
    let mut driver = in_rules_mode(Driver::with_net(ORDER));
    driver.click_node("busy");
    let chip = driver.widget("R4 Split the place").center();
    driver.hover(chip);
    driver.expect("“busy” needs two input transitions to be split, and has only one.");
    driver.click_at(chip);
    assert_eq!(driver.editor().document().undoable(), None);

    let mut weighted = in_rules_mode(Driver::with_net("s: x > a; r: y > a; t: a*2 > b; init x y"));
    weighted.click_node("a");
    let chip = weighted.widget("R4 Split the place").center();
    weighted.hover(chip);
    weighted.expect("The arc from “a” to “t” has a weight");
    weighted.click("R3 Insert a silent step");
    weighted.expect("Same behaviour: holds");
    weighted.expect("α-morphism: does not apply");
}

#[test]
fn clicking_arcs_chooses_what_r4_moves() {
    let mut driver =
        in_rules_mode(Driver::with_net("a: s > p; b: s > p; c: s > p; d: p > e; init s"));
    driver.click_node("p");
    click_arc(&mut driver, "a", "p");
    click_arc(&mut driver, "c", "p");
    driver.click("R4 Split the place");
    let net = driver.model().net;
    let staying = net.preset(net.find("p").unwrap()).map(|it| net.id(it));
    assert_eq!(staying.collect::<Vec<_>>(), ["b", "c"]);
}

#[test]
fn clicking_arcs_chooses_how_a5_pairs() {
    let mut driver = in_rules_mode(Driver::with_example("abstraction-rules.ron"));
    select_two(&mut driver, "t5", "t6");
    click_arc(&mut driver, "p4", "t5");
    click_arc(&mut driver, "p7", "t6");
    driver.click("A5 Fuse alternatives");
    let sheet = driver.model().sheet;
    let image = |id: &str| sheet.refinement.image(&id.into()).unwrap().clone();
    assert_eq!((image("p4"), image("p5")), (image("p7"), image("p6")));
    assert_ne!(image("p4"), image("p5"));
    assert!(is_alpha(&mut driver));
}

#[test]
fn the_list_of_rules_walks_back_and_forth() {
    let mut driver = in_rules_mode(Driver::with_example("stepwise-refinement.ron"));
    let whole = driver.model().sheet;
    driver.click("R1 in work");
    assert_eq!(driver.model().net.node_count(), 6);
    driver.key(Key::OpenBracket);
    assert_eq!(driver.model().net.node_count(), 5);
    driver.click("R4 paid");
    assert_eq!(driver.model().sheet, whole);
    driver.command("Replay the rules applied");
    driver.expect("Replayed 5 steps");
}

#[test]
fn abstraction_steps_are_accepted_one_at_a_time() {
    let mut driver = in_rules_mode(Driver::with_example("abstraction-rules.ron"));
    driver.click("Abstract as far as possible");
    driver.expect("From 18 nodes to 9");
    driver.click("Accept next");
    assert_eq!(abstraction(&mut driver).net.node_count(), 17);
    driver.click("All");
    assert_eq!(abstraction(&mut driver).net.node_count(), 9);
    assert!(is_alpha(&mut driver));
    driver.expect("no rule makes this net smaller");
}

#[test]
fn one_click_fills_a_place_with_another_net_which_stays_linked_until_it_is_cut_loose() {
    let mut driver = in_rules_mode(Driver::with_net(ORDER));
    let inner =
        Sheet::from_net("Check", &"yes/: in > good; no/: in > bad; init in".parse().unwrap());
    let inner = driver.editor().edit("Add", |project| project.add(inner)).unwrap();
    driver.click_node("busy");
    driver.click("“Check”");
    driver.expect("Same behaviour: holds");
    let rename = |driver: &mut Driver, name: &str| {
        driver.editor().edit("Rename", |project| {
            project.net_mut(&inner).unwrap().places.get_mut(&"good".into()).unwrap().name =
                name.into()
        });
        driver.settle();
        driver.model().sheet.places.values().any(|place| place.name == name)
    };
    assert!(rename(&mut driver, "fine"));
    driver.editor().select_nodes(["busy".into()]);
    driver.settle();
    driver.command("Cut the copy loose");
    assert!(!rename(&mut driver, "splendid"));
}

#[test]
fn a_step_gets_sub_steps_and_a_place_a_retry() {
    let mut driver = Driver::with_net(ORDER);
    driver.click_node("ship");
    driver.command("This step has sub-steps");
    driver.expect("Same behaviour: holds");
    driver.expect("α-morphism: does not apply");
    driver.click("Rules");
    driver.click_node("busy");
    driver.click("Retry");
    driver.expect("Same behaviour: holds");
    let seen = abstraction(&mut driver);
    let kinds: Vec<(Id, RegionKind)> =
        seen.bubbles.iter().map(|it| (it.id.clone(), it.kind)).collect();
    assert_eq!(
        kinds,
        [("busy".into(), RegionKind::Bubble), ("ship".into(), RegionKind::Subprocess)]
    );
}

#[test]
fn keeping_two_steps_hides_the_rest() {
    let mut driver = Driver::with_net("a: p > q; b: q > r; c: r > s; d: s > t; e: t > u; init p");
    select_two(&mut driver, "a", "e");
    driver.command("Keep these, hide the rest");
    driver.expect("Same behaviour: holds");
    assert_eq!(abstraction(&mut driver).net.transition_count(), 2);
}

#[test]
fn a_rule_that_changes_soundness_says_so_before_and_after() {
    let mut driver = in_rules_mode(Driver::with_net("a: i > o1; b: i > o2; init i"));
    select_two(&mut driver, "o1", "o2");
    let chip = driver.widget(&super::offers::title(Rule::A4)).center();
    driver.hover(chip);
    driver.expect("A verdict about finishing changes");
    driver.click_at(chip);
    driver.expect("A verdict about finishing changes");
}

#[test]
fn a_ghost_shows_the_new_nodes_dashed_and_hides_only_what_moves() {
    let mut driver = Driver::with_net(ORDER);
    let (model, step) = (driver.model(), Step::new(Rule::R3, ["busy"]));
    let change = driver.editor().project().propose(&model.sheet.id, &step, &Budget::default());
    let mut decor = Decor::default();
    Ghost::new(&model, &change).decorate(&mut decor);
    let is_new = |shape: &&Shape| matches!(shape, Shape::Circle { stroke: Some(it), .. } | Shape::Rect { stroke: Some(it), .. } if it.dashed);
    assert_eq!(decor.over.iter().filter(is_new).count(), 2);
    let hidden =
        model.net.nodes().filter(|it| decor.node_look(*it).is_some_and(|look| look.hidden));
    assert_eq!(hidden.map(|it| model.net.id(it)).collect::<Vec<_>>(), ["done", "ship"]);
}

#[test]
fn a_handle_is_judged_as_a_partial_map() {
    let mut driver = in_rules_mode(Driver::with_net(ORDER));
    driver.click_node("busy");
    driver.click("Add a return path");
    driver.expect("The old net is intact (N̂): holds");
    driver.expect("Nothing is blocked (Γ): holds");
    driver.editor().edit_sheet("Empty", |sheet| {
        sheet.places.change_all(|id, place| place.tokens = u64::from(id.as_str() == "ordered"));
    });
    driver.settle();
    driver.expect("Nothing is blocked (Γ): fails");
}
