//! The answers of `check`, for people and as JSON.

use refinet_core::behaviour::{self, Answers, Property, Size};
use refinet_core::net::{Net, TransitionId};
use refinet_core::{Verdict, words};
use serde_json::Value;

use crate::report::{Evidence, Report, ids};

/// Unless the properties were `named`, people are not told of those that mean nothing for the net.
pub(super) fn report(report: &mut Report, net: &Net, answers: &Answers, named: bool) {
    if let Some(size) = answers.size() {
        report_size(report, size);
    }
    let has_goal = net.goal().is_some();
    for (property, verdict) in answers.verdicts() {
        let evidence = verdict.evidence().map(|evidence| fields(net, evidence));
        report.json_property(property.name(), verdict, evidence.unwrap_or_default());
        if property != Property::DeadlockFree && (named || has_goal || !property.needs_goal()) {
            tell(report, net, property, verdict);
        }
    }
    let holds = |property| answers.verdict(property).and_then(Verdict::holds);
    if (holds(Property::DeadlockFree), holds(Property::NeverStuck)) == (Some(false), Some(true)) {
        report.line(
            "The net finishes with one token on each sink. Until that is declared as its final \
             marking, --json and --require count it as a deadlock.",
        );
    }
}

fn report_size(report: &mut Report, size: &Size) {
    report.line(words::sentence(size.describe()));
    if let Size::Finite { states, edges, method } = size {
        report.field("states", states.to_string());
        report.field("edges", edges.to_string());
        report.field("states-method", method.to_string());
    } else {
        report.field("states", Value::Null);
        report.field("edges", Value::Null);
        report.field("states-reason", size.describe());
    }
}

fn tell(
    report: &mut Report,
    net: &Net,
    property: Property,
    verdict: &Verdict<behaviour::Evidence>,
) {
    let name = if property == Property::NeverStuck { Property::DeadlockFree } else { property };
    match verdict {
        Verdict::Holds(method) => {
            report.line(format!("✓ {name}: {} ({method})", property.headline(true).to_lowercase()));
        }
        Verdict::Undecided(reason) => report.line(format!("? {name}: undecided, because {reason}")),
        Verdict::Fails(method, evidence) => {
            report
                .line(format!("✗ {name}: {} ({method})", property.headline(false).to_lowercase()));
            report.line(format!("    {}", evidence.describe(net)));
            if let Some(run) = evidence.run().filter(|run| run.len() > 1) {
                report.line(format!("    Run: {}", steps(net, run)));
            }
        }
    }
}

pub(super) fn steps(net: &Net, run: &[TransitionId]) -> String {
    const MOST: usize = 40;
    let names: Vec<&str> = run.iter().take(MOST).map(|step| net.name(*step)).collect();
    let rest = if run.len() > MOST { ", … (--json has every step)" } else { "" };
    names.join(", ") + rest
}

pub(crate) fn fields(net: &Net, evidence: &behaviour::Evidence) -> Evidence {
    let mut fields = Evidence::new(evidence.describe(net)).nodes(net, evidence.nodes());
    if let Some(run) = evidence.run() {
        fields = fields.trace(net, run);
    }
    if let Some(marking) = evidence.marking() {
        fields = fields.marking(net, marking);
    }
    match evidence {
        behaviour::Evidence::Deadlock { shortest, .. } => fields.field("shortest", *shortest),
        behaviour::Evidence::Pump { cycle, .. } => {
            fields.field("loop", ids(net, cycle.iter().copied()))
        }
        _ => fields,
    }
}
