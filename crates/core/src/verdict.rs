//! The three answers that a check can give.

use std::fmt;

use crate::Stopped;

/// How a verdict was reached, in words for people: "explicit search", "Theorem 2".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Method(pub(crate) &'static str);

impl Method {
    pub(crate) const DEFINITION: Self = Self("definition");
    pub(crate) const EXPLICIT: Self = Self("explicit search");
    pub(crate) const SAT: Self = Self("SAT");
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

/// Why there is no answer. Each text is a clause that can follow "undecided, because".
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Reason {
    /// The budget ended first.
    #[error(transparent)]
    Stopped(#[from] Stopped),
    /// The budget ran out after this many states.
    #[error("{why} after {} states", crate::words::grouped(.states))]
    Unfinished {
        /// What ended the search.
        why: Stopped,
        /// How many states it had found.
        states: u64,
    },
    /// The question means nothing for this net.
    #[error("{0}")]
    NotApplicable(String),
    /// The question stands, and no method here settles it.
    #[error("{0}")]
    NotShown(String),
}

impl Reason {
    /// What cut the search short, if that is the reason.
    pub fn stopped(&self) -> Option<Stopped> {
        match self {
            Self::Stopped(why) | Self::Unfinished { why, .. } => Some(*why),
            Self::NotApplicable(_) | Self::NotShown(_) => None,
        }
    }
}

/// True, false with evidence of type `E`, or undecided with a reason.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict<E> {
    /// True, as this method shows.
    Holds(Method),
    /// False, as this method shows, with the evidence.
    Fails(Method, E),
    /// Neither could be shown.
    Undecided(Reason),
}

impl<E> Verdict<E> {
    /// The verdict of a search for a counterexample.
    pub(crate) fn from_search(method: Method, found: Result<Option<E>, Stopped>) -> Self {
        match found {
            Ok(None) => Self::Holds(method),
            Ok(Some(evidence)) => Self::Fails(method, evidence),
            Err(stopped) => Self::Undecided(stopped.into()),
        }
    }

    /// `None` is undecided.
    pub fn holds(&self) -> Option<bool> {
        match self {
            Self::Holds(_) => Some(true),
            Self::Fails(..) => Some(false),
            Self::Undecided(_) => None,
        }
    }

    /// `None` unless it fails.
    pub fn evidence(&self) -> Option<&E> {
        match self {
            Self::Fails(_, evidence) => Some(evidence),
            _ => None,
        }
    }

    /// Why it is undecided, if it is.
    pub fn reason(&self) -> Option<&Reason> {
        match self {
            Self::Undecided(reason) => Some(reason),
            _ => None,
        }
    }

    /// With its evidence converted.
    pub fn map<F>(self, convert: impl FnOnce(E) -> F) -> Verdict<F> {
        match self {
            Self::Holds(method) => Verdict::Holds(method),
            Self::Fails(method, evidence) => Verdict::Fails(method, convert(evidence)),
            Self::Undecided(reason) => Verdict::Undecided(reason),
        }
    }
}
