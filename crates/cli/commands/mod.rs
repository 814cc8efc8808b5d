//! The subcommands: thin adapters from arguments to a report.

mod check;
mod colour;
mod compose;
mod diagnose;
mod files;
mod grade;
mod handout;
mod install;
mod morphism;
mod rules;
mod structure;
mod synthesize;
mod unfold;

use crate::report::Report;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    #[command(flatten)]
    Files(files::Command),
    #[command(flatten)]
    Check(check::Command),
    #[command(flatten)]
    Diagnose(diagnose::Command),
    #[command(flatten)]
    Structure(structure::Command),
    #[command(flatten)]
    Morphism(morphism::Command),
    #[command(flatten)]
    Rules(rules::Command),
    #[command(flatten)]
    Compose(compose::Command),
    /// Build a complete finite prefix of a net's unfolding
    Unfold(unfold::Arguments),
    /// Make a net from a transition system, by its regions
    Synthesize(synthesize::Arguments),
    #[command(flatten)]
    Colour(colour::Command),
    /// Write students' copies of a sheet of exercises, or print it with its solutions
    Handout(handout::Arguments),
    /// Mark the answers to an exercise or a sheet
    Grade(grade::Grade),
    /// Print the manual page, shell completions or desktop files
    Generate { what: install::Generated },
}

impl Command {
    pub(crate) fn run(self) -> anyhow::Result<Report> {
        match self {
            Self::Files(command) => command.run(),
            Self::Check(command) => command.run(),
            Self::Diagnose(command) => command.run(),
            Self::Structure(command) => command.run(),
            Self::Morphism(command) => command.run(),
            Self::Rules(command) => command.run(),
            Self::Compose(command) => command.run(),
            Self::Colour(command) => command.run(),
            Self::Handout(command) => command.run(),
            Self::Grade(command) => command.run(),
            Self::Generate { what } => what.run(),
            Self::Unfold(command) => command.run(),
            Self::Synthesize(command) => command.run(),
        }
    }
}
