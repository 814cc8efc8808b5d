//! What a rule would do to a sheet, worked out in advance so that it can be previewed.

use std::sync::Arc;

use foldhash::HashMap;
use refinet_core::Budget;
use refinet_core::net::{Net, Node};
use refinet_core::rules::{self, Effect, Outcome, Refusal, Rule, Step, Warning};
use refinet_core::words::quoted;

use super::coarser::{Coarser, has_quotient};
use super::{Action, Entry, placement};
use crate::levels::{Abstraction, Filling};
use crate::model::attachments::{Image, Patch};
use crate::model::{Id, Label, Project, Sheet};

/// A rule at the selected nodes. All ids are those of the open sheet, where any member stands for a
/// bubble.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proposal {
    pub step: Step,
    pub change: Result<Change, Refusal>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Change {
    /// The sheet with the step taken and the new nodes placed.
    pub after: Arc<Sheet>,
    /// Each set of nodes that becomes one, or one bubble.
    pub fused: Vec<Vec<Id>>,
    /// See [`Step::choice`].
    pub choice: Vec<Id>,
    /// The verdicts about finishing that the step changes.
    pub warnings: Vec<Warning>,
    starts_a_sheet: bool,
    /// The abstract net, if bubbles alone do not define it.
    above: Option<Arc<Coarser>>,
}

impl Change {
    fn to(after: Sheet, outcome: &Outcome) -> Self {
        Self {
            after: Arc::new(after),
            fused: Vec::new(),
            choice: ids(&outcome.choice),
            warnings: outcome.warnings.clone(),
            starts_a_sheet: false,
            above: None,
        }
    }
}

impl Project {
    /// Each rule that takes nodes of the selection's number and kind, whether or not it fits.
    pub fn proposals(&self, sheet: &Id, selection: &[Id], budget: &Budget) -> Vec<Proposal> {
        let Ok(site) = Site::new(self, sheet) else { return Vec::new() };
        let proposals = Rule::ALL.iter().copied().filter_map(|rule| {
            let step = Step::new(rule, selection);
            let (net, seen) = site.seen_by(&step);
            rule.takes(net, &seen.at).then(|| Proposal { change: site.change(&step, budget), step })
        });
        proposals.collect()
    }

    pub fn propose(&self, sheet: &Id, step: &Step, budget: &Budget) -> Result<Change, Refusal> {
        Site::new(self, sheet)?.change(step, budget)
    }

    /// What it would be to put the net of the sheet `inner` in the stead of a place, unlinked.
    pub fn propose_replacing(
        &self,
        sheet: &Id,
        place: &Id,
        inner: &Id,
        budget: &Budget,
    ) -> Result<Change, Refusal> {
        let (site, inner) = (Site::new(self, sheet)?, Site::new(self, inner)?);
        let outcome = rules::replace_place(&site.net, place.as_str(), &inner.net, budget)?;
        Ok(site.grown(&outcome, Action::Replace, place, inner.sheet.name.clone()))
    }

    /// What it would be to give a place a bubble, or a transition sub-steps.
    pub fn propose_filling(
        &self,
        id: &Id,
        node: &Id,
        filling: &Filling,
    ) -> Result<Change, Refusal> {
        let site = Site::new(self, id)?;
        let (start, starts_a_sheet) = site.start();
        let mut after = start.clone();
        let subject = self
            .fill(&mut after, id, node, filling)
            .map_err(|why| Refusal::Constraint { why, nodes: vec![node.to_string()] })?;
        let other = Patch::between(&start, &after);
        after.derivation.push(Entry { action: Action::Replace, subject, other });
        Ok(Change {
            after: Arc::new(after),
            fused: Vec::new(),
            choice: Vec::new(),
            warnings: Vec::new(),
            starts_a_sheet,
            above: None,
        })
    }

    /// Takes a step that was proposed for this very project, and returns the sheet that shows it.
    pub fn take(&mut self, change: &Change) -> Id {
        if let Some(above) = &change.above {
            return self.add_coarser(&change.after.id, above);
        }
        if change.starts_a_sheet {
            return self.add(Sheet::clone(&change.after));
        }
        self.follow_fusions(&change.after, &change.fused);
        let old = self.nets.iter_mut().filter(|sheet| sheet.id == change.after.id);
        old.for_each(|sheet| *sheet = change.after.clone());
        change.after.id.clone()
    }
}

pub(super) struct Site<'a> {
    pub(super) sheet: &'a Sheet,
    pub(super) net: Net,
    /// The live quotient, on which abstraction rules act unless the sheet refines another.
    pub(super) live: Option<Abstraction>,
}

impl<'a> Site<'a> {
    pub(super) fn new(project: &'a Project, id: &Id) -> Result<Self, Refusal> {
        let outside = |why: String| Refusal::Outside { why, nodes: Vec::new() };
        let sheet =
            project.net(id).ok_or_else(|| outside(format!("there is no net {}", quoted(id))))?;
        if sheet.is_coloured() {
            return Err(outside("the rules need a net without colours".to_owned()));
        }
        let net = sheet.to_net().map_err(|flaw| outside(flaw.to_string()))?;
        let is_live = sheet.refinement.target().is_none();
        Ok(Self { sheet, net, live: is_live.then(|| project.abstraction(id)).flatten() })
    }

    /// The net that the rule acts on, and the step in that net's ids.
    fn seen_by(&self, step: &Step) -> (&Net, Step) {
        let Some(live) = self.live_for(step.rule) else { return (&self.net, step.clone()) };
        let images = |nodes: &[String]| {
            let image = |id: &'_ String| live.map.get(self.net.find(id)?);
            let ids =
                nodes.iter().map(|id| image(id).map_or(id.clone(), |it| live.net.id(it).into()));
            ids.collect::<indexmap::IndexSet<String>>()
        };
        (&live.net, Step::new(step.rule, images(&step.at)).choosing(images(&step.choice)))
    }

    fn live_for(&self, rule: Rule) -> Option<&Abstraction> {
        self.live.as_ref().filter(|_| rule.about().effect == Effect::Abstracts)
    }

    fn change(&self, step: &Step, budget: &Budget) -> Result<Change, Refusal> {
        let (net, seen) = self.seen_by(step);
        let live = self.live_for(step.rule);
        let outcome = rules::apply(net, &seen, budget).map_err(|refusal| match live {
            Some(live) => in_own_ids(refusal, live),
            None => refusal,
        })?;
        let subject = subject(net, &seen.at);
        let seen = seen.choosing(&outcome.choice);
        if let Some(live) = live {
            let mut after = self.sheet.clone();
            let classes: Vec<Vec<Id>> = (outcome.classes(net).iter())
                .map(|class| class.iter().flat_map(|image| members(live, image)).collect())
                .collect();
            let step = by_members(&seen, live);
            let choice = step.choice.iter().map(|id| id.as_str().into()).collect();
            after.add_bubbles(step, subject, &classes);
            let above = (!has_quotient(&after, &outcome.net, budget)).then(|| {
                let map = live.map.then(&outcome.map);
                let mut above = Coarser::new(self.sheet, &self.net, &outcome.net, &map);
                for node in live.sheet.node_ids().filter(|it| !self.sheet.has_node(it)) {
                    above.sheet.set_position(node, live.sheet.position(node).unwrap_or_default());
                }
                Arc::new(above)
            });
            return Ok(Change { fused: classes, choice, above, ..Change::to(after, &outcome) });
        }
        let anchor = Id::from(seen.at.first().map_or("", String::as_str));
        match outcome.effect {
            Effect::Abstracts => self.fused(&outcome, Action::Rule(seen), subject),
            _ => Ok(self.grown(&outcome, Action::Rule(seen), &anchor, subject)),
        }
    }

    /// The sheet that a refinement changes, and whether that is a new one.
    fn start(&self) -> (Sheet, bool) {
        match self.sheet.refinement.target() {
            Some(_) => (self.sheet.clone(), false),
            None => (self.sheet.next_level(), true),
        }
    }

    fn grown(&self, outcome: &Outcome, action: Action, anchor: &Id, subject: String) -> Change {
        let (start, starts_a_sheet) = self.start();
        let mut after = start.clone();
        let added = after.adopt(&outcome.net);
        let pairs = outcome.id_pairs(&self.net);
        let origins: HashMap<Id, Id> = pairs.map(|(node, of)| (node.into(), of.into())).collect();
        for node in &added {
            let image = origins.get(node).map_or(Image::Added, |origin| Image::of(&start, origin));
            image.give(&mut after, node);
            after.join_parts(node, origins.get(node).unwrap_or(anchor));
            // A silent step stays silent when the user names it.
            if let Some(step) = after.transitions.get_mut(node).filter(|it| it.action().is_none()) {
                step.label = Label::Silent;
            }
        }
        let rule = if let Action::Rule(step) = &action { Some(step.rule) } else { None };
        placement::place(&mut after, &start, rule, anchor, &added, &origins);
        after.derivation.push(Entry { action, subject, other: Patch::between(&start, &after) });
        Change { starts_a_sheet, ..Change::to(after, outcome) }
    }

    fn fused(&self, outcome: &Outcome, action: Action, subject: String) -> Result<Change, Refusal> {
        let classes = outcome.classes(&self.net);
        let image = |node: &String| Image::of(self.sheet, &node.as_str().into());
        if let Some(class) =
            classes.iter().find(|it| it.iter().any(|node| image(node) != image(&it[0])))
        {
            let names = self.net.names(class.iter().filter_map(|id| self.net.find(id)));
            let why = format!("{names} are kept apart by the abstract net, so fuse them there");
            return Err(Refusal::Constraint { why, nodes: class.clone() });
        }
        let mut after = self.sheet.clone();
        after.adopt(&outcome.net);
        for gone in self.sheet.node_ids().filter(|node| outcome.net.find(node.as_str()).is_none()) {
            Image::Unmapped.give(&mut after, gone);
        }
        after.derivation.push(Entry { action, subject, other: Patch::between(self.sheet, &after) });
        Ok(Change {
            fused: classes.iter().map(|it| ids(it)).collect(),
            ..Change::to(after, outcome)
        })
    }
}

impl Sheet {
    /// Makes a bubble of each class, as one step. Each holds all members of the bubbles that it meets.
    pub(super) fn add_bubbles(&mut self, step: Step, subject: String, classes: &[Vec<Id>]) {
        let mut other = Patch::default();
        for class in classes {
            let prefix = if class.iter().any(|it| self.places.contains(it)) { "b" } else { "g" };
            let mut alike = class.iter().filter(|it| self.places.contains(it) == (prefix == "b"));
            let met = alike.find_map(|node| self.refinement.image(node)).cloned();
            let image = Image::Onto(met.unwrap_or_else(|| self.fresh_bubble_id(prefix)));
            for node in class {
                let old = Image::of(self, node);
                if old != image {
                    other.set_image(node.clone(), old);
                    image.clone().give(self, node);
                }
            }
        }
        self.derivation.push(Entry { action: Action::Bubble(step), subject, other });
    }
}

fn ids(nodes: &[String]) -> Vec<Id> {
    nodes.iter().map(|id| id.as_str().into()).collect()
}

/// The nodes' names. The drawing shows no ids, so a nameless node is told by a neighbour.
pub(super) fn subject(net: &Net, at: &[String]) -> String {
    let name = |node: Node| {
        let name = match node {
            Node::Place(place) => &net.place(place).name,
            Node::Transition(transition) => &net.transition(transition).name,
        };
        Some(name).filter(|name| !name.is_empty())
    };
    let told = |node: Node| {
        let kind = match node {
            Node::Place(_) => "place",
            Node::Transition(it) if net.label(it).is_none() => "τ",
            Node::Transition(_) => "transition",
        };
        let after = || Some(format!("{kind} after {}", net.preset(node).find_map(name)?));
        let before = || Some(format!("{kind} before {}", net.postset(node).find_map(name)?));
        name(node).cloned().or_else(after).or_else(before).unwrap_or_else(|| kind.to_owned())
    };
    let mut names: Vec<String> = at.iter().filter_map(|id| net.find(id)).map(told).collect();
    names.dedup();
    names.join(", ")
}

/// The nodes of the sheet that a node of its quotient stands for.
pub(super) fn members(live: &Abstraction, image: &str) -> Vec<Id> {
    match live.bubbles.iter().find(|bubble| bubble.id.as_str() == image) {
        Some(bubble) => bubble.members.iter().map(|node| live.refined.id(*node).into()).collect(),
        None => vec![image.into()],
    }
}

pub(super) fn by_members(step: &Step, live: &Abstraction) -> Step {
    let first = |image: &String| members(live, image).into_iter().next();
    Step::new(step.rule, step.at.iter().filter_map(first))
        .choosing(step.choice.iter().filter_map(first))
}

pub(super) fn in_own_ids(mut refusal: Refusal, live: &Abstraction) -> Refusal {
    if let Refusal::Constraint { nodes, .. } | Refusal::Outside { nodes, .. } = &mut refusal {
        *nodes = nodes.iter().flat_map(|it| members(live, it)).map(|id| id.to_string()).collect();
    }
    refusal
}
