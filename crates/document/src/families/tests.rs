use kurbo::Point;
use refinet_core::Budget;
use refinet_core::synthesis::Axioms;
use refinet_core::unfolding::{Causality, Options, Relation, unfold};

use super::*;
use crate::Document;
use crate::formats::native;
use crate::maps::{Element, Maps};
use crate::model::{Id, Project, Sheet, SystemSheet};
use crate::systems::Reachable;

fn node(id: &str) -> Element {
    Element::Node(id.into())
}

fn add(project: &mut Project, name: &str, notation: &str) -> Id {
    project.add(Sheet::from_net(name, &notation.parse().unwrap()))
}

/// A cycle of two steps, and a refinement of it with an α-morphism.
fn refinement() -> (Project, Id, Id) {
    let mut project = Project::default();
    let fine = add(&mut project, "fine", "t: a > b; x: b > c; u: c > a; init a; elementary");
    let coarse = add(&mut project, "coarse", "t: a > b; u: b > a; init a; elementary");
    let mut mapping = project.mapping_by_names(&fine, &coarse);
    ["x", "c"].iter().for_each(|id| mapping.relate(&node(id), &node("b")));
    project.maps.set(mapping);
    (project, fine, coarse)
}

fn linked(project: &Project, from: &Id, nth: usize) -> Linked {
    let to = &project.mapped_onto(from)[nth];
    Linked::of(project, &project.mapping(from, to).unwrap()).unwrap()
}

/// The keys of the families to which the sheet's map belongs.
fn families(project: &Project, from: &Id, nth: usize) -> String {
    let table = linked(project, from, nth).memberships(|_| true, &Budget::default());
    let members = table.iter().filter(|row| row.verdict.holds() == Some(true));
    members.map(|row| row.key).collect::<Vec<_>>().join(" ")
}

fn translated(project: &mut Project, from: &Id, how: Translation) -> Id {
    linked(project, from, 0).translate(how, &Budget::default()).unwrap().add_to(project).unwrap()
}

#[test]
fn each_translation_adds_sheets_whose_map_is_in_the_family_promised() {
    let (mut project, fine, _) = refinement();
    assert_eq!(families(&project, &fine, 0), "rho omega alpha");
    let canonical = translated(&mut project, &fine, Translation::Representations);
    assert_eq!(families(&project, &canonical, 0), "winskel n n-hat pi");
    let unfolded = translated(&mut project, &fine, Translation::Unfoldings);
    assert!(families(&project, &unfolded, 0).ends_with("n-o-hat n-o-tilde theta"));
    let states = translated(&mut project, &fine, Translation::MarkingGraphs);
    assert_eq!(families(&project, &states, 0), "g g-hat gamma");
    let regions = translated(&mut project, &states, Translation::SynthesisedNets);
    assert!(families(&project, &regions, 0).starts_with("winskel n n-hat"));
    for (part, family) in [(unfolded, "theta"), (states, "gamma")] {
        let part = linked(&project, &part, 0);
        let whole = part.compose(&part, &Budget::default()).unwrap().add_to(&mut project).unwrap();
        assert!(families(&project, &whole, 0).ends_with(family));
    }
    project.validate().unwrap();
    assert_eq!(native::from_text(&native::to_text(&project)).unwrap(), project);
}

#[test]
fn a_map_forgets_deleted_nodes_and_goes_with_its_sheet() {
    let (project, fine, coarse) = refinement();
    let mut document = Document::new(project).unwrap();
    document.edit("", |it| it.net_mut(&coarse).unwrap().places.remove(&"b".into())).unwrap();
    let mapped = document.project().mapping(&fine, &coarse).unwrap();
    assert_eq!(
        mapped.pairs().map(|(it, _)| it).collect::<Vec<_>>(),
        ["a", "t", "u"].map(Id::from).each_ref()
    );
    document.edit("", |project| project.remove(&coarse)).unwrap();
    assert_eq!(document.project().maps, Maps::default());
}

#[test]
fn deleting_the_initial_state_takes_its_steps_and_passes_the_start_on() {
    let mut system = SystemSheet::new("system");
    let (first, second) = (system.initial.clone(), system.add_state(Point::new(80.0, 0.0)));
    system.add_step(first.clone(), second.clone());
    let mut document = Document::default();
    let id = document.edit("", |project| project.add_system(system)).unwrap();
    document.edit("", |project| project.system_mut(&id).unwrap().states.remove(&first)).unwrap();
    let system = document.project().system(&id).unwrap();
    assert_eq!((&system.initial, system.steps.len()), (&second, 0));
}

fn example(text: &str) -> Project {
    native::from_text(text).unwrap()
}

#[test]
fn the_example_of_families_has_two_maps_of_different_kinds() {
    let project = example(include_str!("../../../../examples/families.ron"));
    assert_eq!(families(&project, &project.nets[0].id, 0), "rho omega alpha");
    assert_eq!(families(&project, &project.nets[1].id, 0), "winskel n n-hat pi");
}

#[test]
fn the_example_of_synthesis_has_a_system_with_a_net_and_one_without() {
    let mut project = example(include_str!("../../../../examples/synthesis.ron"));
    let separated = |sheet: &SystemSheet| {
        let axioms = Axioms::check(&Reachable::of(sheet).system, &Budget::default());
        (axioms.state_separation.holds(), axioms.hold())
    };
    assert_eq!(separated(&project.systems[0]), (Some(true), Some(true)));
    assert_eq!(separated(&project.systems[1]), (Some(false), Some(false)));
    let coins = project.system_mut(&"s2".into()).unwrap();
    coins.steps.get_mut(&"e2".into()).unwrap().event = "second coin".to_owned();
    assert_eq!(separated(coins), (Some(true), Some(true)));
}

#[test]
fn the_example_of_unfolding_has_a_cause_a_rival_and_a_bystander() {
    let project = example(include_str!("../../../../examples/unfolding.ron"));
    let net = project.nets[0].to_net().unwrap();
    let prefix = unfold(&net, &Options::default(), &Budget::default()).unwrap();
    let event =
        |name: &str| prefix.net().nodes().find(|it| prefix.net().name(*it) == name).unwrap();
    let around = Causality::around(prefix.net(), event("Ann starts"));
    assert_eq!(
        ["Ann sends", "Bo starts", "Bo sends"].map(|name| around.of(event(name))),
        [Relation::Past, Relation::Conflict, Relation::Concurrent]
    );
}
