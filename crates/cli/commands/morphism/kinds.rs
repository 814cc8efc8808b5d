//! `morphism --kind`: a map or relation judged against the families that are named.

use std::path::Path;

use anyhow::{Context, Result, bail};
use refinet_core::Budget;
use refinet_core::families::Object;
use refinet_core::graph::TransitionSystem;
use refinet_core::morphism::Violation;
use refinet_core::net::Net;
use refinet_core::words::quoted;
use refinet_document::formats::read_map;
use refinet_document::maps::{End, Linked};
use serde_json::{Value, json};

use crate::commands::morphism::stored_map;
use crate::input::Input;
use crate::report::{Evidence, Report};

pub(crate) fn help() -> String {
    fn keys<T: Object>() -> String {
        T::FAMILIES.iter().map(|family| family.key()).collect::<Vec<_>>().join(", ")
    }
    format!(
        "Judge the map against these families: all; {} for nets; {} for transition systems",
        keys::<Net>(),
        keys::<TransitionSystem>()
    )
}

/// `kinds` are keys of families, or `all`. Without a file, the map is the one that the project holds.
pub(crate) fn judge(
    inputs: &[Input; 2],
    map: Option<&Path>,
    kinds: &[String],
    budget: &Budget,
) -> Result<Report> {
    let mut report = Report::default();
    let linked = link(inputs, map, &mut report)?;
    let known = linked.family_keys();
    if let Some(kind) = kinds.iter().find(|it| *it != "all" && !known.contains(&it.as_str())) {
        bail!(
            "--kind {} is not one for such inputs; choose from all, {}",
            quoted(kind),
            known.join(", ")
        );
    }
    for row in linked.memberships(|key| kinds.iter().any(|it| it == key || it == "all"), budget) {
        report.property(row.key, &row.verdict, |violations| explain(&linked, violations));
        if row.verdict.holds() == Some(true) {
            report.line(format_args!("  {}", row.guarantee));
        }
    }
    Ok(report)
}

fn link(inputs: &[Input; 2], map: Option<&Path>, report: &mut Report) -> Result<Linked> {
    let [source, target] = inputs.each_ref().map(|input| (&input.project, &input.chosen));
    let unrelated = Linked::unrelated(source, target)
        .context("--kind needs two nets without colours, or two transition systems")?;
    match map {
        Some(path) => unrelated.with_ids(&read_map(path)?).context(path.display().to_string()),
        None => Ok(unrelated.with(stored_map(inputs, report)?.related())),
    }
}

fn explain(linked: &Linked, violations: &[Violation]) -> Evidence {
    let mut firsts: Vec<&Violation> = violations.iter().collect();
    firsts.dedup_by_key(|violation| violation.clause);
    let lines = firsts.iter().map(|it| format!("clause {}: {}", it.clause, it.sentence));
    let ids =
        |end: &End, nodes: &[_]| nodes.iter().map(|it| end.id(*it).as_str()).collect::<Value>();
    let entries = violations.iter().map(|it| {
        json!({
            "clause": it.clause.name(),
            "nodes": ids(&linked.source, &it.nodes),
            "images": ids(&linked.target, &it.images),
            "explanation": it.sentence,
        })
    });
    Evidence::new(lines.collect::<Vec<_>>().join("\n  "))
        .field("violations", entries.collect::<Value>())
}
