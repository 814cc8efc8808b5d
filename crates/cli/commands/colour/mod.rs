//! Coloured nets on the command line: their part of `check` and `compare`, and two conversions.

mod check;
mod compare;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail};
use refinet_core::colour::{ColouredNet, ColouredRun};
use refinet_core::{Budget, words};
use refinet_document::model::{Project, Sheet};
use refinet_document::{colour, formats};
use serde_json::Value;

pub(super) use self::check::check;
pub(super) use self::compare::compare;
use crate::input::Input;
use crate::output::lay_out;
use crate::report::{Evidence, Report};
use crate::search::Limits;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Unfold a coloured net with finite colour sets into a place/transition net
    UnfoldColours(Conversion),
    /// Derive the abstract net of a coloured net, with ⊤ where abstract values do not settle a guard
    AbstractColours {
        #[command(flatten)]
        conversion: Conversion,
        /// Redefine a colour set, as in 'SALARY=with low | high' [default: as stored in the project]
        #[arg(long, value_name = "SET=DEFINITION")]
        onto: Vec<String>,
        /// Abstract its values, as in 'SALARY=fn y => if y > 60 then high else low'
        #[arg(long, value_name = "SET=FUNCTION")]
        by: Vec<String>,
        /// Abstract every integer to its sign instead; they need no bounds
        #[arg(long, conflicts_with_all = ["onto", "by"])]
        signs: bool,
    },
}

#[derive(clap::Args)]
pub(crate) struct Conversion {
    /// A coloured net
    file: PathBuf,
    /// The file to write; its extension picks the format
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    limits: Limits,
}

impl Command {
    pub(crate) fn run(self) -> Result<Report> {
        let (Self::UnfoldColours(conversion) | Self::AbstractColours { conversion, .. }) = &self;
        let (input, mut report) = (Input::read(&conversion.file)?, Report::default());
        report.warn(&input.warnings);
        conversion.limits.run(|budget| {
            let (net, mut sheet) =
                (usable(&input, &mut report, budget)?, Sheet::clone(input.sheet()?));
            let mut project = Project::default();
            match &self {
                Self::UnfoldColours(_) => {
                    let (mut plain, warnings) =
                        colour::unfolded(&sheet, &net, budget).context(input.argument.clone())?;
                    report.warn(warnings);
                    lay_out(&mut plain, &mut report, budget);
                    project.add(plain);
                }
                Self::AbstractColours { signs: true, .. } => {
                    project
                        .add(colour::signed(&sheet, &net, budget).context(input.argument.clone())?);
                }
                Self::AbstractColours { onto, by, .. } => {
                    override_rules(&mut sheet, &net, onto, by)?;
                    if sheet.data_refinement.sets.values().all(|rule| rule.onto.trim().is_empty()) {
                        bail!("no colour set is abstracted; name one with --onto");
                    }
                    let derived =
                        colour::abstracted(&sheet, &net, budget).context(input.argument.clone())?;
                    sheet.data_refinement.refines = Some(project.add(derived));
                    project.add(sheet);
                }
            }
            write_first(&conversion.output, &project, &mut report)
        })?;
        Ok(report)
    }
}

fn override_rules(
    sheet: &mut Sheet,
    net: &ColouredNet,
    onto: &[String],
    by: &[String],
) -> Result<()> {
    let in_use: Vec<String> = net.sets_in_use().into_iter().map(|set| set.name).collect();
    for (flag, arguments) in [("--onto", onto), ("--by", by)] {
        let mut named = BTreeSet::new();
        for argument in arguments {
            let Some((set, text)) = argument.split_once('=') else {
                bail!("{flag} “{argument}” must start with a colour set’s name and “=”")
            };
            let set = set.trim();
            if !in_use.iter().any(|it| it == set) {
                bail!(
                    "{flag} names “{set}”, which is none of the colour sets in use: {}",
                    in_use.join(", ")
                );
            }
            if !named.insert(set) {
                bail!("{flag} names “{set}” twice");
            }
            let rule = sheet.data_refinement.sets.entry(set.to_owned()).or_default();
            text.clone_into(if flag == "--onto" { &mut rule.onto } else { &mut rule.by });
        }
    }
    Ok(())
}

fn write_first(path: &Path, project: &Project, report: &mut Report) -> Result<()> {
    let sheet = &project.nets[0];
    report.warn(formats::write(path, project, &sheet.id)?);
    report.field("places", sheet.places.len());
    report.field("transitions", sheet.transitions.len());
    let (places, transitions) = (
        words::counted(sheet.places.len(), "place"),
        words::counted(sheet.transitions.len(), "transition"),
    );
    report.line(format!("Wrote {}, with {places} and {transitions}.", path.display()));
    Ok(())
}

/// Refuses a net with an error in an inscription, and warns of one in a declaration that none needs.
fn usable(input: &Input, report: &mut Report, budget: &Budget) -> Result<Arc<ColouredNet>> {
    let checked = colour::check(input.sheet()?, budget)
        .with_context(|| format!("{}: its declarations were not evaluated", input.argument))?;
    report.warn(checked.warnings().into_iter().filter(|it| !input.warnings.contains(it)));
    checked.usable().map_err(|errors| anyhow!("{}: {errors}", input.argument))
}

/// Adds `start`, `trace`, `bindings` and `marking`, each with this before its name.
pub(super) fn with_run(
    evidence: Evidence,
    prefix: &str,
    net: &ColouredNet,
    run: &ColouredRun,
) -> Evidence {
    let skeleton = net.skeleton();
    let marking = |marking: &refinet_core::colour::ColouredMarking| -> Value {
        let tokens = |place| net.tokens(marking, place).collect::<Vec<_>>().join(" ++ ");
        marking.counts().marked().map(|(place, _)| (skeleton.id(place), tokens(place))).collect()
    };
    let steps = || run.steps.iter().map(|(step, _)| step);
    evidence
        .field(&format!("{prefix}start"), marking(&run.start))
        .field(
            &format!("{prefix}trace"),
            steps().map(|it| skeleton.id(it.transition())).collect::<Value>(),
        )
        .field(
            &format!("{prefix}bindings"),
            steps().map(|it| Value::from_iter(net.binding(it))).collect::<Value>(),
        )
        .field(&format!("{prefix}marking"), marking(run.end()))
}

/// A line for people, if the run has steps.
fn show_run(report: &mut Report, net: &ColouredNet, run: &ColouredRun) {
    const MOST: usize = 30;
    for (index, (step, _)) in run.steps.iter().enumerate().take(MOST) {
        report.line(format!(
            "    {}. {}{}",
            index + 1,
            net.describe_step(step),
            if step.is_must() { "" } else { " (⊤)" }
        ));
    }
    if run.steps.len() > MOST {
        report.line(format!("    and {} more; --json has them all", run.steps.len() - MOST));
    }
}
