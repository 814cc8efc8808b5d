//! Which step of a run caused which: each token is followed from its maker to its taker.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;

use crate::net::{ArcKind, Net, PlaceId, TransitionId};

/// The tokens that one step put on one place. Steps are positions in the run.
#[derive(Clone, Copy, Debug)]
pub(super) struct Batch {
    pub(super) place: PlaceId,
    /// `None` for those of the initial marking.
    pub(super) maker: Option<usize>,
    /// The step that took the last of them.
    pub(super) taker: Option<usize>,
    left: u64,
}

pub(super) struct Process {
    /// In the order in which they were made.
    pub(super) batches: Vec<Batch>,
    /// For each step, those that made its tokens.
    causes: Vec<Vec<usize>>,
}

impl Process {
    /// Of several tokens on a place the oldest is taken.
    pub(super) fn of(net: &Net, run: &[TransitionId]) -> Self {
        let initial = net.initial().marked();
        let mut batches: Vec<Batch> =
            initial.map(|(place, left)| Batch { place, maker: None, taker: None, left }).collect();
        let mut lying = vec![VecDeque::new(); net.place_count()];
        batches.iter().enumerate().for_each(|(at, it)| lying[it.place.index()].push_back(at));
        let mut causes = vec![Vec::new(); run.len()];
        for (step, transition) in run.iter().enumerate() {
            for arc in net.arcs_of(*transition) {
                let (place, lying) = (arc.place, &mut lying[arc.place.index()]);
                let mut due = match arc.kind {
                    ArcKind::Input => arc.weight,
                    ArcKind::Reset => u64::MAX,
                    ArcKind::Inhibitor => 0,
                    ArcKind::Read => {
                        causes[step].extend(lying.front().and_then(|at| batches[*at].maker));
                        0
                    }
                    ArcKind::Output => {
                        lying.push_back(batches.len());
                        let (maker, left) = (Some(step), arc.weight);
                        batches.push(Batch { place, maker, taker: None, left });
                        0
                    }
                };
                while let Some(oldest) = lying.front().filter(|_| due > 0) {
                    let batch = &mut batches[*oldest];
                    let taken = due.min(batch.left);
                    (due, batch.left) = (due - taken, batch.left - taken);
                    causes[step].extend(batch.maker);
                    if batch.left == 0 {
                        batch.taker = Some(step);
                        lying.pop_front();
                    }
                }
            }
        }
        Self { batches, causes }
    }

    /// The steps, and all without which they could not have fired.
    pub(super) fn past(&self, steps: impl IntoIterator<Item = usize>) -> FixedBitSet {
        let mut past = FixedBitSet::with_capacity(self.causes.len());
        let mut open: Vec<usize> = steps.into_iter().collect();
        while let Some(step) = open.pop() {
            if !past.put(step) {
                open.extend(&self.causes[step]);
            }
        }
        past
    }

    /// The steps that made the tokens which lie on these places at the end.
    pub(super) fn makers_on<'a>(&'a self, places: &'a [PlaceId]) -> impl Iterator<Item = usize> {
        let lying = self.batches.iter().filter(|it| it.left > 0 && places.contains(&it.place));
        lying.filter_map(|batch| batch.maker)
    }

    /// The first two batches that can lie on one place at once.
    pub(super) fn first_meeting(&self, places: usize) -> Option<[Batch; 2]> {
        let mut latest: Vec<Option<Batch>> = vec![None; places];
        self.batches.iter().find_map(|batch| {
            let earlier = latest[batch.place.index()].replace(*batch)?;
            let had_left = earlier.taker.is_some_and(|it| self.past(batch.maker).contains(it));
            (!had_left).then_some([earlier, *batch])
        })
    }
}
