//! New nodes for a draft, with ids and names that are free.

use std::borrow::Cow;

use foldhash::HashSet;

use super::draft::{Draft, DraftPlace, DraftTransition, Slot};
use crate::net::{ArcKind, Node, Place, PlaceId, Transition, TransitionId};

fn slot(origin: Option<Node>) -> Slot {
    let mut slot = Slot::default();
    slot.origin = origin;
    slot
}

impl Draft<'_> {
    /// An empty place without arcs. A name that is taken gets a number.
    pub(super) fn add_place(&mut self, name: &str, origin: Option<PlaceId>) -> PlaceId {
        let added = self.places[self.net.place_count()..].iter().map(|it| it.place.id.as_str());
        let id = self.fresh_id('p', self.places.len(), &added.collect());
        let place = Cow::Owned(Place::new(id, self.free_name(name)));
        let slot = slot(origin.map(Node::Place));
        self.places.push(DraftPlace { place, tokens: 0, final_tokens: 0, resting_tokens: 0, slot });
        PlaceId::new(self.places.len() - 1)
    }

    /// An empty place without arcs, with the name and capacity of the one that it refines.
    pub(super) fn add_part_of(&mut self, place: PlaceId) -> PlaceId {
        let whole = self.place(place).place.clone();
        let part = self.add_place(&whole.name, Some(place));
        self.place_mut(part).place.to_mut().capacity = whole.capacity;
        part
    }

    /// A transition without arcs.
    pub(super) fn add_transition(
        &mut self,
        name: &str,
        label: Option<&str>,
        origin: Option<Node>,
    ) -> TransitionId {
        let added = &self.transitions[self.net.transition_count()..];
        let added = added.iter().map(|it| it.transition.id.as_str()).collect();
        let id = self.fresh_id('t', self.transitions.len(), &added);
        self.transitions.push(DraftTransition {
            transition: Cow::Owned(Transition::new(id, name, label.map(str::to_owned))),
            is_silent: label.is_none(),
            slot: slot(origin),
        });
        TransitionId::new(self.transitions.len() - 1)
    }

    pub(super) fn add_silent_step(&mut self, from: PlaceId, to: PlaceId, origin: Option<PlaceId>) {
        let step = self.add_transition("", None, origin.map(Node::Place));
        self.link(from, step, ArcKind::Input, 1);
        self.link(to, step, ArcKind::Output, 1);
    }

    /// A twin with the same name, label, arcs and origin.
    pub(super) fn copy_transition(&mut self, transition: TransitionId) -> TransitionId {
        let model = self.transitions[transition.index()].clone();
        let (name, label) = (&model.transition.name, model.transition.label.as_deref());
        let copy = self.add_transition(name, label, model.slot.origin);
        for link in self.links(transition).to_vec() {
            self.link(link.place(), copy, link.kind, link.weight);
        }
        copy
    }

    pub(super) fn rename(&mut self, place: PlaceId, name: &str) {
        self.place_mut(place).place.to_mut().name.clear();
        self.place_mut(place).place.to_mut().name = self.free_name(name);
    }

    fn fresh_id(&self, prefix: char, count: usize, added: &HashSet<&str>) -> String {
        let mut ids = (count + 1..).map(|number| format!("{prefix}{number}"));
        let is_free = |id: &String| self.net.find(id).is_none() && !added.contains(id.as_str());
        ids.find(is_free).unwrap_or_default()
    }

    fn free_name(&self, wanted: &str) -> String {
        let taken: HashSet<&str> = self.places.iter().map(|it| it.place.name.as_str()).collect();
        if wanted.is_empty() || !taken.contains(wanted) {
            return wanted.to_owned();
        }
        let numbered = wanted
            .rsplit_once(' ')
            .filter(|(stem, number)| number.parse::<u32>().is_ok() && taken.contains(stem));
        let stem = numbered.map_or(wanted, |(stem, _)| stem);
        let mut names = (2..).map(|number| format!("{stem} {number}"));
        names.find(|name| !taken.contains(name.as_str())).unwrap_or_default()
    }
}
