//! The drawing of a composition: each part as its own sheet draws it, and what the parts share in
//! the gaps between them.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use kurbo::{Point, Rect, Vec2};

use crate::layout::{STEP, snapped};
use crate::model::{Id, Sheet};
use crate::scene::caption_size;

/// The free lane between two blocks, for channels and fused transitions.
const LANE: f64 = 100.0;

/// Nodes of the whole that take their positions from one sheet.
pub(super) struct Block<'a> {
    pub(super) source: &'a Sheet,
    /// Each node of the whole, and its counterpart in the source.
    pub(super) members: Vec<(Id, Id)>,
}

/// Swaps the axes, or does not: the code below is written for parts that flow downwards.
type Turn = fn(Point) -> Point;

/// Each block stands one column after the block through which the first reaches it, and level with
/// what it shares with that one. Blocks that share nothing stand in a row.
pub(super) fn arrange(sheet: &mut Sheet, blocks: &[Block]) {
    let sources = Vec::from_iter(blocks.iter().map(|block| block.source.unfolded()));
    let whole = sources.iter().zip(blocks);
    let blocks =
        &Vec::from_iter(whole.map(|(source, it)| Block { source, members: it.members.clone() }));
    let across = blocks.iter().map(|block| flow(block.source)).sum::<Vec2>();
    let turn: Turn = if across.x > across.y { |it| Point::new(it.y, it.x) } else { |it| it };
    let spots: Vec<Vec<(&Id, Point)>> = blocks.iter().map(Block::spots).collect();
    let turned = |it: Rect| Rect::from_points(turn(it.origin()), turn(Point::new(it.x1, it.y1)));
    let frames: Vec<Rect> = spots.iter().map(|spots| turned(frame(sheet, spots))).collect();
    let shared = shared_nodes(sheet, &spots, turn);
    let slots = slots(blocks, &shared, turn);

    let mut widths = vec![0.0_f64; blocks.len() + 1];
    for slot in &slots {
        widths[slot.column] = widths[slot.column].max(frames[slot.block].width());
    }
    let gap = if shared.is_empty() { STEP / 4.0 } else { LANE };
    let starts = widths.iter().scan(0.0, |x, width| Some(std::mem::replace(x, *x + width + gap)));
    let starts: Vec<f64> = starts.collect();
    let mut floors = vec![f64::MIN; blocks.len()];
    let mut placed = vec![(0, 0.0); blocks.len()];
    for Slot { block, column, parent, drop } in slots {
        let wished = drop + parent.map_or(0.0, |parent| placed[parent].1);
        let down = wished.max(floors[column] - frames[block].y0);
        let shift = snapped(Point::new(starts[column] - frames[block].x0, down));
        (placed[block], floors[column]) =
            ((column, shift.y), frames[block].y1 + shift.y + STEP / 2.0);
        let shift = turn(shift).to_vec2();
        spots[block].iter().for_each(|(node, at)| sheet.set_position(node, *at + shift));
        blocks[block].copy_details(sheet, shift);
    }

    let mut wishes: Vec<(usize, f64, Id)> = Vec::new();
    for (node, around) in shared {
        let column = around.iter().map(|(block, _)| placed[*block].0).min().unwrap_or_default();
        wishes.push((
            column,
            mean(around.iter().map(|(block, level)| level + placed[*block].1)),
            node,
        ));
    }
    wishes.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    for lane in wishes.chunk_by(|a, b| a.0 == b.0) {
        for ((column, _, node), level) in lane.iter().zip(spread(lane.iter().map(|it| it.1))) {
            sheet.set_position(
                node,
                snapped(turn(Point::new(starts[column + 1] - gap / 2.0, level))),
            );
        }
    }
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.fold((0.0, 0.0_f64), |(sum, count), value| (sum + value, count + 1.0));
    sum / count.max(1.0)
}

/// For each node that is in no block, the block and the level of each of its neighbours.
type Shared = BTreeMap<Id, Vec<(usize, f64)>>;

fn shared_nodes(sheet: &Sheet, spots: &[Vec<(&Id, Point)>], turn: Turn) -> Shared {
    let mut homes: HashMap<&Id, (usize, f64)> = HashMap::default();
    for (block, spots) in spots.iter().enumerate() {
        homes.extend(spots.iter().map(|(node, at)| (*node, (block, turn(*at).y))));
    }
    let homeless = sheet.node_ids().filter(|node| !homes.contains_key(node));
    let mut shared: Shared = homeless.map(|node| (node.clone(), Vec::new())).collect();
    for arc in sheet.arcs.values() {
        for (node, other) in [(&arc.from, &arc.to), (&arc.to, &arc.from)] {
            shared.get_mut(node).into_iter().for_each(|around| around.extend(homes.get(other)));
        }
    }
    shared
}

struct Slot {
    block: usize,
    column: usize,
    parent: Option<usize>,
    /// How much further down than its parent it would like to be moved.
    drop: f64,
}

/// Each parent comes before its children, and they in the order in which it meets them.
fn slots(blocks: &[Block], shared: &Shared, turn: Turn) -> Vec<Slot> {
    let mut touching: Vec<Vec<&[(usize, f64)]>> = vec![Vec::new(); blocks.len()];
    for around in shared.values() {
        let members: std::collections::BTreeSet<usize> = around.iter().map(|it| it.0).collect();
        members.into_iter().for_each(|block| touching[block].push(around));
    }
    let (mut slots, mut is_met) = (Vec::<Slot>::new(), vec![false; blocks.len()]);
    for (root, Block { source, .. }) in blocks.iter().enumerate() {
        if std::mem::replace(&mut is_met[root], true) {
            continue;
        }
        let levels = source.node_ids().filter_map(|node| Some(turn(source.position(node)?).y));
        let drop = -levels.reduce(f64::min).unwrap_or_default();
        let column = slots.iter().map(|slot| slot.column + 1).max().unwrap_or_default();
        let mut next = slots.len();
        slots.push(Slot { block: root, column, parent: None, drop });
        while let Some(&Slot { block: parent, column, .. }) = slots.get(next) {
            let mut meetings: BTreeMap<usize, Vec<(f64, f64)>> = BTreeMap::new();
            for around in &touching[parent] {
                let ours = mean(around.iter().filter(|it| it.0 == parent).map(|it| it.1));
                for (child, theirs) in around.iter().filter(|(child, _)| !is_met[*child]) {
                    meetings.entry(*child).or_default().push((ours, *theirs));
                }
            }
            let mut children: Vec<_> = meetings.into_iter().collect();
            let level = |met: &[(f64, f64)]| mean(met.iter().map(|it| it.0));
            children.sort_by(|a, b| level(&a.1).total_cmp(&level(&b.1)));
            for (block, met) in children {
                is_met[block] = true;
                let drop = mean(met.iter().map(|(ours, theirs)| ours - theirs));
                slots.push(Slot { block, column: column + 1, parent: Some(parent), drop });
            }
            next += 1;
        }
    }
    slots
}

impl Block<'_> {
    /// Copies of one node, as fusing makes them, are fanned out.
    fn spots(&self) -> Vec<(&Id, Point)> {
        let across = flow(self.source);
        let aside = if across.x > across.y { Vec2::new(0.0, STEP) } else { Vec2::new(STEP, 0.0) };
        let mut taken = HashSet::default();
        let key = |at: Point| (at.x as i64, at.y as i64);
        let mut spots: Vec<_> = (self.members.iter())
            .filter_map(|(node, original)| Some((node, self.source.position(original)?)))
            .collect();
        let is_copy: Vec<bool> = spots.iter().map(|(_, at)| !taken.insert(key(*at))).collect();
        let mut last: HashMap<_, Point> = HashMap::default();
        for ((_, at), _) in spots.iter_mut().zip(is_copy).filter(|(_, is_copy)| *is_copy) {
            let next = last.entry(key(*at)).or_insert(*at);
            while !taken.insert(key(*next)) {
                *next += aside;
            }
            *at = *next;
        }
        spots
    }

    /// Bends and the places of names.
    fn copy_details(&self, sheet: &mut Sheet, shift: Vec2) {
        for (node, original) in &self.members {
            if let Some(offset) = self.source.name_offset(original) {
                sheet.set_name_offset(node, Some(offset));
            }
        }
        let bent = self.source.arcs.values().filter(|arc| !arc.bends.is_empty());
        let bent: HashMap<_, _> = bent.map(|arc| ((&arc.from, &arc.to), arc)).collect();
        if bent.is_empty() {
            return;
        }
        let originals: HashMap<&Id, &Id> = self.members.iter().map(|it| (&it.0, &it.1)).collect();
        sheet.arcs.change_all(|_, arc| {
            let ends = originals.get(&arc.from).zip(originals.get(&arc.to));
            if let Some(original) = ends.and_then(|(from, to)| bent.get(&(*from, *to))) {
                arc.bends = original.bends.iter().map(|bend| *bend + shift).collect();
                arc.curved = original.curved;
            }
        });
    }
}

/// How far the arcs between inner nodes run across and down, in all.
pub(super) fn flow(sheet: &Sheet) -> Vec2 {
    let is_inner = |node| sheet.places.get(node).is_none_or(|place| place.port.is_none());
    let arcs = sheet.arcs.values().filter(|arc| is_inner(&arc.from) && is_inner(&arc.to));
    let spans = arcs.filter_map(|arc| Some(sheet.position(&arc.to)? - sheet.position(&arc.from)?));
    spans.map(|span| Vec2::new(span.x.abs(), span.y.abs())).sum()
}

/// Round the nodes, with room for their names on either side.
fn frame(sheet: &Sheet, spots: &[(&Id, Point)]) -> Rect {
    let room = |(node, at): &(&Id, Point)| {
        let name = caption_size(sheet, node);
        Rect::from_center_size(*at, (STEP + 1.5 * name.width, STEP + 2.0 * name.height))
    };
    spots.iter().map(room).reduce(|all, one| all.union(one)).unwrap_or_default()
}

/// Sorted levels, moved apart by as little as keeps a step between any two: those that collide
/// form a run that is centred on its members' wishes.
fn spread(wishes: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut runs: Vec<(f64, usize)> = Vec::new();
    for wish in wishes {
        let (mut start, mut count) = (wish, 1);
        while let Some((earlier, before)) = runs.pop_if(|(at, n)| *at + *n as f64 * STEP > start) {
            let total = earlier * before as f64 + (start - before as f64 * STEP) * count as f64;
            count += before;
            start = total / count as f64;
        }
        runs.push((start, count));
    }
    runs.into_iter().flat_map(|(at, count)| (0..count).map(move |n| at + n as f64 * STEP)).collect()
}
