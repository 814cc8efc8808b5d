//! The whole window without a display, on a generated net, and the clocks that time its frames.

use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::{Event, Modifiers, PointerButton, Pos2, RawInput};
use kurbo::Point;
use refinet_document::Document;
use refinet_document::model::{Arc as DrawnArc, Id, Place, Project, Sheet, Transition};

use crate::app::App;
use crate::canvas::Side;
use crate::editor::Editor;
use crate::settings::{Home, Settings};

/// What a frame took, in milliseconds.
#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    /// Of the UI thread alone.
    pub(super) cpu: f64,
    pub(super) wall: f64,
}

impl Cost {
    pub(super) fn max(self, other: Self) -> Self {
        Self { cpu: self.cpu.max(other.cpu), wall: self.wall.max(other.wall) }
    }

    pub(super) fn median(costs: &[Self]) -> Self {
        let median = |clock: fn(&Self) -> f64| {
            let mut times: Vec<f64> = costs.iter().map(clock).collect();
            times.sort_by(f64::total_cmp);
            times[times.len() / 2]
        };
        Self { cpu: median(|cost| cost.cpu), wall: median(|cost| cost.wall) }
    }
}

#[cfg(unix)]
fn thread_seconds() -> f64 {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime);
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

#[cfg(not(unix))]
fn thread_seconds() -> f64 {
    f64::NAN
}

pub(super) struct Window {
    ctx: egui::Context,
    app: App,
    side: usize,
    /// Each frame is a sixtieth of a second, however long it takes.
    frames: u32,
}

impl Window {
    /// On a lattice of `side` × `side` nodes, all in view.
    pub(super) fn open(side: usize) -> Self {
        let ctx = egui::Context::default();
        let mut app = App::new(&ctx, Home(None), Settings::default(), &[]);
        let document = Document::new(Project::of(lattice(side))).expect("the lattice is valid");
        app.editor.replace_document(document);
        app.editor.main_camera().fit();
        let mut window = Self { ctx, app, side, frames: 0 };
        window.rest();
        window
    }

    pub(super) fn editor(&mut self) -> &mut Editor {
        &mut self.app.editor
    }

    /// From the input to the triangles for the GPU.
    pub(super) fn frame(&mut self, events: impl IntoIterator<Item = Event>) -> Cost {
        self.frames += 1;
        let input = RawInput {
            screen_rect: Some(egui::Rect::from_min_size(Pos2::ZERO, egui::vec2(1440.0, 900.0))),
            time: Some(f64::from(self.frames) / 60.0),
            events: events.into_iter().collect(),
            ..Default::default()
        };
        let (cpu, wall) = (thread_seconds(), Instant::now());
        let mut output = self.ctx.run_ui(input, |ui| self.app.frame(ui));
        std::hint::black_box(self.ctx.tessellate(output.shapes, output.pixels_per_point));
        output.textures_delta.clear();
        Cost { cpu: (thread_seconds() - cpu) * 1e3, wall: wall.elapsed().as_secs_f64() * 1e3 }
    }

    /// Lets the camera arrive.
    pub(super) fn rest(&mut self) {
        (0..40).for_each(|_| _ = self.frame([]));
    }

    pub(super) fn zoom_to(&mut self, zoom: f64) {
        self.editor().main_camera().zoom_to(zoom);
        self.rest();
    }

    pub(super) fn button(&mut self, button: PointerButton, pos: Pos2, pressed: bool) -> Cost {
        self.frame([Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE }])
    }

    /// The place in the middle of the lattice, or the node so many columns to its right.
    pub(super) fn node(&self, to_the_right: usize) -> Id {
        node_id(self.side, self.side / 2, self.side / 2 + to_the_right)
    }

    /// Where that node is on the screen.
    pub(super) fn spot(&self, to_the_right: usize) -> Pos2 {
        let editor = &self.app.editor;
        let at = editor.sheet().and_then(|sheet| sheet.position(&self.node(to_the_right)));
        editor.viewports[&Side::Main].to_screen(at.expect("the lattice has this node"))
    }

    pub(super) fn is_busy(&self) -> bool {
        Arc::strong_count(&self.app.editor.busy) > 1
    }
}

/// The checks of one case must not run on into the next.
impl Drop for Window {
    fn drop(&mut self) {
        self.app.features = crate::feature::Features::new(Default::default());
        while self.is_busy() {
            std::thread::sleep(Duration::from_millis(1));
        }
    }
}

fn node_id(side: usize, row: usize, column: usize) -> Id {
    format!("n{}", row * side + column).into()
}

/// Named nodes, with an arc from each to the next in its row and in its column. A quarter of the
/// places are marked, so that there is much to check and much to fire.
fn lattice(side: usize) -> Sheet {
    let mut sheet = Sheet::new("Lattice");
    for (row, column) in (0..side).flat_map(|row| (0..side).map(move |column| (row, column))) {
        let node = node_id(side, row, column);
        let at = Point::new(column as f64 * 100.0, row as f64 * 80.0);
        if (row + column) % 2 == 0 {
            let mut place = Place::new(node.as_str(), at);
            place.tokens = u64::from((row + column) % 8 == 0);
            sheet.places.insert(node.clone(), place);
        } else {
            sheet.transitions.insert(node.clone(), Transition::new(node.as_str(), at));
        }
        for (row, column) in [(row + 1, column), (row, column + 1)] {
            if row.max(column) < side {
                sheet.add_arc(DrawnArc::new(node.clone(), node_id(side, row, column)));
            }
        }
    }
    sheet
}
