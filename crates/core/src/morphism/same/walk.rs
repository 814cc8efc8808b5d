//! Looking for a difference along single runs, where there are too many markings to list.

use super::Approach;
use crate::graph::Edge;
use crate::graph::bisimulation::{Action, Difference, Round, Side};
use crate::morphism::Morphism;
use crate::net::{Marking, Run, TransitionId};
use crate::{Budget, Stopped};

/// In arcs looked at, which is some tenths of a second.
const EFFORT: usize = 30_000_000;
const MOST_STEPS: usize = 20_000;
const LONGEST_RUN: usize = 2_000;
/// A question about the silent steps that needs more markings than this is passed over.
const MOST_SILENT_STATES: usize = 500;

/// What one net can do after a run, and the other cannot.
#[derive(Clone, Copy)]
enum Extra {
    Refined(TransitionId),
    Abstract(TransitionId),
}

struct Walker<'a> {
    morphism: &'a Morphism<'a>,
    approaches: Vec<Option<Approach>>,
    budget: Budget,
    spent: usize,
}

impl Morphism<'_> {
    /// Runs prefer the transitions that have fired least, and so get to every corner of the net.
    pub(super) fn difference_along_runs(
        &self,
        budget: &Budget,
    ) -> Result<Option<Difference>, Stopped> {
        let mut walker = Walker {
            morphism: self,
            approaches: self.target.transitions().map(|_| None).collect(),
            budget: budget.clone().with_states(MOST_SILENT_STATES),
            spent: 0,
        };
        let mut rng = fastrand::Rng::with_seed(0);
        let mut fired = vec![0_u32; self.source.transition_count()];
        let (mut run, mut at) = (Run::new(), walker.start());
        for _ in 0..MOST_STEPS {
            budget.check()?;
            if walker.spent > EFFORT {
                break;
            }
            walker.spent += 2 * self.source.arcs().len();
            let enabled: Run = self.source.enabled(&at[0]).collect();
            let ours = enabled.iter().copied().map(Extra::Refined);
            let mut offered = ours.chain(self.target.enabled(&at[1]).map(Extra::Abstract));
            if let Some(extra) = offered.find(|extra| walker.shows(&at, *extra)) {
                let run = walker.shortened(run, extra);
                return Ok(Some(self.difference(&run, extra)));
            }
            drop(offered);
            let rank = |it: &TransitionId| rng.u32(0..=2 * fired[it.index()] + 1);
            let next = enabled.into_iter().min_by_key(rank).filter(|_| run.len() < LONGEST_RUN);
            match next.and_then(|step| Some((step, walker.after(&at, step)?))) {
                Some((step, after)) => {
                    fired[step.index()] += 1;
                    run.push(step);
                    at = after;
                }
                None => (run, at) = (Run::new(), walker.start()),
            }
        }
        Ok(None)
    }

    /// The states along each run are numbered as they come.
    fn difference(&self, run: &[TransitionId], extra: Extra) -> Difference {
        let action = |image: Option<TransitionId>| {
            image.map_or(Action::Silent, |it| Action::Label(self.target.name(it).to_owned()))
        };
        let mut lengths = [0, 0];
        let mut edge = |side: Side, step: TransitionId| {
            lengths[side as usize] += 1;
            Edge::new(step.index(), lengths[side as usize])
        };
        let round = |step: &TransitionId| Round {
            leader: Side::Left,
            action: action(self.stands_for(*step)),
            left: vec![edge(Side::Left, *step)],
            right: Vec::from_iter(self.stands_for(*step).map(|image| edge(Side::Right, image))),
        };
        let rounds = run.iter().map(round).collect();
        let (able, last, image) = match extra {
            Extra::Refined(step) => (Side::Left, step, self.stands_for(step)),
            Extra::Abstract(image) => (Side::Right, image, Some(image)),
        };
        Difference { rounds, able, action: action(image), unmatched: vec![edge(able, last)] }
    }
}

impl Walker<'_> {
    fn start(&self) -> [Marking; 2] {
        [self.morphism.source, self.morphism.target].map(|net| net.initial().clone())
    }

    /// `None` unless both nets can take the step.
    fn after(&self, [ours, theirs]: &[Marking; 2], step: TransitionId) -> Option<[Marking; 2]> {
        let ours = self.morphism.source.fire(ours, step).ok()??;
        Some(match self.morphism.stands_for(step) {
            Some(image) => [ours, self.morphism.target.fire(theirs, image).ok()??],
            None => [ours, theirs.clone()],
        })
    }

    /// Whether one net can surely do it here, and the other surely cannot.
    fn shows(&mut self, [ours, theirs]: &[Marking; 2], extra: Extra) -> bool {
        let morphism = self.morphism;
        match extra {
            Extra::Refined(step) => {
                morphism.source.is_enabled(ours, step)
                    && (morphism.stands_for(step))
                        .is_some_and(|image| !morphism.target.is_enabled(theirs, image))
            }
            Extra::Abstract(image) if morphism.target.is_enabled(theirs, image) => {
                let approach =
                    self.approaches[image.index()].get_or_insert_with(|| morphism.approach(image));
                let found = approach.shortest(morphism, ours, &self.budget);
                let states = found
                    .as_ref()
                    .map_or(MOST_SILENT_STATES, |run| run.as_ref().map_or(1, |run| run.len() - 1));
                self.spent += states * (ours.counts().len() + 8 * approach.steps.len());
                found == Ok(None)
            }
            Extra::Abstract(_) => false,
        }
    }

    /// Leaves out whole transitions and then single steps, each with all that then cannot fire.
    fn shortened(&mut self, mut run: Run, extra: Extra) -> Run {
        const MOST_TRIED_SINGLY: usize = 200;
        for unwanted in self.morphism.source.transitions().rev() {
            if run.contains(&unwanted) && self.budget.check().is_ok() {
                let others = run.iter().copied().filter(|step| *step != unwanted);
                run = self.still_showing(others, extra).unwrap_or(run);
            }
        }
        for unwanted in (0..run.len().min(MOST_TRIED_SINGLY)).rev() {
            let others = run.iter().enumerate().filter(|(at, _)| *at != unwanted);
            run = self.still_showing(others.map(|it| *it.1), extra).unwrap_or(run);
        }
        run
    }

    fn still_showing(
        &mut self,
        steps: impl Iterator<Item = TransitionId>,
        extra: Extra,
    ) -> Option<Run> {
        let mut at = self.start();
        let fires = |step: &TransitionId| self.after(&at, *step).map(|after| at = after).is_some();
        let run: Run = steps.filter(fires).collect();
        self.shows(&at, extra).then_some(run)
    }
}
