//! A net as a reader gathers it. Whatever goes in, a valid sheet comes out.

use foldhash::fast::RandomState;
use indexmap::{IndexMap, IndexSet};
use kurbo::Point;
use refinet_core::net::ArcKind;
use refinet_core::words::{listed, quoted};

use super::pages::{Pages, Placement};
use super::{ReadError, Reading, geometry, limits};
use crate::model::{Arc, ArcStyle, Aside, Id, Note, Place, Sheet, Transition};

/// An arc's place and transition, by their positions in the draft.
pub(super) type Ends = (usize, usize);

/// A node, by its position in the draft.
#[derive(Clone, Copy)]
pub(super) enum End {
    Place(usize),
    Transition(usize),
}

#[derive(Default)]
pub(super) struct Link {
    weight: u64,
    expression: String,
    /// From the arc's source to its target.
    pub(super) bends: Vec<Point>,
    pub(super) curved: bool,
}

/// Places and transitions have separate ids here, as they have in LoLA, Tina and APT.
#[derive(Default)]
pub(super) struct Draft {
    /// All but the nodes and arcs.
    pub(super) sheet: Sheet,
    pub(super) places: IndexMap<String, Place, RandomState>,
    pub(super) transitions: IndexMap<String, Transition, RandomState>,
    links: IndexMap<(Ends, ArcKind), Link, RandomState>,
    has_weightless_arcs: bool,
    /// Phrases with a gap, and the names that fill each.
    ignored_of: IndexMap<&'static str, IndexSet<String>>,
    pages: Pages,
    /// The page that new nodes and notes are on.
    pub(super) page: Option<usize>,
    /// That of each place, and that of each transition.
    homes: [Vec<Option<usize>>; 2],
}

impl Draft {
    /// Notes something that bears on behaviour and cannot be kept.
    pub(super) fn ignore(&mut self, what: &str) {
        if !self.sheet.ignored.iter().any(|known| known == what) {
            self.sheet.ignored.push(what.to_owned());
        }
    }

    /// As [`ignore`](Self::ignore), for a phrase with `{}` for the names of all that it is true of.
    pub(super) fn ignore_of(&mut self, phrase: &'static str, name: &str) {
        self.ignored_of.entry(phrase).or_default().insert(quoted(name));
    }

    /// Keeps with the transition what verdicts will ignore.
    pub(super) fn set_aside(&mut self, transition: usize, kind: Aside, value: &str) {
        self.ignore(kind.noun());
        let kept = self.transitions[transition].aside.entry(kind).or_default();
        kept.extend([if kept.is_empty() { "" } else { "; " }, value.trim()]);
    }

    /// Adds a page, which new nodes are then on.
    pub(super) fn open_page(
        &mut self,
        name: String,
        outer: Option<usize>,
        placement: impl Into<Placement>,
    ) -> usize {
        *self.page.insert(self.pages.add(name, outer, placement.into()))
    }

    /// Wraps the text, and passes over a blank one.
    pub(super) fn note(&mut self, text: &str, at: Point) {
        if !text.trim().is_empty() {
            self.add_note(Note::new(geometry::wrap(text.trim(), 40), at));
        }
    }

    pub(super) fn add_note(&mut self, note: Note) {
        let id = self.sheet.notes.fresh_id("note");
        self.pages.notes.extend(self.page.map(|page| (id.clone(), page)));
        self.sheet.notes.insert(id, note);
    }

    /// For a format in which places and transitions have their ids in common.
    pub(super) fn find(&self, id: &str) -> Option<End> {
        let place = self.places.get_index_of(id).map(End::Place);
        place.or_else(|| self.transitions.get_index_of(id).map(End::Transition))
    }

    /// An arc that is plain unless it has a `special` kind, which may be drawn in either direction.
    pub(super) fn join(
        &mut self,
        from: End,
        to: End,
        special: Option<ArcKind>,
        weight: u64,
        mut bends: Vec<Point>,
    ) -> Result<(), String> {
        let (ends, plain) = match (from, to) {
            (End::Place(place), End::Transition(it)) => ((place, it), ArcKind::Input),
            (End::Transition(it), End::Place(place)) => ((place, it), ArcKind::Output),
            _ => return Err("this arc joins nodes of the same kind".to_owned()),
        };
        if special.is_some() && plain == ArcKind::Output {
            bends.reverse();
        }
        if let Some(link) = self.link(ends, special.unwrap_or(plain), weight)? {
            link.bends = bends;
        }
        Ok(())
    }

    /// As [`link`](Self::link), for an arc that carries a multiset.
    pub(super) fn inscribe(
        &mut self,
        ends: Ends,
        kind: ArcKind,
        multiset: &str,
    ) -> Result<&mut Link, String> {
        self.check_size()?;
        let link = self.links.entry((ends, kind)).or_default();
        link.expression.extend([if link.weight > 0 { " ++ " } else { "" }, multiset]);
        link.weight = 1;
        Ok(link)
    }

    pub(super) fn add_place(&mut self, id: &str, place: Place) -> Result<usize, String> {
        self.check_size()?;
        self.homes[0].push(self.page);
        match self.places.insert_full(id.to_owned(), place) {
            (index, None) => Ok(index),
            _ => Err(repeated(id)),
        }
    }

    pub(super) fn add_transition(&mut self, id: &str, node: Transition) -> Result<usize, String> {
        self.check_size()?;
        self.homes[1].push(self.page);
        match self.transitions.insert_full(id.to_owned(), node) {
            (index, None) => Ok(index),
            _ => Err(repeated(id)),
        }
    }

    fn check_size(&self) -> Result<(), String> {
        let nodes = limits::NODES.check(self.places.len() + self.transitions.len() + 1);
        nodes.and(limits::ARCS.check(self.links.len() + 1)).map_err(|error| error.to_string())
    }

    /// Parallel arcs become one. An arc of weight 0 does nothing, and gives `None`.
    pub(super) fn link(
        &mut self,
        ends: Ends,
        kind: ArcKind,
        weight: u64,
    ) -> Result<Option<&mut Link>, String> {
        self.check_size()?;
        let weight = match (kind, weight) {
            (ArcKind::Reset, _) => 1,
            (ArcKind::Inhibitor, 0) => return Err("an inhibitor arc has weight 0".to_owned()),
            (_, 0) => {
                self.has_weightless_arcs = true;
                return Ok(None);
            }
            _ => weight,
        };
        let link = self.links.entry((ends, kind)).or_default();
        link.weight = match kind {
            ArcKind::Inhibitor | ArcKind::Reset if link.weight > 0 => link.weight.min(weight),
            ArcKind::Read => link.weight.max(weight),
            _ => add(link.weight, weight)?,
        };
        Ok(Some(link))
    }

    pub(super) fn drawn(&mut self, ends: Ends, kind: ArcKind) -> Option<&mut Link> {
        self.links.get_mut(&(ends, kind))
    }

    /// For a format without a drawing.
    pub(super) fn finish(self, reading: &mut Reading) -> Result<Sheet, ReadError> {
        Ok(self.build(reading)?.0)
    }

    /// For another tool's drawing.
    pub(super) fn finish_drawn(self, reading: &mut Reading) -> Result<Sheet, ReadError> {
        let (mut sheet, pages) = self.build(reading)?;
        pages.compose(&mut sheet);
        geometry::fit(&mut sheet, reading);
        pages.into_parts(&mut sheet);
        Ok(sheet)
    }

    pub(super) fn build(mut self, reading: &mut Reading) -> Result<(Sheet, Pages), ReadError> {
        reading.meter.stage(0.95)?;
        let place_ids: Vec<Id> = self.places.keys().map(|id| id.as_str().into()).collect();
        let transition_ids = self.transition_ids(reading);
        if self.has_weightless_arcs {
            reading.leave_out("arcs of weight 0");
        }
        let phrases = self.ignored_of.iter().map(|(it, names)| it.replace("{}", &listed(names)));
        self.sheet.ignored.extend(phrases);
        let homes = || self.homes.iter().flatten().copied();
        if homes().min() != homes().max() {
            let all = place_ids.iter().chain(&transition_ids).zip(homes());
            self.pages.nodes.extend(all.filter_map(|(id, page)| Some((id.clone(), page?))));
        }
        let (mut sheet, arcs) = (self.sheet, self.links.len());
        sheet.places = place_ids.iter().cloned().zip(self.places.into_values()).collect();
        sheet.transitions =
            transition_ids.iter().cloned().zip(self.transitions.into_values()).collect();
        for ((((place, transition), kind), link), number) in self.links.into_iter().zip(1_usize..) {
            reading.meter.step((number, arcs))?;
            let (place, transition) =
                (place_ids[place].clone(), transition_ids[transition].clone());
            let (from, to, style) = match kind {
                ArcKind::Output => (transition, place, ArcStyle::Plain),
                ArcKind::Input => (place, transition, ArcStyle::Plain),
                ArcKind::Read => (place, transition, ArcStyle::Read),
                ArcKind::Inhibitor => (place, transition, ArcStyle::Inhibitor),
                ArcKind::Reset => (place, transition, ArcStyle::Reset),
            };
            let Link { weight, expression, bends, curved } = link;
            let arc = Arc { style, weight, expression, bends, curved, ..Arc::new(from, to) };
            sheet.arcs.insert(format!("a{number}").into(), arc);
        }
        Ok((sheet, self.pages))
    }

    /// A transition that shares its id with a place gets another.
    fn transition_ids(&self, reading: &mut Reading) -> Vec<Id> {
        let is_taken = |id: &Id| {
            self.places.contains_key(id.as_str()) || self.transitions.contains_key(id.as_str())
        };
        let mut changes = Vec::new();
        let ids = self.transitions.keys().map(|id| {
            if !self.places.contains_key(id) {
                return id.as_str().into();
            }
            let fresh = Id::fresh(&format!("{id}_t"), 1, is_taken);
            changes.push(format!("{} is now {}", quoted(id), quoted(&fresh)));
            fresh
        });
        let ids = ids.collect();
        if !changes.is_empty() {
            let changes = listed(changes);
            reading.warn(format!("Transitions that had a place's id got their own: {changes}."));
        }
        ids
    }
}

pub(super) fn repeated(id: &str) -> String {
    format!("the id {} is used twice", quoted(id))
}

pub(super) fn add(first: u64, second: u64) -> Result<u64, String> {
    first.checked_add(second).ok_or_else(|| "this adds up to more than can be counted".to_owned())
}
