//! Warnings that a rule has changed a verdict about finishing.

use std::fmt;
use std::time::Duration;

use super::{Rule, reduce};
use crate::Budget;
use crate::behaviour::{Property, Request, check};
use crate::net::Net;

/// For each of the two nets. A warning must not hold up its rule.
const PATIENCE: Duration = Duration::from_millis(200);
const MOST_STATES: usize = 200_000;

/// A verdict about finishing that is not what it was before a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// The property holds of one net and not of the other.
    Changed {
        /// Which verdict.
        property: Property,
        /// Whether it holds of the new net.
        holds: bool,
    },
    /// Two ends were fused, and there was no time to check what follows from it.
    Unchecked,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Changed { property, holds } => {
                let [was, is] = [!holds, holds].map(|it| property.headline(it).to_lowercase());
                write!(f, "a verdict about finishing changes, from “{was}” to “{is}”")
            }
            Self::Unchecked => f.write_str("two ends become one, so soundness may change"),
        }
    }
}

/// `rules` are those that led from one net to the other.
pub(super) fn warnings(
    before: &Net,
    after: &Net,
    rules: impl IntoIterator<Item = Rule>,
    budget: &Budget,
) -> Vec<Warning> {
    let rules: Vec<Rule> = rules.into_iter().filter(|it| it.may_change_finishing()).collect();
    let has_goal = before.goal().is_some();
    let mut properties = Vec::new();
    if has_goal && !rules.is_empty() {
        properties.extend([Property::Sound, Property::WeaklyTerminating]);
    }
    if has_goal && !rules.is_empty() || rules.contains(&Rule::A11) {
        properties.push(Property::NeverStuck);
    }
    let [was, is] = [before, after].map(|net| {
        let budget = budget.part().with_time(PATIENCE).with_states(MOST_STATES);
        properties.iter().map(|property| holds(net, *property, &budget)).collect::<Vec<_>>()
    });
    let changed = properties.iter().zip(was.iter().zip(&is)).filter_map(|(property, verdicts)| {
        let (Some(was), Some(holds)) = verdicts else { return None };
        (was != holds).then_some(Warning::Changed { property: *property, holds: *holds })
    });
    let mut found: Vec<Warning> = changed.collect();
    let fuses_ends = has_goal && rules.iter().any(|it| matches!(it, Rule::A4 | Rule::A7));
    if fuses_ends && found.is_empty() && (was[0].is_none() || is[0].is_none()) {
        found.push(Warning::Unchecked);
    }
    found
}

fn holds(net: &Net, property: Property, budget: &Budget) -> Option<bool> {
    let small = reduce(net, property, budget).ok()?.net;
    check(&small, &Request::only([property]), budget, |_| {}).verdict(property)?.holds()
}
