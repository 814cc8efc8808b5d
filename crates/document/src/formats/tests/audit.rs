//! Nothing that a file holds is passed over in silence.

use super::{SAMPLES, load, refusal, sample, sheet, summary, try_load, written};
use crate::formats::Format;

fn pnml(place: &str, arc: &str) -> String {
    format!(
        r#"<pnml><net><place id="p">{place}</place><transition id="t"/>
        <arc source="p" target="t">{arc}</arc></net></pnml>"#
    )
}

/// Whatever the format, an unknown child or attribute of a node or an arc marks every verdict.
#[test]
fn an_unknown_word_at_any_node_or_arc_is_reported() {
    let bearers = "net place transition trans arc inputArc node edge task sequenceFlow subProcess";
    let mut tried = 0;
    for (name, text) in SAMPLES.iter().filter(|it| it.1.starts_with('<')) {
        assert!(!load(text).warnings.concat().contains("unknown"), "{name}");
        let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
        let document = roxmltree::Document::parse_with_options(text, options).unwrap();
        for node in document.descendants() {
            let (tag, span) = (node.tag_name().name(), node.range());
            if !bearers.split(' ').any(|it| it == tag) {
                continue;
            }
            let (head, rest) = text.split_at(span.start + 1 + tag.len());
            let with_child = match text[..span.end].strip_suffix("/>") {
                Some(open) => format!("{open}><oddity/></{tag}>{}", &text[span.end..]),
                None => {
                    let (before, after) = text.split_at(span.end - tag.len() - "</>".len());
                    format!("{before}<oddity/>{after}")
                }
            };
            for changed in [format!("{head} oddity='1'{rest}"), with_child] {
                let told = try_load(&changed).map(|it| it.project.nets[0].ignored.concat());
                assert!(told.unwrap_or_else(|it| it).contains("oddity"), "{name}: {changed}");
                tried += 1;
            }
        }
    }
    assert!(tried > 150, "{tried}");
}

#[test]
fn tokens_and_kinds_of_arc_may_be_nested_elements() {
    let marking = "<initialMarking><multiset><item><value><token/></value>\
        <multiplicity>3</multiplicity></item></multiset></initialMarking>";
    let weight = "<inscription><multiarc><value><token/></value><value><token/></value>\
        </multiarc></inscription>";
    assert_eq!(summary(&sheet(&pnml(marking, weight))), "t: p*2 >; p=3");
    for (kind, read) in [("inhibitor", "t: !p >"), ("test", "t: ?p >")] {
        assert_eq!(
            summary(&sheet(&pnml("", &format!("<inscription><{kind}/></inscription>")))),
            read
        );
    }
}

#[test]
fn what_hides_in_a_marking_or_an_inscription_is_refused() {
    for (place, arc, cause) in [
        ("<initialMarking><several/></initialMarking>", "", "<several> in <initialMarking>"),
        ("", "<inscription><text>1</text><twice/></inscription>", "<twice> in <inscription>"),
        ("", "<inscription><variable>x</variable></inscription>", "SNAKES"),
        ("", "<inscription><text>1</text><value>2</value></inscription>", "contradicts"),
        ("", "<type value='flush'/>", "the arc type “flush” is unknown"),
    ] {
        let message = refusal(pnml(place, arc));
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_broken_note_or_position_does_not_cost_the_net() {
    let place = r#"<graphics><position x="left"/></graphics>"#;
    let text =
        pnml(place, place).replace("</net>", r#"<labels x="5"><text>hi</text></labels></net>"#);
    let loaded = load(text);
    assert_eq!((summary(&loaded.project.nets[0]).as_str(), loaded.warnings.len()), ("t: p >", 0));
}

#[test]
fn slips_whose_meaning_is_plain_are_accepted() {
    let sheet = sheet(&pnml("<!-- a -- b ---><name><text>R & D</text></name>", ""));
    assert_eq!(sheet.title(&"p".into()), "R & D");
}

#[test]
fn a_net_in_another_format_is_called_a_net() {
    for text in [
        r#"{"places": [], "transitions": []}"#,
        "<TPN><place/></TPN>",
        "PEP\nPetriBox",
        "|0|\n|\nf 0 2",
        "<model><place/><transition/></model>",
        &sample("queue.PNPRO").replace(r#"name="served""#, r#"name="served" domain="C""#),
    ] {
        let message = refusal(text);
        assert!(message.contains("which Refinet cannot read; "), "{message}");
    }
}

#[test]
fn exported_ids_are_xml_names_and_the_originals_come_back() {
    let project = load(sample("latch.g")).project;
    let file = written(Format::Pnml, &project).text;
    let document = roxmltree::Document::parse(&file).unwrap();
    let ids = Vec::from_iter(document.descendants().filter_map(|it| it.attribute("id")));
    for id in &ids {
        assert!(id.starts_with(|it: char| it.is_alphabetic() || it == '_'), "{id}");
        assert!(id.chars().all(|it| it.is_alphanumeric() || "_-.".contains(it)), "{id}");
        assert_eq!(ids.iter().filter(|other| *other == id).count(), 1, "{id}");
    }
    assert_eq!(summary(&sheet(&file)), summary(&project.nets[0]));
}
