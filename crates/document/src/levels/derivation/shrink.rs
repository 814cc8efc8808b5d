//! "Abstract as far as possible", as steps that are accepted one at a time.

use std::collections::VecDeque;

use foldhash::HashMap;
use refinet_core::rules::{self, Refusal, Rule, Step, Warning};
use refinet_core::{Budget, Stopped};

use super::change::{Site, by_members, in_own_ids, members, subject};
use super::coarser::{Coarser, has_quotient};
use crate::model::{Id, Project};

/// The steps that are still to be accepted. They hold for the net and the bubbles that they were
/// found for, as changed by [`accept`](Self::accept) alone.
#[derive(Clone, Debug)]
pub struct Shrinking {
    sheet: Id,
    steps: VecDeque<Pending>,
    nodes: (usize, usize),
    is_exhaustive: bool,
    warnings: Vec<Warning>,
    /// The abstract net, if bubbles alone do not define it.
    above: Option<Coarser>,
}

#[derive(Clone, Debug)]
struct Pending {
    step: Step,
    subject: String,
    classes: Vec<Vec<Id>>,
}

impl Project {
    /// Each way to apply an abstraction rule, with the names of its nodes.
    pub fn matches(&self, sheet: &Id, budget: &Budget) -> Result<Vec<(Step, String)>, Refusal> {
        let site = Site::new(self, sheet)?;
        let Some(live) = &site.live else {
            let named = |step: &Step| (step.clone(), subject(&site.net, &step.at));
            return Ok(rules::matches(&site.net, budget)?.iter().map(named).collect());
        };
        let found = rules::matches(&live.net, budget).map_err(|it| in_own_ids(it, live))?;
        Ok(found.iter().map(|it| (by_members(it, live), subject(&live.net, &it.at))).collect())
    }

    /// Searches from the sheet's live quotient, or from its own net if it refines another.
    pub fn shrinking(&self, sheet: &Id, budget: &Budget) -> Result<Shrinking, Refusal> {
        let mut project = self.clone();
        project
            .net_mut(sheet)
            .into_iter()
            .filter(|it| it.refinement.target().is_some())
            .for_each(|sheet| sheet.refinement = crate::levels::Refinement::default());
        let lost = || Refusal::Outside { why: "its bubbles form no net".into(), nodes: Vec::new() };
        let live = Site::new(&project, sheet)?.live.ok_or_else(lost)?;
        let found = rules::abstract_fully(&live.net, budget).map_err(|it| in_own_ids(it, &live))?;
        if let Some(Stopped::Cancelled) = found.stopped {
            return Err(Stopped::Cancelled.into());
        }
        // Whichever id of a class lives on, it now stands for all of them.
        let mut standing_for: HashMap<&str, Vec<Id>> = HashMap::default();
        let mut steps = VecDeque::new();
        for fusion in &found.steps {
            let mut classes = Vec::new();
            for class in &fusion.classes {
                let of = |id: &String| {
                    standing_for.remove(id.as_str()).unwrap_or_else(|| members(&live, id))
                };
                let all: Vec<Id> = class.iter().flat_map(of).collect();
                standing_for.extend(class.iter().map(|id| (id.as_str(), all.clone())));
                classes.push(all);
            }
            let subject = subject(&live.net, &fusion.step.at);
            steps.push_back(Pending { step: by_members(&fusion.step, &live), subject, classes });
        }
        let nodes = (live.net.node_count(), found.net.node_count());
        let Site { sheet: drawn, net: whole, .. } = Site::new(&project, sheet)?;
        let mut bubbled = drawn.clone();
        steps
            .iter()
            .for_each(|it| bubbled.add_bubbles(it.step.clone(), String::new(), &it.classes));
        let above = (!has_quotient(&bubbled, &found.net, budget)).then(|| {
            Coarser::new(drawn, &whole, &found.net, &live.map.then(&found.map)).tidied(budget)
        });
        let (is_exhaustive, warnings) = (found.is_exhaustive, found.warnings.clone());
        Ok(Shrinking { sheet: sheet.clone(), steps, nodes, is_exhaustive, warnings, above })
    }
}

impl Shrinking {
    /// The rule of each step, the names of its nodes, and the sets of nodes that it makes bubbles of.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = (Rule, &str, &[Vec<Id>])> {
        self.steps.iter().map(|it| (it.step.rule, it.subject.as_str(), &it.classes[..]))
    }

    /// How many nodes the net had when the search began, and how many it has after the last step.
    pub fn nodes(&self) -> (usize, usize) {
        self.nodes
    }

    /// Whether every order of the rules was tried.
    pub fn is_exhaustive(&self) -> bool {
        self.is_exhaustive
    }

    /// The verdicts about finishing that the steps change together.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether the steps can be accepted one at a time. If not, accepting any takes them all.
    pub fn is_stepwise(&self) -> bool {
        self.above.is_none()
    }

    /// Takes the next `count` steps, and returns the sheet that shows them. One that refines another
    /// keeps its map, and a copy of it gets the bubbles.
    pub fn accept(&mut self, project: &mut Project, count: usize) -> Id {
        if let Some(above) = self.above.take() {
            self.steps.clear();
            self.sheet = project.add_coarser(&self.sheet, &above);
            return self.sheet.clone();
        }
        if let Some(sheet) = project.net(&self.sheet).filter(|it| it.refinement.target().is_some())
        {
            let copy = sheet.bare_copy(format!("{} regrouped", sheet.name));
            self.sheet = project.add(copy);
        }
        if let Some(sheet) = project.net_mut(&self.sheet) {
            for pending in self.steps.drain(..count.min(self.steps.len())) {
                sheet.add_bubbles(pending.step, pending.subject, &pending.classes);
            }
        }
        self.sheet.clone()
    }
}
