//! Runs that are named and kept in the project.

use std::sync::Arc;

use egui::Ui;
use refinet_core::words::{counted, grouped};
use refinet_document::diagnosis::SavedRun;
use refinet_document::model::Id;
use refinet_document::scene::Ink;

use super::{change_game, in_play};
use crate::action::Action;
use crate::editor::{Editor, Meaning, Mode, Replay, Trail};
use crate::job::Job;
use crate::widgets::{self, Row};

#[derive(Default)]
pub(super) struct SavedRuns {
    replays: Job<(Meaning, Vec<SavedRun>), Arc<[Replay]>>,
    /// The sheet and the position of the run whose name and actions are shown.
    open: Option<(Id, usize)>,
    wants_name: bool,
}

/// The saved runs of what is played; a guest has none.
fn saved(editor: &Editor) -> Option<(Meaning, Vec<SavedRun>)> {
    let runs = &editor.sheet().filter(|_| !editor.has_guest())?.debugging.runs;
    Some((editor.playing()?.meaning, runs.clone())).filter(|_| !runs.is_empty())
}

/// A numbered line for each step, of this run or else of the one in play.
pub(super) fn copy(editor: &mut Editor, trail: Option<&Trail>) {
    let Some(game) = editor.playing() else { return };
    let trail = trail.unwrap_or(game.trail());
    let line =
        |(number, (step, stop))| format!("{number}. {}\n", game.rules().describe(step, stop));
    editor.ctx().copy_text((1..).zip(trail.steps()).map(line).collect());
    editor.tell(format!("Copied a run of {}.", counted(trail.run().len(), "step")));
}

impl SavedRuns {
    pub(super) fn update(&mut self, editor: &Editor) {
        if let Some((key, game)) = saved(editor).zip(editor.playing()) {
            let (rules, runs) = (Arc::clone(game.rules()), key.1.clone());
            self.replays.ensure(editor, key, move |budget| {
                runs.iter().map(|it| rules.replay(it, budget)).collect()
            });
        }
    }

    pub(super) fn save(&mut self, editor: &mut Editor) {
        let Some((sheet, game)) = editor.sheet().cloned().zip(editor.playing()) else { return };
        let runs = &sheet.debugging.runs;
        let name = Id::fresh("Run ", runs.len() + 1, |name| {
            runs.iter().any(|it| it.name == name.as_str())
        });
        let Some(run) = game.saved(name.as_str()) else {
            return editor.tell("Only a run from the initial marking can be saved.");
        };
        editor.edit_sheet("Save the run", |sheet| sheet.debugging.runs.push(run));
        (self.open, self.wants_name) = (Some((sheet.id.clone(), runs.len())), true);
    }

    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let has_run = in_play(editor).is_some_and(|game| !game.run().is_empty());
        if has_run {
            widgets::inset(ui, |ui| {
                ui.horizontal(|ui| {
                    ui.spacing_mut().item_spacing.x = 14.0;
                    for (text, command) in [
                        ("Save run", Action::SaveRun),
                        ("Copy", Action::CopyRun),
                        ("Clear", Action::ClearRun),
                    ] {
                        let applies = command != Action::SaveRun || !editor.has_guest();
                        if applies && widgets::link(ui, text).clicked() {
                            editor.run(command);
                        }
                    }
                });
            });
        }
        let Some(key) = saved(editor) else { return };
        widgets::section(ui, "Saved runs");
        let replays = self.replays.value_for(&key).cloned().unwrap_or_default();
        for (index, run) in key.1.iter().enumerate() {
            ui.push_id((editor.open_id().clone(), index), |ui| {
                self.run(ui, editor, (index, run), replays.get(index))
            });
        }
    }

    fn run(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        (index, run): (usize, &SavedRun),
        replay: Option<&Replay>,
    ) {
        let this = Some((editor.open_id().clone(), index));
        let (note, ink) = match replay.filter(|it| it.broken.is_some()) {
            Some(replay) => {
                (format!("breaks at {}", grouped(replay.trail.run().len() + 1)), Ink::Bad)
            }
            None => (grouped(run.steps.len()), Ink::Muted),
        };
        if Row::new(&run.name).selected(self.open == this).trailing(&note, ink).show(ui).clicked() {
            self.open = this.clone().filter(|_| self.open != this);
            if let Some(replay) = replay {
                change_game(editor, |game| game.load_trail(replay.trail.clone()));
                editor.set_mode(Mode::Play);
            }
        }
        if self.open != this {
            return;
        }
        widgets::inset(ui, |ui| {
            replay
                .iter()
                .flat_map(|it| &it.broken)
                .for_each(|why| _ = widgets::inked(ui, why, Ink::Bad));
            if std::mem::take(&mut self.wants_name) {
                widgets::focus_field(ui, ui.scope_id().with("Name of the run"), &run.name);
            }
            editor.enter(
                widgets::text_field(ui, "Name of the run", &run.name, ""),
                |editor, name| {
                    if !name.trim().is_empty() {
                        editor.edit_sheet("Rename a run", |sheet| {
                            sheet.debugging.runs.get_mut(index).map(|run| run.name = name)
                        });
                    }
                },
            );
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 14.0;
                if let Some(replay) = replay.filter(|_| widgets::link(ui, "Copy as text").clicked())
                {
                    copy(editor, Some(&replay.trail));
                }
                if widgets::link(ui, "Remove").clicked() {
                    editor.edit_sheet("Remove a run", |sheet| sheet.debugging.runs.remove(index));
                    self.open = None;
                }
            });
        });
    }
}
