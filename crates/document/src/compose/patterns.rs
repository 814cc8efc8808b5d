//! Small nets to start from: interaction patterns, and workflows to refine places by.

use kurbo::Point;
use refinet_core::compose::ComposeError;
use refinet_core::net::{Net, Port};

use super::By;
use crate::levels::Refinement;
use crate::model::{Id, Project, Sheet};

/// `spots` are the positions of the net's places and then of its transitions.
pub(super) fn drawn(name: &str, net: &Net, spots: &[(i32, i32)]) -> Sheet {
    let mut sheet = Sheet::from_net(name, net);
    for (node, (x, y)) in net.nodes().zip(spots) {
        sheet.set_position(&net.id(node).into(), Point::new((*x).into(), (*y).into()));
    }
    sheet
}

/// A column that starts at `start` and ends at `done`. Each step is a list of alternatives, and is
/// followed by the named place.
fn column(name: &str, steps: &[(&[&str], &str)]) -> Sheet {
    let (mut notation, mut before) = (String::new(), "start");
    let (mut places, mut transitions) = (vec![(0, 0)], Vec::new());
    let mut level = 0;
    for (labels, after) in steps {
        for (index, label) in (0..).zip(*labels) {
            notation += &format!("t{}/{label}: {before} > {after};", transitions.len() + 1);
            // Each message has a level of its own, so that its channel runs straight across.
            level += if index == 0 || label.ends_with(['!', '?']) { 80 } else { 0 };
            transitions.push((index * 120 - (labels.len() as i32 - 1) * 60, level));
        }
        level += 80;
        places.push((0, level));
        before = after;
    }
    let net: Net = format!("{notation} init start; final {before}").parse().expect("a stock net");
    let mut sheet = drawn(name, &net, &[places, transitions].concat());
    sheet.transitions.change_all(|_, it| {
        (it.name, it.label) = (it.action().unwrap_or_default().to_owned(), Default::default());
    });
    sheet
}

/// An abstract protocol between two sides that is sound as it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pattern {
    SendReceive,
    Exchange,
    Choice,
    Synchronous,
}

impl Pattern {
    pub const ALL: &[Self] = &[Self::SendReceive, Self::Exchange, Self::Choice, Self::Synchronous];

    pub fn name(self) -> &'static str {
        match self {
            Self::SendReceive => "Send and receive",
            Self::Exchange => "Exchange",
            Self::Choice => "Choice of messages",
            Self::Synchronous => "Synchronous step",
        }
    }

    pub fn summary(self) -> &'static str {
        match self {
            Self::SendReceive => "One side asks, and the other answers.",
            Self::Exchange => "Each side sends first, and then receives.",
            Self::Choice => "One side picks; the other is ready for either.",
            Self::Synchronous => "Both sides take one step together.",
        }
    }

    pub(super) fn sides(self) -> [Sheet; 2] {
        match self {
            Self::SendReceive => [
                column("Client", &[(&["ask!"], "waiting"), (&["answer?"], "done")]),
                column("Server", &[(&["ask?"], "working"), (&["answer!"], "done")]),
            ],
            Self::Exchange => [
                column("Buyer", &[(&["money!"], "paid"), (&["goods?"], "done")]),
                column("Seller", &[(&["goods!"], "shipped"), (&["money?"], "done")]),
            ],
            Self::Choice => [
                column("Judge", &[(&["think"], "deciding"), (&["yes!", "no!"], "done")]),
                column("Applicant", &[(&["prepare"], "hoping"), (&["yes?", "no?"], "done")]),
            ],
            Self::Synchronous => [
                column("Host", &[(&["cook"], "ready"), (&["meet"], "done")]),
                column("Guest", &[(&["travel"], "arrived"), (&["meet"], "done")]),
            ],
        }
    }
}

impl Project {
    /// Adds each side of the pattern, a copy of each to refine, and the composition of the copies,
    /// which is returned.
    pub fn start_pattern(&mut self, pattern: Pattern) -> Result<Id, ComposeError> {
        let sides = pattern.sides().map(|mut side| {
            let model = self.add(Sheet { name: format!("{} pattern", side.name), ..side.clone() });
            let identity: Vec<_> = side.node_ids().map(|it| (it.clone(), it.clone())).collect();
            side.refinement = Refinement::onto(model, identity);
            self.add(side)
        });
        self.compose(pattern.name(), By::Labels, sides.into())
    }
}

/// Sound workflows that are always on offer for refining places.
pub(super) struct Stock;

impl Stock {
    pub(super) fn workflows() -> [Sheet; 2] {
        [
            column("Two steps", &[(&["begin"], "busy"), (&["finish"], "done")]),
            column("A choice", &[(&["either", "or"], "done")]),
        ]
    }

    /// The first asks and the second answers.
    pub(super) fn pair() -> [Sheet; 2] {
        let asking = column("Ask", &[(&["ask"], "asked"), (&["listen"], "done")]);
        let answering = column("Answer", &[(&["hear"], "heard"), (&["answer"], "done")]);
        [
            (asking, 140.0, [Port::Output, Port::Input]),
            (answering, -140.0, [Port::Input, Port::Output]),
        ]
        .map(|(mut sheet, side, directions)| {
            let ports = [("question", "t1", 80.0), ("answer", "t2", 240.0)];
            for ((name, step, level), direction) in ports.into_iter().zip(directions) {
                let mut place = crate::model::Place::new(name, Point::new(side, level));
                place.port = Some(direction);
                sheet.places.insert(name.into(), place);
                let (from, to) = if direction == Port::Input { (name, step) } else { (step, name) };
                sheet.add_arc(crate::model::Arc::new(from.into(), to.into()));
            }
            sheet
        })
    }
}
