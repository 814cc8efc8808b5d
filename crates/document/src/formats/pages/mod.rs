//! The pages of a file, which become one drawing with a folded part for each.

mod parts;

use foldhash::{HashMap, HashSet};
use kurbo::{Point, Rect, Vec2};

use super::geometry::{Areas, Stretch};
use crate::model::{Id, Sheet};

/// How a page's coordinates relate to those of the page around it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Placement {
    /// It has its own, and nothing stands for it.
    Apart,
    /// It has its own, and a shape at this point stands for it.
    At(Point),
    /// They are the same.
    InPlace { is_folded: bool },
}

impl From<Option<Point>> for Placement {
    fn from(anchor: Option<Point>) -> Self {
        anchor.map_or(Self::Apart, Self::At)
    }
}

pub(super) struct Page {
    pub(super) name: String,
    /// It comes earlier in the list.
    pub(super) outer: Option<usize>,
    pub(super) placement: Placement,
}

/// What is on no page is on the sheet itself.
#[derive(Default)]
pub(super) struct Pages {
    pub(super) list: Vec<Page>,
    pub(super) nodes: HashMap<Id, usize>,
    pub(super) notes: HashMap<Id, usize>,
}

/// What shares one system of coordinates.
#[derive(Default)]
struct Frame {
    points: Vec<Point>,
    /// How many nodes lie at the origin. If several do, they have no position.
    at_origin: usize,
    /// The frames within it, each with its anchor and what it covers.
    inner: Vec<(usize, Option<Point>, Rect)>,
    stretch: Stretch,
    shift: Vec2,
}

impl Pages {
    pub(super) fn add(
        &mut self,
        name: String,
        outer: Option<usize>,
        placement: Placement,
    ) -> usize {
        self.list.push(Page { name, outer, placement });
        self.list.len() - 1
    }

    /// The page and those around it, from the inside.
    pub(super) fn around(&self, page: Option<usize>) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(page, |it| self.list[*it].outer)
    }

    /// The innermost page that holds both.
    fn common(&self, mut one: Option<usize>, mut other: Option<usize>) -> Option<usize> {
        while one != other {
            let later = if one > other { &mut one } else { &mut other };
            *later = self.list[(*later)?].outer;
        }
        one
    }

    /// Moves each place out to the innermost page that holds all its transitions.
    pub(super) fn lift_shared_places(&mut self, sheet: &Sheet) {
        for arc in sheet.arcs.values() {
            let (place, transition) = if sheet.places.contains(&arc.from) {
                (&arc.from, &arc.to)
            } else {
                (&arc.to, &arc.from)
            };
            match self.common(self.nodes.get(place).copied(), self.nodes.get(transition).copied()) {
                Some(page) => self.nodes.insert(place.clone(), page),
                None => self.nodes.remove(place),
            };
        }
    }

    /// 0 for the sheet, and else one more than the page that sets the coordinates.
    fn frame(&self, page: Option<usize>) -> usize {
        let has_own = |it: &usize| !matches!(self.list[*it].placement, Placement::InPlace { .. });
        self.around(page).find(has_own).map_or(0, |it| it + 1)
    }

    /// Draws each page where its shape stands, in room that the page around it makes.
    pub(super) fn compose(&self, sheet: &mut Sheet) {
        if self.nodes.is_empty() || sheet.lacks_positions() {
            return;
        }
        let of_node = |id: &Id| self.frame(self.nodes.get(id).copied());
        let of_note = |id: &Id| self.frame(self.notes.get(id).copied());
        let mut frames = Vec::from_iter((0..=self.list.len()).map(|_| Frame::default()));
        for (id, at) in sheet.node_ids().zip(sheet.positions()) {
            let frame = &mut frames[of_node(id)];
            frame.at_origin += usize::from(at == Point::ORIGIN);
            frame.points.push(at);
        }
        for frame in frames.iter_mut().filter(|it| it.at_origin > 1) {
            frame.points.retain(|at| *at != Point::ORIGIN);
        }
        sheet.notes.iter().for_each(|(id, note)| frames[of_note(id)].points.push(note.at));
        self.settle(&mut frames);
        let moved = |frame: usize, at: &mut Point| {
            let frame = &frames[frame];
            if *at != Point::ORIGIN || frame.at_origin < 2 {
                *at = frame.stretch.of(*at) + frame.shift;
            }
        };
        sheet.places.change_all(|id, it| moved(of_node(id), &mut it.at));
        sheet.transitions.change_all(|id, it| moved(of_node(id), &mut it.at));
        sheet.notes.change_all(|id, it| moved(of_note(id), &mut it.at));
        sheet.arcs.change_all(|_, arc| match (of_node(&arc.from), of_node(&arc.to)) {
            (from, to) if from == to => arc.bends.iter_mut().for_each(|at| moved(from, at)),
            _ => arc.bends.clear(),
        });
    }

    /// Sizes the frames from the inside out, and then places them from the outside in.
    fn settle(&self, frames: &mut [Frame]) {
        for index in (0..frames.len()).rev() {
            let (mut inner, mut taken) =
                (std::mem::take(&mut frames[index].inner), HashSet::default());
            for (_, anchor, _) in &mut inner {
                anchor.take_if(|at| !taken.insert((at.x.to_bits(), at.y.to_bits())));
            }
            let anchored = inner.iter().filter_map(|(_, at, area)| Some(((*at)?, area.size())));
            let stretch = Stretch::around(&Vec::from_iter(anchored));
            let mut points = Vec::from_iter(frames[index].points.iter().map(|at| stretch.of(*at)));
            let corners = |area: Rect| [area.origin(), Point::new(area.x1, area.y1)];
            for &(page, at, area) in &inner {
                let Some(at) = at else { continue };
                frames[page].shift = (stretch.of(at) - area.center()).round();
                points.extend(corners(area + frames[page].shift));
            }
            let mut areas = Areas::default();
            areas.make_room(points);
            for &(page, _, area) in inner.iter().rev().filter(|it| it.1.is_none()) {
                frames[page].shift = areas.make_room(corners(area));
            }
            frames[index].stretch = stretch;
            if let Some((page, area)) = index.checked_sub(1).zip(areas.covered()) {
                let Page { outer, placement, .. } = self.list[page];
                let anchor = if let Placement::At(at) = placement { Some(at) } else { None };
                frames[self.frame(outer)].inner.push((index, anchor, area));
            }
        }
        for (index, page) in self.list.iter().enumerate() {
            let outer = frames[self.frame(page.outer)].shift;
            frames[index + 1].shift += outer;
        }
    }
}
