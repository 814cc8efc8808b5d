//! The quotient of a transition system by a map (Definition 51).

use indexmap::{IndexMap, IndexSet};

use super::arrow::{event, state, steps};
use super::{Arrow, G, NodeRelation, Object};
use crate::graph::TransitionSystem;
use crate::net::Node;
use crate::{Budget, Reason};

/// Of a G-morphism: the map onto the classes of its source, which are named after their images.
/// They make up the whole target just if it is a Γ-morphism (Proposition 39).
pub fn quotient(
    arrow: &Arrow<TransitionSystem>,
    budget: &Budget,
) -> Result<Arrow<TransitionSystem>, Reason> {
    G.require(arrow, budget)?;
    let [mut states, mut events] = [IndexSet::new(), IndexSet::new()];
    let mut classes: IndexMap<Node, usize> = IndexMap::new();
    for (node, image) in arrow.relation.pairs() {
        let images: &mut IndexSet<Node> = if node.is_place() { &mut states } else { &mut events };
        classes.insert(node, images.insert_full(image).0);
    }
    let lifted = steps(&arrow.source).filter_map(|step| {
        let [from, label, to] = step.map(|node| classes.get(&node).copied());
        Some((from?, label?, to?)).filter(|_| from != to)
    });
    // Two states of the target may have one title.
    let names = |images: &IndexSet<Node>| {
        super::system_composition::distinct(
            images.iter().map(|it| arrow.target.node_name(*it).to_owned()),
        )
    };
    let system =
        TransitionSystem::new(names(&states), names(&events), IndexSet::<_>::from_iter(lifted));
    let onto = |(node, class): (&Node, &usize)| {
        (*node, if node.is_place() { state(*class) } else { event(*class) })
    };
    Ok(Arrow::new(arrow.source.clone(), system, classes.iter().map(onto).collect::<NodeRelation>()))
}
