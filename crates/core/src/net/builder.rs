//! The one way to make a [`Net`].

use std::borrow::Cow;
use std::collections::hash_map::Entry;
use std::sync::Arc as Shared;

use foldhash::{HashMap, HashMapExt};

use super::{
    Arc, ArcKind, Key, Lists, Marking, Net, Node, Place, PlaceId, Semantics, Transition,
    TransitionId,
};

/// Why some places, transitions and arcs are no net.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NetError {
    /// Two nodes have this id.
    #[error("the id “{0}” is used for two nodes")]
    RepeatedId(String),
    /// An arc has weight 0.
    #[error("the arc between “{place}” and “{transition}” has weight 0")]
    ZeroWeight {
        /// The id of its place.
        place: String,
        /// The id of its transition.
        transition: String,
    },
    /// The arcs between two nodes weigh more than can be counted.
    #[error("the arcs between “{place}” and “{transition}” weigh more than can be counted")]
    WeightOverflow {
        /// The id of their place.
        place: String,
        /// The id of their transition.
        transition: String,
    },
    /// This part of a net in the one-line notation cannot be read.
    #[error("cannot read “{0}” as a part of a net")]
    Notation(String),
}

/// Collects nodes and arcs, and checks them when it builds the net. In names and labels it joins
/// accents to their letters; ids stay as they are.
#[derive(Clone, Debug, Default)]
pub struct NetBuilder {
    semantics: Semantics,
    places: Vec<Shared<Place>>,
    initial: Vec<u64>,
    transitions: Vec<Shared<Transition>>,
    arcs: Vec<Arc>,
    final_marking: Option<Vec<(PlaceId, u64)>>,
    other_ends: Vec<Marking>,
}

impl NetBuilder {
    /// An empty net with this firing rule.
    pub fn new(semantics: Semantics) -> Self {
        Self { semantics, ..Self::default() }
    }

    /// Adds a place with so many initial tokens.
    pub fn place(&mut self, mut place: Place, tokens: u64) -> PlaceId {
        compose(&mut place.name);
        self.places.push(place.into());
        self.initial.push(tokens);
        PlaceId::new(self.places.len() - 1)
    }

    /// Adds a transition.
    pub fn transition(&mut self, mut transition: Transition) -> TransitionId {
        compose(&mut transition.name);
        transition.label.iter_mut().for_each(compose);
        self.transitions.push(transition.into());
        TransitionId::new(self.transitions.len() - 1)
    }

    /// Adds a node of another net, sharing its memory. A place brings its tokens and final tokens.
    #[doc(hidden)]
    pub fn share(&mut self, net: &Net, node: Node) -> Node {
        match node {
            Node::Place(place) => {
                let new = PlaceId::new(self.places.len());
                self.places.push(Shared::clone(&net.places[place.index()]));
                self.initial.push(net.initial[place]);
                net.final_marking
                    .iter()
                    .for_each(|marking| self.finish_with([(new, marking[place])]));
                new.into()
            }
            Node::Transition(transition) => {
                self.transitions.push(Shared::clone(&net.transitions[transition.index()]));
                TransitionId::new(self.transitions.len() - 1).into()
            }
        }
    }

    /// Parallel input or output arcs add up; of parallel read or inhibitor arcs the strictest counts.
    pub fn arc(&mut self, place: PlaceId, transition: TransitionId, kind: ArcKind, weight: u64) {
        let weight = if kind == ArcKind::Reset { 1 } else { weight };
        self.arcs.push(Arc { transition, kind, place, weight });
    }

    /// Adds an arc of weight 1 into the transition.
    pub fn input(&mut self, place: PlaceId, transition: TransitionId) {
        self.arc(place, transition, ArcKind::Input, 1);
    }

    /// Adds an arc of weight 1 out of the transition.
    pub fn output(&mut self, transition: TransitionId, place: PlaceId) {
        self.arc(place, transition, ArcKind::Output, 1);
    }

    /// Changes a place's initial tokens.
    pub fn set_tokens(&mut self, place: PlaceId, tokens: u64) {
        self.initial[place.index()] = tokens;
    }

    /// Declares a final marking, which may be empty, or adds to the one declared.
    pub fn finish_with(&mut self, tokens: impl IntoIterator<Item = (PlaceId, u64)>) {
        self.final_marking.get_or_insert_default().extend(tokens);
    }

    /// The net, with its nodes in the order in which they were added.
    pub fn build(mut self) -> Result<Net, NetError> {
        let by_id = self.index_ids()?;
        let arcs = self.merge_arcs()?;
        let of_kind = |kind| arcs.iter().filter(move |arc| arc.kind == kind);
        let [producers, consumers] = [ArcKind::Output, ArcKind::Input].map(|kind| {
            Lists::new(self.places.len(), of_kind(kind).map(|it| (it.place.index(), it.transition)))
        });
        let [inputs, outputs] = [ArcKind::Input, ArcKind::Output].map(|kind| {
            Lists::new(
                self.transitions.len(),
                of_kind(kind).map(|it| (it.transition.index(), it.place)),
            )
        });
        let mut first_arc = vec![0; self.transitions.len() + 1];
        arcs.iter().for_each(|arc| first_arc[arc.transition.index() + 1] += 1);
        for index in 1..first_arc.len() {
            first_arc[index] += first_arc[index - 1];
        }
        let final_marking = self.final_marking.map(|entries| {
            let mut marking = Marking::empty(self.places.len());
            for (place, tokens) in entries {
                marking[place] = marking[place].saturating_add(tokens);
            }
            marking
        });
        let net = Net {
            semantics: self.semantics,
            places: self.places,
            transitions: self.transitions,
            arcs,
            first_arc,
            initial: self.initial.into_iter().collect(),
            final_marking: None,
            other_ends: Vec::new(),
            producers,
            consumers,
            inputs,
            outputs,
            by_id,
        };
        Ok(net.with_ends(final_marking.into_iter().chain(self.other_ends)))
    }

    fn index_ids(&self) -> Result<HashMap<Key, Node>, NetError> {
        let places =
            self.places.iter().enumerate().map(|(index, place)| {
                (Key::Place(Shared::clone(place)), PlaceId::new(index).into())
            });
        let transitions = self.transitions.iter().enumerate().map(|(index, it)| {
            (Key::Transition(Shared::clone(it)), TransitionId::new(index).into())
        });
        let mut by_id = HashMap::with_capacity(self.places.len() + self.transitions.len());
        for (key, node) in places.chain(transitions) {
            match by_id.entry(key) {
                Entry::Vacant(free) => _ = free.insert(node),
                Entry::Occupied(taken) => {
                    return Err(NetError::RepeatedId(taken.key().id().into()));
                }
            }
        }
        Ok(by_id)
    }

    fn merge_arcs(&mut self) -> Result<Vec<Arc>, NetError> {
        // After an edit they are nearly in order, which the stable sort turns to account.
        self.arcs.sort();
        let mut merged: Vec<Arc> = Vec::with_capacity(self.arcs.len());
        for &arc in &self.arcs {
            let ends = || {
                (
                    self.places[arc.place.index()].id.clone(),
                    self.transitions[arc.transition.index()].id.clone(),
                )
            };
            if arc.weight == 0 {
                let (place, transition) = ends();
                return Err(NetError::ZeroWeight { place, transition });
            }
            match merged.last_mut() {
                Some(last)
                    if (last.transition, last.kind, last.place)
                        == (arc.transition, arc.kind, arc.place) =>
                {
                    last.weight = match arc.kind {
                        ArcKind::Input | ArcKind::Output => {
                            last.weight.checked_add(arc.weight).ok_or_else(|| {
                                let (place, transition) = ends();
                                NetError::WeightOverflow { place, transition }
                            })?
                        }
                        ArcKind::Read => last.weight.max(arc.weight),
                        ArcKind::Inhibitor | ArcKind::Reset => last.weight.min(arc.weight),
                    };
                }
                _ => merged.push(arc),
            }
        }
        Ok(merged)
    }
}

fn compose(name: &mut String) {
    if let Cow::Owned(composed) = crate::words::composed(name) {
        *name = composed;
    }
}

impl Net {
    /// A builder that holds this net, each node at its present position.
    pub fn to_builder(&self) -> NetBuilder {
        NetBuilder {
            semantics: self.semantics,
            places: self.places.clone(),
            initial: self.initial.counts().to_vec(),
            transitions: self.transitions.clone(),
            arcs: self.arcs.clone(),
            final_marking: self.final_marking.as_ref().map(|marking| marking.marked().collect()),
            other_ends: self.other_ends.clone(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_accent_apart_from_its_letter_makes_no_other_name() {
        let (apart, joined) = ("cafe\u{301}", "caf\u{e9}");
        let mut builder = NetBuilder::default();
        let place = builder.place(Place::new(apart, apart), 0);
        let step = builder.transition(Transition::new(joined, apart, Some(apart.to_owned())));
        let net = builder.build().unwrap();
        assert_eq!((net.id(place), net.name(place)), (apart, joined));
        assert_eq!((net.name(step), net.label(step)), (joined, Some(joined)));
    }
}
