//! Proofs without a search. A solver proposes a bad marking; a trap that it empties, or the state
//! equation, rules it out together with all that are like it, until no proposal is left.

use std::collections::BTreeMap;

use super::linear::{self, Range};
use crate::behaviour::board::Board;
use crate::behaviour::model::{Model, Touch};
use crate::behaviour::pace::Pace;
use crate::behaviour::pairs::{self, Pairs};
use crate::solve::{Lit, Sat};
use crate::{Budget, Method, Stopped};

const TRAPS: Method = Method("siphons and traps");
pub(super) const STATE_EQUATION: Method = Method("state equation");

/// In how many of one proposal's traps a place lies on average, at most; it keeps a proposal linear.
const MOST_OVERLAP: usize = 16;

pub(super) struct Prover<'m> {
    pub(super) model: &'m Model,
    pub(super) solver: Sat,
    /// For each place and some counts, that it holds at least so many tokens; 1 is among them.
    at_least: Vec<BTreeMap<u64, Lit>>,
    /// The most tokens on each place, as far as the solver has been told.
    pub(super) bounds: Vec<Option<u64>>,
    pub(super) method: Method,
    pairs: Option<&'m Pairs>,
}

impl<'m> Prover<'m> {
    pub(super) fn new(model: &'m Model, budget: &Budget) -> Self {
        let (at_least, bounds) =
            (vec![BTreeMap::new(); model.places()], vec![None; model.places()]);
        let mut this =
            Self { model, solver: Sat::new(budget), at_least, bounds, method: TRAPS, pairs: None };
        for (place, around) in model.around.iter().enumerate() {
            let guards =
                around.iter().flat_map(|(_, touch)| [touch.least, touch.most.wrapping_add(1)]);
            for count in [1].into_iter().chain(guards).filter(|count| *count > 0) {
                this.at_least(place, count);
            }
        }
        this
    }

    /// That the place holds at least so many tokens, which are more than none.
    pub(super) fn at_least(&mut self, place: usize, count: u64) -> Lit {
        let counts = &mut self.at_least[place];
        if !counts.contains_key(&count) {
            let literal = self.solver.variable();
            let (lower, higher) = (counts.range(..count).next_back(), counts.range(count..).next());
            lower.inspect(|(_, lower)| self.solver.require([**lower, !literal]));
            higher.inspect(|(_, higher)| self.solver.require([literal, !**higher]));
            counts.insert(count, literal);
        }
        counts[&count]
    }

    /// As [`at_least`](Self::at_least), for a count that has been asked for before.
    pub(super) fn known(&self, place: usize, count: u64) -> Lit {
        self.at_least[place][&count]
    }

    /// The transition is enabled if all of these are true.
    pub(super) fn guards(&self, transition: usize) -> Vec<Lit> {
        let guards = self.model.touches[transition].iter().flat_map(|touch| {
            let literal = |count| self.at_least[touch.place].get(&count).copied();
            [literal(touch.least), literal(touch.most.wrapping_add(1)).map(|over| !over)]
        });
        guards.flatten().collect()
    }

    /// Tells the solver the bounds that invariants and pairs give, and which places share one token.
    pub(super) fn assume_invariants(&mut self, board: &'m Board) {
        (self.bounds, self.pairs) = (board.bounds().to_vec(), board.pairs());
        for place in 0..self.model.places() {
            if let Some(pairs) = self.pairs {
                (2..=pairs.highest(place)).for_each(|count| _ = self.at_least(place, count));
                self.bounds[place] = self.bounds[place].into_iter().chain(pairs.bound(place)).min();
            }
            if let Some(over) = self.bounds[place].and_then(|bound| bound.checked_add(1)) {
                let over = self.at_least(place, over);
                self.clause([!over]);
                self.method = STATE_EQUATION;
            }
        }
        for unit in
            board.invariants().iter().filter(|it| it.value(board.net.initial()) == 1u8.into())
        {
            let marked = Vec::from_iter(unit.support().map(|place| self.marked(place.index())));
            self.solver.exactly_one(&marked);
        }
    }

    /// Bad markings are those that enable nothing.
    pub(super) fn against_dead_ends(model: &'m Model, budget: &Budget) -> Self {
        let mut this = Self::new(model, budget);
        for transition in 0..model.transitions() {
            this.clause(this.guards(transition).into_iter().map(|guard| !guard));
        }
        this
    }

    /// Bad markings are those whose empty places form a siphon. The net must have no weights.
    pub(super) fn against_empty_siphons(model: &'m Model, budget: &Budget) -> Self {
        let mut this = Self::new(model, budget);
        let marked: Vec<Lit> = (0..model.places()).map(|place| this.marked(place)).collect();
        for touches in &model.touches {
            let starved = touches.iter().filter(|it| it.needs()).map(|it| !marked[it.place]);
            for output in touches.iter().filter(|touch| touch.raises()) {
                this.clause(starved.clone().chain([marked[output.place]]));
            }
        }
        let inputs = (0..model.places())
            .filter(|place| model.around[*place].iter().any(|(_, it)| it.needs()));
        this.clause(inputs.map(|place| !marked[place]));
        this
    }

    /// The method by which no bad marking is reachable, if so many proposals are enough to show it.
    pub(super) fn prove(
        &mut self,
        proposals: usize,
        use_equation: bool,
        pace: &mut Pace,
    ) -> Result<Option<Method>, Stopped> {
        for _ in 0..proposals {
            pace.check()?;
            match self.propose(&[], &pace.board.budget) {
                Some(false) => return Ok(Some(self.method)),
                Some(true) => {}
                None => break,
            }
            let ranges = self.proposed_ranges();
            if !self.add_traps(&ranges) {
                let refute = || linear::refute(self.model, &ranges, &[], &pace.board.budget);
                let Some((weights, _)) = use_equation.then(refute).flatten() else { break };
                self.rule_out(&ranges, &weights, []);
            }
        }
        Ok(None)
    }

    /// Whether there is a further proposal that meets the demands, unless that is too hard to tell.
    pub(super) fn propose(&mut self, demands: &[Lit], budget: &Budget) -> Option<bool> {
        // One hard formula must not keep the core from the other engines.
        self.solver.keep_to(&budget.clone().with_time(std::time::Duration::from_millis(400)));
        loop {
            let is_possible = self.solver.solve(demands).ok()?;
            if !is_possible || !self.exclude_pairs() {
                return Some(is_possible);
            }
        }
    }

    /// Whether the proposal has counts that never come together. No later one has the same.
    fn exclude_pairs(&mut self) -> bool {
        let Some(pairs) = self.pairs else { return false };
        let counts = self.proposed_ranges().into_iter().enumerate();
        let counts = counts.map(|(place, (least, _))| (place, least.min(pairs.highest(place))));
        let claims: Vec<(usize, u64)> = counts.filter(|(_, count)| *count > 0).collect();
        let mut has_excluded = false;
        for (index, &ours) in claims.iter().enumerate() {
            let rivals = claims[..index].iter().filter(|theirs| !pairs.allows(ours, **theirs));
            for &theirs in rivals.take(MOST_OVERLAP) {
                self.clause([ours, theirs].map(|(place, count)| !self.known(place, count)));
                (has_excluded, self.method) = (true, pairs::METHOD);
            }
        }
        has_excluded
    }

    pub(super) fn proposed_ranges(&self) -> Vec<Range> {
        self.at_least.iter().map(|counts| self.proposed_range(counts)).collect()
    }

    /// Whether the proposal empties a marked trap. No later one empties the same.
    pub(super) fn add_traps(&mut self, ranges: &[Range]) -> bool {
        let traps = marked_traps(self.model, ranges.iter().map(|(least, _)| *least == 0).collect());
        for trap in &traps {
            self.clause(trap.iter().map(|place| self.marked(*place)).collect::<Vec<_>>());
        }
        !traps.is_empty()
    }

    fn proposed_range(&self, counts: &BTreeMap<u64, Lit>) -> Range {
        let holds = |literal: &Lit| self.solver.is_true(*literal);
        let least = counts.iter().rev().find(|(_, it)| holds(it)).map_or(0, |(count, _)| *count);
        (least, counts.keys().find(|count| **count > least).map(|count| count - 1))
    }

    /// Some place has to leave its range in the direction that lowers the weighted count, or else
    /// one of the other literals is true.
    pub(super) fn rule_out(
        &mut self,
        ranges: &[Range],
        weights: &[i128],
        others: impl IntoIterator<Item = Lit>,
    ) {
        let places = ranges.iter().zip(weights).zip(&self.at_least);
        let ways_out =
            places.filter_map(|(((least, most), weight), at_least)| match weight.signum() {
                1 => at_least.get(least).map(|literal| !*literal),
                -1 => at_least.get(&((*most)? + 1)).copied(),
                _ => None,
            });
        self.clause(ways_out.chain(others).collect::<Vec<_>>());
        self.method = STATE_EQUATION;
    }

    fn marked(&self, place: usize) -> Lit {
        self.at_least[place][&1]
    }

    fn clause(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.solver.require(literals);
    }
}

/// Small traps among these places, each of which holds a token at the start.
fn marked_traps(model: &Model, mut inside: Vec<bool>) -> Vec<Vec<usize>> {
    let marks = |touch: &&Touch| touch.raises() || !touch.reset && touch.least > touch.take;
    let outputs =
        |transition: usize| model.touches[transition].iter().filter(marks).map(|it| it.place);
    let mut left: Vec<usize> = (0..model.transitions())
        .map(|it| outputs(it).filter(|place| inside[*place]).count())
        .collect();
    let mut leaking: Vec<usize> = (0..model.transitions()).filter(|it| left[*it] == 0).collect();
    while let Some(transition) = leaking.pop() {
        for touch in model.touches[transition].iter().filter(|touch| touch.lowers()) {
            if std::mem::take(&mut inside[touch.place]) {
                for (feeder, _) in model.around[touch.place].iter().filter(|(_, it)| marks(&it)) {
                    left[*feeder] -= 1;
                    leaking.extend((left[*feeder] == 0).then_some(*feeder));
                }
            }
        }
    }
    let (mut traps, mut size, mut last_in) = (Vec::new(), 0, vec![None; model.places()]);
    for seed in (0..model.places()).filter(|place| inside[*place] && model.initial[*place] > 0) {
        if last_in[seed].is_some() {
            continue;
        } else if size > MOST_OVERLAP * model.places() {
            break;
        }
        last_in[seed] = Some(seed);
        let (mut trap, mut done) = (vec![seed], 0);
        while let Some(&place) = trap.get(done) {
            done += 1;
            for (taker, _) in model.around[place].iter().filter(|(_, touch)| touch.lowers()) {
                if !outputs(*taker).any(|output| last_in[output] == Some(seed))
                    && let Some(output) = outputs(*taker).find(|output| inside[*output])
                {
                    last_in[output] = Some(seed);
                    trap.push(output);
                }
            }
        }
        size += trap.len();
        traps.push(trap);
    }
    traps
}
