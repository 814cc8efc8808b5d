//! Every command and every tab on every kind of sheet, and random use of the pointer.

use egui::{Key, pos2};

use crate::action::Action;
use crate::driver::Driver;
use crate::editor::Mode;

const EXAMPLES: [&str; 6] = [
    "two-reviewers",
    "stepwise-refinement",
    "unbounded",
    "letting-agency",
    "synthesis",
    "online-shop",
];

/// Whatever was done, no job has crashed, and undoing it gives the project back.
fn survives(example: &str, act: impl FnOnce(&mut Driver)) {
    let mut driver = Driver::with_example(&format!("{example}.ron"));
    let start = driver.editor().project().clone();
    act(&mut driver);
    assert!(!driver.sees("fault in Refinet"), "{example}: {:#?}", driver.texts());
    while driver.editor().document().undoable().is_some() {
        driver.editor().undo();
    }
    // Folding is no edit, and has a way back of its own.
    for sheet in &start.nets {
        driver.editor().refold(&sheet.id, |sheet| sheet.unfold_everything());
    }
    driver.settle();
    assert_eq!(*driver.editor().project(), start, "{example}");
}

#[test]
fn every_command_can_be_run_and_undone() {
    // These put another project in its place, or would write to the example's file.
    let leaves =
        |action| matches!(action, Action::New | Action::Save | Action::Quit | Action::Close);
    for example in EXAMPLES {
        survives(example, |driver| {
            let commands: Vec<_> =
                driver.harness.state().features.commands.iter().map(|it| it.info.clone()).collect();
            let (open, mut rng) = (driver.editor().open_id().clone(), fastrand::Rng::with_seed(1));
            for command in
                commands.iter().filter(|it| !leaves(it.action) && it.submenu != Some("Lessons"))
            {
                let editor = driver.editor();
                editor.open(&open);
                if !command.applies(editor) {
                    continue;
                }
                editor.set_mode(command.mode.unwrap_or(Mode::Draw));
                let nodes: Vec<_> =
                    editor.sheet().into_iter().flat_map(|it| it.node_ids().cloned()).collect();
                editor.select_nodes(rng.choice(nodes));
                editor.run(command.action);
                driver.harness.run_steps(3);
                assert!(!driver.sees("fault in Refinet"), "{example}: {:?}", command.action);
                driver.harness.key_press(Key::Escape);
                driver.harness.step();
                driver.editor().undo();
            }
        });
    }
}

#[test]
fn random_gestures_break_nothing() {
    let seeds =
        std::env::var("REFINET_SEEDS").ok().and_then(|count| count.parse().ok()).unwrap_or(1);
    for (seed, example) in (0..seeds).flat_map(|seed| EXAMPLES.map(|example| (seed, example))) {
        println!("seed {seed} on {example}");
        let mut rng = fastrand::Rng::with_seed(seed);
        survives(example, |driver| {
            for _ in 0..40 {
                let nodes: Vec<_> = driver
                    .editor()
                    .sheet()
                    .into_iter()
                    .flat_map(|it| it.node_ids().cloned())
                    .collect();
                let has_canvas = driver.sees("Canvas");
                let [from, to] = [(); 2].map(|()| {
                    match rng.choice(&nodes).filter(|_| has_canvas && rng.bool()) {
                        Some(id) => {
                            driver.node(id.as_str())
                                + egui::vec2(0.0, 17.0 * f32::from(rng.u8(..2)))
                        }
                        None => pos2(rng.f32() * 1440.0, 50.0 + rng.f32() * 820.0),
                    }
                });
                match rng.u8(..10) {
                    0 => driver.editor().set_mode(
                        [Mode::Draw, Mode::Play, Mode::Bubbles, Mode::Rules][rng.usize(..4)],
                    ),
                    1 => driver.key(
                        [Key::Delete, Key::Escape, Key::Plus, Key::ArrowRight, Key::T]
                            [rng.usize(..5)],
                    ),
                    2 => driver.double_click(from),
                    3 | 4 => driver.drag(from, to),
                    _ => driver.click_at(from),
                }
            }
        });
    }
}
