//! Each way to decide a formula, alone, against the literal one on random nets and formulas.

use fastrand::Rng;

use super::literal::Literal;
use crate::Budget;
use crate::behaviour::Count;
use crate::behaviour::inquiring::alone::{Part, decide_alone};
use crate::logic::{Asking, Fairness, Formula, Query, Remark, Reply, answer, ask};
use crate::net::Net;
use crate::testing::{Kind, for_seeds, random_net, random_smd};

const SEEDS: u64 = if cfg!(debug_assertions) { 150 } else { 10_000 };

fn atom(rng: &mut Rng, net: &Net) -> Formula {
    let (places, transitions) = (Vec::from_iter(net.places()), Vec::from_iter(net.transitions()));
    match rng.u8(0..12) {
        0 => Formula::Deadlock,
        1 if net.goal().is_some() => Formula::Final,
        2..5 => {
            let count = rng.usize(1..=2);
            Formula::Enabled(rng.choose_multiple(transitions, count))
        }
        5..8 => {
            let terms = (0..rng.usize(2..=3))
                .map(|_| (places[rng.usize(0..places.len())], rng.i32(-1..=2)));
            Formula::AtLeast(terms.collect(), rng.i128(-1..=3))
        }
        _ => Formula::AtLeast(vec![(places[rng.usize(0..places.len())], 1)], 1),
    }
}

/// With at most `room` temporal operators.
fn formula(rng: &mut Rng, net: &Net, is_ctl: bool, depth: usize, room: &mut usize) -> Formula {
    let choice = if depth == 0 { 0 } else { rng.u8(0..if *room > 0 { 16 } else { 7 }) };
    *room -= usize::from(choice >= 7);
    let quantifier = if rng.bool() { Formula::OnAllRuns } else { Formula::OnSomeRun };
    let mut part = || Box::new(formula(rng, net, is_ctl, depth - 1, room));
    let run = match choice {
        0..2 => return atom(rng, net),
        2..4 => return Formula::Not(part()),
        4 => return Formula::All(vec![*part(), *part()]),
        5 => return Formula::Any(vec![*part(), *part()]),
        6 => return Formula::Implies(part(), part()),
        7..9 => Formula::Next(part()),
        9..11 => Formula::Always(part()),
        11..14 => Formula::Eventually(part()),
        14 => Formula::Until(part(), part()),
        _ => Formula::Unless(part(), part()),
    };
    if is_ctl { quantifier(run.into()) } else { run }
}

fn query(rng: &mut Rng, net: &Net) -> Query {
    let mut query = match rng.u8(0..9) {
        0 => return Query::bound(net.places().filter(|_| rng.bool()).collect()),
        1 | 2 => {
            let goal = Formula::Eventually(formula(rng, net, true, 3, &mut 0).into());
            Query::ctl(Formula::OnSomeRun(goal.into()))
        }
        3..6 => Query::ctl(formula(rng, net, true, 4, &mut 4)),
        _ => Query::ltl(formula(rng, net, false, 4, &mut 3)),
    }
    .unwrap();
    while rng.u8(0..3) == 0 {
        let to = rng.bool().then(|| net.transitions().filter(|_| rng.bool()).collect());
        query = query.assuming(if rng.bool() { Fairness::Weak } else { Fairness::Strong }, to);
    }
    query
}

fn confirm(literal: &Literal, query: &Query, holds: bool, reply: &Reply) {
    assert!(reply.verdict.holds().is_none_or(|it| it == holds), "{query:?}: {reply:?}");
    if reply.verdict.holds().is_some() {
        assert_eq!(reply.bound, literal.most(query).map(Count::Finite));
    }
    reply.trace().inspect(|trace| literal.confirm(query, trace));
}

#[test]
fn every_engine_agrees_with_the_definitions() {
    let (mut decided, mut loops, mut unfair) = (Part::ALL.map(|_| 0), 0, 0);
    for_seeds(SEEDS, |rng| {
        let net = match rng.u8(0..6) {
            0 => random_net(rng, Kind::Elementary),
            1 => random_net(rng, Kind::Weighted),
            2 | 3 => random_net(rng, Kind::Extended),
            _ => random_smd(rng),
        };
        let Some(literal) = Literal::new(&net, 20) else { return };
        let queries: Vec<Query> = (0..6).map(|_| query(rng, &net)).collect();
        let truths: Vec<bool> = queries.iter().map(|query| literal.holds(query)).collect();
        let (goal, budget) = (net.goal(), Budget::default());
        let replies = ask(&net, &queries, &Asking::default(), &budget, |_, _| {});
        for ((query, holds), reply) in queries.iter().zip(&truths).zip(&replies) {
            assert_eq!(reply.verdict.holds(), Some(*holds), "{query:?}");
            confirm(&literal, query, *holds, reply);
            loops += u64::from(reply.trace().is_some_and(|it| !it.cycle.is_empty()));
            for remark in &reply.remarks {
                let Remark::HoldsIf(fairness) = remark else { continue };
                assert!(literal.holds(&query.clone().assuming(*fairness, None)));
                unfair += 1;
            }
        }
        for (part, decided) in Part::ALL.into_iter().zip(&mut decided) {
            let replies =
                answer(&net, goal.as_ref(), &queries, false, &budget, |terms, tasks, _| {
                    decide_alone(&net, terms, tasks, part)
                });
            for ((query, holds), reply) in queries.iter().zip(&truths).zip(&replies) {
                confirm(&literal, query, *holds, reply);
                *decided += u64::from(reply.verdict.holds().is_some());
            }
        }
    });
    assert!(decided.iter().all(|count| *count > SEEDS / 3), "{decided:?}");
    assert!(loops > SEEDS / 15 && unfair > 0, "{loops} loops, {unfair} of them unfair");
}
