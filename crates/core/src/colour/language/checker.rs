//! The state of type checking and compiling an expression, which are done in one pass.

use super::code::Op;
use super::solver::{Clash, Solver};
use super::types::{Demands, Scheme};
use super::{Code, Diagnostic, Expr, Name, Program, Span, Type, Variable};

pub(super) type Checked<T> = Result<T, Diagnostic>;

pub(in crate::colour) struct Checker<'a> {
    pub(super) program: &'a Program,
    /// In an abstraction, the abstract net's declarations, whose constructors make the results.
    pub(super) target: Option<&'a Program>,
    pub(super) solver: Solver,
    /// In the order of the machine's locals.
    pub(super) locals: Vec<(Name, Scheme)>,
    pub(super) code: Vec<Op>,
    /// The transition's variables so far; `None` where there is no transition.
    pub(super) variables: Option<Vec<Variable>>,
    /// The positions of those that the present expression uses.
    pub(super) used: Vec<usize>,
}

impl<'a> Checker<'a> {
    pub(in crate::colour) fn new(program: &'a Program) -> Self {
        let (solver, locals, code, used) = Default::default();
        Self { program, target: None, solver, locals, code, variables: None, used }
    }

    pub(in crate::colour) fn for_transition(
        program: &'a Program,
        variables: Vec<Variable>,
    ) -> Self {
        Self { variables: Some(variables), ..Self::new(program) }
    }

    pub(in crate::colour) fn for_abstraction(program: &'a Program, target: &'a Program) -> Self {
        Self { target: Some(target), ..Self::new(program) }
    }

    pub(in crate::colour) fn variables(&self) -> &[Variable] {
        self.variables.as_deref().unwrap_or_default()
    }

    /// The code of a whole expression, and the positions of the variables that it uses.
    pub(in crate::colour) fn compile(
        &mut self,
        expr: &Expr,
        wanted: &Type,
    ) -> Checked<(Code, Vec<usize>)> {
        self.begin();
        self.check(expr, wanted)?;
        Ok((std::mem::take(&mut self.code).into(), std::mem::take(&mut self.used)))
    }

    /// As [`compile`](Self::compile), whatever the type.
    pub(in crate::colour) fn compile_any(&mut self, expr: &Expr) -> Checked<(Code, Vec<usize>)> {
        self.begin();
        self.infer(expr)?;
        Ok((std::mem::take(&mut self.code).into(), std::mem::take(&mut self.used)))
    }

    /// The type of a whole expression, for a message.
    pub(in crate::colour) fn describe(&mut self, expr: &Expr) -> Checked<String> {
        self.begin();
        let ty = self.infer(expr)?;
        Ok(self.solver.show(&ty))
    }

    fn begin(&mut self) {
        (self.solver, self.locals, self.code, self.used) = Default::default();
    }

    pub(super) fn fresh(&mut self) -> Type {
        self.solver.fresh(Demands::default())
    }

    pub(super) fn expect(&mut self, found: &Type, wanted: &Type, span: &Span) -> Checked<()> {
        self.solver.unify(found, wanted, 0).map_err(|clash| {
            let (found, wanted) = (self.solver.show(found), self.solver.show(wanted));
            let message = match clash {
                Clash::Differ => format!("this has the type {found}, where {wanted} is needed"),
                Clash::NoEquality => "functions cannot be compared".to_owned(),
                Clash::NoOrder => {
                    format!("only numbers, strings and characters are ordered, not {found}")
                }
                Clash::NoField(label) => format!("{found} has no field “{label}”"),
                Clash::TooLarge => return too_large(span),
            };
            Diagnostic::new(span, message)
        })
    }

    pub(super) fn instantiate(&mut self, scheme: &Scheme, span: &Span) -> Checked<Type> {
        self.solver.instantiate(scheme).map_err(|_| too_large(span))
    }

    pub(super) fn check(&mut self, expr: &Expr, wanted: &Type) -> Checked<()> {
        let found = self.infer(expr)?;
        self.expect(&found, wanted, &expr.span)
    }

    /// Emits an operation, and tells where, for a jump to be aimed later.
    pub(super) fn emit(&mut self, op: Op) -> usize {
        self.code.push(op);
        self.code.len() - 1
    }

    pub(super) fn aim_here(&mut self, jump: usize) {
        let here = self.code.len();
        if let Op::Jump(to) | Op::JumpUnless(to) | Op::Settle(_, to) | Op::Match(_, to) =
            &mut self.code[jump]
        {
            *to = here;
        }
    }
}

pub(super) fn too_large(span: &Span) -> Diagnostic {
    Diagnostic::new(span, "the type of this is too large")
}
