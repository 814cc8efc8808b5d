//! The formulas that the engines work on, and what is known of their parts.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

use foldhash::HashMap;

use super::terms::{Node, Term, Terms};
use super::{Reply, Task, Trace};
use crate::Method;
use crate::net::Net;

/// A plain term of which it helps to know whether any reachable marking meets it.
#[derive(Clone, Copy)]
pub(in crate::behaviour) struct Goal {
    pub(in crate::behaviour) term: Term,
    task: usize,
    /// Whether reaching it tells something too. Otherwise only ruling it out does.
    pub(in crate::behaviour) is_asked: bool,
}

enum Fact {
    /// With a run, if the goal is asked.
    Reached(Method, Vec<usize>),
    Never(Method),
}

pub(in crate::behaviour) struct Inquiry<'a> {
    net: &'a Net,
    pub(in crate::behaviour) terms: &'a Terms,
    pub(in crate::behaviour) tasks: &'a [Task],
    goals: Vec<Goal>,
    facts: HashMap<Term, (bool, OnceLock<Fact>)>,
    /// For each bound that is asked for, the most that has been seen.
    highest: Vec<Mutex<i128>>,
    replies: Vec<OnceLock<Reply>>,
    open: AtomicUsize,
    /// Whether the engines that can see every marking have ended.
    pub(in crate::behaviour) is_alone: AtomicBool,
    scratch: Mutex<Terms>,
    deliver: &'a (dyn Fn(usize, &Reply) + Sync),
}

impl<'a> Inquiry<'a> {
    pub(in crate::behaviour) fn new(
        net: &'a Net,
        terms: &'a Terms,
        tasks: &'a [Task],
        deliver: &'a (dyn Fn(usize, &Reply) + Sync),
    ) -> Self {
        let goals: Vec<Goal> =
            (0..tasks.len()).flat_map(|task| goals_of(terms, tasks, task)).collect();
        let mut facts = HashMap::<Term, (bool, OnceLock<Fact>)>::default();
        goals.iter().for_each(|goal| facts.entry(goal.term).or_default().0 |= goal.is_asked);
        Self {
            net,
            terms,
            tasks,
            goals,
            facts,
            highest: tasks.iter().map(|_| Mutex::new(0)).collect(),
            replies: tasks.iter().map(|_| OnceLock::new()).collect(),
            open: AtomicUsize::new(tasks.len()),
            is_alone: AtomicBool::new(false),
            scratch: Mutex::new(terms.clone()),
            deliver,
        }
    }

    pub(in crate::behaviour) fn has_open(&self) -> bool {
        self.open.load(Relaxed) > 0
    }

    pub(in crate::behaviour) fn is_alone(&self) -> bool {
        self.is_alone.load(Relaxed)
    }

    pub(in crate::behaviour) fn is_open(&self, task: usize) -> bool {
        self.replies[task].get().is_none()
    }

    pub(in crate::behaviour) fn open_tasks(&self) -> impl Iterator<Item = (usize, &'a Task)> {
        self.tasks.iter().enumerate().filter(|(task, _)| self.is_open(*task))
    }

    /// Each with the atom that holds its sum.
    pub(in crate::behaviour) fn open_bounds(&self) -> Vec<(usize, usize)> {
        let bound = |(index, task): (usize, &Task)| match task {
            Task::Bound(atom) => Some((index, *atom)),
            _ => None,
        };
        self.open_tasks().filter_map(bound).collect()
    }

    pub(in crate::behaviour) fn wants(&self, goal: &Goal) -> bool {
        self.is_open(goal.task) && self.fact(goal.term).is_none()
    }

    /// Those that are asked come first.
    pub(in crate::behaviour) fn open_goals(&self) -> Vec<Goal> {
        let open = self.goals.iter().filter(|goal| self.wants(goal));
        let mut open: Vec<Goal> =
            open.map(|goal| Goal { is_asked: self.facts[&goal.term].0, ..*goal }).collect();
        open.sort_by_key(|goal| !goal.is_asked);
        open
    }

    /// The plain parts of the open formulas.
    pub(in crate::behaviour) fn landmarks(&self) -> Vec<Term> {
        self.goals.iter().filter(|it| self.is_open(it.task)).map(|it| it.term).collect()
    }

    /// The goal on which alone the task depends, and whether reaching it makes the formula true.
    pub(in crate::behaviour) fn target(&self, task: usize) -> Option<(Term, bool)> {
        target(self.terms, &self.tasks[task])
    }

    pub(in crate::behaviour) fn post(&self, task: usize, reply: Reply) {
        if self.replies[task].set(reply).is_ok() {
            self.replies[task].get().inspect(|reply| (self.deliver)(task, reply));
            self.open.fetch_sub(1, Relaxed);
        }
    }

    /// The run is needed only for a goal that is asked.
    pub(in crate::behaviour) fn reached(&self, goal: &Goal, method: Method, run: Vec<usize>) {
        if self.facts[&goal.term].1.set(Fact::Reached(method, run)).is_ok() && goal.is_asked {
            self.conclude(method);
        }
    }

    pub(in crate::behaviour) fn never(&self, goal: &Goal, method: Method) {
        if self.facts[&goal.term].1.set(Fact::Never(method)).is_ok() {
            self.conclude(method);
        }
    }

    /// Notes a sum that is reached, and gives the highest so far.
    pub(in crate::behaviour) fn seen(&self, task: usize, sum: i128) -> i128 {
        let mut highest = self.highest[task].lock().unwrap_or_else(PoisonError::into_inner);
        *highest = sum.max(*highest);
        *highest
    }

    /// What is left of the task's formula. `terms` is a copy of ours, or has grown from one.
    pub(in crate::behaviour) fn residue(&self, terms: &mut Terms, task: usize) -> Term {
        let is_never = |term| matches!(self.fact(term), Some(Fact::Never(_)));
        let known =
            |term: Term| [false, true].into_iter().find(|it| is_never(term.negated_if(*it)));
        let root = match self.tasks[task] {
            Task::Ctl(root, _) => self.at_start(terms, root),
            Task::Ltl(root, _) => root,
            Task::Bound(_) => unreachable!("a bound has no formula"),
        };
        terms.folded(root, &known)
    }

    fn at_start(&self, terms: &mut Terms, term: Term) -> Term {
        match *self.terms.node(term) {
            Node::All(ref parts) if !terms.is_plain(term) => {
                let parts = parts.iter().map(|part| self.at_start(terms, *part)).collect();
                terms.make(Node::All(parts)).negated_if(term.is_negated())
            }
            Node::SomeUntil(Term::TRUE, goal)
                if matches!(self.fact(goal), Some(Fact::Reached(..))) =>
            {
                Term::of(!term.is_negated())
            }
            _ => term,
        }
    }

    fn fact(&self, term: Term) -> Option<&Fact> {
        self.facts.get(&term)?.1.get()
    }

    fn conclude(&self, method: Method) {
        let terms = &mut *self.scratch.lock().unwrap_or_else(PoisonError::into_inner);
        for (index, task) in self.open_tasks() {
            let (Task::Ctl(root, _) | Task::Ltl(root, _)) = *task else { continue };
            let stages = |claims: &[(usize, Term)]| {
                let claims = claims.iter().filter(|_| matches!(task, Task::Ctl(..)));
                claims.map(|(at, term)| (*at, self.terms.clause(*term, self.net))).collect()
            };
            let reply = match self.target(index).map(|it| (it, self.fact(it.0))) {
                Some(((goal, holds), Some(Fact::Reached(method, run)))) => {
                    let stages = stages(&[(0, root.negated_if(!holds)), (run.len(), goal)]);
                    Reply::shown(holds, *method, Trace { stages, ..Trace::along(run, &[]) })
                }
                target => {
                    let Some(holds) = self.residue(terms, index).constant() else { continue };
                    let method =
                        if let Some((_, Some(Fact::Never(it)))) = target { *it } else { method };
                    let stages = stages(&[(0, root.negated_if(!holds))]);
                    Reply::shown(holds, method, Trace { stages, ..Trace::default() })
                }
            };
            self.post(index, reply);
        }
    }

    pub(in crate::behaviour) fn finish(self) -> Vec<Reply> {
        self.replies.into_iter().filter_map(OnceLock::into_inner).collect()
    }
}

fn target(terms: &Terms, task: &Task) -> Option<(Term, bool)> {
    let (Task::Ctl(root, _) | Task::Ltl(root, _)) = *task else { return None };
    match *terms.node(root) {
        Node::SomeUntil(Term::TRUE, goal) => Some((goal, !root.is_negated())),
        Node::Until(Term::TRUE, goal) if root.is_negated() => Some((goal, false)),
        _ => None,
    }
    .filter(|(goal, _)| terms.is_plain(*goal))
}

fn goals_of(terms: &Terms, tasks: &[Task], task: usize) -> Vec<Goal> {
    let (Task::Ctl(root, _) | Task::Ltl(root, _)) = tasks[task] else { return Vec::new() };
    if let Some((term, _)) = target(terms, &tasks[task]) {
        return vec![Goal { term, task, is_asked: true }];
    }
    let at_start = terms.within(root, |term| matches!(terms.node(term), Node::All(_)));
    let asked = at_start.into_iter().filter_map(|term| match *terms.node(term) {
        Node::SomeUntil(Term::TRUE, goal) if terms.is_plain(goal) => Some((goal, true)),
        _ => None,
    });
    let parts = terms.within(root, |_| true).into_iter();
    let plain = parts.filter(|term| terms.is_plain(*term) && term.constant().is_none());
    let goals = asked.chain(plain.flat_map(|term| [(term, false), (!term, false)]));
    goals.map(|(term, is_asked)| Goal { term, task, is_asked }).collect()
}
