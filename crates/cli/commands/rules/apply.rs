//! `apply`.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use refinet_core::Budget;
use refinet_core::rules::{self, Effect, Rule, Step};
use refinet_document::layout::{Options, lay_out};
use refinet_document::levels::derivation::Coarser;
use serde_json::Value;

use super::{abstracted, step_line, write};
use crate::input::Input;
use crate::report::{Evidence, Report};
use crate::search::Limits;

/// The Γ check is a courtesy, and must not hold up the rule.
const MOST_MARKINGS: usize = 100_000;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A net, or project.ron#net-name
    file: PathBuf,
    #[arg(long, value_name = "R", help = Vec::from_iter(Rule::ALL.iter().map(Rule::to_string)).join(", "))]
    rule: Rule,
    /// The ids of the one or two nodes to apply it to
    #[arg(long, value_name = "IDS", value_delimiter = ',', required = true)]
    at: Vec<String>,
    /// For R4, the input transitions that move to the new place; for A5, the partner of each input
    /// place of the first transition
    #[arg(long, value_name = "IDS", value_delimiter = ',')]
    part: Vec<String>,
    /// The file to write; its extension picks the format
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    limits: Limits,
}

impl Arguments {
    pub(super) fn run(self) -> Result<Report> {
        let input = Input::read(&self.file)?;
        self.limits.run(|budget| self.apply(input, budget))
    }

    fn apply(&self, mut input: Input, budget: &Budget) -> Result<Report> {
        let net = input.net()?;
        let refused = || format!("{} does not apply at {}", self.rule, self.at.join(","));
        let part = self.part.iter().filter(|id| !id.is_empty());
        let step = Step::new(self.rule, &self.at).choosing(part);
        let outcome = rules::apply(&net, &step, budget).with_context(refused)?;
        if self.rule == Rule::R4 && step.choice.is_empty() {
            let example = outcome.choice.join(",");
            bail!("R4 needs some but not all of the input transitions, as in --part {example}");
        }
        if let Some(sheet) = input.project.net_mut(&input.chosen).filter(|it| it.lacks_positions())
        {
            lay_out(sheet, &Options::default(), budget)?;
        }
        let (project, result) = if outcome.effect == Effect::Abstracts {
            let sheet = input.sheet()?;
            abstracted(sheet, Coarser::new(sheet, &net, &outcome.net, &outcome.map))
        } else {
            let change =
                input.project.propose(&input.chosen, &step, budget).with_context(refused)?;
            let result = input.project.take(&change);
            (input.project, result)
        };
        let mut report = Report::default();
        report.warn(&input.warnings);
        report.warn(&outcome.warnings);
        report.line(step_line(&step));
        for (node, image) in outcome.id_pairs(&net).filter(|(node, image)| node != image) {
            report.line(format!("  {node} ↦ {image}"));
        }
        report.field("map", outcome.id_pairs(&net).collect::<Value>());
        if outcome.effect == Effect::Extends {
            let added: Vec<&str> =
                outcome.map.unmapped().map(|node| outcome.net.id(node)).collect();
            report.line(format!("  added {}", added.join(", ")));
            report.field("added", added);
            let gamma = outcome.is_gamma(&net, &budget.part().with_states(MOST_MARKINGS));
            report.property("gamma", &gamma, |violations| {
                Evidence::new(violations.first().map_or("", |it| &it.sentence))
            });
        }
        write(&mut report, &self.output, project, &result)?;
        Ok(report)
    }
}
