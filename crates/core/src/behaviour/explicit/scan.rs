//! Goals and bounds, read off a breadth-first listing.

use super::atoms::Atoms;
use super::{METHOD, Search};
use crate::Stopped;
use crate::behaviour::pace::Pace;
use crate::behaviour::temporal::{Inquiry, Reply};

pub(in crate::behaviour) fn scan(
    inquiry: &Inquiry,
    limit: usize,
    pace: &mut Pace,
) -> Result<(), Stopped> {
    let asked = || Vec::from_iter(inquiry.open_goals().into_iter().filter(|goal| goal.is_asked));
    let is_wanted = || {
        let mut tasks = inquiry.open_tasks();
        !inquiry.open_bounds().is_empty() || tasks.any(|(task, _)| inquiry.target(task).is_some())
    };
    if !is_wanted() {
        return Ok(());
    }
    let model = &pace.board.model;
    let (mut search, mut scanned) = (Search::new(model, false, pace)?, 0);
    while is_wanted() && scanned < limit {
        pace.yield_if_vast();
        search.advance(scanned + scanned.clamp(64, 1 << 17), None, pace)?;
        search.new_dead_ends();
        let (store, firing) = (&search.listing.store, &search.firing);
        let mut atoms = Atoms::new(inquiry.terms, model, &search.ranked, firing);
        for start in (scanned..search.len()).step_by(1 << 12) {
            let states = start..search.len().min(start + (1 << 12));
            for goal in asked() {
                pace.check()?;
                let meets = |&at: &usize| {
                    let atom = &mut |atom| atoms.holds(atom, firing, at, store.state(at));
                    inquiry.terms.holds(goal.term, atom)
                };
                if let Some(state) = states.clone().find(meets) {
                    inquiry.reached(&goal, METHOD, search.run_to(state));
                }
            }
            for (task, atom) in inquiry.open_bounds() {
                pace.check()?;
                let sums = states.clone().map(|at| atoms.sum(atom, store.state(at)));
                inquiry.seen(task, sums.max().unwrap_or(0));
            }
        }
        scanned = search.len();
        if search.is_whole() {
            asked().iter().for_each(|goal| inquiry.never(goal, METHOD));
            for (task, _) in inquiry.open_bounds() {
                inquiry.post(task, Reply::bounded(METHOD, Some(inquiry.seen(task, 0))));
            }
            break;
        }
    }
    Ok(())
}
