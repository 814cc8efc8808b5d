use kurbo::Point;
use refinet_core::Budget;
use refinet_core::compose::Gluing;
use refinet_core::compose::services::{TreeCheck, TreeMemory};
use refinet_core::net::Port;
use refinet_core::rules::{Rule, Step};

use super::*;
use crate::Document;
use crate::formats::native;

fn started(pattern: Pattern) -> (Document, Id, Id) {
    let mut document = Document::default();
    let whole = document.edit("", |project| project.start_pattern(pattern)).unwrap().unwrap();
    let part = sheet(&document, &whole).composition.parts()[0].clone();
    (document, whole, part)
}

fn sheet<'a>(document: &'a Document, id: &Id) -> &'a Sheet {
    document.project().net(id).unwrap()
}

fn change(document: &mut Document, id: &Id, change: impl FnOnce(&mut Sheet)) {
    document.edit("", |project| change(project.net_mut(id).unwrap())).unwrap();
}

fn relabel(sheet: &mut Sheet) {
    sheet.transitions.get_mut(&"t1".into()).unwrap().name = "shout!".into();
}

fn assert_apart(sheet: &Sheet) {
    let spots: Vec<_> = sheet.node_ids().map(|id| (id, sheet.position(id).unwrap())).collect();
    for (index, (one, at)) in spots.iter().enumerate() {
        for (other, there) in &spots[..index] {
            assert!(at.distance(*there) >= 40.0, "{one} and {other} of {}", sheet.name);
        }
    }
}

#[test]
fn each_pattern_is_sound_by_its_own_ground_and_drawn_apart() {
    for &pattern in Pattern::ALL {
        let (document, whole, _) = started(pattern);
        let whole = sheet(&document, &whole);
        let ground = document.project().ground(whole, &Budget::default()).unwrap();
        assert!(ground.argument.applies() && ground.sound.holds() == Some(true), "{pattern:?}");
        assert!(whole.composition.remarks().is_empty());
        assert_apart(whole);
    }
}

#[test]
fn an_edit_to_a_part_rebuilds_the_whole_in_the_same_step() {
    let (mut document, whole, part) = started(Pattern::SendReceive);
    change(&mut document, &part, relabel);
    assert!(!sheet(&document, &whole).has_node(&"ask".into()));
    assert_eq!(sheet(&document, &whole).composition.remarks().len(), 2);
    document.undo();
    assert!(sheet(&document, &whole).has_node(&"ask".into()));
}

#[test]
fn the_whole_follows_a_part_into_the_net_that_a_rule_makes_of_it() {
    let mut project = Project::default();
    let sides = Vec::from_iter(Pattern::SendReceive.sides(2).into_iter().map(|it| project.add(it)));
    let whole = project.compose("whole", By::Labels, sides.to_vec()).unwrap();
    let step = project.propose(&sides[1], &Step::new(Rule::R3, ["working"]), &Budget::default());
    let mut document = Document::new(project).unwrap();
    let refined = document.edit("", |project| project.take(&step.unwrap())).unwrap();
    let whole = sheet(&document, &whole);
    assert_eq!(
        (whole.composition.parts(), whole.node_count()),
        (&[sides[0].clone(), refined][..], 14)
    );
    let ground = document.project().ground(whole, &Budget::default()).unwrap();
    assert_eq!((ground.argument.applies(), ground.argument.hypotheses.len()), (true, 3));
}

#[test]
fn a_file_holds_the_recipe_alone_and_a_move_changes_one_line() {
    let (mut document, whole, part) = started(Pattern::Exchange);
    change(&mut document, &whole, |it| it.set_position(&"money".into(), Point::new(900.0, 0.0)));
    change(&mut document, &whole, |it| it.observe([&"goods".into()], true));
    let before = native::to_text(document.project());
    change(&mut document, &part, |it| it.set_position(&"paid".into(), Point::new(0.0, 180.0)));
    let after = native::to_text(document.project());
    assert_eq!(before.lines().zip(after.lines()).filter(|(a, b)| a != b).count(), 1);
    assert_eq!(native::from_text(&after).unwrap(), *document.project());
    let whole = sheet(&document, &whole);
    assert_eq!(whole.position(&"money".into()), Some(Point::new(900.0, 0.0)));
    assert!(whole.places.get(&"goods".into()).unwrap().observed);
}

#[test]
fn editing_the_whole_freezes_it_until_it_is_told_to_follow() {
    let (mut document, whole, part) = started(Pattern::SendReceive);
    change(&mut document, &whole, |it| it.places.get_mut(&"ask".into()).unwrap().tokens = 3);
    change(&mut document, &part, relabel);
    let saved = native::from_text(&native::to_text(document.project())).unwrap();
    assert_eq!(saved.net(&whole).unwrap().places.get(&"ask".into()).unwrap().tokens, 3);
    change(&mut document, &whole, |it| it.composition.follow_parts());
    assert!(!sheet(&document, &whole).has_node(&"ask".into()));
}

#[test]
fn a_whole_outlives_its_parts_as_an_ordinary_net() {
    let (mut document, whole, part) = started(Pattern::SendReceive);
    document.edit("", |project| project.remove(&part)).unwrap();
    let whole = sheet(&document, &whole);
    assert_eq!((whole.composition.by(), whole.node_count()), (None, 12));
}

#[test]
fn a_whole_that_is_its_own_part_says_so() {
    let (mut document, whole, _) = started(Pattern::Choice);
    change(&mut document, &whole, |it| it.composition.add_part(whole.clone()));
    assert_eq!(sheet(&document, &whole).composition.trouble(), Some("it is built from itself"));
}

#[test]
fn nets_that_share_names_compose_on_an_interface() {
    let mut project = Project::default();
    let [interface, defender, attacker] = [
        "ask: idle > busy; tell: busy > idle; init idle",
        "ask: idle > busy a; work: a > b; tell: busy b > idle; init idle",
        "ask: idle > busy; tell: busy > idle; init idle",
    ]
    .map(|notation| project.add(Sheet::from_net("n", &notation.parse().unwrap())));
    let parts = vec![defender, attacker.clone()];
    assert_eq!(project.likely_gluing(&interface, &parts), Gluing::NHat);
    let by = By::Interface { net: interface, gluing: Gluing::NHat };
    let whole = project.compose("whole", by, parts).unwrap();
    let mut document = Document::new(project).unwrap();
    change(&mut document, &whole, |it| it.composition.set_attacker(Some(attacker)));
    let places = sheet(&document, &whole).places.iter();
    let seen: Vec<_> = places.map(|(id, it)| (id.as_str(), it.observed)).collect();
    assert_eq!(seen, [("a", false), ("b", false), ("busy", true), ("idle", true)]);
}

#[test]
fn a_stored_map_glues_its_part_and_an_edit_to_it_rebuilds_the_whole() {
    let mut project = Project::default();
    let [interface, same, other] = [
        "ask: idle > busy; tell: busy > idle; init idle",
        "ask: idle > busy; tell: busy > idle; init idle",
        "call: calm > tense; reply: tense > calm; init calm",
    ]
    .map(|notation| project.add(Sheet::from_net("n", &notation.parse().unwrap())));
    let by = By::Interface { net: interface.clone(), gluing: Gluing::NHat };
    let mapping = |pairs: &[(&str, &str)]| {
        let node = |id: &str| crate::maps::Element::Node(id.into());
        let pairs = pairs.iter().map(|(id, image)| (node(id), node(image)));
        Mapping::new(other.clone(), interface.clone(), pairs)
    };
    let mut pairs = vec![("calm", "idle"), ("tense", "busy"), ("call", "ask"), ("reply", "tell")];
    project.maps.set(mapping(&pairs));
    let whole = project.compose("whole", by, vec![same, other.clone()]).unwrap();
    let mut document = Document::new(project).unwrap();
    assert_eq!(sheet(&document, &whole).node_count(), 4);
    pairs.push(("calm", "busy"));
    document.edit("", |project| project.maps.set(mapping(&pairs))).unwrap();
    assert!(sheet(&document, &whole).composition.trouble().unwrap().contains("“calm” two images"));
}

fn judge(project: &Project, service: &Id) -> (Operands, TreeCheck) {
    let operands = Operands::in_tree_order(project, project.tree_of(service).unwrap()).unwrap();
    let check = TreeMemory::default().check(&operands.parts(), &Budget::default()).unwrap();
    (operands, check)
}

#[test]
fn a_tree_that_is_built_by_the_three_steps_is_approved() {
    let [workflow, choice] = Stock::workflows();
    let mut document = Document::new(Project::of(workflow)).unwrap();
    let root = document.project().nets[0].id.clone();
    let child = document.edit("", |it| it.outsource((&root, &"busy".into()))).unwrap().unwrap();
    assert_eq!(judge(document.project(), &root).1.links[0].check.synchronised.len(), 1);
    let [ask, answer] = Stock::pair();
    let places = [(&root, &"waiting".into()), (&child, &"working".into())];
    document.edit("", |it| it.refine_pair(places, [&ask, &answer])).unwrap().unwrap();
    change(&mut document, &root, |it| it.refine_place(&"asked".into(), &choice).unwrap());
    document.edit("", |it| it.outsource((&child, &"heard".into()))).unwrap().unwrap();
    let (operands, check) = judge(document.project(), &root);
    assert_eq!((operands.ids().len(), check.argument.applies()), (3, true));
    document.project().nets.iter().for_each(|sheet| assert_apart(sheet));
}

#[test]
fn wiring_gives_two_ports_one_name() {
    let mut project = Project::default();
    let [ask, answer] = Stock::pair().map(|sheet| project.add(sheet));
    let tree = project.compose("tree", By::Places, vec![ask.clone(), answer.clone()]).unwrap();
    let port = Id::from("question");
    project.unwire((&answer, &port));
    let fused =
        |project: &Project| judge(project, &ask).1.links[0].check.pair.net.place_count() - 6;
    assert_eq!(fused(&project), 1);
    assert!(project.wire(&tree, (&ask, &port), (&answer, &"answer".into())).is_err());
    project.wire(&tree, (&ask, &port), (&answer, &port)).unwrap();
    assert_eq!(fused(&project), 2);
}

#[test]
fn a_new_port_joins_the_others_on_the_border() {
    let [mut sheet, _] = Stock::pair();
    sheet.places.insert("p".into(), crate::model::Place::new("", Point::new(40.0, 160.0)));
    sheet.set_port(&"p".into(), Some(Port::Input));
    assert_eq!(sheet.position(&"p".into()), Some(Point::new(140.0, 160.0)));
}

#[test]
fn a_final_marking_declared_on_the_whole_keeps_it_live() {
    let (mut document, whole, part) = started(Pattern::ALL[0]);
    let place = sheet(&document, &whole).places.ids().next().unwrap().clone();
    change(&mut document, &whole, |it| {
        it.declare_final(Some(&[(place.clone(), 3)].into_iter().collect()))
    });
    change(&mut document, &part, |it| it.description = "edited".to_owned());
    let saved = native::from_text(&native::to_text(document.project())).unwrap();
    let whole = saved.net(&whole).unwrap();
    assert!(whole.composition.is_live());
    assert_eq!(whole.to_net().unwrap().final_marking().unwrap().total(), 3);
}

/// Every place holds numbers, every arc carries `x`, and the marked places start with `first`.
fn coloured_part(name: &str, notation: &str, first: &str) -> Sheet {
    let mut part = Sheet::from_net(name, &notation.parse().unwrap());
    part.declarations = Some("colset V = int with 0..3; var x : V;".to_owned());
    part.arcs.change_all(|_, arc| arc.expression = "x".to_owned());
    part.places.change_all(|_, place| {
        place.colour_set = "V".to_owned();
        place.coloured_tokens = first.repeat(std::mem::take(&mut place.tokens) as usize);
    });
    part
}

fn deadlocks(sheet: &Sheet) -> Vec<String> {
    let net = crate::colour::check(sheet, &Budget::default()).unwrap().usable().unwrap();
    let space = refinet_core::colour::StateSpace::of(&net, &Budget::default());
    space.deadlocks(None, 9).iter().map(|it| net.describe(it.run.end())).collect()
}

#[test]
fn fused_coloured_transitions_agree_on_their_variables_and_heed_both_guards() {
    let mut parts = [("ann", "pay: a > b; init a"), ("bo", "pay: c > d; init c")]
        .map(|(name, notation)| coloured_part(name, notation, "V.all()"));
    parts[0].transitions.change_all(|_, it| it.guard = "[x > 0]".to_owned());
    parts[1].transitions.change_all(|_, it| it.guard = "x < 2".to_owned());
    let mut document = Document::default();
    let compose = |project: &mut Project| {
        let ids = parts.map(|it| project.add(it));
        (project.compose("both", By::Labels, ids.to_vec()).unwrap(), ids)
    };
    let (whole, [ann, _]) = document.edit("", compose).unwrap();
    let rest = "(1`0 ++ 1`2 ++ 1`3)";
    assert_eq!(
        deadlocks(sheet(&document, &whole)),
        [format!("“a” {rest}, “b” (V 1), “c” {rest} and “d” (V 1)")]
    );
    change(&mut document, &whole, |it| it.coloured_ends.push(Default::default()));
    assert!(sheet(&document, &whole).composition.is_live());
    change(&mut document, &ann, |it| it.declarations = Some("colset V = bool;".to_owned()));
    let trouble = "“V” means one thing in “ann”, and another in “bo”";
    assert_eq!(sheet(&document, &whole).composition.trouble(), Some(trouble));
}

#[test]
fn values_travel_through_ports_of_one_colour_set() {
    let mut project = Project::default();
    let parts = [("send: a > mail; init a", Port::Output), ("read: mail > b", Port::Input)];
    let ids = parts.map(|(notation, port)| {
        let mut part = coloured_part("part", notation, "2");
        part.places.get_mut(&"mail".into()).unwrap().port = Some(port);
        project.add(part)
    });
    let whole = project.compose("both", By::Places, ids.to_vec()).unwrap();
    assert_eq!(deadlocks(project.net(&whole).unwrap()), ["“b” (V 2)"]);
    project.net_mut(&ids[1]).unwrap().places.change_all(|_, it| it.colour_set = "INT".to_owned());
    let refusal = project.compose("both", By::Places, ids.to_vec()).unwrap_err().to_string();
    assert_eq!(refusal, "the colour set of “mail” is “V” in one part, and “INT” in another");
}

#[test]
fn a_composition_with_several_ends_still_follows_its_parts() {
    let (mut document, whole, part) = started(Pattern::SendReceive);
    change(&mut document, &whole, |sheet| {
        let net = sheet.to_net().unwrap();
        sheet.declare_end(&net, net.goal().as_ref(), net.initial());
    });
    change(&mut document, &part, |it| it.name = "renamed".to_owned());
    let whole = sheet(&document, &whole);
    assert!(whole.composition.is_live() && whole.to_net().unwrap().ends().len() == 2);
}
