//! Questions that are built by clicking nodes.

use refinet_core::logic::spelling;
use refinet_core::net::{Net, Node};

#[derive(PartialEq)]
pub(super) struct Pattern {
    pub(super) title: &'static str,
    /// The question, with a gap for each node.
    text: &'static str,
}

const GAP: char = '…';

pub(super) const PATTERNS: [Pattern; 5] = [
    Pattern { title: "whenever this, later that", text: "whenever …, later …" },
    Pattern { title: "always eventually", text: "always eventually …" },
    Pattern { title: "never this before that", text: "never … before …" },
    Pattern { title: "never both", text: "never (… and …)" },
    Pattern { title: "can always get back to", text: "always possibly …" },
];

/// A pattern, and for each gap so far the nodes that must all be marked or enabled.
pub(super) struct Filling {
    pub(super) pattern: &'static Pattern,
    gaps: Vec<Vec<Node>>,
}

impl Filling {
    pub(super) fn new(pattern: &'static Pattern) -> Self {
        Self { pattern, gaps: Vec::new() }
    }

    pub(super) fn is_full(&self) -> bool {
        self.gaps.len() == self.pattern.text.matches(GAP).count()
    }

    /// Fills the next gap, or the first again after the last.
    pub(super) fn add(&mut self, node: Node, joins_the_last: bool) {
        if let Some(last) = self.gaps.last_mut().filter(|_| joins_the_last) {
            last.extend((!last.contains(&node)).then_some(node));
        } else if self.is_full() {
            self.gaps = vec![vec![node]];
        } else {
            self.gaps.push(vec![node]);
        }
    }

    /// Each with the number of its gap, from 1.
    pub(super) fn nodes(&self) -> impl Iterator<Item = (usize, Node)> {
        (1..).zip(&self.gaps).flat_map(|(gap, nodes)| nodes.iter().map(move |node| (gap, *node)))
    }

    pub(super) fn text(&self, names: &Net) -> String {
        let claim = |node: &Node| match node {
            Node::Place(_) => spelling(names, *node),
            Node::Transition(_) => format!("enabled({})", spelling(names, *node)),
        };
        let mut fillers = self.gaps.iter().map(|nodes| match &nodes[..] {
            [only] => claim(only),
            _ => format!("({})", Vec::from_iter(nodes.iter().map(claim)).join(" and ")),
        });
        let filled =
            |part: &str| match part.strip_suffix(GAP).and_then(|it| Some((it, fillers.next()?))) {
                Some((words, filler)) => format!("{words}{filler}"),
                None => part.to_owned(),
            };
        self.pattern.text.split_inclusive(GAP).map(filled).collect()
    }
}
