//! The card of an exercise: the task, the means to answer, and the mark.

use egui::Ui;
use refinet_core::words::{quoted, sentence};
use refinet_document::exercise::{Counterexample, Exercise, Goal, Mark};
use refinet_document::model::{Id, Sheet};
use refinet_document::scene::{Decor, Drawing, Ink, Scene};

use super::task_card;
use crate::canvas::paint_fitted;
use crate::editor::{Editor, Mode, Model};
use crate::job::Job;
use crate::widgets::{self, Check, Outcome};

#[derive(Default)]
pub(super) struct Card {
    /// For the revision at which the student asked.
    mark: Job<(u64, u64), Mark>,
    /// Counts documents, to notice when an exercise is opened.
    generation: u64,
    /// The net that is to be derived, and its picture.
    goal: Option<(Sheet, Scene)>,
    /// The run that last reached the goal, so that undoing it as the answer stands.
    solution: Option<Vec<Id>>,
}

impl Card {
    /// An exercise opens in the mode in which it is answered.
    pub(super) fn update(&mut self, editor: &mut Editor) {
        if std::mem::replace(&mut self.generation, editor.revision().0) != editor.revision().0 {
            self.solution = None;
            match editor.project().exercise.as_ref().map(|exercise| &exercise.goal) {
                Some(Goal::Reach(_)) => editor.set_mode(Mode::Play),
                Some(Goal::Bubble) => editor.set_mode(Mode::Bubbles),
                Some(Goal::Derive) => editor.set_mode(Mode::Rules),
                _ => {}
            }
        }
        // Solving and saving is handing in.
        if let Some(run) = solution(editor).filter(|run| self.solution.as_ref() != Some(run)) {
            answer_with(editor, self.solution.insert(run).clone());
        }
    }

    fn show_goal(&mut self, ui: &mut Ui, target: &Sheet) {
        self.goal.take_if(|(drawn, _)| drawn != target);
        let (_, scene) = self
            .goal
            .get_or_insert_with(|| (target.clone(), Drawing::new(target).scene(&Decor::default())));
        let (_, area) = ui.allocate_space(egui::vec2(ui.available_width(), 220.0));
        paint_fitted(ui.painter(), area, scene);
    }

    pub(super) fn show(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let Some(exercise) = editor.project().exercise.clone() else { return };
        let is_run = matches!(exercise.goal, Goal::Reach(_));
        let has_played_on = is_run && played(editor, &exercise.given().id) != exercise.run;
        if has_played_on || self.mark.key().is_some_and(|asked| *asked != editor.revision()) {
            self.mark.clear();
        }
        task_card(ui, "Exercise", &exercise.given().name, |ui| {
            widgets::paragraph(ui, &exercise.task);
            widgets::muted(ui, directions(&exercise));
            match (&exercise.goal, exercise.target()) {
                (Goal::Invariant(_), _) => weights(ui, editor, &exercise),
                (Goal::Derive, Some(target)) => self.show_goal(ui, target),
                _ => {}
            }
            if widgets::primary_button(
                ui,
                if is_run { "Check this run" } else { "Check my answer" },
            )
            .clicked()
            {
                if is_run {
                    answer_with(editor, played(editor, &exercise.given().id));
                }
                let (project, exercise) = (editor.project().clone(), exercise.clone());
                self.mark.start(editor, editor.revision(), move |budget| {
                    exercise.mark(&project, budget)
                });
            }
            match self.mark.poll(editor).cloned() {
                Some(mark) => show_mark(ui, editor, &exercise, &mark),
                None if self.mark.progress().is_some() => {
                    drop(Check::new(Outcome::Pending, "Marking").show(ui))
                }
                None => {}
            }
        });
    }
}

fn directions(exercise: &Exercise) -> String {
    let target = quoted(exercise.target().map_or("", |target| &target.name));
    match exercise.goal {
        Goal::Reach(_) => "Play until the tokens lie exactly as the badges say.".to_owned(),
        Goal::Mend => "Add places and transitions, and leave the old ones and the arcs between them as they are. \
            Each transition and each saved run must stay possible, and no new combination of the old places may be marked."
            .to_owned(),
        Goal::Bubble => format!("In Bubbles, drop each node on its image in {target}, until the map is an α-morphism."),
        Goal::Derive => format!("In Rules, refine the net until it has the shape of {target}. Names do not matter."),
        _ => "Weigh the places so that no firing changes the weighted sum of their tokens.".to_owned(),
    }
}

fn weights(ui: &mut Ui, editor: &mut Editor, exercise: &Exercise) {
    let sheet = exercise.given();
    for id in sheet.places.ids() {
        let title = sheet.title(id);
        let row = ui.push_id(id, |ui| {
            ui.horizontal(|ui| {
                let field = |ui: &mut Ui| {
                    widgets::number_field(
                        ui,
                        &format!("Weight of {title}"),
                        exercise.weights.get(id).copied(),
                        0,
                        "0",
                    )
                };
                let typed = ui.allocate_ui(egui::vec2(52.0, 24.0), field).inner;
                ui.add(egui::Label::new(format!("× {title}")).truncate());
                typed
            })
        });
        editor.enter(row.inner.inner, |editor, weight| {
            editor.edit("Weigh a place", |project| {
                let weights = &mut project.exercise.as_mut()?.weights;
                weights.remove(id);
                weight.filter(|weight| *weight > 0).map(|weight| weights.insert(id.clone(), weight))
            });
        });
    }
}

fn played(editor: &Editor, sheet: &Id) -> Vec<Id> {
    let Some((model, game)) = editor.model_of(sheet).zip(editor.game(sheet)) else {
        return Vec::new();
    };
    game.run()[..game.at()].iter().map(|step| model.id(*step)).collect()
}

/// The run in play, if it has reached the marking that the exercise asks for.
fn solution(editor: &Editor) -> Option<Vec<Id>> {
    let exercise = editor.project().exercise.as_ref()?;
    let (Goal::Reach(goal), sheet) = (&exercise.goal, &exercise.given().id) else { return None };
    let wanted = editor.project().net(sheet)?.places.ids().map(|id| goal.get(id).unwrap_or(&0));
    wanted.eq(editor.game(sheet)?.marking().counts()).then(|| played(editor, sheet))
}

fn answer_with(editor: &mut Editor, run: Vec<Id>) {
    editor.edit("Answer with this run", |project| {
        project.exercise.as_mut().map(|exercise| exercise.run = run)
    });
}

fn show_mark(ui: &mut Ui, editor: &mut Editor, exercise: &Exercise, mark: &Mark) {
    let (outcome, title, text) = match mark {
        Mark::Right => {
            (Outcome::Holds, "Right", "Save the project, and hand that file in.".to_owned())
        }
        Mark::Wrong(why) => (Outcome::Fails, "Not yet", why.sentence.clone()),
        Mark::Undecided(why) => (Outcome::Undecided, "It could not be marked", sentence(why)),
    };
    Check::new(outcome, title).show(ui);
    widgets::paragraph(ui, text);
    let (Mark::Wrong(Counterexample { run, nodes, .. }), Some(model)) =
        (mark, editor.model_of(&exercise.given().id))
    else {
        return;
    };
    editor.light(&model, nodes.iter().filter_map(|id| model.net.find(id.as_str())), Ink::Bad);
    if let Some(run) = run.as_ref().filter(|run| {
        !run.is_empty() && **run != exercise.run && widgets::link(ui, "Replay it").clicked()
    }) {
        editor.open(&model.sheet.id);
        editor.set_mode(Mode::Play);
        let steps = run.iter().map_while(|id| model.net.find(id.as_str())?.transition());
        editor.game_mut(&model.sheet.id).into_iter().for_each(|game| game.load(steps.clone()));
    }
}

/// Shows the marking to reach, or the weights given so far.
pub(super) fn decorate(editor: &Editor, model: &Model, decor: &mut Decor) {
    let Some(exercise) =
        editor.project().exercise.as_ref().filter(|exercise| exercise.given().id == model.sheet.id)
    else {
        return;
    };
    let (counts, word) = match &exercise.goal {
        Goal::Reach(tokens) => (tokens, "goal "),
        _ => (&exercise.weights, "× "),
    };
    for (node, count) in
        counts.iter().filter_map(|(id, count)| Some((model.net.find(id.as_str())?, count)))
    {
        decor.node(node).badge = Some((format!("{word}{count}"), Ink::Accent));
    }
}
