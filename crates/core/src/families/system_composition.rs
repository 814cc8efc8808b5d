//! Two transition systems composed on an interface (Definitions 64 and 65).

use foldhash::HashSet;
use indexmap::IndexSet;

use super::arrow::{event, state};
use super::translate::not_applicable;
use super::{Arrow, G_HAT, NodeRelation};
use crate::graph::{TransitionSystem, explore};
use crate::{Budget, Reason, Stopped};

impl Arrow<TransitionSystem> {
    /// Of two Ĝ-morphisms onto one interface: the maps from the reachable part of the composition
    /// onto the two parts. They need not be onto, so the caller checks them.
    pub fn compose_on_interface(&self, other: &Self, budget: &Budget) -> Result<[Self; 2], Reason> {
        if self.target != other.target {
            return Err(not_applicable("the two maps lead to different interfaces"));
        }
        let parts = [self, other];
        parts.iter().try_for_each(|part| G_HAT.require(part, budget))?;
        // An event of the composition is one of either part, or one of each.
        let mut events: IndexSet<[Option<usize>; 2]> = IndexSet::new();
        let image = |side: usize, label: usize| parts[side].relation.image(event(label));
        let listed = explore::<_, Stopped>(
            [0, 0],
            budget,
            |_| 0,
            |&[left, right], steps| {
                let mut step = |labels, next| steps.push((events.insert_full(labels).0, next));
                let (ours, theirs) =
                    (self.source.graph.edges(left), other.source.graph.edges(right));
                for one in ours {
                    let shared = image(0, one.event());
                    if shared.is_none() {
                        step([Some(one.event()), None], [one.target(), right]);
                    }
                    for two in theirs
                        .iter()
                        .filter(|it| shared.is_some() && image(1, it.event()) == shared)
                    {
                        step([Some(one.event()), Some(two.event())], [one.target(), two.target()]);
                    }
                }
                for two in theirs.iter().filter(|it| image(1, it.event()).is_none()) {
                    step([None, Some(two.event())], [left, two.target()]);
                }
                Ok(())
            },
        )
        .whole()?;

        let state_name =
            |&[a, b]: &[usize; 2]| format!("{},{}", self.source.states[a], other.source.states[b]);
        let event_name = |labels: &[Option<usize>; 2]| {
            let mut names: Vec<&str> = (0..2)
                .filter_map(|side| Some(parts[side].source.events[labels[side]?].as_str()))
                .collect();
            names.dedup();
            names.join("+")
        };
        let whole = TransitionSystem::new(
            distinct(listed.states().map(state_name)),
            distinct(events.iter().map(event_name)),
            listed.graph().steps(),
        );
        Ok([0, 1].map(|side| {
            let states =
                listed.states().enumerate().map(|(at, pair)| (state(at), state(pair[side])));
            let own = events
                .iter()
                .enumerate()
                .filter_map(|(at, it)| Some((event(at), event(it[side]?))));
            let relation: NodeRelation = states.chain(own).collect();
            Self::new(whole.clone(), parts[side].source.clone(), relation)
        }))
    }
}

/// The names, with primes added to those that come again.
pub(super) fn distinct(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut taken = HashSet::default();
    let freed = |mut name: String| {
        while !taken.insert(name.clone()) {
            name.push('\'');
        }
        name
    };
    names.map(freed).collect()
}
