//! `.aut`: a header, and a line `(from, "label", to)` for each edge.

use std::fmt::{self, Write};

use foldhash::HashMap;
use refinet_core::words::counted;

use super::scanner::{Scanner, Syntax};
use super::systems::SystemDraft;
use super::table::{Entry, Reader};
use super::writing::Writing;
use super::{Content, ReadError, Reading};
use crate::model::{Id, SystemSheet};

pub(super) const FORMAT: Entry = Entry {
    reader: Some(Reader::Text {
        recognises: |it| it.is_one_of(&["des"]),
        read: |text, reading| read(text, reading).map(Content::System),
        first_pass: 0.5,
    }),
    write_system: Some(write),
    ..Entry::new("Aldebaran", &["aut"])
};

static SYNTAX: Syntax =
    Syntax { comments: &[], is_letter: |it| it.is_alphanumeric() || it == '.', has_lines: false };

fn read(text: &str, reading: &mut Reading) -> Result<SystemSheet, ReadError> {
    let (mut input, mut draft) = (Scanner::new(text, &SYNTAX), SystemDraft::default());
    input.expect_word("des")?;
    let mut header = [0; 3];
    for (sign, number) in ["(", ",", ","].into_iter().zip(&mut header) {
        input.expect(sign)?;
        *number = input.number()?;
    }
    input.expect(")")?;
    input.check(draft.declare(&header[0].to_string(), "", true))?;
    let mut edges = 0;
    while !input.is_at_end() {
        reading.meter.step(input.progress())?;
        input.expect("(")?;
        let from = state(&mut input, &mut draft)?;
        input.expect(",")?;
        let length = label_length(input.rest());
        let length = length.ok_or_else(|| input.expected("a label, “,” and a state"))?;
        let label = input.take(length).trim();
        let label = label.strip_prefix('"').and_then(|it| it.strip_suffix('"')).unwrap_or(label);
        input.expect(",")?;
        let to = state(&mut input, &mut draft)?;
        input.expect(")")?;
        input.check(draft.step(from, label, to))?;
        edges += 1;
    }
    let system = draft.finish(String::new(), reading)?;
    let found = [edges, system.states.len() as u64];
    if header[1..] != found {
        let told =
            |it: &[u64]| format!("{} and {}", counted(it[0], "edge"), counted(it[1], "state"));
        let (announced, found) = (told(&header[1..]), told(&found));
        reading.warn(format!("The header announces {announced}, but the file holds {found}."));
    }
    Ok(system)
}

/// A label may hold commas, brackets and quotes, so it reaches to the first comma that the end of
/// an edge follows. Failing that, the line's last comma leads to the best message.
fn label_length(text: &str) -> Option<usize> {
    let mut last = None;
    for (at, _) in text.match_indices([',', '\n']).take_while(|(_, sign)| *sign == ",") {
        let after_state = text[at + 1..]
            .trim_start_matches(|it: char| it.is_ascii_digit() || it == ' ' || it == '\t');
        let next = after_state.strip_prefix(')').map(str::trim_start);
        let is_whole = !text.starts_with('"') || text[..at].trim_end().ends_with('"');
        if is_whole && next.is_some_and(|next| next.is_empty() || next.starts_with('(')) {
            return Some(at);
        }
        last = Some(at);
    }
    last
}

fn state(input: &mut Scanner<'_>, draft: &mut SystemDraft) -> Result<usize, ReadError> {
    let number = input.number()?;
    input.check(draft.state(&number.to_string()))
}

fn write(out: &mut Writing, system: &SystemSheet) -> fmt::Result {
    if system.states.values().any(|state| !state.name.is_empty()) {
        out.warn("Aldebaran cannot keep the names of states.");
    }
    let mut ids: Vec<&Id> = system.states.ids().collect();
    if ids.iter().zip(0_usize..).any(|(id, number)| id.as_str() != number.to_string()) {
        ids.sort_by_key(|id| **id != system.initial);
        out.warn("The states were numbered from 0, starting at the initial one.");
    }
    let numbers: HashMap<&Id, usize> = ids.into_iter().zip(0..).collect();
    let number = |id| numbers.get(id).copied().unwrap_or_default();
    writeln!(out, "des ({}, {}, {})", number(&system.initial), system.steps.len(), numbers.len())?;
    for step in system.steps.values() {
        let label = out.one_line(&step.event);
        writeln!(out, "({}, \"{label}\", {})", number(&step.from), number(&step.to))?;
    }
    Ok(())
}
