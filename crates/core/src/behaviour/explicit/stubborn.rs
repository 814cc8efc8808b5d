//! Stubborn sets (Valmari): in each marking, a few transitions that no other can disturb. Firing
//! only those still reaches every dead marking, and by a shortest run. With a goal, the set grows
//! from transitions of which one has to fire before the goal is met (Schmidt), and keeps it reachable.

use super::{Layout, Want, members};
use crate::behaviour::model::{Model, Touch};
use crate::structure::Inequality;

/// The roles that a transition can have at a place.
const LOWERS: usize = 0;
const RAISES: usize = 1;
const NEEDS: usize = 2;
const LIMITS: usize = 3;
const RESETS: usize = 4;
const ROLES: usize = 5;

/// A [`Want`], in which each sum has the list of the transitions that can raise it.
enum Aim<'m> {
    All(Vec<Aim<'m>>),
    Any(Vec<Aim<'m>>),
    AtLeast(&'m Inequality, usize),
}

/// Transitions go by their rank in the search.
pub(super) struct Stubborn<'m> {
    touches: Vec<&'m [Touch]>,
    /// For each place and role, the transitions that have it.
    lists: Vec<Vec<usize>>,
    /// For each transition, the lists of those that may not commute with it.
    rivals: Vec<Vec<usize>>,
    /// The last attempt in which each transition, and each list, was taken.
    taken: Vec<u64>,
    listed: Vec<u64>,
    attempt: u64,
    set: Vec<usize>,
    best: Vec<usize>,
    aim: Option<Aim<'m>>,
}

impl<'m> Stubborn<'m> {
    pub(super) fn new(model: &'m Model, ranked: &[usize]) -> Self {
        let touches: Vec<&[Touch]> =
            ranked.iter().map(|it| model.touches[*it].as_slice()).collect();
        let mut lists = vec![Vec::new(); model.places() * ROLES];
        let mut rivals = vec![Vec::new(); ranked.len()];
        for (rank, touches) in touches.iter().enumerate() {
            for it in *touches {
                let roles = [
                    (LOWERS, it.lowers(), it.needs() || it.reset),
                    (RAISES, it.raises(), it.limits() || it.reset),
                    (NEEDS, it.needs(), it.lowers()),
                    (LIMITS, it.limits(), it.raises()),
                    (RESETS, it.reset, it.changes()),
                ];
                for (role, has_it, is_rival) in roles {
                    lists[it.place * ROLES + role].extend(has_it.then_some(rank));
                    rivals[rank].extend(is_rival.then_some(it.place * ROLES + role));
                }
            }
        }
        let (taken, listed) = (vec![0; ranked.len()], vec![0; lists.len()]);
        Self {
            touches,
            lists,
            rivals,
            taken,
            listed,
            attempt: 0,
            set: Vec::new(),
            best: Vec::new(),
            aim: None,
        }
    }

    pub(super) fn aim_at(&mut self, goal: &'m Want, model: &Model, ranked: &[usize]) {
        let mut ranks = vec![0; ranked.len()];
        ranked.iter().enumerate().for_each(|(rank, transition)| ranks[*transition] = rank);
        self.aim = Some(self.aim_of(goal, model, &ranks));
        self.listed.resize(self.lists.len(), 0);
    }

    fn aim_of(&mut self, want: &'m Want, model: &Model, ranks: &[usize]) -> Aim<'m> {
        let mut each =
            |parts: &'m [Want]| parts.iter().map(|it| self.aim_of(it, model, ranks)).collect();
        match want {
            Want::All(parts) => Aim::All(each(parts)),
            Want::Any(parts) => Aim::Any(each(parts)),
            Want::AtLeast(sum) => Aim::AtLeast(sum, {
                if let [(place, by)] = sum.terms[..] {
                    place.index() * ROLES + if by > 0 { RAISES } else { LOWERS }
                } else {
                    let [_, raising] = model.movers(sum);
                    self.lists.push(raising.into_iter().map(|it| ranks[it]).collect());
                    self.lists.len() - 1
                }
            }),
        }
    }

    /// Adds lists of which some member has to fire before the aim is met, and gives their length.
    /// `None`, with nothing added, if it is met.
    fn lacks(
        &self,
        aim: &Aim,
        tokens: &impl Fn(usize) -> u64,
        lists: &mut Vec<usize>,
    ) -> Option<usize> {
        let start = lists.len();
        match aim {
            Aim::AtLeast(sum, list) => (sum.sum(|it| tokens(it.index())) < sum.least).then(|| {
                lists.push(*list);
                self.lists[*list].len()
            }),
            Aim::Any(parts) => {
                let length = parts.iter().map(|part| self.lacks(part, tokens, lists)).sum();
                Option::or_else(length, || {
                    lists.truncate(start);
                    None
                })
            }
            Aim::All(parts) => parts.iter().fold(None, |shortest, part| {
                let end = lists.len();
                let length = self.lacks(part, tokens, lists);
                if length.is_some_and(|length| shortest.is_none_or(|it| length < it)) {
                    lists.drain(start..end);
                    return length;
                }
                lists.truncate(end);
                shortest
            }),
        }
    }

    fn narrow_to_aim(&mut self, layout: &Layout, state: &[u64], enabled: &mut [u64]) {
        let mut lists = std::mem::take(&mut self.best);
        lists.clear();
        let tokens = |place| layout.tokens(state, place);
        self.aim.as_ref().and_then(|aim| self.lacks(aim, &tokens, &mut lists));
        self.attempt += 1;
        self.set.clear();
        let (mut done, mut left) = (0, members(enabled).count());
        loop {
            for list in lists.drain(..) {
                if std::mem::replace(&mut self.listed[list], self.attempt) != self.attempt {
                    for &rank in &self.lists[list] {
                        if std::mem::replace(&mut self.taken[rank], self.attempt) != self.attempt {
                            self.set.push(rank);
                            left -= usize::from(contains(enabled, rank));
                        }
                    }
                }
            }
            let Some(&rank) = self.set.get(done).filter(|_| left > 0) else { break };
            done += 1;
            if contains(enabled, rank) {
                lists.extend(&self.rivals[rank]);
            } else {
                lists.extend(self.enablers(rank, layout, state));
            }
        }
        lists.extend(members(enabled).filter(|rank| self.taken[*rank] != self.attempt));
        lists.iter().for_each(|rank| enabled[rank / 64] &= !(1 << (rank % 64)));
        self.best = lists;
    }

    /// Leaves of the enabled transitions those of the smallest stubborn set that it finds.
    pub(super) fn narrow(&mut self, layout: &Layout, state: &[u64], enabled: &mut [u64]) {
        if self.aim.is_some() {
            return self.narrow_to_aim(layout, state, enabled);
        }
        let mut fewest = members(enabled).count();
        self.best.clear();
        for seed in members(enabled) {
            if fewest == 1 {
                break;
            }
            if let Some(count) = self.close(seed, fewest, layout, state, enabled) {
                fewest = count;
                self.best.clear();
                self.best.extend(self.set.iter().filter(|rank| contains(enabled, **rank)));
            }
        }
        if !self.best.is_empty() {
            enabled.fill(0);
            self.best.iter().for_each(|rank| enabled[rank / 64] |= 1 << (rank % 64));
        }
    }

    /// How many enabled transitions the seed's set has, if fewer than `fewest`. A set that holds an
    /// earlier seed is no better than that one's.
    fn close(
        &mut self,
        seed: usize,
        fewest: usize,
        layout: &Layout,
        state: &[u64],
        enabled: &[u64],
    ) -> Option<usize> {
        self.attempt += 1;
        self.set.clear();
        self.set.push(seed);
        self.taken[seed] = self.attempt;
        let (mut count, mut done) = (1, 0);
        while let Some(&rank) = self.set.get(done) {
            done += 1;
            let enablers;
            let lists = if contains(enabled, rank) {
                self.rivals[rank].as_slice()
            } else {
                enablers = self.enablers(rank, layout, state);
                enablers.as_slice()
            };
            for &list in lists {
                if std::mem::replace(&mut self.listed[list], self.attempt) == self.attempt {
                    continue;
                }
                for &other in &self.lists[list] {
                    if std::mem::replace(&mut self.taken[other], self.attempt) != self.attempt {
                        self.set.push(other);
                        count += usize::from(contains(enabled, other));
                        if contains(enabled, other) && (other < seed || count >= fewest) {
                            return None;
                        }
                    }
                }
            }
        }
        Some(count)
    }

    /// The cheapest list of which one member has to fire before this disabled transition can.
    fn enablers(&self, rank: usize, layout: &Layout, state: &[u64]) -> Option<usize> {
        let lists = self.touches[rank].iter().filter_map(|touch| {
            let tokens = layout.tokens(state, touch.place);
            let role = if tokens < touch.least { RAISES } else { LOWERS };
            (!touch.accepts(tokens)).then_some(touch.place * ROLES + role)
        });
        lists.min_by_key(|list| {
            if self.listed[*list] == self.attempt { 0 } else { self.lists[*list].len() }
        })
    }
}

fn contains(set: &[u64], member: usize) -> bool {
    set[member / 64] >> (member % 64) & 1 == 1
}
