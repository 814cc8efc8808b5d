//! How two panes share the room: side by side or one above the other, whichever draws larger.

use egui::{CursorIcon, Rect, Sense, Ui, vec2};
use refinet_document::model::Id;

use crate::canvas::Viewport;
use crate::editor::Editor;
use crate::theme::Theme;

/// The least height and the least width of the second pane.
const LOWEST: f32 = 132.0;
const NARROWEST: f32 = 240.0;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Arrangement {
    /// Whether the second pane is above the main one, rather than to its right.
    is_stacked: bool,
    /// The main pane's.
    share: f32,
}

impl Default for Arrangement {
    fn default() -> Self {
        Self { is_stacked: false, share: 0.6 }
    }
}

impl Arrangement {
    /// The main pane, then the second.
    fn rects(self, all: Rect) -> [Rect; 2] {
        if self.is_stacked {
            let (top, bottom) = all.split_top_bottom_at_fraction(1.0 - self.share);
            [bottom, top]
        } else {
            all.split_left_right_at_fraction(self.share).into()
        }
    }

    /// The main pane counts for more, and of two that draw alike the one that gives it more room.
    fn merit(self, all: Rect, extents: [Option<kurbo::Rect>; 2]) -> f64 {
        let zoom = |(rect, extent): (Rect, Option<kurbo::Rect>)| {
            extent.map_or(1.0, |extent| Viewport::zoom_for(extent, rect.size()))
        };
        // Once the second can be read, making it larger gains little.
        let worth = |zoom: f64| (zoom * zoom.min(0.45)).sqrt();
        let [main, second] = self.rects(all);
        zoom((main, extents[0]))
            * worth(zoom((second, extents[1])))
            * (1.0 + 0.05 * f64::from(self.share))
    }

    fn all(room: Rect) -> impl Iterator<Item = Self> {
        let shares = |is_stacked| {
            (25..=42).map(move |it: u8| Self { is_stacked, share: f32::from(it) / 50.0 })
        };
        let has_room = move |it: &Self| {
            let second = it.rects(room)[1];
            it.share == 0.5 || second.height() >= LOWEST && second.width() >= NARROWEST
        };
        shares(false).chain(shares(true)).filter(has_room)
    }
}

#[derive(Default)]
pub(super) struct Split {
    arrangement: Arrangement,
    /// The file and the net that it was chosen for.
    subject: Option<(u64, Id)>,
    /// The revision and the room that it was last weighed for.
    weighed: Option<(u64, Rect)>,
    is_the_users: bool,
}

impl Split {
    /// The main pane, then the second. `extents` are those of their drawings.
    pub(super) fn rects(
        &mut self,
        editor: &Editor,
        all: Rect,
        extents: [Option<kurbo::Rect>; 2],
    ) -> [Rect; 2] {
        let (file, revision) = editor.revision();
        let subject = Some((file, editor.open_id().clone()));
        let is_new = self.subject != subject;
        if is_new {
            *self = Self { subject, ..Self::default() };
        }
        if self.weighed.replace((revision, all)) != Some((revision, all)) && !self.is_the_users {
            let now = self.arrangement;
            // The panes must not jump about with every edit.
            let merit = |it: &Arrangement| {
                let inertia = match () {
                    () if is_new || *it == now => 1.0,
                    () if it.is_stacked == now.is_stacked => 1.12,
                    () => 1.35,
                };
                it.merit(all, extents) / inertia
            };
            let best = Arrangement::all(all).max_by(|a, b| merit(a).total_cmp(&merit(b)));
            self.arrangement = best.unwrap_or(now);
        }
        self.arrangement.rects(all)
    }

    /// The line between the panes, which can be dragged.
    pub(super) fn divider(&mut self, ui: &Ui, all: Rect) {
        let (Arrangement { is_stacked, .. }, [main, _]) =
            (self.arrangement, self.arrangement.rects(all));
        let (line, cursor) = match is_stacked {
            true => (main.with_max_y(main.top()), CursorIcon::ResizeVertical),
            false => (main.with_min_x(main.right()), CursorIcon::ResizeHorizontal),
        };
        ui.painter().line_segment([line.min, line.max], Theme::of(ui.ctx()).hairline());
        let grip =
            ui.interact(line.expand2(vec2(3.0, 3.0)), ui.scope_id().with("divider"), Sense::DRAG);
        if let Some(pointer) = grip.on_hover_and_drag_cursor(cursor).interact_pointer_pos() {
            let way = (pointer - all.min) / all.size();
            self.arrangement.share = if is_stacked { 1.0 - way.y } else { way.x }.clamp(0.2, 0.85);
            self.is_the_users = true;
        }
    }
}
