//! What the user is asked and told about files.

use std::time::Duration;

use egui::{Context, RichText};
use refinet_core::words::{counted, quoted, sentence};

use super::recovery::Orphan;
use crate::editor::Editor;
use crate::theme::{self, Theme};
use crate::widgets;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Question {
    Unsaved,
    ChangedOnDisk,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Answer {
    Save,
    SaveAs,
    Overwrite,
    Reload,
    Discard,
    Cancel,
}

impl Question {
    /// These are the only dialogs that block the window, since work is at stake.
    pub(super) fn ask(self, ctx: &Context, name: &str) -> Option<Answer> {
        let (title, text, safe, risky): (_, _, _, &[_]) = match self {
            Self::Unsaved => (
                format!("Save the changes to {}?", quoted(name)),
                "They are lost if you do not save them.",
                ("Save", Answer::Save),
                &[("Discard changes", Answer::Discard)],
            ),
            Self::ChangedOnDisk => (
                format!("{} has changed on disk", quoted(name)),
                "Something else wrote to the file since it was opened here. Overwriting it loses those changes, and reloading it loses yours.",
                ("Save under another name…", Answer::SaveAs),
                &[("Overwrite", Answer::Overwrite), ("Reload", Answer::Reload)],
            ),
        };
        let modal = egui::Modal::new(egui::Id::unique("question"))
            .frame(Theme::of(ctx).floating().corner_radius(12).inner_margin(20));
        let shown = modal.show(ctx, |ui| {
            ui.set_width(440.0);
            ui.label(RichText::new(title).font(theme::bold(15.0)));
            widgets::muted(ui, text);
            ui.add_space(10.0);
            let buttons = ui.horizontal(|ui| {
                let first = widgets::primary_button(ui, safe.0);
                if ui.memory(|memory| memory.focused().is_none()) {
                    first.request_focus();
                }
                let mut chosen = first.clicked().then_some(safe.1);
                for &(label, answer) in risky.iter().chain(&[("Cancel", Answer::Cancel)]) {
                    chosen = chosen.or(widgets::button(ui, label).clicked().then_some(answer));
                }
                chosen
            });
            buttons.inner
        });
        shown.inner.or(shown.should_close().then_some(Answer::Cancel))
    }
}

/// Returns the one to restore. What is neither restored nor discarded is offered at the next start.
pub(super) fn offer(editor: &Editor, orphans: &mut Vec<Orphan>) -> Option<usize> {
    let (mut open, mut restore, mut discard) = (!orphans.is_empty(), None, None);
    widgets::dialog(editor.ctx(), "Unsaved work was found", &mut open, 460.0, |ui| {
        widgets::muted(ui, "Refinet ended before these changes were saved.");
        for (index, orphan) in orphans.iter().enumerate() {
            ui.separator();
            let text =
                format!("{}, {}", orphan.name(), age(orphan.written.elapsed().unwrap_or_default()));
            let buttons = |ui: &mut egui::Ui| {
                let restore = widgets::primary_button(ui, "Restore");
                let is_idle = editor.project().contents().next().is_none();
                if index == 0 && is_idle && ui.memory(|memory| memory.focused().is_none()) {
                    restore.request_focus();
                }
                (restore.clicked(), widgets::button(ui, "Discard").clicked())
            };
            let (_, (restored, discarded)) = egui::Sides::new().shrink_left().wrap().show(
                ui,
                |ui| widgets::paragraph(ui, text),
                buttons,
            );
            (restore, discard) =
                (restore.or(restored.then_some(index)), discard.or(discarded.then_some(index)));
        }
    });
    if let Some(index) = discard {
        orphans.remove(index).discard();
    }
    if !open {
        orphans.clear();
    }
    restore
}

fn age(age: Duration) -> String {
    match age.as_secs() / 60 {
        0 => "just now".to_owned(),
        minutes @ ..120 => format!("{} ago", counted(minutes, "minute")),
        minutes @ ..2880 => format!("{} ago", counted(minutes / 60, "hour")),
        minutes => format!("{} ago", counted(minutes / 1440, "day")),
    }
}

pub(super) fn summary(warnings: &[String]) -> String {
    const MOST: usize = 4;
    let rest = warnings
        .len()
        .checked_sub(MOST)
        .filter(|rest| *rest > 0)
        .map(|rest| format!("`refinet info` lists {rest} more."));
    warnings.iter().take(MOST).map(sentence).chain(rest).collect::<Vec<_>>().join("\n")
}
