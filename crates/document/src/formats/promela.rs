//! A net as one Spin process. A deadlock is what Spin calls an invalid end state.

use std::fmt::{self, Write};

use refinet_core::net::{ArcKind, Net, PlaceId, Semantics, TransitionId};

use super::WriteError;
use super::table::Entry;
use super::writing::{PLAIN, Writing, identifiers, net_of};

pub(super) const FORMAT: Entry = Entry {
    write_net: Some(|out, sheet, _| {
        let net = Some(net_of(sheet)?).filter(can_count);
        let too_large = || WriteError::new("Promela cannot count beyond 2,147,483,647");
        Ok(write(out, &sheet.name, &net.ok_or_else(too_large)?)?)
    }),
    ..Entry::new("Promela", &["pml", "promela", "prom"])
};

const MOST: u64 = i32::MAX as u64;

/// Whether every number of the net fits Promela's `int`.
fn can_count(net: &Net) -> bool {
    let markings = [Some(net.initial()), net.final_marking()].into_iter().flatten();
    (markings.flat_map(|marking| marking.counts().iter().copied()))
        .chain(net.arcs().iter().map(|arc| arc.weight))
        .chain(net.places().filter_map(|place| net.place(place).capacity))
        .all(|number| number <= MOST)
}

fn write(out: &mut Writing, name: &str, net: &Net) -> fmt::Result {
    let names = identifiers(net.places().map(|place| net.id(place)), &PLAIN, out);
    // With the prefix, no id is a keyword of Promela or of C.
    let variable = |place: PlaceId| format!("p_{}", names[place.index()]);
    writeln!(out, "{}\n", comment(name))?;
    for place in net.places() {
        let (variable, tokens) = (variable(place), net.initial()[place]);
        writeln!(out, "int {variable} = {tokens}; {}", comment(net.name(place)))?;
    }
    writeln!(out, "\nactive proctype net() {{\n  do")?;
    for transition in net.transitions() {
        let (guard, effects) = firing(net, transition, variable);
        writeln!(out, "  :: d_step {{ {guard} -> {effects} }} {}", comment(net.name(transition)))?;
    }
    if let Some(marking) = net.final_marking() {
        let terms = net.places().map(|place| format!("{} == {}", variable(place), marking[place]));
        writeln!(out, "  :: {} -> break /* the final marking */", joined(terms, " && ", "true"))?;
    } else if net.transitions().next().is_none() {
        writeln!(out, "  :: false")?;
    }
    writeln!(out, "  od\n}}")
}

fn firing(
    net: &Net,
    fired: TransitionId,
    variable: impl Fn(PlaceId) -> String,
) -> (String, String) {
    let (mut guards, mut effects) = (Vec::new(), Vec::new());
    let arcs = net.arcs_of(fired);
    let find =
        |kind, place| arcs.binary_search_by_key(&(kind, place), |it| (it.kind, it.place)).ok();
    for arc in arcs {
        let (place, weight) = (variable(arc.place), arc.weight);
        match arc.kind {
            ArcKind::Read => guards.push(format!("{place} >= {weight}")),
            ArcKind::Inhibitor => guards.push(format!("{place} < {weight}")),
            ArcKind::Reset => effects.push(format!("{place} = 0")),
            ArcKind::Input => {
                guards.push(format!("{place} >= {weight}"));
                effects.push(format!("{place} = {place} - {weight}"));
            }
            ArcKind::Output => {
                if net.semantics() == Semantics::Elementary {
                    guards.push(format!("{place} == 0"));
                }
                if let Some(capacity) = net.place(arc.place).capacity {
                    let left =
                        match (find(ArcKind::Reset, arc.place), find(ArcKind::Input, arc.place)) {
                            (Some(_), _) => "0".to_owned(),
                            (_, Some(input)) => format!("{place} - {}", arcs[input].weight),
                            _ => place.clone(),
                        };
                    guards.push(format!("{left} <= {capacity} - {weight}"));
                }
                // Spin would wrap around in silence. Reading a place also keeps it in Spin's states.
                effects.push(format!("assert({place} <= {})", MOST - weight));
                effects.push(format!("{place} = {place} + {weight}"));
            }
        }
    }
    (joined(guards, " && ", "true"), joined(effects, "; ", "skip"))
}

fn joined(parts: impl IntoIterator<Item = String>, between: &str, if_none: &str) -> String {
    let parts: Vec<String> = parts.into_iter().collect();
    if parts.is_empty() { if_none.to_owned() } else { parts.join(between) }
}

fn comment(text: &str) -> String {
    format!(
        "/* {} */",
        text.replace(char::is_control, " ").replace("*/", "* /").replace("/*", "/ *")
    )
}
