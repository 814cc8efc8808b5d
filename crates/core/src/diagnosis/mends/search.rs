//! The search for small edits. The reduced net says where to look, rehearsals sift the edits there,
//! and what passes them is reduced again and checked.

use std::time::Duration;

use foldhash::HashSet;

use super::candidates::{additions, moves, natural};
use super::edit::Edit;
use super::patch::{Patch, Wire};
use super::rehearsal::{Rehearsal, Snag, Take};
use super::{Mend, NoMend};
use crate::behaviour::{Evidence, Property, Request, check};
use crate::diagnosis::faults::distances;
use crate::net::{Arc, ArcKind, Marking, Net, Node, TransitionId};
use crate::rules::{Reduction, Refusal, reduce};
use crate::{Budget, Stopped, Verdict};

/// How many mends are enough.
const WANTED: usize = 3;
const MOST_EDITS: usize = 24;
/// After so many, the search starts afresh from another first edit.
const MOST_DEAD_ENDS: usize = 3;
/// Of one list of edits.
const MOST_CHECKS: usize = 40;
/// Runs that are drawn, and how many of the bad ones and of the good ones are kept.
const DRAWN: u64 = 96;
const KEPT: usize = 16;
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
    if let Some(flaw) = net.firing_flaw() {
        return Err(NoMend::NotFound(flaw));
    }
    let has_goal = net.goal().is_some();
    let mut search = Search {
        given: net,
        budget,
        property: if has_goal { Property::Sound } else { Property::DeadlockFree },
        may_grow: false,
        found: Vec::new(),
        tried: HashSet::default(),
        dead_ends: 0,
        publish: &mut publish,
    };
    search.may_grow = !has_goal && search.verdict(net, Property::Bounded)?.holds() == Some(false);
    let root = search.stage(net, Vec::new())?;
    if root.is_cured {
        return Err(NoMend::NotNeeded);
    }
    match search.run(root) {
        _ if !search.found.is_empty() => Ok(search.found),
        Ok(()) => Err(NoMend::NotFound("none of the edits that were tried cures it".to_owned())),
        Err(stopped) => Err(stopped.into()),
    }
}

struct Search<'a> {
    given: &'a Net,
    budget: &'a Budget,
    property: Property,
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

/// A net on the way to a mend.
struct Stage<'a> {
    net: &'a Net,
    changes: Vec<String>,
    ends: Vec<Marking>,
    reduction: Reduction,
    is_cured: bool,
    /// Of the runs that are drawn, which are the same for every stage. A careful edit lowers it.
    blame: u32,
    rehearsal: Rehearsal<'a>,
    /// Each with its blame in this net. The bad ones come first.
    takes: Vec<(Take, u32)>,
    snags: Vec<Snag>,
}

impl Search<'_> {
    fn run(&mut self, mut root: Stage) -> Result<(), Stopped> {
        let net = root.net;
        let (focus, all) = (root.focus(), net.nodes().collect::<Vec<_>>());
        let edits = natural(net, &focus, &root.snags);
        self.try_alone(&mut root, edits.into_iter().chain(additions(net, &focus)))?;
        if self.found.is_empty() {
            self.descend(&mut root, Manner::Careful, 1)?;
        }
        if self.found.is_empty() {
            self.tried.clear();
            self.descend(&mut root, Manner::Bold, 1)?;
        }
        if self.count_within(2) < WANTED {
            self.try_alone(&mut root, moves(net, &focus))?;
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

    fn reduced(&self, net: &Net, property: Property) -> Result<Reduction, Stopped> {
        reduce(net, property, self.budget).map_err(|refusal| match refusal {
            Refusal::Stopped(stopped) => stopped,
            _ => Stopped::Overflow,
        })
    }

    fn decide(&self, small: &Net, property: Property) -> Result<Verdict<Evidence>, Stopped> {
        let request = Request { threads: 1, ..Request::only([property]) };
        let answers = check(small, &request, &self.budget.part().with_time(PATIENCE), |_| {});
        self.budget.check()?;
        answers.verdict(property).cloned().ok_or(Stopped::Cancelled)
    }

    fn verdict(&self, net: &Net, property: Property) -> Result<Verdict<Evidence>, Stopped> {
        self.decide(&self.reduced(net, property)?.net, property)
    }

    /// Checks the net, and finds runs that show what is wrong with it.
    fn stage<'n>(&self, net: &'n Net, changes: Vec<String>) -> Result<Stage<'n>, Stopped> {
        let (ends, mut reduction) = (net.ends(), self.reduced(net, self.property)?);
        let mut verdict = self.decide(&reduction.net, self.property)?;
        if verdict.holds() == Some(true) && self.property != Property::Sound {
            reduction = self.reduced(net, Property::QuasiLive)?;
            verdict = self.decide(&reduction.net, Property::QuasiLive)?;
        }
        let mut rehearsal = Rehearsal::new(net, &ends, self.may_grow);
        let mut takes: Vec<Take> = Vec::new();
        match verdict.evidence() {
            Some(Evidence::NeverFires { transitions }) => {
                let is_dead = |it: &TransitionId| {
                    reduction.stands_for(net, *it).is_some_and(|it| transitions.contains(&it))
                };
                rehearsal.favoured = net.transitions().filter(is_dead).collect();
            }
            Some(evidence) => {
                let script =
                    reduction.lift(net, evidence.run().unwrap_or_default(), self.budget)?;
                takes.extend(script.map(|script| Take { script, seed: DRAWN }));
            }
            None => {}
        }
        let is_cured = verdict.holds() == Some(true);
        takes.extend((0..DRAWN).filter(|_| !is_cured).map(|seed| Take { seed, ..Take::default() }));
        rehearsal.snags = Some(Vec::new());
        let played = takes.into_iter().map(|take| (rehearsal.play(&take, u32::MAX), take));
        let (bad, good): (Vec<_>, Vec<_>) =
            played.map(|(blame, take)| (take, blame)).partition(|it| it.1 > 0);
        let drawn = bad.iter().filter(|it| it.0.seed < DRAWN).map(|it| it.1).sum::<u32>();
        let blame = drawn + rehearsal.favoured.len() as u32 + rehearsal.unreachable() * KEPT as u32;
        let takes = bad.into_iter().take(KEPT).chain(good.into_iter().take(KEPT)).collect();
        let snags = rehearsal.snags.take().unwrap_or_default();
        Ok(Stage { net, changes, ends, reduction, is_cured, blame, rehearsal, takes, snags })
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
            let Some(next) = patch.applied(net).filter(|it| self.is_new(it)) else { continue };
            checks += 1;
            let after =
                self.stage(&next, [stage.changes.clone(), vec![edit.describe(net)]].concat())?;
            if after.is_cured {
                kinds.insert(kind);
                self.keep(&after)?;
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
            let natural = natural(net, &focus, &stage.snags).into_iter();
            let wide = additions(net, &focus).chain(moves(net, &focus)).take_while(|_| widens);
            for edit in stage.best(natural.chain(wide), 2 * WANTED, self.budget)? {
                if stage.changes.is_empty() {
                    self.dead_ends = 0;
                }
                if cured == wanted || self.dead_ends > MOST_DEAD_ENDS {
                    break;
                }
                let Some(next) = edit.patch(net).applied(net).filter(|it| self.is_new(it)) else {
                    continue;
                };
                let mut after =
                    self.stage(&next, [stage.changes.clone(), vec![edit.describe(net)]].concat())?;
                if after.is_cured {
                    cured += usize::from(self.keep(&after)?);
                } else if (after.blame < stage.blame || manner == Manner::Bold)
                    && after.changes.len() < MOST_EDITS
                {
                    has_gained = true;
                    cured += usize::from(self.descend(&mut after, manner, 1)?);
                }
            }
            if has_gained || widens || cured > 0 || stage.changes.is_empty() {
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
    fn keep(&mut self, cured: &Stage) -> Result<bool, Stopped> {
        let (net, is_workflow) = (cured.net, self.property == Property::Sound);
        if !is_workflow
            && !self.may_grow
            && self.verdict(net, Property::Bounded)?.holds() != Some(true)
        {
            return Ok(false);
        }
        let is_live = is_workflow || self.verdict(net, Property::Live)?.holds() == Some(true);
        let outcome = match (is_workflow, is_live) {
            (true, _) => "Sound after it.",
            (_, true) => "Live after it: no deadlock, and every transition stays possible.",
            _ => "No deadlock after it, and every transition can fire.",
        };
        let mut mend =
            Mend::new(self.given, net.clone(), cured.changes.clone(), outcome.to_owned());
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

impl Stage<'_> {
    /// The nodes at which the parts that the reduced net folds away touch each other. Sorted.
    fn focus(&self) -> Vec<Node> {
        let (net, map) = (self.net, &self.reduction.map);
        let is_inner = |node: &Node| {
            let mut around = net.preset(*node).chain(net.postset(*node));
            around.all(|it| map.get(it) == map.get(*node))
                && self.reduction.net.find(net.id(*node)).is_none()
        };
        net.nodes().filter(|it| !is_inner(it)).collect()
    }

    /// Two patches that are the same in the reduced net are one mend.
    fn in_the_small(&self, patch: &Patch) -> Vec<([Option<Node>; 2], ArcKind, u64)> {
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
    fn blame_after(&mut self, patch: &Patch, most: u32) -> Option<u32> {
        let takes = &self.takes;
        self.rehearsal.with(patch, |rehearsal| {
            let (mut sum, mut before, mut unfired) = (0, 0, rehearsal.favoured.clone());
            for (done, (take, blame)) in (1..).zip(takes) {
                sum += rehearsal.play(take, most - sum);
                before += blame;
                if sum > most
                    || done == 3 && sum > before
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
    fn best(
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
