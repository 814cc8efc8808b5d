//! Choosing among the bindings of a transition.

use egui::{Key, ScrollArea, TextEdit, Ui};
use refinet_core::net::TransitionId;
use refinet_core::words::counted;
use refinet_document::scene::Ink;

use super::firing::Intent;
use crate::editor::{Binding, Move};
use crate::widgets::{self, Row};

const ROWS_ON_VIEW: usize = 8;

pub(super) struct Picker {
    pub(super) transition: TransitionId,
    pub(super) intent: Intent,
    filter: String,
    /// The bindings that pass the filter.
    shown: Vec<usize>,
    is_new: bool,
}

impl Picker {
    pub(super) fn new(transition: TransitionId, bindings: usize, intent: Intent) -> Self {
        let shown = (0..bindings).collect();
        Self { transition, intent, filter: String::new(), shown, is_new: true }
    }

    /// Returns the one that was chosen.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        bindings: &[Binding],
        fatal: &[Move],
    ) -> Option<Move> {
        let transition = self.transition;
        let widest =
            bindings.iter().take(200).map(|it| it.label.chars().count()).max().unwrap_or(0);
        ui.set_width((widest as f32 * 7.0 + 110.0).clamp(200.0, 420.0));
        let is_new = !ui.is_sizing_pass() && std::mem::take(&mut self.is_new);
        let mut chosen = None;
        if bindings.len() > ROWS_ON_VIEW {
            let field = TextEdit::singleline(&mut self.filter)
                .hint_text(format!("Filter {}", counted(bindings.len(), "binding")));
            let response = ui
                .add(
                    field.margin(egui::Margin::symmetric(7, 4)).desired_width(ui.available_width()),
                )
                .accessible_name("Filter the bindings");
            if response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
                chosen = self.shown.first().copied();
            } else if is_new || ui.memory(|memory| memory.focused().is_none()) {
                response.request_focus();
            }
            if response.changed() {
                let wanted = self.filter.replace(' ', "");
                self.shown = (0..bindings.len())
                    .filter(|it| bindings[*it].label.replace(' ', "").contains(&wanted))
                    .collect();
            }
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        let height = 27.0 * self.shown.len().min(ROWS_ON_VIEW) as f32 + 4.0;
        // The margin leaves room for the ring round the row that has the keyboard.
        ScrollArea::vertical()
            .content_margin(2)
            .max_height(height)
            .min_scrolled_height(height)
            .show_rows(ui, 27.0, self.shown.len(), |ui, rows| {
                for &index in &self.shown[rows] {
                    let mut row = Row::new(&bindings[index].label);
                    if fatal.contains(&Move { transition, binding: index }) {
                        row = row.trailing("no return", Ink::Bad);
                    } else if !bindings[index].is_sure {
                        row = row.trailing("guard is ⊤", Ink::Warning);
                    }
                    let row = row.show(ui);
                    if is_new && index == 0 && bindings.len() <= ROWS_ON_VIEW {
                        row.request_focus();
                    }
                    chosen = chosen.or(row.clicked().then_some(index));
                }
            });
        ui.add_space(4.0);
        let is_random = !self.shown.is_empty()
            && widgets::inset(ui, |ui| widgets::link(ui, "Any of these")).clicked();
        let chosen =
            chosen.or_else(|| fastrand::choice(&self.shown).copied().filter(|_| is_random));
        chosen.map(|binding| Move { transition, binding })
    }
}
