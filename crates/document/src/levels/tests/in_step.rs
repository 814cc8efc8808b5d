use std::collections::BTreeSet;

use fastrand::Rng;
use kurbo::Point;
use refinet_core::rules::{Rule, Step};

use super::*;
use crate::model::{Item, NodeKind};

const ORDER: &str = "order: new > open; ship: open > sent; pay: sent > done; init new";

fn drawn(nets: &[&str]) -> Desk {
    let mut desk = Desk::new(nets);
    desk.edit(|project| {
        for sheet in project.nets.iter_mut().map(std::sync::Arc::make_mut) {
            crate::layout::lay_out(sheet, &Default::default(), &Budget::default()).unwrap();
        }
    });
    desk
}

impl Desk {
    fn sheet(&self, id: &Id) -> &Sheet {
        self.0.project().net(id).unwrap()
    }

    fn on<T>(&mut self, id: &Id, change: impl FnOnce(&mut Sheet) -> T) -> T {
        self.edit(|project| change(project.net_mut(id).unwrap()))
    }

    fn fill(&mut self, sheet: &Id, node: &str, filling: Filling) -> Id {
        let change = self.0.project().propose_filling(sheet, &node.into(), &filling).unwrap();
        self.edit(|project| project.take(&change))
    }

    fn rule(&mut self, sheet: &Id, rule: Rule, node: &str) -> Id {
        let step = Step::new(rule, [node]);
        let change = self.0.project().propose(sheet, &step, &Budget::default()).unwrap();
        self.edit(|project| project.take(&change))
    }

    fn is_same(&self, sheet: &Id) -> bool {
        let seen = self.0.project().abstraction(sheet).unwrap();
        seen.map.is_total()
            && seen.morphism().same_behaviour(&Budget::default()).holds() == Some(true)
    }

    fn has(&self, sheet: &Id, name: &str) -> usize {
        self.sheet(sheet).node_names().filter(|it| *it == name).count()
    }

    fn carry_up(&mut self, sheet: &Id) {
        let differences = self.0.project().differences(sheet);
        self.edit(|project| project.carry_up(sheet, &differences));
    }

    /// The top, a level with a bubble of two ways out and a subprocess, and one below that.
    fn three_levels() -> (Self, [Id; 3]) {
        let mut desk =
            drawn(&["a: new > open; b: new > open; ship: open > sent; pay: sent > done; init new"]);
        let middle = desk.rule(&first(), Rule::R4, "open");
        desk.fill(&middle, "pay", Filling::Pattern(Pattern::Parallel));
        let bottom = desk.edit(|project| project.refine_further(&middle)).unwrap();
        desk.fill(&bottom, "sent", Filling::Pattern(Pattern::Retry));
        (desk, [first(), middle, bottom])
    }
}

fn branch(sheet: &mut Sheet, name: &str, [from, to]: [&str; 2]) {
    let step = sheet.add_node(NodeKind::Transition, Point::new(300.0, 300.0));
    sheet.set_text(&Item::Node(step.clone()), name);
    sheet.add_arc(Arc::new(from.into(), step.clone()));
    sheet.add_arc(Arc::new(step, to.into()));
}

#[test]
fn every_pattern_and_any_sound_net_keep_the_behaviour_of_a_place_and_of_a_step() {
    let weighted = "make: raw*2 tool > part*3 tool; use: part > raw; init raw*4 tool";
    let patterns = Pattern::ALL.map(Filling::Pattern);
    for filling in patterns.into_iter().chain(["n2", "n3"].map(|it| Filling::Net(it.into()))) {
        for (net, nodes) in [(ORDER, ["new", "ship", "done"]), (weighted, ["tool", "use", "raw"])] {
            let net = net.replace("part*3", "part*2");
            let mut desk =
                drawn(&[&net, "f: i > a b; j: a b > o; init i", "y: i > yes; n: i > no; init i"]);
            let mut sheet = first();
            for node in nodes {
                sheet = desk.fill(&sheet, node, filling.clone());
                assert!(desk.is_same(&sheet), "{filling:?} at {node}");
            }
            let below = desk.sheet(&sheet).to_net().unwrap();
            assert_eq!(below.goal().is_some(), net == ORDER, "{filling:?}");
        }
    }
}

#[test]
fn an_edit_goes_down_through_every_level_in_one_step() {
    let (mut desk, [top, middle, bottom]) = Desk::three_levels();
    let before = desk.0.project().clone();
    desk.on(&top, |sheet| {
        sheet.set_text(&Item::Node("ship".into()), "send");
        branch(sheet, "cancel", ["open", "done"]);
        branch(sheet, "lose", ["sent", "new"]);
        sheet.places.get_mut(&"sent".into()).unwrap().tokens = 2;
    });
    for level in [&middle, &bottom] {
        assert!(desk.is_same(level));
        assert_eq!(["ship", "send", "cancel", "lose"].map(|it| desk.has(level, it)), [0, 2, 2, 1]);
    }
    desk.0.undo();
    assert_eq!(*desk.0.project(), before);
    let pay = BTreeSet::from([Id::from("pay")]);
    assert_eq!(before.standing_for(&top, &pay).iter().map(|it| it.1).collect::<Vec<_>>(), [8, 8]);
    desk.on(&top, |sheet| sheet.transitions.remove(&"pay".into()));
    assert_eq!(desk.sheet(&bottom).node_count(), before.net(&bottom).unwrap().node_count() - 8);
}

#[test]
fn an_edit_outside_the_bubbles_is_carried_up_and_one_inside_joins_them() {
    let (mut desk, [top, middle, bottom]) = Desk::three_levels();
    desk.on(&bottom, |sheet| branch(sheet, "give up", ["new", "done"]));
    assert!(matches!(desk.0.project().differences(&bottom)[..], [Difference::Unplaced(_)]));
    desk.carry_up(&bottom);
    assert_eq!([&top, &middle, &bottom].map(|it| desk.has(it, "give up")), [1; 3]);
    assert!(desk.is_same(&middle) && desk.is_same(&bottom));

    let end =
        desk.sheet(&bottom).arcs.values().find(|arc| arc.to == "pay".into()).unwrap().from.clone();
    let step = desk.on(&bottom, |sheet| sheet.extend(&"sent".into(), Point::ZERO)).unwrap();
    let place = desk.on(&bottom, |sheet| sheet.extend(&step, Point::ZERO)).unwrap();
    desk.on(&bottom, |sheet| sheet.connect(&place, &end));
    assert_eq!(desk.sheet(&bottom).refinement.image(&place), Some(&"sent".into()));
    assert!(desk.is_same(&bottom));
}

#[test]
fn levels_that_have_drifted_apart_are_brought_in_step() {
    let mut desk = drawn(&[ORDER, &format!("{ORDER}; cancel: open > done")]);
    desk.edit(|project| project.start_map(&first(), &"n2".into()));
    let differences = desk.0.project().differences(&first());
    assert_eq!(differences, [Difference::Bare("cancel".into())]);
    desk.edit(|project| project.carry_down(&first(), &differences));
    assert!(desk.is_same(&first()));
}

#[test]
fn copies_follow_their_net_and_each_other_until_one_is_cut_loose() {
    let mut desk = drawn(&[ORDER, "check: i > o; init i"]);
    let (inner, filling) = (Id::from("n2"), Filling::Net("n2".into()));
    let sheet = desk.fill(&first(), "open", filling.clone());
    desk.fill(&sheet, "pay", filling.clone());
    desk.on(&inner, |sheet| branch(sheet, "waive", ["i", "o"]));
    assert_eq!(desk.has(&sheet, "waive"), 2);
    let waive =
        desk.sheet(&sheet).transitions.iter().find(|it| it.1.name == "waive").unwrap().0.clone();
    desk.on(&sheet, |sheet| sheet.set_text(&Item::Node(waive), "skip"));
    assert_eq!([&inner, &sheet].map(|it| desk.has(it, "skip")), [1, 2]);
    desk.on(&sheet, |sheet| sheet.cut_loose(&"part1".into()));
    desk.on(&inner, |sheet| sheet.transitions.remove(&"check".into()));
    assert_eq!(desk.has(&sheet, "check"), 1);
    assert!(desk.is_same(&sheet));
    assert!(
        !desk.0.project().may_fill(&inner, &sheet) && !desk.0.project().may_fill(&sheet, &first())
    );
}

#[test]
fn a_selection_becomes_a_subprocess_that_folds_and_comes_back() {
    let mut desk = drawn(&[ORDER]);
    let whole = desk.sheet(&first()).places.clone();
    let taken = desk.edit(|project| project.make_subprocess(&first(), &ids("open ship sent pay")));
    assert_eq!(taken, ids("pay sent ship"));
    let seen = desk.seen();
    assert_eq!((seen.net.node_count(), seen.bubbles[0].kind), (5, RegionKind::Subprocess));
    assert!(desk.is_same(&first()));
    desk.on(&first(), |sheet| sheet.fold_regions([&seen.bubbles[0].region], &seen.refined));
    desk.edit(|project| project.rename_bubble(&first(), &"s1".into(), "Deliver"));
    assert_eq!(
        desk.sheet(&first()).parts.values().map(|it| &it.name[..]).collect::<Vec<_>>(),
        ["Deliver"]
    );
    assert_eq!(native::from_text(&native::to_text(desk.0.project())).unwrap(), *desk.0.project());
    desk.on(&first(), Sheet::unfold_everything);
    assert_eq!((&desk.sheet(&first()).places, desk.sheet(&first()).parts.len()), (&whole, 0));
}

#[test]
fn after_any_edits_at_any_level_every_map_is_total_and_undo_restores_all() {
    for seed in 0..25 {
        let ((mut desk, levels), mut rng) = (Desk::three_levels(), Rng::with_seed(seed));
        let inner =
            desk.edit(|project| project.add(Sheet::from_net("inner", &ORDER.parse().unwrap())));
        let mut history = vec![desk.0.project().clone()];
        for _ in 0..25 {
            let level = rng.choice(levels.iter().chain([&inner]).collect::<Vec<_>>()).unwrap();
            let node = rng
                .choice(desk.sheet(level).node_ids().cloned().collect::<Vec<_>>())
                .unwrap_or_default();
            let filling =
                [Filling::Net(inner.clone()), Filling::Pattern(Pattern::ALL[rng.usize(..5)])];
            let filled = desk.0.project().propose_filling(level, &node, &filling[rng.usize(..2)]);
            let seen = desk.0.project().abstraction(level).unwrap();
            _ = desk.0.edit("edit", |project| match (rng.u8(..8), &filled) {
                (0, Ok(change)) if !seen.is_live => _ = project.take(change),
                (1, _) => project
                    .net_mut(level)
                    .unwrap()
                    .fold_regions(seen.titled().map(|it| &it.region), &seen.refined),
                _ => crate::edits::tests::edit_drawing(&mut rng, project.net_mut(level).unwrap()),
            });
            for level in levels.iter().rev() {
                let mut gaps = desk.0.project().differences(level);
                gaps.retain(Difference::is_a_gap);
                history
                    .extend(Some(desk.0.project().clone()).filter(|it| Some(it) != history.last()));
                desk.edit(|project| project.carry_up(level, &gaps));
            }
            for level in &levels[1..] {
                assert!(desk.0.project().abstraction(level).unwrap().map.is_total(), "seed {seed}");
            }
            assert_eq!(
                native::from_text(&native::to_text(desk.0.project())).unwrap(),
                *desk.0.project()
            );
        }
        history.pop_if(|last| last == desk.0.project());
        for earlier in history.iter().rev() {
            desk.0.undo();
            assert_eq!(desk.0.project(), earlier, "seed {seed}");
        }
    }
}

#[test]
fn an_edit_at_the_top_never_leaves_a_gap_below() {
    for seed in 0..25 {
        let ((mut desk, levels), mut rng) = (Desk::three_levels(), Rng::with_seed(seed));
        for _ in 0..25 {
            _ = desk.0.edit("edit", |it| {
                crate::edits::tests::edit_drawing(&mut rng, it.net_mut(&levels[0]).unwrap())
            });
            for level in &levels[1..] {
                let differences = desk.0.project().differences(level);
                assert_eq!(differences.iter().find(|it| it.is_a_gap()), None, "seed {seed}");
            }
        }
    }
}

#[test]
fn a_twin_gets_a_lane_of_its_own_beside_its_original() {
    let mut desk = Desk::new(&["go: i > p; do: p > q; end: q > o; skip: i > o; init i"]);
    desk.on(&first(), |sheet| {
        for (column, node) in (0..).zip(["i", "go", "p", "do", "q", "end", "o"]) {
            sheet.set_position(&node.into(), Point::new(80.0 * f64::from(column), 0.0));
        }
        sheet.set_position(&"skip".into(), Point::new(240.0, 80.0));
    });
    let below = desk.rule(&first(), Rule::R1, "p");
    let sheet = desk.sheet(&below);
    let lowest = sheet.places.values().map(|place| place.at.y).fold(0.0, f64::max);
    assert!(sheet.position(&"skip".into()).unwrap().y >= lowest + 80.0);
}
