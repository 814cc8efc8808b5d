//! Places and transitions, and what tools attach to them.

use kurbo::Point;
use refinet_core::net::Port;
use roxmltree::Node;

use super::TOOL;
use super::pages::{Found, NetReader, Target, high_level, position};
use super::values::{label, number, ours, point, required, text};
use crate::formats::ReadError;
use crate::formats::draft::add;
use crate::formats::xml::{child, elements, error_at, tag};
use crate::model::{Id, Label, Place, Transition};

impl<'a, 'i> NetReader<'a, 'i, '_> {
    pub(super) fn name(&self, node: Node<'a, 'i>) -> String {
        let name = if self.is_ours { child(node, "name").map(text) } else { label(node, "name") };
        name.unwrap_or_default()
    }

    fn centre(&self, found: Found<'a, 'i>) -> Result<Point, ReadError> {
        let at = position(found.node)?;
        Ok(at.map_or(Point::ORIGIN, |at| at + self.to_centre + self.shifts[found.page]))
    }

    /// Components have ids of their own, which may clash.
    fn free_id(&mut self, found: Found<'a, 'i>) -> Result<String, ReadError> {
        let id = required(found.node, "id")?;
        let is_taken = |id: &str| {
            self.draft.places.contains_key(id) || self.draft.transitions.contains_key(id)
        };
        if found.component == 0 || !is_taken(id) {
            return Ok(id.to_owned());
        }
        let fresh = Id::fresh(&format!("{id}_"), found.component + 1, |it| is_taken(it.as_str()));
        self.reading.warn("An id that several components use got a number after it.");
        Ok(fresh.to_string())
    }

    pub(super) fn place(&mut self, found: Found<'a, 'i>) -> Result<(), ReadError> {
        let node = found.node;
        let id = required(node, "id")?;
        let shared = self.shared.get(id).copied();
        if let Some(index) = shared.and_then(|_| self.draft.places.get_index_of(id)) {
            return self.declare(found, Target::Place(index));
        }
        let mut place = Place::new(self.name(node), self.centre(found)?);
        let marked = shared.unwrap_or(node);
        if let Some(tokens) = label(marked, "initialMarking") {
            place.tokens = self.tokens(marked, &tokens)?;
        }
        if marked.attribute("invariant").is_some_and(|it| !it.contains("inf")) {
            self.draft.ignore("time");
        }
        for part in elements(node) {
            match tag(part) {
                "name" | "graphics" | "initialMarking" => {}
                "hlinitialMarking" => return Err(high_level(part)),
                "capacity" | "placeCapacity" => {
                    place.capacity = Some(number(part, &text(part))?).filter(|most| *most > 0);
                }
                "finalMarking" => {
                    self.draft.sheet.declares_final = true;
                    place.final_tokens = number(part, &text(part))?;
                }
                _ => self.extra(part),
            }
        }
        for part in ours(node).into_iter().flat_map(elements) {
            match tag(part) {
                "capacity" => place.capacity = Some(number(part, &text(part))?),
                "input" => place.port = Some(Port::Input),
                "output" => place.port = Some(Port::Output),
                "observed" => place.observed = true,
                "nameOffset" => place.name_offset = point(part, "x", "y")?.map(Point::to_vec2),
                _ => self.extra(part),
            }
        }
        let id = self.free_id(found)?;
        let index = self.draft.add_place(&id, place).map_err(|cause| error_at(node, cause))?;
        self.declare(found, Target::Place(index))
    }

    pub(super) fn transition(&mut self, found: Found<'a, 'i>) -> Result<(), ReadError> {
        let node = found.node;
        let id = required(node, "id")?;
        if let Some(index) =
            self.shared.get(id).and_then(|_| self.draft.transitions.get_index_of(id))
        {
            return self.declare(found, Target::Transition(index));
        }
        let mut transition = Transition::new(self.name(node), self.centre(found)?);
        let mut is_silent = false;
        for attribute in node.attributes() {
            match (attribute.name(), attribute.value()) {
                ("invisible", "true") => is_silent = true,
                ("urgent", "true") => self.draft.ignore("time"),
                ("player", "1") => self.draft.ignore("the players of a game"),
                ("priority", value) if value != "0" => self.draft.ignore("priorities"),
                ("guard", value) if !matches!(value, "" | "true") => self.draft.ignore("data"),
                ("distribution", _) => self.draft.ignore("rates"),
                _ => {}
            }
        }
        for part in elements(node) {
            is_silent |= part.attribute("activity").is_some_and(|it| it.contains("$invisible$"));
            match tag(part) {
                "name" | "graphics" | "orientation" => {}
                "send" | "receive" | "synchronize" => {
                    self.pending.push(Found { node: part, ..found });
                }
                "type" if text(part).trim().eq_ignore_ascii_case("xor") => {
                    self.draft.ignore("the choice that XOR transitions make");
                }
                _ => self.extra(part),
            }
        }
        for part in ours(node).into_iter().flat_map(elements) {
            match tag(part) {
                "title" => {
                    transition.label = Label::of(&text(part), transition.action());
                    transition.name = text(part);
                }
                "nameOffset" => transition.name_offset = point(part, "x", "y")?.map(Point::to_vec2),
                _ => self.extra(part),
            }
        }
        if is_silent && !transition.name.is_empty() {
            transition.label = Label::Silent;
        }
        let id = self.free_id(found)?;
        let index = self.draft.add_transition(&id, transition).map_err(|it| error_at(node, it))?;
        self.declare(found, Target::Transition(index))
    }

    /// A number, a TAPAAL constant, or PIPE's list of colours and numbers: `Default,1,Red,0`.
    pub(super) fn tokens(&mut self, node: Node<'a, 'i>, value: &str) -> Result<u64, ReadError> {
        let value = self.constants.get(value).copied().unwrap_or(value);
        if !value.contains(',') || !value.starts_with(char::is_alphabetic) {
            return number(node, value);
        }
        let (mut parts, mut total) = (value.split(','), 0);
        while let Some(colour) = parts.next() {
            let tokens = number(node, parts.next().unwrap_or_default())?;
            if tokens > 0 && self.token_colour.get_or_insert_with(|| colour.to_owned()) != colour {
                self.draft.ignore("the colours of tokens");
            }
            total = add(total, tokens).map_err(|cause| error_at(node, cause))?;
        }
        Ok(total)
    }

    /// Reports an element that is not kept, unless it holds a default or a setting of the view.
    pub(super) fn extra(&mut self, node: Node<'a, 'i>) {
        let says = |defaults: &[&str]| {
            let value = text(node);
            !value.trim().is_empty() && !defaults.contains(&value.trim())
        };
        match tag(node) {
            "toolspecific" => self.tool_data(node),
            "delay" | "processingTime" => self.draft.ignore("time"),
            "time" if says(&["0"]) => self.draft.ignore("time"),
            "timed" if says(&["false"]) => self.draft.ignore("time"),
            "rate" if says(&["1", "1.0"]) => self.draft.ignore("rates"),
            "probability" if says(&["1", "1.0"]) => self.draft.ignore("probabilities"),
            "priority" if says(&["1"]) => self.draft.ignore("priorities"),
            "trigger" => self.draft.ignore("triggers"),
            "emitor" | "collector" | "tokenCaseSensitive" if says(&["false"]) => {
                self.draft.ignore("the separation of cases");
            }
            "variables" | "readVariable" | "writeVariable" | "condition" => {
                self.draft.ignore("data")
            }
            "transitionResource" | "role" => self.reading.leave_out("resources and roles"),
            "operator" => self.reading.leave_out("the grouping of transitions into operators"),
            "label" => self.reading.leave_out("Tina's labels"),
            "time" | "timed" | "rate" | "probability" | "priority" | "emitor" | "collector"
            | "tokenCaseSensitive" | "infiniteServer" | "tagged" => {}
            other => {
                self.reading.has_unknown_parts = true;
                self.reading.leave_out(format!("<{other}> elements"));
            }
        }
    }

    fn tool_data(&mut self, node: Node<'a, 'i>) {
        match node.attribute("tool").unwrap_or_default() {
            TOOL | "org.pnml.tool" | "ProM" => {}
            "StochasticPetriNet" => self.draft.ignore("rates"),
            "nupn" => self.reading.leave_out("the division into units (NUPN)"),
            "WoPeD" | "Yasper" => {
                // The rest is the state of the tool's window.
                let meaningful = [
                    "time",
                    "processingTime",
                    "probability",
                    "trigger",
                    "operator",
                    "emitor",
                    "collector",
                    "tokenCaseSensitive",
                    "transitionResource",
                    "role",
                ];
                for part in elements(node).filter(|it| meaningful.contains(&tag(*it))) {
                    self.extra(part);
                }
            }
            tool => self.reading.leave_out(format!("the data of the tool “{tool}”")),
        }
    }
}
