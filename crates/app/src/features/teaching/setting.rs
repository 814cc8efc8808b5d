//! Making the open net an exercise.

use egui::{Margin, TextEdit, Ui};
use refinet_core::words::sentence;
use refinet_document::exercise::Goal;
use refinet_document::model::{Id, Table};
use refinet_document::scene::Ink;

use super::Teaching;
use crate::action::Action;
use crate::command::{Command, Menu, Subject};
use crate::editor::{Editor, Model};
use crate::widgets::{self, Row};

pub(super) fn commands() -> Vec<Command<Teaching>> {
    let remove = |_: &mut Teaching, editor: &mut Editor| {
        drop(editor.edit("Remove the exercise", |project| project.exercise.take()))
    };
    vec![
        Command::new(Action::MakeExercise, |teaching: &mut Teaching, editor| {
            teaching.setting = Some(Form::new(editor))
        })
        .menu(Menu::File),
        Command::new(Action::RemoveExercise, remove)
            .menu(Menu::File)
            .on(Subject::Net)
            .only_when(|_, editor| editor.project().exercise.is_some()),
    ]
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Reach,
    Mend,
    Bubble,
    Derive,
    Invariant,
}

const KINDS: [(Kind, &str); 5] = [
    (Kind::Reach, "Reach a marking"),
    (Kind::Mend, "Mend a deadlock"),
    (Kind::Bubble, "Bubble onto a net"),
    (Kind::Derive, "Derive a net"),
    (Kind::Invariant, "Give an invariant"),
];

pub(super) struct Form {
    kind: Kind,
    task: String,
    target: Option<Id>,
    hides_verdicts: bool,
}

impl Form {
    fn new(editor: &Editor) -> Self {
        let earlier = editor.project().exercise.as_ref();
        let (task, hides_verdicts) =
            earlier.map(|it| (it.task.clone(), it.hides_verdicts)).unwrap_or_default();
        let kind = match earlier.map(|it| &it.goal) {
            Some(Goal::Mend) => Kind::Mend,
            Some(Goal::Bubble) => Kind::Bubble,
            Some(Goal::Derive) => Kind::Derive,
            Some(Goal::Invariant(_)) => Kind::Invariant,
            _ => Kind::Reach,
        };
        Self {
            kind,
            task,
            target: editor.sheet().and_then(|sheet| sheet.refinement.target().cloned()),
            hides_verdicts,
        }
    }

    /// Returns itself for as long as it is open.
    pub(super) fn show(mut self, editor: &mut Editor) -> Option<Self> {
        let (model, mut open) = (editor.plain_model()?, true);
        let made =
            widgets::dialog(&editor.ctx().clone(), "Make an exercise", &mut open, 440.0, |ui| {
                ui.horizontal_wrapped(|ui| {
                    for (kind, name) in KINDS {
                        if widgets::chip(ui, name, Ink::Accent, self.kind == kind).clicked() {
                            self.kind = kind;
                        }
                    }
                });
                let goal = self.goal(ui, editor, &model);
                let field = TextEdit::multiline(&mut self.task)
                    .hint_text("The task, in your words")
                    .margin(Margin::symmetric(7, 5));
                ui.add(field.desired_rows(3).desired_width(f32::INFINITY)).accessible_name("Task");
                widgets::checkbox(ui, &mut self.hides_verdicts, "Hide the automatic verdicts");
                ui.add_space(4.0);
                let is_complete = goal.is_some() && !self.task.trim().is_empty();
                let make = |ui: &mut Ui| widgets::primary_button(ui, "Make the exercise");
                let is_clicked = ui.add_enabled_ui(is_complete, make).inner.clicked();
                if goal.is_some() && !is_complete {
                    widgets::muted(ui, "Write the task first.");
                }
                goal.filter(|_| is_clicked)
            });
        let Some(goal) = made.flatten() else { return open.then_some(self) };
        let outcome = editor.edit("Make an exercise", |project| {
            let exercise =
                project.set_exercise(&model.sheet.id, self.target.as_ref(), goal, &self.task);
            exercise.map(|exercise| exercise.hides_verdicts = self.hides_verdicts)
        });
        match outcome? {
            Ok(()) => editor.tell("Save it, keep a copy to mark against, and hand the file out."),
            Err(unfit) => editor.fail(sentence(unfit)),
        }
        editor.game_mut(&model.sheet.id)?.load([]);
        None
    }

    /// Says what the goal would be, as the window stands; `None` while something is missing.
    fn goal(&mut self, ui: &mut Ui, editor: &Editor, model: &Model) -> Option<Goal> {
        let (goal, text) = match self.kind {
            Kind::Reach => match editor.game(&model.sheet.id).map(|game| game.marking()).filter(|it| *it != model.net.initial()) {
                Some(marking) => {
                    let tokens: Table<u64> = marking.marked().map(|(place, tokens)| (model.id(place), tokens)).collect();
                    (Some(Goal::Reach(tokens)), format!("The goal is the marking in Play: {}.", marking.describe(&model.net)))
                }
                None => (None, "Play the net to the marking that is to be reached. This dialog can stay open meanwhile.".to_owned()),
            },
            Kind::Mend => (Some(Goal::Mend), "The net must never get stuck. Runs that you have saved with it must stay possible.".to_owned()),
            Kind::Bubble => (Some(Goal::Bubble), "The net is to be mapped onto the one chosen below. Your own map is taken out.".to_owned()),
            Kind::Derive => (Some(Goal::Derive), "The net is to be refined into the one chosen below. Your own steps are taken out.".to_owned()),
            Kind::Invariant => {
                let places: Vec<_> = editor.selected_nodes().into_iter().filter(|node| node.is_place()).collect();
                let text = match places[..] {
                    [] => "Any place invariant will do. Select places to ask for one in which they count.".to_owned(),
                    _ => format!("The invariant must give {} a weight.", model.net.names(places.iter().copied())),
                };
                (Some(Goal::Invariant(places.into_iter().map(|place| model.id(place)).collect())), text)
            }
        };
        widgets::muted(ui, text);
        goal.filter(|_| {
            !matches!(self.kind, Kind::Bubble | Kind::Derive) || self.choose_target(ui, editor)
        })
    }

    /// Whether one is chosen.
    fn choose_target(&mut self, ui: &mut Ui, editor: &Editor) -> bool {
        let others: Vec<_> = editor
            .project()
            .nets
            .iter()
            .filter(|sheet| sheet.id != *editor.open_id() && !sheet.is_coloured())
            .collect();
        if others.is_empty() {
            widgets::inked(ui, "The project needs a second net for this.", Ink::Warning);
        }
        for sheet in &others {
            if Row::new(&sheet.name)
                .selected(self.target.as_ref() == Some(&sheet.id))
                .show(ui)
                .clicked()
            {
                self.target = Some(sheet.id.clone());
            }
        }
        others.iter().any(|sheet| self.target.as_ref() == Some(&sheet.id))
    }
}
