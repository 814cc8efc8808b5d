//! Folding a net down to one of its faults.

use std::collections::{BTreeMap, BTreeSet};

use refinet_core::net::{Net, Node};
use refinet_core::rules::Reduction;

use crate::model::{Id, Origin, Part, Sheet};

/// More shapes than this are no longer taken in at a glance.
const A_HANDFUL: usize = 14;

type Nodes = BTreeSet<Node>;

impl Sheet {
    /// Folds what `reduction` makes one node of, but for the nodes `shown`. While that leaves too
    /// many shapes it folds further: first what lies outside `scope`, then the rest. `net` has this
    /// sheet's ids.
    pub fn fold_to_fault(
        &mut self,
        net: &Net,
        reduction: &Reduction,
        shown: &[Node],
        scope: &[Node],
    ) {
        let mut images: BTreeMap<Option<Node>, Nodes> = BTreeMap::new();
        net.nodes()
            .for_each(|node| _ = images.entry(reduction.map.get(node)).or_default().insert(node));
        let mut shapes: Vec<Nodes> = Vec::new();
        for mut region in images.into_values() {
            let size = region.len();
            region.retain(|node| !shown.contains(node));
            shapes.extend(match region.len() == size {
                true => vec![region],
                false => joined(net, region.into_iter().map(|it| Nodes::from([it])).collect()),
            });
        }
        let mut parts = BTreeSet::from_iter(shapes.clone());
        let (near, mut far): (Vec<_>, Vec<_>) =
            shapes.into_iter().partition(|shape| scope.iter().any(|it| shape.contains(it)));
        if shown.len() + near.len() + far.len() > A_HANDFUL {
            far = joined(net, far);
            parts.extend(far.iter().cloned());
        }
        if shown.len() + near.len() + far.len() > A_HANDFUL {
            parts.extend(joined(net, near));
        }
        self.unfold_everything();
        let fold = |nodes: &Nodes| {
            let ids: Vec<Id> = nodes.iter().map(|node| net.id(*node).into()).collect();
            let is_bubble = is_a_bubble(net, nodes);
            let fitting = nodes.iter().filter(|it| it.is_place() == is_bubble);
            let kept = fitting.clone().find(|it| reduction.net.find(net.id(**it)).is_some());
            let name = kept.or(fitting.clone().next()).map_or("", |it| net.name(*it));
            let part = Part::new(format!("{name} …"), ids);
            let part = Part { origin: Origin::Found, is_place: is_bubble, ..part };
            self.part_of(&part.nodes).cloned().unwrap_or_else(|| self.add_part(part))
        };
        let folded = parts.iter().filter(|nodes| nodes.len() > 1).map(fold).collect();
        self.fold_afresh(&folded);
    }
}

fn around(net: &Net, node: Node) -> impl Iterator<Item = Node> {
    net.preset(node).chain(net.postset(node))
}

/// Whether only places have arcs that cross its border.
fn is_a_bubble(net: &Net, nodes: &Nodes) -> bool {
    nodes.iter().all(|it| it.is_place() || around(net, *it).all(|other| nodes.contains(&other)))
}

/// Sets that an arc joins become one.
fn joined(net: &Net, mut sets: Vec<Nodes>) -> Vec<Nodes> {
    let mut homes = vec![None; net.node_count()];
    for (home, set) in sets.iter().enumerate() {
        set.iter().for_each(|node| homes[net.node_index(*node)] = Some(home));
    }
    let mut wholes = Vec::new();
    for first in 0..sets.len() {
        let (mut whole, mut open) = (Nodes::new(), vec![first]);
        while let Some(next) = open.pop() {
            for node in std::mem::take(&mut sets[next]) {
                whole.insert(node);
                open.extend(around(net, node).filter_map(|it| homes[net.node_index(it)]));
            }
        }
        wholes.extend((!whole.is_empty()).then_some(whole));
    }
    wholes
}

#[cfg(test)]
mod tests {
    use refinet_core::Budget;
    use refinet_core::behaviour::Property;
    use refinet_core::diagnosis::diagnose;

    use super::*;

    #[test]
    fn a_long_workflow_folds_to_its_slip_and_unfolds_again() {
        let row = |name: &str| -> String {
            (0..30).map(|at| format!("{name}_{at}: {name}{at} > {name}{};", at + 1)).collect()
        };
        let slip = "card: a30 > b0; bill: a30 > c0; ship: b30 c30 > d0; init a0";
        let mut sheet =
            Sheet::from_net("", &(["a", "b", "c", "d"].map(row).concat() + slip).parse().unwrap());
        let (net, before) = (sheet.to_net().unwrap(), sheet.clone());
        let found = diagnose(&net, Property::Sound, &Budget::default()).unwrap();
        let shown: Vec<Node> = found.faults[0].pointers.iter().map(|it| it.0).collect();
        sheet.fold_to_fault(&net, &found.reduction, &shown, &found.faults[0].scope);
        assert!(sheet.shape_count() <= 10, "{}", sheet.shape_count());
        let is_hidden = |id: &str| sheet.parts.values().any(|it| it.nodes.contains(&id.into()));
        assert!(!is_hidden("a30") && !is_hidden("ship"));
        sheet.unfold_everything();
        assert_eq!(sheet, before);
    }
}
