//! `rules`, `apply`, `abstract`.

mod apply;
mod list;
mod shrink;

use std::path::Path;

use anyhow::Result;
use refinet_core::rules::Step;
use refinet_core::words::counted;
use refinet_document::formats;
use refinet_document::levels::Refinement;
use refinet_document::levels::derivation::Coarser;
use refinet_document::model::{Id, Project, Sheet};
use serde_json::{Value, json};

use crate::report::Report;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// List where the abstraction rules apply
    Rules(list::Arguments),
    /// Apply one abstraction or refinement rule
    Apply(apply::Arguments),
    /// Abstract a net as far as the rules allow
    Abstract(shrink::Arguments),
}

impl Command {
    pub(crate) fn run(self) -> Result<Report> {
        match self {
            Self::Rules(arguments) => arguments.run(),
            Self::Apply(arguments) => arguments.run(),
            Self::Abstract(arguments) => arguments.run(),
        }
    }
}

fn step_line(step: &Step) -> String {
    format!("{} at {}: {}", step.rule, step.at.join(","), step.rule.about().name.to_lowercase())
}

fn step_json(step: &Step) -> Value {
    json!({ "rule": step.rule.to_string(), "nodes": step.at, "part": step.choice })
}

/// A project of the coarser net, then the detailed sheet with its map onto it.
pub(super) fn abstracted(detailed: &Sheet, coarser: Coarser) -> (Project, Id) {
    let mut project = Project::default();
    let id = project.add(coarser.sheet);
    let mut detailed = detailed.bare_copy(detailed.name.clone());
    detailed.refinement = Refinement::onto(id.clone(), coarser.pairs);
    project.add(detailed);
    (project, id)
}

/// The result comes first, so that a project file can be the next command's input as it is.
pub(super) fn write(
    report: &mut Report,
    path: &Path,
    mut project: Project,
    result: &Id,
) -> Result<()> {
    project.nets.sort_by_key(|sheet| sheet.id != *result);
    if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron")) {
        // The map is in the report, so nobody need be warned that the file lacks it.
        project.nets.truncate(1);
        if let Some(sheet) = project.net_mut(result) {
            (sheet.refinement, sheet.derivation) = Default::default();
        }
    }
    report.warn(formats::write(path, &project, result)?);
    if let Some(sheet) = project.net(result) {
        report.line(format!(
            "wrote {}: {} and {}",
            path.display(),
            counted(sheet.places.len(), "place"),
            counted(sheet.transitions.len(), "transition")
        ));
    }
    Ok(())
}
