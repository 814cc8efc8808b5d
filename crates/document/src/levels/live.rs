//! The live quotient as a sheet, drawn after the refined net.

use foldhash::{HashMap, HashSet};
use kurbo::{Point, Vec2};
use refinet_core::morphism::{Group, Morphism, NodeMap, quotient};
use refinet_core::net::{Net, Node};

use super::abstraction::middle;
use crate::layout::make_room;
use crate::model::{Id, Sheet};
use crate::scene::GRID;

/// The widest gap that is kept along the flow of the net.
const WIDEST_GAP: f64 = 130.0;
/// The widest gap that is kept across the flow where no two nodes face each other.
const WIDEST_LANE: f64 = 50.0;
/// And where two do.
const ELBOW_ROOM: f64 = 100.0;

/// The sheet, the net that it draws, and the map onto that net.
pub(super) fn quotient_sheet(sheet: &Sheet, refined: &Net) -> Option<(Sheet, Net, NodeMap)> {
    let (unsorted, map) = quotient(refined, &groups(sheet, refined)).ok()?;
    let mut drawn = Sheet::from_net(format!("{} abstracted", sheet.name), &unsorted);
    drawn.id = format!("{} abstracted", sheet.id).into();
    // A sheet orders its nodes by id, and the map must follow the net that is drawn.
    let net = drawn.to_net().ok()?;
    let map = NodeMap::from_ids(refined, &net, map.id_pairs(refined, &unsorted)).ok()?;
    let (morphism, mut merged) = (Morphism::new(refined, &net, &map), Vec::new());
    for image in net.nodes() {
        let (id, members) = (Id::from(net.id(image)), morphism.preimage(image));
        let positions = members.iter().filter_map(|node| sheet.position(&refined.id(*node).into()));
        drawn.set_position(&id, middle(positions));
        merged.extend((members.len() > 1).then_some(id));
    }
    keep_bends(sheet, &mut drawn);
    close_gaps(&mut drawn);
    let staying = clear_of_each_other(&drawn, merged);
    make_room(&mut drawn, &staying);
    Some((drawn, net, map))
}

/// Two bubbles may have one centre. Only the first keeps its spot, and pushes the other aside.
fn clear_of_each_other(sheet: &Sheet, mut nodes: Vec<Id>) -> Vec<Id> {
    let mut taken: Vec<Point> = Vec::new();
    nodes.retain(|node| {
        let at = sheet.position(node).unwrap_or_default();
        let is_free =
            taken.iter().all(|it| (it.x - at.x).abs().max((it.y - at.y).abs()) >= 3.0 * GRID);
        taken.extend(is_free.then_some(at));
        is_free
    });
    nodes
}

fn groups(sheet: &Sheet, net: &Net) -> Vec<Group> {
    let stored = &sheet.refinement;
    let classes = stored.classes();
    let mut taken: HashSet<String> = HashSet::default();
    let group = |(id, members): (&&Id, &Vec<&Id>)| {
        let mut members: Vec<Node> =
            members.iter().filter_map(|it| net.find(it.as_str())).collect();
        members.sort_unstable();
        // Only a file written by hand gives a bubble the id of a node.
        let mut free = id.to_string();
        while net.find(&free).is_some() || !taken.insert(free.clone()) {
            free.push('_');
        }
        let name = stored.names.get(id).cloned().unwrap_or_else(|| default_name(net, id, &members));
        Group::new(free, name, members)
    };
    classes.iter().map(group).collect()
}

/// A bubble is called after its only entry, and a group after its first transition.
fn default_name(net: &Net, id: &Id, members: &[Node]) -> String {
    let is_named = |node: &&Node| match **node {
        Node::Place(place) => !net.place(place).name.is_empty(),
        Node::Transition(transition) => !net.transition(transition).name.is_empty(),
    };
    let is_entry =
        |node: &&Node| net.preset(**node).all(|before| members.binary_search(&before).is_err());
    let kind = members.first().map(|node| node.is_place());
    let mut named = members.iter().filter(|node| Some(node.is_place()) == kind).filter(is_named);
    let has_one_entry = members.iter().filter(is_entry).count() == 1;
    match named.find(|node| kind == Some(false) || has_one_entry && is_entry(node)) {
        Some(node) => net.name(*node).to_owned(),
        None if kind == Some(true) => format!("Bubble {}", id.as_str().trim_start_matches('b')),
        None => String::new(),
    }
}

/// An arc between two nodes that are in no bubble is drawn as the user drew it.
fn keep_bends(sheet: &Sheet, quotient: &mut Sheet) {
    let bent = sheet.arcs.values().filter(|arc| arc.curved || !arc.bends.is_empty());
    let bent: HashMap<_, _> = bent.map(|arc| ((arc.from.clone(), arc.to.clone()), arc)).collect();
    if !bent.is_empty() {
        quotient.arcs.change_all(|_, arc| {
            if let Some(drawn) = bent.get(&(arc.from.clone(), arc.to.clone())) {
                (arc.bends, arc.curved) = (drawn.bends.clone(), drawn.curved);
            }
        });
    }
}

/// Takes out the room that the bubbles needed, and keeps the order of everything along both axes.
fn close_gaps(sheet: &mut Sheet) {
    let ids: Vec<Id> = sheet.node_ids().cloned().collect();
    let mut points: Vec<Point> = ids.iter().filter_map(|id| sheet.position(id)).collect();
    points.extend(sheet.arcs.values().flat_map(|arc| &arc.bends));
    let arcs = sheet.arcs.values();
    let arcs = arcs.filter_map(|arc| Some(sheet.position(&arc.to)? - sheet.position(&arc.from)?));
    let flow = arcs.fold(Vec2::ZERO, |sum, arc| sum + Vec2::new(arc.x.abs(), arc.y.abs()));
    let [across, down] =
        if flow.x > 1.5 * flow.y { [WIDEST_GAP, WIDEST_LANE] } else { [WIDEST_LANE, WIDEST_GAP] };
    let xs = squeezed(points.iter().map(|it| (it.x, it.y)).collect(), across);
    let ys = squeezed(points.iter().map(|it| (it.y, it.x)).collect(), down);
    let mut moved = xs.into_iter().zip(ys).map(Point::from);
    ids.iter().zip(&mut moved).for_each(|(id, at)| sheet.set_position(id, at));
    if points.len() > ids.len() {
        sheet.arcs.change_all(|_, arc| {
            arc.bends.iter_mut().zip(&mut moved).for_each(|(bend, at)| *bend = at)
        });
    }
}

/// New first coordinates, with no gap wider than `widest` except to keep the points of a row apart.
fn squeezed(points: Vec<(f64, f64)>, widest: f64) -> Vec<f64> {
    const ROW: f64 = 40.0;
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.sort_by(|a, b| points[*a].0.total_cmp(&points[*b].0));
    let mut placed = vec![0.0; points.len()];
    // The old and the new coordinate of the last point, over all and in each row.
    let (mut last, mut last_in_row) = (None, HashMap::<i64, (f64, f64)>::default());
    for column in order.chunk_by(|a, b| points[*a].0 == points[*b].0) {
        let old = points[column[0]].0;
        let after = |(was, is): (f64, f64), widest: f64| is + (old - was).min(widest);
        let rows = column.iter().map(|at| (points[*at].1 / ROW).round() as i64);
        let beside =
            rows.clone().flat_map(|row| row - 1..=row + 1).filter_map(|it| last_in_row.get(&it));
        let least = last.map_or(old, |last| after(last, widest));
        let new = beside.map(|other| after(*other, ELBOW_ROOM)).fold(least, f64::max);
        column.iter().for_each(|at| placed[*at] = new);
        last_in_row.extend(rows.map(|row| (row, (old, new))));
        last = Some((old, new));
    }
    placed
}
