//! The place/transition net with a place for each colour and a transition for each binding.

use foldhash::{HashMap, HashSet};

use super::language::{Truth, Value};
use super::{ColouredNet, Failure};
use crate::Budget;
use crate::net::{ArcKind, Marking, Net, NetBuilder, Node, Place, PlaceId, Semantics, Transition};
use crate::words::counted;

const MOST_NODES: usize = 500_000;
const MOST_ENDS: usize = 1_000;

/// What [`unfold`] makes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unfolded {
    /// Its markings and steps are the coloured net's markings and may-steps.
    pub net: Net,
    /// Its markings that count as finishing, also where the coloured net only implies them. Colours
    /// that never occur can spoil the shape that would imply them here.
    pub ends: Vec<Marking>,
    /// What it does not keep, one sentence each.
    pub warnings: Vec<String>,
}

struct Unfolder<'a> {
    net: &'a ColouredNet,
    budget: &'a Budget,
    builder: NetBuilder,
    /// For each coloured place, the place of each of its values.
    places: Vec<HashMap<Value, PlaceId>>,
    ids: HashSet<String>,
}

/// The net without colours that behaves as this one may.
pub fn unfold(net: &ColouredNet, budget: &Budget) -> Result<Unfolded, Failure> {
    let (skeleton, builder) = (net.skeleton(), NetBuilder::new(Semantics::PlaceTransition));
    let ids = skeleton.nodes().map(|node| skeleton.id(node).to_owned()).collect();
    let mut unfolder = Unfolder { net, budget, builder, places: Vec::new(), ids };
    skeleton.places().try_for_each(|place| unfolder.add_places(place))?;
    let mut warnings = unfolder.add_transitions()?;
    let ends = unfolder.ends().unwrap_or_else(|| {
        let most = counted(MOST_ENDS, "way");
        warnings.push(format!("The final marking is left out: it can be coloured in over {most}."));
        Vec::new()
    });
    let plain = unfolder.builder.build().map_err(|error| Failure::Refused(error.to_string()))?;
    let marking = |tokens: Vec<(PlaceId, u64)>| {
        let mut marking = Marking::empty(plain.place_count());
        tokens.into_iter().for_each(|(place, count)| marking[place] += count);
        marking
    };
    let ends: Vec<Marking> = ends.into_iter().map(marking).collect();
    let is_declared = skeleton.final_marking().is_some() || !net.exact_ends.is_empty();
    let net = if is_declared { plain.with_ends(ends.clone()) } else { plain };
    Ok(Unfolded { net, ends, warnings })
}

impl Unfolder<'_> {
    /// The id and the name of one of a node's copies; an only copy keeps the node's own.
    fn naming(
        &mut self,
        node: Node,
        copy: usize,
        copies: usize,
        detail: &str,
    ) -> Result<(String, String), Failure> {
        let (id, name) = (self.net.skeleton().id(node), self.net.skeleton().name(node));
        if copies == 1 {
            return Ok((id.to_owned(), name.to_owned()));
        }
        if self.ids.len() > MOST_NODES {
            return Err(Failure::Refused(format!(
                "the unfolding has more than {}",
                counted(MOST_NODES, "node")
            )));
        }
        let mut id = format!("{id}_{}", copy + 1);
        while !self.ids.insert(id.clone()) {
            id.push('_');
        }
        Ok((id, format!("{name} {detail}")))
    }

    /// An end that only counts tokens is one for each way to colour them. `None` if they are too many.
    fn ends(&self) -> Option<Vec<Vec<(PlaceId, u64)>>> {
        let (net, mut ends) = (self.net, Vec::new());
        for counts in net.goal().iter().chain(net.skeleton().other_ends()) {
            let mut ways = vec![Vec::new()];
            for (place, count) in counts.marked() {
                let mut copies: Vec<PlaceId> =
                    self.places[place.index()].values().copied().collect();
                copies.sort_unstable();
                let spread = spreads(count, &copies)?;
                (ends.len() + ways.len() * spread.len() <= MOST_ENDS).then_some(())?;
                let longer =
                    |way: &Vec<_>| Vec::from_iter(spread.iter().map(|it| [&way[..], it].concat()));
                ways = ways.iter().flat_map(longer).collect();
            }
            ends.extend(ways);
        }
        let exact = net.exact_ends.iter().filter_map(|end| {
            let copy = |(place, value, count): (PlaceId, &Value, u64)| {
                Some((*self.places[place.index()].get(value)?, count))
            };
            end.tokens().map(copy).collect::<Option<Vec<_>>>()
        });
        Some(ends.into_iter().chain(exact).collect())
    }

    fn add_places(&mut self, place: PlaceId) -> Result<(), Failure> {
        let (set, capacity) = (self.net.set(place), self.net.skeleton().place(place).capacity);
        let values = set.values()?;
        if capacity.is_some() && values.len() > 1 {
            return Err(Failure::Refused(format!(
                "the capacity of {} counts tokens of several colours",
                self.net.name(place)
            )));
        }
        let mut copies = HashMap::default();
        for (index, value) in values.iter().enumerate() {
            let (id, name) = self.naming(place.into(), index, values.len(), &set.show(value))?;
            let mut copy = Place::new(id, name);
            copy.capacity = capacity;
            copies.insert(value.clone(), self.builder.place(copy, 0));
        }
        for (value, count) in self.net.initial().on(place).entries() {
            copies.get(value).into_iter().for_each(|copy| self.builder.set_tokens(*copy, *count));
        }
        self.places.push(copies);
        Ok(self.budget.check()?)
    }

    fn add_transitions(&mut self) -> Result<Vec<String>, Failure> {
        let (net, mut unsure, mut failed, mut first_error, mut arcs) = (self.net, 0, 0, None, 0);
        for transition in net.skeleton().transitions() {
            let mut effects = net.effects(transition, self.budget, |error| {
                failed += 1;
                first_error.get_or_insert(error);
                Ok(())
            })?;
            effects.retain(|effect| effect.guard != Truth::False);
            for (index, effect) in effects.iter().enumerate() {
                let with = net.with(transition, &effect.values, |_| true);
                let (id, name) = self.naming(
                    transition.into(),
                    index,
                    effects.len(),
                    with.trim_start_matches(" with "),
                )?;
                let copy = self.builder.transition(Transition::new(
                    id,
                    name,
                    net.skeleton().label(transition).map(str::to_owned),
                ));
                unsure += usize::from(effect.guard == Truth::Unknown);
                for (flow, bag) in net.rule(transition).flows.iter().zip(&effect.bags) {
                    let places = &self.places[flow.place.index()];
                    let ends: Vec<(PlaceId, u64)> = match flow.kind {
                        ArcKind::Inhibitor if flow.threshold > 1 && places.len() > 1 => {
                            return Err(Failure::Refused(format!(
                                "the inhibitor arc at {} counts tokens of several colours",
                                net.name(flow.place)
                            )));
                        }
                        ArcKind::Inhibitor | ArcKind::Reset => {
                            places.values().map(|it| (*it, flow.threshold)).collect()
                        }
                        _ => bag
                            .entries()
                            .iter()
                            .filter_map(|(value, n)| Some((*places.get(value)?, *n)))
                            .collect(),
                    };
                    arcs += ends.len();
                    ends.into_iter().for_each(|(place, weight)| {
                        self.builder.arc(place, copy, flow.kind, weight)
                    });
                }
                self.budget.check_size(0, arcs * 256)?;
            }
        }
        let unsure = (unsure > 0)
            .then(|| format!("The guard ⊤ is taken as true for {}.", counted(unsure, "binding")));
        let failed = first_error.map(|it| {
            format!(
                "No transition is made for {} that would fail; for one, {it}.",
                counted(failed, "binding")
            )
        });
        Ok(unsure.into_iter().chain(failed).collect())
    }
}

/// Every way to put so many tokens on these places. `None` if they are too many.
fn spreads(count: u64, places: &[PlaceId]) -> Option<Vec<Vec<(PlaceId, u64)>>> {
    let (mut open, mut all) = (vec![(count, places, Vec::new())], Vec::new());
    while let Some((left, places, way)) = open.pop() {
        match places {
            _ if left == 0 => all.push(way),
            [] => {}
            [last] => all.push([&way[..], &[(*last, left)]].concat()),
            _ if left >= MOST_ENDS as u64 => return None,
            [first, rest @ ..] => open.extend((0..=left).map(|here| {
                let put = (here > 0).then_some((*first, here));
                (left - here, rest, way.iter().copied().chain(put).collect())
            })),
        }
        (all.len() + open.len() <= MOST_ENDS).then_some(())?;
    }
    Some(all)
}
