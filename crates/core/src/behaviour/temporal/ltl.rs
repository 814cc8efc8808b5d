//! LTL: a search for a run that the automaton of the negated formula accepts.

use std::ops::Range;

use foldhash::fast::RandomState;
use indexmap::IndexSet;

use super::Trace;
use super::automaton::{Automaton, Choice};
use super::lasso::{Demands, Link, Listed};
use super::space::{Effort, Space, Table};
use super::terms::Terms;
use crate::Stopped;

const CLOSED: u32 = 1;
/// Plus the pair's position among those whose component is not complete.
const OPEN: u32 = 2;

/// A state of the space, and one of the automaton that is about to read it.
type Pair = (usize, usize);

/// The positions of a pair's choices, and of its edges.
type Ways = (Range<usize>, Range<usize>);

pub(super) enum Found {
    Run(Trace),
    Nothing,
    NotYet,
}

pub(super) struct Ltl<'a, S> {
    pub(super) space: &'a mut S,
    pub(super) terms: &'a Terms,
    pub(super) demands: &'a Demands,
    pub(super) automaton: &'a mut Automaton,
}

struct Frame {
    state: usize,
    position: usize,
    ways: Ways,
    turn: usize,
}

/// A component that is not complete, and what all steps put off: those within it, and the one into it.
struct Root {
    position: usize,
    within: u128,
    into: u128,
}

impl<S: Space> Ltl<'_, S> {
    /// A choice that owes nothing comes alone, and needs no edges.
    fn ways(&mut self, (state, owed): Pair) -> Result<Option<Ways>, Stopped> {
        let choices = self.automaton.choose(owed, |it| self.space.value(self.terms, it, state));
        let Some(choices) = choices else { return Ok(None) };
        if choices.is_empty() || self.is_done(&choices) {
            return Ok(Some((choices, 0..0)));
        }
        Ok(self.space.expand(state)?.map(|edges| (choices, edges)))
    }

    fn is_done(&self, choices: &Range<usize>) -> bool {
        !choices.is_empty() && self.automaton.choices[choices.start].to == Automaton::DONE
    }

    /// Breadth first, which gives short runs and can tell fair loops.
    pub(super) fn list(
        &mut self,
        work: u64,
        is_inside: impl Fn(Pair) -> bool,
    ) -> Result<Found, Stopped> {
        let held = self.space.meter().bytes;
        let found = self.list_pairs(work, is_inside);
        self.space.meter().bytes = held;
        found
    }

    fn list_pairs(
        &mut self,
        work: u64,
        is_inside: impl Fn(Pair) -> bool,
    ) -> Result<Found, Stopped> {
        let end = self.space.spend(0)?.saturating_add(work);
        let mut pairs = IndexSet::<Pair, RandomState>::from_iter([(0, Automaton::START)]);
        let (mut listed, mut is_whole) = (Listed { states: vec![0], links: Vec::new() }, true);
        while let Some(&pair) = pairs.get_index(listed.links.len()) {
            let (ways, mut links) = (self.ways(pair)?, Vec::new());
            is_whole &= ways.is_some();
            let (choices, edges) = ways.unwrap_or_default();
            if self.is_done(&choices) {
                let path = listed.path_to(listed.links.len());
                let ends_dead = path.iter().any(|link| link.event.is_none());
                let trace = self.space.trace(&listed.edges(&path), &[]);
                return Ok(Found::Run(Trace { ends_dead, ..trace }));
            }
            for &Choice { to: owed, postponed } in &self.automaton.choices[choices] {
                let steps = edges.clone().map(|position| self.space.edge(pair.0, position));
                let steps = steps.map(|edge| (Some(edge.event() as u32), edge.target()));
                for (event, state) in steps.chain(edges.is_empty().then_some((None, pair.0))) {
                    if is_inside((state, owed)) {
                        let (to, is_new) = pairs.insert_full((state, owed));
                        listed.states.extend(is_new.then_some(state));
                        links.push(Link { to, event, postponed });
                    }
                }
            }
            self.space.meter().bytes += 128 + 2 * size_of_val(&*links);
            let work = self.space.spend(8 + 4 * links.len())?;
            listed.links.push(links);
            if work >= end {
                break;
            }
        }
        let Some(component) = listed.fair_component(self.space, self.demands)? else {
            is_whole &= listed.links.len() == pairs.len();
            return Ok(if is_whole { Found::Nothing } else { Found::NotYet });
        };
        let (stem, cycle) = listed.lasso(self.space, self.demands, &component)?;
        Ok(Found::Run(Trace { ends_dead: cycle.is_empty(), ..self.space.trace(&stem, &cycle) }))
    }

    /// Depth first, keeping no steps, and stopping at the first loop that will do (Couvreur).
    /// If that loop is unfair, the answer is left to [`list`](Self::list).
    pub(super) fn dive(&mut self, effort: Effort) -> Result<Found, Stopped> {
        let mut tables = Vec::new();
        let found = match self.descend(effort, &mut tables)? {
            Some(false) => Found::Nothing,
            None => Found::NotYet,
            Some(true) => {
                let is_open =
                    |(state, owed): Pair| tables.get(owed).is_some_and(|it| it.get(state) >= OPEN);
                match self.list(u64::MAX, is_open)? {
                    Found::Nothing => Found::NotYet,
                    found => found,
                }
            }
        };
        tables.into_iter().for_each(|table| table.release(self.space.meter()));
        Ok(found)
    }

    /// Whether there is an accepted run, which then lies among the open pairs.
    fn descend(
        &mut self,
        effort: Effort,
        tables: &mut Vec<Table>,
    ) -> Result<Option<bool>, Stopped> {
        let end = self.space.spend(0)? + effort.work;
        let (mut path, mut roots) = (Vec::<Frame>::new(), Vec::<Root>::new());
        let (mut open, mut is_whole) = (Vec::<[u32; 2]>::new(), true);
        let mut next = Some(((0, Automaton::START), 0));
        loop {
            if let Some(((state, owed), mut postponed)) = next.take() {
                if tables.len() <= owed {
                    tables.resize_with(owed + 1, Table::default);
                }
                match tables[owed].get(state) {
                    CLOSED => {}
                    0 if path.len() > effort.deepest => is_whole = false,
                    0 => {
                        let ways = self.ways((state, owed))?;
                        is_whole &= ways.is_some();
                        let (ways, position) = (ways.unwrap_or_default(), open.len());
                        tables[owed].set(state, OPEN + position as u32, self.space.meter());
                        if self.is_done(&ways.0) {
                            return Ok(Some(true));
                        } else if self.space.spend(6 + ways.0.len() * ways.1.len())? >= end {
                            return Ok(None);
                        }
                        open.push([state as u32, owed as u32]);
                        roots.push(Root { position, within: u128::MAX, into: postponed });
                        path.push(Frame { state, position, ways, turn: 0 });
                    }
                    mark => {
                        let position = (mark - OPEN) as usize;
                        while let Some(root) = roots.pop_if(|root| root.position > position) {
                            postponed &= root.within & root.into;
                        }
                        let root = roots.last_mut().expect("an open pair has a root");
                        root.within &= postponed;
                        if root.within == 0 {
                            return Ok(Some(true));
                        }
                    }
                }
            }
            let Some(Frame { state, position, ways: (choices, edges), turn }) = path.last_mut()
            else {
                return Ok(is_whole.then_some(false));
            };
            if choices.start < choices.end {
                let Choice { to, postponed } = self.automaton.choices[choices.start];
                let target = match edges.len() {
                    0 => *state,
                    _ => self.space.edge(*state, effort.pick(*state, edges, *turn)).target(),
                };
                next = Some(((target, to), postponed));
                *turn += 1;
                if *turn >= edges.len() {
                    (choices.start, *turn) = (choices.start + 1, 0);
                }
                continue;
            }
            let position = *position;
            path.pop();
            if roots.pop_if(|root| root.position == position).is_some() {
                for [state, owed] in open.drain(position..) {
                    tables[owed as usize].set(state as usize, CLOSED, self.space.meter());
                }
            }
        }
    }
}
