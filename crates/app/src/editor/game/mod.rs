//! The one token game: a run, and how far along it the tokens are. What is played is a matter of
//! its [`Rules`].

mod keeping;
mod pair;
mod plain;
mod rules;

use std::any::Any;
use std::sync::Arc;

use refinet_core::net::{Marking, Run, TransitionId};
use refinet_document::diagnosis::SavedRun;

pub(super) use keeping::Games;
pub(crate) use pair::Pair;
pub(crate) use rules::{Binding, Ending, Move, Replay, Rules, Stop, Trail};

use super::Meaning;

/// What is known of a stop, for as long as the run leads through it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Remark {
    /// So many steps up to here fired as one.
    Together(usize),
    NoReturn,
    /// See [`Ending::Parting`].
    Parting(&'static str),
    /// The steps from this earlier stop up to here repeat for ever.
    LoopsBackTo(usize),
}

#[derive(Clone)]
pub(crate) struct Game {
    /// Of what is played.
    pub(crate) meaning: Meaning,
    rules: Arc<dyn Rules>,
    trail: Trail,
    remarks: Vec<(usize, Remark)>,
    at: usize,
}

impl Game {
    /// On something that is no sheet of the project, for [`Editor::host`](super::Editor::host).
    pub(crate) fn apart(rules: impl Rules) -> Self {
        Self::new(Meaning::fresh(), Arc::new(rules))
    }

    fn new(meaning: Meaning, rules: Arc<dyn Rules>) -> Self {
        Self { meaning, trail: Trail::new(rules.start(), []), rules, remarks: Vec::new(), at: 0 }
    }

    pub(crate) fn rules(&self) -> &Arc<dyn Rules> {
        &self.rules
    }

    pub(crate) fn rules_of_kind<R: Rules>(&self) -> Option<&R> {
        (self.rules.as_ref() as &dyn Any).downcast_ref()
    }

    pub(crate) fn trail(&self) -> &Trail {
        &self.trail
    }

    pub(crate) fn run(&self) -> &[TransitionId] {
        &self.trail.run
    }

    pub(crate) fn stops(&self) -> &[Stop] {
        &self.trail.stops
    }

    /// How many steps of the run have been played.
    pub(crate) fn at(&self) -> usize {
        self.at
    }

    pub(crate) fn is_at_end(&self) -> bool {
        self.at == self.run().len()
    }

    pub(crate) fn stop(&self) -> &Stop {
        &self.stops()[self.at]
    }

    pub(crate) fn marking(&self) -> &Marking {
        &self.stop().marking
    }

    /// `None` while it is being worked out.
    pub(crate) fn enabled(&self) -> Option<Vec<TransitionId>> {
        self.rules.enabled(self.stop())
    }

    pub(crate) fn bindings(&self, transition: TransitionId) -> Option<Arc<[Binding]>> {
        self.rules.bindings(self.stop(), transition)
    }

    /// In how many ways an enabled transition can fire.
    pub(crate) fn ways(&self, transition: TransitionId) -> usize {
        self.bindings(transition).map_or(1, |bindings| bindings.len())
    }

    /// Of the step with this number, counted from 1.
    pub(crate) fn name(&self, step: usize) -> String {
        self.rules.name(self.run()[step - 1], &self.stops()[step])
    }

    /// Why the run does not go on after so many steps, if there is a reason.
    pub(crate) fn ending(&self, steps: usize) -> Option<Ending> {
        let parting = self.remarks().find_map(|(stop, remark)| match remark {
            Remark::Parting(word) if stop == steps => Some(Ending::Parting(word)),
            _ => None,
        });
        parting.or_else(|| self.rules.ending(self.stops().get(steps)?))
    }

    pub(crate) fn remarks(&self) -> impl Iterator<Item = (usize, Remark)> {
        self.remarks.iter().copied()
    }

    pub(crate) fn remark(&mut self, stop: usize, remark: Remark) {
        self.remarks.push((stop, remark));
    }

    /// `None` also for a run that a check started from another marking than the initial one.
    pub(crate) fn saved(&self, name: &str) -> Option<SavedRun> {
        self.rules.save(name, &self.trail).filter(|_| self.stops()[0] == self.rules.start())
    }

    pub(crate) fn go_to(&mut self, step: usize) {
        self.at = step.min(self.run().len());
    }

    /// The stop to which the end of the run leads back, if it ends with a loop that repeats.
    pub(crate) fn loop_start(&self) -> Option<usize> {
        self.remarks().find_map(|(stop, remark)| match remark {
            Remark::LoopsBackTo(start) if stop == self.run().len() => Some(start),
            _ => None,
        })
    }

    /// The stop after the present one. A loop is gone round again.
    pub(crate) fn next_stop(&self) -> usize {
        self.loop_start().filter(|_| self.is_at_end()).unwrap_or(self.at) + 1
    }

    /// Whether it was enabled.
    pub(crate) fn fire(&mut self, step: impl Into<Move>) -> bool {
        self.fire_together(&[step.into()]).is_ok()
    }

    /// The error is a sentence on why they cannot fire as one concurrent step.
    pub(crate) fn fire_together(&mut self, moves: &[Move]) -> Result<(), String> {
        let stops = self.rules.fire(self.stop(), moves)?;
        moves.iter().zip(stops).for_each(|(step, stop)| self.take(step.transition, stop));
        if moves.len() > 1 {
            self.remark(self.at, Remark::Together(moves.len()));
        }
        Ok(())
    }

    /// Takes a step that is known to lead to this stop. The rest of the run is dropped, unless this
    /// is its next step.
    pub(crate) fn take(&mut self, transition: TransitionId, to: Stop) {
        let (Trail { run, stops }, at) = (&mut self.trail, self.at);
        if run.get(at) != Some(&transition) || stops[at + 1] != to {
            run.splice(at.., [transition]);
            stops.splice(at + 1.., [to]);
            self.remarks.retain(|(stop, _)| *stop <= at);
        }
        self.at += 1;
    }

    /// Replaces the run, as far as the new one can fire, and stands at its end.
    pub(crate) fn load(&mut self, run: impl IntoIterator<Item = TransitionId>) {
        self.load_trail(self.rules.trail(&run.into_iter().collect::<Run>()));
    }

    pub(crate) fn load_trail(&mut self, trail: Trail) {
        (self.at, self.trail, self.remarks) = (trail.run.len(), trail, Vec::new());
    }
}
