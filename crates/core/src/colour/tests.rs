use super::testing::{PlaceText, TransitionText, assert_replays, coloured, parts, random_workflow};
use super::*;
use crate::graph::marking_graph;
use crate::net::TransitionId;
use crate::testing::for_seeds;
use crate::{Budget, Reason, Verdict};

const SMALL: &str = "colset V = int with 0..2; colset P = product INT * V; colset L = list INT; \
    var x, y : V; var n, k : INT; var l : L; var b : BOOL;";

/// The bindings of a net's one transition, with `?` after those that are only may-enabled.
fn bindings(places: &[PlaceText], guard: &str, inputs: &str, outputs: &str) -> String {
    let net = coloured(SMALL, places, &[("t", guard, inputs, outputs)]);
    match net.enabling(net.initial(), TransitionId::new(0), &Budget::default()) {
        Ok(Enabling::Steps(steps)) => {
            let shown = steps
                .iter()
                .map(|(it, _)| net.show_binding(it) + if it.is_must() { "" } else { "?" });
            shown.collect::<Vec<_>>().join("; ")
        }
        Ok(Enabling::Disabled(why, _)) => why,
        Err(error) => error.to_string(),
    }
}

#[test]
fn bindings_come_from_tokens_equations_and_small_sets() {
    let places = [
        ("a", "INT", "2`1 ++ 1`5"),
        ("p", "P", "1`(2, 0) ++ 1`(6, 0)"),
        ("q", "L", "1`[] ++ 1`[4, 5]"),
    ];
    for (guard, inputs, expected) in [
        ("", "a: n", "n = 1; n = 5"),
        ("", "a: x", "x = 1"),
        ("", "a: 2`n", "n = 1"),
        ("n < k", "a: 1`n ++ 1`k", "k = 5, n = 1"),
        ("", "a: n; a: n", "n = 1"),
        ("", "p: (n + 1, x); a: n", "n = 1, x = 0; n = 5, x = 0"),
        ("", "q: n :: l", "l = [5], n = 4"),
        ("[l <> [], n = hd l]", "q: l", "l = [4, 5], n = 4"),
        ("[k > 3, (k, x) = (n * 2, 1)]", "a: n", "k = 10, n = 5, x = 1"),
        ("x > 0 andalso (x = 2 orelse TOP)", "", "x = 1?; x = 2"),
        ("b = TOP", "", "b = false?; b = true?"),
        ("map (fn i => i > x) [1, 2]", "", "x = 0"),
        ("", "?a: 5; !p", "is inhibited by “p”"),
        ("", "a: 7", "lacks 1`7 on “a”"),
        ("n > 9", "a: n", "has a guard that is false with n = 1"),
        ("", "a: n; p: (n, x)", "finds no token that fits on “p” with n = 1"),
    ] {
        assert_eq!(bindings(&places, guard, inputs, ""), expected, "{guard} | {inputs}");
    }
}

#[test]
fn an_error_names_the_transition_and_the_binding_if_its_tokens_are_there() {
    let places = [("a", "INT", "0"), ("v", "V", "2")];
    for (guard, inputs, outputs, expected) in [
        ("1 div n = 1", "a: n", "", "“t” with n = 0 fails in the guard of “t”: division by zero"),
        ("1 div n = 1", "a: n; v: 1", "", "lacks a token on “v”"),
        (
            "",
            "v: x",
            "v: x + 1",
            "“t” with x = 2 fails in the arc from “t” to “v”: 3 is not in the colour set “V”",
        ),
        (
            "",
            "v: x",
            "a: x * 9223372036854775807",
            "“t” with x = 2 fails in the arc from “t” to “a”: integer overflow",
        ),
        (
            "",
            "v: x",
            "a: case x of 0 => 1",
            "“t” with x = 2 fails in the arc from “t” to “a”: no pattern matches 2",
        ),
    ] {
        assert_eq!(bindings(&places, guard, inputs, outputs), expected);
    }
}

#[test]
fn problems_are_placed_and_only_used_declarations_are_fatal() {
    let problems = |declarations: &str, set: &str, outputs: &str| {
        let (skeleton, text) = parts(declarations, &[("p", set, "")], &[("t", "", "", outputs)]);
        let found =
            ColouredNet::compile(skeleton.clone(), text.clone(), &Budget::default()).unwrap();
        (found.net.is_some(), found.problems.last().unwrap().describe(&skeleton, &text))
    };
    let changing = "val a = 1;\nglobref r = 0; colset T = int with 0..(r := 1; 2);";
    assert!(problems(changing, "INT", "p: a").0);
    let (is_usable, used) = problems(changing, "T", "p: a");
    assert!(!is_usable && used.contains("“T” cannot be used: changing a reference"), "{used}");
    assert!(used.contains("line 2 of"));
    assert!(problems(changing, "INT", "p: !r").1.contains("a reference that changes (“r”)"));
    let setter = "globref r = 0; fun set x = r := x; fun reset () = set 0;";
    assert!(problems(setter, "INT", "p: !r").0);
    assert!(!problems(&format!("{setter} val _ = reset ();"), "INT", "p: !r").0);
    assert!(
        problems("val r = 1; val r = ref 0; fun f x = r;", "INT", "p: f 1")
            .1
            .contains("a reference (“ref”)")
    );
    assert!(problems(SMALL, "INT", "p: n").1.contains("no input arc binds “n”"));
    assert!(
        problems(SMALL, "V", "p: \"a\"")
            .1
            .ends_with("this has the type string, and the place holds “V”")
    );
    assert!(problems(SMALL, "V", "p").1.contains("an expression must say"));
}

/// How many markings and steps the net has.
fn size(net: &ColouredNet) -> (usize, usize) {
    let space = StateSpace::of(net, &Budget::default());
    assert!(space.failure().is_none(), "{:?}", space.failure());
    (space.graph().state_count(), space.graph().edge_count())
}

#[test]
fn a_random_choice_goes_every_way_and_time_is_set_aside() {
    let declarations = format!("{SMALL} colset T = int timed; globref top = 3;");
    for (guard, outputs, ways) in [
        ("", "t: discrete (1, !top)", 3),
        ("", "t: V.ran () + V.ran ()", 5),
        ("", "t: if bernoulli 0.5 = 1 then discrete (1, 2) else 7", 3),
        ("", "t: bernoulli 1.0", 1),
        ("", "t: if uniform (0.0, 1.0) < 0.9 then 1 else 2", 2),
        ("", "t: if 1.0 > uniform (0.0, 1.0) then 1 else 2", 1),
        ("n != 0", "t: 0", 0),
        ("[k = discrete (4, 5)]", "t: k", 2),
        ("discrete (1, 6) = 6", "t: 0", 1),
        ("discrete (1, 6) = 7", "t: 0", 0),
        ("", "t: 1`n @+ round (exponential 0.1) +++ 1`2 @ 9", 1),
    ] {
        let places = [("a", "T", "1`0@5"), ("t", "T", "")];
        let net = coloured(&declarations, &places, &[("go", guard, "a: n", outputs)]);
        assert_eq!(size(&net), (1 + ways, ways), "{guard} {outputs}");
    }
    let endless = bindings(&[("a", "INT", "")], "", "", "a: poisson 1.0");
    assert!(endless.contains("infinitely many outcomes"), "{endless}");
}

#[test]
fn a_transition_waits_for_those_of_a_higher_priority() {
    let with = |guard| {
        let transitions = [("slow", "", "a: n", "b: n"), ("quick", guard, "a: n", "c: n")];
        let places = [("a", "INT", "1"), ("b", "INT", ""), ("c", "INT", "")];
        let (skeleton, mut text) = parts(SMALL, &places, &transitions);
        text.priorities = vec![String::new(), "P_HIGH".to_owned()];
        let net = super::testing::compiled(skeleton, text);
        let slow = match net.enabling(net.initial(), TransitionId::new(0), &Budget::default()) {
            Ok(Enabling::Steps(steps)) => Some(steps[0].0.is_must()),
            _ => None,
        };
        (size(&net), slow)
    };
    assert_eq!(with(""), ((2, 1), None));
    assert_eq!(with("n > 1"), ((2, 1), Some(true)));
    assert_eq!(with("TOP"), ((3, 2), Some(false)));
}

/// Two branches that each make a choice, and a join that needs them to agree.
fn two_choices(yes: &str, no: &str) -> ColouredNet {
    let places = ["i", "p", "q", "pa", "pb", "qc", "qd", "o"]
        .map(|it| (it, "V", if it == "i" { "0" } else { "" }));
    let transitions: [TransitionText; 7] = [
        ("go", "", "i: x", "p: x; q: x"),
        ("a", yes, "p: x", "pa: x"),
        ("b", no, "p: x", "pb: x"),
        ("c", yes, "q: x", "qc: x"),
        ("d", no, "q: x", "qd: x"),
        ("f", "", "pa: x; qc: y", "o: x"),
        ("g", "", "pb: x; qd: y", "o: x"),
    ];
    coloured(SMALL, &places, &transitions)
}

#[test]
fn soundness_has_three_outlooks() {
    let budget = Budget::default();
    for (yes, no, expected) in [
        ("TOP", "TOP", Outlook::Depends),
        ("x = 0", "x <> 0", Outlook::Always),
        ("", "", Outlook::Never),
        ("x = 0", "x = 1", Outlook::Never),
        ("", "false", Outlook::Never),
    ] {
        let net = two_choices(yes, no);
        let found = soundness(&net, &budget).sound;
        assert_eq!(found.outlook(), expected, "{yes}, {no}");
        found.evidence().into_iter().for_each(|it| assert_replays(&net, &it.run));
    }
    let net = two_choices("TOP", "TOP");
    let told = soundness(&net, &budget).sound.evidence().unwrap().describe(&net, &budget);
    assert!(told.starts_with("After 3 steps tokens sit on “pa” (V 0) and “qd” (V 0)"), "{told}");
    assert!(told.ends_with("Step 3 was the point of no return. The way out was “c”."), "{told}");
    assert_eq!(
        StateSpace::of(&net, &budget).modal_deadlock_free(net.goal().as_ref()).outlook(),
        Outlook::Depends
    );
}

#[test]
fn refinement_keeps_must_steps_and_adds_no_may_steps() {
    let budget = Budget::default();
    let (vague, exact, free) =
        (two_choices("TOP", "TOP"), two_choices("x = 0", "x <> 0"), two_choices("", ""));
    assert_eq!(refines(&exact, &vague, &budget).holds(), Some(true));
    assert_eq!(refines_with_termination(&exact, &vague, None, &budget).holds(), Some(true));
    let told = |refined, abstracted| {
        let verdict = refines(refined, abstracted, &budget);
        let mismatch = verdict.evidence().unwrap();
        assert_replays(refined, &mismatch.refined_run);
        assert_replays(abstracted, &mismatch.abstract_run);
        mismatch.describe([abstracted, refined], ["A", "R"])
    };
    assert_eq!(told(&vague, &exact), "After 1 step R may fire “b” with x = 0, which A rules out.");
    assert_eq!(told(&vague, &free), "After 1 step A promises “a” with x = 0, and R does not.");
}

#[test]
fn termination_tells_apart_nets_with_the_same_steps() {
    let net = |output| coloured("", &[("i", "", "()"), ("o", "", "")], &[("t", "", "i", output)]);
    let (clean, doubled, budget) = (net("o"), net("o: 2`()"), Budget::default());
    assert_eq!(refines(&doubled, &clean, &budget).holds(), Some(true));
    let verdict = refines_with_termination(&doubled, &clean, None, &budget);
    assert_eq!(
        verdict.evidence().map(|it| (it.side, &it.unmatched)),
        Some((Side::Abstract, &None))
    );
}

/// Theorem 6 of the paper needs this: a dead transition is invisible to every refinement.
#[test]
fn a_refinement_with_a_transition_more_need_not_stay_sound() {
    let (places, budget) = ([("i", "", "()"), ("o", "", "")], Budget::default());
    let sound = coloured("", &places, &[("t", "", "i", "o")]);
    let with_dead = coloured("", &places, &[("t", "", "i", "o"), ("u", "false", "i", "o")]);
    assert_eq!(refines_with_termination(&with_dead, &sound, None, &budget).holds(), Some(true));
    assert_eq!(soundness(&with_dead, &budget).sound.outlook(), Outlook::Never);
    assert!(!transitions_pair_off(&with_dead, &sound) && transitions_pair_off(&sound, &sound));
}

#[test]
fn an_infinite_state_space_ends_as_undecided() {
    let counter = coloured(SMALL, &[("a", "INT", "0")], &[("t", "", "a: n", "a: n + 1")]);
    let space = StateSpace::of(&counter, &Budget::default().with_states(100));
    assert!(matches!(space.deadlock_free(None), Verdict::Undecided(Reason::Unfinished { .. })));
    assert_eq!(
        (space.bounded().holds(), space.live(&counter).holds(), space.reversible().holds()),
        (None, None, None)
    );
    let pump = coloured(SMALL, &[("a", "INT", "")], &[("t", "", "", "a: 1")]);
    let space = StateSpace::of(&pump, &Budget::default());
    assert_eq!((space.bounded().holds(), space.deadlock_free(None).holds()), (Some(false), None));
}

#[test]
fn the_unfolding_has_the_same_markings_and_steps() {
    let special = coloured(
        SMALL,
        &[("a", "V", "V.all()"), ("c", "V", ""), ("d", "", "")],
        &[
            ("move", "x <> y", "a: x; ?a: y; !d", "c: x"),
            ("clear", "", "c: 1; ~c", "d"),
            ("stay", "", "c: x", "c: 2 - x"),
        ],
    );
    let check = |net: &ColouredNet| {
        let budget = Budget::default();
        let (space, plain) = (StateSpace::of(net, &budget), unfold(net, &budget).unwrap().net);
        let listed = marking_graph(&plain, plain.initial(), &budget);
        let size = |graph: &crate::graph::StateGraph| (graph.state_count(), graph.edge_count());
        assert_eq!(size(space.graph()), size(listed.graph()));
    };
    check(&special);
    for_seeds(60, |rng| check(&random_workflow(rng)));
}

#[test]
fn soundness_agrees_with_its_definition() {
    let (budget, mut seen) = (Budget::default(), Vec::new());
    for_seeds(80, |rng| {
        let net = random_workflow(rng);
        let (source, sink) = net.workflow_ends().unwrap();
        let starts = soundness::cases(&net, source, &budget).unwrap();
        let steps = |marking: &ColouredMarking, must: bool| -> Vec<(Step, ColouredMarking)> {
            let all = net.skeleton().transitions().flat_map(|it| {
                match net.enabling(marking, it, &budget).unwrap() {
                    Enabling::Steps(steps) => steps,
                    Enabling::Disabled(..) => Vec::new(),
                }
            });
            all.filter(|(step, _)| step.is_must() || !must).collect()
        };
        let closure = |from: &[ColouredMarking], must: bool| {
            let (mut found, mut next) =
                (indexmap::IndexSet::<_>::from_iter(from.iter().cloned()), 0);
            while let Some(marking) = found.get_index(next).cloned() {
                found.extend(steps(&marking, must).into_iter().map(|(_, after)| after));
                next += 1;
            }
            found
        };
        let is_sound = |must: bool| {
            let finishes = |from| {
                closure(&[from], must).iter().any(|it| soundness::is_finished(&it.counts(), sink))
            };
            let fired: Vec<_> = closure(&starts, must)
                .iter()
                .flat_map(|it| steps(it, must))
                .map(|it| it.0.transition())
                .collect();
            closure(&starts, !must).into_iter().all(finishes)
                && net.skeleton().transitions().all(|it| fired.contains(&it))
        };
        let found = soundness(&net, &budget).sound;
        assert_eq!(
            (found.may.holds(), found.must.holds()),
            (Some(is_sound(false)), Some(is_sound(true)))
        );
        [&found.may, &found.must]
            .into_iter()
            .filter_map(Verdict::evidence)
            .for_each(|it| assert_replays(&net, &it.run));
        seen.push(found.outlook());
    });
    assert!([Outlook::Always, Outlook::Depends, Outlook::Never].iter().all(|it| seen.contains(it)));
}

/// “draw” ends with 0 or with 1 on “out”, and only the first is declared an end.
fn with_an_exact_end() -> ColouredNet {
    let (skeleton, mut text) = super::testing::parts(
        "colset V = int with 0..2; var x : V;",
        &[("in", "V", "0"), ("out", "V", "")],
        &[("draw", "x < 2", "in: 0", "out: x"), ("again", "", "out: 2", "in: 0")],
    );
    let out = crate::net::PlaceId::new(1);
    text.ends = vec![vec![(out, "1`0".to_owned())], vec![(out, "no such value".to_owned())]];
    super::testing::compiled(skeleton, text)
}

#[test]
fn an_end_with_colours_excuses_no_other_marking_with_its_counts() {
    let (net, budget) = (with_an_exact_end(), Budget::default());
    let dead = StateSpace::of(&net, &budget).deadlocks(net.goal().as_ref(), 9);
    assert_eq!(Vec::from_iter(dead.iter().map(|it| net.describe(it.run.end()))), ["“out” (V 1)"]);
    let plain = unfold(&net, &budget).unwrap().net;
    assert_eq!(Vec::from_iter(plain.ends().iter().map(|it| it.describe(&plain))), ["“out 0”"]);
}

#[test]
fn a_question_can_name_colours() {
    let (net, budget) = (with_an_exact_end(), Budget::default());
    let space = StateSpace::of(&net, &budget);
    for (text, holds) in [
        ("EF out{1}", Some(true)),
        ("EF out{2}", Some(false)),
        ("AF out{1`0 ++ 1`1}", Some(true)),
        ("AF out{fn x => x > 0}", Some(false)),
        ("AG (out{0} + out{1} = out and tokens = 1)", Some(true)),
        ("AG (final -> out{0}) and EF final", Some(true)),
        ("AG (deadlock -> out{1}) and EF deadlock", Some(true)),
        ("AG not out{7}", None),
        ("AG not out{fn x => 1 div x = 5}", None),
    ] {
        let gauged = Gauged::new(net.skeleton(), [text]);
        let query = crate::logic::Query::parse(text, gauged.net()).unwrap();
        let reply = space.ask(&net, &gauged, &[query], false, &budget).remove(0);
        assert_eq!(reply.verdict.holds(), holds, "{text}");
    }
    let refusal = crate::logic::Query::parse("EF out{1}", net.skeleton()).unwrap_err();
    assert_eq!(refusal.message, "braces name colours, and this net has none");
}

#[test]
fn a_workflow_ends_in_its_unfolding_with_any_colour() {
    for_seeds(30, |rng| {
        let (net, budget) = (random_workflow(rng), Budget::default());
        let Unfolded { net: plain, ends, .. } = unfold(&net, &budget).unwrap();
        let stuck = crate::behaviour::Property::NeverStuck;
        assert_eq!(
            crate::behaviour::decide(&plain.with_ends(ends), stuck, &budget).holds(),
            StateSpace::of(&net, &budget).deadlock_free(net.goal().as_ref()).holds()
        );
    });
}
