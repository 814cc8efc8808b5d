//! The rules that fuse or drop nodes, and the constraints that they share.
//!
//! Each plan asks just enough for the two nets to be weakly bisimilar under its map. Where the aim
//! is α, it asks too that the result be covered and the map an α-morphism. So matches are found
//! without building a net.

pub(super) mod alternatives;
pub(super) mod ends;
pub(super) mod loose_ends;
pub(super) mod merge;
pub(super) mod redundant_place;
mod silence;
pub(super) mod silent_loop;
pub(super) mod silent_skip;
pub(super) mod silent_step;
pub(super) mod step_after;
pub(super) mod step_before;
pub(super) mod twin_places;
pub(super) mod twin_transitions;

use std::hash::Hash;

use foldhash::HashMap;

use super::Refusal;
use super::conditions::{arc_between, fusible, one_sided};
use super::draft::Link;
use super::rule::Plan;
use super::study::{Aim, Study};
use crate::net::{ArcKind, Net, Node, PlaceId, Semantics, TransitionId};

/// The sets of two or more nodes that share a key, in the net's order.
fn alike<K: Hash + Eq>(keyed: impl Iterator<Item = (impl Into<Node>, K)>) -> Vec<Vec<Node>> {
    let mut classes: HashMap<K, Vec<Node>> = HashMap::default();
    keyed.for_each(|(node, key)| classes.entry(key).or_default().push(node.into()));
    let mut classes: Vec<Vec<Node>> = classes.into_values().filter(|it| it.len() > 1).collect();
    classes.sort_unstable();
    classes
}

fn same_links(study: &Study, nodes: [impl Into<Node>; 2]) -> Result<(), Refusal> {
    same_links_where(study, nodes, |_| true)
}

/// Of the arcs that matter, each of the two has those of the other.
fn same_links_where(
    study: &Study,
    nodes: [impl Into<Node>; 2],
    matters: impl Fn(&Link) -> bool,
) -> Result<(), Refusal> {
    let (net, [a, b]) = (study.net, nodes.map(Into::into));
    for (has, lacks) in [(a, b), (b, a)] {
        let others = study.draft.links(lacks);
        let mut links = study.draft.links(has).iter().filter(|it| matters(it));
        let Some(odd) = links.find(|it| others.binary_search(it).is_err()) else { continue };
        let [odd_name, has_name, lacks_name] = [odd.other, has, lacks].map(|it| net.names([it]));
        let why = if others.iter().any(|it| (it.kind, it.other) == (odd.kind, odd.other)) {
            format!("{} has another weight than that of {lacks_name}", arc_between(net, has, odd))
        } else if odd.is_flow() {
            let leads = (odd.kind == ArcKind::Output) == has.is_place();
            let verb = if leads { "leads to" } else { "follows" };
            format!("{odd_name} {verb} {has_name} but not {lacks_name}")
        } else {
            format!("{lacks_name} has nothing like {}", arc_between(net, has, odd))
        };
        return Err(Refusal::at(net, [odd.other], why));
    }
    Ok(())
}

fn same_label(study: &Study, [a, b]: [TransitionId; 2]) -> Result<(), Refusal> {
    if study.draft.label(a) == study.draft.label(b) {
        return Ok(());
    }
    Err(Refusal::of(study.net, &[a, b], "have different labels"))
}

/// Clause 5b: a bubble that can be entered can be entered at each of its entries.
fn entered_alike(study: &Study, places: [PlaceId; 2]) -> Result<(), Refusal> {
    let is_filled = |place| !study.draft.producers(place).is_empty();
    one_sided(study.net, places, is_filled, "is filled by a transition")
}

fn no_common_neighbour(study: &Study, [a, b]: [PlaceId; 2]) -> Result<(), Refusal> {
    let (net, draft) = (study.net, &study.draft);
    let touches = |it: &&Link| {
        it.is_flow()
            && [ArcKind::Input, ArcKind::Output]
                .into_iter()
                .any(|kind| draft.weight(b, it.transition(), kind) > 0)
    };
    match draft.links(a).iter().find(touches) {
        Some(shared) => {
            let why = format!("is joined to {} alike", net.names([a, b]));
            Err(Refusal::of(net, &[shared.other], why))
        }
        None => Ok(()),
    }
}

/// Makes one place of each pair of alternatives, and one transition of each pair of `twins`.
fn fused_places(
    study: &mut Study,
    pairs: &[[PlaceId; 2]],
    twins: Vec<[TransitionId; 2]>,
) -> Result<Plan, Refusal> {
    let mut fusions = Vec::new();
    for &pair in pairs {
        fusible(study, pair)?;
        let is_elementary = study.draft.semantics == Semantics::Elementary;
        let is_final = study.draft.place(pair[0]).final_tokens > 0;
        let exclude_each_other = study.aim == Aim::Alpha
            || (is_elementary || is_final) && study.has_component(&pair, &[])?;
        if is_elementary && !exclude_each_other {
            let why = "may both be marked, and an elementary place holds one token";
            return Err(Refusal::of(study.net, &pair, why));
        }
        fusions.push((pair, exclude_each_other));
    }
    Ok(Plan::new(move |draft| {
        twins.iter().for_each(|[kept, gone]| draft.drop_twin(*gone, *kept));
        for ([kept, gone], exclude_each_other) in fusions {
            // To finish on either of two alternatives is to finish.
            if exclude_each_other {
                draft.place_mut(gone).final_tokens = 0;
            }
            draft.pour(gone, kept);
        }
    }))
}

fn stranding(net: &Net, place: PlaceId) -> Refusal {
    Refusal::of(net, &[place], "would be left on no token’s path (in no sequential component)")
}
