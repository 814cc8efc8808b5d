//! A right answer to each exercise: worked out, or else the one that the lecturer kept.

use std::sync::Arc;

use refinet_core::Budget;
use refinet_core::graph::marking_graph;
use refinet_core::net::Net;
use refinet_core::structure::place_invariants;

use super::marking::{Check, on_places};
use super::mending::MOST_MARKINGS;
use super::place_sets::Closed;
use super::{Exercise, Goal, Mark, graph};
use crate::model::{Id, Project, Sheet, Table};

const MOST_INVARIANTS: usize = 500;

#[doc(hidden)]
impl Project {
    /// Answers the exercise about this net. The error is a clause on why that cannot be done.
    pub fn solve(&mut self, net: &Id, budget: &Budget) -> Result<(), String> {
        let exercise = self.exercise_on(net).ok_or("the net has no exercise")?.clone();
        let mut solved = self.clone();
        let mut exercise = solved.pose(exercise).clone();
        exercise.answer(&mut solved, budget).map_err(|mark| match mark {
            Mark::Wrong(why) => why.sentence,
            Mark::Undecided(why) => why.to_string(),
            Mark::Right => String::new(),
        })?;
        solved.exercise_on_mut(net).into_iter().for_each(|it| *it = exercise.clone());
        *self = solved;
        Ok(())
    }

    /// Makes the net as it now stands the solution of the exercise about it, and sets that afresh.
    pub fn keep_solution(&mut self, net: &Id) -> Option<()> {
        let mut exercise = self.exercise_on(net)?.clone();
        let mut kept = Arc::clone(self.net(net)?);
        if exercise.goal == Goal::Derive {
            let is_derived = |it: &&Arc<Sheet>| {
                it.id != *net && self.chain(&it.id).iter().any(|up| up.id == *net)
            };
            let derived =
                self.nets.iter().filter(is_derived).max_by_key(|it| it.derivation.position());
            kept = Arc::clone(derived?);
            self.remove(&kept.id);
        }
        exercise.key.net = Some(kept);
        self.pose(exercise);
        Some(())
    }
}

impl Exercise {
    /// Whether [`Project::solve`] has anything to go by.
    pub fn has_solution(&self) -> bool {
        self.goal.is_worked_out() || self.key != Default::default()
    }

    fn answer(&mut self, project: &mut Project, budget: &Budget) -> Check {
        let net = match (&self.goal, self.given.is_coloured()) {
            (Goal::Reach(_), true) => return self.find_coloured_run(budget),
            _ => self.given.to_net().map_err(Mark::unfit)?,
        };
        let none = |what: &str| Mark::unfit(format!("the net has no such {what}"));
        let set = |kind: Closed, with, what| {
            let places = kind.solve(&net, with).ok_or_else(|| none(what))?;
            Ok::<_, Mark>(places.into_iter().map(|place| net.id(place).into()).collect())
        };
        let unknown = || Mark::unfit("no solution has been kept");
        match &self.goal {
            Goal::Reach(tokens) => {
                let (goal, mut most) = (on_places(&net, tokens), 1000);
                self.run = loop {
                    let listed =
                        marking_graph(&net, net.initial(), &budget.clone().with_states(most));
                    match (listed.index_of(&goal), listed.stopped()) {
                        (Some(state), _) => {
                            break listed
                                .run_to(state)
                                .iter()
                                .map(|it| net.id(*it).into())
                                .collect();
                        }
                        (None, None) => return Err(none("marking")),
                        (None, Some(why)) if most >= MOST_MARKINGS => return Err((*why).into()),
                        _ => most *= 25,
                    }
                };
            }
            Goal::Invariant(with) => {
                self.weights = invariant(&net, with, budget).ok_or_else(|| none("invariant"))?
            }
            Goal::Siphon(with) => self.places = set(Closed::Siphon, with, "siphon")?,
            Goal::Trap(with) => self.places = set(Closed::Trap, with, "trap")?,
            Goal::Classify(asked) => {
                let claim = |it: &super::Quality| Ok((*it, it.truth(&net, budget)?.0));
                self.claims = asked.iter().map(claim).collect::<Check<_>>()?;
            }
            Goal::Graph => {
                let drawn = self.graph.as_ref().and_then(|id| project.system_mut(id));
                graph::solve(&net, drawn.ok_or_else(unknown)?, budget)?;
            }
            Goal::Formula => {
                self.formula.clone_from(self.key.formulas.first().ok_or_else(unknown)?)
            }
            Goal::Derive => {
                _ = project.add(Sheet::clone(self.key.net.as_ref().ok_or_else(unknown)?))
            }
            Goal::Mend | Goal::Repair(_) | Goal::Bubble | Goal::Model => {
                let kept = self.key.net.as_ref().ok_or_else(unknown)?;
                let (id, sheet) = (self.given.id.clone(), project.net_mut(&self.given.id));
                *sheet.ok_or_else(unknown)? = Sheet { id, ..Sheet::clone(kept) };
            }
        }
        Ok(())
    }
}

/// A sum of minimal invariants in which all these places count.
pub(super) fn invariant(net: &Net, with: &[Id], budget: &Budget) -> Option<Table<u64>> {
    let (all, mut sum) =
        (place_invariants(net, MOST_INVARIANTS, budget).ok()?.items, Table::default());
    for wanted in with.iter().map(Some).chain(with.is_empty().then_some(None)) {
        if wanted.is_some_and(|id| sum.contains(id)) {
            continue;
        }
        let fits = |place| wanted.is_none_or(|id| id.as_str() == net.id(place));
        for (place, weight) in all.iter().find(|it| it.support().any(fits))?.weights() {
            let id = Id::from(net.id(*place));
            let so_far = sum.get(&id).copied().unwrap_or(0);
            sum.insert(id, u64::try_from(weight).ok()?.checked_add(so_far)?);
        }
    }
    Some(sum)
}
