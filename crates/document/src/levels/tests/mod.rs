mod in_step;

use refinet_core::Budget;

use super::*;
use crate::Document;
use crate::formats::native;
use crate::model::{Arc, Id, Project, Sheet, Transition};

const REVIEWERS: &str = "go: s > p q; a/: p > pa; b/: p > pb; c/: q > qc; d/: q > qd; \
    f1/f: pa qc > e; f2/f: pb qd > e; init s; final e; elementary";

struct Desk(Document);

fn ids(text: &str) -> Vec<Id> {
    text.split_whitespace().map(Id::from).collect()
}

fn first() -> Id {
    "n1".into()
}

impl Desk {
    fn new(nets: &[&str]) -> Self {
        let mut project = Project::default();
        nets.iter().for_each(|net| _ = project.add(Sheet::from_net("net", &net.parse().unwrap())));
        Self(Document::new(project).unwrap())
    }

    fn reviewers() -> Self {
        let mut desk = Self::new(&[REVIEWERS]);
        desk.edit(|project| project.bubble(&first(), &ids("p pa pb")));
        desk.edit(|project| project.bubble(&first(), &ids("q qc qd")));
        desk
    }

    fn edit<T>(&mut self, change: impl FnOnce(&mut Project) -> T) -> T {
        self.0.edit("edit", change).unwrap()
    }

    fn seen(&self) -> Abstraction {
        self.0.project().abstraction(&first()).unwrap()
    }

    fn bubbles(&self) -> Vec<String> {
        let seen = self.seen();
        let members =
            |it: &Bubble| it.members.iter().map(|it| seen.refined.id(*it)).collect::<Vec<_>>();
        seen.bubbles.iter().map(|bubble| members(bubble).join(" ")).collect()
    }

    fn is_alpha(&self) -> bool {
        self.seen().morphism().check(&Budget::default()).is_alpha()
    }
}

#[test]
fn transitions_follow_their_places_into_and_out_of_bubbles() {
    let mut desk = Desk::reviewers();
    assert_eq!(desk.bubbles(), ["p pa pb a b", "q qc qd c d", "f1 f2"]);
    assert!(desk.is_alpha());
    desk.edit(|project| project.release(&first(), &ids("qd")));
    assert_eq!(desk.bubbles(), ["p pa pb a b", "q qc c"]);
    desk.edit(|project| project.bubble_with(&first(), &ids("qd"), &"c".into()));
    assert_eq!(desk.bubbles(), ["p pa pb a b", "q qc qd c d", "f1 f2"]);
}

#[test]
fn bubbles_survive_a_save_and_the_loss_of_their_abstract_sheet() {
    let mut desk = Desk::reviewers();
    desk.edit(|project| project.rename_bubble(&first(), &"b1".into(), "Ann"));
    let (bubbles, kept) = (desk.bubbles(), desk.edit(|it| it.keep_quotient(&first())).unwrap());
    assert!(!desk.seen().is_live && desk.is_alpha());
    assert_eq!(native::from_text(&native::to_text(desk.0.project())).unwrap(), *desk.0.project());
    desk.edit(|project| project.remove(&kept));
    assert_eq!((desk.bubbles(), desk.seen().bubbles[0].name.as_str()), (bubbles, "Ann"));
    assert!(desk.seen().is_live && desk.is_alpha());
}

#[test]
fn a_chain_composes_and_closes_over_a_removed_level() {
    let mut desk = Desk::reviewers();
    let middle = desk.edit(|project| project.keep_quotient(&first())).unwrap();
    desk.edit(|project| project.bubble(&middle, &ids("b1 b2")));
    let top = desk.edit(|project| project.keep_quotient(&middle)).unwrap();
    let composite = desk.0.project().abstraction_onto(&first(), &top).unwrap();
    assert_eq!(composite.bubbles[0].members.len(), 10);
    assert!(!desk.0.project().may_refine(&top, &first()));
    desk.edit(|project| project.remove(&middle));
    assert_eq!(desk.seen().map, composite.map);
    assert!(desk.is_alpha());
}

#[test]
fn an_unfinished_map_shows_what_is_left_and_edits_keep_it() {
    let mut desk = Desk::new(&[REVIEWERS, "go: s > l r; f: l r > e; init s"]);
    desk.edit(|project| project.start_map(&first(), &"n2".into()));
    desk.edit(|project| project.map_onto(&first(), &ids("p pa pb"), &"l".into()));
    assert_eq!(desk.seen().map.unmapped().count(), 7);
    desk.edit(|project| project.map_onto(&first(), &ids("q qc qd"), &"r".into()));
    assert!(desk.is_alpha());
    desk.edit(|project| {
        let sheet = project.net_mut(&first()).unwrap();
        sheet.transitions.insert("twin".into(), Transition::default());
        sheet.add_arc(Arc::new("p".into(), "twin".into()));
        sheet.add_arc(Arc::new("twin".into(), "pa".into()));
    });
    assert!(desk.is_alpha());
    desk.edit(|project| project.net_mut(&"n2".into()).unwrap().places.remove(&"r".into()));
    assert!(desk.seen().map.is_total() && desk.seen().refined.find("qc").is_none());
}

#[test]
fn one_edit_makes_a_net_canonical() {
    let mut desk = Desk::reviewers();
    desk.edit(|project| project.make_canonical(&first())).unwrap();
    assert!(desk.seen().morphism().is_canonical() && desk.is_alpha());
    assert_eq!(desk.seen().refined.place_count(), 10);
}

#[test]
fn the_live_quotient_numbers_its_nodes_as_its_sheet_does() {
    let mut desk = Desk::new(&[REVIEWERS]);
    desk.edit(|project| project.bubble(&first(), &ids("q qc qd")));
    let seen = desk.seen();
    assert_eq!(seen.sheet.to_net().unwrap(), seen.net);
    assert_eq!(seen.net.id(seen.map.get(seen.refined.find("qc").unwrap()).unwrap()), "b1");
}

#[test]
fn no_two_nodes_of_a_quotient_collide_however_the_bubbles_are_mixed() {
    for seed in 0..30 {
        let (mut rng, mut desk) = (fastrand::Rng::with_seed(seed), Desk::reviewers());
        let mut spots: Vec<(f64, f64)> =
            (0..16).map(|at| (f64::from(at % 4) * 80.0, f64::from(at / 4) * 80.0)).collect();
        rng.shuffle(&mut spots);
        desk.edit(|project| {
            let sheet = project.net_mut(&first()).unwrap();
            let nodes: Vec<Id> = sheet.node_ids().cloned().collect();
            nodes.iter().zip(spots).for_each(|(node, at)| sheet.set_position(node, at.into()));
        });
        let sheet = desk.seen().sheet;
        let all: Vec<_> = sheet.node_ids().filter_map(|node| sheet.position(node)).collect();
        for (index, at) in all.iter().enumerate() {
            assert!(all[..index].iter().all(|other| other.distance(*at) >= 45.0), "seed {seed}");
        }
    }
}
