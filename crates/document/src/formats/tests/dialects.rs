//! What each tool's files mean.

use kurbo::Point;
use refinet_core::net::Port;

use super::{SAMPLES, load, sample, sheet, summary};
use crate::model::{Place, Sheet};

fn place<'a>(sheet: &'a Sheet, id: &str) -> &'a Place {
    sheet.places.get(&id.into()).unwrap()
}

fn action<'a>(sheet: &'a Sheet, id: &str) -> Option<&'a str> {
    sheet.transitions.get(&id.into()).unwrap().action()
}

fn at(sheet: &Sheet, id: &str) -> Point {
    sheet.position(&id.into()).unwrap()
}

fn bends(sheet: &Sheet) -> Vec<Point> {
    sheet.arcs.values().flat_map(|arc| arc.bends.clone()).collect()
}

#[test]
fn pages_join_at_their_references_and_do_not_overlap() {
    let sheet = sheet(sample("standard.pnml")).unfolded().into_owned();
    assert_eq!(summary(&sheet), "brew: powder >; grind: beans*2 > powder; beans=5000000000");
    assert_eq!((sheet.name.as_str(), place(&sheet, "beans").name.as_str()), ("Café", "café vert"));
    assert_eq!((action(&sheet, "grind"), action(&sheet, "brew")), (Some("grind"), None));
    assert_eq!(
        (at(&sheet, "beans"), at(&sheet, "brew")),
        ((100.0, 100.0).into(), (100.0, 220.0).into())
    );
    assert_eq!(bends(&sheet), [Point::new(250.0, 40.0)]);
}

#[test]
fn prom_has_ports_silent_steps_and_a_final_marking() {
    let sheet = sheet(sample("prom.pnml"));
    assert_eq!(summary(&sheet), "pack: order start > end parcel; skip: ~start >; start=1");
    assert_eq!((action(&sheet, "skip"), sheet.title(&"skip".into())), (None, "tau split"));
    assert_eq!(place(&sheet, "order").port, Some(Port::Input));
    assert!(sheet.declares_final && place(&sheet, "end").final_tokens == 1);
    assert!(sheet.lacks_positions());
}

#[test]
fn a_woped_subprocess_replaces_its_transition_and_an_operator_fans_out() {
    let sheet = sheet(sample("woped.pnml")).unfolded().into_owned();
    assert_eq!(summary(&sheet), "inner: yes > out; x_op_1: in > no; x_op_2: in > yes");
    assert!(at(&sheet, "x_op_1").y - at(&sheet, "x_op_2").y > 40.0);
    // WoPeD gives corners, and the subprocess has pushed the lower rows down.
    assert_eq!(at(&sheet, "in"), Point::new(40.0, 180.0));
    assert_eq!(at(&sheet, "inner"), at(&sheet, "yes").midpoint(at(&sheet, "out")));
    assert_eq!(sheet.ignored, ["time"]);
}

#[test]
fn pipe_has_values_capacities_and_paths() {
    let loaded = load(sample("pipe.xml"));
    let sheet = &loaded.project.nets[0];
    assert_eq!(summary(sheet), "board: !deck quay*2 >; quay=3");
    assert_eq!((place(sheet, "quay").capacity, place(sheet, "deck").capacity), (None, Some(2)));
    assert_eq!(bends(sheet), [Point::new(90.0, 90.0)]);
    assert_eq!(sheet.notes.values().next().unwrap().text, "Two cars fit on\nthe ferry");
    assert_eq!(
        loaded.warnings,
        ["The file says more than the net, so verdicts ignore: rates and priorities."]
    );
}

#[test]
fn tapaal_components_share_only_what_is_declared_shared() {
    let sheet = sheet(sample("tapaal.tapn"));
    assert_eq!(summary(&sheet), "send: idle > wire; take: !idle_2 wire*3 >; idle=2; wire=1");
    assert_eq!(sheet.ignored, ["time"]);
}

fn with_arcs(arcs: &str) -> String {
    format!(r#"<pnml><net><place id="p"/><transition id="t"/>{arcs}</net></pnml>"#)
}

#[test]
fn every_spelling_of_an_inhibitor_arc_is_one() {
    for arc in [
        r#"<arc source="p" target="t"><type value="inhibitor"/></arc>"#,
        r#"<arc source="t" target="p"><type><text>inhibitor</text></type></arc>"#,
        r#"<arc source="p" target="t"><arctype><text>inhibitor</text></arctype></arc>"#,
        r#"<arc source="p" target="t" type="tapnInhibitor"/>"#,
        r#"<inhibitorArc source="p" target="t"/>"#,
    ] {
        assert_eq!(summary(&sheet(&with_arcs(arc))), "t: !p >", "{arc}");
    }
}

#[test]
fn an_empty_final_marking_counts_only_if_the_net_can_be_emptied() {
    for (output, is_declared) in [("", true), (r#"<arc source="t" target="q"/>"#, false)] {
        let rest = r#"<place id="q" initialMarking="1"/><finalmarkings><marking/></finalmarkings>"#;
        let loaded = load(with_arcs(&format!(r#"<arc source="q" target="t"/>{output}{rest}"#)));
        assert_eq!(
            (loaded.project.nets[0].declares_final, loaded.warnings.is_empty()),
            (is_declared, is_declared)
        );
    }
}

#[test]
fn parallel_arcs_add_up_and_a_comment_does_not_cut_a_number() {
    let arcs = r#"<arc source="p" target="t"/>
        <arc source="p" target="t"><inscription><text> 1<!-- -->2 </text></inscription></arc>"#;
    assert_eq!(summary(&sheet(&with_arcs(arcs))), "t: p*13 >");
}

#[test]
fn what_is_not_understood_is_reported() {
    let arcs = r#"<arc source="p" target="t"><cost/><toolspecific tool="X"/></arc>"#;
    let warnings = load(with_arcs(arcs)).warnings;
    let ignored = "what the tool “X” says of arcs and the unknown <cost> in <arc>";
    assert_eq!(
        warnings,
        [format!("The file says more than the net, so verdicts ignore: {ignored}.")]
    );
}

#[test]
fn several_nets_become_several_sheets() {
    let loaded = load(r#"<pnml><net><place id="p"/></net><net><place id="p"/></net></pnml>"#);
    let names: Vec<_> = loaded.project.contents().map(|(_, name)| name).collect();
    assert_eq!(names, ["file", "file 2"]);
}

#[test]
fn a_cramped_drawing_is_spread_and_a_node_without_a_position_finds_room() {
    let node = |id, x| {
        format!(r#"<place id="{id}"><graphics><position x="{x}" y="5"/></graphics></place>"#)
    };
    let nodes = [node("a", 10), node("b", 20), node("c", 30)].concat();
    let sheet = sheet(&format!(r#"<pnml><net>{nodes}<place id="d"/><place id="e"/></net></pnml>"#));
    let ids = ["a", "b", "c", "d", "e"];
    for (index, id) in ids.iter().enumerate() {
        assert!(
            ids[..index].iter().all(|other| at(&sheet, id).distance(at(&sheet, other)) >= 48.0)
        );
    }
}

#[test]
fn bends_that_are_listed_backwards_are_turned_round() {
    let backwards = r#"<position x="290" y="40"/><position x="210" y="40"/>"#;
    let sheet = sheet(&sample("standard.pnml").replace(r#"<position x="250" y="40"/>"#, backwards));
    assert_eq!(bends(&sheet.unfolded()), [Point::new(210.0, 40.0), Point::new(290.0, 40.0)]);
}

#[test]
fn an_arc_is_led_round_a_node_in_its_way() {
    let sheet =
        sheet("p 0 50 a 0 n\nt 100 50 t 0 w n\nt 200 50 u 0 w n\ne a t 1 n\ne a u 1 n\nh row");
    assert_eq!(bends(&sheet), [Point::new(35.0, 95.0), Point::new(165.0, 95.0)]);
}

#[test]
fn lola_adds_up_and_lets_a_place_and_a_transition_share_a_name() {
    let loaded = load(sample("mill.lola"));
    let sheet = &loaded.project.nets[0];
    assert_eq!(summary(sheet), "flour_t1: flour >; grind: blé*2 > flour*3; blé=3");
    assert_eq!((action(sheet, "flour_t1"), place(sheet, "flour").capacity), (Some("flour"), None));
    assert_eq!(sheet.ignored, ["fairness"]);
    assert!(loaded.warnings.iter().any(|it| it.contains("“flour” is now “flour_t1”")));
}

#[test]
fn a_final_condition_is_kept_only_if_it_is_one_marking() {
    let open = sheet(sample("shop.owfn"));
    assert_eq!(summary(&open), "serve: order*2 ready > parcel payé; ready=1");
    assert_eq!(
        (place(&open, "parcel").port, action(&open, "serve")),
        (Some(Port::Output), Some("pay"))
    );
    for (condition, is_kept) in [
        ("b=1 AND ALL_OTHER_PLACES_EMPTY", true),
        ("a = 0 AND b = 1", true),
        ("b = 1", false),
        ("b >= 1 AND ALL_OTHER_PLACES_EMPTY", false),
        ("NOT (b = 1) AND ALL_OTHER_PLACES_EMPTY", false),
        ("(a=1 AND ALL_OTHER_PLACES_EMPTY) OR (b=1 AND ALL_OTHER_PLACES_EMPTY)", false),
        ("TRUE", false),
    ] {
        let sheet = sheet(&format!("PLACE a, b; INITIALMARKING a; FINALCONDITION {condition};"));
        assert_eq!(
            (sheet.declares_final, sheet.ignored.is_empty()),
            (is_kept, is_kept),
            "{condition}"
        );
        assert_eq!(place(&sheet, "b").final_tokens, u64::from(is_kept));
    }
}

#[test]
fn tina_has_quoted_names_and_special_arcs() {
    let sheet = sheet(sample("lift.net"));
    let arcs = "down: top > ground; up: ?power !alarm*2000 ground*2 > top; ground=2";
    assert_eq!((summary(&sheet).as_str(), sheet.name.as_str()), (arcs, "lift {1}"));
    assert_eq!((action(&sheet, "up"), action(&sheet, "down")), (Some("go up"), None));
    assert_eq!(sheet.ignored, ["time", "priorities"]);
    assert!(load("tr t [0,w[ a -> b").warnings.is_empty());
}

#[test]
fn a_tina_declaration_runs_from_keyword_to_keyword_whatever_the_lines() {
    let sheet = sheet("tr t a\n  {pl} ->\n  b pl a (2) tr u b -> a");
    assert_eq!(summary(&sheet), "t: a pl > b; u: b > a; a=2");
}

#[test]
fn a_tina_drawing_keeps_its_curves() {
    let sheet = sheet(sample("lift.ndr"));
    assert_eq!(summary(&sheet), "down: ?top >; up: ground*2 > top; ground=2");
    assert_eq!(
        (action(&sheet, "up"), place(&sheet, "top").name.as_str()),
        (Some("go up"), "étage")
    );
    // It leaves downwards and arrives from the right, so it stays below the straight line.
    assert!(bends(&sheet).len() == 2 && bends(&sheet).iter().all(|it| it.x + it.y > 410.0));
}

#[test]
fn apt_sections_come_in_any_order() {
    let sheet = sheet(sample("mill.apt"));
    assert_eq!(summary(&sheet), "grind: wheat*3 > flour; idle: >; wheat=4");
    assert_eq!((action(&sheet, "grind"), place(&sheet, "flour").final_tokens), (Some("work"), 1));
}

#[test]
fn transition_systems_keep_their_initial_state_and_labels() {
    for (name, initial, event) in
        [("door.apt", "open", "schließen"), ("door.aut", "1", r#"shut(a, "é")"#)]
    {
        let loaded = load(sample(name));
        let system = loaded.project.systems[0].to_system();
        assert_eq!((system.states[0].as_str(), system.graph.edge_count()), (initial, 2));
        assert_eq!(system.events, [event, "push"]);
        assert!(loaded.warnings.is_empty());
    }
    let one_line = load("des (0,2,2) (0, f(1,2), 1) (1, \"g(1,2)(3)\", 0)").project;
    assert_eq!(one_line.systems[0].to_system().events, ["f(1,2)", "g(1,2)(3)"]);
    let warnings = load("des (0, 9, 4000000000)\n(0, a, 1)").warnings;
    assert!(warnings[0].ends_with("but the file holds 1 edge and 2 states."));
}

#[test]
fn the_encoding_and_the_line_ends_make_no_difference() {
    for (name, text) in SAMPLES {
        let clean = load(text);
        let units = || text.encode_utf16();
        let variants: [Vec<u8>; 7] = [
            format!("\u{FEFF}{text}").into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            format!("\n \n{}\n\n", text.replace('\n', " \n\n")).into(),
            [0xFEFF].into_iter().chain(units()).flat_map(u16::to_le_bytes).collect(),
            units().flat_map(u16::to_be_bytes).collect(),
            "\u{FEFF}"
                .chars()
                .chain(text.chars())
                .flat_map(|it| u32::from(it).to_le_bytes())
                .collect(),
        ];
        for (number, variant) in variants.into_iter().enumerate() {
            let loaded = load(variant);
            assert_eq!(
                (loaded.project, &loaded.warnings),
                (clean.project.clone(), &clean.warnings),
                "{name} {number}"
            );
        }
        let (legacy, _, is_lossy) = encoding_rs::WINDOWS_1252.encode(text);
        if !text.is_ascii() && !is_lossy {
            let loaded = load(legacy);
            assert_eq!(loaded.project, clean.project, "{name}");
            assert!(loaded.warnings.iter().any(|it| it.contains("Windows-1252")));
        }
    }
}

#[test]
fn a_declared_code_page_is_followed() {
    let text = r#"<?xml version="1.0" encoding="windows-1251"?><pnml><net><place id="место"/></net></pnml>"#;
    let loaded = load(encoding_rs::WINDOWS_1251.encode(text).0);
    assert!(loaded.project.nets[0].has_node(&"место".into()) && loaded.warnings.is_empty());
}
