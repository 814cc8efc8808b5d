//! The formats, and how a file's content gives its format away.

use std::path::Path;

use super::scanner::{Scanner, Syntax};
use super::{ReadError, apt};
use crate::storage::has_extension;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    Project,
    Pnml,
    CpnTools,
    Lola,
    OpenNet,
    Tina,
    Apt,
    Aldebaran,
    Promela,
}

impl Format {
    pub const ALL: &[Self] = &[
        Self::Project,
        Self::Pnml,
        Self::CpnTools,
        Self::Lola,
        Self::OpenNet,
        Self::Tina,
        Self::Apt,
        Self::Aldebaran,
        Self::Promela,
    ];

    /// For a file dialog. Reading itself goes by content.
    pub const READABLE_EXTENSIONS: &[&str] =
        &["ron", "pnml", "xml", "tapn", "cpn", "lola", "owfn", "net", "ndr", "apt", "aut"];

    /// The usual one comes first.
    pub fn extensions(self) -> &'static [&'static str] {
        self.words().0
    }

    pub fn title(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static [&'static str], &'static str) {
        match self {
            Self::Project => (&["ron"], "Refinet project"),
            Self::Pnml => (&["pnml", "xml"], "PNML"),
            Self::CpnTools => (&["cpn"], "CPN Tools"),
            Self::Lola => (&["lola"], "LoLA"),
            Self::OpenNet => (&["owfn"], "oWFN"),
            Self::Tina => (&["net"], "Tina"),
            Self::Apt => (&["apt"], "APT"),
            Self::Aldebaran => (&["aut"], "Aldebaran"),
            Self::Promela => (&["pml", "promela", "prom"], "Promela"),
        }
    }

    /// The format to write, which the extension names.
    pub fn of_path(path: &Path) -> Option<Self> {
        Self::ALL.iter().copied().find(|format| has_extension(path, format.extensions()))
    }
}

/// Which reader a text is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reader {
    Project,
    Xml,
    Lola,
    Tina,
    TinaDrawing,
    Apt,
    Aldebaran,
}

/// Passes over the comments of every format.
static ANY: Syntax = Syntax {
    comments: &[("//", "\n"), ("#", "\n"), ("/*", "*/"), ("{", "}")],
    is_letter: |it| it.is_ascii_alphanumeric() || it == '_',
    has_lines: false,
};

pub(super) fn recognise(text: &str) -> Result<Reader, ReadError> {
    let mut input = Scanner::new(text, &ANY);
    let start = text.len() - input.rest().len();
    if input.eat(".") {
        return match input.peek() {
            word if apt::SECTIONS.contains(&word) => Ok(Reader::Apt),
            "model" | "inputs" | "outputs" | "graph" => Err(unsupported("a Petrify file")),
            _ => Err(unknown(text, start)),
        };
    }
    let word = input.take(input.peek().len());
    let is_number = |it: char| it.is_ascii_digit() || it == '-';
    match word {
        "" if input.sees("<") => Ok(Reader::Xml),
        "" | "Project" if input.sees("(") => Ok(Reader::Project),
        "PLACE" | "INTERFACE" => Ok(Reader::Lola),
        "des" => Ok(Reader::Aldebaran),
        "net" | "tr" | "pl" | "pr" | "lb" | "nt" => Ok(Reader::Tina),
        "p" | "t" | "n" if input.rest().starts_with(is_number) => Ok(Reader::TinaDrawing),
        "h" if text.trim().lines().count() == 1 => Ok(Reader::TinaDrawing),
        "digraph" | "graph" | "strict" => Err(no_net("a Graphviz drawing")),
        "SORT" => Err(unsupported("a high-level LoLA net")),
        "PEP" => Err(unsupported("a PEP net")),
        _ if text.trim().is_empty() => Err(ReadError::new("the file is empty")),
        _ if is_json(text) => Err(no_net("JSON")),
        "" if input.is_at_end() => {
            input.finish()?;
            Err(ReadError::new("the file is empty but for comments"))
        }
        _ => Err(unknown(text, start)),
    }
}

fn is_json(text: &str) -> bool {
    text.trim_start().starts_with(['{', '['])
        && serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok()
}

/// Says what an XML document is that holds no net for us.
pub(super) fn foreign_xml(root: roxmltree::Node<'_, '_>) -> ReadError {
    let is_bpmn = root.namespaces().any(|it| it.uri().to_ascii_lowercase().contains("bpmn"));
    let has = |name| super::xml::child(root, name).is_some();
    match root.tag_name().name() {
        "definitions" if is_bpmn || has("process") => no_net("a BPMN process model"),
        "log" | "WorkflowLog" => no_net("an event log"),
        "ptml" => no_net("a process tree"),
        "epml" => no_net("an event-driven process chain"),
        "process" => no_net("a BPEL process"),
        "specificationSet" => no_net("a YAWL specification"),
        "svg" => no_net("an SVG picture"),
        "html" => no_net("a web page"),
        "graphml" => no_net("a GraphML graph"),
        "project" if has("gspn") => unsupported("a GreatSPN project"),
        "Snoopy" => unsupported("a Snoopy net"),
        other => no_net(&format!("an XML document of <{other}>")),
    }
}

fn no_net(what: &str) -> ReadError {
    ReadError::new(format_args!("it is {what}, not a Petri net"))
}

fn unsupported(what: &str) -> ReadError {
    ReadError::new(format_args!("it is {what}, which cannot be read; export it as PNML"))
}

fn unknown(text: &str, start: usize) -> ReadError {
    let found = super::error::excerpt(text[start..].split_whitespace().next().unwrap_or_default());
    let known = "Refinet project, PNML, CPN Tools, LoLA, oWFN, Tina, APT or Aldebaran";
    let cause =
        format!("it is not a Petri net in a known format: no {known} file starts with {found}");
    ReadError::at(text, start, cause)
}
