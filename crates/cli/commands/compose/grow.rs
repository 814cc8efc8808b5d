//! `grow`: one step in building a service tree, with its theorem, and the tree's verdict after it.

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, bail};
use refinet_core::Budget;
use refinet_core::compose::Argument;
use refinet_core::compose::services::{TreeMemory, workflow_ends};
use refinet_core::words::quoted;
use refinet_document::compose::Operands;
use refinet_document::model::{Id, Project, Sheet};
use refinet_document::{Document, formats};

use super::report_argument;
use super::services::report_tree;
use crate::input::Input;
use crate::output::lay_out;
use crate::report::Report;
use crate::search::Limits;

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
struct Step {
    /// Give a state machine or an acyclic T-net a child of its own shape
    #[arg(long)]
    partner: bool,
    /// Have a new child do what this place stands for
    #[arg(long, value_name = "ID")]
    outsource: Option<String>,
    /// Put the workflow --by in the stead of this place
    #[arg(long, value_name = "ID")]
    refine: Option<String>,
    /// Refine this place and the one that is synchronised with it
    #[arg(long, value_name = "ID")]
    pair: Option<String>,
}

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The service to change, as project.ron#name if it is part of a tree
    service: PathBuf,
    #[command(flatten)]
    step: Step,
    /// An open workflow net. --pair takes one for the waiting place and one for the working place
    /// [default for --pair: a question and its answer]
    #[arg(long, value_name = "NET", conflicts_with_all = ["partner", "outsource"])]
    by: Vec<PathBuf>,
    /// The file to write; a .ron project holds every service, and any other format the whole tree
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    limits: Limits,
}

impl Arguments {
    pub(crate) fn run(self) -> Result<Report> {
        let input = Input::read(&self.service)?;
        self.limits.run(|budget| self.grow(&input, budget))
    }

    fn grow(&self, input: &Input, budget: &Budget) -> Result<Report> {
        let (mut report, service) = (Report::default(), &input.chosen);
        report.warn(&input.warnings);
        input.net()?;
        if input.sheet()?.composition.is_live() {
            bail!(
                "{} is built from its parts; name one of those, as in project.ron#name",
                input.argument
            );
        }
        let mut project = input.project.clone();
        if let Some(sheet) = project.net_mut(service).filter(|it| it.lacks_positions()) {
            lay_out(sheet, &mut report, budget);
        }
        let guests = self.by.iter().map(|it| guest(&Input::read(it)?, &mut report, budget));
        let guests = guests.collect::<Result<Vec<_>>>()?;
        if let Some(argument) = self.take_step(&mut project, input, &guests, &mut report, budget)? {
            report_argument(&mut report, "stays-sound", &argument);
        }
        // As an edit, so that the trees are rebuilt and nothing refers to what is gone.
        let mut document = Document::new(input.project.clone())?;
        document.edit("", |old| *old = project)?;
        let project = document.project();

        let tree = project.tree_of(service);
        if let Some(tree) = tree {
            let services = Operands::in_tree_order(project, tree)?;
            report.field("services", Vec::from_iter(services.parts().iter().map(|it| it.name)));
            report_tree(&mut report, &services.parts(), budget)?;
        }
        report.warn(formats::write(&self.output, project, tree.map_or(service, |it| &it.id))?);
        report.line(format_args!("Wrote {}.", self.output.display()));
        Ok(report)
    }

    /// Returns the theorem that vouches for the step.
    fn take_step(
        &self,
        project: &mut Project,
        input: &Input,
        guests: &[Sheet],
        report: &mut Report,
        budget: &Budget,
    ) -> Result<Option<Argument>> {
        let (Step { outsource, refine, pair, .. }, service) = (&self.step, &input.chosen);
        let mut tell_child = |project: &Project, child: Id| {
            let name = project.net(&child).map(|it| it.name.clone()).unwrap_or_default();
            report.line(format!("Added {}.", quoted(&name)));
            report.field("added", name);
        };
        let Some(place) = outsource.as_ref().or(refine.as_ref()).or(pair.as_ref()) else {
            let child = project.add_partner(service, budget)?;
            tell_child(project, child);
            return Ok(None);
        };
        input.nodes(&input.net()?, std::slice::from_ref(place))?;
        let place = Id::from(place.as_str());
        let offers =
            project.offers_of(Some(guests), input.sheet()?, &TreeMemory::default(), budget)?;
        if outsource.is_some() {
            let child = project.outsource((service, &place))?;
            tell_child(project, child);
            return Ok(offers.outsourcing);
        }
        if refine.is_some() {
            let [guest] = guests else { bail!("--refine takes one --by") };
            project
                .net_mut(service)
                .context("the service is missing")?
                .refine_place(&place, guest)?;
            return Ok(offers.refinements.last().map(|it| it.1.clone()));
        }
        let offer = offers.pairs.iter().find(|it| it.shown.contains(&place));
        let offer =
            offer.with_context(|| format!("{} is synchronised with no place", quoted(&place)))?;
        // The built-in couple comes first, and then the given one in its own order.
        let (couple, argument) = match guests.len() {
            0 | 2 => offer
                .refinements
                .get(guests.len() / 2)
                .context("the two workflows share no channel")?,
            _ => bail!("--pair takes two --by, or none"),
        };
        project
            .refine_pair(offer.places.each_ref().map(|(a, b)| (a, b)), couple.sheets.each_ref())?;
        Ok(Some(argument.clone()))
    }
}

fn guest(input: &Input, report: &mut Report, budget: &Budget) -> Result<Sheet> {
    workflow_ends(&input.net()?)
        .map_err(|why| anyhow!("{} is no open workflow net: {why}", input.argument))?;
    report.warn(input.warnings.iter().map(|it| format!("{}: {it}", input.argument)));
    let mut sheet = input.sheet()?.standing_alone();
    if sheet.lacks_positions() {
        lay_out(&mut sheet, report, budget);
    }
    Ok(sheet)
}
