//! How selected things are marked.

use std::collections::BTreeSet;

use kurbo::Rect;

use super::{Decor, Detail, Drawing, Ink, Shape, Stroke};
use crate::model::Item;

/// From afar, a selection of more than this shows well enough by its nodes.
const MOST_FROM_AFAR: usize = 1000;

impl Drawing {
    /// Puts a mark under each of the items that shows in the area.
    pub fn mark_selected(
        &self,
        items: &BTreeSet<Item>,
        area: Rect,
        detail: Detail,
        decor: &mut Decor,
    ) {
        let (fill, line) = (Some(Ink::Accent.faded(12)), Some(Stroke::new(Ink::Accent, 1.3)));
        let area = area.inflate(14.0, 14.0);
        let mut later_arcs = self.arcs();
        for item in items {
            let node = item.node().filter(|_| items.len() <= MOST_FROM_AFAR);
            node.and_then(|id| self.find(id))
                .into_iter()
                .for_each(|it| decor.node(it.node).is_wanted = true);
            let shape = match item {
                Item::Node(id) => self
                    .find(id)
                    .filter(|node| {
                        node.hidden_under.is_none() && node.outline.bounds().overlaps(area)
                    })
                    .filter(|node| decor.node_look(node.node).is_none_or(|look| !look.hidden))
                    .map(|node| match detail {
                        // From afar a thin ring would vanish.
                        Detail::Outlines => {
                            node.outline.shape(14.0, Some(Ink::Accent.faded(60)), None)
                        }
                        _ => node.outline.shape(4.5, fill, line),
                    }),
                Item::Arc(_) if detail == Detail::Outlines && items.len() > MOST_FROM_AFAR => None,
                Item::Arc(id) => {
                    // Both are sorted by id, so in a large selection the next one is often it.
                    if later_arcs.first().is_some_and(|arc| arc.id != *id) {
                        later_arcs = &later_arcs[later_arcs.partition_point(|arc| arc.id < *id)..];
                    }
                    let Some((arc, rest)) = later_arcs.split_first().filter(|it| it.0.id == *id)
                    else {
                        continue;
                    };
                    later_arcs = rest;
                    let is_shown = arc.route.bounds().overlaps(area);
                    is_shown.then(|| arc.route.line(Stroke::new(Ink::Accent.faded(30), 7.0)))
                }
                Item::Note(id) => self.find_note(id).map(|note| Shape::Rect {
                    rect: note.rect().inflate(3.0, 3.0),
                    corner: 8.0,
                    fill,
                    stroke: line,
                }),
            };
            decor.under.extend(shape);
        }
    }
}
