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

use super::alpha::Given;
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

/// Looks for a map of one family, and judges what it finds.
pub(crate) fn search(
    inputs: &[Input; 2],
    given: Given,
    kinds: &[String],
    budget: &Budget,
) -> Result<Report> {
    let mut report = Report::default();
    let linked = match given {
        Given::File(path) => link(inputs, Some(path), &mut report)?,
        Given::Stored => link(inputs, None, &mut report)?,
        Given::Nothing => unrelated(inputs)?,
    };
    let searchable = linked.searchable();
    let Some((key, symbol)) = searchable.into_iter().find(|(key, _)| kinds == [*key]) else {
        bail!(
            "for such inputs --search takes one --kind: {}",
            searchable.map(|it| it.0).join(" or ")
        );
    };
    let found = linked.find(key, budget);
    let verdict = refinet_core::families::search::verdict(found.as_ref().map(Option::is_some));
    report.property(key, &verdict, |()| {
        Evidence::new(format!("there is no {symbol}-morphism between the two"))
    });
    let pairs = found.ok().flatten().map(|it| linked.with(it.related()).id_pairs());
    pairs.iter().flatten().for_each(|(node, image)| report.line(format!("  {node} ↦ {image}")));
    report.field("map", pairs.map(Value::from_iter));
    Ok(report)
}

fn unrelated(inputs: &[Input; 2]) -> Result<Linked> {
    let [source, target] = inputs.each_ref().map(|input| (&input.project, &input.chosen));
    Linked::unrelated(source, target)
        .context("a map of any family needs two nets without colours, or two transition systems")
}

pub(super) fn link(inputs: &[Input; 2], map: Option<&Path>, report: &mut Report) -> Result<Linked> {
    let unrelated = unrelated(inputs)?;
    match map {
        Some(path) => unrelated.with_ids(&read_map(path)?).context(path.display().to_string()),
        None => Ok(unrelated.with(stored_map(inputs, report)?.related())),
    }
}

pub(super) fn explain(linked: &Linked, violations: &[Violation]) -> Evidence {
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
