//! Between the pages of a file and the parts of a sheet.

use std::collections::BTreeSet;

use super::{Pages, Placement};
use crate::model::{Id, Origin, Part, Sheet};

/// Parts below this depth are written with the page around them, so that the file can be read again.
const DEEPEST: usize = 50;

impl Pages {
    /// Gives the sheet a part for each page that holds less than the page around it.
    pub(in crate::formats) fn into_parts(self, sheet: &mut Sheet) {
        if self.nodes.is_empty() {
            return;
        }
        let mut members = vec![BTreeSet::new(); self.list.len()];
        for (node, page) in &self.nodes {
            self.around(Some(*page)).for_each(|it| _ = members[it].insert(node.clone()));
        }
        let sizes = Vec::from_iter(members.iter().map(BTreeSet::len));
        let with_subpages = BTreeSet::from_iter(self.list.iter().filter_map(|it| it.outer));
        let (are_places, mut folded) = (self.bordered_by_places(sheet), BTreeSet::new());
        for (index, (page, nodes)) in self.list.iter().zip(members).enumerate() {
            let around = page.outer.map_or(sheet.node_count(), |it| sizes[it]);
            if nodes.is_empty() || nodes.len() == around {
                continue;
            }
            let is_folded = match page.placement {
                Placement::InPlace { is_folded } => is_folded,
                Placement::At(_) => true,
                // The top of a hierarchy is the overview that the modeller drew.
                Placement::Apart => !with_subpages.contains(&index),
            };
            let part = Part { is_place: are_places[index], ..Part::new(&page.name, nodes) };
            let id = sheet.add_part(part);
            folded.extend(is_folded.then_some(id));
        }
        if sheet.lacks_positions() {
            // Laying the sheet out folds them.
            sheet.parts.change_all(|id, part| part.folded = folded.contains(id));
        } else {
            sheet.fold_only(&folded);
        }
    }

    /// For each page, whether arcs cross its border, and all of them at its places.
    fn bordered_by_places(&self, sheet: &Sheet) -> Vec<bool> {
        let mut borders = vec![None; self.list.len()];
        for arc in sheet.arcs.values() {
            let [from, to] = [&arc.from, &arc.to].map(|it| self.nodes.get(it).copied());
            let common = self.common(from, to);
            for (node, home) in [(&arc.from, from), (&arc.to, to)] {
                for page in self.around(home).take_while(|it| Some(*it) != common) {
                    *borders[page].get_or_insert(true) &= sheet.places.contains(node);
                }
            }
        }
        borders.into_iter().map(|it| it == Some(true)).collect()
    }

    /// The parts that the user or a file has named. Of two that overlap, the larger counts.
    pub(in crate::formats) fn of(sheet: &Sheet) -> Self {
        let is_named = |it: &&Part| matches!(it.origin, Origin::Named | Origin::CopyOf(_));
        let mut parts = Vec::from_iter(sheet.parts.values().filter(is_named));
        parts.sort_by_key(|part| std::cmp::Reverse(part.nodes.len()));
        let mut pages = Self::default();
        for part in parts {
            let nodes: Vec<&Id> = part.nodes.iter().filter(|it| sheet.has_node(it)).collect();
            let mut homes = nodes.iter().map(|it| pages.nodes.get(*it).copied());
            let Some(outer) = homes.next().filter(|first| homes.all(|it| it == *first)) else {
                continue;
            };
            if pages.around(outer).count() < DEEPEST {
                let placement = Placement::InPlace { is_folded: part.folded };
                let page = pages.add(part.name.clone(), outer, placement);
                pages.nodes.extend(nodes.into_iter().map(|it| (it.clone(), page)));
            }
        }
        pages
    }
}
