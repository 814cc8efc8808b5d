//! A net that fills several bubbles or subprocesses: an edit to it, or in any copy, changes all.

use std::collections::BTreeSet;

use kurbo::{Point, Vec2};
use refinet_core::Budget;
use refinet_core::graph::marking_graph;
use refinet_core::net::{Marking, Net};

use super::downward::descend;
use super::filling::{Template, silent};
use super::upward::{Difference, differences, raise};
use crate::layout::{STEP, snapped};
use crate::model::attachments::Mapping;
use crate::model::{Arc, Id, Item, NodeKind, Part, Place, Project, Sheet};

/// How far a net without a final marking is played to find its ends.
const MOST_MARKINGS: usize = 2_000;
const MOST_ENDS: usize = 8;

/// Where a net starts and ends, which for one that goes round is the same.
fn start_and_ends(net: &Net) -> (Marking, Vec<Marking>) {
    let start = match net.initial().total() {
        0 => net.places().map(|it| u64::from(net.producers(it).is_empty())).collect(),
        _ => net.initial().clone(),
    };
    if let Some(goal) = net.goal().filter(|it| net.final_marking().is_some() || it.total() == 1) {
        return (start, vec![goal]);
    }
    let sinks: Marking = net.places().map(|it| u64::from(net.consumers(it).is_empty())).collect();
    if sinks.total() == 0 {
        return (start.clone(), vec![start]);
    }
    let listed = marking_graph(net, &start, &Budget::default().with_states(MOST_MARKINGS));
    let is_an_end =
        |it: &&Marking| it.total() > 0 && it.marked().all(|(place, _)| sinks[place] > 0);
    let ends: Vec<Marking> = listed.states().filter(is_an_end).take(MOST_ENDS).cloned().collect();
    (start, if ends.is_empty() { vec![sinks] } else { ends })
}

impl Sheet {
    /// The net without its tokens, with a step that starts it and one for each way in which it ends.
    pub(super) fn template(&self, kind: NodeKind) -> Template {
        let mut sheet = self.bare_copy(String::new());
        sheet.declares_final = false;
        sheet.semantics = Default::default();
        sheet
            .places
            .change_all(|_, place| (place.tokens, place.final_tokens, place.port) = (0, 0, None));
        let [outer, enter, exit] = ["→outer", "→enter", "→exit"].map(Id::from);
        let (mut before, mut after) = (Vec::new(), Vec::new());
        if let Ok(net) = self.to_net() {
            let (start, ends) = start_and_ends(&net);
            let ids = |it: &Marking| {
                it.marked().map(|(place, count)| (Id::from(net.id(place)), count)).collect()
            };
            (before, after) = (ids(&start), ends.iter().map(ids).collect::<Vec<Vec<(Id, u64)>>>());
        }
        let centre = |places: &[(Id, u64)]| {
            snapped(super::abstraction::middle(
                places.iter().filter_map(|it| self.unfolded().position(&it.0)),
            ))
        };
        let (start, end): (Point, Point) = (centre(&before), centre(&after.concat()));
        let step = match end - start {
            way if way.y.abs() > way.x.abs() => Vec2::new(0.0, STEP * way.y.signum()),
            way => Vec2::new(STEP * way.x.signum(), 0.0),
        };
        sheet.transitions.insert(enter.clone(), silent("", start - step));
        sheet.places.insert(exit.clone(), Place::new("", end + 2.0 * step));
        for (place, weight) in before {
            sheet.add_arc(Arc { weight, ..Arc::new(enter.clone(), place) });
        }
        for (number, places) in after.into_iter().enumerate() {
            let leave = Id::from(format!("→leave{number}"));
            sheet.transitions.insert(leave.clone(), silent("", centre(&places) + step));
            for (place, weight) in places {
                sheet.add_arc(Arc { weight, ..Arc::new(place, leave.clone()) });
            }
            sheet.add_arc(Arc::new(leave, exit.clone()));
        }
        let (first, last) = if kind == NodeKind::Place {
            sheet.places.insert(outer.clone(), Place::new("", start - 2.0 * step));
            sheet.add_arc(Arc::new(outer.clone(), enter));
            (outer, exit)
        } else {
            sheet.transitions.insert(outer.clone(), silent("", end + 3.0 * step));
            sheet.add_arc(Arc::new(exit, outer.clone()));
            (enter, outer)
        };
        let glue: Vec<Id> = sheet.node_ids().filter(|it| !self.has_node(it)).cloned().collect();
        crate::layout::step_aside(&mut sheet, &glue);
        Template { sheet, first, last }
    }

    fn copies(&self) -> Vec<(Id, Part, Id)> {
        let copy =
            |(id, part): (&Id, &Part)| Some((id.clone(), part.clone(), part.source()?.clone()));
        self.parts.iter().filter(|it| it.1.source().is_some()).filter_map(copy).collect()
    }

    fn nodes_of(&self, part: &Part) -> Self {
        self.fragment(&part.nodes.iter().cloned().map(Item::Node).collect())
    }
}

impl Part {
    fn kind(&self) -> NodeKind {
        if self.is_place { NodeKind::Place } else { NodeKind::Transition }
    }

    fn map(&self) -> Mapping {
        Mapping { map: self.originals.clone(), ..Mapping::default() }
    }
}

impl Project {
    /// Whether a copy of `inner` in the sheet, or in one that refines it, closes no circle.
    pub fn may_fill(&self, sheet: &Id, inner: &Id) -> bool {
        let above: BTreeSet<&Id> = self.chain(sheet).into_iter().map(|it| &it.id).collect();
        let (mut open, mut seen) = (vec![inner], BTreeSet::new());
        while let Some(id) = open.pop() {
            if seen.insert(id) {
                open.extend(self.net(id).into_iter().flat_map(|it| it.followed()));
            }
        }
        let is_plain = self.net(inner).is_some_and(|it| !it.is_coloured() && !it.places.is_empty());
        is_plain && seen.is_disjoint(&above)
    }

    /// What the user has changed in a copy is changed in its original. A copy that has lost the
    /// node that it was made for, or its original, is cut loose.
    pub(super) fn raise_edits_of_copies(&mut self, id: &Id, before: &Self) -> Option<()> {
        for (part_id, part, source) in self.net(id)?.copies() {
            let Some(original) = self.net(&source).cloned() else {
                self.net_mut(id)?.cut_loose(&part_id);
                continue;
            };
            let Some([old, new]) = self.edited(id, before) else { continue };
            let Some(was) = old.parts.get(&part_id).filter(|it| it.source() == Some(&source))
            else {
                continue;
            };
            let template = before.net(&source)?.template(part.kind());
            let has = |end: &Id| part.originals.iter().any(|it| it.1 == end && new.has_node(it.0));
            if !has(&template.first) || !has(&template.last) {
                self.net_mut(id)?.cut_loose(&part_id);
                continue;
            }
            let (copy, mut map) = (new.nodes_of(&part), part.map());
            let known = differences(&old.nodes_of(was), &was.map(), &template.sheet);
            let is_shared = |difference: &Difference| match difference {
                Difference::Unplaced(_) => true,
                Difference::Bare(node) => original.has_node(node),
                Difference::Name(node) => map.image(node).is_some_and(|it| original.has_node(it)),
                Difference::Marking(_) => false,
                Difference::Arc(from, to, _) => original.has_node(from) && original.has_node(to),
            };
            let fresh = differences(&copy, &map, &template.sheet).into_iter();
            let fresh: Vec<Difference> =
                fresh.filter(|it| !known.contains(it) && is_shared(it)).collect();
            if !fresh.is_empty() && !original.composition.is_live() {
                raise(&copy, &mut map, self.net_mut(&source)?, &fresh);
                self.net_mut(id)?.parts.get_mut(&part_id)?.originals = map.map;
            }
        }
        Some(())
    }

    pub(super) fn follow_originals(&mut self, id: &Id, before: &Self) -> Option<()> {
        for (part_id, part, source) in self.net(id)?.copies() {
            let Some(versions) = self.edited(&source, before) else { continue };
            let [old, new] = versions.map(|it| it.template(part.kind()));
            let (sheet, mut map) = (self.net_mut(id)?, part.map());
            let Some((host, _)) = part.originals.iter().find(|it| *it.1 == new.first) else {
                continue;
            };
            for node in descend(sheet, &mut map, &old.sheet, &new.sheet) {
                let (image, is_added) =
                    (sheet.refinement.image(host).cloned(), sheet.refinement.added.contains(host));
                sheet.refinement.set_image(&node, image, is_added);
                sheet.join_parts(&node, host);
            }
            sheet.parts.get_mut(&part_id)?.originals = map.map;
        }
        Some(())
    }
}
