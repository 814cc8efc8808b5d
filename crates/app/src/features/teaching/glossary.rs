//! The glossary's dialog.

use egui::{Context, Margin, RichText, TextEdit};

use super::Teaching;
use crate::action::Action;
use crate::command::{Command, Menu, Subject};
use crate::glossary::{self, TERMS, Term};
use crate::{theme, widgets};

pub(super) fn commands() -> Vec<Command<Teaching>> {
    let open = |teaching: &mut Teaching, _: &mut _| {
        teaching.glossary = Glossary { is_open: true, wants_focus: true, ..Default::default() }
    };
    vec![Command::new(Action::Glossary, open).menu(Menu::Help).on(Subject::Nothing)]
}

#[derive(Default)]
pub(super) struct Glossary {
    is_open: bool,
    query: String,
    wants_focus: bool,
    /// The terms of the text that was right-clicked, which are shown until something is typed.
    asked: Vec<&'static Term>,
}

impl Glossary {
    pub(super) fn show(&mut self, ctx: &Context) {
        if let Some(asked) = glossary::take_looked_up(ctx) {
            *self = Self { is_open: true, asked, ..Self::default() };
        }
        widgets::dialog(ctx, "Glossary", &mut self.is_open, 480.0, |ui| {
            let field = TextEdit::singleline(&mut self.query)
                .hint_text("Look up a term")
                .margin(Margin::symmetric(7, 5));
            let field =
                ui.add(field.desired_width(f32::INFINITY)).accessible_name("Look up a term");
            if std::mem::take(&mut self.wants_focus) {
                field.request_focus();
            }
            if field.changed() {
                self.asked.clear();
            }
            let mut terms = self.asked.clone();
            if terms.is_empty() {
                terms.extend(TERMS.iter().filter(|term| term.answers(&self.query)));
                terms.sort_by_key(|term| !term.name.eq_ignore_ascii_case(self.query.trim()));
            }
            if terms.is_empty() {
                widgets::muted(ui, "No term has such a name.");
            }
            for term in terms {
                ui.add_space(6.0);
                ui.label(RichText::new(term.name).font(theme::bold(theme::TEXT)));
                widgets::paragraph(ui, term.meaning);
            }
        });
    }
}
