//! Two refinements of one interface net, glued along it (Mangioni's thesis, section 5.1).
//!
//! Composition by α-morphisms is composition by the N̂-morphisms that the canonical nets induce
//! (Proposition 49), so one construction serves both.

use super::assembly::Assembly;
use super::labels::fuse_all;
use super::{Argument, ComposeError, Composed, Hypothesis, Part, facts};
use crate::families::{Arrow, N_HAT};
use crate::morphism::{Morphism, NodeMap};
use crate::net::{Net, Node, PlaceId, Semantics};
use crate::words::quoted;
use crate::{Budget, Verdict};

/// The kind of the maps onto the interface.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Gluing {
    /// α-morphisms.
    #[default]
    Alpha,
    /// N̂-morphisms.
    NHat,
}

impl Gluing {
    /// For a sentence: "α-morphism".
    pub fn name(self) -> &'static str {
        match self {
            Self::Alpha => "α-morphism",
            Self::NHat => "N̂-morphism",
        }
    }

    fn judge(self, source: &Net, target: &Net, map: &NodeMap, budget: &Budget) -> Verdict<String> {
        match self {
            Self::Alpha => {
                let report = Morphism::new(source, target, map).check(budget);
                match report.objections.as_slice() {
                    [] => report.alpha.map(|it| facts::first_violation(&it)),
                    some => Verdict::Fails(crate::Method::DEFINITION, facts::first_violation(some)),
                }
            }
            Self::NHat => {
                let arrow = Arrow::new(source.clone(), target.clone(), map);
                N_HAT.check(&arrow, budget).map(|it| facts::first_violation(&it))
            }
        }
    }
}

/// One of the two parts of a [`Square`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Side {
    /// What to call it in messages.
    pub name: String,
    /// The part as it is glued: for α-morphisms, its canonical version.
    pub net: Net,
    /// From [`net`](Self::net) onto the interface.
    pub onto_interface: NodeMap,
    /// From the whole onto [`net`](Self::net).
    pub projection: NodeMap,
    given: (Net, NodeMap),
    /// For each place of the interface, the place that stands for it here.
    representations: Vec<PlaceId>,
}

/// The interface, the two parts, the whole, and the four maps between them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Square {
    /// The kind of its maps.
    pub gluing: Gluing,
    /// The net that both parts refine.
    pub interface: Net,
    pub(crate) interface_name: String,
    /// The two parts.
    pub sides: [Side; 2],
    /// The parts, glued along the interface.
    pub whole: Composed,
}

/// Every verdict on a [`Square`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SquareCheck {
    /// That each part's map onto the interface is a morphism.
    pub given: [Hypothesis; 2],
    /// That the map from the whole onto each part is one.
    pub projections: [Hypothesis; 2],
    /// That both ways from the whole to the interface agree.
    pub commutes: Hypothesis,
    /// That each part is weakly bisimilar to the interface.
    pub(crate) faithful: [Hypothesis; 2],
}

impl SquareCheck {
    /// That the whole is weakly bisimilar to this side, because the other is to the interface.
    pub fn behaves_as(&self, side: usize) -> Argument {
        let hypotheses = self.given.iter().chain([&self.faithful[1 - side]]).cloned();
        Argument::new("thesis 5.1, property n3", hypotheses.collect())
    }
}

impl Square {
    /// Refuses only maps that cannot be glued along; [`check`](Self::check) judges them in full.
    pub fn new(
        gluing: Gluing,
        interface: Part,
        parts: [(Part, &NodeMap); 2],
    ) -> Result<Self, ComposeError> {
        let [first, second] = parts.map(|(part, map)| side(gluing, interface, part, map));
        let mut sides = [first?, second?];
        let whole = glue(interface.net, &sides)?;
        let projections = [0, 1].map(|index| projection(gluing, &whole, &sides, index));
        for (side, projection) in sides.iter_mut().zip(projections) {
            side.projection = projection;
        }
        Ok(Self {
            gluing,
            interface: interface.net.clone().with_semantics(Semantics::Elementary),
            interface_name: interface.name.to_owned(),
            sides,
            whole,
        })
    }

    /// That the given map of one part is a morphism.
    pub fn given(&self, side: usize, budget: &Budget) -> Hypothesis {
        let Side { name, given: (net, map), .. } = &self.sides[side];
        let (interface, kind) = (&self.interface_name, self.gluing.name());
        let verdict = self.gluing.judge(net, &self.interface, map, budget);
        Hypothesis::new(format!("“{name}” maps onto “{interface}” by an {kind}"), verdict)
    }

    /// Explores the parts and the interface, never the whole.
    pub fn check(&self, budget: &Budget) -> SquareCheck {
        let projections = self.sides.each_ref().map(|side| {
            let verdict = self.gluing.judge(&self.whole.net, &side.net, &side.projection, budget);
            let claim = format!("the whole maps onto “{}” by an {}", side.name, self.gluing.name());
            Hypothesis::new(claim, verdict)
        });
        let [one, other] = self.sides.each_ref().map(|it| it.projection.then(&it.onto_interface));
        let stray = self.whole.net.nodes().find(|node| one.get(*node) != other.get(*node));
        let stray = stray.map(|node| {
            format!("the two ways round disagree on {}", quoted(self.whole.net.name(node)))
        });
        let given = [0, 1].map(|side| self.given(side, budget));
        SquareCheck {
            faithful: [0, 1].map(|at| self.faithful(&self.sides[at], &given[at], budget)),
            given,
            projections,
            commutes: Hypothesis::unless("the square commutes", stray),
        }
    }

    /// For an α-morphism, the local criterion stands in where the marking graphs are too large.
    fn faithful(&self, side: &Side, given: &Hypothesis, budget: &Budget) -> Hypothesis {
        let morphism = Morphism::new(&side.net, &self.interface, &side.onto_interface);
        let verdict = match (self.gluing, given.verdict.holds()) {
            (Gluing::Alpha, Some(true)) => morphism.behaviour(budget).bisimilar,
            _ => morphism.bisimilar_by_listing(budget),
        };
        let (part, interface) = (quoted(&side.name), quoted(&self.interface_name));
        let verdict = verdict.map(|difference| difference.describe(&part, &interface));
        Hypothesis::new(format!("{part} behaves as {interface} does"), verdict)
    }

    /// The places of the whole that one side has: its own, and those of the interface.
    pub fn places_of(&self, side: usize) -> Vec<PlaceId> {
        self.whole.net.places().filter(|it| self.whole.origin_in(side, *it).is_some()).collect()
    }
}

impl Side {
    pub(super) fn is_shared(&self, place: PlaceId) -> bool {
        let image = self.onto_interface.get(place).and_then(Node::place);
        image.is_some_and(|image| self.representations[image.index()] == place)
    }
}

fn side(gluing: Gluing, interface: Part, part: Part, map: &NodeMap) -> Result<Side, ComposeError> {
    let unfit = |flaw: String| {
        let (name, onto, kind) = (part.name, interface.name, gluing.name());
        ComposeError::Unfit(format!("the map from “{name}” to “{onto}” is no {kind}: {flaw}"))
    };
    let given = part.net.clone().with_semantics(Semantics::Elementary);
    let is_misplaced = |(node, image): &(Node, Node)| match gluing {
        Gluing::Alpha => node.is_place() && !image.is_place(),
        Gluing::NHat => node.is_place() != image.is_place(),
    };
    if let Some((node, _)) = map.pairs().find(is_misplaced) {
        return Err(unfit(format!(
            "{} goes to a node of the other kind",
            quoted(given.name(node))
        )));
    }
    let (net, onto_interface) = match gluing {
        Gluing::Alpha => {
            map.require_total(&given).map_err(|missing| unfit(missing.to_string()))?;
            Morphism::new(&given, interface.net, map).canonical()?
        }
        Gluing::NHat => (given.clone(), map.clone()),
    };
    let morphism = Morphism::new(&net, interface.net, &onto_interface);
    if let Some(missed) = interface.net.nodes().find(|node| morphism.preimage(*node).is_empty()) {
        return Err(unfit(format!("nothing stands for {}", quoted(interface.net.name(missed)))));
    }
    let representation = |image: PlaceId| {
        let candidates = match gluing {
            Gluing::Alpha => morphism.representations(image),
            Gluing::NHat => morphism.preimage(image).iter().filter_map(|it| it.place()).collect(),
        };
        let name = quoted(interface.net.name(image));
        let &[only] = candidates.as_slice() else {
            return Err(unfit(format!("exactly one place must stand for {name}")));
        };
        Ok(only)
    };
    let representations = interface.net.places().map(representation).collect::<Result<_, _>>()?;
    Ok(Side {
        name: part.name.to_owned(),
        projection: NodeMap::empty(&net),
        net,
        onto_interface,
        given: (given, map.clone()),
        representations,
    })
}

fn glue(interface: &Net, sides: &[Side; 2]) -> Result<Composed, ComposeError> {
    let parts = sides.each_ref().map(|side| Part { name: &side.name, net: &side.net });
    let mut assembly = Assembly::new(&parts, Semantics::Elementary);
    for place in interface.places() {
        // The two representations have the same arcs at every fused transition; one set is kept.
        let name = interface.name(place).to_owned();
        let shared = assembly.copy_place(0, sides[0].representations[place.index()], |it| {
            it.name = name;
        });
        assembly.note_origin(1, sides[1].representations[place.index()], shared);
    }
    let mut members = vec![[Vec::new(), Vec::new()]; interface.transition_count()];
    for (index, side) in sides.iter().enumerate() {
        for place in side.net.places().filter(|place| !side.is_shared(*place)) {
            assembly.copy_place(index, place, |_| {});
        }
        for transition in side.net.transitions() {
            match side.onto_interface.get(transition).and_then(Node::transition) {
                Some(image) => members[image.index()][index].push((index, transition)),
                None => drop(assembly.fuse(&[(index, transition)])?),
            }
        }
    }
    members.iter().try_for_each(|lists| fuse_all(&mut assembly, lists))?;
    if parts.iter().any(|part| part.net.final_marking().is_some()) {
        assembly.add_final_markings(Net::goal);
    }
    assembly.build()
}

/// Definitions 59 and 61: what is local to the other part is undefined, or for α-morphisms goes to
/// the place that stands for its bubble.
fn projection(gluing: Gluing, whole: &Composed, sides: &[Side; 2], index: usize) -> NodeMap {
    NodeMap::from_fn(&whole.net, |node| {
        whole.origin_in(index, node).or_else(|| {
            let foreign = whole.origin_in(1 - index, node).filter(|_| gluing == Gluing::Alpha)?;
            let bubble = sides[1 - index].onto_interface.get(foreign)?.place()?;
            Some(sides[index].representations[bubble.index()].into())
        })
    })
}
