//! Drawing a sheet from nothing.

use foldhash::HashMap;
use refinet_core::net::{PlaceId, TransitionId};
use rstar::RTree;

use super::{Drawing, DrawnArc, DrawnNode, DrawnNote, route};
use crate::model::{Arc, Id, NodeKind, Note, Place, Sheet, Transition};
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
            ..Self::default()
        };
        (0..drawing.nodes.len()).for_each(|at| drawing.number_node(at));
        drawing.by_id = drawing.nodes.iter().map(|node| node.id.clone()).zip(0..).collect();
        drawing.arcs = drawing.draw_arcs(sheet, sheet.arcs.iter());
        (0..drawing.arcs.len()).for_each(|at| drawing.attach(at));
        drawing.index = RTree::bulk_load(drawing.parts().map(|part| drawing.entry(part)).collect());
        drawing.place_captions();
        drawing.measure();
        drawing
    }

    pub(super) fn number_node(&mut self, at: usize) {
        self.nodes[at].node = match at.checked_sub(self.places) {
            None => PlaceId::new(at).into(),
            Some(index) => TransitionId::new(index).into(),
        };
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
        let ends: Vec<_> = ends.collect();
        // For each pair of nodes: how many arcs without bends join them, and how many have a lane.
        let mut lanes: HashMap<(usize, usize), (f64, f64)> = HashMap::default();
        for (_, _, from, to) in ends.iter().filter(|(_, arc, ..)| arc.bends.is_empty()) {
            lanes.entry((*from.min(to), *from.max(to))).or_default().0 += 1.0;
        }
        let draw = |(id, arc, from, to): (&Id, &Arc, usize, usize)| {
            let lane =
                lanes.get_mut(&(from.min(to), from.max(to))).filter(|_| arc.bends.is_empty());
            let bow = lane.map_or(0.0, |(count, taken)| {
                *taken += 1.0;
                let offset =
                    if *count == 1.0 && arc.curved { 1.0 } else { *taken - (*count + 1.0) / 2.0 };
                offset * if from < to { LANE } else { -LANE }
            });
            let (from, to) = (&self.nodes[from], &self.nodes[to]);
            DrawnArc {
                id: id.clone(),
                from: from.node,
                to: to.node,
                style: arc.style,
                bends: arc.bends.clone(),
                route: route(from.outline, &arc.bends, to.outline, arc.curved, bow),
                caption: Caption::of_arc(sheet, arc),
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
            is_final: sheet.declares_final && place.final_tokens > 0,
            ..Self::new(id, outline, Caption::of_place(sheet, place), place.name_offset)
        }
    }

    pub(super) fn transition(sheet: &Sheet, id: &Id, transition: &Transition) -> Self {
        let outline = Outline::of(NodeKind::Transition, transition.at);
        let caption = Caption::of_transition(sheet, transition);
        Self {
            is_silent: transition.action().is_none(),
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
