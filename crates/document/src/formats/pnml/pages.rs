//! A net's pages, subprocesses and components, flattened onto one sheet.

use foldhash::{HashMap, HashSet};
use kurbo::{Point, Rect, Vec2};

use refinet_core::words::quoted;
use roxmltree::Node;

use super::annotations::has_placeholder_marking;
use super::values::{ours, point, required};
use crate::formats::draft::{Draft, repeated};
use crate::formats::xml::{child, elements, error_at, tag};
use crate::formats::{ReadError, Reading, geometry};
use crate::model::Sheet;

const PAGE_GAP: f64 = 120.0;

/// What an id in the file stands for.
#[derive(Clone, Copy)]
pub(super) enum Target<'a> {
    Place(usize),
    Transition(usize),
    Reference(&'a str),
    /// A transition that its subprocess replaces.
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
    /// How far each page is moved to lie clear of the pages before it.
    pub(super) shifts: Vec<Vec2>,
    /// From a node's position in the file to its centre.
    pub(super) to_centre: Vec2,
    pub(super) is_ours: bool,
    pub(super) token_colour: Option<String>,
    /// TAPAAL's declarations of the nodes that its components share, by name.
    pub(super) shared: HashMap<&'a str, Node<'a, 'i>>,
    pub(super) constants: HashMap<&'a str, &'a str>,
    /// Arcs and transitions, whose ends are looked up once all nodes are known.
    pub(super) pending: Vec<Found<'a, 'i>>,
    covered: Option<Rect>,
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
            shifts: Vec::new(),
            to_centre: to_centre(first),
            is_ours: ours(first).is_some(),
            token_colour: None,
            shared: declared(&["shared-place", "shared-transition"]).collect(),
            constants: declared(&["constant"])
                .filter_map(|(name, it)| Some((name, it.attribute("value")?)))
                .collect(),
            pending: Vec::new(),
            covered: None,
        };
        reader.draft.sheet.name = reader.name(first);
        for (component, net) in nets.iter().enumerate() {
            let kind = net.attribute("type").unwrap_or_default();
            if ["symmetricnet", "highlevelnet", "pt-hlpng"].iter().any(|it| kind.ends_with(it)) {
                return Err(high_level(*net));
            }
            reader.page(*net, component, false)?;
        }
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
        let mut sheet = reader.draft.finish(reader.reading)?;
        if reader.is_ours {
            geometry::keep_in_range(&mut sheet, reader.reading);
        } else {
            if has_placeholder_marking(&sheet) {
                sheet.declares_final = false;
                reader.reading.warn("The final marking is empty, which this net can never be, so it counts as not declared.");
            }
            geometry::fit(&mut sheet, reader.reading);
        }
        Ok(sheet)
    }

    fn page(
        &mut self,
        page: Node<'a, 'i>,
        component: usize,
        is_subprocess: bool,
    ) -> Result<(), ReadError> {
        let number = self.shifts.len();
        let shift = self.make_room(page)?;
        self.shifts.push(shift);
        let subprocesses: HashSet<&str> = elements(page)
            .filter(|it| tag(*it) == "page" && has_subprocess(*it))
            .filter_map(|it| it.attribute("id"))
            .collect();
        for node in elements(page) {
            self.reading.meter.step((node.range().start, node.document().input_text().len()))?;
            let found = Found { node, component, page: number };
            let id = || node.attribute("id").unwrap_or_default();
            match tag(node) {
                // A subprocess repeats the places by which it is entered and left.
                "place" if is_subprocess && self.is_outer_place(found, id()) => {}
                "place" => self.place(found)?,
                "transition" if subprocesses.contains(id()) => {
                    self.reading.warn("Each subprocess took the place of its transition.");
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
                "labels" => self.note(node, shift)?,
                "page" | "net" | "name" | "graphics" | "finalmarkings" | "token" | "tokenclass" => {
                }
                _ => self.extra(node),
            }
        }
        for inner in elements(page).filter(|it| matches!(tag(*it), "page" | "net")) {
            self.page(inner, component, is_subprocess || tag(inner) == "net")?;
        }
        Ok(())
    }

    fn is_outer_place(&self, found: Found<'a, 'i>, id: &'a str) -> bool {
        let known = self.known.get(&(found.component, id));
        known.is_some_and(|it| matches!(it.target, Target::Place(_)) && it.page != found.page)
    }

    /// Each page has coordinates of its own.
    fn make_room(&mut self, page: Node<'a, 'i>) -> Result<Vec2, ReadError> {
        let mut bounds: Option<Rect> = None;
        for node in
            elements(page).filter(|it| matches!(tag(*it), "place" | "transition" | "labels"))
        {
            if let Some(at) = position(node)? {
                let side = |name| {
                    node.attribute(name)
                        .and_then(|it| it.parse::<u16>().ok())
                        .map_or(0.0, f64::from)
                };
                let own = Rect::from_origin_size(at, (side("width"), side("height")));
                bounds = Some(bounds.map_or(own, |bounds| bounds.union(own)));
            }
        }
        let Some(bounds) = bounds else {
            return Ok(Vec2::ZERO);
        };
        let shift = match self.covered {
            None => Vec2::ZERO,
            Some(all) if bounds.height() > bounds.width() => {
                Vec2::new(all.x1 + PAGE_GAP - bounds.x0, 0.0)
            }
            Some(all) => Vec2::new(0.0, all.y1 + PAGE_GAP - bounds.y0),
        };
        if self.covered.is_some() {
            self.reading.warn("The pages were put next to each other on one sheet.");
        }
        self.covered = Some(self.covered.unwrap_or(bounds).union(bounds + shift));
        Ok(shift)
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

pub(super) fn high_level(node: Node<'_, '_>) -> ReadError {
    let cause = "this is a high-level (coloured) PNML net; only place/transition PNML can be read";
    error_at(node, cause)
}

fn has_subprocess(page: Node<'_, '_>) -> bool {
    child(page, "net").is_some_and(|net| child(net, "transition").is_some())
}

pub(super) fn position(node: Node<'_, '_>) -> Result<Option<Point>, ReadError> {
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
