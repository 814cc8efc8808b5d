//! The `refinet` program: the editor, or one of its subcommands.

mod commands;
// Clippy checks it on every system.
#[cfg(all(any(windows, clippy), feature = "window"))]
mod console;
#[cfg(feature = "window")]
mod examples;
mod input;
mod output;
mod report;
mod search;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

/// A Petri net editor for refinement, composition and finding deadlocks.
///
/// Without a subcommand it opens the editor. A subcommand needs no display.
#[derive(Parser)]
#[command(name = "refinet", version, args_conflicts_with_subcommands = true)]
struct Arguments {
    /// A file to open in the editor
    file: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<commands::Command>,
    #[command(flatten)]
    output: report::Output,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let outcome = match arguments.command {
        Some(command) => command.run().and_then(|report| report.print(&arguments.output)),
        None => open_editor(arguments.file).map(|()| ExitCode::SUCCESS),
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("refinet: {}", report::printable(&format!("{error:#}")));
        ExitCode::from(2)
    })
}

#[cfg(feature = "window")]
fn open_editor(file: Option<PathBuf>) -> anyhow::Result<()> {
    #[cfg(any(windows, clippy))]
    console::close_if_ours();
    let manual: refinet_app::Manual = include!(concat!(env!("OUT_DIR"), "/manual.rs"));
    Ok(refinet_app::run_with_manual(file, examples::ALL, manual)?)
}

#[cfg(not(feature = "window"))]
fn open_editor(_: Option<PathBuf>) -> anyhow::Result<()> {
    anyhow::bail!("this build has no editor; see `refinet --help` for its subcommands")
}
