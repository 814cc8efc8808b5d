//! Notices, stacked in a corner where they hide no net.

use std::time::Duration;

use egui::{Align2, Margin, vec2};
use refinet_document::scene::Ink;

use crate::editor::{Editor, Notice, Severity};
use crate::theme::{self, Theme};
use crate::widgets::{self, Icon};

pub(super) fn show(editor: &mut Editor) {
    let ctx = editor.ctx().clone();
    let notices = &mut editor.messages.notices;
    notices.retain(|notice| {
        // Long enough to read it twice.
        let left = notice.since + 3.0 + notice.text.len() as f64 / 20.0 - ctx.time();
        if notice.severity == Severity::Information && left > 0.0 {
            ctx.request_repaint_after(Duration::from_secs_f64(left));
        }
        notice.severity != Severity::Information || left > 0.0
    });
    if !notices.is_empty() {
        let area = egui::Area::new(egui::Id::unique("notices"))
            .order(egui::Order::Foreground)
            .anchor(Align2::RIGHT_BOTTOM, vec2(-9.0, -36.0));
        area.show(&ctx, |ui| {
            ui.set_width(282.0);
            notices.retain_mut(|notice| stays(ui, notice));
        });
    }
}

/// The first lines of a text that would hide the checks; `None` if it is short.
fn opening(text: &str) -> Option<&str> {
    const SHORT: usize = 220;
    let mut ends = text.match_indices('\n').map(|(at, _)| at);
    let first = ends.next().filter(|_| text.len() > SHORT + SHORT / 2)?;
    Some(&text[..ends.take_while(|at| *at <= SHORT).last().unwrap_or(first)])
}

fn stays(ui: &mut egui::Ui, notice: &mut Notice) -> bool {
    let theme = Theme::of(ui.ctx());
    let (sign, ink) = match notice.severity {
        Severity::Information => ("i", Ink::Muted),
        Severity::Warning => ("!", Ink::Warning),
        Severity::Failure => ("×", Ink::Bad),
    };
    let frame = theme.floating().stroke((1.0, theme.ink(ink.tint(40)))).inner_margin(Margin {
        left: 12,
        right: 6,
        top: 6,
        bottom: 6,
    });
    let text = |ui: &mut egui::Ui| {
        let centre = ui.allocate_space(vec2(16.0, 16.0)).1.center();
        ui.painter().circle_filled(centre, 8.0, theme.ink(ink));
        ui.painter().text(centre, Align2::CENTER_CENTER, sign, theme::bold(11.0), theme.on_accent);
        let opening = opening(&notice.text).filter(|_| !notice.is_unfolded);
        ui.vertical(|ui| {
            widgets::paragraph(ui, opening.unwrap_or(&notice.text));
            notice.is_unfolded |= opening.is_some() && widgets::link(ui, "Read on").clicked();
        });
    };
    let close =
        |ui: &mut egui::Ui| widgets::icon_button(ui, Icon::Close, "Dismiss", false).clicked();
    !frame.show(ui, |ui| egui::Sides::new().shrink_left().wrap().show(ui, text, close).1).inner
}
