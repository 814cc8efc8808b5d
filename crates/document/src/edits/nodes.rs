//! Adding, naming, marking, moving and deleting.

use std::collections::BTreeSet;

use foldhash::HashSet;
use kurbo::{Point, Vec2};
use refinet_core::net::Semantics;

use super::snapped;
use crate::layout::STEP;
use crate::model::{Id, Item, NodeKind, Note, Place, Sheet, Transition};

impl Sheet {
    /// It is named after its id, which no other node has as a name.
    pub fn add_node(&mut self, kind: NodeKind, at: Point) -> Id {
        let (prefix, count) = if kind == NodeKind::Place {
            ("p", self.places.len())
        } else {
            ("t", self.transitions.len())
        };
        let names: HashSet<&str> =
            self.node_names().filter(|name| name.starts_with(prefix)).collect();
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

    /// The free point of the grid nearest to `wanted`, in steps of the usual distance.
    pub fn free_spot(&self, wanted: Point) -> Point {
        const ROOM: f64 = 0.6 * STEP;
        let spot = |(x, y): (i32, i32)| snapped(wanted + Vec2::new(x.into(), y.into()) * STEP);
        let mut taken = HashSet::default();
        for node in self.positions() {
            // A node is too near to none but the four spots round it.
            let steps = ((node - spot((0, 0))) / STEP).floor();
            let (x, y) = (steps.x as i32, steps.y as i32);
            let round = [(x, y), (x + 1, y), (x, y + 1), (x + 1, y + 1)].into_iter();
            taken.extend(round.filter(|it| node.distance_squared(spot(*it)) <= ROOM * ROOM));
        }
        let ring = |radius: i32| {
            let side = move |from: i32| (from..=radius).chain((-radius..=-from.max(1)).rev());
            // Between the outer columns a ring has only its top and bottom.
            let column = move |x: i32| side(if x.abs() == radius { 0 } else { radius });
            side(0).flat_map(move |x| column(x).map(move |y| (x, y)))
        };
        (0..).flat_map(ring).find(|it| !taken.contains(it)).map_or(wanted, spot)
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
        let was_final = |sheet: &Self| sheet.places.values().any(|place| place.final_tokens > 0);
        let had_final_place = was_final(self);
        for item in items {
            match item {
                Item::Node(id) => self.places.remove(id) || self.transitions.remove(id),
                Item::Arc(id) => self.arcs.remove(id),
                Item::Note(id) => self.notes.remove(id),
            };
        }
        // What is left would be the empty marking, which nobody declared.
        self.declares_final &= !had_final_place || was_final(self);
    }
}

/// To a tenth of a pixel, which keeps files readable.
pub(super) fn tidy(point: Point) -> Point {
    Point::new((point.x * 10.0).round() / 10.0 + 0.0, (point.y * 10.0).round() / 10.0 + 0.0)
}
