use egui::Key;

use crate::canvas::Side;
use crate::driver::Driver;

/// Forks in a row, each with its join.
fn forks(count: usize) -> Driver {
    let fork = |n: usize| {
        let next = n + 1;
        format!(
            "f{n}: p{n} > a{n} b{n}; x{n}: a{n} > c{n}; y{n}: b{n} > d{n}; j{n}: c{n} d{n} > p{next};"
        )
    };
    Driver::with_net(&format!("{} init p0", (0..count).map(fork).collect::<String>()))
}

#[test]
fn parts_are_offered_folded_and_opened_and_that_is_no_edit() {
    let mut driver = forks(4);
    let drawn = driver.model().sheet;
    driver.click("Fold 4 parts");
    driver.expect("37 nodes, folded to 9");
    driver.double_click(driver.node("x1"));
    driver.expect("37 nodes, folded to 16");
    driver.key(Key::Escape);
    driver.expect("37 nodes, folded to 9");
    driver.click("Unfold everything");
    assert_eq!(driver.model().sheet, drawn);
    assert_eq!(driver.editor().document().undoable(), None);
}

#[test]
fn a_folded_part_is_selected_moved_and_deleted_whole() {
    let mut driver = forks(4);
    driver.command("Fold the parts");
    driver.click_node("x1");
    assert_eq!(driver.editor().selection.len(), 8);
    driver.key(Key::Delete);
    assert_eq!((driver.model().net.node_count(), driver.model().sheet.shape_count()), (29, 8));
}

#[test]
fn a_click_in_play_runs_a_folded_part_and_a_search_opens_it() {
    let mut driver = forks(4);
    driver.command("Fold the parts");
    driver.click("Play");
    driver.click_node("x0");
    driver.expect("place p1, 1 token");
    driver.editor().go_to_node(&"c2".into());
    driver.settle();
    driver.expect("place c2, 0 tokens");
}

#[test]
fn a_net_too_large_to_read_opens_at_its_start() {
    let mut driver = forks(120);
    let view = driver.editor().viewports[&Side::Main];
    assert!(view.zoom > 0.5 && view.rect.contains(driver.node("p0")));
    driver.key(Key::F);
    assert!(driver.editor().viewports[&Side::Main].zoom < 0.3);
}
