//! `abstract`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use refinet_core::{Budget, rules};
use refinet_document::levels::derivation::Coarser;
use serde_json::Value;

use super::{abstracted, step_json, step_line, write};
use crate::input::Input;
use crate::report::Report;
use crate::search::Limits;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A net, or project.ron#net-name
    file: PathBuf,
    /// The ids of the transitions to keep; all others become silent
    #[arg(long, value_name = "IDS", value_delimiter = ',')]
    keep: Option<Vec<String>>,
    /// Keep the labelled transitions, and take a smaller net even if its map is no α-morphism
    #[arg(long, conflicts_with = "keep")]
    any_map: bool,
    /// The file to write; its extension picks the format
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    limits: Limits,
}

impl Arguments {
    pub(super) fn run(self) -> Result<Report> {
        let input = Input::read(&self.file)?;
        let net = input.net()?;
        let labelled = net.transitions().filter(|it| net.label(*it).is_some());
        let labelled = self.any_map.then(|| labelled.map(|it| net.id(it).to_owned()).collect());
        let mut kept: Option<Vec<String>> = self.keep.or(labelled);
        kept.iter_mut().for_each(|ids| ids.retain(|id| !id.is_empty()));
        let found = self.limits.run(|budget| match &kept {
            Some(kept) => rules::abstract_keeping(&net, kept, budget),
            None => rules::abstract_fully(&net, budget),
        });
        let found = found.with_context(|| input.argument.clone())?;
        let map = || found.map.id_pairs(&net, &found.net);
        let mut coarser = Coarser::new(input.sheet()?, &net, &found.net, &found.map);
        if !found.steps.is_empty() {
            coarser = coarser.tidied(&Budget::default());
        }
        let (project, result) = abstracted(input.sheet()?, coarser);

        let mut report = Report::default();
        report.warn(&input.warnings);
        report.warn(&found.warnings);
        report.warn(found.stopped.map(|why| format!("the search ended early, because {why}")));
        found.steps.iter().for_each(|fusion| report.line(step_line(&fusion.step)));
        let tried = if found.is_exhaustive { "every order" } else { "not every order" };
        report.line(format!(
            "from {} nodes to {}; {tried} of the rules was tried",
            net.node_count(),
            found.net.node_count()
        ));
        report.field("map", map().collect::<Value>());
        report.field("steps", found.steps.iter().map(|it| step_json(&it.step)).collect::<Value>());
        report.field("exhaustive", found.is_exhaustive);
        write(&mut report, &self.output, project, &result)?;
        Ok(report)
    }
}
