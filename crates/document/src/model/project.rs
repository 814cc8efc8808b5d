//! All that one file holds.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::attachments::{Exercise, Holder, Maps, Worksheet};
use super::{Id, Sheet, SystemSheet, is_default};

/// Clones share their sheets, so [`Arc::ptr_eq`] tells that an edit left a sheet alone.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Project {
    pub(crate) version: Version,
    /// Its nets, in the order in which they were added.
    pub nets: Vec<Arc<Sheet>>,
    /// Its transition systems.
    #[serde(skip_serializing_if = "is_default")]
    pub systems: Vec<Arc<SystemSheet>>,
    /// The maps between them, besides those of the nets' bubbles.
    #[serde(skip_serializing_if = "is_default")]
    pub maps: Maps,
    /// The task, if the project is an exercise. Of a sheet of several it is the first.
    #[serde(skip_serializing_if = "is_default")]
    pub exercise: Option<Exercise>,
    #[doc(hidden)]
    #[serde(skip_serializing_if = "is_default")]
    pub worksheet: Worksheet,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Version(u32);

impl Default for Version {
    fn default() -> Self {
        Self(Project::FORMAT_VERSION)
    }
}

impl Project {
    pub(crate) const FORMAT_VERSION: u32 = 2;

    /// With this one net.
    pub fn of(sheet: Sheet) -> Self {
        let mut project = Self::default();
        project.add(sheet);
        project
    }

    /// The net with this id.
    pub fn net(&self, id: &Id) -> Option<&Arc<Sheet>> {
        self.nets.iter().find(|sheet| sheet.id == *id)
    }

    /// The net with this id, copied first if another project shares it.
    pub fn net_mut(&mut self, id: &Id) -> Option<&mut Sheet> {
        self.nets.iter_mut().find(|sheet| sheet.id == *id).map(Arc::make_mut)
    }

    /// The transition system with this id.
    pub fn system(&self, id: &Id) -> Option<&Arc<SystemSheet>> {
        self.systems.iter().find(|system| system.id == *id)
    }

    /// The transition system with this id, copied first if another project shares it.
    pub fn system_mut(&mut self, id: &Id) -> Option<&mut SystemSheet> {
        self.systems.iter_mut().find(|system| system.id == *id).map(Arc::make_mut)
    }

    /// The id and the name of each net, then of each transition system.
    pub fn contents(&self) -> impl Iterator<Item = (&Id, &str)> {
        let nets = self.nets.iter().map(|sheet| (&sheet.id, sheet.name.as_str()));
        nets.chain(self.systems.iter().map(|system| (&system.id, system.name.as_str())))
    }

    /// Adds the sheet under a fresh id, with a number after its name if the name is taken.
    pub fn add(&mut self, mut sheet: Sheet) -> Id {
        let id = self.fresh_id("n");
        (sheet.id, sheet.name) = (id.clone(), self.free_name(&sheet.name));
        self.nets.push(Arc::new(sheet));
        id
    }

    /// Gives it a new id, which is returned, and a name that is not taken.
    pub fn add_system(&mut self, mut system: SystemSheet) -> Id {
        let id = self.fresh_id("s");
        (system.id, system.name) = (id.clone(), self.free_name(&system.name));
        self.systems.push(Arc::new(system));
        id
    }

    /// Removes a net or a transition system.
    pub fn remove(&mut self, id: &Id) {
        self.nets.retain(|sheet| sheet.id != *id);
        self.systems.retain(|system| system.id != *id);
    }

    /// Renames a net or a transition system; a name that is blank or the present one changes nothing.
    pub fn rename(&mut self, id: &Id, wanted: &str) {
        let wanted = wanted.trim();
        if wanted.is_empty() || self.contents().any(|named| named == (id, wanted)) {
            return;
        }
        let name = self.free_name(wanted);
        // An exercise is called after its net.
        if self.worksheet.holder == Holder::Lecturer
            && let Some(exercise) = self.exercise_on_mut(id)
        {
            for sheet in [&mut exercise.given]
                .into_iter()
                .chain(&mut exercise.key.net)
                .filter(|it| it.id == *id)
            {
                Arc::make_mut(sheet).name.clone_from(&name);
            }
        }
        if let Some(sheet) = self.net_mut(id) {
            sheet.name = name;
        } else if let Some(system) = self.system_mut(id) {
            system.name = name;
        }
    }

    /// `wanted`, or `wanted 2`, `wanted 3`, … if a sheet has that name.
    pub(crate) fn free_name(&self, wanted: &str) -> String {
        let is_taken = |name: &str| self.contents().any(|(_, other)| other == name);
        if is_taken(wanted) {
            Id::fresh(&format!("{wanted} "), 2, |it| is_taken(it.as_str())).to_string()
        } else {
            wanted.to_owned()
        }
    }

    fn fresh_id(&self, prefix: &str) -> Id {
        Id::fresh(prefix, 1, |id| self.contents().any(|(other, _)| other == id))
    }
}
