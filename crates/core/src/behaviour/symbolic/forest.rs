//! Quasi-reduced multi-valued decision diagrams: every path visits every level, a node lists only
//! the values that lead somewhere, and equal sets are one node. Nodes are never freed.

use crate::Stopped;
use crate::behaviour::index::{Index, hash};
use crate::behaviour::pace::Pace;
use crate::behaviour::pages::{Pages, free_aside};

pub(super) type Set = u32;
pub(super) const EMPTY: Set = 0;
/// The set that holds the marking of no places, below the lowest level.
pub(super) const UNIT: Set = 1;

/// A value above the set that follows it, so that a node's edges sort by value.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) value: u32,
    pub(super) child: Set,
}

impl Edge {
    fn packed(self) -> u64 {
        u64::from(self.value) << 32 | u64::from(self.child)
    }

    fn of(packed: u64) -> Self {
        Self { value: (packed >> 32) as u32, child: packed as u32 }
    }
}

/// An operation was stopped; [`Forest::halted`] says why. It has no size, to keep results in a register.
pub(super) struct Halt;
pub(super) type Outcome<T = Set> = Result<T, Halt>;

/// How much work passes between two looks at the budget.
const BEAT: u64 = 1 << 13;

pub(super) struct Forest<'p, 'b> {
    pub(super) pace: &'p mut Pace<'b>,
    /// `None` if it was the allowance that ran out.
    pub(super) halted: Option<Stopped>,
    pub(super) work: u64,
    pub(super) allowance: u64,
    /// Memory that the user of the forest holds.
    pub(super) other_bytes: usize,
    next_beat: u64,
    edges: Vec<u64>,
    /// Where each node's edges start, and where the last one's end.
    starts: Vec<u32>,
    nodes: Index,
    /// The edges of the nodes that are being built, innermost last.
    stack: Vec<u64>,
    /// Recent unions; a newer one takes the place of an older.
    unions: Pages<[Set; 4]>,
    /// The results of the dearer operations, all of them, each after its three arguments.
    results: Vec<[u32; 4]>,
    result_index: Index,
}

impl<'p, 'b> Forest<'p, 'b> {
    pub(super) fn new(pace: &'p mut Pace<'b>, allowance: u64) -> Self {
        Self {
            pace,
            halted: None,
            work: 0,
            allowance,
            other_bytes: 0,
            next_beat: 0,
            edges: Vec::new(),
            starts: vec![0; 3],
            nodes: Index::default(),
            stack: Vec::new(),
            unions: Pages::Small(vec![[EMPTY; 4]; 1 << 10]),
            results: Vec::new(),
            result_index: Index::default(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The positions of a node's edges, for [`edge`](Self::edge); they stay valid as the forest grows.
    pub(super) fn span(&self, set: Set) -> std::ops::Range<usize> {
        self.starts[set as usize] as usize..self.starts[set as usize + 1] as usize
    }

    pub(super) fn edge(&self, position: usize) -> Edge {
        Edge::of(self.edges[position])
    }

    pub(super) fn edges(&self, set: Set) -> impl Iterator<Item = Edge> + '_ {
        self.edges[self.span(set)].iter().copied().map(Edge::of)
    }

    pub(super) fn child(&self, set: Set, value: u32) -> Set {
        let edges = &self.edges[self.span(set)];
        edges
            .binary_search_by_key(&value, |edge| Edge::of(*edge).value)
            .map_or(EMPTY, |at| Edge::of(edges[at]).child)
    }

    /// The values are those of the levels from the lowest up.
    pub(super) fn contains(&self, set: Set, values: &[u32]) -> bool {
        let follow =
            |set, value: &u32| Some(self.child(set, *value)).filter(|child| *child != EMPTY);
        values.iter().rev().try_fold(set, follow) == Some(UNIT)
    }

    /// One member, made of the values that were met earliest.
    pub(super) fn pick(&self, set: Set) -> Vec<u32> {
        let path =
            std::iter::successors(self.edges(set).next(), |edge| self.edges(edge.child).next());
        let mut values: Vec<u32> = path.map(|edge| edge.value).collect();
        values.reverse();
        values
    }

    pub(super) fn singleton(&mut self, values: &[u32]) -> Outcome {
        values.iter().try_fold(UNIT, |child, &value| {
            let start = self.begin();
            self.push(Edge { value, child });
            self.finish(start)
        })
    }

    /// Begins a node. Its edges are [pushed](Self::push) in the order of their values.
    pub(super) fn begin(&self) -> usize {
        self.stack.len()
    }

    /// Drops the nodes that an operation was building when it halted.
    pub(super) fn abandon(&mut self) {
        self.stack.clear();
    }

    pub(super) fn push(&mut self, edge: Edge) {
        if edge.child != EMPTY {
            self.stack.push(edge.packed());
        }
    }

    pub(super) fn finish(&mut self, start: usize) -> Outcome {
        if self.stack.len() == start {
            return Ok(EMPTY);
        }
        self.spend(self.stack.len() - start)?;
        let (new, edges, starts) = (&self.stack[start..], &mut self.edges, &mut self.starts);
        let (hash, mut slots) = (hash(new), self.nodes.slots_mut());
        let is_it =
            |set: usize| edges[starts[set] as usize..starts[set + 1] as usize].iter().eq(new);
        let set = slots.find(hash, is_it).unwrap_or_else(|free| {
            slots.put(free, hash, starts.len() - 1);
            edges.extend_from_slice(new);
            starts.push(edges.len() as u32);
            starts.len() - 2
        });
        self.stack.truncate(start);
        Ok(set as Set)
    }

    /// What was [remembered](Self::remember) for these arguments.
    pub(super) fn recall(&self, key: [u32; 3]) -> Option<Set> {
        let found =
            self.result_index.slots().find(hash_key(key), |at| self.results[at][..3] == key);
        found.ok().map(|at| self.results[at][3])
    }

    pub(super) fn remember(&mut self, key: [u32; 3], result: Set) -> Outcome {
        self.spend(4)?;
        let (hash, mut slots) = (hash_key(key), self.result_index.slots_mut());
        if let Err(free) = slots.find(hash, |at| self.results[at][..3] == key) {
            slots.put(free, hash, self.results.len());
            self.results.push([key[0], key[1], key[2], result]);
        }
        Ok(result)
    }

    #[inline]
    pub(super) fn union(&mut self, a: Set, b: Set) -> Outcome {
        match (a.min(b), a.max(b)) {
            (low, high) if low == EMPTY || low == high => Ok(high),
            (low, high) => self.merge(low, high),
        }
    }

    fn merge(&mut self, a: Set, b: Set) -> Outcome {
        let key = hash_key([a, b, 0]) as usize;
        let unions = &*self.unions;
        if let [first, second, union, _] = unions[key & (unions.len() - 1)]
            && (first, second) == (a, b)
        {
            return Ok(union);
        }
        let (mut ours, mut theirs, start) = (self.span(a), self.span(b), self.begin());
        while !ours.is_empty() && !theirs.is_empty() {
            let (x, y) = (self.edge(ours.start), self.edge(theirs.start));
            ours.start += usize::from(x.value <= y.value);
            theirs.start += usize::from(y.value <= x.value);
            let edge = match x.value.cmp(&y.value) {
                std::cmp::Ordering::Less => x,
                std::cmp::Ordering::Greater => y,
                std::cmp::Ordering::Equal => Edge { child: self.union(x.child, y.child)?, ..x },
            };
            self.stack.push(edge.packed());
        }
        self.stack.extend_from_slice(&self.edges[if ours.is_empty() { theirs } else { ours }]);
        let union = self.finish(start)?;
        let unions = &mut *self.unions;
        unions[key & (unions.len() - 1)] = [a, b, union, 0];
        Ok(union)
    }

    /// Counts work, and now and then looks at the budget and makes room for the work to come.
    #[inline]
    pub(super) fn spend(&mut self, work: usize) -> Outcome<()> {
        self.work += work as u64 + 1;
        if self.work < self.next_beat { Ok(()) } else { self.beat() }
    }

    #[cold]
    fn beat(&mut self) -> Outcome<()> {
        let beat = BEAT.min(self.work + 64);
        self.next_beat = self.work + beat;
        self.halted = self.make_room(beat as usize).err();
        if self.halted.is_some() || self.work > self.allowance { Err(Halt) } else { Ok(()) }
    }

    fn bytes(&self) -> usize {
        let tables = self.nodes.bytes() + self.result_index.bytes() + 16 * self.unions.len();
        tables + 8 * self.edges.len() + 4 * self.len() + 16 * self.results.len()
    }

    fn make_room(&mut self, more: usize) -> Result<(), Stopped> {
        let held = self.bytes() + self.other_bytes;
        if self.edges.len() > 1 << 31 {
            return Err(Stopped::Memory);
        } else if self.pace.board.is_unbounded() {
            return Err(Stopped::Cancelled);
        }
        self.pace.hold(0, held)?;
        self.nodes.reserve(self.starts.len() + more, |bytes| self.pace.hold(0, held + bytes))?;
        self.result_index
            .reserve(self.results.len() + more, |bytes| self.pace.hold(0, held + bytes))?;
        if self.unions.len() < self.len().min(1 << 22) {
            self.unions = Pages::zeroed(4 * self.unions.len())?;
        }
        Ok(())
    }
}

impl Drop for Forest<'_, '_> {
    fn drop(&mut self) {
        use std::mem::take;
        let bytes = self.bytes();
        let sets = (take(&mut self.edges), take(&mut self.starts), take(&mut self.nodes));
        free_aside(bytes, (sets, take(&mut self.results), take(&mut self.result_index)));
    }
}

fn hash_key([a, b, c]: [u32; 3]) -> u32 {
    hash(&[(u64::from(a) << 32 | u64::from(b)) ^ u64::from(c).wrapping_mul(0x9E37_79B9_7F4A_7C15)])
}
