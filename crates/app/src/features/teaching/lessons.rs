//! Guided lessons, which wait for the learner to do each thing.

use egui::Ui;
use refinet_document::model::Project;
use refinet_document::scene::Ink;

use super::{LESSONS, Teaching, task_card};
use crate::command::{Command, Menu, Subject};
use crate::editor::Editor;
use crate::widgets::{self, Outcome};

pub(super) fn commands() -> Vec<Command<Teaching>> {
    let command = |index: usize| {
        let start = move |teaching: &mut Teaching, editor: &mut Editor| {
            teaching.lessons.start(editor, index)
        };
        Command::new(LESSONS[index].action, start)
            .submenu(Menu::Help, "Lessons")
            .on(Subject::Nothing)
    };
    (0..LESSONS.len()).map(command).collect()
}

struct Progress {
    lesson: usize,
    /// How many steps are done.
    done: usize,
    /// The revision at which the last of them was done.
    revision: (u64, u64),
}

#[derive(Default)]
pub(super) struct Lessons {
    /// A lesson whose project is not open yet, since the user may be asked about unsaved work.
    waiting: Option<usize>,
    progress: Option<Progress>,
    /// The document that the above is about.
    generation: u64,
}

impl Lessons {
    fn start(&mut self, editor: &mut Editor, lesson: usize) {
        self.waiting = Some(lesson);
        editor.open_project(LESSONS[lesson].project());
    }

    pub(super) fn update(&mut self, editor: &mut Editor) {
        if std::mem::replace(&mut self.generation, editor.revision().0) != editor.revision().0 {
            let lesson = self
                .waiting
                .take()
                .filter(|lesson| *editor.project() == LESSONS[*lesson].project());
            self.progress =
                lesson.map(|lesson| Progress { lesson, done: 0, revision: editor.kept().1 });
        }
        if let Some(progress) = &mut self.progress
            && LESSONS[progress.lesson]
                .steps
                .get(progress.done)
                .is_some_and(|step| (step.is_done)(editor))
        {
            (progress.done, progress.revision) = (progress.done + 1, editor.kept().1);
            editor.ctx().request_repaint();
        }
    }

    pub(super) fn card(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let Some(Progress { lesson: index, done, revision }) = self.progress else { return };
        let lesson = &LESSONS[index];
        task_card(
            ui,
            &format!("Lesson {} of {}", index + 1, LESSONS.len()),
            lesson.action.label(),
            |ui| {
                ui.horizontal(|ui| {
                    for step in 0..lesson.steps.len() {
                        let (_, rect) = ui.allocate_space(egui::vec2(16.0, 16.0));
                        if step < done {
                            Outcome::Holds.paint(ui.painter(), rect.center());
                        } else {
                            let ink = if step == done {
                                Ink::Accent.tint(100)
                            } else {
                                Ink::Muted.tint(40)
                            };
                            ui.painter().circle_stroke(
                                rect.center(),
                                6.5,
                                (1.5, crate::theme::Theme::of(ui.ctx()).ink(ink)),
                            );
                        }
                    }
                });
                widgets::paragraph(
                    ui,
                    lesson.steps.get(done).map_or(lesson.moral, |step| step.text),
                );
                ui.horizontal_wrapped(|ui| {
                    let is_over = done == lesson.steps.len();
                    let is_last = index + 1 == LESSONS.len();
                    let onward = if is_last { "On to the examples" } else { "Next lesson" };
                    if is_over && widgets::primary_button(ui, onward).clicked() {
                        editor.requests.expendable = Some(revision);
                        if is_last {
                            editor.open_project(Project::default());
                        } else {
                            self.start(editor, index + 1);
                        }
                    }
                    if widgets::link(
                        ui,
                        if is_over { "Close the lesson" } else { "Leave the lesson" },
                    )
                    .clicked()
                    {
                        self.progress = None;
                    }
                });
            },
        );
    }
}
