//! Choosing among the bindings of a transition.

use egui::{Key, ScrollArea, TextEdit, Ui};
use refinet_core::colour::{ColouredMarking, ColouredNet, Enabling, Step};
use refinet_core::net::TransitionId;
use refinet_core::words::counted;
use refinet_document::scene::Ink;

use crate::widgets::{self, Row};

const ROWS_ON_VIEW: usize = 8;

pub(super) type Taken = (Step, ColouredMarking);

pub(super) struct Choice {
    pub(super) enabling: Enabling,
    /// The binding of each step.
    pub(super) labels: Vec<String>,
    pub(super) has_must_step: bool,
}

impl Choice {
    pub(super) fn of(net: &ColouredNet, enabling: Enabling) -> Self {
        let mut choice = Self { enabling, labels: Vec::new(), has_must_step: false };
        choice.labels = choice.steps().iter().map(|(step, _)| net.show_binding(step)).collect();
        choice.has_must_step = choice.steps().iter().any(|(step, _)| step.is_must());
        choice
    }

    pub(super) fn steps(&self) -> &[Taken] {
        if let Enabling::Steps(steps) = &self.enabling { steps } else { &[] }
    }
}

pub(super) struct Picker {
    pub(super) transition: TransitionId,
    filter: String,
    /// The steps that pass the filter.
    shown: Vec<usize>,
    is_new: bool,
}

impl Picker {
    pub(super) fn new(transition: TransitionId, steps: usize) -> Self {
        Self { transition, filter: String::new(), shown: (0..steps).collect(), is_new: true }
    }

    /// Returns the position of the step that was chosen.
    pub(super) fn show(&mut self, ui: &mut Ui, choice: &Choice) -> Option<usize> {
        let widest = choice.labels.iter().take(200).map(|it| it.chars().count()).max().unwrap_or(0);
        ui.set_width((widest as f32 * 7.0 + 110.0).clamp(200.0, 420.0));
        let is_new = std::mem::take(&mut self.is_new);
        let mut chosen = None;
        if choice.labels.len() > ROWS_ON_VIEW {
            let field = TextEdit::singleline(&mut self.filter)
                .hint_text(format!("Filter {}", counted(choice.labels.len(), "binding")));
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
                self.shown = (0..choice.labels.len())
                    .filter(|it| choice.labels[*it].replace(' ', "").contains(&wanted))
                    .collect();
            }
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        let height = 27.0 * self.shown.len().min(ROWS_ON_VIEW) as f32;
        ScrollArea::vertical().max_height(height).min_scrolled_height(height).show_rows(
            ui,
            27.0,
            self.shown.len(),
            |ui, rows| {
                for &index in &self.shown[rows] {
                    let mut row = Row::new(&choice.labels[index]);
                    if !choice.steps()[index].0.is_must() {
                        row = row.trailing("guard is ⊤", Ink::Warning);
                    }
                    chosen = chosen.or(row.show(ui).clicked().then_some(index));
                }
            },
        );
        ui.add_space(4.0);
        let is_random = !self.shown.is_empty()
            && widgets::inset(ui, |ui| widgets::link(ui, "Any of these")).clicked();
        chosen.or_else(|| fastrand::choice(&self.shown).copied().filter(|_| is_random))
    }
}
