//! Finding the bindings under which a transition is enabled.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::language::{Code, Fault, Machine, Truth, Value};
use super::marking::{Entries, normalise};
use super::rule::{Binder, Rule, Stage, test};
use super::{ColouredMarking, ColouredNet, Failure, Site, Step, shortened};
use crate::net::{ArcKind, PlaceId, TransitionId};
use crate::{Budget, Stopped};

/// How many parts of values a search keeps, so as not to evaluate an arc twice.
const MOST_REMEMBERED: usize = 500_000;

pub(super) type Carried = Rc<[Entries]>;

/// A step, with what each of its transition's flows carries.
pub(super) type Found = (Step, Carried);

/// Keeps its buffers from one search to the next.
pub(super) struct Firing<'a> {
    net: &'a ColouredNet,
    transition: TransitionId,
    machine: Machine<'a>,
    /// For each transition, what its flows carry under the bindings that have fired before.
    known: Vec<HashMap<Box<[Value]>, Carried>>,
    known_parts: usize,
    matched: Vec<Value>,
    pub(super) found: Vec<Found>,
    bytes: usize,
    pub(super) explains: bool,
    /// The token for each stage that takes one, while all tokens are assumed to be there.
    assumed: Option<Vec<Value>>,
    /// What stopped the binding that got through the most stages.
    pub(super) obstacle: Option<(usize, String, Option<PlaceId>)>,
}

impl<'a> Firing<'a> {
    pub(super) fn new(net: &'a ColouredNet, budget: &'a Budget) -> Self {
        let (known, matched, found) =
            (vec![HashMap::default(); net.rules.len()], Vec::new(), Vec::new());
        let (transition, machine) = (TransitionId::new(0), Machine::new(budget));
        Self {
            net,
            transition,
            machine,
            known,
            known_parts: 0,
            matched,
            found,
            bytes: 0,
            explains: false,
            assumed: None,
            obstacle: None,
        }
    }

    fn rule(&self) -> &'a Rule {
        self.net.rule(self.transition)
    }

    /// Adds the transition's steps to those found.
    pub(super) fn search(
        &mut self,
        marking: &ColouredMarking,
        transition: TransitionId,
    ) -> Result<(), Failure> {
        self.transition = transition;
        if self.found.is_empty() {
            self.bytes = 0;
        }
        for flow in &self.rule().flows {
            let held = marking.on(flow.place).total();
            if held == 0 && flow.always_needs_a_token() {
                return self
                    .reject(0, Some(flow.place), |_, place| format!("lacks a token on {place}"));
            }
            if flow.kind == ArcKind::Inhibitor && held >= flow.threshold {
                return self
                    .reject(0, Some(flow.place), |_, place| format!("is inhibited by {place}"));
            }
        }
        self.machine.variables.resize(self.rule().variables.len(), Value::Unit);
        self.descend(marking, 0, Truth::True)
    }

    /// The transition's steps that start from these tokens, in a marking that has all else they
    /// need. An error may be one of a step that no marking enables.
    pub(super) fn assuming(
        &mut self,
        transition: TransitionId,
        tokens: Vec<Value>,
    ) -> Result<Vec<Found>, Failure> {
        (self.transition, self.assumed, self.bytes) = (transition, Some(tokens), 0);
        self.machine.variables.resize(self.rule().variables.len(), Value::Unit);
        let searched = self.descend(&ColouredMarking::default(), 0, Truth::True);
        self.assumed = None;
        let found = std::mem::take(&mut self.found);
        searched.map(|()| found)
    }

    /// `why` is given the binding so far and the place's name.
    fn reject(
        &mut self,
        stage: usize,
        place: Option<PlaceId>,
        why: impl FnOnce(&str, &str) -> String,
    ) -> Result<(), Failure> {
        if self.explains && self.obstacle.as_ref().is_none_or(|(furthest, ..)| stage > *furthest) {
            let name = place.map(|place| self.net.name(place)).unwrap_or_default();
            self.obstacle = Some((stage, why(&self.with(stage), &name), place));
        }
        Ok(())
    }

    fn with(&self, stage: usize) -> String {
        let bound = self.rule().bound_after(stage);
        self.net.with(self.transition, &self.machine.variables, |index| bound[index])
    }

    fn descend(
        &mut self,
        marking: &ColouredMarking,
        mut stage: usize,
        mut truth: Truth,
    ) -> Result<(), Failure> {
        let (rule, guard) = (self.rule(), Site::Guard(self.transition));
        while let Some(Stage::Test(code, is_list)) = rule.stages.get(stage) {
            let mut best = Truth::False;
            let see = |found: Truth| {
                best = best.max(found);
                best != Truth::True
            };
            match self.machine.each_way(|it| test(code, *is_list, it), see).map(|()| best) {
                Ok(Truth::False) => {
                    return self
                        .reject(stage, None, |with, _| format!("has a guard that is false{with}"));
                }
                Ok(found) => (stage, truth) = (stage + 1, truth.min(found)),
                Err(fault) => return self.fail(marking, stage, guard, fault),
            }
        }
        let outcome = match rule.stages.get(stage) {
            Some(Stage::Take(_, binder)) if let Some(tokens) = &self.assumed => {
                let token = tokens[stage].clone();
                self.try_each(marking, stage, truth, binder, [&token])?
            }
            Some(Stage::Take(place, binder)) => {
                let tokens = marking.on(*place).entries().iter().map(|(value, _)| value);
                self.reject(stage, Some(*place), |with, place| {
                    format!("finds no token that fits on {place}{with}")
                })?;
                self.try_each(marking, stage, truth, binder, tokens)?
            }
            Some(Stage::Solve(code, binder)) => match self.outcomes(code) {
                Ok(values) if values.iter().any(Value::is_vague) => Err(Fault::Vague),
                Ok(values) => {
                    self.reject(stage, None, |with, _| format!("has a guard that is false{with}"))?;
                    self.try_each(marking, stage, truth, binder, &values)?
                }
                Err(fault) => Err(fault),
            },
            Some(Stage::Each(index)) => {
                for value in rule.variables[*index].set.values()?.iter() {
                    self.machine.restart()?;
                    self.machine.variables[*index] = value.clone();
                    self.descend(marking, stage + 1, truth)?;
                }
                Ok(())
            }
            _ => return self.fire_each_way(marking, truth),
        };
        outcome.or_else(|fault| self.fail(marking, stage, guard, fault))
    }

    fn outcomes(&mut self, code: &Code) -> Result<Vec<Value>, Fault> {
        let mut values = Vec::new();
        let see = |value| {
            values.push(value);
            true
        };
        self.machine.each_way(|it| it.evaluate(code), see)?;
        values.sort();
        values.dedup();
        Ok(values)
    }

    /// Random choices on the arcs make one step for each distinct effect.
    fn fire_each_way(&mut self, marking: &ColouredMarking, truth: Truth) -> Result<(), Failure> {
        let before = self.found.len();
        self.machine.first_way();
        self.fire(marking, truth)?;
        while self.machine.next_way() {
            self.fire(marking, truth)?;
        }
        if self.found.len() > before + 1 {
            let (mut seen, all) = (HashSet::default(), self.found.split_off(before));
            self.found.extend(all.into_iter().filter(|(_, carried)| seen.insert(carried.clone())));
        }
        Ok(())
    }

    /// The inner error is one of this stage; the outer comes from further on.
    fn try_each<'v>(
        &mut self,
        marking: &ColouredMarking,
        stage: usize,
        truth: Truth,
        binder: &Binder,
        values: impl IntoIterator<Item = &'v Value>,
    ) -> Result<Result<(), Fault>, Failure> {
        let mut seen = None::<HashSet<Vec<Value>>>;
        for value in values {
            match self.bind(binder, value) {
                Ok(true)
                    if binder.is_exact
                        || seen.get_or_insert_default().insert(self.matched.clone()) =>
                {
                    self.descend(marking, stage + 1, truth)?;
                }
                Ok(_) => {}
                Err(fault) => return Ok(Err(fault)),
            }
        }
        Ok(Ok(()))
    }

    fn bind(&mut self, binder: &Binder, value: &Value) -> Result<bool, Fault> {
        self.machine.restart()?;
        self.matched.clear();
        if !binder.pattern.matches(value, &mut self.matched, &mut 0)? {
            return Ok(false);
        }
        let variables = &self.rule().variables;
        for (&(index, is_new), part) in binder.variables.iter().zip(&self.matched) {
            if is_new && variables[index].set.contains(part, &mut self.machine)? {
                self.machine.variables[index] = part.clone();
            } else if is_new || self.machine.variables[index] != *part {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// An error counts only for a binding whose tokens are there, as far as that can be told.
    fn fail(
        &mut self,
        marking: &ColouredMarking,
        stage: usize,
        site: Site,
        fault: Fault,
    ) -> Result<(), Failure> {
        let bound = self.rule().bound_after(stage);
        let is_real = self.assumed.is_none();
        for flow in self.rule().flows.iter().filter(|flow| is_real && flow.needs_tokens()) {
            let (terms, mut wanted) = (flow.arcs.iter().flat_map(|(_, it)| &it.terms), Vec::new());
            for term in terms.filter(|term| term.uses.iter().all(|it| bound[*it])) {
                // A term that fails too asks for nothing that could be missing.
                let _ = term.add_to(&mut wanted, &mut self.machine);
            }
            let is_lacking =
                normalise(&mut wanted).is_ok() && marking.on(flow.place).lacks(&wanted).is_some();
            if is_lacking && !matches!(fault, Fault::Stopped(_)) {
                return self.reject(stage, Some(flow.place), |_, place| {
                    format!("lacks a token on {place}")
                });
            }
        }
        Err(self.net.failure(self.transition, &self.with(stage), site, fault))
    }

    fn remember(&mut self, carried: Carried) -> Carried {
        if self.known_parts < MOST_REMEMBERED && self.assumed.is_none() {
            let values =
                carried.iter().flatten().map(|(value, _)| value).chain(&self.machine.variables);
            self.known_parts += carried.len() + values.map(Value::size).sum::<usize>();
            self.known[self.transition.index()]
                .insert(self.machine.variables[..].into(), carried.clone());
        }
        carried
    }

    fn fire(&mut self, marking: &ColouredMarking, truth: Truth) -> Result<(), Failure> {
        let (rule, net) = (self.rule(), self.net);
        let stage = rule.stages.len();
        let known = self.known[self.transition.index()].get(&self.machine.variables[..]).cloned();
        let mut fresh = vec![Vec::new(); if known.is_some() { 0 } else { rule.flows.len() }];
        for is_input in [true, false] {
            for (index, flow) in
                rule.flows.iter().enumerate().filter(|(_, it)| it.needs_tokens() == is_input)
            {
                if let Some(Err((site, fault))) =
                    fresh.get_mut(index).map(|it| net.carry(flow, it, &mut self.machine))
                {
                    return self.fail(marking, stage, site, fault);
                }
                let carried = &known.as_deref().unwrap_or(&fresh)[index];
                if is_input
                    && self.assumed.is_none()
                    && let Some((value, count)) = marking.on(flow.place).lacks(carried)
                {
                    let wanted = || shortened(net.set(flow.place).show(value));
                    return self.reject(stage + 1, Some(flow.place), |_, place| {
                        format!("lacks {count}`{} on {place}", wanted())
                    });
                }
            }
        }
        self.bytes += 64 + size_of_val(&self.machine.variables[..]);
        self.bytes +=
            fresh.iter().flatten().map(|(value, _)| 32 + value.own_bytes()).sum::<usize>();
        if self.bytes > self.machine.budget().memory() {
            return Err(Stopped::Memory.into());
        }
        let way = self.machine.way();
        let carried = known.unwrap_or_else(|| {
            if way.is_some() { fresh.into() } else { self.remember(fresh.into()) }
        });
        if self.assumed.is_none()
            && let Some(full) = net.overfilled(marking, &rule.flows, &carried)?
        {
            return self
                .reject(stage + 1, Some(full), |_, place| format!("would overfill {place}"));
        }
        let values =
            self.machine.variables.iter().cloned().chain(way.map(|it| Value::Int(it as i64)));
        let (values, is_must) = (values.collect(), truth == Truth::True);
        self.found.push((Step { transition: self.transition, values, is_must }, carried));
        Ok(())
    }
}
