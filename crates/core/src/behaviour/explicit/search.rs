//! Breadth-first listing that can be paused and resumed. It goes in rounds, which threads can
//! share; the numbering is the same with any number of them.

use std::ops::Range;

use super::expand::{Batch, Expander, swaps};
use super::firing::{Firing, ranking};
use super::layout::Layout;
use super::listing::Listing;
use super::queue::Queue;
use super::store::{Arrival, Store};
use super::stubborn::Stubborn;
use super::team::{Team, share};
use super::together::MOST_CHILDREN;
use super::want::Want;
use crate::Stopped;
use crate::behaviour::model::Model;
use crate::behaviour::pace::Pace;
use crate::net::Marking;

/// About how many words of children one batch should make: few enough to stay in the cache.
pub(super) const BATCH_WORDS: usize = 1 << 15;
const MOST_ROUND_WORDS: usize = 1 << 23;

/// A round that makes less is over before another thread has joined in.
const LEAST_SHARED_WORDS: usize = if cfg!(test) { 16 } else { 1 << 10 };

pub(in crate::behaviour) struct Search<'m> {
    pub(super) model: &'m Model,
    pub(super) is_monotone: bool,
    pub(super) ranked: Vec<usize>,
    pub(super) firing: Firing,
    swaps: Vec<u64>,
    stubborn: Option<Stubborn<'m>>,
    /// Counts that the layout must hold, whatever has been reached.
    pub(super) floor: Vec<u64>,
    /// The work that went into packing again, since all fields were last widened together.
    pub(super) repacked: usize,
    /// What invariants allow each place, once they have been worth finding.
    pub(super) bounds: Option<Vec<Option<u64>>>,
    /// Kept for their memory, while the layout stays.
    pub(super) batches: Vec<Batch>,
    pub(super) listing: Listing,
}

impl<'m> Search<'m> {
    /// Lists every marking, or if `stubborn` only enough to reach each dead one by a shortest run.
    pub(in crate::behaviour) fn new(
        model: &'m Model,
        stubborn: bool,
        pace: &mut Pace,
    ) -> Result<Self, Stopped> {
        let goal = pace.board.goal.as_ref().map(|goal| goal.counts());
        let at_least = |place: usize| {
            let given = model.around[place].iter().map(|(_, touch)| touch.give);
            given.chain(goal.map(|goal| goal[place])).fold(model.initial[place], u64::max)
        };
        let floor: Vec<u64> = (0..model.places()).map(at_least).collect();
        let ranked = ranking(model);
        let firing = Firing::new(model, &ranked, Layout::holding(&floor));
        let swaps = if stubborn { Vec::new() } else { swaps(model, &ranked) };
        let stubborn = stubborn.then(|| Stubborn::new(model, &ranked));
        let initial = firing.layout.pack(&model.initial);
        let mut store = Store::new(initial.len(), 1);
        let mut queue = Queue::new(Expander { firing: &firing, swaps: &swaps }.sleep_words());
        store.add(&[Batch::only(initial, queue.words)], &mut queue, 0, pace)?;
        let mut listing = Listing::new(
            store,
            queue,
            firing.set_words(),
            goal.map(|goal| firing.layout.pack(goal)),
        );
        listing.dead_ends_wanted += pace.board.net.other_ends().len();
        Ok(Self {
            model,
            is_monotone: model.is_monotone(),
            ranked,
            firing,
            swaps,
            stubborn,
            floor,
            repacked: 0,
            bounds: None,
            batches: Vec::new(),
            listing,
        })
    }

    /// Lists only enough to meet the goal, if any marking does.
    pub(in crate::behaviour) fn towards(
        model: &'m Model,
        goal: &'m Want,
        pace: &mut Pace,
    ) -> Result<Self, Stopped> {
        let mut this = Self::new(model, true, pace)?;
        this.stubborn.iter_mut().for_each(|it| it.aim_at(goal, model, &this.ranked));
        Ok(this)
    }

    pub(in crate::behaviour) fn tokens(&self, state: usize, place: usize) -> u64 {
        self.firing.layout.tokens(self.listing.store.state(state), place)
    }

    pub(in crate::behaviour) fn len(&self) -> usize {
        self.listing.store.len()
    }

    pub(in crate::behaviour) fn is_whole(&self) -> bool {
        self.listing.expanded == self.len()
    }

    /// A transition that no marking expanded so far enables.
    pub(in crate::behaviour) fn unfired(&self) -> Option<usize> {
        let has_fired = |rank: usize| self.listing.fired[rank / 64] >> (rank % 64) & 1 == 1;
        (0..self.ranked.len()).find(|rank| !has_fired(*rank)).map(|rank| self.ranked[rank])
    }

    pub(super) fn expander(&self) -> Expander<'_> {
        Expander { firing: &self.firing, swaps: &self.swaps }
    }

    /// The numbers from this marking back to the initial one.
    pub(super) fn ancestry(&self, state: usize) -> impl Iterator<Item = usize> + '_ {
        let parent =
            |state: &usize| (*state > 0).then(|| self.listing.store.arrival(*state)[0] as usize);
        std::iter::successors(Some(state), parent)
    }

    pub(in crate::behaviour) fn run_to(&self, state: usize) -> Vec<usize> {
        let step = |state| self.ranked[self.listing.store.arrival(state)[1] as usize];
        let mut run: Vec<usize> =
            self.ancestry(state).filter(|state| *state > 0).map(step).collect();
        run.reverse();
        run
    }

    /// Whether the packed marking is one of these.
    pub(super) fn is_among(&self, state: &[u64], markings: &[Marking]) -> bool {
        let holds =
            |(place, tokens): (usize, &u64)| self.firing.layout.tokens(state, place) == *tokens;
        markings.iter().any(|marking| marking.counts().iter().enumerate().all(holds))
    }

    /// Shortest runs to the dead markings found since the last call: the goal, and the first other.
    pub(in crate::behaviour) fn new_dead_ends(&mut self) -> Vec<Vec<usize>> {
        std::mem::take(&mut self.listing.new_dead_ends)
            .into_iter()
            .map(|state| self.run_to(state))
            .collect()
    }

    /// Goes on until the listing is whole, is at least this long, or has a new dead end.
    pub(in crate::behaviour) fn advance(
        &mut self,
        limit: usize,
        team: Option<&Team>,
        pace: &mut Pace,
    ) -> Result<(), Stopped> {
        match team.filter(|_| self.stubborn.is_none() && self.ranked.len() <= MOST_CHILDREN) {
            Some(team) => team.lead(|parts| self.advance_on(parts, limit, pace)),
            None => self.advance_on(1, limit, pace),
        }
    }

    fn advance_on(&mut self, parts: usize, limit: usize, pace: &mut Pace) -> Result<(), Stopped> {
        self.fit_to_bounds(parts, pace)?;
        if parts > 1 && self.listing.store.shards.len() != parts {
            self.repack(self.firing.layout.clone(), parts, pace)?;
        }
        let mut batches = std::mem::take(&mut self.batches);
        while !self.is_whole() && self.len() < limit && self.listing.new_dead_ends.is_empty() {
            let round = self.expand_round(&mut batches, parts);
            let overflows: Vec<Arrival> =
                round.iter().flat_map(|batch| &batch.overflows).copied().collect();
            if overflows.is_empty() {
                self.listing.absorb(round, pace)?;
            } else {
                self.widen(&overflows, parts, pace)?;
                batches.clear();
            }
        }
        self.batches = batches;
        Ok(())
    }

    /// The successors of the markings that have waited longest.
    fn expand_round<'b>(&mut self, batches: &'b mut Vec<Batch>, parts: usize) -> &'b [Batch] {
        let (expander, listing) =
            (Expander { firing: &self.firing, swaps: &self.swaps }, &self.listing);
        let sleep_words = expander.sleep_words();
        let child_words = listing.store.words + sleep_words;
        // However the fan-out changes, one round stays far below the memory limit.
        let most = MOST_ROUND_WORDS / (parts * child_words * self.ranked.len().max(1));
        let size = (BATCH_WORDS / (child_words * listing.fan_out)).min(most).max(1);
        let parents = listing.expanded..listing.store.len().min(listing.expanded + size * parts);
        if parts == 1 || parents.len() * child_words * listing.fan_out < LEAST_SHARED_WORDS {
            batches.resize_with(batches.len().max(1), Batch::default);
            listing.fill(&mut batches[0], parents);
            expander.expand(&mut batches[0], self.stubborn.as_mut());
            return &batches[..1];
        }
        fill_round(batches, parents, parts, |batch, parents| {
            listing.fill(batch, parents);
            expander.expand(batch, None);
        })
    }
}

/// Makes a batch from each part of these markings.
pub(super) fn fill_round(
    batches: &mut Vec<Batch>,
    markings: Range<usize>,
    parts: usize,
    fill: impl Fn(&mut Batch, Range<usize>) + Sync,
) -> &[Batch] {
    batches.resize_with(parts, Batch::default);
    let cut = |part: usize| markings.start + markings.len() * part / parts;
    match batches.as_mut_slice() {
        [only] => fill(only, markings.clone()),
        several => share(several.iter_mut().enumerate(), |(part, batch)| {
            fill(batch, cut(part)..cut(part + 1));
            batch.deal(parts);
        }),
    }
    batches
}
