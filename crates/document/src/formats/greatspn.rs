//! GreatSPN's `.PNPRO`. Each page that holds a net without colours becomes a net.

use kurbo::{Point, Vec2};
use refinet_core::net::ArcKind;
use refinet_core::words::quoted;
use roxmltree::Node;

use super::constants::Constants;
use super::draft::{Draft, repeated};
use super::error::excerpt;
use super::table::{Entry, Reader};
use super::xml::{
    Vocabulary, Words, child, children, elements, error_at, own_text, point, required, tag,
};
use super::{ReadError, Reading, foreign, limits};
use crate::model::{Aside, Place, Sheet, Transition};

pub(super) const FORMAT: Entry = Entry {
    reader: Some(Reader::Xml {
        recognises: |root| tag(root) == "project" && child(root, "gspn").is_some(),
        read,
        vocabulary: &VOCABULARY,
    }),
    ..Entry::new("GreatSPN", &["PNPRO", "pnpro"])
};

const VOCABULARY: Vocabulary = Vocabulary {
    words: &[
        Words { elements: "project", attributes: "version", children: "gspn+" },
        Words {
            elements: "gspn",
            attributes: "*-cmd view-rates view-names zoom",
            children: "nodes edges",
        },
        Words {
            elements: "nodes",
            attributes: "",
            children: "place+ transition+ constant+ template+",
        },
        Words { elements: "edges", attributes: "", children: "arc+" },
        Words { elements: "place", attributes: "marking domain type partition", children: "" },
        Words {
            elements: "transition",
            attributes: "type delay nservers priority weight guard rotation height",
            children: "",
        },
        Words {
            elements: "constant template",
            attributes: "consttype type value domain last-binding",
            children: "",
        },
        Words {
            elements: "arc",
            attributes: "head tail kind type mult multiplicity broken *-k *-magnet",
            children: "",
        },
    ],
    closed: "point text-box color-class color-var resource-list measures dta algebra algebra2 \
             multinet unfolding",
    attributes: "name x y *-x *-y magnets alt-name-fn shown-as text-size superposition-tags",
};

/// GreatSPN's unit is the radius of a place.
const SCALE: f64 = 18.0;

fn read(root: Node<'_, '_>, reading: &mut Reading) -> Result<Vec<Sheet>, ReadError> {
    limits::NETS.check(children(root, "gspn").count())?;
    let (mut sheets, mut first_refusal) = (Vec::new(), None);
    for page in elements(root) {
        let name = quoted(page.attribute("name").unwrap_or_default());
        match tag(page) {
            "gspn" => match net(page, reading) {
                Ok(sheet) => sheets.push(sheet),
                Err(refusal) => {
                    reading.meter.budget.check()?;
                    reading.warn(format!("The page {name} is left out: {refusal}."));
                    first_refusal.get_or_insert(refusal);
                }
            },
            "algebra" | "algebra2" | "multinet" | "unfolding" => {
                reading.leave_out(format!("the page {name}, which GreatSPN computes from others"));
            }
            "dta" => reading.leave_out("timed automata"),
            "measures" => reading.leave_out("measures"),
            _ => {}
        }
    }
    first_refusal.filter(|_| sheets.is_empty()).map_or(Ok(sheets), Err)
}

fn net(page: Node<'_, '_>, reading: &mut Reading) -> Result<Sheet, ReadError> {
    let nodes = || child(page, "nodes").into_iter().flat_map(elements);
    let says = |node: Node<'_, '_>, name| node.attribute(name).is_some_and(|it| !it.is_empty());
    if nodes().any(|it| tag(it) == "place" && says(it, "domain")) {
        return Err(foreign::unsupported("a coloured GreatSPN net", "export it as PNML"));
    }
    if nodes().any(|it| matches!(it.attribute("type"), Some("CONTINUOUS" | "CONT"))) {
        return Err(ReadError::new("it is a fluid net, whose places hold no whole tokens"));
    }
    let (mut draft, mut constants) = (Draft::default(), Constants::default());
    page.attribute("name").unwrap_or_default().clone_into(&mut draft.sheet.name);
    for node in nodes().filter(|it| matches!(tag(*it), "constant" | "template")) {
        let name = required(node, "name")?;
        let bound = node.attribute("last-binding").filter(|it| !it.is_empty());
        if let Some(value) = bound.filter(|_| node.attribute("type") == Some("INTEGER")) {
            reading.warn(format!("The parameter {} has its last value, {value}.", quoted(name)));
        }
        constants.0.extend(node.attribute("value").or(bound).map(|it| (name.into(), it.into())));
    }
    for node in nodes() {
        reading.meter.step((node.range().start, node.document().input_text().len()))?;
        match tag(node) {
            "place" | "transition" => {
                let name = required(node, "name")?;
                add_node(&mut draft, node, name, &constants).map_err(|it| error_at(node, it))?;
            }
            "text-box" => draft.note(&own_text(node), at(node, Vec2::ZERO).unwrap_or_default()),
            _ => {}
        }
    }
    let ranks = nodes().filter(|it| tag(*it) == "transition").map(|it| {
        (it.attribute("type") == Some("IMM")).then(|| it.attribute("priority").unwrap_or("1"))
    });
    if foldhash::HashSet::from_iter(ranks).len() > 1 {
        draft.ignore("the priority of immediate transitions");
    }
    for node in child(page, "edges").into_iter().flat_map(|it| children(it, "arc")) {
        reading.meter.step((node.range().start, node.document().input_text().len()))?;
        add_arc(&mut draft, node, &constants).map_err(|cause| error_at(node, cause))?;
    }
    draft.finish_drawn(reading)
}

/// A node's position is its top left corner.
fn at(node: Node<'_, '_>, to_centre: Vec2) -> Option<Point> {
    Some(((point(node, "x", "y")? + to_centre).to_vec2() * SCALE).round().to_point())
}

fn add_node(
    draft: &mut Draft,
    node: Node<'_, '_>,
    name: &str,
    constants: &Constants,
) -> Result<(), String> {
    if draft.find(name).is_some() {
        return Err(repeated(name));
    }
    let value = |name| node.attribute(name).map(str::trim).filter(|it| !it.is_empty());
    if tag(node) == "place" {
        let tokens = value("marking").map_or(Ok(0), |it| constants.count(it))?;
        let centre = at(node, Vec2::new(1.0, 1.0)).unwrap_or_default();
        return draft.add_place(name, Place { tokens, ..Place::new(name, centre) }).map(drop);
    }
    let (timing, attribute, width) = match value("type") {
        Some("IMM") => (Aside::Weight, "weight", 0.3),
        Some("GEN") => (Aside::Delay, "delay", 0.9),
        Some("EXP") | None => (Aside::Rate, "delay", 0.9),
        Some(other) => return Err(format!("the transition type {} is unknown", excerpt(other))),
    };
    let centre = at(node, Vec2::new(width / 2.0, 1.0)).unwrap_or_default();
    let index = draft.add_transition(name, Transition::new(name, centre))?;
    draft.set_aside(index, timing, value(attribute).unwrap_or("1.0"));
    if value("guard").is_some_and(|it| it != "True") {
        draft.ignore("guards");
    }
    Ok(())
}

fn add_arc(draft: &mut Draft, node: Node<'_, '_>, constants: &Constants) -> Result<(), String> {
    let end = |attribute| {
        let id = node.attribute(attribute).unwrap_or_default();
        let missing = || format!("this <arc> refers to {}, which does not exist", quoted(id));
        draft.find(id).ok_or_else(missing)
    };
    let (from, to) = (end("tail")?, end("head")?);
    let special = match node.attribute("kind").or(node.attribute("type")) {
        Some("INPUT" | "OUTPUT" | "INPUT_OR_OUTPUT") | None => None,
        Some("INHIBITOR") => Some(ArcKind::Inhibitor),
        Some(other) => return Err(format!("the arc type {} is unknown", excerpt(other))),
    };
    let weight = node.attribute("mult").or(node.attribute("multiplicity"));
    let weight = weight.filter(|it| !it.is_empty()).map_or(Ok(1), |it| constants.count(it))?;
    let bends = children(node, "point").filter_map(|it| at(it, Vec2::ZERO));
    draft.join(from, to, special, weight, bends.collect())
}
