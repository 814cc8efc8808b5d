//! Copying a part of a sheet, and pasting it into any sheet.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};
use kurbo::{Point, Rect, Vec2};

use crate::model::{Arc, Id, Item, Label, NodeKind, Sheet};

impl Sheet {
    /// A sheet of the chosen nodes and notes, and the arcs between those nodes.
    #[must_use]
    pub fn fragment(&self, items: &BTreeSet<Item>) -> Self {
        let has = |id: &Id| items.contains(&Item::Node(id.clone()));
        let mut part = Self::new(&self.name);
        (part.semantics, part.declares_final) = (self.semantics, self.declares_final);
        part.declarations.clone_from(&self.declarations);
        (part.places, part.transitions) = (self.places.clone(), self.transitions.clone());
        (part.arcs, part.notes) = (self.arcs.clone(), self.notes.clone());
        part.places.retain(|id, _| has(id));
        part.transitions.retain(|id, _| has(id));
        part.arcs.retain(|_, arc| has(&arc.from) && has(&arc.to));
        part.notes.retain(|id, _| items.contains(&Item::Note(id.clone())));
        part
    }

    /// The box round the centres of the nodes and the corners of the notes.
    pub fn extent(&self) -> Option<Rect> {
        let points = self.positions().chain(self.notes.values().map(|note| note.at));
        points.map(|at: Point| Rect::from_points(at, at)).reduce(|all, next| all.union(next))
    }

    /// Adds a copy of `part`, moved by `by`, with fresh ids and names that this sheet does not use.
    pub fn paste(&mut self, part: &Self, by: Vec2) -> BTreeSet<Item> {
        let mut names = Names::of(self, part);
        let mut ids: HashMap<&Id, Id> = HashMap::default();
        if self.declarations.is_none() {
            self.declarations.clone_from(&part.declarations);
        }
        for (old, place) in part.places.iter() {
            let (id, mut place) = (self.fresh_node_id(NodeKind::Place), place.clone());
            place.name = names.distinct(&place.name);
            place.final_tokens = if part.declares_final { place.final_tokens } else { 0 };
            self.declares_final |= place.final_tokens > 0;
            self.places.insert(id.clone(), place);
            ids.insert(old, id);
        }
        for (old, original) in part.transitions.iter() {
            let (id, mut transition) = (self.fresh_node_id(NodeKind::Transition), original.clone());
            transition.name = names.distinct(&original.name);
            // A message such as `order!` is no name but an action, which the copy performs too.
            if original.label == Label::Name && original.name.ends_with(['!', '?']) {
                transition.label = Label::of(&transition.name, original.action());
            }
            self.transitions.insert(id.clone(), transition);
            ids.insert(old, id);
        }
        let mut pasted: BTreeSet<Item> = ids.values().cloned().map(Item::Node).collect();
        for arc in part.arcs.values() {
            if let (Some(from), Some(to)) = (ids.get(&arc.from), ids.get(&arc.to)) {
                pasted.insert(Item::Arc(self.add_arc(Arc {
                    from: from.clone(),
                    to: to.clone(),
                    ..arc.clone()
                })));
            }
        }
        pasted
            .extend(part.notes.values().map(|note| Item::Note(self.add_note(&note.text, note.at))));
        self.shift(&pasted, by);
        pasted
    }
}

struct Names {
    in_sheet: HashSet<String>,
    /// Those of the sheet and of the part, and those given out.
    taken: HashSet<String>,
    /// For each stem, the last number given out.
    counts: HashMap<String, usize>,
}

impl Names {
    fn of(sheet: &Sheet, part: &Sheet) -> Self {
        let names = |sheet: &Sheet| sheet.node_names().map(str::to_owned).collect::<HashSet<_>>();
        let in_sheet = names(sheet);
        Self {
            taken: names(part).into_iter().chain(in_sheet.iter().cloned()).collect(),
            in_sheet,
            counts: HashMap::default(),
        }
    }

    /// "ready" becomes "ready 2", and "p1" becomes "p2".
    fn distinct(&mut self, name: &str) -> String {
        if name.is_empty() || !self.in_sheet.contains(name) {
            return name.to_owned();
        }
        let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
        let stem = if stem.len() == name.len() { format!("{name} ") } else { stem.to_owned() };
        let count = self.counts.entry(stem.clone()).or_insert(1);
        loop {
            *count += 1;
            let name = format!("{stem}{count}");
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}
