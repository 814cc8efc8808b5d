//! The functions and constants that need no declaration. None has a side effect.

mod lists;
mod numbers;
mod scalars;

use std::sync::{Arc, LazyLock};

use foldhash::HashMap;

use super::code::Body;
use super::parser::Parser;
use super::syntax::TypeExpr;
use super::types::Scheme;
use super::value::{Constructor, Form};
use super::{Checker, Diagnostic, Entry, Fault, Machine, Program, Span, Truth, Value};

type Outcome = Result<Value, Fault>;
/// Its arguments come with their tuples spread out.
type Implementation = fn(&mut Machine, &[Value]) -> Outcome;
/// The names, separated by spaces, the type and the implementation.
type Definition = (&'static str, &'static str, Implementation);

#[derive(Debug)]
pub(in crate::colour) struct Native {
    pub(super) scheme: Scheme,
    /// For each curried parameter, whether it is a tuple.
    tupled: Vec<bool>,
    accepts_unknown: bool,
    run: Implementation,
}

impl Native {
    pub(super) fn parameters(&self) -> usize {
        self.tupled.len()
    }

    pub(super) fn spread(&self, arguments: Vec<Value>) -> Vec<Value> {
        if !self.tupled.contains(&true) {
            return arguments;
        }
        let parts = arguments.iter().zip(&self.tupled);
        parts
            .flat_map(|(it, tupled)| if *tupled { it.items() } else { std::slice::from_ref(it) })
            .cloned()
            .collect()
    }

    pub(super) fn call(&self, machine: &mut Machine, arguments: &[Value]) -> Outcome {
        if !self.accepts_unknown && arguments.iter().any(Value::is_vague) {
            return Err(Fault::Vague);
        }
        (self.run)(machine, arguments)
    }
}

/// One end of a uniform distribution. No inscription can spell this name.
pub(super) const EXTREME: &str = "uniform?";

static NATIVES: LazyLock<HashMap<&str, Native>> = LazyLock::new(|| {
    let program = Program::empty();
    let definitions =
        scalars::DEFINITIONS.iter().chain(lists::DEFINITIONS).chain(numbers::DEFINITIONS);
    let named = definitions
        .flat_map(|(names, ty, run)| names.split(' ').map(move |name| (name, *ty, *run)));
    let natives = named.filter_map(|(name, ty, run)| {
        let (scheme, tupled) = signature(&program, ty)?;
        let accepts_unknown = matches!(name, "not" | "=" | "<>");
        Some((name, Native { scheme, tupled, accepts_unknown, run }))
    });
    natives.collect()
});

static OPTION: LazyLock<[Arc<Constructor>; 2]> = LazyLock::new(|| {
    [(0, "NONE"), (1, "SOME")].map(|(tag, name)| Arc::new(Constructor { tag, name: name.into() }))
});

fn signature(program: &Program, text: &str) -> Option<(Scheme, Vec<bool>)> {
    let written = Parser::new(text).whole(Parser::type_expression).ok()?;
    let mut checker = Checker::new(program);
    checker.solver.level = 1;
    let ty = checker.type_of(&written, &mut Vec::new()).ok()?;
    checker.solver.level = 0;
    let (mut rest, mut tupled) = (&written, Vec::new());
    while let TypeExpr::Function(ends) = rest {
        tupled.push(matches!(ends[0], TypeExpr::Tuple(_)));
        rest = &ends[1];
    }
    Some((checker.solver.generalise(&ty).ok()?, tupled))
}

pub(super) fn find(name: &str) -> Option<&'static Native> {
    NATIVES.get(name)
}

pub(super) fn entry(name: &str) -> Option<Entry> {
    let scheme = |ty| Some(signature(&Program::empty(), ty)?.0);
    let no_items = || Value::compound(Form::List, Vec::new()).ok();
    Some(match name {
        "true" | "false" => {
            Entry::Constructor(super::Type::bool().into(), (name == "true").into(), None)
        }
        "TOP" => Entry::Value(super::Type::bool().into(), Value::Truth(Truth::Unknown)),
        "P_HIGH" => Entry::Value(super::Type::int().into(), Value::Int(100)),
        "P_NORMAL" => Entry::Value(super::Type::int().into(), Value::Int(1000)),
        "P_LOW" => Entry::Value(super::Type::int().into(), Value::Int(10_000)),
        "nil" => Entry::Constructor(scheme("'a list")?, no_items()?, None),
        "empty" => Entry::Value(scheme("'a list")?, no_items()?),
        "NONE" => Entry::Constructor(scheme("'a option")?, Value::constant(&OPTION[0]), None),
        "SOME" => Entry::Constructor(
            scheme("'a -> 'a option")?,
            Body::Constructor(OPTION[1].clone()).into_value(),
            Some(1),
        ),
        _ => Entry::Value(find(name)?.scheme.clone(), Body::Native(find(name)?).into_value()),
    })
}

/// Says what kind of thing an undeclared name is, where CPN ML has it.
pub(super) fn unknown(name: &str, span: &Span) -> Diagnostic {
    let (owner, member) = name.rsplit_once('.').unwrap_or(("", name));
    let what = match (owner, member) {
        ("", "ref") => "a reference",
        ("TextIO" | "BinIO" | "OS", _) | ("", "print" | "use") => "input and output",
        ("", _) => return Diagnostic::new(span, format!("“{name}” is not declared")),
        _ => "this function",
    };
    Diagnostic::outside(span, format!("{what} (“{name}”)"))
}

fn option(value: Option<Value>) -> Outcome {
    match value {
        Some(value) => Value::compound(Form::Constructed(OPTION[1].clone()), vec![value]),
        None => Ok(Value::constant(&OPTION[0])),
    }
}

fn count(number: usize) -> Outcome {
    Ok(Value::Int(number as i64))
}

fn error<T>(message: &str) -> Result<T, Fault> {
    Err(Fault::Other(message.to_owned()))
}

/// A position from 0 up to `most`.
fn index(value: &Value, most: usize) -> Result<usize, Fault> {
    let index = usize::try_from(value.int()).ok().filter(|index| *index <= most);
    index.ok_or_else(|| Fault::Other(format!("the number {value} is out of range")))
}

/// Pays for looking through all the arguments.
fn scan(machine: &mut Machine, arguments: &[Value]) -> Result<(), Fault> {
    machine.spend(arguments.iter().map(Value::size).sum())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_definition_has_a_type_that_reads() {
        for (names, ..) in
            scalars::DEFINITIONS.iter().chain(lists::DEFINITIONS).chain(numbers::DEFINITIONS)
        {
            assert!(names.split(' ').all(|name| find(name).is_some()), "{names}");
        }
    }
}
