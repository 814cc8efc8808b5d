//! The files of editors that have a format of their own, and symmetric nets.

use refinet_core::Budget;
use refinet_core::colour::StateSpace;

use super::{load, refusal, sample, sheet, summary, written};
use crate::colour::check;
use crate::formats::Format;
use crate::model::{Aside, Sheet};

fn aside<'a>(sheet: &'a Sheet, id: &str, kind: Aside) -> &'a str {
    &sheet.transitions.get(&id.into()).unwrap().aside[&kind]
}

#[test]
fn pneditor_has_subnets_and_special_arcs() {
    let sheet = sheet(sample("lock.pflow"));
    assert_eq!(summary(&sheet), "3: !1 ~2 >; 7: 1*2 > 2; 1=2");
    assert_eq!((sheet.title(&"1".into()), aside(&sheet, "3", Aside::Rate)), ("écluse", "0.5"));
}

#[test]
fn greatspn_counts_with_constants_and_its_rates_survive_a_save() {
    let project = load(sample("queue.PNPRO")).project;
    for format in [Format::Project, Format::Pnml] {
        let sheet = sheet(&written(format, &project).text);
        assert_eq!(summary(&sheet), "serve: !served*2 waiting*3 > served; waiting=6");
        assert_eq!(aside(&sheet, "serve", Aside::Rate), "0.25");
        assert_eq!(sheet.ignored, ["rates"]);
    }
    let varying = sample("queue.PNPRO").replace(r#"mult="N""#, r##"mult="#served""##);
    assert!(refusal(varying).contains("“#served” is no fixed whole number"));
    let circular = sample("queue.PNPRO").replace(r#"value="3""#, r#"value="N + N""#);
    assert!(refusal(circular).contains("no fixed whole number"));
}

#[test]
fn snoopys_equal_edge_asks_for_just_so_many_tokens() {
    assert_eq!(summary(&sheet(sample("cell.xpn"))), "3: ?1*2 !1*3 > 2; 1=2");
    let row = |value| format!("<colList_row><c>set</c><c>{value}</c><c/></colList_row>");
    let constant = format!(
        r#"<metadataclasses><metadataclass name="Constant Class"><metadata>
        <attribute name="Name">N</attribute><attribute name="ValueList"><colList active_row="1">
        <colList_body>{}{}</colList_body></colList></attribute></metadata></metadataclass>
        </metadataclasses></Snoopy>"#,
        row("4"),
        row("")
    );
    let named = sample("cell.xpn").replacen("[2]", "[N]", 1).replace("</Snoopy>", &constant);
    assert!(summary(&sheet(&named)).ends_with("1=4"));
    let continuous = sample("cell.xpn").replace("Extended", "Continuous");
    assert!(refusal(continuous).contains("“Continuous Petri Net”, which Refinet cannot read"));
}

#[test]
fn woflan_has_labels_and_places_that_are_declared_late() {
    let sheet = sheet(sample("claim.tpn"));
    assert_eq!(summary(&sheet), "t_1: filed > closed*2; t_2: filed > closed; filed=1");
    let actions = Vec::from_iter(sheet.transitions.values().map(|it| it.action()));
    assert_eq!(actions, [Some("payé complete"), None]);
    assert!(refusal("trans t in p;").contains("no place is named “p”"));
}

#[test]
fn petrify_puts_a_place_between_two_events() {
    let sheet = sheet(sample("latch.g"));
    assert_eq!(
        summary(&sheet),
        "ack+: <req+,ack+> > idle; req+: <req-/1,req+> > <req+,ack+>; \
         req-/1: idle > <req-/1,req+>; rest: idle > idle; <req-/1,req+>=1"
    );
    let actions = Vec::from_iter(sheet.transitions.values().map(|it| it.action()));
    assert_eq!(actions, [Some("ack+"), Some("req+"), Some("req-"), None]);
    let system = load(".outputs a\n.state graph\ns0 a+ s1 a- s0\n.marking {s1}\n.end").project;
    let system = system.systems[0].to_system();
    assert_eq!((system.states[0].as_str(), system.graph.edge_count()), ("s1", 2));
    assert!(refusal(".graph\na+ b+\n.end").contains("“a+” is not declared"));
}

#[test]
fn a_symmetric_net_is_a_coloured_net() {
    let loaded = load(sample("relay.pnml"));
    assert_eq!(loaded.warnings, [""; 0]);
    let net = check(&loaded.project.nets[0], &Budget::default()).unwrap().usable().unwrap();
    let space = StateSpace::of(&net, &Budget::default());
    assert_eq!((space.graph().state_count(), space.graph().edge_count()), (3, 2));
    let told = &loaded.project.nets[0].arcs.values().last().unwrap().expression;
    assert_eq!(told, "Pair.mult(1`x, (Runner.all() -- 1`x))");
    let strings = sample("relay.pnml").replace("successor", "stringconcatenation");
    assert!(refusal(strings).contains("<stringconcatenation> is no part of a symmetric net"));
}

#[test]
fn yaspers_stores_move_no_tokens() {
    let sheet = sheet(
        r#"<pnml><net><place id="s"><type><text>store</text></type></place><place id="p"/>
        <transition id="t"/><arc source="p" target="t"/><arc source="s" target="t"/></net></pnml>"#,
    );
    assert_eq!((summary(&sheet).as_str(), &sheet.ignored[0][..]), ("t: p >", "data stores"));
}
