//! A net's pages, subprocesses and components, gathered on one sheet.

use foldhash::HashMap;
use kurbo::{Point, Vec2};
use refinet_core::words::quoted;
use roxmltree::Node;

use super::annotations::has_placeholder_marking;
use super::symmetric::Colours;
use super::values::ours;
use crate::formats::draft::{Draft, repeated};
use crate::formats::pages::Placement;
use crate::formats::xml::{child, children, elements, error_at, point, required, tag};
use crate::formats::{ReadError, Reading, geometry};
use crate::model::Sheet;

/// What an id in the file stands for.
#[derive(Clone, Copy)]
pub(super) enum Target<'a> {
    Place(usize),
    Transition(usize),
    Reference(&'a str),
    /// A transition that its subprocess replaces, or a data store. Its arcs move no tokens.
    Expanded,
}

#[derive(Clone, Copy)]
pub(super) struct Known<'a> {
    pub(super) target: Target<'a>,
    pub(super) page: usize,
}

/// An element, with the component and the page that it stands on.
#[derive(Clone, Copy)]
pub(super) struct Found<'a, 'i> {
    pub(super) node: Node<'a, 'i>,
    pub(super) component: usize,
    pub(super) page: usize,
}

pub(super) struct NetReader<'a, 'i, 'r> {
    pub(super) draft: Draft,
    pub(super) reading: &'r mut Reading,
    /// By component and id.
    pub(super) known: HashMap<(usize, &'a str), Known<'a>>,
    /// How many `<page>` and `<net>` elements have been read.
    page_count: usize,
    pub(super) colours: Option<Colours<'a, 'i>>,
    /// The sort of each place of a coloured net.
    pub(super) sorts: HashMap<usize, usize>,
    /// From a node's position in the file to its centre.
    pub(super) to_centre: Vec2,
    pub(super) is_ours: bool,
    /// TAPAAL may give each number of tokens again as a high-level term.
    pub(super) repeats_counts: bool,
    pub(super) token_colour: Option<String>,
    /// TAPAAL's declarations of the nodes that its components share, by name.
    pub(super) shared: HashMap<&'a str, Node<'a, 'i>>,
    pub(super) constants: HashMap<&'a str, &'a str>,
    /// Arcs and transitions, whose ends are looked up once all nodes are known.
    pub(super) pending: Vec<Found<'a, 'i>>,
}

impl<'a, 'i, 'r> NetReader<'a, 'i, 'r> {
    /// `nets` has one element, except for TAPAAL.
    pub(super) fn read(
        root: Node<'a, 'i>,
        nets: &[Node<'a, 'i>],
        reading: &'r mut Reading,
    ) -> Result<Sheet, ReadError> {
        let first = nets[0];
        let declared = |names: &'static [&str]| {
            let declarations = elements(root).filter(|it| names.contains(&tag(*it)));
            declarations.filter_map(|it| Some((it.attribute("name")?, it)))
        };
        let mut reader = Self {
            draft: Draft::default(),
            reading,
            known: HashMap::default(),
            page_count: 0,
            colours: Colours::of(first)?,
            sorts: HashMap::default(),
            to_centre: to_centre(first),
            is_ours: ours(first).is_some(),
            repeats_counts: child(root, "feature")
                .is_some_and(|it| it.attribute("isColored") == Some("false")),
            token_colour: None,
            shared: declared(&["shared-place", "shared-transition"]).collect(),
            constants: declared(&["constant"])
                .filter_map(|(name, it)| Some((name, it.attribute("value")?)))
                .collect(),
            pending: Vec::new(),
        };
        reader.draft.sheet.name = reader.name(first);
        for (component, net) in nets.iter().enumerate() {
            if nets.len() > 1 {
                let name = reader.page_name(*net);
                reader.draft.open_page(name, None, Placement::Apart);
            }
            reader.page(*net, component, false)?;
        }
        reader.draft.page = None;
        let module = first.parent_element().filter(|it| tag(*it) == "module");
        if let Some(ports) = module.and_then(|it| child(it, "ports")) {
            reader.ports(ports)?;
        }
        reader.reading.meter.stage(0.6)?;
        let pending = std::mem::take(&mut reader.pending);
        for (done, &found) in pending.iter().enumerate() {
            reader.reading.meter.step((done, pending.len()))?;
            reader.connect(found)?;
        }
        let holders = [Some(first), child(first, "page"), module, Some(root)];
        if let Some(markings) =
            holders.into_iter().flatten().find_map(|it| child(it, "finalmarkings"))
        {
            reader.final_markings(markings)?;
        }
        if let Some(own) = ours(first) {
            reader.own_settings(own)?;
        }
        reader.draft.sheet.declarations = reader.colours.map(|it| it.declarations);
        let (mut sheet, mut pages) = reader.draft.build(reader.reading)?;
        if reader.is_ours {
            geometry::keep_in_range(&mut sheet, reader.reading);
        } else {
            if has_placeholder_marking(&sheet) {
                sheet.declares_final = false;
                reader.reading.warn("The final marking is empty, which this net can never be, so it counts as not declared.");
            }
            pages.compose(&mut sheet);
            geometry::fit(&mut sheet, reader.reading);
            pages.lift_shared_places(&sheet);
        }
        pages.into_parts(&mut sheet);
        Ok(sheet)
    }

    fn page(
        &mut self,
        page: Node<'a, 'i>,
        component: usize,
        is_subprocess: bool,
    ) -> Result<(), ReadError> {
        let (number, own) = (self.page_count, self.draft.page);
        self.page_count += 1;
        // Each with the transition that stands for it.
        let mut subprocesses: HashMap<&str, Option<Node>> = children(page, "page")
            .filter(|it| has_subprocess(*it))
            .filter_map(|it| Some((it.attribute("id")?, None)))
            .collect();
        for node in elements(page) {
            self.reading.meter.step((node.range().start, node.document().input_text().len()))?;
            let found = Found { node, component, page: number };
            let id = || node.attribute("id").unwrap_or_default();
            match tag(node) {
                // A subprocess repeats the places by which it is entered and left.
                "place" if is_subprocess && self.is_outer_place(found, id()) => {}
                "place" => self.place(found)?,
                "transition" if subprocesses.contains_key(id()) => {
                    subprocesses.insert(id(), Some(node));
                    self.declare(found, Target::Expanded)?;
                }
                "transition" => self.transition(found)?,
                "referencePlace" | "referenceTransition" => {
                    self.declare(found, Target::Reference(required(node, "ref")?))?;
                    self.pending.push(found);
                }
                "arc" | "inputArc" | "outputArc" | "inhibitorArc" | "transportArc" => {
                    self.pending.push(found);
                }
                "labels" => self.note(node),
                _ => self.extra(node, None),
            }
        }
        let has_nodes = elements(page).any(|it| matches!(tag(it), "place" | "transition"));
        for inner in elements(page).filter(|it| matches!(tag(*it), "page" | "net")) {
            if tag(inner) == "page" {
                let shape =
                    inner.attribute("id").and_then(|id| *subprocesses.get(id)?).unwrap_or(inner);
                let placement = match ours(inner).is_some_and(|it| child(it, "folded").is_some()) {
                    is_folded if self.is_ours => Placement::InPlace { is_folded },
                    _ => self.centre(shape).filter(|_| has_nodes).into(),
                };
                self.draft.open_page(self.page_name(shape), own, placement);
            }
            self.page(inner, component, is_subprocess || tag(inner) == "net")?;
            self.draft.page = own;
        }
        Ok(())
    }

    fn page_name(&self, shape: Node<'a, 'i>) -> String {
        let name = Some(self.name(shape)).filter(|it| !it.is_empty() || self.is_ours);
        name.unwrap_or_else(|| shape.attribute("id").unwrap_or_default().to_owned())
    }

    fn is_outer_place(&self, found: Found<'a, 'i>, id: &'a str) -> bool {
        let known = self.known.get(&(found.component, id));
        known.is_some_and(|it| matches!(it.target, Target::Place(_)) && it.page != found.page)
    }

    pub(super) fn declare(
        &mut self,
        found: Found<'a, 'i>,
        target: Target<'a>,
    ) -> Result<(), ReadError> {
        let id = required(found.node, "id")?;
        match self.known.insert((found.component, id), Known { target, page: found.page }) {
            None => Ok(()),
            Some(_) => Err(error_at(found.node, repeated(id))),
        }
    }

    /// Follows references, and shortens them on the way so that a long chain is walked once.
    pub(super) fn resolve(
        &mut self,
        from: Found<'a, 'i>,
        id: &'a str,
    ) -> Result<Known<'a>, ReadError> {
        let (mut id, mut passed) = (id, Vec::new());
        loop {
            let known = *self.known.get(&(from.component, id)).ok_or_else(|| {
                let (what, id) = (tag(from.node), quoted(id));
                error_at(from.node, format!("this <{what}> refers to {id}, which does not exist"))
            })?;
            let Target::Reference(next) = known.target else {
                for id in passed {
                    self.known.insert((from.component, id), known);
                }
                return Ok(known);
            };
            passed.push(id);
            if passed.len() > self.known.len() {
                let cause =
                    format!("the reference node {} refers to itself in a cycle", quoted(id));
                return Err(error_at(from.node, cause));
            }
            id = next;
        }
    }
}

fn has_subprocess(page: Node<'_, '_>) -> bool {
    child(page, "net").is_some_and(|net| child(net, "transition").is_some())
}

pub(super) fn position(node: Node<'_, '_>) -> Option<Point> {
    match child(node, "graphics").and_then(|it| child(it, "position")) {
        Some(position) => point(position, "x", "y"),
        None if node.has_attribute("x") => point(node, "x", "y"),
        None => point(node, "positionX", "positionY"),
    }
}

/// The standard gives a node's centre; WoPeD, PIPE and TAPAAL give its top left corner.
fn to_centre(net: Node<'_, '_>) -> Vec2 {
    let is_woped = |it: Node<'_, '_>| elements(it).any(|it| it.attribute("tool") == Some("WoPeD"));
    if is_woped(net) || child(net, "transition").is_some_and(is_woped) {
        Vec2::new(20.0, 20.0)
    } else if net.attribute("type") == Some("P/T net") {
        Vec2::new(12.0, 12.0)
    } else {
        Vec2::ZERO
    }
}
