//! What a check hands back.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use super::{Evidence, Property};
use crate::words::counted;
use crate::{Method, Reason, Verdict};

/// The size of the marking graph.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Size {
    /// An edge is one enabled transition in one reachable marking.
    Finite {
        /// How many markings are reachable.
        states: BigUint,
        /// How many steps lead from one to another.
        edges: BigUint,
        /// How they were counted.
        method: Method,
    },
    /// The net is unbounded.
    Infinite,
    /// They could not be counted.
    Undecided(Reason),
}

impl Size {
    /// A phrase such as "11 markings and 15 edges".
    pub fn describe(&self) -> String {
        match self {
            Self::Finite { states, edges, .. } => {
                format!("{} and {}", counted(states, "marking"), counted(edges, "edge"))
            }
            Self::Infinite => "infinitely many markings".to_owned(),
            Self::Undecided(reason) => format!("markings not counted, because {reason}"),
        }
    }
}

/// The answer to one question.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// Whether the property holds.
    Verdict(Property, Verdict<Evidence>),
    /// How many markings there are.
    Size(Size),
}

/// The answers so far.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Answers {
    verdicts: BTreeMap<Property, Verdict<Evidence>>,
    size: Option<Size>,
}

impl Answers {
    /// Keeps the answer, in place of any earlier one to its question.
    pub fn record(&mut self, answer: Answer) {
        match answer {
            Answer::Verdict(property, verdict) => drop(self.verdicts.insert(property, verdict)),
            Answer::Size(size) => self.size = Some(size),
        }
    }

    /// `None` if it was not asked for, or has not arrived.
    pub fn verdict(&self, property: Property) -> Option<&Verdict<Evidence>> {
        self.verdicts.get(&property)
    }

    /// In the order of [`Property::ALL`].
    pub fn verdicts(&self) -> impl Iterator<Item = (Property, &Verdict<Evidence>)> {
        self.verdicts.iter().map(|(property, verdict)| (*property, verdict))
    }

    /// The size of the marking graph, once it has been answered.
    pub fn size(&self) -> Option<&Size> {
        self.size.as_ref()
    }
}
