//! Proofs that no reachable marking meets a plain term.

use std::time::Duration;

use foldhash::{HashMap, HashSet};

use super::linear::{self, Range};
use super::traps::{Prover, STATE_EQUATION};
use crate::behaviour::model::Model;
use crate::behaviour::pace::Pace;
use crate::behaviour::temporal::{Atom, Inquiry, Node, Reply, Term, Terms};
use crate::solve::Lit;
use crate::structure::Inequality;
use crate::{Method, Stopped};

/// For each round the proposals allowed to one goal, and whether linear programs may refute them.
const ROUNDS: [(usize, bool); 5] = [(4, false), (6, true), (24, true), (96, true), (384, true)];

/// How often the bounds are tried again, while walks and searches raise what has been seen.
const BOUND_ROUNDS: usize = 400;

pub(in crate::behaviour) fn prove_goals(inquiry: &Inquiry, pace: &mut Pace) -> Result<(), Stopped> {
    // Walks reach most goals sooner than a proof would fail.
    pace.rest(Duration::from_millis(30))?;
    if inquiry.open_goals().is_empty() && inquiry.open_bounds().is_empty() {
        return Ok(());
    }
    let mut refuter = Refuter::new(&pace.board.model, inquiry.terms.clone(), pace);
    let mut hopeless = HashSet::default();
    for round in 0..BOUND_ROUNDS {
        let (proposals, use_equation) = ROUNDS[round.min(ROUNDS.len() - 1)];
        let mut attempt = |refuter: &mut Refuter, term: Term, pace: &mut Pace| {
            if hopeless.contains(&term) {
                return Ok(None);
            }
            let outcome = refuter.refute(term, proposals, use_equation, pace)?;
            let is_last = outcome == Outcome::Possible && use_equation || round + 1 >= ROUNDS.len();
            hopeless.extend(is_last.then_some(term));
            Ok::<_, Stopped>(if let Outcome::Never(method) = outcome { Some(method) } else { None })
        };
        for goal in inquiry.open_goals().iter().filter(|goal| inquiry.wants(goal)) {
            attempt(&mut refuter, goal.term, pace)?.inspect(|method| inquiry.never(goal, *method));
        }
        for (task, atom) in inquiry.open_bounds() {
            let Atom::AtLeast(sum) = inquiry.terms.atom(atom) else { continue };
            let seen = inquiry.seen(task, sum.sum(|place| pace.board.model.initial[place.index()]));
            let more = refuter.terms.at_least(&sum.terms, seen + 1);
            if let Some(method) = attempt(&mut refuter, more, pace)? {
                inquiry.post(task, Reply::bounded(method, Some(seen)));
            }
        }
        if round + 1 >= ROUNDS.len() {
            if inquiry.open_bounds().is_empty() || inquiry.is_alone() {
                break;
            }
            pace.rest(Duration::from_millis(40))?;
        }
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Never(Method),
    /// A proposal could not be ruled out.
    Possible,
    OutOfProposals,
}

/// What it learns of the net for one term serves for the next.
pub(super) struct Refuter<'m> {
    prover: Prover<'m>,
    pub(super) terms: Terms,
    /// For each node, a literal that is equivalent to it.
    literals: HashMap<usize, Lit>,
    enabling: HashMap<usize, Lit>,
    /// The cases that the state equation alone does not rule out.
    feasible: HashSet<Vec<Lit>>,
    /// For each place, a bound that the state equation may not know.
    ranges: Vec<Range>,
}

/// What makes a term true in a proposal.
struct Case {
    ranges: Vec<Range>,
    rows: Vec<(Inequality, Lit)>,
    literals: Vec<Lit>,
}

impl<'m> Refuter<'m> {
    /// The model is the board's, perhaps from a marking that is reachable in it.
    pub(super) fn new(model: &'m Model, terms: Terms, pace: &Pace<'m>) -> Self {
        let mut prover = Prover::new(model, &pace.board.budget);
        prover.assume_invariants(pace.board);
        let (literals, enabling, feasible) = Default::default();
        let bounds = prover.bounds.iter().zip(pace.board.bounds());
        let ranges = bounds.map(|(ours, linear)| (0, ours.filter(|_| ours != linear))).collect();
        Self { prover, terms, literals, enabling, feasible, ranges }
    }

    pub(super) fn refute(
        &mut self,
        term: Term,
        proposals: usize,
        use_equation: bool,
        pace: &mut Pace,
    ) -> Result<Outcome, Stopped> {
        let wanted = self.literal(term);
        for proposal in 0..proposals {
            pace.check()?;
            match self.prover.propose(&[wanted], &pace.board.budget) {
                Some(false) => return Ok(Outcome::Never(self.prover.method)),
                Some(true) => {}
                None => return Ok(Outcome::Possible),
            }
            let whole = self.prover.proposed_ranges();
            let mut case =
                Case { ranges: self.ranges.clone(), rows: Vec::new(), literals: Vec::new() };
            self.explain(term, &whole, &mut case);
            let has_traps = self.prover.add_traps(&whole);
            if has_traps && proposal % 3 != 2 {
                continue;
            } else if use_equation && !self.feasible.contains(&case.literals) {
                if self.rule_out(&case.ranges, &case.rows, pace) {
                    continue;
                }
                self.feasible.insert(case.literals);
                pace.check()?;
            }
            if !(has_traps || use_equation && self.rule_out(&whole, &case.rows, pace)) {
                return Ok(Outcome::Possible);
            }
        }
        Ok(Outcome::OutOfProposals)
    }

    fn rule_out(&mut self, ranges: &[Range], rows: &[(Inequality, Lit)], pace: &Pace) -> bool {
        let inequalities: Vec<&Inequality> = rows.iter().map(|(row, _)| row).collect();
        let found = linear::refute(self.prover.model, ranges, &inequalities, &pace.board.budget);
        let Some((weights, multipliers)) = found else { return false };
        let used = rows.iter().zip(multipliers).filter(|(_, times)| *times != 0);
        self.prover.rule_out(ranges, &weights, used.map(|((_, literal), _)| !*literal));
        self.prover.method = STATE_EQUATION;
        true
    }

    /// Narrows the case to what makes the term true in the proposal, whose ranges are `whole`.
    fn explain(&self, term: Term, whole: &[Range], case: &mut Case) {
        let (no, model) = (term.is_negated(), self.prover.model);
        let literal = |term: Term| self.literals[&term.node()] ^ term.is_negated();
        let mut confine = |place: usize, least: u64, most: Option<u64>| {
            let range = &mut case.ranges[place];
            *range = (range.0.max(least), range.1.into_iter().chain(most).min());
            let bounds = [(least, false), (most.map_or(0, |most| most + 1), true)];
            let bounds = bounds.into_iter().filter(|(count, _)| *count > 0);
            case.literals.extend(bounds.map(|(count, no)| self.prover.known(place, count) ^ no));
        };
        match self.terms.node(term) {
            Node::All(parts) => {
                let parts = parts.iter().map(|part| part.negated_if(no));
                let needed = parts.filter(|part| self.prover.solver.is_true(literal(*part)));
                needed
                    .take(if no { 1 } else { usize::MAX })
                    .for_each(|it| self.explain(it, whole, case));
            }
            Node::Atom(atom) => match self.terms.atom(*atom) {
                Atom::AtLeast(sum) => match threshold(sum) {
                    Some((place, count)) if no => confine(place, 0, Some(count - 1)),
                    Some((place, count)) => confine(place, count, None),
                    None => {
                        case.rows
                            .push((if no { sum.negated() } else { sum.clone() }, literal(term)));
                        case.literals.push(literal(term));
                    }
                },
                Atom::Enabled(transitions) if no => {
                    for touches in transitions.iter().map(|it| &model.touches[*it]) {
                        match touches.iter().find(|it| !it.accepts(whole[it.place].0)) {
                            Some(it) if whole[it.place].0 < it.least => {
                                confine(it.place, 0, Some(it.least - 1))
                            }
                            Some(it) => confine(it.place, it.most + 1, None),
                            None => {}
                        }
                    }
                }
                Atom::Enabled(transitions) => {
                    let enabled =
                        transitions.iter().find(|it| self.prover.solver.is_true(self.enabling[it]));
                    for touch in enabled.into_iter().flat_map(|it| &model.touches[*it]) {
                        confine(touch.place, touch.least, touch.limits().then_some(touch.most));
                    }
                }
            },
            _ => {}
        }
    }

    fn literal(&mut self, term: Term) -> Lit {
        if let Some(known) = self.literals.get(&term.node()) {
            return *known ^ term.is_negated();
        }
        let literal = match self.terms.node(term).clone() {
            Node::All(parts) => {
                let parts: Vec<Lit> = parts.into_iter().map(|part| self.literal(part)).collect();
                self.prover.solver.all(&parts)
            }
            Node::Atom(atom) => match self.terms.atom(atom).clone() {
                Atom::AtLeast(sum) => self.of_sum(&sum),
                Atom::Enabled(transitions) => {
                    let disabled =
                        Vec::from_iter(transitions.into_iter().map(|it| !self.of_transition(it)));
                    !self.prover.solver.all(&disabled)
                }
            },
            _ => self.prover.solver.all(&[]),
        };
        self.literals.insert(term.node(), literal);
        literal ^ term.is_negated()
    }

    fn of_transition(&mut self, transition: usize) -> Lit {
        let prover = &mut self.prover;
        *self
            .enabling
            .entry(transition)
            .or_insert_with(|| prover.solver.all(&prover.guards(transition)))
    }

    /// The solver knows of a sum only what its empty places imply. The rest is left to the equation.
    fn of_sum(&mut self, sum: &Inequality) -> Lit {
        if let Some((place, count)) = threshold(sum) {
            return self.prover.at_least(place, count);
        }
        let literal = self.prover.solver.variable();
        for (row, holds) in [(sum.clone(), literal), (sum.negated(), !literal)] {
            let marked =
                |(place, _): &(crate::net::PlaceId, i32)| self.prover.known(place.index(), 1);
            let raising: Vec<Lit> = row.terms.iter().filter(|it| it.1 > 0).map(marked).collect();
            let fatal = row.terms.iter().filter(|it| it.1 < 0 && i128::from(it.1) < row.least);
            let fatal: Vec<Lit> = fatal.map(marked).collect();
            if row.least > 0 {
                self.prover.solver.require(raising.iter().copied().chain([!holds]));
            } else if raising.len() <= 4 {
                for marked in fatal {
                    self.prover.solver.require(raising.iter().copied().chain([!holds, !marked]));
                }
            }
            let most = row.terms.iter().filter(|it| it.1 > 0).map(|(place, by)| {
                Some(i128::from(self.prover.bounds[place.index()]?) * i128::from(*by))
            });
            if most.sum::<Option<i128>>().is_some_and(|most| most < row.least) {
                self.prover.solver.require([!holds]);
            }
        }
        literal
    }
}

/// For a sum of one place, the least count that meets it.
fn threshold(sum: &Inequality) -> Option<(usize, u64)> {
    let [(place, by)] = sum.terms[..] else { return None };
    let count = u64::try_from(sum.least).ok()?.div_ceil(u64::try_from(by).ok()?);
    (count > 0).then_some((place.index(), count))
}
