//! The symbolic engine: sets of markings as decision diagrams.
//!
//! Several orders of the places run in heats. Those that find the most markings for the same work
//! go on to the next heat, which allows more, until one of them has found all. Nets with many
//! tokens mislead that measure, and are judged by a [`Miniature`].

mod arrange;
mod count;
mod events;
mod forest;
mod formulas;
mod judge;
mod miniature;
mod order;
mod saturation;
mod steps;
mod subsets;

use super::pace::Pace;
use crate::Stopped;
use events::Events;
use forest::{Forest, Halt};
use judge::Judge;
use miniature::Miniature;
use order::{Order, RECIPES};
use saturation::Diagram;

/// The stack that one level of recursion may take, in a build without optimisation too.
pub(super) const STACK_PER_LEVEL: usize = 4 << 10;

/// The work within which most nets are done, so that no more orders are made.
const FIRST_TRY: u64 = 1 << 18;

/// For each heat, how many orders run and the work allowed to each.
const HEATS: [(usize, u64); 4] = [(10, 1 << 20), (3, 1 << 22), (2, 1 << 25), (2, u64::MAX)];

pub(super) fn run(pace: &mut Pace) -> Result<(), Stopped> {
    let mut orders = Vec::<Order>::new();
    for recipe in RECIPES {
        let is_first = orders.is_empty();
        for order in recipe.orders(pace)? {
            if is_first && attempt(&order, FIRST_TRY, pace)?.is_none() {
                return Ok(());
            } else if !orders.contains(&order) {
                orders.push(order);
            }
        }
    }
    if Miniature::suits(&pace.board.model)
        && let Some(miniature) = Miniature::judging(&orders, pace)?
    {
        match follow(miniature, pace) {
            Err(Stopped::Memory) => {}
            ended => return ended,
        }
    }
    run_heats(orders, pace)
}

/// Takes turns at improving the order on the miniature and at trying it on the net.
fn follow(mut miniature: Miniature, pace: &mut Pace) -> Result<(), Stopped> {
    for (practice, allowance) in [(1 << 19, 1 << 21), (1 << 22, 1 << 24), (1 << 24, u64::MAX)] {
        miniature.improve(practice, pace)?;
        if attempt(&miniature.best, allowance, pace)?.is_none() {
            break;
        }
    }
    Ok(())
}

fn run_heats(orders: Vec<Order>, pace: &mut Pace) -> Result<(), Stopped> {
    let mut orders: Vec<(f64, Order)> = orders.into_iter().map(|order| (0.0, order)).collect();
    for (runners, allowance) in HEATS {
        orders.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (found, order) in orders.iter_mut().take(runners) {
            match attempt(order, allowance, pace) {
                Ok(None) => return Ok(()),
                Ok(Some(markings)) => *found = markings,
                Err(Stopped::Memory) => *found = f64::NEG_INFINITY,
                Err(why) => return Err(why),
            }
        }
    }
    Err(Stopped::Memory)
}

/// Judges the net, or else gives the logarithm of the number of markings found within the allowance.
fn attempt(order: &Order, allowance: u64, pace: &mut Pace) -> Result<Option<f64>, Stopped> {
    let board = pace.board;
    let mut diagram = Diagram::new(Forest::new(pace, allowance), Events::new(&board.model, order));
    let judged = diagram.reach(&board.model.initial).and_then(|reachable| {
        if diagram.events.overflowed {
            diagram.forest.halted = Some(Stopped::Overflow);
            return Err(Halt);
        }
        diagram.forest.allowance = u64::MAX;
        let initial = diagram.marking(&board.model.initial)?;
        Judge { diagram: &mut diagram, board, initial, reachable }.run()
    });
    match diagram.forest.halted {
        Some(why) => Err(why),
        None => Ok(judged
            .is_err()
            .then(|| diagram.progress())
            .inspect(|it| board.has_markings(it.exp()))),
    }
}
