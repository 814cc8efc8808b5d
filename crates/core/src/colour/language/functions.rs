//! Checking and compiling functions, cases, `val` and `fun`, and written types.

use super::checker::{Checked, too_large};
use super::code::Op;
use super::syntax::{Binding, Clause, Function, TypeExpr};
use super::types::{Demands, Head};
use super::value::Form;
use super::{Checker, Code, Diagnostic, Name, Pattern, Type};

impl Checker<'_> {
    /// Matches the operand against each clause in turn.
    pub(super) fn clauses(
        &mut self,
        clauses: &[Clause],
        subject: &Type,
        result: &Type,
    ) -> Checked<()> {
        let (before, mut exits) = (self.locals.len(), Vec::new());
        for clause in clauses {
            let pattern = self.pattern(&clause.pattern, subject, before)?;
            let to_next = self.emit(Op::Match(pattern, 0));
            self.check(&clause.body, result)?;
            self.locals.truncate(before);
            self.emit(Op::Forget(before));
            exits.push(self.emit(Op::Jump(0)));
            self.aim_here(to_next);
        }
        self.emit(Op::NoMatch);
        exits.into_iter().for_each(|exit| self.aim_here(exit));
        Ok(())
    }

    /// The code of a function that has been given `taken` of its parameters.
    pub(super) fn function_body(
        &mut self,
        clauses: &[Clause],
        parameters: &[Type],
        taken: usize,
        result: &Type,
    ) -> Checked<Code> {
        let (outer, before) = (std::mem::take(&mut self.code), self.locals.len());
        if let [only] = parameters {
            self.clauses(clauses, only, result)?;
        } else {
            self.emit(Op::Match(Pattern::Bind, 0));
            self.locals.push(("".into(), parameters[taken].clone().into()));
            if taken + 1 < parameters.len() {
                let inner = self.function_body(clauses, parameters, taken + 1, result)?;
                self.emit(Op::Lambda([inner].into()));
            } else {
                self.code.extend((before - taken..=before).map(Op::Local));
                self.emit(Op::Build(Form::Tuple, parameters.len()));
                self.clauses(clauses, &Type::tuple(parameters.iter().cloned()), result)?;
            }
        }
        self.locals.truncate(before);
        Ok(std::mem::replace(&mut self.code, outer).into())
    }

    /// Adds what a `val` or a `fun` declares to the locals.
    pub(super) fn bind(&mut self, binding: &Binding) -> Checked<()> {
        let before = self.locals.len();
        self.solver.level += 1;
        let span = match binding {
            Binding::Local(hidden, shown) => {
                self.solver.level -= 1;
                hidden.iter().try_for_each(|binding| self.bind(binding))?;
                let end = self.locals.len();
                shown.iter().try_for_each(|binding| self.bind(binding))?;
                self.locals[before..end].iter_mut().for_each(|(name, _)| *name = "".into());
                return Ok(());
            }
            Binding::Value(Clause { pattern, body }) => {
                let ty = self.infer(body)?;
                let (compiled, here) = (self.pattern(pattern, &ty, before)?, self.code.len());
                self.code.extend([Op::Match(compiled, here + 2), Op::Jump(here + 3), Op::NoMatch]);
                &pattern.span
            }
            Binding::Functions(functions) => {
                self.functions(functions)?;
                &functions[0].span
            }
        };
        self.solver.level -= 1;
        for (_, scheme) in &mut self.locals[before..] {
            *scheme = self.solver.generalise(&scheme.body).map_err(|_| too_large(span))?;
        }
        Ok(())
    }

    fn functions(&mut self, functions: &[Function]) -> Checked<()> {
        let mut signatures = Vec::new();
        for function in functions {
            let parameters: Vec<Type> = (0..function.parameters).map(|_| self.fresh()).collect();
            let result = self.fresh();
            let whole =
                parameters.iter().rfold(result.clone(), |rest, parameter| parameter.to(&rest));
            self.locals.push((function.name.clone(), whole.into()));
            signatures.push((parameters, result));
        }
        let bodies = functions.iter().zip(&signatures);
        let bodies = bodies.map(|(it, (parameters, result))| {
            self.function_body(&it.clauses, parameters, 0, result)
        });
        let group = bodies.collect::<Checked<_>>()?;
        self.emit(Op::Functions(group));
        Ok(())
    }

    /// `named` holds the type variables met so far.
    pub(super) fn type_of(
        &mut self,
        written: &TypeExpr,
        named: &mut Vec<(Name, Type)>,
    ) -> Checked<Type> {
        Ok(match written {
            TypeExpr::Variable(name) => {
                if let Some((_, ty)) = named.iter().find(|(it, _)| it == name) {
                    return Ok(ty.clone());
                }
                let (equality, order) = (name.starts_with("''"), &**name == "'ordered");
                let ty = self.solver.fresh(Demands {
                    equality,
                    order,
                    number: &**name == "'number",
                    fields: Vec::new(),
                });
                named.push((name.clone(), ty.clone()));
                ty
            }
            TypeExpr::Tuple(parts) => Type::tuple(
                parts.iter().map(|it| self.type_of(it, named)).collect::<Checked<Vec<_>>>()?,
            ),
            TypeExpr::Record(fields) => {
                let typed =
                    fields.iter().map(|(label, it)| Ok((label.clone(), self.type_of(it, named)?)));
                Type::record(typed.collect::<Checked<Vec<_>>>()?)
            }
            TypeExpr::Function(ends) => {
                self.type_of(&ends[0], named)?.to(&self.type_of(&ends[1], named)?)
            }
            TypeExpr::Named(name, span, argument) => match (&**name, argument) {
                ("char", None) => Type::of(Head::Char, []),
                (_, None) => self.program.set(name, span)?.ty.clone(),
                ("list" | "ms", Some(of)) => self.type_of(of, named)?.list(),
                ("option", Some(of)) => Type::of(Head::Option, [self.type_of(of, named)?]),
                _ => return Err(Diagnostic::outside(span, format!("the type “{name}”"))),
            },
        })
    }
}
