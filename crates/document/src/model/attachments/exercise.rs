//! A task with a goal that is checked.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::model::{Id, Sheet, Table, is_default};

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
    pub(crate) given: Arc<Sheet>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) target: Option<Arc<Sheet>>,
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
