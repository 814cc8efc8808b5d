//! Proofs without a search. A solver proposes a bad marking; a trap that it empties, or the state
//! equation, rules it out together with all that are like it, until no proposal is left.

use std::collections::BTreeMap;

use super::linear::{self, Range};
use crate::behaviour::model::{Model, Touch};
use crate::behaviour::pace::Pace;
use crate::solve::{Lit, Sat};
use crate::{Budget, Method, Stopped};

const TRAPS: Method = Method("siphons and traps");
const STATE_EQUATION: Method = Method("state equation");

/// In how many of one proposal's traps a place lies on average, at most; it keeps a proposal linear.
const MOST_OVERLAP: usize = 16;

pub(super) struct Prover<'m> {
    model: &'m Model,
    solver: Sat,
    /// For each place and some counts, that it holds at least so many tokens; 1 is among them.
    at_least: Vec<BTreeMap<u64, Lit>>,
    method: Method,
}

impl<'m> Prover<'m> {
    fn new(model: &'m Model, budget: &Budget) -> Self {
        // One hard formula must not keep the core from the other engines.
        let solver = Sat::new(&budget.clone().with_time(std::time::Duration::from_secs(1)));
        let mut this = Self { model, solver, at_least: Vec::new(), method: TRAPS };
        for around in &model.around {
            let guards =
                around.iter().flat_map(|(_, touch)| [touch.least, touch.most.wrapping_add(1)]);
            let counts: std::collections::BTreeSet<u64> =
                guards.chain([1]).filter(|count| *count > 0).collect();
            let literals: Vec<Lit> = counts.iter().map(|_| this.solver.variable()).collect();
            literals.windows(2).for_each(|pair| this.clause([pair[0], !pair[1]]));
            this.at_least.push(counts.into_iter().zip(literals).collect());
        }
        this
    }

    /// Bad markings are those that enable nothing.
    pub(super) fn against_dead_ends(model: &'m Model, budget: &Budget) -> Self {
        let mut this = Self::new(model, budget);
        for touches in &model.touches {
            let obstacles = touches.iter().flat_map(|touch| {
                let literal = |count| this.at_least[touch.place].get(&count).copied();
                [literal(touch.least).map(|enough| !enough), literal(touch.most.wrapping_add(1))]
            });
            this.clause(obstacles.flatten().collect::<Vec<_>>());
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
            match self.solver.solve(&[]) {
                Ok(false) => return Ok(Some(self.method)),
                Ok(true) => {}
                Err(_) => break,
            }
            let ranges: Vec<Range> =
                self.at_least.iter().map(|counts| self.proposed_range(counts)).collect();
            let traps =
                marked_traps(self.model, ranges.iter().map(|(least, _)| *least == 0).collect());
            if traps.is_empty() {
                let refute = || linear::refute(self.model, &ranges, &pace.board.budget);
                let weights = use_equation.then(refute).flatten();
                let Some(weights) = weights else { break };
                self.rule_out(&ranges, &weights);
            }
            for trap in traps {
                self.clause(trap.into_iter().map(|place| self.marked(place)).collect::<Vec<_>>());
            }
        }
        Ok(None)
    }

    fn proposed_range(&self, counts: &BTreeMap<u64, Lit>) -> Range {
        let holds = |literal: &Lit| self.solver.is_true(*literal);
        let least = counts.iter().rev().find(|(_, it)| holds(it)).map_or(0, |(count, _)| *count);
        (least, counts.keys().find(|count| **count > least).map(|count| count - 1))
    }

    /// Some place has to leave its range in the direction that lowers the weighted count.
    fn rule_out(&mut self, ranges: &[Range], weights: &[i128]) {
        let places = ranges.iter().zip(weights).zip(&self.at_least);
        let ways_out =
            places.filter_map(|(((least, most), weight), at_least)| match weight.signum() {
                1 => at_least.get(least).map(|literal| !*literal),
                -1 => at_least.get(&((*most)? + 1)).copied(),
                _ => None,
            });
        self.clause(ways_out.collect::<Vec<_>>());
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
