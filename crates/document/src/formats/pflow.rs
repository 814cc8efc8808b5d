//! PNEditor's `.pflow`, with the timed transitions and read arcs of the editors derived from it.

use foldhash::HashMap;
use kurbo::Point;
use refinet_core::net::ArcKind;
use refinet_core::words::quoted;
use roxmltree::Node;

use super::draft::{Draft, End, repeated};
use super::error::excerpt;
use super::table::{Entry, Reader};
use super::text::{coordinate, count};
use super::xml::{Vocabulary, Words, child, children, error_at, own_text, tag};
use super::{ReadError, Reading};
use crate::model::{Aside, Place, Sheet, Transition};

pub(super) const FORMAT: Entry = Entry {
    reader: Some(Reader::Xml {
        recognises: |root| {
            tag(root) == "document"
                && ["subnet", "place", "transition"].iter().any(|it| child(root, it).is_some())
        },
        read,
        vocabulary: &VOCABULARY,
    }),
    ..Entry::new("PNEditor", &["pflow"])
};

const VOCABULARY: Vocabulary = Vocabulary {
    words: &[
        Words {
            elements: "document subnet",
            attributes: "",
            children: "place+ transition+ arc+ subnet+ referencePlace+ referenceArc+ left top",
        },
        Words { elements: "place", attributes: "", children: "tokens isStatic static" },
        Words {
            elements: "transition",
            attributes: "",
            children: "timed rate stochasticProperties guard enableWhenTrue automatic informed",
        },
        Words {
            elements: "arc",
            attributes: "",
            children: "type sourceId destinationId multiplicity realSourceId realDestinationId",
        },
        Words { elements: "referencePlace", attributes: "", children: "connectedPlaceId" },
        Words { elements: "referenceArc", attributes: "", children: "placeId subnetId" },
    ],
    closed: "id x y label breakPoint roles stochasticProperties",
    attributes: "",
};

struct Net<'a, 'i> {
    draft: Draft,
    /// From each reference place to the place that it stands for, which may be another such.
    references: HashMap<String, String>,
    arcs: Vec<Node<'a, 'i>>,
}

fn read(root: Node<'_, '_>, reading: &mut Reading) -> Result<Vec<Sheet>, ReadError> {
    let (draft, references, arcs) = Default::default();
    let mut net = Net { draft, references, arcs };
    // The whole net is usually the one subnet of the document.
    let is_wrapper = children(root, "subnet").count() == 1
        && ["place", "transition", "arc"].iter().all(|it| child(root, it).is_none());
    let top = child(root, "subnet").filter(|_| is_wrapper).unwrap_or(root);
    net.draft.sheet.name = field(top, "label");
    net.subnet(top, reading)?;
    for arc in std::mem::take(&mut net.arcs) {
        reading.meter.step((0, 1))?;
        net.arc(arc).map_err(|cause| error_at(arc, cause))?;
    }
    if child(root, "roles").is_some_and(|roles| child(roles, "role").is_some()) {
        reading.leave_out("roles");
    }
    Ok(vec![net.draft.finish_drawn(reading)?])
}

fn field(node: Node<'_, '_>, name: &str) -> String {
    child(node, name).map(own_text).unwrap_or_default()
}

fn position(node: Node<'_, '_>) -> Option<Point> {
    Some(Point::new(coordinate(&field(node, "x"))?, coordinate(&field(node, "y"))?))
}

fn id(node: Node<'_, '_>) -> Result<String, String> {
    let id = field(node, "id");
    if id.is_empty() { Err(format!("this <{}> has no <id>", tag(node))) } else { Ok(id) }
}

impl<'a, 'i> Net<'a, 'i> {
    fn subnet(&mut self, subnet: Node<'a, 'i>, reading: &mut Reading) -> Result<(), ReadError> {
        for node in super::xml::elements(subnet) {
            reading.meter.step((node.range().start, node.document().input_text().len()))?;
            let added = match tag(node) {
                "place" => self.place(node, position(node).unwrap_or_default()),
                "transition" => self.transition(node, position(node).unwrap_or_default()),
                "referencePlace" => id(node).map(|id| {
                    self.references.insert(id, field(node, "connectedPlaceId"));
                }),
                _ => Ok(()),
            };
            added.map_err(|cause| error_at(node, cause))?;
        }
        self.arcs.extend(children(subnet, "arc"));
        let outer = self.draft.page;
        for inner in children(subnet, "subnet") {
            self.draft.open_page(field(inner, "label"), outer, position(inner));
            self.subnet(inner, reading)?;
        }
        self.draft.page = outer;
        Ok(())
    }

    fn free_id(&self, node: Node<'_, '_>) -> Result<String, String> {
        let id = id(node)?;
        if self.draft.find(&id).is_some() { Err(repeated(&id)) } else { Ok(id) }
    }

    fn place(&mut self, node: Node<'_, '_>, at: Point) -> Result<(), String> {
        let tokens = child(node, "tokens").map_or(Ok(0), |it| count(&own_text(it)))?;
        let place = Place { tokens, ..Place::new(field(node, "label"), at) };
        self.draft.add_place(&self.free_id(node)?, place).map(drop)
    }

    fn transition(&mut self, node: Node<'_, '_>, at: Point) -> Result<(), String> {
        let transition = Transition::new(field(node, "label"), at);
        let index = self.draft.add_transition(&self.free_id(node)?, transition)?;
        if field(node, "timed") == "true" {
            self.draft.set_aside(index, Aside::Rate, &field(node, "rate"));
        }
        if !matches!(field(node, "guard").as_str(), "" | "none") {
            self.draft.ignore("guards");
        }
        Ok(())
    }

    /// Also tells whether the node is drawn on the arc's own subnet.
    fn end(&self, arc: Node<'_, '_>, name: &str) -> Result<(End, bool), String> {
        let id = field(arc, name);
        let chain = std::iter::successors(Some(&id), |id| self.references.get(*id));
        let found = chain.take(super::limits::NESTING.most).find_map(|id| self.draft.find(id));
        let missing = || format!("this <arc> refers to {}, which does not exist", quoted(&id));
        Ok((found.ok_or_else(missing)?, !self.references.contains_key(&id)))
    }

    fn arc(&mut self, arc: Node<'_, '_>) -> Result<(), String> {
        let (from, to) = (self.end(arc, "sourceId")?, self.end(arc, "destinationId")?);
        let special = match field(arc, "type").as_str() {
            "" | "regular" => None,
            "inhibitor" => Some(ArcKind::Inhibitor),
            "reset" => Some(ArcKind::Reset),
            "read" => Some(ArcKind::Read),
            other => return Err(format!("the arc type {} is unknown", excerpt(other))),
        };
        let weight = child(arc, "multiplicity").map_or(Ok(1), |it| count(&own_text(it)))?;
        let bends = children(arc, "breakPoint").filter(|_| from.1 && to.1).filter_map(position);
        self.draft.join(from.0, to.0, special, weight, bends.collect())
    }
}
