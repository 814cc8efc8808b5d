//! The checks and the debugger, through real pointer and key events.

use egui::pos2;
use egui_kittest::kittest::Queryable;
use refinet_document::model::{Project, Sheet};
use refinet_document::scene::Decor;

use crate::driver::Driver;
use crate::editor::Mode;

const TWO_REVIEWERS: &str = "go: s > p q; a: p > pa; b: p > pb; c: q > qc; d: q > qd; \
    f1: pa qc > e; f2: pb qd > e; init s";

impl Driver {
    /// The ids of the steps that have been played.
    pub(crate) fn played(&mut self) -> Vec<String> {
        let model = self.model();
        let game = self.editor().game(&model.sheet.id).unwrap();
        game.run()[..game.at()].iter().map(|step| model.net.id(*step).to_owned()).collect()
    }

    /// What is drawn on the open net.
    pub(crate) fn decor(&mut self) -> Decor {
        self.editor().request_figures();
        self.harness.step();
        self.editor().take_figures().unwrap().panes.remove(0).1
    }

    /// The ids of the nodes that are drawn in this way.
    pub(crate) fn drawn_with(
        &mut self,
        has: impl Fn(&refinet_document::scene::NodeLook) -> bool,
    ) -> Vec<String> {
        let (net, decor) = (self.model().net, self.decor());
        let nodes = net.nodes().filter(|node| decor.node_look(*node).is_some_and(&has));
        nodes.map(|node| net.id(node).to_owned()).collect()
    }

    fn badged(&mut self, text: &str) -> Vec<String> {
        self.drawn_with(|look| look.badge.as_ref().is_some_and(|(badge, _)| badge == text))
    }
}

#[test]
fn a_colleagues_file_is_debugged_from_its_verdict_to_the_step_that_doomed_it() {
    let net: refinet_core::net::Net = TWO_REVIEWERS.parse().unwrap();
    let mut pnml = String::from(r#"<pnml><net id="review"><page id="page">"#);
    for node in net.nodes() {
        let (id, tag) = (net.id(node), if node.is_place() { "place" } else { "transition" });
        let tokens = if id == "s" { "<initialMarking><text>1</text></initialMarking>" } else { "" };
        pnml += &format!(r#"<{tag} id="{id}"><name><text>{id}</text></name>{tokens}</{tag}>"#);
        for to in net.postset(node).map(|next| net.id(next)) {
            pnml += &format!(r#"<arc id="{id}-{to}" source="{id}" target="{to}"/>"#);
        }
    }
    let mut driver = Driver::blank();
    let file = driver.path("review.pnml");
    std::fs::write(&file, pnml + "</page></net></pnml>").unwrap();
    driver.open(&file);

    driver.expect("The choices at “p” and “q” are made apart");
    driver.click("More about the runs");
    driver.expect("wait for a token that can no longer come. Step 3 was the point of no return.");
    driver.click("Deadlock-free: fails");
    assert_eq!(driver.editor().mode(), Mode::Play);
    let (first, lacking) = (driver.played(), driver.drawn_with(|look| look.missing == 1));
    assert_eq!((first.len(), lacking.len()), (3, 2));
    driver.expect("Deadlock: red transitions wait");

    let track = driver.widget("Timeline");
    let stop = |index: f32| pos2(track.left() + 46.0 + 170.0 * index, track.center().y);
    driver.drag(stop(3.0), stop(0.0));
    assert_eq!((driver.played().len(), driver.drawn_with(|look| look.missing > 0).len()), (0, 0));
    driver.drag(stop(0.0), stop(2.0));
    assert_eq!(driver.badged("no return"), first[2..]);
    let way_out = driver.badged("way out");

    driver.click("Go to the point of no return");
    driver.hover(driver.node(&way_out[0]));
    driver.expect("could have fired instead of step 3, and kept a way out");
    driver.click("Why is it stuck?");
    driver.expect(&format!("“{}” could have fired instead of “{}”.", way_out[0], first[2]));
    driver.expect(&format!("lacks a token on “{}”", lacking[0]));
    driver.expect("(an empty siphon)");
    driver.expect("Deadlock 1 of 2, by a shortest run of 3 steps.");
    driver.click("Next deadlock");
    driver.expect("Deadlock 2 of 2");
    assert!(driver.drawn_with(|look| look.missing == 1).iter().all(|it| !lacking.contains(it)));
    assert_eq!(driver.editor().document().undoable(), None);
}

#[test]
fn the_dining_philosophers_wait_in_a_circle_until_one_swaps_forks() {
    let mut driver = Driver::with_example("dining-philosophers.ron");
    driver.expect("holds “fork 1” and waits for “fork 2”");
    driver.click("More about the runs");
    driver.expect("wait for each other in a circle. Step 4 was the point of no return.");
    driver.expect("\"Kant eats\" and \"Hume eats\": does not hold");
    driver.expect("\"Kant eats\" and \"Plato eats\": holds");
    driver.editor().edit_sheet("Swap", |sheet| {
        sheet.arcs.change_all(|_, arc| match (arc.from.as_str(), arc.to.as_str()) {
            ("fork1", "take1") => arc.from = "fork2".into(),
            ("fork2", "also1") => arc.from = "fork1".into(),
            _ => {}
        });
    });
    driver.harness.step();
    assert!(!driver.sees("Deadlock-free: fails"), "a verdict for the older drawing is shown");
    driver.settle();
    driver.expect("Deadlock-free: holds");
    driver.expect("Live: holds");
}

#[test]
fn finishing_is_no_deadlock_and_can_be_declared() {
    let mut driver = Driver::with_net("t: i > o; init i");
    driver.expect("Deadlock-free: holds");
    driver.click("Declare this the final marking");
    assert_eq!(driver.model().net.final_marking().unwrap().counts(), [0, 1]);
    assert!(!driver.sees("Declare this") && !driver.sees("Live"));
}

#[test]
fn each_other_failure_loads_a_run_that_shows_it() {
    let livelock = "ok: i > o; in: i > a; t: a > b; u: b > a; init i; final o";
    for (net, told, action, run) in [
        (livelock, "“t” and “u” for ever (a livelock)", "Play the loop", "in t u"),
        ("go: s > a; t: a > a b; init s", "tokens pile up on “b”", "Play the loop", "go t"),
        ("go: s > a; t: a > a; init s", "“go” can never fire again", "Show the run", "go"),
    ] {
        let mut driver = Driver::with_net(net);
        if action == "Play the loop" {
            driver.expect(if net == livelock {
                "the loop through “t” goes on for ever"
            } else {
                "each time leaves more on “b”"
            });
            driver.click("More about the runs");
        }
        driver.expect(told);
        driver.click(action);
        assert_eq!(driver.played().join(" "), run);
    }
    let mut driver = Driver::with_net("t: a > c; u: b > c; v: c > a; init a b; elementary");
    driver.click("Show the contact");
    assert_eq!(driver.played().len(), 1);
}

#[test]
fn a_net_without_tokens_is_told_so_and_is_still_not_deadlock_free() {
    let driver = Driver::with_net("t: a > b; u: b > a");
    driver.expect("Deadlock-free: fails");
    driver.expect("The net has no tokens, so nothing can fire.");
    driver.expect("press + to put a token on it");
    assert!(!driver.sees("Show the run"));
}

#[test]
fn tokens_left_behind_are_named_and_played() {
    let mut driver = Driver::with_net("t: i > o x; u: x >; init i; final o");
    driver.expect("Sound: fails");
    driver.expect("with tokens left behind on “x”");
    driver.click("Show the run");
    assert_eq!(driver.played(), ["t"]);
}

#[test]
fn an_endless_check_is_stopped_and_says_why_it_is_undecided() {
    // The inhibitor arc keeps the coverability graph from settling anything.
    let endless = "up: a > a n; turn: a > b; down: b n > b; back: b !n > a; init a";
    let mut driver = Driver::with_net("t: a > b; init a");
    let sheet = Sheet::from_net("Counter", &endless.parse().unwrap());
    driver.editor().open_project(Project::of(sheet));
    while !driver.sees("Checking…") {
        driver.harness.step();
    }
    // Not by the pointer: it moves down whenever a verdict arrives.
    driver.harness.get_by_label("Stop").click_accesskit();
    driver.harness.step();
    driver.settle();
    driver.click("Live: undecided");
    driver.expect("Undecided, because it was stopped after");
    driver.expect("Check again");
}

#[test]
fn alternative_ends_are_declared_with_a_click_each() {
    let mut driver = Driver::with_net("t: i > a; u: i > b; init i");
    driver.expect("If they are alternative ends");
    driver.click("This is an end");
    driver.click("This is an end");
    driver.expect("Sound: holds");
    driver.click("That is no end");
    driver.expect("Deadlock-free: fails");
}

#[test]
fn a_workflow_is_folded_to_its_fault_and_mended_in_one_undo_step() {
    let row = |name: &str| -> String {
        (0..4).map(|at| format!("{name}_{at}: {name}{at} > {name}{};", at + 1)).collect()
    };
    let slip = "card: a4 > b0; bill: a4 > c0; ship: b4 c4 > d0; init a0";
    let mut driver = Driver::with_net(&(["a", "b", "c", "d"].map(row).concat() + slip));
    driver.expect("From “a4” a case goes one way, and “ship” waits for both.");
    driver.click("Show only the fault");
    assert!(driver.model().sheet.shape_count() <= 14);
    assert_eq!(
        (driver.badged("one way"), driver.badged("needs both")),
        (vec!["a4".into()], vec!["ship".into()])
    );
    assert!(!driver.decor().over.is_empty(), "the mend has no ghost");
    assert_eq!(driver.editor().document().undoable(), None);
    driver.click("Apply");
    driver.expect("Sound: holds");
    driver.editor().undo();
    driver.settle();
    driver.expect("Sound: fails");
}

#[test]
fn checks_that_nobody_asked_for_pause_until_told_to_keep_going() {
    let mut driver = Driver::with_net("t: a > b; u: b > a; init a");
    driver.editor().unasked.time = std::time::Duration::ZERO;
    for tokens in [3_000, 4_000] {
        driver.editor().edit_sheet("Add tokens", |sheet| {
            sheet.places.get_mut(&"a".into()).unwrap().tokens = tokens;
        });
        driver.settle();
        driver.expect("Live: undecided");
        driver.click("Keep going?");
        driver.expect("Live: holds");
        assert!(!driver.sees("Keep going?"));
    }
}
