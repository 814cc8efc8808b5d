//! A formula as an answer.

use refinet_core::Budget;
use refinet_core::graph::marking_graph;
use refinet_core::logic::{Query, spelling};
use refinet_core::net::Net;

use super::marking::{Check, Mark, lacking};
use super::{Exercise, names};
use crate::model::attachments::Key;

const MOST_MARKINGS: usize = 2_000;
const MOST_SLIPS: usize = 8;

/// A misspelt name is taken for the one that it is nearest to.
fn read(net: &Net, typed: &str) -> Result<Query, String> {
    let known = Vec::from_iter(net.nodes().map(|node| net.name(node)));
    let first = match Query::parse_by_names(typed, net) {
        Ok(query) => return Ok(query),
        Err(error) => error,
    };
    let (mut text, mut span) = (typed.to_owned(), first.span.clone());
    for _ in 0..MOST_SLIPS {
        let meant = text.get(span.clone()).and_then(|word| names::nearest(word, &known));
        let Some(node) = meant.and_then(|at| net.nodes().nth(at)) else { break };
        text.replace_range(span, &spelling(net, node));
        match Query::parse_by_names(&text, net) {
            Ok(query) => return Ok(query),
            Err(error) => span = error.span,
        }
    }
    Err(format!("it cannot be read at column {}: {}", first.column(typed), first.message))
}

impl Exercise {
    /// Why the formula that has been typed cannot be read. That tells nothing of the solution.
    pub fn unreadable_formula(&self) -> Option<String> {
        let net = self.given.to_net().ok().filter(|_| !self.formula.trim().is_empty())?;
        read(&net, &self.formula).err()
    }
}

/// What the net does is beside the point: `true` also holds of a net that keeps two people apart.
/// Only its bounds count, so that `a + b <= 1` says the same as `not (a and b)` where it is safe.
pub(super) fn check(net: &Net, key: &Key, typed: &str, budget: &Budget) -> Check {
    let wanted = key
        .formulas
        .first()
        .ok_or_else(|| Mark::unfit("this copy lacks the lecturer's formula"))?;
    let wanted = read(net, wanted).map_err(Mark::unfit)?;
    if typed.trim().is_empty() {
        return Err(lacking("no formula has been written"));
    }
    let typed = read(net, typed).map_err(lacking)?;
    if typed.is_bound() || wanted.is_bound() {
        return Err(lacking("a bound is no formula"));
    }
    let listed = marking_graph(net, net.initial(), &budget.clone().with_states(MOST_MARKINGS));
    budget.check()?;
    let most = |place| match listed.stopped() {
        Some(_) => u64::MAX,
        None => listed.states().map(|marking| marking[place]).max().unwrap_or(0),
    };
    match typed.differs_from(&wanted, net, most) {
        None => Ok(()),
        Some((case, true)) => {
            Err(lacking(format!("{case}, your formula is true and the statement false")))
        }
        Some((case, false)) => {
            Err(lacking(format!("{case}, the statement is true and your formula false")))
        }
    }
}
