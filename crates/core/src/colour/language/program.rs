//! A net's declarations, checked and evaluated.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::checker::Checked;
use super::code::{Body, Op};
use super::declarations::{Declaration, Located, parse_declarations};
use super::definitions::constructor_names;
use super::references::not_only_read;
use super::syntax::Binding;
use super::types::{Head, Scheme};
use super::value::Form;
use super::{
    Checker, ColourSet, Diagnostic, Fault, Machine, Name, Shape, Span, Type, Value, library,
    set_functions,
};
use crate::{Budget, Stopped};

const DEEPEST_SET: usize = 40;

#[derive(Clone, Debug)]
pub(in crate::colour) struct Variable {
    pub(in crate::colour) name: Name,
    pub(in crate::colour) set: Arc<ColourSet>,
}

/// What a name in an expression stands for.
#[derive(Clone, Debug)]
pub(in crate::colour) enum Entry {
    Value(Scheme, Value),
    /// With its tag, if it takes an argument.
    Constructor(Scheme, Value, Option<usize>),
    Variable(Variable),
}

/// A name whose declaration failed. It hides earlier ones, so that nothing else is meant by it.
#[derive(Clone, Debug)]
struct Broken {
    cause: Name,
    is_constructor: bool,
}

impl Broken {
    fn at(&self, name: &str, span: &Span) -> Diagnostic {
        let message = format!("“{name}” cannot be used: {}", self.cause);
        Diagnostic { cause: Some(self.cause.clone()), ..Diagnostic::new(span, message) }
    }
}

#[derive(Debug, Default)]
pub(in crate::colour) struct Program {
    names: HashMap<Name, Result<Entry, Broken>>,
    sets: HashMap<Name, Result<Arc<ColourSet>, Broken>>,
    /// A reference among these might change.
    not_only_read: HashSet<Name>,
    /// One for each declaration that failed, with that declaration's span.
    pub(in crate::colour) errors: Vec<(Diagnostic, Span)>,
}

impl Program {
    /// With the plain types as colour sets, which need no declaration.
    pub(super) fn empty() -> Self {
        let mut program = Self::default();
        for name in ["unit", "UNIT", "bool", "BOOL", "int", "INT", "string", "STRING"] {
            let (ty, shape) = match name.as_bytes()[0].to_ascii_lowercase() {
                b'u' => (Type::tuple([]), Shape::Unit(None)),
                b'b' => (Type::bool(), Shape::Bool(None)),
                b'i' => (Type::int(), Shape::Int(None)),
                _ => (Type::text(), Shape::Text(None, None)),
            };
            program.sets.insert(name.into(), Ok(ColourSet::new(name.into(), ty, shape)));
        }
        for (name, head) in [("real", Head::Real), ("intinf", Head::Int), ("time", Head::Int)] {
            let set = ColourSet::new(name.into(), Type::of(head, []), Shape::Int(None));
            program.sets.insert(name.into(), Ok(set));
        }
        program
    }

    pub(in crate::colour) fn compile(text: &str, budget: &Budget) -> Result<Self, Stopped> {
        Self::compile_beside(text, "", budget)
    }

    /// `side_effects` is code that is not run, but might change a reference.
    pub(in crate::colour) fn compile_beside(
        text: &str,
        side_effects: &str,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let (mut program, mut machine) = (Self::empty(), Machine::new(budget));
        let declarations = parse_declarations(text);
        if text.contains("globref") {
            program.not_only_read = not_only_read(text, &declarations, side_effects);
        }
        let (mut bytes, mut line, mut counted) = (0, 1, 0);
        for located in declarations {
            let steps = machine.steps();
            let outcome = program.declare(&located.declaration, &located.span, &mut machine);
            line += text[counted..located.span.start].matches('\n').count();
            counted = located.span.start;
            match outcome {
                Ok(()) => bytes += (machine.steps() - steps) * size_of::<Value>(),
                Err(error) => program.disable(located, error, line),
            }
            budget.check_size(0, bytes)?;
        }
        Ok(program)
    }

    pub(super) fn declares(&self, name: &str) -> bool {
        self.names.contains_key(name)
    }

    pub(in crate::colour) fn find(&self, name: &str, span: &Span) -> Checked<Entry> {
        if let Some(entry) = self.names.get(name) {
            return entry.clone().map_err(|broken| broken.at(name, span));
        }
        if let Some((owner, member)) = name.split_once('.') {
            if let Some(Err(broken)) = self.names.get(owner) {
                return Err(broken.at(owner, span));
            }
            if self.sets.contains_key(owner) {
                return set_functions::find(&self.set(owner, span)?, member)
                    .ok_or_else(|| library::unknown(name, span));
            }
        }
        library::entry(name).ok_or_else(|| library::unknown(name, span))
    }

    pub(super) fn constructor(&self, name: &str, span: &Span) -> Checked<Option<Entry>> {
        let entry = match self.names.get(name) {
            Some(Err(broken)) if broken.is_constructor => return Err(broken.at(name, span)),
            Some(entry) => entry.clone().ok(),
            None => library::entry(name),
        };
        Ok(entry.filter(|entry| matches!(entry, Entry::Constructor(..))))
    }

    pub(in crate::colour) fn set(&self, name: &str, span: &Span) -> Checked<Arc<ColourSet>> {
        match self.sets.get(name) {
            Some(set) => set.clone().map_err(|broken| broken.at(name, span)),
            None => Err(Diagnostic::new(span, format!("no colour set is named “{name}”"))),
        }
    }

    fn disable(&mut self, located: Located, error: Diagnostic, line: usize) {
        let own = || format!("{} (line {line} of the declarations)", error.message).into();
        let cause: Name = error.cause.clone().unwrap_or_else(own);
        let broken = |is_constructor| Broken { cause: cause.clone(), is_constructor };
        let constructors = match &located.declaration {
            Declaration::Set { definition, .. } => constructor_names(definition),
            _ => Vec::new(),
        };
        self.names.extend(constructors.into_iter().map(|name| (name.into(), Err(broken(true)))));
        for name in located.names {
            if located.declares_type {
                self.sets.insert(name, Err(broken(false)));
            } else {
                self.names.insert(name, Err(broken(false)));
            }
        }
        self.errors.push((error, located.span));
    }

    fn declare(
        &mut self,
        declaration: &Declaration,
        span: &Span,
        machine: &mut Machine,
    ) -> Checked<()> {
        match declaration {
            Declaration::Unreadable(error) => return Err(error.clone()),
            Declaration::Set { name, definition, .. } => {
                let (ty, shape) = self.shape(name, definition, span, machine)?;
                let set = ColourSet::new(name.clone(), ty, shape);
                if set.depth > DEEPEST_SET {
                    return Err(Diagnostic::new(span, "this colour set is nested too deeply"));
                }
                self.add_constructors(&set);
                self.sets.insert(name.clone(), Ok(set));
            }
            Declaration::Variables(names, (set, span)) => {
                let set = self.set(set, span)?;
                for name in names {
                    let variable = Variable { name: name.clone(), set: set.clone() };
                    self.names.insert(name.clone(), Ok(Entry::Variable(variable)));
                }
            }
            Declaration::Reference(name, _) if self.not_only_read.contains(name) => {
                return Err(Diagnostic::outside(
                    span,
                    format!("a reference that changes (“{name}”)"),
                ));
            }
            Declaration::Binding(binding) | Declaration::Reference(_, binding) => {
                self.define(binding, span, machine)?
            }
        }
        Ok(())
    }

    fn define(&mut self, binding: &Binding, span: &Span, machine: &mut Machine) -> Checked<()> {
        let mut checker = Checker::new(self);
        checker.bind(binding)?;
        let (mut code, locals) = (checker.code, checker.locals);
        code.extend((0..locals.len()).map(Op::Local).chain([Op::Build(Form::List, locals.len())]));
        let values = machine.evaluate(&code).map_err(failed(span))?;
        for ((name, scheme), value) in locals.into_iter().zip(values.items()) {
            self.names.insert(name, Ok(Entry::Value(scheme, value.clone())));
        }
        Ok(())
    }

    fn add_constructors(&mut self, set: &ColourSet) {
        let mut add = |name: &Name, ty: Type, value, tag| {
            self.names.insert(name.clone(), Ok(Entry::Constructor(ty.into(), value, tag)));
        };
        match &set.shape {
            Shape::Unit(Some(name)) => add(name, set.ty.clone(), Value::Unit, None),
            Shape::Bool(Some([no, yes])) => {
                add(no, Type::bool(), false.into(), None);
                add(yes, Type::bool(), true.into(), None);
            }
            Shape::Constructors(all) => {
                for (it, payload) in all {
                    match payload {
                        Some(of) => add(
                            &it.name,
                            of.ty.to(&set.ty),
                            Body::Constructor(it.clone()).into_value(),
                            Some(it.tag),
                        ),
                        None => add(&it.name, set.ty.clone(), Value::constant(it), None),
                    }
                }
            }
            _ => {}
        }
    }
}

pub(super) fn failed(span: &Span) -> impl Fn(Fault) -> Diagnostic + '_ {
    |fault| Diagnostic::new(span, fault.to_string())
}
