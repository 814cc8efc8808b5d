//! The levels as a trail above the panes, once there are more than the two panes show.

use std::sync::Arc;

use egui::{Frame, Margin, Panel, ScrollArea, Ui};
use refinet_core::words::quoted;
use refinet_document::model::{Id, Project, Sheet};
use refinet_document::scene::Ink;

use super::view::Views;
use crate::editor::Editor;
use crate::theme::Theme;
use crate::widgets::{self, Icon};

/// From the most abstract level, through the sheet, to the most refined.
fn levels(project: &Project, sheet: &Id) -> Vec<Arc<Sheet>> {
    let chains = project.nets.iter().map(|net| project.chain(&net.id));
    let through = chains.filter(|chain| chain.iter().any(|level| level.id == *sheet));
    through.max_by_key(Vec::len).into_iter().flatten().rev().cloned().collect()
}

pub(super) fn show(ui: &mut Ui, editor: &mut Editor, views: &mut Views) {
    let open = editor.open_id().clone();
    let levels = levels(editor.project(), &open);
    if levels.len() < 3 || editor.is_presenting {
        return;
    }
    let beside = views.current(editor).map(|view| view.above.sheet.id.clone());
    let beside = beside.filter(|_| editor.shut_pane.is_none());
    let own = levels.iter().position(|level| level.id == open).unwrap_or(0);
    let crumbs = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        ui.spacing_mut().interact_size.y = 22.0;
        for (at, level) in levels.iter().enumerate() {
            if at > 0 {
                widgets::muted(ui, " › ");
            }
            let is_beside = beside.as_ref() == Some(&level.id);
            let ink = if at == own || is_beside { Ink::Accent } else { Ink::Muted };
            let chip = widgets::chip(ui, &level.name, ink, at == own);
            if chip.on_hover_text("Open this level").clicked() {
                editor.open(&level.id);
            }
            let label = format!("Show {} beside", quoted(&level.name));
            if at != own
                && !is_beside
                && widgets::icon_button(ui, Icon::Panes, &label, false).clicked()
            {
                let (upper, lower) = (&levels[at.min(own)].id, &levels[at.max(own)].id);
                views.levels.insert(lower.clone(), upper.clone());
                editor.open(lower);
                editor.shut_pane = None;
            }
        }
    };
    let frame = Frame::new()
        .fill(Theme::of(ui.ctx()).ink(Ink::Paper))
        .inner_margin(Margin::symmetric(14, 5));
    Panel::top("trail").exact_size(35.0).frame(frame).show(ui, |ui| {
        ScrollArea::horizontal().show(ui, |ui| ui.horizontal(crumbs));
    });
}
