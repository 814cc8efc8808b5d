//! Sets of states whose border each event always crosses in the same way.

use fixedbitset::FixedBitSet;

use crate::graph::TransitionSystem;
use crate::words::{listed, quoted};

/// What a step does to a set of states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Crossing {
    /// It starts outside and ends inside.
    Enters,
    /// It starts inside and ends outside.
    Leaves,
    /// It does not cross the border.
    Neither,
}

/// A set of states whose border all steps of one event cross in the same way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Region {
    pub(super) states: FixedBitSet,
    crossings: Vec<Crossing>,
}

/// Two steps of one event, as `(source, target)`, that treat a set of states differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inconsistency {
    /// The event's position in the system.
    pub event: usize,
    /// The two steps.
    pub steps: [(usize, usize); 2],
    crossings: [Crossing; 2],
}

impl Inconsistency {
    /// The two steps in words, with what each does.
    pub fn describe(&self, system: &TransitionSystem) -> String {
        let [first, second] = [0, 1].map(|which| {
            let (from, to) = self.steps[which];
            let verb = match self.crossings[which] {
                Crossing::Enters => "enters it",
                Crossing::Leaves => "leaves it",
                Crossing::Neither => "does not cross its border",
            };
            format!(
                "{verb} from {} to {}",
                quoted(&system.states[from]),
                quoted(&system.states[to])
            )
        });
        format!("{} {first}, but {second}", quoted(&system.events[self.event]))
    }
}

impl Region {
    /// The region that these states form, or an event that shows that they form none.
    pub fn of(
        system: &TransitionSystem,
        members: impl IntoIterator<Item = usize>,
    ) -> Result<Self, Inconsistency> {
        let mut states = FixedBitSet::with_capacity(system.states.len());
        states.extend(members);
        let mut first_seen = vec![None; system.events.len()];
        for (from, event, to) in system.graph.steps() {
            let crossing = match (states[from], states[to]) {
                (false, true) => Crossing::Enters,
                (true, false) => Crossing::Leaves,
                _ => Crossing::Neither,
            };
            let (usual, step) = *first_seen[event].get_or_insert((crossing, (from, to)));
            if usual != crossing {
                let mut found = Inconsistency {
                    event,
                    steps: [step, (from, to)],
                    crossings: [usual, crossing],
                };
                if usual == Crossing::Neither {
                    found.steps.reverse();
                    found.crossings.reverse();
                }
                return Err(found);
            }
        }
        let crossing = |seen: Option<(Crossing, _)>| seen.map_or(Crossing::Neither, |it| it.0);
        Ok(Self { states, crossings: first_seen.into_iter().map(crossing).collect() })
    }

    pub(crate) fn contains(&self, state: usize) -> bool {
        self.states[state]
    }

    /// The positions of its states.
    pub fn states(&self) -> impl Iterator<Item = usize> + '_ {
        self.states.ones()
    }

    /// How many states it holds.
    pub fn size(&self) -> usize {
        self.states.count_ones(..)
    }

    pub(crate) fn crossing(&self, event: usize) -> Crossing {
        self.crossings[event]
    }

    /// The events that cross the border in this way.
    pub fn events(&self, crossing: Crossing) -> impl Iterator<Item = usize> + '_ {
        (0..self.crossings.len()).filter(move |event| self.crossings[*event] == crossing)
    }

    /// "entered by “a” and left by “b” and “c”".
    pub fn describe(&self, system: &TransitionSystem) -> String {
        let names = |crossing| listed(self.events(crossing).map(|it| quoted(&system.events[it])));
        format!("entered by {} and left by {}", names(Crossing::Enters), names(Crossing::Leaves))
    }

    /// The order in which regions are shown: by their states, the initial one first.
    pub(super) fn sort(regions: &mut [Self]) {
        regions.sort_by(|a, b| a.states().cmp(b.states()));
    }
}
