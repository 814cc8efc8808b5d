use fastrand::Rng;
use refinet_core::Budget;
use refinet_core::morphism::{Finals, bisimilar_nets};
use refinet_core::rules::{Effect, Rule, Step};

use super::*;
use crate::Document;
use crate::formats::native;
use crate::layout::{Options, lay_out};
use crate::model::{Id, Label, Project, Sheet};

const REVIEW: &str = "go: s > p; yes: p > q; no: p > q; close: q > e; init s; final e";

struct Desk {
    document: Document,
    open: Id,
}

impl Desk {
    fn new(notation: &str) -> Self {
        let mut sheet = Sheet::from_net("Review", &notation.parse().unwrap());
        lay_out(&mut sheet, &Options::default(), &Budget::default()).unwrap();
        Self { document: Document::new(Project::of(sheet)).unwrap(), open: "n1".into() }
    }

    fn project(&self) -> &Project {
        self.document.project()
    }

    fn sheet(&self) -> Sheet {
        Sheet::clone(self.project().net(&self.open).unwrap())
    }

    fn apply(&mut self, rule: Rule, at: &str) {
        let step = Step::new(rule, at.split(' '));
        self.take(&self.project().propose(&self.open, &step, &Budget::default()).unwrap());
    }

    fn take(&mut self, change: &Change) {
        self.open = self.document.edit("", |project| project.take(change)).unwrap();
    }

    fn edit(&mut self, change: impl FnOnce(&mut Sheet)) {
        self.document.edit("", |project| change(project.net_mut(&self.open).unwrap())).unwrap();
    }

    fn titles(&self) -> Vec<String> {
        self.sheet().derivation.steps().iter().map(Entry::title).collect()
    }

    fn is_alpha(&self) -> bool {
        self.project()
            .abstraction(&self.open)
            .unwrap()
            .morphism()
            .check(&Budget::default())
            .is_alpha()
    }

    fn replays(&self) -> Result<(), usize> {
        self.project().replay(&self.open, &Budget::default())
    }
}

#[test]
fn the_first_refinement_starts_a_sheet_and_leaves_the_abstract_net_alone() {
    let mut desk = Desk::new(REVIEW);
    let original = desk.sheet();
    desk.apply(Rule::R3, "p");
    desk.apply(Rule::R4, "q");
    assert_eq!(desk.project().nets.len(), 2);
    assert_eq!(*desk.project().nets[0], original);
    assert_eq!(desk.titles(), ["R3 p", "R4 q"]);
    assert_eq!(desk.sheet().transitions.get(&"t5".into()).unwrap().label, Label::Silent);
    assert!(desk.is_alpha());
}

#[test]
fn only_what_follows_a_new_step_moves() {
    let mut desk = Desk::new("go: s > p q; a: p > x; b: q > y; init s");
    let old = desk.sheet();
    desk.apply(Rule::R3, "p");
    let new = desk.sheet();
    let moved = old.node_ids().filter(|node| old.position(node) != new.position(node));
    assert_eq!(moved.map(Id::as_str).collect::<Vec<_>>(), ["x", "a"]);
}

#[test]
fn random_derivations_walk_both_ways_replay_and_survive_saving() {
    for seed in 0..12 {
        let (mut desk, mut rng) = (Desk::new(REVIEW), Rng::with_seed(seed));
        let mut nets = vec![desk.sheet().to_net().unwrap()];
        while nets.len() < 6 {
            let node = rng.choice(desk.sheet().node_ids().cloned().collect::<Vec<_>>()).unwrap();
            let mut proposals = desk.project().proposals(&desk.open, &[node], &Budget::default());
            proposals.retain(|it| it.change.is_ok());
            if let Some(proposal) = rng.choice(proposals) {
                desk.take(&proposal.change.unwrap());
                nets.push(desk.sheet().to_net().unwrap());
            }
        }
        let last = desk.sheet();
        let spots: Vec<_> = last.node_ids().map(|node| last.position(node).unwrap()).collect();
        for (index, spot) in spots.iter().enumerate() {
            assert!(
                spots[..index].iter().all(|other| other.distance(*spot) >= 40.0),
                "seed {seed}"
            );
        }
        for position in [3, 0, 4, 1, 5] {
            desk.edit(|sheet| sheet.walk_to(position));
            assert_eq!(desk.sheet().to_net().unwrap(), nets[position], "seed {seed}");
            assert_eq!(
                native::from_text(&native::to_text(desk.project())).unwrap(),
                *desk.project()
            );
        }
        assert_eq!((desk.sheet().refinement, desk.replays()), (last.refinement, Ok(())));
    }
}

#[test]
fn edits_by_hand_are_one_step_and_are_not_lost_by_a_walk() {
    let mut desk = Desk::new(REVIEW);
    desk.apply(Rule::R1, "p");
    desk.edit(|sheet| sheet.set_position(&"s".into(), (900.0, 0.0).into()));
    assert_eq!(desk.titles(), ["R1 p"]);
    desk.edit(|sheet| _ = sheet.transitions.remove(&"no".into()));
    desk.edit(|sheet| sheet.places.get_mut(&"e".into()).unwrap().tokens = 1);
    assert_eq!(desk.titles(), ["R1 p", "… edited by hand"]);
    let edited = desk.sheet();
    desk.edit(|sheet| sheet.walk_to(1));
    assert!(desk.is_alpha());
    desk.edit(|sheet| sheet.walk_to(2));
    assert_eq!(desk.sheet(), edited);
}

#[test]
fn a_step_that_was_tampered_with_does_not_replay() {
    let mut desk = Desk::new(REVIEW);
    desk.apply(Rule::R1, "p");
    desk.apply(Rule::R3, "q");
    desk.edit(|sheet| sheet.derivation.steps[1].action = Action::Rule(Step::new(Rule::R1, ["q"])));
    assert_eq!(desk.replays(), Err(1));
}

#[test]
fn abstraction_steps_make_bubbles_one_at_a_time() {
    let mut desk =
        Desk::new("a: s > p q; b: s > r; t/: p q > u; v/: r > w; c/x: u > e; d/x: w > e; init s");
    desk.apply(Rule::A1, "p q");
    let mut shrinking = desk.project().shrinking(&desk.open, &Budget::default()).unwrap();
    assert_eq!(shrinking.nodes(), (12, 6));
    while shrinking.steps().len() > 0 {
        desk.document.edit("", |project| shrinking.accept(project, 1)).unwrap();
        assert!(desk.is_alpha());
    }
    assert_eq!(desk.project().abstraction(&desk.open).unwrap().net.node_count(), 6);
    assert_eq!((desk.sheet().node_count(), desk.replays()), (13, Ok(())));
    desk.edit(|sheet| sheet.walk_to(0));
    assert!(desk.sheet().refinement.is_empty());
}

#[test]
fn a_refined_net_is_fused_only_within_its_bubbles() {
    let mut desk = Desk::new("a/x: s > p; b/x: s > p; c: p > e; init s");
    desk.apply(Rule::R1, "p");
    let across =
        desk.project().propose(&desk.open, &Step::new(Rule::A2, ["a", "b"]), &Budget::default());
    assert!(across.unwrap_err().to_string().contains("kept apart by the abstract net"));
    desk.apply(Rule::A1, "p p4");
    assert_eq!(desk.sheet().to_net(), desk.project().nets[0].to_net());
}

#[test]
fn weights_special_arcs_and_an_implied_end_outlast_rules_and_walks() {
    let mut desk =
        Desk::new("a: i > p*2; b: p*2 ?p > q; c: q !p ~p > o; d: i > o; init i; capacity o*3");
    let original = desk.sheet().to_net().unwrap();
    desk.apply(Rule::R3, "p");
    desk.apply(Rule::Aquarium, "b");
    let refined = desk.sheet().to_net().unwrap();
    assert!(refined.final_marking().is_some() && desk.replays().is_ok());
    let alike = bisimilar_nets(&original, &refined, Finals::Respected, &Budget::default());
    assert_eq!(alike.holds(), Some(true));
    desk.edit(|sheet| sheet.walk_to(0));
    assert_eq!(desk.sheet().to_net().unwrap(), original);
    desk.edit(|sheet| sheet.walk_to(2));
    assert_eq!(desk.sheet().to_net().unwrap(), refined);
}

#[test]
fn an_abstraction_that_is_no_quotient_gets_a_sheet() {
    let mut desk = Desk::new("a: s > p x; b: p > q; c: q x > e; init s");
    desk.apply(Rule::A12, "x");
    let seen = desk.project().abstraction(&desk.open).unwrap();
    assert_eq!((seen.net.node_count(), seen.net.arcs().len(), seen.map.is_total()), (7, 6, true));
    let kept = desk.project().keeping(&desk.open, &["b".into()], &Budget::default()).unwrap();
    assert_eq!(kept.sheet.transitions.ids().collect::<Vec<_>>(), [&Id::from("b")]);
}

#[test]
fn each_picture_shows_what_its_rule_does_to_the_size() {
    for &rule in Rule::ALL {
        let [(before, lit), (after, _)] = picture(rule).unwrap();
        assert_eq!(
            before.node_count() > after.node_count(),
            rule.about().effect == Effect::Abstracts
        );
        assert!(!lit.is_empty() && lit.iter().all(|node| before.has_node(node)));
    }
}

fn example(text: &str) -> Desk {
    let project = native::from_text(text).unwrap();
    Desk { open: project.nets[0].id.clone(), document: Document::new(project).unwrap() }
}

#[test]
fn the_example_of_refinement_replays_and_behaves_as_its_abstract_net() {
    let desk = example(include_str!("../../../../../examples/stepwise-refinement.ron"));
    assert_eq!((desk.titles().len(), desk.replays()), (5, Ok(())));
    assert!(desk.is_alpha());
    let seen = desk.project().abstraction(&desk.open).unwrap();
    let alike = bisimilar_nets(&seen.refined, &seen.net, Finals::Respected, &Budget::default());
    assert_eq!(alike.holds(), Some(true));
}

#[test]
fn in_the_example_of_abstraction_a5_fits_one_net_and_not_the_other() {
    let desk = example(include_str!("../../../../../examples/abstraction-rules.ron"));
    let (project, budget) = (desk.project(), Budget::default());
    let decide = Step::new(Rule::A5, ["t5", "t6"]);
    let mut paired = example(include_str!("../../../../../examples/abstraction-rules.ron"));
    paired.take(
        &project.propose(&desk.open, &decide.clone().choosing(["p7", "p6"]), &budget).unwrap(),
    );
    assert_eq!(paired.replays(), Ok(()));
    for pairing in [["p6", "p7"], ["p7", "p6"]] {
        let change = project.propose(&desk.open, &decide.clone().choosing(pairing), &budget);
        assert!(change.unwrap().fused.contains(&vec!["p4".into(), pairing[0].into()]));
    }
    assert_eq!(project.shrinking(&desk.open, &budget).unwrap().nodes(), (18, 9));
    let refusal = project.propose(&"n2".into(), &decide, &budget).unwrap_err();
    assert!(refusal.to_string().contains("could hide a deadlock"));
}

#[test]
fn looking_at_the_steps_of_one_level_leaves_the_level_below_alone() {
    let mut desk = Desk::new(REVIEW);
    desk.apply(Rule::R3, "p");
    let (middle, mut below) = (desk.open.clone(), desk.sheet().standing_alone());
    let identity = below.node_ids().map(|id| (id.clone(), id.clone()));
    below.refinement = crate::levels::Refinement::onto(middle.clone(), identity);
    desk.document.edit("", |project| project.add(below)).unwrap();
    let (before, revision) = (desk.project().clone(), desk.document.revision());

    desk.document.look_at_step(&middle, 0).unwrap();
    assert_eq!(desk.sheet().node_count(), before.nets[0].node_count());
    assert_eq!(desk.document.kept(), (&before, revision));

    desk.edit(|sheet| sheet.description = "renaming is no step".to_owned());
    assert_eq!(desk.sheet().derivation.position(), 0);
    let (kept, _) = desk.document.kept();
    assert_eq!((kept.nets[1].derivation.position(), &kept.nets[2]), (1, &before.nets[2]));

    desk.apply(Rule::R4, "q");
    assert!(!desk.document.is_looking());
    assert_eq!(desk.titles(), ["R4 q"]);
}
