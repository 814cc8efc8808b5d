//! A drawn transition system.

use foldhash::HashMap;
use indexmap::IndexSet;
use kurbo::Point;
use refinet_core::graph::TransitionSystem;
use serde::{Deserialize, Serialize};

use super::{Id, Table, coordinates, is_default};

/// A drawn state.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct State {
    /// It may be empty.
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    /// Its centre.
    #[serde(with = "coordinates")]
    pub at: Point,
}

/// An arrow between two states.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Step {
    /// The state that it leaves.
    pub from: Id,
    /// What happens.
    pub event: String,
    /// The state that it leads to.
    pub to: Id,
}

impl Step {
    /// From one state, by an event, to another.
    pub fn new(from: Id, event: impl Into<String>, to: Id) -> Self {
        Self { from, event: event.into(), to }
    }
}

/// One transition system with its drawing.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct SystemSheet {
    /// No other net or system of the project has it.
    pub id: Id,
    /// What the list of nets calls it.
    pub name: String,
    /// What it models, in its author's words.
    #[serde(skip_serializing_if = "is_default")]
    pub description: String,
    /// The state in which it starts.
    pub initial: Id,
    /// Its states.
    pub states: Table<State>,
    /// Its steps.
    pub steps: Table<Step>,
}

impl SystemSheet {
    /// With every state at the origin.
    pub fn from_system(name: impl Into<String>, system: &TransitionSystem) -> Self {
        let ids: Vec<Id> = system.states.iter().map(|id| id.as_str().into()).collect();
        let steps = system.graph.steps().zip(1..).map(|((from, event, to), number)| {
            (
                format!("e{number}").into(),
                Step::new(ids[from].clone(), &system.events[event], ids[to].clone()),
            )
        });
        Self {
            id: Id::default(),
            name: name.into(),
            description: String::new(),
            initial: ids.first().cloned().unwrap_or_default(),
            steps: steps.collect(),
            states: ids.iter().map(|id| (id.clone(), State::default())).collect(),
        }
    }

    /// Without its drawing, and with the initial state first.
    pub fn to_system(&self) -> TransitionSystem {
        let mut states: Vec<&Id> = self.states.ids().collect();
        states.sort_by_key(|id| **id != self.initial);
        let index: HashMap<&Id, usize> = states.iter().copied().zip(0..).collect();
        let mut events = IndexSet::new();
        let steps: Vec<_> = self
            .steps
            .values()
            .filter_map(|step| {
                Some((
                    *index.get(&step.from)?,
                    events.insert_full(refinet_core::words::composed(&step.event).into_owned()).0,
                    *index.get(&step.to)?,
                ))
            })
            .collect();
        TransitionSystem::new(
            states.iter().map(ToString::to_string).collect(),
            events.into_iter().collect(),
            steps,
        )
    }
}
