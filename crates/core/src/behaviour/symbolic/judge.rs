//! The verdicts, read from the set of all reachable markings.

use super::events::NOTHING;
use super::forest::{EMPTY, Outcome, Set};
use super::formulas::Formulas;
use super::saturation::Diagram;
use crate::Method;
use crate::behaviour::board::{Board, Questions};
use crate::behaviour::{Evidence, Property, Size};
use crate::net::{Marking, Run};

pub(super) const METHOD: Method = Method("saturation");

pub(super) struct Judge<'a, 'p, 'b> {
    pub(super) diagram: &'a mut Diagram<'p, 'b>,
    pub(super) board: &'b Board<'b>,
    pub(super) initial: Set,
    pub(super) reachable: Set,
}

impl Judge<'_, '_, '_> {
    pub(super) fn run(&mut self) -> Outcome<()> {
        let (board, top) = (self.board, self.diagram.events.top());
        if let Some(inquiry) = board.inquiry {
            return Formulas::new(self, inquiry).run();
        }
        board.holds(Property::Bounded, METHOD);
        let mut goal = EMPTY;
        for end in board.goal.iter().chain(board.net.other_ends()) {
            let end = self.diagram.marking(end.counts())?;
            goal = self.diagram.forest.union(goal, end)?;
        }
        self.judge_dead_ends(goal)?;
        if board.wants(Property::Safe) {
            let crowded = self.diagram.crowded(top, self.reachable)?;
            self.settle(Property::Safe.into(), crowded, |run| board.crowded(METHOD, run))?;
        }
        if board.wants(Questions::SIZE.and(Property::QuasiLive.into())) {
            let counts = self.diagram.count(self.reachable)?;
            board.only_these_fire(METHOD, |transition| counts.enabling[transition].bits() > 0);
            board.size(Size::Finite {
                states: counts.states,
                edges: counts.enabling.iter().sum(),
                method: METHOD,
            });
        }
        if board.wants(Questions::CLEAN) {
            let covering = board
                .marked_goal()
                .map(|goal| self.diagram.covering(goal.counts(), top, self.reachable));
            let littered = self.diagram.difference(covering.unwrap_or(Ok(EMPTY))?, goal)?;
            self.settle(Questions::CLEAN, littered, |run| board.left_behind(METHOD, run))?;
        }
        self.judge_future(goal)
    }

    fn judge_dead_ends(&mut self, goal: Set) -> Outcome<()> {
        let board = self.board;
        if board.wants_dead_end(false) {
            let dead = self.diagram.disabling_all(
                0,
                &Vec::from_iter(0..board.model.transitions()),
                self.reachable,
            )?;
            let stuck = self.diagram.difference(dead, goal)?;
            let finished = self.diagram.difference(dead, stuck)?;
            for (at_goal, set) in [(false, stuck), (true, finished)] {
                if set != EMPTY && board.wants_dead_end(at_goal) {
                    board.dead_end(METHOD, &self.run_to(set)?, false);
                }
            }
            board.holds(Questions::DEADLOCK, METHOD);
        }
        Ok(())
    }

    fn judge_future(&mut self, goal: Set) -> Outcome<()> {
        let board = self.board;
        if self.always_reaches(Property::WeaklyTerminating, goal, |run, marking| {
            Evidence::CannotFinish { run, marking }
        })? {
            board.holds(Property::WeaklyTerminating, METHOD);
        }
        if board.wants(Questions::of(&[Property::Reversible, Property::Live])) {
            let lost = self.cut_off_from(self.initial)?;
            if lost == EMPTY {
                // Posted even if only liveness was asked for, which follows from it.
                board.post(Property::Reversible, crate::Verdict::Holds(METHOD));
            } else if board.wants(Property::Reversible) {
                let evidence = |run, marking| Evidence::NoReturn { run, marking };
                board.fails_after(Property::Reversible, METHOD, &self.run_to(lost)?, evidence);
            }
        }
        for transition in board.net.transitions() {
            if !board.wants(Property::Live) {
                return Ok(());
            }
            let (chain, top) =
                (self.diagram.events.chains[transition.index()], self.diagram.events.top());
            let disabling = self.diagram.disabling(chain, top, self.reachable)?;
            let enabling = self.diagram.difference(self.reachable, disabling)?;
            self.always_reaches(Property::Live, enabling, |run, marking| Evidence::Dies {
                run,
                marking,
                transition,
            })?;
        }
        board.holds(Property::Live, METHOD);
        Ok(())
    }

    /// Whether the property is wanted and the target stays reachable; if it does not, the property fails.
    fn always_reaches(
        &mut self,
        property: Property,
        target: Set,
        evidence: impl FnOnce(Run, Marking) -> Evidence,
    ) -> Outcome<bool> {
        if !self.board.wants(property) {
            return Ok(false);
        }
        let lost = self.cut_off_from(target)?;
        if lost != EMPTY {
            self.board.fails_after(property, METHOD, &self.run_to(lost)?, evidence);
        }
        Ok(lost == EMPTY)
    }

    fn cut_off_from(&mut self, target: Set) -> Outcome {
        let leading =
            self.diagram.leading_to(NOTHING, self.diagram.events.top(), target, self.reachable)?;
        self.diagram.difference(self.reachable, leading)
    }

    fn settle(
        &mut self,
        question: Questions,
        failures: Set,
        fails: impl FnOnce(&[usize]),
    ) -> Outcome<()> {
        match failures {
            EMPTY => self.board.holds(question, METHOD),
            _ => fails(&self.run_to(failures)?),
        }
        Ok(())
    }

    pub(super) fn run_to(&mut self, set: Set) -> Outcome<Vec<usize>> {
        Ok(self.board.model.without_loops(&self.diagram.run_to(self.initial, set)?))
    }
}
