//! Adding, naming, marking, moving and deleting.

use std::collections::BTreeSet;

use kurbo::{Point, Rect, Vec2};
use refinet_core::net::Semantics;

use super::snapped;
use crate::layout::STEP;
use crate::model::{Id, Item, NodeKind, Note, Place, Sheet, Transition};
use crate::scene::GRID;

impl Sheet {
    /// It is named after its id, which no other node has as a name.
    pub fn add_node(&mut self, kind: NodeKind, at: Point) -> Id {
        let (prefix, count) = if kind == NodeKind::Place {
            ("p", self.places.len())
        } else {
            ("t", self.transitions.len())
        };
        self.reindex();
        let names = self.names();
        let id =
            Id::fresh(prefix, count + 1, |id| self.has_node(id) || names.contains(id.as_str()));
        match kind {
            NodeKind::Place => self.places.insert(id.clone(), Place::new(id.as_str(), at)),
            NodeKind::Transition => {
                self.transitions.insert(id.clone(), Transition::new(id.as_str(), at))
            }
        }
        id
    }

    pub fn add_note(&mut self, text: &str, at: Point) -> Id {
        let id = self.notes.fresh_id("note");
        self.notes.insert(id.clone(), Note::new(text, at));
        id
    }

    /// A free point of the grid near `wanted`: in steps of the usual distance, or in a crowded
    /// neighbourhood wherever there is a gap.
    pub fn free_spot(&self, wanted: Point) -> Point {
        let further = (3..20).map(|doublings| (1 << doublings, STEP));
        let mut searches = [(4, STEP), (16, GRID)].into_iter().chain(further);
        searches.find_map(|(rings, step)| self.free_spot_in(wanted, rings, step)).unwrap_or(wanted)
    }

    fn free_spot_in(&self, middle: Point, rings: i32, step: f64) -> Option<Point> {
        const ROOM: f64 = 0.6 * STEP;
        let reach = f64::from(rings) * step + STEP;
        let area = Rect::from_center_size(middle, (2.0 * reach, 2.0 * reach));
        let mut taken: Vec<Point> = self.positions().filter(|at| area.contains(*at)).collect();
        taken.sort_unstable_by(|a, b| a.x.total_cmp(&b.x));
        let is_free = |spot: &Point| {
            let first = taken.partition_point(|node| node.x < spot.x - ROOM);
            let mut column = taken[first..].iter().take_while(|node| node.x <= spot.x + ROOM);
            column.all(|node| node.distance_squared(*spot) > ROOM * ROOM)
        };
        let ring = |radius: i32| {
            let side = move |from: i32| (from..=radius).chain((-radius..=-from.max(1)).rev());
            // Between the outer columns a ring has only its top and bottom.
            let column = move |x: i32| side(if x.abs() == radius { 0 } else { radius });
            side(0).flat_map(move |x| column(x).map(move |y| Vec2::new(x.into(), y.into())))
        };
        (0..=rings).flat_map(ring).map(|way| snapped(middle + way * step)).find(is_free)
    }

    /// Sets a node's name or a note's text. A note without text is deleted.
    pub fn set_text(&mut self, item: &Item, text: &str) {
        let slot = match item {
            Item::Note(id) if text.trim().is_empty() => {
                self.notes.remove(id);
                None
            }
            Item::Note(id) => self.notes.get_mut(id).map(|note| &mut note.text),
            Item::Node(id) if self.places.contains(id) => {
                self.places.get_mut(id).map(|place| &mut place.name)
            }
            Item::Node(id) => self.transitions.get_mut(id).map(|transition| &mut transition.name),
            Item::Arc(_) => None,
        };
        if let Some(slot) = slot {
            text.trim().clone_into(slot);
        }
    }

    pub fn put_name(&mut self, node: &Id, offset: Option<Vec2>) {
        if let Some(place) = self.places.get_mut(node) {
            place.name_offset = offset;
        } else if let Some(transition) = self.transitions.get_mut(node) {
            transition.name_offset = offset;
        }
    }

    /// The most tokens that the place may start with.
    pub fn room_for_tokens(&self, place: &Id) -> u64 {
        let by_rule = if self.semantics == Semantics::Elementary { 1 } else { u64::MAX };
        self.places.get(place).map_or(0, |place| place.capacity.unwrap_or(u64::MAX).min(by_rule))
    }

    /// Changes the tokens of the places among the items, or else the weights of the arcs, as far
    /// as the firing rule and the capacities allow.
    pub fn add_tokens_or_weight(&mut self, items: &BTreeSet<Item>, change: i64) {
        let has_place = items.iter().filter_map(Item::node).any(|id| self.places.contains(id));
        let heaviest = if self.semantics == Semantics::Elementary { 1 } else { u64::MAX };
        let stepped = |count: u64, least: u64, most: u64| {
            count.saturating_add_signed(change).clamp(least, most.max(count))
        };
        for item in items {
            match item {
                Item::Node(id) => {
                    let room = self.room_for_tokens(id);
                    self.places
                        .get_mut(id)
                        .into_iter()
                        .for_each(|place| place.tokens = stepped(place.tokens, 0, room));
                }
                Item::Arc(id) if !has_place => self
                    .arcs
                    .get_mut(id)
                    .into_iter()
                    .for_each(|arc| arc.weight = stepped(arc.weight, 1, heaviest)),
                Item::Arc(_) | Item::Note(_) => {}
            }
        }
    }

    /// Sets a place's share of the final marking. The marking is declared while any place has one.
    pub fn set_final_tokens(&mut self, place: &Id, tokens: u64) {
        if !self.declares_final {
            self.places.change_all(|_, place| place.final_tokens = 0);
        }
        self.places.get_mut(place).into_iter().for_each(|place| place.final_tokens = tokens);
        self.declares_final = self.places.values().any(|place| place.final_tokens > 0);
    }

    /// An arc's bends move along when both its ends do.
    pub fn shift(&mut self, items: &BTreeSet<Item>, by: Vec2) {
        for item in items {
            match item {
                Item::Node(id) => self
                    .position(id)
                    .into_iter()
                    .for_each(|at| self.set_position(id, tidy(at + by))),
                Item::Note(id) => {
                    self.notes.get_mut(id).into_iter().for_each(|note| note.at = tidy(note.at + by))
                }
                Item::Arc(_) => {}
            }
        }
        let moves = |node: &Id| items.contains(&Item::Node(node.clone()));
        let carried = self
            .arcs
            .iter()
            .filter(|(_, arc)| !arc.bends.is_empty() && moves(&arc.from) && moves(&arc.to));
        for id in carried.map(|(id, _)| id.clone()).collect::<Vec<_>>() {
            self.arcs
                .get_mut(&id)
                .into_iter()
                .flat_map(|arc| &mut arc.bends)
                .for_each(|bend| *bend = tidy(*bend + by));
        }
    }

    pub fn delete(&mut self, items: &BTreeSet<Item>) {
        let is_final = |id| self.places.get(id).is_some_and(|place| place.final_tokens > 0);
        let had_final_place = items.iter().filter_map(Item::node).any(is_final);
        for item in items {
            match item {
                Item::Node(id) => self.places.remove(id) || self.transitions.remove(id),
                Item::Arc(id) => self.arcs.remove(id),
                Item::Note(id) => self.notes.remove(id),
            };
        }
        // What is left would be the empty marking, which nobody declared.
        self.declares_final &=
            !had_final_place || self.places.values().any(|place| place.final_tokens > 0);
    }
}

/// To a tenth of a pixel, which keeps files readable.
pub(super) fn tidy(point: Point) -> Point {
    Point::new((point.x * 10.0).round() / 10.0 + 0.0, (point.y * 10.0).round() / 10.0 + 0.0)
}
