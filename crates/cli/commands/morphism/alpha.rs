//! `morphism`: the verdicts on a map, given or found.

use std::path::Path;

use anyhow::{Context, Result, bail};
use refinet_core::graph::bisimulation::Difference;
use refinet_core::morphism::{Morphism, NodeMap, Target, Violation, search_verdict};
use refinet_core::net::Net;
use refinet_core::{Budget, Reason, Verdict};
use refinet_document::formats::read_map;
use serde_json::{Value, json};

use super::compare::runs;
use super::stored_map;
use crate::input::Input;
use crate::report::{Evidence, Report, ids};

const BISIMILAR: &str = "bisimilar";
const OF_ALPHA: [&str; 6] = [
    "well-marked",
    "non-interfering",
    "unfolding-criterion",
    "locally-bisimilar",
    BISIMILAR,
    "reflects-markings",
];

#[derive(Clone, Copy)]
pub(super) enum Given<'a> {
    File(&'a Path),
    Stored,
    Nothing,
}

pub(super) fn run(inputs: &[Input; 2], given: Given, budget: &Budget) -> Result<Report> {
    if let Some(input) = inputs.iter().find(|input| input.system().is_some()) {
        bail!("{}: a map of transition systems is judged with --kind", input.argument);
    }
    let [refined, above] = inputs;
    let (source, target) = (&refined.net()?, &above.net()?);
    let mut report = Report::default();
    let map = match given {
        Given::File(path) => {
            let map = NodeMap::from_ids(source, target, read_map(path)?);
            let map = map.and_then(|map| map.require_total(source).map(|()| map));
            map.with_context(|| path.display().to_string())?
        }
        Given::Stored => {
            let map = stored_map(inputs, &mut report)?.function(source, target);
            let map = map.and_then(|map| map.require_total(source).map(|()| map));
            map.with_context(|| refined.argument.clone())?
        }
        Given::Nothing => match search_verdict(source, target, budget) {
            Ok(map) => {
                print_map(&mut report, &Morphism::new(source, target, &map));
                map
            }
            Err(Verdict::Undecided(Reason::NotApplicable(why))) => bail!(outside(&why)),
            Err(verdict) => {
                report.field("map", Value::Null);
                report.property("alpha", &verdict, |()| {
                    let why = "No α-morphism keeps the labels and hides only silent transitions.";
                    Evidence::new(why).field("violations", json!([]))
                });
                unjudged(&mut report, ["omega"].into_iter().chain(OF_ALPHA), "no map was found");
                return Ok(report);
            }
        },
    };
    judge(&mut report, &Morphism::new(source, target, &map), budget);
    Ok(report)
}

fn outside(why: &dyn std::fmt::Display) -> String {
    format!("α-morphisms join elementary nets covered by sequential components, but {why}")
}

fn print_map(report: &mut Report, morphism: &Morphism) {
    let (source, target) = (morphism.source(), morphism.target());
    report.field("map", morphism.map().id_pairs(source, target).collect::<Value>());
    for image in target.nodes() {
        let members: Vec<&str> = morphism.preimage(image).iter().map(|it| source.id(*it)).collect();
        report.line(format!("{} ← {}", target.id(image), members.join(", ")));
    }
}

fn judge(report: &mut Report, morphism: &Morphism, budget: &Budget) {
    let mut found = morphism.check(budget);
    // The verdicts stand even if the time runs out on the mends.
    _ = morphism.offer_mends(&mut found, Target::Fixed, budget);
    let objections = violations(morphism, &found.objections);
    report.property("omega", &found.omega, |_| violations(morphism, &found.objections));
    match &found.alpha {
        Verdict::Holds(_) => {
            report.line("✓ alpha");
            report.json_property("alpha", &found.alpha, objections);
        }
        Verdict::Fails(..) if found.omega.holds() == Some(false) => {
            report.line("✗ alpha: it is no ω-morphism");
            report.json_property("alpha", &found.alpha, objections);
        }
        _ => report.property("alpha", &found.alpha, |_| objections),
    }
    if found.is_alpha() {
        behaviour(report, morphism, budget);
    } else {
        let others = OF_ALPHA.into_iter().filter(|name| *name != BISIMILAR);
        unjudged(report, others, "it is judged only for an α-morphism");
        same_behaviour(report, morphism, &morphism.same_behaviour(budget));
    }
}

fn same_behaviour(report: &mut Report, morphism: &Morphism, verdict: &Verdict<Difference>) {
    let (source, target) = (morphism.source(), morphism.target());
    report.property(BISIMILAR, verdict, |it| {
        let text = Evidence::new(it.describe("the refined net", "the abstract net"));
        runs(text, it, [source, target], "abstract-trace")
    });
    if let Verdict::Holds(method) = verdict {
        report.line(format!("  by {method}"));
    }
    let loops = morphism.silent_loops();
    if !loops.is_empty() {
        let names = target.names(loops.iter().copied());
        report.line(format!("  a run may go round for ever inside {names}"));
    }
    report.field("silent-loops", ids(target, loops));
}

/// For programs only, so that `--require` finds every property.
fn unjudged<'a>(report: &mut Report, names: impl IntoIterator<Item = &'a str>, why: &str) {
    let verdict = Verdict::<()>::Undecided(Reason::NotApplicable(why.to_owned()));
    names.into_iter().for_each(|name| report.json_property(name, &verdict, Evidence::default()));
}

fn behaviour(report: &mut Report, morphism: &Morphism, budget: &Budget) {
    let (source, target, found) =
        (morphism.source(), morphism.target(), morphism.behaviour(budget));
    let [well_marked, apart, unfolding, locally, _, reflects] = OF_ALPHA;
    let spots = |all: &[Violation]| {
        let text: Vec<&str> = all.iter().map(|it| it.sentence.as_str()).collect();
        Evidence::new(text.join(" "))
            .nodes(source, all.iter().flat_map(|it| it.nodes.iter().copied()))
            .field(
                "abstract-nodes",
                ids(target, all.iter().flat_map(|it| it.images.iter().copied())),
            )
    };
    report.property(well_marked, &found.well_marked, |all| spots(all));
    report.property(apart, &found.non_interfering, |all| spots(all));
    report.property(unfolding, &found.unfolding_criterion, |it| spots(std::slice::from_ref(it)));
    report.property(locally, &found.locally_bisimilar, |it| {
        runs(
            Evidence::new(it.describe(target)),
            &it.difference,
            [&it.nets.s1, &it.nets.s2],
            "abstract-trace",
        )
        .field("bubble", target.id(it.bubble))
    });
    same_behaviour(report, morphism, &found.bisimilar);
    report.property(reflects, &found.reflects_markings, |it| {
        Evidence::new(it.describe(target)).trace(target, &it.run).marking(target, &it.marking)
    });
}

fn violations(morphism: &Morphism, all: &[Violation]) -> Evidence {
    let (source, target): (&Net, &Net) = (morphism.source(), morphism.target());
    let line = |it: &Violation| {
        let mend =
            it.mend.as_ref().map(|mend| format!(" Try: {}.", mend.label)).unwrap_or_default();
        format!("\n  clause {}: {}{mend}", it.clause, it.sentence)
    };
    let entry = |it: &Violation| {
        json!({
            "clause": it.clause.name(),
            "nodes": ids(source, it.nodes.iter().copied()),
            "abstract-nodes": ids(target, it.images.iter().copied()),
            "explanation": it.sentence,
            "mend": it.mend.as_ref().map(|mend| &mend.label),
        })
    };
    Evidence::new(all.iter().map(line).collect::<String>())
        .field("violations", all.iter().map(entry).collect::<Value>())
}
