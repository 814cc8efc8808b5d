//! Formulas as the engines see them: few operators, negation for free, and equal parts shared.

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexSet;

use crate::net::PlaceId;
use crate::structure::Inequality;

/// A node, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term(u32);

impl Term {
    pub(crate) const TRUE: Self = Self(0);
    pub(crate) const FALSE: Self = Self(1);

    pub(crate) fn of(holds: bool) -> Self {
        Self::TRUE.negated_if(!holds)
    }

    pub(crate) fn node(self) -> usize {
        self.0 as usize / 2
    }

    pub(crate) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub(crate) fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }

    pub(crate) fn constant(self) -> Option<bool> {
        (self.node() == 0).then(|| !self.is_negated())
    }
}

impl std::ops::Not for Term {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Atom {
    /// Its first factor is positive.
    AtLeast(Inequality),
    /// One of these transitions is enabled.
    Enabled(Vec<usize>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    True,
    Atom(usize),
    /// The plain parts come first.
    All(Vec<Term>),
    /// Of one run, in which a dead marking repeats.
    Next(Term),
    Until(Term, Term),
    /// Of some run from a marking, which ends at a dead marking.
    SomeNext(Term),
    SomeUntil(Term, Term),
    SomeUnless(Term, Term),
}

#[derive(Clone, Debug)]
pub(crate) struct Terms {
    atoms: IndexSet<Atom, RandomState>,
    nodes: IndexSet<Node, RandomState>,
    /// For each node, whether one marking decides it.
    plain: Vec<bool>,
    /// What the user calls some of them.
    pub(crate) words: HashMap<Term, &'static str>,
}

impl Terms {
    pub(crate) fn new() -> Self {
        Self {
            atoms: IndexSet::default(),
            nodes: IndexSet::from_iter([Node::True]),
            plain: vec![true],
            words: HashMap::default(),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Without the term's negation.
    pub(crate) fn node(&self, term: Term) -> &Node {
        &self.nodes[term.node()]
    }

    pub(crate) fn atom(&self, atom: usize) -> &Atom {
        &self.atoms[atom]
    }

    pub(crate) fn atoms(&self) -> impl ExactSizeIterator<Item = &Atom> {
        self.atoms.iter()
    }

    pub(crate) fn is_plain(&self, term: Term) -> bool {
        self.plain[term.node()]
    }

    /// A place may come in several terms, as long as its factors add up within range.
    pub(crate) fn at_least(&mut self, terms: &[(PlaceId, i32)], least: i128) -> Term {
        let mut terms = merged(terms.to_vec());
        if least <= 0 && terms.iter().all(|(_, by)| *by > 0) {
            return Term::TRUE;
        } else if least > 0 && terms.iter().all(|(_, by)| *by < 0) {
            return Term::FALSE;
        }
        let is_negated = terms[0].1 < 0;
        let least = if is_negated { 1i128.saturating_sub(least) } else { least };
        terms.iter_mut().filter(|_| is_negated).for_each(|(_, by)| *by = -*by);
        let (atom, _) = self.atoms.insert_full(Atom::AtLeast(Inequality { terms, least }));
        self.add(Node::Atom(atom)).negated_if(is_negated)
    }

    /// An atom that adds up the tokens on these places.
    pub(crate) fn sum(&mut self, places: &[PlaceId]) -> usize {
        let terms = merged(places.iter().map(|place| (*place, 1)).collect());
        self.atoms.insert_full(Atom::AtLeast(Inequality { terms, least: 1 })).0
    }

    pub(crate) fn enabled(&mut self, transitions: impl IntoIterator<Item = usize>) -> Term {
        let mut transitions: Vec<usize> = transitions.into_iter().collect();
        transitions.sort_unstable();
        transitions.dedup();
        if transitions.is_empty() {
            return Term::FALSE;
        }
        let (atom, _) = self.atoms.insert_full(Atom::Enabled(transitions));
        self.add(Node::Atom(atom))
    }

    pub(crate) fn any(&mut self, parts: impl IntoIterator<Item = Term>) -> Term {
        !self.make(Node::All(parts.into_iter().map(|part| !part).collect()))
    }

    /// The node, or something simpler that means the same under any fairness.
    pub(crate) fn make(&mut self, node: Node) -> Term {
        use Node::{All, Next, SomeNext, SomeUnless, SomeUntil, Until};
        match node {
            All(mut parts) => {
                parts.retain(|part| *part != Term::TRUE);
                parts.sort_unstable_by_key(|part| (!self.is_plain(*part), *part));
                parts.dedup();
                match parts[..] {
                    [] => Term::TRUE,
                    [only] => only,
                    [Term::FALSE, ..] => Term::FALSE,
                    _ if parts.windows(2).any(|pair| pair[0] == !pair[1]) => Term::FALSE,
                    _ => self.add(All(parts)),
                }
            }
            Next(then) if then.constant().is_some() => then,
            SomeNext(Term::FALSE) => Term::FALSE,
            Until(keep, goal) | SomeUntil(keep, goal)
                if goal.constant().is_some() || keep == Term::FALSE || keep == goal =>
            {
                goal
            }
            SomeUnless(Term::TRUE, _) | SomeUnless(_, Term::TRUE) => Term::TRUE,
            SomeUnless(keep, goal) if keep == Term::FALSE || keep == goal => goal,
            Until(Term::TRUE, goal) | SomeUntil(Term::TRUE, goal) if !goal.is_negated() => {
                match (&node, self.node(goal)) {
                    (Until(..), &Until(_, inner)) => self.make(Until(Term::TRUE, inner)),
                    (SomeUntil(..), &SomeUntil(_, inner)) => {
                        self.make(SomeUntil(Term::TRUE, inner))
                    }
                    _ => self.add(node),
                }
            }
            _ => self.add(node),
        }
    }

    fn add(&mut self, node: Node) -> Term {
        let is_plain = match &node {
            Node::True | Node::Atom(_) => true,
            Node::All(parts) => parts.iter().all(|part| self.is_plain(*part)),
            _ => false,
        };
        let (index, is_new) = self.nodes.insert_full(node);
        self.plain.extend(is_new.then_some(is_plain));
        Term(2 * index as u32)
    }

    /// The term with every part replaced that is known to have one value in all reachable markings.
    pub(crate) fn folded(&mut self, term: Term, known: &impl Fn(Term) -> Option<bool>) -> Term {
        self.fold(term, known, &mut HashMap::default())
    }

    fn fold(
        &mut self,
        term: Term,
        known: &impl Fn(Term) -> Option<bool>,
        done: &mut HashMap<usize, Term>,
    ) -> Term {
        if let Some(holds) = known(term) {
            return Term::of(holds);
        } else if let Some(folded) = done.get(&term.node()) {
            return folded.negated_if(term.is_negated());
        }
        let node = self.node(term).clone();
        let mut fold = |part| self.fold(part, known, done);
        let node = match node {
            Node::True | Node::Atom(_) => return term,
            Node::All(parts) => Node::All(parts.into_iter().map(fold).collect()),
            Node::Next(then) => Node::Next(fold(then)),
            Node::SomeNext(then) => Node::SomeNext(fold(then)),
            Node::Until(keep, goal) => Node::Until(fold(keep), fold(goal)),
            Node::SomeUntil(keep, goal) => Node::SomeUntil(fold(keep), fold(goal)),
            Node::SomeUnless(keep, goal) => Node::SomeUnless(fold(keep), fold(goal)),
        };
        let folded = self.make(node);
        done.insert(term.node(), folded);
        folded.negated_if(term.is_negated())
    }

    pub(crate) fn parts(&self, term: Term) -> Vec<Term> {
        match *self.node(term) {
            Node::True | Node::Atom(_) => Vec::new(),
            Node::All(ref parts) => parts.clone(),
            Node::Next(then) | Node::SomeNext(then) => vec![then],
            Node::Until(a, b) | Node::SomeUntil(a, b) | Node::SomeUnless(a, b) => vec![a, b],
        }
    }

    /// Each node within the term once, not negated, and only those that `descends` leads to.
    pub(crate) fn within(&self, term: Term, descends: impl Fn(Term) -> bool) -> Vec<Term> {
        let positive = |term: Term| term.negated_if(term.is_negated());
        let (mut found, mut done) = (IndexSet::<Term, RandomState>::from_iter([positive(term)]), 0);
        while let Some(&term) = found.get_index(done) {
            done += 1;
            if descends(term) {
                found.extend(self.parts(term).into_iter().map(positive));
            }
        }
        found.into_iter().collect()
    }

    /// The value of a plain term.
    pub(crate) fn holds(&self, term: Term, atom: &mut impl FnMut(usize) -> bool) -> bool {
        let holds = match self.node(term) {
            Node::Atom(index) => atom(*index),
            Node::All(parts) => parts.iter().all(|part| self.holds(*part, atom)),
            _ => true,
        };
        holds != term.is_negated()
    }
}

fn merged(mut terms: Vec<(PlaceId, i32)>) -> Vec<(PlaceId, i32)> {
    terms.sort_unstable();
    terms.dedup_by(|later, kept| {
        kept.1 += if later.0 == kept.0 { later.1 } else { 0 };
        later.0 == kept.0
    });
    terms.retain(|(_, by)| *by != 0);
    terms
}
