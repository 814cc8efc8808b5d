//! Formulas, decided on the set of all reachable markings.

use foldhash::HashMap;

use super::events::NOTHING;
use super::forest::{EMPTY, Halt, Outcome, Set};
use super::judge::{Judge, METHOD};
use crate::Verdict;
use crate::behaviour::temporal::{Atom, Automaton, Inquiry, Node, Reply, Task, Term, Terms, Trace};

/// The work that each formula is given at first. It triples from round to round.
const FIRST_ALLOWANCE: u64 = 1 << 17;
const MOST_AUTOMATON_STATES: usize = 256;

pub(super) struct Formulas<'j, 'a, 'p, 'b> {
    judge: &'j mut Judge<'a, 'p, 'b>,
    inquiry: &'b Inquiry<'b>,
    terms: Terms,
    /// For each node, the markings in which it holds when no fairness is assumed.
    sets: HashMap<usize, Set>,
    /// The markings that enable something, and those that enable a transition without effect.
    moving: Term,
    idling: Term,
}

/// A move of the automaton, with the markings that allow it.
struct Arrow {
    from: usize,
    to: usize,
    guard: Set,
    postponed: u128,
}

impl<'j, 'a, 'p, 'b> Formulas<'j, 'a, 'p, 'b> {
    pub(super) fn new(judge: &'j mut Judge<'a, 'p, 'b>, inquiry: &'b Inquiry<'b>) -> Self {
        let (mut terms, touches) = (inquiry.terms.clone(), &judge.board.model.touches);
        let moving = terms.enabled(0..touches.len());
        let idling = terms
            .enabled((0..touches.len()).filter(|it| !touches[*it].iter().any(|it| it.changes())));
        Self { judge, inquiry, terms, sets: HashMap::default(), moving, idling }
    }

    /// What an attempt has computed is remembered, so the next one goes on from there.
    pub(super) fn run(&mut self) -> Outcome<()> {
        let inquiry = self.inquiry;
        let mut tasks: Vec<usize> = (0..inquiry.tasks.len()).collect();
        let mut allowance = FIRST_ALLOWANCE.max(self.judge.diagram.forest.work / 16);
        while !tasks.is_empty() {
            for goal in inquiry.open_goals().iter().filter(|goal| inquiry.wants(goal)) {
                self.within(allowance, |this| {
                    match this.set(goal.term)? {
                        EMPTY => inquiry.never(goal, METHOD),
                        set if goal.is_asked => {
                            inquiry.reached(goal, METHOD, this.judge.run_to(set)?)
                        }
                        _ => inquiry.reached(goal, METHOD, Vec::new()),
                    }
                    Ok(())
                })?;
            }
            for task in std::mem::take(&mut tasks).into_iter().filter(|it| inquiry.is_open(*it)) {
                if inquiry.target(task).is_some()
                    || !self.within(allowance, |it| it.decide(task))?
                {
                    tasks.push(task);
                }
            }
            allowance = allowance.saturating_mul(3);
        }
        Ok(())
    }

    /// Whether the work came to its end.
    fn within(
        &mut self,
        allowance: u64,
        work: impl FnOnce(&mut Self) -> Outcome<()>,
    ) -> Outcome<bool> {
        let forest = &mut self.judge.diagram.forest;
        forest.allowance = forest.work.saturating_add(allowance);
        let is_done = work(self).is_ok();
        let forest = &mut self.judge.diagram.forest;
        forest.abandon();
        if forest.halted.is_some() { Err(Halt) } else { Ok(is_done) }
    }

    fn decide(&mut self, task: usize) -> Outcome<()> {
        let (inquiry, net) = (self.inquiry, self.judge.board.net);
        let reply = match &inquiry.tasks[task] {
            Task::Bound(atom) => {
                let Atom::AtLeast(sum) = inquiry.terms.atom(*atom) else { return Ok(()) };
                let diagram = &mut *self.judge.diagram;
                let range = diagram.range(
                    &mut diagram.sum(sum),
                    diagram.events.top(),
                    self.judge.reachable,
                )?;
                Reply::bounded(METHOD, Some(range.1))
            }
            Task::Ctl(asked, demands) => {
                let root = inquiry.residue(&mut self.terms, task);
                let is_endless = |it: &Term| matches!(self.terms.node(*it), Node::SomeUnless(..));
                if !demands.is_empty() && self.terms.within(root, |_| true).iter().any(is_endless) {
                    return Ok(());
                }
                let holds = self.at_start(root)?;
                let mut trace = Trace::default();
                trace.stages.push((0, self.terms.clause(asked.negated_if(!holds), net)));
                if let Node::SomeUntil(Term::TRUE, goal) = *self.terms.node(root)
                    && holds != root.is_negated()
                {
                    let set = self.set(goal)?;
                    trace = Trace {
                        stages: trace.stages,
                        ..Trace::along(&self.judge.run_to(set)?, &[])
                    };
                    trace.stages.push((trace.stem.len(), self.terms.clause(goal, net)));
                }
                Reply::shown(holds, METHOD, trace)
            }
            Task::Ltl(..) => {
                let root = inquiry.residue(&mut self.terms, task);
                if self.may_satisfy(!root)? {
                    return Ok(());
                }
                Reply::of(Verdict::Holds(METHOD))
            }
        };
        inquiry.post(task, reply);
        Ok(())
    }

    fn at_start(&mut self, term: Term) -> Outcome<bool> {
        let (no, initial) = (term.is_negated(), self.judge.initial);
        match *self.terms.node(term) {
            Node::All(_) => {
                for part in self.terms.parts(term) {
                    if !self.at_start(part)? {
                        return Ok(no);
                    }
                }
                Ok(!no)
            }
            Node::SomeUntil(Term::TRUE, goal) => Ok((self.set(goal)? != EMPTY) != no),
            _ => {
                let set = self.set(term.negated_if(no))?;
                Ok((self.judge.diagram.common(set, initial)? != EMPTY) != no)
            }
        }
    }

    fn set(&mut self, term: Term) -> Outcome {
        let set = match self.sets.get(&term.node()) {
            Some(known) => *known,
            None => self.set_anew(term)?,
        };
        self.sets.insert(term.node(), set);
        if term.is_negated() {
            self.judge.diagram.difference(self.judge.reachable, set)
        } else {
            Ok(set)
        }
    }

    /// Of the term's node.
    fn set_anew(&mut self, term: Term) -> Outcome {
        let (all, top) = (self.judge.reachable, self.judge.diagram.events.top());
        match self.terms.node(term).clone() {
            Node::True => Ok(all),
            Node::Atom(atom) => {
                let diagram = &mut *self.judge.diagram;
                match self.terms.atom(atom) {
                    Atom::AtLeast(sum) => {
                        diagram.at_least(&mut diagram.sum(sum), sum.least, top, all)
                    }
                    Atom::Enabled(transitions) => {
                        let disabling = diagram.disabling_all(atom as u32 + 1, transitions, all)?;
                        diagram.difference(all, disabling)
                    }
                }
            }
            Node::All(parts) => parts.into_iter().try_fold(all, |so_far, part| {
                let set = if so_far == EMPTY { EMPTY } else { self.set(part)? };
                self.judge.diagram.common(so_far, set)
            }),
            Node::SomeNext(then) => {
                let then = self.set(then)?;
                self.before(then, all, self.idling)
            }
            Node::SomeUntil(keep, goal) => {
                let goal = self.set(goal)?;
                let keep = if goal == EMPTY { EMPTY } else { self.set(keep)? };
                self.until(keep, goal)
            }
            Node::SomeUnless(keep, goal) => {
                let (keep, goal, stays) = (self.set(keep)?, self.set(goal)?, self.staying());
                let mut set = self.judge.diagram.forest.union(keep, goal)?;
                loop {
                    let going_on = self.before(set, set, stays)?;
                    let smaller = self.judge.diagram.forest.union(going_on, goal)?;
                    if std::mem::replace(&mut set, smaller) == smaller {
                        return Ok(set);
                    }
                }
            }
            Node::Next(_) | Node::Until(..) => unreachable!("no set of markings stands for LTL"),
        }
    }

    /// The markings in which a run can stay.
    fn staying(&mut self) -> Term {
        self.terms.any([!self.moving, self.idling])
    }

    /// The members of `within` that have a step into the target, or are in it and meet `stays`.
    fn before(&mut self, target: Set, within: Set, stays: Term) -> Outcome {
        let stays = self.set(stays)?;
        let diagram = &mut *self.judge.diagram;
        let staying = diagram.common(target, stays)?;
        let staying = diagram.common(staying, within)?;
        let moving = diagram.before(diagram.events.top(), target, within)?;
        diagram.forest.union(moving, staying)
    }

    fn until(&mut self, keep: Set, goal: Set) -> Outcome {
        let diagram = &mut *self.judge.diagram;
        let within = diagram.forest.union(keep, goal)?;
        diagram.leading_to(NOTHING, diagram.events.top(), goal, within)
    }

    /// False only if no run satisfies the LTL formula. For each state of its automaton, the markings
    /// from which it can accept are narrowed down, as Emerson and Lei do.
    fn may_satisfy(&mut self, root: Term) -> Outcome<bool> {
        let Some((states, arrows)) = self.arrows(root)? else { return Ok(true) };
        let promises = arrows.iter().fold(0, |all, arrow| all | arrow.postponed);
        let bits = (0..u128::BITS).map(|bit| 1 << bit).filter(|bit| promises & bit != 0);
        let promises: Vec<u128> = if promises == 0 { vec![0] } else { bits.collect() };
        let (mut hopeful, stays) = (vec![self.judge.reachable; states], self.staying());
        loop {
            let earlier = hopeful.clone();
            for promise in &promises {
                let mut keeping = vec![EMPTY; states];
                for arrow in arrows.iter().filter(|arrow| arrow.postponed & promise == 0) {
                    let more = self.back(arrow, hopeful[arrow.to], hopeful[arrow.from], stays)?;
                    keeping[arrow.from] =
                        self.judge.diagram.forest.union(keeping[arrow.from], more)?;
                }
                hopeful = self.leading_to(&arrows, keeping, &hopeful, stays)?;
                if self.judge.diagram.common(hopeful[Automaton::START], self.judge.initial)?
                    == EMPTY
                {
                    return Ok(false);
                }
            }
            if hopeful == earlier {
                return Ok(true);
            }
        }
    }

    fn back(&mut self, arrow: &Arrow, target: Set, within: Set, stays: Term) -> Outcome {
        let all = self.judge.reachable;
        self.judge.diagram.forest.spend(16)?;
        let before = if target == all { all } else { self.before(target, all, stays)? };
        let allowed = self.judge.diagram.common(arrow.guard, within)?;
        self.judge.diagram.common(before, allowed)
    }

    /// For each state of the automaton, the members of `within` from which a target can be reached.
    fn leading_to(
        &mut self,
        arrows: &[Arrow],
        mut targets: Vec<Set>,
        within: &[Set],
        stays: Term,
    ) -> Outcome<Vec<Set>> {
        let mut open: std::collections::BTreeSet<usize> = (0..targets.len()).collect();
        while let Some(state) = open.pop_last() {
            let mut loops = arrows.iter().filter(|it| (it.from, it.to) == (state, state));
            let keep =
                loops.try_fold(EMPTY, |all, it| self.judge.diagram.forest.union(all, it.guard))?;
            let keep = self.judge.diagram.common(keep, within[state])?;
            targets[state] = self.until(keep, targets[state])?;
            for arrow in arrows.iter().filter(|it| it.to == state && it.from != state) {
                let more = self.back(arrow, targets[state], within[arrow.from], stays)?;
                let grown = self.judge.diagram.forest.union(targets[arrow.from], more)?;
                if std::mem::replace(&mut targets[arrow.from], grown) != grown {
                    open.insert(arrow.from);
                }
            }
        }
        Ok(targets)
    }

    /// How many states the automaton has, and its moves, unless it is too large.
    fn arrows(&mut self, root: Term) -> Outcome<Option<(usize, Vec<Arrow>)>> {
        let Some(mut automaton) = Automaton::new(&self.terms, root) else { return Ok(None) };
        let (mut arrows, mut from) = (Vec::new(), 0);
        while from < automaton.len() {
            let moves = automaton.moves(from).filter(|_| from < MOST_AUTOMATON_STATES);
            let Some((moves, _)) = moves.cloned() else { return Ok(None) };
            for it in moves.iter() {
                let needs = Node::All(automaton.terms(it.needs).map(|(_, term)| term).collect());
                let needs = self.terms.make(needs);
                if let guard @ 1.. = self.set(needs)? {
                    let to = automaton.state(it.next);
                    arrows.push(Arrow { from, to, guard, postponed: it.postponed });
                }
            }
            from += 1;
        }
        Ok(Some((from, arrows)))
    }
}
