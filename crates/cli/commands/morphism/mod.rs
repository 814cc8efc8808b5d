//! `morphism`, `compare`, `translate`, `take-off`.

mod alpha;
mod compare;
mod kinds;
mod stored;
mod take_off;
mod translate;

use std::path::PathBuf;

use anyhow::bail;
use refinet_core::morphism::Finals;

pub(super) use self::stored::stored_map;
pub(super) use self::translate::compose_maps;
use crate::input::Input;
use crate::report::Report;
use crate::search::Limits;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Check a map from a refined net onto an abstract one, or search for an α-morphism
    Morphism {
        /// The net, or with --kind also the transition system, that is mapped
        refined: PathBuf,
        /// The one that it is mapped onto
        #[arg(value_name = "ABSTRACT")]
        abstract_net: PathBuf,
        /// A JSON object from refined ids to abstract ids; without it or --stored, an α-morphism is
        /// searched for
        #[arg(long)]
        map: Option<PathBuf>,
        /// Check the map that the project stores between the two; --kind does so unless --map is given
        #[arg(long, conflicts_with = "map")]
        stored: bool,
        #[arg(long, value_name = "A,B", value_delimiter = ',', help = kinds::help())]
        kind: Vec<String>,
        /// Search for a map of the one --kind: n-hat, theta, g-hat or gamma. It keeps what it can of
        /// --map or --stored
        #[arg(long, requires = "kind")]
        search: bool,
        #[command(flatten)]
        limits: Limits,
    },
    /// Decide whether two nets or transition systems are isomorphic, and weakly bisimilar; for
    /// coloured nets, whether the first refines the second
    Compare {
        /// A net or a transition system
        a: PathBuf,
        /// The one to compare it with
        b: PathBuf,
        /// Let the observer also see when a net has finished; for two nets without colours
        #[arg(long)]
        finals: bool,
        /// Abstract a colour set of the first net, as in 'N=fn n => n > 0' [default: as stored]
        #[arg(long, value_name = "SET=FUNCTION")]
        by: Vec<String>,
        #[command(flatten)]
        limits: Limits,
    },
    /// Carry a map over to marking graphs, nets of regions, unfoldings or a quotient
    Translate(translate::Arguments),
    /// Recognise a handle or an aquarium, and write the net without it
    TakeOff(take_off::Arguments),
}

impl Command {
    pub(crate) fn run(self) -> anyhow::Result<Report> {
        let ([first, second], mut report) = match self {
            Self::Translate(arguments) => return arguments.run(),
            Self::TakeOff(arguments) => return arguments.run(),
            Self::Morphism { refined, abstract_net, map, stored, kind, search, limits } => {
                let inputs = [Input::read(&refined)?, Input::read(&abstract_net)?];
                let given = match &map {
                    Some(path) => alpha::Given::File(path),
                    None if stored => alpha::Given::Stored,
                    None => alpha::Given::Nothing,
                };
                let report = limits.run(|budget| match kind.as_slice() {
                    [] => alpha::run(&inputs, given, budget),
                    kinds if search => kinds::search(&inputs, given, kinds, budget),
                    kinds => kinds::judge(&inputs, map.as_deref(), kinds, budget),
                })?;
                (inputs, report)
            }
            Self::Compare { a, b, finals, by, limits } => {
                let inputs = [Input::read(&a)?, Input::read(&b)?];
                let finals = if finals { Finals::Respected } else { Finals::Ignored };
                let is_coloured =
                    inputs.iter().any(|it| it.sheet().is_ok_and(|it| it.is_coloured()));
                if !is_coloured && !by.is_empty() {
                    bail!("--by applies to coloured nets only");
                }
                if is_coloured && finals == Finals::Respected {
                    bail!(
                        "--finals does not apply to coloured nets; “termination-preserving” says \
                         whether they finish together"
                    );
                }
                let report = limits.run(|budget| match is_coloured {
                    true => super::colour::compare(&inputs[0], &inputs[1], &by, budget),
                    false => compare::run(&inputs, finals, budget),
                })?;
                (inputs, report)
            }
        };
        for input in [first, second] {
            report.warn(input.warnings.iter().map(|it| format!("{}: {it}", input.argument)));
        }
        Ok(report)
    }
}
