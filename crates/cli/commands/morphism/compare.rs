//! `compare`: isomorphism and weak bisimilarity.

use anyhow::{Result, bail};
use refinet_core::graph::bisimulation::{Difference, Observed, Side, weakly_bisimilar};
use refinet_core::graph::{StateGraph, TransitionSystem, marking_graph};
use refinet_core::morphism::{Finals, compare, isomorphic_graphs};
use refinet_core::net::{Net, TransitionId};
use refinet_core::{Budget, Stopped, Verdict, words};
use serde_json::Value;

use crate::input::Input;
use crate::report::{Evidence, Report, ids};

pub(super) fn run(inputs: &[Input; 2], finals: Finals, budget: &Budget) -> Result<Report> {
    if let Some(system) = inputs.iter().find(|input| input.system().is_some()) {
        if finals == Finals::Respected {
            bail!(
                "{}: --finals does not apply, as a transition system has no final state",
                system.argument
            );
        }
        return of_graphs(inputs, budget);
    }
    let [a, b] = inputs;
    let (left, right) = (&a.net()?, &b.net()?);
    let (found, mut report) = (compare(left, right, finals, budget), Report::default());
    for (input, net) in [(a, left), (b, right)] {
        if finals == Finals::Respected && net.goal().is_none() {
            let name = &input.argument;
            report.warn([format!("{name} has no final marking, so it is never seen to finish")]);
        }
    }
    report.property("isomorphic", &found.isomorphic, |it| {
        Evidence::new(it.describe(&a.argument, &b.argument, |at| left.names(left.nodes().nth(at))))
    });
    report.property("weakly-bisimilar", &found.bisimilar, |it| {
        runs(Evidence::new(it.describe(&a.argument, &b.argument)), it, [left, right], "other-trace")
    });
    Ok(report)
}

/// Adds the two runs of a difference, the first net's as `trace`.
pub(super) fn runs(
    text: Evidence,
    difference: &Difference,
    nets: [&Net; 2],
    key: &str,
) -> Evidence {
    let text = text.trace(nets[0], &difference.run(Side::Left));
    text.field(key, ids(nets[1], difference.run(Side::Right)))
}

/// A transition system, or the marking graph of a net.
struct Behaviour {
    graph: StateGraph,
    events: Vec<String>,
    labels: Vec<Option<String>>,
}

impl Behaviour {
    /// A system's events `tau`, `τ` and `i` are silent, unless `other` is a net with such a label.
    fn of(input: &Input, other: &Input, budget: &Budget) -> Result<Result<Self, Stopped>> {
        if let Some(system) = input.system() {
            let TransitionSystem { graph, events, .. } = system.to_system();
            let theirs = other.sheet().ok().into_iter().flat_map(|it| it.transitions.values());
            let mut silent = vec!["tau", "τ", "i"];
            theirs.for_each(|transition| silent.retain(|it| Some(*it) != transition.action()));
            let is_seen = |event: &String| !silent.contains(&event.as_str());
            let labels = events.iter().map(|event| Some(event.clone()).filter(is_seen)).collect();
            return Ok(Ok(Self { graph, events, labels }));
        }
        let net = input.net()?;
        let label = |it: TransitionId| net.label(it).map(str::to_owned);
        Ok(marking_graph(&net, net.initial(), budget).whole().map(|listed| Self {
            graph: listed.graph().clone(),
            events: net.transitions().map(|it| net.id(it).to_owned()).collect(),
            labels: net.transitions().map(label).collect(),
        }))
    }

    fn label(&self, event: usize) -> Option<&str> {
        self.labels[event].as_deref()
    }
}

fn of_graphs([a, b]: &[Input; 2], budget: &Budget) -> Result<Report> {
    let mut report = Report::default();
    let (left, right) = match (Behaviour::of(a, b, budget)?, Behaviour::of(b, a, budget)?) {
        (Ok(left), Ok(right)) => (left, right),
        (Err(why), _) | (_, Err(why)) => {
            for name in ["isomorphic", "weakly-bisimilar"] {
                report.property(name, &Verdict::Undecided(why.into()), |()| Evidence::default());
            }
            return Ok(report);
        }
    };
    let (ours, theirs) = (|event| left.label(event), |event| right.label(event));
    let isomorphic = isomorphic_graphs([(&left.graph, &ours), (&right.graph, &theirs)], budget);
    report.property("isomorphic", &isomorphic, |it| {
        let states = a.system().map(|system| system.to_system().states).unwrap_or_default();
        let state = |at: usize| states.get(at).map_or("A marking".to_owned(), words::quoted);
        Evidence::new(it.describe(&a.argument, &b.argument, state))
    });
    let (ours, theirs) = (Observed::new(&left.graph, ours), Observed::new(&right.graph, theirs));
    report.property("weakly-bisimilar", &weakly_bisimilar(&ours, &theirs, budget), |it| {
        let events = |side: Side| -> Value {
            it.path(side)
                .map(|edge| side.pick(&left, &right).events[edge.event()].as_str())
                .collect()
        };
        Evidence::new(it.describe(&a.argument, &b.argument))
            .field("trace", events(Side::Left))
            .field("other-trace", events(Side::Right))
    });
    Ok(report)
}
