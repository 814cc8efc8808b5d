//! A task with a goal that is checked.

mod marking;
mod mending;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use marking::{Counterexample, Mark};

use crate::levels::Refinement;
use crate::model::{Id, Project, Sheet, Table, is_default};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Goal {
    /// Give a run to the marking with these tokens.
    Reach(Table<u64>),
    /// Add nodes so that the net never gets stuck, and loses none of its saved runs.
    Mend,
    /// Map the net onto the target by an α-morphism.
    Bubble,
    /// Refine the net into the target by rules.
    Derive,
    /// Give a place invariant in which these places count.
    Invariant(Vec<Id>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Exercise {
    pub task: String,
    pub goal: Goal,
    #[serde(default, skip_serializing_if = "is_default")]
    pub hides_verdicts: bool,
    /// The answer to [`Goal::Reach`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub run: Vec<Id>,
    /// The answer to [`Goal::Invariant`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub weights: Table<u64>,
    /// The net as it was set, which the student's edits leave alone.
    given: Arc<Sheet>,
    #[serde(default, skip_serializing_if = "is_default")]
    target: Option<Arc<Sheet>>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unfit {
    #[error("an exercise is about nets without colours")]
    Coloured,
    #[error("this goal needs a second net")]
    NoTarget,
    #[error("the goal names “{0}”, which is no place of the net")]
    NoPlace(Id),
    #[error(transparent)]
    Flaw(#[from] crate::model::Flaw),
}

impl Exercise {
    /// The net that it is about, as it was set.
    pub fn given(&self) -> &Sheet {
        &self.given
    }

    pub fn target(&self) -> Option<&Sheet> {
        self.target.as_deref()
    }

    pub(crate) fn validate(&self) -> Result<(), Unfit> {
        for sheet in [&self.given].into_iter().chain(&self.target) {
            sheet.validate()?;
            if sheet.is_coloured() {
                return Err(Unfit::Coloured);
            }
        }
        let unknown = match &self.goal {
            Goal::Bubble | Goal::Derive if self.target.is_none() => return Err(Unfit::NoTarget),
            Goal::Reach(tokens) => tokens.ids().find(|id| !self.given.places.contains(id)),
            Goal::Invariant(places) => places.iter().find(|id| !self.given.places.contains(id)),
            _ => None,
        };
        unknown.map_or(Ok(()), |id| Err(Unfit::NoPlace(id.clone())))
    }
}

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
