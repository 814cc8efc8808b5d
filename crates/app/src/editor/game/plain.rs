//! The rules of a net without colours. An open net is played alone, so its ports keep nothing waiting.

use refinet_core::Budget;
use refinet_core::diagnosis::{Foresight, step_conflict};
use refinet_core::net::{Marking, TransitionId};
use refinet_core::words::{listed, sentence};
use refinet_document::diagnosis::SavedRun;

use super::{Ending, Move, Replay, Rules, Stop, Trail};
use crate::editor::Judged;

impl Judged {
    /// A sentence on what a disabled transition lacks.
    pub(crate) fn lack(&self, marking: &Marking, transition: TransitionId) -> Option<String> {
        let net = &self.net;
        let obstacles: Vec<String> =
            net.obstacles(marking, transition).map(|it| it.describe(net)).collect();
        (!obstacles.is_empty())
            .then(|| sentence(format!("{} {}", net.names([transition]), listed(obstacles))))
    }
}

impl Rules for Judged {
    fn start(&self) -> Stop {
        self.drawn_start().clone().into()
    }

    fn enabled(&self, from: &Stop) -> Option<Vec<TransitionId>> {
        Some(self.net.enabled(&self.marking(&from.marking)).collect())
    }

    fn fire(&self, from: &Stop, moves: &[Move]) -> Result<Vec<Stop>, String> {
        let (net, mut marking) = (&self.net, self.marking(&from.marking));
        let step: Vec<TransitionId> = moves.iter().map(|it| it.transition).collect();
        if let Some(lack) = step.iter().find_map(|it| self.lack(&marking, *it)) {
            return Err(lack);
        }
        if let Some(conflict) = step_conflict(net, &marking, &step) {
            return Err(format!("{}, so they cannot fire together.", conflict.describe(net)));
        }
        let fire = |transition| {
            marking = net.fire(&marking, transition).ok().flatten()?;
            Some(self.drawn_marking(&marking).into())
        };
        let stops: Option<Vec<Stop>> = step.into_iter().map(fire).collect();
        stops.ok_or_else(|| {
            "It cannot fire: a place would hold more tokens than can be counted.".to_owned()
        })
    }

    fn ending(&self, at: &Stop) -> Option<Ending> {
        match self.marking(&at.marking) {
            it if self.is_finished(&it) => Some(Ending::Finished),
            it if self.is_deadlock(&it) && self.net.transition_count() > 0 => {
                Some(Ending::Deadlock)
            }
            _ => None,
        }
    }

    fn name(&self, transition: TransitionId, _: &Stop) -> String {
        self.net.name(transition).to_owned()
    }

    fn describe(&self, transition: TransitionId, _: &Stop) -> String {
        match (self.net.name(transition), self.net.id(transition)) {
            (name, id) if name == id => name.to_owned(),
            (name, id) => format!("{name} ({id})"),
        }
    }

    fn fatal(&self, from: &Stop, budget: &Budget) -> Vec<Move> {
        let fatal =
            Foresight::new(&self.net, budget).leading_to(&self.marking(&from.marking), true);
        fatal.into_iter().map(Move::from).collect()
    }

    fn save(&self, name: &str, trail: &Trail) -> Option<SavedRun> {
        Some(SavedRun::new(name, &self.net, trail.run()))
    }

    fn replay(&self, saved: &SavedRun, _: &Budget) -> Replay {
        let replay = saved.replay(&self.net);
        Replay { trail: self.trail(&replay.run), broken: replay.broken }
    }
}
