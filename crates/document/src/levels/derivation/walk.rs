//! Walking a derivation back and forth, replaying it, and noting edits by hand.

use std::sync::Arc;

use refinet_core::Budget;
use refinet_core::morphism::NodeMap;
use refinet_core::net::{Net, Node};
use refinet_core::rules::{self, Step};

use super::{Action, Derivation, Entry};
use crate::levels::Abstraction;
use crate::model::attachments::Patch;
use crate::model::{Id, Project, Sheet};

impl Sheet {
    /// Shows the sheet as it was after the first `position` steps of its derivation.
    pub fn walk_to(&mut self, position: usize) {
        let mut derivation = std::mem::take(&mut self.derivation);
        let (from, to) = (derivation.position(), position.min(derivation.steps.len()));
        let mut appeared = Vec::new();
        for index in (to..from).rev().chain(from..to) {
            appeared.extend(derivation.steps[index].other.exchange(self));
        }
        derivation.taken_back = derivation.steps.len() - to;
        self.derivation = derivation;
        crate::layout::clear_of(self, &appeared);
    }

    /// Whether the edit from `old` is a step of the derivation, unlike a move or a renaming.
    pub(crate) fn branches_from(&self, old: &Self) -> bool {
        self.derivation != old.derivation
            || self.refinement.target() != old.refinement.target()
            || !Patch::between(old, self).is_empty()
    }
}

impl Project {
    /// Applies each rule of the sheet's derivation afresh, and returns the index of the first step
    /// that does not give what was recorded.
    pub fn replay(&self, sheet: &Id, budget: &Budget) -> Result<(), usize> {
        let mut project = self.clone();
        let steps = self.net(sheet).map_or(&[][..], |sheet| sheet.derivation.steps());
        for (index, entry) in steps.iter().enumerate() {
            project.replay_step(sheet, index, &entry.action, budget).ok_or(index)?;
        }
        Ok(())
    }

    fn replay_step(
        &mut self,
        id: &Id,
        index: usize,
        action: &Action,
        budget: &Budget,
    ) -> Option<()> {
        self.net_mut(id)?.walk_to(index);
        let (before, quotient) = (self.net(id)?.to_net().ok()?, self.abstraction(id)?);
        self.net_mut(id)?.walk_to(index + 1);
        match action {
            Action::Rule(step) => {
                let made = rules::apply(&before, step, budget).ok()?.net;
                let drawn = self.net(id)?.to_net().ok()?;
                (structure(&made) == structure(&drawn)).then_some(())
            }
            Action::Bubble(step) => replay_bubble(step, &quotient, &self.abstraction(id)?, budget),
            Action::Replace | Action::ByHand => Some(()),
        }
    }
}

/// Whether the step takes one quotient of a net to the other.
fn replay_bubble(step: &Step, from: &Abstraction, to: &Abstraction, budget: &Budget) -> Option<()> {
    let image = |id: &String| from.map.get(from.refined.find(id)?);
    let at: Vec<Node> = step.at.iter().map(image).collect::<Option<_>>()?;
    // A5's partners go by the order of the inputs, which depends on what the bubbles are called.
    let (earlier, later) = (from.morphism(), |member: Node| to.map.get(member));
    let partner = |input: Node| {
        let class = later(*earlier.preimage(input).first()?);
        let is_partner = |id: &&String| from.refined.find(id).and_then(later) == class;
        step.choice.iter().find(is_partner).and_then(image)
    };
    let choice = from.net.preset(*at.first()?).filter_map(partner);
    let id = |node: Node| from.net.id(node);
    let step = Step::new(step.rule, at.iter().copied().map(id)).choosing(choice.map(id));
    let made = from.map.then(&rules::apply(&from.net, &step, budget).ok()?.map);
    (classes(&made) == classes(&to.map)).then_some(())
}

/// For each node, the first that has the same image.
fn classes(map: &NodeMap) -> Vec<Node> {
    let mut firsts = foldhash::HashMap::default();
    map.pairs().map(|(node, image)| *firsts.entry(image).or_insert(node)).collect()
}

/// The arcs and the initial tokens, by id.
fn structure(net: &Net) -> Vec<impl Ord> {
    let arcs = net.arcs().iter();
    let arcs = arcs.map(|it| (net.id(it.place), Some((net.id(it.transition), it.kind)), it.weight));
    let marked = net.initial().marked().map(|(place, tokens)| (net.id(place), None, tokens));
    let mut all: Vec<_> = arcs.chain(marked).collect();
    all.sort_unstable();
    all
}

/// Runs after every edit. One that is no step of the derivation becomes a step by hand.
pub(crate) fn mend(project: &mut Project, before: &Project) {
    for sheet in project.nets.iter_mut().filter(|sheet| !sheet.derivation.steps.is_empty()) {
        let old = before.net(&sheet.id).filter(|old| !Arc::ptr_eq(old, sheet));
        let Some(old) = old.filter(|old| old.derivation == sheet.derivation) else { continue };
        if old.refinement.target() != sheet.refinement.target() {
            // The images that the steps hold belong to another abstract net.
            Arc::make_mut(sheet).derivation = Derivation::default();
        } else if !Patch::between(old, sheet).is_empty() {
            note_edit(Arc::make_mut(sheet), old);
        }
    }
}

/// Edits by hand in a row are one step.
fn note_edit(sheet: &mut Sheet, old: &Sheet) {
    let mut start = old.clone();
    let steps = &mut sheet.derivation.steps;
    steps.truncate(old.derivation.position());
    if let Some(mut earlier) = steps.pop_if(|entry| entry.action == Action::ByHand) {
        earlier.other.exchange(&mut start);
    }
    sheet.derivation.taken_back = 0;
    let other = Patch::between(&start, sheet);
    if !other.is_empty() {
        sheet.derivation.push(Entry { action: Action::ByHand, subject: String::new(), other });
    }
}
