//! Finding the parts of a drawing by where they lie.

use kurbo::Rect;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree, RTreeObject};

use super::Part;

type Entry = GeomWithData<Rectangle<[f64; 2]>, usize>;

/// The tree holds positions in a list of the parts, since a list is far quicker to renumber.
#[derive(Clone, Debug, Default)]
pub(super) struct Index {
    tree: RTree<Entry>,
    parts: Vec<Option<Part>>,
    /// The empty positions in the list.
    free: Vec<usize>,
}

impl Index {
    pub(super) fn new(parts: impl Iterator<Item = (Part, Rect)>) -> Self {
        let entries = parts.enumerate().map(|(at, (part, area))| (Some(part), entry(area, at)));
        let (parts, entries) = entries.unzip();
        Self { tree: RTree::bulk_load(entries), parts, free: Vec::new() }
    }

    pub(super) fn insert(&mut self, part: Part, area: Rect) {
        let at = self.free.pop().unwrap_or_else(|| {
            self.parts.push(None);
            self.parts.len() - 1
        });
        self.parts[at] = Some(part);
        self.tree.insert(entry(area, at));
    }

    /// `area` is the one under which it was inserted.
    pub(super) fn remove(&mut self, part: Part, area: Rect) {
        let is_it = |entry: &&Entry| self.parts[entry.data] == Some(part);
        let found = self.tree.locate_in_envelope(envelope(area)).find(is_it).copied();
        if let Some(entry) = found.and_then(|entry| self.tree.remove(&entry)) {
            self.parts[entry.data] = None;
            self.free.push(entry.data);
        }
    }

    pub(super) fn touching(&self, area: Rect) -> impl Iterator<Item = Part> + '_ {
        let entries = self.tree.locate_in_envelope_intersecting(envelope(area));
        entries.filter_map(|entry| self.parts[entry.data])
    }

    pub(super) fn parts_mut(&mut self) -> impl Iterator<Item = &mut Part> {
        self.parts.iter_mut().flatten()
    }

    #[cfg(test)]
    pub(super) fn contents(&self) -> Vec<(Option<Part>, Rectangle<[f64; 2]>)> {
        let mut all = Vec::from_iter(self.tree.iter().map(|it| (self.parts[it.data], *it.geom())));
        all.sort_by_key(|(part, _)| *part);
        all
    }
}

fn entry(area: Rect, at: usize) -> Entry {
    Entry::new(Rectangle::from_corners([area.x0, area.y0], [area.x1, area.y1]), at)
}

fn envelope(area: Rect) -> AABB<[f64; 2]> {
    entry(area, 0).envelope()
}
