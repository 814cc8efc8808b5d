//! A number that isomorphic nets share, and others hardly ever.

use std::hash::{BuildHasher, Hash};

use foldhash::quality::FixedState;

use crate::net::{Net, PlaceId, TransitionId};

pub(super) fn hash(value: impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}

/// Refines the nodes' colours by those of their neighbours until no more are told apart.
pub(super) fn fingerprint(net: &Net) -> u64 {
    const MOST_ROUNDS: usize = 12;
    let mut places: Vec<u64> = net
        .places()
        .map(|it| hash((net.initial()[it], net.final_marking().map(|goal| goal[it]))))
        .collect();
    let mut transitions: Vec<u64> = net.transitions().map(|it| hash(net.label(it))).collect();
    let mut told_apart = 0;
    for _ in 0..MOST_ROUNDS {
        for it in net.transitions() {
            let sum =
                |of: &[PlaceId]| of.iter().fold(0, |sum, it| places[it.index()].wrapping_add(sum));
            let colour = &mut transitions[it.index()];
            *colour = hash((*colour, sum(net.inputs(it)), sum(net.outputs(it))));
        }
        for it in net.places() {
            let sum = |of: &[TransitionId]| {
                of.iter().fold(0, |sum, it| transitions[it.index()].wrapping_add(sum))
            };
            let colour = &mut places[it.index()];
            *colour = hash((*colour, sum(net.producers(it)), sum(net.consumers(it))));
        }
        let mut colours = places.clone();
        colours.sort_unstable();
        colours.dedup();
        if std::mem::replace(&mut told_apart, colours.len()) == colours.len() {
            break;
        }
    }
    places.into_iter().chain(transitions).fold(0, u64::wrapping_add)
}
