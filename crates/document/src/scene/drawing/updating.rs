//! Bringing a drawing up to date after an edit, by drawing again only what the edit touched.

use std::collections::BTreeSet;

use foldhash::HashSet;
use kurbo::{Line, Rect};
use refinet_core::net::Node;

use super::detours::{REACH, may_bend};
use super::folds::fold_outline;
use super::splicing::{Renumbering, splice};
use super::{Drawing, DrawnNode, DrawnNote, Part, node_at};
use crate::model::{Arc, Changes, Fold, Id, Sheet};
use crate::scene::Outline;

/// The ids of what is drawn again, or no more.
#[derive(Default)]
struct Stale {
    nodes: BTreeSet<Id>,
    arcs: BTreeSet<Id>,
    notes: BTreeSet<Id>,
}

impl Stale {
    /// A folded part that has changed, or of which anything is stale, is stale whole, and so are the
    /// arcs at all stale nodes then. Returns whether there is such a part.
    fn take_in_folds(
        &mut self,
        sheets: [&Sheet; 2],
        folds: &[Vec<Fold>; 2],
        most: usize,
    ) -> Option<bool> {
        let mut untouched: Vec<&Fold> = folds.iter().flatten().collect();
        let arcs = self.arcs.iter().flat_map(|id| sheets.map(|it| it.arcs.get(id))).flatten();
        let ends: BTreeSet<&Id> = arcs.flat_map(|arc| [&arc.from, &arc.to]).collect();
        loop {
            let is_touched = |fold: &mut &Fold| {
                !folds
                    .iter()
                    .all(|all| all.iter().any(|it| (it.id, it.part) == (fold.id, fold.part)))
                    || fold.part.nodes.iter().any(|it| self.nodes.contains(it) || ends.contains(it))
            };
            let touched: Vec<&Fold> = untouched.extract_if(.., is_touched).collect();
            if touched.is_empty() {
                break;
            }
            self.nodes.extend(touched.into_iter().flat_map(|fold| &fold.part.nodes).cloned());
            (self.nodes.len() <= most).then_some(())?;
        }
        let is_any = untouched.len() < folds[0].len() + folds[1].len();
        if is_any {
            self.arcs.extend(sheets[1].arcs_at(&self.nodes).into_iter().map(|(id, _)| id.clone()));
        }
        Some(is_any)
    }
}

impl Drawing {
    /// Turns the drawing of `old`, with any preview, into exactly what [`new`](Self::new) gives
    /// for `new`.
    pub fn update(&mut self, old: &Sheet, new: &Sheet) {
        let Some(stale) = self.stale(old, new) else {
            return *self = Self::new(new);
        };
        let mut touched: Vec<Rect> = Vec::new();
        for part in self.parts_of(&stale) {
            let area = self.loose.get(&part).copied().unwrap_or_else(|| self.area_of(part));
            self.index.remove(part, area);
            if let Part::Node(_) = part {
                self.bodies.remove(area);
            }
            touched.push(area);
        }
        let was_previewed = !self.loose.is_empty();
        self.loose.clear();
        self.detach(&stale.arcs);
        let nodes = self.redraw_nodes(new, &stale.nodes);
        self.fold(new, |face| stale.nodes.contains(face));
        for node in
            stale.nodes.iter().filter_map(|id| self.by_id.get(id)).map(|at| &self.nodes[*at])
        {
            if node.hidden_under.is_none() {
                self.bodies.insert(node.outline.bounds());
            }
        }
        let arcs = self.redraw_arcs(new, &stale.arcs);
        self.hidden_arcs = if new.has_folds() { new.arcs.len() - self.arcs.len() } else { 0 };
        let notes = stale.notes.iter().map(|id| {
            let at = self.notes.binary_search_by(|note| note.id.cmp(id));
            (at, new.notes.get(id).map(|note| DrawnNote::new(id, note)))
        });
        let notes = notes.collect();
        let notes = splice(&mut self.notes, notes);
        self.renumber_index([&nodes, &arcs, &notes]);
        for part in self.parts_of(&stale) {
            self.index.insert(part, self.area_of(part));
            touched.push(self.area_of(part));
        }
        let moved = self.place_captions_near(&touched);
        let is_inside =
            |area: &Rect| self.bounds.is_some_and(|all| all.inset(-1.0).contains_rect(*area));
        let is_special = |id: &Id| {
            [old, new]
                .iter()
                .filter_map(|it| it.places.get(id))
                .any(|it| it.port.is_some() || it.observed)
        };
        if was_previewed
            || !touched.iter().chain(&moved).all(is_inside)
            || stale.nodes.iter().any(is_special)
        {
            self.measure();
        }
    }

    /// `None` where starting from nothing is needed, or quicker.
    fn stale(&self, old: &Sheet, new: &Sheet) -> Option<Stale> {
        let most = 64.max((self.nodes.len() + self.arcs.len()) / 32);
        let notation = |sheet: &Sheet| {
            (
                sheet.declares_final,
                sheet.other_ends.clone(),
                sheet.coloured_ends.clone(),
                sheet.is_coloured(),
            )
        };
        // A sheet that is not valid may have been drawn in part.
        let drawn = (self.nodes.len(), self.arcs.len() + self.hidden_arcs);
        let is_whole = drawn == (old.node_count(), old.arcs.len());
        if !is_whole || notation(old) != notation(new) || self.loose.len() > 2 * most {
            return None;
        }
        let Changes { places, transitions, arcs, notes } = Changes::between(old, new);
        if places.len() + transitions.len() + arcs.len() + notes.len() > most {
            return None;
        }
        let mut stale = Stale::default();
        stale.nodes.extend(places.iter().map(|change| change.id.clone()));
        stale.nodes.extend(transitions.iter().map(|change| change.id.clone()));
        stale.arcs.extend(arcs.iter().map(|change| change.id.clone()));
        stale.notes.extend(notes.iter().map(|change| change.id.clone()));
        for part in self.loose.keys() {
            match *part {
                Part::Node(at) | Part::NodeCaption(at) => {
                    stale.nodes.insert(self.nodes[at].id.clone())
                }
                Part::Arc(at) | Part::ArcCaption(at) => stale.arcs.insert(self.arcs[at].id.clone()),
                Part::Note(at) => stale.notes.insert(self.notes[at].id.clone()),
            };
        }
        let folds = [old, new].map(Sheet::folds);
        let in_folds = stale.take_in_folds([old, new], &folds, 2 * most)?;
        let passing =
            self.passing(&stale.nodes, [(old, &folds[0][..]), (new, &folds[1][..])], 2 * most)?;
        stale.arcs.extend(passing);
        let versions = stale.arcs.iter().flat_map(|id| [old.arcs.get(id), new.arcs.get(id)]);
        let pairs: Vec<_> = versions
            .flatten()
            .filter_map(|arc| self.find(&arc.from).zip(self.find(&arc.to)))
            .collect();
        for (one, other) in pairs {
            let (few, many) =
                if one.arcs.len() < other.arcs.len() { (one, other) } else { (other, one) };
            let beside =
                self.arcs_at(few.node).filter(|arc| [arc.from, arc.to].contains(&many.node));
            stale.arcs.extend(beside.map(|arc| arc.id.clone()));
        }
        for node in stale.nodes.iter().filter_map(|id| self.find(id)) {
            stale.arcs.extend(self.arcs_at(node.node).map(|arc| arc.id.clone()));
        }
        let arcs = stale.arcs.iter().flat_map(|id| [old.arcs.get(id), new.arcs.get(id)]).flatten();
        // Arcs share their lanes with all others at a folded part, so those must all be drawn again.
        let is_stale = |end: &Id| stale.nodes.contains(end);
        let is_whole = |arc: &Arc| {
            let ends = [&arc.from, &arc.to];
            in_folds && ends.into_iter().any(is_stale)
                || ends.iter().all(|id| self.find(id).is_none_or(|node| !node.is_in_a_fold()))
        };
        let is_whole = { arcs }.all(is_whole);
        (is_whole && stale.nodes.len() + stale.arcs.len() <= 2 * most).then_some(stale)
    }

    /// The straight arcs that may have to bow round one of the nodes, or need no longer.
    fn passing(
        &self,
        nodes: &BTreeSet<Id>,
        sheets: [(&Sheet, &[Fold]); 2],
        most: usize,
    ) -> Option<Vec<Id>> {
        let body = |(sheet, folds): (&Sheet, &[Fold]), id: &Id| match folds
            .iter()
            .find(|fold| fold.part.nodes.contains(id))
        {
            Some(fold) => (fold.face == id).then(|| fold_outline(sheet, fold).bounds()),
            None => Some(Outline::of(sheet.kind(id)?, sheet.position(id)?).bounds()),
        };
        let mut passing = BTreeSet::new();
        for bodies in nodes.iter().map(|id| sheets.map(|sheet| body(sheet, id))) {
            for body in bodies.into_iter().flatten().filter(|_| bodies[0] != bodies[1]) {
                // A route lies within reach of its chord, and the chord within reach of the node.
                for part in self.index.touching(body.inflate(3.0 * REACH, 3.0 * REACH)) {
                    let Part::Arc(at) = part else { continue };
                    let [from, to] = self.ends(at).map(|end| self.nodes[end].outline.centre());
                    if self.arcs[at].bends.is_empty() && may_bend(Line::new(from, to), body) {
                        passing.insert(at);
                    }
                }
            }
            (passing.len() <= most).then_some(())?;
        }
        Some(passing.into_iter().map(|at| self.arcs[at].id.clone()).collect())
    }

    /// Those that are drawn at present.
    fn parts_of(&self, stale: &Stale) -> Vec<Part> {
        let mut parts = Vec::new();
        for &at in stale.nodes.iter().filter_map(|id| self.by_id.get(id)) {
            parts.extend(self.node_parts(at));
        }
        for at in stale.arcs.iter().filter_map(|id| self.arc_index(id)) {
            parts.extend(self.arc_parts(at));
        }
        parts.extend(stale.notes.iter().filter_map(|id| self.note_index(id)).map(Part::Note));
        parts
    }

    fn detach(&mut self, arcs: &BTreeSet<Id>) {
        let arcs: HashSet<usize> = arcs.iter().filter_map(|id| self.arc_index(id)).collect();
        for end in arcs.iter().flat_map(|arc| self.ends(*arc)).collect::<HashSet<_>>() {
            self.nodes[end].arcs.retain(|arc| !arcs.contains(arc));
        }
    }

    fn redraw_nodes(&mut self, sheet: &Sheet, ids: &BTreeSet<Id>) -> Renumbering {
        let (places, transitions) = self.nodes.split_at(self.places);
        let find = |nodes: &[DrawnNode], id: &Id| nodes.binary_search_by(|node| node.id.cmp(id));
        let old_places = self.places;
        let new_places = ids.iter().map(|id| {
            (find(places, id), sheet.places.get(id).map(|it| DrawnNode::place(sheet, id, it)))
        });
        let new_transitions = ids.iter().map(|id| {
            let at = find(transitions, id).map(|at| old_places + at).map_err(|at| old_places + at);
            (at, sheet.transitions.get(id).map(|it| DrawnNode::transition(sheet, id, it)))
        });
        let splices = new_places.chain(new_transitions).collect();
        let renumbering = splice(&mut self.nodes, splices);
        self.places = sheet.places.len();
        let is_in_place = renumbering.moves_nothing() && old_places == self.places;
        ids.iter().for_each(|id| _ = self.by_id.remove(id));
        if !is_in_place {
            (0..self.nodes.len()).for_each(|at| self.number_node(at));
            self.by_id.values_mut().for_each(|at| renumbering.apply(at));
        }
        let (places, transitions) = self.nodes.split_at(self.places);
        for id in ids {
            let at = find(transitions, id).map(|at| self.places + at).or_else(|_| find(places, id));
            self.by_id.extend(at.ok().map(|at| (id.clone(), at)));
        }
        for id in ids {
            self.by_id.get(id).copied().into_iter().for_each(|at| self.number_node(at));
        }
        if !is_in_place {
            for end in self.arcs.iter_mut().flat_map(|arc| [&mut arc.from, &mut arc.to]) {
                let mut at = match *end {
                    Node::Place(place) => place.index(),
                    Node::Transition(transition) => old_places + transition.index(),
                };
                // An arc whose end is gone is stale itself.
                renumbering.apply(&mut at);
                *end = node_at(at, self.places);
            }
        }
        renumbering
    }

    fn redraw_arcs(&mut self, sheet: &Sheet, ids: &BTreeSet<Id>) -> Renumbering {
        let present = ids.iter().filter_map(|id| Some((id, sheet.arcs.get(id)?)));
        let mut drawn = self.draw_arcs(sheet, present).into_iter().peekable();
        let splices = ids.iter().map(|id| {
            (self.arcs.binary_search_by(|arc| arc.id.cmp(id)), drawn.next_if(|arc| arc.id == *id))
        });
        let splices = splices.collect();
        let renumbering = splice(&mut self.arcs, splices);
        if !renumbering.moves_nothing() {
            let listed = self.nodes.iter_mut().flat_map(|node| &mut node.arcs);
            listed.for_each(|arc| renumbering.apply(arc));
        }
        let arcs: Vec<usize> = ids.iter().filter_map(|id| self.arc_index(id)).collect();
        arcs.iter().for_each(|arc| self.attach(*arc));
        for end in arcs.iter().flat_map(|arc| self.ends(*arc)).collect::<HashSet<_>>() {
            self.nodes[end].arcs.sort_unstable();
        }
        renumbering
    }

    fn renumber_index(&mut self, all @ [nodes, arcs, notes]: [&Renumbering; 3]) {
        if !all.into_iter().all(Renumbering::moves_nothing) {
            for part in self.index.parts_mut() {
                match part {
                    Part::Node(at) | Part::NodeCaption(at) => nodes.apply(at),
                    Part::Arc(at) | Part::ArcCaption(at) => arcs.apply(at),
                    Part::Note(at) => notes.apply(at),
                }
            }
        }
    }
}
