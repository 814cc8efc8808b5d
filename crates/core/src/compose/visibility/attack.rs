//! A defender composed with an attacker, who sees its own places and those of the interface.

use super::{Inference, Views};
use crate::behaviour::Property;
use crate::compose::listing::Listing;
use crate::compose::{Argument, Hypothesis, Square, SquareCheck, facts};
use crate::graph::{MarkingGraph, explore};
use crate::net::{Marking, Node, PlaceId, Run, TransitionId};
use crate::{Budget, Method, Reason, Stopped, Verdict};

/// Places of the defender that Theorem 12 shows to be visible, without exploring the whole.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Exposure {
    /// In the whole: those that share a one-token invariant of the defender with the interface.
    pub places: Vec<PlaceId>,
    /// The theorem's hypotheses.
    pub argument: Argument,
}

/// Every verdict on a defender with an attacker.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Attack {
    /// Theorems 13 and 14: NNV and SNNV hold whoever the attacker is.
    pub argument: Argument,
    /// The attacker reaches the same markings with the defender as alone. The evidence, here and
    /// for SNNV, is a run of the attacker alone that the defender prevents.
    pub nnv: Verdict<Run>,
    /// It also sees the same sequences of markings.
    pub snnv: Verdict<Run>,
    /// The attacker cannot knowingly halt the whole (Proposition 52). The evidence is a run of the
    /// whole to a marking that it recognises, and in which only its own transitions are enabled.
    pub unblockable: Verdict<Run>,
    /// What the attacker can see of the defender.
    pub exposure: Exposure,
}

impl Attack {
    /// `attacker` is one of the square's two sides, and `checked` is the square's check.
    pub fn check(square: &Square, checked: &SquareCheck, attacker: usize, budget: &Budget) -> Self {
        let hypotheses = checked.behaves_as(attacker).hypotheses;
        let argument = Argument::new("thesis, Theorems 13 and 14", hypotheses);
        let duel = Duel::new(square, attacker, budget);
        let search = |find: &dyn Fn(&Duel) -> Result<Option<Run>, Stopped>| match &duel {
            Ok(duel) => Verdict::from_search(Method::EXPLICIT, find(duel)),
            Err(reason) => Verdict::Undecided(reason.clone()),
        };
        let are_morphisms = Argument::new("", checked.given.to_vec()).verdict();
        let (nnv, snnv) = match are_morphisms {
            _ if argument.applies() => {
                (Verdict::Holds(argument.theorem), Verdict::Holds(argument.theorem))
            }
            Verdict::Undecided(why) => (Verdict::Undecided(why.clone()), Verdict::Undecided(why)),
            _ => (
                search(&|duel| Ok(duel.missing_marking())),
                search(&|duel| duel.missing_sequence(budget)),
            ),
        };
        let unblockable = search(&|duel| Ok(duel.blockade()));
        Self {
            argument,
            nnv,
            snnv,
            unblockable,
            exposure: expose(square, checked, attacker, budget),
        }
    }
}

/// The markings of the whole and of the attacker alone. The whole maps onto the attacker, so all
/// that the attacker sees in it is possible alone; only the converse is in question.
pub(super) struct Duel<'a> {
    square: &'a Square,
    attacker: usize,
    whole: MarkingGraph,
    alone: MarkingGraph,
    views: Views,
    /// For each marking of the whole, the attacker's marking in it.
    seen_as: Vec<Option<usize>>,
}

impl<'a> Duel<'a> {
    pub(super) fn new(
        square: &'a Square,
        attacker: usize,
        budget: &Budget,
    ) -> Result<Self, Reason> {
        let (net, own) = (&square.whole.net, &square.sides[attacker].net);
        let (whole, alone) = (Listing::whole(net, budget)?, Listing::whole(own, budget)?);
        let observed = square.places_of(attacker);
        let views = Views::of(net, &whole, &observed, budget)?;
        let seen_as = whole.states().map(|marking| {
            let mut seen = Marking::empty(own.place_count());
            for (place, tokens) in marking.marked() {
                if let Some(Node::Place(own)) = square.whole.origin_in(attacker, place) {
                    seen[own] = tokens;
                }
            }
            alone.index_of(&seen)
        });
        let seen_as = seen_as.collect();
        Ok(Self { square, attacker, whole, alone, views, seen_as })
    }

    pub(super) fn missing_marking(&self) -> Option<Run> {
        let mut is_seen = vec![false; self.alone.states().len()];
        self.seen_as.iter().flatten().for_each(|state| is_seen[*state] = true);
        is_seen.iter().position(|seen| !seen).map(|state| self.alone.run_to(state))
    }

    /// Follows the attacker's runs with the set of markings that the whole may be in.
    pub(super) fn missing_sequence(&self, budget: &Budget) -> Result<Option<Run>, Stopped> {
        let start = (0, self.unseen_closure(vec![0], 0));
        let bytes = |(_, set): &(usize, Vec<usize>)| size_of_val(set.as_slice());
        let explored = explore(start, budget, bytes, |(own, set), steps| {
            for step in self.alone.graph().edges(*own).iter().filter(|_| !set.is_empty()) {
                let edges = set.iter().flat_map(|state| self.whole.graph().edges(*state));
                let next =
                    self.unseen_closure(edges.map(|it| it.target()).collect(), step.target());
                steps.push((step.event(), (step.target(), next)));
            }
            Ok::<(), Stopped>(())
        });
        match explored.states().position(|(_, set)| set.is_empty()) {
            Some(at) => {
                Ok(Some(explored.events_to(at).into_iter().map(TransitionId::new).collect()))
            }
            None => explored.stopped().map_or(Ok(None), |why| Err(*why)),
        }
    }

    /// Those of the markings that look like `view`, and all that follow without changing it.
    fn unseen_closure(&self, mut open: Vec<usize>, view: usize) -> Vec<usize> {
        let mut closure = std::collections::BTreeSet::new();
        while let Some(state) = open.pop() {
            if self.seen_as[state] == Some(view) && closure.insert(state) {
                open.extend(self.whole.graph().edges(state).iter().map(|edge| edge.target()));
            }
        }
        closure.into_iter().collect()
    }

    fn blockade(&self) -> Option<Run> {
        let is_own = |event| {
            self.square.whole.origin_in(1 - self.attacker, TransitionId::new(event)).is_none()
        };
        let mut recognised = self.views.views.values().filter(|view| view.markings == 1);
        let blocked = recognised.find(|view| {
            let edges = self.whole.graph().edges(view.state);
            !edges.is_empty() && edges.iter().all(|edge| is_own(edge.event()))
        });
        blocked.map(|view| view.run.clone())
    }
}

fn expose(square: &Square, checked: &SquareCheck, attacker: usize, budget: &Budget) -> Exposure {
    let defender = &square.sides[1 - attacker];
    let shared: Vec<PlaceId> = defender.net.places().filter(|it| defender.is_shared(*it)).collect();
    let inference = Inference::new(&defender.net, &shared, budget);
    let covered: Vec<PlaceId> = match &inference {
        Ok(inference) => shared.iter().flat_map(|place| inference.covered_by(*place)).collect(),
        Err(_) => Vec::new(),
    };
    let is_covered = |place: &PlaceId| {
        let own = square.whole.origin_in(1 - attacker, *place).and_then(Node::place);
        own.is_some_and(|own| covered.contains(&own))
    };
    let live = Hypothesis::new(
        format!("every transition of “{}” can fire", square.interface_name),
        facts::property(&square.interface, Property::QuasiLive, budget),
    );
    let hypotheses = checked.given.iter().chain(&checked.faithful).cloned().chain([live]);
    Exposure {
        places: square.whole.net.places().filter(is_covered).collect(),
        argument: Argument::new("thesis, Theorem 12", hypotheses.collect()),
    }
}
