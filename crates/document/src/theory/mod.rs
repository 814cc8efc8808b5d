//! Unfoldings, drawn transition systems, and maps and relations between any two sheets.

mod addition;
mod linked;
mod maps;
mod picture;
mod systems;
#[cfg(test)]
mod tests;
mod translation;
mod unfolded;

use std::sync::Arc;

pub use addition::Addition;
pub use linked::{End, Linked, UnknownPair};
pub use maps::{Element, Mapping, Maps};
pub use picture::SystemPicture;
pub use systems::{Reachable, system_of_net};
pub use translation::Translation;
pub use unfolded::{Unfolded, Wanted};

use crate::model::Project;

/// Runs after every edit, to drop or update what refers to nodes and nets that changed.
pub(crate) fn mend(project: &mut Project, before: &Project) {
    for system in &mut project.systems {
        if !before.system(&system.id).is_some_and(|old| Arc::ptr_eq(old, system)) {
            Arc::make_mut(system).mend();
        }
    }
    maps::mend(project, before);
}
