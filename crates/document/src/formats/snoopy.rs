//! Snoopy's place/transition nets: plain, extended, stochastic and timed.

use foldhash::HashMap;
use indexmap::IndexMap;
use kurbo::Point;
use refinet_core::net::ArcKind;
use refinet_core::words::quoted;
use roxmltree::Node;

use super::constants::Constants;
use super::draft::{Draft, add, repeated};
use super::table::{Entry, Reader};
use super::xml::{
    Vocabulary, Words, child, children, elements, error_at, own_text, point, required, tag,
};
use super::{ReadError, Reading, foreign, limits};
use crate::model::{Aside, Place, Sheet, Transition};

pub(super) const FORMAT: Entry = Entry {
    also_reads: &["spped", "spept", "spn", "spstochpn", "sptpt"],
    reader: Some(Reader::Xml {
        recognises: |root| tag(root) == "Snoopy",
        read,
        vocabulary: &VOCABULARY,
    }),
    ..Entry::new("Snoopy", &["pn", "xpn"])
};

const VOCABULARY: Vocabulary = Vocabulary {
    words: &[
        Words {
            elements: "Snoopy",
            attributes: "version revision",
            children: "netclass nodeclasses edgeclasses metadataclasses",
        },
        Words { elements: "nodeclasses", attributes: "", children: "nodeclass+" },
        Words { elements: "edgeclasses", attributes: "", children: "edgeclass+" },
        Words { elements: "metadataclasses", attributes: "", children: "metadataclass+" },
        Words { elements: "nodeclass", attributes: "", children: "node+" },
        Words { elements: "edgeclass", attributes: "", children: "edge+" },
        Words { elements: "metadataclass", attributes: "", children: "metadata+" },
        Words {
            elements: "node edge metadata",
            attributes: "logic coarse source target",
            children: "attribute+",
        },
        Words { elements: "attribute", attributes: "type", children: "colList" },
    ],
    closed: "graphics colList",
    attributes: "id net name count",
};

const CLASSES: [&str; 4] =
    ["Petri Net", "Extended Petri Net", "Stochastic Petri Net", "Time Petri Net"];
/// The attributes that are read, or say nothing of behaviour.
const KNOWN: [&str; 9] = [
    "Name",
    "ID",
    "Comment",
    "Logic",
    "Marking",
    "MarkingList",
    "Multiplicity",
    "Fixed",
    "Node Type",
];
const TIMINGS: [(&str, Aside); 6] = [
    ("FunctionList", Aside::Rate),
    ("DelayList", Aside::Delay),
    ("PeriodicList", Aside::Delay),
    ("Duration", Aside::Delay),
    ("Interval", Aside::Interval),
    ("IntervalList", Aside::Interval),
];

/// A page of the drawing. A coarse node stands for one.
#[derive(Default)]
struct Subnet<'a, 'i> {
    nodes: Vec<(&'a str, Node<'a, 'i>)>,
    is_read: bool,
}

struct Net<'a, 'i> {
    draft: Draft,
    constants: Constants,
    subnets: IndexMap<&'a str, Subnet<'a, 'i>>,
    /// The subnet of each node.
    homes: HashMap<&'a str, &'a str>,
}

fn read(root: Node<'_, '_>, reading: &mut Reading) -> Result<Vec<Sheet>, ReadError> {
    let class = child(root, "netclass").and_then(|it| it.attribute("name")).unwrap_or_default();
    if !CLASSES.contains(&class) {
        let what = format!("a Snoopy net of the class {}", quoted(class));
        return Err(foreign::unsupported(&what, "export it as an (extended) Petri net"));
    }
    let (draft, constants, subnets, homes) = Default::default();
    let mut net = Net { draft, constants, subnets, homes };
    for (class, data) in members(root, "metadataclasses") {
        match class {
            "Constant Class" | "Constant Class1" => {
                net.constants.0.insert(value(data, "Name"), value(data, "ValueList"));
            }
            "General" => {
                net.draft.sheet.name = value(data, "Name");
                net.draft.sheet.description = value(data, "Description");
            }
            "Comment" if subnet(data) == "1" => {
                net.draft.note(&value(data, "Comment"), position(data).unwrap_or_default());
            }
            "Function Class" | "Plot" | "Simulation Properties" | "Simulation Results" => {}
            other => reading.leave_out(format!("Snoopy’s {} items", quoted(other))),
        }
    }
    for (class, node) in members(root, "nodeclasses") {
        net.subnets.entry(subnet(node)).or_default().nodes.push((class, node));
    }
    net.subnets.sort_by_cached_key(|id, _| *id != "1");
    for id in Vec::from_iter(net.subnets.keys().copied()) {
        net.subnet(id, 0, reading)?;
    }
    for (class, edge) in members(root, "edgeclasses") {
        reading.meter.step((edge.range().start, edge.document().input_text().len()))?;
        net.edge(class, edge).map_err(|cause| error_at(edge, cause))?;
    }
    Ok(vec![net.draft.finish_drawn(reading)?])
}

/// The nodes, edges or other data, each with the name of its class.
fn members<'a, 'i>(
    root: Node<'a, 'i>,
    list: &str,
) -> impl Iterator<Item = (&'a str, Node<'a, 'i>)> {
    child(root, list).into_iter().flat_map(elements).flat_map(|class| {
        elements(class).map(move |it| (class.attribute("name").unwrap_or_default(), it))
    })
}

fn subnet<'a>(node: Node<'a, '_>) -> &'a str {
    node.attribute("net").unwrap_or("1")
}

/// An attribute's text. One that is a table has a value for each set of values, and the active counts
/// unless it is blank.
fn value(node: Node<'_, '_>, name: &str) -> String {
    let Some(found) = children(node, "attribute").find(|it| it.attribute("name") == Some(name))
    else {
        return String::new();
    };
    let Some(table) = child(found, "colList") else { return own_text(found) };
    let active = table.attribute("active_row").and_then(|it| it.parse().ok()).unwrap_or(0);
    let row = |index: usize| {
        let cells = elements(elements(child(table, "colList_body")?).nth(index)?).skip(1);
        let cells = Vec::from_iter(cells.map(own_text).filter(|it| !it.is_empty()));
        (!cells.is_empty()).then(|| cells.join(", "))
    };
    row(active).or_else(|| row(0)).unwrap_or_default()
}

/// A node is drawn again on each subnet that it borders.
fn graphic<'a, 'i>(node: Node<'a, 'i>) -> Option<Node<'a, 'i>> {
    elements(child(node, "graphics")?).find(|it| subnet(*it) == subnet(node))
}

fn position(node: Node<'_, '_>) -> Option<Point> {
    point(graphic(node)?, "x", "y")
}

impl<'a> Net<'a, '_> {
    fn subnet(
        &mut self,
        id: &'a str,
        depth: usize,
        reading: &mut Reading,
    ) -> Result<(), ReadError> {
        limits::NESTING.check(depth)?;
        let Some(subnet) = self.subnets.get_mut(id).filter(|it| !it.is_read) else { return Ok(()) };
        let nodes = std::mem::take(&mut subnet.nodes);
        subnet.is_read = true;
        let outer = self.draft.page;
        for (class, node) in nodes {
            reading.meter.step((node.range().start, node.document().input_text().len()))?;
            let at = position(node);
            if class.starts_with("Coarse") {
                self.draft.open_page(value(node, "Name"), outer, at);
                self.subnet(node.attribute("coarse").unwrap_or_default(), depth + 1, reading)?;
                self.draft.page = outer;
                continue;
            }
            let own = required(node, "id")?;
            if self.homes.insert(own, id).is_some() {
                return Err(error_at(node, repeated(own)));
            }
            self.node(class, node, own, at.unwrap_or_default()).map_err(|it| error_at(node, it))?;
        }
        Ok(())
    }

    fn node(&mut self, class: &str, node: Node<'_, '_>, id: &str, at: Point) -> Result<(), String> {
        let name = value(node, "Name");
        self.report_unknown(node);
        if class == "Place" {
            let marking = [value(node, "Marking"), value(node, "MarkingList")];
            let marking = marking.iter().find(|it| !it.is_empty());
            let tokens = marking.map_or(Ok(0), |it| self.constants.count(it))?;
            if value(node, "Fixed") == "1" {
                self.draft.ignore("that the marking of some places is fixed");
            }
            return self.draft.add_place(id, Place { tokens, ..Place::new(name, at) }).map(drop);
        }
        if !class.ends_with("Transition") {
            return Err(format!("the class of nodes {} is unknown", quoted(class)));
        }
        let index = self.draft.add_transition(id, Transition::new(name, at))?;
        let is_immediate = class == "Immediate Transition";
        if is_immediate {
            self.draft.ignore("the priority of immediate transitions");
        }
        for (name, timing) in TIMINGS {
            let timing = if is_immediate { Aside::Weight } else { timing };
            let value = Some(value(node, name)).filter(|it| !it.is_empty());
            value.inspect(|value| self.draft.set_aside(index, timing, value));
        }
        Ok(())
    }

    fn report_unknown(&mut self, node: Node<'_, '_>) {
        for name in children(node, "attribute").filter_map(|it| it.attribute("name")) {
            let is_known = KNOWN.contains(&name) || TIMINGS.iter().any(|it| it.0 == name);
            if !is_known && !matches!(value(node, name).as_str(), "" | "0") {
                self.draft.ignore(&format!("the unknown attribute {}", quoted(name)));
            }
        }
    }

    fn edge(&mut self, class: &str, edge: Node<'_, '_>) -> Result<(), String> {
        let ids = ["source", "target"].map(|name| edge.attribute(name).unwrap_or_default());
        let [from, to] = ids.map(|id| {
            let missing = || format!("this <edge> refers to {}, which does not exist", quoted(id));
            self.draft.find(id).ok_or_else(missing)
        });
        let (from, to) = (from?, to?);
        self.report_unknown(edge);
        let weight = Some(value(edge, "Multiplicity")).filter(|it| !it.is_empty());
        let weight = weight.map_or(Ok(1), |it| self.constants.count(&it))?;
        let is_local = ids.iter().all(|id| self.homes.get(id) == Some(&subnet(edge)));
        let points = graphic(edge).filter(|_| is_local).and_then(|it| child(it, "points"));
        let points = points.into_iter().flat_map(elements).filter_map(|it| point(it, "x", "y"));
        // The points include both ends.
        let mut bends: Vec<Point> = points.skip(1).collect();
        bends.pop();
        let special = match class {
            "Edge" => None,
            "Read Edge" => Some(ArcKind::Read),
            "Inhibitor Edge" => Some(ArcKind::Inhibitor),
            "Reset Edge" => Some(ArcKind::Reset),
            "Equal Edge" => {
                self.draft.join(from, to, Some(ArcKind::Inhibitor), add(weight, 1)?, Vec::new())?;
                Some(ArcKind::Read)
            }
            // It lets a rate depend on a place, and does not enable or disable.
            "Modifier Edge" => {
                self.draft.ignore("rates");
                return Ok(());
            }
            other => return Err(format!("the class of edges {} is unknown", quoted(other))),
        };
        self.draft.join(from, to, special, weight, bends)
    }
}
