//! What a subcommand found, printed for people or as one JSON object.

use std::fmt::Display;
use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use anyhow::{Result, bail};
use refinet_core::net::{Marking, Net, Node, TransitionId};
use refinet_core::{Verdict, words};
use serde_json::{Map, Value};

use crate::input::Input;

#[derive(clap::Args)]
pub(crate) struct Output {
    /// Print one JSON object
    #[arg(long, global = true)]
    json: bool,
    /// Exit with 1 if one of these properties fails, or else with 3 if one is undecided
    #[arg(long, global = true, value_name = "A,B", value_delimiter = ',')]
    require: Vec<String>,
}

/// A sentence for people and fields for programs, about one verdict.
#[derive(Default)]
pub(crate) struct Evidence {
    text: String,
    fields: Map<String, Value>,
}

impl Evidence {
    pub(crate) fn new(text: impl Display) -> Self {
        Self { text: text.to_string(), fields: Map::new() }
    }

    pub(crate) fn field(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.fields.insert(name.to_owned(), value.into());
        self
    }

    pub(crate) fn trace(self, net: &Net, run: &[TransitionId]) -> Self {
        self.field("trace", ids(net, run.iter().copied()))
    }

    pub(crate) fn marking(self, net: &Net, marking: &Marking) -> Self {
        self.field(
            "marking",
            marking.marked().map(|(place, tokens)| (net.id(place), tokens)).collect::<Value>(),
        )
    }

    pub(crate) fn nodes(self, net: &Net, nodes: impl IntoIterator<Item = impl Into<Node>>) -> Self {
        self.field("nodes", ids(net, nodes))
    }
}

/// A verdict as the fields of a JSON object.
pub(crate) fn entry<E>(verdict: &Verdict<E>, evidence: Evidence) -> Map<String, Value> {
    let entry = Evidence::default().field("holds", verdict.holds());
    let mut entry = match verdict {
        Verdict::Holds(method) | Verdict::Fails(method, _) => {
            entry.field("method", method.to_string())
        }
        Verdict::Undecided(reason) => {
            entry.field("method", "none").field("reason", reason.to_string())
        }
    };
    if !evidence.text.is_empty() {
        entry = entry.field("explanation", evidence.text);
    }
    entry.fields.extend(evidence.fields);
    entry.fields
}

/// A JSON list of the nodes' ids.
pub(crate) fn ids(net: &Net, nodes: impl IntoIterator<Item = impl Into<Node>>) -> Value {
    nodes.into_iter().map(|node| net.id(node)).collect()
}

#[derive(Default)]
pub(crate) struct Report {
    /// Our own text, which needs no escaping.
    verbatim: String,
    lines: Vec<String>,
    fields: Map<String, Value>,
    properties: Map<String, Value>,
    warnings: Vec<String>,
}

impl Report {
    /// A file of our own, printed as it is.
    pub(crate) fn verbatim(text: String) -> Self {
        let mut report = Self { verbatim: text.clone(), ..Self::default() };
        report.field("text", text);
        report
    }

    /// A line for people only.
    pub(crate) fn line(&mut self, line: impl Display) {
        self.lines.push(line.to_string());
    }

    /// A field for programs only.
    pub(crate) fn field(&mut self, name: &str, value: impl Into<Value>) {
        self.fields.insert(name.to_owned(), value.into());
    }

    pub(crate) fn warn(&mut self, warnings: impl IntoIterator<Item = impl Display>) {
        self.warnings.extend(warnings.into_iter().map(|warning| warning.to_string()));
    }

    /// Gives the input's warnings, and marks the verdicts so far if they ignore a part of its file.
    pub(crate) fn rest_on(&mut self, input: &Input) {
        self.warnings.retain(|it| !input.warnings.contains(it));
        self.warn(&input.warnings);
        let Some(sheet) = input.project.net(&input.chosen) else { return };
        let Some(word) = sheet.ignored_word() else { return };
        self.field("ignored", sheet.ignored.clone());
        let mark = format!(" ({word})");
        let verdicts = self.lines.iter_mut().filter(|it| it.starts_with(['✓', '✗']));
        for line in verdicts.filter(|it| !it.contains(&mark)) {
            line.insert_str(line.find([':', '\n']).unwrap_or(line.len()), &mark);
        }
        let queries = self.fields.get_mut("queries").and_then(Value::as_array_mut);
        let entries = self.properties.values_mut().chain(queries.into_iter().flatten());
        for entry in entries.filter_map(Value::as_object_mut) {
            entry.insert("caveat".to_owned(), word.into());
        }
    }

    /// A verdict for both: `name` is its key in the JSON.
    pub(crate) fn property<E>(
        &mut self,
        name: &str,
        verdict: &Verdict<E>,
        explain: impl FnOnce(&E) -> Evidence,
    ) {
        let evidence = verdict.evidence().map(explain).unwrap_or_default();
        let line = match verdict {
            Verdict::Holds(_) => format!("✓ {name}"),
            Verdict::Fails(..) => format!("✗ {name}: {}", evidence.text),
            Verdict::Undecided(reason) => format!("? {name}: undecided, because {reason}"),
        };
        self.line(line);
        self.json_property(name, verdict, evidence);
    }

    /// A verdict for programs only, where people are told in other words.
    pub(crate) fn json_property<E>(
        &mut self,
        name: &str,
        verdict: &Verdict<E>,
        evidence: Evidence,
    ) {
        self.properties.insert(name.to_owned(), entry(verdict, evidence).into());
    }

    pub(crate) fn print(self, output: &Output) -> Result<ExitCode> {
        let status = self.status(&output.require)?;
        let text = if output.json { self.into_json() } else { self.into_text() };
        match std::io::stdout().lock().write_all(text.as_bytes()) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                bail!("cannot print the report: {error}")
            }
            _ => Ok(status.into()),
        }
    }

    fn status(&self, required: &[String]) -> Result<u8> {
        let mut verdicts = Vec::new();
        for name in required {
            let Some(property) = self.properties.get(name) else {
                let checked =
                    self.properties.keys().map(String::as_str).collect::<Vec<_>>().join(", ");
                let checked = if checked.is_empty() { "none" } else { &checked };
                bail!(
                    "--require names {}, which is not among the properties checked: {checked}",
                    words::quoted(name)
                );
            };
            verdicts.push(property["holds"].as_bool());
        }
        Ok(match () {
            () if verdicts.contains(&Some(false)) => 1,
            () if verdicts.contains(&None) => 3,
            () => 0,
        })
    }

    fn into_json(mut self) -> String {
        if !self.properties.is_empty() {
            self.fields.insert("properties".to_owned(), self.properties.into());
        }
        self.fields.insert("warnings".to_owned(), self.warnings.into());
        format!("{:#}\n", Value::from(self.fields))
    }

    fn into_text(self) -> String {
        let warnings = self.warnings.iter().map(|warning| format!("warning: {warning}"));
        let lines = self.lines.iter().cloned().chain(warnings).map(|line| printable(&line) + "\n");
        [self.verbatim.clone()].into_iter().chain(lines).collect()
    }
}

/// Names come from other people's files, and must not steer the terminal.
pub(crate) fn printable(text: &str) -> String {
    let escaped = |c: char| {
        if c.is_control() && c != '\n' { c.escape_default().to_string() } else { c.to_string() }
    };
    text.chars().map(escaped).collect()
}
