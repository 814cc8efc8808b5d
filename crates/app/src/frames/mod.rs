//! Measures what frames cost the UI thread in large nets, while the checks run as they would.

mod window;

use std::time::{Duration, Instant};

use egui::{
    Event, Modifiers, MouseWheelSource, MouseWheelUnit, PointerButton, Pos2, TouchPhase, vec2,
};
use refinet_document::model::{Item, Part};

use self::window::{Cost, Window};
use crate::action::Action;
use crate::editor::Mode;

const SIDES: [usize; 2] = [32, 100];
const FRAMES: usize = 60;
const EDITS: usize = 5;

type Case = (&'static str, Option<f64>, fn(&mut Window) -> Cost);

/// Each with its zoom; `None` has all in view.
const CASES: [Case; 25] = [
    ("drag a node, zoomed in", Some(1.0), drag),
    ("drag a node, at 35%", Some(0.35), drag),
    ("drag a node, at 21%", Some(0.21), drag),
    ("drag a node, all in view", None, drag),
    ("drag all nodes, zoomed in", Some(1.0), drag_all),
    ("drag all nodes, all in view", None, drag_all),
    ("select with a box, all in view", None, enclose),
    ("hover, zoomed in", Some(1.0), hover),
    ("pan, zoomed in", Some(1.0), pan),
    ("pan, all in view", None, pan),
    ("zoom with the wheel", None, zoom),
    ("hover in Play, zoomed in", Some(1.0), hover_in_play),
    ("hover in Play, all in view", None, hover_in_play),
    ("drop a node, zoomed in", Some(1.0), drop_node),
    ("drop a node, all in view", None, drop_node),
    ("drop all nodes", Some(1.0), |window| {
        window.editor().run(Action::SelectAll);
        drop_node(window)
    }),
    ("add a token", Some(1.0), |window| edit(window, &[], Action::AddToken)),
    ("add a node and an arc", Some(1.0), |window| edit(window, &[], Action::AddTransition)),
    ("delete a node", Some(1.0), |window| edit(window, &[], Action::Delete)),
    ("undo that", Some(1.0), |window| edit(window, &[Action::Delete], Action::Undo)),
    ("add an arc", Some(1.0), add_arc),
    ("fold a part", Some(1.0), |window| fold(window)[0]),
    ("unfold it", Some(1.0), |window| fold(window)[1]),
    ("fire a transition", Some(1.0), fire),
    ("hover in Bubbles, zoomed in", Some(1.0), |window| {
        window.editor().set_mode(Mode::Bubbles);
        hover(window)
    }),
];

/// Prints the table, or those of its rows whose names contain an argument.
pub fn measure() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    let is_wanted = |name: &str| wanted.is_empty() || wanted.iter().any(|it| name.contains(it));
    println!("| a frame, in ms | CPU, 1,024 nodes | CPU, 10,000 nodes | ratio | wall, 10,000 |");
    println!("| --- | ---: | ---: | ---: | ---: |");
    for (name, zoom, case) in CASES.into_iter().filter(|(name, ..)| is_wanted(name)) {
        let open = |side| {
            let mut window = Window::open(side);
            zoom.into_iter().for_each(|zoom| window.zoom_to(zoom));
            window
        };
        let [small, large] = if name.starts_with("drag a node") {
            in_turns(SIDES.map(open), case)
        } else {
            SIDES.map(|side| case(&mut open(side)))
        };
        let (ratio, Cost { cpu, wall }) = (large.cpu / small.cpu, large);
        println!("| {name} | {:.2} | {cpu:.2} | {ratio:.1} | {wall:.2} |", small.cpu);
    }
    if is_wanted("stop the checks") {
        let time = stop_checks().as_secs_f64() * 1e3;
        println!("\nThe checks of 10,000 nodes have ended {time:.0} ms after Stop.");
    }
}

/// For frames so short that a busy machine would blur their ratio: the median of several rounds,
/// with pauses in which verdicts arrive and open their cards.
fn in_turns(mut windows: [Window; 2], case: fn(&mut Window) -> Cost) -> [Cost; 2] {
    let rounds = [(); 7].map(|()| {
        std::thread::sleep(Duration::from_millis(300));
        windows.each_mut().map(|window| {
            let cost = case(window);
            window.editor().undo();
            cost
        })
    });
    [0, 1].map(|size| Cost::median(&rounds.map(|round| round[size])))
}

fn wander(start: Pos2, frame: usize) -> Pos2 {
    start + vec2(10.0 + 3.0 * frame as f32, 10.0 + (frame % 20) as f32 * 4.0)
}

/// The median frame while the pointer moves.
fn sweep(window: &mut Window, path: impl Fn(usize) -> Pos2) -> Cost {
    let frames = (0..FRAMES).map(|frame| window.frame([Event::PointerMoved(path(frame))]));
    Cost::median(&frames.collect::<Vec<_>>())
}

fn press(window: &mut Window, button: PointerButton, at: Pos2) {
    window.frame([Event::PointerMoved(at)]);
    window.button(button, at, true);
}

/// The slowest of the frame of an edit and the two after it, in which the features catch up.
fn edited(window: &mut Window, act: impl FnOnce(&mut Window) -> Cost) -> Cost {
    let before = window.editor().revision();
    let cost = act(window).max(window.frame([])).max(window.frame([]));
    assert_ne!(window.editor().revision(), before, "nothing was edited");
    cost
}

/// The median of several edits, each of which starts from the same net.
fn repeated(window: &mut Window, once: impl Fn(&mut Window) -> Cost) -> Cost {
    let costs = [(); EDITS].map(|()| {
        let cost = once(window);
        while window.editor().document().undoable().is_some() {
            window.editor().undo();
        }
        (0..3).for_each(|_| _ = window.frame([]));
        cost
    });
    Cost::median(&costs)
}

fn drag(window: &mut Window) -> Cost {
    let start = window.spot(0);
    press(window, PointerButton::Primary, start);
    let cost = sweep(window, |frame| wander(start, frame));
    edited(window, |window| window.button(PointerButton::Primary, wander(start, FRAMES), false));
    cost
}

fn drag_all(window: &mut Window) -> Cost {
    window.editor().run(Action::SelectAll);
    drag(window)
}

fn enclose(window: &mut Window) -> Cost {
    let start = Pos2::new(215.0, 110.0);
    press(window, PointerButton::Primary, start);
    let cost = sweep(window, |frame| start + vec2(14.0, 11.0) * frame as f32);
    assert!(window.editor().selection.len() > 1000, "little was selected");
    cost
}

fn hover(window: &mut Window) -> Cost {
    let start = window.spot(0);
    sweep(window, |frame| wander(start, frame))
}

fn hover_in_play(window: &mut Window) -> Cost {
    window.editor().set_mode(Mode::Play);
    hover(window)
}

fn pan(window: &mut Window) -> Cost {
    press(window, PointerButton::Middle, window.spot(0));
    hover(window)
}

/// From all in view to some six times as large.
fn zoom(window: &mut Window) -> Cost {
    window.frame([Event::PointerMoved(window.spot(0))]);
    let wheel = Event::MouseWheel {
        unit: MouseWheelUnit::Point,
        delta: vec2(0.0, 7.5),
        phase: TouchPhase::Move,
        source: MouseWheelSource::Wheel,
        modifiers: Modifiers::NONE,
    };
    Cost::median(&[(); FRAMES].map(|()| window.frame([wheel.clone()])))
}

fn drop_at(window: &mut Window, start: Pos2, end: Pos2) -> Cost {
    press(window, PointerButton::Primary, start);
    for share in [0.5, 1.0] {
        window.frame([Event::PointerMoved(start.lerp(end, share))]);
    }
    edited(window, |window| window.button(PointerButton::Primary, end, false))
}

fn drop_node(window: &mut Window) -> Cost {
    repeated(window, |window| drop_at(window, window.spot(0), window.spot(0) + vec2(40.0, 40.0)))
}

fn add_arc(window: &mut Window) -> Cost {
    repeated(window, |window| drop_at(window, window.spot(0) + vec2(13.0, 13.0), window.spot(3)))
}

/// Runs a command on the place in the middle, after others that prepare for it.
fn edit(window: &mut Window, before: &[Action], command: Action) -> Cost {
    repeated(window, |window| {
        window.editor().selection = [Item::Node(window.node(0))].into();
        for &command in before {
            window.editor().run(command);
            window.frame([]);
        }
        window.editor().run(command);
        edited(window, |window| window.frame([]))
    })
}

/// Folding, and unfolding, of the 100 nodes in the middle.
fn fold(window: &mut Window) -> [Cost; 2] {
    let middle = window.node(0);
    window.editor().edit_sheet("Add a part", |sheet| {
        let area = kurbo::Rect::from_center_size(
            sheet.position(&middle).unwrap_or_default(),
            (1000.0, 800.0),
        );
        let nodes =
            sheet.node_ids().filter(|it| sheet.position(it).is_some_and(|at| area.contains(at)));
        sheet.add_part(Part::new("Part", nodes.cloned().collect::<Vec<_>>()));
    });
    let rounds = [(); EDITS].map(|()| {
        [Action::FoldParts, Action::UnfoldAll].map(|action| {
            window.rest();
            window.editor().run(action);
            edited(window, |window| window.frame([]))
        })
    });
    [0, 1].map(|way| Cost::median(&rounds.map(|round| round[way])))
}

fn fire(window: &mut Window) -> Cost {
    window.editor().set_mode(Mode::Play);
    let costs = [(); EDITS].map(|()| {
        window.editor().run(Action::ChooseNext);
        window.rest();
        window.editor().run(Action::FireChosen);
        window.frame([]).max(window.frame([]))
    });
    let editor = window.editor();
    assert_eq!(editor.game(editor.open_id()).map(|game| game.at()), Some(EDITS));
    Cost::median(&costs)
}

/// The longest of several times, after the checks have run for different spans.
fn stop_checks() -> Duration {
    let mut window = Window::open(100);
    let times = [30, 100, 300, 1000].map(|head_start| {
        window.editor().run(Action::CheckAgain);
        window.frame([]);
        std::thread::sleep(Duration::from_millis(head_start));
        window.editor().run(Action::StopChecks);
        let start = Instant::now();
        while window.is_busy() {
            window.frame([]);
            std::thread::sleep(Duration::from_millis(1));
        }
        start.elapsed()
    });
    times.into_iter().max().unwrap_or_default()
}
