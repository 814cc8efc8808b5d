//! The map that a project holds between two of its sheets.

use anyhow::{Context, Result, bail};
use refinet_document::maps::Mapping;

use crate::input::Input;
use crate::report::Report;

/// The one that the Families tab shows: a map of its own, or else that of the bubbles.
pub(in crate::commands) fn stored_map(
    [source, target]: &[Input; 2],
    report: &mut Report,
) -> Result<Mapping> {
    let (project, from, to) = (&source.project, &source.chosen, &target.chosen);
    if *project != target.project {
        bail!(
            "{} and {} are not in one project, so no map between them is stored; give one with --map",
            source.argument,
            target.argument
        );
    }
    let mapping = project.mapping(from, to).with_context(|| {
        format!("{} stores no map onto {}; give one with --map", source.argument, target.argument)
    })?;
    if project.mapping_of_bubbles(from, to).is_some_and(|other| !other.agrees_with(&mapping)) {
        report.warn([
            "The map that was edited under Families is judged, and the bubbles differ from it.",
        ]);
    }
    Ok(mapping)
}
