//! Conditions on a marking, such as `crit1 + crit2 >= 2 and not idle > 0`.

use super::syntax::{self, Prefer};
use super::{ConditionError, Formula};
use crate::behaviour::{Count, OmegaMarking};
use crate::net::{Marking, Net, PlaceId};
use crate::structure::Inequality;

impl Inequality {
    fn shortfall(&self, tokens: impl Fn(PlaceId) -> u64) -> i128 {
        (self.least - self.sum(tokens)).max(0)
    }
}

/// Negations are pushed into the inequalities.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Shape {
    Atom(Inequality),
    All(Vec<Shape>),
    Any(Vec<Shape>),
}

impl Shape {
    fn of(formula: Formula) -> Self {
        match formula {
            Formula::AtLeast(terms, least) => Self::Atom(Inequality { terms, least }),
            Formula::Not(part) => Self::of(*part).negated(),
            Formula::All(parts) => Self::All(parts.into_iter().map(Self::of).collect()),
            Formula::Any(parts) => Self::Any(parts.into_iter().map(Self::of).collect()),
            Formula::Implies(a, b) => Self::Any(vec![Self::of(*a).negated(), Self::of(*b)]),
            _ => unreachable!("a condition is read without keywords"),
        }
    }

    fn negated(self) -> Self {
        match self {
            Self::Atom(atom) => Self::Atom(atom.negated()),
            Self::All(parts) => Self::Any(parts.into_iter().map(Self::negated).collect()),
            Self::Any(parts) => Self::All(parts.into_iter().map(Self::negated).collect()),
        }
    }

    /// Zero if it holds.
    fn distance(&self, of_atom: &impl Fn(&Inequality) -> i128) -> u64 {
        match self {
            Self::Atom(atom) => of_atom(atom).try_into().unwrap_or(u64::MAX),
            Self::All(parts) => {
                parts.iter().map(|it| it.distance(of_atom)).fold(0, u64::saturating_add)
            }
            Self::Any(parts) => {
                parts.iter().map(|it| it.distance(of_atom)).min().unwrap_or(u64::MAX)
            }
        }
    }

    fn cases(&self, limit: usize) -> Option<Vec<Vec<&Inequality>>> {
        match self {
            Self::Atom(atom) => Some(vec![vec![atom]]),
            Self::Any(parts) => parts.iter().try_fold(Vec::new(), |mut cases, part| {
                cases.extend(part.cases(limit)?);
                (cases.len() <= limit).then_some(cases)
            }),
            Self::All(parts) => parts.iter().try_fold(vec![Vec::new()], |cases, part| {
                let more = part.cases(limit / cases.len().max(1))?;
                let joined =
                    cases.iter().flat_map(|a| more.iter().map(move |b| [&a[..], b].concat()));
                Some(joined.collect())
            }),
        }
    }

    fn collect_places(&self, places: &mut Vec<PlaceId>) {
        match self {
            Self::Atom(atom) => places.extend(atom.terms.iter().map(|(place, _)| place)),
            Self::All(parts) | Self::Any(parts) => {
                parts.iter().for_each(|it| it.collect_places(places))
            }
        }
    }
}

/// A statement about the tokens on the places of one net.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition(Shape);

impl Condition {
    /// A word stands for the place with that id, or else for the one with that name.
    pub fn parse(text: &str, net: &Net) -> Result<Self, ConditionError> {
        syntax::condition(text, net, Prefer::Ids).map(Shape::of).map(Self)
    }

    /// As [`parse`](Self::parse), but names come first, since a drawing shows no ids.
    pub fn parse_by_names(text: &str, net: &Net) -> Result<Self, ConditionError> {
        syntax::condition(text, net, Prefer::Names).map(Shape::of).map(Self)
    }

    /// How [`parse_by_names`](Self::parse_by_names) is told of a place.
    pub fn spelling(net: &Net, place: PlaceId) -> String {
        syntax::spelling(net, place)
    }

    /// The text of a condition or a [query](super::Query) on `before`, made to speak of the same
    /// nodes in `after`.
    pub fn respelled(text: &str, before: &Net, after: &Net) -> String {
        syntax::respelled(text, before, after)
    }

    /// Whether the marking meets it.
    pub fn holds(&self, marking: &Marking) -> bool {
        self.distance(marking) == 0
    }

    /// The places that it speaks of, sorted.
    pub fn places(&self) -> Vec<PlaceId> {
        let mut places = Vec::new();
        self.0.collect_places(&mut places);
        places.sort_unstable();
        places.dedup();
        places
    }

    /// About how many tokens are amiss.
    pub(crate) fn distance(&self, marking: &Marking) -> u64 {
        self.0.distance(&|atom| atom.shortfall(|place| marking[place]))
    }

    /// False only if it holds in none of the markings that the state stands for.
    pub(crate) fn may_hold(&self, state: &OmegaMarking) -> bool {
        let at_best = |atom: &Inequality| {
            if atom.terms.iter().any(|(place, by)| *by > 0 && state.count(*place) == Count::Omega) {
                return 0;
            }
            atom.shortfall(
                |place| if let Count::Finite(held) = state.count(place) { held } else { 0 },
            )
        };
        self.0.distance(&at_best) == 0
    }

    /// The ways in which it can hold, each a list of inequalities, unless they are more than `limit`.
    pub(crate) fn cases(&self, limit: usize) -> Option<Vec<Vec<&Inequality>>> {
        self.0.cases(limit)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::net;

    #[test]
    fn operators_bind_as_in_arithmetic_and_logic() {
        let net = net("t: a b > idle; init a*2 b");
        for (text, holds) in [
            ("a + b >= 2 and not idle > 0", true),
            ("a - b - 1 = 0", true),
            ("2*a - (b + 1)*2 != 0", false),
            ("a * 3 < 6", false),
            ("-a <= -2", true),
            ("idle or a and b", true),
            ("not (idle or a) or idle", false),
            ("NOT idle && a ≥ 2·b || ¬b", true),
            ("tokens == 3 and \"a\" > #b", true),
        ] {
            assert_eq!(Condition::parse(text, &net).unwrap().holds(net.initial()), holds, "{text}");
        }
    }

    #[test]
    fn a_mistake_is_named_and_located() {
        let net = net("t: a b > c");
        for (text, message, at) in [
            ("", "a place or a number is missing", ""),
            ("a + crit > 0", "no place is named “crit”", "crit"),
            ("t > 0", "“t” is a transition", "t"),
            ("a * b > 0", "only be multiplied by a number", "*"),
            ("(a > 0", "“)” is missing", ""),
            ("a b", "is missing before “b”", "b"),
            ("0 < a < 2", "needs token counts on both sides", "<"),
            ("a > 99999999999999999999", "too large", "99999999999999999999"),
            ("a*99999*99999 > 0", "too large", "*"),
            ("\"a > 0", "closing quotation mark", "\""),
            ("a $ b", "“$” means nothing", "$"),
            (&"(".repeat(10_000), "nested too deeply", "("),
        ] {
            let error = Condition::parse(text, &net).unwrap_err();
            assert!(error.message.contains(message), "{text}: {error}");
            assert_eq!(&text[error.span], at);
        }
    }
}
