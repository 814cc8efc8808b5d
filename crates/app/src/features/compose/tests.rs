use egui::vec2;

use crate::driver::Driver;
use crate::editor::Mode;

fn open_name(driver: &Driver) -> String {
    driver.model().sheet.name.clone()
}

fn open(driver: &mut Driver, name: &str) {
    let sheet =
        driver.editor().project().nets.iter().find(|it| it.name == name).unwrap().id.clone();
    driver.editor().open(&sheet);
    driver.settle();
}

#[test]
fn a_pattern_is_refined_and_the_ground_follows_each_edit() {
    let mut driver = Driver::blank();
    driver.command("Start from a pattern…");
    driver.click("Send and receive");
    driver.expect("The whole is sound: holds");
    driver.click("Refine Server");
    assert_eq!((open_name(&driver).as_str(), driver.editor().mode()), ("Server", Mode::Rules));
    driver.click_node("working");
    driver.click("R3 Insert a silent step");
    let whole = driver.editor().project().nets.last().unwrap().node_count();
    assert_eq!(whole, 14);
    driver.expect("“Server” behaves as “Server pattern” does: holds");

    driver
        .editor()
        .edit_sheet("", |it| it.transitions.get_mut(&"t2".into()).unwrap().name = "ask?".into());
    driver.settle();
    driver.expect("Channel “answer” has no sender");
    driver.expect("The parts interact as in the pattern: fails");
    driver.expect("The whole is sound: fails");
    driver.click("Replay in the whole");
    assert_eq!(
        (open_name(&driver).as_str(), driver.editor().mode()),
        ("Send and receive", Mode::Play)
    );
}

#[test]
fn two_refinements_are_composed_on_their_interface() {
    let mut driver = Driver::with_example("loan-desk.ron");
    open(&mut driver, "Bank");
    driver.command("Compose on an interface…");
    driver.expect("Choose two nets and their interface.");
    driver.click("Applicant");
    driver.click("Compose them");
    assert_eq!(open_name(&driver), "Bank and Applicant");
    driver.click("The parts fit together: holds");
    driver.expect("The whole maps onto “Applicant” by an α-morphism: holds");
    driver.expect("The whole behaves as “Bank”: holds");
    driver.hover(driver.node("verify"));
    driver.expect(
        "“verify” maps onto “verify” in Bank, “in review” in Protocol and “in review” in Applicant",
    );
}

#[test]
fn a_failed_link_is_replayed_and_mended_and_a_pair_refined() {
    let mut driver = Driver::with_example("travel-agency.ron");
    driver.expect("The tree can always finish: undecided");
    driver.click("Show the tree");
    let revision = driver.editor().revision();
    driver.click("link to Bank fails");
    driver.expect("“Payment” and “Bank” alone");
    assert!(!driver.sees("Click a green transition"));
    driver.key(egui::Key::ArrowLeft);
    driver.expect("Click a green transition");
    driver.click_at(driver.widget("clear in the link").center());
    driver.expect("Click a green transition");
    driver.click("Back to the tree");
    driver.click("link to Bank fails");
    driver.key(egui::Key::Escape);
    driver.expect("link to Bank fails");
    assert_eq!(driver.editor().revision(), revision);

    open(&mut driver, "Bank");
    driver.editor().edit_sheet("", |sheet| sheet.transitions.remove(&"forget".into()));
    open(&mut driver, "Hotel");
    driver.expect("The tree can always finish: holds");
    driver.expect("“booking” of Agency waits for “searching” of Hotel");
    driver.click("A question and its answer");
    driver.expect("input question of Hotel");
    driver.expect("The tree can always finish: holds");
}

#[test]
fn a_place_is_outsourced_and_its_wire_cut_and_dragged_back() {
    let mut driver = Driver::with_net("t: i > pack; u: pack > o; init i; final o");
    driver.editor().select_nodes(["pack".into()]);
    driver.command("Outsource this place");
    driver.expect("Pack service serves Net: holds");
    let reply = driver.widget("input pack reply of Net").center();
    driver.drag(reply, reply + vec2(30.0, 50.0));
    driver.expect("Not wired");
    let (from, to) = (
        driver.widget("output pack reply of Pack service"),
        driver.widget("input pack reply 2 of Net"),
    );
    driver.drag(from.center(), to.center());
    assert!(!driver.sees("Not wired"));
    driver.expect("The tree can always finish: holds");
}

#[test]
fn an_attacker_is_judged_and_play_shows_what_it_knows() {
    let mut driver = Driver::with_example("key-server.ron");
    driver.expect("No view gives away “new key” and “old key”.");
    driver.expect("“Client” sees the runs that it would alone: holds");
    driver.expect("place old key, 1 token");
    driver.command("Play as the observer");
    driver.expect("place old key, 0 tokens");
    driver.expect("place idle, 1 token");
    driver.click("seeing busy and waiting");
    driver.expect("place received, 0 tokens");
    let whole = driver.editor().open_id().clone();
    assert_eq!(driver.editor().game(&whole).unwrap().at(), 1);
}

#[test]
fn marking_a_place_as_seen_brings_up_what_it_gives_away() {
    let mut driver = Driver::with_net("a: p > q; b: q > r; c: r > p; init p");
    assert!(!driver.sees("invisible"));
    driver.editor().select_nodes(["p".into()]);
    driver.command("Seen by the observer");
    driver.expect("Some view gives away “q” and “r”.");
    driver.click("Runs can be told apart: does not hold");
    driver.expect("The observer recognises 1 of 3 markings at sight.");
    driver.click("Replay one that looks the same");
    assert_eq!(driver.editor().playing_mut().unwrap().at(), 2);
}

#[test]
fn a_hidden_step_changes_nothing_that_the_observer_is_shown() {
    let mut driver = Driver::with_net("hide: a > b; show: b > seen; init a");
    driver.editor().select_nodes(["seen".into()]);
    driver.command("Seen by the observer");
    driver.command("Play as the observer");
    let drawn = |driver: &Driver| {
        let is_node = |text: &String| text.starts_with("place ") || text.starts_with("transition ");
        Vec::from_iter(driver.texts().into_iter().filter(is_node))
    };
    let before = drawn(&driver);
    driver.click_node("hide");
    driver.expect("“hide” may be enabled, for all the observer knows");
    assert_eq!(drawn(&driver), before);
    driver.click_node("show");
    assert_ne!(drawn(&driver), before);
}

#[test]
fn a_sound_composition_is_saved_as_a_pattern_for_another_window() {
    let mut driver = Driver::with_example("online-shop.ron");
    driver.command("Save as a pattern");
    let mut other = driver.second_window();
    other.command("Start from a pattern…");
    other.click("Online shop");
    other.expect("The whole is sound: holds");
    assert_eq!(other.model().net.node_count(), driver.model().net.node_count());
}

#[test]
fn a_matching_service_is_right_by_construction() {
    let mut driver = Driver::with_example("claim.ron");
    driver.command("Add a matching service");
    driver.click("Claim partner serves Claim: holds");
    driver.expect("Right by construction: holds");
}

#[test]
fn the_checks_on_a_composition_pause_until_told_to_keep_going() {
    let mut driver = Driver::blank();
    driver.command("Start from a pattern…");
    driver.editor().unasked.time = std::time::Duration::ZERO;
    driver.click("Send and receive");
    assert!(!driver.sees("The whole is sound: holds"));
    driver.keep_going();
    driver.expect("The whole is sound: holds");
}
