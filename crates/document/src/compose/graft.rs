//! Drawing a workflow net where a place was, and ports on a net's border.

use kurbo::{Point, Rect, Vec2};
use refinet_core::compose::services::{refine_place, workflow_ends};
use refinet_core::compose::{ComposeError, Part};
use refinet_core::net::{Net, Node, Port};

use super::arrange::flow;
use super::operands::{net_of, unfit};
use crate::layout::{STEP, make_room, snapped};
use crate::model::{Id, Sheet};

/// From the outermost inner nodes to the border.
const MARGIN: f64 = 140.0;

impl Sheet {
    /// ⊙: replaces the place by a copy of `guest`, and moves what follows it out of the way.
    pub fn refine_place(&mut self, place: &Id, guest: &Sheet) -> Result<(), ComposeError> {
        let guest = &*guest.unfolded();
        let (own, new) = (net_of(self)?, net_of(guest)?);
        let found = own.find(place.as_str()).and_then(Node::place).zip(self.position(place));
        let (at, spot) = found.ok_or_else(|| unfit("only a place can be refined"))?;
        let host = Part { name: &self.name, net: &own };
        let refined = refine_place(host, at, Part { name: &guest.name, net: &new })?;
        let (first, last) = workflow_ends(&new).map_err(unfit)?;

        let is_across = self.flows_across();
        let turn =
            |by: Vec2| if guest.flows_across() == is_across { by } else { Vec2::new(by.y, by.x) };
        let drawn = |node: Node| guest.position(&new.id(node).into()).unwrap_or_default();
        let offset = |node: Node| turn(drawn(node) - drawn(first.into()));
        let onward = if is_across { Vec2::new(1.0, 0.0) } else { Vec2::new(0.0, 1.0) };
        let length = onward * offset(last.into()).dot(onward).abs();
        let is_beyond = |at: Point| (at - spot).dot(onward) > 0.0;
        for node in self.node_ids().cloned().collect::<Vec<_>>() {
            if let Some(at) = self.position(&node).filter(|at| is_beyond(*at)) {
                self.set_position(&node, at + length);
            }
        }
        self.arcs.change_all(|_, arc| {
            arc.bends.iter_mut().filter(|it| is_beyond(**it)).for_each(|bend| *bend += length);
        });

        self.places.remove(place);
        let added = self.adopt(&refined.net);
        for id in &added {
            let node = refined.net.find(id.as_str()).and_then(|node| refined.origin_in(1, node));
            self.set_position(id, spot + node.map(offset).unwrap_or_default());
        }
        let (ports, inner): (Vec<Id>, Vec<Id>) = added.into_iter().partition(|it| self.is_port(it));
        make_room(self, &inner);
        ports.iter().for_each(|port| self.put_on_border(port));
        Ok(())
    }

    /// Makes the sheet draw `net`, with each new node beside the drawing and level with its
    /// neighbours: a representation spans a whole bubble, which it should not cross.
    pub fn adopt_beside(&mut self, net: &Net) {
        let (bounds, is_across) = (self.inner_bounds().unwrap_or_default(), self.flows_across());
        let added = self.adopt(net);
        for (id, node) in added.iter().filter_map(|id| Some((id, net.find(id.as_str())?))) {
            let around = net.preset(node).chain(net.postset(node));
            let spots: Vec<_> = around.filter_map(|it| self.position(&net.id(it).into())).collect();
            let middle =
                spots.iter().map(|it| it.to_vec2()).sum::<Vec2>() / spots.len().max(1) as f64;
            let beside = if is_across {
                (middle.x, bounds.y1 + MARGIN)
            } else {
                (bounds.x1 + MARGIN, middle.y)
            };
            self.set_position(id, snapped(beside.into()));
            make_room(self, std::slice::from_ref(id));
        }
    }

    /// Makes the sheet draw `net`, whose new nodes are ports. Each stands level with its
    /// transition, on the far or the near border.
    pub(super) fn adopt_ports(&mut self, net: &Net, is_far: bool) {
        let size =
            self.inner_bounds().unwrap_or_default().size().to_vec2() + Vec2::new(MARGIN, MARGIN);
        let out = if self.flows_across() { Vec2::new(0.0, size.y) } else { Vec2::new(size.x, 0.0) };
        for port in self.adopt(net) {
            let step =
                net.find(port.as_str()).and_then(|it| net.preset(it).chain(net.postset(it)).next());
            let level = step.and_then(|it| self.position(&net.id(it).into())).unwrap_or_default();
            self.set_position(&port, if is_far { level + out } else { level - out });
            self.put_on_border(&port);
        }
    }

    /// Makes the place an input, an output or an inner place; a new port moves to the border.
    pub fn set_port(&mut self, place: &Id, port: Option<Port>) {
        let Some(drawn) = self.places.get_mut(place) else { return };
        if std::mem::replace(&mut drawn.port, port).is_none() && port.is_some() {
            self.put_on_border(place);
        }
    }

    pub(super) fn is_port(&self, node: &Id) -> bool {
        self.places.get(node).is_some_and(|place| place.port.is_some())
    }

    fn flows_across(&self) -> bool {
        let flow = flow(self);
        flow.x > flow.y
    }

    /// Round the centres of the nodes that are no ports.
    fn inner_bounds(&self) -> Option<Rect> {
        let inner =
            self.node_ids().filter(|it| !self.is_port(it)).filter_map(|it| self.position(it));
        inner.map(|at| Rect::from_points(at, at)).reduce(|all, one| all.union(one))
    }

    /// To the nearer of the two sides along the flow, in line with the ports that are there.
    fn put_on_border(&mut self, port: &Id) {
        let Some((inner, at)) = self.inner_bounds().zip(self.position(port)) else { return };
        let turn = if self.flows_across() { |it: Point| Point::new(it.y, it.x) } else { |it| it };
        let (low, high) = (turn(inner.origin()).x, turn(Point::new(inner.x1, inner.y1)).x);
        let others = self.places.iter().filter(|(id, it)| it.port.is_some() && *id != port);
        let others: Vec<Point> = others.map(|(_, it)| turn(it.at)).collect();
        let lines = others.iter().map(|other| other.x);
        let mut spot = turn(at);
        spot.x = if spot.x < (low + high) / 2.0 {
            lines.filter(|x| *x < low).reduce(f64::min).unwrap_or(low - MARGIN)
        } else {
            lines.filter(|x| *x > high).reduce(f64::max).unwrap_or(high + MARGIN)
        };
        while others.iter().any(|other| other.distance(spot) < STEP / 2.0) {
            spot.y += STEP / 2.0;
        }
        self.set_position(port, snapped(turn(spot)));
    }
}
