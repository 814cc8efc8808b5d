//! `visibility`: the views of an observer, and what each gives away.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use refinet_core::compose::services::skeleton;
use refinet_core::compose::visibility::distinguishing::Sightings;
use refinet_core::compose::visibility::{Attack, Inference, Knowledge, Views};
use refinet_core::compose::{Square, SquareCheck};
use refinet_core::net::{Marking, Net, Node, PlaceId, Run, TransitionId};
use refinet_core::words::{counted, quoted};
use refinet_core::{Budget, Reason, Verdict};
use serde_json::{Value, json};

use super::report_argument;
use crate::input::{FiringRule, Input};
use crate::report::{Evidence, Report, ids};
use crate::search::Limits;

/// People are shown this many views; the JSON has them all.
const VIEWS_SHOWN: usize = 40;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A net without colours
    file: PathBuf,
    /// The ids of the places that the observer sees [default: those marked in the project]
    #[arg(long, value_name = "IDS", value_delimiter = ',')]
    observed: Option<Vec<String>>,
    /// Also decide whether this run can be told from all others
    #[arg(long, value_name = "IDS", value_delimiter = ',')]
    run: Option<Vec<String>>,
    /// The firing rule [default: the project's, or pt for a foreign file]
    #[arg(long, value_enum)]
    semantics: Option<FiringRule>,
    #[command(flatten)]
    limits: Limits,
}

impl Arguments {
    pub(crate) fn run(self) -> Result<Report> {
        let input = Input::read(&self.file)?;
        let net = skeleton(&input.net()?);
        let semantics = self.semantics.map_or(net.semantics(), Into::into);
        let net = net.with_semantics(semantics);
        // Changing what is seen ends the attacker's role.
        let attacker = input
            .sheet()?
            .composition
            .attacker()
            .filter(|_| self.observed.is_none() && self.semantics.is_none());
        let square = attacker
            .map(|_| input.sheet().and_then(|it| Ok(input.project.square(it)?)))
            .transpose()?;
        let run = self.run.map(|ids| steps(&input, &net, &ids)).transpose()?;
        let marked =
            input.sheet()?.places.iter().filter(|(_, it)| it.observed && it.port.is_none());
        let mut named =
            self.observed.unwrap_or_else(|| marked.map(|(id, _)| id.to_string()).collect());
        named.retain(|id| !id.is_empty());
        let places = &input.sheet()?.places;
        let is_port =
            |id: &&String| places.get(&id.as_str().into()).is_some_and(|it| it.port.is_some());
        if let Some(port) = named.iter().find(is_port) {
            bail!(
                "{} is an interface place, and an open net is judged without those",
                quoted(port)
            );
        }
        let mut observed = Vec::new();
        for node in input.nodes(&net, &named)? {
            let id = quoted(net.id(node));
            observed.push(node.place().with_context(|| format!("{id} is no place to observe"))?);
        }
        let mut report = Report::default();
        report.warn(&input.warnings);
        if observed.is_empty() {
            report.warn(["No place is observed; name some with --observed."]);
        }
        self.limits.run(|budget| {
            if let Err(reason) = describe(&mut report, &net, &observed, budget) {
                report.line(format!("? visibility: undecided, because {reason}"));
                report.field("invisible", Value::Null);
                report.field("entropy", Value::Null);
                report.field("reason", reason.to_string());
            }
            distinguish(&mut report, &net, &observed, run.as_deref(), budget);
            if let Some((square, side)) = square.as_ref().zip(attacker) {
                report_attack(&mut report, square, &square.check(budget), side, budget);
            }
        });
        Ok(report)
    }
}

fn steps(input: &Input, net: &Net, ids: &[String]) -> Result<Run> {
    let ids: Vec<String> = ids.iter().filter(|id| !id.is_empty()).cloned().collect();
    let step = |node: Node| {
        node.transition().with_context(|| format!("{} is no transition", quoted(net.id(node))))
    };
    let run = input.nodes(net, &ids)?.into_iter().map(step).collect::<Result<Run>>()?;
    match net.replay(&run) {
        Ok(_) => Ok(run),
        Err(at) => bail!("step {} of the run, {}, cannot fire", at + 1, quoted(&ids[at])),
    }
}

fn told(net: &Net, run: &[TransitionId]) -> String {
    match run {
        [] => "the empty run".to_owned(),
        _ => quoted(Vec::from_iter(run.iter().map(|it| net.name(*it))).join(", ")),
    }
}

fn distinguish(
    report: &mut Report,
    net: &Net,
    observed: &[PlaceId],
    run: Option<&[TransitionId]>,
    budget: &Budget,
) {
    fn ask<E>(
        found: &Result<Sightings, Reason>,
        question: impl FnOnce(&Sightings) -> Verdict<E>,
    ) -> Verdict<E> {
        found.as_ref().map_or_else(|why| Verdict::Undecided(why.clone()), question)
    }
    let found = Sightings::new(net, observed, budget);
    for (name, verdict, likeness) in [
        (
            "distinguishes-markings",
            ask(&found, Sightings::markings_apart),
            "end in markings that look alike",
        ),
        ("distinguishes-runs", ask(&found, Sightings::sequences_apart), "look alike"),
    ] {
        report.property(name, &verdict, |[one, other]| {
            let evidence =
                Evidence::new(format!("{} and {} {likeness}", told(net, one), told(net, other)));
            evidence.trace(net, one).field("other-trace", ids(net, other.iter().copied()))
        });
    }
    report.field("recognised-markings", found.as_ref().ok().map(|it| it.recognised().0));
    if let Some(run) = run {
        report.property(
            "distinguishes-this-run",
            &ask(&found, |it| it.run_apart(run, budget)),
            |twin| Evidence::new(format!("{} looks the same", told(net, twin))).trace(net, twin),
        );
    }
}

pub(super) fn report_attack(
    report: &mut Report,
    square: &Square,
    checked: &SquareCheck,
    side: usize,
    budget: &Budget,
) {
    let (attack, alone, whole) =
        (Attack::check(square, checked, side, budget), &square.sides[side].net, &square.whole.net);
    for (name, verdict) in [("nnv", &attack.nnv), ("snnv", &attack.snnv)] {
        report.property(name, verdict, |run| {
            Evidence::new(format!(
                "alone the attacker has {}, which the defender prevents",
                told(alone, run)
            ))
            .trace(alone, run)
        });
    }
    report_argument(report, "non-visible-to-any-attacker", &attack.argument);
    report.property("unblockable", &attack.unblockable, |run| {
        Evidence::new(format!(
            "after {} the attacker knows that only it can move",
            told(whole, run)
        ))
        .trace(whole, run)
    });
    let exposed =
        attack.exposure.places.iter().copied().filter(|_| attack.exposure.argument.applies());
    report.line(format!(
        "given away by the interface (Theorem 12): {}",
        whole.names(exposed.clone())
    ));
    report.field("exposed", ids(whole, exposed));
}

fn describe(
    report: &mut Report,
    net: &Net,
    observed: &[PlaceId],
    budget: &Budget,
) -> Result<(), Reason> {
    match Inference::new(net, observed, budget) {
        Ok(inference) => describe_invariants(report, net, observed, &inference),
        Err(reason) => report.warn([format!("invariants were not used, because {reason}")]),
    }
    let views = Views::new(net, observed, budget)?;
    let invisible = views.invisible();
    report.line(format!("invisible in every view: {}", net.names(invisible.iter().copied())));
    report.field("invisible", ids(net, invisible));
    report.field("entropy", entropy(net, &views));
    for (seen, view) in views.views.iter().take(VIEWS_SHOWN) {
        report.line(format!(
            "seeing {} ({}):",
            seen.describe(net),
            counted(view.markings, "marking")
        ));
        for (place, knowledge) in views.hidden.iter().zip(&view.knowledge) {
            let known = match knowledge {
                Knowledge::Certain(0) => "empty".to_owned(),
                Knowledge::Certain(tokens) => counted(tokens, "token"),
                Knowledge::Uncertain { bits } => format!("unknown, {bits:.2} bits"),
            };
            report.line(format!("    {}: {known}", net.name(*place)));
        }
    }
    if views.views.len() > VIEWS_SHOWN {
        let rest = counted(views.views.len() - VIEWS_SHOWN, "more view");
        report.line(format!("and {rest}, which --json lists"));
    }
    Ok(())
}

fn describe_invariants(report: &mut Report, net: &Net, observed: &[PlaceId], found: &Inference) {
    let equations: Vec<String> = found.invariants.iter().map(|it| it.equation(net)).collect();
    equations.iter().for_each(|it| report.line(format!("the observer can use: {it}")));
    report.field("invariants", equations);
    let by = |partners: fn(&Inference, PlaceId) -> Vec<PlaceId>| -> Value {
        observed.iter().map(|it| (net.id(*it), ids(net, partners(found, *it)))).collect()
    };
    report.field("covers", by(Inference::covered_by));
    report.field("weakly-covers", by(Inference::weakly_covered_by));
    if !found.is_complete {
        report.warn(["not all invariants were listed, so more places may be covered"]);
    }
}

fn entropy(net: &Net, views: &Views) -> Value {
    // Whole numbers of bits are written without a fraction.
    let number = |bits: f64| if bits.fract() == 0.0 { json!(bits as u64) } else { json!(bits) };
    let tokens = |seen: &Marking| seen.marked().map(|(at, n)| (net.id(at), n)).collect::<Value>();
    let entry = |(seen, view): (&Marking, &refinet_core::compose::visibility::View)| {
        let places = views.hidden.iter().zip(&view.knowledge);
        let places: Value = places.map(|(at, known)| (net.id(*at), number(known.bits()))).collect();
        let mut entry =
            json!({"view": ids(net, seen.marked().map(|(at, _)| at)), "places": places});
        if seen.marked().any(|(_, tokens)| tokens > 1) {
            entry["tokens"] = tokens(seen);
        }
        entry
    };
    views.views.iter().map(entry).collect()
}
