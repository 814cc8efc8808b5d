use std::collections::BTreeSet;

use fastrand::Rng;
use kurbo::{Point, Vec2};
use refinet_core::Budget;
use refinet_core::net::Semantics;

use super::{Axis, End};
use crate::compose::By;
use crate::diagnosis::SavedRun;
use crate::formats::native;
use crate::model::{Arc, ArcStyle, Id, Item, Label, NodeKind, Place, Project, Sheet, Transition};
use crate::scene::{Decor, Drawing};
use crate::{Document, layout};

const NAMES: [&str; 6] = ["", "a", "x!", "x?", "a<b & \"c\"_1 \\input{x} 50%", "место\n2"];

fn start() -> Project {
    let mut sheet =
        Sheet::from_net("Net", &"t: a > b c; u: b c > d; v: d > a; init a".parse().unwrap());
    layout::lay_out(&mut sheet, &Default::default(), &Budget::default()).unwrap();
    Project::of(sheet)
}

/// An id from among these, or now and then one that names nothing.
fn pick<'a>(rng: &mut Rng, ids: impl Iterator<Item = &'a Id>) -> Id {
    rng.choice(ids.collect::<Vec<_>>())
        .filter(|_| rng.u8(..20) > 0)
        .cloned()
        .unwrap_or_else(|| "nothing".into())
}

pub(crate) fn edit_drawing(rng: &mut Rng, sheet: &mut Sheet) {
    let [a, b, c] = [(); 3].map(|()| pick(rng, sheet.node_ids()));
    let (arc, note) = (pick(rng, sheet.arcs.ids()), pick(rng, sheet.notes.ids()));
    let (at, name) =
        (Point::new(rng.f64() * 600.0, rng.f64() * -600.0), NAMES[rng.usize(..NAMES.len())]);
    let items = [
        Item::Node(a.clone()),
        Item::Node(b.clone()),
        Item::Arc(arc.clone()),
        Item::Note(note.clone()),
    ];
    let items: BTreeSet<Item> = items.into_iter().filter(|_| rng.bool()).collect();
    let axis = if rng.bool() { Axis::Horizontal } else { Axis::Vertical };
    match rng.u8(..21) {
        0 => drop(
            sheet.add_node(if rng.bool() { NodeKind::Place } else { NodeKind::Transition }, at),
        ),
        1 => drop(sheet.add_note("note", at)),
        2 => drop(sheet.connect(&a, &b)),
        3 => drop(sheet.extend(&a, at)),
        4 => drop(sheet.reconnect(&arc, if rng.bool() { End::Source } else { End::Target }, &a)),
        5 => sheet.reverse(&arc),
        6 => sheet.set_arc_style(
            &arc,
            [ArcStyle::Plain, ArcStyle::Read, ArcStyle::Inhibitor, ArcStyle::Reset][rng.usize(..4)],
        ),
        7 => sheet.set_bends(&arc, &[at, at][..rng.usize(..3)]),
        8 => sheet.set_text(&if rng.bool() { Item::Node(a) } else { Item::Note(note) }, name),
        9 => sheet.put_name(&a, rng.bool().then_some(Vec2::new(30.0, -7.5))),
        10 => sheet.add_tokens_or_weight(&items, rng.i64(-1..=1)),
        11 => sheet.set_final_tokens(&a, rng.u64(..3)),
        12 => sheet.shift(&items, at.to_vec2()),
        13 => sheet.delete(&items),
        14 => drop(sheet.paste(&sheet.fragment(&items), at.to_vec2())),
        15 => sheet.align(&[a, b, c], axis),
        16 => sheet.distribute(&[a, b, c], axis),
        17 => sheet
            .transitions
            .get_mut(&a)
            .into_iter()
            .for_each(|it| it.label = Label::of(&it.name, Some(name))),
        18 => sheet
            .places
            .get_mut(&a)
            .into_iter()
            .for_each(|it| it.capacity = rng.bool().then_some(it.tokens + 1)),
        19 => {
            sheet.semantics =
                if rng.bool() { Semantics::Elementary } else { Semantics::PlaceTransition }
        }
        _ => {
            let options =
                layout::Options { only: rng.bool().then(|| vec![a, b, c]), ..Default::default() };
            layout::lay_out(sheet, &options, &Budget::default()).unwrap();
        }
    }
}

fn edit(rng: &mut Rng, project: &mut Project) {
    let [id, other] = [(); 2].map(|()| project.nets[rng.usize(..project.nets.len())].id.clone());
    let sheet = project.net(&id).unwrap().clone();
    let nodes = [(); 2].map(|()| pick(rng, sheet.node_ids()));
    let has_room = project.nets.len() < 4;
    match rng.u8(..30) {
        0 if has_room => drop(project.add(Sheet::clone(&sheet))),
        1 if project.nets.len() > 1 => project.remove(&id),
        2 => project.rename(&id, NAMES[rng.usize(..NAMES.len())]),
        3 | 4 => project.bubble(&id, &nodes),
        5 => project.release(&id, &nodes[..1]),
        6 if has_room => drop(project.keep_quotient(&id)),
        7 if has_room => drop(project.compose("Whole", By::Labels, vec![id, other])),
        8..=10 => {
            let proposals = project.proposals(&id, &nodes[..1], &Budget::default());
            let changes: Vec<_> =
                proposals.into_iter().filter_map(|proposal| proposal.change.ok()).collect();
            rng.choice(changes).into_iter().for_each(|change| drop(project.take(&change)));
        }
        11 => project.net_mut(&id).unwrap().walk_to(rng.usize(..=sheet.derivation.steps().len())),
        12 => {
            let net = sheet.to_net().unwrap();
            let debugging = &mut project.net_mut(&id).unwrap().debugging;
            debugging.questions.push("a > 0".to_owned());
            debugging.runs.push(SavedRun::new(
                "run",
                &net,
                &net.enabled(net.initial()).take(1).collect::<Vec<_>>(),
            ));
        }
        _ => edit_drawing(rng, project.net_mut(&id).unwrap()),
    }
}

fn assert_consistent(project: &Project) {
    assert_eq!(project.validate(), Ok(()));
    for sheet in &project.nets {
        let target = sheet
            .refinement
            .target()
            .map(|target| project.net(target).expect("the abstract net is gone"));
        for (node, image) in sheet.refinement.pairs() {
            assert!(
                sheet.has_node(node) && target.is_none_or(|target| target.has_node(image)),
                "{node} ↦ {image}"
            );
        }
    }
}

#[test]
fn any_edits_keep_a_project_consistent_saveable_and_undoable() {
    for seed in 0..12 {
        let (mut rng, mut document) = (Rng::with_seed(seed), Document::new(start()).unwrap());
        let mut states = vec![start()];
        for step in 0..150 {
            let revision = document.revision();
            document
                .edit("edit", |project| edit(&mut rng, project))
                .unwrap_or_else(|flaw| panic!("seed {seed}: {flaw}"));
            let project = document.project();
            assert_consistent(project);
            if document.revision() != revision {
                states.push(project.clone());
            }
            let mut looker = document.clone();
            for sheet in &project.nets {
                for position in 0..=sheet.derivation.steps().len() {
                    looker.look_at_step(&sheet.id, position).unwrap();
                    looker.edit("nothing", |_| ()).unwrap();
                    assert_eq!(looker.kept(), document.kept(), "seed {seed}, step {step}");
                }
            }
            if step % 10 == 9 {
                let text = native::to_text(project);
                let loaded = native::from_text(&text).unwrap();
                assert_eq!(native::to_text(&loaded), text, "seed {seed}, step {step}");
                for (ours, theirs) in project.nets.iter().zip(&loaded.nets) {
                    assert_eq!(ours.to_net(), theirs.to_net(), "seed {seed}, step {step}");
                    assert!(
                        Drawing::new(ours)
                            .scene(&Decor::default())
                            .bounds()
                            .is_none_or(|all| all.is_finite())
                    );
                }
            }
        }
        assert!(states.len() > 60, "seed {seed} hardly changed anything");
        let end = document.project().clone();
        for state in states.iter().rev() {
            assert_eq!(document.project(), state);
            document.undo();
        }
        assert_eq!((document.project(), document.undoable()), (&start(), None));
        states.iter().for_each(|_| document.redo());
        assert_eq!(*document.project(), end);
    }
}

/// A change to the tables that minds no rule.
fn meddle(rng: &mut Rng, sheet: &mut Sheet) {
    let [a, b] = [(); 2].map(|()| pick(rng, sheet.node_ids()));
    let arc = pick(rng, sheet.arcs.ids());
    let at = Point::new([0.0, 0.0, 0.0, 1e9, f64::NAN][rng.usize(..5)], 0.0);
    let weight = [0, 2, u64::MAX][rng.usize(..3)];
    match rng.u8(..9) {
        0 => sheet.places.insert(a, Place::new("", at)),
        1 => sheet.transitions.insert(a, Transition::new("", at)),
        2 => sheet.delete(&[Item::Node(a)].into()),
        3 if sheet.places.remove(&a) => sheet.transitions.insert(a, Transition::default()),
        4 => drop(sheet.add_arc(Arc { bends: vec![at], ..Arc::new(a, b) })),
        5 => sheet.arcs.get_mut(&arc).into_iter().for_each(|arc| arc.weight = weight),
        6 => sheet.arcs.get_mut(&arc).into_iter().for_each(|arc| arc.style = ArcStyle::Reset),
        7 => drop(sheet.arcs.get(&arc).cloned().map(|arc| sheet.add_arc(Arc { weight, ..arc }))),
        _ => drop(sheet.add_note("note", at)),
    }
}

#[test]
fn checking_what_changed_agrees_with_checking_everything() {
    let (mut rng, mut document) = (Rng::with_seed(1), Document::new(start()).unwrap());
    let mut refused = 0;
    for step in 0..1500 {
        if step % 30 == 0 {
            document = Document::new(start()).unwrap();
        }
        let old = Sheet::clone(&document.project().nets[0]);
        let mut new = old.clone();
        (0..rng.u8(1..3)).for_each(|_| meddle(&mut rng, &mut new));
        let is_valid = |sheet: &Sheet| sheet.validate().is_ok() && sheet.to_net().is_ok();
        assert_eq!(new.validate_since(&old).is_ok(), is_valid(&new), "step {step}");
        let mut mended = new.clone();
        mended.arcs.retain(|_, arc| new.has_node(&arc.from) && new.has_node(&arc.to));
        let outcome = document.edit("meddle", |project| project.nets[0] = new.into());
        assert_eq!(outcome.is_ok(), is_valid(&mended), "step {step}");
        let expected = if outcome.is_ok() { mended } else { old };
        assert!(document.project().nets[0].arcs.iter().eq(expected.arcs.iter()), "step {step}");
        refused += usize::from(outcome.is_err());
    }
    assert!((300..1200).contains(&refused), "{refused}");
}

#[test]
fn an_edit_that_would_break_the_project_changes_nothing() {
    let mut document = Document::new(start()).unwrap();
    let far = |project: &mut Project| {
        project.net_mut(&"n1".into()).unwrap().set_position(&"a".into(), Point::new(f64::NAN, 0.0))
    };
    assert!(document.edit("move", far).is_err());
    assert_eq!((document.project(), document.undoable()), (&start(), None));
}

#[test]
fn deleting_a_node_takes_its_arcs_its_bubble_and_its_final_mark() {
    let mut project = Project::of(Sheet::from_net(
        "Net",
        &"t: a > b; u: b > c; init a; final c".parse().unwrap(),
    ));
    let id = Id::from("n1");
    project.bubble(&id, &["b".into(), "u".into(), "c".into()]);
    let mut document = Document::new(project).unwrap();
    document
        .edit("delete", |project| {
            project.net_mut(&id).unwrap().delete(&[Item::Node("c".into())].into())
        })
        .unwrap();
    let sheet = &document.project().nets[0];
    assert_eq!(
        (sheet.arcs.len(), sheet.declares_final, sheet.refinement.image(&"c".into())),
        (3, false, None)
    );
}

#[test]
fn aligning_and_distributing_move_along_one_axis_only() {
    let mut sheet = Sheet::default();
    let nodes = [(0.0, 5.0), (10.0, 0.0), (100.0, 9.0)]
        .map(|at| sheet.add_node(NodeKind::Place, at.into()));
    sheet.align(&nodes, Axis::Horizontal);
    sheet.distribute(&nodes, Axis::Horizontal);
    assert_eq!(
        nodes.map(|id| sheet.position(&id).unwrap()),
        [0.0, 50.0, 100.0].map(|x| Point::new(x, 5.0))
    );
}
