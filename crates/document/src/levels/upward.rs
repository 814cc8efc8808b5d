//! Where a net differs from its abstract net outside the bubbles, and making that one follow.

use foldhash::HashMap;
use indexmap::{IndexMap, IndexSet};
use kurbo::{Point, Vec2};
use refinet_core::words::quoted;

use super::downward::{Link, descend, link, shifted};
use crate::layout::step_aside;
use crate::model::attachments::Mapping;
use crate::model::{Arc, Id, Place, Project, Sheet};

/// Something that a net has and its abstract net lacks, or the other way round.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Difference {
    /// A node that stands for none.
    Unplaced(Id),
    /// An abstract node that none stands for.
    Bare(Id),
    /// The name or the label of a node that stands for an abstract one alone.
    Name(Id),
    /// The tokens, final tokens or capacity of such a place.
    Marking(Id),
    /// An arc between two abstract nodes, or its weight.
    Arc(Id, Id, crate::model::ArcStyle),
}

impl Difference {
    /// "the name of “paid”".
    pub fn describe(&self, lower: &Sheet, upper: &Sheet) -> String {
        let (below, above) = (|it| quoted(lower.title(it)), |it| quoted(upper.title(it)));
        match self {
            Self::Unplaced(node) => below(node),
            Self::Bare(image) => format!("the lack of {}", above(image)),
            Self::Name(node) => format!("the name {}", below(node)),
            Self::Marking(node) => format!("the tokens of {}", below(node)),
            Self::Arc(from, to, _) => format!("the arc from {} to {}", above(from), above(to)),
        }
    }

    /// Whether it keeps the map from being total and onto.
    pub fn is_a_gap(&self) -> bool {
        matches!(self, Self::Unplaced(_) | Self::Bare(_))
    }
}

fn marks(place: &Place) -> (u64, u64, Option<u64>) {
    (place.tokens, place.final_tokens, place.capacity)
}

/// The arcs that `upper` would have, by those of `lower`, each with its greatest weight.
fn lifted_arcs(lower: &Sheet, map: &Mapping, upper: &Sheet) -> IndexMap<Link, u64> {
    let image =
        |node: &Id| map.image(node).filter(|it| upper.kind(it) == lower.kind(node)).cloned();
    let mut arcs = IndexMap::new();
    for arc in lower.arcs.values() {
        if let (Some(from), Some(to)) = (image(&arc.from), image(&arc.to)) {
            let weight = arcs.entry((from, to, arc.style)).or_default();
            *weight = arc.weight.max(*weight);
        }
    }
    arcs
}

pub(super) fn differences(lower: &Sheet, map: &Mapping, upper: &Sheet) -> IndexSet<Difference> {
    let mut classes: HashMap<&Id, Vec<&Id>> = HashMap::default();
    for (node, image) in map.pairs().filter(|(node, _)| lower.has_node(node)) {
        classes.entry(image).or_default().push(node);
    }
    let is_lost = |node: &Id| map.image(node).is_some_and(|image| !upper.has_node(image));
    let unplaced = lower.node_ids().filter(|node| map.leaves_open(node) || is_lost(node));
    let mut found: IndexSet<Difference> = unplaced.cloned().map(Difference::Unplaced).collect();
    for image in upper.node_ids() {
        let node = match classes.get(image).map(Vec::as_slice) {
            None => {
                found.insert(Difference::Bare(image.clone()));
                continue;
            }
            Some([only]) => *only,
            Some(_) => continue,
        };
        let sides = [(lower, node), (upper, image)];
        let [ours, theirs] = sides.map(|(sheet, id)| {
            (sheet.node_name(id), sheet.transitions.get(id).map(|it| it.action()))
        });
        found.extend((ours != theirs).then(|| Difference::Name(node.clone())));
        let [ours, theirs] = sides.map(|(sheet, id)| sheet.places.get(id).map(marks));
        found.extend((ours != theirs).then(|| Difference::Marking(node.clone())));
    }
    let mut wanted = lifted_arcs(lower, map, upper);
    let mut drawn: IndexMap<Link, u64> = IndexMap::new();
    for arc in upper
        .arcs
        .values()
        .filter(|it| classes.contains_key(&it.from) && classes.contains_key(&it.to))
    {
        let weight = drawn.entry(link(arc)).or_default();
        *weight = arc.weight.max(*weight);
    }
    drawn.retain(|link, weight| wanted.swap_remove(link) != Some(*weight));
    let links = drawn.into_keys().chain(wanted.into_keys());
    found.extend(links.map(|(from, to, style)| Difference::Arc(from, to, style)));
    found
}

/// Changes `upper`, and the map onto it, so that these differences are gone.
pub(super) fn raise(lower: &Sheet, map: &mut Mapping, upper: &mut Sheet, chosen: &[Difference]) {
    let (was, mut added, mut links) = (upper.clone(), Vec::new(), IndexSet::new());
    let shift = |(node, image): (&Id, &Id)| {
        let at = lower.position(node)?;
        Some((at, was.position(image)? - at))
    };
    let shifts: Vec<(Point, Vec2)> = map.pairs().filter_map(shift).collect();
    // A node is taken away last, so that no new one comes by its id.
    let (bare, others): (Vec<_>, Vec<_>) =
        chosen.iter().partition(|it| matches!(it, Difference::Bare(_)));
    for difference in others.into_iter().chain(bare) {
        match difference {
            Difference::Unplaced(node) => {
                let Some(image) = upper.copy_node(lower, node) else { continue };
                upper.set_position(
                    &image,
                    shifted(lower.position(node).unwrap_or_default(), &shifts),
                );
                map.set_image(node, Some(image.clone()), false);
                added.push(image);
            }
            Difference::Bare(image) => {
                _ = upper.places.remove(image) || upper.transitions.remove(image)
            }
            Difference::Name(node) | Difference::Marking(node) => {
                let (Some(image), is_name) =
                    (map.image(node), matches!(difference, Difference::Name(_)))
                else {
                    continue;
                };
                if let Some((ours, theirs)) =
                    lower.transitions.get(node).zip(upper.transitions.get_mut(image))
                {
                    (theirs.name, theirs.label) = (ours.name.clone(), ours.label.clone());
                } else if let Some((ours, theirs)) =
                    lower.places.get(node).zip(upper.places.get_mut(image))
                {
                    match is_name {
                        true => theirs.name.clone_from(&ours.name),
                        false => {
                            (theirs.tokens, theirs.final_tokens, theirs.capacity) = marks(ours)
                        }
                    }
                    upper.declares_final |=
                        !is_name && lower.declares_final && ours.final_tokens > 0;
                }
            }
            Difference::Arc(from, to, style) => {
                _ = links.insert((from.clone(), to.clone(), *style))
            }
        }
    }
    upper.drop_loose_arcs(&was);
    let mut wanted = lifted_arcs(lower, map, upper);
    wanted.retain(|link, _| {
        links.contains(link) || added.contains(&link.0) || added.contains(&link.1)
    });
    for (id, arc) in upper.arcs.clone().iter().filter(|(_, arc)| links.contains(&link(arc))) {
        match (wanted.shift_remove(&link(arc)), upper.arcs.get_mut(id)) {
            (Some(weight), Some(arc)) => arc.weight = weight,
            _ => _ = upper.arcs.remove(id),
        }
    }
    for ((from, to, style), weight) in wanted {
        upper.add_arc(Arc { style, weight, ..Arc::new(from, to) });
    }
    step_aside(upper, &added);
}

impl Project {
    /// Between a sheet and the one that it refines.
    pub fn differences(&self, sheet: &Id) -> Vec<Difference> {
        let [lower, upper, ..] = self.chain(sheet)[..] else { return Vec::new() };
        differences(lower, &lower.refinement, upper).into_iter().collect()
    }

    /// Makes the abstract net follow in these differences, and so on through every level above.
    pub fn carry_up(&mut self, sheet: &Id, chosen: &[Difference]) {
        let chain: Vec<Id> = self.chain(sheet).iter().map(|it| it.id.clone()).collect();
        let mut chosen = chosen.to_vec();
        for (at, pair) in chain.windows(2).enumerate() {
            let (Some(lower), Some(old)) =
                (self.net(&pair[0]).cloned(), self.net(&pair[1]).cloned())
            else {
                return;
            };
            let known: IndexSet<Difference> = self.differences(&old.id).into_iter().collect();
            let (mut map, mut upper) = (lower.refinement.clone(), Sheet::clone(&old));
            raise(&lower, &mut map, &mut upper, &chosen);
            if let Some(further) = chain.get(at + 2).and_then(|id| self.net(id)) {
                upper.place_new_nodes(&old, Some(further));
            }
            self.net_mut(&pair[0]).into_iter().for_each(|it| it.refinement = map.clone());
            self.net_mut(&pair[1]).into_iter().for_each(|it| *it = upper.clone());
            chosen = self.differences(&old.id);
            chosen.retain(|difference| !known.contains(difference));
        }
    }

    /// Makes the sheet follow its abstract net in these differences. Its unplaced nodes stay.
    pub fn carry_down(&mut self, sheet: &Id, chosen: &[Difference]) {
        let [lower, upper, ..] = self.chain(sheet)[..] else { return };
        let (mut lower, mut as_below) = (Sheet::clone(lower), Sheet::clone(upper));
        let (mut map, mut chosen) = (lower.refinement.clone(), chosen.to_vec());
        chosen.retain(|it| !matches!(it, Difference::Unplaced(_)));
        raise(&lower, &mut map, &mut as_below, &chosen);
        descend(&mut lower, &mut map, &as_below, upper);
        lower.refinement = map;
        self.net_mut(sheet).into_iter().for_each(|it| *it = lower.clone());
    }
}
