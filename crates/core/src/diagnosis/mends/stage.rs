//! A net on the way to a mend, with the runs by which the next edit is sifted.

use indexmap::IndexSet;

use super::candidates::natural;
use super::chain::Chain;
use super::edit::Edit;
use super::patch::{Patch, Wire};
use super::rehearsal::{Rehearsal, Snag, Take};
use crate::net::{ArcKind, Marking, Net, Node, Run};
use crate::rules::Reduction;
use crate::{Budget, Stopped};

/// Runs that are drawn, and how many of the bad ones and of the good ones are kept.
const DRAWN: u64 = 96;
const KEPT: usize = 16;
/// An edit must show promise in so many of them.
const FIRST: usize = 3;

pub(super) struct Stage<'a> {
    pub(super) net: &'a Net,
    pub(super) chain: &'a Chain,
    pub(super) ends: Vec<Marking>,
    pub(super) reduction: Reduction,
    pub(super) is_cured: bool,
    /// Of the runs that are drawn, which are the same for every stage. A careful edit lowers it.
    pub(super) blame: u32,
    pub(super) rehearsal: Rehearsal<'a>,
    /// Each with its blame in this net. The bad ones come first.
    pub(super) takes: Vec<(Take, u32)>,
    /// No two are alike.
    pub(super) snags: Vec<Snag>,
}

impl<'a> Stage<'a> {
    /// Nothing is checked or played yet.
    pub(super) fn new(chain: &'a Chain, reduction: Reduction, may_grow: bool) -> Self {
        let (net, ends) = (&*chain.net, chain.net.ends());
        let rehearsal = Rehearsal::new(net, &ends, may_grow);
        let (takes, snags) = (Vec::new(), Vec::new());
        Self { net, chain, ends, reduction, is_cured: false, blame: 0, rehearsal, takes, snags }
    }

    /// Plays the run, if there is one, and those that are drawn.
    pub(super) fn rehearse(&mut self, script: Option<Run>) {
        let rehearsal = &mut self.rehearsal;
        rehearsal.snags = Some(Vec::new());
        let takes = script.map(|script| Take { script, seed: DRAWN }).into_iter().chain(drawn());
        let played = takes.map(|take| (rehearsal.play(&take, u32::MAX), take));
        let (bad, good): (Vec<_>, Vec<_>) =
            played.map(|(blame, take)| (take, blame)).partition(|it| it.1 > 0);
        let drawn = bad.iter().filter(|it| it.0.seed < DRAWN).map(|it| it.1).sum::<u32>();
        self.blame =
            drawn + rehearsal.favoured.len() as u32 + rehearsal.unreachable() * KEPT as u32;
        self.takes = bad.into_iter().take(KEPT).chain(good.into_iter().take(KEPT)).collect();
        let snags: IndexSet<Snag> = rehearsal.snags.take().into_iter().flatten().collect();
        self.snags = snags.into_iter().collect();
    }

    /// What [`blame`](Self::blame) would be after the patch, dead transitions aside.
    pub(super) fn forecast(&mut self, patch: &Patch) -> u32 {
        self.rehearsal.with(patch, |rehearsal| {
            let played = drawn().map(|take| rehearsal.play(&take, u32::MAX)).sum::<u32>();
            played + rehearsal.unreachable() * KEPT as u32
        })
    }

    /// For each transition, whether it is in one of the first bad runs; all are, if there is none.
    pub(super) fn fired_first(&mut self) -> Vec<bool> {
        let mut fired = vec![self.takes.iter().all(|it| it.1 == 0); self.net.transition_count()];
        for (take, _) in self.takes.iter().take(FIRST) {
            self.rehearsal.play(take, u32::MAX);
            self.net.transitions().for_each(|it| fired[it.index()] |= self.rehearsal.has_fired(it));
        }
        fired
    }

    pub(super) fn natural(&self, focus: &[Node]) -> Vec<Edit> {
        natural(self.net, &self.reduction.map, focus, &self.snags)
    }

    /// The nodes at which the parts that the reduced net folds away touch each other. Sorted.
    pub(super) fn focus(&self) -> Vec<Node> {
        let (net, map) = (self.net, &self.reduction.map);
        let is_inner = |node: &Node| {
            let mut around = net.preset(*node).chain(net.postset(*node));
            around.all(|it| map.get(it) == map.get(*node))
                && self.reduction.net.find(net.id(*node)).is_none()
        };
        net.nodes().filter(|it| !is_inner(it)).collect()
    }

    /// Two patches that are the same in the reduced net are one mend.
    pub(super) fn in_the_small(&self, patch: &Patch) -> Vec<([Option<Node>; 2], ArcKind, u64)> {
        let (net, map) = (self.net, &self.reduction.map);
        let image = |(wire, weight): &(Wire, u64)| {
            let place = (wire.place.index() < net.place_count()).then(|| map.get(wire.place));
            let is_old = wire.transition.index() < net.transition_count();
            let transition = is_old.then(|| map.get(wire.transition));
            ([place.flatten(), transition.flatten()], wire.kind, *weight)
        };
        patch.weights.iter().map(image).collect()
    }

    /// The blame of all takes after the patch, unless it is more than `most`, or the first takes
    /// show no promise.
    pub(super) fn blame_after(&mut self, patch: &Patch, most: u32) -> Option<u32> {
        let takes = &self.takes;
        self.rehearsal.with(patch, |rehearsal| {
            let (mut sum, mut before, mut unfired) = (0, 0, rehearsal.favoured.clone());
            for (done, (take, blame)) in (1..).zip(takes) {
                sum += rehearsal.play(take, most - sum);
                before += blame;
                if sum > most
                    || done == FIRST
                        && sum > before - u32::from(rehearsal.is_strict() && before > 0)
                    || done == KEPT / 2 && sum >= before.max(1)
                {
                    return None;
                }
                unfired.retain(|it| !rehearsal.has_fired(*it));
            }
            let dead = unfired.len() as u32 + rehearsal.unreachable();
            Some(sum + dead * KEPT as u32).filter(|sum| *sum <= most)
        })
    }

    /// The edits that lower the blame most.
    pub(super) fn best(
        &mut self,
        edits: impl Iterator<Item = Edit>,
        count: usize,
        budget: &Budget,
    ) -> Result<Vec<Edit>, Stopped> {
        let dead = self.rehearsal.favoured.len() as u32 + self.rehearsal.unreachable();
        let now = self.takes.iter().map(|it| it.1).sum::<u32>() + dead * KEPT as u32;
        let mut best: Vec<((u32, usize), Edit)> = Vec::new();
        for edit in edits {
            budget.check()?;
            let patch = edit.patch(self.net);
            let most = best.get(count - 1).map_or(now.saturating_sub(1), |it| it.0.0);
            if patch.keeps_shape(self.net, &self.ends)
                && let Some(blame) = self.blame_after(&patch, most)
            {
                let rank = (blame, patch.cost(self.net));
                best.insert(best.partition_point(|it| it.0 <= rank), (rank, edit));
                best.truncate(count);
            }
        }
        Ok(best.into_iter().map(|(_, edit)| edit).collect())
    }
}

fn drawn() -> impl Iterator<Item = Take> {
    (0..DRAWN).map(|seed| Take { seed, ..Take::default() })
}
