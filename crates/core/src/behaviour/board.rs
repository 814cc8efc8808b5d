//! Where the engines post what they find. The first answer to a question stands.

use std::sync::atomic::{AtomicBool, AtomicU16, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use super::facts::{DeadEnd, Facts};
use super::model::{Model, Touch};
use super::pairs::Pairs;
use super::temporal::Inquiry;
use super::{Answer, Answers, Evidence, Property, Request, Size};
use crate::net::{Marking, Net, PlaceId, Run, TransitionId};
use crate::structure::{Invariant, place_invariants};
use crate::{Budget, Method, Reason, Verdict};

/// A set of questions: the properties, the size, whether the net finishes cleanly, and formulas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Questions(u16);

impl Questions {
    pub(super) const FORMULAS: Self = Self(1 << 13);
    pub(super) const SIZE: Self = Self(1 << 14);
    pub(super) const CLEAN: Self = Self(1 << 15);
    pub(super) const DEADLOCK: Self = Self::of(&[Property::DeadlockFree, Property::NeverStuck]);
    /// Those that ask what stays reachable, and so need the whole graph in order to hold.
    pub(super) const FUTURE: Self =
        Self::of(&[Property::Live, Property::Reversible, Property::WeaklyTerminating]);
    pub(super) const BEHAVIOUR: Self = Self(!Self::of(&[Property::Smd]).0);

    pub(super) const fn of(properties: &[Property]) -> Self {
        match properties {
            [] => Self(0),
            [first, others @ ..] => Self(1 << *first as u16 | Self::of(others).0),
        }
    }

    pub(super) const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(super) const fn but(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

const _: () = assert!(1 << Property::ALL.len() <= Questions::FORMULAS.0, "each needs its own bit");

impl From<Property> for Questions {
    fn from(property: Property) -> Self {
        Self::of(&[property])
    }
}

pub(super) struct Board<'a> {
    pub(super) net: &'a Net,
    pub(super) model: Model,
    pub(super) goal: Option<Marking>,
    /// It ends when the last question is answered.
    pub(super) budget: Budget,
    pub(super) inquiry: Option<&'a Inquiry<'a>>,
    request: &'a Request,
    deliver: &'a (dyn Fn(&Answer) + Sync),
    open: AtomicU16,
    unbounded: AtomicBool,
    invariants: OnceLock<Vec<Invariant<PlaceId>>>,
    bounds: OnceLock<Vec<Option<u64>>>,
    pairs: OnceLock<Option<Pairs>>,
    vast: AtomicBool,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    facts: Facts,
    delivered: Answers,
    concluding: bool,
}

impl<'a> Board<'a> {
    pub(super) fn new(
        net: &'a Net,
        request: &'a Request,
        budget: &Budget,
        deliver: &'a (dyn Fn(&Answer) + Sync),
    ) -> Self {
        Self::of(net, request, budget, deliver, None)
    }

    /// A board for formulas, whose answers go to the inquiry.
    pub(super) fn inquiring(
        net: &'a Net,
        request: &'a Request,
        budget: &Budget,
        inquiry: &'a Inquiry<'a>,
    ) -> Self {
        Self::of(net, request, budget, &|_| {}, Some(inquiry))
    }

    fn of(
        net: &'a Net,
        request: &'a Request,
        budget: &Budget,
        deliver: &'a (dyn Fn(&Answer) + Sync),
        inquiry: Option<&'a Inquiry<'a>>,
    ) -> Self {
        let board = Self {
            inquiry,
            net,
            model: Model::of(net),
            goal: net.goal(),
            budget: budget.part(),
            request,
            deliver,
            open: AtomicU16::default(),
            unbounded: AtomicBool::default(),
            invariants: OnceLock::new(),
            bounds: OnceLock::new(),
            pairs: OnceLock::new(),
            vast: AtomicBool::default(),
            state: Mutex::default(),
        };
        board.learn(|facts| {
            let reason = "the net has no final marking and is not shaped like a workflow";
            for &property in Property::ALL {
                if property.needs_goal() && board.goal.is_none() {
                    facts.settle(
                        property,
                        Verdict::Undecided(Reason::NotApplicable(reason.to_owned())),
                    );
                }
            }
        });
        board
    }

    /// Whether an answer to one of these would still be of use.
    pub(super) fn wants(&self, questions: impl Into<Questions>) -> bool {
        let asks = self.inquiry.is_some_and(Inquiry::has_open);
        let open = self.open.load(Relaxed) | if asks { Questions::FORMULAS.0 } else { 0 };
        open & questions.into().0 != 0
    }

    /// Those place invariants that are quickly found, small ones first.
    pub(super) fn invariants(&self) -> &[Invariant<PlaceId>] {
        self.invariants.get_or_init(|| {
            let time = Duration::from_micros(50_000 + 200 * self.net.node_count() as u64);
            // It keeps the core meanwhile, so the other engines wait.
            let time = time.min(Duration::from_secs(1));
            let budget = self.budget.clone().with_time(time);
            let found = place_invariants(self.net, self.net.place_count(), &budget);
            found.map(|listing| listing.items).unwrap_or_default()
        })
    }

    /// For each place, the most tokens that those invariants allow it.
    pub(super) fn bounds(&self) -> &[Option<u64>] {
        self.bounds.get_or_init(|| {
            let mut least = vec![None; self.model.places()];
            for (place, bound) in self.invariants().iter().flat_map(|it| it.bounds(self.net)) {
                let known = &mut least[place.index()];
                *known = known.iter().copied().chain(u64::try_from(bound).ok()).min();
            }
            least
        })
    }

    pub(super) fn pairs(&self) -> Option<&Pairs> {
        self.pairs.get_or_init(|| Pairs::of(&self.model, &self.budget)).as_ref()
    }

    /// Notes that there are at least this many markings.
    pub(super) fn has_markings(&self, least: f64) {
        self.vast.fetch_or(least > self.most_listed() as f64, Relaxed);
    }

    /// Each takes at least a word, and another for the way to it.
    pub(super) fn most_listed(&self) -> usize {
        self.budget.memory() / 16
    }

    /// Whether the markings are known to be too many to list.
    pub(super) fn is_vast(&self) -> bool {
        self.vast.load(Relaxed)
    }

    pub(super) fn is_unbounded(&self) -> bool {
        self.unbounded.load(Relaxed)
    }

    /// Whether a run to a marking that enables nothing, and is or is not the goal, would be news.
    pub(super) fn wants_dead_end(&self, at_goal: bool) -> bool {
        self.wants(Questions::DEADLOCK.and(Questions::FUTURE))
            && self.lock().facts.dead_ends[usize::from(at_goal)].is_none()
    }

    pub(super) fn is_goal(&self, tokens: &[u64]) -> bool {
        self.goal.iter().chain(self.net.other_ends()).any(|end| end.counts() == tokens)
    }

    /// The goal, if tokens can be left behind beside it; no token announces an empty one.
    pub(super) fn marked_goal(&self) -> Option<&Marking> {
        self.goal.as_ref().filter(|goal| goal.total() > 0)
    }

    pub(super) fn post(&self, property: Property, verdict: Verdict<Evidence>) {
        self.learn(|facts| facts.settle(property, verdict));
    }

    /// For an engine that has looked everywhere, and has posted each failure that was wanted.
    pub(super) fn holds(&self, questions: impl Into<Questions>, method: Method) {
        let open = Questions(self.open.load(Relaxed) & questions.into().0);
        self.learn(|facts| {
            for &property in Property::ALL {
                if open.0 & Questions::from(property).0 != 0 {
                    facts.settle(property, Verdict::Holds(method));
                }
            }
            if open.0 & Questions::CLEAN.0 != 0 {
                facts.clean.get_or_insert(Verdict::Holds(method));
            }
        });
    }

    /// Posts the failure that the end of the run shows.
    pub(super) fn fails_after(
        &self,
        property: Property,
        method: Method,
        steps: &[usize],
        evidence: impl FnOnce(Run, Marking) -> Evidence,
    ) {
        let (run, marking) = self.reached(steps);
        self.post(property, Verdict::Fails(method, evidence(run, marking)));
    }

    pub(super) fn dead_end(&self, method: Method, steps: &[usize], shortest: bool) {
        let (run, marking) = self.reached(steps);
        let at_goal = self.is_goal(marking.counts());
        self.learn(|facts| {
            facts.dead_end(self.net, at_goal, DeadEnd { method, run, marking, shortest })
        });
    }

    /// The run ends with several tokens on some place.
    pub(super) fn crowded(&self, method: Method, steps: &[usize]) {
        let (run, marking) = self.reached(steps);
        let crowded = marking.marked().find(|(_, tokens)| *tokens > 1);
        if let Some((place, _)) = crowded {
            self.post(
                Property::Safe,
                Verdict::Fails(method, Evidence::Unsafe { run, marking, place }),
            );
        }
    }

    /// The run ends with the goal, and more.
    pub(super) fn left_behind(&self, method: Method, steps: &[usize]) {
        let Some(goal) = &self.goal else { return };
        let (run, marking) = self.reached(steps);
        if self.is_goal(marking.counts()) {
            return;
        }
        let places = self.net.places().filter(|place| marking[*place] > goal[*place]).collect();
        let verdict = Verdict::Fails(method, Evidence::LeftBehind { run, marking, places });
        self.learn(|facts| _ = facts.clean.get_or_insert(verdict));
    }

    /// After the steps, the cycle can be repeated and adds tokens each time. The evidence starts
    /// the cycle as early as the steps allow.
    pub(super) fn pump(&self, method: Method, mut steps: &[usize], cycle: &[usize]) {
        let (low, high) = (self.reached(steps).1, self.reached(&[steps, cycle].concat()).1);
        let places: Vec<_> = self.net.places().filter(|place| high[*place] > low[*place]).collect();
        let mut cycle = cycle.to_vec();
        if cycle.iter().flat_map(|it| &self.model.touches[*it]).all(Touch::is_monotone) {
            steps = self.model.earliest_start(steps, &mut cycle);
        }
        let (run, cycle) =
            (self.reached(steps).0, cycle.into_iter().map(TransitionId::new).collect());
        self.unbounded.store(true, Relaxed);
        self.learn(|facts| {
            facts.settle(
                Property::Bounded,
                Verdict::Fails(method, Evidence::Pump { run, cycle, places }),
            );
            facts.size.get_or_insert(Size::Infinite);
        });
    }

    /// For an engine that knows of each transition whether it ever fires.
    pub(super) fn only_these_fire(&self, method: Method, fires: impl Fn(usize) -> bool) {
        let transitions: Vec<_> = self.net.transitions().filter(|it| !fires(it.index())).collect();
        let found = (!transitions.is_empty()).then_some(Evidence::NeverFires { transitions });
        self.post(Property::QuasiLive, Verdict::from_search(method, Ok(found)));
    }

    /// For an engine that has shown of some transitions that they never fire.
    pub(super) fn never_fire(&self, method: Method, transitions: &[usize]) {
        if !transitions.is_empty() {
            self.only_these_fire(method, |it| transitions.binary_search(&it).is_err());
        }
    }

    pub(super) fn size(&self, size: Size) {
        self.learn(|facts| _ = facts.size.get_or_insert(size));
    }

    /// From now on one answer settles others. Until then a small net is given the time to be
    /// listed, which yields more telling evidence than a deduction does.
    pub(super) fn start_concluding(&self) {
        self.lock().concluding = true;
        self.learn(|_| {});
    }

    pub(super) fn give_up(&self, reason: &Reason) {
        self.start_concluding();
        self.learn(|facts| {
            for &property in Property::ALL.iter().filter(|it| **it != Property::Smd) {
                facts.settle(property, Verdict::Undecided(reason.clone()));
            }
            facts.size.get_or_insert(Size::Undecided(reason.clone()));
        });
    }

    pub(super) fn finish(self) -> Answers {
        self.state.into_inner().unwrap_or_else(PoisonError::into_inner).delivered
    }

    fn reached(&self, steps: &[usize]) -> (Run, Marking) {
        let tokens = self.model.after(steps).expect("the engine has reached this marking");
        (steps.iter().copied().map(TransitionId::new).collect(), tokens.into_iter().collect())
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn learn(&self, change: impl FnOnce(&mut Facts)) {
        let State { facts, delivered, concluding } = &mut *self.lock();
        change(facts);
        if *concluding {
            let only_end = self.marked_goal().filter(|_| self.net.other_ends().is_empty());
            facts.conclude(self.net, &self.model, only_end);
        }
        let mut open = Questions(0);
        let mut news = Vec::new();
        for &property in Property::ALL.iter().filter(|it| self.request.properties.contains(it)) {
            match facts.verdict(property) {
                None => open = open.and(property.into()).and(facts.open_parts(property)),
                Some(_) if delivered.verdict(property).is_some() => {}
                Some(verdict) => news.push(Answer::Verdict(property, verdict.clone())),
            }
        }
        match &facts.size {
            _ if !self.request.size || delivered.size().is_some() => {}
            None => open = open.and(Questions::SIZE),
            Some(size) => news.push(Answer::Size(size.clone())),
        }
        self.open.store(open.0, Relaxed);
        if open.0 == 0 && self.inquiry.is_none() {
            self.budget.cancel();
        }
        for answer in news {
            (self.deliver)(&answer);
            delivered.record(answer);
        }
    }
}
