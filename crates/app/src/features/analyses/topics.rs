//! What each table lists. It is worked out off the UI thread, down to the texts.

use refinet_core::diagnosis::{Bound, Liveness, liveness, place_bounds};
use refinet_core::net::{Net, Node, PlaceId, Run, TransitionId};
use refinet_core::structure::redundant::{Redundant, redundant_places};
use refinet_core::structure::signed::signed_invariants;
use refinet_core::structure::{self, Class, Incidence, Invariant, Listing, SequentialComponents};
use refinet_core::words::{counted, sentence};
use refinet_core::{Budget, Reason, Verdict};

use crate::action::Action;
use crate::widgets::Outcome;

const MOST_LINES: usize = 500;
const MOST_MARKINGS: usize = 200_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Topic {
    PlaceInvariants,
    TransitionInvariants,
    Incidence,
    Equation,
    Classes,
    Bounds,
    Liveness,
    Siphons,
    Traps,
    Components,
    Redundant,
}

pub(super) struct Line {
    pub(super) sign: Option<Outcome>,
    pub(super) text: String,
    pub(super) note: String,
    pub(super) nodes: Vec<Node>,
    /// What a click plays.
    pub(super) run: Option<Run>,
}

impl Line {
    fn new(
        text: String,
        note: impl Into<String>,
        nodes: impl IntoIterator<Item = impl Into<Node>>,
    ) -> Self {
        Self {
            sign: None,
            run: None,
            text,
            note: note.into(),
            nodes: nodes.into_iter().map(Into::into).collect(),
        }
    }
}

pub(super) enum Content {
    /// With a sentence on how many there are, or on what is missing.
    Lines(Vec<Line>, String),
    Matrix(Incidence),
}

impl Topic {
    pub(super) fn action(self) -> Action {
        match self {
            Self::PlaceInvariants => Action::PlaceInvariants,
            Self::TransitionInvariants => Action::TransitionInvariants,
            Self::Incidence => Action::IncidenceMatrix,
            Self::Equation => Action::StateEquation,
            Self::Liveness => Action::Liveness,
            Self::Classes => Action::NetClass,
            Self::Bounds => Action::Bounds,
            Self::Siphons => Action::Siphons,
            Self::Traps => Action::Traps,
            Self::Components => Action::SequentialComponents,
            Self::Redundant => Action::RedundantPlaces,
        }
    }

    pub(super) fn title(self) -> &'static str {
        self.action().label()
    }

    pub(super) fn meaning(self) -> &'static str {
        match self {
            Self::PlaceInvariants => "Token counts that no firing changes.",
            Self::TransitionInvariants => "Firings that together change nothing.",
            Self::Incidence => "What each transition adds to each place.",
            Self::Equation => "M = M₀ + C·x, where x counts the firings.",
            Self::Liveness => "How often each transition can fire, from L0 (never) to L4 (live).",
            Self::Classes => "The kinds of net that this is, and what keeps it from the others.",
            Self::Bounds => "The most tokens that each place can hold.",
            Self::Siphons => "Sets of places that stay empty once they are empty.",
            Self::Traps => "Sets of places that keep a token once they have one.",
            Self::Redundant => {
                "Places that never hold up a transition by themselves. Any one can go."
            }
            Self::Components => {
                "Parts in which a single token goes round, enough of them to cover the net."
            }
        }
    }

    /// Whether a line's first text is a short name, and its note the longer part.
    pub(super) fn has_long_notes(self) -> bool {
        matches!(self, Self::Classes | Self::Bounds | Self::Liveness | Self::Redundant)
    }

    pub(super) fn work_out(self, net: &Net, budget: &Budget) -> Result<Content, Reason> {
        let set = |places: Vec<PlaceId>| {
            let names: Vec<&str> = places.iter().map(|place| net.name(*place)).collect();
            let is_marked = places.iter().any(|place| net.initial()[*place] > 0);
            Line::new(
                format!("{{{}}}", names.join(", ")),
                if is_marked { "marked" } else { "empty at the start" },
                places,
            )
        };
        Ok(match self {
            Self::PlaceInvariants => place_invariants(net, budget)?,
            Self::Redundant => {
                let found = redundant_places(net, usize::MAX, budget);
                let told = match found.cut {
                    Some(cut) => {
                        format!("There may be more: only the arcs were asked, because {cut}.")
                    }
                    None if found.items.is_empty() => "There is none.".to_owned(),
                    None => String::new(),
                };
                let line = |it: &Redundant| {
                    Line::new(net.name(it.place).to_owned(), sentence(it.describe(net)), [it.place])
                };
                Content::Lines(found.items.iter().map(line).collect(), told)
            }
            Self::TransitionInvariants => {
                let line = |it: Invariant<_>| {
                    Line::new(it.sum(net), counted(it.support().len(), "transition"), it.support())
                };
                minimal(
                    structure::transition_invariants(net, MOST_LINES, budget)?.map(line),
                    "invariant",
                )
            }
            Self::Incidence | Self::Equation => Content::Matrix(Incidence::of(net)?),
            Self::Liveness => {
                let levels = liveness(net, &budget.clone().with_states(MOST_MARKINGS))?;
                let lines =
                    net.transitions().zip(levels).flat_map(|(it, level)| witnesses(net, it, level));
                Content::Lines(lines.collect(), "A click plays the witness.".to_owned())
            }
            Self::Classes => Content::Lines(
                Class::ALL.iter().copied().map(|it| class(net, it)).collect(),
                String::new(),
            ),
            Self::Bounds => bounds(net, budget),
            Self::Siphons => {
                minimal(structure::siphons(net, MOST_LINES, budget).map(set), "siphon")
            }
            Self::Traps => minimal(structure::traps(net, MOST_LINES, budget)?.map(set), "trap"),
            Self::Components => {
                let cover = SequentialComponents::new(net, budget).cover()?;
                let count = sentence(counted(cover.components.len(), "component"));
                let left_out = Some(cover.uncovered).filter(|places| !places.is_empty());
                let left_out = left_out.map(|it| Line {
                    sign: Some(Outcome::Absent),
                    note: "in none".to_owned(),
                    ..set(it)
                });
                let lines = cover
                    .components
                    .into_iter()
                    .map(|it| Line { note: counted(it.len(), "place"), ..set(it) });
                Content::Lines(left_out.into_iter().chain(lines).collect(), count)
            }
        })
    }
}

/// Those with a negative weight come last, and only where the others leave something unsaid.
fn place_invariants(net: &Net, budget: &Budget) -> Result<Content, Reason> {
    let found = structure::place_invariants(net, MOST_LINES, budget)?;
    let signed = signed_invariants(net, &found, MOST_LINES, budget)?.items;
    let line = |it: Invariant<_>| {
        Line::new(it.equation(net), counted(it.support().len(), "place"), it.support())
    };
    let mut content = minimal(found.map(line), "invariant");
    if let Content::Lines(lines, told) = &mut content
        && !signed.is_empty()
    {
        *told = match lines.len() {
            0 => "Each needs a negative weight.".to_owned(),
            _ => format!("{told} The rest need a negative weight."),
        };
        lines.extend(
            signed
                .iter()
                .map(|it| Line::new(it.equation(net), "signed", it.0.iter().map(|term| term.0))),
        );
    }
    Ok(content)
}

fn minimal(listing: Listing<Line>, noun: &str) -> Content {
    let count = counted(listing.items.len(), &format!("minimal {noun}"));
    let told = match listing.cut {
        None if listing.items.is_empty() => "There is none.".to_owned(),
        None => sentence(count),
        Some(cut) => format!("{count} shown. The list is cut, because {cut}."),
    };
    Content::Lines(listing.items, told)
}

/// A line for what the transition can do, and one for the run that kills it, if it needs both.
fn witnesses(
    net: &Net,
    transition: TransitionId,
    level: Liveness,
) -> impl Iterator<Item = Line> + use<> {
    let text = format!("{}   {}", level.level(), net.name(transition));
    let mut first = Line::new(text, sentence(level.describe()), [transition]);
    let twice = level
        .lasso
        .filter(|_| level.least == 3)
        .map(|(stem, round)| [stem, round.clone(), round].concat());
    first.run = twice.or(level.firing);
    let death = level.death.filter(|_| level.most > 2).map(|run| Line {
        run: Some(run),
        ..Line::new(String::new(), "The run after which it is dead.", [transition])
    });
    [first].into_iter().chain(death)
}

fn class(net: &Net, class: Class) -> Line {
    let verdict = class.judge(net);
    let (sign, note, nodes) = match verdict {
        Verdict::Holds(_) => (Outcome::Holds, sentence(class.definition()), Vec::new()),
        Verdict::Fails(_, breach) => (Outcome::Absent, sentence(breach.why), breach.nodes),
        Verdict::Undecided(reason) => (Outcome::Undecided, sentence(reason), Vec::new()),
    };
    let name = sentence(class.name()).trim_end_matches('.').to_owned();
    Line { sign: Some(sign), ..Line::new(name, note, nodes) }
}

fn bounds(net: &Net, budget: &Budget) -> Content {
    let bounds = place_bounds(net, &budget.clone().with_states(MOST_MARKINGS));
    let is_cut = bounds.iter().any(|bound| matches!(bound, Bound::Between { .. }));
    let told = if is_cut {
        "The search ended early, so some are only known to lie in a range."
    } else {
        ""
    };
    let line = |(place, bound): (PlaceId, Bound)| {
        Line::new(net.name(place).to_owned(), bound.to_string(), [place])
    };
    Content::Lines(net.places().zip(bounds).map(line).collect(), told.to_owned())
}
