use refinet_core::Budget;
use refinet_core::colour::StateSpace;

use super::write::write;
use crate::colour::check;
use crate::formats::from_bytes;
use crate::model::Sheet;

fn parsed(text: &str) -> Result<(Sheet, Vec<String>), String> {
    let loaded = from_bytes(text.into(), "net", &Budget::default()).map_err(|it| it.to_string())?;
    Ok((Sheet { id: Default::default(), ..Sheet::clone(&loaded.project.nets[0]) }, loaded.warnings))
}

fn file(body: &str) -> Result<(Sheet, Vec<String>), String> {
    let globbox = r#"<globbox><color><id>N</id><int><with><ml>0</ml><ml>9</ml></with></int></color>
        <color><id>R</id><real/></color><var><type><id>N</id></type><id>n</id><id>m</id></var></globbox>"#;
    parsed(&format!("<workspaceElements><cpnet>{globbox}{body}</cpnet></workspaceElements>"))
}

fn place(id: &str, tokens: &str) -> String {
    format!(
        r#"<place id="{id}"><posattr x="10" y="20"/><text>{id}</text><type><text>N</text></type><initmark><text>{tokens}</text></initmark></place>"#
    )
}

fn arc(way: &str, place: &str, expression: &str) -> String {
    format!(
        r#"<arc orientation="{way}"><transend idref="t"/><placeend idref="{place}"/><annot><text>{expression}</text></annot></arc>"#
    )
}

fn size(sheet: &Sheet) -> (usize, usize) {
    let net = check(sheet, &Budget::default()).unwrap().usable().unwrap();
    let space = StateSpace::of(&net, &Budget::default());
    (space.graph().state_count(), space.graph().edge_count())
}

#[test]
fn substitution_transitions_and_fusion_sets_are_flattened() {
    let top = [place("a", "1"), place("b", ""), place("c", ""), place("count", "0")].concat();
    let sub = [place("in", "1"), place("out", ""), place("tally", "0")].concat();
    let arcs = [
        arc("PtoT", "in", "n"),
        arc("TtoP", "out", "n + 1"),
        arc("TtoP", "tally", "n"),
        arc("BOTHDIR", "tally", "0"),
    ]
    .concat();
    let (sheet, warnings) = file(&format!(
        r#"<page id="top"><pageattr name="Top"/>{top}
        <trans id="s1"><subst subpage="sub" portsock="(in,a)(out,b)"/></trans>
        <trans id="s2"><subst subpage="sub" portsock="(in,b)(out,c)"/></trans></page>
        <page id="sub"><pageattr name="Step"/>{sub}<trans id="t"><text>add
        one</text></trans>{arcs}</page>
        <fusion name="F"><fusion_elm idref="count"/><fusion_elm idref="tally"/></fusion>"#
    ))
    .unwrap();
    assert_eq!(
        sheet.node_ids().map(|it| it.as_str()).collect::<Vec<_>>(),
        ["a", "b", "c", "count", "t", "t.2"]
    );
    assert_eq!((sheet.title(&"t.2".into()), size(&sheet)), ("add one (2)", (3, 2)));
    assert_ne!(sheet.position(&"t".into()), sheet.position(&"t.2".into()));
    assert_eq!(warnings, [""; 0]);
}

/// A transition `t` that takes `n` from `a` and puts `m` on `b`.
fn step(parts: &[(&str, &str)]) -> Result<(Sheet, Vec<String>), String> {
    let parts = parts.iter().map(|(tag, text)| format!("<{tag}><text>{text}</text></{tag}>"));
    let (parts, places) = (String::from_iter(parts), place("a", "1") + &place("b", ""));
    let arcs = arc("PtoT", "a", "n") + &arc("TtoP", "b", "m");
    file(&format!(
        r#"<page id="p"><pageattr name="Top"/>{places}<trans id="t"><text>go</text>{parts}</trans>{arcs}</page>"#
    ))
}

#[test]
fn code_gives_its_outputs_their_values() {
    for (action, ways) in [("n + 1", 1), ("let val k = discrete (1, 3) in k + n end", 3)] {
        let code = format!("input (n); (* output (n) *) output (m); action {action};");
        let (sheet, warnings) = step(&[("cond", "[n > 0]"), ("code", &code)]).unwrap();
        assert_eq!((size(&sheet), warnings.len()), ((1 + ways, ways), 0));
    }
    let (_, warnings) = step(&[("code", "output (m); action TextIO.input 3")]).unwrap();
    assert!(warnings[0].contains("input and output (“TextIO.input”)"), "{warnings:?}");
}

#[test]
fn a_delay_and_a_side_effect_are_set_aside_and_written_back() {
    let parts = [("time", "@+5"), ("code", "action print n;"), ("priority", "P_LOW")];
    let (sheet, _) = step(&parts).unwrap();
    assert_eq!(sheet.ignored, ["time", "the side effects of code segments"]);
    assert_eq!(parsed(&write(&sheet).unwrap().0).unwrap().0.transitions, sheet.transitions);
    assert!(step(&[("code", "input (); output (); action ();")]).unwrap().1.is_empty());
    let (clocked, _) = step(&[("cond", "time () = 3")]).unwrap();
    assert_eq!(clocked.ignored, ["that the clock moves (time() is always 0)"]);
}

#[test]
fn what_would_change_the_behaviour_is_refused_by_name_and_position() {
    let refusal = step(&[("channel", "c!n")]).unwrap_err();
    assert!(refusal.contains("“go” on page “Top” has a channel") && refusal.contains("line 2"));
    let page = |id: &str, sub: &str| {
        format!(r#"<page id="{id}"><trans id="{id}t"><subst subpage="{sub}"/></trans></page>"#)
    };
    for pages in [page("a", "a"), page("a", "b") + &page("b", "b")] {
        assert!(file(&pages).unwrap_err().contains("within itself"));
    }
}

#[test]
fn a_written_file_reads_back_the_same() {
    let declarations = "(* Sets *)\ncolset U = unit with e;\ncolset B = bool with (no, yes);\ncolset N = int with 0..2;\n\
        colset S = string with \"a\"..\"z\" and 0..3;\ncolset C = with red | green;\ncolset I = index i with 1..2;\n\
        colset P = product N * C;\ncolset R = record a : N * b : C;\ncolset V = union One : N + None;\n\
        colset L = list N with 0..2;\ncolset E = subset N by (fn n => n < 2);\ncolset F = subset N with [1];\n\
        colset A = N;\nvar n, m : N;\nfun f x = \"<⊤é>\";\n";
    let mut sheet = Sheet::from_net("net", &"t: a > b".parse().unwrap());
    sheet.declarations = Some(declarations.to_owned());
    sheet.places.change_all(|_, it| {
        (it.colour_set, it.coloured_tokens, it.at) =
            ("N".into(), "1`1".into(), (30.0, -15.0).into())
    });
    sheet.transitions.change_all(|_, it| it.guard = "n > 0 andalso TOP".into());
    sheet.arcs.change_all(|_, it| {
        (it.expression, it.bends) = ("n".into(), vec![(3.0, 6.0).into(), (9.0, 0.0).into()])
    });
    let (text, warnings) = write(&sheet).unwrap();
    assert!(text.is_ascii() && warnings.len() == 1);
    assert_eq!(parsed(&text).unwrap(), (sheet, Vec::new()));
}

#[test]
fn a_plain_net_is_written_with_unit_tokens() {
    let sheet =
        Sheet::from_net("net", &"t: a*2 ?b !c > c; u: c ~b > a; init a*3 b".parse().unwrap());
    assert_eq!(size(&parsed(&write(&sheet).unwrap().0).unwrap().0), size(&sheet));
    assert_eq!(size(&sheet), (3, 2));
}
