use fastrand::Rng;

use super::{belongs, nets, systems};
use crate::Budget;
use crate::families::quotient::quotient;
use crate::families::search::{between_nets, between_systems};
use crate::families::{Arrow, Family, G, G_HAT, GAMMA, N_HAT, NodeRelation, Object, THETA};
use crate::graph::TransitionSystem;
use crate::morphism::isomorphic_graphs;
use crate::net::{Net, Node};
use crate::synthesis::case_graph;
use crate::testing::{for_seeds, net, random_smd};

/// Whether some choice of an image for each node, among those offered, is in the family.
fn exists<T: Object>(
    family: &Family<T>,
    ends: &Arrow<T>,
    offered: impl Fn(Node, Option<Node>) -> bool,
) -> bool {
    let images = |node| {
        ends.target.every_node().map(Some).chain([None]).filter(|it| offered(node, *it)).collect()
    };
    let choices: Vec<Vec<Option<Node>>> = ends.source.every_node().map(images).collect();
    (0..choices.iter().map(Vec::len).product()).any(|mut code: usize| {
        let pairs = ends.source.every_node().zip(&choices).filter_map(|(node, images)| {
            let image = images[code % images.len()];
            code /= images.len();
            Some((node, image?))
        });
        let map: NodeRelation = pairs.collect();
        ends.target.every_node().all(|it| map.preimages(it).next().is_some())
            && belongs(family, &Arrow::new(ends.source.clone(), ends.target.clone(), map))
    })
}

/// An occurrence net of so many events, unless one of them is in conflict with itself.
fn random_occurrences(rng: &mut Rng, events: usize) -> Net {
    let (mut count, mut text) = (rng.usize(1..=2), String::new());
    for event in 0..events {
        let inputs = std::collections::BTreeSet::from_iter(
            (0..rng.usize(1..=2)).map(|_| rng.usize(0..count)),
        );
        let outputs = count..count + if rng.u8(0..4) == 0 { 2 } else { 1 };
        count = outputs.end;
        let told =
            |places: Vec<usize>| String::from_iter(places.iter().map(|it| format!(" b{it}")));
        text += &format!(
            "e{event}: {} > {};",
            told(inputs.into_iter().collect()),
            told(outputs.collect())
        );
    }
    net(&text)
}

#[test]
fn a_map_between_nets_is_found_if_trying_every_map_finds_one() {
    let mut outcomes = std::collections::BTreeSet::new();
    for_seeds(150, |rng| {
        let sizes = [rng.usize(2..=3), rng.usize(1..=2)];
        let [source, target] = sizes.map(|events| random_occurrences(rng, events));
        if source.node_count() + target.node_count() > 12 {
            return;
        }
        let ends = Arrow::new(source, target, NodeRelation::default());
        for family in [&N_HAT, &THETA] {
            let found = match between_nets(&ends, family.key, &Budget::default()) {
                Err(why) if why.to_string().starts_with("it needs occurrence nets") => continue,
                found => found.unwrap(),
            };
            let offered = |node: Node, image: Option<Node>| match family.key {
                "theta" => image.is_some_and(|it| it.is_place() || !node.is_place()),
                _ => image.is_none_or(|it| it.is_place() == node.is_place()),
            };
            assert!(found.is_some() || !exists(family, &ends, offered));
            outcomes.insert((family.key, found.is_some()));
            assert!(
                found.is_none_or(|map| belongs(family, &Arrow { relation: map, ..ends.clone() }))
            );
        }
    });
    assert_eq!(outcomes.len(), 4);
}

/// The map of states that these images of the events force, if it is a G-morphism.
fn forced(
    ends: &Arrow<TransitionSystem>,
    images: &[Option<usize>],
) -> Option<Arrow<TransitionSystem>> {
    use crate::families::arrow::{event, state};
    let mut states = vec![0; ends.source.states.len()];
    for (from, own, to) in ends.source.graph.steps().filter(|it| it.2 > it.0) {
        let edge =
            |image| ends.target.graph.edges(states[from]).iter().find(|it| it.event() == image);
        states[to] = images[own].map_or(Some(states[from]), |it| Some(edge(it)?.target()))?;
    }
    let events =
        images.iter().enumerate().filter_map(|(own, image)| Some((event(own), event((*image)?))));
    let relation = states
        .iter()
        .enumerate()
        .map(|(own, image)| (state(own), state(*image)))
        .chain(events)
        .collect();
    Some(Arrow { relation, ..ends.clone() }).filter(|it| belongs(&G, it))
}

#[test]
fn a_map_between_systems_is_found_if_there_is_one_and_gamma_makes_the_target_the_quotient() {
    let (budget, mut outcomes) = (Budget::default(), std::collections::BTreeSet::new());
    for_seeds(250, |rng| {
        let [source, target] = [(); 2].map(|()| case_graph(&random_smd(rng), &budget).unwrap().0);
        let (events, choices) = (source.events.len() as u32, target.events.len() + 1);
        if events > 5 || choices > 5 || choices == 1 {
            return;
        }
        let ends = Arrow::new(source, target, NodeRelation::default());
        let images = |code: usize| {
            Vec::from_iter((0..events).map(|at| (code / choices.pow(at) % choices).checked_sub(1)))
        };
        let all: Vec<_> =
            (0..choices.pow(events)).filter_map(|code| forced(&ends, &images(code))).collect();
        for family in [&G_HAT, &GAMMA] {
            let found = between_systems(&ends, family.key, &budget).unwrap();
            assert_eq!(found.is_some(), all.iter().any(|it| belongs(family, it)));
            outcomes.insert((family.key, found.is_some()));
        }
        for arrow in all.iter().take(20) {
            let classes = quotient(arrow, &budget).unwrap().target;
            let ours = |at: usize| Some(classes.events[at].as_str());
            let theirs = |at: usize| Some(arrow.target.events[at].as_str());
            let same = isomorphic_graphs(
                [(&classes.graph, &ours), (&arrow.target.graph, &theirs)],
                &budget,
            );
            assert_eq!(same.holds(), Some(belongs(&GAMMA, arrow)));
        }
    });
    assert_eq!(outcomes.len(), 4);
}

#[test]
fn a_sequence_maps_onto_two_events_side_by_side_by_no_gamma_morphism() {
    let ends = systems("0 a 1, 1 b 2, 0 c 3", "0 x 1, 0 y 2, 1 y 3, 2 x 3", "");
    let found = |key| between_systems(&ends, key, &Budget::default()).unwrap().is_some();
    assert_eq!([found("g-hat"), found("gamma")], [true, false]);
}

#[test]
fn equal_names_are_preferred_where_they_fit() {
    let cycles = "a: p > q; b: q > p; c: r > s; d: s > r; init p r";
    for (target, wanted) in
        [("a: x > y; b: y > x; init x", ["a", "b"]), ("c: x > y; d: y > x; init x", ["c", "d"])]
    {
        let ends = nets(cycles, target, "a> b> c> d>");
        let map = between_nets(&ends, "n-hat", &Budget::default()).unwrap().unwrap();
        let steps = map.pairs().filter(|it| !it.0.is_place()).map(|it| ends.source.id(it.0));
        assert_eq!(Vec::from_iter(steps), wanted);
    }
}
