//! The rules of two nets side by side, as of one net with the left one's nodes first.

use std::sync::Arc;

use refinet_core::graph::bisimulation::Side;
use refinet_core::net::{Marking, Net, TransitionId};

use super::{Ending, Move, Rules, Stop};

#[derive(Clone)]
pub(crate) struct Pair(pub(crate) [Arc<Net>; 2]);

impl Pair {
    /// One net's transition, as the pair numbers it.
    pub(crate) fn join(&self, side: Side, transition: TransitionId) -> TransitionId {
        TransitionId::new(side.pick(0, self.0[0].transition_count()) + transition.index())
    }

    /// The inverse of [`join`](Self::join).
    pub(crate) fn split(&self, transition: TransitionId) -> (Side, TransitionId) {
        match transition.index().checked_sub(self.0[0].transition_count()) {
            Some(index) => (Side::Right, TransitionId::new(index)),
            None => (Side::Left, transition),
        }
    }

    /// Each net's share of a marking of the pair.
    pub(crate) fn markings(&self, both: &Marking) -> [Marking; 2] {
        let (left, right) = both.counts().split_at(self.0[0].place_count());
        [left, right].map(|counts| counts.iter().copied().collect())
    }
}

fn joined([left, right]: [&Marking; 2]) -> Stop {
    left.counts().iter().chain(right.counts()).copied().collect::<Marking>().into()
}

impl Rules for Pair {
    fn start(&self) -> Stop {
        joined(self.0.each_ref().map(|net| net.initial()))
    }

    fn enabled(&self, from: &Stop) -> Option<Vec<TransitionId>> {
        let markings = self.markings(&from.marking);
        let of = |side: Side| {
            let enabled = self.0[side as usize].enabled(&markings[side as usize]);
            enabled.map(move |transition| self.join(side, transition))
        };
        Some(of(Side::Left).chain(of(Side::Right)).collect())
    }

    fn fire(&self, from: &Stop, moves: &[Move]) -> Result<Vec<Stop>, String> {
        let [only] = moves else { return Err("Here one transition fires at a time.".to_owned()) };
        let (side, transition) = self.split(only.transition);
        let (net, mut markings) = (&self.0[side as usize], self.markings(&from.marking));
        let after = net.fire(&markings[side as usize], transition).ok().flatten();
        markings[side as usize] =
            after.ok_or_else(|| format!("{} cannot fire.", net.names([transition])))?;
        Ok(vec![joined(markings.each_ref())])
    }

    fn ending(&self, _: &Stop) -> Option<Ending> {
        None
    }

    fn name(&self, transition: TransitionId, _: &Stop) -> String {
        let (side, transition) = self.split(transition);
        let name = self.0[side as usize].name(transition);
        side.pick(format!("← {name}"), format!("{name} →"))
    }
}
