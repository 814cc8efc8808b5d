use std::collections::BTreeSet;

use fastrand::Rng;
use kurbo::Vec2;

use super::*;
use crate::Document;
use crate::edits::tests::edit_drawing;
use crate::model::{Item, Project, Sheet};
use crate::scene::Hit;
use crate::scene::captions::crosses;

fn drawn(notation: &str, positions: &[(&str, f64, f64)]) -> Drawing {
    let mut sheet = Sheet::from_net("net", &notation.parse().unwrap());
    positions.iter().for_each(|(id, x, y)| sheet.set_position(&(*id).into(), Point::new(*x, *y)));
    Drawing::new(&sheet)
}

#[test]
fn arcs_between_the_same_nodes_lie_apart() {
    let drawing = drawn("t: a ?a !a > a", &[("t", 120.0, 30.0)]);
    for (index, arc) in drawing.arcs().iter().enumerate() {
        for other in &drawing.arcs()[..index] {
            assert!(other.route.distance(arc.route.along(0.5).0) > 12.0);
        }
    }
}

#[test]
fn names_keep_clear_of_arcs_and_of_each_other() {
    let positions = [("middle", 80.0, 0.0), ("right", 160.0, 0.0), ("below", 80.0, 80.0)];
    let drawing = drawn("middle: left > right below", &positions);
    for node in drawing.nodes() {
        let rect = node.caption.rect();
        assert!(
            drawing.arcs().iter().all(|arc| !arc.route.pieces().any(|piece| crosses(piece, rect))),
            "{}",
            node.id
        );
        assert!(
            drawing
                .nodes()
                .iter()
                .all(|other| other.id == node.id || !other.caption.rect().overlaps(rect))
        );
    }
}

#[test]
fn a_dragged_node_is_found_where_it_now_is() {
    let mut drawing = drawn("t: a > b", &[("t", 100.0, 0.0), ("b", 200.0, 0.0)]);
    drawing.shift(&[Item::Node("t".into())].into(), Vec2::new(0.0, 500.0));
    assert_eq!(
        drawing.hit(Point::new(100.0, 500.0), 4.0),
        Some(Hit::Node(drawing.find(&"t".into()).unwrap().node))
    );
    assert_eq!(drawing.hit(Point::new(100.0, 0.0), 4.0), None);
    assert!(matches!(drawing.hit(Point::new(50.0, 250.0), 4.0), Some(Hit::Arc(_))));
}

#[track_caller]
fn assert_draws(drawing: &Drawing, sheet: &Sheet) {
    let fresh = Drawing::new(sheet);
    assert_eq!(drawing.nodes, fresh.nodes);
    assert_eq!(drawing.arcs, fresh.arcs);
    assert_eq!(drawing.notes, fresh.notes);
    assert_eq!((&drawing.by_id, drawing.places), (&fresh.by_id, fresh.places));
    assert_eq!((drawing.index.contents(), drawing.bounds), (fresh.index.contents(), fresh.bounds));
    assert!(drawing.loose.is_empty());
    for part in drawing.parts() {
        assert!(drawing.area_of(part).contains_rect(drawing.rect_of(part)), "{part:?}");
    }
}

fn preview(rng: &mut Rng, drawing: &mut Drawing) {
    let by = Vec2::new(rng.f64() * 90.0, rng.f64() * 90.0);
    let nodes = drawing.nodes.iter().map(|node| Item::Node(node.id.clone()));
    let notes = drawing.notes.iter().map(|note| Item::Note(note.id.clone()));
    let items: BTreeSet<Item> = nodes.chain(notes).filter(|_| rng.u8(..8) == 0).collect();
    let node = rng.choice(&drawing.nodes).map(|node| node.id.clone()).unwrap_or_default();
    let arc = rng.choice(&drawing.arcs).map(|arc| arc.id.clone()).unwrap_or_default();
    match rng.u8(..8) {
        0 => (0..2).for_each(|_| drawing.shift(&items, by)),
        1 => drawing.set_bends(&arc, vec![by.to_point()]),
        2 => drawing.set_name_offset(&node, by),
        _ => {}
    }
}

#[test]
fn a_drawing_that_follows_edits_and_previews_is_the_one_made_from_nothing() {
    let crowded = "t: a*2 ?a b > a c; u: c*3 > d e; v: d !e > b*2; w: e f > g; x: g > f a; init a";
    for seed in 0..10 {
        let (mut rng, mut sheet) =
            (Rng::with_seed(seed), Sheet::from_net("n", &crowded.parse().unwrap()));
        for id in sheet.node_ids().cloned().collect::<Vec<_>>() {
            sheet.set_position(&id, Point::new(rng.f64() * 300.0, rng.f64() * -300.0));
            sheet.set_text(&Item::Node(id), &"name ".repeat(rng.usize(..4)));
        }
        let mut drawing = Drawing::new(&sheet);
        let mut document = Document::new(Project::of(sheet)).unwrap();
        for _ in 0..120 {
            let old = document.project().nets[0].clone();
            preview(&mut rng, &mut drawing);
            if rng.u8(..6) == 0 {
                document.undo();
            } else if seed % 2 == 1 && rng.u8(..5) == 0 {
                let nodes: Vec<Id> = old.node_ids().filter(|_| rng.u8(..4) == 0).cloned().collect();
                let refold =
                    |sheet: &mut Sheet| match rng.choice(old.folded_parts()).filter(|_| rng.bool())
                    {
                        Some(part) => sheet.open_part(&part),
                        None => sheet.fold_again(&crate::model::Part::new("part", nodes)),
                    };
                document.refold(&old.id, refold).unwrap();
            } else {
                let edit = |project: &mut Project| {
                    edit_drawing(&mut rng, project.net_mut(&old.id).unwrap())
                };
                document.edit("edit", edit).unwrap();
            }
            let new = &document.project().nets[0];
            drawing.update(&old, new);
            assert_draws(&drawing, new);
            assert_eq!(new.to_net_after(&old, &old.to_net().unwrap()), new.to_net());
            assert!(!new.is_only_redrawn_from(&old) || new.to_net() == old.to_net());
        }
    }
}

#[test]
fn a_drawing_follows_nodes_that_swap_their_kinds() {
    let [old, new] = ["t: a > b", "a: t > u; b: u >"]
        .map(|notation| Sheet::from_net("n", &notation.parse().unwrap()));
    let mut drawing = Drawing::new(&old);
    drawing.update(&old, &new);
    assert_draws(&drawing, &new);
}

#[test]
fn an_edit_draws_again_only_what_it_touches() {
    let mut old = Sheet::from_net("n", &"t: a > b; u: c > d".parse().unwrap());
    old.set_position(&"c".into(), Point::new(900.0, 900.0));
    let (mut drawing, mut new) = (Drawing::new(&old), old.clone());
    let far = drawing.by_id[&"c".into()];
    drawing.nodes[far].tokens = 7;
    new.extend(&"t".into(), Point::new(0.0, 100.0));
    drawing.update(&old, &new);
    assert_eq!(drawing.find(&"c".into()).unwrap().tokens, 7);
}
