//! The abstract guard and arcs of one transition.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::abstraction::Mapping;
use super::preimages::{Preimages, find_tokens, inputs};
use super::tables::{Row, as_expression};
use crate::Budget;
use crate::colour::effects::all_bindings;
use crate::colour::language::{Checker, ColourSet, Machine, Program, Truth, Value, Variable};
use crate::colour::marking::Bag;
use crate::colour::multiset::Multiset;
use crate::colour::rule::{compile_guard, test};
use crate::colour::{ColouredNet, Failure, Inscriptions, Site, shortened};
use crate::net::TransitionId;

/// The abstraction of a colour set, and its abstract set.
pub(super) type Counterpart = (Arc<Mapping>, Arc<ColourSet>);

/// What the concrete bindings with one abstraction have in common.
pub(super) struct Case {
    guard: Truth,
    /// The first of them that may fire, and the abstraction of what each arc then carries.
    sample: Option<(Box<[Value]>, Vec<Bag>)>,
    /// The same by flows, if one must fire.
    promise: Option<Vec<Bag>>,
}

pub(super) struct Deriver<'a> {
    pub(super) net: &'a ColouredNet,
    pub(super) transition: TransitionId,
    pub(super) program: &'a Program,
    pub(super) places: &'a [Counterpart],
    /// With their abstract sets.
    pub(super) variables: Vec<Variable>,
    pub(super) budget: &'a Budget,
}

impl Deriver<'_> {
    /// Each arc's position among the inscriptions, its multiset, and its place's counterpart.
    fn arcs(&self) -> impl Iterator<Item = (usize, &Multiset, &Counterpart)> {
        let flows = self.net.rule(self.transition).flows.iter();
        flows.flat_map(|flow| {
            flow.arcs.iter().map(|(index, it)| (*index, it, &self.places[flow.place.index()]))
        })
    }

    pub(super) fn cases(
        &self,
        mappings: &[Counterpart],
        preimages: &[Preimages],
    ) -> Result<HashMap<Vec<Value>, Case>, Failure> {
        let (flows, mut machine) =
            (&self.net.rule(self.transition).flows, Machine::new(self.budget));
        let (mut cases, mut kept) = (
            HashMap::<Vec<Value>, Case>::default(),
            HashMap::<Vec<Bag>, HashSet<Vec<Bag>>>::default(),
        );
        for effect in self.net.effects(self.transition, self.budget, Err)? {
            let key = effect
                .values
                .iter()
                .zip(mappings)
                .map(|(value, (it, _))| it.apply(value, &mut machine));
            let case = cases.entry(key.collect::<Result<_, _>>()?).or_insert(Case {
                guard: effect.guard,
                sample: None,
                promise: None,
            });
            if case.guard != effect.guard {
                case.guard = Truth::Unknown;
            }
            if effect.guard == Truth::False {
                continue;
            }
            machine.variables = effect.values.to_vec();
            let carried = self.arcs().map(|(_, multiset, (mapping, _))| {
                mapping.of_bag(&evaluated(multiset, &mut machine)?, &mut machine)
            });
            let carried = carried.collect::<Result<Vec<_>, _>>()?;
            let (first, expected) =
                case.sample.get_or_insert_with(|| (effect.values.clone(), carried.clone()));
            if let Some(((index, _, (_, set)), bags)) =
                self.arcs().zip(expected.iter().zip(&carried)).find(|(_, (a, b))| a != b)
            {
                let [one, other] =
                    [(&*first, bags.0), (&effect.values, bags.1)].map(|(values, bag)| {
                        shortened(bag.show(set)) + &self.net.with(self.transition, values, |_| true)
                    });
                let arc = self.net.inscriptions.title(self.net.skeleton(), Site::Arc(index));
                return Err(Failure::Refused(format!(
                    "the abstraction does not settle {arc}: it is {one} but {other}, and the two bindings are abstracted alike"
                )));
            }
            if effect.guard == Truth::True {
                let image = flows
                    .iter()
                    .zip(&effect.bags)
                    .map(|(flow, bag)| self.places[flow.place.index()].0.of_bag(bag, &mut machine));
                let image = case.promise.insert(image.collect::<Result<_, _>>()?);
                kept.entry(image.clone()).or_default().insert(inputs(flows, &effect.bags));
            }
        }
        // Tokens that match abstractly need not match concretely, and then nothing can be promised.
        for case in cases.values_mut().filter(|case| case.guard == Truth::True) {
            if let Some(promise) = &case.promise
                && find_tokens(flows, promise, preimages, self.budget, |it| {
                    kept[promise].contains(it)
                })?
                .is_some()
            {
                case.guard = Truth::Unknown;
            }
        }
        Ok(cases)
    }

    pub(super) fn write(
        &self,
        cases: &HashMap<Vec<Value>, Case>,
        derived: &mut Inscriptions,
    ) -> Result<(), Failure> {
        let bindings: Vec<Vec<Value>> =
            all_bindings(&self.variables, &self.net.name(self.transition))?.collect();
        let guards: Vec<(&[Value], Truth)> = bindings
            .iter()
            .map(|it| (&it[..], cases.get(it).map_or(Truth::False, |case| case.guard)))
            .collect();
        let guard = &mut derived.guards[self.transition.index()];
        if !self.guard_says(guard, &guards) {
            let rows: Vec<Row> = guards
                .iter()
                .map(|(values, it)| (*values, Value::Truth(*it).to_string()))
                .collect();
            *guard =
                as_expression(&self.variables, &rows).filter(|it| it != "true").unwrap_or_default();
        }
        for (position, (index, _, (_, set))) in self.arcs().enumerate() {
            let samples = bindings
                .iter()
                .filter_map(|it| Some((&it[..], &cases.get(it)?.sample.as_ref()?.1[position])));
            let (samples, arc) = (samples.collect::<Vec<_>>(), &mut derived.arcs[index]);
            if !self.arc_says(&arc.expression, arc.weight, set, &samples) {
                let mut names = self
                    .variables
                    .iter()
                    .map(|it| it.name.to_string())
                    .filter(|_| set.size() != Some(1));
                let all_single =
                    samples.iter().all(|(_, bag)| bag.total() == 1 && !bag.show(set).contains('`'));
                let show = |bag: &Bag| {
                    if all_single || bag.total() != 1 {
                        bag.show(set)
                    } else {
                        bag.terms(set).collect()
                    }
                };
                let rows: Vec<Row> =
                    samples.iter().map(|(values, bag)| (*values, show(bag))).collect();
                let simple =
                    names.find(|name| !samples.is_empty() && self.arc_says(name, 1, set, &samples));
                arc.expression = simple
                    .or_else(|| as_expression(&self.variables, &rows))
                    .unwrap_or_else(|| "empty".to_owned());
                arc.weight = 1;
            }
        }
        Ok(self.budget.check()?)
    }

    fn guard_says(&self, text: &str, expected: &[(&[Value], Truth)]) -> bool {
        let (mut checker, mut machine) = (
            Checker::for_transition(self.program, self.variables.clone()),
            Machine::new(self.budget),
        );
        let Ok(conjuncts) = compile_guard(&mut checker, text) else { return false };
        checker.variables().len() == self.variables.len()
            && expected.iter().all(|(values, truth)| {
                machine.variables = values.to_vec();
                let found = conjuncts.iter().try_fold(Truth::True, |so_far, it| match so_far {
                    Truth::False => Ok(so_far),
                    _ => test(&it.code, it.is_list, &mut machine).map(|next| next.min(so_far)),
                });
                found == Ok(*truth)
            })
    }

    fn arc_says(
        &self,
        text: &str,
        weight: u64,
        set: &ColourSet,
        expected: &[(&[Value], &Bag)],
    ) -> bool {
        let (mut checker, mut machine) = (
            Checker::for_transition(self.program, self.variables.clone()),
            Machine::new(self.budget),
        );
        let Ok(multiset) = Multiset::compile(&mut checker, text, weight, set) else { return false };
        checker.variables().len() == self.variables.len()
            && expected.iter().all(|(values, bag)| {
                machine.variables = values.to_vec();
                evaluated(&multiset, &mut machine).as_ref() == Ok(bag)
            })
    }
}

fn evaluated(multiset: &Multiset, machine: &mut Machine) -> Result<Bag, Failure> {
    let mut entries = Vec::new();
    multiset.add_to(&mut entries, machine)?;
    Ok(Bag::new(entries)?)
}
