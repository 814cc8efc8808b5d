//! A workflow with several faults is mended one fault at a time, and needless edits are left out.

use std::cmp::Reverse;

use foldhash::HashSet;

use super::chain::Chain;
use super::edit::Edit;
use super::patch::Patch;
use super::rehearsal::Snag;
use super::search::{MOST_EDITS, Search};
use super::stage::Stage;
use crate::Stopped;
use crate::net::{Arc, ArcKind};

/// Of the edits of one net that gain.
const MOST_FOLLOWED: usize = 8;
/// Pairs of edits are left out of a mend of at most so many.
const MOST_PAIRED: usize = 10;

/// The edited nets that are still to be gone on from.
pub(super) struct Frontier {
    /// Each with its blame, and how many arcs are changed.
    open: Vec<((u32, usize), Chain)>,
    tried: HashSet<Vec<Arc>>,
}

impl Frontier {
    /// Which sinks a run reaches would drown out the faults on its way there, so the sinks are set
    /// aside until those are cured.
    pub(super) fn new(unedited: &Chain) -> Self {
        Self { open: vec![((u32::MAX, 0), drained(unedited))], tried: HashSet::default() }
    }
}

impl Search<'_> {
    /// Goes on each time from the net with the least blame, until that has failed so often to be
    /// less than before.
    pub(super) fn fault_by_fault(
        &mut self,
        Frontier { open, tried }: &mut Frontier,
        most_setbacks: usize,
    ) -> Result<(), Stopped> {
        let (mut least, mut setbacks) = (None, 0);
        while setbacks < most_setbacks {
            open.sort_by_key(|(rank, _)| Reverse(*rank));
            let Some(((blame, cost), chain)) = open.pop() else { break };
            setbacks += usize::from(least.is_some_and(|it| it <= blame));
            least = Some(least.unwrap_or(blame).min(blame));
            let mut stage = self.unchecked(&chain)?;
            let is_strict = stage.rehearsal.be_strict();
            stage.rehearse(None);
            if stage.snags.is_empty() || !is_strict {
                self.examine(&mut stage)?;
            }
            if stage.is_cured {
                return self.keep(&chain).map(drop);
            } else if chain.len() == MOST_EDITS {
                continue;
            }
            for edit in self.next_edits(&mut stage)? {
                let patch = edit.patch(stage.net);
                let rank = (stage.forecast(&patch), cost + patch.cost(stage.net));
                let next = chain.and(edit).filter(|it| tried.insert(it.net.arcs().to_vec()));
                open.extend(next.map(|it| (rank, it)));
            }
        }
        Ok(())
    }

    /// Those that gain most. A join that waits is also made a merge if that gains nothing, since
    /// the next fault may have lain hidden behind it.
    fn next_edits(&self, stage: &mut Stage) -> Result<Vec<Edit>, Stopped> {
        let (net, focus) = (stage.net, stage.focus());
        let fired = stage.fired_first();
        let matters = |patch: Patch| patch.touches(&focus) && patch.may_change_a_run(&fired);
        let near = stage.natural(&focus).into_iter().filter(|it| matters(it.patch(net)));
        let mut edits = stage.best(near, MOST_FOLLOWED, self.budget)?;
        let merges = stage.snags.iter().filter_map(|snag| match snag {
            Snag::Waits { at, lacking } => {
                Some(Edit::Split { at: *at, side: ArcKind::Input, places: lacking.clone() })
            }
            _ => None,
        });
        edits.extend(merges.filter(|it| it.patch(net).keeps_shape(net, &stage.ends)).take(2));
        Ok(edits)
    }

    /// Without the edits that the cure can do without, as far as the budget goes.
    pub(super) fn pruned(&self, mut cured: Chain) -> Chain {
        while let Ok(Some(shorter)) = self.shorter(&cured) {
            cured = shorter;
        }
        cured
    }

    fn shorter(&self, cured: &Chain) -> Result<Option<Chain>, Stopped> {
        let count = cured.len();
        let singles = (0..count).rev().map(|at| vec![at]);
        let pairs = (0..count).flat_map(|b| (0..b).map(move |a| vec![a, b]));
        let sets = singles.chain(pairs.filter(|_| count <= MOST_PAIRED));
        let with_one_end = cured.is_drained().then(|| {
            let rest = cured.without(&[0])?;
            let Edit::Drain(sinks) = Edit::drain(&rest.net)? else { return None };
            rest.and(Edit::FuseEnds(sinks))
        });
        let fewer = sets.filter(|it| it.len() < count).filter_map(|it| cured.without(&it));
        for chain in fewer.chain(with_one_end.flatten()) {
            self.budget.check()?;
            if self.is_cured(&chain)? {
                return Ok(Some(chain));
            }
        }
        Ok(None)
    }
}

/// Without its end places, if it has several.
pub(super) fn drained(unedited: &Chain) -> Chain {
    let drained = Edit::drain(&unedited.net).and_then(|it| unedited.and(it));
    drained.unwrap_or_else(|| unedited.clone())
}
