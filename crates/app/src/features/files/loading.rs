//! How far the opening of a file has come, and the bar that shows it.

use std::sync::{Arc, Mutex};

use egui::{Align2, ProgressBar};
use refinet_core::words::quoted;
use refinet_document::formats::Progress;
use refinet_document::scene::Ink;

use crate::editor::Editor;
use crate::theme::Theme;
use crate::widgets;

const BAR_WIDTH: f32 = 280.0;

#[derive(Clone, Copy, Default)]
pub(super) enum Stage {
    #[default]
    Reading,
    LayingOut,
    Checking,
    Drawing,
}

/// Clones share it, so the job writes what the window reads.
#[derive(Clone, Default)]
pub(super) struct Loading {
    pub(super) reading: Progress,
    stage: Arc<Mutex<Stage>>,
}

impl Loading {
    pub(super) fn enter(&self, stage: Stage) {
        if let Ok(mut present) = self.stage.lock() {
            *present = stage;
        }
    }

    /// Returns true if the user cancels it.
    pub(super) fn show(&self, editor: &Editor, name: &str) -> bool {
        let (doing, share) = match self.stage.lock().map(|stage| *stage).unwrap_or_default() {
            Stage::Reading => ("Reading", 0.6 * self.reading.share()),
            Stage::LayingOut => ("Laying out", 0.6),
            Stage::Checking => ("Checking", 0.7),
            Stage::Drawing => ("Drawing", 0.8),
        };
        let theme = Theme::of(editor.ctx());
        let state = |ui: &mut egui::Ui| {
            ui.set_width(BAR_WIDTH);
            ui.visuals_mut().extreme_bg_color = theme.border;
            let title = format!("{doing} {}…", quoted(name));
            ui.add(egui::Label::new(title).truncate());
            ui.add(ProgressBar::new(share).desired_height(6.0).fill(theme.ink(Ink::Accent)));
        };
        let row = |ui: &mut egui::Ui| {
            ui.vertical(state);
            ui.add_space(8.0);
            widgets::button(ui, "Cancel").clicked()
        };
        let area = egui::Area::new(egui::Id::unique("loading"))
            .order(egui::Order::Foreground)
            .anchor(Align2::CENTER_TOP, [0.0, 70.0]);
        let frame = theme.floating().inner_margin(12);
        area.show(editor.ctx(), |ui| frame.show(ui, |ui| ui.horizontal(row).inner).inner).inner
    }
}
