//! The type and the code of each kind of expression.

use std::cmp::Ordering;

use super::checker::{Checked, Checker};
use super::code::{Body, Op};
use super::types::{Demands, Head};
use super::value::Form;
use super::{Diagnostic, Entry, Expr, Kind, Name, Span, Truth, Type, Value, library};

impl Checker<'_> {
    fn yielding(&mut self, op: Op, ty: Type) -> Checked<Type> {
        self.emit(op);
        Ok(ty)
    }

    pub(super) fn infer(&mut self, expr: &Expr) -> Checked<Type> {
        match &expr.kind {
            Kind::Literal(value) => self.yielding(Op::Push(value.clone()), literal_type(value)),
            Kind::Real(value) => self.yielding(Op::Push(value.clone()), Type::of(Head::Real, [])),
            Kind::Infix("@", parts) => self.appended_or_stamped(parts, &expr.span),
            Kind::Name(name) => self.name(name, &expr.span),
            Kind::Apply(parts) => self.application(&parts[0], &parts[1]),
            Kind::Infix("andalso", parts) => self.connective(parts, Truth::False, Ordering::Less),
            Kind::Infix("orelse", parts) => self.connective(parts, Truth::True, Ordering::Greater),
            Kind::Infix(word, parts) => self.infix(word, parts, &expr.span),
            Kind::If(parts) => self.conditional(parts),
            Kind::Tuple(_) | Kind::List(_) | Kind::Record(_, false) | Kind::Sum(_) => {
                self.collection(expr)
            }
            _ => self.other(expr),
        }
    }

    fn collection(&mut self, expr: &Expr) -> Checked<Type> {
        match &expr.kind {
            Kind::Tuple(items) if !items.is_empty() => {
                let parts =
                    items.iter().map(|item| self.infer(item)).collect::<Checked<Vec<_>>>()?;
                self.yielding(Op::Build(Form::Tuple, items.len()), Type::tuple(parts))
            }
            Kind::List(items) => {
                let element = self.fresh();
                items.iter().try_for_each(|item| self.check(item, &element))?;
                self.yielding(Op::Build(Form::List, items.len()), element.list())
            }
            Kind::Sum(terms) => {
                let multiset = self.fresh().list();
                terms.iter().try_for_each(|term| self.check(term, &multiset))?;
                self.yielding(Op::Join(terms.len()), multiset)
            }
            Kind::Record(fields, _) => {
                let typed = fields.iter().map(|(label, it)| Ok((label.clone(), self.infer(it)?)));
                let ty = Type::record(typed.collect::<Checked<Vec<_>>>()?);
                let form = Form::Record(fields.iter().map(|(label, _)| label.clone()).collect());
                self.yielding(Op::Build(form, fields.len()), ty)
            }
            _ => self.yielding(Op::Push(Value::Unit), Type::tuple([])),
        }
    }

    fn other(&mut self, expr: &Expr) -> Checked<Type> {
        let result = self.fresh();
        match &expr.kind {
            Kind::Selector(label) => {
                let fields = vec![(label.clone(), result.clone())];
                let record = self.solver.fresh(Demands { fields, ..Demands::default() });
                self.yielding(
                    Op::Push(Body::Selector(label.clone()).into_value()),
                    record.to(&result),
                )
            }
            Kind::Case(subject, clauses) => {
                let subject = self.infer(subject)?;
                self.clauses(clauses, &subject, &result).map(|()| result)
            }
            Kind::Function(clauses) => {
                let parameter = self.fresh();
                let code =
                    self.function_body(clauses, std::slice::from_ref(&parameter), 0, &result)?;
                self.yielding(Op::Lambda([code].into()), parameter.to(&result))
            }
            Kind::Let(bindings, body) => {
                let before = self.locals.len();
                bindings.iter().try_for_each(|binding| self.bind(binding))?;
                let result = self.infer(body)?;
                self.locals.truncate(before);
                self.yielding(Op::Forget(before), result)
            }
            Kind::Typed(inner, ty) => {
                let ty = self.type_of(ty, &mut Vec::new())?;
                self.check(inner, &ty).map(|()| ty)
            }
            Kind::Raise(what) => self.yielding(Op::Raise(what.clone()), result),
            _ => Err(Diagnostic::new(
                &expr.span,
                "this can stand only in a function’s or a case’s pattern",
            )),
        }
    }

    fn name(&mut self, name: &Name, span: &Span) -> Checked<Type> {
        if let Some(index) = self.locals.iter().rposition(|(it, _)| it == name) {
            let ty = self.instantiate(&self.locals[index].1.clone(), span)?;
            return self.yielding(Op::Local(index), ty);
        }
        let in_target = self.target.and_then(|target| target.find(name, span).ok());
        let entry = match (self.program.find(name, span), in_target) {
            (_, Some(entry @ Entry::Constructor(..)))
            | (Err(_) | Ok(Entry::Variable(_)), Some(entry)) => entry,
            (entry, _) => entry?,
        };
        match entry {
            Entry::Value(scheme, value) | Entry::Constructor(scheme, value, _) => {
                let ty = self.instantiate(&scheme, span)?;
                self.yielding(Op::Push(value), ty)
            }
            Entry::Variable(variable) => {
                let Some(variables) = &mut self.variables else {
                    let message =
                        format!("the variable “{name}” has a value only in guards and on arcs");
                    return Err(Diagnostic::new(span, message));
                };
                let index =
                    variables.iter().position(|it| it.name == *name).unwrap_or(variables.len());
                if index == variables.len() {
                    variables.push(variable.clone());
                }
                if !self.used.contains(&index) {
                    self.used.push(index);
                }
                self.yielding(Op::Variable(index), variable.set.ty.clone())
            }
        }
    }

    fn application(&mut self, function: &Expr, argument: &Expr) -> Checked<Type> {
        let (parameter, result, found) = (self.fresh(), self.fresh(), self.infer(function)?);
        if self.solver.unify(&found, &parameter.to(&result), 0).is_err() {
            let message =
                format!("this has the type {}, and is no function", self.solver.show(&found));
            return Err(Diagnostic::new(&function.span, message));
        }
        self.check(argument, &parameter)?;
        self.yielding(Op::Call, result)
    }

    fn connective(
        &mut self,
        [left, right]: &[Expr; 2],
        settles: Truth,
        keep: Ordering,
    ) -> Checked<Type> {
        self.check(left, &Type::bool())?;
        let jump = self.emit(Op::Settle(settles, 0));
        self.check(right, &Type::bool())?;
        self.emit(Op::Keep(keep));
        self.aim_here(jump);
        Ok(Type::bool())
    }

    /// A time stamp is set aside.
    fn appended_or_stamped(&mut self, [left, right]: &[Expr; 2], span: &Span) -> Checked<Type> {
        let first = self.infer(left)?;
        let (end, second) = (self.code.len(), self.infer(right)?);
        if let Type::Known(Head::Int | Head::Real, _) = self.solver.resolve(&second) {
            self.code.truncate(end);
            return Ok(first);
        }
        let list = self.fresh().list();
        self.expect(&first, &list, &left.span)?;
        self.expect(&second, &list, &right.span)?;
        self.yielding(
            Op::Infix(library::find("@").ok_or_else(|| Diagnostic::outside(span, "@"))?),
            list,
        )
    }

    fn infix(&mut self, word: &str, [left, right]: &[Expr; 2], span: &Span) -> Checked<Type> {
        let native = library::find(word).ok_or_else(|| Diagnostic::outside(span, word))?;
        let (first, second, result) = (self.fresh(), self.fresh(), self.fresh());
        let ty = self.instantiate(&native.scheme, span)?;
        self.expect(&ty, &Type::tuple([first.clone(), second.clone()]).to(&result), span)?;
        if native.parameters() > 1 {
            self.emit(Op::Push(Body::Native(native).into_value()));
        }
        for (operand, ty) in [(left, &first), (right, &second)] {
            let is_ordered = matches!(word, "<" | ">" | "<=" | ">=");
            let extreme = is_ordered.then(|| self.extreme_of(operand)).flatten();
            self.check(extreme.as_ref().unwrap_or(operand), ty)?;
        }
        if native.parameters() > 1 {
            self.emit(Op::Build(Form::Tuple, 2));
            return self.yielding(Op::Call, result);
        }
        self.yielding(Op::Infix(native), result)
    }

    /// The two ends of `uniform (a, b)` give a comparison all the outcomes that it can have.
    fn extreme_of(&self, operand: &Expr) -> Option<Expr> {
        let Kind::Apply(parts) = &operand.kind else { return None };
        let Kind::Name(name) = &parts[0].kind else { return None };
        let is_hidden = self.program.declares(name) || self.locals.iter().any(|it| it.0 == *name);
        (&**name == "uniform" && !is_hidden).then(|| {
            let function = Expr::new(Kind::Name(library::EXTREME.into()), parts[0].span.clone());
            Expr::new(Kind::Apply(Box::new([function, parts[1].clone()])), operand.span.clone())
        })
    }

    fn conditional(&mut self, [condition, then, otherwise]: &[Expr; 3]) -> Checked<Type> {
        self.check(condition, &Type::bool())?;
        let to_otherwise = self.emit(Op::JumpUnless(0));
        let result = self.infer(then)?;
        let to_end = self.emit(Op::Jump(0));
        self.aim_here(to_otherwise);
        self.check(otherwise, &result)?;
        self.aim_here(to_end);
        Ok(result)
    }
}

pub(super) fn literal_type(value: &Value) -> Type {
    match value {
        Value::Text(_) => Type::text(),
        Value::Char(_) => Type::of(Head::Char, []),
        _ => Type::int(),
    }
}
