//! Previews of a drag, which leave the sheet alone. [`Drawing::update`] ends them.

use std::collections::BTreeSet;

use kurbo::{Point, Vec2};

use super::{Drawing, Part, route};
use crate::model::{Id, Item};

impl Drawing {
    /// Moves the nodes and notes, and the bends of arcs whose two ends both move.
    pub fn shift(&mut self, items: &BTreeSet<Item>, by: Vec2) {
        let mut nodes = Vec::new();
        for item in items {
            match item {
                Item::Node(id) => {
                    let shown = self.find(id).filter(|node| node.hidden_under.is_none());
                    let members = shown.into_iter().flat_map(|node| self.members(node));
                    nodes.extend(members.map(|member| self.node_index(member.node)));
                }
                Item::Note(id) => self.note_index(id).into_iter().for_each(|at| {
                    self.change([Part::Note(at)], |drawing| drawing.notes[at].caption.shift(by))
                }),
                Item::Arc(_) => {}
            }
        }
        let mut arcs = Vec::new();
        for at in nodes {
            arcs.extend_from_slice(&self.nodes[at].arcs);
            self.change(self.node_parts(at), |drawing| {
                let node = &mut drawing.nodes[at];
                node.outline = node.outline.shifted(by);
                node.caption.shift(by);
            });
        }
        arcs.sort_unstable();
        for moved_ends in arcs.chunk_by(usize::eq) {
            let at = moved_ends[0];
            self.change(self.arc_parts(at), |drawing| {
                if moved_ends.len() == 1 {
                    return drawing.reroute(at);
                }
                let arc = &mut drawing.arcs[at];
                arc.bends.iter_mut().for_each(|bend| *bend += by);
                arc.route.shift(by);
                arc.caption.shift(by);
            });
        }
    }

    pub fn set_bends(&mut self, arc: &Id, bends: Vec<Point>) {
        if let Some(at) = self.arc_index(arc) {
            self.change(self.arc_parts(at), |drawing| {
                drawing.arcs[at].bends = bends;
                drawing.reroute(at);
            });
        }
    }

    /// Centres the node's caption this far from the node's centre.
    pub fn set_name_offset(&mut self, node: &Id, offset: Vec2) {
        if let Some(&at) = self.by_id.get(node).filter(|at| self.nodes[**at].hidden_under.is_none())
        {
            let centre = self.nodes[at].outline.centre();
            self.change(self.node_parts(at), |drawing| {
                drawing.nodes[at].caption.put(centre + offset, centre)
            });
        }
    }

    /// Takes the parts out of the index's care first.
    fn change(
        &mut self,
        parts: impl IntoIterator<Item = Part> + Clone,
        change: impl FnOnce(&mut Self),
    ) {
        for part in parts.clone() {
            if !self.loose.contains_key(&part) {
                self.loose.insert(part, self.area_of(part));
            }
        }
        change(self);
        for part in parts {
            self.bounds = self.bounds.map(|all| all.union(self.rect_of(part)));
        }
    }

    fn reroute(&mut self, at: usize) {
        let [from, to] = self.ends(at).map(|end| self.nodes[end].outline);
        let arc = &mut self.arcs[at];
        arc.route = route(from, &arc.bends, to, arc.curved, arc.bow);
        if !arc.caption.is_empty() {
            arc.caption.put(arc.caption.spot_along(&arc.route, |_| 0.0), arc.route.along(0.5).0);
        }
    }
}
