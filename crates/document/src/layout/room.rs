//! Room for new nodes in a drawing that is the user's.

use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};
use kurbo::{Point, Rect, Vec2};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::sheet::footprint;
use super::{GRID, STEP, round_up, snapped};
use crate::model::{Id, Sheet};

pub(super) fn rectangle(it: Rect) -> Rectangle<[f64; 2]> {
    Rectangle::from_corners([it.x0, it.y0], [it.x1, it.y1])
}

/// Slightly smaller, so that boxes that only touch do not count as overlapping.
pub(super) fn inside(it: Rect) -> AABB<[f64; 2]> {
    AABB::from_corners([it.x0 + 0.01, it.y0 + 0.01], [it.x1 - 0.01, it.y1 - 0.01])
}

#[derive(Default)]
pub(super) struct Occupied(RTree<Rectangle<[f64; 2]>>);

impl Occupied {
    pub(super) fn of(areas: impl IntoIterator<Item = Rect>) -> Self {
        Self(RTree::bulk_load(areas.into_iter().map(rectangle).collect()))
    }

    pub(super) fn is_free(&self, area: Rect) -> bool {
        self.0.locate_in_envelope_intersecting(inside(area)).next().is_none()
    }

    pub(super) fn take(&mut self, area: Rect) {
        self.0.insert(rectangle(area));
    }

    /// Takes the free spot nearest to `wish` for a box that is given from its node's centre.
    pub(super) fn settle(&mut self, covers: Rect, wish: Point) -> Point {
        let mut ring = 0_i32;
        loop {
            // Far out, the rings are searched more coarsely.
            let stride = ring as usize / 6 + 1;
            let around = (-ring..=ring)
                .step_by(stride)
                .flat_map(|along| [(along, ring), (ring, along), (along, -ring), (-ring, along)]);
            let spots = around.map(|(x, y)| wish + Vec2::new(x.into(), y.into()) * GRID);
            let nearest = spots
                .filter(|spot| self.is_free(covers + spot.to_vec2()))
                .min_by(|a, b| a.distance_squared(wish).total_cmp(&b.distance_squared(wish)));
            if let Some(spot) = nearest {
                self.take(covers + spot.to_vec2());
                return spot;
            }
            ring += stride as i32;
        }
    }
}

/// Half the space that is kept between two nodes.
const MARGIN: f64 = 12.0;

pub(super) fn area(sheet: &Sheet, node: &Id) -> Rect {
    let at = sheet.position(node).unwrap_or_default();
    footprint(sheet, node).inflate(MARGIN, MARGIN) + at.to_vec2()
}

/// Puts each new node on a free spot close to its neighbours. No other node moves.
pub(crate) fn place_near(sheet: &mut Sheet, new: &[Id]) {
    let mut unplaced: HashSet<&Id> = new.iter().filter(|node| sheet.has_node(node)).collect();
    let old: Vec<Rect> =
        sheet.node_ids().filter(|it| !unplaced.contains(it)).map(|it| area(sheet, it)).collect();
    let beside = old.iter().copied().reduce(|a, b| a.union(b));
    let beside =
        beside.map_or(Point::new(STEP, STEP), |all| Point::new(all.x1 + STEP, all.y0 + GRID));
    let mut occupied = Occupied::of(old);
    let arcs = sheet.arcs.clone();
    let mut links: HashMap<&Id, Vec<(&Id, f64)>> = HashMap::default();
    for arc in arcs.values() {
        links.entry(&arc.to).or_default().push((&arc.from, STEP));
        links.entry(&arc.from).or_default().push((&arc.to, -STEP));
    }
    let links = |node: &Id| links.get(node).into_iter().flatten();
    let attached = new.iter().filter(|it| links(it).any(|(other, _)| !unplaced.contains(other)));
    let (mut queue, mut rest): (VecDeque<&Id>, _) = (attached.collect(), new.iter());
    while let Some(node) = queue.pop_front().or_else(|| rest.next()) {
        if !unplaced.remove(node) {
            continue;
        }
        let wishes: Vec<Vec2> = links(node)
            .filter(|(other, _)| !unplaced.contains(other))
            .filter_map(|(other, down)| {
                Some(sheet.position(other)?.to_vec2() + Vec2::new(0.0, *down))
            })
            .collect();
        let wish = match wishes.len() {
            0 => beside,
            count => (wishes.into_iter().sum::<Vec2>() / count as f64).to_point(),
        };
        let spot = occupied.settle(footprint(sheet, node).inflate(MARGIN, MARGIN), snapped(wish));
        sheet.set_position(node, spot);
        queue.extend(links(node).map(|(other, _)| *other));
    }
}

/// Moves each new node to the nearest free spot. No other node moves.
pub(crate) fn step_aside(sheet: &mut Sheet, new: &[Id]) {
    let moving: HashSet<&Id> = new.iter().collect();
    let others = sheet.node_ids().filter(|it| !moving.contains(it));
    let mut occupied = Occupied::of(others.map(|it| area(sheet, it)));
    for node in new {
        let Some(wish) = sheet.position(node) else { continue };
        let spot = occupied.settle(footprint(sheet, node).inflate(MARGIN, MARGIN), wish);
        sheet.set_position(node, spot);
    }
}

/// Pushes other nodes off those that `stay`, and yet others off them, each only as far as it must.
pub(crate) fn make_room(sheet: &mut Sheet, stay: &[Id]) {
    // Names find a free side by themselves, so they move no node.
    let room = |sheet: &Sheet, node: &Id| {
        Rect::from_center_size(sheet.position(node).unwrap_or_default(), (3.0 * GRID, 3.0 * GRID))
    };
    push_aside(sheet, stay, room);
}

pub(super) fn push_aside(sheet: &mut Sheet, stay: &[Id], area: fn(&Sheet, &Id) -> Rect) {
    let staying: HashSet<&Id> = stay.iter().filter(|node| sheet.has_node(node)).collect();
    let others: Vec<Id> = sheet.node_ids().filter(|it| !staying.contains(it)).cloned().collect();
    let entries = others.iter().map(|node| GeomWithData::new(rectangle(area(sheet, node)), node));
    let mut unmoved = RTree::bulk_load(entries.collect());
    let mut pushing: VecDeque<Rect> =
        stay.iter().filter(|it| staying.contains(it)).map(|it| area(sheet, it)).collect();
    let mut settled = Occupied::default();
    pushing.iter().for_each(|it| settled.take(*it));
    while let Some(pusher) = pushing.pop_front() {
        let mut hit: Vec<&Id> =
            unmoved.drain_in_envelope_intersecting(inside(pusher)).map(|it| it.data).collect();
        hit.sort();
        for node in hit {
            let (from, at) = (area(sheet, node), sheet.position(node).unwrap_or_default());
            let ways = [
                Vec2::new(0.0, round_up(pusher.y1 - from.y0, GRID)),
                Vec2::new(round_up(pusher.x1 - from.x0, GRID), 0.0),
                Vec2::new(0.0, -round_up(from.y1 - pusher.y0, GRID)),
                Vec2::new(-round_up(from.x1 - pusher.x0, GRID), 0.0),
            ];
            let free = ways.into_iter().filter(|way| settled.is_free(from + *way));
            let way = free.min_by(|a, b| a.length().total_cmp(&b.length())).unwrap_or_default();
            sheet.set_position(node, settled.settle(from - at.to_vec2(), at + way));
            pushing.push_back(area(sheet, node));
        }
    }
}

/// As [`make_room`], for nodes that come back to where they were: only if one is in the way of
/// another does anything move.
pub(crate) fn clear_of(sheet: &mut Sheet, returned: &[Id]) {
    let body =
        |node: &Id| Some(Rect::from_center_size(sheet.position(node)?, (2.0 * GRID, 2.0 * GRID)));
    let all = RTree::bulk_load(sheet.node_ids().filter_map(body).map(rectangle).collect());
    let is_covered = |area: Rect| all.locate_in_envelope_intersecting(inside(area)).count() > 1;
    let covered: Vec<Id> =
        returned.iter().filter(|it| body(it).is_some_and(is_covered)).cloned().collect();
    make_room(sheet, &covered);
}
