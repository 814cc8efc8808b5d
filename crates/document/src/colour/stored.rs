//! What a sheet keeps of its data refinement.

use std::sync::Arc;

use refinet_core::colour::SetRule;

pub use crate::model::attachments::{DataRefinement, SetAbstraction};
use crate::model::{Id, Project};

impl DataRefinement {
    pub fn rules(&self) -> Vec<SetRule> {
        let rule = |(set, it): (&String, &SetAbstraction)| SetRule {
            set: set.clone(),
            onto: it.onto.clone(),
            by: it.by.clone(),
        };
        self.sets.iter().map(rule).collect()
    }
}

/// Runs after every edit, to drop what refers to nets that are gone.
pub(crate) fn mend(project: &mut Project, _before: &Project) {
    for index in 0..project.nets.len() {
        let sheet = &project.nets[index];
        let is_gone = |id: &Id| *id == sheet.id || project.net(id).is_none();
        if sheet.data_refinement.refines.as_ref().is_some_and(is_gone) {
            Arc::make_mut(&mut project.nets[index]).data_refinement.refines = None;
        }
    }
}
