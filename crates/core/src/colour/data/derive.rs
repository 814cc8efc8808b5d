//! The abstract net that a concrete one has under an abstraction of its colour sets.

use std::sync::Arc;

use super::abstraction::{Mapper, rule_error};
use super::deriver::Deriver;
use super::preimages::preimages;
use super::{AbstractionError, SetRule};
use crate::Budget;
use crate::colour::language::{
    ColourSet, Declared, Diagnostic, Machine, Program, Variable, outline,
};
use crate::colour::{ColouredNet, Failure, Inscriptions, Site};

/// The abstract net's inscriptions, for the same skeleton. Each set with an `onto` is redefined
/// under its own name. A guard becomes ⊤ where the abstract values do not settle it; an arc that
/// they do not settle is refused. Inscriptions that still say the right thing are kept.
pub fn derive(
    net: &ColouredNet,
    rules: &[SetRule],
    budget: &Budget,
) -> Result<Inscriptions, AbstractionError> {
    let (declarations, program) = redeclared(&net.inscriptions.declarations, rules, budget)?;
    let (mut mapper, mut machine) =
        (Mapper::new(&net.program, &program, rules, budget), Machine::new(budget));
    let mut counterpart = |set: &Arc<ColourSet>| {
        let image =
            program.set(&set.name, &(0..0)).map_err(|error| rule_error(&set.name, error))?;
        Ok::<_, AbstractionError>((mapper.mapping(set, &image)?, image))
    };
    let places = net
        .skeleton()
        .places()
        .map(|it| counterpart(net.set(it)))
        .collect::<Result<Vec<_>, _>>()?;
    let variables =
        net.rules.iter().map(|rule| rule.variables.iter().map(|it| counterpart(&it.set)).collect());
    let variables = variables.collect::<Result<Vec<Vec<_>>, _>>()?;
    mapper.finish()?;
    let mut derived = Inscriptions { declarations, ..net.inscriptions.clone() };
    derived.tokens.resize(places.len(), String::new());
    derived.guards.resize(net.rules.len(), String::new());
    let mut all = Vec::new();
    for (place, (mapping, set)) in net.skeleton().places().zip(&places) {
        let tokens = mapping.of_bag(net.initial().on(place), &mut machine)?;
        if !net.inscriptions.text(Site::Tokens(place)).trim().is_empty()
            || (tokens.total() > 0 && set.size() != Some(1))
        {
            derived.tokens[place.index()] = tokens.show(set);
        }
        all.push(preimages(mapping, net.set(place), &mut machine)?);
    }
    for (transition, mappings) in net.skeleton().transitions().zip(&variables) {
        let pairs = net.rule(transition).variables.iter().zip(mappings);
        let variables = pairs
            .map(|(it, (_, set))| Variable { name: it.name.clone(), set: set.clone() })
            .collect();
        let deriver =
            Deriver { net, transition, program: &program, places: &places, variables, budget };
        deriver.write(&deriver.cases(mappings, &all)?, &mut derived)?;
    }
    Ok(derived)
}

/// The declarations with the sets redefined, and without what then makes no sense.
fn redeclared(
    text: &str,
    rules: &[SetRule],
    budget: &Budget,
) -> Result<(String, Program), AbstractionError> {
    let mut text = text.to_owned();
    for rule in rules.iter().filter(|rule| !rule.onto.trim().is_empty()) {
        let refusal = |message: String| rule_error(&rule.set, Diagnostic::new(&(0..0), message));
        let found = outline(&text)
            .into_iter()
            .rfind(|(_, it)| matches!(it, Declared::Set { name, .. } if *name == rule.set));
        let (span, _) =
            found.ok_or_else(|| refusal("the declarations have no such colour set".to_owned()))?;
        let declaration =
            format!("colset {} = {};", rule.set, rule.onto.trim().trim_end_matches(';'));
        text.replace_range(span.clone(), &declaration);
        let program = Program::compile(&text[..span.start + declaration.len()], budget)
            .map_err(Failure::from)?;
        if let Some((error, _)) =
            program.errors.iter().find(|(_, failed)| failed.start >= span.start)
        {
            return Err(refusal(format!("in its new definition, {}", error.message)));
        }
    }
    let failed = Program::compile(&text, budget).map_err(Failure::from)?.errors;
    for (_, span) in failed.into_iter().rev() {
        let end = span.end + usize::from(text[span.end..].starts_with('\n'));
        text.replace_range(span.start..end, "");
    }
    let program = Program::compile(&text, budget).map_err(Failure::from)?;
    Ok((text, program))
}
