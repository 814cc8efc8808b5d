//! Typing the name of a state, or the event of a step, on the canvas.

use egui::{Align2, Ui};
use refinet_document::model::{Project, SystemSheet};
use refinet_document::systems::SystemPicture;

use super::{Selection, SystemEditor};
use crate::canvas::Canvas;
use crate::editor::Editor;
use crate::widgets;

#[derive(Default)]
pub(super) struct Renaming {
    has_started: bool,
    /// The revision that drew the step, to which its name then belongs.
    drawn_in: Option<(u64, u64)>,
}

impl Renaming {
    pub(super) fn of_new_step(editor: &Editor) -> Self {
        Self { has_started: false, drawn_in: Some(editor.revision()) }
    }
}

impl SystemEditor {
    pub(super) fn name_field(
        &mut self,
        ui: &Ui,
        editor: &mut Editor,
        canvas: &Canvas,
        sheet: &SystemSheet,
        picture: &SystemPicture,
    ) {
        let Some(mut renaming) = self.renaming.take() else { return };
        let target = match &self.selection {
            Selection::Step(id) => sheet.steps.get(id).and_then(|step| {
                let link = picture.link_between(&step.from, &step.to)?;
                Some(("Event", step.event.as_str(), link.route.along(0.5).0))
            }),
            Selection::States(states) => states
                .first()
                .and_then(|id| Some(("State", sheet.title(id), picture.outline(id)?.centre()))),
        };
        let Some((field, name, at)) = target else {
            // A step that has just been drawn is in the picture of the next frame.
            self.renaming = (!renaming.has_started && self.has_selection()).then_some(renaming);
            return;
        };
        editor.claim_keys();
        let (at, within) = (canvas.view.to_screen(at), canvas.view.rect);
        let (typed, has_focus) =
            widgets::floating(ui, "name", at, Align2::CENTER_CENTER, within, |ui| {
                ui.set_width(150.0);
                let id = ui.scope_id().with(field);
                if !ui.is_sizing_pass() && !std::mem::replace(&mut renaming.has_started, true) {
                    widgets::focus_field(ui, id, name);
                }
                (widgets::text_field(ui, field, name, ""), ui.memory(|memory| memory.has_focus(id)))
            });
        editor.enter(typed, |editor, typed| {
            let typed = typed.trim().to_owned();
            let change = |project: &mut Project| {
                let sheet = project.system_mut(&self.sheet.1)?;
                match &self.selection {
                    Selection::Step(id) if !typed.is_empty() => {
                        sheet.steps.get_mut(id)?.event = typed
                    }
                    Selection::Step(_) => {}
                    Selection::States(states) => {
                        sheet.states.get_mut(states.first()?)?.name = typed
                    }
                }
                Some(())
            };
            match renaming.drawn_in == Some(editor.revision()) {
                true => editor.amend(change),
                false => editor.edit("Rename", change),
            };
        });
        self.renaming = (has_focus || !renaming.has_started).then_some(renaming);
    }
}
