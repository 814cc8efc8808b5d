//! Bad input, and the limits.

use refinet_core::Budget;

use super::{load, refusal, sample};
use crate::formats::{limits, read};

fn pnml(content: &str) -> String {
    format!("<pnml><net>\n{content}</net></pnml>")
}

#[track_caller]
fn refuses(cases: &[(&str, &str)]) {
    for (text, cause) in cases {
        let message = refusal(text);
        assert!(message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn what_is_no_net_is_refused_as_what_it_is() {
    refuses(&[
        ("", "empty"),
        ("// nothing\n", "empty"),
        (r#"<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL"/>"#, "BPMN"),
        ("<log><trace/></log>", "event log"),
        ("<pnml/>", "holds no net"),
        ("<net><edge/><junction/></net>", "no place or transition"),
        (&pnml("<task/>"), "no place or transition"),
        ("net profit", "no place or transition"),
        (r#"{"a": "b"}"#, "JSON"),
        ("digraph g { a -> b }", "Graphviz"),
        ("Dear colleague,", "not a Petri net"),
        ("%PDF-1.7", "PDF"),
        ("PLACE\0\0\u{1}", "binary"),
        ("()", "not a Refinet project"),
        (&pnml(r#"<place id="p"><hlinitialMarking/></place>"#), "high-level"),
    ]);
}

#[test]
fn a_fault_is_shown_with_its_line_and_column() {
    let marked = |tokens| pnml(&format!(r#"<place id="p" initialMarking="{tokens}"/>"#));
    refuses(&[
        (
            &pnml(r#" <place id="p"/><transition id="p"/>"#),
            "line 2, column 17: the id “p” is used twice",
        ),
        (
            &pnml(r#"<place id="p"/><arc source="p" target="q"/>"#),
            "column 16: this <arc> refers to “q”",
        ),
        (&pnml(r#"<place id="p"/><arc source="p" target="p"/>"#), "nodes of the same kind"),
        (&pnml(r#"<referencePlace id="a" ref="b"/><referencePlace id="b" ref="a"/>"#), "cycle"),
        (&pnml("<place></page>"), "line 2, column 8: broken XML"),
        (&marked("-1"), "found “-1”"),
        (&marked("1.000"), "found “1.000”"),
        (&marked("18446744073709551616"), "more than can be counted"),
        ("PLACE é;\nMARKING é, q;", "line 2, column 12: no place is named “q”"),
        ("PLACE a; MARKING a: 18446744073709551615, a;", "more than can be counted"),
        ("PLACE a; MARKING a;\n { open", "line 2, column 2: this comment is never closed"),
        ("net n\ntr t a b\npl a", "line 3, column 1: expected “->”, found “pl”"),
        (
            "tr t a -> pl\ntr u -> a",
            "line 2, column 1: expected a name, in braces if it is a keyword",
        ),
        ("pl a (1)\npl {b", "line 2, column 4: this { is never closed"),
        ("p 1 1 a 0 n\ne a b 1 n\nh n", "line 2, column 5"),
        (".type PN\n.places a\n.initial_marking {b}", "line 3, column 19: no place is named “b”"),
        (".type LTS .states a", "no state is marked as initial"),
        (".type LTS .places a", "mixes a net and a transition system"),
        ("des (0, 1, 2)\n(0, a, x)", "line 2, column 8: expected a whole number"),
        ("(version: 1,\n nets: [(nmae: \"a\")])", "line 2, column 10"),
    ]);
}

#[test]
fn a_stray_byte_in_utf_8_is_shown_and_not_taken_for_a_code_page() {
    let message = refusal(["pl é\npl a".as_bytes(), &[0xE9]].concat());
    assert_eq!(message, "line 2, column 5: this is not valid UTF-8");
}

#[test]
fn a_file_that_is_cut_off_says_so() {
    for name in ["standard.pnml", "mill.lola", "shop.owfn", "door.aut", "version-1.ron"] {
        let text = sample(name).trim_end();
        let message = refusal(&text[..text.len() - 1]);
        assert!(message.contains("cut off"), "{name}: {message}");
    }
    assert!(refusal(sample("lift.ndr").replace("h lift", "")).contains("cut off"));
}

#[test]
fn entities_are_plain_text_and_never_fetched() {
    let with = |entities: &str, name: &str| {
        format!("<!DOCTYPE pnml [{entities}]>{}", pnml(&format!(r#"<place id="{name}"/>"#)))
    };
    assert!(
        load(with(r#"<!ENTITY e "caf&#233;">"#, "&e;")).project.nets[0].has_node(&"café".into())
    );
    assert!(
        load(format!(r#"<!DOCTYPE pnml SYSTEM "absent.dtd">{}"#, pnml(""))).warnings.is_empty()
    );
    let long = format!(r#"<!ENTITY e "{}">"#, "x".repeat(10_000));
    refuses(&[
        (&with(r#"<!ENTITY e SYSTEM "other.xml">"#, "&e;"), "external entity"),
        (&with(r#"<!ENTITY a "x"><!ENTITY b "&a;&a;">"#, "&b;"), "entity expansion"),
        (&with(&long, &"&e;".repeat(2000)), "bytes of expanded entities"),
    ]);
}

#[test]
fn nesting_and_size_are_limited() {
    let pages = |depth| pnml(&("<page>".repeat(depth) + &"</page>".repeat(depth)));
    assert_eq!(load(pages(limits::NESTING.most - 2)).project.nets.len(), 1);
    let attributes: String = (0..2000).map(|number| format!(" a{number}=''")).collect();
    refuses(&[
        (&pages(20_000), "128 levels of nesting"),
        (&format!("(nets: {}", "[".repeat(20_000)), "128 levels of nesting"),
        (&pnml(&format!("<place{attributes}/>")), "1,000 attributes"),
        (&format!("<pnml>{}</pnml>", "<net/>".repeat(1001)), "1,000 nets"),
    ]);
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(limits::BYTES.most as u64 + 1).unwrap();
    let message = read(file.path(), &Budget::default()).unwrap_err().to_string();
    assert!(message.ends_with("over the limit of 1,073,741,824 bytes"), "{message}");
}
