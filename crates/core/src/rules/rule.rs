//! The list of rules, and the shape that they share.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::draft::Draft;
use super::study::Study;
use super::{Refusal, abstraction, refinement};
use crate::net::{Net, Node, PlaceId, TransitionId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Rule {
    A1,
    A2,
    A3,
    A4,
    A5,
    A6,
    A7,
    R1,
    R2,
    R3,
    R4,
    Handle,
    CounterHandle,
    Aquarium,
    A8,
    A9,
    A10,
    A11,
    A12,
}

impl Rule {
    pub const ALL: &[Self] = {
        use Rule::*;
        &[
            R1,
            R2,
            R3,
            R4,
            A1,
            A2,
            A3,
            A4,
            A5,
            A6,
            A7,
            A8,
            A9,
            A10,
            A11,
            A12,
            Handle,
            CounterHandle,
            Aquarium,
        ]
    };

    pub fn about(self) -> &'static About {
        &self.definition().about
    }

    /// Whether the nodes with these ids are of the number and kind that it takes.
    pub fn takes(self, net: &Net, at: &[String]) -> bool {
        let kinds: Vec<_> = at.iter().map(|id| net.find(id).map(Node::is_place)).collect();
        match self.definition().plan {
            Planner::Place(_) => kinds == [Some(true)],
            Planner::Transition(_) => kinds == [Some(false)],
            Planner::TwoPlaces(_) => kinds == [Some(true); 2],
            Planner::TwoTransitions(_) => kinds == [Some(false); 2],
        }
    }

    /// The same in words: "one place".
    pub fn wants(self) -> &'static str {
        self.definition().plan.wants()
    }

    /// Whether it can change a verdict about finishing, though it keeps the behaviour.
    pub(super) fn may_change_finishing(self) -> bool {
        use Rule::*;
        !matches!(self, R1 | R2 | R3 | A1 | A2 | A10 | A12 | Handle | CounterHandle | Aquarium)
    }

    pub(super) fn definition(self) -> &'static Definition {
        match self {
            Self::A1 => &abstraction::twin_places::RULE,
            Self::A2 => &abstraction::twin_transitions::RULE,
            Self::A3 => &abstraction::silent_step::RULE,
            Self::A4 => &abstraction::ends::RULE,
            Self::A5 => &abstraction::alternatives::RULE,
            Self::A6 => &abstraction::merge::RULE,
            Self::A7 => &abstraction::loose_ends::RULE,
            Self::A8 => &abstraction::silent_skip::RULE,
            Self::A9 => &abstraction::step_after::RULE,
            Self::A10 => &abstraction::step_before::RULE,
            Self::A11 => &abstraction::silent_loop::RULE,
            Self::A12 => &abstraction::redundant_place::RULE,
            Self::R1 => &refinement::duplicate_place::RULE,
            Self::R2 => &refinement::duplicate_transition::RULE,
            Self::R3 => &refinement::insert_step::RULE,
            Self::R4 => &refinement::split_place::RULE,
            Self::Handle => &refinement::handle::ALONG,
            Self::CounterHandle => &refinement::handle::AGAINST,
            Self::Aquarium => &refinement::aquarium::RULE,
        }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.about().code)
    }
}

#[derive(Clone, Debug, thiserror::Error)]
#[error("no rule is called “{0}”; the rules are {all}", all = Rule::ALL.iter().map(|it| it.about().code).collect::<Vec<_>>().join(", "))]
pub struct UnknownRule(String);

impl FromStr for Rule {
    type Err = UnknownRule;

    fn from_str(code: &str) -> Result<Self, UnknownRule> {
        let found =
            Self::ALL.iter().copied().find(|rule| rule.about().code.eq_ignore_ascii_case(code));
        found.ok_or_else(|| UnknownRule(code.to_owned()))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effect {
    /// The map leads from the net onto the result.
    Abstracts,
    /// The map leads from the result onto the net.
    Refines,
    /// The new nodes have no image: a partial map leads from the result onto the net.
    Extends,
}

/// A rule as it is explained to people.
#[derive(Debug)]
#[non_exhaustive]
pub struct About {
    pub code: &'static str,
    pub name: &'static str,
    /// What the literature calls it.
    pub term: &'static str,
    pub explanation: &'static str,
    pub effect: Effect,
    /// A small net in the one-line notation, and the nodes in it at which the rule applies.
    pub example: (&'static str, &'static [&'static str]),
}

pub(super) struct Definition {
    pub(super) about: About,
    /// Sets of nodes, any one or two of which are worth trying. No match may be missing.
    pub(super) candidates: fn(&Draft) -> Vec<Vec<Node>>,
    pub(super) plan: Planner,
}

type Planned = Result<Plan, Refusal>;

/// What a rule is applied to. The last argument is the user's choice, which may be empty.
#[derive(Clone, Copy)]
pub(super) enum Planner {
    Place(fn(&mut Study, PlaceId, &[Node]) -> Planned),
    Transition(fn(&mut Study, TransitionId, &[Node]) -> Planned),
    TwoPlaces(fn(&mut Study, [PlaceId; 2], &[Node]) -> Planned),
    TwoTransitions(fn(&mut Study, [TransitionId; 2], &[Node]) -> Planned),
}

impl Planner {
    pub(super) fn run(self, study: &mut Study, at: &[Node], choice: &[Node]) -> Planned {
        use Node::{Place as P, Transition as T};
        match (self, at) {
            (Self::Place(plan), &[P(place)]) => plan(study, place, choice),
            (Self::Transition(plan), &[T(transition)]) => plan(study, transition, choice),
            (Self::TwoPlaces(plan), &[P(a), P(b)]) if a != b => plan(study, [a, b], choice),
            (Self::TwoTransitions(plan), &[T(a), T(b)]) if a != b => plan(study, [a, b], choice),
            _ => Err(Refusal::plain(format!("it takes {}", self.wants()))),
        }
    }

    fn wants(self) -> &'static str {
        match self {
            Self::Place(_) => "one place",
            Self::Transition(_) => "one transition",
            Self::TwoPlaces(_) => "two different places",
            Self::TwoTransitions(_) => "two different transitions",
        }
    }

    pub(super) fn takes_two(self) -> bool {
        matches!(self, Self::TwoPlaces(_) | Self::TwoTransitions(_))
    }
}

/// What a rule would do.
pub(super) struct Plan {
    pub(super) change: Box<dyn FnOnce(&mut Draft)>,
    /// The choice that was made, by the user or by default.
    pub(super) choice: Vec<Node>,
}

impl Plan {
    pub(super) fn new(change: impl FnOnce(&mut Draft) + 'static) -> Self {
        Self { change: Box::new(change), choice: Vec::new() }
    }

    pub(super) fn having_chosen(
        mut self,
        nodes: impl IntoIterator<Item = impl Into<Node>>,
    ) -> Self {
        self.choice = nodes.into_iter().map(Into::into).collect();
        self
    }
}
