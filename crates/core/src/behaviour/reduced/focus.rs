//! A search for one goal at a time, in the net cut down to what bears on it, that fires only what
//! a stubborn set for that goal holds.

use std::time::Duration;

use super::STUBBORN;
use super::shrink::Shrunk;
use crate::Stopped;
use crate::behaviour::explicit::{Search, Want};
use crate::behaviour::pace::Pace;
use crate::behaviour::temporal::{Atom, Inquiry, Reply};
use crate::structure::Inequality;

/// For each round, the markings allowed to one goal.
const ROUNDS: [usize; 5] = [1 << 11, 1 << 14, 1 << 17, 1 << 20, 1 << 23];

pub(super) enum Found {
    Run(Vec<usize>),
    Never,
    Nothing,
}

pub(in crate::behaviour) fn focus(inquiry: &Inquiry, pace: &mut Pace) -> Result<(), Stopped> {
    // Walks and proofs settle most goals sooner.
    pace.rest(Duration::from_millis(if inquiry.is_alone() { 0 } else { 100 }))?;
    let model = &pace.board.model;
    for limit in ROUNDS {
        let mut goals = inquiry.open_goals();
        let mut tried = foldhash::HashSet::default();
        goals.retain(|goal| tried.insert(goal.term));
        for goal in goals.iter().filter(|goal| inquiry.wants(goal)) {
            let want = Want::of(inquiry.terms, goal.term, model);
            match search(&want, limit, pace, |_| inquiry.wants(goal))? {
                Found::Run(run) => inquiry.reached(goal, STUBBORN, run),
                Found::Never => inquiry.never(goal, STUBBORN),
                Found::Nothing => {}
            }
        }
        for (task, atom) in inquiry.open_bounds() {
            let Atom::AtLeast(sum) = inquiry.terms.atom(atom) else { continue };
            // What keeps the way open to an endless sum keeps it open to every higher one.
            let endless = Want::AtLeast(Inequality { least: i128::MAX, ..sum.clone() });
            let mut highest = 0;
            let found = search(&endless, limit, pace, |tokens| {
                highest = highest.max(sum.sum(|place| tokens(place.index())));
                inquiry.is_open(task)
            })?;
            let seen = inquiry.seen(task, highest);
            if matches!(found, Found::Never) {
                inquiry.post(task, Reply::bounded(STUBBORN, Some(seen)));
            }
        }
        if inquiry.is_alone() && pace.board.budget.time_left().is_none() {
            break;
        }
    }
    Ok(())
}

/// Looks at about so many markings. Each is shown to `goes_on`, with the true counts of the places
/// that the goal names.
pub(super) fn search(
    want: &Want,
    limit: usize,
    pace: &mut Pace,
    mut goes_on: impl FnMut(&dyn Fn(usize) -> u64) -> bool,
) -> Result<Found, Stopped> {
    let model = &pace.board.model;
    let shrunk = Shrunk::keeping(model, &want.places(model.places()), pace)?;
    let mut look = |pace: &mut Pace| {
        let (mut search, mut seen) = (Search::towards(&shrunk.model, want, pace)?, 0);
        loop {
            for state in seen..search.len() {
                let tokens = |place| search.tokens(state, place);
                if want.holds(&tokens) {
                    let run = shrunk.original_run(&search.run_to(state));
                    return model.after(&run).map(|_| Found::Run(run)).ok_or(Stopped::Overflow);
                } else if !goes_on(&tokens) {
                    return Ok(Found::Nothing);
                }
            }
            seen = search.len();
            if search.is_whole() || seen >= limit {
                return Ok(if search.is_whole() { Found::Never } else { Found::Nothing });
            }
            search.advance(limit.min(seen + seen.clamp(32, 1 << 10)), None, pace)?;
            search.new_dead_ends();
        }
    };
    // A search that outgrows its limits costs this goal only.
    let found = look(pace).unwrap_or(Found::Nothing);
    pace.hold(0, 0).map(|()| found)
}
