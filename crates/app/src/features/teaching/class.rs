//! Marking a class's answers against the open sheet.

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use egui::Ui;
use refinet_core::words::{counted, sentence};
use refinet_document::exercise::{Class, points};
use refinet_document::scene::Ink;

use super::Teaching;
use crate::action::Action;
use crate::command::{Command, Menu, Subject};
use crate::editor::{Editor, PathRequest, Purpose};
use crate::job::Job;
use crate::widgets::{self, Row};

const TIME_FOR_AN_ANSWER: Duration = Duration::from_secs(10);

pub(super) fn commands() -> Vec<Command<Teaching>> {
    let ask = Command::new(Action::MarkAnswers, |this: &mut Teaching, editor| {
        let chosen = Rc::clone(&this.class.chosen);
        editor.ask_path(PathRequest {
            purpose: Purpose::Open,
            title: "Choose the zip, or one answer in the folder".to_owned(),
            file_name: String::new(),
            extensions: &["zip", "ron"],
            then: Box::new(move |editor, path| {
                let is_zip = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("zip"));
                chosen.set(Some(path.parent().filter(|_| !is_zip).unwrap_or(&path).to_owned()));
                editor.ctx().request_repaint();
            }),
        });
    });
    vec![ask.menu(Menu::File).on(Subject::Anything).only_when(super::is_a_sheet_to_hand_out)]
}

#[derive(Default)]
pub(super) struct Dialog {
    chosen: Rc<Cell<Option<PathBuf>>>,
    /// For the folder or the zip.
    class: Job<PathBuf, Arc<Class>>,
    written: Job<PathBuf, Result<(), String>>,
    /// The row whose mistakes are shown.
    opened: Option<usize>,
}

impl Dialog {
    pub(super) fn show(&mut self, editor: &mut Editor) {
        if let Some(path) = self.chosen.take() {
            let sheet = editor.project().clone();
            self.class.start(editor, path.clone(), move |budget| {
                Arc::new(Class::mark(&sheet, &[path], TIME_FOR_AN_ANSWER, budget))
            });
            self.opened = None;
        }
        match self.written.take(editor) {
            Some((folder, Ok(()))) => {
                editor.tell(format!("The pages are in {}.", folder.display()))
            }
            Some((_, Err(why))) => editor.fail(why),
            None => {}
        }
        let Some(path) = self.class.key().cloned() else { return };
        let (class, mut is_open) = (self.class.poll(editor).cloned(), true);
        widgets::dialog(&editor.ctx().clone(), "Marks", &mut is_open, 520.0, |ui| match &class {
            Some(class) => self.table(ui, editor, class, &path),
            None => drop(widgets::muted(ui, format!("Marking {}…", path.display()))),
        });
        if !is_open {
            self.class.clear();
        }
    }

    fn table(&mut self, ui: &mut Ui, editor: &Editor, class: &Arc<Class>, path: &Path) {
        widgets::muted(
            ui,
            format!("{} in {}", counted(class.rows.len(), "answer"), path.display()),
        );
        class.warnings.iter().for_each(|warning| drop(widgets::inked(ui, warning, Ink::Warning)));
        if widgets::primary_button(ui, "Write feedback and marks.csv").clicked() {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let (folder, class) =
                (path.with_file_name(format!("{stem}-feedback")), Arc::clone(class));
            self.written.start(editor, folder.clone(), move |_| {
                class.write_feedback(&folder).map_err(sentence)
            });
        }
        ui.spacing_mut().item_spacing.y = 2.0;
        for (index, row) in class.rows.iter().enumerate() {
            let score = format!("{} of {}", points(row.total()), class.out_of);
            let (score, ink) = match row.word() {
                "right" => (score, Ink::Good),
                "wrong" => (score, Ink::Text),
                word => (format!("{word} · {score}"), Ink::Warning),
            };
            let is_opened = self.opened == Some(index);
            if Row::new(&row.student).opens(is_opened).trailing(&score, ink).show(ui).clicked() {
                self.opened = (!is_opened).then_some(index);
            }
            if is_opened {
                widgets::inset(ui, |ui| {
                    widgets::muted(ui, &row.file);
                    widgets::paragraph(ui, row.explanation());
                });
            }
        }
    }
}
