use super::*;
use crate::testing::{Kind, TWO_REVIEWERS, for_seeds, net, random_net};

fn faults(net: &Net) -> Vec<Fault> {
    let property = if net.goal().is_some() { Property::Sound } else { Property::NeverStuck };
    diagnose(net, property, &Budget::default()).unwrap().faults
}

fn told(notation: &str) -> Vec<String> {
    faults(&net(notation)).into_iter().map(|fault| fault.sentence).collect()
}

#[test]
fn each_slip_is_named_by_both_its_ends() {
    for (notation, cause) in [
        (
            "go: s > c; a: c > p; a2: p > x; b: c > y; join: x y > z; end: z > e; init s",
            "From “c” a case goes one way, and “join” waits for both.",
        ),
        (
            "fork: s > p q; a: p > m; b: q > r; c: r > m; end: m > e; init s",
            "“fork” starts branches that run at once, and they meet at “m” without a join, so it gets two tokens.",
        ),
        (TWO_REVIEWERS, "The choices at “p” and “q” are made apart, and “f2” needs them to agree."),
        (
            "send: s > mail c; read: c mail > e; skip: c > e; init s",
            "“send” puts a token on “mail”, and nobody takes it if the case goes by “skip”.",
        ),
        (
            "go: s > a; work: a > b log; again: b > a; stop: b log > e; init s",
            "Each time round a loop of 2 steps, “work” leaves more on “log”.",
        ),
        (
            "ok: s > e; in: s > a; t: a > b; u: b > a; init s; final e",
            "After “in”, the loop through “t” goes on for ever, and the case cannot finish.",
        ),
        (
            "a: s > p; b: s > q; c: p > e; d: q > e; both: p q > e; init s",
            "“both” can never fire: “p” and “q” never let it at once.",
        ),
        (
            "go: s > p; t: p key > e; init s; final e",
            "“t” has a token on “p”, and waits in vain for “key”.",
        ),
        (
            "ok: s > e; drop: s >; init s; final e",
            "After “drop” no token is left, but to finish it must reach “e”.",
        ),
        (
            "a1: a x > ax; a2: ax y > axy; a3: axy > a x y; \
             b1: b y > by; b2: by x > bxy; b3: bxy > b x y; init a b x y",
            "“a2” holds “x” and waits for “y”; “b2” holds “y” and waits for “x”.",
        ),
    ] {
        assert_eq!(told(notation), [cause], "{notation}");
    }
}

#[test]
fn two_slips_are_two_faults_and_each_run_starts_with_its_own_steps() {
    let net = net("go: s > c d; a: c > x; b: c > y; j: x y > u; \
                   f: d > v; g: d > w; k: v w > z; end: u z > e; init s");
    let found = faults(&net);
    assert_eq!(found.iter().map(|it| (it.step, it.run.len())).collect::<Vec<_>>(), [(2, 3); 2]);
    assert_eq!(net.names(found[0].scope.iter().copied()), "“c”, “x”, “y”, “a”, “b” and 1 more");
}

#[test]
fn a_fault_is_found_just_where_the_verdict_fails_and_its_run_shows_it() {
    let (budget, mut count) = (Budget::default().with_states(3_000), 0);
    for_seeds(500, |rng| {
        let kind = [Kind::Elementary, Kind::Weighted, Kind::Extended][rng.usize(..3)];
        let net = random_net(rng, kind);
        let Ok(listed) = marking_graph(&net, net.initial(), &budget).whole() else { return };
        let property =
            if net.goal().is_some() { Property::WeaklyTerminating } else { Property::NeverStuck };
        let found = diagnose(&net, property, &budget).unwrap().faults;
        assert_eq!(Some(found.is_empty()), decide(&net, property, &budget).holds());
        let may_finish = listed.graph().reaching(net.goal().and_then(|it| listed.index_of(&it)));
        for fault in found {
            assert_eq!(net.replay(&fault.run).as_ref(), Ok(&fault.marking));
            assert!(!may_finish[listed.index_of(&fault.marking).unwrap()]);
            assert!(property.needs_goal() || net.is_deadlock(&fault.marking));
            assert!(!fault.sentence.contains("nothing"), "{}", fault.sentence);
            count += 1;
        }
    });
    assert!(count > 200, "{count}");
}

#[test]
fn a_nameless_place_is_called_after_its_neighbours() {
    let named = net("go: s > c; card: c > x; bill: c > y; ship: x y > e; init s");
    let mut builder = crate::net::NetBuilder::default();
    for place in named.places() {
        builder.place(crate::net::Place::new(named.id(place), ""), named.initial()[place]);
    }
    named.transitions().for_each(|it| _ = builder.transition(named.transition(it).clone()));
    named.arcs().iter().for_each(|it| builder.arc(it.place, it.transition, it.kind, it.weight));
    let found = diagnose(&builder.build().unwrap(), Property::Sound, &Budget::default()).unwrap();
    let cause = "From the place after “go” a case goes one way, and “ship” waits for both.";
    assert_eq!(found.faults[0].sentence, cause);
}
