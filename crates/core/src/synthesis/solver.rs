//! Finds regions with a SAT solver, since there are too many sets of states to try.
//!
//! The solver decides on states only, and always tries "outside" first. So each state in an answer
//! is forced, and no smaller region meets the same demands. Every region is a disjoint union of
//! minimal ones, and one of those parts meets any demand made here: the answer is a minimal region.

use super::Region;
use crate::graph::TransitionSystem;
use crate::solve::{Lit, Sat};
use crate::{Budget, Stopped};

pub(super) struct RegionSolver<'a> {
    system: &'a TransitionSystem,
    budget: &'a Budget,
    sat: Sat,
    pub(super) holds: Vec<Lit>,
    pub(super) entered_by: Vec<Lit>,
    pub(super) left_by: Vec<Lit>,
}

impl<'a> RegionSolver<'a> {
    /// For the regions other than the two trivial ones.
    pub(super) fn new(system: &'a TransitionSystem, budget: &'a Budget) -> Result<Self, Stopped> {
        const BYTES_A_STEP: usize = 400;
        budget.check_size(0, system.graph.edge_count().saturating_mul(BYTES_A_STEP))?;
        let mut sat = Sat::new(budget);
        let holds = sat.variables(system.states.len(), true);
        let entered_by = sat.variables(system.events.len(), false);
        let left_by = sat.variables(system.events.len(), false);
        let mut this = Self { system, budget, sat, holds, entered_by, left_by };
        let mut is_used = vec![false; system.events.len()];
        for (from, event, to) in system.graph.steps() {
            is_used[event] = true;
            let (from, to) = (this.holds[from], this.holds[to]);
            for (crosses, outside, inside) in
                [(this.entered_by[event], from, to), (this.left_by[event], to, from)]
            {
                this.sat.require([!crosses, !outside]);
                this.sat.require([!crosses, inside]);
                this.sat.require([crosses, outside, !inside]);
            }
        }
        for event in (0..is_used.len()).filter(|event| !is_used[*event]) {
            this.sat.require([!this.entered_by[event]]);
            this.sat.require([!this.left_by[event]]);
        }
        this.sat.require(this.holds.clone());
        this.sat.require(this.holds.clone().into_iter().map(|holds| !holds));
        Ok(this)
    }

    pub(super) fn find(&mut self, demands: &[Lit]) -> Result<Option<Region>, Stopped> {
        if !self.sat.solve(demands)? {
            return Ok(None);
        }
        let is_inside = |state: &usize| self.sat.is_true(self.holds[*state]);
        let region = Region::of(self.system, self.system.graph.states().filter(is_inside));
        Ok(Some(region.expect("the clauses state the definition of a region")))
    }

    /// Finds regions one by one; `exclude` gives the clause that rules out the last.
    fn list(
        mut self,
        most: usize,
        exclude: impl Fn(&Self, &Region) -> Vec<Lit>,
    ) -> Result<Listed, Stopped> {
        let mut listed = Listed { regions: Vec::new(), is_whole: true };
        while let Some(region) = self.find(&[])? {
            if listed.regions.len() == most {
                listed.is_whole = false;
                break;
            }
            let each = 5 * self.holds.len() + self.left_by.len();
            self.budget.check_size(0, listed.regions.len() * each)?;
            let clause = exclude(&self, &region);
            self.sat.require(clause);
            listed.regions.push(region);
        }
        Region::sort(&mut listed.regions);
        Ok(listed)
    }
}

/// Some regions of a transition system.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Listed {
    /// Those that were found.
    pub regions: Vec<Region>,
    /// Whether there are no others.
    pub is_whole: bool,
}

/// Up to `most` of the regions that hold no other non-empty one. There can be exponentially many.
pub fn minimal_regions(
    system: &TransitionSystem,
    most: usize,
    budget: &Budget,
) -> Result<Listed, Stopped> {
    RegionSolver::new(system, budget)?
        .list(most, |solver, region| region.states().map(|state| !solver.holds[state]).collect())
}

/// Up to `most` of the non-trivial regions.
pub(super) fn all_regions(
    system: &TransitionSystem,
    most: usize,
    budget: &Budget,
) -> Result<Listed, Stopped> {
    // Smaller regions are found first, but only this one is ruled out, not those that contain it.
    RegionSolver::new(system, budget)?.list(most, |solver, region| {
        let holds = solver.holds.iter().enumerate();
        holds.map(|(state, holds)| *holds ^ region.contains(state)).collect()
    })
}
