//! Whether some nodes of a net are a handle or an aquarium of the rest, of whatever size
//! (Definitions 56 and 57 of the thesis).

use std::collections::BTreeSet;

use super::Refusal;
use crate::behaviour::{Property, decide};
use crate::morphism::NodeMap;
use crate::net::{ArcKind, Net, NetBuilder, Node, PlaceId, Semantics, TransitionId};
use crate::structure::SequentialComponents;
use crate::{Budget, Verdict};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attachment {
    /// A path beside this place.
    Handle(PlaceId),
    /// A path against it.
    CounterHandle(PlaceId),
    /// A live net on this transition.
    Aquarium(TransitionId),
}

impl Attachment {
    /// That of the rule which adds the smallest one.
    pub fn code(self) -> &'static str {
        match self {
            Self::Handle(_) => super::Rule::Handle,
            Self::CounterHandle(_) => super::Rule::CounterHandle,
            Self::Aquarium(_) => super::Rule::Aquarium,
        }
        .about()
        .code
    }

    pub fn anchor(self) -> Node {
        match self {
            Self::Handle(place) | Self::CounterHandle(place) => place.into(),
            Self::Aquarium(transition) => transition.into(),
        }
    }

    /// It can follow "is".
    pub fn describe(self, net: &Net) -> String {
        let what = match self {
            Self::Handle(_) => "a handle beside",
            Self::CounterHandle(_) => "a handle against",
            Self::Aquarium(_) => "an aquarium on",
        };
        format!("{what} {}", net.names([self.anchor()]))
    }
}

pub struct Extension {
    pub attachment: Attachment,
    /// The net without it.
    pub rest: Net,
    /// Onto the rest.
    pub map: NodeMap,
}

/// The chosen places, the transitions that touch only those, and the ones that tie them to the rest.
pub struct Chosen {
    places: BTreeSet<PlaceId>,
    inner: BTreeSet<TransitionId>,
    ties: Vec<TransitionId>,
}

impl Chosen {
    /// It takes time in proportion to the nodes' arcs alone.
    pub fn new(net: &Net, nodes: &[Node]) -> Result<Self, Refusal> {
        let places: BTreeSet<PlaceId> = nodes.iter().filter_map(|it| it.place()).collect();
        let touching =
            places.iter().flat_map(|it| net.producers(*it).iter().chain(net.consumers(*it)));
        let touching: BTreeSet<TransitionId> = touching.copied().collect();
        if let Some(stray) =
            nodes.iter().filter_map(|it| it.transition()).find(|it| !touching.contains(it))
        {
            return Err(Refusal::of(net, &[stray], "touches none of the chosen places"));
        }
        let (inner, ties): (BTreeSet<_>, BTreeSet<_>) = touching
            .into_iter()
            .partition(|it| net.arcs_of(*it).iter().all(|arc| places.contains(&arc.place)));
        match ties.len() {
            0 => Err(Refusal::plain("no transition ties the chosen places to the rest")),
            1 | 2 => Ok(Self { places, inner, ties: ties.into_iter().collect() }),
            _ => Err(Refusal::of(
                net,
                &Vec::from_iter(ties),
                "all tie it to the rest; an aquarium has one tie and a handle two",
            )),
        }
    }

    /// Whether it is worth judging: a transition lies among the places, and if there are two ties,
    /// another place joins them.
    pub fn is_likely(&self, net: &Net) -> bool {
        let joins = |from: TransitionId, to: TransitionId| {
            net.outputs(from)
                .iter()
                .any(|it| !self.places.contains(it) && net.consumers(*it) == [to])
        };
        match self.ties[..] {
            _ if self.inner.is_empty() => false,
            [one, other] => joins(one, other) || joins(other, one),
            _ => true,
        }
    }

    fn holds(&self, node: Node) -> bool {
        match node {
            Node::Place(place) => self.places.contains(&place),
            Node::Transition(transition) => self.inner.contains(&transition),
        }
    }

    pub fn judge(&self, net: &Net, budget: &Budget) -> Result<Extension, Refusal> {
        let is_own = |it: TransitionId| self.inner.contains(&it) || self.ties.contains(&it);
        if let Some(arc) = net
            .arcs()
            .iter()
            .find(|arc| self.places.contains(&arc.place) && !is_own(arc.transition))
        {
            return Err(Refusal::of(net, &[arc.transition], "tests a chosen place from outside"));
        }
        let attachment = match self.ties[..] {
            [one, other] => self.handle(net, [one, other], budget)?,
            _ => {
                let part = part_of(net, |it| self.holds(it) || it == self.ties[0].into())?;
                match decide(&part, Property::Live, budget) {
                    Verdict::Holds(_) => Attachment::Aquarium(self.ties[0]),
                    Verdict::Fails(_, evidence) => {
                        let why = evidence.describe(&part);
                        return Err(Refusal::plain(format!(
                            "an aquarium is live by itself, and this is not: {}",
                            why.trim_end_matches('.')
                        )));
                    }
                    Verdict::Undecided(why) => {
                        return Err(Refusal::plain(format!(
                            "it is not known whether it is live: {why}"
                        )));
                    }
                }
            }
        };
        let rest = part_of(net, |it| !self.holds(it))?;
        Ok(Extension { attachment, map: NodeMap::from_fn(net, |it| rest.find(net.id(it))), rest })
    }

    fn handle(
        &self,
        net: &Net,
        ties: [TransitionId; 2],
        budget: &Budget,
    ) -> Result<Attachment, Refusal> {
        let mut is_plain: Vec<bool> = net.places().map(|it| net.place(it).port.is_none()).collect();
        for arc in net.arcs() {
            is_plain[arc.place.index()] &=
                arc.weight == 1 && matches!(arc.kind, ArcKind::Input | ArcKind::Output);
        }
        let passage = |place: PlaceId| match (net.producers(place), net.consumers(place)) {
            (&[from], &[to]) if is_plain[place.index()] => Some([from, to]),
            _ => None,
        };
        let own = |places: &[PlaceId]| {
            Vec::from_iter(places.iter().copied().filter(|it| self.places.contains(it)))
        };
        let [start, end] =
            if own(net.outputs(ties[0])).is_empty() { [ties[1], ties[0]] } else { ties };
        let onward = |step: &TransitionId| match own(net.outputs(*step))[..] {
            [place]
                if net.place(place).capacity.is_none()
                    && (*step == start || self.inner.contains(step)) =>
            {
                Some(passage(place)?[1])
            }
            _ => None,
        };
        let path: Vec<_> =
            std::iter::successors(onward(&start), onward).take(self.places.len() + 1).collect();
        if path.len() != self.places.len()
            || path.len() != self.inner.len() + 1
            || path.last() != Some(&end)
            || self.inner.is_empty()
        {
            return Err(Refusal::of(
                net,
                &ties,
                "tie it to the rest, but it is no plain path with a transition from one to the other",
            ));
        }
        let held: u128 = self.places.iter().map(|it| u128::from(net.initial()[*it])).sum();
        let mut refusal =
            Refusal::of(net, &ties, "have no place between them that is theirs alone");
        for place in net.places().filter(|it| !self.places.contains(it)) {
            let tokens = u128::from(net.initial()[place]);
            // Without the path, which would itself close a component round the place.
            let is_safe = || {
                let is_covered = |rest: Net| {
                    let cover = SequentialComponents::new(&rest, budget).cover();
                    cover.is_ok_and(|it| {
                        it.uncovered.iter().all(|other| rest.id(*other) != net.id(place))
                    })
                };
                let is_bound = net.semantics() == Semantics::Elementary
                    || net.place(place).capacity == Some(1);
                is_bound || part_of(net, |it| !self.holds(it)).is_ok_and(is_covered)
            };
            let why = match passage(place) {
                Some(way) if way == [start, end] && held == tokens => {
                    return Ok(Attachment::Handle(place));
                }
                Some(way) if way == [start, end] => {
                    "must start with as many tokens as the path beside it"
                }
                Some(way) if way != [end, start] => continue,
                Some(_) if held + tokens != 1 => {
                    "and the path against it must start with one token between them"
                }
                Some(_) if is_safe() => return Ok(Attachment::CounterHandle(place)),
                Some(_) => "may hold several tokens, and a path against it lets in only one",
                None => continue,
            };
            refusal = Refusal::of(net, &[place], why);
        }
        Err(refusal)
    }
}

/// The nodes that are kept, with the arcs between them.
fn part_of(net: &Net, is_kept: impl Fn(Node) -> bool) -> Result<Net, Refusal> {
    let mut builder = NetBuilder::new(net.semantics());
    let copies: Vec<Option<Node>> =
        net.nodes().map(|it| is_kept(it).then(|| builder.share(net, it))).collect();
    for arc in net.arcs() {
        if let (Some(Node::Place(place)), Some(Node::Transition(transition))) =
            (copies[arc.place.index()], copies[net.node_index(arc.transition)])
        {
            builder.arc(place, transition, arc.kind, arc.weight);
        }
    }
    let ends = net.final_marking().into_iter().chain(net.other_ends());
    let ends =
        ends.map(|end| net.places().filter(|it| is_kept((*it).into())).map(|it| end[it]).collect());
    Ok(builder.build().map_err(Refusal::plain)?.with_ends(ends))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::families::{Arrow, GAMMA, N_HAT};
    use crate::net::{Place, Transition};
    use crate::testing::{for_seeds, net, node, random_smd};

    fn judged(net: &Net, nodes: &[Node]) -> Result<Extension, Refusal> {
        Chosen::new(net, nodes)?.judge(net, &Budget::default())
    }

    /// Theorems 3 to 6.
    fn assert_keeps_behaviour(whole: &Net, found: &Extension) {
        let (arrow, budget) =
            (Arrow::new(whole.clone(), found.rest.clone(), &found.map), Budget::default());
        assert_eq!(N_HAT.check(&arrow, &budget).holds(), Some(true));
        assert_eq!(
            GAMMA.check(&arrow.between_marking_graphs(&budget).unwrap(), &budget).holds(),
            Some(true)
        );
    }

    #[test]
    fn a_path_is_a_handle_just_where_the_definition_says() {
        let mut handles = 0;
        for_seeds(1500, |rng| {
            let base = random_smd(rng);
            let [start, end] = [(); 2].map(|()| rng.choice(base.transitions()).unwrap());
            if start == end {
                return;
            }
            let (mut builder, length) = (base.to_builder(), rng.usize(1..=4));
            let (marked, mut last, mut nodes) = (rng.usize(0..2 * length), start, Vec::new());
            for at in 0..length {
                let place = builder.place(Place::new(format!("h{at}"), ""), (at == marked).into());
                builder.output(last, place);
                last = if at + 1 == length {
                    end
                } else {
                    builder.transition(Transition::new(format!("g{at}"), "", None))
                };
                builder.input(place, last);
                nodes.push(place.into());
            }
            let whole = builder.build().unwrap();
            let fits = |place| {
                let joins =
                    |from, to| base.producers(place) == [from] && base.consumers(place) == [to];
                let alike = (base.initial()[place] == 1) == (marked < length);
                joins(start, end) && alike || joins(end, start) && !alike
            };
            let found = judged(&whole, &nodes);
            assert_eq!(found.is_ok(), length > 1 && base.places().any(fits));
            if let Ok(found) = found {
                assert_eq!(found.rest, base);
                assert!(Chosen::new(&whole, &nodes).unwrap().is_likely(&whole));
                assert_keeps_behaviour(&whole, &found);
                handles += 1;
            }
        });
        assert!(handles > 50, "{handles}");
    }

    #[test]
    fn a_net_on_one_transition_is_an_aquarium_just_if_it_is_live() {
        let mut counts = [0, 0];
        for_seeds(300, |rng| {
            let (base, tank) = (random_smd(rng), random_smd(rng));
            let (tie, shared) =
                (rng.choice(base.transitions()).unwrap(), rng.choice(tank.transitions()).unwrap());
            let mut builder = base.to_builder();
            let id = |node: Node| format!("tank {}", tank.id(node));
            let places: Vec<_> = tank
                .places()
                .map(|it| builder.place(Place::new(id(it.into()), ""), tank.initial()[it]))
                .collect();
            let copy = |it| {
                if it == shared {
                    tie
                } else {
                    builder.transition(Transition::new(id(Node::Transition(it)), "", None))
                }
            };
            let steps: Vec<_> = tank.transitions().map(copy).collect();
            tank.arcs().iter().for_each(|arc| {
                builder.arc(places[arc.place.index()], steps[arc.transition.index()], arc.kind, 1)
            });
            let whole = builder.build().unwrap();

            let markings = crate::graph::marking_graph(&tank, tank.initial(), &Budget::default());
            let graph = markings.graph();
            let recurs = |it: TransitionId| {
                !graph
                    .reaching(graph.steps().filter(|step| step.1 == it.index()).map(|step| step.0))
                    .contains(&false)
            };
            let found = judged(&whole, &Vec::from_iter(places.into_iter().map(Node::from)));
            assert_eq!(found.is_ok(), tank.transitions().all(recurs));
            counts[usize::from(found.is_ok())] += 1;
            found.iter().for_each(|found| assert_keeps_behaviour(&whole, found));
        });
        assert!(counts.iter().all(|it| *it > 8), "{counts:?}");
    }

    #[test]
    fn a_path_against_a_place_that_counts_is_refused() {
        let net = net("a: s y > p; b: p > e x; c: x > y; init s*2 y");
        let nodes = ["x", "y"].map(|id| node(&net, id));
        assert!(
            judged(&net, &nodes).err().unwrap().to_string().contains("may hold several tokens")
        );
    }
}
