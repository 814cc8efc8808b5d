//! The card of an exercise: the sheet, the task, the means to answer, and the mark.

use egui::{Panel, Ui};
use refinet_core::words::{counted, sentence};
use refinet_document::exercise::{Counterexample, Exercise, Goal, Holder, Mark};
use refinet_document::model::{Id, Project, Sheet};
use refinet_document::scene::{Decor, Drawing, Ink, Scene};

use super::answers::{self, answer, colours_in_play, played, played_bindings};
use super::{is_a_students, task_card};
use crate::action::Action;
use crate::canvas::{Camera, Canvas, paint_fitted};
use crate::editor::{Editor, Mode};
use crate::job::Job;
use crate::widgets::{self, Check, Outcome, Row};

#[derive(Default)]
pub(super) struct Card {
    /// Counts documents, to notice when an exercise is opened.
    generation: u64,
    /// The net of the exercise that the card shows.
    current: Id,
    /// For the revision at which the student asked.
    mark: Job<(u64, u64), Mark>,
    solved: Job<(u64, u64), Result<Project, String>>,
    directions: Option<((u64, u64), String)>,
    /// The net that is to be derived, and its picture.
    goal: Option<(Sheet, Scene)>,
    /// The run that last reached the goal, so that undoing it as the answer stands.
    solution: Option<Vec<Id>>,
    /// On the net beside a graph that is being drawn.
    camera: Camera,
}

/// Opens what the exercise is answered in, in the mode for that.
fn enter(editor: &mut Editor, exercise: &Exercise) {
    let graph = exercise.graph.as_ref().filter(|id| editor.project().system(id).is_some());
    let sheet = graph.unwrap_or(&exercise.given().id);
    if editor.project().contents().any(|(id, _)| id == sheet) {
        editor.open(sheet);
    }
    editor.set_mode(match exercise.goal {
        Goal::Reach(_) | Goal::Classify(_) => Mode::Play,
        Goal::Bubble => Mode::Bubbles,
        Goal::Derive => Mode::Rules,
        _ => Mode::Draw,
    });
}

impl Card {
    pub(super) fn update(&mut self, editor: &mut Editor) {
        let (project, generation) = (editor.project(), editor.revision().0);
        let is_new = self.generation != generation;
        let current =
            project.exercise_around(editor.open_id()).or(project.exercise_on(&self.current));
        let Some(exercise) = current.or(project.exercise.as_ref()).cloned() else {
            return self.generation = generation;
        };
        if is_new || self.current != exercise.given().id {
            *self = Self { generation, current: exercise.given().id.clone(), ..Self::default() };
        }
        if is_new {
            editor.settings.show_checks = true;
            enter(editor, &exercise);
        }
        // Solving and saving is handing in.
        if let Some(run) =
            solution(editor, &exercise).filter(|run| self.solution.as_ref() != Some(run))
        {
            answer_with(editor, &exercise, self.solution.insert(run).clone());
        }
        match self.solved.take(editor) {
            Some((asked, Ok(solved))) if asked == editor.revision() => {
                show_solution(editor, &exercise, solved)
            }
            Some((_, Err(why))) => {
                editor.fail(sentence(format!("there is no solution to show: {why}")))
            }
            _ => {}
        }
    }

    /// While a graph is drawn, its net stands above it.
    pub(super) fn net_beside_graph(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let exercise = editor.system().and_then(|it| editor.project().exercise_around(&it.id));
        let Some(model) = exercise.and_then(|it| editor.model_of(&it.given().id)) else { return };
        let bounds = model.drawing.bounds();
        let panel = match bounds.is_some_and(|it| it.height() > 1.2 * it.width()) {
            true => Panel::left("net of the graph").exact_size(0.36 * ui.available_width()),
            false => Panel::top("net above the graph").exact_size(0.38 * ui.available_height()),
        };
        panel.resizable(false).frame(egui::Frame::NONE).show(ui, |ui| {
            let canvas =
                Canvas::show(ui, "The net of the exercise", &mut self.camera, bounds, false);
            canvas.paint(&canvas.view.scene(&model.drawing, &Decor::default()));
        });
    }

    fn show_goal(&mut self, ui: &mut Ui, target: &Sheet) {
        self.goal.take_if(|(drawn, _)| drawn != target);
        let (_, scene) = self
            .goal
            .get_or_insert_with(|| (target.clone(), Drawing::new(target).scene(&Decor::default())));
        let shape = scene.bounds().map_or(1.0, |it| (it.height() / it.width().max(1.0)) as f32);
        let height = (shape * ui.available_width() + 20.0).min(220.0);
        let (_, area) = ui.allocate_space(egui::vec2(ui.available_width(), height));
        paint_fitted(ui.painter(), area, scene);
    }

    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let Some(exercise) = editor.project().exercise_on(&self.current).cloned() else { return };
        let is_run = matches!(exercise.goal, Goal::Reach(_));
        let has_played_on = is_run
            && (played(editor, &self.current) != exercise.run
                || played_bindings(editor, &self.current) != exercise.bindings);
        if has_played_on || self.mark.key().is_some_and(|asked| *asked != editor.revision()) {
            self.mark.clear();
        }
        let is_sheet = editor.project().exercises().count() > 1;
        if is_sheet {
            self.list(ui, editor);
        }
        let project = editor.project();
        if project.worksheet.holder == Holder::Lecturer
            && project.exercise_around(editor.open_id()).is_none()
        {
            if widgets::inset(ui, |ui| widgets::link(ui, "Make this net an exercise too…"))
                .clicked()
            {
                editor.run(Action::MakeExercise);
            }
            return;
        }
        task_card(ui, if is_sheet { "" } else { "Exercise" }, &exercise.given().name, |ui| {
            widgets::paragraph(ui, &exercise.task);
            self.directions.take_if(|(revision, _)| *revision != editor.revision());
            let (_, directions) =
                self.directions.get_or_insert_with(|| (editor.revision(), exercise.directions()));
            widgets::muted(ui, directions.as_str());
            match (&exercise.goal, exercise.target()) {
                (Goal::Derive, Some(target)) => self.show_goal(ui, target),
                (Goal::Graph, _) if editor.system().is_none() => {
                    if widgets::link(ui, "Draw the graph").clicked() {
                        enter(editor, &exercise);
                    }
                }
                _ => drop(ui.push_id(&self.current, |ui| answers::show(ui, editor, &exercise))),
            }
            if is_a_students(editor) && !exercise.goal.is_checked_openly() {
                widgets::muted(
                    ui,
                    "This one is marked when you hand in. Saving keeps your answer.",
                );
            } else {
                self.check(ui, editor, &exercise);
            }
        });
    }

    fn list(&self, ui: &mut Ui, editor: &mut Editor) {
        let project = editor.project();
        widgets::section(
            ui,
            if project.worksheet.title.is_empty() { "Sheet" } else { &project.worksheet.title },
        );
        if let Holder::Student(name) = &project.worksheet.holder
            && !name.is_empty()
        {
            widgets::inset(ui, |ui| widgets::muted(ui, format!("For {name}")));
        }
        let mut chosen = None;
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            for (exercise, number) in project.exercises().zip(1..) {
                let (text, points) = (
                    format!("{number}. {}", exercise.given().name),
                    counted(exercise.points, "point"),
                );
                let row = Row::new(&text).trailing(&points, Ink::Muted);
                if row.selected(exercise.given().id == self.current).show(ui).clicked() {
                    chosen = Some(exercise.clone());
                }
            }
        });
        chosen.iter().for_each(|exercise| enter(editor, exercise));
    }

    fn check(&mut self, ui: &mut Ui, editor: &mut Editor, exercise: &Exercise) {
        let (net, is_run) = (self.current.clone(), matches!(exercise.goal, Goal::Reach(_)));
        if widgets::primary_button(ui, if is_run { "Check this run" } else { "Check my answer" })
            .clicked()
        {
            if is_run {
                answer_with(editor, exercise, played(editor, &net));
            }
            let (project, exercise) = (editor.project().clone(), exercise.clone());
            self.mark
                .start(editor, editor.revision(), move |budget| exercise.mark(&project, budget));
        }
        let mark = self.mark.poll(editor).cloned();
        match &mark {
            Some(mark) => show_mark(ui, editor, exercise, mark),
            None if self.mark.progress().is_some() => {
                drop(Check::new(Outcome::Pending, "Marking").show(ui))
            }
            None => {}
        }
        let holder = editor.project().worksheet.holder.clone();
        let is_drawn =
            matches!(exercise.goal, Goal::Mend | Goal::Repair(_) | Goal::Bubble | Goal::Derive);
        let (set, now) = (exercise.given(), editor.project().net(&net));
        let has_changed = now.is_some_and(|it| {
            (&it.places, &it.transitions, &it.arcs) != (&set.places, &set.transitions, &set.arcs)
        });
        if holder == Holder::Lecturer && has_changed && !is_drawn && exercise.goal != Goal::Model {
            widgets::inked(
                ui,
                "Students would get the net as it was before your changes.",
                Ink::Warning,
            );
            if widgets::link(ui, "Make the exercise again…").clicked() {
                editor.open(&net);
                editor.run(Action::MakeExercise);
            }
        }
        if holder == Holder::Lecturer && is_drawn {
            if mark == Some(Mark::Right) && widgets::link(ui, "Keep as the solution").clicked() {
                editor.open(&net);
                editor.edit("Keep as the solution", |project| project.keep_solution(&net));
            } else if mark.is_none() && !exercise.has_solution() {
                widgets::muted(
                    ui,
                    "Solve it and check it, to keep a solution for the printed sheet.",
                );
            }
        }
        if matches!(holder, Holder::Lecturer | Holder::Learner)
            && exercise.has_solution()
            && widgets::link(ui, "Show the solution").clicked()
        {
            let mut project = editor.project().clone();
            self.solved.start(editor, editor.revision(), move |budget| {
                project.solve(&net, budget).map(|()| project)
            });
        }
    }
}

fn show_solution(editor: &mut Editor, exercise: &Exercise, solved: Project) {
    let added = solved
        .nets
        .iter()
        .find(|it| editor.project().net(&it.id).is_none())
        .map(|it| it.id.clone());
    let run =
        solved.exercise_on(&exercise.given().id).map(Exercise::answered_run).unwrap_or_default();
    editor.edit("Show the solution", |project| *project = solved);
    enter(editor, exercise);
    added.iter().for_each(|net| editor.open(net));
    let budget = editor.budget();
    if let Some(game) = editor.game_mut(&exercise.given().id).filter(|_| !run.steps.is_empty()) {
        game.load_trail(game.rules().replay(&run, &budget).trail);
    }
    editor.main_camera().fit();
}

/// The run in play, if it has reached the marking that the exercise asks for.
fn solution(editor: &Editor, exercise: &Exercise) -> Option<Vec<Id>> {
    let (Goal::Reach(goal), sheet) = (&exercise.goal, &exercise.given().id) else { return None };
    let wanted = editor.project().net(sheet)?.places.ids().map(|id| goal.get(id).unwrap_or(&0));
    let is_reached = wanted.eq(editor.game(sheet)?.marking().counts())
        && colours_in_play(editor, sheet) == exercise.colours;
    is_reached.then(|| played(editor, sheet))
}

fn answer_with(editor: &mut Editor, exercise: &Exercise, run: Vec<Id>) {
    let bindings = played_bindings(editor, &exercise.given().id);
    answer(editor, exercise, "Answer with this run", |it| (it.run, it.bindings) = (run, bindings));
}

fn show_mark(ui: &mut Ui, editor: &mut Editor, exercise: &Exercise, mark: &Mark) {
    let (outcome, title, text) = match mark {
        Mark::Right if editor.project().worksheet.holder == Holder::Lecturer => {
            (Outcome::Holds, "Right", String::new())
        }
        Mark::Right => {
            (Outcome::Holds, "Right", "Save the project, and hand that file in.".to_owned())
        }
        Mark::Wrong(why) => (Outcome::Fails, "Not yet", why.sentence.clone()),
        Mark::Undecided(why) => (Outcome::Undecided, "It could not be marked", sentence(why)),
    };
    let share = Some(mark.credit()).filter(|it| (1..100).contains(it)).map(|it| format!("{it}%"));
    Check::new(outcome, title).detail(share.as_deref().unwrap_or_default()).show(ui);
    if !text.is_empty() {
        widgets::paragraph(ui, text);
    }
    let (Mark::Wrong(Counterexample { run, nodes, .. }), Some(model)) =
        (mark, editor.model_of(&exercise.given().id))
    else {
        return;
    };
    editor.light(&model, nodes.iter().filter_map(|id| model.net.find(id.as_str())), Ink::Bad);
    if let Some(run) = run.as_ref().filter(|run| {
        !run.is_empty() && **run != exercise.run && widgets::link(ui, "Replay it").clicked()
    }) {
        answers::replay(editor, &model.sheet.id, run);
    }
}
