//! The rules that add nodes.

pub(super) mod aquarium;
pub(super) mod duplicate_place;
pub(super) mod duplicate_transition;
pub(super) mod handle;
pub(super) mod insert_step;
pub(super) mod replace;
pub(super) mod split_place;

use super::draft::Draft;
use crate::net::Node;

fn all_places(draft: &Draft) -> Vec<Vec<Node>> {
    vec![draft.places().map(Node::Place).collect()]
}

fn all_transitions(draft: &Draft) -> Vec<Vec<Node>> {
    vec![draft.transitions().map(Node::Transition).collect()]
}
