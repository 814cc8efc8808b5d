//! `compose`, `pattern`, `by-pattern`, `services`, `grow`, `visibility`.

mod build;
mod grow;
mod pattern;
mod services;
mod visibility;

use std::path::PathBuf;

use anyhow::Result;
use refinet_core::Verdict;
use refinet_core::compose::{Argument, Hypothesis, Part};
use refinet_core::net::Net;
use serde_json::{Value, json};

use crate::input::Input;
use crate::report::{Evidence, Report};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Put nets together by labels, by places or on an interface
    Compose(build::Arguments),
    /// Start a project from an interaction pattern, or from a sound composition of your own
    Pattern(pattern::Start),
    /// Judge a composition by labels from the patterns of its parts, without exploring it
    ByPattern(pattern::Judge),
    /// Take one step in building a service tree
    Grow(grow::Arguments),
    /// Judge a tree of open nets link by link
    Services(services::Arguments),
    /// Find what an observer of some places can tell of the others
    Visibility(visibility::Arguments),
}

impl Command {
    pub(crate) fn run(self) -> Result<Report> {
        match self {
            Self::Compose(arguments) => arguments.run(),
            Self::Pattern(arguments) => arguments.run(),
            Self::ByPattern(arguments) => arguments.run(),
            Self::Grow(arguments) => arguments.run(),
            Self::Services(arguments) => arguments.run(),
            Self::Visibility(arguments) => arguments.run(),
        }
    }
}

/// Net arguments, read and ready to compose.
struct Operands {
    inputs: Vec<Input>,
    nets: Vec<Net>,
}

impl Operands {
    fn read(arguments: &[PathBuf], report: &mut Report) -> Result<Self> {
        let inputs: Vec<Input> =
            arguments.iter().map(|it| Input::read(it)).collect::<Result<_>>()?;
        let nets = inputs.iter().map(Input::net).collect::<Result<_>>()?;
        for input in &inputs {
            report.warn(input.warnings.iter().map(|it| format!("{}: {it}", input.argument)));
        }
        Ok(Self { inputs, nets })
    }

    fn parts(&self) -> Vec<Part<'_>> {
        self.inputs
            .iter()
            .zip(&self.nets)
            .map(|(it, net)| Part { name: &it.argument, net })
            .collect()
    }
}

fn hypothesis_line(Hypothesis { claim, verdict, .. }: &Hypothesis) -> String {
    match verdict {
        Verdict::Holds(_) => format!("✓ {claim}"),
        Verdict::Fails(_, flaw) => format!("✗ {claim}: {flaw}"),
        Verdict::Undecided(reason) => format!("? {claim}: undecided, because {reason}"),
    }
}

/// A verdict drawn from a theorem, with the theorem's hypotheses under it.
fn report_argument(report: &mut Report, name: &str, argument: &Argument) {
    let verdict = argument.verdict();
    let outcome =
        if argument.applies() { format!("✓ {name}") } else { format!("? {name}: not shown") };
    report.line(format!("{outcome} ({})", argument.theorem));
    argument.hypotheses.iter().for_each(|it| report.line(format!("    {}", hypothesis_line(it))));
    let entry = |it: &Hypothesis| {
        let (method, explanation) = match &it.verdict {
            Verdict::Holds(method) => (method.to_string(), None),
            Verdict::Fails(method, flaw) => (method.to_string(), Some(flaw.clone())),
            Verdict::Undecided(reason) => ("none".to_owned(), Some(reason.to_string())),
        };
        json!({"claim": it.claim, "holds": it.verdict.holds(), "method": method, "explanation": explanation})
    };
    let hypotheses: Value = argument.hypotheses.iter().map(entry).collect();
    report.json_property(name, &verdict, Evidence::default().field("hypotheses", hypotheses));
}
