//! A sheet's inscriptions, and checking them.

use std::ops::Range;
use std::sync::Arc;

use refinet_core::colour::{ColouredNet, InscribedArc, Inscriptions, Site};
use refinet_core::net::{ArcKind, Net, Node};
use refinet_core::{Budget, Stopped, words};

use crate::model::{ArcStyle, Aside, Id, Item, Sheet, Table};

/// One of a sheet's texts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Spot {
    Declarations,
    ColourSet(Id),
    Tokens(Id),
    Guard(Id),
    Arc(Id),
}

impl Spot {
    /// `None` if the sheet has no such node or arc.
    pub fn text<'a>(&self, sheet: &'a Sheet) -> Option<&'a str> {
        Some(match self {
            Self::Declarations => sheet.declarations.as_ref()?,
            Self::ColourSet(id) => &sheet.places.get(id)?.colour_set,
            Self::Tokens(id) => &sheet.places.get(id)?.coloured_tokens,
            Self::Guard(id) => &sheet.transitions.get(id)?.guard,
            Self::Arc(id) => &sheet.arcs.get(id)?.expression,
        })
    }

    /// An expression for the tokens replaces their plain count.
    pub fn set_text(&self, sheet: &mut Sheet, text: &str) {
        let field = match self {
            Self::Declarations => sheet.declarations.as_mut(),
            Self::ColourSet(id) => sheet.places.get_mut(id).map(|place| &mut place.colour_set),
            Self::Tokens(id) => sheet.places.get_mut(id).map(|place| {
                place.tokens = if text.trim().is_empty() { place.tokens } else { 0 };
                &mut place.coloured_tokens
            }),
            Self::Guard(id) => sheet.transitions.get_mut(id).map(|it| &mut it.guard),
            Self::Arc(id) => sheet.arcs.get_mut(id).map(|arc| &mut arc.expression),
        };
        field.into_iter().for_each(|field| text.clone_into(field));
    }

    pub fn item(&self) -> Option<Item> {
        match self {
            Self::Declarations => None,
            Self::ColourSet(id) | Self::Tokens(id) | Self::Guard(id) => {
                Some(Item::Node(id.clone()))
            }
            Self::Arc(id) => Some(Item::Arc(id.clone())),
        }
    }

    /// For the sheet that `net` was made from.
    pub(crate) fn of(site: Site, sheet: &Sheet, net: &Net) -> Self {
        let id = |node: Node| Id::from(net.id(node));
        match site {
            Site::Declarations => Self::Declarations,
            Site::ColourSet(place) => Self::ColourSet(id(place.into())),
            Site::Tokens(place) => Self::Tokens(id(place.into())),
            Site::Guard(transition) => Self::Guard(id(transition.into())),
            Site::Arc(index) => Self::Arc(sheet.arcs.ids().nth(index).cloned().unwrap_or_default()),
        }
    }
}

/// An error in one of the texts.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Complaint {
    pub spot: Spot,
    /// In bytes.
    pub span: Range<usize>,
    pub message: String,
    /// The message with where it applies, as a sentence.
    pub sentence: String,
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Checked {
    /// There is one unless a complaint lies outside the declarations.
    pub net: Option<Arc<ColouredNet>>,
    pub complaints: Vec<Complaint>,
}

impl Checked {
    /// The net, or else the first few reasons why there is none.
    pub fn usable(&self) -> Result<Arc<ColouredNet>, String> {
        self.net.clone().ok_or_else(|| {
            let fatal = self.complaints.iter().filter(|it| it.spot != Spot::Declarations);
            let mut lines: Vec<String> =
                fatal.clone().take(5).map(|it| it.sentence.clone()).collect();
            lines.extend(
                fatal
                    .count()
                    .checked_sub(5)
                    .filter(|more| *more > 0)
                    .map(|more| format!("There are {more} more errors.")),
            );
            lines.join("\n")
        })
    }

    pub fn warnings(&self) -> Vec<String> {
        let unused =
            if self.net.is_some() { " No inscription needs this declaration." } else { "" };
        self.complaints
            .iter()
            .take(MOST_WARNINGS)
            .map(|it| format!("{}{unused}", it.sentence))
            .collect()
    }
}

const MOST_WARNINGS: usize = 30;
const MOST_COMPLAINTS: usize = 500;

/// Type-checks and compiles a sheet. A plain one is read as a net whose tokens are all `()`.
pub fn check(sheet: &Sheet, budget: &Budget) -> Result<Checked, Stopped> {
    if !sheet.is_coloured() {
        let mut coloured = sheet.clone();
        super::make_coloured(&mut coloured, budget);
        return check(&coloured, budget);
    }
    let Ok(skeleton) = sheet.to_net() else { return Ok(Checked::default()) };
    let text = inscriptions(sheet, &skeleton);
    let mut compiled = ColouredNet::compile(skeleton.clone(), text.clone(), budget)?;
    // The errors that keep the net from running come first, in case there are too many to tell.
    compiled.problems.sort_by_key(|problem| problem.site == Site::Declarations);
    let complaints = compiled.problems.into_iter().take(MOST_COMPLAINTS).map(|problem| Complaint {
        spot: Spot::of(problem.site, sheet, &skeleton),
        sentence: words::sentence(format!("in {}", problem.describe(&skeleton, &text))),
        span: problem.span,
        message: problem.message,
    });
    Ok(Checked { complaints: complaints.collect(), net: compiled.net.map(Arc::new) })
}

/// How many tokens the initial marking has, if the inscriptions are in order.
pub fn token_count(sheet: &Sheet, budget: &Budget) -> Option<u128> {
    Some(check(sheet, budget).ok()?.net?.initial().counts().total())
}

/// The arcs are in the order of the sheet's table.
fn inscriptions(sheet: &Sheet, skeleton: &Net) -> Inscriptions {
    let mut text = Inscriptions::default();
    text.declarations = sheet.declarations.clone().unwrap_or_default();
    (text.colour_sets, text.tokens) =
        sheet.places.values().map(|it| (it.colour_set.clone(), it.coloured_tokens.clone())).unzip();
    text.guards = sheet.transitions.values().map(|it| it.guard.clone()).collect();
    text.priorities = sheet.transitions.values().map(|it| it.priority.clone()).collect();
    let code = sheet.transitions.values().filter_map(|it| it.aside.get(&Aside::Code));
    text.side_effects = code.flat_map(|it| [it, "\n"]).collect();
    let end = |end: &Table<String>| {
        let place = |id: &Id| skeleton.find(id.as_str())?.place();
        end.iter().filter_map(|(id, tokens)| Some((place(id)?, tokens.clone()))).collect()
    };
    text.ends = sheet.coloured_ends.iter().map(end).collect();
    text.arcs.extend(sheet.arcs.values().filter_map(|arc| {
        let (from, to) = (skeleton.find(arc.from.as_str())?, skeleton.find(arc.to.as_str())?);
        let kind = match arc.style {
            ArcStyle::Plain if from.is_place() => ArcKind::Input,
            ArcStyle::Plain => ArcKind::Output,
            ArcStyle::Read => ArcKind::Read,
            ArcStyle::Inhibitor => ArcKind::Inhibitor,
            ArcStyle::Reset => ArcKind::Reset,
        };
        let (place, transition) =
            (from.place().or(to.place())?, from.transition().or(to.transition())?);
        Some(InscribedArc {
            place,
            transition,
            kind,
            weight: arc.weight,
            expression: arc.expression.clone(),
        })
    }));
    text
}
