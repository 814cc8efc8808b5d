//! The tab in which a net is given its abstract net, and each colour set its abstraction.

use egui::{ScrollArea, Ui, vec2};
use refinet_core::colour::{AbstractionError, SetInUse};
use refinet_core::words::{counted, sentence};
use refinet_document::colour::SetAbstraction;
use refinet_document::model::Sheet;
use refinet_document::scene::Ink;

use super::Colour;
use super::code::CodeField;
use super::rules::Coloured;
use crate::action::Action;
use crate::editor::Editor;
use crate::widgets;

const NAME_WIDTH: f32 = 170.0;

impl Colour {
    pub(super) fn show_abstraction(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let Some(sheet) = editor.sheet().cloned() else { return };
        // The game keeps the last net that was in order, so the rows stay while a text is being typed.
        let rules = editor.last_game(&sheet.id).and_then(|game| game.rules_of_kind::<Coloured>());
        let sets = rules.map(|rules| rules.net.sets_in_use()).unwrap_or_default();
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing = vec2(8.0, 6.0);
            choose_abstract_net(ui, editor, &sheet);
            let sets: Vec<&SetInUse> = sets.iter().filter(|it| it.size != Some(1) || sheet.data_refinement.sets.contains_key(&it.name)).collect();
            if sets.is_empty() {
                return drop(widgets::muted(ui, "All tokens here are plain, so there is no data to abstract."));
            }
            columns(ui, |index, ui| drop(widgets::muted(ui, ["Colour set", "How its values become abstract ones", "Its definition in a derived net"][index])));
            for set in sets {
                self.show_rule(ui, editor, &sheet, set);
            }
            widgets::muted(ui, "Type a function or a table. An automatic set keeps its values, follows its parts, or goes to the only abstract value.");
        });
    }

    fn show_rule(&mut self, ui: &mut Ui, editor: &mut Editor, sheet: &Sheet, set: &SetInUse) {
        let mut rule = sheet.data_refinement.sets.get(&set.name).cloned().unwrap_or_default();
        let error = match self.comparison(editor).and_then(|it| it.error.as_ref()) {
            Some(AbstractionError::Rule { set: name, span, message }) if *name == set.name => {
                Some((span.clone(), message.clone()))
            }
            _ => None,
        };
        let mut changed = None;
        columns(ui, |index, ui| {
            let (text, name, [idle, example]) = match index {
                0 => {
                    let size = set
                        .size
                        .map_or("too many values".to_owned(), |size| counted(size, "value"));
                    return drop(ui.horizontal(|ui| {
                        [widgets::paragraph(ui, &set.name), widgets::muted(ui, size)]
                    }));
                }
                1 => (
                    &mut rule.by,
                    format!("Abstraction of {}", set.name),
                    ["automatic", "such as 0 => low | _ => high"],
                ),
                _ => (
                    &mut rule.onto,
                    format!("Abstract set for {}", set.name),
                    ["unchanged", "such as with low | high"],
                ),
            };
            let (id, error) =
                (ui.scope_id().with((&sheet.id, &name)), error.as_ref().filter(|_| index == 1));
            let errors = error.iter().map(|(span, _)| span.clone()).collect();
            let hint = if ui.memory(|memory| memory.has_focus(id)) { example } else { idle };
            if let Some(typed) =
                (CodeField { id, name: &name, text, hint, errors, rows: 1 }).show(ui)
            {
                (*text, changed) = (typed, Some(id));
            }
            error
                .into_iter()
                .for_each(|(_, message)| drop(widgets::inked(ui, sentence(message), Ink::Bad)));
        });
        if let Some(id) = changed {
            self.typing.apply(editor, id, "Edit the abstraction", |sheet| {
                sheet.data_refinement.sets.insert(set.name.clone(), rule);
                sheet.data_refinement.sets.retain(|_, rule| *rule != SetAbstraction::default());
            });
        }
    }
}

fn choose_abstract_net(ui: &mut Ui, editor: &mut Editor, sheet: &Sheet) {
    let others: Vec<_> = editor
        .project()
        .nets
        .iter()
        .filter(|it| it.id != sheet.id)
        .map(|it| (it.id.clone(), it.name.clone()))
        .collect();
    ui.horizontal_wrapped(|ui| {
        if !others.is_empty() {
            widgets::paragraph(ui, "This net refines");
        }
        for (id, name) in others {
            let is_chosen = sheet.data_refinement.refines.as_ref() == Some(&id);
            if widgets::chip(ui, &name, Ink::Accent, is_chosen).clicked() {
                editor.edit_sheet("Choose the abstract net", |sheet| {
                    sheet.data_refinement.refines = (!is_chosen).then_some(id)
                });
            }
        }
        let can_derive =
            sheet.data_refinement.sets.values().any(|rule| !rule.onto.trim().is_empty());
        let button = ui
            .add_enabled_ui(can_derive, |ui| widgets::button(ui, Action::DeriveAbstractNet.label()))
            .inner;
        if button
            .on_disabled_hover_text("First give a colour set its definition in a derived net.")
            .clicked()
        {
            editor.run(Action::DeriveAbstractNet);
        }
    });
}

/// One row of the table.
fn columns(ui: &mut Ui, mut cell: impl FnMut(usize, &mut Ui)) {
    let rest = (ui.available_width() - NAME_WIDTH - 24.0).max(200.0);
    ui.horizontal_top(|ui| {
        for (index, width) in [NAME_WIDTH, rest * 0.6, rest * 0.4].into_iter().enumerate() {
            ui.allocate_ui_with_layout(
                vec2(width, 18.0),
                egui::Layout::top_down(egui::Align::Min),
                |ui| {
                    ui.set_width(width);
                    cell(index, ui);
                },
            );
        }
    });
}
