//! The marking graph with its edges, made only where a search goes.

use std::mem::take;
use std::ops::Range;

use super::atoms::Atoms;
use super::firing::{Firing, members, ranking};
use super::layout::Layout;
use crate::Stopped;
use crate::behaviour::index::{Index, hash};
use crate::behaviour::model::Model;
use crate::behaviour::pace::Pace;
use crate::behaviour::pages::free_aside;
use crate::behaviour::temporal::{Meter, Space, Terms};
use crate::graph::Edge;

const UNEXPANDED: [u32; 2] = [u32::MAX; 2];

/// An edge's event is its transition.
pub(in crate::behaviour) struct Lazy<'p, 'b> {
    pace: &'p mut Pace<'b>,
    model: &'b Model,
    terms: &'p Terms,
    ranked: Vec<usize>,
    firing: Firing,
    atoms: Atoms,
    /// Counts that the layout holds, and how often they were raised.
    floor: Vec<u64>,
    widenings: usize,
    states: Vec<u64>,
    index: Index,
    /// For each marking, where its edges are.
    spans: Vec<[u32; 2]>,
    edges: Vec<Edge>,
    meter: Meter,
    enabled: Vec<u64>,
    children: Vec<u64>,
    hashes: Vec<u32>,
}

impl<'p, 'b> Lazy<'p, 'b> {
    pub(in crate::behaviour) fn new(
        terms: &'p Terms,
        pace: &'p mut Pace<'b>,
    ) -> Result<Self, Stopped> {
        let model = &pace.board.model;
        let at_least = |place: usize| {
            model.around[place].iter().map(|(_, it)| it.give).fold(model.initial[place], u64::max)
        };
        let (floor, ranked) = (Vec::from_iter((0..model.places()).map(at_least)), ranking(model));
        let firing = Firing::new(model, &ranked, Layout::holding(&floor));
        let mut this = Self {
            pace,
            model,
            terms,
            atoms: Atoms::new(terms, model, &ranked, &firing),
            floor,
            widenings: 0,
            states: firing.layout.pack(&model.initial),
            index: Index::default(),
            spans: vec![UNEXPANDED],
            edges: Vec::new(),
            meter: Meter::default(),
            enabled: vec![0; firing.set_words()],
            children: Vec::new(),
            hashes: Vec::new(),
            ranked,
            firing,
        };
        this.reindex()?;
        Ok(this)
    }

    fn bytes(&self) -> usize {
        8 * (self.states.len() + self.spans.len() + self.edges.len()) + self.index.bytes()
    }

    fn reindex(&mut self) -> Result<(), Stopped> {
        self.index = Index::default();
        self.index.reserve(self.spans.len(), |_| self.pace.check())?;
        let mut slots = self.index.slots_mut();
        for (number, state) in self.states.chunks_exact(self.firing.layout.words()).enumerate() {
            if number % (1 << 14) == 0 {
                self.pace.check()?;
            }
            let (Ok(free) | Err(free)) = slots.find(hash(state), |_| false);
            slots.put(free, hash(state), number);
        }
        Ok(())
    }

    /// Packs everything again, with room for what this firing gives.
    fn widen(&mut self, state: usize, rank: usize) -> Result<(), Stopped> {
        let (narrow, mut outgrown) = (&self.firing.layout, 0);
        let parent = &self.states[state * narrow.words()..][..narrow.words()];
        for touch in &self.model.touches[self.ranked[rank]] {
            let after = touch.apply(narrow.tokens(parent, touch.place)).ok_or(Stopped::Overflow)?;
            if after > narrow.fields[touch.place].most() {
                outgrown |= after.saturating_mul(2);
                self.floor[touch.place] |= outgrown;
            }
        }
        // Where one place after another overflows, it is cheaper to give all of them room at once.
        self.widenings += 1;
        let all = if self.widenings.is_multiple_of(4) { outgrown } else { 0 };
        self.floor.iter_mut().zip(&narrow.fields).for_each(|(it, field)| *it |= all | field.most());
        let wide = Layout::holding(&self.floor);
        self.pace.hold(self.spans.len(), self.bytes() + 8 * self.spans.len() * wide.words())?;
        let (moves, mut states) =
            (narrow.moves_to(&wide), vec![0; self.spans.len() * wide.words()]);
        let pairs =
            self.states.chunks_exact(narrow.words()).zip(states.chunks_exact_mut(wide.words()));
        for (number, (from, to)) in pairs.enumerate() {
            if number % (1 << 10) == 0 {
                self.pace.check()?;
            }
            moves.iter().for_each(|(source, it)| to[it.word] |= source.get(from) << it.shift);
        }
        (self.states, self.firing) = (states, Firing::new(self.model, &self.ranked, wide));
        self.atoms = Atoms::new(self.terms, self.model, &self.ranked, &self.firing);
        self.reindex()
    }

    fn expand_anew(&mut self, state: usize) -> Result<[u32; 2], Stopped> {
        let words = self.firing.layout.words();
        let parent = &self.states[state * words..][..words];
        self.firing.enabled::<0>(parent, &mut self.enabled);
        self.children.clear();
        self.hashes.clear();
        let overflowing = members(&self.enabled).find(|rank| {
            let start = self.children.len();
            self.children.extend_from_slice(parent);
            let fits = self.firing.fire::<0>(&mut self.children[start..], *rank);
            self.hashes.push(hash(&self.children[start..]));
            !fits
        });
        if let Some(rank) = overflowing {
            self.widen(state, rank)?;
            return self.expand_anew(state);
        } else if self.edges.len() >= Index::MOST {
            return Err(Stopped::Memory);
        }
        let (len, held, start) = (self.spans.len(), self.bytes(), self.edges.len());
        self.index.reserve(len + self.hashes.len(), |more| self.pace.hold(len, held + more))?;
        let mut slots = self.index.slots_mut();
        self.hashes.iter().for_each(|hash| slots.prefetch(*hash));
        let children = self.children.chunks_exact(words).zip(&self.hashes);
        for ((child, &hash), rank) in children.zip(members(&self.enabled)) {
            let found = slots.find(hash, |at| self.states[at * words..][..words].iter().eq(child));
            let target = found.unwrap_or_else(|free| {
                slots.put(free, hash, self.spans.len());
                self.states.extend_from_slice(child);
                self.spans.push(UNEXPANDED);
                self.spans.len() - 1
            });
            self.edges.push(Edge::new(self.ranked[rank], target));
        }
        self.spans[state] = [start as u32, self.edges.len() as u32];
        self.spend(self.ranked.len() / 16 + self.hashes.len() * (4 + words / 2))?;
        Ok(self.spans[state])
    }
}

impl Space for Lazy<'_, '_> {
    #[inline]
    fn expand(&mut self, state: usize) -> Result<Option<Range<usize>>, Stopped> {
        let [start, end] = match self.spans[state] {
            UNEXPANDED => self.expand_anew(state)?,
            known => known,
        };
        Ok(Some(start as usize..end as usize))
    }

    fn edge(&self, _: usize, position: usize) -> Edge {
        self.edges[position]
    }

    fn transition(&self, edge: Edge) -> usize {
        edge.event()
    }

    fn meets(&mut self, atom: usize, state: usize) -> Option<bool> {
        let words = self.firing.layout.words();
        self.meter.work += 1;
        Some(self.atoms.holds(atom, &self.firing, state, &self.states[state * words..][..words]))
    }

    fn meter(&mut self) -> &mut Meter {
        &mut self.meter
    }

    fn beat(&mut self) -> Result<(), Stopped> {
        // A search's stacks can be as long as there are markings.
        self.pace.hold(self.spans.len(), self.bytes() + self.meter.bytes + 32 * self.spans.len())
    }
}

impl Drop for Lazy<'_, '_> {
    fn drop(&mut self) {
        let bytes = self.bytes();
        free_aside(bytes, (take(&mut self.states), take(&mut self.edges), take(&mut self.index)));
    }
}
