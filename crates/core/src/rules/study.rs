//! A net with what is known of its sequential components, shared by all rules tried on it.

use fixedbitset::FixedBitSet;

use super::Refusal;
use super::draft::Draft;
use super::refusal::ids;
use crate::behaviour::Property;
use crate::net::{Net, Node, PlaceId, Semantics};
use crate::structure::SequentialComponents;
use crate::{Budget, Stopped};

/// What a rule must keep. Each includes weak bisimilarity under the rule's map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Aim {
    /// The net is covered, and stays so; the map is an α-morphism.
    Alpha,
    Behaviour,
    Verdict(Property),
}

pub(super) struct Study<'a> {
    /// As it was before the draft changed. It names the nodes.
    pub(super) net: &'a Net,
    pub(super) draft: Draft<'a>,
    pub(super) budget: &'a Budget,
    pub(super) aim: Aim,
    solver: Option<SequentialComponents<'a>>,
    known: Vec<FixedBitSet>,
    uncovered: Option<Vec<PlaceId>>,
    /// For each place, whether it is known to be [limited](Self::is_limited) or not.
    limited: Vec<Option<bool>>,
}

impl<'a> Study<'a> {
    pub(super) fn new(net: &'a Net, aim: Aim, budget: &'a Budget) -> Self {
        Self {
            net,
            draft: Draft::of(net),
            budget,
            aim,
            solver: None,
            known: Vec::new(),
            uncovered: None,
            limited: vec![None; net.place_count()],
        }
    }

    /// Whether one of these verdicts must be kept.
    pub(super) fn keeps(&self, properties: &[Property]) -> bool {
        matches!(self.aim, Aim::Verdict(kept) if properties.contains(&kept))
    }

    /// Whether the net is elementary and covered, as the papers ask.
    pub(super) fn is_in_theory(&mut self) -> Result<bool, Stopped> {
        match self.require_covered() {
            Err(Refusal::Stopped(stopped)) => Err(stopped),
            other => Ok(other.is_ok()),
        }
    }

    /// Whether a token on the place may block a transition that puts one there, by a capacity or by
    /// the elementary firing rule.
    pub(super) fn is_limited(&mut self, place: PlaceId) -> Result<bool, Stopped> {
        let is_elementary = self.draft.semantics == Semantics::Elementary;
        let capacity = self.draft.place(place).place.capacity;
        if self.aim == Aim::Alpha || !is_elementary && capacity.is_none() {
            return Ok(false);
        }
        if let Some(known) = self.limited[place.index()] {
            return Ok(known);
        }
        let net = self.net;
        let has_loop = net.consumers(place).iter().any(|it| net.outputs(*it).contains(&place));
        let is_limited = capacity == Some(0)
            || is_elementary && has_loop
            || !self.has_component(&[place], &[])?;
        self.limited[place.index()] = Some(is_limited);
        Ok(is_limited)
    }

    /// Settles, before the draft changes many times, what needs the components of the net.
    pub(super) fn settle_limits(&mut self) -> Result<(), Stopped> {
        if self.aim != Aim::Alpha && self.draft.semantics == Semantics::Elementary {
            if !self.is_in_theory()? {
                self.limited.fill(Some(true));
                return Ok(());
            }
            self.draft.semantics = Semantics::PlaceTransition;
        }
        self.net.places().try_for_each(|place| self.is_limited(place).map(|_| ()))
    }

    fn require_elementary(&self) -> Result<(), Refusal> {
        let net = self.net;
        let outside = |why: String, nodes: Vec<Node>| Refusal::Outside {
            why: format!("it needs an elementary net, but {why}"),
            nodes: ids(net, nodes),
        };
        if let Some(flaw) = net.elementary_flaw() {
            return Err(outside(flaw.describe(net), flaw.nodes()));
        }
        for place in net.places() {
            let why = match net.final_marking().map_or(0, |marking| marking[place]) {
                _ if net.place(place).capacity == Some(0) => "can hold no token",
                2.. => "has several tokens in the final marking",
                _ => continue,
            };
            return Err(outside(format!("{} {why}", net.names([place])), vec![place.into()]));
        }
        Ok(())
    }

    pub(super) fn require_covered(&mut self) -> Result<(), Refusal> {
        self.require_elementary()?;
        let net = self.net;
        match self.uncovered()? {
            [] => Ok(()),
            places => Err(Refusal::Outside {
                why: format!(
                    "it needs every place on the path of one token (a sequential component), \
                     and no such path holds {}",
                    net.names(places.iter().copied())
                ),
                nodes: ids(net, places.iter().copied()),
            }),
        }
    }

    /// Whether some component holds all of `with` and none of `without`. Once the draft has
    /// changed, none is known.
    pub(super) fn has_component(
        &mut self,
        with: &[PlaceId],
        without: &[PlaceId],
    ) -> Result<bool, Stopped> {
        Ok(self.draft.absorptions.is_empty() && self.component(with, without)?.is_some())
    }

    /// A place that no component would hold once each pair is fused. No component may hold more
    /// than one of the first places, or of the second.
    pub(super) fn stranded_by(
        &mut self,
        pairs: &[[PlaceId; 2]],
    ) -> Result<Option<PlaceId>, Stopped> {
        self.uncovered()?;
        let survives =
            |set: &&FixedBitSet| pairs.iter().all(|[a, b]| set[a.index()] == set[b.index()]);
        let mut covered = FixedBitSet::with_capacity(self.net.place_count());
        self.known.iter().filter(survives).for_each(|set| covered.union_with(set));
        while let Some(place) = covered.zeroes().next().map(PlaceId::new) {
            let mut found = self.component(&[place], pairs.as_flattened())?;
            for [a, b] in pairs {
                if found.is_none() {
                    found = self.component(&[place, *a, *b], &[])?;
                }
            }
            match found {
                Some(index) => covered.union_with(&self.known[index]),
                None => return Ok(Some(place)),
            }
        }
        Ok(None)
    }

    fn uncovered(&mut self) -> Result<&[PlaceId], Stopped> {
        if self.uncovered.is_none() {
            let cover = self.solver().cover()?;
            cover.components.iter().for_each(|places| self.learn(places));
            self.uncovered = Some(cover.uncovered);
        }
        Ok(self.uncovered.as_deref().unwrap_or_default())
    }

    fn component(
        &mut self,
        with: &[PlaceId],
        without: &[PlaceId],
    ) -> Result<Option<usize>, Stopped> {
        let fits = |set: &FixedBitSet| {
            with.iter().all(|it| set[it.index()]) && !without.iter().any(|it| set[it.index()])
        };
        if let Some(index) = self.known.iter().position(fits) {
            return Ok(Some(index));
        }
        let nodes =
            |places: &[PlaceId]| places.iter().copied().map(Node::Place).collect::<Vec<_>>();
        let found = self.solver().find(&nodes(with), &nodes(without))?;
        Ok(found.map(|places| {
            self.learn(&places);
            self.known.len() - 1
        }))
    }

    fn learn(&mut self, places: &[PlaceId]) {
        let mut set = FixedBitSet::with_capacity(self.net.place_count());
        set.extend(places.iter().map(|place| place.index()));
        self.known.push(set);
    }

    fn solver(&mut self) -> &mut SequentialComponents<'a> {
        self.solver.get_or_insert_with(|| SequentialComponents::new(self.net, self.budget))
    }
}
