//! The rules by which a coloured net is played.

use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use refinet_core::Budget;
use refinet_core::colour::{ColouredMarking, ColouredNet, Enabling, Failure, StateSpace, Step};
use refinet_core::net::TransitionId;
use refinet_core::words::sentence;
use refinet_document::colour;
use refinet_document::diagnosis::SavedRun;
use refinet_document::model::Sheet;

use crate::editor::{Binding, Ending, Move, Replay, Rules, Stop, Trail};

/// A concurrent step is checked between two frames.
const MOST_WAITED: Duration = Duration::from_millis(500);

/// What a transition can do in a marking.
pub(super) struct Choice {
    pub(super) enabling: Result<Enabling, Failure>,
    /// One for each step.
    pub(super) bindings: Arc<[Binding]>,
}

impl Choice {
    /// For each transition.
    pub(super) fn all(
        net: &ColouredNet,
        marking: &ColouredMarking,
        budget: &Budget,
    ) -> Arc<[Self]> {
        let share = budget.memory() / net.skeleton().transition_count().clamp(1, 16);
        let budget = budget.clone().with_memory(share);
        let binding = |(step, _): &(Step, _)| Binding {
            label: net.show_binding(step),
            is_sure: step.is_must(),
        };
        let choice = |transition| {
            let enabling = net.enabling(marking, transition, &budget);
            Self { bindings: steps(&enabling).iter().map(binding).collect(), enabling }
        };
        net.skeleton().transitions().map(choice).collect()
    }

    pub(super) fn is_sure(&self) -> bool {
        self.bindings.iter().any(|it| it.is_sure)
    }
}

fn steps(enabling: &Result<Enabling, Failure>) -> &[(Step, ColouredMarking)] {
    if let Ok(Enabling::Steps(steps)) = enabling { steps } else { &[] }
}

pub(super) fn values(stop: &Stop) -> Option<&ColouredMarking> {
    Some(&stop.colours.as_deref()?.1)
}

fn step_to(stop: &Stop) -> Option<&Step> {
    stop.colours.as_deref()?.0.as_ref()
}

pub(super) struct Coloured {
    pub(super) net: Arc<ColouredNet>,
    /// Finding bindings can take any time, so a job does it for the marking in play.
    choices: Mutex<Option<(ColouredMarking, Arc<[Choice]>)>>,
    /// All markings, and which of them are past the point of no return.
    fates: OnceLock<(StateSpace, Vec<bool>)>,
}

impl Coloured {
    pub(super) fn new(net: Arc<ColouredNet>) -> Self {
        Self { net, choices: Mutex::default(), fates: OnceLock::new() }
    }

    pub(super) fn learn(&self, marking: ColouredMarking, choices: Arc<[Choice]>) {
        if let Ok(mut known) = self.choices.lock() {
            *known = Some((marking, choices));
        }
    }

    pub(super) fn choices(&self, at: &Stop) -> Option<Arc<[Choice]>> {
        let known = self.choices.lock().ok()?;
        known
            .as_ref()
            .filter(|(marking, _)| Some(marking) == values(at))
            .map(|it| Arc::clone(&it.1))
    }
}

impl Rules for Coloured {
    fn start(&self) -> Stop {
        Stop::coloured(None, self.net.initial())
    }

    fn enabled(&self, from: &Stop) -> Option<Vec<TransitionId>> {
        let (choices, all) = (self.choices(from)?, self.net.skeleton().transitions());
        Some(all.filter(|it| !choices[it.index()].bindings.is_empty()).collect())
    }

    fn bindings(&self, from: &Stop, transition: TransitionId) -> Option<Arc<[Binding]>> {
        Some(Arc::clone(&self.choices(from)?[transition.index()].bindings))
    }

    fn fire(&self, from: &Stop, moves: &[Move]) -> Result<Vec<Stop>, String> {
        let (choices, marking) = (self.choices(from).zip(values(from)))
            .ok_or("What is enabled is still being worked out.")?;
        let taken = moves.iter().map(|it| {
            let (choice, name) =
                (&choices[it.transition.index()], self.net.skeleton().names([it.transition]));
            steps(&choice.enabling).get(it.binding).ok_or_else(|| match &choice.enabling {
                Err(failure) => sentence(failure),
                Ok(Enabling::Disabled(why, _)) => sentence(format!("{name} {why}")),
                Ok(Enabling::Steps(_)) => format!("{name} has no such binding."),
            })
        });
        let taken: Vec<_> = taken.collect::<Result<_, _>>()?;
        if let [(step, after)] = taken[..] {
            return Ok(vec![Stop::coloured(Some(step), after)]);
        }
        let steps: Vec<Step> = taken.iter().map(|(step, _)| step.clone()).collect();
        let after =
            (self.net.fire_together(marking, &steps, &Budget::default().with_time(MOST_WAITED)))
                .map_err(|why| sentence(format!("{why}, so they cannot fire together")))?;
        Ok(steps
            .iter()
            .zip(&after)
            .map(|(step, after)| Stop::coloured(Some(step), after))
            .collect())
    }

    fn ending(&self, at: &Stop) -> Option<Ending> {
        let choices = self.choices(at)?;
        Some(match () {
            () if choices.iter().any(|it| it.enabling.is_err()) => Ending::Error,
            () if choices.iter().any(Choice::is_sure) => return None,
            () if values(at).is_some_and(|it| self.net.is_end(it)) => Ending::Finished,
            () if choices.iter().any(|it| !it.bindings.is_empty()) => Ending::MayBeStuck,
            () => Ending::Deadlock,
        })
    }

    fn name(&self, transition: TransitionId, to: &Stop) -> String {
        let sign = if step_to(to).is_none_or(Step::is_must) { "" } else { " ⊤" };
        format!("{}{sign}", self.net.skeleton().name(transition))
    }

    fn describe(&self, transition: TransitionId, to: &Stop) -> String {
        match step_to(to).map(|step| self.net.show_binding(step)).filter(|it| !it.is_empty()) {
            Some(binding) => format!("{} with {binding}", self.name(transition, to)),
            None => self.name(transition, to),
        }
    }

    fn fatal(&self, from: &Stop, budget: &Budget) -> Vec<Move> {
        if self.fates.get().is_none() {
            let space = StateSpace::of(&self.net, budget);
            if let Some(doomed) = space.doomed(self.net.goal().as_ref()) {
                _ = self.fates.set((space, doomed));
            }
        }
        let Some(((space, doomed), marking)) = self.fates.get().zip(values(from)) else {
            return Vec::new();
        };
        let mut fatal = Vec::new();
        for transition in self.net.skeleton().transitions() {
            let enabling = self.net.enabling(marking, transition, budget);
            for (binding, (_, after)) in steps(&enabling).iter().enumerate() {
                if space.state_of(after).is_some_and(|state| doomed[state]) {
                    fatal.push(Move { transition, binding });
                }
            }
        }
        fatal
    }

    fn save(&self, name: &str, trail: &Trail) -> Option<SavedRun> {
        let mut saved = SavedRun::new(name, self.net.skeleton(), trail.run());
        let bindings = trail.steps().map(|(_, stop)| Some(self.net.binding(step_to(stop)?)));
        saved.bindings = bindings.collect::<Option<_>>()?;
        Some(saved)
    }

    fn replay(&self, saved: &SavedRun, budget: &Budget) -> Replay {
        let (run, broken) = colour::replay(saved, &self.net, budget);
        Replay { trail: Trail::coloured(&run), broken }
    }

    fn start_from(&self, stop: &Stop, sheet: &mut Sheet) {
        values(stop).into_iter().for_each(|marking| colour::start_from(sheet, &self.net, marking));
    }
}
