//! Work in the background whose result is new sheets.

use egui::Ui;
use refinet_core::Budget;
use refinet_document::maps::Addition;

use crate::editor::Editor;
use crate::job::{Job, Status};
use crate::widgets::{self, Check, Outcome};

/// The sheets and what to tell of them, or why there are none.
type Made = Result<(Addition, Option<String>), String>;

#[derive(Default)]
pub(super) struct Adding {
    /// Its key is the name of the edit, and the document that it is for.
    job: Job<(&'static str, u64), Made>,
}

impl Adding {
    pub(super) fn start(
        &mut self,
        editor: &Editor,
        label: &'static str,
        work: impl FnOnce(&Budget) -> Made + Send + 'static,
    ) {
        self.job.start(editor, (label, editor.revision().0), work);
    }

    pub(super) fn collect(&mut self, editor: &mut Editor) {
        match self.job.take(editor).filter(|((_, document), _)| *document == editor.revision().0) {
            Some(((label, _), Ok((addition, notice)))) => {
                if let Some(id) = editor.edit(label, |project| addition.add_to(project)).flatten() {
                    editor.open(&id);
                    notice.into_iter().for_each(|notice| editor.tell(notice));
                }
            }
            Some((_, Err(why))) => editor.fail(format!("Nothing was added, because {why}.")),
            None => {}
        }
    }

    pub(super) fn card(&mut self, ui: &mut Ui) {
        if let (Status::Running, Some(&(label, _))) = (self.job.status(), self.job.key()) {
            ui.add_space(8.0);
            Check::new(Outcome::Pending, label).show_open(ui, |ui| {
                if widgets::button(ui, "Stop").clicked() {
                    self.job.clear();
                }
            });
        }
    }
}
