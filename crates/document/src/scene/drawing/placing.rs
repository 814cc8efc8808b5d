//! Finding each caption a spot where it keeps clear of the rest.
//!
//! Captions choose in the order of their [`Turn`], each from what lies in its own area alone. So
//! after an edit only those near it choose again, and the result is that of starting from nothing.

use std::collections::BTreeSet;

use kurbo::Rect;

use super::{Drawing, DrawnArc, DrawnNode, Part};
use crate::scene::Caption;
use crate::scene::captions::crosses;

/// A caption with more than this in its area is crowded wherever it goes, and takes its first spot.
const MOST_NEIGHBOURS: usize = 256;

/// A caption that the user has not placed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Turn {
    Node(usize),
    Arc(usize),
}

impl Drawing {
    pub(super) fn place_captions(&mut self) {
        let turns: Vec<Turn> = self.parts().filter_map(|part| self.turn(part)).collect();
        // Parts come in the order of painting, in which the captions of arcs are first.
        let (of_arcs, of_nodes) =
            turns.split_at(turns.partition_point(|it| matches!(it, Turn::Arc(_))));
        of_nodes.iter().chain(of_arcs).for_each(|turn| self.place(*turn));
    }

    /// After something has come or gone in each of the areas. Returns where captions came and went.
    pub(super) fn place_captions_near(&mut self, areas: &[Rect]) -> Vec<Rect> {
        let mut moved = Vec::new();
        let mut waiting: BTreeSet<Turn> =
            areas.iter().flat_map(|area| self.turns_in(*area)).collect();
        while let Some(turn) = waiting.pop_first() {
            let before = self.caption(turn).rect();
            self.place(turn);
            let after = self.caption(turn).rect();
            if after != before {
                let near = self.turns_in(before).chain(self.turns_in(after));
                waiting.extend(near.filter(|other| *other > turn));
                moved.extend([before, after]);
            }
        }
        moved
    }

    fn turn(&self, part: Part) -> Option<Turn> {
        match part {
            Part::NodeCaption(at) if !self.nodes[at].caption_is_pinned => Some(Turn::Node(at)),
            Part::ArcCaption(at) => Some(Turn::Arc(at)),
            _ => None,
        }
    }

    fn turns_in(&self, area: Rect) -> impl Iterator<Item = Turn> + '_ {
        self.index.touching(area).filter_map(|part| self.turn(part))
    }

    fn caption(&self, turn: Turn) -> &Caption {
        match turn {
            Turn::Node(at) => &self.nodes[at].caption,
            Turn::Arc(at) => &self.arcs[at].caption,
        }
    }

    fn place(&mut self, turn: Turn) {
        let (own, owner) = match turn {
            Turn::Node(at) => (Part::NodeCaption(at), Part::Node(at)),
            Turn::Arc(at) => (Part::ArcCaption(at), Part::Arc(at)),
        };
        let mut near: Vec<Part> =
            self.index.touching(self.area_of(own)).take(MOST_NEIGHBOURS + 1).collect();
        if near.len() > MOST_NEIGHBOURS {
            near.clear();
        }
        near.retain(|part| *part != owner && self.turn(*part).is_none_or(|other| other < turn));
        // The sum of the costs must not depend on how the index happens to be arranged.
        near.sort_unstable();
        let crowding = |rect| self.crowding(rect, &near);
        match turn {
            Turn::Node(at) => {
                let DrawnNode { caption, outline, .. } = &self.nodes[at];
                let (spot, owner) = (
                    caption.spot_beside(*outline, self.arcs_lean_right(at), crowding),
                    outline.centre(),
                );
                self.nodes[at].caption.put(spot, owner);
            }
            Turn::Arc(at) => {
                let DrawnArc { caption, route, .. } = &self.arcs[at];
                let (spot, owner) = (caption.spot_along(route, crowding), route.along(0.5).0);
                self.arcs[at].caption.put(spot, owner);
            }
        }
    }

    /// Whether the left of the node is its outer side, where a name looks best.
    fn arcs_lean_right(&self, node: usize) -> bool {
        let node = &self.nodes[node];
        let near_end = |arc: &DrawnArc| {
            if arc.from == node.node { arc.route.start() } else { arc.route.tip() }
        };
        node.arcs
            .iter()
            .map(|arc| near_end(&self.arcs[*arc]).x - node.outline.centre().x)
            .sum::<f64>()
            > 4.0
    }

    /// How badly a caption would collide here; 0 if it would not.
    fn crowding(&self, rect: Rect, near: &[Part]) -> f64 {
        let room = rect.inflate(3.0, 0.5);
        let cost = |part: &Part| match (*part, self.rect_of(*part)) {
            (_, other) if !other.overlaps(room) => 0.0,
            (Part::Arc(arc), _) => {
                f64::from(self.arcs[arc].route.pieces().any(|piece| crosses(piece, room)))
            }
            (_, other) => 2.0 + other.intersect(room).area() / 100.0,
        };
        near.iter().map(cost).sum()
    }
}
