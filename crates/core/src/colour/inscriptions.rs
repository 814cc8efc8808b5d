//! The text that makes a net coloured, and what can be wrong with it.

use std::ops::Range;

use super::language::{Diagnostic, position};
use crate::net::{ArcKind, Net, Node, PlaceId, TransitionId};
use crate::words::quoted;

/// The inscriptions of a net, by the positions of its nodes. Any of them may be empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inscriptions {
    /// Colour sets, variables, values and functions, in CPN ML.
    pub declarations: String,
    /// A place without a colour set holds plain tokens.
    pub colour_sets: Vec<String>,
    /// Where there is no expression, the net's own token count stands.
    pub tokens: Vec<String>,
    /// A transition without a guard has one that is true.
    pub guards: Vec<String>,
    /// One for each drawn arc.
    pub arcs: Vec<InscribedArc>,
    /// Numbers, of which the smallest goes first. A blank one is `P_NORMAL`.
    pub priorities: Vec<String>,
    /// Code that is not run. A reference that it might change cannot be read.
    pub side_effects: String,
    /// Markings that count as finishing with just these colours: an expression for each marked
    /// place. One that has an error is no marking, and so no end.
    pub ends: Vec<Vec<(PlaceId, String)>>,
}

/// An arc with its expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InscribedArc {
    /// Its place.
    pub place: PlaceId,
    /// Its transition.
    pub transition: TransitionId,
    /// What it does with the place.
    pub kind: ArcKind,
    /// Multiplies the expression.
    pub weight: u64,
    /// The tokens that it carries; if it is empty, one plain token.
    pub expression: String,
}

/// Which text is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Site {
    /// The declarations of the net.
    Declarations,
    /// A place's colour set.
    ColourSet(PlaceId),
    /// A place's initial tokens.
    Tokens(PlaceId),
    /// A transition's guard.
    Guard(TransitionId),
    /// By its position in [`Inscriptions::arcs`].
    Arc(usize),
}

/// An error in a text. One in the declarations does harm only where an inscription needs it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The text that holds it.
    pub site: Site,
    /// In bytes.
    pub span: Range<usize>,
    /// What is wrong there.
    pub message: String,
}

impl Problem {
    pub(super) fn new(site: Site, diagnostic: Diagnostic) -> Self {
        Self { site, span: diagnostic.span, message: diagnostic.message }
    }

    /// Where it is, and what.
    pub fn describe(&self, net: &Net, inscriptions: &Inscriptions) -> String {
        let (line, column) = position(inscriptions.text(self.site), self.span.start);
        format!(
            "{}, line {line}, column {column}: {}",
            inscriptions.title(net, self.site),
            self.message
        )
    }
}

impl Inscriptions {
    pub(crate) fn text(&self, site: Site) -> &str {
        let text = match site {
            Site::Declarations => Some(&self.declarations),
            Site::ColourSet(place) => self.colour_sets.get(place.index()),
            Site::Tokens(place) => self.tokens.get(place.index()),
            Site::Guard(transition) => self.guards.get(transition.index()),
            Site::Arc(index) => self.arcs.get(index).map(|arc| &arc.expression),
        };
        text.map_or("", String::as_str)
    }

    pub(super) fn title(&self, net: &Net, site: Site) -> String {
        let name = |node: Node| quoted(net.name(node));
        match site {
            Site::Declarations => "the declarations".to_owned(),
            Site::ColourSet(place) => format!("the colour set of {}", name(place.into())),
            Site::Tokens(place) => format!("the initial marking of {}", name(place.into())),
            Site::Guard(transition) => format!("the guard of {}", name(transition.into())),
            Site::Arc(index) => {
                let arc = &self.arcs[index];
                arc_title(net, arc.place, arc.transition, arc.kind)
            }
        }
    }
}

pub(super) fn arc_title(
    net: &Net,
    place: PlaceId,
    transition: TransitionId,
    kind: ArcKind,
) -> String {
    let (place, transition) = (quoted(net.name(place)), quoted(net.name(transition)));
    match kind {
        ArcKind::Output => format!("the arc from {transition} to {place}"),
        _ => format!("the arc from {place} to {transition}"),
    }
}
