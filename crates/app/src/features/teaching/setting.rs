//! Making the open net an exercise.

use std::mem::discriminant;

use egui::{Margin, TextEdit, Ui};
use refinet_core::words::sentence;
use refinet_document::exercise::{Goal, Holder, Quality, Unfit};
use refinet_document::model::{Id, Table};
use refinet_document::scene::Ink;

use super::Teaching;
use super::answers::colours_in_play;
use crate::action::Action;
use crate::command::{Command, Menu, Subject};
use crate::editor::{Editor, Game, Model};
use crate::widgets::{self, Row};

pub(super) fn commands() -> Vec<Command<Teaching>> {
    let remove = |_: &mut Teaching, editor: &mut Editor| {
        let (project, open) = (editor.project(), editor.open_id());
        let exercise = project.exercise_around(open).or(project.exercise.as_ref());
        if let Some(net) = exercise.map(|it| it.given().id.clone()) {
            editor.edit("Remove the exercise", |project| project.remove_exercise(&net));
        }
    };
    vec![
        Command::new(Action::MakeExercise, |teaching: &mut Teaching, editor| {
            (teaching.setting, editor.settings.show_checks) = (Some(Form::new(editor)), true)
        })
        .menu(Menu::File)
        .on(Subject::Net)
        .only_when(|_, editor| !super::is_a_students(editor)),
        Command::new(Action::RemoveExercise, remove)
            .menu(Menu::File)
            .on(Subject::Anything)
            .only_when(super::is_a_sheet_to_hand_out),
    ]
}

/// Each goal before its particulars are known.
fn kinds() -> [(Goal, &'static str); 12] {
    [
        (Goal::Reach(Table::default()), "Reach a marking"),
        (Goal::Graph, "Draw the graph"),
        (Goal::Classify(Vec::new()), "Classify"),
        (Goal::Invariant(Vec::new()), "Give an invariant"),
        (Goal::Siphon(Vec::new()), "Find a siphon"),
        (Goal::Trap(Vec::new()), "Find a trap"),
        (Goal::Model, "Model a text"),
        (Goal::Formula, "Write a formula"),
        (Goal::Repair(0), "Mend in a few edits"),
        (Goal::Mend, "Mend a deadlock"),
        (Goal::Bubble, "Bubble onto a net"),
        (Goal::Derive, "Derive a net"),
    ]
}

pub(super) fn text_box(ui: &mut Ui, text: &mut String, name: &str, hint: &str, rows: usize) {
    let field =
        TextEdit::multiline(text).hint_text(hint.to_owned()).margin(Margin::symmetric(7, 5));
    ui.add(field.desired_rows(rows).desired_width(f32::INFINITY)).accessible_name(name);
}

fn has_left_the_start(game: &Game) -> bool {
    let [now, start] = [game.stop(), &game.stops()[0]];
    let [values, first] = [now, start].map(|it| it.colours.as_ref().map(|it| &it.1));
    now.marking != start.marking || values != first
}

fn number(ui: &mut Ui, value: &mut impl egui::emath::Numeric, name: &str) {
    ui.horizontal(|ui| {
        ui.label(name);
        ui.add(egui::DragValue::new(value).range(1..=100).speed(0.05));
    });
}

pub(super) struct Form {
    /// Only its variant counts.
    kind: Goal,
    task: String,
    target: Option<Id>,
    qualities: Vec<Quality>,
    /// One on each line.
    formulas: String,
    edits: usize,
    points: u32,
    varies: bool,
    hides_verdicts: bool,
}

impl Form {
    fn new(editor: &Editor) -> Self {
        let mut form = Self {
            kind: Goal::Reach(Table::default()),
            task: String::new(),
            target: editor.sheet().and_then(|sheet| sheet.refinement.target().cloned()),
            qualities: Quality::ALL[..4].to_vec(),
            formulas: String::new(),
            edits: 2,
            points: 1,
            varies: false,
            hides_verdicts: false,
        };
        if let Some(it) = editor.project().exercise_on(editor.open_id()) {
            (form.kind, form.task, form.formulas) =
                (it.goal.clone(), it.task.clone(), it.key_formulas().join("\n"));
            (form.points, form.varies, form.hides_verdicts) =
                (it.points, it.varies, it.hides_verdicts);
            form.target = it.target().map(|target| target.id.clone()).or(form.target);
            match &it.goal {
                Goal::Classify(asked) => form.qualities.clone_from(asked),
                Goal::Repair(most) => form.edits = *most,
                _ => {}
            }
        }
        form
    }

    /// A card, so that the net can be played and selected meanwhile. Returns itself for as long as
    /// it is open.
    pub(super) fn show(mut self, ui: &mut Ui, editor: &mut Editor) -> Option<Self> {
        let (model, mut made, mut open) = (editor.model()?, None, true);
        let colours = colours_in_play(editor, &model.sheet.id);
        super::task_card(ui, "Make an exercise", &model.sheet.name, |ui| {
            made = self.contents(ui, editor, &model);
            open = !widgets::link(ui, "Cancel").clicked();
        });
        let Some((goal, is_further)) = made else { return open.then_some(self) };
        let outcome = editor.edit("Make an exercise", |project| {
            let mut changed = project.clone();
            let net = if is_further {
                changed.add(model.sheet.standing_alone())
            } else {
                model.sheet.id.clone()
            };
            let formulas = self.formulas.lines().map(str::trim).filter(|it| !it.is_empty());
            let formulas = formulas.map(str::to_owned).collect();
            let exercise = changed.set_exercise_with(
                (&net, self.target.as_ref()),
                goal,
                &self.task,
                formulas,
            )?;
            (exercise.points, exercise.varies) =
                (self.points, self.varies && exercise.goal.is_worked_out());
            exercise.hides_verdicts = self.hides_verdicts;
            if matches!(exercise.goal, Goal::Reach(_)) {
                exercise.colours = colours;
            }
            changed.worksheet.holder = Holder::Lecturer;
            *project = changed;
            Ok::<_, Unfit>(net)
        });
        match outcome? {
            Ok(net) => editor.open(&net),
            Err(unfit) => {
                editor.fail(sentence(format!("that is no exercise yet, since {unfit}")));
                return Some(self);
            }
        }
        editor.tell(
            "This copy is yours, with the solutions. File ▸ Hand out makes those for the students.",
        );
        editor.game_mut(&model.sheet.id)?.load([]);
        None
    }

    /// Once the exercise is to be made: its goal, and whether it goes on a copy of the net.
    fn contents(&mut self, ui: &mut Ui, editor: &Editor, model: &Model) -> Option<(Goal, bool)> {
        text_box(ui, &mut self.task, "Task", "The task, in your words", 2);
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = egui::vec2(4.0, 4.0);
            let is_plain = !model.sheet.is_coloured();
            for (kind, name) in kinds().into_iter().filter(|it| is_plain || it.0.suits_colours()) {
                if widgets::chip(
                    ui,
                    name,
                    Ink::Accent,
                    discriminant(&self.kind) == discriminant(&kind),
                )
                .clicked()
                {
                    self.kind = kind;
                }
            }
        });
        let goal = self.goal(ui, editor, model);
        number(ui, &mut self.points, "Points");
        if self.kind.is_worked_out() && !model.sheet.is_coloured() {
            widgets::checkbox(ui, &mut self.varies, "A different net for each student")
                .on_hover_text(
                    "Arcs, tokens and names are moved, so the task should not speak of them.",
                );
        }
        if !self.kind.is_told_by_verdicts() {
            widgets::checkbox(ui, &mut self.hides_verdicts, "Hide the automatic verdicts");
        }
        ui.add_space(4.0);
        let is_complete = goal.is_some() && !self.task.trim().is_empty();
        let has_one = editor.project().exercise_on(&model.sheet.id).is_some();
        let buttons = |ui: &mut Ui| {
            let make = widgets::primary_button(
                ui,
                if has_one { "Replace this net’s exercise" } else { "Make the exercise" },
            );
            let further = has_one && widgets::button(ui, "Add one on a copy of the net").clicked();
            (make.clicked() || further).then_some(further)
        };
        let chosen = ui.add_enabled_ui(is_complete, |ui| ui.vertical(buttons).inner).inner;
        if goal.is_some() && !is_complete {
            widgets::muted(ui, "Write the task first.");
        }
        goal.zip(chosen)
    }

    /// Says what the goal would be, as the window stands; `None` while something is missing.
    fn goal(&mut self, ui: &mut Ui, editor: &Editor, model: &Model) -> Option<Goal> {
        let with_places = |goal: fn(Vec<Id>) -> Goal, noun: &str| {
            let places =
                Vec::from_iter(editor.selected_nodes().into_iter().filter(|node| node.is_place()));
            let text = match places[..] {
                [] => format!("Any {noun} will do. Select places to ask for one that has them."),
                _ => format!("The {noun} must have {}.", model.net.names(places.iter().copied())),
            };
            (Some(goal(places.into_iter().map(|place| model.id(place)).collect())), text)
        };
        let (goal, text) = match self.kind {
            Goal::Reach(_) => match editor.game(&model.sheet.id).filter(|it| has_left_the_start(it)).map(Game::marking) {
                Some(marking) => {
                    let tokens: Table<u64> = marking.marked().map(|(place, tokens)| (model.id(place), tokens)).collect();
                    (Some(Goal::Reach(tokens)), format!("The goal is the marking in Play: {}.", marking.describe(&model.net)))
                }
                None => (None, "Play the net to the marking that is to be reached.".to_owned()),
            },
            Goal::Mend => (Some(Goal::Mend), "The net must never get stuck. Runs that you have saved with it must stay possible.".to_owned()),
            Goal::Bubble => (Some(Goal::Bubble), "The net is to be mapped onto the one chosen below. Your own map is taken out.".to_owned()),
            Goal::Derive => (Some(Goal::Derive), "The net is to be refined into the one chosen below. Your own steps are taken out.".to_owned()),
            Goal::Invariant(_) => with_places(Goal::Invariant, "place invariant"),
            Goal::Siphon(_) => with_places(Goal::Siphon, "minimal siphon"),
            Goal::Trap(_) => with_places(Goal::Trap, "minimal trap"),
            Goal::Graph => (Some(Goal::Graph), "The marking graph is to be drawn, or the coverability graph if the net is unbounded.".to_owned()),
            Goal::Classify(_) => {
                let asked = Vec::from_iter(Quality::ALL.into_iter().filter(|it| self.qualities.contains(it)));
                ((!asked.is_empty()).then_some(Goal::Classify(asked)), "Each of these is to be answered, with evidence:".to_owned())
            }
            Goal::Model => (Some(Goal::Model), "Your net is hidden, and students get only the names of its actions. Theirs must behave as yours does, or else meet the formulas below.".to_owned()),
            Goal::Formula => {
                let is_one = self.formulas.trim().lines().count() == 1;
                (is_one.then_some(Goal::Formula), "An answer must say the same as your formula, which is hidden.".to_owned())
            }
            _ if model.sheet.is_coloured() => (Some(Goal::Repair(self.edits)), "Guards and arcs are to be inscribed so that the net never gets stuck. Saved runs must stay possible.".to_owned()),
            _ => (Some(Goal::Repair(self.edits)), "The net is to be made sound, or live and bounded if it has no end. Saved runs must stay possible.".to_owned()),
        };
        widgets::muted(ui, text);
        match self.kind {
            Goal::Bubble | Goal::Derive => return self.choose_target(ui, editor).then_some(goal?),
            Goal::Classify(_) => {
                ui.horizontal_wrapped(|ui| {
                    for quality in Quality::ALL {
                        let mut is_asked = self.qualities.contains(&quality);
                        widgets::checkbox(ui, &mut is_asked, quality.name());
                        self.qualities.retain(|it| *it != quality);
                        self.qualities.extend(is_asked.then_some(quality));
                    }
                });
            }
            Goal::Model => text_box(
                ui,
                &mut self.formulas,
                "Formulas",
                "Formulas, one on each line; or none",
                2,
            ),
            Goal::Formula => text_box(ui, &mut self.formulas, "Formulas", "Your formula", 1),
            Goal::Repair(_) => number(ui, &mut self.edits, "Edits at most"),
            _ => {}
        }
        goal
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
