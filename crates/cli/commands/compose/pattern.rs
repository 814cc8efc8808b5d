//! `pattern` and `by-pattern`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use refinet_core::compose::{Part, by_pattern};
use refinet_core::words::{listed, quoted};
use refinet_core::{Budget, Verdict};
use refinet_document::compose::Pattern;
use refinet_document::formats;
use refinet_document::model::{Project, Sheet};

use super::{Operands, report_argument};
use crate::input::Input;
use crate::report::Report;
use crate::search::Limits;

fn keys() -> String {
    Vec::from_iter(Pattern::ALL.iter().map(|it| it.key())).join(", ")
}

#[derive(clap::Args)]
pub(crate) struct Start {
    #[arg(help = format!("A sound composition by labels, or one of: {}", keys()))]
    pattern: PathBuf,
    /// How many take part in a relay, a poll or rounds [default: 3]
    #[arg(long, value_name = "N")]
    parties: Option<usize>,
    /// The file to write; a .ron project holds each side, a copy of it to refine, and their composition
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    limits: Limits,
}

impl Start {
    pub(crate) fn run(self) -> Result<Report> {
        let stock = Pattern::ALL.iter().find(|it| Path::new(&it.key()) == self.pattern);
        let (least, most) = Pattern::PARTIES.into_inner();
        if self.parties.is_some_and(|it| {
            !stock.is_some_and(|it| it.takes_parties()) || !Pattern::PARTIES.contains(&it)
        }) {
            bail!("--parties is a number from {least} to {most}, for relay, poll and rounds");
        }
        let (name, sides) = match stock {
            Some(stock) => (stock.name().to_owned(), stock.sides(self.parties.unwrap_or(least))),
            None => self.limits.run(|budget| own(&self.pattern, budget))?,
        };
        let (mut project, mut report) = (Project::default(), Report::default());
        let names: Vec<String> = sides.iter().map(|it| it.name.clone()).collect();
        let whole = project.start_from_sides(&name, sides)?;
        // A project alone means its first net.
        project.nets.rotate_right(1);
        report.warn(formats::write(&self.output, &project, &whole)?);
        report.line(format!(
            "Wrote {}, with {}.",
            self.output.display(),
            listed(names.iter().map(quoted))
        ));
        report.field("parts", names);
        Ok(report)
    }
}

fn own(argument: &Path, budget: &Budget) -> Result<(String, Vec<Sheet>)> {
    let input = Input::read(argument)
        .with_context(|| format!("a pattern is a file or one of {}", keys()))?;
    let whole = input.sheet()?;
    let sides = input.project.sides_of(whole)?;
    let ground = input.project.ground(whole, budget)?;
    match ground.sound {
        Verdict::Holds(_) => Ok((whole.name.clone(), sides)),
        Verdict::Fails(_, why) => bail!(
            "a pattern must be sound, and {} is not: {}",
            input.argument,
            why.describe(&ground.whole.net)
        ),
        Verdict::Undecided(why) => {
            bail!("a pattern must be sound, and that is undecided, because {why}")
        }
    }
}

#[derive(clap::Args)]
pub(crate) struct Judge {
    /// A composition by labels, or else its parts
    #[arg(required = true, value_name = "NET")]
    nets: Vec<PathBuf>,
    /// A part's pattern; give one for each part, in order [default: the top of its refinements]
    #[arg(long, value_name = "NET")]
    like: Vec<PathBuf>,
    #[command(flatten)]
    limits: Limits,
}

impl Judge {
    pub(crate) fn run(self) -> Result<Report> {
        let mut report = Report::default();
        let [finishes, sound] = if let ([only], []) = (&self.nets[..], &self.like[..]) {
            let input = Input::read(only)?;
            report.warn(&input.warnings);
            let whole = input.sheet()?;
            input.project.sides_of(whole)?;
            self.limits.run(|budget| input.project.by_pattern(whole, budget))?
        } else if self.nets.len() == self.like.len() {
            let [parts, models] =
                [&self.nets, &self.like].map(|it| Operands::read(it, &mut report));
            let (parts, models) = (parts?, models?);
            let pairs: Vec<(Part, Part)> = parts.parts().into_iter().zip(models.parts()).collect();
            self.limits.run(|budget| by_pattern(&pairs, budget))?
        } else {
            bail!("give one composition, or parts with one --like for each");
        };
        report_argument(&mut report, "weakly-terminating", &finishes);
        report_argument(&mut report, "sound", &sound);
        Ok(report)
    }
}
