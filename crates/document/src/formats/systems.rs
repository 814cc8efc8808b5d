//! A transition system as a reader gathers it.

use foldhash::fast::RandomState;
use indexmap::{IndexMap, IndexSet};

use super::draft::repeated;
use super::{ReadError, Reading, limits};
use crate::model::{Id, State, Step, SystemSheet};

#[derive(Default)]
pub(super) struct SystemDraft {
    states: IndexMap<String, State, RandomState>,
    initial: Option<usize>,
    steps: IndexSet<(usize, String, usize), RandomState>,
    has_repeats: bool,
}

impl SystemDraft {
    pub(super) fn find(&self, id: &str) -> Option<usize> {
        self.states.get_index_of(id)
    }

    pub(super) fn declare(&mut self, id: &str, name: &str, is_initial: bool) -> Result<(), String> {
        if self.find(id).is_some() {
            return Err(repeated(id));
        }
        let index = self.state(id)?;
        name.clone_into(&mut self.states[index].name);
        if is_initial { self.start_at(id) } else { Ok(()) }
    }

    pub(super) fn start_at(&mut self, id: &str) -> Result<(), String> {
        let index = self.state(id)?;
        self.initial
            .replace(index)
            .map_or(Ok(()), |_| Err("this is a second initial state".to_owned()))
    }

    /// Adds the state if it is new.
    pub(super) fn state(&mut self, id: &str) -> Result<usize, String> {
        let index = self.find(id);
        let index = index.unwrap_or_else(|| self.states.insert_full(id.into(), State::default()).0);
        limits::NODES.check(self.states.len()).map_err(|error| error.to_string())?;
        Ok(index)
    }

    pub(super) fn step(&mut self, from: usize, event: &str, to: usize) -> Result<(), String> {
        self.has_repeats |= !self.steps.insert((from, event.to_owned(), to));
        limits::ARCS.check(self.steps.len()).map_err(|error| error.to_string())
    }

    pub(super) fn finish(
        self,
        name: String,
        reading: &mut Reading,
    ) -> Result<SystemSheet, ReadError> {
        let initial =
            self.initial.ok_or_else(|| ReadError::new("no state is marked as initial"))?;
        if self.has_repeats {
            reading.warn("An edge that is listed several times counts once.");
        }
        reading.meter.stage(0.95)?;
        let all = self.steps.len();
        let ids: Vec<Id> = self.states.keys().map(|id| id.as_str().into()).collect();
        let steps = self.steps.into_iter().zip(1..).map(|((from, event, to), number)| {
            reading.meter.step((number, all))?;
            Ok((format!("e{number}").into(), Step::new(ids[from].clone(), event, ids[to].clone())))
        });
        Ok(SystemSheet {
            name,
            initial: ids[initial].clone(),
            steps: steps.collect::<Result<_, ReadError>>()?,
            states: ids.iter().cloned().zip(self.states.into_values()).collect(),
            ..SystemSheet::default()
        })
    }
}
