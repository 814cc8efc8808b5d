//! Lessons, exercises, the presentation mode and the glossary.

mod exercise;
mod glossary;
mod lesson_texts;
mod lessons;
mod presentation;
mod setting;
#[cfg(test)]
mod tests;

use egui::Ui;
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
    glossary: glossary::Glossary,
}

impl Feature for Teaching {
    fn commands() -> Vec<Command<Self>> {
        [lessons::commands(), setting::commands(), presentation::commands(), glossary::commands()]
            .into_iter()
            .flatten()
            .collect()
    }

    fn update(&mut self, editor: &mut Editor) {
        self.lessons.update(editor);
        self.exercise.update(editor);
    }

    fn tells_verdicts(&self) -> bool {
        false
    }

    fn cards(&mut self, ui: &mut Ui, editor: &mut Editor) {
        self.lessons.card(ui, editor);
        self.exercise.show(ui, editor);
    }

    fn decorate(&mut self, editor: &Editor, model: &Model, _: Side, decor: &mut Decor) {
        exercise::decorate(editor, model, decor);
    }

    fn windows(&mut self, editor: &mut Editor) {
        self.setting = self.setting.take().and_then(|form| form.show(editor));
        self.glossary.show(editor.ctx());
        presentation::caption(editor);
    }
}

/// The frame of a lesson or an exercise.
fn task_card(ui: &mut Ui, section: &str, title: &str, contents: impl FnOnce(&mut Ui)) {
    let theme = Theme::of(ui.ctx());
    widgets::section(ui, section);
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
