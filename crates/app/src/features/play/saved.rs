//! Runs that are named and kept in the project.

use egui::Ui;
use refinet_core::net::{Net, TransitionId};
use refinet_core::words::{counted, grouped};
use refinet_document::diagnosis::{Replay, SavedRun, run_text};
use refinet_document::model::Id;
use refinet_document::scene::Ink;

use super::game;
use crate::action::Action;
use crate::editor::{Editor, Judged, Meaning, Mode};
use crate::job::Job;
use crate::widgets::{self, Row};

#[derive(Default)]
pub(super) struct SavedRuns {
    replays: Job<(Meaning, Vec<SavedRun>), Vec<Replay>>,
    /// The sheet and the position of the run whose name and actions are shown.
    open: Option<(Id, usize)>,
    wants_name: bool,
}

fn saved(editor: &Editor) -> Vec<SavedRun> {
    editor.sheet().map(|sheet| sheet.debugging.runs.clone()).unwrap_or_default()
}

fn copy(editor: &mut Editor, net: &Net, run: &[TransitionId]) {
    editor.ctx().copy_text(run_text(net, run));
    editor.tell(format!("Copied a run of {}.", counted(run.len(), "step")));
}

pub(super) fn copy_game(editor: &mut Editor) {
    if let Some((judged, run)) =
        Judged::of(editor).zip(game(editor).map(|game| game.run().to_vec()))
    {
        copy(editor, &judged.net, &run);
    }
}

impl SavedRuns {
    pub(super) fn update(&mut self, editor: &Editor, judged: &Judged) {
        let (net, runs) = (judged.net.clone(), saved(editor));
        if !runs.is_empty() {
            self.replays.ensure(editor, (judged.meaning, runs.clone()), move |_| {
                runs.iter().map(|it| it.replay(&net)).collect()
            });
        }
    }

    pub(super) fn save(&mut self, editor: &mut Editor) {
        let Some((model, game)) = editor.model().zip(game(editor)) else { return };
        let runs = &model.sheet.debugging.runs;
        let name = Id::fresh("Run ", runs.len() + 1, |name| {
            runs.iter().any(|it| it.name == name.as_str())
        });
        let run = SavedRun::new(name.as_str(), &model.net, game.run());
        editor.edit_sheet("Save the run", |sheet| sheet.debugging.runs.push(run));
        (self.open, self.wants_name) = (Some((model.sheet.id.clone(), runs.len())), true);
    }

    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor, judged: &Judged) {
        let key = (judged.meaning, saved(editor));
        let has_run =
            editor.mode() == Mode::Play && game(editor).is_some_and(|game| !game.run().is_empty());
        if has_run {
            widgets::inset(ui, |ui| {
                ui.horizontal(|ui| {
                    ui.spacing_mut().item_spacing.x = 14.0;
                    for (text, command) in [
                        ("Save run", Action::SaveRun),
                        ("Copy", Action::CopyRun),
                        ("Clear", Action::ClearRun),
                    ] {
                        if widgets::link(ui, text).clicked() {
                            editor.run(command);
                        }
                    }
                });
            });
        }
        if key.1.is_empty() {
            return;
        }
        widgets::section(ui, "Saved runs");
        let replays = self.replays.value_for(&key).cloned().unwrap_or_default();
        for (index, run) in key.1.iter().enumerate() {
            ui.push_id((editor.open_id().clone(), index), |ui| {
                self.run(ui, editor, judged, (index, run), replays.get(index))
            });
        }
    }

    fn run(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        judged: &Judged,
        (index, run): (usize, &SavedRun),
        replay: Option<&Replay>,
    ) {
        let this = Some((editor.open_id().clone(), index));
        let (note, ink) = match replay.filter(|it| it.broken.is_some()) {
            Some(replay) => (format!("breaks at {}", grouped(replay.run.len() + 1)), Ink::Bad),
            None => (grouped(run.steps.len()), Ink::Muted),
        };
        if Row::new(&run.name).selected(self.open == this).trailing(&note, ink).show(ui).clicked() {
            self.open = this.clone().filter(|_| self.open != this);
            replay
                .into_iter()
                .for_each(|replay| judged.play(editor, &replay.run, replay.run.len()));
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
            if let Some(name) = widgets::text_field(ui, "Name of the run", &run.name, "")
                .filter(|name| !name.trim().is_empty())
            {
                editor.edit_sheet("Rename a run", |sheet| {
                    sheet.debugging.runs.get_mut(index).map(|run| run.name = name)
                });
            }
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 14.0;
                if let Some(replay) = replay.filter(|_| widgets::link(ui, "Copy as text").clicked())
                {
                    copy(editor, &judged.net, &replay.run);
                }
                if widgets::link(ui, "Remove").clicked() {
                    editor.edit_sheet("Remove a run", |sheet| sheet.debugging.runs.remove(index));
                    self.open = None;
                }
            });
        });
    }
}
