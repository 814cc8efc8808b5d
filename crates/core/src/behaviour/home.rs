//! Proofs for nets that are large by their tokens, at a cost that does not grow with them.
//!
//! All markings lie in the polytope of counts that agree with the place invariants. Take some
//! transitions that cannot fire for ever. If every whole point but one enables one of them, all
//! points lead to that one: it is a home marking. If the same holds with all arcs turned round,
//! every point can be reached from it, and counting the markings is counting the points.

use fastrand::Rng;
use foldhash::HashMap;
use num_bigint::BigUint;

use super::board::{Board, Questions};
use super::model::{Model, Touch};
use super::pace::Pace;
use super::reduced::{Stroll, Taste};
use super::{Property, Size};
use crate::solve::{Spend, Tableau};
use crate::{Method, Stopped, Verdict};

const HOME: Method = Method("home marking");
const POINTS: Method = Method("lattice points");

/// The questions that it is started for.
pub(super) const QUESTIONS: Questions = Questions::SIZE.and(Questions::FUTURE);

/// Up to so many tokens on a place, decision diagrams do better.
const FEW_TOKENS: u64 = 8;
/// Of places times transitions.
const LARGEST: usize = 1 << 16;
/// How many sets of transitions are tried for one proof, and the work allowed to them all.
const ATTEMPTS: u64 = 96;
const PROOF_WORK: usize = 1 << 25;
const WALKING_WORK: usize = 1 << 18;
const COUNTING_WORK: usize = 1 << 30;

pub(super) fn suits(model: &Model) -> bool {
    model.places() * model.transitions() <= LARGEST
        && model.initial.iter().any(|tokens| *tokens > FEW_TOKENS)
}

pub(super) fn run(pace: &mut Pace) -> Result<(), Stopped> {
    if pace.board.model.is_monotone() {
        judge(pace);
    }
    pace.check()
}

fn judge(pace: &mut Pace) -> Option<()> {
    let (board, forward) = (pace.board, &pace.board.model);
    let backward = &reversed(forward);
    let polytope = &within(COUNTING_WORK, pace, |spend| {
        Tableau::spanning(&forward.initial, &forward.effects(), spend)
    })?;
    let mut home_of = |models: [&Model; 2], near: &[u64], is_fixed: bool| {
        within(PROOF_WORK, pace, |spend| find_home(polytope, models, near, is_fixed, spend))
    };
    let home = home_of([forward, backward], &forward.initial, false);
    let is_back = home.as_ref() == Some(&forward.initial);
    if let Some(home) = &home {
        if forward.touches.iter().any(|all| all.iter().all(|it| it.accepts(home[it.place]))) {
            board.holds(Questions::DEADLOCK, HOME);
        }
        if board.is_goal(home) {
            board.holds(Property::WeaklyTerminating, HOME);
        }
        if board.wants(Property::Live)
            && all_fire(&Model { initial: home.clone(), ..forward.clone() })
        {
            board.holds(Questions::of(&[Property::Live, Property::QuasiLive]), HOME);
        }
        if is_back {
            board.post(Property::Reversible, Verdict::Holds(HOME));
        }
    }
    if home.is_some_and(|home| home_of([backward, forward], &home, true).is_some()) {
        board.post(Property::Reversible, Verdict::Holds(HOME));
    } else if is_back || home_of([backward, forward], &forward.initial, true).is_none() {
        return None;
    }
    within(COUNTING_WORK, pace, |spend| count(board, polytope, spend))
}

/// A point that all others lead to. If `is_fixed` it is `near`, and else it is reachable from there.
fn find_home(
    polytope: &Tableau,
    [model, opposite]: [&Model; 2],
    near: &[u64],
    is_fixed: bool,
    spend: Spend,
) -> Option<Vec<u64>> {
    let (mut order, mut rng) = (Vec::new(), Rng::with_seed(0));
    for attempt in 0..ATTEMPTS {
        if attempt % 12 == 0 {
            order = nearest_first(opposite, near, attempt / 12);
        }
        let ending = ending(model, &order, spend)?;
        let home = if is_fixed { near.to_vec() } else { end(model, &ending, near, spend)? };
        let Some(stuck) = other_rest(&home, polytope, model, &ending, spend)? else {
            return Some(home);
        };
        // One of the ways on from there comes first next time. If there is none, no set will do.
        let leads_on = |it: &usize| is_met(&Vec::from_iter(needs(&model.touches[*it])), &stuck);
        let chosen = rng.choice(Vec::from_iter((0..model.transitions()).filter(leads_on)))?;
        order.retain(|it| *it != chosen);
        order.insert(0, chosen);
    }
    None
}

fn within<T>(work: usize, pace: &mut Pace, task: impl FnOnce(Spend) -> Option<T>) -> Option<T> {
    let (mut done, mut next_check) = (0, 0);
    task(&mut |more| {
        done += more;
        if done >= next_check {
            next_check = done + (1 << 15);
            pace.check().ok()?;
        }
        (done <= work).then_some(())
    })
}

/// Whether a short walk that steers for each transition in turn fires them all.
fn all_fire(model: &Model) -> bool {
    let (mut stroll, mut rng) = (Stroll::new(model), Rng::with_seed(0));
    let mut awaited = Vec::from_iter(0..model.transitions());
    while let Some(&next) = awaited.last().filter(|_| stroll.work < WALKING_WORK) {
        let Some(steered) = stroll.towards(&[next], &mut rng) else { return false };
        let step = if rng.u8(..) < 16 { stroll.pick(Taste::Even, &mut rng) } else { steered };
        if stroll.fire(step).is_none() {
            return false;
        }
        awaited.pop_if(|_| step == next);
    }
    awaited.is_empty()
}

/// For a polytope whose whole points are the reachable markings.
fn count(board: &Board, polytope: &Tableau, spend: Spend) -> Option<()> {
    let states = polytope.whole_points(&[], spend)?;
    board.holds(Property::Bounded, POINTS);
    let (mut known, mut enabling) = (HashMap::<_, BigUint>::default(), Vec::new());
    for touches in &board.model.touches {
        let needs = Vec::from_iter(needs(touches));
        if !known.contains_key(&needs) {
            known.insert(needs.clone(), polytope.whole_points(&needs, spend)?);
        }
        enabling.push(known[&needs].clone());
    }
    board.only_these_fire(POINTS, |transition| enabling[transition].bits() > 0);
    board.size(Size::Finite { states, edges: enabling.iter().sum(), method: POINTS });
    Some(())
}

fn needs(touches: &[Touch]) -> impl Iterator<Item = (usize, u64)> {
    touches.iter().filter(|touch| touch.needs()).map(|touch| (touch.place, touch.least))
}

/// Each transition undoes that of the monotone model.
fn reversed(model: &Model) -> Model {
    let undo = |it: &Touch| Touch {
        least: (it.least - it.take).saturating_add(it.give),
        take: it.give,
        give: it.take,
        ..*it
    };
    let touches = model.touches.iter().map(|touches| touches.iter().map(undo).collect());
    Model::new(model.initial.clone(), touches.collect())
}

/// The transitions in an order in which they may first fire from these counts. Later attempts
/// stray further from the nearest.
fn nearest_first(model: &Model, tokens: &[u64], attempt: u64) -> Vec<usize> {
    let (mut rng, mut tokens) = (Rng::with_seed(attempt), tokens.to_vec());
    let (mut later, mut ready, mut order) =
        (Vec::from_iter(0..model.transitions()), vec![], vec![]);
    loop {
        let is_ready = |it: &mut usize| {
            needs(&model.touches[*it]).all(|(place, least)| tokens[place] >= least)
        };
        ready.extend(later.extract_if(.., is_ready));
        if ready.is_empty() {
            return order;
        }
        let next = ready.remove(rng.usize(0..ready.len().min(1 << attempt)));
        let raised = model.touches[next].iter().filter(|touch| touch.raises());
        raised.for_each(|touch| tokens[touch.place] = u64::MAX);
        order.push(next);
    }
}

/// As many of the transitions as can be, the earlier ones first, that all lower one weighted
/// count of tokens.
fn ending(model: &Model, transitions: &[usize], spend: Spend) -> Option<Vec<usize>> {
    let (mut weights, effects) = (Tableau::orthant(model.places()), model.effects());
    let mut kept = Vec::new();
    for &transition in transitions {
        spend(weights.size())?;
        let mut narrower = weights.clone();
        narrower.require(effects[transition].iter().map(|(place, by)| (*place, -by)), 1)?;
        if narrower.settle(spend)? {
            weights = narrower;
            kept.push(transition);
        }
    }
    Some(kept)
}

/// Where firing these transitions comes to rest. Each must lower some place.
fn end(model: &Model, ending: &[usize], tokens: &[u64], spend: Spend) -> Option<Vec<u64>> {
    let (mut tokens, mut has_moved) = (tokens.to_vec(), true);
    while std::mem::take(&mut has_moved) {
        for touches in ending.iter().map(|transition| &model.touches[*transition]) {
            spend(touches.len())?;
            if touches.iter().all(|it| it.accepts(tokens[it.place])) {
                let more = |it: &Touch| (tokens[it.place] - it.least).checked_div(it.take);
                let times = touches.iter().filter_map(more).min()? + 1;
                for it in touches {
                    let left = tokens[it.place] - times * it.take;
                    tokens[it.place] = left.checked_add(times.checked_mul(it.give)?)?;
                }
                has_moved = true;
            }
        }
    }
    Some(tokens)
}

/// A corner other than the home that enables none of the transitions. If there is none, every
/// whole point but the home enables one.
fn other_rest(
    home: &[u64],
    polytope: &Tableau,
    model: &Model,
    ending: &[usize],
    spend: Spend,
) -> Option<Option<Tableau>> {
    let mut guards =
        Vec::from_iter(ending.iter().map(|it| Vec::from_iter(needs(&model.touches[*it]))));
    guards.sort_by_key(Vec::len);
    let (empty, marked): (Vec<usize>, Vec<usize>) = (0..home.len()).partition(|it| home[*it] == 0);
    // Another point has a token where the home has none, or else differs on one of the others.
    let (mut fuller, mut alike) = (polytope.clone(), polytope.clone());
    fuller.require(empty.iter().map(|place| (*place, 1)), 1)?;
    alike.require(empty.iter().map(|place| (*place, -1)), 0)?;
    alike.settle(spend)?;
    for (place, sign) in marked.into_iter().flat_map(|place| [(place, 1), (place, -1)]) {
        let mut other = alike.clone();
        other.require([(place, sign)], sign * i128::from(home[place]) + 1)?;
        if let Some(found) = rest(other, &guards, spend)? {
            return Some(Some(found));
        }
    }
    rest(fuller, &guards, spend)
}

/// Takes a transition that a corner enables, and goes through the ways to disable it.
fn rest(
    mut points: Tableau,
    guards: &[Vec<(usize, u64)>],
    spend: Spend,
) -> Option<Option<Tableau>> {
    spend(points.size() + guards.len() * 16)?;
    if !points.settle(spend)? {
        return Some(None);
    }
    let Some(needs) = guards.iter().find(|needs| is_met(needs, &points)) else {
        return Some(Some(points));
    };
    for &(place, least) in needs {
        let mut short = points.clone();
        short.require([(place, -1)], 1 - i128::from(least))?;
        if let Some(found) = rest(short, guards, spend)? {
            return Some(Some(found));
        }
        points.require([(place, 1)], least.into())?;
    }
    Some(None)
}

fn is_met(needs: &[(usize, u64)], corner: &Tableau) -> bool {
    needs.iter().all(|(place, least)| corner.ceiling(*place) >= (*least).into())
}
