//! A net while rules change it. Nodes keep their positions until it is finished, so that a change
//! costs only as much as its own neighbourhood.

use std::borrow::Cow;

use crate::net::{ArcKind, Net, Node, Place, PlaceId, Semantics, Transition, TransitionId};

/// An arc, as one of its ends sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Link {
    pub(super) kind: ArcKind,
    pub(super) other: Node,
    pub(super) weight: u64,
}

impl Link {
    /// The other end, of a transition's arc.
    pub(super) fn place(&self) -> PlaceId {
        PlaceId::new(position(self.other))
    }

    /// The other end, of a place's arc.
    pub(super) fn transition(&self) -> TransitionId {
        TransitionId::new(position(self.other))
    }

    pub(super) fn is_flow(&self) -> bool {
        matches!(self.kind, ArcKind::Input | ArcKind::Output)
    }
}

fn position(node: Node) -> usize {
    match node {
        Node::Place(place) => place.index(),
        Node::Transition(transition) => transition.index(),
    }
}

#[derive(Clone)]
pub(super) struct DraftPlace<'a> {
    pub(super) place: Cow<'a, Place>,
    pub(super) tokens: u64,
    /// In the marking that counts as finishing, declared or implied.
    pub(super) final_tokens: u64,
    /// Of a new place, in each of the other ends. No rule touches an old place that one marks.
    pub(super) resting_tokens: u64,
    pub(super) slot: Slot,
}

#[derive(Clone)]
pub(super) struct DraftTransition<'a> {
    pub(super) transition: Cow<'a, Transition>,
    /// Whether no observer cares for it, whatever its label.
    pub(super) is_silent: bool,
    pub(super) slot: Slot,
}

#[derive(Clone, Default)]
pub(super) struct Slot {
    /// Sorted.
    links: Vec<Link>,
    /// The node of the original net that it is, or that it refines.
    pub(super) origin: Option<Node>,
    is_gone: bool,
}

/// A node has left the net, and another stands for it.
#[derive(Clone, Copy)]
pub(super) struct Absorption {
    pub(super) gone: Node,
    pub(super) into: Node,
    /// Whether `into` fires when `gone` would have.
    pub(super) is_twin: bool,
}

#[derive(Clone)]
pub(super) struct Draft<'a> {
    pub(super) net: &'a Net,
    pub(super) semantics: Semantics,
    pub(super) has_goal: bool,
    pub(super) places: Vec<DraftPlace<'a>>,
    pub(super) transitions: Vec<DraftTransition<'a>>,
    pub(super) absorptions: Vec<Absorption>,
}

impl<'a> Draft<'a> {
    pub(super) fn of(net: &'a Net) -> Self {
        let goal = net.goal();
        let slot = |node: Node| Slot { origin: Some(node), ..Slot::default() };
        let places = net.places().map(|place| DraftPlace {
            place: Cow::Borrowed(net.place(place)),
            tokens: net.initial()[place],
            final_tokens: goal.as_ref().map_or(0, |goal| goal[place]),
            resting_tokens: 0,
            slot: slot(place.into()),
        });
        let transitions = net.transitions().map(|it| DraftTransition {
            transition: Cow::Borrowed(net.transition(it)),
            is_silent: net.label(it).is_none(),
            slot: slot(it.into()),
        });
        let mut draft = Self {
            net,
            semantics: net.semantics(),
            has_goal: goal.is_some(),
            places: places.collect(),
            transitions: transitions.collect(),
            absorptions: Vec::new(),
        };
        for arc in net.arcs() {
            let link = |other| Link { kind: arc.kind, other, weight: arc.weight };
            draft.slot_mut(arc.place.into()).links.push(link(arc.transition.into()));
            draft.slot_mut(arc.transition.into()).links.push(link(arc.place.into()));
        }
        draft.places.iter_mut().for_each(|it| it.slot.links.sort_unstable());
        draft
    }

    pub(super) fn place(&self, place: PlaceId) -> &DraftPlace<'a> {
        &self.places[place.index()]
    }

    pub(super) fn place_mut(&mut self, place: PlaceId) -> &mut DraftPlace<'a> {
        &mut self.places[place.index()]
    }

    pub(super) fn slot(&self, node: Node) -> &Slot {
        match node {
            Node::Place(it) => &self.places[it.index()].slot,
            Node::Transition(it) => &self.transitions[it.index()].slot,
        }
    }

    fn slot_mut(&mut self, node: Node) -> &mut Slot {
        match node {
            Node::Place(it) => &mut self.places[it.index()].slot,
            Node::Transition(it) => &mut self.transitions[it.index()].slot,
        }
    }

    pub(super) fn has(&self, node: impl Into<Node>) -> bool {
        !self.slot(node.into()).is_gone
    }

    pub(super) fn places(&self) -> impl Iterator<Item = PlaceId> + '_ {
        (0..self.places.len()).map(PlaceId::new).filter(|it| self.has(*it))
    }

    pub(super) fn transitions(&self) -> impl Iterator<Item = TransitionId> + '_ {
        (0..self.transitions.len()).map(TransitionId::new).filter(|it| self.has(*it))
    }

    pub(super) fn is_silent(&self, transition: TransitionId) -> bool {
        self.transitions[transition.index()].is_silent
    }

    /// What an observer sees of the transition. One that is watched and has no label shows its id.
    pub(super) fn label(&self, transition: TransitionId) -> Option<&str> {
        let drafted = &self.transitions[transition.index()];
        let label = drafted.transition.label.as_ref().unwrap_or(&drafted.transition.id);
        (!drafted.is_silent).then_some(label.as_str())
    }

    pub(super) fn links(&self, node: impl Into<Node>) -> &[Link] {
        &self.slot(node.into()).links
    }

    pub(super) fn links_of(&self, node: impl Into<Node>, kind: ArcKind) -> &[Link] {
        let links = self.links(node);
        let rest = &links[links.partition_point(|link| link.kind < kind)..];
        &rest[..rest.partition_point(|link| link.kind == kind)]
    }

    pub(super) fn inputs(&self, transition: TransitionId) -> &[Link] {
        self.links_of(transition, ArcKind::Input)
    }

    pub(super) fn outputs(&self, transition: TransitionId) -> &[Link] {
        self.links_of(transition, ArcKind::Output)
    }

    pub(super) fn consumers(&self, place: PlaceId) -> &[Link] {
        self.links_of(place, ArcKind::Input)
    }

    pub(super) fn producers(&self, place: PlaceId) -> &[Link] {
        self.links_of(place, ArcKind::Output)
    }

    /// 0 if there is no such arc.
    pub(super) fn weight(&self, place: PlaceId, transition: TransitionId, kind: ArcKind) -> u64 {
        let links = self.links(transition);
        let found = links.binary_search_by_key(&(kind, place.into()), |it| (it.kind, it.other));
        found.map_or(0, |at| links[at].weight)
    }

    /// The two places of a transition that does nothing but move one token.
    pub(super) fn move_of(&self, transition: TransitionId) -> Option<[PlaceId; 2]> {
        match self.links(transition) {
            [
                from @ Link { kind: ArcKind::Input, weight: 1, .. },
                to @ Link { kind: ArcKind::Output, weight: 1, .. },
            ] if from.other != to.other => Some([from.place(), to.place()]),
            _ => None,
        }
    }

    /// Parallel input or output arcs add up; of others the strictest counts.
    pub(super) fn link(&mut self, place: PlaceId, to: TransitionId, kind: ArcKind, weight: u64) {
        let weight = match (self.weight(place, to, kind), kind) {
            (0, _) => weight,
            (old, ArcKind::Input | ArcKind::Output) => old.saturating_add(weight),
            (old, ArcKind::Read) => old.max(weight),
            (old, ArcKind::Inhibitor | ArcKind::Reset) => old.min(weight),
        };
        self.set_weight(place.into(), to.into(), kind, weight);
    }

    /// Moves the transition's arc of this kind, if it has one, to other places.
    pub(super) fn redirect(
        &mut self,
        of: TransitionId,
        kind: ArcKind,
        from: PlaceId,
        to: &[PlaceId],
    ) {
        let weight = self.weight(from, of, kind);
        if weight > 0 {
            self.set_weight(from.into(), of.into(), kind, 0);
            to.iter().for_each(|place| self.link(*place, of, kind, weight));
        }
    }

    /// Gives `to` each arc of `from` that is of one of the kinds.
    pub(super) fn copy_links(
        &mut self,
        from: PlaceId,
        to: PlaceId,
        kinds: impl Fn(ArcKind) -> bool,
    ) {
        for link in self.links(from).to_vec().into_iter().filter(|link| kinds(link.kind)) {
            self.link(to, link.transition(), link.kind, link.weight);
        }
    }

    fn set_weight(&mut self, a: Node, b: Node, kind: ArcKind, weight: u64) {
        for (end, other) in [(a, b), (b, a)] {
            let links = &mut self.slot_mut(end).links;
            match (links.binary_search_by_key(&(kind, other), |it| (it.kind, it.other)), weight) {
                (Ok(at), 0) => _ = links.remove(at),
                (Ok(at), _) => links[at].weight = weight,
                (Err(_), 0) => {}
                (Err(at), _) => links.insert(at, Link { kind, other, weight }),
            }
        }
    }

    /// Removes a node with its arcs. From now on it is a silent part of `into`.
    pub(super) fn hide(&mut self, gone: impl Into<Node>, into: impl Into<Node>) {
        self.absorb(Absorption { gone: gone.into(), into: into.into(), is_twin: false });
    }

    /// Removes a node that does just what `into` does.
    pub(super) fn drop_twin(&mut self, gone: impl Into<Node>, into: impl Into<Node>) {
        self.absorb(Absorption { gone: gone.into(), into: into.into(), is_twin: true });
    }

    /// Makes one place of two, with the arcs and tokens of both. Neither has a capacity that binds.
    pub(super) fn pour(&mut self, gone: PlaceId, into: PlaceId) {
        self.copy_links(gone, into, |_| true);
        let (tokens, final_tokens) = (self.place(gone).tokens, self.place(gone).final_tokens);
        let place = self.place_mut(into);
        place.tokens = place.tokens.saturating_add(tokens);
        place.final_tokens = place.final_tokens.saturating_add(final_tokens);
        if place.place.capacity.is_some() {
            place.place.to_mut().capacity = None;
        }
        self.drop_twin(gone, into);
    }

    fn absorb(&mut self, absorption: Absorption) {
        let Absorption { gone, into, .. } = absorption;
        for link in std::mem::take(&mut self.slot_mut(gone).links) {
            self.set_weight(gone, link.other, link.kind, 0);
        }
        self.slot_mut(gone).is_gone = true;
        match (gone, into) {
            (Node::Place(gone), Node::Place(into)) if self.place(into).place.name.is_empty() => {
                self.place_mut(into).place.to_mut().name = self.place(gone).place.name.clone();
            }
            (Node::Transition(gone), Node::Transition(into))
                if self.transitions[into.index()].transition.name.is_empty() =>
            {
                let name = self.transitions[gone.index()].transition.name.clone();
                self.transitions[into.index()].transition.to_mut().name = name;
            }
            _ => {}
        }
        self.absorptions.push(absorption);
    }
}
