//! Whether a data refinement is safe. Def. 8 of the paper constrains only guards; here outputs and
//! the matching of tokens must agree too, which makes abstraction of markings a refinement relation.

use foldhash::HashMap;

use super::Abstraction;
use super::preimages::{Preimages, find_tokens, inputs, preimages};
use crate::colour::effects::Effect;
use crate::colour::inscriptions::arc_title;
use crate::colour::language::{Machine, Truth};
use crate::colour::marking::Bag;
use crate::colour::rule::Flow;
use crate::colour::{ColouredNet, Failure, shortened};
use crate::net::{Node, PlaceId, TransitionId};
use crate::words::{listed, sentence};
use crate::{Budget, Method, Stopped, Verdict};

const EVERY_BINDING: Method = Method("every binding");

/// Which demand on a data refinement is broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BreachKind {
    /// A guard does not refine its abstract counterpart.
    Guard,
    /// The tokens that a step puts are not those of its abstract counterpart.
    Output,
    /// One net takes tokens whose counterparts the other cannot.
    Matching,
    /// An abstract colour stands for no concrete one.
    NotOnto,
    /// The abstract initial marking is not the abstraction of the concrete one.
    InitialMarking,
}

/// One spot at which a data refinement breaks a demand.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Breach {
    /// Which demand.
    pub kind: BreachKind,
    /// They are the same in both nets.
    pub nodes: Vec<Node>,
    /// It names the binding or the value.
    pub sentence: String,
}

/// Every verdict on a data refinement.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DataReport {
    /// Every marking of the concrete net then refines its abstraction.
    pub safe: Verdict<Breach>,
    /// Whether every abstract colour stands for some concrete one.
    pub onto: Verdict<Breach>,
    /// Whether the abstract initial marking is the abstraction of the concrete one.
    pub initial: Verdict<Breach>,
}

impl DataReport {
    /// Whether must-soundness passes to the concrete net, and may-soundness to the abstract one.
    pub fn carries_soundness(&self) -> bool {
        self.safe.holds() == Some(true) && self.onto.holds() == Some(true)
    }
}

fn breach(kind: BreachKind, nodes: Vec<Node>, clause: String) -> Option<Breach> {
    Some(Breach { kind, nodes, sentence: sentence(clause) })
}

/// Effects by the tokens that they need.
fn by_inputs(flows: &[Flow], effects: &[Effect]) -> HashMap<Vec<Bag>, Vec<usize>> {
    let mut grouped = HashMap::<_, Vec<usize>>::default();
    effects
        .iter()
        .enumerate()
        .for_each(|(index, it)| grouped.entry(inputs(flows, &it.bags)).or_default().push(index));
    grouped
}

impl Abstraction<'_> {
    /// Tries every binding of every transition, reachable or not, so the colour sets must be finite.
    pub fn check(&self, budget: &Budget) -> DataReport {
        let verdict = |found: Result<Option<Breach>, Failure>| match found {
            Ok(found) => Verdict::from_search(EVERY_BINDING, Ok::<_, Stopped>(found)),
            Err(failure) => Verdict::Undecided(failure.into()),
        };
        let (skeleton, mut machine) = (self.concrete.skeleton(), Machine::new(budget));
        let all =
            skeleton.places().map(|it| preimages(self.at(it), self.concrete.set(it), &mut machine));
        let all = all.collect::<Result<Vec<_>, _>>();
        let all = || all.as_deref().map_err(Failure::clone);
        let first_breach = |all| {
            skeleton
                .transitions()
                .find_map(|it| self.transition_breach(it, all, budget).transpose())
                .transpose()
        };
        DataReport {
            safe: verdict(all().and_then(first_breach)),
            onto: verdict(all().and_then(|all| self.missed_value(all))),
            initial: verdict(self.initial_breach(budget)),
        }
    }

    fn missed_value(&self, preimages: &[Preimages]) -> Result<Option<Breach>, Failure> {
        for (place, preimages) in self.abstracted.skeleton().places().zip(preimages) {
            let (set, name) = (self.abstracted.set(place), self.abstracted.name(place));
            let missed = match set.values() {
                Ok(values) => values
                    .iter()
                    .find(|it| !preimages.contains_key(it))
                    .map(|it| shortened(set.show(it))),
                Err(_) if set.size().is_some() => Some(format!("most of “{}”", set.name)),
                Err(fault) => return Err(fault.into()),
            };
            if let Some(missed) = missed {
                return Ok(breach(
                    BreachKind::NotOnto,
                    vec![place.into()],
                    format!("on {name}, no concrete value is abstracted to {missed}"),
                ));
            }
        }
        Ok(None)
    }

    fn initial_breach(&self, budget: &Budget) -> Result<Option<Breach>, Failure> {
        let (image, net) = (self.of_marking(self.concrete.initial(), budget)?, self.abstracted);
        Ok(net.skeleton().places().find(|it| image.on(*it) != net.initial().on(*it)).and_then(|place| {
            let [ours, theirs] = [&image, net.initial()].map(|it| shown(net, place, it.on(place)));
            let clause = format!("the first tokens on {} are abstracted to {ours}, and the abstract net has {theirs}", net.name(place));
            breach(BreachKind::InitialMarking, vec![place.into()], clause)
        }))
    }

    fn transition_breach(
        &self,
        transition: TransitionId,
        preimages: &[Preimages],
        budget: &Budget,
    ) -> Result<Option<Breach>, Failure> {
        let (flows, mut machine) = (&self.concrete.rule(transition).flows, Machine::new(budget));
        let (below, above) = (
            self.concrete.effects(transition, budget, Err)?,
            self.abstracted.effects(transition, budget, Err)?,
        );
        let (below_by_inputs, above_by_inputs) =
            (by_inputs(flows, &below), by_inputs(flows, &above));
        let mut images = Vec::new();
        for effect in &below {
            let bags = flows
                .iter()
                .zip(&effect.bags)
                .map(|(flow, bag)| self.at(flow.place).of_bag(bag, &mut machine));
            images.push(bags.collect::<Result<Vec<_>, _>>()?);
        }
        let allowed: foldhash::HashSet<&[Bag]> =
            above.iter().filter(|it| it.guard != Truth::False).map(|it| &it.bags[..]).collect();
        let unallowed = below
            .iter()
            .zip(&images)
            .find(|(it, image)| it.guard != Truth::False && !allowed.contains(&image[..]));
        if let Some((effect, image)) = unallowed {
            let rivals = above_by_inputs
                .get(&inputs(flows, image))
                .into_iter()
                .flatten()
                .map(|it| &above[*it]);
            return Ok(match rivals.max_by_key(|it| it.guard != Truth::False) {
                Some(rival) => self.disagreement(transition, effect, image, rival),
                None => self.unmatched(
                    transition,
                    self.abstracted,
                    &inputs(flows, image),
                    "abstract",
                    self.concrete,
                    effect,
                ),
            });
        }
        for promise in above.iter().filter(|it| it.guard == Truth::True) {
            let rivals =
                |tokens: &[Bag]| below_by_inputs.get(tokens).into_iter().flatten().copied();
            let keeps =
                |index: usize| below[index].guard == Truth::True && images[index] == promise.bags;
            if let Some(tokens) =
                find_tokens(flows, &promise.bags, preimages, budget, |it| rivals(it).any(keeps))?
            {
                return Ok(
                    match rivals(&tokens)
                        .max_by_key(|it| (images[*it] == promise.bags, below[*it].guard))
                    {
                        Some(index) => {
                            self.disagreement(transition, &below[index], &images[index], promise)
                        }
                        None => self.unmatched(
                            transition,
                            self.concrete,
                            &tokens,
                            "concrete",
                            self.abstracted,
                            promise,
                        ),
                    },
                );
            }
        }
        Ok(None)
    }

    /// For two bindings that take corresponding tokens and do not correspond.
    fn disagreement(
        &self,
        transition: TransitionId,
        below: &Effect,
        image: &[Bag],
        above: &Effect,
    ) -> Option<Breach> {
        let (net, flows) = (self.concrete, &self.concrete.rule(transition).flows);
        let (ours, theirs) = (
            net.with(transition, &below.values, |_| true),
            self.abstracted.with(transition, &above.values, |_| true),
        );
        let both_fire = below.guard != Truth::False && above.guard != Truth::False;
        let Some(index) = (0..flows.len()).find(|it| both_fire && image[*it] != above.bags[*it])
        else {
            let [is, should] =
                [below.guard, above.guard].map(|it| ["false", "⊤", "true"][it as usize]);
            let clause = format!(
                "the guard of {} is {is}{ours}, and the abstract guard is {should}{theirs}",
                net.name(transition)
            );
            return breach(BreachKind::Guard, vec![transition.into()], clause);
        };
        let place = flows[index].place;
        let clause = format!(
            "{} writes {}{ours}, which is abstracted to {}, and the abstract arc writes {}{theirs}",
            arc_title(net.skeleton(), place, transition, flows[index].kind),
            shown(net, place, &below.bags[index]),
            shown(self.abstracted, place, &image[index]),
            shown(self.abstracted, place, &above.bags[index]),
        );
        breach(BreachKind::Output, vec![transition.into(), place.into()], clause)
    }

    /// For tokens that `net` cannot take, though `other` takes their counterparts under `effect`.
    fn unmatched(
        &self,
        transition: TransitionId,
        net: &ColouredNet,
        tokens: &[Bag],
        which: &str,
        other: &ColouredNet,
        effect: &Effect,
    ) -> Option<Breach> {
        let taken =
            net.rule(transition).flows.iter().zip(tokens).filter(|(_, bag)| bag.total() > 0);
        let named = listed(taken.clone().map(|(flow, bag)| {
            format!("{} from {}", shown(net, flow.place, bag), net.name(flow.place))
        }));
        let nodes = [transition.into()]
            .into_iter()
            .chain(taken.map(|(flow, _)| flow.place.into()))
            .collect();
        let (name, with) = (net.name(transition), other.with(transition, &effect.values, |_| true));
        breach(
            BreachKind::Matching,
            nodes,
            format!("the {which} {name} cannot take {named}, though its counterpart fires{with}"),
        )
    }
}

fn shown(net: &ColouredNet, place: PlaceId, bag: &Bag) -> String {
    shortened(bag.show(net.set(place)))
}
