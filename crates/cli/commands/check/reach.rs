//! `check --reach`: whether some run leads to a marking that meets a condition.

use anyhow::{Result, anyhow};
use refinet_core::diagnosis::Reach;
use refinet_core::logic::Condition;
use refinet_core::net::Net;
use refinet_core::words;

use super::verdicts::steps;
use crate::report::{Evidence, Report};

/// Its key among the properties, and so its name for `--require`.
const NAME: &str = "reachable";

pub(super) fn parse(text: &str, net: &Net) -> Result<Condition> {
    Condition::parse(text, net).map_err(|error| {
        anyhow!("--reach {}, at character {}: {error}", words::quoted(text), error.column(text))
    })
}

pub(super) fn report(report: &mut Report, net: &Net, reach: &Reach) {
    let verdict = reach.verdict();
    let sign = verdict.holds().map_or('?', |holds| if holds { '✓' } else { '✗' });
    report.line(format!("{sign} {NAME}: {}", reach.describe(net)));
    let mut evidence = Evidence::new(words::sentence(reach.describe(net)));
    match reach {
        Reach::Reached { witness, is_shortest } => {
            if !witness.run.is_empty() {
                report.line(format!("    Run: {}", steps(net, &witness.run)));
            }
            evidence = evidence
                .trace(net, &witness.run)
                .marking(net, &witness.marking)
                .field("shortest", *is_shortest);
        }
        Reach::Unreachable(why) => evidence = evidence.nodes(net, why.places()),
        Reach::Undecided(_) => {}
    }
    report.json_property(NAME, &verdict, evidence);
}
