//! CTL, locally: a subformula is judged in a state only when that is asked, and at most once.
//! A search that runs out of effort answers `None`, and the others make do without it.

use std::ops::Range;

use foldhash::fast::RandomState;
use indexmap::IndexSet;

use super::lasso::{Demands, Link, Listed};
use super::space::{Effort, Space, Table};
use super::terms::{Node, Term, Terms};
use crate::Stopped;

const HOLDS: u32 = 1;
const FAILS: u32 = 2;
/// Plus the number of the attempt that could not tell.
const UNKNOWN: u32 = 3;
/// Plus the state's position among those whose component is not complete.
const OPEN: u32 = 1 << 10;

pub(in crate::behaviour) struct Ctl<'a, S> {
    pub(in crate::behaviour) space: &'a mut S,
    pub(in crate::behaviour) terms: &'a Terms,
    pub(in crate::behaviour) demands: &'a Demands,
    /// For each node, what is known in each state. It outlives the attempt.
    pub(in crate::behaviour) tables: &'a mut Vec<Table>,
    pub(in crate::behaviour) effort: Effort,
    /// The work at which the search in progress gives up.
    pub(in crate::behaviour) end: Option<u64>,
}

struct Frame {
    state: usize,
    position: usize,
    edges: Range<usize>,
    turn: usize,
}

/// A search for strongly connected components, by Gabow's two stacks.
#[derive(Default)]
struct Stacks {
    path: Vec<Frame>,
    open: Vec<u32>,
    /// Where each component starts in `open`, and whether it leads to something unknown.
    roots: Vec<(usize, bool)>,
}

impl Stacks {
    fn doubt(&mut self, is_unknown: bool) {
        self.roots.last_mut().into_iter().for_each(|root| root.1 |= is_unknown);
    }
}

impl<S: Space> Ctl<'_, S> {
    pub(in crate::behaviour) fn value(
        &mut self,
        term: Term,
        state: usize,
    ) -> Result<Option<bool>, Stopped> {
        let terms = self.terms;
        if terms.is_plain(term) {
            return Ok(self.space.value(terms, term, state));
        }
        let value = match terms.node(term) {
            Node::All(parts) => {
                let mut all = Some(true);
                for part in parts {
                    match self.value(*part, state)? {
                        Some(true) => {}
                        Some(false) => return Ok(Some(term.is_negated())),
                        None => all = None,
                    }
                }
                all
            }
            _ => self.temporal(term, state)?,
        };
        Ok(value.map(|holds| holds != term.is_negated()))
    }

    fn unknown(&self) -> u32 {
        UNKNOWN + self.effort.number
    }

    fn set(&mut self, node: usize, state: usize, mark: u32) {
        self.tables[node].set(state, mark, self.space.meter());
    }

    fn temporal(&mut self, term: Term, state: usize) -> Result<Option<bool>, Stopped> {
        let (node, outer) = (term.node(), self.end);
        if ![HOLDS, FAILS, self.unknown()].contains(&self.tables[node].get(state)) {
            let work = self.space.spend(8)?;
            let end = outer.map_or(work + self.effort.work, |it| it.min(work + self.effort.inner));
            self.end = Some(end);
            match *self.terms.node(term) {
                _ if work >= end => {}
                Node::SomeNext(then) => self.step(node, then, state)?,
                Node::SomeUntil(keep, goal) => self.search(node, [keep, goal], false, state)?,
                Node::SomeUnless(keep, goal) => self.search(node, [keep, goal], true, state)?,
                _ => unreachable!("a CTL formula has no operator of LTL"),
            }
            self.end = outer;
        }
        let mark = self.tables[node].get(state);
        Ok([HOLDS, FAILS].contains(&mark).then_some(mark == HOLDS))
    }

    fn step(&mut self, node: usize, then: Term, state: usize) -> Result<(), Stopped> {
        let Some(edges) = self.space.expand(state)? else { return Ok(()) };
        let mut mark = FAILS;
        for position in edges {
            self.space.spend(1)?;
            match self.value(then, self.space.edge(state, position).target())? {
                Some(false) => {}
                None => mark = self.unknown(),
                Some(true) => {
                    mark = HOLDS;
                    break;
                }
            }
        }
        self.set(node, state, mark);
        Ok(())
    }

    /// Follows the states in which `keep` holds until `goal` does or, if `may_stay`, until a run
    /// ends or loops fairly. Every open state leads to the last one, and so shares its success.
    fn search(
        &mut self,
        node: usize,
        [keep, goal]: [Term; 2],
        may_stay: bool,
        start: usize,
    ) -> Result<(), Stopped> {
        let (mut stacks, mut next, unknown) = (Stacks::default(), Some(start), self.unknown());
        let outcome = loop {
            match next.take().map(|state| (state, self.tables[node].get(state))) {
                None | Some((_, FAILS)) => {}
                Some((_, HOLDS)) => break HOLDS,
                Some((_, OPEN..)) if may_stay && self.demands.is_empty() => break HOLDS,
                Some((_, mark @ OPEN..)) => {
                    while let Some((_, is_unknown)) =
                        stacks.roots.pop_if(|root| root.0 > (mark - OPEN) as usize)
                    {
                        stacks.doubt(is_unknown);
                    }
                }
                Some((_, mark)) if mark == unknown || stacks.path.len() > self.effort.deepest => {
                    stacks.doubt(true);
                }
                Some(_) if Some(self.space.spend(4)?) >= self.end => break unknown,
                Some((state, _)) => {
                    let mark = self.enter(&mut stacks, [keep, goal], may_stay, state)?;
                    self.set(node, state, mark);
                    if mark == HOLDS {
                        break HOLDS;
                    }
                    stacks.doubt(mark == unknown);
                }
            }
            let Some(frame) = stacks.path.last_mut() else { break unknown };
            if frame.turn < frame.edges.len() {
                let position = self.effort.pick(frame.state, &frame.edges, frame.turn);
                frame.turn += 1;
                next = Some(self.space.edge(frame.state, position).target());
                continue;
            }
            let position = frame.position;
            stacks.path.pop();
            if let Some((_, is_unknown)) = stacks.roots.pop_if(|root| root.0 == position) {
                if may_stay && self.loops_fairly(&stacks.open[position..])? {
                    break HOLDS;
                }
                for state in stacks.open.drain(position..) {
                    self.set(node, state as usize, if is_unknown { unknown } else { FAILS });
                }
                stacks.doubt(is_unknown);
            }
        };
        stacks.open.into_iter().for_each(|state| self.set(node, state as usize, outcome));
        Ok(())
    }

    fn enter(
        &mut self,
        stacks: &mut Stacks,
        [keep, goal]: [Term; 2],
        may_stay: bool,
        state: usize,
    ) -> Result<u32, Stopped> {
        let reached = self.value(goal, state)?;
        if reached == Some(true) {
            return Ok(HOLDS);
        }
        let kept = self.value(keep, state)?;
        let edges = if kept == Some(true) { self.space.expand(state)? } else { None };
        Ok(match edges {
            None if [kept, reached] == [Some(false); 2] => FAILS,
            None => self.unknown(),
            Some(edges) if may_stay && edges.is_empty() => HOLDS,
            Some(edges) => {
                self.space.spend(edges.len())?;
                let position = stacks.open.len();
                stacks.open.push(state as u32);
                stacks.roots.push((position, reached.is_none()));
                stacks.path.push(Frame { state, position, edges, turn: 0 });
                OPEN + position as u32
            }
        })
    }

    fn loops_fairly(&mut self, component: &[u32]) -> Result<bool, Stopped> {
        if self.demands.is_empty() {
            return Ok(false);
        }
        let states: IndexSet<usize, RandomState> =
            component.iter().map(|it| *it as usize).collect();
        let mut listed = Listed { states: states.iter().copied().collect(), links: Vec::new() };
        for &state in &states {
            let links = self.space.expand(state)?.unwrap_or_default().filter_map(|position| {
                let edge = self.space.edge(state, position);
                let to = states.get_index_of(&edge.target())?;
                Some(Link { to, event: Some(edge.event() as u32), postponed: 0 })
            });
            listed.links.push(links.collect());
        }
        Ok(listed.fair_component(self.space, self.demands)?.is_some())
    }
}
