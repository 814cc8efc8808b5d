//! Siphons and traps as answers.

use refinet_core::net::{ArcKind, Net, Node, PlaceId, TransitionId};

use super::marking::{Check, Mark, lacking, wrong};
use crate::model::Id;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Closed {
    Siphon,
    Trap,
}

fn places(net: &Net, ids: &[Id]) -> Vec<PlaceId> {
    net.places().filter(|place| ids.iter().any(|id| id.as_str() == net.id(*place))).collect()
}

impl Closed {
    fn noun(self) -> &'static str {
        if self == Self::Siphon { "siphon" } else { "trap" }
    }

    /// A place of the set, and a transition at it that breaks the definition.
    fn breach(self, net: &Net, set: &[PlaceId]) -> Option<(PlaceId, TransitionId)> {
        set.iter().find_map(|place| {
            let misses = |others: &[PlaceId]| !others.iter().any(|it| set.contains(it));
            let found = match self {
                Self::Siphon => net.producers(*place).iter().find(|it| misses(net.inputs(**it))),
                Self::Trap => net.consumers(*place).iter().find(|it| misses(net.outputs(**it))),
            };
            Some((*place, *found?))
        })
    }

    /// The largest one among these places, if it is not empty and has all of `with`.
    fn within(self, net: &Net, mut set: Vec<PlaceId>, with: &[PlaceId]) -> Option<Vec<PlaceId>> {
        while let Some((place, _)) = self.breach(net, &set) {
            set.retain(|it| *it != place);
        }
        Some(set).filter(|set| !set.is_empty() && with.iter().all(|it| set.contains(it)))
    }

    fn smaller(self, net: &Net, set: &[PlaceId], with: &[PlaceId]) -> Option<Vec<PlaceId>> {
        let without = |place| set.iter().copied().filter(|it| it != place).collect();
        set.iter().find_map(|place| self.within(net, without(place), with))
    }

    pub(super) fn solve(self, net: &Net, with: &[Id]) -> Option<Vec<PlaceId>> {
        let with = places(net, with);
        let all = self.within(net, net.places().collect(), &with);
        std::iter::successors(all, |set| self.smaller(net, set, &with)).last()
    }

    /// One with places to spare earns half.
    pub(super) fn check(self, net: &Net, with: &[Id], answer: &[Id]) -> Check {
        if net.arcs().iter().any(|arc| !matches!(arc.kind, ArcKind::Input | ArcKind::Output)) {
            return Err(Mark::unfit("the net has read, inhibitor or reset arcs"));
        }
        let (with, set, noun) = (places(net, with), places(net, answer), self.noun());
        if set.is_empty() {
            return Err(lacking("no place has been chosen"));
        }
        if let Some((place, step)) = self.breach(net, &set) {
            let (name, at) = (net.names([step]), net.names([place]));
            let why = match self {
                Self::Siphon => format!("{name} puts a token on {at}, and takes none from the set"),
                Self::Trap => format!("{name} takes a token from {at}, and puts none into the set"),
            };
            return Err(wrong(net, why, None, [step.into(), place.into()]));
        }
        if let Some(place) = with.iter().copied().find(|it| !set.contains(it)) {
            let why = format!("it is a {noun}, but must hold {}", net.names([place]));
            return Err(wrong(net, why, None, [place.into()]));
        }
        let Some(smaller) = self.smaller(net, &set, &with) else { return Ok(()) };
        let spare =
            Vec::from_iter(set.into_iter().filter(|it| !smaller.contains(it)).map(Node::from));
        let why =
            format!("it is a {noun}, but stays one without {}", net.names(spare.iter().copied()));
        Err(wrong(net, why, None, spare).earning(1, 2))
    }
}
