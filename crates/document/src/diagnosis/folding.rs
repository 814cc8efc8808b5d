//! Folding a net down to one of its faults.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use refinet_core::net::{Net, Node};
use refinet_core::rules::Reduction;

use crate::model::{Id, Origin, Part, Sheet};

/// More shapes than this are no longer taken in at a glance.
const A_HANDFUL: usize = 14;
const MOST_BRANCHES: usize = 6;

type Nodes = BTreeSet<Node>;

impl Sheet {
    /// Folds what `reduction` makes one node of, but for the nodes `shown`. While that leaves too
    /// many shapes it folds further: first what lies outside `scope`, then the rest. The branches
    /// of the fault are never folded into one. `net` has this sheet's ids.
    pub fn fold_to_fault(
        &mut self,
        net: &Net,
        reduction: Option<&Reduction>,
        shown: &[Node],
        scope: &[Node],
    ) {
        let mut images: BTreeMap<Option<Node>, Nodes> = BTreeMap::new();
        for node in net.nodes() {
            images
                .entry(reduction.map_or(Some(node), |it| it.map.get(node)))
                .or_default()
                .insert(node);
        }
        let (branches, mut shapes) = (branches(net, shown, scope), Vec::<Nodes>::new());
        for mut region in images.into_values() {
            let size = region.len();
            region.retain(|node| !shown.contains(node));
            let is_whole = region.len() == size && region.intersection(&branches).count() < 2;
            let apart = || region.iter().map(|it| Nodes::from([*it])).collect();
            shapes.extend(if is_whole { vec![region] } else { joined(net, apart(), &branches) });
        }
        let mut parts = BTreeSet::from_iter(shapes.clone());
        let (near, mut far): (Vec<_>, Vec<_>) =
            shapes.into_iter().partition(|shape| scope.iter().any(|it| shape.contains(it)));
        if shown.len() + near.len() + far.len() > A_HANDFUL {
            // What comes after the fault stays apart from the start, or the net would seem to loop.
            let is_far = |node: &Node| far.iter().any(|it| it.contains(node));
            let after = shown.iter().flat_map(|it| net.postset(*it)).filter(is_far).take(2);
            let start = net.initial().marked().take(1).map(|(place, _)| place.into());
            let apart = start.chain(after).collect();
            far = joined(net, far, &apart);
            parts.extend(far.iter().cloned());
        }
        if shown.len() + near.len() + far.len() > A_HANDFUL {
            parts.extend(joined(net, near, &branches));
        }
        self.unfold_everything();
        let fold = |nodes: &Nodes| {
            let ids: Vec<Id> = nodes.iter().map(|node| net.id(*node).into()).collect();
            let is_bubble = is_a_bubble(net, nodes);
            let fitting = nodes.iter().filter(|it| it.is_place() == is_bubble);
            let kept = fitting
                .clone()
                .find(|it| reduction.is_some_and(|small| small.net.find(net.id(**it)).is_some()));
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

/// The first node of each way into which a shown node branches, and that goes on within the scope.
fn branches(net: &Net, shown: &[Node], scope: &[Node]) -> Nodes {
    let leads_on = |node: &Node| {
        scope.contains(node)
            && !shown.contains(node)
            && net.postset(*node).any(|it| scope.contains(&it))
    };
    let ways = shown.iter().map(|it| net.postset(*it).filter(leads_on).collect::<Vec<_>>());
    ways.filter(|it| it.len() > 1).flatten().take(MOST_BRANCHES).collect()
}

/// Sets that an arc joins become one, but those that hold one of `apart` each gather their own.
fn joined(net: &Net, mut sets: Vec<Nodes>, apart: &Nodes) -> Vec<Nodes> {
    let mut homes = vec![None; net.node_count()];
    for (home, set) in sets.iter().enumerate() {
        set.iter().for_each(|node| homes[net.node_index(*node)] = Some(home));
    }
    let seeds = (0..sets.len()).filter(|it| !sets[*it].is_disjoint(apart)).collect();
    let mut wholes = vec![Nodes::new(); sets.len()];
    for starts in [seeds].into_iter().chain((0..sets.len()).map(|it| vec![it])) {
        let mut open: VecDeque<(usize, usize)> = starts.into_iter().map(|it| (it, it)).collect();
        while let Some((whole, next)) = open.pop_front() {
            for node in std::mem::take(&mut sets[next]) {
                wholes[whole].insert(node);
                open.extend(
                    around(net, node).filter_map(|it| Some((whole, homes[net.node_index(it)]?))),
                );
            }
        }
    }
    wholes.retain(|it| !it.is_empty());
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
        sheet.fold_to_fault(&net, Some(&found.reduction), &shown, &found.faults[0].scope);
        assert!(sheet.shape_count() <= 10, "{}", sheet.shape_count());
        let is_hidden = |id: &str| sheet.parts.values().any(|it| it.nodes.contains(&id.into()));
        assert!(!is_hidden("a30") && !is_hidden("ship"));
        sheet.unfold_everything();
        assert_eq!(sheet, before);
    }

    #[test]
    fn branches_that_touch_each_other_stay_two() {
        let net = "fork: s > a b; a1: a > a2 note; a3: a2 > m; b1: b note > b2; b3: b2 > m; \
                   end: m > e; init s";
        let mut sheet = Sheet::from_net("", &net.parse().unwrap());
        let net = sheet.to_net().unwrap();
        let nodes = |ids: &str| Vec::from_iter(ids.split(' ').map(|id| net.find(id).unwrap()));
        let mut as_one = diagnose(&net, Property::Sound, &Budget::default()).unwrap().reduction;
        as_one.map = refinet_core::morphism::NodeMap::from_fn(&net, |_| net.nodes().next());
        let scope = nodes("fork a a1 a2 a3 b b1 b2 b3 m");
        sheet.fold_to_fault(&net, Some(&as_one), &nodes("fork m"), &scope);
        let holds = |part: &Part, id: &str| part.nodes.contains(&id.into());
        assert!(sheet.parts.values().any(|it| holds(it, "a") && holds(it, "a3")));
        assert!(sheet.parts.values().all(|it| !(holds(it, "a") && holds(it, "b"))));
    }
}
