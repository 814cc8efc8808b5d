//! Steps, runs, and the errors that evaluating a step can end in.

use super::language::{Fault, Value};
use super::{ColouredMarking, ColouredNet, Site, shortened};
use crate::net::TransitionId;
use crate::{Reason, Stopped};

/// A transition with a value for each of its variables, under which its guard is true or ⊤.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    pub(super) transition: TransitionId,
    /// After those of the variables comes the number of the outcome, if arcs choose at random.
    pub(super) values: Box<[Value]>,
    pub(super) is_must: bool,
}

impl Step {
    /// The transition that fires.
    pub fn transition(&self) -> TransitionId {
        self.transition
    }

    /// Whether the guard is true, so that the step exists however the data is refined.
    pub fn is_must(&self) -> bool {
        self.is_must
    }
}

/// Steps from a first marking, each with the marking that it leads to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ColouredRun {
    /// The marking before the first step.
    pub start: ColouredMarking,
    /// In the order of firing.
    pub steps: Vec<(Step, ColouredMarking)>,
}

impl From<ColouredMarking> for ColouredRun {
    fn from(start: ColouredMarking) -> Self {
        Self { start, steps: Vec::new() }
    }
}

impl ColouredRun {
    /// The marking after so many steps, or after all if there are fewer.
    pub fn after(&self, steps: usize) -> &ColouredMarking {
        self.steps.iter().take(steps).next_back().map_or(&self.start, |(_, marking)| marking)
    }

    /// The marking after the last step.
    pub fn end(&self) -> &ColouredMarking {
        self.after(self.steps.len())
    }
}

/// Why a search of a coloured net gave up.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// The budget ended first.
    #[error(transparent)]
    Stopped(#[from] Stopped),
    /// An inscription has no value; the message names the transition and the binding.
    #[error("{message}")]
    Error {
        /// The one that was to fire.
        transition: TransitionId,
        /// The inscription without a value.
        site: Site,
        /// What went wrong.
        message: String,
    },
    /// The question cannot be put to this net.
    #[error("{0}")]
    Refused(String),
}

impl Failure {
    /// The transition whose inscription has no value.
    pub fn transition(&self) -> Option<TransitionId> {
        if let Self::Error { transition, .. } = self { Some(*transition) } else { None }
    }
}

impl From<Failure> for Reason {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Stopped(stopped) => stopped.into(),
            other => Self::NotShown(other.to_string()),
        }
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Stopped(stopped) => stopped.into(),
            other => Self::Refused(other.to_string()),
        }
    }
}

impl ColouredNet {
    /// The name and the value of each variable, by name.
    pub fn binding(&self, step: &Step) -> Vec<(String, String)> {
        self.named_values(step.transition, &step.values, |_| true)
    }

    /// `x = 1, y = high`, without the variables that can have only one value.
    pub fn show_binding(&self, step: &Step) -> String {
        self.shown_values(step.transition, &step.values, |_| true)
    }

    fn shown_values(
        &self,
        transition: TransitionId,
        values: &[Value],
        is_bound: impl Fn(usize) -> bool,
    ) -> String {
        let varies = |index: usize| !self.rule(transition).variables[index].set.has_at_most(1);
        let named = self.named_values(transition, values, |index| is_bound(index) && varies(index));
        let pairs = named.into_iter().map(|(name, value)| format!("{name} = {}", shortened(value)));
        pairs.collect::<Vec<_>>().join(", ")
    }

    /// For a sentence: “pay” with x = 1.
    pub fn describe_step(&self, step: &Step) -> String {
        self.name(step.transition) + &self.with(step.transition, &step.values, |_| true)
    }

    fn named_values(
        &self,
        transition: TransitionId,
        values: &[Value],
        is_bound: impl Fn(usize) -> bool,
    ) -> Vec<(String, String)> {
        let pairs = self
            .rule(transition)
            .variables
            .iter()
            .zip(values)
            .enumerate()
            .filter(|(index, _)| is_bound(*index));
        let mut named: Vec<_> =
            pairs.map(|(_, (it, value))| (it.name.to_string(), it.set.show(value))).collect();
        named.sort();
        let outcome = values.get(self.rule(transition).variables.len());
        named.extend(outcome.map(|it| ("random outcome".to_owned(), it.to_string())));
        named
    }

    /// ` with x = 1`, or nothing.
    pub(super) fn with(
        &self,
        transition: TransitionId,
        values: &[Value],
        is_bound: impl Fn(usize) -> bool,
    ) -> String {
        let binding = self.shown_values(transition, values, is_bound);
        if binding.is_empty() { binding } else { format!(" with {binding}") }
    }

    /// `with` is what [`with`](Self::with) gives.
    pub(super) fn failure(
        &self,
        transition: TransitionId,
        with: &str,
        site: Site,
        fault: Fault,
    ) -> Failure {
        if let Fault::Stopped(stopped) = fault {
            return stopped.into();
        }
        let (name, part) = (self.name(transition), self.inscriptions.title(self.skeleton(), site));
        Failure::Error {
            transition,
            site,
            message: format!("{name}{with} fails in {part}: {fault}"),
        }
    }
}
