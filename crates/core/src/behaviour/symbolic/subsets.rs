//! The parts of a set of markings that the properties ask about, and a run to any member.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use foldhash::HashMap;

use super::events::{NOTHING, StepId, THROUGH};
use super::forest::{EMPTY, Edge, Outcome, Set};
use super::saturation::{Diagram, FIRED, Gain};

/// The operations whose results are remembered, each marked by a number that is no set.
#[derive(Clone, Copy)]
#[repr(u32)]
enum Operation {
    Disabling = FIRED - 1,
    Dead = FIRED - 2,
    Difference = FIRED - 3,
    Crowded = FIRED - 4,
    Covering = FIRED - 5,
}

type Histories = HashMap<(StepId, Set), Rc<[Gain]>>;

impl Diagram<'_, '_> {
    /// The set with each child replaced.
    fn rebuilt(
        &mut self,
        operation: Operation,
        argument: u32,
        set: Set,
        mut child: impl FnMut(&mut Self, Edge) -> Outcome,
    ) -> Outcome {
        let key = [argument, set, operation as u32];
        if let Some(known) = self.forest.recall(key) {
            return Ok(known);
        }
        let start = self.forest.begin();
        for position in self.forest.span(set) {
            let edge = self.forest.edge(position);
            let child = child(self, edge)?;
            self.forest.push(Edge { child, ..edge });
        }
        let result = self.forest.finish(start)?;
        self.forest.remember(key, result)
    }

    pub(super) fn difference(&mut self, set: Set, others: Set) -> Outcome {
        match () {
            () if set == others => Ok(EMPTY),
            () if set == EMPTY || others == EMPTY => Ok(set),
            () => self.rebuilt(Operation::Difference, others, set, |this, edge| {
                this.difference(edge.child, this.forest.child(others, edge.value))
            }),
        }
    }

    /// The members in which the chain cannot fire.
    pub(super) fn disabling(&mut self, step: StepId, level: usize, set: Set) -> Outcome {
        if step == NOTHING || set == EMPTY {
            return Ok(EMPTY);
        }
        self.rebuilt(Operation::Disabling, step, set, |this, edge| {
            this.disabling_under(step, level, edge)
        })
    }

    fn disabling_under(&mut self, step: StepId, level: usize, edge: Edge) -> Outcome {
        match self.events.follow(step, level, edge.value) {
            Some((_, below)) => self.disabling(below, level - 1, edge.child),
            None => Ok(edge.child),
        }
    }

    /// The members that enable none of the transitions, which `name` always stands for.
    pub(super) fn disabling_all(&mut self, name: u32, transitions: &[usize], set: Set) -> Outcome {
        let chain = |it: &usize| (self.events.level_of(*it), self.events.chains[*it]);
        let mut chains: Vec<(usize, StepId)> = transitions.iter().map(chain).collect();
        chains.sort_unstable();
        self.dead(name, &chains, self.events.top(), set)
    }

    /// The chains are those that start on this level or below, sorted by level.
    fn dead(&mut self, name: u32, chains: &[(usize, StepId)], level: usize, set: Set) -> Outcome {
        if chains.is_empty() || level == 0 {
            return Ok(if chains.is_empty() { set } else { EMPTY });
        }
        let (lower, here) = chains.split_at(chains.partition_point(|it| it.0 < level));
        self.rebuilt(Operation::Dead, name, set, |this, edge| {
            let mut child = this.dead(name, lower, level - 1, edge.child)?;
            for (_, chain) in here {
                if child != EMPTY {
                    child = this.disabling_under(*chain, level, Edge { child, ..edge })?;
                }
            }
            Ok(child)
        })
    }

    /// The members with several tokens on some place.
    pub(super) fn crowded(&mut self, level: usize, set: Set) -> Outcome {
        self.rebuilt(Operation::Crowded, 0, set, |this, edge| {
            let is_crowded = this.events.counts(level, edge.value).any(|(_, tokens)| tokens > 1);
            if is_crowded { Ok(edge.child) } else { this.crowded(level - 1, edge.child) }
        })
    }

    /// The members that hold at least the goal, which has to be the same in every call.
    pub(super) fn covering(&mut self, goal: &[u64], level: usize, set: Set) -> Outcome {
        if level == 0 {
            return Ok(set);
        }
        self.rebuilt(Operation::Covering, 0, set, |this, edge| {
            let covers =
                this.events.counts(level, edge.value).all(|(place, tokens)| tokens >= goal[place]);
            if covers { this.covering(goal, level - 1, edge.child) } else { Ok(EMPTY) }
        })
    }

    /// A run from the initial marking to a member of the set. It retraces the saturation: each node
    /// on the way is closed once more, from cached results, to see which firing first gave what.
    pub(super) fn run_to(&mut self, initial: Set, set: Set) -> Outcome<Vec<usize>> {
        let (mut values, mut run) = (self.forest.pick(set), Vec::new());
        self.retrace(THROUGH, initial, &mut values, &mut run, &mut Histories::default())?;
        run.reverse();
        Ok(run)
    }

    /// Takes `values` back to the member of `set` on which the chain fired, and appends what fired
    /// after the chain, last first.
    fn retrace(
        &mut self,
        step: StepId,
        set: Set,
        values: &mut [u32],
        run: &mut Vec<usize>,
        histories: &mut Histories,
    ) -> Outcome<()> {
        let level = values.len();
        let Some((value, lower)) = values.split_last_mut().filter(|_| step != NOTHING) else {
            return Ok(());
        };
        let gains = match histories.entry((step, set)) {
            Entry::Occupied(known) => Rc::clone(known.get()),
            Entry::Vacant(unknown) => {
                let mut gains = Vec::new();
                self.fire_anew(step, level, set, &mut |gain| gains.push(gain))?;
                gains.sort_by_key(|gain| gain.to);
                self.events.bytes += 64 + size_of_val(gains.as_slice());
                Rc::clone(unknown.insert(gains.into()))
            }
        };
        loop {
            self.forest.other_bytes = self.events.bytes + 64 * run.len();
            self.forest.spend(level)?;
            let mut to_value = gains[gains.partition_point(|gain| gain.to < *value)..].iter();
            let first = to_value.find(|gain| self.forest.contains(gain.image, lower));
            let gain = first.expect("a node has no member that it did not gain");
            self.retrace(gain.below, gain.source, lower, run, histories)?;
            *value = gain.from;
            match gain.transition {
                Some(transition) => run.push(transition as usize),
                None => return Ok(()),
            }
        }
    }
}
