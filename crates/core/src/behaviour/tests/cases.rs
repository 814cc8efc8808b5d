//! Awkward nets, with the answers that they must get.

use std::time::Duration;

use super::literal::Literal;
use crate::behaviour::{
    Answer, Answers, BigUint, Engine, Evidence, Property, Request, Size, check, decide,
};
use crate::net::{Net, Semantics};
use crate::testing::{TWO_REVIEWERS, net};
use crate::{Budget, Reason, Stopped, Verdict};

fn answers(net: &Net) -> Answers {
    let answers = check(net, &Request::all(), &Budget::default().with_states(500), |_| {});
    Literal::new(net, 100).confirm(&answers);
    answers
}

fn holds<const N: usize>(notation: &str, properties: [Property; N]) -> [Option<bool>; N] {
    let answers = answers(&net(notation));
    properties.map(|property| answers.verdict(property).unwrap().holds())
}

fn told(notation: &str, property: Property) -> String {
    let net = net(notation);
    decide(&net, property, &Budget::default()).evidence().unwrap().describe(&net)
}

fn philosophers(count: usize) -> Net {
    let seat = |at: usize| {
        let next = (at + 1) % count;
        format!(
            "l{at}: think{at} f{at} > has{at}; r{at}: has{at} f{next} > eat{at}; \
            d{at}: eat{at} > think{at} f{at} f{next}; init think{at} f{at}"
        )
    };
    net(&(0..count).map(seat).collect::<Vec<_>>().join(";"))
}

#[test]
fn failures_are_told_in_the_users_names() {
    assert_eq!(
        told(TWO_REVIEWERS, Property::NeverStuck),
        "After 3 steps nothing can fire, with tokens on “pa” and “qd”."
    );
    assert_eq!(
        told("go: s > a; make: a > b; put: b > a heap; init s", Property::Bounded),
        "After “go”, “make” and “put” can fire again and again, and tokens pile up on “heap”."
    );
    assert_eq!(
        told("t: i > a b; u: a > o; v: b > o; init i", Property::Sound),
        "After 2 steps the end is reached, with tokens left behind on “b”."
    );
    assert_eq!(
        told("t: a > b; u: b > b; init a", Property::Live),
        "After “t”, “t” can never fire again."
    );
}

#[test]
fn finishing_is_a_deadlock_only_in_the_strict_sense() {
    let properties = [Property::DeadlockFree, Property::NeverStuck, Property::Sound];
    assert_eq!(holds("t: i > o; init i", properties), [Some(false), Some(true), Some(true)]);
    assert_eq!(holds("t: i > o; init i; final o", properties), [Some(true); 3]);
}

#[test]
fn what_only_looks_like_a_pump_is_none() {
    for notation in
        ["t: !a*3 > a", "t: > a; capacity a*3", "t: ~a > a*2", "t: a > a b; init a; capacity b*9"]
    {
        assert_eq!(holds(notation, [Property::Bounded]), [Some(true)], "{notation}");
    }
    for notation in ["t: > a; u: !a > b", "t: > a; u: ~a >", "t: !b > a b; u: ~b >"] {
        assert_eq!(
            holds(notation, [Property::Bounded, Property::Safe]),
            [Some(false); 2],
            "{notation}"
        );
    }
}

#[test]
fn an_unbounded_net_gets_the_verdicts_that_can_be_had() {
    use Property::{DeadlockFree, Live, QuasiLive, Reversible, Sound, WeaklyTerminating};
    let buffer = "make: p > q; put: q > p buffer; get: c buffer > d; use: d > c; init p c";
    assert_eq!(holds(buffer, [DeadlockFree, QuasiLive, Live]), [Some(true); 3]);
    assert_eq!(answers(&net(buffer)).size(), Some(&Size::Infinite));
    assert_eq!(
        holds("t: a > a b; u: c b > a; init a", [QuasiLive, Live, Reversible]),
        [Some(false); 3]
    );
    let workflow = "s: i > a; more: a > a b; e: a > o; f: b > o; init i";
    assert_eq!(holds(workflow, [Sound, WeaklyTerminating]), [Some(false); 2]);
}

#[test]
fn the_elementary_rule_refuses_weights_and_several_tokens() {
    for notation in ["t: a*2 > b; init a", "t: a > b; init a*2"] {
        let net = net(notation).with_semantics(Semantics::Elementary);
        let verdict = decide(&net, Property::DeadlockFree, &Budget::default());
        assert!(matches!(verdict, Verdict::Undecided(Reason::NotApplicable(_))), "{notation}");
    }
}

#[test]
fn nets_without_places_or_transitions_have_one_marking() {
    for notation in ["", "t: >", "init a"] {
        for engine in [Engine::Explicit, Engine::Symbolic] {
            let net = net(notation);
            let answers =
                check(&net, &Request { engine, ..Request::all() }, &Budget::default(), |_| {});
            Literal::new(&net, 10).confirm(&answers);
            Literal::new(&net, 10).demand(&answers);
        }
    }
}

#[test]
fn counts_never_wrap_round() {
    let net = net(&format!("t: a > b*{}; init a*2", u64::MAX));
    for engine in [Engine::Explicit, Engine::Symbolic] {
        let answers =
            check(&net, &Request { engine, ..Request::all() }, &Budget::default(), |_| {});
        let size = answers.size();
        assert!(
            matches!(
                size,
                Some(Size::Undecided(Reason::Unfinished { why: Stopped::Overflow, .. }))
            ),
            "{size:?}"
        );
    }
}

#[test]
fn markings_beyond_128_bits_are_counted_exactly() {
    let switches =
        (0..130).map(|at| format!("on{at}: a{at} > b{at}; off{at}: b{at} > a{at}; init a{at}"));
    let net = net(&switches.collect::<Vec<_>>().join(";"));
    let request =
        Request { size: true, engine: Engine::Symbolic, ..Request::only([Property::Live]) };
    let answers = check(&net, &request, &Budget::default().with_states(1), |_| {});
    let Some(Size::Finite { states, edges, .. }) = answers.size() else { panic!("{answers:?}") };
    assert_eq!((states, edges), (&(BigUint::from(1u8) << 130), &(BigUint::from(130u8) << 130)));
    assert_eq!(answers.verdict(Property::Live).unwrap().holds(), Some(true));
}

#[test]
fn a_billion_tokens_are_counted_and_shown_to_keep_moving() {
    let tokens = 1_000_000_000u64;
    let ring = format!("t: a > b; u: b > c; v: c > a; init a*{tokens}");
    let request = Request { size: true, ..Request::only([Property::Live, Property::Reversible]) };
    let answers = check(&net(&ring), &request, &Budget::default(), |_| {});
    assert!(answers.verdicts().all(|(_, verdict)| verdict.holds() == Some(true)), "{answers:?}");
    let Some(Size::Finite { states, edges, .. }) = answers.size() else { panic!("{answers:?}") };
    // The ways to put so many tokens on three places.
    let spreads = |tokens: u64| BigUint::from(tokens + 1) * (tokens + 2) / 2u8;
    assert_eq!((states, edges), (&spreads(tokens), &(spreads(tokens - 1) * 3u8)));
}

#[test]
fn a_net_is_shown_live_where_the_way_home_leads_away_first() {
    // Tokens on `b` get back only if others leave `x` to fetch them.
    let net = net("t: a > b; u: x > y; back: y > x; join: b y > c; split: c > a x; \
        init a*1000000 x*1000000");
    assert_eq!(decide(&net, Property::Live, &Budget::default()).holds(), Some(true));
}

#[test]
fn a_deep_deadlock_is_found_with_a_run_by_one_thread_too() {
    let net = philosophers(30);
    let request = Request { size: true, threads: 1, ..Request::only([Property::DeadlockFree]) };
    let answers = check(&net, &request, &Budget::default().with_states(3000), |_| {});
    let Some(Verdict::Fails(_, Evidence::Deadlock { run, .. })) =
        answers.verdict(Property::DeadlockFree)
    else {
        panic!("{answers:?}")
    };
    assert!(net.is_deadlock(&net.replay(run).unwrap()));
    assert!(matches!(answers.size(), Some(Size::Finite { .. })));
}

#[test]
fn a_budget_that_runs_out_leaves_the_rest_undecided_and_says_why() {
    let request = Request { engine: Engine::Explicit, ..Request::all() };
    let cases = [
        (Budget::default().with_time(Duration::ZERO), Stopped::Time),
        (Budget::default().with_memory(50_000), Stopped::Memory),
        (Budget::default().with_states(100), Stopped::States(100)),
    ];
    for (budget, expected) in cases {
        let answers = check(&philosophers(30), &request, &budget, |_| {});
        let verdict = answers.verdict(Property::Safe).unwrap();
        assert!(
            matches!(verdict, Verdict::Undecided(Reason::Unfinished { why, .. }) if *why == expected),
            "{verdict:?}"
        );
    }
}

#[test]
fn a_verdict_arrives_while_the_count_goes_on() {
    let net = net("t: a > b; stop: a*1000000000000 >; init a*1000000000000");
    let (budget, request) =
        (Budget::default(), Request { size: true, ..Request::only([Property::DeadlockFree]) });
    let answers = check(&net, &request, &budget, |answer| {
        if matches!(answer, Answer::Verdict(..)) {
            budget.cancel();
        }
    });
    assert_eq!(answers.verdict(Property::DeadlockFree).unwrap().holds(), Some(false));
    assert!(matches!(
        answers.size(),
        Some(Size::Undecided(Reason::Unfinished { why: Stopped::Cancelled, .. }))
    ));
}

#[test]
fn every_engine_settles_what_a_short_run_of_an_unbounded_net_shows() {
    for engine in [Engine::Auto, Engine::Explicit, Engine::Symbolic] {
        let evidence = |notation, property| {
            let request = Request { engine, ..Request::only([property]) };
            let answers = check(&net(notation), &request, &Budget::default(), |_| {});
            answers.verdict(property).and_then(Verdict::evidence).cloned().unwrap()
        };
        let stuck = evidence("make: p > p pile; stop: p > q; init p", Property::DeadlockFree);
        assert_eq!(stuck.run().map(<[_]>::len), Some(1));
        let dies = evidence("add: > pile; idle: !pile >", Property::Live);
        assert_eq!(dies.run().map(<[_]>::len), Some(1));
        let pump = evidence("make: > pile; other: !stop >", Property::Bounded);
        assert!(matches!(pump, Evidence::Pump { run, cycle, .. } if run.len() + cycle.len() == 1));
    }
}

#[test]
fn a_net_may_finish_in_any_of_its_ends() {
    crate::testing::for_seeds(400, |rng| {
        let net = crate::testing::random_net(rng, crate::testing::Kind::Extended);
        let budget = crate::Budget::default().with_states(300);
        let Ok(listed) = crate::graph::marking_graph(&net, net.initial(), &budget).whole() else {
            return;
        };
        let graph = listed.graph();
        let is_end = |it: &usize| rng.u8(..8) < if graph.edges(*it).is_empty() { 7 } else { 1 };
        let ends: Vec<usize> = graph.states().filter(is_end).collect();
        let Some(goal) = ends.first().map(|it| listed.state(*it)) else { return };
        let net = net.clone().with_ends(ends.iter().map(|it| listed.state(*it).clone()));
        let others = || graph.states().filter(|it| !ends.contains(it));
        let finishes = graph.reaching(ends.iter().copied()).into_iter().all(|it| it);
        let is_clean = goal.total() == 0 || others().all(|it| !listed.state(it).covers(goal));
        let all_fire = net.transitions().all(|it| graph.steps().any(|step| step.1 == it.index()));
        for (property, holds) in [
            (Property::DeadlockFree, others().all(|it| !graph.edges(it).is_empty())),
            (Property::WeaklyTerminating, finishes),
            (Property::Sound, finishes && is_clean && all_fire),
        ] {
            let small = crate::rules::reduce(&net, property, &budget).unwrap().net;
            for (net, engine) in
                [(&net, Engine::Explicit), (&net, Engine::Symbolic), (&small, Engine::Auto)]
            {
                let request = Request { engine, threads: 1, ..Request::only([property]) };
                let answers = check(net, &request, &crate::Budget::default(), |_| {});
                assert_eq!(
                    answers.verdict(property).unwrap().holds(),
                    Some(holds),
                    "{property} {engine:?}"
                );
            }
        }
    });
}
