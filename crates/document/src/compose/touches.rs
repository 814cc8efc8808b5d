//! What the user did to the drawing of a live sheet, kept so that it outlasts a rebuild.

use kurbo::Vec2;

use crate::model::attachments::{Offset, Route, Touches};
use crate::model::{Id, Sheet};

impl Touches {
    /// What turns the drawing of `plain` into that of `touched`; the two draw one net.
    pub(super) fn between(plain: &Sheet, touched: &Sheet) -> Self {
        let mut touches = Self::default();
        for node in touched.node_ids() {
            let moved =
                touched.position(node).zip(plain.position(node)).map(|(to, from)| to - from);
            if let Some(by) = moved.filter(|by| *by != Vec2::ZERO) {
                touches.moves.insert(node.clone(), Offset(by));
            }
            if touched.name_offset(node) != plain.name_offset(node) {
                touches.names.insert(node.clone(), touched.name_offset(node).map(Offset));
            }
        }
        let built: foldhash::HashMap<_, _> = plain
            .arcs
            .values()
            .map(|arc| ((&arc.from, &arc.to), (&arc.bends, arc.curved)))
            .collect();
        for arc in touched.arcs.values() {
            if built.get(&(&arc.from, &arc.to)) != Some(&(&arc.bends, arc.curved)) {
                let start = touched.position(&arc.from).unwrap_or_default();
                let bends = arc.bends.iter().map(|bend| Offset(*bend - start)).collect();
                let (from, to) = (arc.from.clone(), arc.to.clone());
                touches.routes.push(Route { from, to, bends, curved: arc.curved });
            }
        }
        touches
    }

    pub(super) fn apply(&self, sheet: &mut Sheet) {
        for (node, Offset(by)) in self.moves.iter() {
            if let Some(at) = sheet.position(node) {
                sheet.set_position(node, at + *by);
            }
        }
        for (node, offset) in self.names.iter() {
            sheet.set_name_offset(node, offset.map(|it| it.0));
        }
        if self.routes.is_empty() {
            return;
        }
        let routes: foldhash::HashMap<_, _> =
            self.routes.iter().map(|route| ((&route.from, &route.to), route)).collect();
        let mut arcs = std::mem::take(&mut sheet.arcs);
        arcs.change_all(|_, arc| {
            if let Some(route) = routes.get(&(&arc.from, &arc.to)) {
                let start = sheet.position(&arc.from).unwrap_or_default();
                let bends = route.bends.iter().map(|bend| start + bend.0).collect();
                (arc.bends, arc.curved) = (bends, route.curved);
            }
        });
        sheet.arcs = arcs;
    }
}

impl Sheet {
    pub(super) fn name_offset(&self, node: &Id) -> Option<Vec2> {
        let of_place = self.places.get(node).map(|place| place.name_offset);
        of_place.or_else(|| Some(self.transitions.get(node)?.name_offset))?
    }

    pub(super) fn set_name_offset(&mut self, node: &Id, offset: Option<Vec2>) {
        if let Some(place) = self.places.get_mut(node) {
            place.name_offset = offset;
        } else if let Some(transition) = self.transitions.get_mut(node) {
            transition.name_offset = offset;
        }
    }
}
