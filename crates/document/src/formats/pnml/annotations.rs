//! What a net holds beside its nodes and arcs: an interface, a final marking, notes and settings.

use foldhash::HashSet;
use kurbo::Point;
use refinet_core::net::{Port, Semantics};
use roxmltree::Node;

use super::pages::{Found, NetReader, Target, position};
use super::values::{label, number, text};
use crate::formats::draft::add;
use crate::formats::text::coordinate;
use crate::formats::xml::{elements, error_at, point, required, tag};
use crate::formats::{ReadError, geometry};
use crate::model::{Id, Note, Place, Sheet, Table};

impl<'a, 'i> NetReader<'a, 'i, '_> {
    /// The interface of an open net, as the Petri Net API and ProM write it.
    pub(super) fn ports(&mut self, ports: Node<'a, 'i>) -> Result<(), ReadError> {
        for node in elements(ports).flat_map(elements) {
            let port = match tag(node) {
                "input" => Port::Input,
                "output" => Port::Output,
                _ => continue,
            };
            let id = required(node, "id")?;
            let name = label(node, "name").unwrap_or_else(|| id.to_owned());
            let at = position(node).unwrap_or_default();
            let place = Place { port: Some(port), ..Place::new(name, at) };
            let index = self.draft.add_place(id, place).map_err(|cause| error_at(node, cause))?;
            self.declare(Found { node, component: 0, page: 0 }, Target::Place(index))?;
        }
        if elements(ports).count() > 1 {
            self.reading.leave_out("the grouping of interface places into ports");
        }
        Ok(())
    }

    pub(super) fn final_markings(&mut self, markings: Node<'a, 'i>) -> Result<(), ReadError> {
        for (index, marking) in elements(markings).filter(|it| tag(*it) == "marking").enumerate() {
            self.draft.sheet.declares_final = true;
            let mut other = Table::default();
            for node in elements(marking).filter(|it| tag(*it) == "place") {
                let found = Found { node, component: 0, page: 0 };
                let Target::Place(at) = self.resolve(found, required(node, "idref")?)?.target
                else {
                    return Err(error_at(node, "the final marking names a transition"));
                };
                let Some((id, place)) = self.draft.places.get_index_mut(at) else { continue };
                let id = Id::from(id.as_str());
                let known = if index == 0 { Some(&place.final_tokens) } else { other.get(&id) };
                let tokens = add(known.copied().unwrap_or(0), number(node, &text(node))?);
                match tokens.map_err(|it| error_at(node, it))? {
                    tokens if index == 0 => place.final_tokens = tokens,
                    0 => {}
                    tokens => other.insert(id, tokens),
                }
            }
            self.draft.sheet.other_ends.extend((index > 0).then_some(other));
        }
        Ok(())
    }

    /// PIPE's and TAPAAL's notes wrap in a box.
    pub(super) fn note(&mut self, node: Node<'a, 'i>) {
        let width = node.attribute("width").and_then(|it| it.parse::<usize>().ok());
        let wrapped = geometry::wrap(text(node).trim(), width.map_or(60, |it| (it / 6).max(16)));
        let known = |name| node.attribute(name).and_then(coordinate).unwrap_or_default();
        let at = position(node).unwrap_or_else(|| Point::new(known("x"), known("y")));
        self.draft.add_note(Note::new(wrapped, at));
    }

    /// A later version of Refinet may write more.
    pub(super) fn unknown_own(&mut self, name: &str) {
        self.draft.ignore(&format!("the unknown <{name}> in <toolspecific>"));
    }

    pub(super) fn own_settings(&mut self, own: Node<'a, 'i>) -> Result<(), ReadError> {
        for node in elements(own) {
            match tag(node) {
                "elementary" => self.draft.sheet.semantics = Semantics::Elementary,
                "description" => self.draft.sheet.description = text(node),
                "ignored" => self.draft.sheet.ignored.push(text(node)),
                "note" => self
                    .draft
                    .add_note(Note::new(text(node), point(node, "x", "y").unwrap_or_default())),
                "finalmarkings" => self.final_markings(node)?,
                other => self.unknown_own(other),
            }
        }
        Ok(())
    }
}

/// The Petri Net API writes an empty final marking where it has none.
pub(super) fn has_placeholder_marking(sheet: &Sheet) -> bool {
    if !sheet.declares_final
        || !sheet.other_ends.is_empty()
        || sheet.places.values().any(|place| place.final_tokens > 0)
    {
        return false;
    }
    let sources: HashSet<&Id> = sheet.arcs.values().map(|arc| &arc.from).collect();
    sheet.places.values().any(|place| place.tokens > 0)
        && sheet.transitions.ids().all(|id| sources.contains(id))
}
