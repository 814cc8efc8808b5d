//! The sets that formulas are built from: sums, enabledness, and one step backwards.

use foldhash::HashMap;

use super::events::{Move, NOTHING, StepId};
use super::forest::{EMPTY, Edge, Outcome, Set, UNIT};
use super::saturation::Diagram;
use crate::structure::Inequality;

/// Marks the remembered results of a step back, by a chain or by any transition.
const BACK: u32 = 1 << 31;
const ANY: u32 = u32::MAX;

/// A weighted count of tokens, and what is known of it for each node.
pub(super) struct Sum {
    factors: HashMap<usize, i128>,
    /// No level below this one counts.
    lowest: usize,
    ranges: HashMap<Set, (i128, i128)>,
    selected: HashMap<(Set, i128), Set>,
}

impl Diagram<'_, '_> {
    pub(super) fn sum(&self, sum: &Inequality) -> Sum {
        let factors: HashMap<usize, i128> =
            sum.terms.iter().map(|(place, by)| (place.index(), (*by).into())).collect();
        let levels = &self.events.levels;
        let counts =
            |level: &usize| levels[*level].places.iter().any(|it| factors.contains_key(it));
        let lowest = (1..levels.len()).find(counts).unwrap_or(levels.len());
        Sum { factors, lowest, ranges: HashMap::default(), selected: HashMap::default() }
    }

    fn share(&self, sum: &Sum, level: usize, value: u32) -> i128 {
        let marked = self.events.counts(level, value).filter(|(_, tokens)| *tokens > 0);
        marked
            .filter_map(|(place, tokens)| Some(sum.factors.get(&place)? * i128::from(tokens)))
            .sum()
    }

    /// The least and the most that the sum comes to in a set that is not empty.
    pub(super) fn range(&mut self, sum: &mut Sum, level: usize, set: Set) -> Outcome<(i128, i128)> {
        if level < sum.lowest {
            return Ok((0, 0));
        } else if let Some(known) = sum.ranges.get(&set) {
            return Ok(*known);
        }
        self.forest.spend(4 * self.forest.span(set).len())?;
        let mut range = (i128::MAX, i128::MIN);
        for position in self.forest.span(set) {
            let Edge { value, child } = self.forest.edge(position);
            let (share, (least, most)) =
                (self.share(sum, level, value), self.range(sum, level - 1, child)?);
            range = (range.0.min(share + least), range.1.max(share + most));
        }
        sum.ranges.insert(set, range);
        Ok(range)
    }

    /// The members in which the sum is at least so much.
    pub(super) fn at_least(
        &mut self,
        sum: &mut Sum,
        least: i128,
        level: usize,
        set: Set,
    ) -> Outcome {
        let range = self.range(sum, level, set)?;
        if least <= range.0 || least > range.1 {
            return Ok(if least <= range.0 { set } else { EMPTY });
        } else if let Some(known) = sum.selected.get(&(set, least)) {
            return Ok(*known);
        }
        self.forest.spend(4 * self.forest.span(set).len())?;
        let start = self.forest.begin();
        for position in self.forest.span(set) {
            let Edge { value, child } = self.forest.edge(position);
            let child =
                self.at_least(sum, least - self.share(sum, level, value), level - 1, child)?;
            self.forest.push(Edge { value, child });
        }
        let selected = self.forest.finish(start)?;
        sum.selected.insert((set, least), selected);
        Ok(selected)
    }

    /// The members of `within` from which one step that changes something leads into the target.
    pub(super) fn before(&mut self, level: usize, target: Set, within: Set) -> Outcome {
        if level == 0 || target == EMPTY || within == EMPTY {
            return Ok(EMPTY);
        } else if let Some(known) = self.forest.recall([ANY, target, within]) {
            return Ok(known);
        }
        let start = self.forest.begin();
        for position in self.forest.span(within) {
            let Edge { value, child: room } = self.forest.edge(position);
            let mut child = self.before(level - 1, self.forest.child(target, value), room)?;
            let moves = self.events.moves_from(level, value);
            self.forest.spend(moves.len())?;
            for position in moves {
                if child == room {
                    break;
                }
                let Move { to, below, .. } = self.events.moves[position];
                let more =
                    self.before_chain(below, level - 1, self.forest.child(target, to), room)?;
                child = self.forest.union(child, more)?;
            }
            self.forest.push(Edge { value, child });
        }
        let before = self.forest.finish(start)?;
        self.forest.remember([ANY, target, within], before)
    }

    pub(super) fn common(&mut self, a: Set, b: Set) -> Outcome {
        self.before_chain(NOTHING, self.events.top(), a.min(b), a.max(b))
    }

    fn before_chain(&mut self, step: StepId, level: usize, target: Set, within: Set) -> Outcome {
        if target == EMPTY || within == UNIT || step == NOTHING && target == within {
            return Ok(target);
        } else if let Some(known) = self.forest.recall([BACK | step, target, within]) {
            return Ok(known);
        }
        self.forest.spend(self.forest.span(within).len())?;
        let start = self.forest.begin();
        for position in self.forest.span(within) {
            let Edge { value, child: room } = self.forest.edge(position);
            if let Some((to, below)) = self.events.follow(step, level, value) {
                let child =
                    self.before_chain(below, level - 1, self.forest.child(target, to), room)?;
                self.forest.push(Edge { value, child });
            }
        }
        let before = self.forest.finish(start)?;
        self.forest.remember([BACK | step, target, within], before)
    }
}
