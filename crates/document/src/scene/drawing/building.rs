//! Drawing a sheet from nothing.

use foldhash::HashMap;
use refinet_core::net::PlaceId;

use super::detours::Bodies;
use super::index::Index;
use super::{Drawing, DrawnArc, DrawnNode, DrawnNote, node_at, route};
use crate::model::{Arc, Id, Label, NodeKind, Note, Place, Sheet, Transition};
use crate::scene::{Caption, Outline};

/// How far apart the middles of arcs between the same two nodes lie.
const LANE: f64 = 18.0;

impl Drawing {
    pub fn new(sheet: &Sheet) -> Self {
        let places = sheet.places.iter().map(|(id, it)| DrawnNode::place(sheet, id, it));
        let transitions =
            sheet.transitions.iter().map(|(id, it)| DrawnNode::transition(sheet, id, it));
        let mut drawing = Self {
            nodes: places.chain(transitions).collect(),
            notes: sheet.notes.iter().map(|(id, note)| DrawnNote::new(id, note)).collect(),
            places: sheet.places.len(),
            lettering: sheet.lettering,
            ..Self::default()
        };
        (0..drawing.nodes.len()).for_each(|at| drawing.number_node(at));
        drawing.by_id = drawing.nodes.iter().map(|node| node.id.clone()).zip(0..).collect();
        drawing.fold(sheet, |_| true);
        let shown = drawing.nodes.iter().filter(|node| node.hidden_under.is_none());
        drawing.bodies = Bodies::new(shown.map(|node| node.outline.bounds()));
        drawing.arcs = drawing.draw_arcs(sheet, sheet.arcs.iter());
        if sheet.has_folds() {
            drawing.hidden_arcs = sheet.arcs.len() - drawing.arcs.len();
        }
        (0..drawing.arcs.len()).for_each(|at| drawing.attach(at));
        drawing.index = Index::new(drawing.parts().map(|part| (part, drawing.area_of(part))));
        drawing.place_captions();
        drawing.measure();
        drawing
    }

    pub(super) fn number_node(&mut self, at: usize) {
        self.nodes[at].node = node_at(at, self.places);
    }

    /// Lists the arc at both its ends.
    pub(super) fn attach(&mut self, arc: usize) {
        self.ends(arc).into_iter().for_each(|end| self.nodes[end].arcs.push(arc));
    }

    /// With an arc, all others between its two nodes must be given, since they share out the lanes.
    pub(super) fn draw_arcs<'a>(
        &self,
        sheet: &Sheet,
        arcs: impl Iterator<Item = (&'a Id, &'a Arc)>,
    ) -> Vec<DrawnArc> {
        let ends = arcs.filter_map(|(id, arc)| {
            Some((id, arc, *self.by_id.get(&arc.from)?, *self.by_id.get(&arc.to)?))
        });
        let face = |at: usize| self.node_index(self.shown(self.nodes[at].node).node);
        let ends: Vec<_> = ends.filter(|(.., from, to)| face(*from) != face(*to)).collect();
        // The arcs that join the same shapes in the same way, where one is folded, share a lane.
        let lane_of = |(id, arc, from, to): (&'a Id, &'a Arc, usize, usize)| {
            let is_shared = self.nodes[from].is_in_a_fold() || self.nodes[to].is_in_a_fold();
            let (from, to) = (face(from), face(to));
            ((from.min(to), from.max(to)), (from, arc.style, (!is_shared).then_some(id)))
        };
        let mut lanes: HashMap<(usize, usize), Vec<_>> = HashMap::default();
        for (pair, lane) in ends.iter().filter(|it| it.1.bends.is_empty()).map(|it| lane_of(*it)) {
            let lanes = lanes.entry(pair).or_default();
            if lane.2.is_some() || !lanes.contains(&lane) {
                lanes.push(lane);
            }
        }
        let draw = |ends @ (id, arc, from, to): (&'a Id, &'a Arc, usize, usize)| {
            let (pair, lane) = lane_of(ends);
            let lanes = lanes.get(&pair).filter(|_| arc.bends.is_empty());
            let bow = lanes.map_or(0.0, |lanes| {
                let (count, taken) = (lanes.len() as f64, lanes.iter().position(|it| *it == lane));
                let offset = taken.unwrap_or(0) as f64 - (count - 1.0) / 2.0;
                let offset = if count == 1.0 && arc.curved { 1.0 } else { offset };
                let round = self.bodies.bow(self.nodes[pair.0].outline, self.nodes[pair.1].outline);
                (offset * LANE + round) * if lane.0 == pair.0 { 1.0 } else { -1.0 }
            });
            let (from, to) = (&self.nodes[from], &self.nodes[to]);
            let is_told = !sheet.is_coloured() || !(from.is_in_a_fold() || to.is_in_a_fold());
            DrawnArc {
                id: id.clone(),
                from: from.node,
                to: to.node,
                style: arc.style,
                bends: arc.bends.clone(),
                route: route(from.outline, &arc.bends, to.outline, arc.curved, bow),
                caption: if is_told { Caption::of_arc(sheet, arc) } else { Caption::new() },
                curved: arc.curved,
                bow,
            }
        };
        ends.into_iter().map(draw).collect()
    }
}

/// A new node has yet to be numbered and given its arcs.
impl DrawnNode {
    pub(super) fn place(sheet: &Sheet, id: &Id, place: &Place) -> Self {
        let has_colours = sheet.is_coloured() && !place.colour_set.is_empty();
        let outline = Outline::of(NodeKind::Place, place.at);
        Self {
            tokens: if has_colours { 0 } else { place.tokens },
            is_port: place.port.is_some(),
            is_observed: place.observed,
            is_final: sheet.declares_final
                && (place.final_tokens > 0 || sheet.other_ends.iter().any(|end| end.contains(id)))
                || sheet.coloured_ends.iter().any(|end| end.contains(id)),
            ..Self::new(id, outline, Caption::of_place(sheet, place), place.name_offset)
        }
    }

    pub(super) fn transition(sheet: &Sheet, id: &Id, transition: &Transition) -> Self {
        let outline = Outline::of(NodeKind::Transition, transition.at);
        let caption = Caption::of_transition(sheet, id, transition);
        Self {
            is_silent: transition.action().is_none() && transition.label != Label::Name,
            ..Self::new(id, outline, caption, transition.name_offset)
        }
    }

    fn new(id: &Id, outline: Outline, mut caption: Caption, offset: Option<kurbo::Vec2>) -> Self {
        if let Some(offset) = offset.filter(|_| !caption.is_empty()) {
            caption.put(outline.centre() + offset, outline.centre());
        }
        Self {
            id: id.clone(),
            node: PlaceId::new(0).into(),
            outline,
            caption,
            tokens: 0,
            is_final: false,
            is_silent: false,
            fold: None,
            hidden_under: None,
            is_port: false,
            is_observed: false,
            caption_is_pinned: offset.is_some(),
            arcs: Vec::new(),
        }
    }
}

impl DrawnNote {
    pub(super) fn new(id: &Id, note: &Note) -> Self {
        Self { id: id.clone(), caption: Caption::of_note(&note.text, note.at) }
    }
}
