//! Handing a sheet out: students' copies, and the sheet and its solutions on paper.

use std::cell::Cell;
use std::path::PathBuf;
use std::rc::Rc;

use egui::Ui;
use refinet_core::words::sentence;
use refinet_document::exercise::Handout;

use super::Teaching;
use super::setting::text_box;
use crate::action::Action;
use crate::command::{Command, Menu, Subject};
use crate::editor::{Editor, PathRequest, Purpose};
use crate::job::Job;
use crate::widgets;

const FORMATS: [(&[&str], &str); 3] =
    [(&["ron"], "To solve in Refinet"), (&["pdf"], "PDF"), (&["tex"], "LaTeX")];

pub(super) fn commands() -> Vec<Command<Teaching>> {
    let open = Command::new(Action::HandOut, |this: &mut Teaching, _| this.handout.is_open = true);
    vec![open.menu(Menu::File).on(Subject::Anything).only_when(super::is_a_sheet_to_hand_out)]
}

#[derive(Default)]
pub(super) struct Dialog {
    is_open: bool,
    /// A position in [`FORMATS`].
    format: usize,
    with_solutions: bool,
    /// One on each line.
    students: String,
    chosen: Rc<Cell<Option<(PathBuf, Handout)>>>,
    written: Job<PathBuf, Result<Vec<String>, String>>,
}

impl Dialog {
    pub(super) fn show(&mut self, editor: &mut Editor) {
        if let Some((path, wish)) = self.chosen.take() {
            let project = editor.project().clone();
            self.written.start(editor, path.clone(), move |budget| {
                project.hand_out(&path, &wish, budget).map_err(sentence)
            });
        }
        match self.written.take(editor) {
            Some((path, Ok(warnings))) => {
                editor.tell(format!("Wrote {}.", path.display()));
                warnings.into_iter().for_each(|warning| editor.warn(warning));
            }
            Some((_, Err(why))) => editor.fail(why),
            None => {}
        }
        let mut is_open = self.is_open && editor.project().exercise.is_some();
        let ctx = editor.ctx().clone();
        let is_done =
            widgets::dialog(&ctx, "Hand out", &mut is_open, 440.0, |ui| self.contents(ui, editor));
        self.is_open = is_open && is_done == Some(false);
    }

    /// Whether the user has gone on to choose the file.
    fn contents(&mut self, ui: &mut Ui, editor: &mut Editor) -> bool {
        let typed = widgets::text_field(
            ui,
            "Title",
            &editor.project().worksheet.title,
            "The title of the sheet",
        );
        editor.enter(typed, |editor, title| {
            editor.edit("Name the sheet", |project| {
                project.worksheet.title = title.trim().to_owned()
            });
        });
        let choices = [0, 1, 2].map(|at| (at, FORMATS[at].1));
        self.format = widgets::segmented(ui, &choices, self.format, ui.available_width())
            .unwrap_or(self.format);
        if self.format == 0 {
            widgets::muted(ui, "A student’s copy has no solutions, and none of your other nets.");
        } else {
            widgets::checkbox(ui, &mut self.with_solutions, "With the solutions");
        }
        if editor.project().exercises().any(|it| it.varies) {
            widgets::muted(ui, "Name the students to give each their own nets, in one zip.");
            text_box(ui, &mut self.students, "Students", "One name on each line", 4);
        } else {
            self.students.clear();
        }
        if !widgets::primary_button(ui, "Save…").clicked() {
            return false;
        }
        let (extensions, with_solutions) =
            (FORMATS[self.format].0, self.with_solutions && self.format != 0);
        let wish = Handout {
            students: Handout::names(&self.students),
            with_solutions,
            in_zip: extensions[0],
        };
        let extensions = if wish.students.len() > 1 { &["zip"] } else { extensions };
        let title = editor
            .project()
            .sheet_title()
            .replace(|it: char| !it.is_alphanumeric() && it != ' ', "");
        let (what, chosen) =
            (if with_solutions { "solutions" } else { "handout" }, Rc::clone(&self.chosen));
        editor.ask_path(PathRequest {
            purpose: Purpose::Save,
            title: "Hand out".to_owned(),
            file_name: format!("{title} {what}.{}", extensions[0]),
            extensions,
            then: Box::new(move |editor, path| {
                chosen.set(Some((path, wish)));
                editor.ctx().request_repaint();
            }),
        });
        true
    }
}
