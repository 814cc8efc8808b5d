//! A conclusion drawn from a theorem, with each hypothesis as a check.

use std::convert::Infallible;

use crate::{Method, Reason, Verdict};

/// One thing that a theorem presupposes, and whether it is so.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hypothesis {
    /// A clause in the user's names: "“Shop” can always finish".
    pub claim: String,
    /// The evidence is a clause that says what is wrong.
    pub verdict: Verdict<String>,
}

impl Hypothesis {
    pub(super) fn new(claim: impl Into<String>, verdict: Verdict<String>) -> Self {
        Self { claim: claim.into(), verdict }
    }

    /// One that is read off the net, and holds unless there is a flaw.
    pub(super) fn unless(claim: impl Into<String>, flaw: Option<String>) -> Self {
        Self::new(claim, Verdict::from_search(Method::DEFINITION, Ok(flaw)))
    }
}

/// A theorem with its hypotheses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Argument {
    /// The theorem that is used.
    pub theorem: Method,
    /// All that it presupposes.
    pub hypotheses: Vec<Hypothesis>,
}

impl Argument {
    pub(super) fn new(theorem: &'static str, hypotheses: Vec<Hypothesis>) -> Self {
        Self { theorem: Method(theorem), hypotheses }
    }

    /// Whether every hypothesis is known to hold.
    pub fn applies(&self) -> bool {
        self.verdict().holds() == Some(true)
    }

    /// The hypotheses are sufficient, not necessary, so the conclusion never fails.
    pub fn verdict(&self) -> Verdict<Infallible> {
        let first = |holds| self.hypotheses.iter().find(|it| it.verdict.holds() == holds);
        let Some(Hypothesis { claim, verdict }) = first(Some(false)).or_else(|| first(None)) else {
            return Verdict::Holds(self.theorem);
        };
        Verdict::Undecided(Reason::NotShown(match verdict {
            Verdict::Undecided(reason) => format!("it is not known whether {claim}: {reason}"),
            _ => format!("it is not true that {claim}"),
        }))
    }
}
