//! The place/transition net with a place for each colour and a transition for each binding.

use foldhash::{HashMap, HashSet};

use super::language::{Truth, Value};
use super::{ColouredNet, Failure};
use crate::Budget;
use crate::net::{ArcKind, Net, NetBuilder, Node, Place, PlaceId, Semantics, Transition};
use crate::words::counted;

const MOST_NODES: usize = 500_000;

/// What [`unfold`] makes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unfolded {
    /// Its markings and steps are the coloured net's markings and may-steps.
    pub net: Net,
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
    if let Some(counts) = skeleton.final_marking() {
        if counts.marked().all(|(place, _)| net.set(place).size() == Some(1)) {
            let places = &unfolder.places;
            unfolder.builder.finish_with(
                counts
                    .marked()
                    .flat_map(|(place, n)| places[place.index()].values().map(move |it| (*it, n))),
            );
        } else {
            warnings.push("The final marking allows any colours, so it is left out.".to_owned());
        }
    }
    let net = unfolder.builder.build().map_err(|error| Failure::Refused(error.to_string()))?;
    Ok(Unfolded { net, warnings })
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
