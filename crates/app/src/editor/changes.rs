//! Changes to the project, and deriving all else from it again.

use std::mem::replace;
use std::sync::Arc;

use refinet_document::Document;
use refinet_document::model::{Id, Item, Project, Sheet};
use refinet_document::scene::Drawing;

use super::{Editor, Mode, Model, Prepared};

impl Editor {
    /// One undo step, named `label`. If it would leave the project invalid, the user is told and
    /// nothing changes.
    pub(crate) fn edit<T>(
        &mut self,
        label: &str,
        change: impl FnOnce(&mut Project) -> T,
    ) -> Option<T> {
        if self.typing.is_rehearsing {
            self.typing.draft = self.document.rehearse(change);
            return None;
        }
        let outcome = self.document.edit(label, change);
        self.after_edit(outcome)
    }

    /// One undo step on the open net.
    pub(crate) fn edit_sheet<T>(
        &mut self,
        label: &str,
        change: impl FnOnce(&mut Sheet) -> T,
    ) -> Option<T> {
        let open = self.open.clone();
        self.edit(label, |project| project.net_mut(&open).map(change)).flatten()
    }

    /// Adds to the last undo step.
    pub(crate) fn amend<T>(&mut self, change: impl FnOnce(&mut Project) -> T) -> Option<T> {
        if self.typing.is_rehearsing {
            return self.edit("", change);
        }
        let outcome = self.document.amend(change);
        self.after_edit(outcome)
    }

    /// Shows the open net as it was after so many steps of its derivation. It is no edit.
    pub(crate) fn look_at_step(&mut self, position: usize) {
        let outcome = self.document.look_at_step(&self.open, position);
        self.after_edit(outcome);
    }

    pub(super) fn stop_looking(&mut self) {
        if self.document.is_looking() {
            self.document.stop_looking();
            self.refresh();
        }
    }

    pub(crate) fn undo(&mut self) {
        self.travel(Document::undo);
    }

    pub(crate) fn redo(&mut self) {
        self.travel(Document::redo);
    }

    pub(crate) fn replace_document(&mut self, prepared: impl Into<Prepared>) {
        let Prepared { document, models } = prepared.into();
        self.generation += 1;
        (self.open, self.mode) = (Id::default(), Mode::Draw);
        self.selection.clear();
        let models = models.into_iter().map(|model| (model.sheet.id.clone(), model)).collect();
        let old = (replace(&mut self.document, document), replace(&mut self.models, models));
        // Freeing a large project takes long. If no thread can be had, it happens here after all.
        let _ = std::thread::Builder::new().spawn(move || drop(old));
        self.games = Default::default();
        self.cameras.clear();
        self.messages.notices.clear();
        self.refresh();
        if let Some(leading) = self.project().leading_net() {
            self.open = leading.id.clone();
        }
    }

    /// Changes the open net's drawing alone, until the next edit or [`end_preview`](Self::end_preview).
    pub(crate) fn preview(&mut self, change: impl FnOnce(&mut Drawing)) {
        if let Some(model) = self.models.get_mut(&self.open) {
            model.preview(change);
        }
    }

    pub(crate) fn end_preview(&mut self) {
        self.models.values_mut().for_each(Model::end_preview);
    }

    /// Shows the net that an undo or a redo changes, if that is not the open one.
    fn travel(&mut self, step: fn(&mut Document)) {
        let before = self.project().clone();
        step(&mut self.document);
        let has_changed = |id: &Id| {
            before.net(id) != self.project().net(id)
                || before.system(id) != self.project().system(id)
        };
        let changed: Vec<Id> =
            self.project().contents().map(|(id, _)| id.clone()).filter(has_changed).collect();
        if let Some(first) = changed.first().filter(|_| !changed.contains(&self.open)) {
            self.open(first);
        }
        self.refresh();
    }

    pub(super) fn after_edit<T>(
        &mut self,
        outcome: Result<T, impl std::fmt::Display>,
    ) -> Option<T> {
        self.refresh();
        outcome.map_err(|flaw| self.fail(format!("Nothing was changed, because {flaw}."))).ok()
    }

    /// Derives all else from the document again.
    fn refresh(&mut self) {
        let project = self.project().clone();
        self.models.retain(|id, _| project.net(id).is_some());
        self.typing.draft = None;
        self.faults.retry();
        for sheet in &project.nets {
            let model = match self.models.remove(&sheet.id) {
                Some(old) => old.updated(sheet),
                None => Model::of(Arc::clone(sheet)),
            };
            self.models.insert(sheet.id.clone(), model);
        }
        self.refresh_games();
        if project.contents().all(|(id, _)| *id != self.open) {
            self.open = project.contents().next().map(|(id, _)| id.clone()).unwrap_or_default();
            self.selection.clear();
        }
        if let Some(Model { drawing, .. }) = self.models.get(&self.open) {
            self.selection.retain(|item| match item {
                Item::Node(id) => drawing.find(id).is_some(),
                Item::Arc(id) => drawing.find_arc(id).is_some(),
                Item::Note(id) => drawing.find_note(id).is_some(),
            });
        }
        self.set_mode(self.mode);
    }
}
