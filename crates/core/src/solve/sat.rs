//! A SAT solver that keeps to a budget.

use batsat::{Callbacks, Lit, Solver, SolverInterface, SolverOpts, lbool};

use crate::{Budget, Stopped};

/// Unlike batsat's own callbacks, it lets the solver go to another thread.
struct Watch(Budget);

impl Callbacks for Watch {
    fn stop(&self) -> bool {
        self.0.check().is_err()
    }
}

pub(crate) struct Sat {
    solver: Solver<Watch>,
    budget: Budget,
}

impl Sat {
    pub(crate) fn new(budget: &Budget) -> Self {
        let solver = Solver::new(SolverOpts::default(), Watch(budget.clone()));
        Self { solver, budget: budget.clone() }
    }

    pub(crate) fn variable(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    /// Variables for which "false" is tried first in every decision. The value of one that is not
    /// decided on must follow from the others.
    pub(crate) fn variables(&mut self, count: usize, is_decided: bool) -> Vec<Lit> {
        (0..count).map(|_| Lit::new(self.solver.new_var(lbool::FALSE, is_decided), true)).collect()
    }

    pub(crate) fn require(&mut self, one_of: impl IntoIterator<Item = Lit>) {
        self.solver.add_clause_reuse(&mut one_of.into_iter().collect());
    }

    /// Gives it another budget.
    pub(crate) fn keep_to(&mut self, budget: &Budget) {
        *self.solver.cb_mut() = Watch(budget.clone());
        self.budget = budget.clone();
    }

    /// A literal that is true exactly if all of these are.
    pub(crate) fn all(&mut self, parts: &[Lit]) -> Lit {
        let all = self.variable();
        parts.iter().for_each(|part| self.require([!all, *part]));
        self.require(parts.iter().map(|part| !*part).chain([all]));
        all
    }

    /// The sequential encoding, which is linear in the number of literals.
    pub(crate) fn at_most_one(&mut self, literals: &[Lit]) {
        let Some((&first, others)) = literals.split_first() else { return };
        let mut any_earlier = first;
        for (index, &literal) in others.iter().enumerate() {
            self.require([!any_earlier, !literal]);
            if index + 1 < others.len() {
                let any = self.variable();
                self.require([!any_earlier, any]);
                self.require([!literal, any]);
                any_earlier = any;
            }
        }
    }

    pub(crate) fn exactly_one(&mut self, literals: &[Lit]) {
        self.at_most_one(literals);
        self.require(literals.iter().copied());
    }

    /// Whether there is a solution in which all the demands are true.
    pub(crate) fn solve(&mut self, demands: &[Lit]) -> Result<bool, Stopped> {
        loop {
            self.budget.check()?;
            let answer = self.solver.solve_limited(demands);
            if answer != lbool::UNDEF {
                return Ok(answer == lbool::TRUE);
            }
        }
    }

    /// In the last solution.
    pub(crate) fn is_true(&self, literal: Lit) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }
}
