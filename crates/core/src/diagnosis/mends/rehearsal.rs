//! Trying an edit in microseconds, by playing a few runs. It only picks the edits that are worth a
//! check, and proves nothing.
//!
//! A run that gets stuck is pushed on with borrowed tokens, as in token replay. So it counts all
//! the faults on its way, and an edit that cures one of several shows as a gain.

use std::hash::BuildHasher;

use fastrand::Rng;
use foldhash::fast::FixedState;
use smallvec::SmallVec;

use super::patch::{Patch, Wire};
use crate::net::{ArcKind, Marking, Net, Node, PlaceId, Run, Semantics, TransitionId};

/// The most that one run is blamed for.
const HOPELESS: u32 = 40;
/// In a strict run, a transition that fires more often is taken to be caught in a loop.
const MOST_ROUNDS: u32 = 40;

/// A run to play: it follows the script as far as it can, and goes on at random. The seed makes the
/// same choices in a net that differs a little.
#[derive(Clone, Debug, Default)]
pub(super) struct Take {
    pub(super) script: Run,
    pub(super) seed: u64,
}

/// What went wrong in a run.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Snag {
    Waits { at: TransitionId, lacking: Vec<PlaceId> },
    Surplus(PlaceId),
    Short(PlaceId),
    Doubled(PlaceId),
}

type Arcs = SmallVec<[(ArcKind, usize, u64); 4]>;

/// A net that can be patched in place. It has one place and one transition to spare.
pub(super) struct Rehearsal<'a> {
    net: &'a Net,
    /// For each transition, sorted by kind.
    arcs: Vec<Arcs>,
    takers: Vec<SmallVec<[usize; 4]>>,
    initial: Vec<u64>,
    ends: Vec<Vec<u64>>,
    /// How late in the flow each transition comes.
    lateness: Vec<usize>,
    /// More tokens than this on a place count as piling up.
    ceiling: u64,
    /// Whether only the arrival of a token can enable a transition.
    is_plain: bool,
    /// Whether a run has to come to a stop.
    must_stop: bool,
    /// Whether a second token on a place is blamed and dropped, so that what comes after it is
    /// judged on its own.
    is_strict: bool,
    /// Of this run.
    dropped: u32,
    /// They are chosen whenever they are enabled.
    pub(super) favoured: Vec<TransitionId>,
    /// Set, it collects what goes wrong.
    pub(super) snags: Option<Vec<Snag>>,
    tokens: Vec<u64>,
    fired: Vec<u32>,
    agenda: Vec<usize>,
}

impl<'a> Rehearsal<'a> {
    pub(super) fn new(net: &'a Net, ends: &[Marking], may_grow: bool) -> Self {
        let padded = |marking: &Marking| [marking.counts(), &[0]].concat();
        let heaviest = net.arcs().iter().map(|arc| arc.weight).max().unwrap_or(1);
        let total = u64::try_from(net.initial().total()).unwrap_or(u64::MAX);
        let is_limited = net.places().any(|it| net.place(it).capacity.is_some());
        let mut rehearsal = Self {
            net,
            arcs: vec![Arcs::new(); net.transition_count() + 1],
            takers: vec![SmallVec::new(); net.place_count() + 1],
            initial: padded(net.initial()),
            ends: ends.iter().map(padded).collect(),
            lateness: lateness(net),
            ceiling: if may_grow {
                u64::MAX
            } else {
                total.saturating_mul(heaviest).saturating_add(12)
            },
            is_plain: net.has_plain_arcs()
                && !is_limited
                && net.semantics() == Semantics::PlaceTransition
                && net.transitions().all(|it| !net.inputs(it).is_empty()),
            must_stop: !ends.is_empty() && ends.iter().all(|it| net.enabled(it).next().is_none()),
            is_strict: false,
            dropped: 0,
            favoured: Vec::new(),
            snags: None,
            tokens: padded(net.initial()),
            fired: vec![0; net.transition_count() + 1],
            agenda: Vec::new(),
        };
        for arc in net.arcs() {
            rehearsal.set(Wire::new(arc.place, arc.transition, arc.kind), arc.weight);
        }
        rehearsal
    }

    /// Has no effect, and returns false, unless the net is a workflow that counts nothing.
    pub(super) fn be_strict(&mut self) -> bool {
        let mut counts = self.initial.iter().chain(self.ends.iter().flatten());
        self.is_strict = self.is_plain
            && self.must_stop
            && counts.all(|it| *it <= 1)
            && self.net.arcs().iter().all(|arc| arc.weight == 1);
        self.is_strict
    }

    pub(super) fn is_strict(&self) -> bool {
        self.is_strict
    }

    /// Returns the weight that it had.
    fn set(&mut self, wire: Wire, weight: u64) -> u64 {
        let (place, transition) = (wire.place.index(), wire.transition.index());
        let arcs = &mut self.arcs[transition];
        let (old, at) = match arcs.binary_search_by_key(&(wire.kind, place), |it| (it.0, it.1)) {
            Ok(at) => (arcs.remove(at).2, at),
            Err(at) => (0, at),
        };
        if weight > 0 {
            arcs.insert(at, (wire.kind, place, weight));
        }
        if wire.kind == ArcKind::Input {
            self.takers[place].retain(|it| *it != transition);
            self.takers[place].extend((weight > 0).then_some(transition));
        }
        old
    }

    pub(super) fn with<T>(&mut self, patch: &Patch, work: impl FnOnce(&mut Self) -> T) -> T {
        let old: SmallVec<[(Wire, u64); 4]> =
            patch.weights.iter().map(|(wire, weight)| (*wire, self.set(*wire, *weight))).collect();
        let retire = |this: &mut Self, tokens| {
            patch.retired_ends.iter().for_each(|it| this.ends[0][it.index()] = tokens)
        };
        retire(self, 0);
        self.lateness[self.net.transition_count()] =
            patch.copied.map_or(usize::MAX, |it| self.lateness[it.index()]);
        let result = work(self);
        retire(self, 1);
        old.into_iter().for_each(|(wire, weight)| _ = self.set(wire, weight));
        result
    }

    /// How many tokens the run borrows or leaves over. It gives up once they are more than `most`.
    pub(super) fn play(&mut self, take: &Take, most: u32) -> u32 {
        self.tokens.copy_from_slice(&self.initial);
        self.fired.fill(0);
        self.dropped = 0;
        self.agenda.clear();
        self.agenda.extend((0..self.initial.len()).filter(|it| self.initial[*it] > 0));
        for step in take.script.iter().map(|it| it.index()) {
            if step < self.arcs.len() && self.is_enabled(step) && !self.fire(step) {
                return HOPELESS;
            }
        }
        let (mut rng, mut borrowed) = (Rng::with_seed(take.seed), 0);
        for _ in 0..40 + self.arcs.len() * if self.must_stop { 20 } else { 6 } {
            let next = match self.next(take.seed, &mut rng) {
                Some(next) => next,
                None if self.ends.is_empty() => return 1,
                None => match self.first_waiting().filter(|_| !self.has_finished()) {
                    None => return (borrowed + self.dropped + self.misplaced()).min(HOPELESS),
                    Some(waiting) => {
                        borrowed += self.borrow_for(waiting);
                        waiting
                    }
                },
            };
            if !self.fire(next) {
                return HOPELESS;
            } else if borrowed + self.dropped > most.min(HOPELESS) {
                return (borrowed + self.dropped).min(HOPELESS);
            }
        }
        if self.must_stop { HOPELESS } else { borrowed }
    }

    /// Whether the transition fired in the last run.
    pub(super) fn has_fired(&self, transition: TransitionId) -> bool {
        self.fired[transition.index()] > 0
    }

    /// How many transitions no token can reach, even if tokens are never used up.
    pub(super) fn unreachable(&self) -> u32 {
        let inputs = |arcs: &Arcs| arcs.iter().filter(|it| it.0 == ArcKind::Input).count();
        let mut lacking: Vec<usize> = self.arcs.iter().map(inputs).collect();
        let outputs =
            |of: usize| self.arcs[of].iter().filter(|it| it.0 == ArcKind::Output).map(|it| it.1);
        let mut open: Vec<usize> =
            (0..self.initial.len()).filter(|it| self.initial[*it] > 0).collect();
        open.extend((0..lacking.len()).filter(|it| lacking[*it] == 0).flat_map(outputs));
        let mut is_reached = vec![false; self.initial.len()];
        while let Some(place) = open.pop() {
            if !std::mem::replace(&mut is_reached[place], true) {
                for &taker in &self.takers[place] {
                    lacking[taker] -= 1;
                    open.extend(outputs(taker).filter(|_| lacking[taker] == 0));
                }
            }
        }
        lacking.into_iter().map(|it| u32::from(it > 0)).sum()
    }

    fn is_enabled(&self, transition: usize) -> bool {
        let arcs = &self.arcs[transition];
        let fits = |place: usize, weight: u64| {
            let taken = arcs.iter().find(|it| (it.0, it.1) == (ArcKind::Input, place));
            let left = self.tokens[place].saturating_sub(taken.map_or(0, |it| it.2));
            let is_old = place < self.net.place_count();
            let most = is_old.then(|| self.net.place(PlaceId::new(place)).capacity).flatten();
            (self.net.semantics() != Semantics::Elementary || self.tokens[place] == 0)
                && most.is_none_or(|most| left.saturating_add(weight) <= most)
        };
        let allows = |&(kind, place, weight): &(ArcKind, usize, u64)| match kind {
            ArcKind::Input | ArcKind::Read => self.tokens[place] >= weight,
            ArcKind::Inhibitor => self.tokens[place] < weight,
            ArcKind::Reset => true,
            ArcKind::Output => self.is_plain || fits(place, weight),
        };
        !arcs.is_empty() && arcs.iter().all(allows)
    }

    /// False if tokens pile up.
    fn fire(&mut self, transition: usize) -> bool {
        self.fired[transition] += 1;
        let is_caught = self.is_strict && self.fired[transition] > MOST_ROUNDS;
        self.dropped += u32::from(is_caught);
        for &(kind, place, weight) in &self.arcs[transition] {
            let tokens = &mut self.tokens[place];
            match kind {
                ArcKind::Input => *tokens -= weight,
                ArcKind::Reset => *tokens = 0,
                ArcKind::Read | ArcKind::Inhibitor => {}
                ArcKind::Output if is_caught => {}
                ArcKind::Output if self.is_strict && *tokens > 0 => {
                    self.dropped += 1;
                    if let Some(snags) = &mut self.snags {
                        snags.push(Snag::Doubled(PlaceId::new(place)));
                    }
                }
                ArcKind::Output => {
                    *tokens = tokens.saturating_add(weight);
                    self.agenda.push(place);
                    if *tokens > self.ceiling {
                        return false;
                    }
                }
            }
        }
        true
    }

    fn next(&mut self, seed: u64, rng: &mut Rng) -> Option<usize> {
        while !self.agenda.is_empty() {
            let at = if self.is_strict {
                self.most_urgent(seed)
            } else {
                rng.usize(..self.agenda.len())
            };
            let place = self.agenda[at];
            let takers = self.takers[place].iter().copied().filter(|_| self.tokens[place] > 0);
            let mut enabled = takers.filter(|it| self.is_enabled(*it));
            if let Some(first) = enabled.next() {
                let draw = |it: usize| {
                    let is_due =
                        self.fired[it] == 0 && self.favoured.contains(&TransitionId::new(it));
                    let draw = FixedState::default().hash_one((seed, it, self.fired[it]));
                    let rounds = if self.is_strict { self.fired[it] / 2 } else { 0 };
                    (!is_due, rounds, Rng::with_seed(draw).u64(..))
                };
                return Some(
                    enabled.fold(first, |a, b| std::cmp::min_by_key(a, b, |it| draw(*it))),
                );
            }
            self.agenda.swap_remove(at);
        }
        let count = if self.is_plain { 0 } else { self.arcs.len() };
        let start = rng.usize(..self.arcs.len());
        (0..count).map(|it| (start + it) % count).find(|it| self.is_enabled(*it))
    }

    /// A position in the agenda. Tokens meet if those that are ahead wait for the others, or in a
    /// loop if some place is always served last.
    fn most_urgent(&self, seed: u64) -> usize {
        let urgency = |at: &usize| match self.agenda[*at] {
            place if seed.is_multiple_of(2) => {
                self.takers[place].iter().map(|it| self.lateness[*it] as u64).min()
            }
            place => Some(Rng::with_seed(seed << 32 | place as u64).u64(..)),
        };
        (0..self.agenda.len()).min_by_key(urgency).unwrap_or(0)
    }

    fn has_finished(&self) -> bool {
        let covers = |end: &Vec<u64>| self.tokens.iter().zip(end).all(|(held, due)| held >= due);
        self.ends
            .iter()
            .any(|end| *end == self.tokens || end.iter().any(|it| *it > 0) && covers(end))
    }

    fn first_waiting(&self) -> Option<usize> {
        let marked = (0..self.tokens.len()).filter(|it| self.tokens[*it] > 0);
        let lacks = |it: &usize| self.lacking(*it).next().is_some();
        marked
            .flat_map(|it| &self.takers[it])
            .copied()
            .filter(lacks)
            .min_by_key(|it| self.lateness[*it])
    }

    fn lacking(&self, transition: usize) -> impl Iterator<Item = (usize, u64)> {
        let inputs = self.arcs[transition].iter().filter(|it| it.0 == ArcKind::Input);
        inputs.map(|it| (it.1, it.2)).filter(|(place, weight)| self.tokens[*place] < *weight)
    }

    fn borrow_for(&mut self, transition: usize) -> u32 {
        let lacking: SmallVec<[(usize, u64); 4]> = self.lacking(transition).collect();
        lacking.iter().for_each(|(place, weight)| self.tokens[*place] = *weight);
        if let Some(snags) = &mut self.snags {
            let lacking = lacking.iter().map(|it| PlaceId::new(it.0)).collect();
            snags.push(Snag::Waits { at: TransitionId::new(transition), lacking });
        }
        lacking.len() as u32
    }

    /// How many tokens are missing from the nearest end, or lie beside it.
    fn misplaced(&mut self) -> u32 {
        let distance = |end: &&Vec<u64>| {
            let gaps = self.tokens.iter().zip(*end).map(|(held, due)| held.abs_diff(*due));
            gaps.fold(0, u64::saturating_add).min(HOPELESS.into()) as u32
        };
        let Some(end) = self.ends.iter().min_by_key(distance) else { return 0 };
        if let Some(snags) = &mut self.snags {
            for place in self.net.places().filter(|it| self.tokens[it.index()] != end[it.index()]) {
                let is_over = self.tokens[place.index()] > end[place.index()];
                snags.push(if is_over { Snag::Surplus(place) } else { Snag::Short(place) });
            }
        }
        distance(&end)
    }
}

/// Reverse postorder, in which each transition comes after those that lead to it, loops aside.
fn lateness(net: &Net) -> Vec<usize> {
    let mut lateness = vec![usize::MAX; net.transition_count() + 1];
    let (mut is_met, mut next) = (vec![false; net.node_count()], net.transition_count());
    let mut open: Vec<(Node, bool)> =
        net.initial().marked().map(|it| (it.0.into(), false)).collect();
    while let Some((node, is_done)) = open.pop() {
        if let (Node::Transition(transition), true) = (node, is_done) {
            next -= 1;
            lateness[transition.index()] = next;
        } else if !std::mem::replace(&mut is_met[net.node_index(node)], true) {
            open.push((node, true));
            open.extend(net.postset(node).map(|it| (it, false)));
        }
    }
    lateness
}
