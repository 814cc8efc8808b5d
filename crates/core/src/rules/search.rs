//! The smallest net that the abstraction rules reach by an α-morphism.
//!
//! The order of the rules matters: removing a silent step can spoil the likeness that a merge needs.
//! So orders are searched depth first, each net once up to isomorphism, with fresh starts in case
//! an early step was the wrong one.

use fastrand::Rng;
use foldhash::HashSet;

use super::apply::{carry_out, plan_if_fits, require_alpha, sites};
use super::draft::Draft;
use super::fingerprint::fingerprint;
use super::study::{Aim, Study};
use super::{Abstraction, Effect, Fusion, Outcome, Refusal, Rule, Step};
use crate::Budget;
use crate::morphism::{Morphism, NodeMap};
use crate::net::{Net, Node};

pub(super) const KEEPING_ALPHA: [Rule; 8] = {
    use Rule::*;
    [A1, A2, A6, A5, A3, A8, A4, A7]
};
/// Twins stay twins whatever else is fused, so fusing them at once loses nothing.
const AT_ONCE: &[Rule] = KEEPING_ALPHA.split_at(2).0;
/// Those that spoil least come first.
const IN_QUESTION: &[Rule] = KEEPING_ALPHA.split_at(2).1;

const STARTS: u64 = 12;
/// In nodes of the nets that are built, for each start.
const EFFORT: usize = 40_000;
/// A larger net is not kept to come back to, since a path of them would fill the memory.
pub(super) const MOST_NODES_KEPT: usize = 200;

/// Goes on from `start`, an abstraction of `original`, which is elementary and covered.
pub(super) fn search(
    original: &Net,
    start: Abstraction,
    budget: &Budget,
) -> Result<Abstraction, Refusal> {
    let best = Abstraction::none(original);
    let starts = if original.node_count() > MOST_NODES_KEPT { 1 } else { STARTS };
    let mut search =
        Search { original, start, budget, best, finished: HashSet::default(), effort: 0 };
    for start in 0..starts {
        match search.descend((start > 0).then(|| Rng::with_seed(start))) {
            Ok(is_exhaustive) => {
                search.best.is_exhaustive = is_exhaustive && search.start.steps.is_empty()
            }
            Err(Refusal::Stopped(stopped)) => search.best.stopped = Some(stopped),
            Err(other) => return Err(other),
        }
        let is_spent = search.effort > 8 * STARTS as usize * EFFORT;
        if search.best.is_exhaustive || search.best.stopped.is_some() || is_spent {
            break;
        }
    }
    // What the rules give one by one is an α-morphism, whether or not there was time to confirm it.
    if search.best.stopped.is_some() && search.best.steps.is_empty() {
        return Ok(Abstraction { stopped: search.best.stopped, ..search.start });
    }
    Ok(search.best)
}

struct Search<'a> {
    original: &'a Net,
    start: Abstraction,
    budget: &'a Budget,
    best: Abstraction,
    /// Nets below which everything has been tried.
    finished: HashSet<u64>,
    effort: usize,
}

struct Frame {
    net: Net,
    /// From the original.
    map: NodeMap,
    fingerprint: u64,
    /// How many steps led here.
    depth: usize,
    /// The next to try comes last.
    untried: Vec<(Rule, Vec<Node>)>,
    is_leaf: bool,
}

impl Search<'_> {
    /// Whether it has tried everything. It always goes on until it reaches one irreducible net.
    fn descend(&mut self, mut rng: Option<Rng>) -> Result<bool, Refusal> {
        let (net, map) = (self.start.net.clone(), self.start.map.clone());
        let root = fingerprint(&net);
        let mut steps = self.start.steps.clone();
        let mut path = vec![self.frame(net, map, root, steps.len(), &mut rng)?];
        let limit = self.effort + EFFORT;
        while let Some(frame) = path.last_mut() {
            self.budget.check()?;
            steps.truncate(frame.depth);
            let Some((step, outcome)) = next_move(frame, self.budget)? else {
                self.finished.insert(frame.fingerprint);
                if frame.is_leaf {
                    self.consider(frame, &steps)?;
                }
                path.pop();
                if self.effort > limit {
                    break;
                }
                continue;
            };
            self.effort += outcome.net.node_count();
            let is_large = frame.net.node_count() > MOST_NODES_KEPT;
            let print = if is_large { 0 } else { fingerprint(&outcome.net) };
            if is_large || !self.finished.contains(&print) {
                steps.push(step);
                let map = frame.map.then(&outcome.map);
                if is_large {
                    path.clear();
                }
                path.push(self.frame(outcome.net, map, print, steps.len(), &mut rng)?);
            }
        }
        let has_no_choice = self.best.steps.is_empty() && steps.is_empty() && path.is_empty();
        Ok(self.finished.contains(&root) || has_no_choice)
    }

    fn frame(
        &self,
        net: Net,
        map: NodeMap,
        fingerprint: u64,
        depth: usize,
        rng: &mut Option<Rng>,
    ) -> Result<Frame, Refusal> {
        let mut study = Study::new(&net, Aim::Alpha, self.budget);
        let mut untried = Vec::new();
        for (rule, at) in moves(&study.draft, AT_ONCE) {
            self.budget.check()?;
            if plan_if_fits(&mut study, rule, &at)?.is_some() {
                untried.push((rule, at));
                break;
            }
        }
        if untried.is_empty() {
            untried.extend(moves(&study.draft, IN_QUESTION));
            if let Some(rng) = rng {
                let ranks = untried.chunk_by_mut(|a, b| a.0 == b.0);
                ranks.for_each(|rank| rng.shuffle(rank));
            }
            untried.reverse();
        }
        drop(study);
        Ok(Frame { net, map, fingerprint, depth, untried, is_leaf: true })
    }

    fn consider(&mut self, leaf: &Frame, steps: &[Fusion]) -> Result<(), Refusal> {
        let best = &mut self.best;
        if (leaf.net.node_count(), steps.len()) >= (best.net.node_count(), best.steps.len()) {
            return Ok(());
        }
        let composite = Morphism::new(self.original, &leaf.net, &leaf.map);
        match require_alpha(self.original, &composite, self.budget) {
            Ok(()) => {
                (best.net, best.map, best.steps) =
                    (leaf.net.clone(), leaf.map.clone(), steps.to_vec())
            }
            Err(Refusal::Constraint { .. }) => {}
            Err(other) => return Err(other),
        }
        Ok(())
    }
}

fn moves(draft: &Draft, rules: &[Rule]) -> Vec<(Rule, Vec<Node>)> {
    // Pairs are quadratic in number; those left out come up once others are fused.
    const MOST_SITES: usize = 20_000;
    let sites = |rule: Rule| sites(draft, rule).take(MOST_SITES).map(move |at| (rule, at));
    rules.iter().copied().flat_map(sites).collect()
}

fn next_move(frame: &mut Frame, budget: &Budget) -> Result<Option<(Fusion, Outcome)>, Refusal> {
    let mut study = Study::new(&frame.net, Aim::Alpha, budget);
    while let Some((rule, at)) = frame.untried.pop() {
        if let Some(plan) = plan_if_fits(&mut study, rule, &at)? {
            frame.is_leaf = false;
            let step = Step::of(&frame.net, rule, &at, &plan);
            let outcome = carry_out(&mut study, plan, Effect::Abstracts)?;
            return Ok(Some((Fusion { step, classes: outcome.classes(&frame.net) }, outcome)));
        }
    }
    Ok(None)
}
