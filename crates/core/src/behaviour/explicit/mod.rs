//! The explicit engine: every marking, one by one, nearest first.

mod atoms;
mod expand;
mod firing;
mod future;
mod layout;
mod lazy;
mod listing;
mod queue;
mod repack;
mod scan;
mod search;
mod store;
mod stubborn;
mod team;
mod together;
mod want;

pub(super) use firing::members;
pub(super) use layout::Layout;
pub(super) use lazy::Lazy;
pub(super) use scan::scan;
pub(super) use search::Search;
pub(super) use team::Team;
pub(super) use want::Want;

use std::cell::LazyCell;

use super::board::Questions;
use super::pace::Pace;
use super::{Evidence, Property, Size};
use crate::net::TransitionId;
use crate::{Method, Stopped};
use future::Future;

const METHOD: Method = Method::EXPLICIT;

/// How many markings of an unbounded net are searched for further failures.
pub(super) const UNBOUNDED_STATES: usize = 1 << 15;

/// Below this, more threads cost more than they give.
const LEAST_SHARED: usize = 1 << 15;

/// Up to this many markings, evidence shows the earliest marking from which something is lost.
/// Beyond it the first that is met will do, which spares most of a pass through all edges.
const MOST_RETRACED: usize = 1 << 18;

pub(super) struct Explicit<'m> {
    search: Search<'m>,
    /// The markings before this one have been looked at.
    inspected: usize,
    /// Runs to the dead markings that were met in looking for a pump.
    unposted: Vec<Vec<usize>>,
}

impl<'m> Explicit<'m> {
    pub(super) fn new(pace: &mut Pace<'m>) -> Result<Self, Stopped> {
        Ok(Self {
            search: Search::new(&pace.board.model, false, pace)?,
            inspected: 0,
            unposted: Vec::new(),
        })
    }

    pub(super) fn len(&self) -> usize {
        self.search.len()
    }

    /// Whether there are sure to be more markings than this. Where k transitions on different places
    /// are enabled together, there are at least 2^k.
    pub(super) fn has_more_than(&self, markings: usize) -> bool {
        let search = &self.search;
        search.ancestry(search.len() - 1).take(8).any(|state| {
            let tokens = search.firing.layout.unpack(search.listing.store.state(state));
            let mut is_used = vec![false; tokens.len()];
            let independent = search.model.touches.iter().filter(|touches| {
                let is_free =
                    touches.iter().all(|it| !is_used[it.place] && it.accepts(tokens[it.place]));
                let counts = is_free && touches.iter().any(|it| it.changes() && !it.reset);
                touches.iter().for_each(|it| is_used[it.place] |= counts);
                counts
            });
            independent.count() > markings.ilog2() as usize
        })
    }

    /// Lists up to about this many markings, and posts what they show.
    pub(super) fn run(
        &mut self,
        limit: usize,
        threads: usize,
        pace: &mut Pace,
    ) -> Result<(), Stopped> {
        let (board, team) = (pace.board, LazyCell::new(|| Team::of(threads)));
        loop {
            pace.check()?;
            self.inspect(pace)?;
            if self.search.is_whole() {
                return self.judge_whole(pace);
            }
            let limit = if board.is_unbounded() { limit.min(UNBOUNDED_STATES) } else { limit };
            let len = self.search.len();
            let needs_all = Questions::SIZE.and(Property::Reversible.into());
            if len >= limit {
                return Ok(());
            } else if board.is_vast() && !board.wants(Questions::BEHAVIOUR.but(needs_all)) {
                return Err(Stopped::Memory);
            }
            pace.yield_if_vast();
            if len >= UNBOUNDED_STATES {
                board.start_concluding();
            }
            let team = if len < LEAST_SHARED { None } else { team.as_ref() };
            self.search.advance(limit.min(len + len.clamp(32, 1 << 20)), team, pace)?;
        }
    }

    /// As [`run`](Self::run), only to find out whether the net is unbounded.
    pub(super) fn look_for_pump(&mut self, limit: usize, pace: &mut Pace) -> Result<(), Stopped> {
        while !self.search.is_whole() && self.search.len() < limit && !pace.board.is_unbounded() {
            let len = self.search.len();
            self.search.advance(limit.min(len + len.max(32)), None, pace)?;
            let found = self.search.new_dead_ends();
            self.unposted.extend(found);
            self.post_pump(len, pace)?;
        }
        Ok(())
    }

    fn inspect(&mut self, pace: &mut Pace) -> Result<(), Stopped> {
        let board = pace.board;
        for run in self.unposted.drain(..).chain(self.search.new_dead_ends()) {
            board.dead_end(METHOD, &run, true);
        }
        let (search, start) = (&self.search, self.inspected);
        let (listing, layout) = (&search.listing, &search.firing.layout);
        let fresh = || listing.store.states(start..search.len()).chunks_exact(layout.words());
        if board.wants(Property::Safe) {
            let crowded = layout.crowded_bits();
            let is_crowded =
                |state: &[u64]| state.iter().zip(&crowded).any(|(word, bits)| word & bits != 0);
            if let Some(index) = fresh().position(is_crowded) {
                board.crowded(METHOD, &search.run_to(start + index));
            }
        }
        if let Some(goal) = listing.goal.as_deref()
            && board.wants(Questions::CLEAN)
            && board.marked_goal().is_some()
            && let Some(index) = fresh().position(|state| {
                layout.covers(state, goal)
                    && state != goal
                    && !search.is_among(state, board.net.other_ends())
            })
        {
            board.left_behind(METHOD, &search.run_to(start + index));
        }
        if members(&listing.fired).count() == search.ranked.len() {
            board.holds(Property::QuasiLive, METHOD);
        }
        self.inspected = search.len();
        let is_settled = search.is_whole() || search.is_bounded() || board.is_unbounded();
        if is_settled { Ok(()) } else { self.post_pump(start, pace) }
    }

    /// Compares markings from `start` on with their ancestors: all of them at first, later a
    /// sample that costs a small part of what it took to list them.
    fn post_pump(&self, start: usize, pace: &mut Pace) -> Result<(), Stopped> {
        let (search, len) = (&self.search, self.search.len());
        let (store, layout) = (&search.listing.store, &search.firing.layout);
        let depth = search.ancestry(len - 1).count();
        let stride = ((len - start) * depth).div_ceil(4096 + (len - start) / 128).max(1);
        for end in (start..len).rev().step_by(stride) {
            pace.check()?;
            let high = store.state(end);
            // The places on which a surplus would not survive the cycle, or would stop it.
            let mut fragile = Vec::new();
            for (steps, (later, earlier)) in
                search.ancestry(end).zip(search.ancestry(end).skip(1)).enumerate()
            {
                if !search.is_monotone {
                    let touches =
                        &search.model.touches[search.ranked[store.arrival(later)[1] as usize]];
                    for touch in touches.iter().filter(|touch| !touch.is_monotone()) {
                        if !fragile.contains(&touch.place) {
                            fragile.push(touch.place);
                        }
                    }
                }
                let low = store.state(earlier);
                let is_level =
                    |place: &usize| layout.tokens(high, *place) == layout.tokens(low, *place);
                if layout.covers(high, low) && fragile.iter().all(is_level) {
                    let mut run = search.run_to(end);
                    let cycle = run.split_off(run.len() - steps - 1);
                    pace.board.pump(METHOD, &run, &cycle);
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    fn judge_whole(&self, pace: &mut Pace) -> Result<(), Stopped> {
        let (board, search) = (pace.board, &self.search);
        let seen = Questions::of(&[Property::Bounded, Property::Safe]);
        board.holds(seen.and(Questions::DEADLOCK).and(Questions::CLEAN), METHOD);
        board.size(Size::Finite {
            states: search.len().into(),
            edges: search.listing.edges.into(),
            method: METHOD,
        });
        let mut fires = vec![false; search.ranked.len()];
        members(&search.listing.fired).for_each(|rank| fires[search.ranked[rank]] = true);
        board.only_these_fire(METHOD, |transition| fires[transition]);
        if board.wants(Questions::FUTURE) { self.judge_future(pace) } else { Ok(()) }
    }

    fn judge_future(&self, pace: &mut Pace) -> Result<(), Stopped> {
        const TARGETS: [(Property, u8); 2] =
            [(Property::Reversible, 1), (Property::WeaklyTerminating, 2)];
        let (board, search) = (pace.board, &self.search);
        let mut goal = Vec::new();
        search.listing.store.find(search.listing.goal.as_deref().unwrap_or_default(), &mut goal);
        let is_end = |state: usize| {
            goal.contains(&(state as u32))
                || search.is_among(search.listing.store.state(state), board.net.other_ends())
        };
        let flags_of = |state, _: &[u64]| u8::from(state == 0) | u8::from(is_end(state)) << 1;
        let fails =
            |property, state, rank: Option<usize>| {
                if board.wants(property) {
                    board.fails_after(property, METHOD, &search.run_to(state), |run, marking| {
                        match rank {
                            Some(rank) => Evidence::Dies {
                                run,
                                marking,
                                transition: TransitionId::new(search.ranked[rank]),
                            },
                            None if property == Property::Reversible => {
                                Evidence::NoReturn { run, marking }
                            }
                            None => Evidence::CannotFinish { run, marking },
                        }
                    });
                }
            };
        let mut dying = None;
        let future = Future::of(search, pace, flags_of, |terminal| {
            dying = dying.or(terminal.dying);
            if search.len() > MOST_RETRACED {
                let missed = TARGETS.into_iter().filter(|(_, flag)| terminal.flags & flag == 0);
                missed.for_each(|(property, _)| fails(property, terminal.state, None));
                terminal.dying.inspect(|rank| fails(Property::Live, terminal.state, Some(*rank)));
            }
        })?;
        for (property, flag) in TARGETS {
            future.first_without(flag).inspect(|state| fails(property, *state, None));
        }
        if let Some(rank) = dying.filter(|_| board.wants(Property::Live)) {
            let enables = |_, enabled: &[u64]| (enabled[rank / 64] >> (rank % 64) & 1) as u8;
            let first = Future::of(search, pace, enables, |_| {})?.first_without(1);
            first.inspect(|state| fails(Property::Live, *state, dying));
        }
        board.holds(Questions::FUTURE, METHOD);
        Ok(())
    }
}
