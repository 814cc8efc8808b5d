//! A net of their own for each student, as hard as the lecturer's.
//!
//! Marking makes a variant again from the student's name, so nothing here may depend on the clock,
//! the machine, or another crate's random numbers.

use std::sync::Arc;

use refinet_core::Budget;
use refinet_core::behaviour::{OmegaMarking, coverability_graph};
use refinet_core::graph::marking_graph;
use refinet_core::net::{Net, TransitionId};
use refinet_core::structure::Class;

use super::marking::on_places;
use super::place_sets::Closed;
use super::{Exercise, Goal, solving};
use crate::model::{Id, Sheet};

const MOST_TRIES: usize = 400;
/// Each round starts from the net of the one before, and keeps the difficulty.
const ROUNDS: usize = 4;
const MOST_STATES: usize = 2_000;

/// SplitMix64, seeded by a text.
struct Dice(u64);

impl Dice {
    fn of(text: &str) -> Self {
        let mut dice = Self(0);
        text.bytes().for_each(|byte| dice.0 = dice.roll() ^ u64::from(byte));
        dice
    }

    fn roll(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ (mixed >> 31)
    }

    fn below(&mut self, count: usize) -> usize {
        (self.roll() % count.max(1) as u64) as usize
    }

    fn pick<'a, T: Clone + 'a>(
        &mut self,
        mut items: impl ExactSizeIterator<Item = &'a T>,
    ) -> Option<T> {
        items.nth(self.below(items.len())).cloned()
    }

    fn shuffled<T>(&mut self, items: impl Iterator<Item = T>) -> std::vec::IntoIter<T> {
        let mut items = Vec::from_iter(items);
        (1..items.len()).rev().for_each(|at| items.swap(at, self.below(at + 1)));
        items.into_iter()
    }
}

/// What makes an exercise as hard as it is.
#[derive(PartialEq)]
struct Difficulty {
    arcs: usize,
    /// Whether it is connected, has no self-loop, has an end, and is unbounded.
    shape: [bool; 4],
    /// How many transitions can fire.
    firing: usize,
}

/// With the numbers of states and steps. `None` if there are more than `most` states.
fn difficulty(net: &Net, most: usize) -> Option<(Difficulty, [usize; 2])> {
    let listed = coverability_graph(net, net.initial(), &Budget::default().with_states(most))
        .whole()
        .ok()?;
    let (graph, is) = (listed.graph(), |class: Class| class.judge(net).holds() == Some(true));
    let fires = |it: &TransitionId| graph.steps().any(|step| step.1 == it.index());
    let shape = [
        is(Class::Connected),
        is(Class::Pure),
        net.goal().is_some(),
        listed.states().any(OmegaMarking::has_omega),
    ];
    let firing = net.transitions().filter(fires).count();
    Some((
        Difficulty { arcs: net.arcs().len(), shape, firing },
        [graph.state_count(), graph.edge_count()],
    ))
}

impl Exercise {
    /// The exercise as this student gets it. Its net has the same nodes, with a few arcs and tokens
    /// moved and the names dealt out again.
    pub(super) fn variant(&self, student: &str) -> Self {
        let mut variant = self.clone();
        if !self.varies
            || !self.goal.is_worked_out()
            || self.given.is_coloured()
            || student.is_empty()
        {
            return variant;
        }
        let mut dice = Dice::of(&format!("{student}\n{}", self.given.id));
        let mut sheet = Sheet::clone(&self.given);
        if let Some((moved, goal)) = self.rewired(&mut dice) {
            (sheet, variant.goal) = (moved, goal);
        }
        let mut names = dice.shuffled(sheet.places.ids().map(|id| sheet.title(id).to_owned()));
        sheet.places.change_all(|_, place| place.name = names.next().unwrap_or_default());
        let mut names = dice.shuffled(sheet.transitions.ids().map(|id| sheet.title(id).to_owned()));
        sheet.transitions.change_all(|_, step| step.name = names.next().unwrap_or_default());
        variant.given = Arc::new(sheet);
        variant
    }

    fn rewired(&self, dice: &mut Dice) -> Option<(Sheet, Goal)> {
        let net = self.given.to_net().ok()?;
        let ((wanted, size), work) = (difficulty(&net, MOST_STATES)?, work(&net, &self.goal)?);
        let is_near =
            |other: [usize; 2]| (0..2).all(|at| other[at].abs_diff(size[at]) <= size[at] / 6);
        let mut last = Sheet::clone(&self.given);
        let step = |_| {
            let mut sheet = last.clone();
            (0..=dice.below(3)).try_for_each(|_| disturb(&mut sheet, dice))?;
            let other =
                sheet.to_net().ok().filter(|it| *it != net && it.firing_flaw().is_none())?;
            difficulty(&other, size[0] + size[0] / 6 + 1)
                .filter(|it| it.0 == wanted && is_near(it.1))?;
            let goal = match &self.goal {
                Goal::Reach(_) => {
                    let listed = marking_graph(
                        &other,
                        other.initial(),
                        &Budget::default().with_states(MOST_STATES),
                    );
                    let far = listed.graph().states().filter(|it| listed.run_to(*it).len() == work);
                    let marking = listed.state(dice.pick(Vec::from_iter(far).iter())?);
                    Goal::Reach(
                        marking
                            .marked()
                            .map(|(at, tokens)| (other.id(at).into(), tokens))
                            .collect(),
                    )
                }
                goal => Some(goal.clone()).filter(|it| self::work(&other, it) == Some(work))?,
            };
            last = sheet.clone();
            Some((sheet, goal))
        };
        (0..MOST_TRIES).filter_map(step).take(ROUNDS).last()
    }
}

/// The size of a solution: its steps, its places, or the qualities that need a counterexample.
fn work(net: &Net, goal: &Goal) -> Option<usize> {
    let budget = Budget::default().with_states(MOST_STATES);
    match goal {
        Goal::Reach(tokens) => {
            let listed = marking_graph(net, net.initial(), &budget);
            Some(listed.run_to(listed.index_of(&on_places(net, tokens))?).len())
        }
        Goal::Invariant(with) => Some(solving::invariant(net, with, &Budget::default())?.len()),
        Goal::Siphon(with) => Some(Closed::Siphon.solve(net, with)?.len()),
        Goal::Trap(with) => Some(Closed::Trap.solve(net, with)?.len()),
        Goal::Classify(asked) => {
            asked.iter().map(|it| Some(usize::from(!it.truth(net, &budget).ok()?.0.holds))).sum()
        }
        _ => Some(0),
    }
}

/// Moves a token or an arc's end to another place, or moves one arc away and another into its place.
fn disturb(sheet: &mut Sheet, dice: &mut Dice) -> Option<()> {
    let (place, kind) = (dice.pick(sheet.places.ids())?, dice.below(4));
    if kind == 0 {
        let marked = sheet.places.iter().filter(|(_, it)| it.tokens > 0).map(|(id, _)| id.clone());
        let from = dice.pick(Vec::from_iter(marked).iter())?;
        sheet.places.get_mut(&from)?.tokens -= 1;
        let to = sheet.places.get_mut(&place)?;
        to.tokens = to.tokens.checked_add(1)?;
        return Some(());
    }
    let mut move_end = |to: Id| {
        let id = dice.pick(sheet.arcs.ids())?;
        let arc = sheet.arcs.get_mut(&id)?;
        let end = if sheet.places.contains(&arc.from) { &mut arc.from } else { &mut arc.to };
        Some(std::mem::replace(end, to))
    };
    let left = move_end(place)?;
    if kind == 1 {
        move_end(left)?;
    }
    Some(())
}
