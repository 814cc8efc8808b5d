//! Walks for formulas. They reach goals and high sums, and each walk that ends, loops or just goes
//! far enough is tried as a counterexample to every LTL formula.

use std::rc::Rc;

use fastrand::Rng;
use foldhash::HashMap;

use super::track::Track;
use crate::behaviour::pace::Pace;
use crate::behaviour::reduced::{Taste, WALK, walk_length};
use crate::behaviour::temporal::{Goal, Inquiry, Node, Reply, Task, Term, Terms, Trace};
use crate::{Stopped, Verdict};

/// After this much work walks seldom find more, and yield to the other engines.
const EAGER_WORK: usize = 1 << 26;
/// They do this much even if the others have given up, and never more than the last.
const WORK: [usize; 2] = [1 << 16, 1 << 31];

/// What a walk steers for.
#[derive(Clone, Copy)]
enum Aim {
    Meet(Term),
    Raise(usize),
}

struct Seeker<'a> {
    inquiry: &'a Inquiry<'a>,
    track: Track<'a>,
    rng: Rng,
    run: Vec<usize>,
    /// For each plain part of the LTL formulas, its value in each marking of the walk.
    columns: Vec<(Term, Vec<bool>)>,
}

pub(super) fn run<'a>(inquiry: &'a Inquiry<'a>, pace: &mut Pace<'a>) -> Result<(), Stopped> {
    let track = Track::new(&pace.board.model, inquiry.terms);
    let mut seeker =
        Seeker { inquiry, track, rng: Rng::with_seed(0), run: Vec::new(), columns: Vec::new() };
    let has_deadline = pace.board.budget.time_left().is_some();
    for walk in 0.. {
        let work = seeker.track.stroll.work;
        if work > WORK[usize::from(has_deadline || !inquiry.is_alone())] {
            break;
        } else if work > EAGER_WORK {
            pace.yield_more();
        }
        if !seeker.walk(walk, pace)? {
            break;
        }
    }
    Ok(())
}

impl Seeker<'_> {
    /// False if there is nothing left to walk for.
    fn walk(&mut self, number: usize, pace: &mut Pace) -> Result<bool, Stopped> {
        let (inquiry, model) = (self.inquiry, self.track.stroll.model);
        let (mut goals, bounds) = (inquiry.open_goals(), inquiry.open_bounds());
        self.restart();
        let is_linear = !self.columns.is_empty();
        let mut aims: Vec<Aim> = match is_linear && self.rng.bool() {
            true => inquiry.landmarks().into_iter().map(Aim::Meet).collect(),
            false => goals.iter().map(|goal| Aim::Meet(goal.term)).collect(),
        };
        aims.extend(bounds.iter().map(|(_, atom)| Aim::Raise(*atom)));
        if aims.is_empty() && !is_linear {
            return Ok(false);
        }
        let mut aim = self.rng.choice(&aims).copied().filter(|_| number % 5 < 3);
        let (taste, side) = (Taste::of_walk(number / 5, &mut self.rng), self.rng.u32(..));
        let length = walk_length(model, number / 2, &mut self.rng);
        let mut highest = vec![0; bounds.len()];
        let (mut visits, mut loops) = (HashMap::<u64, [usize; 2]>::default(), [None; 3]);
        let (mut helpers, mut has_changed) = (Vec::new(), true);
        let is_dead = loop {
            self.track.stroll.keep_pace(pace)?;
            self.note(has_changed, &mut goals);
            for (highest, (_, atom)) in highest.iter_mut().zip(&bounds) {
                *highest = self.track.values[*atom].max(*highest);
            }
            let at = self.run.len();
            if is_linear {
                let [first, last] = visits.entry(self.track.stroll.print).or_insert([at; 2]);
                if *first < at {
                    loops = [loops[0].or(Some((*last, at))), Some((*first, at)), Some((*last, at))];
                    *last = at;
                }
            }
            if self.track.stroll.is_dead() || at >= length {
                break self.track.stroll.is_dead();
            }
            helpers.clear();
            match aim {
                Some(Aim::Meet(term)) if self.track.holds(term) => {
                    aim = self.rng.choice(&aims).copied().filter(|_| self.rng.bool());
                }
                Some(Aim::Meet(term)) => self.track.helpers(term, side, &mut helpers),
                Some(Aim::Raise(atom)) => helpers.extend(self.track.movers(atom, true)),
                None => {}
            }
            let (stroll, rng) = (&mut self.track.stroll, &mut self.rng);
            let is_steered = !helpers.is_empty() && (side % 2 == 0 || rng.u8(..) >= 24);
            let steered = is_steered.then(|| stroll.towards(&helpers, rng));
            if steered == Some(None) {
                aim = rng.choice(&aims).copied().filter(|_| rng.u8(..) >= 32);
            }
            let transition = steered.flatten().unwrap_or_else(|| stroll.pick(taste, rng));
            let Some(changed) = self.track.fire(transition) else { break false };
            has_changed = changed;
            self.run.push(transition);
        };
        bounds.iter().zip(highest).for_each(|((task, _), sum)| _ = inquiry.seen(*task, sum));
        if is_linear {
            let end = self.run.len();
            self.judge(end + 1, is_dead.then_some(end), is_dead);
            for (start, end) in loops.into_iter().flatten() {
                self.judge(end, Some(start), false);
            }
        }
        Ok(true)
    }

    fn restart(&mut self) {
        let terms = self.inquiry.terms;
        self.track.restart();
        self.run.clear();
        let parts = self.inquiry.open_tasks().flat_map(|(_, task)| match task {
            Task::Ltl(root, _) => terms.within(*root, |term| !terms.is_plain(term)),
            _ => Vec::new(),
        });
        let mut plain: Vec<Term> = parts.filter(|term| terms.is_plain(*term)).collect();
        plain.sort_unstable();
        plain.dedup();
        self.columns = plain.into_iter().map(|term| (term, Vec::new())).collect();
        self.track.stroll.work += 4 * terms.len();
    }

    fn note(&mut self, has_changed: bool, goals: &mut Vec<Goal>) {
        let track = &mut self.track;
        for (term, column) in &mut self.columns {
            let same = column.last().copied().filter(|_| !has_changed);
            column.push(same.unwrap_or_else(|| track.holds(*term)));
        }
        track.stroll.work += 8 * self.columns.len() + 16 * goals.len() * usize::from(has_changed);
        if has_changed {
            for goal in goals.extract_if(.., |goal| track.holds(goal.term)) {
                let run = goal.is_asked.then(|| track.stroll.model.without_loops(&self.run));
                self.inquiry.reached(&goal, WALK, run.unwrap_or_default());
            }
        }
    }

    /// Tries the first `markings` of the walk, of which those from `again` on repeat for ever.
    fn judge(&self, markings: usize, again: Option<usize>, ends_dead: bool) {
        let (inquiry, model) = (self.inquiry, self.track.stroll.model);
        let is_loop = again.is_some() && !ends_dead;
        let word =
            |markings| Word { columns: &self.columns, markings, again, sure: HashMap::default() };
        let mut whole = word(markings);
        for (index, task) in inquiry.open_tasks() {
            let Task::Ltl(root, demands) = task else { continue };
            if is_loop && !demands.is_empty() || !whole.sure(inquiry.terms, !*root)[0] {
                continue;
            }
            let trace = match again {
                None => {
                    let is_short = |count: &usize| !word(*count).sure(inquiry.terms, !*root)[0];
                    let steps = Vec::from_iter(1..markings).partition_point(is_short);
                    Trace::along(&self.run[..steps], &[])
                }
                Some(_) if ends_dead => Trace { ends_dead, ..Trace::along(&self.run, &[]) },
                // Two markings can share a fingerprint.
                Some(start)
                    if model.after(&self.run[..start]) != model.after(&self.run[..markings]) =>
                {
                    return;
                }
                Some(start) => Trace::along(&self.run[..start], &self.run[start..markings]),
            };
            inquiry.post(index, Reply::of(Verdict::Fails(WALK, trace)));
        }
    }
}

/// A sequence of markings, known by the values of plain terms.
struct Word<'a> {
    columns: &'a [(Term, Vec<bool>)],
    markings: usize,
    /// The position that follows the last, unless the future is unknown.
    again: Option<usize>,
    sure: HashMap<Term, Rc<[bool]>>,
}

impl Word<'_> {
    /// For each position, whether the term is sure to hold from there.
    fn sure(&mut self, terms: &Terms, term: Term) -> Rc<[bool]> {
        if let Some(known) = self.sure.get(&term) {
            return Rc::clone(known);
        }
        let (no, len) = (term.is_negated(), self.markings);
        let mut values = vec![!no; len];
        match *terms.node(term) {
            _ if terms.is_plain(term) => {
                let at = self.columns.partition_point(|(it, _)| it.node() < term.node());
                values
                    .iter_mut()
                    .zip(&self.columns[at].1)
                    .for_each(|(it, holds)| *it = *holds != no);
            }
            Node::All(ref parts) => {
                for part in parts {
                    for (value, sure) in
                        values.iter_mut().zip(&*self.sure(terms, part.negated_if(no)))
                    {
                        *value = if no { *value | sure } else { *value & sure };
                    }
                }
            }
            Node::Next(then) => {
                let then = self.sure(terms, then.negated_if(no));
                values[..len - 1].copy_from_slice(&then[1..]);
                values[len - 1] = self.again.is_some_and(|again| then[again]);
            }
            Node::Until(keep, goal) => {
                let [keep, goal] = [keep, goal].map(|part| self.sure(terms, part.negated_if(no)));
                let mut later = no && self.again.is_some();
                // One pass round the loop finds the value at its start.
                for start in self.again.into_iter().chain([0]) {
                    for at in (start..len).rev() {
                        later = if no {
                            goal[at] & (keep[at] | later)
                        } else {
                            goal[at] | keep[at] & later
                        };
                        values[at] = later;
                    }
                }
            }
            _ => unreachable!("an LTL formula has no operator of CTL"),
        }
        Rc::clone(self.sure.entry(term).or_insert(values.into()))
    }
}
