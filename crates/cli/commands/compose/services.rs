//! `services`: condition Ω on each link, and what follows for the tree.

use std::path::PathBuf;

use anyhow::Result;
use refinet_core::behaviour::{Property, decide};
use refinet_core::compose::Part;
use refinet_core::compose::services::matched::in_class;
use refinet_core::compose::services::{Denied, Link, TreeCheck, TreeMemory, closed};
use refinet_core::{Budget, Verdict};
use serde_json::{Value, json};

use super::{Operands, report_argument};
use crate::report::{Evidence, Report, ids};
use crate::search::Limits;

/// Past this the whole is left undecided, unless the links are no help either.
const GLANCE: std::time::Duration = std::time::Duration::from_secs(10);

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Open nets: the root first, and each other after its parent
    #[arg(required = true, value_name = "SERVICE")]
    services: Vec<PathBuf>,
    /// Judge the links alone, and do not explore the whole composition
    #[arg(long)]
    links_only: bool,
    #[command(flatten)]
    limits: Limits,
}

impl Arguments {
    pub(crate) fn run(self) -> Result<Report> {
        let mut report = Report::default();
        let operands = Operands::read(&self.services, &mut report)?;
        let parts = operands.parts();
        let whole = closed(&parts)?;
        report.warn(whole.remarks.iter().map(|remark| &remark.text));
        self.limits.run(|budget| {
            let tree = report_tree(&mut report, &parts, budget)?;
            if !self.links_only {
                let mut budget = budget.clone();
                if tree.argument.applies() && budget.time_left().is_none() {
                    budget = budget.with_time(GLANCE);
                }
                let verdict = decide(&whole.net, Property::WeaklyTerminating, &budget);
                report.property("weakly-terminating", &verdict, |found| {
                    let mut evidence = Evidence::new(found.describe(&whole.net));
                    if let Some(run) = found.run() {
                        evidence = evidence.trace(&whole.net, run);
                    }
                    match found.marking() {
                        Some(marking) => evidence.marking(&whole.net, marking),
                        None => evidence,
                    }
                });
            }
            Ok(report)
        })
    }
}

pub(super) fn report_tree(
    report: &mut Report,
    parts: &[Part],
    budget: &Budget,
) -> Result<TreeCheck> {
    let (tree, mut entries) = (TreeMemory::default().check(parts, budget)?, Vec::new());
    for it in &tree.links {
        let mut entry = link(report, parts, it);
        let by_shape = in_class([parts[it.parent], parts[it.child]], budget)?;
        if let Verdict::Holds(method) = by_shape {
            report.line(format!("    right by construction (class N): {method}"));
        }
        let why = by_shape.evidence().map(Evidence::new).unwrap_or_default();
        entry["by-construction"] = crate::report::entry(&by_shape, why).into();
        let own = |place| {
            let origin = it.check.pair.origins(place)[0];
            (it.parts[origin.part], parts[it.parts[origin.part]].net.id(origin.node))
        };
        let pairs = it.check.synchronised.iter().map(|pair| {
            let [(first, waiting), (second, working)] = [pair.waiting, pair.working].map(own);
            report.line(format!(
                "    “{waiting}” of {} waits for “{working}” of {}",
                parts[first].name, parts[second].name
            ));
            json!([{"net": first, "place": waiting}, {"net": second, "place": working}])
        });
        entry["synchronised"] = pairs.collect();
        entries.push(entry);
    }
    report.field("links", entries);
    report_argument(report, "by-links", &tree.argument);
    Ok(tree)
}

fn link(report: &mut Report, parts: &[Part], link: &Link) -> Value {
    let (parent, child, check) = (parts[link.parent].name, parts[link.child].name, &link.check);
    let mut entry = json!({
        "parent": link.parent,
        "child": link.child,
        "holds": check.omega.holds(),
        "simulation": check.simulation.holds(),
        "nets": link.parts,
    });
    match &check.omega {
        Verdict::Holds(_) => report.line(format!("✓ Ω from {parent} to {child}")),
        Verdict::Fails(_, letdown) => {
            let (net, explanation) = (&check.pair.net, check.describe(letdown, parent, child));
            report.line(format!("✗ Ω from {parent} to {child}: {explanation}"));
            if !letdown.run.is_empty() {
                let steps: Vec<&str> = letdown.run.iter().map(|step| net.name(*step)).collect();
                report.line(format!("    run: {}", steps.join(", ")));
            }
            entry["explanation"] = explanation.into();
            entry["trace"] = ids(net, letdown.run.iter().copied());
            if let Denied::Step(step) = letdown.denied {
                entry["nodes"] = ids(net, [step]);
            }
        }
        Verdict::Undecided(reason) => {
            report.line(format!("? Ω from {parent} to {child}: undecided, because {reason}"));
            entry["reason"] = reason.to_string().into();
        }
    }
    entry
}
