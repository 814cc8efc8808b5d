//! The stack machine that runs inscriptions, within limits on steps, depth and size.

use std::sync::Arc;

use super::Value;
use super::choices::Trail;
use super::code::{Body, Code, Op};
use super::value::{DEEPEST, Form, LARGEST};
use crate::words::grouped;
use crate::{Budget, Stopped};

/// For one evaluation. Copying a part of a value counts as a step, so this bounds memory too.
const MOST_STEPS: usize = 5_000_000;
const MOST_CALLS: usize = 50_000;
/// Library functions such as `map` call back into the machine on the real stack.
const MOST_CALLBACKS: usize = 40;
const STEPS_BETWEEN_CHECKS: usize = 1 << 14;

/// Why an evaluation has no value.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(in crate::colour) enum Fault {
    #[error(transparent)]
    Stopped(#[from] Stopped),
    #[error("integer overflow")]
    Overflow,
    #[error("division by zero")]
    DivisionByZero,
    #[error("no pattern matches {0}")]
    NoMatch(String),
    #[error("⊤ is used where only true or false will do")]
    Vague,
    #[error("the evaluation takes more than {} steps", grouped(MOST_STEPS))]
    TooLong,
    #[error("the recursion is too deep")]
    TooDeep,
    #[error("a value grows too large (the limit is {} parts, {DEEPEST} deep)", grouped(LARGEST))]
    TooLarge,
    #[error("{0}")]
    Other(String),
}

pub(in crate::colour) struct Machine<'a> {
    budget: &'a Budget,
    /// The values of the transition's variables.
    pub(in crate::colour) variables: Vec<Value>,
    operands: Vec<Value>,
    locals: Vec<Value>,
    steps: usize,
    last_step: usize,
    next_check: usize,
    callbacks: usize,
    pub(super) trail: Trail,
}

impl<'a> Machine<'a> {
    pub(in crate::colour) fn new(budget: &'a Budget) -> Self {
        let (variables, operands, locals) = Default::default();
        Self {
            budget,
            variables,
            operands,
            locals,
            steps: 0,
            last_step: MOST_STEPS,
            next_check: 0,
            callbacks: 0,
            trail: Trail::default(),
        }
    }

    pub(in crate::colour) fn budget(&self) -> &'a Budget {
        self.budget
    }

    pub(super) fn steps(&self) -> usize {
        self.steps
    }

    /// Starts a new evaluation, with all its steps before it.
    pub(in crate::colour) fn restart(&mut self) -> Result<(), Fault> {
        self.last_step = self.steps + MOST_STEPS;
        self.operands.clear();
        self.locals.clear();
        self.spend(1)
    }

    pub(in crate::colour) fn evaluate(&mut self, code: &[Op]) -> Result<Value, Fault> {
        self.restart()?;
        match code {
            [Op::Push(value)] => Ok(value.clone()),
            [Op::Variable(index)] => Ok(self.variables[*index].clone()),
            _ => self.run(code, 0),
        }
    }

    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Fault> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps > self.last_step {
            return Err(Fault::TooLong);
        }
        if self.steps >= self.next_check {
            self.next_check = self.steps + STEPS_BETWEEN_CHECKS;
            self.budget.check()?;
        }
        Ok(())
    }

    /// Applies a function, as a part of the evaluation that is under way.
    pub(in crate::colour) fn apply(
        &mut self,
        function: &Value,
        argument: Value,
    ) -> Result<Value, Fault> {
        if self.callbacks >= MOST_CALLBACKS {
            return Err(Fault::TooDeep);
        }
        self.callbacks += 1;
        let base = self.locals.len();
        let result = self.enter(function, argument).and_then(|code| match code {
            Some(code) => self.run(&code, base),
            None => Ok(self.pop()),
        });
        self.callbacks -= 1;
        result
    }

    fn pop(&mut self) -> Value {
        self.operands.pop().unwrap_or_default()
    }

    /// Leaves the result as an operand, or else prepares a call and gives the code to run.
    fn enter(&mut self, function: &Value, argument: Value) -> Result<Option<Code>, Fault> {
        let Value::Function(callee) = function else { return Err(no_match(function)) };
        self.spend(1 + callee.held.len())?;
        let with_argument = |argument| callee.held.iter().cloned().chain([argument]).collect();
        let result = match &callee.body {
            Body::Closure { group, index, is_recursive } => {
                self.locals.extend_from_slice(&callee.held);
                if *is_recursive && group.len() == 1 {
                    self.locals.push(function.clone());
                } else if *is_recursive {
                    self.define(group, &callee.held)?;
                }
                self.operands.push(argument);
                return Ok(Some(group[*index].clone()));
            }
            Body::Native(native) if callee.held.len() + 1 >= native.parameters() => {
                native.call(self, &native.spread(with_argument(argument)))?
            }
            Body::Primitive(function) if callee.held.len() + 1 >= function.parameters() => {
                function.call(self, &callee.held, &argument)?
            }
            Body::Native(_) | Body::Primitive(_) => {
                callee.body.clone().holding(with_argument(argument))?
            }
            Body::Constructor(it) => {
                Value::compound(Form::Constructed(it.clone()), vec![argument])?
            }
            Body::Selector(label) => {
                argument.field(label).ok_or_else(|| no_match(&argument))?.clone()
            }
        };
        self.operands.push(result);
        Ok(None)
    }

    fn define(&mut self, group: &Arc<[Code]>, captured: &[Value]) -> Result<(), Fault> {
        self.spend(group.len() * (4 + captured.len()))?;
        for index in 0..group.len() {
            let body = Body::Closure { group: group.clone(), index, is_recursive: true };
            self.locals.push(body.holding(captured.to_vec())?);
        }
        Ok(())
    }

    fn run(&mut self, first: &[Op], mut base: usize) -> Result<Value, Fault> {
        // Each call in progress: its code, and its caller's position and first local.
        let mut calls: Vec<(Code, usize, usize)> = Vec::new();
        let mut at = 0;
        loop {
            let code = calls.last().map_or(first, |(code, ..)| code);
            let Some(op) = code.get(at) else {
                self.locals.truncate(base);
                let Some((_, resume, below)) = calls.pop() else { return Ok(self.pop()) };
                (at, base) = (resume, below);
                continue;
            };
            at += 1;
            self.spend(1)?;
            if let Op::Call = op {
                let (argument, function, above) = (self.pop(), self.pop(), self.locals.len());
                if let Some(code) = self.enter(&function, argument)? {
                    if calls.len() >= MOST_CALLS {
                        return Err(Fault::TooDeep);
                    }
                    calls.push((code, at, base));
                    (at, base) = (0, above);
                }
            } else if let Some(target) = self.execute(op, base)? {
                at = target;
            }
        }
    }

    /// Gives the position to jump to, if any.
    fn execute(&mut self, op: &Op, base: usize) -> Result<Option<usize>, Fault> {
        let result = match op {
            Op::Push(value) => value.clone(),
            Op::Local(index) => self.locals[base + index].clone(),
            Op::Variable(index) => self.variables[*index].clone(),
            Op::Build(form, count) => {
                Value::compound(form.clone(), self.operands.split_off(self.operands.len() - count))?
            }
            Op::Join(count) => {
                let lists = self.operands.split_off(self.operands.len() - count);
                self.list(lists.iter().flat_map(Value::items).cloned())?
            }
            Op::Infix(native) => {
                let (right, left) = (self.pop(), self.pop());
                native.call(self, &[left, right])?
            }
            Op::Lambda(group) => {
                self.spend(4 + self.locals.len() - base)?;
                let body = Body::Closure { group: group.clone(), index: 0, is_recursive: false };
                body.holding(self.locals[base..].to_vec())?
            }
            Op::Functions(group) => {
                let captured = self.locals[base..].to_vec();
                return self.define(group, &captured).map(|()| None);
            }
            Op::Match(pattern, otherwise) => {
                let (value, before) = (self.pop(), self.locals.len());
                if pattern.matches(&value, &mut self.locals, &mut self.steps)? {
                    return Ok(None);
                }
                self.locals.truncate(before);
                self.operands.push(value);
                return Ok(Some(*otherwise));
            }
            Op::Forget(kept) => {
                self.locals.truncate(base + kept);
                return Ok(None);
            }
            Op::Jump(target) => return Ok(Some(*target)),
            Op::JumpUnless(target) => return Ok((!self.pop().is_true()?).then_some(*target)),
            Op::Settle(truth, target) => {
                return Ok(
                    (self.operands.last().map(Value::truth) == Some(*truth)).then_some(*target)
                );
            }
            Op::Keep(order) => {
                let (right, left) = (self.pop(), self.pop());
                if left.cmp(&right) == *order { left } else { right }
            }
            Op::NoMatch => return Err(no_match(&self.pop())),
            Op::Raise(what) => return Err(Fault::Other(format!("the exception {what} is raised"))),
            Op::Call => return Ok(None),
        };
        self.operands.push(result);
        Ok(None)
    }

    /// Makes a list, and pays for it.
    pub(super) fn list(&mut self, items: impl IntoIterator<Item = Value>) -> Result<Value, Fault> {
        let items: Vec<Value> = items.into_iter().take(LARGEST).collect();
        self.spend(4 + items.len())?;
        Value::compound(Form::List, items)
    }

    pub(super) fn text(&mut self, text: impl AsRef<str>) -> Result<Value, Fault> {
        let text = text.as_ref();
        if text.len() >= LARGEST {
            return Err(Fault::TooLarge);
        }
        self.spend(text.len())?;
        Ok(Value::Text(text.into()))
    }
}

fn no_match(value: &Value) -> Fault {
    Fault::NoMatch(crate::colour::shortened(value.to_string()))
}
