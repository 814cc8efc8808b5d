//! The list of rules, and the shape that they share.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::draft::Draft;
use super::study::Study;
use super::{Refusal, abstraction, refinement};
use crate::net::{Net, Node, PlaceId, TransitionId};

/// The rows are in the order of the menus. A number that has been released stays.
macro_rules! rules {
    ($($(#[$doc:meta])* $rule:ident = $number:literal: $definition:path,)*) => {
        /// A local change that refines a net or abstracts it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Rule {
            $($(#[$doc])* $rule = $number,)*
        }

        impl Rule {
            /// Every rule.
            pub const ALL: &[Self] = &[$(Self::$rule),*];

            pub(super) fn definition(self) -> &'static Definition {
                match self {
                    $(Self::$rule => &$definition,)*
                }
            }
        }
    };
}

rules! {
    /// Duplicate the place.
    R1 = 7: refinement::duplicate_place::RULE,
    /// Duplicate the transition.
    R2 = 8: refinement::duplicate_transition::RULE,
    /// Insert a silent step.
    R3 = 9: refinement::insert_step::RULE,
    /// Split the place.
    R4 = 10: refinement::split_place::RULE,
    /// Fuse twin places.
    A1 = 0: abstraction::twin_places::RULE,
    /// Fuse twin transitions.
    A2 = 1: abstraction::twin_transitions::RULE,
    /// Remove a silent step.
    A3 = 2: abstraction::silent_step::RULE,
    /// Fuse two ends.
    A4 = 3: abstraction::ends::RULE,
    /// Fuse alternatives.
    A5 = 4: abstraction::alternatives::RULE,
    /// Merge places.
    A6 = 5: abstraction::merge::RULE,
    /// Merge two ends.
    A7 = 6: abstraction::loose_ends::RULE,
    /// Remove a silent skip.
    A8 = 14: abstraction::silent_skip::RULE,
    /// Fold a silent step into the one before.
    A9 = 15: abstraction::step_after::RULE,
    /// Fold a silent step into the one after.
    A10 = 16: abstraction::step_before::RULE,
    /// Remove a silent loop.
    A11 = 17: abstraction::silent_loop::RULE,
    /// Remove a redundant place.
    A12 = 18: abstraction::redundant_place::RULE,
    /// Add a side path.
    Handle = 11: refinement::handle::ALONG,
    /// Add a return path.
    CounterHandle = 12: refinement::handle::AGAINST,
    /// Add a cycle.
    Aquarium = 13: refinement::aquarium::RULE,
}

impl Rule {
    /// Its names, and what it does.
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
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.about().code)
    }
}

/// A text that is the code of no rule.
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

/// What a rule does to a net, and so which way its map goes.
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
    /// Its name on the command line: "R1".
    pub code: &'static str,
    /// Its name in the window: "Duplicate the place".
    pub name: &'static str,
    /// What the literature calls it.
    pub term: &'static str,
    /// What it does, for a newcomer.
    pub explanation: &'static str,
    /// Whether it refines or abstracts.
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
