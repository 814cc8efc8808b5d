//! The one gate through which a project changes, and its undo history.

use std::sync::Arc;

use crate::levels::{self, derivation};
use crate::model::{Flaw, Id, Project, Sheet};
use crate::{colour, compose, diagnosis, maps};

#[derive(Clone, Debug)]
struct Snapshot {
    project: Project,
    /// The edit that led here.
    label: String,
    revision: u64,
    /// The revision that the edit made. Folding changes the other, and not this.
    edition: u64,
}

impl Snapshot {
    fn new(project: Project, label: String, revision: u64) -> Self {
        Self { project, label, revision, edition: revision }
    }
}

/// A sheet as it was at another step of its derivation, which is shown and is not kept.
#[derive(Clone, Debug)]
struct Look {
    sheet: Id,
    position: usize,
    project: Project,
    revision: u64,
}

/// A project that is always valid, with every state that it has been in.
#[derive(Clone, Debug)]
pub struct Document {
    past: Vec<Snapshot>,
    present: Snapshot,
    future: Vec<Snapshot>,
    look: Option<Look>,
    last_revision: u64,
}

impl Default for Document {
    fn default() -> Self {
        let present = Snapshot::new(Project::default(), String::new(), 0);
        Self { past: Vec::new(), present, future: Vec::new(), look: None, last_revision: 0 }
    }
}

impl Document {
    /// With no history yet. An invalid project is refused.
    pub fn new(mut project: Project) -> Result<Self, Flaw> {
        project.validate()?;
        project.nets.iter_mut().for_each(|sheet| Arc::make_mut(sheet).reindex());
        let mut document = Self::default();
        document.present.project = project;
        Ok(document)
    }

    /// The project as it is shown.
    pub fn project(&self) -> &Project {
        self.look.as_ref().map_or(&self.present.project, |look| &look.project)
    }

    /// Names what is shown: an undo brings an earlier number back.
    pub fn revision(&self) -> u64 {
        self.look.as_ref().map_or(self.present.revision, |look| look.revision)
    }

    /// The project to save, with its revision. Folding, and looking at a derivation's steps, leave
    /// that alone.
    pub fn kept(&self) -> (&Project, u64) {
        (&self.present.project, self.present.edition)
    }

    /// Shows a sheet as it was after the first `position` steps of its derivation. That becomes
    /// part of the project only through an edit that goes another way from there.
    pub fn look_at_step(&mut self, sheet: &Id, position: usize) -> Result<(), Flaw> {
        self.look = None;
        let mut project = self.present.project.clone();
        let (Some(kept), Some(shown)) = (self.present.project.net(sheet), project.net_mut(sheet))
        else {
            return Ok(());
        };
        let position = position.min(kept.derivation.steps().len());
        if position != kept.derivation.position() {
            shown.walk_to(position);
            shown.drop_loose_arcs(kept);
            project.validate_since(&self.present.project)?;
            let revision = self.next_revision();
            self.look = Some(Look { sheet: sheet.clone(), position, project, revision });
        }
        Ok(())
    }

    /// Whether an earlier or later step of a derivation is shown.
    pub fn is_looking(&self) -> bool {
        self.look.is_some()
    }

    /// Shows the project as it is kept.
    pub fn stop_looking(&mut self) {
        self.look = None;
    }

    /// Makes one undo step of whatever `change` does. If it changes nothing there is no step; if it
    /// leaves the project invalid, the project stays as it was.
    pub fn edit<T>(
        &mut self,
        label: &str,
        change: impl FnOnce(&mut Project) -> T,
    ) -> Result<T, Flaw> {
        let (result, changed) = self.attempt(change)?;
        if let Some(project) = changed {
            let snapshot = Snapshot::new(project, label.to_owned(), self.next_revision());
            self.past.push(std::mem::replace(&mut self.present, snapshot));
            self.future.clear();
            self.look_again();
        }
        Ok(result)
    }

    /// As [`edit`](Self::edit), but part of the last step: for the rest of a gesture, such as
    /// naming the node just drawn.
    pub fn amend<T>(&mut self, change: impl FnOnce(&mut Project) -> T) -> Result<T, Flaw> {
        let (result, changed) = self.attempt(change)?;
        if let Some(project) = changed {
            // A step that has come to nothing is no step.
            self.present =
                self.past.pop_if(|before| before.project == project).unwrap_or_else(|| {
                    let label = std::mem::take(&mut self.present.label);
                    Snapshot::new(project, label, self.next_revision())
                });
            self.look_again();
        }
        Ok(result)
    }

    /// Folds or opens parts of a sheet. That is a way of looking: it makes no undo step and leaves
    /// nothing unsaved, though the next save keeps it.
    pub fn refold(&mut self, sheet: &Id, change: impl FnOnce(&mut Sheet)) -> Result<(), Flaw> {
        let look = self.look.take();
        let attempted = self.attempt(|project| project.net_mut(sheet).map(change));
        self.look = look;
        if let (_, Some(project)) = attempted? {
            (self.present.project, self.present.revision) = (project, self.next_revision());
            self.look_again();
        }
        Ok(())
    }

    /// What would be kept after this edit, which is not made. `None` if it would change nothing.
    pub fn rehearse<T>(&self, change: impl FnOnce(&mut Project) -> T) -> Option<Project> {
        let (present, look) = (self.present.clone(), self.look.clone());
        Self { present, look, ..Self::default() }.attempt(change).ok()?.1
    }

    /// The label of the edit that [`undo`](Self::undo) would take back.
    pub fn undoable(&self) -> Option<&str> {
        (!self.past.is_empty()).then_some(&self.present.label)
    }

    /// The label of the edit that [`redo`](Self::redo) would make again.
    pub fn redoable(&self) -> Option<&str> {
        self.future.last().map(|snapshot| snapshot.label.as_str())
    }

    /// Takes the last edit back, if there is one.
    pub fn undo(&mut self) {
        self.look = None;
        if let Some(snapshot) = self.past.pop() {
            self.future.push(std::mem::replace(&mut self.present, snapshot));
        }
    }

    /// Makes the edit again that was last taken back, if there is one.
    pub fn redo(&mut self) {
        self.look = None;
        if let Some(snapshot) = self.future.pop() {
            self.past.push(std::mem::replace(&mut self.present, snapshot));
        }
    }

    fn attempt<T>(
        &mut self,
        change: impl FnOnce(&mut Project) -> T,
    ) -> Result<(T, Option<Project>), Flaw> {
        let mut project = self.project().clone();
        let result = change(&mut project);
        let (mut before, kept) = (self.project(), &self.present.project);
        let mut goes_on_looking = false;
        if let Some(Look { sheet, .. }) = &self.look {
            if project == *before {
                return Ok((result, None));
            }
            let edited = project.net(sheet).zip(before.net(sheet));
            goes_on_looking = edited.is_some_and(|(new, old)| !new.branches_from(old));
            if goes_on_looking
                && let Some((shown, old)) = project.net_mut(sheet).zip(kept.net(sheet))
            {
                shown.walk_to(old.derivation.position());
                before = kept;
            }
        }
        project.mend(before);
        project.validate_since(before)?;
        let changed = (project != *kept).then_some(project);
        self.look.take_if(|_| !goes_on_looking);
        Ok((result, changed))
    }

    fn look_again(&mut self) {
        if let Some(Look { sheet, position, .. }) = self.look.take() {
            // If the step can no longer be shown, the project is shown as it is kept.
            _ = self.look_at_step(&sheet, position);
        }
    }

    fn next_revision(&mut self) -> u64 {
        self.last_revision += 1;
        self.last_revision
    }
}

impl Project {
    /// Brings all that refers to nodes and sheets up to date after an edit, so that no edit has to.
    pub(crate) fn mend(&mut self, before: &Self) {
        for sheet in &mut self.nets {
            match before.net(&sheet.id) {
                Some(old) if Arc::ptr_eq(old, sheet) => {}
                Some(old) => Arc::make_mut(sheet).drop_loose_arcs(old),
                None => Arc::make_mut(sheet).drop_loose_arcs(&Sheet::default()),
            }
        }
        levels::keep_in_step(self, before);
        compose::mend(self, before);
        levels::mend(self, before);
        derivation::mend(self, before);
        diagnosis::mend(self, before);
        colour::mend(self, before);
        for system in &mut self.systems {
            if !before.system(&system.id).is_some_and(|old| Arc::ptr_eq(old, system)) {
                Arc::make_mut(system).mend();
            }
        }
        maps::mend(self, before);
    }
}
