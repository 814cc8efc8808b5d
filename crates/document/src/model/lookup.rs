//! A sheet's arcs by their ends and its nodes by their names, so that an edit reads no whole table.
//!
//! Anyone may change the tables, so the index keeps the versions that it was made from. An answer
//! is right however old the index is, and takes time in proportion to what has changed since.

use std::fmt;

use foldhash::HashSet;
use imbl::OrdMap;

use super::{Arc, Id, Place, Sheet, Table, Transition};

#[derive(Clone, Default)]
pub(crate) struct Lookup {
    arcs: Table<Arc>,
    arcs_at: Table<Vec<Id>>,
    names: Names,
}

/// It only repeats the tables.
impl PartialEq for Lookup {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for Lookup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Lookup")
    }
}

/// The names of a sheet's nodes, as they were typed.
#[derive(Clone, Default)]
pub(crate) struct Names {
    places: Table<Place>,
    transitions: Table<Transition>,
    /// How many nodes have each name. The key starts with the name's length.
    uses: OrdMap<(usize, String), usize>,
}

impl Names {
    pub(crate) fn contains(&self, name: &str) -> bool {
        self.uses.contains_key(&(name.len(), name.to_owned()))
    }

    /// Whether every node has a name of its own, of at most so many bytes.
    pub(crate) fn are_distinct_within(&self, bytes: usize) -> bool {
        self.uses.len() == self.places.len() + self.transitions.len()
            && !self.contains("")
            && self.uses.get_max().is_none_or(|((longest, _), _)| *longest <= bytes)
    }

    fn follow(&mut self, places: &Table<Place>, transitions: &Table<Transition>) {
        let of_places = places.changes_since(&self.places);
        let of_transitions = transitions.changes_since(&self.transitions);
        let renamed = of_places
            .map(|it| [it.old, it.new].map(|it| it.map(|it| &it.name)))
            .chain(of_transitions.map(|it| [it.old, it.new].map(|it| it.map(|it| &it.name))));
        for names in renamed.filter(|[old, new]| old != new) {
            let [old, new] = names.map(|name| name.map(|it| (it.len(), it.clone())));
            if let Some((old, uses @ 2..)) = old.and_then(|it| self.uses.remove_with_key(&it)) {
                self.uses.insert(old, uses - 1);
            }
            new.into_iter().for_each(|new| *self.uses.entry(new).or_default() += 1);
        }
        (self.places, self.transitions) = (places.clone(), transitions.clone());
    }
}

impl Sheet {
    /// Brings the index up to date. It changes no answer, only how long one takes.
    pub(crate) fn reindex(&mut self) {
        let Lookup { arcs, arcs_at, names } = &mut self.lookup;
        names.follow(&self.places, &self.transitions);
        for change in self.arcs.changes_since(arcs) {
            let [old, new] = [change.old, change.new].map(|it| it.map(|it| [&it.from, &it.to]));
            if old == new {
                continue;
            }
            for end in old.into_iter().flatten() {
                arcs_at.get_mut(end).into_iter().for_each(|at| at.retain(|it| it != change.id));
            }
            for end in new.into_iter().flatten() {
                match arcs_at.get_mut(end) {
                    Some(at) => at.push(change.id.clone()),
                    None => arcs_at.insert(end.clone(), vec![change.id.clone()]),
                }
            }
        }
        *arcs = self.arcs.clone();
    }

    pub(crate) fn names(&self) -> Names {
        let mut names = self.lookup.names.clone();
        names.follow(&self.places, &self.transitions);
        names
    }

    /// The arcs with an end among the nodes, in the order of their ids. The nodes need not exist.
    pub(crate) fn arcs_at<'a>(&self, nodes: impl IntoIterator<Item = &'a Id>) -> Vec<(&Id, &Arc)> {
        let nodes: HashSet<&Id> = nodes.into_iter().collect();
        if nodes.is_empty() {
            return Vec::new();
        }
        let listed = nodes.iter().filter_map(|node| self.lookup.arcs_at.get(node)).flatten();
        let listed = listed.filter_map(|id| Some((id, self.arcs.get(id)?)));
        let changed = self.arcs.changes_since(&self.lookup.arcs).filter_map(|it| it.present());
        let is_there = |arc: &Arc| nodes.contains(&arc.from) || nodes.contains(&arc.to);
        let mut arcs: Vec<_> = listed.chain(changed).filter(|(_, arc)| is_there(arc)).collect();
        arcs.sort_by_key(|(id, _)| *id);
        arcs.dedup_by_key(|(id, _)| *id);
        arcs
    }
}

#[cfg(test)]
mod tests {
    use kurbo::Point;

    use super::*;

    #[test]
    fn an_index_of_any_age_answers_as_the_tables_do() {
        let (mut rng, mut sheet) = (fastrand::Rng::with_seed(1), Sheet::default());
        let names = ["", "a", "b", "cc", "dd", "eee"];
        for _ in 0..3000 {
            let [node, other, arc] = [4, 4, 9].map(|of| Id::from(rng.u8(..of).to_string()));
            let name = names[rng.usize(..names.len())];
            match rng.u8(..7) {
                0 => sheet.places.insert(node.clone(), Place::new(name, Point::ZERO)),
                1 => sheet.transitions.insert(node.clone(), Transition::new(name, Point::ZERO)),
                2 | 3 => _ = sheet.places.remove(&node) | sheet.transitions.remove(&other),
                4 => sheet.arcs.insert(arc, Arc::new(node.clone(), other.clone())),
                5 => _ = sheet.arcs.remove(&arc),
                _ => sheet.reindex(),
            }
            let is_there =
                |it: &Arc| [&it.from, &it.to].iter().any(|it| [&node, &other].contains(it));
            let there: Vec<_> = sheet.arcs.iter().filter(|(_, it)| is_there(it)).collect();
            assert_eq!(sheet.arcs_at([&node, &other]), there);
            let used: HashSet<&str> = sheet.node_names().collect();
            assert_eq!(sheet.names().contains(name), used.contains(name));
            assert_eq!(
                sheet.names().are_distinct_within(2),
                used.len() == sheet.node_count() && used.iter().all(|it| matches!(it.len(), 1..=2))
            );
        }
    }
}
