//! Terms in words.

use super::terms::{Atom, Node, Term, Terms};
use crate::net::{Net, PlaceId, TransitionId};
use crate::structure::Inequality;
use crate::words::quoted;

/// Deeper parts, and further ones of a list, are left out.
const DEEPEST: usize = 4;
const LONGEST: usize = 5;

impl Terms {
    /// A clause that says that the term holds.
    pub(crate) fn clause(&self, term: Term, net: &Net) -> String {
        self.worded(term, net, 0)
    }

    fn worded(&self, term: Term, net: &Net, depth: usize) -> String {
        let no = term.is_negated();
        if let Some(word) = self.words.get(&term) {
            return (*word).to_owned();
        } else if depth > DEEPEST {
            return "…".to_owned();
        }
        let inner = |part: Term| match self.node(part) {
            Node::All(_) if !self.words.contains_key(&part) => {
                format!("({})", self.worded(part, net, depth + 1))
            }
            _ => self.worded(part, net, depth + 1),
        };
        let some = if no { "no" } else { "some" };
        match *self.node(term) {
            Node::True => if no { "nothing holds" } else { "anything holds" }.to_owned(),
            Node::Atom(atom) => match self.atom(atom) {
                Atom::AtLeast(inequality) => compared(inequality, no, net),
                Atom::Enabled(transitions) => enabled(transitions, no, net),
            },
            Node::All(ref parts) => {
                let parts = parts.iter().map(|part| inner(part.negated_if(no)));
                shortened(parts, if no { " or " } else { " and " })
            }
            Node::Next(then) => format!("next {}", inner(then.negated_if(no))),
            Node::Until(keep, goal) => {
                format!("{}{} until {}", if no { "not: " } else { "" }, inner(keep), inner(goal))
            }
            Node::SomeNext(Term::TRUE) => format!("{some} step is possible"),
            Node::SomeNext(then) => format!("{some} step leads to where {}", inner(then)),
            Node::SomeUntil(Term::TRUE, goal) => {
                format!("{some} run leads to where {}", inner(goal))
            }
            Node::SomeUnless(keep, Term::FALSE) if no => {
                format!("every run leads to where {}", inner(!keep))
            }
            Node::SomeUnless(keep, Term::FALSE) => format!("all along some run {}", inner(keep)),
            Node::SomeUntil(keep, goal) => {
                format!("on {some} run {} until {}", inner(keep), inner(goal))
            }
            Node::SomeUnless(keep, goal) => {
                format!("on {some} run {} for ever, or until {}", inner(keep), inner(goal))
            }
        }
    }
}

fn shortened(parts: impl Iterator<Item = String>, joint: &str) -> String {
    let mut parts: Vec<String> = parts.take(LONGEST + 1).collect();
    parts.iter_mut().skip(LONGEST).for_each(|last| "…".clone_into(last));
    parts.join(joint)
}

fn enabled(transitions: &[usize], no: bool, net: &Net) -> String {
    let names = transitions.iter().map(|it| quoted(net.name(TransitionId::new(*it))));
    match (transitions.len(), no) {
        (1, _) => format!("{} is {}enabled", shortened(names, ""), if no { "not " } else { "" }),
        (count, true) if count == net.transition_count() => "nothing is enabled".to_owned(),
        (count, false) if count == net.transition_count() => "something is enabled".to_owned(),
        (_, true) => format!("none of {} is enabled", shortened(names, ", ")),
        (_, false) => format!("{} is enabled", shortened(names, " or ")),
    }
}

fn compared(Inequality { terms, least }: &Inequality, no: bool, net: &Net) -> String {
    if let ([(place, 1)], 1) = (&terms[..], least) {
        return format!("{} is {}", quoted(net.name(*place)), if no { "empty" } else { "marked" });
    }
    let side = |sign: i32| {
        let term = |(place, by): &(PlaceId, i32)| match by * sign {
            1 => quoted(net.name(*place)),
            by => format!("{by}·{}", quoted(net.name(*place))),
        };
        shortened(terms.iter().filter(|(_, by)| by.signum() == sign).map(term), " + ")
    };
    let right = match side(-1) {
        right if right.is_empty() => least.to_string(),
        right if *least == 0 => right,
        right => format!("{right} {} {}", if *least > 0 { '+' } else { '−' }, least.unsigned_abs()),
    };
    format!("{} {} {right}", side(1), if no { '<' } else { '≥' })
}
