//! What a thing must say in order to be played: what is enabled, and what firing does.

use std::any::Any;
use std::sync::Arc;

use refinet_core::Budget;
use refinet_core::colour::{ColouredMarking, ColouredRun, Step};
use refinet_core::net::{Marking, Run, TransitionId};
use refinet_document::diagnosis::SavedRun;
use refinet_document::model::Sheet;
use refinet_document::scene::Ink;

/// Where the tokens are, at the start of a run or after one of its steps.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stop {
    pub(crate) marking: Marking,
    /// In a coloured net, the step that led here and the tokens' values.
    pub(crate) colours: Option<Arc<(Option<Step>, ColouredMarking)>>,
}

impl Stop {
    pub(crate) fn coloured(step: Option<&Step>, marking: &ColouredMarking) -> Self {
        Self {
            marking: marking.counts(),
            colours: Some(Arc::new((step.cloned(), marking.clone()))),
        }
    }
}

impl From<Marking> for Stop {
    fn from(marking: Marking) -> Self {
        Self { marking, colours: None }
    }
}

/// A run with its stops, of which there is one more than there are steps.
#[derive(Clone)]
pub(crate) struct Trail {
    pub(super) run: Run,
    pub(super) stops: Vec<Stop>,
}

impl Trail {
    pub(crate) fn new(start: Stop, steps: impl IntoIterator<Item = (TransitionId, Stop)>) -> Self {
        let mut trail = (Run::new(), vec![start]);
        trail.extend(steps);
        Self { run: trail.0, stops: trail.1 }
    }

    pub(crate) fn coloured(run: &ColouredRun) -> Self {
        let steps = run.steps.iter();
        let steps =
            steps.map(|(step, after)| (step.transition(), Stop::coloured(Some(step), after)));
        Self::new(Stop::coloured(None, &run.start), steps)
    }

    pub(crate) fn run(&self) -> &[TransitionId] {
        &self.run
    }

    /// Each step with the stop that it leads to.
    pub(crate) fn steps(&self) -> impl Iterator<Item = (TransitionId, &Stop)> {
        self.run.iter().copied().zip(&self.stops[1..])
    }
}

/// As much of a saved run as still fires.
pub(crate) struct Replay {
    pub(crate) trail: Trail,
    /// A sentence on why the rest does not.
    pub(crate) broken: Option<String>,
}

/// One way for a transition to fire.
pub(crate) struct Binding {
    pub(crate) label: String,
    /// False if it hangs on a guard that is left open.
    pub(crate) is_sure: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Move {
    pub(crate) transition: TransitionId,
    /// Its position among the transition's [bindings](Rules::bindings).
    pub(crate) binding: usize,
}

impl From<TransitionId> for Move {
    fn from(transition: TransitionId) -> Self {
        Self { transition, binding: 0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Finished,
    Deadlock,
    /// Only steps that hang on an open guard are left.
    MayBeStuck,
    /// An inscription has no value.
    Error,
    /// A check found that two nets part here, and has this word for it.
    Parting(&'static str),
}

impl Ending {
    pub(crate) fn word(self) -> (&'static str, Ink) {
        match self {
            Self::Finished => ("finished", Ink::Good),
            Self::Deadlock => ("deadlock", Ink::Bad),
            Self::MayBeStuck => ("may be stuck", Ink::Warning),
            Self::Error => ("error", Ink::Bad),
            Self::Parting(word) => (word, Ink::Bad),
        }
    }
}

pub(crate) trait Rules: Any + Send + Sync {
    fn start(&self) -> Stop;

    /// `None` while it is being worked out.
    fn enabled(&self, from: &Stop) -> Option<Vec<TransitionId>>;

    /// `None` if the transition has no variables to bind.
    fn bindings(&self, _from: &Stop, _transition: TransitionId) -> Option<Arc<[Binding]>> {
        None
    }

    /// The stop after each of the moves, if they can fire as one concurrent step; else a sentence.
    fn fire(&self, from: &Stop, moves: &[Move]) -> Result<Vec<Stop>, String>;

    fn ending(&self, at: &Stop) -> Option<Ending>;

    /// A word or two for the step that leads to this stop.
    fn name(&self, transition: TransitionId, to: &Stop) -> String;

    /// All that tells it from other steps.
    fn describe(&self, transition: TransitionId, to: &Stop) -> String {
        self.name(transition, to)
    }

    /// The enabled moves that are known to lead past the point of no return.
    fn fatal(&self, _from: &Stop, _budget: &Budget) -> Vec<Move> {
        Vec::new()
    }

    /// The run in terms that outlive edits. `None` if no sheet could keep it.
    fn save(&self, _name: &str, _trail: &Trail) -> Option<SavedRun> {
        None
    }

    fn replay(&self, _saved: &SavedRun, _budget: &Budget) -> Replay {
        Replay { trail: Trail::new(self.start(), []), broken: None }
    }

    /// Makes the sheet start where the tokens are now.
    fn start_from(&self, stop: &Stop, sheet: &mut Sheet) {
        let mut counts = stop.marking.counts().iter();
        sheet
            .places
            .change_all(|_, place| place.tokens = counts.next().copied().unwrap_or_default());
    }

    /// As much of the run as fires from the start, each step with its first binding.
    fn trail(&self, run: &[TransitionId]) -> Trail {
        let mut stop = self.start();
        let start = stop.clone();
        let fire = |transition: &TransitionId| {
            stop = self.fire(&stop, &[(*transition).into()]).ok()?.pop()?;
            Some((*transition, stop.clone()))
        };
        Trail::new(start, run.iter().map_while(fire))
    }
}
