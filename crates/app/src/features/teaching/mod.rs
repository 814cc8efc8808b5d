//! Lessons, exercises, the presentation mode and the glossary.

mod answers;
mod class;
mod exercise;
mod glossary;
mod handout;
mod lesson_texts;
mod lessons;
mod presentation;
mod setting;
#[cfg(test)]
mod tests;

use egui::Ui;
use refinet_document::exercise::Holder;
use refinet_document::scene::{Decor, Ink};

use self::lesson_texts::LESSONS;
use crate::canvas::Side;
use crate::command::Command;
use crate::editor::{Editor, Model};
use crate::feature::Feature;
use crate::theme::{self, Theme};
use crate::widgets;

#[derive(Default)]
pub(crate) struct Teaching {
    lessons: lessons::Lessons,
    exercise: exercise::Card,
    setting: Option<setting::Form>,
    handout: handout::Dialog,
    class: class::Dialog,
    glossary: glossary::Glossary,
}

impl Feature for Teaching {
    fn commands() -> Vec<Command<Self>> {
        [
            lessons::commands(),
            setting::commands(),
            handout::commands(),
            class::commands(),
            presentation::commands(),
            glossary::commands(),
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    fn update(&mut self, editor: &mut Editor) {
        self.lessons.update(editor);
        self.exercise.update(editor);
        editor.is_setting_an_exercise = self.setting.is_some();
    }

    fn tells_verdicts(&self) -> bool {
        false
    }

    fn cards(&mut self, ui: &mut Ui, editor: &mut Editor) {
        self.lessons.card(ui, editor);
        match self.setting.take() {
            Some(form) => self.setting = form.show(ui, editor),
            None => self.exercise.show(ui, editor),
        }
    }

    fn centre(&mut self, ui: &mut Ui, editor: &mut Editor) -> bool {
        self.exercise.net_beside_graph(ui, editor);
        false
    }

    fn decorate(&mut self, editor: &Editor, model: &Model, _: Side, decor: &mut Decor) {
        answers::decorate(editor, model, decor);
    }

    fn windows(&mut self, editor: &mut Editor) {
        self.handout.show(editor);
        self.class.show(editor);
        self.glossary.show(editor.ctx());
        presentation::caption(editor);
    }
}

/// Whether the project has exercises, and is no student's copy of them.
fn is_a_sheet_to_hand_out(_: &Teaching, editor: &Editor) -> bool {
    editor.project().exercise.is_some() && !is_a_students(editor)
}

fn is_a_students(editor: &Editor) -> bool {
    matches!(editor.project().worksheet.holder, Holder::Student(_))
}

/// The frame of a lesson or an exercise.
fn task_card(ui: &mut Ui, section: &str, title: &str, contents: impl FnOnce(&mut Ui)) {
    let theme = Theme::of(ui.ctx());
    if !section.is_empty() {
        widgets::section(ui, section);
    }
    ui.add_space(4.0);
    let frame = egui::Frame::new()
        .fill(theme.surface)
        .stroke((1.0, theme.ink(Ink::Accent.tint(45))))
        .corner_radius(9)
        .inner_margin(12);
    frame.show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.spacing_mut().item_spacing.y = 8.0;
        ui.label(egui::RichText::new(title).font(theme::bold(14.0)));
        contents(ui);
    });
}
