//! One attempt to build a prefix, with a given choice of counted places.

mod extensions;
mod pump;
mod run;

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::history::{Change, Growth};
use super::id_set::IdSet;
use super::{Companion, Condition, Event, Extent, Options, Prefix};
use crate::net::{ArcKind, Marking, Net, PlaceId, TransitionId};
use crate::{Budget, Stopped};

pub(super) enum Outcome {
    Done(Box<Prefix>),
    /// These places can hold two tokens, or block a transition: they must be counted.
    Crowded(Vec<PlaceId>),
    Unbounded(PlaceId),
    /// A chain is longer than [`Options::DEEPEST_COUNT`], and may never end.
    TooDeep,
}

pub(super) struct Unfolder<'a> {
    net: &'a Net,
    counted: &'a [bool],
    options: &'a Options,
    unbounded: Option<PlaceId>,
    budget: &'a Budget,
    /// For each transition, the places of which it takes a condition; and the converse.
    needs: Vec<Vec<PlaceId>>,
    needed_by: Vec<Vec<TransitionId>>,
    growth: Growth,
    /// For each condition, those that are concurrent with it.
    concurrent: Vec<IdSet>,
    /// The events that can be added, with their inputs, by the size of their histories.
    extensions: BTreeMap<usize, Vec<(Event, Vec<usize>)>>,
    first_to_reach: HashMap<Change, Companion>,
    /// Kept only while a pump is looked for.
    changes: Vec<Change>,
    crowded: Vec<PlaceId>,
    extent: Extent,
    scratch: Marking,
    bytes: usize,
}

impl<'a> Unfolder<'a> {
    pub(super) fn new(
        net: &'a Net,
        counted: &'a [bool],
        options: &'a Options,
        unbounded: Option<PlaceId>,
        budget: &'a Budget,
    ) -> Self {
        let mut needs = vec![Vec::new(); net.transition_count()];
        let mut needed_by = vec![Vec::new(); net.place_count()];
        for arc in net.arcs() {
            let users: &mut Vec<TransitionId> = &mut needed_by[arc.place.index()];
            let is_needed = counted[arc.place.index()] || arc.kind == ArcKind::Input;
            if is_needed && users.last() != Some(&arc.transition) {
                users.push(arc.transition);
                needs[arc.transition.index()].push(arc.place);
            }
        }
        Self {
            net,
            counted,
            options,
            unbounded,
            budget,
            needs,
            needed_by,
            growth: Growth::default(),
            concurrent: Vec::new(),
            extensions: BTreeMap::new(),
            first_to_reach: HashMap::from_iter([(Change::new(), Companion::Start)]),
            changes: Vec::new(),
            crowded: Vec::new(),
            extent: Extent::Complete,
            scratch: Marking::empty(net.place_count()),
            bytes: 0,
        }
    }

    pub(super) fn run(mut self) -> Result<Outcome, Stopped> {
        let initial = self.initial_conditions();
        let initial = self.growth.add_conditions(initial, None);
        self.relate(initial.clone(), &IdSet::default())?;
        self.extend(initial, &IdSet::default())?;
        for transition in self.net.transitions() {
            if self.needs[transition.index()].is_empty() {
                self.offer(transition, Vec::new())?;
            }
        }
        while let Some((_, mut batch)) = self.extensions.pop_first() {
            if batch.len() > 1 {
                batch.sort_by_cached_key(|(event, inputs)| self.growth.rank(*event, inputs));
            }
            for (event, inputs) in batch {
                if self.options.events.is_some_and(|most| self.growth.events.len() >= most) {
                    self.extent = Extent::Events(self.growth.events.len());
                    self.extensions.clear();
                    break;
                }
                let may_be_endless =
                    || self.options.depth.is_none() && self.counted.contains(&true);
                if event.depth > Options::DEEPEST_COUNT && may_be_endless() {
                    return Ok(Outcome::TooDeep);
                }
                if let Some(place) = self.add(event, inputs)? {
                    return Ok(Outcome::Unbounded(place));
                }
            }
            if !self.crowded.is_empty() {
                return Ok(Outcome::Crowded(self.crowded));
            }
        }
        self.add_run()?;
        Ok(if self.crowded.is_empty() {
            Outcome::Done(Box::new(self.growth.into_prefix(self.net, self.extent)))
        } else {
            Outcome::Crowded(self.crowded)
        })
    }

    fn initial_conditions(&self) -> Vec<Condition> {
        let tokens = |place: PlaceId| self.net.initial()[place];
        let places = self.net.places().filter(|it| self.counted[it.index()] || tokens(*it) > 0);
        places.map(|place| self.condition(place, tokens(place))).collect()
    }

    fn condition(&self, place: PlaceId, tokens: u64) -> Condition {
        Condition { place, count: self.counted[place.index()].then_some(tokens) }
    }

    /// Runs `judge` on the marking that holds these conditions and nothing else.
    fn at<T>(&mut self, inputs: &[usize], judge: impl FnOnce(&Net, &Marking) -> T) -> T {
        let conditions = inputs.iter().map(|it| self.growth.conditions[*it]);
        conditions.clone().for_each(|it| self.scratch[it.place] = it.tokens());
        let result = judge(self.net, &self.scratch);
        conditions.for_each(|it| self.scratch[it.place] = 0);
        result
    }

    fn outputs(
        &mut self,
        transition: TransitionId,
        inputs: &[usize],
    ) -> Result<Vec<Condition>, Stopped> {
        let is_counted = |place: &&PlaceId| self.counted[place.index()];
        let plain = self.net.outputs(transition).iter().filter(|place| !is_counted(place));
        let mut outputs: Vec<Condition> = plain.map(|place| self.condition(*place, 1)).collect();
        let counted: Vec<PlaceId> =
            self.needs[transition.index()].iter().filter(is_counted).copied().collect();
        if !counted.is_empty()
            && let Some(after) = self.at(inputs, |net, marking| net.fire(marking, transition))?
        {
            outputs.extend(counted.into_iter().map(|place| self.condition(place, after[place])));
        }
        Ok(outputs)
    }

    /// Adds an event, and returns a place if its history shows that place to be unbounded.
    fn add(&mut self, event: Event, inputs: Vec<usize>) -> Result<Option<PlaceId>, Stopped> {
        let outputs = self.outputs(event.transition, &inputs)?;
        let mut beside = inputs.first().map(|it| self.concurrent[*it].clone()).unwrap_or_default();
        inputs.iter().skip(1).for_each(|other| beside.keep_common(&self.concurrent[*other]));
        let places = beside.iter().map(|other| self.growth.conditions[other].place);
        let produced = self.net.outputs(event.transition);
        let known = self.crowded.len();
        self.crowded.extend(places.filter(|place| produced.binary_search(place).is_ok()));
        if self.crowded.len() > known {
            return Ok(None);
        }

        let (index, past) = (self.growth.events.len(), self.growth.past(&inputs));
        self.growth.add_event(event, inputs, outputs);
        let change = self.growth.change(past.iter().copied().chain([index]));
        self.bytes += 200 + 2 * size_of_val(change.as_slice());
        if self.unbounded.is_none() && self.can_pump() {
            let earlier = past.iter().map(|cause| self.changes[*cause].as_slice());
            let pumped = earlier.chain([&[][..]]).find_map(|it| self.pumped(it, &change));
            if pumped.is_some() {
                return Ok(pumped);
            }
            self.changes.push(change.clone());
        }
        let own = Companion::Event(TransitionId::new(index));
        let first =
            (event.past_cutoff == 0).then(|| *self.first_to_reach.entry(change).or_insert(own));
        let cutoff = first.filter(|first| *first != own);
        self.growth.events[index].event.cutoff = cutoff;

        // A complete prefix finds each crowded place without the conditions of its cut-offs.
        let is_whole = self.options.depth.is_none() && self.options.events.is_none();
        let is_last = cutoff.is_some() && self.options.past_cutoffs == 0;
        let outputs = self.growth.events[index].outputs.clone();
        if is_last && is_whole {
            self.concurrent.resize(outputs.end, IdSet::default());
        } else {
            self.relate(outputs.clone(), &beside)?;
        }
        if !is_last {
            self.extend(outputs, &beside)?;
        }
        self.check()?;
        Ok(None)
    }

    /// Records that the new conditions are concurrent with each other and with those `beside`.
    fn relate(&mut self, new: std::ops::Range<usize>, beside: &IdSet) -> Result<(), Stopped> {
        for other in beside.iter() {
            let set = &mut self.concurrent[other];
            let before = set.bytes();
            new.clone().for_each(|condition| set.push(condition));
            self.bytes += 2 * (set.bytes() - before);
        }
        for condition in new.clone() {
            let mut set = beside.clone();
            new.clone().filter(|other| *other != condition).for_each(|other| set.push(other));
            self.bytes += 100 + set.bytes();
            self.concurrent.push(set);
            self.check()?;
        }
        Ok(())
    }

    fn check(&self) -> Result<(), Stopped> {
        self.budget.check_size(self.growth.events.len(), self.bytes)
    }
}
