//! States that are found as they are asked for, and how much of them a search may see.

use std::ops::Range;

use super::Trace;
use super::terms::{Node, Term, Terms};
use crate::Stopped;
use crate::graph::Edge;

/// State 0 is the initial one. `None` is what the space cannot know.
pub(crate) trait Space {
    /// The positions of the state's edges.
    fn expand(&mut self, state: usize) -> Result<Option<Range<usize>>, Stopped>;

    fn edge(&self, state: usize, position: usize) -> Edge;

    fn transition(&self, edge: Edge) -> usize;

    fn meets(&mut self, atom: usize, state: usize) -> Option<bool>;

    fn meter(&mut self) -> &mut Meter;

    /// Looks at the budget.
    fn beat(&mut self) -> Result<(), Stopped>;

    /// Counts work, and gives all that has been done.
    #[inline]
    fn spend(&mut self, work: usize) -> Result<u64, Stopped> {
        let meter = self.meter();
        meter.work += work as u64;
        let work = meter.work;
        if work >= meter.next_beat {
            meter.next_beat = work + (1 << 14);
            self.beat()?;
        }
        Ok(work)
    }

    /// The value of a plain term.
    fn value(&mut self, terms: &Terms, term: Term, state: usize) -> Option<bool> {
        let holds = match terms.node(term) {
            Node::Atom(atom) => self.meets(*atom, state)?,
            Node::All(parts) => {
                let mut values = parts.iter().map(|part| self.value(terms, *part, state));
                values.find(|value| *value != Some(true)).unwrap_or(Some(true))?
            }
            _ => true,
        };
        Some(holds != term.is_negated())
    }

    fn trace(&self, stem: &[Edge], cycle: &[Edge]) -> Trace {
        let run = |edges: &[Edge]| Vec::from_iter(edges.iter().map(|it| self.transition(*it)));
        Trace { edges: [stem, cycle].concat(), ..Trace::along(&run(stem), &run(cycle)) }
    }
}

#[derive(Default)]
pub(crate) struct Meter {
    pub(crate) work: u64,
    next_beat: u64,
    /// What the searches hold beside the space.
    pub(crate) bytes: usize,
}

/// How one attempt searches.
#[derive(Clone, Copy)]
pub(in crate::behaviour) struct Effort {
    /// Tells attempts apart, and picks the order of the edges.
    pub(in crate::behaviour) number: u32,
    pub(in crate::behaviour) work: u64,
    /// What a search within a search may take of it.
    pub(in crate::behaviour) inner: u64,
    pub(in crate::behaviour) deepest: usize,
}

impl Effort {
    /// A thorough attempt, and then one that is cheaper and gives up on what is hard, since an
    /// easy witness may lie just beside it.
    pub(in crate::behaviour) fn of_round(round: u32) -> [Self; 2] {
        let work = 3u64.saturating_pow(round).saturating_mul(1 << 14).min(1 << 60);
        let thorough = Self { number: 2 * round, work, inner: work, deepest: usize::MAX };
        let hasty = Self { number: 2 * round + 1, work: work / 2, ..thorough };
        match round % 2 {
            0 => [thorough, Self { inner: work / 32, deepest: 3 + 2 * round as usize, ..hasty }],
            _ => [thorough, Self { inner: work.isqrt() * 8, ..hasty }],
        }
    }

    /// Which of a state's edges to follow at this turn.
    #[inline]
    pub(in crate::behaviour) fn pick(
        &self,
        state: usize,
        edges: &Range<usize>,
        turn: usize,
    ) -> usize {
        let first = match self.number % 6 {
            0 => 0,
            4 => return edges.end - 1 - turn,
            _ => {
                let mixed = (state as u32 ^ self.number << 20).wrapping_mul(0x9E37_79B9);
                ((u64::from(mixed) * edges.len() as u64) >> 32) as usize
            }
        };
        let at = first + turn;
        edges.start + if at < edges.len() { at } else { at - edges.len() }
    }
}

/// A number for each state, at first 0. A search that sees few states pays for few.
#[derive(Default)]
pub(in crate::behaviour) struct Table(Vec<Option<Box<[u32; PAGE]>>>);

const PAGE: usize = 1 << 9;

impl Table {
    #[inline]
    pub(in crate::behaviour) fn get(&self, state: usize) -> u32 {
        self.0.get(state / PAGE).and_then(Option::as_ref).map_or(0, |page| page[state % PAGE])
    }

    #[inline]
    pub(in crate::behaviour) fn set(&mut self, state: usize, value: u32, meter: &mut Meter) {
        if self.0.len() <= state / PAGE {
            self.0.resize_with(state / PAGE + 1, || None);
        }
        let page = self.0[state / PAGE].get_or_insert_with(|| {
            meter.bytes += 4 * PAGE;
            Box::new([0; PAGE])
        });
        page[state % PAGE] = value;
    }

    pub(in crate::behaviour) fn release(self, meter: &mut Meter) {
        meter.bytes -= 4 * PAGE * self.0.iter().flatten().count();
    }
}
