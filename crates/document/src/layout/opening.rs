//! Opening up a drawing, so that something larger fits where one node was.

use kurbo::{Line, ParamCurve, ParamCurveNearest, Point, Rect, Vec2};

use super::{GRID, round_up};
use crate::model::{Id, Sheet};

impl Sheet {
    /// Unit vectors: the way in which the net flows through the node, and right or down across it.
    pub(crate) fn flow_at(&self, node: &Id) -> (Vec2, Vec2) {
        let way = |arc: &crate::model::Arc| {
            let way = self.position(&arc.to)? - self.position(&arc.from)?;
            Some(way / way.length().max(1.0))
        };
        let own = self.arcs.values().filter(|arc| arc.from == *node || arc.to == *node);
        // A fork's arcs are slanted, so the flow of the whole net has a say too.
        let whole =
            self.arcs.values().filter_map(way).sum::<Vec2>() / self.arcs.len().max(1) as f64;
        let flow = own.filter_map(way).sum::<Vec2>() + 2.0 * whole;
        if flow.x.abs() > flow.y.abs() {
            (Vec2::new(flow.x.signum(), 0.0), Vec2::new(0.0, 1.0))
        } else {
            (Vec2::new(0.0, if flow.y < 0.0 { -1.0 } else { 1.0 }), Vec2::new(1.0, 0.0))
        }
    }

    /// Moves the nodes, as they are drawn, so that `at` lies midway between `ends`. All others give way
    /// on both axes, as far as the nearest on each side must, so that the drawing keeps its order.
    pub(crate) fn insert_at(
        &mut self,
        nodes: &std::collections::BTreeSet<Id>,
        ends: [&Id; 2],
        at: Point,
    ) {
        /// Between the centre of an outer member and that of a stranger.
        const CLEAR: Vec2 = Vec2::new(4.0 * GRID, 4.0 * GRID);
        let spots = nodes.iter().filter_map(|node| self.position(node));
        let Some(area) = spots.map(|it| Rect::from_points(it, it)).reduce(|a, b| a.union(b)) else {
            return;
        };
        let [first, last] = ends.map(|end| self.position(end).unwrap_or(area.center()));
        let middle = first.midpoint(last);
        let reach = (area - middle.to_vec2()).inflate(CLEAR.x, CLEAR.y);
        let others = self.node_ids().zip(self.positions()).filter(|it| !nodes.contains(it.0));
        let mut others: Vec<Vec2> = others.map(|(_, other)| other - at).collect();
        // An arc that passes by is in the way too, where it comes nearest.
        for arc in
            self.arcs.values().filter(|it| !nodes.contains(&it.from) && !nodes.contains(&it.to))
        {
            let stops = self.position(&arc.from).into_iter().chain(arc.bends.iter().copied());
            let stops: Vec<Point> = stops.chain(self.position(&arc.to)).collect();
            let lines = stops.windows(2).map(|pair| Line::new(pair[0], pair[1]));
            let nearest = lines.map(|line| line.eval(line.nearest(at, 1.0).t) - at);
            others.extend(
                nearest.filter(|it| it.x.abs().min(it.y.abs()) < 1.0 && it.length() >= GRID),
            );
        }
        // Left, right, up and down. Each node in the way goes by the axis on which it lies further out.
        let mut pushes = [0.0_f64; 4];
        for away in others.iter().filter(|it| reach.inset(-0.5).contains(it.to_point())) {
            let (side, lack) = match (away.x.abs() > away.y.abs(), away.x > 0.0, away.y >= 0.0) {
                (true, false, _) => (0, away.x - reach.x0),
                (true, true, _) => (1, reach.x1 - away.x),
                (false, _, false) => (2, away.y - reach.y0),
                (false, _, true) => (3, reach.y1 - away.y),
            };
            pushes[side] = pushes[side].max(round_up(lack, GRID / 2.0));
        }
        let push = |away: f64, [low, high]: [f64; 2]| match away {
            _ if away <= -GRID => -low,
            GRID.. => high,
            _ => 0.0,
        };
        let given = |point: Point| {
            let ([left, right, up, down], away) = (pushes, point - at);
            point + Vec2::new(push(away.x, [left, right]), push(away.y, [up, down]))
        };
        let shift = (at - middle).round();
        for (node, old) in self.clone().node_ids().zip(self.clone().positions()) {
            self.set_position(node, if nodes.contains(node) { old + shift } else { given(old) });
        }
        for (id, arc) in self.arcs.clone().iter().filter(|(_, arc)| !arc.bends.is_empty()) {
            let Some(moved) = self.arcs.get_mut(id) else { continue };
            match (nodes.contains(&arc.from), nodes.contains(&arc.to)) {
                (true, true) => moved.bends.iter_mut().for_each(|bend| *bend += shift),
                (false, false) => moved.bends.iter_mut().for_each(|bend| *bend = given(*bend)),
                _ => moved.bends.clear(),
            }
        }
        super::clear_of(self, &Vec::from_iter(nodes.iter().cloned()));
    }
}
