//! A file has all its maps in one list, whereas in a project each net holds that of its bubbles.
//!
//! Version 1 had the bubbles under each net, and could have a map both there and in the list.

use std::sync::Arc;

use crate::formats::ReadError;
use crate::model::attachments::Mapping;
use crate::model::{Id, Project, is_default};

/// Moves the bubbles of each net to the head of the list.
pub(super) fn gather(project: &mut Project) {
    let holders = project.nets.iter_mut().filter(|sheet| !is_default(&sheet.refinement));
    let held = holders.map(|sheet| {
        let map = std::mem::take(&mut Arc::make_mut(sheet).refinement);
        Mapping { from: sheet.id.clone(), bubbles: true, ..map }
    });
    project.maps.0.splice(..0, held);
}

/// The inverse of [`gather`]. A map that is there twice is kept once, unless the two disagree.
pub(super) fn hand_out(project: &mut Project) -> Result<(), ReadError> {
    for mut map in std::mem::take(&mut project.maps.0) {
        for (node, images) in map.several.clone().iter() {
            map.set_images(node, images.iter().chain(map.image(node)).cloned().collect());
        }
        let is_held = std::mem::take(&mut map.bubbles);
        match project.net_mut(&map.from).filter(|it| is_held && is_default(&it.refinement)) {
            Some(sheet) => sheet.refinement = Mapping { from: Id::default(), ..map },
            None if map.onto.is_some() => project.maps.0.push(map),
            None => {
                return Err(ReadError::new(format_args!(
                    "the map from “{}” has no `onto`, and is not the one set of bubbles of a net",
                    map.from
                )));
            }
        }
    }
    let mut maps = std::mem::take(&mut project.maps.0);
    maps.retain(|map| {
        let held = project.net(&map.from).map(|sheet| &sheet.refinement);
        !held.is_some_and(|held| held.onto == map.onto && held.agrees_with(map))
    });
    project.maps.0 = maps;
    Ok(())
}
