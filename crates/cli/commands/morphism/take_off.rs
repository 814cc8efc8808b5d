//! `take-off`: whether some nodes are a handle or an aquarium, and the net without them.

use std::path::PathBuf;

use anyhow::{Context, Result};
use refinet_core::Budget;
use refinet_core::families::{Arrow, GAMMA, N_HAT};
use refinet_core::morphism::Violation;
use refinet_core::rules::extension::Chosen;
use refinet_document::families::taken_off;
use serde_json::Value;

use super::translate::Workbench;
use crate::input::Input;
use crate::report::{Evidence, Report, ids};
use crate::search::Limits;

/// The Γ check is a courtesy, and must not hold up the rest.
const MOST_MARKINGS: usize = 100_000;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A net without colours
    file: PathBuf,
    /// The ids of the places of the handle or aquarium; its transitions follow from those
    #[arg(long, value_name = "IDS", value_delimiter = ',', required = true)]
    at: Vec<String>,
    /// Write the rest here; a .ron project also gets the net and the map
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    limits: Limits,
}

impl Arguments {
    pub(super) fn run(self) -> Result<Report> {
        let input = Input::read(&self.file)?;
        self.limits.run(|budget| self.report(&input, budget))
    }

    fn report(&self, input: &Input, budget: &Budget) -> Result<Report> {
        let net = input.net()?;
        let found =
            Chosen::new(&net, &input.nodes(&net, &self.at)?).and_then(|it| it.judge(&net, budget));
        let found = found
            .with_context(|| format!("there is no handle or aquarium at {}", self.at.join(",")))?;
        let mut bench = Workbench::new(budget);
        bench.report.line(format!("It is {}.", found.attachment.describe(&net)));
        let copy = bench.copy(input);
        let addition =
            taken_off(bench.project.net(&copy).context("the net is missing")?, &net, &found);
        bench.add(&addition, self.output.as_deref())?;

        let mut report = bench.report;
        report.field("kind", found.attachment.code());
        report.field("at", net.id(found.attachment.anchor()));
        report.field("removed", ids(&net, found.map.unmapped()));
        report.field("map", found.map.id_pairs(&net, &found.rest).collect::<Value>());
        let arrow = Arrow::new(net, found.rest, &found.map);
        let gamma = match arrow.between_marking_graphs(&budget.clone().with_states(MOST_MARKINGS)) {
            Ok(graphs) => GAMMA.check(&graphs, budget),
            Err(reason) => refinet_core::Verdict::Undecided(reason),
        };
        for (name, verdict) in [("n-hat", N_HAT.check(&arrow, budget)), ("gamma", gamma)] {
            report.property(name, &verdict, |all: &Vec<Violation>| {
                Evidence::new(all.first().map_or("", |it| &it.sentence))
            });
        }
        Ok(report)
    }
}
