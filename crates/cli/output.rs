//! Laying out and writing the nets that subcommands make.

use std::path::Path;
use std::time::Duration;

use anyhow::Result;
use refinet_core::Budget;
use refinet_core::net::Net;
use refinet_core::words::quoted;
use refinet_document::model::{Project, Sheet};
use refinet_document::{formats, layout};

use crate::report::Report;

/// A drawing is a courtesy, so it gets a few seconds at most, and the net stands without it.
pub(crate) fn lay_out(sheet: &mut Sheet, report: &mut Report, budget: &Budget) {
    let brief = budget.clone().with_time(Duration::from_secs(10));
    if let Err(why) = layout::lay_out(sheet, &layout::Options::default(), &brief) {
        report.warn([format!("{} is not laid out, because {why}", quoted(&sheet.name))]);
    }
}

pub(crate) fn write_net(path: &Path, name: String, net: &Net, report: &mut Report) -> Result<()> {
    let mut sheet = Sheet::from_net(name, net);
    lay_out(&mut sheet, report, &Budget::default());
    let mut project = Project::default();
    let id = project.add(sheet);
    report.warn(formats::write(path, &project, &id)?);
    report.line(format_args!("Wrote {}.", path.display()));
    Ok(())
}
