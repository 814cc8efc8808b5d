//! `reduce`, `mend`.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use refinet_core::Budget;
use refinet_core::behaviour::{Property, decide};
use refinet_core::diagnosis::{self, Fault, Mend, NoMend};
use refinet_core::net::Net;
use refinet_core::words::sentence;
use refinet_document::levels::derivation::Coarser;
use refinet_document::model::{Project, Sheet};
use serde_json::{Value, json};

use super::check::evidence_fields;
use super::rules::{abstracted, write};
use crate::input::Input;
use crate::report::{Report, ids};
use crate::search::Limits;

/// Of a search for mends that is given no limit.
const USUAL_TIME: Duration = Duration::from_secs(30);
/// For the cures of single faults, after that search has found nothing.
const PARTIAL_TIME: Duration = Duration::from_secs(1);

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Fold away all that has no share in a verdict, and name the faults
    Reduce(Reduce),
    /// Find a checked change that makes a net sound or free of deadlock
    Mend(Mending),
}

#[derive(clap::Args)]
pub(crate) struct Reduce {
    /// A net, or project.ron#net-name
    file: PathBuf,
    /// The verdict to keep: sound, deadlock-free, or any other that `check` decides
    #[arg(long = "for", value_name = "PROPERTY", value_parser = property)]
    property: Property,
    /// The file to write; its extension picks the format
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    limits: Limits,
}

#[derive(clap::Args)]
pub(crate) struct Mending {
    /// A net, or project.ron#net-name
    file: PathBuf,
    /// What may change
    #[arg(long, default_value = "edits")]
    by: By,
    /// The file to write; its extension picks the format
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum By {
    /// Few arcs change, and every transition stays
    Edits,
    /// Monitor places are added, and nothing else changes
    Control,
}

impl Command {
    pub(crate) fn run(self) -> Result<Report> {
        match self {
            Self::Reduce(arguments) => arguments.run(),
            Self::Mend(arguments) => arguments.run(),
        }
    }
}

fn property(name: &str) -> Result<Property, String> {
    let found = Property::ALL.iter().copied().find(|property| property.name() == name);
    let names = || Vec::from_iter(Property::ALL.iter().map(|it| it.name())).join(", ");
    found.ok_or_else(|| format!("the properties are {}", names()))
}

fn closed_net(input: &Input, report: &mut Report) -> Result<Net> {
    let net = input.net()?;
    if let Some(port) = net.places().find(|place| net.place(*place).port.is_some()) {
        let port = net.names([port]);
        bail!("{}: {port} is an interface place, so compose the net first", input.argument);
    }
    report.warn(&input.warnings);
    Ok(net)
}

impl Reduce {
    fn run(self) -> Result<Report> {
        let (input, mut report) = (Input::read(&self.file)?, Report::default());
        let net = closed_net(&input, &mut report)?;
        let found = self.limits.run(|budget| {
            let found = diagnosis::diagnose(&net, self.property, budget);
            found.map(|found| (decide(&found.reduction.net, self.property, budget), found))
        });
        let (verdict, found) = found.with_context(|| input.argument.clone())?;
        let (small, map) = (&found.reduction.net, &found.reduction.map);
        report.line(format!("from {} nodes to {}", net.node_count(), small.node_count()));
        report.property(self.property.name(), &verdict, |it| evidence_fields(small, it));
        for fault in &found.faults {
            report.line(format!("{}. {}", fault.kind.title(), fault.sentence));
        }
        report.field("map", map.id_pairs(&net, small).collect::<Value>());
        report
            .field("faults", found.faults.iter().map(|it| fault_json(&net, it)).collect::<Value>());
        let coarser = Coarser::new(input.sheet()?, &net, small, map).tidied(&Budget::default());
        let (project, result) = abstracted(input.sheet()?, coarser);
        write(&mut report, &self.output, project, &result)?;
        Ok(report)
    }
}

pub(super) fn fault_json(net: &Net, fault: &Fault) -> Value {
    json!({
        "kind": fault.kind.name(),
        "explanation": fault.sentence,
        "nodes": ids(net, fault.pointers.iter().map(|(node, _)| *node)),
        "trace": ids(net, fault.run.iter().copied()),
        "step": fault.step,
    })
}

impl Mending {
    fn run(self) -> Result<Report> {
        let (input, mut report) = (Input::read(&self.file)?, Report::default());
        let net = closed_net(&input, &mut report)?;
        let found = self.limits.run(|budget| {
            let budget = budget.clone().with_time(budget.time_left().unwrap_or(USUAL_TIME));
            match self.by {
                By::Edits => diagnosis::mends_by_edits(&net, &budget, |_| {}),
                By::Control => diagnosis::mend_by_control(&net, &budget).map(|it| vec![it]),
            }
        });
        let mends = found.as_deref().unwrap_or_default();
        report.field("mends", mends.iter().map(mend_json).collect::<Value>());
        for (number, mend) in (1..).zip(mends) {
            report.line(format!("{number}. {}", mend.changes.join("\n   ")));
            let notes = [&mend.outcome, &mend.extent].into_iter().chain(&mend.drawback);
            report.line(format!("   {}", Vec::from_iter(notes.map(String::as_str)).join(" ")));
        }
        let mut sheet = Sheet::clone(input.sheet()?);
        match &found {
            Ok(mends) => mends.iter().take(1).for_each(|best| sheet.take_mend(best)),
            Err(why) => {
                report.line(sentence(why));
                report.field("reason", why.to_string());
                if matches!(self.by, By::Edits) && *why != NoMend::NotNeeded {
                    partial_mends(&net, &mut report);
                }
            }
        }
        let has_result = matches!(found, Ok(_) | Err(NoMend::NotNeeded));
        report.field("written", has_result);
        if has_result {
            let mut project = Project::default();
            let id = project.add(sheet.bare_copy(sheet.name.clone()));
            write(&mut report, &self.output, project, &id)?;
        }
        Ok(report)
    }
}

/// Where the whole net is not mended, what would cure each fault alone. None of it is written.
fn partial_mends(net: &Net, report: &mut Report) {
    let budget = Budget::default().with_time(PARTIAL_TIME);
    let property = if net.goal().is_some() { Property::Sound } else { Property::NeverStuck };
    let faults =
        diagnosis::diagnose(net, property, &budget).map(|it| it.faults).unwrap_or_default();
    let mut rows = Vec::new();
    for fault in &faults {
        let Ok(mend) = diagnosis::mend_one_fault(net, fault, &budget) else { continue };
        report.line(format!("{}. {}", fault.kind.title(), fault.sentence));
        let notes = [sentence(&mend.changes[0])].into_iter().chain(mend.drawback.clone());
        report.line(format!("   {}", Vec::from_iter(notes).join(" ")));
        rows.push(json!({"fault": fault_json(net, fault), "mend": mend_json(&mend)}));
    }
    report.field("partial", rows);
}

fn mend_json(mend: &Mend) -> Value {
    json!({
        "changes": mend.changes,
        "arcs-changed": mend.arcs_changed,
        "outcome": mend.outcome,
        "drawback": mend.drawback,
    })
}
