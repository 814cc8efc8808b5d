//! A plain term with its negations pushed inwards, in words of token counts alone. It means the
//! same in a reduced net, whose transitions are others.

use crate::behaviour::model::{Model, Touch};
use crate::behaviour::temporal::{Atom, Node, Term, Terms};
use crate::net::PlaceId;
use crate::structure::Inequality;

pub(in crate::behaviour) enum Want {
    All(Vec<Want>),
    Any(Vec<Want>),
    AtLeast(Inequality),
}

impl Want {
    pub(in crate::behaviour) fn of(terms: &Terms, term: Term, model: &Model) -> Self {
        let no = term.is_negated();
        match terms.node(term) {
            Node::All(parts) => {
                Self::all(no, parts.iter().map(|it| Self::of(terms, it.negated_if(no), model)))
            }
            Node::Atom(atom) => match terms.atom(*atom) {
                Atom::AtLeast(sum) => Self::sum(no, sum.clone()),
                Atom::Enabled(transitions) => Self::all(
                    !no,
                    transitions.iter().map(|it| Self::enabled(no, &model.touches[*it])),
                ),
            },
            _ => Self::all(no, []),
        }
    }

    /// That the transition is enabled, or with `no` that it is not.
    pub(in crate::behaviour) fn enabled(no: bool, touches: &[Touch]) -> Self {
        let guards = touches.iter().flat_map(|it| {
            let guard = |by: i32, count: u64| Inequality {
                terms: vec![(PlaceId::new(it.place), by)],
                least: i128::from(by) * i128::from(count),
            };
            [it.needs().then(|| guard(1, it.least)), it.limits().then(|| guard(-1, it.most))]
        });
        Self::all(no, guards.flatten().map(|guard| Self::sum(no, guard)))
    }

    /// With `no`, the parts have been negated already.
    fn all(no: bool, parts: impl IntoIterator<Item = Self>) -> Self {
        let parts = parts.into_iter().collect();
        if no { Self::Any(parts) } else { Self::All(parts) }
    }

    fn sum(no: bool, sum: Inequality) -> Self {
        Self::AtLeast(if no { sum.negated() } else { sum })
    }

    pub(in crate::behaviour) fn holds(&self, tokens: &impl Fn(usize) -> u64) -> bool {
        match self {
            Self::All(parts) => parts.iter().all(|part| part.holds(tokens)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(tokens)),
            Self::AtLeast(sum) => sum.sum(|place| tokens(place.index())) >= sum.least,
        }
    }

    /// For each of so many places, whether it is named.
    pub(in crate::behaviour) fn places(&self, count: usize) -> Vec<bool> {
        let (mut is_named, mut open) = (vec![false; count], vec![self]);
        while let Some(want) = open.pop() {
            match want {
                Self::All(parts) | Self::Any(parts) => open.extend(parts),
                Self::AtLeast(sum) => sum.terms.iter().for_each(|it| is_named[it.0.index()] = true),
            }
        }
        is_named
    }
}
