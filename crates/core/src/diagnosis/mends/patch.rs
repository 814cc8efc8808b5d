//! What an edit does to the arcs, in a form that is cheap to try.

use smallvec::SmallVec;

use super::{ending_in, fresh_ids};
use crate::net::ArcKind::{self, Input, Output};
use crate::net::{Marking, Net, NetBuilder, Node, Place, PlaceId, Transition, TransitionId};

/// Where an input or output arc is, or could be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Wire {
    pub(super) place: PlaceId,
    pub(super) transition: TransitionId,
    pub(super) kind: ArcKind,
}

impl Wire {
    pub(super) fn new(place: PlaceId, transition: TransitionId, kind: ArcKind) -> Self {
        Self { place, transition, kind }
    }

    pub(super) fn at_place(net: &Net, place: PlaceId) -> impl Iterator<Item = Self> {
        let inputs = net.consumers(place).iter().map(move |it| Self::new(place, *it, Input));
        inputs.chain(net.producers(place).iter().map(move |it| Self::new(place, *it, Output)))
    }

    pub(super) fn at_transition(net: &Net, at: TransitionId) -> impl Iterator<Item = Self> {
        let inputs = net.inputs(at).iter().map(move |it| Self::new(*it, at, Input));
        inputs.chain(net.outputs(at).iter().map(move |it| Self::new(*it, at, Output)))
    }

    /// 0 if there is no such arc.
    pub(super) fn weight(self, net: &Net) -> u64 {
        if self.transition.index() == net.transition_count() {
            return 0;
        }
        let mut arcs = net.arcs_of(self.transition).iter();
        arcs.find(|it| (it.place, it.kind) == (self.place, self.kind)).map_or(0, |it| it.weight)
    }
}

/// It may name one place and one transition beyond those of its net.
#[derive(Clone, Debug, Default)]
pub(super) struct Patch {
    /// The new weights; 0 removes the arc.
    pub(super) weights: SmallVec<[(Wire, u64); 4]>,
    /// The transition whose name and label the new one has.
    pub(super) copied: Option<TransitionId>,
    /// Places that leave the final marking, in which each has one token.
    pub(super) retired_ends: Vec<PlaceId>,
}

impl Patch {
    pub(super) fn set(&mut self, wire: Wire, weight: u64) {
        self.weights.retain(|it| it.0 != wire);
        self.weights.push((wire, weight));
    }

    /// Whether it changes an arc at one of the nodes, which are sorted.
    pub(super) fn touches(&self, nodes: &[Node]) -> bool {
        let ends = self.weights.iter().flat_map(|(it, _)| [it.place.into(), it.transition.into()]);
        ends.into_iter().any(|node: Node| nodes.binary_search(&node).is_ok())
    }

    /// `fired` says of each transition whether it is in the run.
    pub(super) fn may_change_a_run(&self, fired: &[bool]) -> bool {
        self.weights.iter().any(|(wire, weight)| {
            fired.get(wire.transition.index()).is_none_or(|it| *it)
                || (wire.kind, *weight) == (Input, 0)
        })
    }

    /// How many arcs are added or removed.
    pub(super) fn cost(&self, net: &Net) -> usize {
        let cost = |(wire, new): &(Wire, u64)| match wire.weight(net) {
            old if old == *new => 0,
            old => usize::from(old > 0) + usize::from(*new > 0),
        };
        self.weights.iter().map(cost).sum()
    }

    /// Whether a transition comes to give back at once what it takes, which is seldom what is meant.
    pub(super) fn makes_a_loop(&self, net: &Net) -> bool {
        self.weights.iter().filter(|it| it.1 > 0).any(|(wire, _)| {
            let back = Wire { kind: if wire.kind == Input { Output } else { Input }, ..*wire };
            back.weight(net) > 0
        })
    }

    /// How many arcs of the kind there are afterwards, of `before` that `counts` picks.
    fn left(&self, net: &Net, before: usize, counts: impl Fn(&Wire) -> bool) -> usize {
        let changed = self.weights.iter().filter(|(wire, _)| counts(wire));
        changed.fold(before + self.weights.len(), |count, (wire, new)| {
            count + usize::from(*new > 0) - usize::from(wire.weight(net) > 0)
        }) - self.weights.len()
    }

    /// How many transitions take from the place and fill it: before, and after.
    fn degrees(&self, net: &Net, place: PlaceId) -> [[usize; 2]; 2] {
        let is_old = place.index() < net.place_count();
        let old =
            if is_old { [net.consumers(place).len(), net.producers(place).len()] } else { [0; 2] };
        let new = |before, kind| self.left(net, before, |it| (it.place, it.kind) == (place, kind));
        [old, [new(old[0], Input), new(old[1], Output)]]
    }

    /// Whether it makes no new loose end, and leaves starts, ends and interface places as they are.
    pub(super) fn keeps_shape(&self, net: &Net, ends: &[Marking]) -> bool {
        self.weights.iter().all(|&(Wire { place, transition, kind }, weight)| {
            if place.index() == net.place_count() {
                return true;
            }
            let is_marked = net.initial()[place] > 0;
            let is_end = ends.iter().any(|it| it[place] > 0) && !self.retired_ends.contains(&place);
            let is_anchor = if kind == Input { is_end } else { is_marked };
            let ([old, new], side) = (self.degrees(net, place), usize::from(kind == Output));
            let fits_place = match weight {
                0 if new == [0; 2] => !is_marked && !is_end,
                0 => new[side] > 0 || is_anchor,
                _ => old[side] > 0 || !is_anchor || ends.is_empty(),
            };
            let may_just_end = kind == Output && ends.iter().any(|it| it.marked().next().is_none());
            let fits_transition = weight > 0 || may_just_end || {
                let places =
                    if kind == Input { net.inputs(transition) } else { net.outputs(transition) };
                self.left(net, places.len(), |it| (it.transition, it.kind) == (transition, kind))
                    > 0
            };
            fits_place && fits_transition && net.place(place).port.is_none()
        })
    }

    /// The changed net, without the places that have lost all their arcs.
    pub(super) fn applied(&self, net: &Net) -> Option<Net> {
        let mut builder = NetBuilder::new(net.semantics());
        let touches = |place| self.weights.iter().any(|it| it.0.place == place);
        let is_watched = |place| {
            net.arcs().iter().any(|it| it.place == place && !matches!(it.kind, Input | Output))
        };
        let stays =
            |it: &PlaceId| !touches(*it) || self.degrees(net, *it)[1] != [0; 2] || is_watched(*it);
        let kept: Vec<PlaceId> = net.places().filter(stays).collect();
        kept.iter().for_each(|it| _ = builder.place(net.place(*it).clone(), net.initial()[*it]));
        let has_new_place = touches(PlaceId::new(net.place_count()));
        if has_new_place {
            builder.place(Place::new(fresh_ids(net, "added").next()?, ""), 0);
        }
        net.transitions().for_each(|it| _ = builder.transition(net.transition(it).clone()));
        let position = |place: PlaceId| PlaceId::new(kept.partition_point(|it| *it < place));
        if let Some(model) = self.copied {
            let id = fresh_ids(net, "copy").next()?;
            let copy = builder.transition(Transition { id, ..net.transition(model).clone() });
            for arc in net.arcs_of(model).iter().filter(|it| !matches!(it.kind, Input | Output)) {
                builder.arc(position(arc.place), copy, arc.kind, arc.weight);
            }
        }
        let old =
            net.arcs().iter().map(|it| (Wire::new(it.place, it.transition, it.kind), it.weight));
        let old = old.filter(|(wire, _)| self.weights.iter().all(|it| it.0 != *wire));
        for (wire, weight) in old.chain(self.weights.iter().copied()).filter(|it| it.1 > 0) {
            builder.arc(position(wire.place), wire.transition, wire.kind, weight);
        }
        let carried = |end: &Marking| {
            kept.iter().map(|it| end[*it]).chain(has_new_place.then_some(0)).collect()
        };
        Some(ending_in(net, builder.build().ok()?, net.ends().iter().map(carried).collect()))
    }
}
