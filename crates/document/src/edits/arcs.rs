//! Making and changing arcs.

use kurbo::{Point, Vec2};

use super::nodes::tidy;
use super::snapped;
use crate::layout::STEP;
use crate::model::{Arc, ArcStyle, Id, Item, NodeKind, Sheet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Source,
    Target,
}

impl Sheet {
    /// Joins two nodes, and returns what is new: the arc, or for nodes of one kind the node put
    /// between them. An arc that is there already is returned as it is.
    pub fn connect(&mut self, from: &Id, to: &Id) -> Option<Item> {
        let kind = self.kind(from).filter(|_| from != to)?;
        if self.kind(to)? != kind {
            let is_it = |arc: &Arc| (&arc.from, &arc.to, arc.style) == (from, to, ArcStyle::Plain);
            let existing = self.arcs_at([from]).into_iter().find(|(_, arc)| is_it(arc));
            let existing = existing.map(|(id, _)| id.clone());
            return Some(Item::Arc(
                existing.unwrap_or_else(|| self.add_arc(Arc::new(from.clone(), to.clone()))),
            ));
        }
        let middle = self.position(from)?.midpoint(self.position(to)?);
        let is_free = self.free_spot(middle) == snapped(middle);
        let between = self
            .add_node(kind.other(), if is_free { tidy(middle) } else { self.free_spot(middle) });
        self.add_arc(Arc::new(from.clone(), between.clone()));
        self.add_arc(Arc::new(between.clone(), to.clone()));
        Some(Item::Node(between))
    }

    /// Adds a node of the other kind, and an arc to it.
    pub fn extend(&mut self, from: &Id, at: Point) -> Option<Id> {
        let node = self.add_node(self.kind(from)?.other(), tidy(at));
        self.add_arc(Arc::new(from.clone(), node.clone()));
        Some(node)
    }

    /// Whether the node can be [inserted](Self::insert_on_arc): it has no arc of its own yet.
    pub fn may_insert(&self, node: &Id, arc: &Id) -> bool {
        let is_plain = self.arcs.get(arc).is_some_and(|arc| arc.style == ArcStyle::Plain);
        is_plain && self.has_node(node) && self.arcs_at([node]).is_empty()
    }

    /// Leads the arc through the node, and through a new one of the other kind that it needs then.
    pub fn insert_on_arc(&mut self, node: &Id, id: &Id) -> Option<Id> {
        let (arc, kind, at) = (self.arcs.get(id)?.clone(), self.kind(node)?, self.position(node)?);
        let is_first = self.kind(&arc.from)? != kind;
        let way = self.position(&arc.to)? - self.position(&arc.from)?;
        let along = match way.x.abs() > way.y.abs() {
            true => Vec2::new(way.x.signum(), 0.0),
            false => Vec2::new(0.0, way.y.signum()),
        };
        let other = self.add_node(kind.other(), at + along * if is_first { STEP } else { -STEP });
        let [first, second] = if is_first { [node, &other] } else { [&other, node] };
        self.arcs.remove(id);
        // The weight stays between the old place and a transition; one token passes the new one.
        let leaves_a_place = self.places.contains(&arc.from);
        let weighty = if leaves_a_place { 0 } else { 2 };
        for (index, (from, to)) in
            [(&arc.from, first), (first, second), (second, &arc.to)].into_iter().enumerate()
        {
            let weight = if index == weighty { arc.weight } else { 1 };
            self.add_arc(Arc {
                weight,
                expression: arc.expression.clone(),
                ..Arc::new(from.clone(), to.clone())
            });
        }
        let (old, new) = if leaves_a_place { (&arc.from, second) } else { (&arc.to, first) };
        let colours = self.places.get(old).map(|it| it.colour_set.clone()).unwrap_or_default();
        self.places.get_mut(new).into_iter().for_each(|place| place.colour_set = colours.clone());
        self.insert_at(&[node.clone(), other.clone()].into(), [node, &other], at);
        Some(other)
    }

    /// Moves one end of an arc to another node of the same kind; returns whether it did.
    pub fn reconnect(&mut self, arc: &Id, end: End, node: &Id) -> bool {
        let Some(mut changed) = self.arcs.get(arc).cloned() else { return false };
        let slot = if end == End::Source { &mut changed.from } else { &mut changed.to };
        if self.kind(&std::mem::replace(slot, node.clone())) != self.kind(node) {
            return false;
        }
        self.arcs.insert(arc.clone(), changed);
        true
    }

    /// Only a plain arc has a direction to turn.
    pub fn reverse(&mut self, arc: &Id) {
        if let Some(arc) = self.arcs.get_mut(arc).filter(|arc| arc.style == ArcStyle::Plain) {
            std::mem::swap(&mut arc.from, &mut arc.to);
            arc.bends.reverse();
        }
    }

    /// An arc that leaves a transition is turned round, since the other styles start at a place.
    pub fn set_arc_style(&mut self, arc: &Id, style: ArcStyle) {
        if style != ArcStyle::Plain
            && self
                .arcs
                .get(arc)
                .is_some_and(|arc| self.kind(&arc.from) == Some(NodeKind::Transition))
        {
            self.reverse(arc);
        }
        self.arcs.get_mut(arc).into_iter().for_each(|arc| arc.style = style);
    }

    pub fn set_bends(&mut self, arc: &Id, bends: &[Point]) {
        self.arcs
            .get_mut(arc)
            .into_iter()
            .for_each(|arc| arc.bends = bends.iter().copied().map(tidy).collect());
    }
}
