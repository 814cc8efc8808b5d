//! `check --ask` and `check --queries`: temporal formulas.

use std::path::PathBuf;

use anyhow::{Result, anyhow};
use refinet_core::behaviour::Count;
use refinet_core::logic::{Query, Reply, Trace};
use refinet_core::net::Net;
use refinet_core::{Verdict, words};
use refinet_document::formats;
use serde_json::{Value, json};

use super::verdicts::steps;
use crate::report::{Evidence, Report, entry, ids};

/// The key of the list in the JSON, and the name under which `--require` wants all to hold.
const NAME: &str = "queries";

#[derive(clap::Args)]
pub(super) struct Questions {
    /// Decide a CTL or LTL formula such as 'whenever request, later answer assuming weak
    /// fairness', and only what --only adds. It can be given several times
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true)]
    ask: Vec<String>,
    /// Decide the formulas of a Model Checking Contest file, and only what --only adds
    #[arg(long, value_name = "FILE.xml")]
    queries: Option<PathBuf>,
}

impl Questions {
    pub(super) fn are_asked(&self) -> bool {
        !self.ask.is_empty() || self.queries.is_some()
    }

    pub(super) fn typed(&self) -> impl Iterator<Item = &str> {
        self.ask.iter().map(String::as_str)
    }

    /// Advice on fairness is for those who wrote the formula.
    pub(super) fn want_remarks(&self) -> bool {
        !self.ask.is_empty()
    }

    /// The ids and the queries. A typed formula is its own id.
    pub(super) fn read(&self, net: &Net) -> Result<(Vec<String>, Vec<Query>)> {
        let mut read = Vec::new();
        for text in &self.ask {
            let query = Query::parse(text, net).map_err(|error| {
                anyhow!("--ask {}, at column {}: {error}", words::quoted(text), error.column(text))
            })?;
            read.push((text.clone(), query));
        }
        if let Some(path) = &self.queries {
            read.extend(formats::read_queries(path, net)?);
        }
        Ok(read.into_iter().unzip())
    }
}

/// `with_bindings` adds what a coloured net has to say of a trace.
pub(super) fn report(
    report: &mut Report,
    net: &Net,
    (names, queries): &(Vec<String>, Vec<Query>),
    replies: &[Reply],
    with_bindings: impl Fn(Evidence, &Trace) -> Evidence,
) {
    let mut rows = Vec::new();
    for ((name, query), reply) in names.iter().zip(queries).zip(replies) {
        tell(report, net, name, query, reply);
        let mut evidence = reply
            .trace()
            .map_or_else(Evidence::default, |trace| with_bindings(fields(net, trace), trace));
        if let Some(fairness) = query.fairness(net) {
            evidence = evidence.field("fairness", fairness);
        }
        if !reply.remarks.is_empty() {
            evidence = evidence
                .field("remarks", Vec::from_iter(reply.remarks.iter().map(|it| it.to_string())));
        }
        let mut row = serde_json::Map::from_iter([("id".to_owned(), name.clone().into())]);
        row.extend(entry(&reply.verdict, evidence));
        if query.is_bound() {
            row.shift_remove("holds");
            let bound = reply.bound.map_or(Value::Null, |bound| match bound {
                Count::Finite(tokens) => tokens.into(),
                Count::Omega => "inf".into(),
            });
            row.insert("bound".to_owned(), bound);
        }
        rows.push(Value::from(row));
    }
    report.field(NAME, rows);
    let first = |holds| replies.iter().find(|reply| reply.verdict.holds() == holds);
    if let Some(decisive) = first(Some(false)).or(first(None)).or(replies.first()) {
        report.json_property(NAME, &decisive.verdict, Evidence::default());
    }
}

fn tell(report: &mut Report, net: &Net, name: &str, query: &Query, reply: &Reply) {
    let under = query.fairness(net).map(|it| format!(" under {it}")).unwrap_or_default();
    report.line(match (&reply.verdict, reply.bound) {
        (Verdict::Holds(method), Some(Count::Omega)) => format!("= {name}: no bound ({method})"),
        (Verdict::Holds(method), Some(bound)) => format!("= {name}: at most {bound} ({method})"),
        (Verdict::Holds(method), None) => format!("✓ {name}: holds{under} ({method})"),
        (Verdict::Fails(method, _), _) => format!("✗ {name}: fails{under} ({method})"),
        (Verdict::Undecided(reason), _) => format!("? {name}: undecided, because {reason}"),
    });
    if let Some(trace) = reply.trace() {
        trace.reasons(net).iter().for_each(|(_, reason)| report.line(format!("    {reason}")));
        for (title, run) in [("Run", &trace.stem), ("Loop", &trace.cycle)] {
            if !run.is_empty() {
                report.line(format!("    {title}: {}", steps(net, run)));
            }
        }
    }
    reply.remarks.iter().for_each(|remark| report.line(format!("    {remark}")));
}

fn fields(net: &Net, trace: &Trace) -> Evidence {
    let mut fields = Evidence::new(trace.describe(net)).trace(net, &trace.stem);
    if !trace.cycle.is_empty() {
        fields = fields.field("loop", ids(net, trace.cycle.iter().copied()));
    }
    let stages = trace.stages.iter().map(|(steps, clause)| json!({"after": steps, "true": clause}));
    if trace.stages.is_empty() { fields } else { fields.field("why", Value::from_iter(stages)) }
}
