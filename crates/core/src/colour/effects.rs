//! Every binding of a transition, whatever the marking, for nets whose colour sets are finite.

use std::sync::Arc;

use super::language::{Machine, Truth, Value, Variable};
use super::marking::Bag;
use super::net::check_members;
use super::rule::{Stage, test};
use super::{ColouredNet, Failure, Site};
use crate::Budget;
use crate::net::TransitionId;
use crate::words::grouped;

const MOST_BINDINGS: u64 = 1_000_000;

/// What a transition does under one binding.
#[derive(Clone, Debug)]
pub(super) struct Effect {
    pub(super) values: Box<[Value]>,
    pub(super) guard: Truth,
    /// What each flow carries; outputs are left empty under a false guard.
    pub(super) bags: Vec<Bag>,
}

/// Every way to give the variables values; the last variable changes fastest.
pub(super) fn all_bindings(
    variables: &[Variable],
    owner: &str,
) -> Result<impl Iterator<Item = Vec<Value>> + use<>, Failure> {
    let choices =
        variables.iter().map(|it| it.set.values()).collect::<Result<Vec<Arc<[Value]>>, _>>()?;
    let count = choices.iter().fold(1_u64, |count, it| count.saturating_mul(it.len() as u64));
    if count > MOST_BINDINGS {
        return Err(Failure::Refused(format!(
            "{owner} has more than {} bindings",
            grouped(MOST_BINDINGS)
        )));
    }
    Ok((0..count as usize).map(move |mut rest| {
        let mut values = vec![Value::Unit; choices.len()];
        for (value, choice) in values.iter_mut().zip(&choices).rev() {
            (*value, rest) = (choice[rest % choice.len()].clone(), rest / choice.len());
        }
        values
    }))
}

impl ColouredNet {
    /// Passes over the bindings that ask for tokens which no marking holds. One whose evaluation
    /// fails is given to `on_error`, which may let the listing go on.
    pub(super) fn effects(
        &self,
        transition: TransitionId,
        budget: &Budget,
        mut on_error: impl FnMut(Failure) -> Result<(), Failure>,
    ) -> Result<Vec<Effect>, Failure> {
        if self.has_priorities() {
            return Err(Failure::Refused(
                "its transitions have priorities, so no binding can be judged alone".to_owned(),
            ));
        }
        let (mut machine, mut effects, mut bytes) = (Machine::new(budget), Vec::new(), 0);
        for values in all_bindings(&self.rule(transition).variables, &self.name(transition))? {
            machine.variables = values;
            match self.effect(transition, &mut machine) {
                Ok(Some(effect)) => {
                    bytes += 200
                        + size_of_val(&*effect.values)
                        + effect.bags.iter().map(|it| 8 + it.own_bytes()).sum::<usize>();
                    effects.push(effect);
                }
                Ok(None) => {}
                Err(error) if machine.has_met_choice() => {
                    return Err(Failure::Refused(error.to_string()));
                }
                Err(error @ Failure::Error { .. }) => on_error(error)?,
                Err(other) => return Err(other),
            }
            budget.check_size(0, bytes)?;
        }
        Ok(effects)
    }

    fn effect(
        &self,
        transition: TransitionId,
        machine: &mut Machine,
    ) -> Result<Option<Effect>, Failure> {
        let (rule, values) = (self.rule(transition), Box::<[Value]>::from(&machine.variables[..]));
        let failed = |site, fault| {
            self.failure(transition, &self.with(transition, &values, |_| true), site, fault)
        };
        let mut guard = Truth::True;
        for stage in &rule.stages {
            if let (Stage::Test(code, is_list), true) = (stage, guard != Truth::False) {
                guard = guard.min(
                    test(code, *is_list, machine)
                        .map_err(|it| failed(Site::Guard(transition), it))?,
                );
            }
        }
        let mut bags = vec![Bag::default(); rule.flows.len()];
        for is_input in
            [true, false].into_iter().filter(|is_input| *is_input || guard != Truth::False)
        {
            for (flow, bag) in
                rule.flows.iter().zip(&mut bags).filter(|(it, _)| it.needs_tokens() == is_input)
            {
                let mut entries = Vec::new();
                match self.carry(flow, &mut entries, machine) {
                    Err(_) if guard == Truth::False => return Ok(None),
                    outcome => outcome.map_err(|(site, fault)| failed(site, fault))?,
                }
                if is_input && check_members(self.set(flow.place), &entries, machine).is_err() {
                    return Ok(None);
                }
                *bag = Bag::new(entries)?;
            }
        }
        Ok(Some(Effect { values, guard, bags }))
    }
}
