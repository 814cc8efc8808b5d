//! `check`.

mod queries;
mod reach;
mod verdicts;

use std::path::PathBuf;

use anyhow::{Result, bail};
use refinet_core::behaviour::{self, Engine, Property, Request};
use refinet_core::colour::{Failure, Gauged, StateSpace};
use refinet_core::compose::services::skeleton;
use refinet_core::logic::{self, Asking};
use refinet_core::{Budget, diagnosis, words};

use super::colour;
use crate::input::{FiringRule, Input};
use crate::report::Report;
use crate::search::Limits;
pub(super) use verdicts::fields as evidence_fields;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Look for deadlocks, count the markings, and decide boundedness, liveness and soundness
    Check(Check),
}

#[derive(clap::Args)]
pub(crate) struct Check {
    /// A net, in any readable format
    file: PathBuf,
    #[arg(long, value_name = "A,B", value_delimiter = ',', help = help_of_only())]
    only: Vec<String>,
    /// Ask for a run to a marking such as 'a + b >= 2 and not c > 0', and only what --only adds
    #[arg(long, value_name = "CONDITION")]
    reach: Option<String>,
    #[command(flatten)]
    questions: queries::Questions,
    /// The firing rule, in place of the net's own
    #[arg(long)]
    semantics: Option<FiringRule>,
    /// The most threads that work at once [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    threads: Option<u16>,
    /// Which engines may answer
    #[arg(long, default_value = "auto")]
    engine: EngineName,
    #[command(flatten)]
    limits: Limits,
}

fn help_of_only() -> String {
    let names = Vec::from_iter(Property::ALL.iter().map(|it| it.name())).join(", ");
    format!("Answer only these: states, {names}; for coloured nets, may-sound and must-sound")
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum EngineName {
    /// All of them, in a race
    Auto,
    /// List the markings one by one
    Explicit,
    /// Hold sets of markings as decision diagrams
    Symbolic,
}

impl Command {
    pub(crate) fn run(self) -> Result<Report> {
        let Self::Check(check) = self;
        check.run()
    }
}

impl Check {
    fn run(self) -> Result<Report> {
        let input = Input::read(&self.file)?;
        if input.sheet()?.is_coloured() {
            let refused = [
                ("--semantics elementary", matches!(self.semantics, Some(FiringRule::Elementary))),
                ("--engine symbolic", matches!(self.engine, EngineName::Symbolic)),
                ("--reach", self.reach.is_some()),
            ];
            if let Some((option, _)) = refused.iter().find(|(_, is_given)| *is_given) {
                bail!("{}: {option} does not apply to a coloured net", input.argument);
            }
            return self.limits.run(|budget| self.coloured(&input, budget));
        }
        let mut report = Report::default();
        let request = self.request()?;
        let mut net = input.net()?;
        if let Some(rule) = self.semantics {
            net = net.with_semantics(rule.into());
        }
        if net.places().any(|place| net.place(place).port.is_some()) {
            net = skeleton(&net);
            report.warn(["This is an open net, and is judged without its interface places."]);
        }
        let condition = self.reach.as_ref().map(|text| reach::parse(text, &net)).transpose()?;
        let asked = self.questions.read(&net)?;
        self.limits.run(|budget| {
            if self.questions.are_asked() {
                let mut asking = Asking::default();
                (asking.engine, asking.threads) = (request.engine, request.threads);
                asking.remarks = self.questions.want_remarks();
                let replies = logic::ask(&net, &asked.1, &asking, budget, |_, _| {});
                queries::report(&mut report, &net, &asked, &replies, |evidence, _| evidence);
            }
            if let Some(condition) = &condition {
                reach::report(&mut report, &net, &diagnosis::reach(&net, condition, budget));
            }
            let answers = behaviour::check(&net, &request, budget, |_| {});
            verdicts::report(&mut report, &net, &answers, !self.only.is_empty());
        });
        report.rest_on(&input);
        Ok(report)
    }

    fn coloured(&self, input: &Input, budget: &Budget) -> Result<Report> {
        if !self.questions.are_asked() {
            return colour::check(input, Some(&self.only), budget).map(|(report, _)| report);
        }
        let only = Some(self.only.as_slice()).filter(|only| !only.is_empty());
        let (mut report, net) = colour::check(input, only, budget)?;
        let gauged = Gauged::new(net.skeleton(), self.questions.typed());
        let asked = self.questions.read(gauged.net())?;
        // What a part of the markings settles should not be lost to the time that listing takes.
        let half = budget.time_left().map(|left| budget.clone().with_time(left / 2));
        let space = StateSpace::of(&net, half.as_ref().unwrap_or(budget));
        if let Some(error @ Failure::Error { .. }) = space.failure() {
            bail!("{}: {error}", input.argument);
        }
        let replies = space.ask(&net, &gauged, &asked.1, self.questions.want_remarks(), budget);
        queries::report(&mut report, gauged.net(), &asked, &replies, |evidence, trace| {
            colour::with_run(evidence, "", &net, &space.run_of(trace))
                .trace(net.skeleton(), &trace.stem)
        });
        report.rest_on(input);
        Ok(report)
    }

    fn request(&self) -> Result<Request> {
        let asks_all = self.only.is_empty() && self.reach.is_none() && !self.questions.are_asked();
        let mut request = if asks_all { Request::all() } else { Request::only([]) };
        for name in &self.only {
            match Property::ALL.iter().copied().find(|property| property.name() == name) {
                // The JSON has the strict meaning, and the report for people the other.
                Some(Property::DeadlockFree) => {
                    request.properties.extend([Property::DeadlockFree, Property::NeverStuck]);
                }
                Some(property) => request.properties.push(property),
                None if name == "states" || name == "edges" => request.size = true,
                None => bail!(
                    "--only names {}, which is none of: states, {}",
                    words::quoted(name),
                    Vec::from_iter(Property::ALL.iter().map(|it| it.name())).join(", ")
                ),
            }
        }
        request.threads = self.threads.map_or(0, usize::from);
        request.engine = match self.engine {
            EngineName::Auto => Engine::Auto,
            EngineName::Explicit => Engine::Explicit,
            EngineName::Symbolic => Engine::Symbolic,
        };
        Ok(request)
    }
}
