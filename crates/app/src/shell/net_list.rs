//! The project's nets and transition systems, each refinement below the net that it refines.

use egui::{Ui, UiBuilder};
use refinet_document::model::{Id, Project};

use super::menus;
use crate::action::Action;
use crate::editor::Editor;
use crate::feature::Features;
use crate::widgets::{self, Icon, Row};

#[derive(Default)]
pub(super) struct NetList {
    /// The sheet whose name is being typed, and whether its field has had the keyboard yet.
    renaming: Option<(Id, bool)>,
}

impl NetList {
    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor, features: &mut Features) {
        if editor.requests.take_view(Action::RenameNet) {
            self.renaming = Some((editor.open_id().clone(), false));
        }
        let heading = widgets::section(ui, "Nets").rect;
        let corner = egui::Rect::from_center_size(
            egui::pos2(ui.max_rect().right() - 13.0, heading.center().y),
            egui::vec2(22.0, 22.0),
        );
        let mut plus = ui.new_child(UiBuilder::new().max_rect(corner));
        plus.spacing_mut().interact_size.y = 20.0;
        if widgets::icon_button(&mut plus, Icon::Plus, "Add a net", false).clicked() {
            editor.run(Action::AddNet);
        }
        ui.add_space(3.0);
        for (id, name, depth) in outline(editor.project()) {
            ui.push_id(&id, |ui| {
                if !self.rename(ui, editor, &id, &name) {
                    row(ui, editor, features, &id, Row::new(&name).depth(depth));
                }
            });
        }
    }

    /// Whether the sheet's name is being typed.
    fn rename(&mut self, ui: &mut Ui, editor: &mut Editor, id: &Id, name: &str) -> bool {
        const FIELD: &str = "Name of the net";
        let Some((_, has_started)) = self.renaming.as_mut().filter(|(renamed, _)| renamed == id)
        else {
            return false;
        };
        if !std::mem::replace(has_started, true) {
            widgets::focus_field(ui, ui.scope_id().with(FIELD), name);
        }
        editor.enter(widgets::text_field(ui, FIELD, name, ""), |editor, typed| {
            editor.edit("Rename net", |project| project.rename(id, &typed));
        });
        if !ui.memory(|memory| memory.has_focus(ui.scope_id().with(FIELD))) {
            self.renaming = None;
        }
        true
    }
}

fn row(ui: &mut Ui, editor: &mut Editor, features: &mut Features, id: &Id, row: Row<'_>) {
    let (mark, row) = (
        features.telling(editor).find_map(|feature| feature.mark(editor, id)),
        row.selected(editor.open_id() == id),
    );
    let response = match mark {
        Some((sign, ink)) => row.trailing(sign, ink).show(ui),
        None => row.show(ui),
    };
    if response.clicked() || response.secondary_clicked() {
        editor.open(id);
    }
    if response.double_clicked() {
        editor.run(Action::RenameNet);
    }
    egui::Popup::context_menu(&response).style(menus::roomy).show(|ui| {
        for command in [Action::RenameNet, Action::DuplicateNet, Action::DeleteNet] {
            if ui.button(command.label()).clicked() {
                editor.run(command);
            }
        }
    });
}

/// Each sheet's id, name and depth.
fn outline(project: &Project) -> Vec<(Id, String, usize)> {
    let position = |id: &Id| project.nets.iter().position(|sheet| sheet.id == *id);
    let above = |at: &usize| {
        let sheet = &project.nets[*at];
        position(sheet.refinement.target().or(sheet.data_refinement.refines.as_ref())?)
    };
    let path = |id: &Id| {
        let upwards = std::iter::successors(position(id), above).take(project.nets.len());
        upwards.collect::<Vec<_>>().into_iter().rev().collect::<Vec<_>>()
    };
    let mut nets: Vec<_> = project.nets.iter().map(|sheet| (path(&sheet.id), sheet)).collect();
    nets.sort_by(|a, b| a.0.cmp(&b.0));
    let nets = nets
        .into_iter()
        .map(|(path, sheet)| (sheet.id.clone(), sheet.name.clone(), path.len().saturating_sub(1)));
    nets.chain(project.systems.iter().map(|system| (system.id.clone(), system.name.clone(), 0)))
        .collect()
}
