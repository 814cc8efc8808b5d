//! `structure`.

use std::path::PathBuf;

use refinet_core::net::{Net, Node, PlaceId};
use refinet_core::structure::redundant::redundant_places;
use refinet_core::structure::signed::{SignedInvariant, signed_invariants};
use refinet_core::structure::{self, Class, Invariant, Listing};
use refinet_core::{Reason, words};
use serde_json::{Map, Value};

use crate::input::Input;
use crate::report::{Evidence, Report, ids};
use crate::search::Limits;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// List a net's minimal invariants, siphons and traps, its redundant places, and the classes that it is in
    Structure {
        file: PathBuf,
        /// The most entries of each list
        #[arg(long, value_name = "N", default_value_t = 1000)]
        limit: usize,
        #[command(flatten)]
        limits: Limits,
    },
}

impl Command {
    pub(crate) fn run(self) -> anyhow::Result<Report> {
        let Self::Structure { file, limit, limits } = self;
        let input = Input::read(&file)?;
        let net = &input.net()?;
        let mut lists = Lists::default();
        limits.run(|budget| {
            let found = structure::place_invariants(net, limit, budget);
            let signed = found.clone().and_then(|it| signed_invariants(net, &it, limit, budget));
            lists.add("place-invariants", found, |it| (it.equation(net), weights(net, it)));
            lists.add("signed-place-invariants", signed, |it| {
                (it.equation(net), signed_weights(net, it))
            });
            let found = structure::transition_invariants(net, limit, budget);
            lists.add("transition-invariants", found, |it| (it.sum(net), weights(net, it)));
            let siphons = Ok(structure::siphons(net, limit, budget));
            lists.add("siphons", siphons, |places| set(net, places));
            lists.add("traps", structure::traps(net, limit, budget), |places| set(net, places));
            lists.add("redundant-places", Ok(redundant_places(net, limit, budget)), |it| {
                let implied_by =
                    it.implied_by.as_ref().map(|others| ids(net, others.iter().copied()));
                let line = format!("{}: {}", net.name(it.place), it.describe(net));
                (line, serde_json::json!({"place": net.id(it.place), "implied-by": implied_by}))
            });
        });
        let Lists { mut report, incomplete } = lists;
        report.field("incomplete", incomplete);
        report.line("classes:");
        for &class in Class::ALL {
            report.property(&class.name().replace(' ', "-"), &class.judge(net), |breach| {
                Evidence::new(&breach.why).nodes(net, breach.nodes.iter().copied())
            });
        }
        report.rest_on(&input);
        Ok(report)
    }
}

#[derive(Default)]
struct Lists {
    report: Report,
    /// Why a list is cut or missing, by its key.
    incomplete: Map<String, Value>,
}

impl Lists {
    fn add<T>(
        &mut self,
        key: &str,
        found: Result<Listing<T>, Reason>,
        show: impl Fn(&T) -> (String, Value),
    ) {
        let title = match key {
            "signed-place-invariants" => {
                "further place invariants, with negative weights".to_owned()
            }
            "redundant-places" => "redundant places, of which any one can go".to_owned(),
            _ => format!("minimal {}", key.replace('-', " ")),
        };
        let (heading, why) = match &found {
            Err(reason) => (format!("not defined, because {reason}"), Some(reason.to_string())),
            Ok(Listing { items, cut: None, .. }) => (words::grouped(items.len()), None),
            Ok(Listing { items, cut: Some(cut), .. }) => {
                let shown = words::grouped(items.len());
                (format!("{shown} shown; the list is cut, because {cut}"), Some(cut.to_string()))
            }
        };
        self.report.line(format!("{title}: {heading}"));
        self.incomplete.extend(why.map(|why| (key.to_owned(), why.into())));
        let values = found.ok().map(|listing| {
            let (lines, values): (Vec<_>, Vec<_>) = listing.items.iter().map(show).unzip();
            lines.iter().for_each(|line| self.report.line(format!("  {line}")));
            values
        });
        self.report.field(key, values);
    }
}

/// A weight beyond 64 bits is written as a decimal string.
fn weights<N: Copy + Into<Node>>(net: &Net, invariant: &Invariant<N>) -> Value {
    let entries = invariant.weights().iter().map(|(node, weight)| {
        let weight = u64::try_from(weight).map_or_else(|_| weight.to_string().into(), Value::from);
        (net.id(*node), weight)
    });
    entries.collect()
}

fn signed_weights(net: &Net, invariant: &SignedInvariant) -> Value {
    let entries = invariant.0.iter().map(|(place, weight)| {
        (
            net.id(*place),
            i64::try_from(weight).map_or_else(|_| weight.to_string().into(), Value::from),
        )
    });
    entries.collect()
}

fn set(net: &Net, places: &[PlaceId]) -> (String, Value) {
    let names: Vec<&str> = places.iter().map(|place| net.name(*place)).collect();
    (format!("{{{}}}", names.join(", ")), ids(net, places.iter().copied()))
}
