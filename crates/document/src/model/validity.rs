//! What every project in a document satisfies, and what a file is refused for.

use std::sync::Arc;

use foldhash::HashSet;
use kurbo::{Point, Vec2};
use refinet_core::net::NetError;

use super::table::Change;
use super::{
    Arc as DrawnArc, ArcStyle, Changes, Id, NodeKind, Project, Sheet, SystemSheet, coordinates,
};

/// Why a project is not valid.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// Two nets or systems have this id.
    #[error("the id “{0}” is used for two nets")]
    RepeatedSheet(Id),
    /// An arc ends at a node that does not exist.
    #[error("the arc “{arc}” is attached to “{end}”, which does not exist")]
    ArcToNowhere {
        /// The arc.
        arc: Id,
        /// The id that no node has.
        end: Id,
    },
    /// The arc joins two places, or two transitions.
    #[error("the arc “{0}” joins two nodes of the same kind")]
    SameKind(Id),
    /// A read, inhibitor or reset arc starts at a transition.
    #[error("the arc “{0}” is a read, inhibitor or reset arc, and must start at a place")]
    Backwards(Id),
    /// Something lies outside the drawing area.
    #[error("“{0}” lies outside the drawing area, which ends at ±{limit}", limit = coordinates::LIMIT)]
    OutOfRange(Id),
    /// The initial state of a system does not exist.
    #[error("the initial state “{0}” does not exist")]
    NoInitialState(Id),
    /// The exercise is not well set; the text says how.
    #[error("the exercise is not well set: {0}")]
    Exercise(String),
    /// The nodes and arcs make no net.
    #[error(transparent)]
    Net(#[from] NetError),
}

impl Project {
    pub(crate) fn validate(&self) -> Result<(), Flaw> {
        self.validate_since(&Self::default())
    }

    /// Passes over the sheets shared with a project that is known to be valid.
    pub(crate) fn validate_since(&self, valid: &Self) -> Result<(), Flaw> {
        let mut seen = HashSet::default();
        if let Some((id, _)) = self.contents().find(|(id, _)| !seen.insert(*id)) {
            return Err(Flaw::RepeatedSheet(id.clone()));
        }
        let mut nets =
            self.nets.iter().filter(|sheet| !valid.nets.iter().any(|old| Arc::ptr_eq(old, sheet)));
        let mut systems =
            self.systems.iter().filter(|it| !valid.systems.iter().any(|old| Arc::ptr_eq(old, it)));
        let mut posed = HashSet::default();
        if let Some(again) = self.exercises().find(|it| !posed.insert(&it.given.id)) {
            return Err(Flaw::Exercise(format!("two are about the net “{}”", again.given.id)));
        }
        if self.exercise.is_none() && !self.worksheet.further.is_empty() {
            return Err(Flaw::Exercise("the sheet has further exercises, but no first".to_owned()));
        }
        for exercise in self.exercises().filter(|it| valid.exercise_on(&it.given.id) != Some(it)) {
            exercise.validate().map_err(|unfit| Flaw::Exercise(unfit.to_string()))?;
        }
        let blank = Sheet::default();
        nets.try_for_each(|sheet| {
            sheet.validate_since(valid.net(&sheet.id).map_or(&blank, Arc::as_ref))
        })?;
        systems.try_for_each(|system| validate_system(system))
    }
}

impl Sheet {
    pub(crate) fn validate(&self) -> Result<(), Flaw> {
        self.validate_since(&Self::default())
    }

    /// Looks only at what differs from a sheet that is known to be valid.
    pub(crate) fn validate_since(&self, valid: &Self) -> Result<(), Flaw> {
        let changes = Changes::between(valid, self);
        let node = |id, at, offset: Option<Vec2>| {
            in_range(id, [at, offset.unwrap_or_default().to_point()])
        };
        let mut ids_clash = false;
        for (id, place) in changes.places.iter().filter_map(Change::present) {
            node(id, place.at, place.name_offset)?;
            ids_clash |= self.transitions.contains(id);
        }
        for (id, transition) in changes.transitions.iter().filter_map(Change::present) {
            node(id, transition.at, transition.name_offset)?;
            ids_clash |= self.places.contains(id);
        }
        for (id, note) in changes.notes.iter().filter_map(Change::present) {
            in_range(id, [note.at])?;
        }
        let arcs = changes.arcs_in_doubt(self);
        arcs.iter().try_for_each(|(id, arc)| self.validate_arc(id, arc))?;
        // Building the net is slow, and can fail for these reasons only.
        let weights_may_overflow = || {
            let add = |sum, arc: &DrawnArc| arc.weight.checked_add(sum);
            if arcs.len() > self.arcs.len() / 16 {
                return self.arcs.values().try_fold(0, add).is_none();
            }
            let beside = self.arcs_at(arcs.iter().map(|(_, arc)| &arc.from));
            beside.into_iter().map(|(_, arc)| arc).try_fold(0, add).is_none()
        };
        if ids_clash
            || arcs.iter().any(|(_, arc)| arc.weight == 0)
            || (!arcs.is_empty() && weights_may_overflow())
        {
            self.to_net()?;
        }
        Ok(())
    }

    fn validate_arc(&self, id: &Id, arc: &DrawnArc) -> Result<(), Flaw> {
        let kind = |end: &Id| {
            self.kind(end).ok_or_else(|| Flaw::ArcToNowhere { arc: id.clone(), end: end.clone() })
        };
        let from = kind(&arc.from)?;
        if from == kind(&arc.to)? {
            return Err(Flaw::SameKind(id.clone()));
        }
        if from == NodeKind::Transition && arc.style != ArcStyle::Plain {
            return Err(Flaw::Backwards(id.clone()));
        }
        in_range(id, arc.bends.iter().copied())
    }
}

fn validate_system(system: &SystemSheet) -> Result<(), Flaw> {
    if !system.states.is_empty() && !system.states.contains(&system.initial) {
        return Err(Flaw::NoInitialState(system.initial.clone()));
    }
    system.states.iter().try_for_each(|(id, state)| in_range(id, [state.at]))?;
    let mut ends = system.steps.iter().flat_map(|(id, step)| [(id, &step.from), (id, &step.to)]);
    let missing = ends.find(|(_, end)| !system.states.contains(end));
    missing
        .map_or(Ok(()), |(arc, end)| Err(Flaw::ArcToNowhere { arc: arc.clone(), end: end.clone() }))
}

fn in_range(id: &Id, points: impl IntoIterator<Item = Point>) -> Result<(), Flaw> {
    if points.into_iter().all(coordinates::is_in_range) {
        Ok(())
    } else {
        Err(Flaw::OutOfRange(id.clone()))
    }
}
