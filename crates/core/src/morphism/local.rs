//! What can be judged one bubble at a time, of an α-morphism.

use super::components::Components;
use super::{Clause, Morphism, NodeMap, Violation};
use crate::graph::bisimulation::Difference;
use crate::net::{Net, NetBuilder, Node, Place, PlaceId, Semantics, Transition, TransitionId};
use crate::unfolding::{Options, unfold};
use crate::{Budget, Method, Reason, Stopped, Verdict};

const WELL_MARKED: Clause = Clause::new("well-marked", "A marked bubble starts as if just entered");
const APART: Clause = Clause::new("non-interfering", "No transition touches two bubbles");
const UNFOLDS: Clause =
    Clause::new("unfolding-criterion", "Each bubble's unfolding is an α-refinement too");

/// An unfolding grows exponentially with the choices in a bubble.
const MOST_EVENTS: usize = 20_000;

/// S1 and S2 of Definition 9: a bubble and its abstract place, each with the transitions round it,
/// between one place before and one after. Nodes keep their ids.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LocalNets {
    /// The bubble.
    pub s1: Net,
    /// Its place.
    pub s2: Net,
    /// From S1 onto S2.
    pub map: NodeMap,
}

impl LocalNets {
    pub(crate) fn morphism(&self) -> Morphism<'_> {
        Morphism::new(&self.s1, &self.s2, &self.map)
    }
}

/// A bubble that does not behave like its place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LocalDifference {
    /// The abstract place.
    pub bubble: PlaceId,
    /// The two nets that differ.
    pub nets: LocalNets,
    /// With S1 on the left.
    pub difference: Difference,
}

impl LocalDifference {
    /// The difference in words.
    pub fn describe(&self, abstract_net: &Net) -> String {
        let name = abstract_net.names([self.bubble]);
        self.difference.describe("its bubble", &format!("the place {name}"))
    }
}

impl Morphism<'_> {
    /// Definition 10.
    pub(crate) fn well_marked(&self) -> Verdict<Vec<Violation>> {
        Violation::verdict(self.refined_places().filter_map(|it| self.ill_marked(it)).collect())
    }

    fn ill_marked(&self, bubble: PlaceId) -> Option<Violation> {
        let marked: Vec<PlaceId> =
            self.places_of(bubble).filter(|place| self.source.initial()[*place] > 0).collect();
        let ways_in = self.lifted(self.target.producers(bubble));
        let (is_well, wanted) = if ways_in.is_empty() {
            let is_entry = |place: &PlaceId| self.source.producers(*place).is_empty();
            (self.places_of(bubble).filter(is_entry).eq(marked.iter().copied()), "on its entries")
        } else {
            let fills_just_these = |way: &TransitionId| {
                let outputs = self.source.outputs(*way).iter();
                outputs.filter(|place| self.map.get(**place) == Some(bubble.into())).eq(&marked)
            };
            (ways_in.iter().any(fills_just_these), "where a transition into it would put them")
        };
        (!marked.is_empty() && !is_well).then(|| {
            let sentence = format!(
                "the bubble {} starts with its tokens on {}, and not {wanted}",
                self.named_image(bubble),
                self.source.names(marked.iter().copied())
            );
            Violation::new(WELL_MARKED, sentence).at(marked).over([bubble])
        })
    }

    /// Whether each abstract transition has at most one refined place among its neighbours.
    pub(crate) fn non_interfering(&self) -> Verdict<Vec<Violation>> {
        let crowded = self.target.transitions().filter_map(|image| {
            let around = self.target.inputs(image).iter().chain(self.target.outputs(image));
            let bubbles: Vec<PlaceId> =
                around.copied().filter(|place| self.preimage(*place).len() > 1).collect();
            (bubbles.len() > 1).then(|| {
                let sentence = format!(
                    "{} touches the bubbles {}, so what happens in one may matter to another",
                    self.named_image(image),
                    self.target.names(bubbles.iter().copied())
                );
                Violation::new(APART, sentence)
                    .at(self.lifted(&[image]))
                    .over([image])
                    .over(bubbles)
            })
        });
        let mut crowded: Vec<Violation> = crowded.collect();
        // Bubbles that are left together are the ones that can block each other.
        crowded.sort_by_key(|violation| {
            let inputs = self.target.preset(violation.images[0]);
            inputs.filter(|place| self.preimage(*place).len() > 1).count() < 2
        });
        Violation::verdict(crowded)
    }

    /// S1 and S2 for the bubble of this abstract place.
    pub fn local_nets(&self, bubble: PlaceId) -> LocalNets {
        let (before, after) = (self.target.producers(bubble), self.target.consumers(bubble));
        let s1 =
            cut_out(self.source, self.preimage(bubble), &self.lifted(before), &self.lifted(after));
        let s2 = cut_out(self.target, &[bubble.into()], before, after);
        // The two added places come last, in the same order on both sides.
        let own_places = self.places_of(bubble).count();
        let map = NodeMap::from_fn(&s1, |node| match node {
            Node::Place(place) if place.index() >= own_places => {
                Some(PlaceId::new(place.index() - own_places + 1).into())
            }
            _ => s2.find(self.target.id(self.map.get(self.source.find(s1.id(node))?)?)),
        });
        LocalNets { s1, s2, map }
    }

    /// Whether S1 and S2 are weakly bisimilar for every refined place.
    pub(crate) fn locally_bisimilar(&self, budget: &Budget) -> Verdict<LocalDifference> {
        let mut verdict = Verdict::Holds(Method::EXPLICIT);
        for bubble in self.refined_places() {
            let nets = self.local_nets(bubble);
            match nets.morphism().bisimilar_by_listing(budget) {
                Verdict::Holds(_) => {}
                Verdict::Fails(method, difference) => {
                    return Verdict::Fails(method, LocalDifference { bubble, nets, difference });
                }
                Verdict::Undecided(reason) => verdict = Verdict::Undecided(reason),
            }
        }
        verdict
    }

    /// The hypothesis of Lemma 3, as printed: the unfolding of each S1 maps onto S2 by an
    /// α-morphism. It does not imply bisimilarity.
    pub(crate) fn unfolding_criterion(&self, budget: &Budget) -> Verdict<Violation> {
        let mut verdict = Verdict::Holds(Method::DEFINITION);
        for bubble in self.refined_places() {
            match self.unfolded_violation(bubble, budget) {
                Ok(None) => {}
                Ok(Some(violation)) => return Verdict::Fails(Method::DEFINITION, violation),
                Err(reason) => verdict = Verdict::Undecided(reason),
            }
        }
        verdict
    }

    fn unfolded_violation(
        &self,
        bubble: PlaceId,
        budget: &Budget,
    ) -> Result<Option<Violation>, Reason> {
        let nets = self.local_nets(bubble);
        // S1 has no cycle, so its whole unfolding is finite.
        let whole = Options {
            past_cutoffs: nets.s1.transition_count(),
            events: Some(MOST_EVENTS),
            ..Options::default()
        };
        let unfolding = unfold(&nets.s1, &whole, budget)?;
        if unfolding.net().transition_count() >= MOST_EVENTS {
            return Err(Reason::NotShown(format!(
                "the unfolding of the bubble {} has {} events or more",
                self.named_image(bubble),
                crate::words::grouped(MOST_EVENTS)
            )));
        }
        let map = NodeMap::from_fn(unfolding.net(), |node| nets.map.get(unfolding.origin(node)));
        let unfolded = Morphism::new(unfolding.net(), &nets.s2, &map);
        let Some(broken) = unfolded.first_violation(budget)? else { return Ok(None) };
        let origin = |node: &Node| self.source.find(nets.s1.id(unfolding.origin(*node)));
        let mut nodes: Vec<Node> = broken.nodes.iter().filter_map(origin).collect();
        nodes.sort_unstable();
        nodes.dedup();
        let name = self.named_image(bubble);
        let sentence = match (broken.clause, broken.images.first()) {
            (Clause::ONTO, Some(missed)) => {
                format!("no run of the bubble {name} gets to {}", nets.s2.names([*missed]))
            }
            (Clause::EXITS, _) => format!(
                "a run of the bubble {name} gets to {}, and then lacks a way out",
                self.source.names(broken.nodes.first().and_then(origin))
            ),
            (clause, _) => format!("the unfolding of the bubble {name} breaks clause {clause}"),
        };
        Ok(Some(Violation::new(UNFOLDS, sentence).at(nodes).over([bubble])))
    }

    /// The first broken clause of an α-morphism, whatever kind of net the two are.
    fn first_violation(&self, budget: &Budget) -> Result<Option<Violation>, Stopped> {
        let omega = self.omega_violations().into_iter().next();
        if let Some(found) = omega.or_else(|| self.shape_violations().into_iter().next()) {
            return Ok(Some(found));
        }
        let mut components = Components::new(self.source, budget);
        let mut bubbles = self.target.places();
        bubbles.find_map(|it| self.not_one_token(it, &mut components).transpose()).transpose()
    }
}

/// The subnet of `members`, which has its places first, with the ways in and out.
fn cut_out(net: &Net, members: &[Node], before: &[TransitionId], after: &[TransitionId]) -> Net {
    let mut builder = NetBuilder::new(Semantics::Elementary);
    let places: Vec<PlaceId> = members.iter().filter_map(|node| node.place()).collect();
    for place in &places {
        let tokens = if before.is_empty() { net.initial()[*place] } else { 0 };
        builder.place(Place::new(net.id(*place), &net.place(*place).name), tokens);
    }
    let mut end = |name: &str, tokens| {
        let mut id = name.to_owned();
        while net.find(&id).is_some() {
            id.push('_');
        }
        builder.place(Place::new(id, name), tokens)
    };
    let entry = (!before.is_empty()).then(|| end("in", 1));
    let exit = (!after.is_empty()).then(|| end("out", 0));
    let inner = members.iter().filter_map(|node| node.transition()).map(|it| (it, None, None));
    let entering = before.iter().map(|it| (*it, entry, None));
    for (transition, from, to) in
        entering.chain(inner).chain(after.iter().map(|it| (*it, None, exit)))
    {
        let copy = builder.transition(Transition::clone(net.transition(transition)));
        let kept = |place: &PlaceId| places.binary_search(place).ok().map(PlaceId::new);
        for place in net.inputs(transition).iter().filter_map(kept).chain(from) {
            builder.input(place, copy);
        }
        for place in net.outputs(transition).iter().filter_map(kept).chain(to) {
            builder.output(copy, place);
        }
    }
    builder.build().expect("an α-morphism has no transition both into and out of a bubble")
}
