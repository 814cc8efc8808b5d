use fastrand::Rng;

use super::labelled::Pair;
use crate::graph::bisimulation::{Difference, Side};
use crate::graph::explore;
use crate::morphism::NodeMap;
use crate::morphism::fixtures::Case;
use crate::net::{ArcKind, Marking, Net, NetBuilder, Node, Place, Transition, TransitionId};
use crate::testing::{Kind, for_seeds, random_net, transition};
use crate::{Budget, Stopped, Verdict};

/// Splits a node in two, often with a flaw or more silent steps.
fn refined(rng: &mut Rng, case: Case) -> Case {
    let net = &case.source;
    let anchor = net.nodes().nth(rng.usize(0..net.node_count())).unwrap();
    let mut builder = NetBuilder::new(net.semantics());
    net.places().for_each(|it| _ = builder.place(net.place(it).clone(), net.initial()[it]));
    net.transitions().for_each(|it| _ = builder.transition(net.transition(it).clone()));
    let second = builder.place(Place::new(format!("q{}", net.node_count()), ""), 0);
    let mut count = net.node_count();
    let mut step = |builder: &mut NetBuilder| {
        count += 1;
        builder.transition(Transition::new(format!("u{count}"), "", None))
    };
    let inner = step(&mut builder);
    let is_twin = rng.u8(0..4) == 0;
    for arc in net.arcs() {
        let is_moved = rng.u8(0..12) > 0;
        let (mut place, mut by) = (arc.place, arc.transition);
        match (anchor, arc.kind) {
            (Node::Place(it), _) if it == place && is_twin => {
                builder.arc(second, by, arc.kind, arc.weight);
            }
            (Node::Place(it), ArcKind::Input | ArcKind::Read) if it == place && is_moved => {
                place = second;
            }
            (Node::Transition(it), ArcKind::Output) if it == by && is_moved => by = inner,
            _ => {}
        }
        builder.arc(place, by, arc.kind, arc.weight);
    }
    match anchor {
        Node::Place(first) if is_twin => builder.set_tokens(second, net.initial()[first]),
        Node::Place(first) => {
            builder.input(first, inner);
            builder.output(inner, second);
            if rng.bool() {
                let back = step(&mut builder);
                builder.input(second, back);
                builder.output(back, first);
            }
        }
        Node::Transition(start) => {
            builder.output(start, second);
            builder.input(second, inner);
        }
    }
    let source = builder.build().unwrap();
    let image = |node| case.map.get(net.find(source.id(node)).unwrap_or(anchor));
    Case { map: NodeMap::from_fn(&source, image), source, target: case.target }
}

fn random_case(rng: &mut Rng) -> Case {
    let kind = [Kind::Elementary, Kind::Weighted, Kind::Extended][rng.usize(0..3)];
    let target = random_net(rng, kind);
    let same = Case { map: NodeMap::identity(&target), source: target.clone(), target };
    (0..rng.usize(1..=3)).fold(same, |case, _| refined(rng, case))
}

/// Both runs fire, one stands for the other, and the nets then differ in what they offer.
fn assert_replays(case: &Case, difference: &Difference) {
    let morphism = case.morphism();
    let runs = [Side::Left, Side::Right].map(|side| difference.run(side));
    assert_eq!(morphism.follow(&runs[0]), runs[1]);
    let (ours, theirs) = (case.source.replay(&runs[0]).unwrap(), case.target.replay(&runs[1]));
    let last = TransitionId::new(difference.unmatched.last().unwrap().event());
    let image = difference.able.pick(morphism.stands_for(last), Some(last)).unwrap();
    let offered = [offers(case, ours, image), case.target.is_enabled(&theirs.unwrap(), image)];
    assert_eq!(offered, difference.able.pick([true, false], [false, true]));
}

/// By every silent step there is.
fn offers(case: &Case, from: Marking, image: TransitionId) -> bool {
    let (net, morphism): (&Net, _) = (&case.source, case.morphism());
    let listed = explore(
        from,
        &Budget::default().with_states(2_000),
        |_| 0,
        |at, next| {
            for step in net.transitions().filter(|it| morphism.stands_for(*it).is_none()) {
                next.extend(net.fire(at, step)?.map(|after| (0, after)));
            }
            Ok::<(), Stopped>(())
        },
    );
    let mut enabled = listed.states().flat_map(|at| net.enabled(at));
    enabled.any(|step| morphism.stands_for(step) == Some(image))
}

#[test]
fn each_shortcut_agrees_with_the_marking_graphs() {
    let (budget, mut counts) = (Budget::default().with_states(400), [0; 4]);
    for_seeds(700, |rng| {
        let case = random_case(rng);
        let morphism = case.morphism();
        let is_flawed = case.source.firing_flaw().is_some();
        let Some(holds) = morphism.bisimilar_by_listing(&budget).holds().filter(|_| !is_flawed)
        else {
            return;
        };
        let pair = Pair::of(&morphism, &Budget::default()).unwrap();
        let by_parts = pair.agrees_part_by_part(&budget).unwrap();
        assert!(holds || !by_parts);
        assert_eq!(pair.agrees_as_a_whole(&Budget::default()), Ok(holds));
        let is_walked = !holds || rng.u8(0..40) == 0;
        let found = is_walked.then(|| morphism.difference_along_runs(&budget).unwrap()).flatten();
        assert!(!holds || found.is_none());
        found.iter().for_each(|difference| assert_replays(&case, difference));
        for (count, happened) in counts.iter_mut().zip([holds, by_parts, !holds, found.is_some()]) {
            *count += usize::from(happened);
        }
    });
    let [same, by_parts, different, found] = counts;
    assert!(by_parts > 100 && 2 * by_parts > same, "{counts:?}");
    assert!(found > 20 && 10 * found > 9 * different, "{counts:?}");
}

/// Seventy rings beside the net make more than 10²⁰ markings.
fn among_rings(refined: &str, coarse: &str, classes: &str) -> Case {
    let ring = |n| format!("a{n}: x{n} > y{n}; b{n}: y{n} > x{n}; init x{n};");
    let rings: String = (0..70).map(ring).collect();
    let same = |n| format!("a{n}: a{n}; b{n}: b{n}; x{n}: x{n}; y{n}: y{n};");
    let map = (0..70).map(same).collect::<String>() + classes;
    Case::mapped(&(rings.clone() + refined), &(rings + coarse), &map)
}

fn verdict(case: &Case) -> Verdict<Difference> {
    case.morphism().same_behaviour(&Budget::default().with_states(5_000))
}

#[test]
fn a_small_bubble_in_a_huge_net_is_answered_either_way() {
    let coarse = "i: s*2 > p; o: p > s*2; init s*2000";
    let retry = "i: s*2 > p; t: p > q; again: q > p; o: q > s*2; init s*2000";
    let case = among_rings(retry, coarse, "s: s; i: i; o: o; p: p t q again");
    assert_eq!(verdict(&case).holds(), Some(true));
    assert_eq!(case.morphism().silent_loops(), [case.target.find("p").unwrap()]);

    let trap = "i: s*2 > p; t: p > q; lost: p > r; o: q > s*2; init s*2000";
    let case = among_rings(trap, coarse, "s: s; i: i; o: o; p: p t q lost r");
    let found = verdict(&case);
    assert_replays(&case, found.evidence().unwrap());
    let run = ["i", "lost"].map(|id| transition(&case.source, id));
    assert_eq!(found.evidence().unwrap().run(Side::Left), run);
}

#[test]
fn a_bubble_with_special_arcs_is_compared_within_the_bounds_of_its_place() {
    let coarse = "i: s > p; o: p > s; w: !p z > z; init s*3 z";
    let fine = "i: s > p; t: p > q; o: q > s; w: !p !q z > z; init s*3 z";
    let classes = "s: s; i: i; o: o; w: w; z: z; p: p t q";
    assert_eq!(verdict(&among_rings(fine, coarse, classes)).holds(), Some(true));
    let blind = fine.replace("!q", "");
    assert_eq!(verdict(&among_rings(&blind, coarse, classes)).holds(), Some(false));
}

#[test]
fn only_the_way_into_a_subprocess_stands_for_its_transition() {
    let fine = "make: > raw; start: raw > busy; end: busy > done; ship: done >";
    let coarse = "make: > raw; work: raw > done; ship: done >";
    let map = "make: make; raw: raw; work: start busy end; done: done; ship: ship";
    let case = Case::mapped(fine, coarse, map);
    let run = ["make", "start", "end"].map(|id| transition(&case.source, id));
    assert_eq!(
        case.morphism().follow(&run),
        ["make", "work"].map(|it| transition(&case.target, it))
    );
    assert_eq!(verdict(&case).holds(), Some(true));
}
