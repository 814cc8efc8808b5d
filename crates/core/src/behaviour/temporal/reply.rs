//! What a temporal question is answered with.

use std::fmt;

use crate::behaviour::Count;
use crate::graph::Edge;
use crate::net::{Net, Run, TransitionId};
use crate::words::{counted, sentence};
use crate::{Method, Reason, Verdict};

/// Which endless runs are set aside. A run that ends in a dead marking is always fair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Fairness {
    /// A transition that stays enabled fires in the end.
    Weak,
    /// A transition that is enabled again and again fires again and again.
    Strong,
}

impl fmt::Display for Fairness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Weak { "weak fairness" } else { "strong fairness" })
    }
}

/// A run that shows why a formula fails, or why one that asks for some run holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trace {
    /// From the initial marking.
    pub stem: Run,
    /// If it is not empty, it leads back to the end of the stem and repeats for ever.
    pub cycle: Run,
    /// Whether it matters that nothing is enabled after the stem.
    pub ends_dead: bool,
    /// For CTL, the reasoning: after so many steps of the stem, this clause is true.
    pub stages: Vec<(usize, String)>,
    /// Stem and cycle in the graph that was searched, if one was.
    pub(crate) edges: Vec<Edge>,
}

impl Trace {
    pub(crate) fn along(stem: &[usize], cycle: &[usize]) -> Self {
        let run = |steps: &[usize]| steps.iter().copied().map(TransitionId::new).collect();
        Self { stem: run(stem), cycle: run(cycle), ..Self::default() }
    }

    /// The stem, and one round of the cycle.
    pub fn run(&self) -> Run {
        [&self.stem[..], &self.cycle].concat()
    }

    /// One sentence, in the user's names.
    pub fn describe(&self, net: &Net) -> String {
        self.reasons(net).pop().map(|(_, sentence)| sentence).unwrap_or_default()
    }

    /// A sentence for each stage and for the way it ends, each with the steps of
    /// [`run`](Self::run) that show it.
    pub fn reasons(&self, net: &Net) -> Vec<(usize, String)> {
        let when = |steps| match steps {
            0 => "at the start".to_owned(),
            steps => format!("after {}", counted(steps, "step")),
        };
        let stages =
            self.stages.iter().map(|(at, clause)| (*at, format!("{}, {clause}", when(*at))));
        let when = when(self.stem.len());
        let ending = if !self.cycle.is_empty() {
            let mut seen = foldhash::HashSet::default();
            let names = net.names(self.cycle.iter().copied().filter(|it| seen.insert(*it)));
            Some(format!("{when} it can go round {names} for ever"))
        } else if self.ends_dead {
            Some(format!("{when} nothing can fire, and the run ends there"))
        } else {
            self.stages.is_empty().then(|| format!("{when} it is broken, whatever follows"))
        };
        let ending = ending.map(|clause| (self.stem.len() + self.cycle.len(), clause));
        stages.chain(ending).map(|(at, clause)| (at, sentence(clause))).collect()
    }
}

/// Something to know beside the verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remark {
    /// It fails only on unfair runs, and holds if this is assumed of every transition.
    HoldsIf(Fairness),
    /// No reachable marking meets a premise, which this clause states.
    IdlePremise(String),
    /// Some guards are ⊤, and their steps were counted as possible.
    MaySteps,
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::HoldsIf(fairness) => {
                write!(f, "It fails only on unfair runs, and holds under {fairness}.")
            }
            Self::IdlePremise(clause) => {
                write!(f, "A premise is never reached: there is no marking where {clause}.")
            }
            Self::MaySteps => f.write_str("Steps whose guard is ⊤ count as possible."),
        }
    }
}

/// The answer to one [`Query`](crate::logic::Query).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reply {
    /// A question for a bound holds once the bound is known.
    pub verdict: Verdict<Trace>,
    /// For a CTL formula that holds, why.
    pub witness: Option<Trace>,
    /// The answer to a question for a bound.
    pub bound: Option<Count>,
    /// What else was found out.
    pub remarks: Vec<Remark>,
}

impl Reply {
    pub(crate) fn of(verdict: Verdict<Trace>) -> Self {
        Self { verdict, witness: None, bound: None, remarks: Vec::new() }
    }

    pub(crate) fn undecided(reason: impl Into<Reason>) -> Self {
        Self::of(Verdict::Undecided(reason.into()))
    }

    pub(crate) fn shown(holds: bool, method: Method, trace: Trace) -> Self {
        if !holds {
            return Self::of(Verdict::Fails(method, trace));
        }
        let witness = Some(trace).filter(|it| !it.stem.is_empty() || !it.cycle.is_empty());
        Self { witness, ..Self::of(Verdict::Holds(method)) }
    }

    pub(crate) fn bounded(method: Method, bound: Option<i128>) -> Self {
        match bound.map_or(Ok(Count::Omega), |bound| bound.try_into().map(Count::Finite)) {
            Ok(bound) => Self { bound: Some(bound), ..Self::of(Verdict::Holds(method)) },
            Err(_) => Self::undecided(crate::Stopped::Overflow),
        }
    }

    /// The run that goes with the verdict, whichever that is.
    pub fn trace(&self) -> Option<&Trace> {
        self.verdict.evidence().or(self.witness.as_ref())
    }
}
