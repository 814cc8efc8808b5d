//! The search for small edits. The reduced net says where to look, rehearsals sift the edits there,
//! and what passes them is reduced again and checked.

use std::time::Duration;

use foldhash::HashSet;

use super::candidates::{additions, moves};
use super::chain::Chain;
use super::edit::Edit;
use super::patch::{Patch, Wire};
use super::stage::Stage;
use super::stepwise::Frontier;
use super::{Mend, NoMend};
use crate::behaviour::{Evidence, Property, Request, check};
use crate::diagnosis::faults::distances;
use crate::net::{Arc, Net, TransitionId};
use crate::rules::{Reduction, Refusal, reduce};
use crate::{Budget, Stopped, Verdict};

/// How many mends are enough.
const WANTED: usize = 3;
pub(super) const MOST_EDITS: usize = 24;
/// After so many, the search starts afresh from another first edit.
const MOST_DEAD_ENDS: usize = 3;
/// Of a search fault by fault: before single arcs are moved, and after.
const FEW_SETBACKS: usize = 2;
const MOST_SETBACKS: usize = 40;
/// Of one list of edits.
const MOST_CHECKS: usize = 40;
/// For one check.
const PATIENCE: Duration = Duration::from_secs(2);

/// The few smallest edits found that make the net sound. One without a final marking is to be free
/// of deadlock instead, with no dead transition, and bounded if it was. `publish` gets the list,
/// best first, each time that it improves. The search may be long, so give the budget a time.
///
/// ```
/// use refinet_core::{Budget, diagnosis::mends_by_edits};
///
/// let net = "send: s > mail c; read: c mail > e; skip: c > e; init s".parse()?;
/// let mends = mends_by_edits(&net, &Budget::default(), |_| {})?;
/// assert_eq!(mends[0].changes, ["Let “skip” also wait for “mail”"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn mends_by_edits(
    net: &Net,
    budget: &Budget,
    mut publish: impl FnMut(&[Mend]),
) -> Result<Vec<Mend>, NoMend> {
    let (mut search, unedited) = (Search::new(net, budget, &mut publish)?, Chain::new(net));
    let root = search.stage(&unedited)?;
    if root.is_cured {
        return Err(NoMend::NotNeeded);
    }
    match search.run(root) {
        _ if !search.found.is_empty() => Ok(search.found),
        Ok(()) => Err(NoMend::NotFound("none of the edits that were tried cures it".to_owned())),
        Err(stopped) => Err(stopped.into()),
    }
}

pub(super) struct Search<'a> {
    given: &'a Net,
    pub(super) budget: &'a Budget,
    pub(super) property: Property,
    may_grow: bool,
    found: Vec<Mend>,
    tried: HashSet<Vec<Arc>>,
    dead_ends: usize,
    publish: &'a mut dyn FnMut(&[Mend]),
}

/// How a chain of edits is looked for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Manner {
    /// Natural edits, each of which must gain over all the runs that are drawn.
    Careful,
    /// A gain over the runs that were kept will do, which gets across plateaus.
    Bold,
    /// As careful, with every edit of one arc as well.
    Wide,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        given: &'a Net,
        budget: &'a Budget,
        publish: &'a mut dyn FnMut(&[Mend]),
    ) -> Result<Self, NoMend> {
        if let Some(flaw) = given.firing_flaw() {
            return Err(NoMend::NotFound(flaw));
        }
        let has_goal = given.goal().is_some();
        let mut search = Self {
            given,
            budget,
            property: if has_goal { Property::Sound } else { Property::DeadlockFree },
            may_grow: false,
            found: Vec::new(),
            tried: HashSet::default(),
            dead_ends: 0,
            publish,
        };
        search.may_grow =
            !has_goal && search.verdict(given, Property::Bounded)?.holds() == Some(false);
        Ok(search)
    }

    fn run(&mut self, mut root: Stage) -> Result<(), Stopped> {
        let net = root.net;
        let (focus, all) = (root.focus(), net.nodes().collect::<Vec<_>>());
        let edits = root.natural(&focus);
        self.try_alone(&mut root, edits.into_iter().chain(additions(net, &focus)))?;
        let mut frontier = (self.property == Property::Sound).then(|| Frontier::new(root.chain));
        match frontier.as_mut() {
            _ if !self.found.is_empty() => {}
            Some(frontier) => self.fault_by_fault(frontier, FEW_SETBACKS)?,
            None => _ = self.descend(&mut root, Manner::Careful, 1)?,
        }
        if self.count_within(2) < WANTED {
            self.try_alone(&mut root, moves(net, &focus))?;
        }
        if let Some(frontier) = frontier.as_mut().filter(|_| self.found.is_empty()) {
            self.fault_by_fault(frontier, MOST_SETBACKS)?;
        }
        for manner in [Manner::Careful, Manner::Bold] {
            if self.found.is_empty() {
                self.tried.clear();
                self.descend(&mut root, manner, 1)?;
            }
        }
        if self.count_within(usize::MAX) < WANTED {
            self.descend(&mut root, Manner::Careful, WANTED)?;
        }
        if self.found.is_empty() {
            self.tried.clear();
            self.descend(&mut root, Manner::Wide, 1)?;
        }
        if focus.len() < all.len() && self.count_within(1) == 0 {
            self.try_alone(&mut root, additions(net, &all))?;
        }
        if focus.len() < all.len() && self.count_within(2) == 0 {
            self.try_alone(&mut root, moves(net, &all))?;
        }
        Ok(())
    }

    fn count_within(&self, arcs: usize) -> usize {
        self.found.iter().filter(|it| it.arcs_changed <= arcs && it.drawback.is_none()).count()
    }

    pub(super) fn reduced(&self, net: &Net, property: Property) -> Result<Reduction, Stopped> {
        reduce(net, property, self.budget).map_err(|refusal| match refusal {
            Refusal::Stopped(stopped) => stopped,
            _ => Stopped::Overflow,
        })
    }

    pub(super) fn decide(
        &self,
        small: &Net,
        property: Property,
    ) -> Result<Verdict<Evidence>, Stopped> {
        let request = Request { threads: 1, ..Request::only([property]) };
        let answers = check(small, &request, &self.budget.part().with_time(PATIENCE), |_| {});
        self.budget.check()?;
        answers.verdict(property).cloned().ok_or(Stopped::Cancelled)
    }

    pub(super) fn verdict(
        &self,
        net: &Net,
        property: Property,
    ) -> Result<Verdict<Evidence>, Stopped> {
        self.decide(&self.reduced(net, property)?.net, property)
    }

    /// The first property that the edited net is not shown to have. Without its end places a net
    /// must also be safe, or branches that meet without a join would pass for mended.
    fn failure(&self, chain: &Chain) -> Result<Option<(Reduction, Verdict<Evidence>)>, Stopped> {
        let second = match self.property {
            Property::Sound => chain.is_drained().then_some(Property::Safe),
            _ => Some(Property::QuasiLive),
        };
        for property in [self.property].into_iter().chain(second) {
            let reduction = self.reduced(&chain.net, property)?;
            let verdict = self.decide(&reduction.net, property)?;
            if verdict.holds() != Some(true) {
                return Ok(Some((reduction, verdict)));
            }
        }
        Ok(None)
    }

    pub(super) fn is_cured(&self, chain: &Chain) -> Result<bool, Stopped> {
        Ok(self.failure(chain)?.is_none())
    }

    pub(super) fn unchecked<'c>(&self, chain: &'c Chain) -> Result<Stage<'c>, Stopped> {
        Ok(Stage::new(chain, self.reduced(&chain.net, self.property)?, self.may_grow))
    }

    fn stage<'c>(&self, chain: &'c Chain) -> Result<Stage<'c>, Stopped> {
        let mut stage = self.unchecked(chain)?;
        self.examine(&mut stage)?;
        Ok(stage)
    }

    /// Checks the net, and finds runs that show what is wrong with it.
    pub(super) fn examine(&self, stage: &mut Stage) -> Result<(), Stopped> {
        let (net, mut script) = (stage.net, None);
        let Some((reduction, verdict)) = self.failure(stage.chain)? else {
            stage.is_cured = true;
            return Ok(());
        };
        match verdict.evidence() {
            Some(Evidence::NeverFires { transitions }) => {
                let is_dead = |it: &TransitionId| {
                    reduction.stands_for(net, *it).is_some_and(|it| transitions.contains(&it))
                };
                stage.rehearsal.favoured = net.transitions().filter(is_dead).collect();
            }
            Some(evidence) => {
                script = reduction.lift(net, evidence.run().unwrap_or_default(), self.budget)?;
            }
            None => {}
        }
        stage.reduction = reduction;
        stage.rehearse(script);
        Ok(())
    }

    /// Keeps those of the edits that cure the net alone.
    fn try_alone(
        &mut self,
        stage: &mut Stage,
        edits: impl Iterator<Item = Edit>,
    ) -> Result<(), Stopped> {
        let (net, mut passed) = (stage.net, Vec::new());
        for edit in edits {
            self.budget.check()?;
            let patch = edit.patch(net);
            if patch.keeps_shape(net, &stage.ends) && stage.blame_after(&patch, 0).is_some() {
                passed.push((edit, patch));
            }
        }
        passed.sort_by_cached_key(|(_, patch)| {
            (patch.cost(net), patch.makes_a_loop(net), patch.copied.is_some(), spread(net, patch))
        });
        let (mut kinds, mut checks) = (HashSet::default(), 0);
        for (edit, patch) in passed {
            if checks == MOST_CHECKS || self.count_within(patch.cost(net)) >= WANTED {
                break;
            }
            let kind = stage.in_the_small(&patch);
            if kinds.contains(&kind) || stage.blame_after(&patch, 0).is_none() {
                continue;
            }
            let Some(next) = stage.chain.and(edit).filter(|it| self.is_new(&it.net)) else {
                continue;
            };
            checks += 1;
            let after = self.stage(&next)?;
            if after.is_cured {
                kinds.insert(kind);
                self.keep(&next)?;
            } else if let Some((take, _)) = after.takes.into_iter().next().filter(|it| it.1 > 0) {
                // The run that shows this edit wrong may show the next ones wrong too.
                let blame = stage.rehearsal.play(&take, u32::MAX);
                stage.takes.insert(0, (take, blame));
            }
        }
        Ok(())
    }

    /// Follows the edits that gain most, until so many of them have led to a mend.
    fn descend(
        &mut self,
        stage: &mut Stage,
        manner: Manner,
        wanted: usize,
    ) -> Result<bool, Stopped> {
        let net = stage.net;
        let (focus, mut cured, mut has_gained) = (stage.focus(), 0, false);
        for widens in [manner == Manner::Wide, true] {
            let natural = stage.natural(&focus).into_iter();
            let wide = additions(net, &focus).chain(moves(net, &focus)).take_while(|_| widens);
            for edit in stage.best(natural.chain(wide), 2 * WANTED, self.budget)? {
                if stage.chain.len() == 0 {
                    self.dead_ends = 0;
                }
                if cured == wanted || self.dead_ends > MOST_DEAD_ENDS {
                    break;
                }
                let Some(next) = stage.chain.and(edit).filter(|it| self.is_new(&it.net)) else {
                    continue;
                };
                let mut after = self.stage(&next)?;
                if after.is_cured {
                    cured += usize::from(self.keep(&next)?);
                } else if (after.blame < stage.blame || manner == Manner::Bold)
                    && next.len() < MOST_EDITS
                {
                    has_gained = true;
                    cured += usize::from(self.descend(&mut after, manner, 1)?);
                }
            }
            if has_gained || widens || cured > 0 || stage.chain.len() == 0 {
                break;
            }
        }
        self.dead_ends += usize::from(cured == 0);
        Ok(cured > 0)
    }

    fn is_new(&mut self, net: &Net) -> bool {
        self.tried.insert(net.arcs().to_vec())
    }

    /// Whether the cured net will do.
    pub(super) fn keep(&mut self, cured: &Chain) -> Result<bool, Stopped> {
        let cured = self.pruned(cured.clone());
        let (net, is_workflow) = (&*cured.net, self.property == Property::Sound);
        if !is_workflow
            && !self.may_grow
            && self.verdict(net, Property::Bounded)?.holds() != Some(true)
        {
            return Ok(false);
        }
        let is_live = is_workflow || self.verdict(net, Property::Live)?.holds() == Some(true);
        let outcome = match (is_workflow, is_live) {
            (true, _) if cured.is_drained() => "Sound after it, and no place gets two tokens.",
            (true, _) => "Sound after it.",
            (_, true) => "Live after it: no deadlock, and every transition stays possible.",
            _ => "No deadlock after it, and every transition can fire.",
        };
        let mut mend = Mend::new(self.given, net.clone(), cured.describe(), outcome.to_owned());
        mend.drawback = (!is_live).then(|| "Some transition may still die out.".to_owned());
        let rank = |it: &Mend| (it.drawback.is_some(), it.arcs_changed);
        let at = self.found.partition_point(|it| rank(it) <= rank(&mend));
        let is_near = |it: &Mend, best: &Mend| it.arcs_changed <= 2 * best.arcs_changed + 4;
        if at < WANTED
            && self.found.first().is_none_or(|best| is_near(&mend, best))
            && self.found.iter().all(|it| it.net != mend.net)
        {
            self.found.insert(at, mend);
            let near = self.found.iter().take_while(|it| is_near(it, &self.found[0])).count();
            self.found.truncate(near.min(WANTED));
            (self.publish)(&self.found);
        }
        Ok(true)
    }
}

/// How far apart the ends of the new arcs are now. A near arc is the likelier to be what was meant.
fn spread(net: &Net, patch: &Patch) -> usize {
    let new = patch.weights.iter().filter(|(wire, weight)| {
        *weight > 0
            && wire.place.index() < net.place_count()
            && wire.transition.index() < net.transition_count()
    });
    let length = |(wire, _): &(Wire, u64)| {
        let around = |node| net.preset(node).chain(net.postset(node));
        distances(net, [wire.place.into()], |_| true, around)[net.node_index(wire.transition)]
    };
    new.map(length).max().unwrap_or(0)
}
