//! Each engine, alone, against the literal one on random nets.

use fastrand::Rng;

use super::literal::Literal;
use crate::behaviour::board::{Board, Questions};
use crate::behaviour::explicit::{Search, Team};
use crate::behaviour::pace::{Pace, Shared};
use crate::behaviour::{Answers, Engine, Property, Request, check, home, reduced, unbounded};
use crate::net::{ArcKind, Net, NetBuilder, Place, Semantics, Transition};
use crate::testing::{Kind, for_seeds, random_net, random_smd};
use crate::{Budget, Stopped};

const SEEDS: u64 = if cfg!(debug_assertions) { 120 } else { 20_000 };
const LIMIT: usize = 200;

/// Up to `width` places. Most firings keep the number of tokens, so that most of these are bounded.
fn flowing_net(rng: &mut Rng, width: usize) -> Net {
    let mut builder = NetBuilder::new(Semantics::PlaceTransition);
    let count = rng.usize(width / 2..=width);
    let mut place = |index| {
        let tokens = if index == 0 || rng.usize(0..count) < 2 { rng.u64(1..3) } else { 0 };
        builder.place(Place::new(format!("p{index}"), ""), tokens)
    };
    let places: Vec<_> = (0..count).map(&mut place).collect();
    for index in 0..rng.usize(count..2 * count) {
        let transition = builder.transition(Transition::new(format!("t{index}"), "", None));
        builder.input(places[index % count], transition);
        builder.output(transition, places[rng.usize(0..count)]);
        let kinds: &[ArcKind] = match rng.u8(0..16) {
            0..3 => &[ArcKind::Input, ArcKind::Output],
            3 => &[ArcKind::Read],
            4 => &[ArcKind::Inhibitor],
            5 => &[ArcKind::Reset],
            6 => &[ArcKind::Input],
            _ => &[],
        };
        kinds
            .iter()
            .for_each(|kind| builder.arc(places[rng.usize(0..count)], transition, *kind, 1));
    }
    if rng.bool() {
        builder.finish_with([(places[rng.usize(0..count)], 1)]);
    }
    builder.build().unwrap()
}

/// A token on each place has a worth of 1 or 2, and no firing changes the total.
fn conserving_net(rng: &mut Rng) -> Net {
    let mut builder = NetBuilder::new(Semantics::PlaceTransition);
    let count = rng.usize(2..=5);
    let mut place = |index| {
        let tokens = if index == 0 || rng.u8(0..4) == 0 { rng.u64(1..5) } else { 0 };
        (builder.place(Place::new(format!("p{index}"), ""), tokens), 1 + u64::from(rng.u8(..) < 50))
    };
    let places: Vec<_> = (0..count).map(&mut place).collect();
    for index in 0..rng.usize(count - 1..2 * count) {
        let transition = builder.transition(Transition::new(format!("t{index}"), "", None));
        for from in std::iter::once(index % count).chain(rng.bool().then(|| rng.usize(0..count))) {
            let ((source, ours), (target, theirs)) = (places[from], places[rng.usize(0..count)]);
            let common = ours.min(theirs);
            builder.arc(source, transition, ArcKind::Input, theirs / common);
            builder.arc(target, transition, ArcKind::Output, ours / common);
        }
    }
    if rng.bool() {
        builder.finish_with([(places[rng.usize(0..count)].0, rng.u64(1..5))]);
    }
    builder.build().unwrap()
}

fn any_net(rng: &mut Rng) -> Net {
    match rng.u8(0..8) {
        0 => random_net(rng, Kind::Elementary),
        1 | 2 => random_net(rng, Kind::Weighted),
        3 | 4 => random_net(rng, Kind::Extended),
        5 => random_smd(rng),
        _ => flowing_net(rng, 8),
    }
}

fn budget() -> Budget {
    Budget::default().with_states(2 * LIMIT).with_memory(1 << 20)
}

fn alone(net: &Net, engine: impl FnOnce(&mut Pace) -> Result<(), Stopped>) -> Answers {
    let (request, shared) = (Request::all(), Shared::new(1));
    let board = Board::new(net, &request, &budget(), &|_| {});
    board.start_concluding();
    let _ = engine(&mut Pace::new(&board, &shared, Questions::BEHAVIOUR));
    board.finish()
}

#[test]
fn every_engine_agrees_with_the_definitions() {
    for_seeds(SEEDS, |rng| {
        let net = any_net(rng);
        let literal = Literal::new(&net, LIMIT);
        let some = Request::only(Property::ALL.iter().copied().filter(|_| rng.u8(0..4) == 0));
        for request in [Request::all(), some] {
            let engines = [Engine::Explicit, Engine::Symbolic, Engine::Auto];
            for engine in engines.into_iter().take(if literal.is_whole() { 3 } else { 1 }) {
                let mut delivered = 0;
                let answers =
                    check(&net, &Request { engine, ..request.clone() }, &budget(), |_| {
                        delivered += 1
                    });
                assert_eq!(delivered, request.properties.len() + usize::from(request.size));
                literal.confirm(&answers);
                literal.demand(&answers);
            }
        }
    });
}

#[test]
fn markings_of_many_words_are_listed_alike() {
    for_seeds(SEEDS / 20, |rng| {
        let width = rng.usize(40..300);
        let net = flowing_net(rng, width);
        let request = Request { engine: Engine::Explicit, ..Request::all() };
        let request =
            Request { properties: vec![Property::Safe, Property::DeadlockFree], ..request };
        Literal::new(&net, LIMIT).confirm(&check(&net, &request, &budget(), |_| {}));
    });
}

#[test]
fn the_reduced_engine_is_never_wrong() {
    let mut decided = 0;
    for_seeds(SEEDS, |rng| {
        let net = any_net(rng);
        let literal = Literal::new(&net, LIMIT);
        let searched = alone(&net, |pace| reduced::search_alone(LIMIT, pace));
        if literal.is_whole() {
            assert!(searched.verdict(Property::DeadlockFree).is_some());
        }
        let proved = alone(&net, |pace| reduced::prove(&pace.board.model, pace));
        decided +=
            proved.verdicts().filter(|(_, verdict)| verdict.holds().is_some()).count() as u64;
        let walked = alone(&net, |pace| reduced::Walker::new(pace.board).run(500, pace));
        let doubted = alone(&net, reduced::doubt_alone);
        [searched, proved, walked, doubted].iter().for_each(|answers| literal.confirm(answers));
    });
    assert!(decided > SEEDS / 2);
}

#[test]
fn home_markings_and_lattice_points_are_never_wrong() {
    let (mut counted, mut reversible) = (0, 0);
    for_seeds(4 * SEEDS, |rng| {
        let net = if rng.bool() { any_net(rng) } else { conserving_net(rng) };
        let answers = alone(&net, home::run);
        let (literal, size) = (Literal::new(&net, LIMIT), answers.size());
        literal.confirm(&answers);
        counted += u64::from(size.is_some() && literal.is_whole());
        reversible += u64::from(answers.verdict(Property::Reversible).is_some());
    });
    assert!(counted > SEEDS / 4 && reversible > SEEDS / 4, "{counted}, {reversible}");
}

#[test]
fn the_coverability_graph_is_never_wrong() {
    for_seeds(SEEDS / 2, |rng| {
        let net = any_net(rng);
        let answers = alone(&net, |pace| {
            unbounded::judge(pace.board);
            Ok(())
        });
        Literal::new(&net, LIMIT).confirm(&answers);
    });
}

/// The runs to the first so many markings.
fn listed(net: &Net, limit: usize, threads: usize) -> Vec<Vec<usize>> {
    let (request, shared) = (Request::all(), Shared::new(1));
    let board = Board::new(net, &request, &Budget::default(), &|_| {});
    let (pace, team) = (&mut Pace::new(&board, &shared, Questions::BEHAVIOUR), Team::of(threads));
    let mut search = Search::new(&board.model, false, pace).unwrap();
    while !search.is_whole() && search.len() < limit {
        search.advance(limit, team.as_ref(), pace).unwrap();
        search.new_dead_ends();
    }
    (0..search.len().min(limit)).map(|state| search.run_to(state)).collect()
}

#[test]
fn more_threads_change_no_run() {
    let rings =
        (0..3).map(|at| format!("t{at}: a{at} > b{at}; u{at}: b{at} > c{at}*3; init a{at}*4"));
    let net: Net = rings.collect::<Vec<_>>().join(";").parse().unwrap();
    assert_eq!(listed(&net, usize::MAX, 2).len(), 15usize.pow(3));
    for_seeds(SEEDS / 4, |rng| {
        let width = rng.usize(8..200);
        let net = if rng.bool() { any_net(rng) } else { flowing_net(rng, width) };
        assert_eq!(listed(&net, 600, rng.usize(2..=5)), listed(&net, 600, 1));
    });
}
