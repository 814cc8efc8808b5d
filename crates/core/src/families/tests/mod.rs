mod claims;
mod clauses;
mod search;

use super::{Arrow, Family, NodeRelation, Object};
use crate::Budget;
use crate::graph::TransitionSystem;
use crate::net::Net;
use crate::synthesis::tests::system;
use crate::testing::net;

/// Nodes with the same id are related, but for those that `changes` names: `a>x` gives `a` the
/// image `x`, and `a>` none.
fn arrow<T: Object>(source: T, target: T, changes: &str) -> Arrow<T> {
    let changes: Vec<_> =
        changes.split_whitespace().map(|it| it.split_once('>').unwrap()).collect();
    let is_related = |id: &str, image: &str| {
        if changes.iter().any(|(changed, _)| *changed == id) {
            changes.contains(&(id, image))
        } else {
            id == image
        }
    };
    let pairs = source.every_node().flat_map(|node| target.every_node().map(move |it| (node, it)));
    let relation: NodeRelation = pairs
        .filter(|(node, image)| is_related(source.node_id(*node), target.node_id(*image)))
        .collect();
    Arrow::new(source, target, relation)
}

fn nets(source: &str, target: &str, changes: &str) -> Arrow<Net> {
    arrow(net(source), net(target), changes)
}

fn systems(source: &str, target: &str, changes: &str) -> Arrow<TransitionSystem> {
    arrow(system(source), system(target), changes)
}

/// The names of the clauses that fail, in the order of the definition.
#[track_caller]
fn broken<T: Object>(family: &Family<T>, arrow: &Arrow<T>) -> Vec<&'static str> {
    let [row] = &arrow.memberships(|key| key == family.key, &Budget::default())[..] else {
        panic!()
    };
    assert!(row.verdict.holds().is_some(), "{:?}", row.verdict);
    let fails = |clause: &&_| {
        row.verdict.evidence().is_some_and(|all| all.iter().any(|it| it.clause == **clause))
    };
    let names: Vec<_> = row.clauses.iter().filter(fails).map(|clause| clause.name()).collect();
    assert_eq!(names.is_empty(), row.verdict.holds() == Some(true));
    names
}

fn belongs<T: Object>(family: &Family<T>, arrow: &Arrow<T>) -> bool {
    family.check(arrow, &Budget::default()).holds() == Some(true)
}
