//! Transitions that a marking has lost for good, as far as a glance at the arcs can tell.

use super::board::Board;
use super::model::Model;
use super::{Evidence, Property};
use crate::Method;
use crate::net::TransitionId;

pub(super) const METHOD: Method = Method("starved places");

/// For each transition, false only if no run from these counts fires it. A place is taken to hold
/// any higher count once something that may fire raises it, and any lower one likewise.
pub(super) fn may_fire(model: &Model, tokens: &[u64]) -> Vec<bool> {
    let lacks = |touches: &Vec<super::model::Touch>| {
        touches.iter().filter(|it| !it.accepts(tokens[it.place])).count()
    };
    let mut obstacles: Vec<usize> = model.touches.iter().map(lacks).collect();
    let mut open: Vec<usize> = (0..obstacles.len()).filter(|it| obstacles[*it] == 0).collect();
    let mut has_moved = vec![[false; 2]; model.places()];
    while let Some(transition) = open.pop() {
        for touch in &model.touches[transition] {
            for (up, moves) in [(false, touch.lowers()), (true, touch.raises())] {
                if !moves || std::mem::replace(&mut has_moved[touch.place][usize::from(up)], true) {
                    continue;
                }
                let held = tokens[touch.place];
                for (other, guard) in &model.around[touch.place] {
                    if !guard.accepts(held) && (held < guard.least) == up {
                        obstacles[*other] -= 1;
                        open.extend((obstacles[*other] == 0).then_some(*other));
                    }
                }
            }
        }
    }
    obstacles.into_iter().map(|count| count == 0).collect()
}

/// Posts that the net is not live if these counts, which the run reaches, show it.
pub(super) fn judge(board: &Board, tokens: &[u64], run: impl FnOnce() -> Vec<usize>) {
    let model = &board.model;
    let Some(lost) = may_fire(model, tokens).iter().position(|may| !may) else { return };
    let run = model.without_loops(&run());
    // What is lost stays lost, so bisection finds where.
    let is_alive =
        |steps: &usize| model.after(&run[..*steps]).is_some_and(|it| may_fire(model, &it)[lost]);
    let steps = Vec::from_iter(0..run.len()).partition_point(is_alive);
    post(board, METHOD, &run[..steps], lost);
}

pub(super) fn post(board: &Board, method: Method, run: &[usize], transition: usize) {
    let transition = TransitionId::new(transition);
    board.fails_after(Property::Live, method, run, |run, marking| Evidence::Dies {
        run,
        marking,
        transition,
    });
}
