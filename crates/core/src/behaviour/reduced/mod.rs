//! The reduced engine: answers from a part of the markings, or from none.

mod fences;
mod firing;
mod focus;
mod goals;
mod linear;
mod shrink;
mod stroll;
mod traps;
mod walk;

pub(super) use focus::focus;
pub(super) use goals::prove_goals;
pub(super) use stroll::{Stroll, Taste, WALK, walk_length};
pub(super) use walk::Walker;

use super::board::Questions;
use super::explicit::{Search, UNBOUNDED_STATES};
use super::model::Model;
use super::pace::Pace;
use super::{Property, pairs};
use crate::{Method, Stopped};
use shrink::Shrunk;
use traps::Prover;

const STUBBORN: Method = Method("stubborn sets");

/// Each round doubles the work. After these, walks are unlikely to find what they have missed.
const WALKING_ROUNDS: u32 = 10;
/// Rare firings are worth waiting longer for.
const FIRING_ROUNDS: u32 = 13;

/// In places.
const LARGE: usize = 1_000;

/// The questions that it may settle.
pub(super) const QUESTIONS: Questions = Questions::BEHAVIOUR.but(Questions::SIZE);

/// A short stubborn search of the net as it is, which keeps runs shortest.
pub(super) fn try_stubborn(limit: usize, pace: &mut Pace) -> Result<(), Stopped> {
    let whole = Shrunk::none(&pace.board.model);
    search_stubbornly(&mut Search::new(&whole.model, true, pace)?, &whole, limit, pace).map(drop)
}

/// The proof that is quick enough to try before any engine is started.
pub(super) fn try_traps(pace: &mut Pace) -> Result<(), Stopped> {
    prove_no_dead_end(&pace.board.model, 24, false, pace)
}

pub(super) fn run(pace: &mut Pace) -> Result<(), Stopped> {
    let board = pace.board;
    let mut walker = Walker::new(board);
    walker.run(1 << 17, pace)?;
    let mut doubts = firing::Doubts::default();
    let shrunk = Shrunk::of(&board.model, pace)?;
    let mut search = Some(Search::new(&shrunk.model, true, pace)?);
    for round in 0..usize::BITS - 12 {
        let limit = 1 << (11 + round);
        if board.is_unbounded() && limit > UNBOUNDED_STATES {
            break;
        }
        search = search.filter(|_| board.wants_dead_end(false));
        if let Some(going) = &mut search
            && search_stubbornly(going, &shrunk, limit, pace) != Ok(false)
        {
            search = None;
            pace.hold(0, 0)?;
        }
        if round == 0 {
            prove(&shrunk.model, pace)?;
        }
        if round < WALKING_ROUNDS || round < FIRING_ROUNDS && board.wants(Property::QuasiLive) {
            walker.run(limit << 5, pace)?;
            doubts.pursue(&mut walker, round, pace)?;
        } else if search.is_none() {
            break;
        }
    }
    Ok(())
}

#[cfg(test)]
pub(super) fn search_alone(limit: usize, pace: &mut Pace) -> Result<(), Stopped> {
    let shrunk = Shrunk::of(&pace.board.model, pace)?;
    search_stubbornly(&mut Search::new(&shrunk.model, true, pace)?, &shrunk, limit, pace).map(drop)
}

#[cfg(test)]
pub(super) fn doubt_alone(pace: &mut Pace) -> Result<(), Stopped> {
    let (mut walker, mut doubts) = (Walker::new(pace.board), firing::Doubts::default());
    (1..3).try_for_each(|round| doubts.pursue(&mut walker, round, pace))
}

/// Whether it has come to the end.
fn search_stubbornly(
    search: &mut Search,
    shrunk: &Shrunk,
    limit: usize,
    pace: &mut Pace,
) -> Result<bool, Stopped> {
    while !search.is_whole() && search.len() < limit {
        search.advance(limit, None, pace)?;
        for run in search.new_dead_ends() {
            pace.board.dead_end(STUBBORN, &shrunk.original_run(&run), shrunk.keeps_lengths());
        }
    }
    if search.is_whole() {
        pace.board.holds(Questions::DEADLOCK, STUBBORN);
    }
    Ok(search.is_whole())
}

pub(super) fn prove(shrunk: &Model, pace: &mut Pace) -> Result<(), Stopped> {
    let board = pace.board;
    prove_no_dead_end(shrunk, 48, true, pace)?;
    if board.wants(Property::Bounded)
        && linear::is_structurally_bounded(&board.model, &board.budget)
    {
        board.holds(Property::Bounded, Method("state equation"));
    }
    prove_safe(pace)?;
    let may_tell = Questions::of(&[Property::Safe, Property::Bounded, Property::QuasiLive]);
    pace.check()?;
    if let Some(pairs) = board.wants(may_tell).then(|| board.pairs()).flatten() {
        let dead = (0..pairs.may_fire.len()).filter(|it| !pairs.may_fire[*it]);
        board.never_fire(pairs::METHOD, &Vec::from_iter(dead));
        let bound =
            |place: usize| pairs.bound(place).into_iter().chain(board.bounds()[place]).min();
        let bounds = || (0..board.model.places()).map(bound);
        if bounds().all(|bound| bound.is_some()) {
            board.holds(Property::Bounded, pairs::METHOD);
        }
        if bounds().all(|bound| matches!(bound, Some(0 | 1))) {
            board.holds(Property::Safe, pairs::METHOD);
        }
    }
    if board.wants(Property::Live)
        && is_free_choice(&board.model)
        && Prover::against_empty_siphons(&board.model, &board.budget)
            .prove(256, false, pace)?
            .is_some()
    {
        let method = Method("Commoner's theorem");
        board.holds(Questions::of(&[Property::Live, Property::QuasiLive]), method);
    }
    Ok(())
}

fn prove_no_dead_end(
    model: &Model,
    proposals: usize,
    use_equation: bool,
    pace: &mut Pace,
) -> Result<(), Stopped> {
    let board = pace.board;
    if !board.wants(Questions::DEADLOCK) {
        return Ok(());
    }
    let mut prover = Prover::against_dead_ends(model, &board.budget);
    if use_equation {
        prover.assume_invariants(board);
    }
    if let Some(method) = prover.prove(proposals, use_equation, pace)? {
        board.holds(Questions::DEADLOCK, method);
    }
    Ok(())
}

fn prove_safe(pace: &mut Pace) -> Result<(), Stopped> {
    let board = pace.board;
    let (fences, unknown) = (Method("state equation"), vec![false; board.model.places()]);
    // Invariants are the better reason, but slow to find in a large net.
    let is_large = board.model.places() > LARGE;
    if board.wants(Property::Safe) && is_large && fences::keep_it_safe(unknown, pace)? {
        board.holds(Property::Safe, fences);
    }
    pace.check()?;
    if board.wants(Property::Safe) {
        let is_safe = Vec::from_iter(board.bounds().iter().map(|it| matches!(it, Some(0 | 1))));
        if !is_safe.contains(&false) {
            board.holds(Property::Safe, Method("place invariants"));
        } else if fences::keep_it_safe(is_safe, pace)? {
            board.holds(Property::Safe, fences);
        }
    }
    Ok(())
}

/// Whether the net has no weights or special arcs, and transitions that share an input share all.
fn is_free_choice(model: &Model) -> bool {
    let inputs = |transition: usize| {
        model.touches[transition].iter().filter(|it| it.needs()).map(|it| it.place)
    };
    let is_plain =
        |touch: &super::model::Touch| touch.is_monotone() && touch.least.max(touch.give) <= 1;
    model.touches.iter().flatten().all(is_plain)
        && model.around.iter().all(|around| {
            let takers = around.iter().filter(|(_, touch)| touch.needs()).map(|(taker, _)| *taker);
            takers.clone().zip(takers.skip(1)).all(|(a, b)| inputs(a).eq(inputs(b)))
        })
}
