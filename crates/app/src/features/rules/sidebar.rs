//! The list of rules applied, and the abstractions that fit.

use egui::Ui;
use refinet_core::rules::{Refusal, Step};
use refinet_core::words::{counted, grouped, sentence};
use refinet_document::levels::Refinement;
use refinet_document::model::Id;
use refinet_document::scene::Ink;

use crate::action::Action;
use crate::editor::{Editor, Meaning, Mode};
use crate::job::Job;
use crate::widgets::{Row, inset, link, muted, section};

const MOST_MATCHES: usize = 8;

/// All that the abstraction rules look at.
pub(super) type Subject = (Meaning, Refinement);

pub(super) fn subject(editor: &Editor) -> Option<Subject> {
    editor.plain_model().map(|model| (model.meaning, model.sheet.refinement.clone()))
}

pub(super) fn light<'a>(editor: &mut Editor, ids: impl IntoIterator<Item = &'a str>, ink: Ink) {
    if let Some(model) = editor.model() {
        editor.light(&model, ids.into_iter().filter_map(|id| model.net.find(id)), ink);
    }
}

type Matches = Result<Vec<(Step, String)>, Refusal>;

#[derive(Default)]
pub(super) struct Sidebar {
    matches: Job<Subject, Matches>,
    replay: Job<usize, Result<(), usize>>,
}

impl Sidebar {
    pub(super) fn update(&mut self, editor: &mut Editor) {
        match subject(editor).filter(|_| editor.mode() == Mode::Rules) {
            Some(key) => {
                let (project, sheet) = (editor.project().clone(), editor.open_id().clone());
                self.matches.ensure(editor, key, move |budget| project.matches(&sheet, budget));
            }
            None => self.matches.clear(),
        }
        match self.replay.take(editor) {
            Some((count, Ok(()))) => editor.tell(format!(
                "Replayed {}: each rule still fits, and gives the net that is recorded.",
                counted(count, "step")
            )),
            Some((_, Err(index))) => editor.warn(format!(
                "Step {} no longer fits, or no longer gives the net that is recorded.",
                index + 1
            )),
            None => {}
        }
    }

    pub(super) fn replay(&mut self, editor: &Editor) {
        let count = editor.sheet().map_or(0, |sheet| sheet.derivation.steps().len());
        let (project, sheet) = (editor.project().clone(), editor.open_id().clone());
        self.replay.start(editor, count, move |budget| project.replay(&sheet, budget));
    }

    pub(super) fn matches(&self, ui: &mut Ui, editor: &mut Editor) {
        section(ui, "Abstractions that fit");
        match subject(editor).and_then(|key| self.matches.value_for(&key)) {
            None => _ = inset(ui, |ui| muted(ui, "Looking…")),
            Some(Err(refusal)) => {
                if inset(ui, |ui| muted(ui, sentence(refusal))).hovered() {
                    light(editor, refusal.nodes().iter().map(String::as_str), Ink::Bad);
                }
            }
            Some(Ok(matches)) if matches.is_empty() => {
                inset(ui, |ui| muted(ui, "None: no rule makes this net smaller."));
            }
            Some(Ok(matches)) => {
                for (step, names) in matches.iter().take(MOST_MATCHES) {
                    let row = Row::new(&format!("{} {names}", step.rule)).show(ui);
                    if row.hovered() {
                        light(editor, step.at.iter().map(String::as_str), Ink::Accent);
                    }
                    if row.on_hover_text(step.rule.about().name).clicked() {
                        let nodes = step.at.iter().map(|id| Id::from(id.as_str()));
                        nodes.clone().take(1).for_each(|node| editor.go_to_node(&node));
                        editor.select_nodes(nodes);
                    }
                }
                if let Some(more @ 1..) = matches.len().checked_sub(MOST_MATCHES) {
                    inset(ui, |ui| muted(ui, format!("and {} more", grouped(more))));
                }
                command_link(ui, editor, Action::AbstractFully);
            }
        }
        if editor.selected_nodes().iter().any(|it| !it.is_place()) && super::is_free(editor) {
            command_link(ui, editor, Action::KeepThese);
        }
        command_link(ui, editor, Action::ExplainRules);
    }
}

fn command_link(ui: &mut Ui, editor: &mut Editor, command: Action) {
    ui.add_space(4.0);
    if inset(ui, |ui| link(ui, command.label())).clicked() {
        editor.run(command);
    }
}

pub(super) fn derivation(ui: &mut Ui, editor: &mut Editor) {
    let Some(sheet) = editor.sheet().filter(|it| !it.derivation.steps().is_empty()).cloned() else {
        return;
    };
    let (steps, position) = (sheet.derivation.steps(), sheet.derivation.position());
    section(ui, "Rules applied");
    let is_marked = position < steps.len() || editor.mode() == Mode::Rules;
    if is_marked && Row::new("Before any rule").selected(position == 0).show(ui).clicked() {
        walk_to(editor, 0);
    }
    for (index, step) in steps.iter().enumerate() {
        let title = step.title();
        let row = Row::new(&title).ink(if index < position { Ink::Text } else { Ink::Muted });
        let row = row.selected(is_marked && index + 1 == position).show(ui);
        if row.hovered() {
            light(editor, step.nodes().map(Id::as_str), Ink::Accent);
            if let Some(rule) = step.rule() {
                editor
                    .hint(format!("{} · click to see the net after this step", rule.about().name));
            }
        }
        if row.clicked() {
            walk_to(editor, index + 1);
        }
    }
}

fn walk_to(editor: &mut Editor, position: usize) {
    editor.look_at_step(position);
}

pub(super) fn walk_by(editor: &mut Editor, steps: isize) {
    if let Some(position) = editor.sheet().map(|sheet| sheet.derivation.position()) {
        walk_to(editor, position.saturating_add_signed(steps));
    }
}
