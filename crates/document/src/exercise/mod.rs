//! A task with a goal that is checked.

mod marking;
mod mending;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use marking::{Counterexample, Mark};

use crate::levels::Refinement;
pub use crate::model::attachments::{Exercise, Goal, Unfit};
use crate::model::{Id, Project, Sheet, Table};

impl Project {
    /// Makes the project an exercise about `net`, and takes out whatever would give the answer away.
    pub fn set_exercise(
        &mut self,
        net: &Id,
        target: Option<&Id>,
        goal: Goal,
        task: &str,
    ) -> Result<&mut Exercise, Unfit> {
        let target = target.filter(|id| *id != net && matches!(goal, Goal::Bubble | Goal::Derive));
        let bare = |id: &Id| {
            let mut sheet = self.net(id)?.standing_alone();
            (sheet.id, sheet.refinement, sheet.derivation) =
                (id.clone(), Default::default(), Default::default());
            sheet.debugging = if goal == Goal::Mend {
                self.net(id)?.debugging.clone()
            } else {
                Default::default()
            };
            Some(Arc::new(sheet))
        };
        let (given, target) = (bare(net).ok_or(Unfit::NoTarget)?, target.and_then(bare));
        let exercise = Exercise {
            task: task.trim().to_owned(),
            goal,
            hides_verdicts: false,
            run: Vec::new(),
            weights: Table::default(),
            given,
            target,
        };
        exercise.validate()?;
        for bare in [&exercise.given].into_iter().chain(&exercise.target) {
            self.net_mut(&bare.id).into_iter().for_each(|sheet| *sheet = Sheet::clone(bare));
        }
        if let (Goal::Bubble, Some(target), Some(sheet)) =
            (&exercise.goal, &exercise.target, self.net_mut(net))
        {
            sheet.refinement = Refinement::onto(target.id.clone(), []);
        }
        Ok(self.exercise.insert(exercise))
    }

    pub fn hides_verdicts(&self) -> bool {
        self.exercise.as_ref().is_some_and(|exercise| exercise.hides_verdicts)
    }
}
