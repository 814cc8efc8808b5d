use std::path::Path;

use egui::{Key, Modifiers};
use refinet_document::formats::native;
use refinet_document::model::{Project, Sheet};

use super::Files;
use super::recovery::orphans;
use crate::driver::Driver;

fn file_of(notation: &str) -> String {
    native::to_text(&Project::of(Sheet::from_net("Net", &notation.parse().unwrap())))
}

fn tokens_in(path: &Path) -> u128 {
    native::from_text(&std::fs::read_to_string(path).unwrap()).unwrap().nets[0]
        .to_net()
        .unwrap()
        .initial()
        .total()
}

/// On the file `net.ron`, which has no token, after one has been added.
fn edited(mut driver: Driver) -> Driver {
    std::fs::write(driver.path("net.ron"), file_of("t: a > b")).unwrap();
    driver.open(&driver.path("net.ron"));
    driver.click_node("a");
    driver.key(Key::Plus);
    driver
}

#[test]
fn the_title_names_the_file_and_shows_unsaved_changes() {
    let mut driver = edited(Driver::blank());
    assert_eq!(driver.feature::<Files>().title, "• net.ron — Refinet");
    driver.keys(Modifiers::COMMAND, Key::S);
    assert_eq!(
        (driver.feature::<Files>().title.as_str(), tokens_in(&driver.path("net.ron"))),
        ("net.ron — Refinet", 1)
    );
    let mut later = driver.second_window();
    later.click("net.ron");
    later.expect("place a, 1 token");
}

#[test]
fn changes_are_discarded_only_on_the_users_word() {
    let mut driver = edited(Driver::blank());
    driver.keys(Modifiers::COMMAND, Key::N);
    driver.click("Cancel");
    driver.expect("place a, 1 token");
    driver.keys(Modifiers::COMMAND, Key::N);
    driver.click("Save");
    assert_eq!((driver.model().sheet.node_count(), tokens_in(&driver.path("net.ron"))), (0, 1));
}

#[test]
fn a_file_that_changed_on_disk_is_not_overwritten_unasked() {
    let mut driver = edited(Driver::blank());
    std::fs::write(driver.path("net.ron"), file_of("t: a > b; init a*5")).unwrap();
    driver.keys(Modifiers::COMMAND, Key::S);
    driver.expect("has changed on disk");
    assert_eq!(tokens_in(&driver.path("net.ron")), 5);
    driver.click("Overwrite");
    assert_eq!(tokens_in(&driver.path("net.ron")), 1);
}

#[test]
fn saving_under_a_name_that_exists_asks_first_and_a_failure_says_why() {
    let mut driver = edited(Driver::blank());
    driver.command("Save as…");
    driver.choose_file(&driver.path("missing/other"));
    let cause = std::fs::File::create(driver.path("missing/other.ron")).unwrap_err();
    driver.expect(&format!("other.ron: {cause}"));
    assert!(driver.feature::<Files>().title.starts_with('•'));

    std::fs::write(driver.path("other.ron"), "precious").unwrap();
    driver.command("Save as…");
    driver.choose_file(&driver.path("other"));
    assert_eq!(std::fs::read(driver.path("other.ron")).unwrap(), b"precious");
    driver.click("Replace");
    assert_eq!(tokens_in(&driver.path("other.ron")), 1);
}

#[test]
fn a_bad_file_is_named_with_its_cause_and_leaves_the_open_work_alone() {
    let mut driver = edited(Driver::blank());
    let (before, good) = (driver.editor().project().clone(), file_of("t: a > b"));
    let cases = [
        ("empty.pnml", String::new(), "empty"),
        ("cut.ron", good[..good.len() / 2].to_owned(), "line"),
        ("nowhere.ron", good.replace("to: \"b\"", "to: \"x\""), "“x”, which does not exist"),
        ("twice.ron", good.replace("\"b\": ", "\"a\": "), "“a” is used twice"),
    ];
    for (name, text, cause) in cases {
        std::fs::write(driver.path(name), text).unwrap();
        driver.keys(Modifiers::COMMAND, Key::O);
        driver.choose_file(&driver.path(name));
        let texts = driver.texts();
        assert!(
            texts
                .iter()
                .any(|text| text.split_once(name).is_some_and(|(_, rest)| rest.contains(cause))),
            "{name}: {texts:#?}"
        );
    }
    driver.open(&driver.path("missing.pnml"));
    driver.expect("missing.pnml");
    assert_eq!(*driver.editor().project(), before);
}

#[test]
fn the_work_of_two_windows_is_offered_back_but_not_while_they_live() {
    let first = edited(Driver::blank());
    let mut second = edited(first.second_window());
    assert!(!second.sees("Unsaved work was found"));
    second.key(Key::Plus);
    let mut third = first.second_window();
    assert!(!third.sees("Unsaved work was found"));
    drop((first, second));

    let mut next = third.second_window();
    next.settle();
    assert_eq!(next.texts().iter().filter(|text| *text == "Restore").count(), 2);
    let mut found = Vec::new();
    for _ in 0..2 {
        next.click("Restore");
        if next.sees("Discard changes") {
            next.click("Discard changes");
        }
        found.push(next.model().net.initial().total());
    }
    found.sort_unstable();
    assert_eq!(found, [1, 2]);
    next.keys(Modifiers::COMMAND, Key::S);
    drop(next);
    assert_eq!(orphans(&third.editor().home).len(), 0);
}

#[test]
fn a_file_that_changed_on_disk_is_reloaded_if_it_can_be_read() {
    let mut driver = edited(Driver::blank());
    for (text, tokens) in [("cut off".to_owned(), 1), (file_of("t: a > b; init a*5"), 5)] {
        assert!(driver.feature::<Files>().would_lose_work(&driver.harness.state().editor));
        std::fs::write(driver.path("net.ron"), text).unwrap();
        driver.keys(Modifiers::COMMAND, Key::S);
        driver.click("Reload");
        assert_eq!(driver.model().net.initial().total(), tokens);
    }
    assert_eq!(driver.feature::<Files>().title, "net.ron — Refinet");
}

/// On a saved file, while “precious” is being typed on the canvas or in the inspector.
fn typing(is_in_place: bool) -> Driver {
    let mut driver = edited(Driver::blank());
    driver.keys(Modifiers::COMMAND, Key::S);
    if is_in_place {
        driver.key(Key::F2)
    } else {
        driver.click_at(driver.input("Name"))
    }
    driver.type_text("precious");
    driver
}

#[test]
fn text_being_typed_is_saved_and_kept_aside() {
    for is_in_place in [true, false] {
        let mut driver = typing(is_in_place);
        driver.keys(Modifiers::COMMAND, Key::S);
        assert!(std::fs::read_to_string(driver.path("net.ron")).unwrap().contains("precious"));

        let crashed = typing(is_in_place);
        let other = crashed.second_window();
        drop(crashed);
        let mut next = other.second_window();
        next.settle();
        next.click("Restore");
        next.expect("precious");

        let mut cancelled = typing(is_in_place);
        cancelled.key(Key::Escape);
        assert_eq!(cancelled.feature::<Files>().title, "net.ron — Refinet");
    }
}

#[test]
fn closing_a_hidden_window_asks_about_text_being_typed() {
    use eframe::App as _;
    let mut driver = typing(true);
    let (mut input, root) = (egui::RawInput::default(), egui::ViewportId::ROOT);
    input.viewports.entry(root).or_default().events.push(egui::ViewportEvent::Close);
    let output = driver.harness.ctx.clone().run_logic(&input, |ctx| {
        driver.harness.state_mut().logic(ctx, &mut eframe::Frame::_new_kittest());
    });
    assert!(output.viewport_commands[&root].contains(&egui::ViewportCommand::CancelClose));
    driver.settle();
    driver.click("Save");
    assert!(std::fs::read_to_string(driver.path("net.ron")).unwrap().contains("precious"));
}

#[test]
fn looking_at_earlier_steps_of_a_derivation_changes_nothing_that_is_saved() {
    let mut driver = Driver::with_example("stepwise-refinement.ron");
    let whole = driver.editor().project().clone();
    driver.click("Rules");
    driver.click("Before any rule");
    assert_ne!(*driver.editor().project(), whole);
    assert!(!driver.feature::<Files>().title.starts_with('•'));
    driver.command("Save as…");
    driver.choose_file(&driver.path("copy.ron"));
    assert_eq!(std::fs::read_to_string(driver.path("copy.ron")).unwrap(), native::to_text(&whole));
}
