//! Which claims “this place holds at least so many tokens” may be true together. Firing is followed
//! on pairs of claims instead of markings (Kovalyov and Esparza's concurrency relation, with counts),
//! so a pair that is never found is true in no reachable marking.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::model::{Model, Touch};
use crate::{Budget, Method};

pub(super) const METHOD: Method = Method("pairs of places");

/// Higher counts are not told apart.
const HIGHEST: u64 = 4;
/// The table has a bit for each pair.
const MOST_CLAIMS: usize = 1 << 14;
/// In words of the table that are read.
const MOST_WORK: usize = 1 << 28;

pub(super) struct Pairs {
    /// Where each place's claims start, for the counts from 1 up, and where the last one's end.
    starts: Vec<usize>,
    /// For each claim, those that may be true with it.
    rows: Vec<FixedBitSet>,
    possible: FixedBitSet,
    pub(super) may_fire: Vec<bool>,
    work: usize,
}

/// A claim on a place that a firing changes.
struct Outcome {
    claim: usize,
    place: usize,
    /// What must have been true before, beyond what the transition needs.
    source: Option<usize>,
    is_raised: bool,
}

impl Pairs {
    /// `None` if the net is too large for it.
    pub(super) fn of(model: &Model, budget: &Budget) -> Option<Self> {
        let mut starts = vec![0];
        for (around, tokens) in model.around.iter().zip(&model.initial) {
            let counts = around.iter().map(|(_, touch)| touch.least.max(touch.give));
            let telling = counts.fold(*tokens, u64::max).clamp(1, HIGHEST - 1) + 1;
            starts.push(starts[starts.len() - 1] + telling as usize);
        }
        let claims = starts.last().copied().filter(|claims| *claims <= MOST_CLAIMS)?;
        let none = FixedBitSet::with_capacity(claims);
        let (rows, may_fire) = (vec![none.clone(); claims], vec![false; model.transitions()]);
        let mut this = Self { starts, rows, possible: none, may_fire, work: 0 };
        for (place, tokens) in model.initial.iter().enumerate() {
            let true_ones = this.claims(place).take(HIGHEST.min(*tokens) as usize);
            this.possible.extend(true_ones);
        }
        this.possible.ones().for_each(|claim| this.rows[claim].clone_from(&this.possible));
        this.close(model, budget).then_some(this)
    }

    /// The highest count that it has a claim for.
    pub(super) fn highest(&self, place: usize) -> u64 {
        self.claims(place).len() as u64
    }

    pub(super) fn bound(&self, place: usize) -> Option<u64> {
        self.claims(place).position(|claim| !self.possible[claim]).map(|count| count as u64)
    }

    /// False only if no reachable marking has at least these counts, of 1 or more, on these places.
    pub(super) fn allows(&self, ours: (usize, u64), theirs: (usize, u64)) -> bool {
        self.rows[self.claim(ours.0, ours.1)][self.claim(theirs.0, theirs.1)]
    }

    fn claims(&self, place: usize) -> Range<usize> {
        self.starts[place]..self.starts[place + 1]
    }

    /// The strongest that follows from this count.
    fn claim(&self, place: usize, count: u64) -> usize {
        self.starts[place] + count.min(self.highest(place)) as usize - 1
    }

    /// Whether it came to the end. A transition is tried again once a row that it reads has grown.
    fn close(&mut self, model: &Model, budget: &Budget) -> bool {
        let mut grown = FixedBitSet::with_capacity(self.rows.len());
        let mut due = Vec::from_iter(0..model.transitions());
        while !due.is_empty() {
            for (turn, transition) in due.into_iter().enumerate() {
                if self.work > MOST_WORK || turn % 256 == 0 && budget.check().is_err() {
                    return false;
                }
                self.may_fire[transition] |= self.fire(&model.touches[transition], &mut grown);
            }
            let is_due = |transition: &usize| {
                let touches = &model.touches[*transition];
                touches.iter().any(|it| grown.contains_any_in_range(self.claims(it.place)))
                    || !touches.iter().any(Touch::needs) && !grown.is_clear()
            };
            due = (0..model.transitions()).filter(is_due).collect();
            self.work += 16 * model.transitions();
            grown.clear();
        }
        true
    }

    /// Whether it may be enabled.
    fn fire(&mut self, touches: &[Touch], grown: &mut FixedBitSet) -> bool {
        let needs = touches.iter().filter(|it| it.needs()).map(|it| self.claim(it.place, it.least));
        let needs: Vec<usize> = needs.collect();
        self.work += 16 + needs.len() * needs.len();
        if !needs.iter().all(|ours| needs.iter().all(|theirs| self.rows[*ours][*theirs])) {
            return false;
        }
        let mut before = self.possible.clone();
        needs.iter().for_each(|claim| before.intersect_with(&self.rows[*claim]));
        for touch in touches.iter().filter(|touch| touch.limits()) {
            let too_many = self.claims(touch.place).skip(touch.most.min(HIGHEST) as usize);
            too_many.for_each(|claim| before.remove(claim));
        }
        let outcomes = self.outcomes(touches, &before);
        let mut kept = before;
        let changed = touches.iter().filter(|touch| touch.changes());
        changed.for_each(|touch| kept.remove_range(self.claims(touch.place)));
        let (words, mut after) = (1 + self.rows.len() / 64, kept.clone());
        self.work += (2 + needs.len()) * words;
        // Two claims that no firing made true were true together before.
        for ours in outcomes.iter().filter(|outcome| outcome.is_raised) {
            after.clone_from(&kept);
            ours.source.inspect(|source| after.intersect_with(&self.rows[*source]));
            let goes_with = |theirs: &&Outcome| match ours.source.zip(theirs.source) {
                Some((a, b)) if ours.place != theirs.place => self.rows[a][b],
                _ => true,
            };
            after.extend(outcomes.iter().filter(goes_with).map(|theirs| theirs.claim));
            after.difference_with(&self.rows[ours.claim]);
            self.work += 4 * words + 4 * outcomes.len();
            for theirs in after.ones() {
                self.rows[ours.claim].insert(theirs);
                self.rows[theirs].insert(ours.claim);
                grown.extend([ours.claim, theirs]);
                self.work += 8;
            }
            self.possible.insert(ours.claim);
        }
        true
    }

    /// The claims on the changed places that may be true afterwards.
    fn outcomes(&self, touches: &[Touch], before: &FixedBitSet) -> Vec<Outcome> {
        let mut outcomes = Vec::new();
        for touch in touches.iter().filter(|touch| touch.changes()) {
            for (count, claim) in (1u64..).zip(self.claims(touch.place)) {
                let earlier = count.saturating_add(touch.take).saturating_sub(touch.give);
                let source = (earlier > touch.least).then(|| self.claim(touch.place, earlier));
                if touch.reset && count > touch.give || source.is_some_and(|it| !before[it]) {
                    break;
                }
                outcomes.push(Outcome {
                    claim,
                    place: touch.place,
                    source,
                    is_raised: touch.raises(),
                });
            }
        }
        outcomes
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::marking_graph;
    use crate::testing::{Kind, for_seeds, net, random_net, random_smd};

    #[test]
    fn every_reachable_pair_and_firing_is_allowed() {
        let mut excluded = 0;
        for_seeds(600, |rng| {
            let kind = [Kind::Elementary, Kind::Weighted, Kind::Extended][rng.usize(0..3)];
            let net = if rng.u8(0..4) == 0 { random_smd(rng) } else { random_net(rng, kind) };
            let pairs = Pairs::of(&Model::of(&net), &Budget::default()).unwrap();
            let listed = marking_graph(&net, net.initial(), &Budget::default().with_states(60));
            for marking in listed.states() {
                assert!(net.enabled(marking).all(|it| pairs.may_fire[it.index()]));
                let claims = marking.marked().flat_map(|(place, tokens)| {
                    (1..=tokens.min(HIGHEST + 1)).map(move |count| (place.index(), count))
                });
                let claims: Vec<_> = claims.collect();
                for &(place, count) in &claims {
                    assert!(pairs.bound(place).is_none_or(|most| count <= most));
                    assert!(claims.iter().all(|theirs| pairs.allows((place, count), *theirs)));
                }
            }
            excluded += pairs.may_fire.iter().filter(|may| !**may).count();
        });
        assert!(excluded > 100);
    }

    #[test]
    fn it_sees_what_no_weighted_count_does() {
        // Only one place at a time has two tokens, though each step may lose one.
        let net =
            net("ab: a*2 b > b*2; bc: b*2 c > c*2; cb: c*2 b > b*2; no: b*2 c*2 > a; init a*2 b c");
        let pairs = Pairs::of(&Model::of(&net), &Budget::default()).unwrap();
        assert_eq!([0, 1, 2].map(|place| pairs.bound(place)), [Some(2); 3]);
        assert!(pairs.may_fire[1] && !pairs.may_fire[3]);
    }
}
