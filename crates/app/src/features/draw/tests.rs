use std::sync::Arc;

use egui::{Event, Key, Modifiers, PointerButton, Pos2, vec2};
use kurbo::Point;
use refinet_document::model::{ArcStyle, Id, Item, Project, Sheet};

use crate::canvas::Side;
use crate::driver::Driver;

fn new_net() -> Driver {
    let mut driver = Driver::blank();
    driver.settle();
    driver.click("New net");
    driver.gestures = 0;
    driver
}

/// `a → t → b` along a row, and a place `c` below `a`.
fn row() -> Driver {
    let mut sheet = Sheet::from_net("Net", &"t: a > b; init a c".parse().unwrap());
    for (id, x, y) in [("a", 0.0, 0.0), ("t", 160.0, 0.0), ("b", 320.0, 0.0), ("c", 0.0, 160.0)] {
        sheet.set_position(&id.into(), Point::new(x, y));
    }
    let mut driver = Driver::with_project(Project::of(sheet));
    driver.editor().main_camera().hold();
    driver
}

fn at(driver: &Driver, x: f64, y: f64) -> Pos2 {
    driver.on_screen(Side::Main, (x, y))
}

fn position(driver: &Driver, id: &str) -> (f64, f64) {
    driver.model().sheet.position(&id.into()).unwrap().into()
}

/// Each arc by the names at its ends, sorted.
fn arcs(driver: &Driver) -> Vec<String> {
    let sheet = driver.model().sheet;
    let mut arcs: Vec<_> = sheet
        .arcs
        .values()
        .map(|arc| format!("{}>{}", sheet.title(&arc.from), sheet.title(&arc.to)))
        .collect();
    arcs.sort();
    arcs
}

fn undo(driver: &mut Driver) {
    driver.keys(Modifiers::COMMAND, Key::Z);
}

#[test]
fn a_cycle_of_six_with_a_token_takes_fewer_than_twenty_gestures() {
    let mut driver = new_net();
    let spots = [
        (0.0, -160.0),
        (0.0, -60.0),
        (0.0, 40.0),
        (-160.0, 40.0),
        (-160.0, -60.0),
        (-160.0, -160.0),
    ];
    let spots = spots.map(|(x, y)| at(&driver, x, y));
    driver.double_click(spots[0]);
    driver.type_text("idle");
    for (step, name) in ["start", "busy", "pause", "paused", "reset", ""].into_iter().enumerate() {
        let (from, to) = (spots[step], spots[(step + 1) % 6]);
        driver.drag(from + (to - from).normalized() * 17.0, to);
        if !name.is_empty() {
            driver.type_text(name);
        }
    }
    driver.click_at(spots[0]);
    driver.key(Key::Plus);
    assert_eq!(
        arcs(&driver),
        ["busy>pause", "idle>start", "pause>paused", "paused>reset", "reset>idle", "start>busy"]
    );
    driver.expect("place idle, 1 token");
    driver.expect("transition start, enabled");
    assert!(driver.gestures < 20, "{} gestures", driver.gestures);

    // Six nodes with their names, the closing arc and the token.
    (0..8).for_each(|_| undo(&mut driver));
    assert_eq!(driver.model().sheet.node_count(), 0);
    assert_eq!(driver.editor().document().undoable(), None);
}

#[test]
fn the_cycle_can_be_drawn_by_keyboard_alone() {
    let mut driver = Driver::blank();
    driver.keys(Modifiers::COMMAND, Key::N);
    for (key, name) in
        [(Key::P, "a"), (Key::T, "u"), (Key::P, "b"), (Key::T, "v"), (Key::P, "c"), (Key::T, "w")]
    {
        driver.key(key);
        driver.type_text(name);
        driver.key(Key::Enter);
    }
    driver.key(Key::A);
    (0..5).for_each(|_| driver.key(Key::ArrowUp));
    driver.key(Key::Enter);
    driver.key(Key::Plus);
    assert_eq!(arcs(&driver), ["a>u", "b>v", "c>w", "u>b", "v>c", "w>a"]);
    driver.expect("place a, 1 token");
}

#[test]
fn a_drag_between_two_places_puts_a_transition_between_them() {
    let mut driver = row();
    driver.drag(driver.node("a") + vec2(0.0, 17.0), driver.node("c"));
    driver.type_text("down");
    driver.key(Key::Enter);
    assert_eq!(arcs(&driver), ["a>down", "a>t", "down>c", "t>b"]);
    undo(&mut driver);
    assert_eq!(arcs(&driver), ["a>t", "t>b"]);
}

#[test]
fn a_move_snaps_keeps_the_verdicts_and_can_be_called_off() {
    let mut driver = row();
    let meaning = driver.model().meaning;
    driver.drag(driver.node("c"), at(&driver, 83.0, 217.0));
    assert_eq!((position(&driver, "c"), driver.model().meaning), ((80.0, 220.0), meaning));

    let (from, to) = (driver.node("c"), at(&driver, 300.0, 300.0));
    let escape = Event::Key {
        key: Key::Escape,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers: Modifiers::NONE,
    };
    let [press, release] = [true, false].map(|pressed| {
        driver.button(if pressed { from } else { to }, PointerButton::Primary, pressed)
    });
    driver.gesture([
        Event::PointerMoved(from),
        press,
        Event::PointerMoved(to),
        Event::PointerMoved(to),
        escape,
        release,
    ]);
    assert_eq!(position(&driver, "c"), (80.0, 220.0));
    assert_eq!(driver.node("c"), from);
}

#[test]
fn a_box_and_a_lasso_select_what_they_enclose() {
    let mut driver = row();
    let names = |driver: &mut Driver| {
        driver
            .editor()
            .selection
            .iter()
            .filter_map(Item::node)
            .map(Id::to_string)
            .collect::<Vec<_>>()
    };
    driver.drag(at(&driver, -60.0, -60.0), at(&driver, 220.0, 220.0));
    assert_eq!(names(&mut driver), ["a", "c", "t"]);
    driver.modifiers = Modifiers::ALT;
    driver.drag_along(
        &[(-70.0, 240.0), (-70.0, 150.0), (180.0, -80.0), (220.0, 40.0)]
            .map(|(x, y)| at(&driver, x, y)),
    );
    assert_eq!(names(&mut driver), ["c", "t"]);
}

#[test]
fn an_arc_is_bent_reconnected_and_made_an_inhibitor() {
    let mut driver = row();
    let arc = |driver: &Driver| driver.model().sheet.arcs.get(&"a1".into()).unwrap().clone();
    driver.drag(at(&driver, 80.0, 0.0), at(&driver, 80.0, 60.0));
    assert_eq!(arc(&driver).bends, [Point::new(80.0, 60.0)]);
    driver.double_click(at(&driver, 80.0, 57.0));
    assert_eq!(arc(&driver).bends, []);
    driver.drag(at(&driver, 33.0, 0.0), driver.node("c"));
    assert_eq!(arcs(&driver), ["c>t", "t>b"]);
    driver.click("Inhibitor");
    assert_eq!(arc(&driver).style, ArcStyle::Inhibitor);
    driver.expect("transition t, disabled");
}

#[test]
fn nodes_are_copied_into_another_window_with_fresh_ids_and_names() {
    let mut source = row();
    source.keys(Modifiers::COMMAND, Key::A);
    source.gesture([Event::Copy]);
    let mut target = row();
    target.gesture([Event::Paste(source.clipboard)]);
    assert_eq!(arcs(&target), ["a 2>t 2", "a>t", "t 2>b 2", "t>b"]);
    assert_eq!(target.editor().selected_nodes().len(), 4);
    target.gesture([Event::Paste("not a net".to_owned())]);
    target.expect("The clipboard holds no nodes");
}

#[test]
fn the_inspector_commits_to_the_node_that_it_showed() {
    let mut driver = row();
    driver.click_node("b");
    for (field, typed) in [("Tokens", "7"), ("Capacity", "many")] {
        driver.click_at(driver.input(field));
        driver.keys(Modifiers::COMMAND, Key::A);
        driver.type_text(typed);
    }
    driver.key(Key::Enter);
    driver.expect("Give a whole number from 1 up");
    driver.click_at(driver.input("Name"));
    driver.type_text("ig");
    driver.click_node("a");
    driver.expect("place big, 7 tokens");
    driver.expect("place a, 1 token");
}

#[test]
fn layout_and_deletion_are_one_undo_step_each() {
    let mut driver = row();
    let start = driver.editor().project().clone();
    driver.keys(Modifiers::COMMAND, Key::L);
    assert_eq!(position(&driver, "a").0, position(&driver, "t").0);
    driver.right_click(driver.node("t"));
    driver.click("Delete");
    assert_eq!(arcs(&driver), [""; 0]);
    (0..2).for_each(|_| undo(&mut driver));
    assert_eq!(*driver.editor().project(), start);
}

#[test]
fn the_context_menu_adds_a_node_where_it_was_opened() {
    let mut driver = row();
    driver.right_click(driver.node("t"));
    assert!(!driver.sees("Add a place here"));
    driver.key(Key::Escape);
    driver.right_click(at(&driver, 203.0, 118.0));
    driver.click("Add a transition here");
    assert_eq!(position(&driver, "t2"), (200.0, 120.0));
}

/// A copy of the drawing, or a net built again, is a pause in a large net.
#[test]
fn moving_keeps_the_net_and_no_edit_copies_the_drawing() {
    let mut driver = row();
    let addresses = |driver: &Driver| {
        let model = driver.model();
        (Arc::as_ptr(&model.drawing), Arc::as_ptr(&model.net), model.meaning)
    };
    let before = addresses(&driver);
    driver.drag(driver.node("c"), at(&driver, 100.0, 200.0));
    driver.drag(at(&driver, 240.0, 0.0), at(&driver, 240.0, 60.0));
    assert_eq!((position(&driver, "c"), addresses(&driver)), ((100.0, 200.0), before));
    driver.double_click(at(&driver, 300.0, 200.0));
    driver.key(Key::Enter);
    driver.keys(Modifiers::COMMAND, Key::D);
    let after = addresses(&driver);
    assert_eq!((driver.model().net.node_count(), after.0), (6, before.0));
    assert_ne!(after.2, before.2);
}

#[test]
fn a_node_is_found_by_name_and_the_window_then_rests() {
    let mut driver = row();
    driver.keys(Modifiers::COMMAND, Key::F);
    driver.type_text("B");
    driver.key(Key::Enter);
    assert_eq!(driver.editor().selection, [Item::Node("b".into())].into());
    driver.harness.run_steps(20);
    assert_eq!(driver.repaint_delay(), std::time::Duration::MAX);
}
