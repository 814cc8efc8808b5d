//! The tabs below the canvas.

use egui::{Align2, CursorIcon, Frame, Panel, Role, Sense, Ui, UiBuilder, WidgetInfo, vec2};
use foldhash::HashMap;
use refinet_document::scene::Ink;

use crate::editor::{Editor, Mode};
use crate::feature::Features;
use crate::glossary;
use crate::tab::Tab;
use crate::theme::{self, Theme};
use crate::widgets::{self, Icon, paint_line};

const STRIP: f32 = 38.0;

#[derive(Default)]
pub(super) struct Tabs {
    /// `None` while the tabs are folded away.
    pub(super) open: Option<Tab>,
    heights: HashMap<Tab, f32>,
    was_playing: bool,
}

impl Tabs {
    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor, features: &mut Features) {
        let mut tabs: Vec<(usize, Tab)> = features
            .each()
            .enumerate()
            .flat_map(|(index, feature)| {
                feature.tabs(editor).into_iter().map(move |name| (index, name))
            })
            .collect();
        // The other tabs are about the open net, which a guest hides.
        let has_guest = editor.has_guest();
        tabs.retain(|(_, name)| {
            *name == Tab::Run
                || !(has_guest || editor.project().hides_verdicts() && *name != Tab::Declarations)
        });
        tabs.sort_by_key(|(_, name)| *name != Tab::Run);
        let is_playing = editor.mode() == Mode::Play;
        match (std::mem::replace(&mut self.was_playing, is_playing), is_playing, self.open) {
            (false, true, None) => self.open = Some(Tab::Run),
            (true, false, Some(Tab::Run)) => self.open = None,
            _ => {}
        }
        let asked = editor.requests.tab.take();
        if editor.project().hides_verdicts()
            && asked.is_some_and(|name| ![Tab::Run, Tab::Declarations].contains(&name))
        {
            editor.tell("This exercise hides the analyses.");
        } else {
            self.open = asked.or(self.open);
        }
        if tabs.is_empty() {
            return;
        }
        let open = tabs.iter().copied().find(|(_, name)| has_guest || Some(*name) == self.open);
        let most = (ui.available_height() - 170.0).max(STRIP + 60.0);
        let usual = |name: Tab| match name {
            Tab::Run => 124.0,
            Tab::MarkingGraph => (most * 0.5).max(340.0),
            Tab::Invariants => (most * 0.5).max(300.0),
            _ => (most * 0.5).max(240.0),
        };
        let height = open.map_or(STRIP, |(_, name)| {
            self.heights.get(&name).copied().unwrap_or(usual(name)).clamp(STRIP + 60.0, most)
        });
        let panel = Panel::bottom("tabs")
            .exact_size(height)
            .frame(Frame::new().fill(Theme::of(ui.ctx()).surface));
        panel.show(ui, |ui| {
            let (strip, body) = ui.max_rect().split_top_bottom_at_y(ui.max_rect().top() + STRIP);
            let mut row = ui.new_child(UiBuilder::new().max_rect(strip.shrink2(vec2(8.0, 0.0))));
            self.strip(&mut row, &tabs, open.map(|(_, name)| name));
            if !has_guest {
                self.chevron(&mut row, tabs[0].1, open.is_some());
            }
            let Some((owner, name)) = open else { return };
            let edge = ui.interact(
                strip.with_max_y(strip.top() + 5.0),
                ui.scope_id().with("edge"),
                Sense::DRAG,
            );
            if let Some(pointer) =
                edge.on_hover_and_drag_cursor(CursorIcon::ResizeVertical).interact_pointer_pos()
            {
                self.heights.insert(name, body.bottom() - pointer.y);
            }
            let mut ui = ui
                .new_child(UiBuilder::new().id_salt(name).max_rect(body.shrink2(vec2(16.0, 6.0))));
            ui.shrink_clip_rect(body);
            features
                .each()
                .nth(owner)
                .into_iter()
                .for_each(|feature| feature.tab(name, &mut ui, editor));
        });
    }

    fn strip(&mut self, ui: &mut Ui, tabs: &[(usize, Tab)], open: Option<Tab>) {
        let (theme, rect) = (Theme::of(ui.ctx()), ui.max_rect());
        let widths: Vec<f32> = tabs
            .iter()
            .map(|(_, name)| {
                ui.painter()
                    .layout_no_wrap(name.label().to_owned(), theme::bold(theme::TEXT), theme.border)
                    .size()
                    .x
                    + 22.0
            })
            .collect();
        let squeeze = ((rect.width() - 30.0) / widths.iter().sum::<f32>()).min(1.0);
        let mut left = rect.left();
        for ((_, name), width) in tabs.iter().zip(widths) {
            let tab = egui::Rect::from_x_y_ranges(left..=left + width * squeeze, rect.y_range());
            left = tab.right();
            let (response, on) =
                (ui.interact(tab, ui.scope_id().with(name), Sense::click()), open == Some(*name));
            response.widget_info(|| WidgetInfo::selected(Role::Tab, true, on, name.label()));
            let (font, ink) = match () {
                () if on => (theme::bold(theme::TEXT), Ink::Accent),
                () if response.hovered() || response.has_focus() => {
                    (theme::regular(theme::TEXT), Ink::Text)
                }
                () => (theme::regular(theme::TEXT), Ink::Muted),
            };
            let text = paint_line(
                ui,
                tab.center(),
                Align2::CENTER_CENTER,
                name.label(),
                font,
                ink,
                tab.width() - 4.0,
            );
            if on {
                ui.painter().hline(
                    text.x_range().expand(2.0),
                    tab.bottom() - 5.0,
                    (2.0, theme.ink(Ink::Accent)),
                );
            }
            glossary::offer(&response, name.label());
            if response.clicked() {
                self.open = Some(*name);
            }
        }
    }

    fn chevron(&mut self, ui: &mut Ui, first: Tab, is_open: bool) {
        let layout = egui::Layout::right_to_left(egui::Align::Center);
        let mut corner = ui.new_child(UiBuilder::new().max_rect(ui.max_rect()).layout(layout));
        let (icon, name) = if is_open {
            (Icon::ChevronDown, "Hide the tabs")
        } else {
            (Icon::ChevronUp, "Show the tabs")
        };
        if widgets::icon_button(&mut corner, icon, name, false).clicked() {
            self.open = (!is_open).then_some(first);
        }
    }
}
