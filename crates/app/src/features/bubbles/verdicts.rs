//! The checks on maps, which run off the UI thread.

use std::sync::Arc;

use foldhash::HashMap;
use refinet_core::morphism::{AlphaReport, Behaviour, Clause, Target, Violation};
use refinet_document::levels::Refinement;
use refinet_document::model::Id;
use refinet_document::scene::Ink;

use super::view::{Stamp, View};
use crate::editor::{Editor, Meaning};
use crate::job::{Job, Status};

/// Nobody asked for these verdicts, so they do not take all the memory that they could.
pub(super) const MOST_MARKINGS: usize = 500_000;

pub(super) struct Found {
    pub(super) report: AlphaReport,
    pub(super) is_canonical: bool,
    /// Follows the report, for an α-morphism.
    pub(super) behaviour: Option<Behaviour>,
}

#[derive(Default)]
pub(super) struct Verdicts(Job<Stamp, Found>);

impl Verdicts {
    pub(super) fn update(&mut self, editor: &Editor, view: Option<&View>) {
        let Some(view) = view.filter(|view| view.has_map() && view.seen.added.is_empty()) else {
            return self.0.clear();
        };
        let seen = Arc::clone(&view.seen);
        self.0.ensure_in_steps(editor, view.stamp, move |budget, publish| {
            let morphism = seen.morphism();
            let (mut report, is_canonical) = (morphism.check(budget), morphism.is_canonical());
            publish(Found { report: report.clone(), is_canonical, behaviour: None });
            let behaviour = if report.is_alpha() {
                Some(morphism.behaviour(&budget.clone().with_states(MOST_MARKINGS)))
            } else {
                let target = if seen.is_live { Target::Quotient } else { Target::Fixed };
                // Being stopped costs only the mends that were not yet found.
                _ = morphism.offer_mends(&mut report, target, budget);
                None
            };
            publish(Found { report, is_canonical, behaviour });
        });
    }

    pub(super) fn of(&self, view: &View) -> Option<&Found> {
        self.0.value_for(&view.stamp)
    }

    pub(super) fn crash(&self) -> Option<&str> {
        match self.0.status() {
            Status::Crashed(message) => Some(message),
            _ => None,
        }
    }

    pub(super) fn is_alpha(&self, view: &View) -> bool {
        self.of(view).is_some_and(|found| found.report.is_alpha())
    }

    /// Nodes that are left to place are no fault.
    pub(super) fn first_objection(&self, view: &View) -> Option<&Violation> {
        self.of(view)?.report.objections.iter().find(|it| it.clause != Clause::TOTAL)
    }
}

type Subject = (Id, Meaning, Refinement);

/// For the list of nets: whether each sheet's map is an α-morphism.
#[derive(Default)]
pub(super) struct Marks {
    revision: Option<(u64, u64)>,
    job: Job<Vec<Subject>, HashMap<Id, bool>>,
    known: HashMap<Id, bool>,
}

impl Marks {
    pub(super) fn update(&mut self, editor: &Editor) {
        if self.revision.replace(editor.revision()) != Some(editor.revision()) {
            self.restart(editor);
        }
        self.known = self.job.poll(editor).cloned().unwrap_or_default();
    }

    fn restart(&mut self, editor: &Editor) {
        let project = editor.project().clone();
        if project.nets.iter().all(|sheet| sheet.refinement.is_empty()) {
            return self.job.clear();
        }
        let subject = |id: &Id| {
            let model = editor.model_of(id)?;
            Some((id.clone(), model.meaning, model.sheet.refinement.clone()))
        };
        let key = project.nets.iter().filter_map(|sheet| subject(&sheet.id)).collect();
        self.job.ensure(editor, key, move |budget| {
            let mapped =
                project.nets.iter().filter(|it| !it.refinement.is_empty() && !it.is_coloured());
            let judged = mapped.filter_map(|sheet| {
                let seen = project.abstraction(&sheet.id)?;
                let report = seen.map.is_total().then(|| seen.morphism().check(budget))?;
                let is_of_the_quotient = |it: &Violation| seen.is_live && !it.images.is_empty();
                let applies = report.outside.as_ref().is_none_or(is_of_the_quotient)
                    && !seen.sheet.is_coloured();
                applies.then(|| (sheet.id.clone(), report.is_alpha()))
            });
            judged.collect()
        });
    }

    pub(super) fn of(&self, sheet: &Id) -> Option<(&'static str, Ink)> {
        self.known
            .get(sheet)
            .map(|holds| if *holds { ("α", Ink::Good) } else { ("not α", Ink::Bad) })
    }
}
