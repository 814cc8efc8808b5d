//! Proofs that the transitions which walks cannot fire are dead: from the start, or after a run.

use std::collections::BTreeSet;

use super::STUBBORN;
use super::focus::{self, Found};
use super::goals::{Outcome, Refuter};
use super::walk::Walker;
use crate::Method;
use crate::Stopped;
use crate::behaviour::explicit::{Search, Want};
use crate::behaviour::model::Model;
use crate::behaviour::pace::Pace;
use crate::behaviour::pairs::{self, Pairs};
use crate::behaviour::temporal::Terms;
use crate::behaviour::{Property, dying};

/// How many more transitions are tried once one is known to be dead, to name more of them.
const MOST_NAMED: usize = 256;

#[derive(Default)]
pub(super) struct Doubts<'m> {
    refuter: Option<Refuter<'m>>,
    /// The transitions for which a proof has failed for good.
    hopeless: BTreeSet<usize>,
}

impl<'m> Doubts<'m> {
    /// Each round may take about twice as long as the one before.
    pub(super) fn pursue(
        &mut self,
        walker: &mut Walker,
        round: u32,
        pace: &mut Pace<'m>,
    ) -> Result<(), Stopped> {
        if pace.board.wants(Property::QuasiLive) {
            self.at_start(&walker.unfired(), round, pace)?;
            search(walker, round, pace)?;
        }
        for _ in 0..1 + round / 2 {
            if pace.board.wants(Property::Live)
                && let Some((run, transition)) = walker.suspect(pace)?
            {
                after(&run, transition, round, pace)?;
            }
        }
        Ok(())
    }

    fn at_start(
        &mut self,
        unfired: &[usize],
        round: u32,
        pace: &mut Pace<'m>,
    ) -> Result<(), Stopped> {
        let (board, model) = (pace.board, &pace.board.model);
        if round == 0 {
            let may_fire = dying::may_fire(model, &model.initial);
            board.never_fire(
                dying::METHOD,
                &Vec::from_iter((0..may_fire.len()).filter(|it| !may_fire[*it])),
            );
        }
        if round < 2 || unfired.is_empty() || !board.wants(Property::QuasiLive) {
            return Ok(());
        }
        let refuter = self.refuter.get_or_insert_with(|| Refuter::new(model, Terms::new(), pace));
        let mut suspects: Vec<usize> =
            unfired.iter().copied().filter(|it| !self.hopeless.contains(it)).collect();
        fastrand::Rng::with_seed(round.into()).shuffle(&mut suspects);
        let (mut dead, mut method) = (Vec::new(), None);
        for (tried, transition) in suspects.into_iter().enumerate() {
            let use_equation = tried < 1 << ((round - 2) / 2) && dead.is_empty();
            let enabled = refuter.terms.enabled([transition]);
            match refuter.refute(enabled, if use_equation { 24 } else { 2 }, use_equation, pace)? {
                Outcome::Never(by) => {
                    dead.push(transition);
                    method = Some(by);
                }
                Outcome::Possible if use_equation => _ = self.hopeless.insert(transition),
                _ => {}
            }
            if tried > if dead.is_empty() { 16 << round } else { MOST_NAMED } {
                break;
            }
        }
        dead.sort_unstable();
        method.inspect(|method| board.never_fire(*method, &dead));
        Ok(())
    }
}

/// Searches for the way to enable a transition that walks have not, as long as that succeeds.
fn search(walker: &mut Walker, round: u32, pace: &mut Pace) -> Result<(), Stopped> {
    let (board, mut rng) = (pace.board, fastrand::Rng::with_seed(round.into()));
    let mut failures = 0;
    for _ in 0..round * round {
        let is_wanted = failures < 2 && board.wants(Property::QuasiLive);
        let Some(transition) = rng.choice(walker.unfired()).filter(|_| is_wanted) else { break };
        let want = Want::enabled(false, &board.model.touches[transition]);
        match focus::search(&want, 1 << (8 + round), pace, |_| true)? {
            Found::Run(run) => walker.follow(&run, pace)?,
            Found::Never => board.never_fire(STUBBORN, &[transition]),
            Found::Nothing => failures += 1,
        }
    }
    Ok(())
}

/// Tries to show that some transition, most likely this one, cannot fire after the run.
fn after(run: &[usize], transition: usize, round: u32, pace: &mut Pace) -> Result<(), Stopped> {
    let board = pace.board;
    let Some(initial) = board.model.after(run) else { return Ok(()) };
    dying::judge(board, &initial, || run.to_vec());
    let model = Model { initial, ..board.model.clone() };
    if round % 2 == 1
        && board.wants(Property::Live)
        && let Some(pairs) = Pairs::of(&model, &board.budget)
        && let Some(lost) = pairs.may_fire.iter().position(|may| !may)
    {
        dying::post(board, pairs::METHOD, run, lost);
    }
    pace.check()?;
    if round >= 1 && board.wants(Property::Live) {
        let mut refuter = Refuter::new(&model, Terms::new(), pace);
        let enabled = refuter.terms.enabled([transition]);
        if let Outcome::Never(method) = refuter.refute(enabled, 12, true, pace)? {
            dying::post(board, method, run, transition);
        }
    }
    let (mut search, limit) = (Search::new(&model, false, pace)?, 1 << (9 + round));
    while !search.is_whole() && search.len() < limit && board.wants(Property::Live) {
        search.advance(limit, None, pace)?;
        search.new_dead_ends();
    }
    if search.is_whole() {
        search.unfired().inspect(|it| dying::post(board, Method::EXPLICIT, run, *it));
    }
    Ok(())
}
