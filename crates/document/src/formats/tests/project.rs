//! The promises of the project file.

use kurbo::Point;
use refinet_core::Budget;

use super::{load, refusal, sample};
use crate::formats::{Format, ReadErrorKind, native, open, to_text};

/// The samples are frozen: a change that breaks this test needs a new format version.
#[test]
fn version_1_becomes_version_2_which_is_written_back_byte_for_byte() {
    for kind in ["", "-attachments"] {
        let [old, new] = [1, 2].map(|version| sample(&format!("version-{version}{kind}.ron")));
        let [migrated, loaded] = [old, new].map(load);
        assert!(migrated.is_native && loaded.is_native);
        assert_eq!(migrated.project, loaded.project);
        assert_eq!(native::to_text(&loaded.project), new);
        assert!(!new.contains(" refinement:"));
    }
}

#[test]
fn two_maps_of_version_1_become_one_unless_they_disagree() {
    let with_second_image = |image: &str| {
        load(format!(
            r#"(version: 1, nets: [
                (id: "a", name: "a", places: {{"p": ()}}, refinement: (onto: "b", map: {{"p": "x"}})),
                (id: "b", name: "b", places: {{"x": (), "y": ()}})],
                maps: [(from: "a", to: "b", nodes: {{"p": ["{image}"]}})])"#
        ))
    };
    let agreeing = with_second_image("x");
    assert_eq!((agreeing.project.maps.iter().count(), agreeing.warnings.len()), (0, 0));

    let differing = with_second_image("y");
    assert!(differing.warnings[0].contains("Both are kept"));
    let saved = load(native::to_text(&differing.project)).project;
    let (a, b, p) = ("a".into(), "b".into(), "p".into());
    let maps = [saved.mapping_of_bubbles(&a, &b), saved.mapping(&a, &b)];
    assert_eq!(maps.map(|map| map.unwrap().image(&p).unwrap().to_string()), ["x", "y"]);
}

#[test]
fn a_refusal_tells_its_kind_and_its_line() {
    let refused = |text| native::parse(text).unwrap_err();
    assert_eq!(refused("(version: 3)").kind(), ReadErrorKind::NewerVersion);
    let unknown = refused("(version: 2,\n nmae: 1)");
    assert_eq!((unknown.kind(), unknown.line_and_column().unwrap().0), (ReadErrorKind::Invalid, 2));
    let missing = open("no such file".as_ref(), &Budget::default(), &Default::default());
    assert_eq!(missing.unwrap_err().kind(), ReadErrorKind::Io(std::io::ErrorKind::NotFound));
}

#[test]
fn version_1_builds_its_compositions_and_knows_each_goal_and_rule() {
    let text = sample("version-1-attachments.ron");
    let loaded = load(text);
    let built = loaded.project.nets.iter().filter(|sheet| sheet.composition.is_live());
    assert_eq!(Vec::from_iter(built.map(|sheet| sheet.node_count())), [5, 7, 7]);
    assert!(loaded.warnings.is_empty());

    let goals = ["Mend", "Bubble", "Derive", r#"Invariant(["p1"])"#];
    let rules = "A1 A2 A3 A4 A5 A6 A7 R1 R2 R3 Handle CounterHandle Aquarium".split(' ');
    let (start, end) = (text.find("Reach({").unwrap(), text.find(",\n    hides_verdicts").unwrap());
    for goal in goals {
        assert!(load(text.replace(&text[start..end], goal)).project.exercise.is_some());
    }
    for rule in rules {
        let changed = |text: &str| text.replace("rule: R4", &format!("rule: {rule}"));
        let saved = native::to_text(&load(changed(text)).project);
        assert_eq!(saved, changed(sample("version-2-attachments.ron")));
    }
}

#[test]
fn moving_any_node_changes_one_line() {
    let before = sample("version-2.ron");
    let project = load(before).project;
    for (sheet, node) in project.nets.iter().flat_map(|it| it.node_ids().map(|node| (&it.id, node)))
    {
        let mut moved = project.clone();
        moved.net_mut(sheet).unwrap().set_position(node, Point::new(-12.5, 9999.0));
        moved.mend(&project);
        let after = native::to_text(&moved);
        assert_eq!(after.lines().count(), before.lines().count(), "{sheet} {node}: {after}");
        assert_eq!(after.lines().zip(before.lines()).filter(|(a, b)| a != b).count(), 1, "{node}");
    }
}

#[test]
fn a_newer_version_is_refused_by_name_whatever_else_it_holds() {
    for text in ["(\n  version: 3,\n  nets: <a syntax to come>", "(future: [1], version: 3)"] {
        let message = refusal(text);
        assert!(message.contains("version 3, from a newer Refinet"), "{message}");
    }
}

#[test]
fn breaking_long_lines_loses_nothing() {
    let mut project = load(sample("version-1.ron")).project;
    let awkward = "a\\n, \"(b]\" \\\n\r\0 {c}, \\".repeat(9);
    let id = project.nets[0].id.clone();
    let sheet = project.net_mut(&id).unwrap();
    (sheet.description, sheet.declarations) = (awkward.clone(), Some(awkward.clone()));
    sheet.debugging.questions = vec![awkward.clone(); 2];
    sheet.debugging.runs[0].name = awkward;
    assert_eq!(load(native::to_text(&project)).project, project);
}

#[test]
fn names_are_saved_as_they_read_but_for_what_is_unseen() {
    let mut project = load(sample("version-1.ron")).project;
    let id = project.nets[0].id.clone();
    project.rename(&id, "Ann's कुंजी e\u{301} \u{202E}\\u{301}");
    let text = native::to_text(&project);
    assert!(text.contains("Ann's कुंजी e\u{301} \\u{202e}\\\\u{301}"), "{text}");
    assert_eq!(load(text).project, project);
}

#[test]
fn an_unknown_id_in_a_map_is_told() {
    assert_eq!(load(sample("version-1.ron")).warnings.len(), 1);
    for (old, new, holder) in [
        (r#""p3": "p2""#, r#""stray": "p2""#, "The map of “Refined”"),
        (r#""p3": "p2""#, r#""p3": "stray""#, "The map of “Refined”"),
        (r#"onto: "n2""#, r#"onto: "stray""#, "The map of “Refined”"),
        (r#"refines: "n6""#, r#"refines: "stray""#, "The data refinement of “Amounts”"),
        (r#""q2": ["p2"]"#, r#""q2": ["stray"]"#, "The map from “Receiver” to “Abstract”"),
        (r#""press": ["#, r#""stray": ["#, "The map from “Switch” to “Clock”"),
        (r#"from: "s1""#, r#"from: "stray""#, "The map from “stray” to “Clock”"),
    ] {
        let warnings = load(sample("version-1.ron").replacen(old, new, 1)).warnings;
        let wanted = format!("{holder} names what does not exist, so that is ignored: “stray”.");
        assert_eq!(warnings[1..], [wanted]);
    }
}

#[test]
fn maps_that_lead_in_a_circle_are_pointed_out() {
    let net = |id, onto| format!(r#"(id: "{id}", name: "{id}", refinement: (onto: "{onto}"))"#);
    let nets = [net("a", "b"), net("b", "a"), net("c", "a")].join(",");
    let told = |name| format!("“{name}” refines itself, since the maps lead in a circle.");
    assert_eq!(load(format!("(version: 1, nets: [{nets}])")).warnings, ["a", "b"].map(told));
}

#[test]
fn a_composition_that_cannot_be_built_does_not_pass_for_an_empty_net() {
    let text =
        r#"(version: 1, nets: [(id: "c", composition: (by: Labels, parts: ["c", "gone"]))])"#;
    let loaded = load(text);
    assert!(loaded.warnings[0].contains("cannot be built from its parts"), "{:?}", loaded.warnings);
    let refused = to_text(Format::Pnml, &loaded.project, &"c".into(), &Budget::default());
    assert!(refused.unwrap_err().to_string().contains("cannot be composed"));
}
