//! `synthesize`.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use refinet_core::graph::TransitionSystem;
use refinet_core::net::Net;
use refinet_core::synthesis::counting::{Restrictions, Separation};
use refinet_core::synthesis::splitting::{Split, split_labels};
use refinet_core::synthesis::{Axioms, Inseparable, NotClosed, Places, case_graph, synthesize};
use refinet_core::words::{counted, sentence};
use refinet_core::{Budget, Reason, Verdict};
use refinet_document::model::{Id, SystemSheet};
use refinet_document::systems::Reachable;
use serde_json::{Value, json};

use crate::input::Input;
use crate::report::{Evidence, Report};
use crate::search::Limits;

/// For what was not asked, and for ruling out a smaller splitting if no time limit is given.
const GLANCE: Duration = Duration::from_secs(10);

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A transition system, or a net to stand for its marking graph
    system: PathBuf,
    /// Write the net here, if there is one
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Make a place of every region, and not only of the minimal ones that are needed
    #[arg(long, conflicts_with_all = ["pt", "bound", "pure", "plain"])]
    all_regions: bool,
    /// Make a place/transition net; each of the next three implies it
    #[arg(long)]
    pt: bool,
    /// With at most K tokens on a place
    #[arg(long, value_name = "K")]
    bound: Option<u32>,
    /// Without self-loops
    #[arg(long)]
    pure: bool,
    /// Without weights
    #[arg(long)]
    plain: bool,
    /// Give events several transitions, as few as it takes
    #[arg(long)]
    split_labels: bool,
    #[command(flatten)]
    limits: Limits,
}

/// A system, and the ids of its states.
#[derive(Clone, Copy)]
struct Subject<'a>(&'a TransitionSystem, &'a [Id]);

type Made = Option<(Net, Verdict<()>)>;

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
        let (reachable, mut report) = (Reachable::of(&sheet), Report::default());
        report.warn(&input.warnings);
        report.warn(reachable.caveat(&sheet));

        let asked = Restrictions { bound: self.bound, pure: self.pure, plain: self.plain };
        let asked = (self.pt || asked != Restrictions::default()).then_some(asked);
        let split = match self.split_labels {
            true => split(&mut report, &reachable.system, asked, budget),
            false => None,
        };
        let subject =
            Subject(split.as_ref().map_or(&reachable.system, |it| &it.system), &reachable.ids);
        let made = match asked {
            Some(asked) => subject.counting(&mut report, asked, budget)?,
            None => subject.elementary(&mut report, self.all_regions, budget)?,
        };
        let Some((net, isomorphic)) = made else {
            let unjudged =
                Verdict::<()>::Undecided(Reason::NotApplicable("no net was made".into()));
            report.json_property("isomorphic", &unjudged, Evidence::default());
            report.line("No net was made.");
            return Ok(report);
        };
        report.property("isomorphic", &isomorphic, |()| {
            Evidence::new("the net's marking graph differs from the transition system")
        });
        let net = split.map_or(Ok(net.clone()), |it| it.relabelled(&net))?;
        let sizes =
            [counted(net.place_count(), "place"), counted(net.transition_count(), "transition")];
        report.line(sentence(format_args!("the net has {}", sizes.join(" and "))));
        report.field("places", net.place_count());
        report.field("transitions", net.transition_count());
        if let Some(path) = &self.output {
            crate::output::write_net(path, sheet.name, &net, &mut report)?;
        }
        Ok(report)
    }
}

fn split(
    report: &mut Report,
    system: &TransitionSystem,
    asked: Option<Restrictions>,
    budget: &Budget,
) -> Option<Split> {
    // Some time must be left to make the net.
    let patience =
        budget.clone().with_time(budget.time_left().map_or(GLANCE, |left| left.mul_f32(0.8)));
    match split_labels(system, asked.unwrap_or(Restrictions::ELEMENTARY), &patience) {
        Ok(split) => {
            report.line(sentence(split.describe()));
            report.field("split", split.copies().into_iter().collect::<Value>());
            report.field("split-is-least", split.is_least);
            Some(split)
        }
        Err(reason) => {
            report.field("split", Value::Null);
            report.warn([format!("no label was split, because {reason}")]);
            None
        }
    }
}

impl Subject<'_> {
    fn alike(self, pair: &Inseparable) -> Evidence {
        Evidence::new(pair.describe(self.0))
            .field("states", pair.states.map(|it| self.1[it].as_str()).to_vec())
    }

    fn gap(self, gap: &NotClosed) -> Evidence {
        let evidence =
            Evidence::new(gap.describe(self.0)).field("state", self.1[gap.state].as_str());
        evidence.field("event", self.0.events[gap.event].as_str())
    }

    fn elementary(self, report: &mut Report, all_regions: bool, budget: &Budget) -> Result<Made> {
        let (system, axioms) = (self.0, Axioms::check(self.0, budget));
        report.property("state-separation", &axioms.state_separation, |it| self.alike(it));
        report.property("forward-closure", &axioms.forward_closure, |it| self.gap(it));
        if axioms.hold() == Some(false) {
            let counting = Separation::check(
                system,
                Restrictions::default(),
                &budget.clone().with_time(GLANCE),
            );
            report.field("place-transition-net-exists", counting.holds());
            report.line(match counting.holds() {
                Some(true) => "A place/transition net exists, which --pt makes. --split-labels makes an elementary one.",
                Some(false) => "No place/transition net exists either. --split-labels gives events several transitions.",
                None => "Try --pt for a place/transition net, or --split-labels.",
            });
        }
        if axioms.hold() != Some(true) {
            return Ok(None);
        }
        let made = synthesize(
            system,
            &axioms,
            if all_regions { Places::All } else { Places::Minimal },
            budget,
        )?;
        let regions = made.net.places().zip(&made.regions);
        let regions = regions.map(|(place, it)| {
            (made.net.id(place), it.states().map(|at| self.1[at].as_str()).collect::<Value>())
        });
        report.field("regions", regions.collect::<Value>());
        Ok(Some((made.net, made.isomorphic)))
    }

    fn counting(self, report: &mut Report, asked: Restrictions, budget: &Budget) -> Result<Made> {
        let (Self(system, ids), found) = (self, Separation::check(self.0, asked, budget));
        report.property("state-separation", &found.states, |all| {
            let entries = all.iter().map(|it| json!(it.states.map(|at| ids[at].as_str())));
            self.alike(&all[0]).field("failures", entries.collect::<Value>())
        });
        for pair in found.states.evidence().into_iter().flatten().skip(1) {
            report.line(format!("    {}", pair.describe(system)));
        }
        report.property("forward-closure", &found.events, |all| {
            let entries = all.iter().map(
                |it| json!({"event": system.events[it.event], "state": ids[it.state].as_str()}),
            );
            self.gap(&all[0]).field("failures", entries.collect::<Value>())
        });
        for gap in found.events.evidence().into_iter().flatten().skip(1) {
            report.line(format!("    {}", gap.describe(system)));
        }
        if found.holds() != Some(true) {
            return Ok(None);
        }
        let made = found.net(system, budget)?;
        let regions = made.net.places().zip(&made.regions).map(|(place, region)| {
            let tokens = ids.iter().map(Id::as_str).zip(region.tokens.iter().copied());
            (made.net.id(place), tokens.filter(|it| it.1 > 0).collect::<Value>())
        });
        report.field("tokens", regions.collect::<Value>());
        Ok(Some((made.net, made.isomorphic)))
    }
}
