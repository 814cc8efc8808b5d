//! Temporal formulas as they are written.

use crate::behaviour::temporal::{Node, Term, Terms};
use crate::net::{Marking, Net, PlaceId, TransitionId};

/// A statement about a marking or a run. A [`Query`](super::Query) says how it is read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Formula {
    /// The tokens on these places, each times its factor, come to at least so many.
    AtLeast(Vec<(PlaceId, i32)>, i128),
    /// One of these transitions is enabled.
    Enabled(Vec<TransitionId>),
    /// The marking is the one that counts as finishing.
    Final,
    /// Nothing is enabled, and the marking is not [final](Self::Final).
    Deadlock,
    /// Negation.
    Not(Box<Self>),
    /// Conjunction; true if there are no parts.
    All(Vec<Self>),
    /// Disjunction; false if there are no parts.
    Any(Vec<Self>),
    /// A premise and what follows from it.
    Implies(Box<Self>, Box<Self>),
    /// X.
    Next(Box<Self>),
    /// G.
    Always(Box<Self>),
    /// F.
    Eventually(Box<Self>),
    /// U: the second comes, and the first holds up to then.
    Until(Box<Self>, Box<Self>),
    /// W: as [`Until`](Self::Until), or else the first holds for ever.
    Unless(Box<Self>, Box<Self>),
    /// A.
    OnAllRuns(Box<Self>),
    /// E.
    OnSomeRun(Box<Self>),
}

impl Formula {
    pub(super) fn parts(&self) -> Vec<&Self> {
        match self {
            Self::AtLeast(..) | Self::Enabled(_) | Self::Final | Self::Deadlock => Vec::new(),
            Self::All(parts) | Self::Any(parts) => parts.iter().collect(),
            Self::Implies(a, b) | Self::Until(a, b) | Self::Unless(a, b) => vec![a, b],
            Self::Not(part)
            | Self::Next(part)
            | Self::Always(part)
            | Self::Eventually(part)
            | Self::OnAllRuns(part)
            | Self::OnSomeRun(part) => vec![part],
        }
    }

    /// Itself and all within it.
    pub(super) fn walk(&self) -> impl Iterator<Item = &Self> {
        let mut open = vec![self];
        std::iter::from_fn(move || open.pop().inspect(|it| open.extend(it.parts())))
    }

    pub(super) fn is_about_a_run(&self) -> bool {
        use Formula::{Always, Eventually, Next, Unless, Until};
        matches!(self, Next(_) | Always(_) | Eventually(_) | Until(..) | Unless(..))
    }

    pub(super) fn is_quantifier(&self) -> bool {
        matches!(self, Self::OnAllRuns(_) | Self::OnSomeRun(_))
    }

    /// Whether one marking decides it.
    pub(super) fn is_plain(&self) -> bool {
        !self.walk().any(|it| it.is_about_a_run() || it.is_quantifier())
    }

    /// Whether quantifiers and temporal operators come only in pairs.
    pub(super) fn is_ctl(&self) -> bool {
        match self {
            Self::OnAllRuns(run) | Self::OnSomeRun(run) => {
                run.is_about_a_run() && run.parts().into_iter().all(Self::is_ctl)
            }
            _ => !self.is_about_a_run() && self.parts().into_iter().all(Self::is_ctl),
        }
    }
}

/// Translates formulas for the engines.
pub(super) struct Lowering<'a> {
    pub(super) terms: Terms,
    pub(super) net: &'a Net,
    pub(super) goal: Option<&'a Marking>,
}

impl Lowering<'_> {
    pub(super) fn term(&mut self, formula: &Formula) -> Term {
        if let Formula::OnAllRuns(run) | Formula::OnSomeRun(run) = formula {
            return self.quantified(matches!(formula, Formula::OnAllRuns(_)), run);
        }
        let parts: Vec<Term> = formula.parts().into_iter().map(|part| self.term(part)).collect();
        let terms = &mut self.terms;
        match formula {
            Formula::AtLeast(sum, least) => terms.at_least(sum, *least),
            Formula::Enabled(transitions) => terms.enabled(transitions.iter().map(|it| it.index())),
            Formula::Final => self.finished(),
            Formula::Deadlock => {
                let parts = vec![!terms.enabled(0..self.net.transition_count()), !self.finished()];
                let stuck = self.terms.make(Node::All(parts));
                self.called(stuck, ["it is deadlocked", "it is not deadlocked"])
            }
            Formula::Not(_) => !parts[0],
            Formula::Any(_) => terms.any(parts),
            Formula::Implies(..) => terms.any([!parts[0], parts[1]]),
            Formula::Next(_) => terms.make(Node::Next(parts[0])),
            Formula::Always(_) => !terms.make(Node::Until(Term::TRUE, !parts[0])),
            Formula::Eventually(_) => terms.make(Node::Until(Term::TRUE, parts[0])),
            Formula::Until(..) => terms.make(Node::Until(parts[0], parts[1])),
            Formula::Unless(..) => {
                let neither = !terms.any([parts[0], parts[1]]);
                !terms.make(Node::Until(!parts[1], neither))
            }
            Formula::All(_) | Formula::OnAllRuns(_) | Formula::OnSomeRun(_) => {
                terms.make(Node::All(parts))
            }
        }
    }

    /// What holds on all runs is that no run does the opposite.
    fn quantified(&mut self, on_all: bool, run: &Formula) -> Term {
        let parts: Vec<Term> = run.parts().into_iter().map(|part| self.term(part)).collect();
        let first = parts[0].negated_if(on_all);
        let node = match (run, on_all) {
            (Formula::Next(_), _) => Node::SomeNext(first),
            (Formula::Eventually(_), false) | (Formula::Always(_), true) => {
                Node::SomeUntil(Term::TRUE, first)
            }
            (Formula::Eventually(_) | Formula::Always(_), _) => {
                Node::SomeUnless(first, Term::FALSE)
            }
            (Formula::Until(..), false) => Node::SomeUntil(first, parts[1]),
            (_, false) => Node::SomeUnless(first, parts[1]),
            (Formula::Until(..), true) => Node::SomeUnless(!parts[1], !self.terms.any(parts)),
            (_, true) => Node::SomeUntil(!parts[1], !self.terms.any(parts)),
        };
        self.terms.make(node).negated_if(on_all)
    }

    /// It holds an end, and no more tokens than that has. A gauge says by itself that it is at one.
    fn finished(&mut self) -> Term {
        let (net, terms) = (self.net, &mut self.terms);
        let is_real = |place: &PlaceId| !net.place(*place).is_gauge;
        let all = Vec::from_iter(net.places().filter(is_real).map(|place| (place, -1)));
        let is_at = |end: &Marking| {
            let is_whole = end.marked().all(|(place, _)| is_real(&place));
            let mut parts =
                Vec::from_iter(is_whole.then(|| terms.at_least(&all, -(end.total() as i128))));
            parts.extend(end.marked().map(|(at, due)| terms.at_least(&[(at, 1)], due.into())));
            terms.make(Node::All(parts))
        };
        let ends: Vec<Term> = self.goal.into_iter().chain(net.other_ends()).map(is_at).collect();
        let finished = self.terms.any(ends);
        self.called(finished, ["it has finished", "it has not finished"])
    }

    fn called(&mut self, term: Term, [yes, no]: [&'static str; 2]) -> Term {
        if term.constant().is_none() {
            self.terms.words.extend([(term, yes), (!term, no)]);
        }
        term
    }
}
