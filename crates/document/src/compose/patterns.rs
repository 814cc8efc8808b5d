//! Small nets to start from: interaction patterns, and workflows to refine places by.

use kurbo::Point;
use refinet_core::compose::ComposeError;
use refinet_core::net::{Net, Port};

use super::By;
use crate::levels::Refinement;
use crate::model::{Id, Label, Project, Sheet};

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
    labelled(
        name,
        &format!("{notation} init start; final {before}"),
        &[places, transitions].concat(),
    )
}

/// A column of single steps.
fn chain(name: &str, labels: &[String]) -> Sheet {
    let labels: Vec<[&str; 1]> = labels.iter().map(|it| [it.as_str()]).collect();
    let places: Vec<String> =
        (1..labels.len()).map(|it| format!("p{it}")).chain(["done".to_owned()]).collect();
    column(
        name,
        &Vec::from_iter(
            labels.iter().zip(&places).map(|(label, after)| (&label[..], after.as_str())),
        ),
    )
}

/// After a silent start it goes through `round` any number of times, and then through `farewell`.
fn looping(name: &str, round: &[impl AsRef<str>], farewell: &[impl AsRef<str>]) -> Sheet {
    let mut notation = "t0/: start > ready;".to_owned();
    let (mut places, mut transitions) = (vec![(0, 0), (0, 160)], vec![(0, 80)]);
    let mut level = 160;
    for (labels, side, end) in [
        (Vec::from_iter(round.iter().map(AsRef::as_ref)), 80, "ready"),
        (Vec::from_iter(farewell.iter().map(AsRef::as_ref)), -80, "done"),
    ] {
        let mut before = "ready".to_owned();
        for (index, label) in labels.iter().enumerate() {
            let is_last = index + 1 == labels.len();
            let after = if is_last { end.to_owned() } else { format!("p{}", places.len() - 1) };
            notation += &format!("t{}/{label}: {before} > {after};", transitions.len());
            let goes_back = is_last && end == "ready";
            transitions.push((if goes_back { 0 } else { side }, level + 80));
            places.extend((!goes_back).then_some((side, level + 160)));
            (before, level) = (after, level + if goes_back { 80 } else { 160 });
        }
    }
    let mut sheet = labelled(
        name,
        &format!("{notation} init start; final done"),
        &[places, transitions].concat(),
    );
    if let Some(first) = sheet.transitions.get_mut(&"t0".into()) {
        (first.name, first.label) = ("begin".to_owned(), Label::Silent);
    }
    sheet
}

/// Each transition is named after its label.
fn labelled(name: &str, notation: &str, spots: &[(i32, i32)]) -> Sheet {
    let mut sheet = drawn(name, &notation.parse().expect("a stock net"), spots);
    sheet.transitions.change_all(|_, it| {
        (it.name, it.label) = (it.action().unwrap_or_default().to_owned(), Default::default());
    });
    sheet
}

/// An abstract protocol that is sound as it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pattern {
    SendReceive,
    Exchange,
    Choice,
    Synchronous,
    Repeated,
    Relay,
    Poll,
    Rounds,
}

impl Pattern {
    pub const ALL: &[Self] = &[
        Self::SendReceive,
        Self::Exchange,
        Self::Choice,
        Self::Synchronous,
        Self::Repeated,
        Self::Relay,
        Self::Poll,
        Self::Rounds,
    ];

    /// How many parties those have that [take any number](Self::takes_parties).
    pub const PARTIES: std::ops::RangeInclusive<usize> = 3..=50;

    pub fn takes_parties(self) -> bool {
        matches!(self, Self::Relay | Self::Poll | Self::Rounds)
    }

    /// Its name on the command line.
    pub fn key(self) -> String {
        self.name().to_lowercase().replace(' ', "-")
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::SendReceive => "Send and receive",
            Self::Exchange => "Exchange",
            Self::Choice => "Choice of messages",
            Self::Synchronous => "Synchronous step",
            Self::Repeated => "Repeated exchange",
            Self::Relay => "Relay",
            Self::Poll => "Poll",
            Self::Rounds => "Rounds",
        }
    }

    pub fn summary(self) -> &'static str {
        match self {
            Self::SendReceive => "One side asks, and the other answers.",
            Self::Exchange => "Each side sends first, and then receives.",
            Self::Choice => "One picks; the other is ready for either.",
            Self::Synchronous => "Both sides take one step together.",
            Self::Repeated => "One side asks until it has had enough.",
            Self::Relay => "A message goes round and comes back.",
            Self::Poll => "One asks all others, and each answers.",
            Self::Rounds => "One polls the others again and again.",
        }
    }

    pub fn sides(self, parties: usize) -> Vec<Sheet> {
        let each = |word: &'static str, mark: char| {
            (1..parties).map(move |it| format!("{word} {it}{mark}"))
        };
        let member =
            |at: usize| (format!("Member {at}"), [format!("ask {at}?"), format!("answer {at}!")]);
        let poll = Vec::from_iter(each("ask", '!').chain(each("answer", '?')));
        Vec::from(match self {
            Self::Repeated => [
                looping("Client", &["ask!", "answer?"], &["bye!"]),
                looping("Server", &["ask?", "answer!"], &["bye?"]),
            ],
            Self::Relay => {
                let runner = |at: usize| match at {
                    1 => chain("Runner 1", &["baton 1!".to_owned(), format!("baton {parties}?")]),
                    _ => chain(
                        &format!("Runner {at}"),
                        &[format!("baton {}?", at - 1), format!("baton {at}!")],
                    ),
                };
                return (1..=parties).map(runner).collect();
            }
            Self::Poll => {
                let members = (1..parties).map(member).map(|(name, steps)| chain(&name, &steps));
                return chaired(chain("Chair", &poll), members);
            }
            Self::Rounds => {
                let members = (1..parties).map(member).zip(each("bye", '?'));
                let members = members.map(|((name, round), bye)| looping(&name, &round, &[bye]));
                return chaired(
                    looping("Chair", &poll, &Vec::from_iter(each("bye", '!'))),
                    members,
                );
            }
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
        })
    }
}

/// The chair stands second, so that two members can be drawn on either side of it.
fn chaired(chair: Sheet, members: impl Iterator<Item = Sheet>) -> Vec<Sheet> {
    let mut sides: Vec<Sheet> = members.collect();
    sides.insert(sides.len().min(1), chair);
    sides
}

impl Project {
    /// With as few parties as it can have.
    pub fn start_pattern(&mut self, pattern: Pattern) -> Result<Id, ComposeError> {
        self.start_from_sides(pattern.name(), pattern.sides(*Pattern::PARTIES.start()))
    }

    /// Adds each side of a pattern, a copy of each to refine, and the composition of the copies,
    /// which is returned.
    pub fn start_from_sides(&mut self, name: &str, sides: Vec<Sheet>) -> Result<Id, ComposeError> {
        let sides = sides.into_iter().map(|mut side| {
            let model = self.add(Sheet { name: format!("{} pattern", side.name), ..side.clone() });
            let identity: Vec<_> = side.node_ids().map(|it| (it.clone(), it.clone())).collect();
            side.refinement = Refinement::onto(model, identity);
            self.add(side)
        });
        let sides = sides.collect();
        self.compose(name, By::Labels, sides)
    }

    /// The parts of a composition by labels, as they are now, for a pattern of the user's own.
    pub fn sides_of(&self, whole: &Sheet) -> Result<Vec<Sheet>, ComposeError> {
        if !whole.composition.is_live() || whole.composition.by() != Some(&By::Labels) {
            return Err(super::operands::unfit(format!(
                "“{}” is no live composition by labels",
                whole.name
            )));
        }
        let parts = whole.composition.parts().iter().filter_map(|id| self.net(id));
        Ok(parts.map(|part| part.standing_alone()).collect())
    }

    /// A project with nothing but that composition, which comes first, and its parts.
    pub fn as_pattern(&self, whole: &Sheet) -> Result<Self, ComposeError> {
        let mut project = Self::default();
        let parts = self.sides_of(whole)?.into_iter().map(|side| project.add(side)).collect();
        project.compose(&whole.name, By::Labels, parts)?;
        project.nets.rotate_right(1);
        Ok(project)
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
