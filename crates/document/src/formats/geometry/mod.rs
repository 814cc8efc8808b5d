//! Fits another tool's drawing to the size of our nodes.

mod areas;
mod detours;
mod stretch;

use foldhash::HashMap;
use kurbo::{Point, Vec2};

pub(super) use self::areas::Areas;
pub(super) use self::stretch::Stretch;
use super::Reading;
use crate::layout;
use crate::model::{Arc, Id, Sheet, coordinates};

/// The distance from a typical node to its nearest neighbour, at which names find room.
const ROOMY: f64 = 70.0;
/// The same for nodes that stand unusually close.
const TIGHT: f64 = 48.0;
/// More nodes than this without a spot of their own are not placed one by one.
const MOST_TO_PLACE: usize = 300;

pub(super) fn fit(sheet: &mut Sheet, reading: &mut Reading) {
    if sheet.lacks_positions() {
        if sheet.arcs.values().any(|arc| !arc.bends.is_empty()) {
            sheet.arcs.change_all(|_, arc| arc.bends.clear());
        }
        return keep_in_range(sheet, reading);
    }
    let key = |at: Point| (at.x.to_bits(), at.y.to_bits());
    let mut spots =
        indexmap::IndexMap::<_, (Point, Vec<Id>), foldhash::fast::RandomState>::default();
    let places = sheet.places.iter().map(|(id, it)| (id, it.at));
    for (id, at) in places.chain(sheet.transitions.iter().map(|(id, it)| (id, it.at))) {
        spots.entry(key(at)).or_insert((at, Vec::new())).1.push(id.clone());
    }
    let homeless = sheet.node_count() - spots.len();
    if homeless > MOST_TO_PLACE || homeless > 2 * spots.len() {
        reading.leave_out("the positions, which too many nodes lack or share");
        return forget_positions(sheet);
    }
    let scale = scale(&spots.values().map(|(at, _)| *at).collect::<Vec<_>>());
    if scale != 1.0 {
        let scaled = |at: &mut Point| *at = (at.to_vec2() * scale).round().to_point();
        sheet.places.change_all(|_, it| scaled(&mut it.at));
        sheet.transitions.change_all(|_, it| scaled(&mut it.at));
        sheet.arcs.change_all(|_, it| it.bends.iter_mut().for_each(scaled));
        sheet.notes.change_all(|_, it| scaled(&mut it.at));
    }
    keep_in_range(sheet, reading);
    if homeless > 0 && !sheet.lacks_positions() {
        separate(sheet, spots.into_values().filter(|(_, nodes)| nodes.len() > 1).collect());
    }
    untangle(sheet);
    detours::add(sheet);
    keep_in_range(sheet, reading);
}

/// Some tools list an arc's bends from its target to its source, which reads as a zigzag.
fn untangle(sheet: &mut Sheet) {
    let is_reversed = |arc: &Arc| {
        let [first, .., last] = arc.bends[..] else { return None };
        let (from, to) = (sheet.position(&arc.from)?, sheet.position(&arc.to)?);
        Some(from.distance(last) + first.distance(to) < from.distance(first) + last.distance(to))
    };
    let reversed = sheet.arcs.iter().filter(|(_, arc)| is_reversed(arc) == Some(true));
    for id in Vec::from_iter(reversed.map(|(id, _)| id.clone())) {
        if let Some(arc) = sheet.arcs.get_mut(&id) {
            arc.bends.reverse();
        }
    }
}

/// Judged by a sample, which keeps it linear.
fn scale(spots: &[Point]) -> f64 {
    let nearest = |from: &Point| {
        let distances = spots.iter().map(|to| to.distance_squared(*from));
        distances.filter(|it| *it > 0.0).fold(f64::INFINITY, f64::min).sqrt()
    };
    let mut gaps: Vec<f64> = spots.iter().step_by(spots.len() / 64 + 1).map(nearest).collect();
    gaps.sort_by(f64::total_cmp);
    let (Some(close), Some(typical)) = (gaps.get(gaps.len() / 10), gaps.get(gaps.len() / 2)) else {
        return 1.0;
    };
    let roomy = (ROOMY / typical).max(1.0);
    ((TIGHT / close).clamp(roomy, 2.0 * roomy) * 4.0).ceil() / 4.0
}

/// WoPeD draws the transitions of an XOR operator on one spot; they fan out towards their arcs.
/// Nodes at the origin had no position.
fn separate(sheet: &mut Sheet, piles: Vec<(Point, Vec<Id>)>) {
    let mut pulls: HashMap<&Id, Vec2> =
        piles.iter().flat_map(|(_, nodes)| nodes).map(|node| (node, Vec2::ZERO)).collect();
    for arc in sheet.arcs.values() {
        for (node, other, bend) in
            [(&arc.from, &arc.to, arc.bends.first()), (&arc.to, &arc.from, arc.bends.last())]
        {
            if let Some(pull) = pulls.get_mut(node) {
                let towards = bend.copied().or(sheet.position(other)).unwrap_or_default();
                let way = towards - sheet.position(node).unwrap_or_default();
                *pull += way / way.length().max(1.0);
            }
        }
    }
    let mut unplaced = Vec::new();
    for (spot, nodes) in &piles {
        if *spot == Point::ORIGIN || nodes.len() > 12 {
            unplaced.extend_from_slice(nodes);
            continue;
        }
        let spread = |axis: Vec2| {
            let along = || nodes.iter().map(|node| pulls[node].dot(axis));
            along().fold(f64::MIN, f64::max) - along().fold(f64::MAX, f64::min)
        };
        let (across, down) = (Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0));
        let axis = if spread(across) > 1.5 * spread(down) { across } else { down };
        let mut nodes: Vec<&Id> = nodes.iter().collect();
        nodes.sort_by(|a, b| pulls[a].dot(axis).total_cmp(&pulls[b].dot(axis)));
        let middle = sheet.position(nodes[0]).unwrap_or_default();
        for (rank, node) in nodes.iter().enumerate() {
            let offset = rank as f64 - (nodes.len() - 1) as f64 / 2.0;
            sheet.set_position(node, middle + axis * offset * TIGHT);
        }
    }
    if !unplaced.is_empty() {
        layout::place_near(sheet, &unplaced);
    }
}

/// Gives up a drawing that reaches beyond the drawing area.
pub(super) fn keep_in_range(sheet: &mut Sheet, reading: &mut Reading) {
    let nodes = sheet.places.values().map(|it| (it.at, it.name_offset));
    let nodes = nodes.chain(sheet.transitions.values().map(|it| (it.at, it.name_offset)));
    let mut points = (nodes.flat_map(|(at, offset)| [at, offset.unwrap_or_default().to_point()]))
        .chain(sheet.arcs.values().flat_map(|arc| arc.bends.iter().copied()))
        .chain(sheet.notes.values().map(|note| note.at));
    let fits = points.all(coordinates::is_in_range);
    drop(points);
    if !fits {
        reading.leave_out("the positions, which lie outside the drawing area");
        forget_positions(sheet);
    }
}

fn forget_positions(sheet: &mut Sheet) {
    sheet.places.change_all(|_, it| (it.at, it.name_offset) = (Point::ORIGIN, None));
    sheet.transitions.change_all(|_, it| (it.at, it.name_offset) = (Point::ORIGIN, None));
    sheet.arcs.change_all(|_, arc| arc.bends.clear());
    sheet.notes.change_all(|_, note| note.at = Point::ORIGIN);
}

/// Breaks lines between words, at about `width` letters.
pub(super) fn wrap(text: &str, width: usize) -> String {
    let mut lines = Vec::new();
    for paragraph in text.lines() {
        let (mut line, mut length) = (String::new(), 0);
        for word in paragraph.split_whitespace() {
            let letters = word.chars().count();
            if length > 0 && length + letters >= width {
                lines.push(std::mem::take(&mut line));
                length = 0;
            }
            line.extend([if length > 0 { " " } else { "" }, word]);
            length += letters + 1;
        }
        lines.push(line);
    }
    lines.join("\n")
}
