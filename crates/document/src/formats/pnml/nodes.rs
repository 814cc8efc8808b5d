//! Places and transitions, and what tools attach to them.

use std::collections::BTreeMap;

use kurbo::Point;
use refinet_core::net::Port;
use roxmltree::Node;

use super::pages::{Found, NetReader, Target, position};
use super::values::{label, number, ours, text};
use crate::formats::ReadError;
use crate::formats::xml::{child, elements, error_at, point, required, tag};
use crate::model::{Aside, Id, Label, Place, Transition};

impl<'a, 'i> NetReader<'a, 'i, '_> {
    pub(super) fn name(&self, node: Node<'a, 'i>) -> String {
        let name = if self.is_ours { child(node, "name").map(text) } else { label(node, "name") };
        name.unwrap_or_default()
    }

    pub(super) fn centre(&self, node: Node<'a, 'i>) -> Option<Point> {
        Some(position(node)? + self.to_centre)
    }

    /// Components have ids of their own, which may clash.
    fn free_id(&mut self, found: Found<'a, 'i>) -> Result<String, ReadError> {
        if let Some(original) = ours(found.node).and_then(|it| child(it, "id")) {
            return Ok(text(original));
        }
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
        let mut place = Place::new(self.name(node), self.centre(node).unwrap_or_default());
        if self.colours.is_none() && label(node, "type").is_some_and(|it| it == "store") {
            self.draft.ignore("data stores");
            self.draft.note(&format!("store: {}", place.name), place.at);
            return self.declare(found, Target::Expanded);
        }
        let marked = shared.unwrap_or(node);
        // The older spelling. Beside the newer, it is where a simulation has got to.
        let marking = child(marked, "initialMarking").or_else(|| child(marked, "marking"));
        place.tokens = match (marking, label(marked, "initialMarking")) {
            (Some(marking), _) => self.amount(marking)?.unwrap_or(0),
            (None, value) => value.map_or(Ok(0), |it| self.tokens(marked, &it))?,
        };
        if let Some(invariant) = marked.attribute("invariant").filter(|it| !it.contains("inf")) {
            self.draft.ignore("time");
            place.aside.insert(Aside::Interval, invariant.to_owned());
        }
        if let Some(colours) = &mut self.colours {
            let sort;
            (sort, place.colour_set) = colours.of_place(node)?;
            self.sorts.insert(self.draft.places.len(), sort);
            if let Some(marking) = child(node, "hlinitialMarking") {
                (place.tokens, place.coloured_tokens) = (0, colours.multiset(marking, sort)?);
            }
        }
        for part in elements(node) {
            match tag(part) {
                "hlinitialMarking" | "type" if self.repeats_counts => {}
                "hlinitialMarking" if self.colours.is_none() => return Err(undeclared(part)),
                "type"
                    if self.colours.is_none() && !matches!(text(part).trim(), "" | "channel") =>
                {
                    self.draft
                        .ignore(&format!("that places have the type “{}”", text(part).trim()));
                }
                "capacity" | "placeCapacity" => {
                    place.capacity = Some(number(part, &text(part))?).filter(|most| *most > 0);
                }
                "finalMarking" => {
                    self.draft.sheet.declares_final = true;
                    place.final_tokens = number(part, &text(part))?;
                }
                _ => self.extra(part, None),
            }
        }
        for part in ours(node).into_iter().flat_map(elements) {
            match tag(part) {
                "capacity" => place.capacity = Some(number(part, &text(part))?),
                "input" => place.port = Some(Port::Input),
                "output" => place.port = Some(Port::Output),
                "observed" => place.observed = true,
                "nameOffset" => place.name_offset = point(part, "x", "y").map(Point::to_vec2),
                _ => self.own_part(part, &mut place.alias, &mut place.aside),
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
        let mut transition =
            Transition::new(self.name(node), self.centre(node).unwrap_or_default());
        let says_invisible = |it: Node<'_, '_>| {
            it.attribute("activity").is_some_and(|it| it.contains("$invisible$"))
        };
        let is_silent =
            node.attribute("invisible") == Some("true") || elements(node).any(says_invisible);
        for part in ours(node).into_iter().flat_map(elements) {
            match tag(part) {
                "title" => {
                    transition.label = Label::of(&text(part), transition.action());
                    transition.name = text(part);
                }
                "nameOffset" => transition.name_offset = point(part, "x", "y").map(Point::to_vec2),
                _ => self.own_part(part, &mut transition.alias, &mut transition.aside),
            }
        }
        let is_marked = |name| ours(node).is_some_and(|it| child(it, name).is_some());
        if is_marked("silent") || (is_silent && !is_marked("unnamed")) {
            transition.label = Label::Silent;
        }
        let id = self.free_id(found)?;
        let index = self.draft.add_transition(&id, transition).map_err(|it| error_at(node, it))?;
        for attribute in node.attributes() {
            match (attribute.name(), attribute.value()) {
                ("urgent", "true") => self.draft.set_aside(index, Aside::Interval, "urgent"),
                ("player", "1") => self.draft.ignore("the players of a game"),
                ("priority", value) if value != "0" => {
                    self.draft.set_aside(index, Aside::Priority, value)
                }
                ("guard", value) if !matches!(value, "" | "true") => self.draft.ignore("data"),
                ("distribution", name) => {
                    let keys =
                        "value a b c rate mean stddev shape scale logMean logStddev".split(' ');
                    let value = Vec::from_iter(keys.filter_map(|it| node.attribute(it))).join(" ");
                    self.draft.set_aside(index, Aside::Rate, &format!("{name} {value}"));
                }
                _ => {}
            }
        }
        for part in elements(node) {
            match (tag(part), &mut self.colours) {
                ("send" | "receive" | "synchronize", _) => {
                    self.pending.push(Found { node: part, ..found })
                }
                ("condition", Some(colours)) => {
                    self.draft.transitions[index].guard = colours.guard(part)?
                }
                ("type", _) => match text(part).trim().to_lowercase().as_str() {
                    "" | "and" => {}
                    "xor" => self.draft.ignore("the choice that XOR transitions make"),
                    other => {
                        self.draft.ignore(&format!("that transitions have the type “{other}”"))
                    }
                },
                _ => self.extra(part, Some(index)),
            }
        }
        self.declare(found, Target::Transition(index))
    }

    /// What we write of places and transitions alike.
    fn own_part(
        &mut self,
        part: Node<'a, 'i>,
        alias: &mut String,
        aside: &mut BTreeMap<Aside, String>,
    ) {
        match (tag(part), Aside::ALL.into_iter().find(|it| it.title() == tag(part))) {
            ("id" | "silent" | "unnamed", _) => {}
            ("alias", _) => *alias = text(part),
            (_, Some(kind)) => drop(aside.insert(kind, text(part))),
            (other, None) => self.unknown_own(other),
        }
    }
}

pub(super) fn undeclared(node: Node<'_, '_>) -> ReadError {
    error_at(node, "this is high-level, but the net is no symmetric net and declares no sorts")
}
