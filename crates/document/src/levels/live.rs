//! The live quotient as a sheet, drawn after the refined net.

use foldhash::{HashMap, HashSet};
use kurbo::{Point, Size, Vec2};
use refinet_core::morphism::{Group, Morphism, NodeMap, quotient};
use refinet_core::net::{Net, Node};

use super::abstraction::middle;
use crate::layout::{make_room, squeeze};
use crate::model::{Id, Label, Sheet};
use crate::scene::GRID;

/// The widest gap that is kept along the flow of the net.
const WIDEST_GAP: f64 = 130.0;
/// The widest gap that is kept across the flow where no two nodes face each other.
const WIDEST_LANE: f64 = 50.0;

/// The sheet, the net that it draws, and the map onto that net.
pub(super) fn quotient_sheet(sheet: &Sheet, refined: &Net) -> Option<(Sheet, Net, NodeMap)> {
    let sheet = &*sheet.unfolded();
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
    drawn.keep_silence_of(sheet);
    keep_bends(sheet, &mut drawn);
    close_gaps(&mut drawn);
    let staying = clear_of_each_other(&drawn, merged);
    make_room(&mut drawn, &staying);
    Some((drawn, net, map))
}

impl Sheet {
    /// A nameless transition shows its id only if it does so in `origin`.
    pub(super) fn keep_silence_of(&mut self, origin: &Self) {
        let shows_id =
            |id: &Id| origin.transitions.get(id).is_some_and(|it| it.label == Label::Name);
        for (id, _) in self.transitions.clone().iter().filter(|(_, it)| it.action().is_none()) {
            if let Some(transition) = self.transitions.get_mut(id).filter(|_| !shows_id(id)) {
                transition.label = Label::Silent;
            }
        }
    }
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
        let (is_subprocess, own) = (stored.subprocesses.contains(*id), stored.names.get(id));
        let name = own.cloned().unwrap_or_else(|| default_name(net, id, &members, is_subprocess));
        let group = Group::new(free, name, members);
        if is_subprocess { group.into_subprocess() } else { group }
    };
    classes.iter().map(group).collect()
}

/// A bubble or a subprocess is called after its only entry, and a group after its first transition.
fn default_name(net: &Net, id: &Id, members: &[Node], is_subprocess: bool) -> String {
    let is_named = |node: &&Node| match **node {
        Node::Place(place) => !net.place(place).name.is_empty(),
        Node::Transition(transition) => !net.transition(transition).name.is_empty(),
    };
    let is_entry =
        |node: &&Node| net.preset(**node).all(|before| members.binary_search(&before).is_err());
    let has_places = members.first().is_some_and(|node| node.is_place());
    let is_of_its_kind = |node: &&Node| node.is_place() == (has_places && !is_subprocess);
    let mut named = members.iter().filter(is_of_its_kind).filter(is_named);
    let has_one_entry = members.iter().filter(is_entry).count() == 1;
    let number = id.as_str().trim_start_matches(['b', 's']);
    match named.find(|node| !has_places || has_one_entry && is_entry(node)) {
        Some(node) => net.name(*node).to_owned(),
        None if is_subprocess => format!("Subprocess {number}"),
        None if has_places => format!("Bubble {number}"),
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
    let mut points: Vec<(Point, Size)> = points.into_iter().map(|at| (at, Size::ZERO)).collect();
    squeeze(&mut points, Size::new(across, down), None);
    let mut moved = points.iter().map(|(at, _)| *at);
    ids.iter().zip(&mut moved).for_each(|(id, at)| sheet.set_position(id, at));
    if points.len() > ids.len() {
        sheet.arcs.change_all(|_, arc| {
            arc.bends.iter_mut().zip(&mut moved).for_each(|(bend, at)| *bend = at)
        });
    }
}
