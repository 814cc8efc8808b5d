//! The top bar and the context menu, both made from the table of commands.

use egui::{Align2, Role, Sense, StrokeKind, Ui, UiBuilder, WidgetInfo, vec2};
use refinet_document::scene::Ink;

use super::offered;
use crate::action::Action;
use crate::command::{Entry, Menu};
use crate::editor::{Editor, Mode};
use crate::feature::Features;
use crate::theme::{self, Theme};
use crate::widgets::{paint_line, segmented};

pub(super) fn top_bar(ui: &mut Ui, editor: &mut Editor, features: &Features) {
    let bar = ui.max_rect();
    let mut row = ui.new_child(
        UiBuilder::new()
            .max_rect(egui::Rect::from_center_size(bar.center(), vec2(bar.width(), 26.0))),
    );
    let menus_end = egui::MenuBar::new()
        .style(roomy)
        .config(egui::containers::menu::MenuConfig::new().style(roomy))
        .ui(&mut row, |ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            for menu in Menu::ALL {
                let mut entries: Vec<&Entry> =
                    offered(editor, features).filter(|it| it.info.menu == Some(menu)).collect();
                entries.sort_by_key(|entry| rank(entry));
                if !entries.is_empty() {
                    ui.menu_button(menu.title(), |ui| {
                        menu_contents(ui, menu, &entries, editor, features)
                    });
                }
            }
            ui.cursor().left()
        });
    let search_width = if bar.width() < 1100.0 { 150.0 } else { 224.0 };
    let search = egui::Rect::from_min_size(
        bar.right_center() - vec2(search_width + 6.0, 13.5),
        vec2(search_width, 27.0),
    );
    search_box(ui, search, editor);
    let modes: Vec<(Mode, &str)> =
        editor.modes().iter().map(|mode| (*mode, mode_name(*mode))).collect();
    if !modes.is_empty() {
        let free = menus_end.inner + 16.0..=search.left() - 16.0;
        let width = (94.0 * modes.len() as f32).min(free.end() - free.start());
        let left = (bar.center().x - width / 2.0).max(*free.start());
        let rect =
            egui::Rect::from_min_size(egui::pos2(left, bar.center().y - 15.0), vec2(width, 30.0));
        if let Some(mode) = segmented(
            &mut ui.new_child(UiBuilder::new().max_rect(rect)),
            &modes,
            editor.mode(),
            width,
        ) {
            editor.set_mode(mode);
        }
    }
}

/// Entries stand in the order of their features, but for those that people look for last.
fn rank(entry: &Entry) -> u8 {
    match entry.info.action {
        Action::CopyImage | Action::CopyTikz | Action::CompareFamilies => 1,
        Action::Close | Action::Quit => 2,
        _ => 0,
    }
}

pub(super) fn mode_name(mode: Mode) -> &'static str {
    match mode {
        Mode::Draw => "Draw",
        Mode::Play => "Play",
        Mode::Bubbles => "Bubbles",
        Mode::Rules => "Rules",
    }
}

pub(super) fn roomy(style: &mut egui::Style) {
    egui::containers::menu::menu_style(style);
    (style.spacing.button_padding, style.spacing.item_spacing.y) = (vec2(9.0, 4.0), 1.0);
}

fn menu_contents(
    ui: &mut Ui,
    menu: Menu,
    entries: &[&Entry],
    editor: &mut Editor,
    features: &Features,
) {
    ui.set_min_width(230.0);
    let mut submenus_shown = Vec::new();
    for (index, entry) in entries.iter().enumerate() {
        if entry.info.submenu.is_some_and(|title| submenus_shown.contains(&title)) {
            continue;
        }
        if index > 0 && (entry.info.starts_group || entry.feature != entries[index - 1].feature) {
            ui.separator();
        }
        let Some(title) = entry.info.submenu else {
            item(ui, entry, editor, features);
            if menu == Menu::File && entry.info.action == Action::Open {
                recent_files(ui, editor);
            }
            continue;
        };
        submenus_shown.push(title);
        ui.menu_button(title, |ui| {
            ui.set_min_width(190.0);
            entries
                .iter()
                .filter(|other| other.info.submenu == Some(title))
                .for_each(|other| item(ui, other, editor, features));
        });
    }
}

fn recent_files(ui: &mut Ui, editor: &mut Editor) {
    ui.add_enabled_ui(!editor.settings.recent.is_empty(), |ui| {
        ui.menu_button("Open recent", |ui| {
            for path in editor.settings.recent.clone() {
                let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
                if ui.button(name).on_hover_text(path.display().to_string()).clicked() {
                    editor.open_file(path);
                }
            }
        });
    });
}

fn item(ui: &mut Ui, entry: &Entry, editor: &mut Editor, features: &Features) {
    let keys = entry.info.action.shortcut_text(ui.ctx());
    let tick = if features.is_checked(entry, editor) == Some(true) { "✓" } else { "" };
    let trailing = egui::RichText::new(format!("{tick}   {keys}").trim_end()).size(theme::SMALL);
    let button = egui::Button::new(entry.info.action.label())
        .shortcut_text(trailing)
        .wrap_mode(egui::TextWrapMode::Extend);
    let mut response = ui
        .add_enabled(features.is_enabled(entry, editor), button)
        .accessible_name(entry.info.action.label());
    if let Some(mode) = entry.info.mode.filter(|mode| *mode != editor.mode()) {
        response = response.on_disabled_hover_text(format!("Available in {}", mode_name(mode)));
    }
    if response.clicked() {
        editor.run(entry.info.action);
    }
}

pub(super) fn context_menu(ui: &mut Ui, editor: &mut Editor, features: &Features) {
    ui.set_min_width(210.0);
    let mut entries: Vec<&Entry> = features
        .commands
        .iter()
        .filter(|it| it.info.in_context_menu && features.is_enabled(it, editor))
        .collect();
    entries.sort_by_key(|entry| (entry.info.menu != Some(Menu::Edit), rank(entry)));
    for (index, entry) in entries.iter().enumerate() {
        if index > 0 && entry.feature != entries[index - 1].feature {
            ui.separator();
        }
        item(ui, entry, editor, features);
    }
}

fn search_box(ui: &Ui, rect: egui::Rect, editor: &mut Editor) {
    let theme = Theme::of(ui.ctx());
    let response = ui
        .interact(rect, ui.scope_id().with("search"), Sense::click())
        .on_hover_cursor(egui::CursorIcon::Text);
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, "Search commands"));
    let border = if response.hovered() || response.has_focus() {
        theme.ink(Ink::Accent)
    } else {
        theme.border
    };
    ui.painter().rect(rect, 6.0, theme.surface, (1.0, border), StrokeKind::Inside);
    let keys = Action::Palette.shortcut_text(ui.ctx());
    let inner = rect.shrink2(vec2(11.0, 0.0));
    let keys = paint_line(
        ui,
        inner.right_center(),
        Align2::RIGHT_CENTER,
        &keys,
        theme::regular(11.0),
        Ink::Muted,
        80.0,
    );
    let text = if rect.width() < 200.0 { "Search" } else { "Search commands" };
    paint_line(
        ui,
        inner.left_center(),
        Align2::LEFT_CENTER,
        text,
        theme::regular(theme::SMALL),
        Ink::Muted,
        keys.left() - inner.left(),
    );
    if response.clicked() {
        editor.run(Action::Palette);
    }
}
