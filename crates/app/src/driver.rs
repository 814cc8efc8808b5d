//! Drives the whole window in tests, with real pointer and key events and no display.
#![allow(clippy::unwrap_used, reason = "a test's helpers fail by panicking too")]

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use egui::{Event, Key, Modifiers, PointerButton, Pos2};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};
use refinet_core::Budget;
use refinet_document::layout;
use refinet_document::model::{Project, Sheet};

use crate::app::App;
use crate::canvas::Side;
use crate::editor::{Editor, Model};
use crate::feature::Feature;
use crate::settings::{Home, Settings};

/// Every action ends by waiting for jobs and animations.
pub(crate) struct Driver {
    pub(crate) harness: Harness<'static, App>,
    /// How many clicks, drags, keys and typed texts there have been.
    pub(crate) gestures: usize,
    /// Held during pointer actions.
    pub(crate) modifiers: Modifiers,
    /// The last text that was copied.
    pub(crate) clipboard: String,
    /// Otherwise a panic that the window survives fails the test all the same.
    pub(crate) expects_faults: bool,
    folder: Arc<tempfile::TempDir>,
}

impl Driver {
    /// On the gallery.
    pub(crate) fn blank() -> Self {
        Self::in_folder(Arc::new(tempfile::tempdir().unwrap()))
    }

    /// Another window of the same user.
    pub(crate) fn second_window(&self) -> Self {
        Self::in_folder(Arc::clone(&self.folder))
    }

    fn in_folder(folder: Arc<tempfile::TempDir>) -> Self {
        let home = Home(Some(folder.path().join("home")));
        let builder = Harness::builder()
            .with_size([1440.0, 900.0])
            .with_theme(egui::Theme::Light)
            .with_step_dt(0.04);
        let harness = builder.build_eframe(|context| {
            let mut app = App::new(&context.egui_ctx, home.clone(), Settings::load(&home), &[]);
            // No verdict in a test depends on how busy the machine is.
            app.editor.unasked.time = Duration::MAX;
            app
        });
        Self {
            harness,
            gestures: 0,
            modifiers: Modifiers::NONE,
            clipboard: String::new(),
            expects_faults: false,
            folder,
        }
    }

    pub(crate) fn with_project(project: Project) -> Self {
        let mut driver = Self::blank();
        driver.editor().open_project(project);
        driver.settle();
        driver
    }

    /// On a net in the one-line notation, laid out automatically.
    pub(crate) fn with_net(notation: &str) -> Self {
        let mut sheet = Sheet::from_net("Net", &notation.parse().unwrap());
        layout::lay_out(&mut sheet, &Default::default(), &Budget::default()).unwrap();
        Self::with_project(Project::of(sheet))
    }

    /// On a file of the `examples` folder.
    pub(crate) fn with_example(file_name: &str) -> Self {
        let mut driver = Self::blank();
        driver.open(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples").join(file_name));
        driver
    }

    pub(crate) fn open(&mut self, path: &Path) {
        self.editor().open_file(path.to_owned());
        self.settle();
    }

    /// A path in a folder that lasts as long as the driver.
    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(crate) fn editor(&mut self) -> &mut Editor {
        &mut self.harness.state_mut().editor
    }

    pub(crate) fn model(&self) -> Model {
        self.harness.state().editor.model().unwrap()
    }

    pub(crate) fn feature<F: Feature>(&self) -> &F {
        self.harness.state().features.get().unwrap()
    }

    /// Runs frames until no job is running and nothing moves.
    pub(crate) fn settle(&mut self) {
        const MOST_FRAMES: usize = 60;
        for _ in 0..MOST_FRAMES {
            let was_busy = Arc::strong_count(&self.editor().busy) > 1;
            for _ in
                (0..60_000).take_while(|_| Arc::strong_count(&self.harness.state().editor.busy) > 1)
            {
                std::thread::sleep(Duration::from_millis(2));
            }
            // A job that this frame starts may have ended before anyone looks.
            let started = self.editor().busy.load(Relaxed);
            self.step();
            if !was_busy
                && self.editor().busy.load(Relaxed) == started
                && self.repaint_delay() > Duration::ZERO
            {
                return;
            }
        }
    }

    fn step(&mut self) {
        self.harness.step();
        self.harness.input_mut().time = None;
        let faults = self.editor().faults.messages();
        assert!(faults.is_empty() || self.expects_faults, "{faults:?}");
        for command in &self.harness.output().platform_output.commands {
            if let egui::OutputCommand::CopyText(text) = command {
                self.clipboard.clone_from(text);
            }
        }
    }

    pub(crate) fn repaint_delay(&self) -> Duration {
        self.harness.output().viewport_output[&egui::ViewportId::ROOT].repaint_delay
    }

    /// Where a point of a pane's scene is on the screen.
    pub(crate) fn on_screen(&self, side: Side, point: impl Into<kurbo::Point>) -> Pos2 {
        self.harness.state().editor.viewports[&side].to_screen(point.into())
    }

    /// The centre of the open net's node with this id.
    pub(crate) fn node(&self, id: &str) -> Pos2 {
        self.on_screen(
            Side::Main,
            self.model()
                .drawing
                .find(&id.into())
                .unwrap_or_else(|| panic!("no node {id}"))
                .outline
                .centre(),
        )
    }

    /// The last widget with this accessible name, which is the topmost.
    pub(crate) fn widget(&self, name: &str) -> egui::Rect {
        let found = self.harness.query_all_by_label(name).last();
        found
            .unwrap_or_else(|| panic!("nothing is named {name:?} among {:#?}", self.texts()))
            .rect()
    }

    /// The right end of the text field with this accessible name.
    pub(crate) fn input(&self, name: &str) -> Pos2 {
        self.harness.get_by_role_and_label(egui::Role::TextInput, name).rect().right_center()
            - egui::vec2(10.0, 0.0)
    }

    /// Every accessible name and text in the window.
    pub(crate) fn texts(&self) -> Vec<String> {
        let nodes = self.harness.root().children_recursive().map(|node| node.accesskit_node());
        nodes
            .filter_map(|node| node.label().or_else(|| node.value()))
            .filter(|text| !text.is_empty())
            .collect()
    }

    pub(crate) fn sees(&self, part: &str) -> bool {
        self.texts().iter().any(|text| text.contains(part))
    }

    #[track_caller]
    pub(crate) fn expect(&self, part: &str) {
        assert!(self.sees(part), "{part:?} is not among {:#?}", self.texts());
    }

    pub(crate) fn hover(&mut self, at: Pos2) {
        self.send([Event::PointerMoved(at)]);
        self.settle();
    }

    /// Clicks the widget with this accessible name.
    pub(crate) fn click(&mut self, name: &str) {
        if let Some(node) =
            self.harness.query_all_by_label(name).last().filter(|node| node.rect().bottom() > 870.0)
        {
            node.scroll_to_me();
            self.settle();
        }
        self.click_at(self.widget(name).center());
    }

    /// Lets all work go on that has paused.
    pub(crate) fn keep_going(&mut self) {
        self.expect("Keep going?");
        (0..4).for_each(|_| _ = self.sees("Keep going?").then(|| self.click("Keep going?")));
        assert!(!self.sees("Keep going?"));
    }

    pub(crate) fn click_node(&mut self, id: &str) {
        self.click_at(self.node(id));
    }

    pub(crate) fn click_at(&mut self, at: Pos2) {
        self.clicks(at, PointerButton::Primary, 1);
    }

    pub(crate) fn double_click(&mut self, at: Pos2) {
        self.clicks(at, PointerButton::Primary, 2);
    }

    pub(crate) fn right_click(&mut self, at: Pos2) {
        self.clicks(at, PointerButton::Secondary, 1);
    }

    pub(crate) fn drag(&mut self, from: Pos2, to: Pos2) {
        self.drag_along(&[from, from.lerp(to, 0.5), to]);
    }

    pub(crate) fn drag_along(&mut self, path: &[Pos2]) {
        let (first, last) = (path[0], path[path.len() - 1]);
        let moves = path.iter().map(|at| Event::PointerMoved(*at));
        let (press, release) = (
            self.button(first, PointerButton::Primary, true),
            self.button(last, PointerButton::Primary, false),
        );
        self.gesture([Event::PointerMoved(first), press].into_iter().chain(moves).chain([release]));
    }

    pub(crate) fn key(&mut self, key: Key) {
        self.keys(Modifiers::NONE, key);
    }

    pub(crate) fn keys(&mut self, modifiers: Modifiers, key: Key) {
        let held = std::mem::replace(&mut self.modifiers, modifiers);
        self.gesture([true, false].map(|pressed| Event::Key {
            key,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers,
        }));
        self.modifiers = held;
    }

    pub(crate) fn type_text(&mut self, text: &str) {
        self.gesture([Event::Text(text.to_owned())]);
    }

    /// Runs a command through the palette.
    pub(crate) fn command(&mut self, name: &str) {
        self.keys(Modifiers::COMMAND, Key::K);
        self.type_text(name);
        self.key(Key::Enter);
        assert!(!self.sees("Type a command"), "no enabled command is named {name:?}");
    }

    /// Answers the file dialog.
    pub(crate) fn choose_file(&mut self, path: &Path) {
        self.expect("File name");
        self.type_text(path.to_str().unwrap());
        self.key(Key::Enter);
    }

    pub(crate) fn gesture(&mut self, events: impl IntoIterator<Item = Event>) {
        self.gestures += 1;
        // A pause, so that two gestures never run together into a double click.
        self.harness.input_mut().time = Some(self.harness.ctx.time() + 1.0);
        self.harness.input_mut().events.push(Event::ModifiersChanged(self.modifiers));
        self.send(events);
        self.harness.input_mut().events.push(Event::ModifiersChanged(Modifiers::NONE));
        self.settle();
    }

    /// One frame for each event.
    pub(crate) fn send(&mut self, events: impl IntoIterator<Item = Event>) {
        for event in events {
            self.harness.input_mut().events.push(event);
            self.step();
        }
    }

    pub(crate) fn button(&self, pos: Pos2, button: PointerButton, pressed: bool) -> Event {
        Event::PointerButton { pos, button, pressed, modifiers: self.modifiers }
    }

    fn clicks(&mut self, at: Pos2, button: PointerButton, count: usize) {
        let presses: Vec<Event> =
            (0..2 * count).map(|index| self.button(at, button, index % 2 == 0)).collect();
        self.gesture([Event::PointerMoved(at)].into_iter().chain(presses));
    }
}
