//! What a composition is made of, and the whole in small while a part is open.

use egui::Ui;
use refinet_core::words::{quoted, sentence};
use refinet_document::compose::{self, By};
use refinet_document::model::{Id, Sheet};
use refinet_document::scene::{Decor, Ink};

use super::arguments::{light, trouble};
use crate::action::Action;
use crate::canvas::{Camera, Canvas};
use crate::editor::Editor;
use crate::widgets::{self, Check, Outcome};

/// A long list of parts is in the list of nets anyway.
const MOST_CHIPS: usize = 8;

pub(super) fn cards(ui: &mut Ui, editor: &mut Editor, whole: &Sheet) {
    let (composition, is_open) = (&whole.composition, whole.id == *editor.open_id());
    let title = match composition.by() {
        _ if !is_open => format!("In {}", whole.name),
        Some(By::Places) => "Service tree".to_owned(),
        Some(By::Interface { .. }) => "Composed on an interface".to_owned(),
        _ => "Composed by labels".to_owned(),
    };
    widgets::section(ui, &title);
    if !composition.is_live() {
        Check::new(Outcome::Absent, "No longer follows its parts").show_open(ui, |ui| {
            widgets::paragraph(
                ui,
                "This net was edited itself. Rebuilding it gives those edits up.",
            );
            if widgets::button(ui, Action::FollowParts.label()).clicked() {
                editor.run(Action::FollowParts);
            }
        });
        return;
    }
    widgets::inset(ui, |ui| ui.horizontal_wrapped(|ui| chips(ui, editor, whole)));
    ui.add_space(4.0);
    if let Some(why) = composition.trouble() {
        trouble(ui, "Cannot be built", why);
    }
    for (text, nodes) in composition.remarks() {
        let card = ui.push_id(text, |ui| {
            let check = Check::new(
                Outcome::Undecided,
                if nodes.is_empty() { "No final marking" } else { "A channel with one end" },
            );
            check.show_folding(ui, true, |ui| drop(widgets::paragraph(ui, sentence(text))))
        });
        if card.inner.contains_pointer() {
            light(editor, &whole.id, nodes.iter().map(Id::as_str), Ink::Warning);
        }
    }
}

fn chips(ui: &mut Ui, editor: &mut Editor, whole: &Sheet) {
    ui.spacing_mut().item_spacing.x = 5.0;
    let parts = whole.composition.parts().iter().enumerate().take(MOST_CHIPS);
    let mut sheets: Vec<(&Id, Ink)> = parts.map(|(index, id)| (id, Ink::Hue(index))).collect();
    if let Some(By::Interface { net, .. }) = whole.composition.by() {
        sheets.insert(1.min(sheets.len()), (net, Ink::Muted));
    }
    for (id, ink) in sheets {
        let Some(name) = editor.project().net(id).map(|sheet| sheet.name.clone()) else { continue };
        let chip = widgets::chip(ui, &name, ink, id == editor.open_id());
        if chip.on_hover_text(format!("Edit {}", quoted(&name))).clicked() {
            editor.open(id);
        }
    }
    if whole.id != *editor.open_id() {
        if widgets::chip(ui, "Open the whole", Ink::Muted, false).clicked() {
            editor.open(&whole.id);
        }
    } else if widgets::chip(ui, "Change…", Ink::Muted, false).clicked() {
        editor.run(Action::ChangeParts);
    }
}

#[derive(Default)]
pub(super) struct Preview {
    shown: Id,
    camera: Camera,
}

impl Preview {
    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor, whole: &Sheet) {
        let Some(model) = editor.model_of(&whole.id) else { return };
        if self.shown != whole.id {
            *self = Self { shown: whole.id.clone(), camera: Camera::default() };
        }
        let mut decor = Decor::default();
        compose::decorate(editor.project(), whole, &model.drawing, &mut decor);
        let bounds = model.drawing.bounds().map(|it| it.inflate(20.0, 30.0));
        let canvas = Canvas::show(ui, "The whole", &mut self.camera, bounds, false);
        canvas.paint(&canvas.view.scene(&model.drawing, &decor));
        if canvas.pointer().is_some() {
            editor.hint(format!(
                "{} is rebuilt as you edit · Double-click to open it",
                quoted(&whole.name)
            ));
        }
        if canvas.double_clicked().is_some() {
            editor.open(&whole.id);
        }
    }
}
