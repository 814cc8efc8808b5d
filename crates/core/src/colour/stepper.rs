//! The steps from each marking of a listing.
//!
//! A transition's bindings depend on a marking only through the tokens that its patterns take. So
//! they are searched once for each choice of those, and then only looked up and tested for their
//! other tokens. Where that will not do, the bindings are searched in the marking itself.

use std::ops::Range;

use foldhash::HashMap;
use indexmap::IndexSet;

use super::firing::{Firing, Found};
use super::packed::{Change, Packed, Tokens, Writer};
use super::rule::Stage;
use super::{ColouredMarking, ColouredNet, Failure, Step};
use crate::net::{ArcKind, PlaceId, TransitionId};
use crate::{Budget, Stopped};

/// Of choices of tokens and of steps, for all transitions together.
const MOST_LEARNT: usize = 100_000;
/// For one choice of tokens.
const MOST_BINDINGS: u64 = 1_000;
/// No sum of smaller counts overflows.
const MOST_COPIES: u64 = 1 << 32;
/// Stands for the token of a pattern that the transition does not have.
const NO_TOKEN: usize = usize::MAX;

pub(super) type Steps = IndexSet<Step, foldhash::fast::RandomState>;

pub(super) struct Stepper<'a> {
    net: &'a ColouredNet,
    budget: &'a Budget,
    firing: Firing<'a>,
    writer: Writer,
    pub(super) tokens: Tokens,
    /// Those that have fired; their positions are the events.
    pub(super) steps: Steps,
    /// By event.
    pub(super) changes: Vec<Change>,
    /// For each transition, unless its bindings are searched each time.
    lessons: Vec<Option<Lesson>>,
    candidates: Vec<Candidate>,
    learnt: usize,
    at: Position,
    /// Positions among the candidates.
    enabled: Vec<usize>,
}

struct Lesson {
    /// Where its patterns take their tokens.
    takes: [Option<PlaceId>; 2],
    /// While one of these is empty there is nothing to learn.
    needs: Vec<PlaceId>,
    candidates: HashMap<[usize; 2], Range<usize>>,
}

struct Candidate {
    step: Step,
    change: Change,
    event: Option<usize>,
}

/// The marking whose steps are being listed.
#[derive(Default)]
struct Position {
    counts: Vec<(usize, u64)>,
    /// Its tokens by place and value, which is the order in which a search meets them.
    sorted: Vec<usize>,
    /// For each place, where its tokens are among those.
    spans: Vec<Range<usize>>,
    /// The same order for all tokens that were known when it was last worked out.
    ranks: Vec<usize>,
    markings_since: usize,
}

impl Position {
    fn enter(&mut self, marking: &Packed, tokens: &Tokens) {
        self.markings_since += 1;
        if self.ranks.len() < tokens.len() && self.markings_since >= tokens.len() {
            let mut all: Vec<usize> = (0..tokens.len()).collect();
            all.sort_by_key(|it| tokens.get(*it));
            self.ranks.resize(all.len(), 0);
            all.into_iter().enumerate().for_each(|(rank, token)| self.ranks[token] = rank);
            self.markings_since = 0;
        }
        self.counts.clear();
        self.counts.extend(marking.counts());
        self.sorted.clear();
        self.sorted.extend(self.counts.iter().map(|it| it.0));
        if self.sorted.last().is_some_and(|it| *it < self.ranks.len()) {
            self.sorted.sort_unstable_by_key(|it| self.ranks[*it]);
        } else {
            self.sorted.sort_unstable_by_key(|it| tokens.get(*it));
        }
        self.spans.fill(0..0);
        let mut start = 0;
        for run in self.sorted.chunk_by(|a, b| tokens.get(*a).0 == tokens.get(*b).0) {
            self.spans[tokens.get(run[0]).0.index()] = start..start + run.len();
            start += run.len();
        }
    }

    fn on(&self, place: Option<PlaceId>) -> &[usize] {
        place.map_or(&[NO_TOKEN], |it| &self.sorted[self.spans[it.index()].clone()])
    }
}

impl Lesson {
    /// `None` if more than the tokens that it needs decides whether a step is enabled, or if there
    /// would be too much to learn.
    fn of(net: &ColouredNet, transition: TransitionId) -> Option<Self> {
        let (rule, mut takes, mut bindings) = (net.rule(transition), [None; 2], 1_u64);
        for (at, stage) in rule.stages.iter().enumerate() {
            match stage {
                Stage::Take(place, it) => {
                    *takes.get_mut(at).filter(|_| it.is_exact)? = Some(*place)
                }
                Stage::Each(it) => {
                    bindings = bindings.saturating_mul(rule.variables[*it].set.size()?)
                }
                Stage::Solve(..) | Stage::Test(..) => {}
            }
        }
        let is_limited = rule.flows.iter().any(|flow| {
            flow.kind == ArcKind::Inhibitor || net.skeleton().place(flow.place).capacity.is_some()
        });
        let needs = rule.flows.iter().filter(|it| it.always_needs_a_token()).map(|it| it.place);
        (bindings <= MOST_BINDINGS && !is_limited).then(|| Self {
            takes,
            needs: needs.collect(),
            candidates: HashMap::default(),
        })
    }
}

impl<'a> Stepper<'a> {
    pub(super) fn new(net: &'a ColouredNet, budget: &'a Budget) -> Self {
        let places = net.skeleton().place_count();
        Self {
            net,
            budget,
            firing: Firing::new(net, budget),
            writer: Writer::default(),
            tokens: Tokens::new(places),
            steps: Steps::default(),
            changes: Vec::new(),
            lessons: net.skeleton().transitions().map(|it| Lesson::of(net, it)).collect(),
            candidates: Vec::new(),
            learnt: 0,
            at: Position { spans: vec![0..0; places], ..Position::default() },
            enabled: Vec::new(),
        }
    }

    /// Gives each step's event and the marking after it, in the order of a search for bindings.
    pub(super) fn successors(
        &mut self,
        packed: &Packed,
        mut give: impl FnMut(usize, Packed),
    ) -> Result<(), Failure> {
        let (net, memory, mut fresh) = (self.net, self.budget.memory(), 0);
        let mut fire = |this: &mut Self, event: usize| {
            let after = this.tokens.after(packed, &this.changes[event], &mut this.writer);
            fresh += size_of::<Packed>() + after.bytes();
            give(event, after);
            // The steps and tokens are kept beside the markings, in at most as much memory again.
            if this.tokens.bytes + fresh > memory { Err(Stopped::Memory) } else { Ok(()) }
        };
        if net.has_priorities() {
            self.firing.search_all(net, &self.tokens.unpack(packed))?;
            return Ok(self.searched().into_iter().try_for_each(|event| fire(self, event))?);
        }
        self.at.enter(packed, &self.tokens);
        let may_overflow = self.at.counts.iter().any(|it| it.1 >= MOST_COPIES);
        let mut marking: Option<ColouredMarking> = None;
        for transition in net.skeleton().transitions() {
            if !may_overflow && self.look_up(packed, transition)? {
                for at in 0..self.enabled.len() {
                    let event = self.event_of(self.enabled[at]);
                    fire(self, event)?;
                }
            } else {
                let marking = marking.get_or_insert_with(|| self.tokens.unpack(packed));
                self.firing.search(marking, transition)?;
                self.searched().into_iter().try_for_each(|event| fire(self, event))?;
            }
        }
        Ok(())
    }

    /// The events of the steps that the last search found.
    fn searched(&mut self) -> Vec<usize> {
        let event = |(step, carried): Found| {
            let (flows, size) = (&self.net.rule(step.transition).flows, size_of_val(&*step.values));
            let (event, is_new) = self.steps.insert_full(step);
            if is_new {
                self.changes.push(self.tokens.change(flows, &carried));
                self.tokens.bytes += 64 + size;
            }
            event
        };
        self.firing.found.drain(..).map(event).collect()
    }

    fn event_of(&mut self, candidate: usize) -> usize {
        let Candidate { step, change, event } = &mut self.candidates[candidate];
        *event.get_or_insert_with(|| {
            let (event, is_new) = self.steps.insert_full(step.clone());
            self.changes.extend(is_new.then(|| change.clone()));
            event
        })
    }

    /// Lists the enabled candidates. False if the bindings must be searched instead.
    fn look_up(&mut self, packed: &Packed, transition: TransitionId) -> Result<bool, Stopped> {
        self.enabled.clear();
        let Some(lesson) = &self.lessons[transition.index()] else { return Ok(false) };
        if lesson.needs.iter().any(|place| self.at.spans[place.index()].is_empty()) {
            return Ok(true);
        }
        let [first, second] = lesson.takes;
        for one in 0..self.at.on(first).len() {
            for other in 0..self.at.on(second).len() {
                let choice = [self.at.on(first)[one], self.at.on(second)[other]];
                let lesson = self.lessons[transition.index()].as_ref();
                let known = lesson.and_then(|it| it.candidates.get(&choice)).cloned();
                let known = if known.is_some() { known } else { self.learn(transition, choice)? };
                let Some(candidates) = known else {
                    self.lessons[transition.index()] = None;
                    return Ok(false);
                };
                let is_enabled =
                    |it: &usize| self.candidates[*it].change.is_enabled(packed, &self.at.counts);
                self.enabled.extend(candidates.filter(is_enabled));
            }
        }
        Ok(true)
    }

    /// `None` if enough is learnt, an inscription fails or chooses at random, or a count is huge.
    fn learn(
        &mut self,
        transition: TransitionId,
        choice: [usize; 2],
    ) -> Result<Option<Range<usize>>, Stopped> {
        let (rule, start) = (self.net.rule(transition), self.candidates.len());
        if self.learnt + start > MOST_LEARNT || self.tokens.bytes > self.budget.memory() / 8 {
            return Ok(None);
        }
        let taken = choice.iter().filter(|it| **it != NO_TOKEN);
        let values = taken.map(|it| self.tokens.get(*it).1.clone()).collect();
        let Ok(found) = self.firing.assuming(transition, values) else {
            return self.budget.check().map(|()| None);
        };
        for (step, carried) in found {
            let is_huge = carried.iter().flatten().any(|it| it.1 >= MOST_COPIES);
            if is_huge || step.values.len() > rule.variables.len() {
                return Ok(None);
            }
            self.tokens.bytes += 2 * (64 + size_of_val(&*step.values));
            let change = self.tokens.change(&rule.flows, &carried);
            self.candidates.push(Candidate { step, change, event: None });
        }
        let (lesson, range) = (&mut self.lessons[transition.index()], start..self.candidates.len());
        lesson.iter_mut().for_each(|it| _ = it.candidates.insert(choice, range.clone()));
        self.learnt += 1;
        Ok(Some(range))
    }
}
