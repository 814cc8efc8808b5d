//! The arrangement of the window: bars, side panels, tabs and panes, filled by the features.

mod gallery;
mod manual;
mod menus;
mod net_list;
mod notices;
mod palette;
mod panes;
mod shortcut_sheet;
mod side_panel;
mod split;
mod tabs;

use egui::{Align2, CentralPanel, Frame, Margin, Panel, Ui};
use refinet_document::scene::Ink;

use self::side_panel::SidePanel;
use crate::canvas::Side;
use crate::command::Entry;
use crate::editor::{Editor, OnView};
use crate::feature::{Feature, Features};
use crate::theme::{self, Theme};
use crate::widgets::{Caveat, paint_line};

#[derive(Default)]
pub(crate) struct Shell {
    gallery: gallery::Gallery,
    manual: manual::Manual,
    net_list: net_list::NetList,
    palette: palette::Palette,
    panes: panes::Panes,
    tabs: tabs::Tabs,
}

impl Shell {
    pub(crate) fn show(&mut self, ui: &mut Ui, editor: &mut Editor, features: &mut Features) {
        let theme = Theme::of(ui.ctx());
        if std::mem::take(&mut editor.requests.wants_figures) {
            editor.requests.gathering = Some(OnView::default());
        }
        let status = if editor.is_presenting {
            let margin = Margin { bottom: 48, ..Margin::ZERO };
            self.centre(ui, editor, features, margin);
            None
        } else {
            let bar = Frame::new().fill(theme.panel).inner_margin(Margin::symmetric(10, 0));
            let top = Panel::top("menus").exact_size(48.0).frame(bar);
            top.show(ui, |ui| menus::top_bar(ui, editor, features));
            let status = Panel::bottom("status").exact_size(26.0).frame(bar);
            let status = status.show(ui, |ui| ui.max_rect()).inner;
            editor
                .faults
                .clone()
                .guard(("shell", "panels"), || self.workspace(ui, editor, features));
            Some(status)
        };
        editor.messages.panes_painted();
        if let Some(mut on_view) = editor.requests.gathering.take() {
            on_view.figures = features.each().flat_map(|feature| feature.figures(editor)).collect();
            editor.requests.gathered = Some(on_view);
            ui.ctx().request_repaint();
        }
        self.manual.show(editor, self.tabs.open);
        self.palette.show(editor, features);
        shortcut_sheet::show(editor, features);
        features.each().for_each(|feature| feature.windows(editor));
        notices::show(editor);
        status.into_iter().for_each(|status| status_line(ui, status, editor));
    }

    fn workspace(&mut self, ui: &mut Ui, editor: &mut Editor, features: &mut Features) {
        let theme = Theme::of(ui.ctx());
        if editor.project().contents().next().is_none() {
            let gallery = CentralPanel::no_frame().frame(Frame::new().fill(theme.ink(Ink::Paper)));
            gallery.show(ui, |ui| self.gallery.show(ui, editor));
            return;
        }
        let is_narrow = ui.available_width() < 1300.0;
        SidePanel::Left.show(ui, editor, is_narrow, |ui, editor| {
            self.net_list.show(ui, editor, features);
            sections(ui, features.each(), |feature, ui| feature.sidebar(ui, editor));
        });
        SidePanel::Right.show(ui, editor, is_narrow, |ui, editor| {
            Caveat::over(editor.sheet().and_then(|it| Caveat::of(it)), ui, |ui| {
                sections(ui, features.telling(editor), |feature, ui| feature.cards(ui, editor))
            })
        });
        self.tabs.show(ui, editor, features);
        self.centre(ui, editor, features, Margin::ZERO);
    }

    fn centre(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        features: &mut Features,
        margin: Margin,
    ) {
        let paper = Frame::new().fill(Theme::of(ui.ctx()).ink(Ink::Paper)).inner_margin(margin);
        CentralPanel::no_frame().frame(paper).show(ui, |ui| {
            if !features.each().any(|feature| feature.centre(ui, editor)) {
                let faults = editor.faults.clone();
                faults.guard(("shell", "panes"), || self.panes.show(ui, editor, features));
            }
        });
    }
}

/// The commands that mean something for what is open, enabled or not.
fn offered<'a>(editor: &Editor, features: &'a Features) -> impl Iterator<Item = &'a Entry> {
    features.commands.iter().filter(|it| {
        it.info.applies(editor) && (!it.info.is_occasional || features.is_enabled(it, editor))
    })
}

fn sections<'a>(
    ui: &mut Ui,
    features: impl Iterator<Item = &'a mut (dyn Feature + 'static)>,
    mut show: impl FnMut(&mut dyn Feature, &mut Ui),
) {
    let (width, spacing) = (ui.available_width(), ui.spacing().item_spacing);
    // Most features have nothing to show, and must take no room.
    ui.spacing_mut().item_spacing.y = 0.0;
    for (index, feature) in features.enumerate() {
        ui.push_id(index, |ui| {
            ui.spacing_mut().item_spacing = spacing;
            ui.set_max_width(width);
            show(feature, ui);
        });
    }
}

fn status_line(ui: &Ui, rect: egui::Rect, editor: &Editor) {
    let (rect, font) = (rect.shrink2(egui::vec2(6.0, 0.0)), theme::regular(theme::SMALL));
    let zoom = editor
        .viewports
        .get(&Side::Main)
        .filter(|_| editor.sheet().is_some())
        .map(|view| format!("{:.0}%", view.zoom * 100.0));
    let parts: Vec<&str> = [editor.messages.file_state, zoom.as_deref().unwrap_or_default()]
        .into_iter()
        .filter(|it| !it.is_empty())
        .collect();
    let state = paint_line(
        ui,
        rect.right_center(),
        Align2::RIGHT_CENTER,
        &parts.join(" · "),
        font.clone(),
        Ink::Muted,
        300.0,
    );
    let hint = editor.messages.hint.as_deref().unwrap_or_default();
    let shown = paint_line(
        ui,
        rect.left_center(),
        Align2::LEFT_CENTER,
        hint,
        font,
        Ink::Muted,
        state.left() - rect.left() - 16.0,
    );
    let response = ui.interact(shown, ui.scope_id().with("hint"), egui::Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, hint));
}
