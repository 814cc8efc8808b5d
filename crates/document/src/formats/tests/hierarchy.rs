//! Pages, subprocesses and components arrive as folded parts, and are written back.

use refinet_core::Budget;
use refinet_core::colour::StateSpace;

use super::{load, project, sample, sheet, summary, written};
use crate::colour::check;
use crate::formats::Format;
use crate::model::{Id, Part, Project, Sheet};

/// Each as `name: nodes`, with `+` before a folded one.
fn parts(sheet: &Sheet) -> Vec<String> {
    let told = |part: &Part| {
        let nodes = Vec::from_iter(part.nodes.iter().map(Id::as_str)).join(" ");
        format!("{}{}: {nodes}", if part.is_folded() { "+" } else { "" }, part.name)
    };
    let mut all = Vec::from_iter(sheet.parts.values().map(told));
    all.sort();
    all
}

#[test]
fn each_tools_pages_arrive_folded_with_the_shared_places_outside() {
    for (name, wanted) in [
        ("standard.pnml", &["+back: brew", "+front: beans grind"][..]),
        ("woped.pnml", &["+sub: inner"]),
        ("tapaal.tapn", &["+Receiver: idle_2 take", "+Sender: idle send"]),
        ("lock.pflow", &["+passage: 7"]),
        ("cell.xpn", &["+binding: 3"]),
        ("prom.pnml", &[]),
        ("bank.cpn", &[]),
    ] {
        assert_eq!(parts(&sheet(sample(name))), wanted, "{name}");
    }
}

fn nested() -> Project {
    let mut project =
        project("s: i > a; t: a ?r > b; u: b !r > c; v: b > c; w: c > o r; back: o > i; init i r");
    let sheet = std::sync::Arc::make_mut(&mut project.nets[0]);
    for (name, nodes) in [("outer", "s a t b u v"), ("inner", "t b u v")] {
        let part = sheet.add_part(Part::new(name, nodes.split(' ').map(Id::from)));
        sheet.parts.get_mut(&part).unwrap().folded = true;
    }
    project
}

#[test]
fn parts_come_back_from_pnml_and_cpn_tools_with_the_same_behaviour() {
    let project = nested();
    let original = &project.nets[0];
    let pnml = sheet(&written(Format::Pnml, &project).text);
    assert_eq!((parts(&pnml), summary(&pnml)), (parts(original), summary(original)));

    let file = written(Format::CpnTools, &project).text;
    assert_eq!(file.matches("<page ").count(), 3);
    let loaded = load(&file);
    assert_eq!((parts(&loaded.project.nets[0]), loaded.warnings.len()), (parts(original), 0));
    let size = |sheet: &Sheet| {
        let mut sheet = sheet.clone();
        sheet.declarations.get_or_insert_default();
        let net = check(&sheet, &Budget::default()).unwrap().usable().unwrap();
        let space = StateSpace::of(&net, &Budget::default().with_states(40));
        (space.graph().state_count(), space.graph().edge_count())
    };
    assert_eq!(size(&loaded.project.nets[0]), size(original));
}

#[test]
fn a_format_without_pages_says_so() {
    for format in [Format::PromPnml, Format::Lola] {
        assert!(written(format, &nested()).warnings.concat().contains("subprocesses"));
    }
}

#[test]
fn the_notes_of_a_page_are_put_away_with_it() {
    let note = r#"<labels x="110" y="130"><text>slowly</text></labels><arc id="across""#;
    let project = load(sample("standard.pnml").replace(r#"<arc id="across""#, note)).project;
    assert!(project.nets[0].notes.is_empty());
    for format in [Format::Project, Format::Pnml, Format::CpnTools] {
        let open = sheet(&written(format, &project).text).unfolded().into_owned();
        let notes = Vec::from_iter(open.notes.values());
        assert_eq!((notes.len(), notes[0].text.as_str()), (1, "slowly"));
        assert_eq!(open.owner_of_note(notes[0].at), Some(&"brew".into()), "{format:?}");
    }
}
