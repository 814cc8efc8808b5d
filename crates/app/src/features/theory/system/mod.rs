//! The editor of transition systems, with their regions and synthesis.

mod cards;
mod counting;
mod gestures;
mod painting;
mod renaming;

use std::collections::BTreeSet;
use std::sync::Arc;

use refinet_core::Stopped;
use refinet_core::synthesis::{Axioms, Listed, Places, minimal_regions, synthesize};
use refinet_document::model::{Id, SystemSheet};
use refinet_document::scene::Scene;
use refinet_document::systems::Reachable;

use super::adding::Adding;
use super::views::{Same, View, Views};
use crate::action::Action;
use crate::editor::Editor;
use crate::job::Job;
use gestures::Gesture;
use painting::Lights;
use renaming::Renaming;

const MOST_REGIONS: usize = 100;

#[derive(Clone, Debug, PartialEq)]
enum Selection {
    States(BTreeSet<Id>),
    Step(Id),
}

impl Default for Selection {
    fn default() -> Self {
        Self::States(BTreeSet::new())
    }
}

#[derive(Default)]
pub(super) struct SystemEditor {
    sheet: (u64, Id),
    view: Option<Arc<View>>,
    axioms: Job<Arc<Reachable>, Arc<Axioms>>,
    regions: Job<Arc<Reachable>, Result<Listed, Stopped>>,
    /// The outlines of the regions.
    bubbles: Job<Same<View>, Result<Vec<Scene>, Stopped>>,
    /// Its key is the sheet as it was, and the job gives it new positions.
    layout: Job<Same<SystemSheet>, Result<SystemSheet, Stopped>>,
    counting: counting::Counting,
    selection: Selection,
    gesture: Option<Gesture>,
    renaming: Option<Renaming>,
    /// Whether all regions are drawn, once the user has said.
    shows_regions: Option<bool>,
    /// What the cards point at in this frame.
    lights: Lights,
    /// Whether it is the graph that an exercise asks for, whose regions are beside the point.
    pub(super) is_an_answer: bool,
}

impl SystemEditor {
    pub(super) fn update(&mut self, editor: &mut Editor, views: &mut Views) {
        let open = (editor.revision().0, editor.open_id().clone());
        if self.sheet != open {
            *self = Self { sheet: open, ..Self::default() };
        }
        self.lights = Lights::default();
        self.collect_layout(editor);
        self.view = views.of(editor, &self.sheet.1);
        let Some(view) = self.view.clone() else { return };
        match &mut self.selection {
            Selection::States(states) => states.retain(|id| view.sheet.states.contains(id)),
            Selection::Step(id) if view.sheet.steps.contains(id) => {}
            Selection::Step(_) => self.selection = Selection::default(),
        }
        self.is_an_answer = editor.project().exercise_around(&self.sheet.1).is_some();
        if self.is_an_answer {
            return;
        }
        let part = || Arc::clone(&view.reachable);
        let (first, second) = (part(), part());
        self.axioms
            .ensure(editor, part(), move |budget| Arc::new(Axioms::check(&first.system, budget)));
        let list = move |budget: &_| minimal_regions(&second.system, MOST_REGIONS, budget);
        if let (Some(Ok(listed)), Some(picture)) =
            (self.regions.ensure(editor, part(), list), view.picture.clone())
        {
            let (regions, part) = (listed.regions.clone(), part());
            self.bubbles.ensure(editor, Same(Arc::clone(&view)), move |budget| {
                let sets = regions
                    .iter()
                    .map(|region| region.states().map(|it| part.ids[it].clone()).collect());
                picture.bubbles(&sets.collect::<Vec<_>>(), budget)
            });
        }
    }

    fn axioms(&self) -> Option<&Arc<Axioms>> {
        self.axioms.value_for(&self.view.as_ref()?.reachable)
    }

    fn regions(&self) -> Option<&Result<Listed, Stopped>> {
        self.regions.value_for(&self.view.as_ref()?.reachable)
    }

    pub(super) fn is_elementary(&self) -> bool {
        self.axioms().is_some_and(|axioms| axioms.hold() == Some(true))
    }

    pub(super) fn has_selection(&self) -> bool {
        self.selection != Selection::default()
    }

    pub(super) fn only_state(&self) -> Option<&Id> {
        match &self.selection {
            Selection::States(states) if states.len() == 1 => states.first(),
            _ => None,
        }
    }

    fn edit<T>(
        &self,
        editor: &mut Editor,
        label: &str,
        change: impl FnOnce(&mut SystemSheet) -> T,
    ) -> Option<T> {
        editor.edit(label, |project| project.system_mut(&self.sheet.1).map(change)).flatten()
    }

    pub(super) fn delete(&mut self, editor: &mut Editor) {
        let selection = std::mem::take(&mut self.selection);
        self.edit(editor, "Delete", |sheet| match &selection {
            Selection::States(states) => sheet.states.retain(|id, _| !states.contains(id)),
            Selection::Step(step) => sheet.steps.retain(|id, _| id != step),
        });
    }

    pub(super) fn make_initial(&mut self, editor: &mut Editor) {
        if let Some(state) = self.only_state().cloned() {
            self.edit(editor, Action::MakeInitialState.label(), |sheet| sheet.initial = state);
        }
    }

    pub(super) fn rename(&mut self, _: &mut Editor) {
        self.renaming = Some(Renaming::default());
    }

    pub(super) fn lay_out(&mut self, editor: &mut Editor) {
        let Some(sheet) = editor.system().cloned() else { return };
        self.layout.start(editor, Same(Arc::clone(&sheet)), move |budget| {
            let mut sheet = SystemSheet::clone(&sheet);
            sheet.lay_out(budget).map(|()| sheet)
        });
    }

    fn collect_layout(&mut self, editor: &mut Editor) {
        match self.layout.take(editor) {
            Some((Same(old), Ok(new)))
                if editor.system().is_some_and(|it| Arc::ptr_eq(it, &old)) =>
            {
                self.edit(editor, Action::LayOutStates.label(), |sheet| *sheet = new);
                editor.main_camera().fit();
            }
            Some((_, Err(why))) => editor.fail(format!("Nothing was moved, because {why}.")),
            _ => {}
        }
    }

    pub(super) fn synthesise(&self, editor: &Editor, adding: &mut Adding, places: Places) {
        let (Some(view), Some(axioms)) = (self.view.clone(), self.axioms().cloned()) else {
            return;
        };
        let listed = self.regions().into_iter().flatten().flat_map(|it| it.regions.clone());
        let listed = Vec::from_iter(listed);
        adding.start(editor, Action::Synthesise.label(), move |budget| {
            let made = synthesize(&view.reachable.system, &axioms, places, budget)
                .map_err(|why| why.to_string())?;
            let net =
                made.named_after(&view.reachable.system, &listed).map_err(|why| why.to_string())?;
            counting::added(&view, &net, &made.isomorphic, "", budget)
        });
    }
}
