//! Where a rule's new nodes go: in line with the old one or beside it, as the net flows there.

use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};
use kurbo::{Point, Vec2};
use refinet_core::Budget;
use refinet_core::rules::Rule;

use crate::layout::{Direction, Options, STEP, lay_out, make_room, snapped};
use crate::model::{Id, Sheet};

/// Between twins: enough for a short name.
const BESIDE: f64 = 1.5 * STEP;

/// `origins` takes each node of `sheet` to the one in `old` that it comes from. Without a rule, the
/// new nodes are a net that was put in.
pub(super) fn place(
    sheet: &mut Sheet,
    old: &Sheet,
    rule: Option<Rule>,
    anchor: &Id,
    added: &[Id],
    origins: &HashMap<Id, Id>,
) {
    let mut site = Placer::new(sheet, old, anchor);
    // At a workflow's end, R4 also adds silent steps to a common end.
    let is_twin = |it: &Id| {
        origins.get(it).is_some_and(|of| old.places.contains(of) == site.sheet.places.contains(it))
    };
    match rule.filter(|rule| *rule != Rule::R4 || added.iter().all(is_twin)) {
        Some(Rule::R1 | Rule::R2 | Rule::R4) => site.beside(added, origins),
        Some(Rule::Handle) => site.aside(added, [(1.5, -1.0), (1.5, 1.0), (1.5, 0.0)]),
        Some(Rule::CounterHandle) => site.aside(added, [(1.5, 1.0), (1.5, -1.0), (1.5, 0.0)]),
        Some(Rule::Aquarium) => site.aside(added, [(1.25, 0.5), (1.25, -0.5), (2.5, 0.0)]),
        _ => site.in_line(added),
    }
    let stay: Vec<Id> = site.stay.into_iter().chain(added.iter().cloned()).collect();
    make_room(sheet, &stay);
    carry_bends(sheet, old, origins);
}

struct Placer<'a> {
    sheet: &'a mut Sheet,
    old: &'a Sheet,
    anchor: &'a Id,
    /// Unit vectors: the way in which the net flows through the anchor, and right or down across it.
    along: Vec2,
    across: Vec2,
    stay: Vec<Id>,
}

fn at(sheet: &Sheet, node: &Id) -> Point {
    sheet.position(node).unwrap_or_default()
}

impl<'a> Placer<'a> {
    fn new(sheet: &'a mut Sheet, old: &'a Sheet, anchor: &'a Id) -> Self {
        let (along, across) = old.flow_at(anchor);
        Self { sheet, old, anchor, along, across, stay: vec![anchor.clone()] }
    }

    /// How many old nodes, apart from some, are too close to one of the spots.
    fn clashes(&self, spots: impl Iterator<Item = Point> + Clone, apart_from: &[&Id]) -> usize {
        let others = self.old.node_ids().filter(|node| !apart_from.contains(node));
        let is_close = |at: Point| spots.clone().any(|spot| spot.distance(at) < 0.9 * STEP);
        others.filter(|node| is_close(at(self.old, node))).count()
    }

    /// Each new node is a twin. The originals step aside for symmetry if there is room.
    fn beside(&mut self, added: &[Id], origins: &HashMap<Id, Id>) {
        let twins: Vec<(&Id, &Id)> =
            added.iter().filter_map(|it| Some((it, origins.get(it)?))).collect();
        let originals: Vec<&Id> = twins.iter().map(|twin| twin.1).collect();
        let centre = at(self.old, self.anchor);
        let offset = |node: &Id| (at(self.old, node) - centre).dot(self.across);
        let spots: Vec<Point> = originals.iter().map(|node| at(self.old, node)).collect();
        let is_wide_enough = |width: &f64| {
            let mut copies = spots.iter().map(|spot| *spot + self.across * *width);
            copies.all(|copy| spots.iter().all(|spot| spot.distance(copy) >= STEP))
        };
        let mut widths = std::iter::successors(Some(BESIDE), |width| Some(width + STEP / 2.0));
        let width = widths.find(is_wide_enough).unwrap_or(BESIDE);
        let feeding = |node: &Id| {
            let feeders = self.sheet.arcs.values().filter(|arc| arc.to == *node);
            let offsets: Vec<f64> = feeders.map(|arc| offset(&arc.from)).collect();
            offsets.iter().sum::<f64>() / offsets.len().max(1) as f64
        };
        let twin =
            twins.iter().find(|twin| twin.1 == self.anchor).map_or(self.anchor, |twin| twin.0);
        let side = if feeding(twin) < feeding(self.anchor) { -width } else { width };
        // For a move across by so much: the nearest lane on that side, and how far it must give way.
        let lane = |by: f64| {
            let out = |node: &Id| offset(node) * by.signum();
            let edge = originals.iter().map(|it| out(it)).fold(0.0, f64::max);
            let is_near =
                |node: &&Id| (at(self.old, node) - centre).dot(self.along).abs() < 2.5 * STEP;
            let lanes =
                self.old.node_ids().filter(is_near).map(out).filter(|it| *it > edge + 0.6 * STEP);
            let nearest = lanes.filter(|_| by != 0.0).fold(f64::INFINITY, f64::min);
            (nearest, (edge + by.abs() + STEP - nearest).max(0.0))
        };
        let cost = |&(old, new): &(f64, f64)| {
            let spots = originals.iter().flat_map(|node| {
                let moved = [old, new].into_iter().filter(|by| *by != 0.0);
                moved.map(|by| at(self.old, node) + self.across * by)
            });
            self.clashes(spots, &originals) + ((lane(old).1 + lane(new).1) / STEP).ceil() as usize
        };
        let ways = [(-side / 2.0, side / 2.0), (0.0, side), (-side, 0.0), (0.0, -side)];
        let (old, new) = ways.into_iter().min_by_key(cost).unwrap_or_default();
        for by in [old, new] {
            let (nearest, push) = lane(by);
            for node in self.old.node_ids().filter(|it| offset(it) * by.signum() >= nearest) {
                self.sheet
                    .set_position(node, at(self.old, node) + self.across * push * by.signum());
            }
        }
        for (twin, original) in twins {
            let from = at(self.old, original);
            self.sheet.set_position(original, from + self.across * old);
            self.sheet.set_position(twin, from + self.across * new);
        }
    }

    /// Three nodes at these steps across and along, on the side with more room.
    fn aside(&mut self, added: &[Id], steps: [(f64, f64); 3]) {
        let centre = at(self.old, self.anchor);
        let spots = |side: f64| {
            steps.map(|(across, along)| {
                centre + (self.across * across * side + self.along * along) * STEP
            })
        };
        let sides = [spots(-1.0), spots(1.0)].into_iter();
        let spots = sides.min_by_key(|spots| self.clashes(spots.iter().copied(), &[]));
        for (node, spot) in added.iter().zip(spots.into_iter().flatten()) {
            self.sheet.set_position(node, spot);
        }
    }

    /// The bubble starts where the place was, and what follows it moves on as far as it must.
    fn in_line(&mut self, added: &[Id]) {
        let members: Vec<Id> = added.iter().chain([self.anchor]).cloned().collect();
        let inside: HashSet<&Id> = members.iter().collect();
        let mut bubble = self.sheet.bare_copy(String::new());
        bubble.places.retain(|id, _| inside.contains(id));
        bubble.transitions.retain(|id, _| inside.contains(id));
        let direction = if self.along.x == 0.0 { Direction::TopDown } else { Direction::LeftRight };
        // Nothing stops a default budget.
        let _ = lay_out(
            &mut bubble,
            &Options { direction, is_straight: true, ..Options::default() },
            &Budget::default(),
        );
        let forward = Vec2::new(self.across.y, self.across.x);
        let start = at(&bubble, self.anchor);
        let offsets = members.iter().map(|node| at(&bubble, node) - start);
        let entries: Vec<Vec2> = offsets.filter(|offset| offset.dot(forward) == 0.0).collect();
        let middle =
            snapped((entries.iter().copied().sum::<Vec2>() / entries.len() as f64).to_point());
        for node in &members {
            let offset = at(&bubble, node) - start - middle.to_vec2();
            let offset = self.across * offset.dot(self.across) + self.along * offset.dot(forward);
            self.sheet.set_position(node, at(self.old, self.anchor) + offset);
        }
        self.push_on(&members);
    }

    fn push_on(&mut self, members: &[Id]) {
        let arcs = self.sheet.arcs.clone();
        let mut next: HashMap<&Id, Vec<&Id>> = HashMap::default();
        arcs.values().for_each(|arc| next.entry(&arc.from).or_default().push(&arc.to));
        let depth = |sheet: &Sheet, node: &Id| at(sheet, node).to_vec2().dot(self.along);
        let old_depth =
            |node: &Id| depth(self.old, if self.old.has_node(node) { node } else { self.anchor });
        let mut queue: VecDeque<&Id> = members.iter().collect();
        while let Some(node) = queue.pop_front() {
            for &after in next.get(node).into_iter().flatten().filter(|it| !members.contains(it)) {
                // Only arcs that went forward push, so that no cycle pushes for ever.
                let gap = (old_depth(after) - old_depth(node)).min(STEP);
                let lack = depth(self.sheet, node) + gap - depth(self.sheet, after);
                if gap > 0.0 && lack > 0.5 {
                    self.sheet.set_position(after, at(self.sheet, after) + self.along * lack);
                    self.stay.push(after.clone());
                    queue.push_back(after);
                }
            }
        }
        self.stay.sort();
        self.stay.dedup();
    }
}

/// An arc takes the bends of the one that it comes from, each moved with the end that it is in line
/// with, or else with the nearer.
fn carry_bends(sheet: &mut Sheet, old: &Sheet, origins: &HashMap<Id, Id>) {
    let bent = old.arcs.values().filter(|arc| !arc.bends.is_empty());
    let bent: HashMap<(&Id, &Id), _> = bent.map(|arc| ((&arc.from, &arc.to), arc)).collect();
    for (id, arc) in sheet.arcs.clone().iter() {
        let ends = origins.get(&arc.from).zip(origins.get(&arc.to));
        let Some(source) = ends.and_then(|ends| bent.get(&ends)) else { continue };
        let ends = [(&source.from, &arc.from), (&source.to, &arc.to)];
        let [from, to] = ends.map(|(was, is)| (at(old, was), at(sheet, is) - at(old, was)));
        let moved = |bend: &Point| {
            let ends =
                if bend.distance(from.0) <= bend.distance(to.0) { [from, to] } else { [to, from] };
            let shift = |axis: fn(Vec2) -> f64| {
                let in_line = ends.iter().find(|end| axis(end.0 - *bend).abs() < 1.0);
                axis(in_line.unwrap_or(&ends[0]).1)
            };
            *bend + Vec2::new(shift(|it| it.x), shift(|it| it.y))
        };
        let bends: Vec<Point> = source.bends.iter().map(moved).collect();
        if bends != arc.bends
            && let Some(arc) = sheet.arcs.get_mut(id)
        {
            (arc.bends, arc.curved) = (bends, source.curved);
        }
    }
}
