//! `unfold`.

use std::path::PathBuf;

use anyhow::{Result, anyhow, bail};
use refinet_core::unfolding::{Extent, Options, unfold};
use refinet_core::words::sentence;
use serde_json::Value;

use crate::input::{FiringRule, Input};
use crate::report::{Report, ids};
use crate::search::Limits;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A net without colours
    file: PathBuf,
    /// Write the prefix here, as an occurrence net
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Leave out chains of more events than this; an unbounded net is cut at 8 otherwise
    #[arg(long, value_name = "N")]
    depth: Option<usize>,
    /// Stop after this many events
    #[arg(long, value_name = "N")]
    events: Option<usize>,
    /// The firing rule, if not the file's own
    #[arg(long)]
    semantics: Option<FiringRule>,
    #[command(flatten)]
    limits: Limits,
}

impl Arguments {
    pub(crate) fn run(self) -> Result<Report> {
        let input = Input::read(&self.file)?;
        let mut net = input.net()?;
        if let Some(rule) = self.semantics {
            net = net.with_semantics(rule.into());
        }
        if let Some(flaw) = net.firing_flaw() {
            bail!("{}: {flaw}", input.argument);
        }
        let mut options = Options::default();
        (options.depth, options.events) = (self.depth, self.events);
        let prefix = self.limits.run(|budget| unfold(&net, &options, budget)).map_err(|why| {
            anyhow!(
                "{}: no prefix, because {why}; --depth or --events gives a part",
                input.argument
            )
        })?;

        let (mut report, occurrences) = (Report::default(), prefix.net());
        report.warn(&input.warnings);
        report.line(sentence(prefix.summary(&net)));
        if let Some(remark) = prefix.counting_remark(&net) {
            report.line(sentence(remark));
        }
        report.field("events", occurrences.transition_count());
        report.field("conditions", occurrences.place_count());
        report.field("cutoffs", prefix.cutoffs().count());
        report.field("complete", prefix.extent() == Extent::Complete);
        if let Extent::Depth { depth, unbounded } = prefix.extent() {
            report.field("depth", depth);
            report.field("unbounded", unbounded.map(|place| net.id(place)));
        }
        report.field("cutoff-events", ids(occurrences, prefix.cutoffs()));
        report.field("counted-places", ids(&net, prefix.counted_places()));
        let origins = occurrences.nodes().map(|it| (occurrences.id(it), net.id(prefix.origin(it))));
        report.field("map", origins.collect::<Value>());
        if let Some(path) = &self.output {
            let name = format!("{} (unfolded)", input.sheet()?.name);
            crate::output::write_net(path, name, occurrences, &mut report)?;
        }
        Ok(report)
    }
}
