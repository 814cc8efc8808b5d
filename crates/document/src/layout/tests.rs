use fastrand::Rng;
use kurbo::{Line, Point, Rect, Size};
use refinet_core::{Budget, Stopped};

use super::part::covered;
use super::*;
use crate::model::{Id, Sheet};

fn sheet(notation: &str) -> Sheet {
    Sheet::from_net("n", &notation.parse().unwrap())
}

fn laid_out(notation: &str) -> Sheet {
    let mut sheet = sheet(notation);
    lay_out(&mut sheet, &Options::default(), &Budget::default()).unwrap();
    sheet
}

fn at(sheet: &Sheet, node: &str) -> Point {
    sheet.position(&node.into()).unwrap()
}

fn random_graph(rng: &mut Rng) -> Graph {
    let count = rng.usize(1..16);
    let mut graph = Graph {
        sizes: vec![Size::new(36.0, 36.0); count],
        labels: (0..count).map(|_| Size::new(rng.f64() * 120.0, 16.0)).collect(),
        edges: (0..rng.usize(0..2 * count))
            .map(|_| (rng.usize(..count), rng.usize(..count)))
            .collect(),
        roots: vec![0],
        room: None,
        groups: vec![Vec::new(); rng.usize(0..4)],
    };
    for node in 0..count {
        graph.groups.get_mut(rng.usize(0..5)).into_iter().for_each(|group| group.push(node));
    }
    graph
}

#[test]
fn nothing_overlaps_and_no_stranger_stands_in_a_group() {
    for seed in 0..150 {
        let graph = random_graph(&mut Rng::with_seed(seed));
        let direction = if seed % 2 == 0 { Direction::TopDown } else { Direction::LeftRight };
        let centres = draw(&graph, direction, &Budget::default()).unwrap().centres;
        let area = |node: usize| {
            covered(graph.sizes[node], graph.labels[node], direction) + centres[node].to_vec2()
        };
        for a in 0..centres.len() {
            assert!((0..a).all(|b| !area(a).overlaps(area(b))), "seed {seed}");
            for group in graph.groups.iter().filter(|group| !group.contains(&a)) {
                let hull = group.iter().map(|it| area(*it)).reduce(|a, b| a.union(b));
                assert!(hull.is_none_or(|hull: Rect| !hull.overlaps(area(a))), "seed {seed}");
            }
        }
    }
}

#[test]
fn a_fork_is_symmetric_and_a_loop_leaves_the_main_line_straight() {
    let fork = laid_out("t: s > a b; u: a b > e; init s");
    assert_eq!(at(&fork, "s").x, at(&fork, "e").x);
    assert_eq!(at(&fork, "a").midpoint(at(&fork, "b")).x, at(&fork, "t").x);
    let detour = laid_out("t: s > a; u: a > b; v: b > c; back: c > a; w: c > e; init s");
    assert!(
        ["t", "a", "u", "b", "v", "c"].iter().all(|it| at(&detour, it).x == at(&detour, "s").x)
    );
}

#[test]
fn philosophers_sit_in_a_ring_without_crossings() {
    let seat = |i: usize| {
        let forks = format!("f{i} f{}", (i + 1) % 5);
        format!("take{i}: {forks} > eat{i}; put{i}: eat{i} > {forks}; init f{i}")
    };
    let table = laid_out(&(0..5).map(seat).collect::<Vec<_>>().join("; "));
    let forks: Vec<Point> = (0..5).map(|i| at(&table, &format!("f{i}"))).collect();
    let sides: Vec<Line> = (0..5).map(|i| Line::new(forks[i], forks[(i + 1) % 5])).collect();
    for side in &sides {
        assert!(sides.iter().all(|other| !quality::cross(*side, *other)));
        assert!((side.length() / sides[0].length() - 1.0).abs() < 0.3, "{sides:?}");
    }
}

#[test]
fn a_cycle_with_two_branches_has_no_crossing() {
    let drawn =
        laid_out("boil: b > c; grind: a > d; brew: c d > e; pour: e > f; drink: f > a b; init a b");
    let lines = drawn.arcs.values().flat_map(|arc| {
        let ends = [&arc.from, &arc.to].map(|it| drawn.position(it).unwrap());
        let path = [&ends[..1], &arc.bends, &ends[1..]].concat();
        path.windows(2).map(|pair| Line::new(pair[0], pair[1])).collect::<Vec<_>>()
    });
    let lines: Vec<Line> = lines.collect();
    assert!(lines.iter().all(|one| lines.iter().all(|other| !quality::cross(*one, *other))));
}

#[test]
fn only_the_nodes_in_the_way_make_room() {
    let mut sheet = laid_out("t: a > b; u: b > c; init a");
    let before = sheet.clone();
    sheet.set_position(&"a".into(), at(&before, "c") + (0.0, -20.0));
    make_room(&mut sheet, &[Id::from("a")]);
    assert_eq!(at(&sheet, "c"), at(&before, "c") + (0.0, 40.0));
    assert!(["t", "b", "u"].iter().all(|it| at(&sheet, it) == at(&before, it)));
}

#[test]
fn a_new_node_follows_its_neighbour() {
    let mut sheet = laid_out("t: a > b; init a");
    let new = sheet.adopt(&"t: a > b; u: b > c; init a".parse().unwrap());
    place_near(&mut sheet, &new);
    assert_eq!(at(&sheet, "c"), at(&sheet, "b") + (0.0, 2.0 * STEP));
}

#[test]
fn a_stopped_layout_changes_nothing() {
    let (mut drawn, budget) = (sheet("t: a > b"), Budget::default());
    budget.cancel();
    assert_eq!(lay_out(&mut drawn, &Options::default(), &budget), Err(Stopped::Cancelled));
    assert_eq!(drawn, sheet("t: a > b"));
}
