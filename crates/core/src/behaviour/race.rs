//! Which engines run, and when. Most nets are small, and are listed before any thread is started.

use std::sync::{Mutex, PoisonError};
use std::thread::Scope;

use super::board::{Board, Questions};
use super::explicit::{Explicit, UNBOUNDED_STATES};
use super::pace::{Pace, Shared};
use super::{Engine, Evidence, Property, home, reduced, symbolic, unbounded};
use crate::structure::{Cover, SequentialComponents};
use crate::words::grouped;
use crate::{Reason, Stopped};

/// How many markings are listed before anything else is tried.
const FIRST_LOOK: usize = 1 << 9;

/// How many are listed before a longer run to a deadlock than the shortest will do: if nothing
/// else is asked, and otherwise.
const PATIENCE: [usize; 2] = [1 << 15, 1 << 19];

/// The most words that those markings may take, so that wide ones do not hold up the race.
const PATIENCE_WORDS: usize = 1 << 22;

pub(super) struct Race<'a> {
    board: &'a Board<'a>,
    shared: Shared,
    threads: usize,
    /// Why the first engine to give up did so.
    stopped: Mutex<Option<Stopped>>,
}

impl<'a> Race<'a> {
    pub(super) fn new(board: &'a Board<'a>, threads: usize) -> Self {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = if threads == 0 { cores() } else { threads };
        Self { board, shared: Shared::new(threads), threads, stopped: Mutex::new(None) }
    }

    pub(super) fn run(&self, engine: Engine) {
        let board = self.board;
        std::thread::scope(|scope| {
            self.work(Questions::BEHAVIOUR, |pace| match engine {
                Engine::Auto => self.lead(scope, pace),
                Engine::Explicit => Explicit::new(pace)?.run(usize::MAX, self.threads, pace),
                Engine::Symbolic => {
                    let mut watch = Explicit::new(pace)?;
                    let looked = watch.look_for_pump(FIRST_LOOK, pace);
                    board.start_concluding();
                    self.spawn(scope, Questions::BEHAVIOUR, symbolic::run);
                    looked.and_then(|()| watch.look_for_pump(PATIENCE[1], pace))?;
                    // No diagram holds infinitely many markings, but the nearest may show a failure.
                    if board.is_unbounded() { watch.run(usize::MAX, 1, pace) } else { Ok(()) }
                }
            });
            board.start_concluding();
        });
        if board.is_unbounded() && board.wants(Questions::BEHAVIOUR) {
            unbounded::judge(board);
        }
        board.give_up(&self.reason());
        self.cover();
    }

    fn lead<'s>(&'s self, scope: &'s Scope<'s, '_>, pace: &mut Pace) -> Result<(), Stopped> {
        let board = self.board;
        let explicit = Explicit::new(pace).and_then(|mut explicit| {
            self.open(&mut explicit, pace)?;
            Ok(explicit)
        });
        board.start_concluding();
        if board.wants(Questions::BEHAVIOUR)
            && explicit.as_ref().is_ok_and(|it| it.has_more_than(board.most_listed()))
        {
            board.has_markings(f64::INFINITY);
        }
        if board.wants(Questions::BEHAVIOUR) && board.budget.check().is_ok() {
            self.spawn(scope, reduced::QUESTIONS, reduced::run);
            if home::suits(&board.model) {
                self.spawn(scope, home::QUESTIONS, home::run);
            }
            if !board.is_unbounded() {
                self.spawn(scope, Questions::BEHAVIOUR, symbolic::run);
            }
            self.spawn(scope, Property::Smd.into(), |_| {
                self.cover();
                Ok(())
            });
        }
        explicit?.run(usize::MAX, self.threads.saturating_sub(2), pace)
    }

    /// The explicit engine's head start.
    fn open(&self, explicit: &mut Explicit, pace: &mut Pace) -> Result<(), Stopped> {
        let board = self.board;
        let most = PATIENCE_WORDS / (1 + (board.model.places() + board.model.transitions()) / 64);
        explicit.run(FIRST_LOOK, 1, pace)?;
        reduced::try_traps(pace)?;
        pace.check()?;
        if explicit.has_more_than(PATIENCE[1]) {
            return Ok(());
        }
        if !board.wants(Questions::BEHAVIOUR.but(Questions::DEADLOCK)) {
            reduced::try_stubborn(FIRST_LOOK, pace)?;
        }
        if board.wants(Questions::BEHAVIOUR.but(Questions::SIZE)) {
            explicit.run(UNBOUNDED_STATES.min(most), 1, pace)?;
        }
        board.start_concluding();
        let patience =
            PATIENCE[usize::from(board.wants(Questions::BEHAVIOUR.but(Questions::DEADLOCK)))];
        while board.wants(Questions::DEADLOCK)
            && !board.is_unbounded()
            && explicit.len() < patience.min(most)
        {
            explicit.run(explicit.len() + explicit.len() / 4 + 1, 1, pace)?;
        }
        Ok(())
    }

    pub(super) fn spawn<'s>(
        &'s self,
        scope: &'s Scope<'s, '_>,
        questions: Questions,
        engine: impl FnOnce(&mut Pace<'s>) -> Result<(), Stopped> + Send + 's,
    ) {
        if self.board.wants(questions) {
            // Operations on decision diagrams recurse through the levels.
            let stack = (2 << 20) + self.board.model.places() * symbolic::STACK_PER_LEVEL;
            let thread = std::thread::Builder::new().stack_size(stack);
            if thread.spawn_scoped(scope, move || self.work(questions, engine)).is_err() {
                self.note(Stopped::Memory);
            }
        }
    }

    pub(super) fn work<'s>(
        &'s self,
        questions: Questions,
        engine: impl FnOnce(&mut Pace<'s>) -> Result<(), Stopped>,
    ) {
        if self.board.wants(questions)
            && let Err(why) = engine(&mut Pace::new(self.board, &self.shared, questions))
        {
            self.note(why);
        }
    }

    fn note(&self, why: Stopped) {
        if why != Stopped::Cancelled {
            self.stopped.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(why);
        }
    }

    pub(super) fn reason(&self) -> Reason {
        let states = self.board.budget.progress();
        let stopped = *self.stopped.lock().unwrap_or_else(PoisonError::into_inner);
        match self.board.budget.check().err().or(stopped) {
            None if self.board.is_unbounded() => Reason::NotShown(format!(
                "the net is unbounded, and neither its structure nor the first {} markings settle it",
                grouped(states)
            )),
            why => Reason::Unfinished { why: why.unwrap_or(Stopped::Cancelled), states },
        }
    }

    fn cover(&self) {
        if self.board.wants(Property::Smd) {
            let cover = SequentialComponents::new(self.board.net, &self.board.budget).cover();
            let verdict = Cover::verdict(cover.as_ref().map_err(|stopped| *stopped));
            self.board.post(Property::Smd, verdict.map(|places| Evidence::Uncovered { places }));
        }
    }
}
