//! The race that decides temporal formulas.

#[cfg(test)]
pub(crate) mod alone;
mod seek;
mod track;

use std::sync::atomic::Ordering::Relaxed;

use super::board::{Board, Questions};
use super::explicit::{self, Explicit, Lazy};
use super::pace::Pace;
use super::race::Race;
use super::temporal::{Atom, Inquiry, Local, Reply, Task, Terms};
use super::{Count, Engine, Request, coverability_graph, reduced, symbolic};
use crate::net::Net;
use crate::{Budget, Method, Reason, Stopped};

/// The rounds of explicit search before the race. They settle a small net, with the best evidence.
const HEAD_START: u32 = 2;

/// How many markings are searched for a loop that adds tokens, and how many covering states are made.
const PUMP_STATES: usize = 1 << 11;
const COVERING_STATES: usize = 5_000;

/// One reply for each task, each also delivered as soon as it is known. Of the request only the
/// engine and the threads count.
pub(crate) fn decide(
    net: &Net,
    (terms, tasks): (&Terms, &[Task]),
    request: &Request,
    budget: &Budget,
    deliver: &(dyn Fn(usize, &Reply) + Sync),
) -> Vec<Reply> {
    let inquiry = Inquiry::new(net, terms, tasks, deliver);
    let request = Request { properties: Vec::new(), size: false, ..request.clone() };
    let reason = net.firing_flaw().map(Reason::NotApplicable).unwrap_or_else(|| {
        let board = Board::inquiring(net, &request, budget, &inquiry);
        let race = Race::new(&board, request.threads);
        run(&race, &board, &inquiry, request.engine);
        race.reason()
    });
    for (task, _) in inquiry.open_tasks() {
        inquiry.post(task, Reply::undecided(reason.clone()));
    }
    inquiry.finish()
}

fn run<'a>(race: &Race<'a>, board: &'a Board<'a>, inquiry: &'a Inquiry<'a>, engine: Engine) {
    let questions = Questions::FORMULAS;
    let needs_search = |task: usize| match (&inquiry.tasks[task], engine) {
        (Task::Bound(_), _) => false,
        // Decision diagrams know no fairness, and give no run against an LTL formula.
        (Task::Ctl(_, demands), Engine::Symbolic) => !demands.is_empty(),
        _ => true,
    };
    race.work(questions, |pace| search(inquiry, needs_search, 0..HEAD_START, pace));
    race.work(questions, |pace| {
        Explicit::new(pace)?.look_for_pump(PUMP_STATES, pace)?;
        if engine == Engine::Symbolic { Ok(()) } else { explicit::scan(inquiry, PUMP_STATES, pace) }
    });
    std::thread::scope(|scope| {
        if engine == Engine::Auto {
            race.spawn(scope, questions, |pace| seek::run(inquiry, pace));
            race.spawn(scope, questions, |pace| reduced::prove_goals(inquiry, pace));
            race.spawn(scope, questions, |pace| reduced::focus(inquiry, pace));
        }
        std::thread::scope(|scope| {
            if board.is_unbounded() {
                race.spawn(scope, questions, |pace| cover(inquiry, pace));
            } else if engine != Engine::Explicit {
                race.spawn(scope, questions, symbolic::run);
            }
            if engine != Engine::Symbolic {
                race.spawn(scope, questions, |pace| explicit::scan(inquiry, usize::MAX, pace));
            }
            let is_ours = |task| {
                needs_search(task) && (engine == Engine::Symbolic || inquiry.target(task).is_none())
            };
            race.work(questions, |pace| search(inquiry, is_ours, HEAD_START..Local::ROUNDS, pace));
        });
        inquiry.is_alone.store(true, Relaxed);
    });
}

fn search(
    inquiry: &Inquiry,
    is_ours: impl Fn(usize) -> bool,
    rounds: std::ops::Range<u32>,
    pace: &mut Pace,
) -> Result<(), Stopped> {
    let open = || inquiry.open_tasks().filter(|(task, _)| is_ours(*task));
    if open().next().is_none() {
        return Ok(());
    }
    let (net, mut terms) = (pace.board.net, inquiry.terms.clone());
    let mut space = Lazy::new(inquiry.terms, pace)?;
    let mut searches: Vec<Local> = inquiry.tasks.iter().map(|_| Local::default()).collect();
    for round in rounds.take_while(|_| open().next().is_some()) {
        for (index, task) in open() {
            let local = &mut searches[index];
            let reply = match task {
                Task::Ctl(_, demands) => {
                    let root = inquiry.residue(&mut terms, index);
                    local.ctl(&mut space, (&terms, root, demands), net, round)?
                }
                Task::Ltl(_, demands) => {
                    let root = inquiry.residue(&mut terms, index);
                    local.ltl(&mut space, (&terms, root, demands), round)?
                }
                Task::Bound(_) => None,
            };
            reply.into_iter().for_each(|reply| inquiry.post(index, reply));
        }
        let settled = searches.iter_mut().enumerate().filter(|(task, _)| !inquiry.is_open(*task));
        settled.for_each(|(_, local)| local.release(&mut space));
    }
    Ok(())
}

/// The bounds of an unbounded net.
fn cover(inquiry: &Inquiry, pace: &mut Pace) -> Result<(), Stopped> {
    let (board, bounds) = (pace.board, inquiry.open_bounds());
    if bounds.is_empty() {
        return Ok(());
    }
    let budget = board.budget.clone().with_states(COVERING_STATES);
    let budget = budget.with_time(std::time::Duration::from_millis(300));
    let covering = coverability_graph(board.net, board.net.initial(), &budget);
    for (task, atom) in bounds {
        let Atom::AtLeast(sum) = inquiry.terms.atom(atom) else { continue };
        let most = covering.states().try_fold(0, |most: i128, state| {
            let counts = sum.terms.iter().map(|(place, by)| match state.count(*place) {
                Count::Finite(tokens) => Some(i128::from(tokens) * i128::from(*by)),
                Count::Omega => None,
            });
            Some(most.max(counts.sum::<Option<i128>>()?))
        });
        if most.is_none() || covering.stopped().is_none() {
            inquiry.post(task, Reply::bounded(Method("coverability"), most));
        }
    }
    Ok(())
}
