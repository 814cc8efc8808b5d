//! `synthesize`.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use refinet_core::synthesis::{Axioms, Places, case_graph, synthesize};
use refinet_core::words::{counted, sentence};
use refinet_core::{Budget, Reason, Verdict};
use refinet_document::model::SystemSheet;
use refinet_document::systems::Reachable;
use serde_json::Value;

use crate::input::Input;
use crate::report::{Evidence, Report};
use crate::search::Limits;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A transition system, or a net to stand for its marking graph
    system: PathBuf,
    /// Write the net here, if there is one
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Make a place of every region, and not only of the minimal ones that are needed
    #[arg(long)]
    all_regions: bool,
    #[command(flatten)]
    limits: Limits,
}

impl Arguments {
    pub(crate) fn run(self) -> Result<Report> {
        let input = Input::read(&self.system)?;
        self.limits.run(|budget| self.report(&input, budget)).context(input.argument.clone())
    }

    fn report(&self, input: &Input, budget: &Budget) -> Result<Report> {
        let sheet = match input.system() {
            Some(sheet) => SystemSheet::clone(sheet),
            None => {
                let listed =
                    case_graph(&input.net()?, budget).context("cannot list its markings")?;
                SystemSheet::from_system(&input.sheet()?.name, &listed.0)
            }
        };
        if sheet.states.is_empty() {
            bail!("the transition system has no state");
        }
        let reachable = Reachable::of(&sheet);
        let (system, mut report) = (&reachable.system, Report::default());
        report.warn(&input.warnings);
        report.warn(reachable.caveat(&sheet));
        let id = |state: usize| reachable.ids[state].as_str();

        let axioms = Axioms::check(system, budget);
        report.property("state-separation", &axioms.state_separation, |pair| {
            Evidence::new(pair.describe(system)).field("states", pair.states.map(id).to_vec())
        });
        report.property("forward-closure", &axioms.forward_closure, |gap| {
            let evidence = Evidence::new(gap.describe(system)).field("state", id(gap.state));
            evidence.field("event", system.events[gap.event].as_str())
        });
        if axioms.hold() != Some(true) {
            let unjudged =
                Verdict::<()>::Undecided(Reason::NotApplicable("no net was made".into()));
            report.json_property("isomorphic", &unjudged, Evidence::default());
            report.line("No net was made.");
            return Ok(report);
        }

        let places = if self.all_regions { Places::All } else { Places::Minimal };
        let made = synthesize(system, &axioms, places, budget)?;
        report.property("isomorphic", &made.isomorphic, |()| {
            Evidence::new("the net's marking graph differs from the transition system")
        });
        let net = &made.net;
        let sizes =
            [counted(net.place_count(), "place"), counted(net.transition_count(), "transition")];
        report.line(sentence(format_args!("the net has {}", sizes.join(" and "))));
        report.field("places", net.place_count());
        report.field("transitions", net.transition_count());
        let regions = net.places().zip(&made.regions);
        let regions =
            regions.map(|(place, it)| (net.id(place), it.states().map(id).collect::<Value>()));
        report.field("regions", regions.collect::<Value>());
        if let Some(path) = &self.output {
            crate::output::write_net(path, sheet.name, net, &mut report)?;
        }
        Ok(report)
    }
}
