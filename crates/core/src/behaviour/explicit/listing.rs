//! What a breadth-first search has found so far, and its queue.

use std::ops::Range;

use super::expand::Batch;
use super::queue::Queue;
use super::store::Store;
use crate::Stopped;
use crate::behaviour::pace::Pace;

pub(super) struct Listing {
    pub(super) store: Store,
    /// The markings before this one have had their successors stored.
    pub(super) expanded: usize,
    pub(super) edges: u64,
    /// The ranks of the transitions that some expanded marking enables.
    pub(super) fired: Vec<u64>,
    pub(super) goal: Option<Vec<u64>>,
    pub(super) new_dead_ends: Vec<usize>,
    /// How many more dead markings besides the goal it takes to be sure of one that is no end.
    pub(super) dead_ends_wanted: usize,
    /// How many children a marking of the last round had, rounded up.
    pub(super) fan_out: usize,
    queue: Queue,
}

impl Listing {
    pub(super) fn new(
        store: Store,
        queue: Queue,
        set_words: usize,
        goal: Option<Vec<u64>>,
    ) -> Self {
        Self {
            store,
            expanded: 0,
            edges: 0,
            fired: vec![0; set_words],
            goal,
            new_dead_ends: Vec::new(),
            dead_ends_wanted: 1,
            fan_out: 1,
            queue,
        }
    }

    pub(super) fn fill(&self, batch: &mut Batch, parents: Range<usize>) {
        batch.first = parents.start;
        batch.parents.clear();
        batch.parents.extend_from_slice(self.store.states(parents.clone()));
        self.queue.read(parents, &mut batch.parents_asleep);
    }

    /// Stores the children of the batches that are next in order.
    pub(super) fn absorb(&mut self, round: &[Batch], pace: &mut Pace) -> Result<(), Stopped> {
        self.store.add(round, &mut self.queue, 0, pace)?;
        let (mut parents, mut children) = (0, 0);
        for batch in round {
            parents += batch.parents.len() / self.store.words;
            children += batch.count;
            self.edges += batch.edges;
            self.fired.iter_mut().zip(&batch.fired).for_each(|(all, new)| *all |= new);
            for &state in &batch.dead {
                let at_goal = self.goal.as_deref() == Some(self.store.state(state));
                if at_goal || self.dead_ends_wanted > 0 {
                    self.dead_ends_wanted -= usize::from(!at_goal);
                    self.new_dead_ends.push(state);
                }
            }
        }
        self.expanded += parents;
        self.fan_out = children.div_ceil(parents).max(1);
        self.queue.release(self.expanded);
        Ok(())
    }
}
