//! Tasks with goals that are checked, and the sheet that holds several.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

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
    /// Draw the marking graph, or an unbounded net's coverability graph.
    Graph,
    /// Say which of these the net is, with evidence.
    Classify(Vec<Quality>),
    /// Give a siphon that holds these places, and has none to spare.
    Siphon(Vec<Id>),
    /// The same for a trap.
    Trap(Vec<Id>),
    /// Draw a net that meets the key's formulas, or if it has none, behaves as the key's net.
    Model,
    /// Write a formula that says the same as the key's.
    Formula,
    /// Make the net sound, or live and bounded if it has no end, in at most so many edits.
    Repair(usize),
}

impl Goal {
    /// Whether a student may have an answer marked, since that tells no more than trying it would.
    pub fn is_checked_openly(&self) -> bool {
        !matches!(self, Self::Graph | Self::Classify(_) | Self::Model | Self::Formula)
    }

    /// Whether Refinet finds an answer itself, so that the net can differ from student to student.
    pub fn is_worked_out(&self) -> bool {
        self.is_told_by_verdicts() || matches!(self, Self::Reach(_))
    }

    /// Whether it can be set on a coloured net.
    pub fn suits_colours(&self) -> bool {
        matches!(self, Self::Reach(_) | Self::Repair(_))
    }

    /// Whether the checks or the analyses would simply show the answer.
    pub fn is_told_by_verdicts(&self) -> bool {
        use Goal::{Classify, Graph, Invariant, Siphon, Trap};
        matches!(self, Invariant(_) | Graph | Classify(_) | Siphon(_) | Trap(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Quality {
    Bounded,
    Live,
    Reversible,
    FreeChoice,
    Sound,
}

impl Quality {
    pub const ALL: [Self; 5] =
        [Self::Bounded, Self::Live, Self::Reversible, Self::FreeChoice, Self::Sound];

    pub fn name(self) -> &'static str {
        ["bounded", "live", "reversible", "free-choice", "sound"][self as usize]
    }
}

/// That a net has a quality or lacks it, and the evidence.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Claim {
    pub holds: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub run: Vec<Id>,
    #[serde(skip_serializing_if = "is_default")]
    pub nodes: Vec<Id>,
    /// The most tokens that any one place ever holds.
    #[serde(skip_serializing_if = "is_default")]
    pub bound: Option<u64>,
}

/// What only the lecturer knows.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Key {
    /// The net as it is modelled, mended, mapped or derived.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) net: Option<Arc<Sheet>>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) formulas: Vec<String>,
}

/// Whose copy of the exercises a project is.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Holder {
    /// It has no solutions, and may be handed out as it is.
    #[default]
    Anyone,
    /// It has the solutions, and hides no verdict.
    Lecturer,
    /// For study on one's own: it has the solutions, and hides the verdicts.
    Learner,
    /// The name is the seed of the copy's variants. It may be empty.
    Student(String),
}

/// What makes a project's exercises one sheet.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Worksheet {
    #[serde(skip_serializing_if = "is_default")]
    pub title: String,
    #[serde(skip_serializing_if = "is_default")]
    pub holder: Holder,
    /// The exercises after the first.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) further: Vec<Exercise>,
}

#[doc(hidden)]
impl Project {
    pub fn exercises(&self) -> impl Iterator<Item = &Exercise> + Clone {
        self.exercise.iter().chain(&self.worksheet.further)
    }

    /// The exercise about this net.
    pub fn exercise_on(&self, net: &Id) -> Option<&Exercise> {
        self.exercises().find(|it| it.given.id == *net)
    }

    pub fn exercise_on_mut(&mut self, net: &Id) -> Option<&mut Exercise> {
        self.exercise.iter_mut().chain(&mut self.worksheet.further).find(|it| it.given.id == *net)
    }
}

fn one() -> u32 {
    1
}

fn is_one(points: &u32) -> bool {
    *points == 1
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Exercise {
    pub task: String,
    pub goal: Goal,
    #[serde(default, skip_serializing_if = "is_default")]
    pub hides_verdicts: bool,
    #[serde(default = "one", skip_serializing_if = "is_one")]
    pub points: u32,
    /// Whether each student gets a net of their own.
    #[serde(default, skip_serializing_if = "is_default")]
    pub varies: bool,
    /// The answer to [`Goal::Reach`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub run: Vec<Id>,
    /// In a coloured net, the values of the variables in each step of that run.
    #[serde(default, skip_serializing_if = "is_default")]
    pub bindings: Vec<Vec<(String, String)>>,
    /// In a coloured net, the values of the tokens that [`Goal::Reach`] counts.
    #[serde(default, skip_serializing_if = "is_default")]
    pub colours: Table<String>,
    /// The answer to [`Goal::Invariant`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub weights: Table<u64>,
    /// The answer to [`Goal::Siphon`] or [`Goal::Trap`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub places: Vec<Id>,
    /// The answer to [`Goal::Formula`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub formula: String,
    /// The answer to [`Goal::Classify`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub claims: BTreeMap<Quality, Claim>,
    /// The transition system in which the answer to [`Goal::Graph`] is drawn.
    #[serde(default, skip_serializing_if = "is_default")]
    pub graph: Option<Id>,
    /// The net as it was set, which the student's edits leave alone.
    pub(crate) given: Arc<Sheet>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) target: Option<Arc<Sheet>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) key: Key,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unfit {
    #[error("this kind of exercise is about nets without colours")]
    Coloured,
    #[error("this goal needs a second net")]
    NoTarget,
    #[error("the goal names “{0}”, which is no place of the net")]
    NoPlace(Id),
    #[error("it could not be solved: {0}")]
    Unsolvable(String),
    #[error(transparent)]
    Flaw(#[from] crate::model::Flaw),
}

impl Exercise {
    /// Worth one point, and not yet answered.
    pub(crate) fn new(
        task: &str,
        goal: Goal,
        given: Arc<Sheet>,
        target: Option<Arc<Sheet>>,
    ) -> Self {
        Self {
            task: task.trim().to_owned(),
            goal,
            hides_verdicts: false,
            points: 1,
            varies: false,
            run: Vec::new(),
            bindings: Vec::new(),
            colours: Table::default(),
            weights: Table::default(),
            places: Vec::new(),
            formula: String::new(),
            claims: BTreeMap::new(),
            graph: None,
            given,
            target,
            key: Key::default(),
        }
    }

    /// The lecturer's formulas, which a student's copy lacks.
    pub fn key_formulas(&self) -> &[String] {
        &self.key.formulas
    }

    /// The net that it is about, as it was set.
    pub fn given(&self) -> &Sheet {
        &self.given
    }

    pub fn target(&self) -> Option<&Sheet> {
        self.target.as_deref()
    }

    pub(crate) fn validate(&self) -> Result<(), Unfit> {
        for sheet in [&self.given].into_iter().chain(&self.target).chain(&self.key.net) {
            sheet.validate()?;
            if sheet.is_coloured() && !self.goal.suits_colours() {
                return Err(Unfit::Coloured);
            }
        }
        let unknown = match &self.goal {
            Goal::Bubble | Goal::Derive if self.target.is_none() => return Err(Unfit::NoTarget),
            Goal::Reach(tokens) => tokens.ids().find(|id| !self.given.places.contains(id)),
            Goal::Invariant(places) | Goal::Siphon(places) | Goal::Trap(places) => {
                places.iter().find(|id| !self.given.places.contains(id))
            }
            _ => None,
        };
        unknown.map_or(Ok(()), |id| Err(Unfit::NoPlace(id.clone())))
    }
}
