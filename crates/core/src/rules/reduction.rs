//! A small net with the same verdict on one property, and the way back from its runs.

use std::collections::VecDeque;

use indexmap::IndexSet;

use super::shrink::shrink;
use super::study::{Aim, Study};
use super::{Refusal, Rule};
use crate::behaviour::Property;
use crate::morphism::NodeMap;
use crate::net::{Marking, Net, Node, Obstacle, PlaceId, Run, TransitionId};
use crate::{Budget, Stopped};

const RULES: &[Rule] = &[Rule::A1, Rule::A2, Rule::A9, Rule::A11, Rule::A12, Rule::A10];

/// A net without what has no share in a verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reduction {
    /// Each of its nodes has the id, name and label of one that it stands for.
    pub net: Net,
    /// Total, from the given net. The two nets are weakly bisimilar under it.
    pub map: NodeMap,
}

/// Treats every transition as silent, and applies those rules that keep the verdict.
///
/// ```
/// use refinet_core::{Budget, behaviour::Property, rules};
///
/// let net = "go: s > p q; pay: p > x; pack: q > y; ship: x y > e; init s".parse()?;
/// assert_eq!(rules::reduce(&net, Property::Sound, &Budget::default())?.net.node_count(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn reduce(net: &Net, property: Property, budget: &Budget) -> Result<Reduction, Refusal> {
    let mut study = Study::new(net, Aim::Verdict(property), budget);
    study.draft.transitions.iter_mut().for_each(|it| it.is_silent = true);
    // To declare an implied final marking would excuse a deadlock in the strict sense.
    study.draft.has_goal &= property != Property::DeadlockFree || net.final_marking().is_some();
    let has_goal = study.draft.has_goal;
    let found = shrink(study, if property == Property::Smd { &RULES[..2] } else { RULES })?;
    if let Some(stopped) = found.stopped {
        return Err(stopped.into());
    }
    let mut reduction = Reduction { net: found.net, map: found.map };
    let gained_goal = !has_goal && reduction.net.goal().is_some();
    if gained_goal && property == Property::NeverStuck {
        // It has come to look like a workflow, and a workflow never runs empty.
        let mut builder = reduction.net.to_builder();
        builder.finish_with([]);
        reduction.net = builder.build().map_err(Refusal::plain)?;
    } else if gained_goal && property.needs_goal() {
        reduction = Reduction { net: net.clone(), map: NodeMap::identity(net) };
    }
    Ok(reduction)
}

impl Reduction {
    /// The transition of the small net that fires when this one of `whole` does, if any.
    pub fn stands_for(&self, whole: &Net, transition: TransitionId) -> Option<TransitionId> {
        let image = self.map.get(transition)?.transition()?;
        let is_inside = |place: &PlaceId| self.map.get(*place) == Some(Node::Transition(image));
        let inputs = whole.inputs(transition);
        (inputs.is_empty() || !inputs.iter().all(is_inside)).then_some(image)
    }

    /// A run of `whole`, the net that was reduced, that stands for a run of the small net. It has
    /// only such silent steps as the next step waits for. `None` if `run` is no run.
    pub fn lift(
        &self,
        whole: &Net,
        run: &[TransitionId],
        budget: &Budget,
    ) -> Result<Option<Run>, Stopped> {
        Ok(self.walk(whole, run, budget)?.map(|walk| walk.run))
    }

    /// As [`lift`](Self::lift), and then the silent steps that are still to come.
    pub(crate) fn lift_and_settle(
        &self,
        whole: &Net,
        run: &[TransitionId],
        budget: &Budget,
    ) -> Result<Option<Run>, Stopped> {
        let Some(mut walk) = self.walk(whole, run, budget)? else { return Ok(None) };
        walk.settle()?;
        Ok(Some(walk.run))
    }

    fn walk<'a>(
        &self,
        whole: &'a Net,
        run: &[TransitionId],
        budget: &'a Budget,
    ) -> Result<Option<Walk<'a>>, Stopped> {
        let mut walk = Walk::new(self, whole, budget);
        for step in run {
            if !walk.take(*step)? {
                return Ok(None);
            }
        }
        Ok(Some(walk))
    }
}

/// A run of the whole net as it is lifted. No silent step can do harm, so none is ever taken back.
struct Walk<'a> {
    net: &'a Net,
    budget: &'a Budget,
    images: Vec<Option<TransitionId>>,
    marking: Marking,
    run: Run,
}

impl<'a> Walk<'a> {
    fn new(reduction: &Reduction, net: &'a Net, budget: &'a Budget) -> Self {
        let images = net.transitions().map(|it| reduction.stands_for(net, it)).collect();
        Self { net, budget, images, marking: net.initial().clone(), run: Vec::new() }
    }

    /// Fires a transition that stands for `image`, if silent steps lead to one.
    fn take(&mut self, image: TransitionId) -> Result<bool, Stopped> {
        let stands = |it: &TransitionId| self.images[it.index()] == Some(image);
        let ways: Vec<TransitionId> = self.net.transitions().filter(stands).collect();
        let mut fired = vec![0; self.net.transition_count()];
        for _ in 0..self.most_steps() {
            self.budget.check()?;
            if let Some(way) = ways.iter().find(|it| self.net.is_enabled(&self.marking, **it)) {
                return self.fire(*way).map(|()| true);
            }
            // Taking the least used step first leads out of silent loops.
            let helpful = self.helpful(&ways).into_iter().min_by_key(|it| fired[it.index()]);
            let Some(step) = helpful else { break };
            fired[step.index()] += 1;
            self.fire(step)?;
        }
        Ok(false)
    }

    /// Fires silent steps until none is enabled, or each has had its turns in a silent loop.
    fn settle(&mut self) -> Result<(), Stopped> {
        const TURNS: u32 = 8;
        let (net, start) = (self.net, self.run.len());
        let (mut fired, mut seen) = (vec![0; net.transition_count()], IndexSet::new());
        seen.insert(self.marking.clone());
        loop {
            self.budget.check()?;
            let silent = net.enabled(&self.marking).filter(|it| self.images[it.index()].is_none());
            let next = silent.min_by_key(|it| fired[it.index()]);
            let Some(step) = next.filter(|it| fired[it.index()] < TURNS) else { return Ok(()) };
            fired[step.index()] += 1;
            self.fire(step)?;
            let (steps, _) = seen.insert_full(self.marking.clone());
            seen.truncate(steps + 1);
            self.run.truncate(start + steps);
        }
    }

    fn most_steps(&self) -> usize {
        10_000 + 20 * self.net.transition_count()
    }

    /// The enabled silent steps that bring tokens towards one of the transitions, nearest first.
    fn helpful(&self, ways: &[TransitionId]) -> Vec<TransitionId> {
        let mut is_met = vec![false; self.net.transition_count()];
        let (mut open, mut found) = (VecDeque::from(ways.to_vec()), Vec::new());
        while let Some(transition) = open.pop_front() {
            let mut obstacles = self.net.obstacles(&self.marking, transition).peekable();
            found.extend(obstacles.peek().is_none().then_some(transition));
            for place in
                obstacles.filter(|it| matches!(it, Obstacle::Lacks(..))).map(Obstacle::place)
            {
                let silent =
                    self.net.producers(place).iter().filter(|it| self.images[it.index()].is_none());
                open.extend(silent.filter(|it| !std::mem::replace(&mut is_met[it.index()], true)));
            }
        }
        found
    }

    fn fire(&mut self, transition: TransitionId) -> Result<(), Stopped> {
        if let Some(after) = self.net.fire(&self.marking, transition)? {
            self.marking = after;
            self.run.push(transition);
        }
        Ok(())
    }
}
