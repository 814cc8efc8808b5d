//! The checks on maps, which run off the UI thread.

use std::sync::Arc;

use egui::Ui;
use foldhash::HashMap;
use refinet_core::Verdict;
use refinet_core::graph::bisimulation::Difference;
use refinet_core::morphism::{AlphaReport, Behaviour, Clause, Target, Violation};
use refinet_core::net::Node;
use refinet_document::levels::{Abstraction, Refinement, RegionKind};
use refinet_document::model::Id;
use refinet_document::scene::Ink;

use super::view::{Stamp, View};
use crate::editor::{Editor, Meaning};
use crate::job::{Job, Status, Unasked};

/// Nobody asked for these verdicts, so they do not take all the memory that they could.
pub(super) const MOST_MARKINGS: usize = 500_000;

/// The list of nets gives each map less than its card does.
const MARKINGS_FOR_A_MARK: usize = 20_000;

#[derive(Clone)]
pub(super) struct Found {
    pub(super) report: AlphaReport,
    pub(super) is_canonical: bool,
    /// Why α is no question for this map.
    pub(super) beyond_alpha: Option<String>,
    /// The headline. It follows the report, for a total map.
    pub(super) same: Option<Verdict<Difference>>,
    /// The bubbles and subprocesses in which a run can go round for ever.
    pub(super) loops: Vec<Node>,
    /// Follows the report, for an α-morphism.
    pub(super) behaviour: Option<Behaviour>,
}

impl Found {
    pub(super) fn is_same(&self) -> Option<bool> {
        self.same.as_ref()?.holds()
    }
}

fn beyond_alpha(seen: &Abstraction, report: &AlphaReport) -> Option<String> {
    let first = report.objections.first()?;
    // A quotient that is outside the theory is the fault of the bubbles.
    if report.outside.as_ref() == Some(first) && (first.images.is_empty() || !seen.is_live) {
        Some(first.sentence.clone())
    } else if seen.bubbles.iter().any(|it| it.kind == RegionKind::Subprocess) {
        Some("α speaks of bubbles only, and this map has a subprocess.".to_owned())
    } else {
        None
    }
}

#[derive(Default)]
pub(super) struct Verdicts(Unasked<Stamp, Found>);

impl Verdicts {
    pub(super) fn update(&mut self, editor: &Editor, view: Option<&View>) {
        let Some(view) = view.filter(|view| view.has_map() && view.seen.added.is_empty()) else {
            return self.0.clear();
        };
        let seen = Arc::clone(&view.seen);
        let limit = editor.unasked.with_states(MOST_MARKINGS);
        self.0.ensure_in_steps(editor, (view.stamp, limit), move |budget, publish| {
            let morphism = seen.morphism();
            let report = morphism.check(budget);
            let mut found = Found {
                is_canonical: morphism.is_canonical(),
                beyond_alpha: beyond_alpha(&seen, &report),
                loops: morphism.silent_loops(),
                report,
                same: None,
                behaviour: None,
            };
            publish(found.clone());
            if found.report.is_alpha() {
                let behaviour = morphism.behaviour(budget);
                (found.same, found.behaviour) =
                    (Some(behaviour.bisimilar.clone()), Some(behaviour));
                return publish(found);
            }
            found.same = seen.map.is_total().then(|| morphism.same_behaviour(budget));
            if found.is_same() == Some(true) && !found.loops.is_empty() {
                found
                    .beyond_alpha
                    .get_or_insert_with(|| "α speaks of bubbles without loops.".to_owned());
            }
            publish(found.clone());
            if found.beyond_alpha.is_none() {
                let target = if seen.is_live { Target::Quotient } else { Target::Fixed };
                // Being stopped costs only the mends that were not yet found.
                _ = morphism.offer_mends(&mut found.report, target, budget);
                publish(found);
            }
        });
    }

    pub(super) fn offer(&mut self, ui: &mut Ui) {
        self.0.offer(ui);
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

    /// Nodes that are left to place are no fault, and nor is anything in a map that keeps the behaviour.
    pub(super) fn first_objection(&self, view: &View) -> Option<&Violation> {
        let found = self.of(view).filter(|it| it.beyond_alpha.is_none())?;
        let is_faulty = found.is_same() == Some(false) || !view.seen.map.is_total();
        found.report.objections.iter().filter(|_| is_faulty).find(|it| it.clause != Clause::TOTAL)
    }
}

type Subject = (Id, Meaning, Refinement);

/// What the list of nets says of a sheet's map.
#[derive(Clone, Copy)]
enum Mark {
    Alpha,
    Same,
    Different,
}

#[derive(Default)]
pub(super) struct Marks {
    revision: Option<(u64, u64)>,
    job: Job<Vec<Subject>, HashMap<Id, Mark>>,
    known: HashMap<Id, Mark>,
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
        let limit = editor.unasked.with_states(MARKINGS_FOR_A_MARK);
        self.job.ensure(editor, key, move |budget| {
            let mapped =
                project.nets.iter().filter(|it| !it.refinement.is_empty() && !it.is_coloured());
            let judged = mapped.filter_map(|sheet| {
                let seen = project.abstraction(&sheet.id);
                let seen = seen.filter(|it| it.map.is_total() && !it.sheet.is_coloured())?;
                let budget = limit.on(budget);
                let morphism = seen.morphism();
                let mark = match (
                    morphism.check(&budget).is_alpha(),
                    morphism.same_behaviour(&budget).holds()?,
                ) {
                    (true, true) => Mark::Alpha,
                    (false, true) => Mark::Same,
                    (_, false) => Mark::Different,
                };
                Some((sheet.id.clone(), mark))
            });
            judged.collect()
        });
    }

    pub(super) fn of(&self, sheet: &Id) -> Option<(&'static str, Ink)> {
        self.known.get(sheet).map(|mark| match mark {
            Mark::Alpha => ("α", Ink::Good),
            Mark::Same => ("≈", Ink::Good),
            Mark::Different => ("≠", Ink::Bad),
        })
    }
}
