//! Every command that has keys, and the gestures that have none.

use egui::Ui;
use refinet_document::scene::Ink;

use super::menus::mode_name;
use crate::action::Action;
use crate::command::{Info, Menu, Subject};
use crate::desktop::ALT;
use crate::editor::Editor;
use crate::feature::Features;
use crate::widgets::{self, Row};

const GESTURES: [(&str, &str); 9] = [
    ("New place", "Double-click"),
    ("New transition", "Shift+double-click"),
    ("New arc", "Drag from a rim"),
    ("Bend an arc", "Drag it"),
    ("Move without snapping", "Alt+drag a node"),
    ("Select in a box", "Drag"),
    ("Select with a lasso", "Alt+drag"),
    ("Pan", "Two fingers, Space+drag"),
    ("Zoom", "Wheel or pinch"),
];

pub(super) fn show(editor: &mut Editor, features: &Features) {
    let (ctx, id) = (editor.ctx().clone(), egui::Id::unique(Action::Shortcuts));
    let mut open = editor.requests.take_view(Action::Shortcuts)
        || ctx.data(|data| data.get_temp(id).unwrap_or(false));
    widgets::dialog(&ctx, Action::Shortcuts.label(), &mut open, 860.0, |ui| {
        let heading =
            |info: &Info| info.mode.map_or(info.menu.map_or("Anywhere", Menu::title), mode_name);
        let mut groups = vec![(
            "Pointer",
            GESTURES.map(|(name, gesture)| (name, gesture.replace("Alt", ALT))).to_vec(),
        )];
        for info in features
            .commands
            .iter()
            .map(|entry| &entry.info)
            .filter(|info| !info.action.shortcuts().is_empty() && is_of_use(info, editor))
        {
            let line = (info.action.label(), info.action.shortcut_text(&ctx));
            match groups.iter_mut().find(|(title, _)| *title == heading(info)) {
                Some((_, lines)) if lines.contains(&line) => {}
                Some((_, lines)) => lines.push(line),
                None => groups.push((heading(info), vec![line])),
            }
        }
        ui.columns(3, |columns| {
            for (title, lines) in &groups {
                let shortest =
                    columns.iter_mut().min_by(|a, b| a.cursor().top().total_cmp(&b.cursor().top()));
                shortest.into_iter().for_each(|ui| group(ui, title, lines));
            }
        });
    });
    ctx.data_mut(|data| data.insert_temp(id, open));
}

/// In the gallery, the sheet is that of a net without colours.
fn is_of_use(info: &Info, editor: &Editor) -> bool {
    let is_gallery = editor.project().contents().next().is_none();
    info.applies(editor)
        || is_gallery && !matches!(info.subject, Subject::ColouredNet | Subject::System)
}

fn group(ui: &mut Ui, title: &str, lines: &[(&str, String)]) {
    ui.spacing_mut().item_spacing.y = -3.0;
    widgets::section(ui, title);
    ui.add_space(6.0);
    for (name, keys) in lines {
        Row::new(name).trailing(keys, Ink::Muted).show(ui);
    }
}
