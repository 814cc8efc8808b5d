//! The panels on either side of the panes, each of which can be shut to a strip.

use egui::{Frame, Margin, Panel, ScrollArea, Ui, UiBuilder, vec2};

use crate::editor::Editor;
use crate::theme::Theme;
use crate::widgets::{self, Icon};

const STRIP: f32 = 30.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SidePanel {
    Left,
    Right,
}

impl SidePanel {
    pub(super) fn show(
        self,
        ui: &mut Ui,
        editor: &mut Editor,
        is_narrow: bool,
        contents: impl FnOnce(&mut Ui, &mut Editor),
    ) {
        let (name, widths, range) = match self {
            Self::Left => ("the list of nets", [204.0, 188.0], 160.0..=380.0),
            Self::Right => ("the checks", [330.0, 300.0], 260.0..=560.0),
        };
        let is_open = *self.is_open(editor);
        let id = egui::Id::unique((name, is_open));
        let panel = if self == Self::Left { Panel::left(id) } else { Panel::right(id) };
        let panel = match is_open {
            true => {
                panel.resizable(true).default_size(widths[usize::from(is_narrow)]).size_range(range)
            }
            false => panel.resizable(false).exact_size(STRIP),
        };
        panel.frame(Frame::new().fill(Theme::of(ui.ctx()).panel)).show(ui, |ui| {
            // Whatever is too wide is clipped, since a panel would otherwise grow to hold it.
            let rect = ui.available_rect_before_wrap();
            ui.advance_cursor_after_rect(rect);
            if is_open {
                column(&mut ui.new_child(UiBuilder::new().max_rect(rect)), |ui| {
                    contents(ui, editor)
                });
            }
            let spot = rect.right_bottom() - vec2(STRIP / 2.0, 16.0);
            let mut corner = ui.new_child(
                UiBuilder::new().max_rect(egui::Rect::from_center_size(spot, vec2(22.0, 22.0))),
            );
            corner.spacing_mut().interact_size.y = 20.0;
            let icon =
                if is_open == (self == Self::Left) { Icon::Leftwards } else { Icon::Rightwards };
            let label = format!("{} {name}", if is_open { "Shut" } else { "Show" });
            *self.is_open(editor) ^=
                widgets::icon_button(&mut corner, icon, &label, false).clicked();
        });
    }

    fn is_open(self, editor: &mut Editor) -> &mut bool {
        match self {
            Self::Left => &mut editor.settings.show_nets,
            Self::Right => &mut editor.settings.show_checks,
        }
    }
}

fn column(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        Frame::new().inner_margin(Margin { left: 8, right: 8, top: 0, bottom: 32 }).show(
            ui,
            |ui| {
                ui.spacing_mut().item_spacing.y = 1.0;
                contents(ui);
            },
        );
    });
}
