use std::fmt::{self, Write};

use indexmap::IndexSet;
use refinet_core::net::{Net, PlaceId};

use crate::formats::writing::{Names, PLAIN, Spelling, Writing, identifiers, plain_flows};
use crate::model::{Sheet, SystemSheet};

const SPELLING: Spelling = Spelling {
    is_letter: PLAIN.is_letter,
    is_reserved: |word| {
        let is_digit = |letter: char| letter.is_ascii_digit();
        ["PN", "LPN", "LTS"].contains(&word)
            || word.starts_with(is_digit) && !word.chars().all(is_digit)
    },
};

pub(in crate::formats) fn write_net(out: &mut Writing, sheet: &Sheet, net: &Net) -> fmt::Result {
    let names = Names::of_net(net, &SPELLING, out);
    let name = string(out, &sheet.name);
    writeln!(out, ".name {name}\n.type LPN")?;
    if !sheet.description.is_empty() {
        let lines: Vec<String> = sheet.description.lines().map(|it| out.one_line(it)).collect();
        let description = in_quotes(out, &lines.join("\n"));
        writeln!(out, ".description {description}")?;
    }
    writeln!(out, "\n.places")?;
    for place in net.places() {
        declare(out, names.place(place), &[("name", &net.place(place).name)])?;
    }
    writeln!(out, "\n.transitions")?;
    for transition in net.transitions() {
        let (label, name) = (net.label(transition), &net.transition(transition).name);
        let options = [("label", label.unwrap_or_default()), ("name", name)];
        declare(out, names.transition(transition), &options)?;
    }
    writeln!(out, "\n.flows")?;
    for transition in net.transitions() {
        let [taken, put] = plain_flows(net, transition).map(|flow| bag(&names, flow));
        writeln!(out, "{}: {taken} -> {put}", names.transition(transition))?;
    }
    writeln!(out, "\n.initial_marking {}", bag(&names, net.initial().marked()))?;
    match net.final_marking() {
        Some(marking) => writeln!(out, ".final_markings {}", bag(&names, marking.marked())),
        None => Ok(()),
    }
}

pub(in crate::formats) fn write_system(out: &mut Writing, system: &SystemSheet) -> fmt::Result {
    let states: IndexSet<&str> = system.states.ids().map(|id| id.as_str()).collect();
    let events: IndexSet<&str> = system.steps.values().map(|step| step.event.as_str()).collect();
    let state_names = identifiers(states.iter().copied(), &SPELLING, out);
    // An event's own spelling survives as its label's name.
    let labels = identifiers(events.iter().copied(), &SPELLING, &mut Writing::default());
    let name = string(out, &system.name);
    writeln!(out, ".name {name}\n.type LTS\n\n.states")?;
    for ((id, state), written) in system.states.iter().zip(&state_names) {
        let initial = (*id == system.initial).then(|| "initial".to_owned());
        let name = (!state.name.is_empty()).then(|| format!("name={}", string(out, &state.name)));
        line(out, written, initial.into_iter().chain(name).collect())?;
    }
    writeln!(out, "\n.labels")?;
    for (event, label) in events.iter().zip(&labels) {
        declare(out, label, &[("name", event)])?;
    }
    writeln!(out, "\n.arcs")?;
    // APT refuses an edge that is listed twice.
    let steps = system.steps.values().map(|step| (&step.from, &step.event, &step.to));
    for (from, event, to) in steps.collect::<IndexSet<_>>() {
        let state = |id: &str| states.get_index_of(id).map(|it| &state_names[it]).ok_or(fmt::Error);
        let label = &labels[events.get_index_of(event.as_str()).ok_or(fmt::Error)?];
        writeln!(out, "{} {label} {}", state(from.as_str())?, state(to.as_str())?)?;
    }
    Ok(())
}

/// An option that says the same as the id is left out.
fn declare(out: &mut Writing, id: &str, options: &[(&str, &str)]) -> fmt::Result {
    let needed = options.iter().filter(|(_, value)| *value != id);
    let options = needed.map(|(key, value)| format!("{key}={}", string(out, value))).collect();
    line(out, id, options)
}

fn line(out: &mut Writing, id: &str, options: Vec<String>) -> fmt::Result {
    if options.is_empty() {
        writeln!(out, "{id}")
    } else {
        writeln!(out, "{id}[{}]", options.join(", "))
    }
}

fn string(out: &mut Writing, text: &str) -> String {
    let line = out.one_line(text);
    in_quotes(out, &line)
}

fn in_quotes(out: &mut Writing, text: &str) -> String {
    if text.contains('"') {
        out.warn("APT's texts cannot hold a double quote, so it became a single one.");
    }
    format!("\"{}\"", text.replace('"', "'"))
}

fn bag(names: &Names, entries: impl IntoIterator<Item = (PlaceId, impl Into<u128>)>) -> String {
    let entries = entries.into_iter().map(|(place, count)| match count.into() {
        1 => names.place(place).to_owned(),
        count => format!("{count}*{}", names.place(place)),
    });
    format!("{{{}}}", entries.collect::<Vec<_>>().join(", "))
}
