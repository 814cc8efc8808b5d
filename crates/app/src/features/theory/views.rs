//! What is derived from a transition system for showing it.

use std::sync::Arc;

use egui::{Align2, Ui, vec2};
use foldhash::HashMap;
use refinet_document::model::{Id, SystemSheet};
use refinet_document::scene::Ink;
use refinet_document::systems::{Reachable, SystemPicture};

use crate::editor::Editor;
use crate::job::Job;
use crate::theme;
use crate::widgets::paint_line;

/// Up to this many states and steps, a picture is made within a frame.
const MOST_AT_ONCE: usize = 400;
const MOST_DRAWN: usize = 10_000;

/// A key that is equal only to clones of itself, so comparing it costs nothing.
#[derive(Debug)]
pub(super) struct Same<T>(pub(super) Arc<T>);

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

pub(super) struct View {
    pub(super) sheet: Arc<SystemSheet>,
    pub(super) reachable: Arc<Reachable>,
    /// `None` if it is too large to draw.
    pub(super) picture: Option<Arc<SystemPicture>>,
}

impl View {
    fn of(sheet: Arc<SystemSheet>) -> Arc<Self> {
        let picture = is_drawable(&sheet).then(|| Arc::new(SystemPicture::new(&sheet)));
        Arc::new(Self { reachable: Arc::new(Reachable::of(&sheet)), picture, sheet })
    }
}

pub(super) fn is_quick(sheet: &SystemSheet) -> bool {
    sheet.states.len() + sheet.steps.len() <= MOST_AT_ONCE
}

fn is_drawable(sheet: &SystemSheet) -> bool {
    sheet.states.len() + sheet.steps.len() <= MOST_DRAWN
}

#[derive(Default)]
struct Entry {
    view: Option<Arc<View>>,
    job: Job<Same<SystemSheet>, Arc<View>>,
}

#[derive(Default)]
pub(super) struct Views(HashMap<Id, Entry>);

impl Views {
    pub(super) fn update(&mut self, editor: &Editor) {
        self.0.retain(|id, _| editor.project().system(id).is_some());
    }

    /// `None` while that of a large system is being made.
    pub(super) fn of(&mut self, editor: &Editor, id: &Id) -> Option<Arc<View>> {
        let sheet = Arc::clone(editor.project().system(id)?);
        let entry = self.0.entry(id.clone()).or_default();
        if !entry.view.as_ref().is_some_and(|view| Arc::ptr_eq(&view.sheet, &sheet)) {
            entry.view = match is_quick(&sheet) {
                true => Some(View::of(sheet)),
                false => {
                    entry.job.ensure(editor, Same(Arc::clone(&sheet)), |_| View::of(sheet)).cloned()
                }
            };
        }
        entry.view.clone()
    }
}

/// The name of a sheet in the corner of its canvas, as over a net.
pub(super) fn title(ui: &Ui, canvas: egui::Rect, name: &str, role: &str) {
    let (at, bold) = (canvas.min + vec2(20.0, 23.0), theme::bold(theme::TEXT));
    let name =
        paint_line(ui, at, Align2::LEFT_CENTER, name, bold, Ink::Text, canvas.width() - 150.0);
    let (at, small) = (name.right_center() + vec2(12.0, 0.0), theme::regular(theme::SMALL));
    paint_line(ui, at, Align2::LEFT_CENTER, role, small, Ink::Muted, 120.0);
}

/// Says why a canvas is empty.
pub(super) fn placeholder(ui: &Ui, canvas: egui::Rect, text: &str) {
    let font = theme::regular(theme::TEXT);
    paint_line(
        ui,
        canvas.center(),
        Align2::CENTER_CENTER,
        text,
        font,
        Ink::Muted,
        canvas.width() - 20.0,
    );
}

pub(super) fn why_not_drawn(sheet: &SystemSheet) -> &'static str {
    if is_drawable(sheet) { "Drawing…" } else { "It is too large to draw; its checks still run." }
}
